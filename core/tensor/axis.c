#include "tensor/axis.h"

#include <math.h>

#include "base/nearest.h"
#include "base/text.h"

enum { MAX_PARAMETERS = 4096 };

void swg_axes_init(swg_axes *table) {
    *table = (swg_axes){0};
    pthread_mutex_init(&table->lock, NULL);
}

void swg_axes_release(swg_axes *table) {
    SWG_RELEASE(table->axes);
    SWG_RELEASE(table->subsets);
    swg_map_release(&table->newest);
    SWG_RELEASE(table->shapes);
    swg_map_release(&table->shapes_by_axes);
    swg_arena_release(&table->arena);
    pthread_mutex_destroy(&table->lock);
}

static swg_axis *newest_of(const swg_axes *table, const char *name) {
    return swg_map_find(&table->newest, name, strlen(name));
}

const swg_axis *swg_axes_find(const swg_axes *table, const char *name) {
    const swg_axis *axis = newest_of(table, name);
    while (axis && axis->hidden)
        axis = axis->earlier;
    return axis;
}

static double default_of(const swg_axis *axis, size_t i) {
    return axis->defaults ? axis->defaults[i] : 0;
}

static uint32_t block_of(const swg_axis *axis, size_t column) {
    return axis->blocks ? axis->blocks[column] : 0;
}

bool swg_axis_alike(const swg_axis *a, const swg_axis *b) {
    if (a->is_complex != b->is_complex || a->n_parameters != b->n_parameters ||
        a->n_columns != b->n_columns || a->n_terms != b->n_terms ||
        memcmp(a->terms, b->terms, a->n_terms * sizeof *a->terms) != 0)
        return false;
    for (size_t i = 0; i < a->n_parameters; i++)
        if (default_of(a, i) != default_of(b, i))
            return false;
    for (size_t c = 0; c < a->n_columns; c++)
        if (block_of(a, c) != block_of(b, c))
            return false;
    return true;
}

static swage_status check_parameters(const swg_axis *axis) {
    if (axis->n_parameters > MAX_PARAMETERS || axis->n_columns > SWG_MAX_COLUMNS)
        return swg_fail(SWAGE_LIMIT, "over %d parameters or %d columns: vary fewer parameters",
                        MAX_PARAMETERS, SWG_MAX_COLUMNS);
    for (size_t i = 0; i < axis->n_parameters; i++) {
        const char *name = axis->parameters[i];
        if (!name || !*name || !isfinite(default_of(axis, i)))
            return swg_fail(SWAGE_INVALID, "parameter %zu has no name or no finite value", i + 1);
        for (size_t j = 0; j < i; j++)
            if (swg_same(name, axis->parameters[j]))
                return swg_fail(SWAGE_INVALID, "two parameters are named '%s'", name);
    }
    return SWAGE_OK;
}

static swage_status check(const swg_axis *axis) {
    SWG_TRY(check_parameters(axis));
    bool good = axis->n_columns > 0 && axis->n_terms > 0 && block_of(axis, 0) == 0;
    for (size_t c = 1; good && c < axis->n_columns; c++)
        good = block_of(axis, c) - block_of(axis, c - 1) <= (axis->is_complex ? 1U : 0U);
    const int32_t n = (int32_t)axis->n_parameters;
    for (size_t t = 0; good && t < axis->n_terms; t++) {
        const swg_axis_term term = axis->terms[t];
        good = term.column >= 0 && (size_t)term.column < axis->n_columns && term.a >= SWG_ONE &&
               term.a < n && term.b >= SWG_ONE && term.b < n;
    }
    return good ? SWAGE_OK : swg_fail(SWAGE_INVALID, "its columns are malformed");
}

static swage_status append(swg_axes *table, const swg_axis *from, swg_axis **result) {
    swg_arena *arena = &table->arena;
    swg_axis *axis = swg_arena_copy(arena, from, sizeof *from);
    double *defaults = SWG_NEW(arena, double, from->n_parameters);
    uint32_t *blocks = SWG_NEW(arena, uint32_t, from->n_columns);
    swage_complex *initial = SWG_NEW(arena, swage_complex, from->n_parameters);
    SWG_NEED(axis && defaults && blocks && initial);
    for (size_t i = 0; i < from->n_parameters; i++)
        initial[i].re = defaults[i] = default_of(from, i);
    for (size_t c = 0; c < from->n_columns; c++)
        blocks[c] = block_of(from, c);
    axis->defaults = defaults;
    axis->initial = initial;
    axis->blocks = blocks;
    axis->n_blocks = blocks[from->n_columns - 1] + 1;
    axis->index = table->axes.n;
    axis->name = swg_arena_text(arena, from->name);
    axis->parameters = swg_arena_texts(arena, from->parameters, from->n_parameters);
    axis->terms = swg_arena_copy(arena, from->terms, from->n_terms * sizeof *from->terms);
    SWG_NEED(axis->name && axis->parameters && axis->terms && SWG_PUSH(table->axes, axis));
    axis->earlier = newest_of(table, axis->name);
    *result = axis;
    return swg_map_put(&table->newest, axis->name, strlen(axis->name), axis);
}

static swage_status rename_parameters(swg_axes *table, swg_axis *axis, const char *const *names) {
    for (size_t i = 0; i < axis->n_parameters; i++) {
        if (!swg_same(axis->parameters[i], names[i])) {
            const char **copy = swg_arena_texts(&table->arena, names, axis->n_parameters);
            SWG_NEED(copy);
            axis->parameters = copy;
            break;
        }
    }
    return SWAGE_OK;
}

