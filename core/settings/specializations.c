/* Specializations: affine subspaces of the Wilson coefficients, and where they are applied. */
#include <math.h>

#include "base/nearest.h"
#include "base/text.h"
#include "run/log.h"
#include "run/run.h"
#include "settings/point.h"
#include "settings/results.h"
#include "settings/specializations.h"

const char *swg_specialization_name(const swage_run *run, size_t index) {
    SWG_EACH(entry, run->specializations) {
        const swg_specialization *first = run->specializations.at;
        while (first->name != entry->name)
            first++;
        if (first == entry && index-- == 0)
            return entry->name;
    }
    return NULL;
}

swage_status swg_find_specialization(const swage_run *run, const char *name,
                                     const char **interned) {
    SWG_EACH(entry, run->specializations) {
        if (swg_same(entry->name, name)) {
            *interned = entry->name;
            return SWAGE_OK;
        }
    }
    swg_nearest nearest = {.wanted = name};
    SWG_EACH(entry, run->specializations)
        swg_nearest_offer(&nearest, entry->name);
    return swg_unknown(&nearest, "specialization");
}

static swg_specialization *on_space(const swage_run *run, const char *name, const swg_axis *space) {
    SWG_EACH(entry, run->specializations)
        if (entry->substitution.from == space && swg_same(entry->name, name))
            return entry;
    return NULL;
}

static swage_status find_space(const swage_run *run, const char *name, const swg_axis **space) {
    SWG_TRY(swg_find_axis(run, name, space));
    if (!swg_is_space(*space))
        return swg_fail(SWAGE_INVALID, "%s is not a space of Wilson coefficients", name);
    return SWAGE_OK;
}

/* Brings the matrix in line with the vectors. */
static swage_status update_matrix(swage_run *run, swg_specialization *entry) {
    const swg_axis *space = entry->substitution.from;
    const size_t width = entry->substitution.to->n_columns;
    swage_complex *matrix = SWG_NEW(&run->arena, swage_complex, space->n_columns * (width + 1));
    SWG_NEED(matrix);
    swage_complex *x = matrix + space->n_columns * width;
    for (size_t j = 0; j < width; j++) {
        swg_axis_vector(space, entry->vectors + j * space->n_parameters, x);
        for (size_t c = 0; c < space->n_columns; c++)
            matrix[c * width + j] = x[c];
    }
    entry->substitution.matrix = matrix;
    return SWAGE_OK;
}

swage_status swage_add_specialization(swage_run *run, const char *name, const char *space_name,
                                      const char *const *coordinates, size_t n) {
    SWG_REQUIRE(run && name && space_name && (coordinates || !n));
    const swg_axis *space;
    SWG_TRY(find_space(run, space_name, &space));
    if (!*name)
        return swg_fail(SWAGE_INVALID, "a specialization needs a name");
    if (on_space(run, name, space))
        return swg_fail(SWAGE_STATE, "%s has the specialization %s already", space_name, name);
    swg_specialization entry = {.name = swg_intern(run, name), .substitution.from = space};
    const char *group = swg_arena_printf(&run->arena, "%s@%s", space_name, name);
    SWG_NEED(entry.name && group);
    const swg_axis *old = swg_axes_find(run->axes, group);
    if (old && swg_histograms_use(run, old))
        return swg_fail(SWAGE_STATE, "histograms hold events of an earlier %s", group);
    SWG_TRY(
        swg_axes_define_affine(run->axes, group, true, coordinates, n, 1, &entry.substitution.to));
    entry.vectors = SWG_NEW(&run->arena, swage_complex, (n + 1) * space->n_parameters);
    SWG_NEED(entry.vectors);
    const swage_complex *present = swg_point_values(run->points[SWG_SIDE_NUMERATOR], space);
    memcpy(entry.vectors, present ? present : space->initial,
           space->n_parameters * sizeof *entry.vectors);
    SWG_TRY(update_matrix(run, &entry));
    SWG_NEED(SWG_PUSH(run->specializations, entry));
    return SWAGE_OK;
}

