#include <math.h>

#include "base/nearest.h"
#include "base/text.h"
#include "run/run.h"
#include "settings/point.h"
#include "settings/results.h"

struct swage_point {
    const swage_run *run;
    SWG_ARRAY(swage_complex *) values; /* by the index of the axis; NULL for its defaults */
};

swage_status swage_point_new(const swage_run *run, swage_point **point) {
    SWG_REQUIRE(run && point);
    *point = calloc(1, sizeof **point);
    SWG_NEED(*point);
    (*point)->run = run;
    return SWAGE_OK;
}

static void reset_all(swage_point *point) {
    SWG_EACH(values, point->values)
        free(*values);
    point->values.n = 0;
}

void swage_point_free(swage_point *point) {
    if (!point)
        return;
    reset_all(point);
    SWG_RELEASE(point->values);
    free(point);
}

swage_point *swage_run_point(swage_run *run, swage_side side) {
    if (!run || (side != SWAGE_NUMERATOR && side != SWAGE_DENOMINATOR))
        return NULL;
    return run->points[side == SWAGE_NUMERATOR ? SWG_SIDE_NUMERATOR : SWG_SIDE_DENOMINATOR];
}

swage_status swg_choose_point(const swage_run *run, const swage_point **point) {
    if (!*point)
        *point = run->points[SWG_SIDE_NUMERATOR];
    if ((*point)->run != run)
        return swg_fail(SWAGE_INVALID, "the point belongs to another run");
    return SWAGE_OK;
}

const char *swg_axis_name(const swage_run *run, size_t index) {
    SWG_EACH(axis, run->axes->axes)
        if (!(*axis)->hidden && index-- == 0)
            return (*axis)->name;
    return NULL;
}

swage_status swg_find_axis(const swage_run *run, const char *group, const swg_axis **axis) {
    *axis = swg_axes_find(run->axes, group);
    if (*axis)
        return SWAGE_OK;
    swg_nearest nearest = {.wanted = group};
    const char *name;
    for (size_t i = 0; (name = swg_axis_name(run, i)); i++)
        swg_nearest_offer(&nearest, name);
    return swg_unknown(&nearest, "space of coefficients, or class with variations");
}

bool swg_find_light_leptons(const swage_run *run, const char *group, const swg_axis *axes[2]) {
    static const char *const leptons[] = {"E", "Mu"};
    const char *ell = strstr(group, "Ell");
    if (!ell || swg_axes_find(run->axes, group))
        return false;
    for (size_t k = 0; k < 2; k++) {
        char name[256];
        swg_format(name, sizeof name, "%.*s%s%s", (int)(ell - group), group, leptons[k],
                   ell + strlen("Ell"));
        if (!(axes[k] = swg_axes_find(run->axes, name)))
            return false;
    }
    return true;
}

const swage_complex *swg_point_values(const swage_point *point, const swg_axis *axis) {
    return axis->index < point->values.n ? point->values.at[axis->index] : NULL;
}

static bool is_denominator(const swage_point *point) {
    return point == point->run->points[SWG_SIDE_DENOMINATOR];
}

/* Plans and bins hold the denominator's coefficients. Call this before one of them changes. */
static void announce(const swage_point *point, const swg_axis *axis, size_t index) {
    if (is_denominator(point))
        swg_invalidate((swage_run *)point->run, SWG_STALE_PLANS | SWG_STALE_BINS,
                       "the denominator's %s:%s", axis->name, axis->parameters[index]);
}

/* Sets n parameters of an axis, from the one with the index `first`. */
static swage_status assign(swage_point *point, const swg_axis *axis, size_t first,
                           const swage_complex *values, size_t n) {
    if (is_denominator(point) && !swg_is_space(axis))
        return swg_fail(SWAGE_INVALID,
                        "%s cannot be set in the denominator, which has Wilson "
                        "coefficients alone",
                        axis->name);
    for (size_t i = 0; i < n; i++) {
        const char *name = axis->parameters[first + i];
        if (!isfinite(values[i].re) || !isfinite(values[i].im))
            return swg_fail(SWAGE_INVALID, "the value of %s:%s is not finite", axis->name, name);
        if (!axis->is_complex && values[i].im != 0)
            return swg_fail(SWAGE_INVALID, "%s:%s is a shift, which is real", axis->name, name);
    }
    if (n == 0)
        return SWAGE_OK;
    while (point->values.n <= axis->index)
        SWG_NEED(SWG_PUSH(point->values, NULL));
    swage_complex **own = &point->values.at[axis->index];
    if (!*own) {
        *own = malloc(axis->n_parameters * sizeof **own);
        SWG_NEED(*own);
        memcpy(*own, axis->initial, axis->n_parameters * sizeof **own);
    }
    for (size_t i = 0; i < n; i++) {
        swage_complex *to = *own + first + i;
        if (to->re != values[i].re || to->im != values[i].im)
            announce(point, axis, first + i);
        *to = values[i];
    }
    return SWAGE_OK;
}