swage_status swg_axes_define(swg_axes *table, const swg_axis *description,
                             const swg_axis **result) {
    SWG_TRY_AT(check(description), "%s", description->name);
    swg_axis *axis = NULL;
    for (swg_axis *other = newest_of(table, description->name); other && !axis;
         other = other->earlier)
        if (!other->retired && swg_axis_alike(other, description))
            axis = other;
    SWG_TRY(axis ? rename_parameters(table, axis, description->parameters)
                 : append(table, description, &axis));
    for (swg_axis *other = newest_of(table, axis->name); other; other = other->earlier)
        other->hidden = other != axis;
    *result = axis;
    return SWAGE_OK;
}

swage_status swg_axes_define_affine(swg_axes *table, const char *name, bool is_complex,
                                    const char *const *parameters, size_t n, int order,
                                    const swg_axis **axis) {
    const size_t columns = 1 + n + (order == 2 ? n * (n + 1) / 2 : 0);
    swg_axis description = {.name = name,
                            .is_complex = is_complex,
                            .n_parameters = n,
                            .parameters = parameters,
                            .n_terms = columns,
                            .n_columns = columns};
    SWG_TRY_AT(check_parameters(&description), "%s", name);
    swg_axis_term *terms = malloc(columns * sizeof *terms);
    SWG_NEED(terms);
    int32_t column = 0;
    for (int32_t a = SWG_ONE; a < (int32_t)n; a++, column++)
        terms[column] = (swg_axis_term){column, a, SWG_ONE};
    for (int32_t a = 0; order == 2 && a < (int32_t)n; a++)
        for (int32_t b = a; b < (int32_t)n; b++, column++)
            terms[column] = (swg_axis_term){column, a, b};
    description.terms = terms;
    const swage_status status = swg_axes_define(table, &description, axis);
    free(terms);
    return status;
}

static swage_status make_shape(swg_axes *table, const swg_axis *const *axes, size_t n,
                               const swg_shape **result) {
    swg_shape shape = {.n_axes = n, .n_columns = 1, .n_blocks = 1};
    for (size_t k = 0; k < n; k++) {
        shape.axes[k] = axes[k];
        shape.n_columns *= axes[k]->n_columns;
        shape.n_blocks *= axes[k]->n_blocks;
        if (shape.n_columns > SWG_MAX_COLUMNS)
            return swg_fail(SWAGE_LIMIT,
                            "with %s, one process has over %d columns: vary fewer parameters",
                            axes[k]->name, SWG_MAX_COLUMNS);
    }
    uint32_t *blocks = SWG_NEW(&table->arena, uint32_t, shape.n_columns);
    SWG_NEED(blocks);
    for (size_t c = 0; c < shape.n_columns; c++) {
        for (size_t k = n, rest = c, step = 1; k-- > 0;) {
            blocks[c] += (uint32_t)step * axes[k]->blocks[rest % axes[k]->n_columns];
            rest /= axes[k]->n_columns;
            step *= axes[k]->n_blocks;
        }
    }
    shape.blocks = blocks;
    swg_shape *copy = swg_arena_copy(&table->arena, &shape, sizeof shape);
    SWG_NEED(copy && SWG_PUSH(table->shapes, copy));
    table->n_columns += shape.n_columns;
    *result = copy;
    return swg_map_put(&table->shapes_by_axes, (const void *)copy->axes, n * sizeof(swg_axis *),
                       copy);
}

swage_status swg_axes_shape(swg_axes *table, const swg_axis *const *axes, size_t n,
                            const swg_shape **shape) {
    if (n > SWG_MAX_AXES)
        return swg_fail(SWAGE_LIMIT, "one process has over %d sets of coefficients and variations",
                        SWG_MAX_AXES);
    pthread_mutex_lock(&table->lock);
    *shape = swg_map_find(&table->shapes_by_axes, (const void *)axes, n * sizeof(swg_axis *));
    const swage_status status = *shape ? SWAGE_OK : make_shape(table, axes, n, shape);
    pthread_mutex_unlock(&table->lock);
    return status;
}

swage_status swg_axis_parameter(const swg_axis *axis, const char *name, size_t *index) {
    for (*index = 0; *index < axis->n_parameters; ++*index)
        if (swg_same(axis->parameters[*index], name))
            return SWAGE_OK;
    swg_nearest nearest = {.wanted = name};
    for (size_t i = 0; i < axis->n_parameters; i++)
        swg_nearest_offer(&nearest, axis->parameters[i]);
    const char *complex_kind = strchr(axis->name, '@') ? "coordinate" : "coefficient";
    return swg_unknown(&nearest, "%s of %s", axis->is_complex ? complex_kind : "variation",
                       axis->name);
}

static swage_complex value_of(const swg_axis *axis, const swage_complex *values, int32_t i) {
    if (i == SWG_ONE)
        return (swage_complex){1, 0};
    return values ? values[i] : (swage_complex){axis->defaults[i], 0};
}

void swg_axis_vector(const swg_axis *axis, const swage_complex *values, swage_complex *x) {
    memset(x, 0, axis->n_columns * sizeof *x);
    for (size_t t = 0; t < axis->n_terms; t++) {
        const swg_axis_term term = axis->terms[t];
        swg_add_product(&x[term.column], value_of(axis, values, term.a),
                        value_of(axis, values, term.b));
    }
}