static swage_status make_vector(swage_run *run, const swg_axis *space, const char *const *names,
                                const swage_complex *values, size_t n, swage_complex *vector) {
    if (!names && n && n != space->n_parameters)
        return swg_fail(SWAGE_INVALID, "%s has %zu coefficients, and %zu values were given",
                        space->name, space->n_parameters, n);
    for (size_t i = 0; i < n; i++) {
        size_t index = i;
        SWG_REQUIRE(!names || names[i]);
        const swage_status status = names ? swg_axis_parameter(space, names[i], &index) : SWAGE_OK;
        SWG_TRY(swg_tolerate(run, status));
        if (!isfinite(values[i].re) || !isfinite(values[i].im))
            return swg_fail(SWAGE_INVALID, "a coefficient of the specialization is not finite");
        if (status == SWAGE_OK)
            vector[index] = values[i];
    }
    return SWAGE_OK;
}

swage_status swage_set_specialization(swage_run *run, const char *name, const char *space_name,
                                      const char *coordinate, const char *const *names,
                                      const swage_complex *values, size_t n) {
    SWG_REQUIRE(run && name && space_name && (values || !n));
    const swg_axis *space;
    SWG_TRY(find_space(run, space_name, &space));
    SWG_TRY(swg_find_specialization(run, name, &name));
    swg_specialization *entry = on_space(run, name, space);
    if (!entry)
        return swg_fail(SWAGE_UNKNOWN, "the specialization %s is not defined on %s", name,
                        space_name);
    size_t index = 0;
    if (coordinate)
        SWG_TRY(swg_axis_parameter(entry->substitution.to, coordinate, &index));
    if (swg_histograms_use(run, entry->substitution.to))
        return swg_fail(SWAGE_STATE, "%s cannot change: histograms hold events in it",
                        entry->substitution.to->name);
    swage_complex *vector = SWG_NEW(&run->arena, swage_complex, space->n_parameters);
    SWG_NEED(vector);
    SWG_TRY(make_vector(run, space, names, values, n, vector));
    memcpy(entry->vectors + (coordinate ? 1 + index : 0) * space->n_parameters, vector,
           space->n_parameters * sizeof *vector);
    return update_matrix(run, entry);
}

/* The place of an interned name among those applied to weights; their number if it is not there. */
static size_t place_in_weights(const swage_run *run, const char *name) {
    size_t i = 0;
    while (i < run->weight_specializations.n && !swg_same(run->weight_specializations.at[i], name))
        i++;
    return i;
}

swage_status swage_specialize_weights(swage_run *run, const char *name, bool apply) {
    SWG_REQUIRE(run && name);
    SWG_TRY(swg_find_specialization(run, name, &name));
    const size_t place = place_in_weights(run, name);
    if (apply) {
        SWG_NEED(place < run->weight_specializations.n ||
                 SWG_PUSH(run->weight_specializations, name));
        run->switches[SWG_GENERAL_WEIGHTS] = 0;
    } else if (place < run->weight_specializations.n) {
        SWG_REMOVE(run->weight_specializations, place);
        if (!run->weight_specializations.n)
            run->switches[SWG_GENERAL_WEIGHTS] = 1;
    }
    return SWAGE_OK;
}

swage_status swage_remove_specialization(swage_run *run, const char *name, bool remove_data) {
    SWG_REQUIRE(run);
    if (name)
        SWG_TRY(swg_find_specialization(run, name, &name));
    for (size_t i = run->specializations.n; i-- > 0;) {
        const swg_specialization entry = run->specializations.at[i];
        if (name && entry.name != name)
            continue;
        SWG_TRY(swage_specialize_weights(run, entry.name, false));
        if (run->histograms)
            swg_histograms_forget(run, entry.name, remove_data);
        if (!swg_histograms_use(run, entry.substitution.to))
            run->axes->axes.at[entry.substitution.to->index]->hidden = true;
        SWG_REMOVE(run->specializations, i);
    }
    return SWAGE_OK;
}

static bool histograms_follow_weights(const swage_run *run) {
    const char *histogram, *name;
    for (size_t h = 0; run->histograms && (histogram = swg_histogram_name(run, h)); h++) {
        size_t n = 0;
        for (; (name = swg_histogram_specialization(run, histogram, n)); n++)
            if (place_in_weights(run, name) == run->weight_specializations.n)
                return false;
        if (n != run->weight_specializations.n)
            return false;
    }
    return true;
}

void swage_reconcile_specializations(swage_run *run) {
    if (run && (!run->weight_specializations.n || !histograms_follow_weights(run)))
        run->switches[SWG_GENERAL_WEIGHTS] = 1;
}