swage_status swage_point_set(swage_point *point, const char *group, const char *name, double re,
                             double im) {
    SWG_REQUIRE(point && group && name);
    const swg_axis *both[2];
    if (swg_find_light_leptons(point->run, group, both)) {
        SWG_TRY(swage_point_set(point, both[0]->name, name, re, im));
        return swage_point_set(point, both[1]->name, name, re, im);
    }
    const swg_axis *axis;
    size_t index;
    SWG_TRY(swg_find_axis(point->run, group, &axis));
    SWG_TRY(swg_axis_parameter(axis, name, &index));
    return assign(point, axis, index, &(swage_complex){re, im}, 1);
}

static swage_status get_common(const swage_point *point, const swg_axis *const both[2],
                               const char *name, swage_complex *value) {
    swage_complex other;
    SWG_TRY(swage_point_get(point, both[0]->name, name, value));
    SWG_TRY(swage_point_get(point, both[1]->name, name, &other));
    if (value->re != other.re || value->im != other.im)
        return swg_fail(SWAGE_STATE, "%s differs between %s and %s", name, both[0]->name,
                        both[1]->name);
    return SWAGE_OK;
}

swage_status swage_point_get(const swage_point *point, const char *group, const char *name,
                             swage_complex *value) {
    SWG_REQUIRE(point && group && name && value);
    const swg_axis *both[2];
    if (swg_find_light_leptons(point->run, group, both))
        return get_common(point, both, name, value);
    const swg_axis *axis;
    size_t index;
    SWG_TRY(swg_find_axis(point->run, group, &axis));
    SWG_TRY(swg_axis_parameter(axis, name, &index));
    const swage_complex *values = swg_point_values(point, axis);
    *value = (values ? values : axis->initial)[index];
    return SWAGE_OK;
}

swage_status swage_point_set_all(swage_point *point, const char *group, const swage_complex *values,
                                 size_t n) {
    SWG_REQUIRE(point && group && (values || !n));
    const swg_axis *axis;
    SWG_TRY(swg_find_axis(point->run, group, &axis));
    if (n != axis->n_parameters)
        return swg_fail(SWAGE_INVALID, "%s has %zu parameters, and %zu values were given", group,
                        axis->n_parameters, n);
    return assign(point, axis, 0, values, n);
}

static swage_status reset_axis(swage_point *point, const swg_axis *axis) {
    if (!swg_point_values(point, axis))
        return SWAGE_OK;
    return assign(point, axis, 0, axis->initial, axis->n_parameters);
}

swage_status swage_point_reset(swage_point *point, const char *group) {
    SWG_REQUIRE(point);
    if (group) {
        const swg_axis *axis;
        SWG_TRY(swg_find_axis(point->run, group, &axis));
        return reset_axis(point, axis);
    }
    for (size_t i = 0; is_denominator(point) && i < point->values.n; i++)
        SWG_TRY(reset_axis(point, point->run->axes->axes.at[i]));
    reset_all(point);
    return SWAGE_OK;
}

swage_status swage_point_copy(swage_point *to, const swage_point *from) {
    SWG_REQUIRE(to && from);
    SWG_TRY(swg_choose_point(to->run, &from));
    if (to == from)
        return SWAGE_OK;
    for (size_t i = 0; i < from->values.n || i < to->values.n; i++) {
        const swg_axis *axis = to->run->axes->axes.at[i];
        const swage_complex *values = swg_point_values(from, axis);
        if (values && (swg_is_space(axis) || !is_denominator(to)))
            SWG_TRY(assign(to, axis, 0, values, axis->n_parameters));
        else
            SWG_TRY(reset_axis(to, axis));
    }
    return SWAGE_OK;
}

/* The x of an axis at a point; NULL if there is no memory. */
static swage_complex *vector_at(const swage_point *point, const swg_axis *axis, swg_arena *arena) {
    swage_complex *x = swg_arena_take(arena, axis->n_columns * sizeof *x);
    if (x)
        swg_axis_vector(axis, swg_point_values(point, axis), x);
    return x;
}

static swage_complex *substituted_at(const swage_point *point, const swg_substitution *change,
                                     swg_arena *arena) {
    const swage_complex *y = vector_at(point, change->to, arena);
    swage_complex *x = y ? SWG_NEW(arena, swage_complex, change->from->n_columns) : NULL;
    for (size_t c = 0; x && c < change->from->n_columns; c++)
        for (size_t j = 0; j < change->to->n_columns; j++)
            swg_add_product(&x[c], change->matrix[c * change->to->n_columns + j], y[j]);
    return x;
}

const swg_substitution *swg_find_substitution(const swage_run *run, const char *specialization,
                                              const swg_axis *axis) {
    SWG_EACH(entry, run->specializations)
        if (entry->substitution.from == axis && swg_same(entry->name, specialization))
            return &entry->substitution;
    return NULL;
}

const swage_complex *swg_point_vector(const swage_point *point, const char *specialization,
                                      const swg_axis *axis, swg_arena *arena) {
    const swg_substitution *change = swg_find_substitution(point->run, specialization, axis);
    return change ? substituted_at(point, change, arena) : vector_at(point, axis, arena);
}

swage_status swg_point_probe(const swage_point *point, const char *specialization,
                             const swg_shape *shape, swg_arena *arena, swg_probe *probe) {
    const swage_complex *vectors[SWG_MAX_AXES];
    for (size_t k = 0; k < shape->n_axes; k++)
        SWG_NEED(vectors[k] = swg_point_vector(point, specialization, shape->axes[k], arena));
    return swg_probe_make(shape, vectors, arena, probe);
}
