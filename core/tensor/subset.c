#include "tensor/subset.h"

#include "base/assertion.h"

bool swg_subset_column(const swg_axis *axis, size_t whole_column, size_t *column) {
    *column = axis->whole ? 0 : whole_column;
    while (*column < axis->n_columns && swg_whole_column(axis, *column) != whole_column)
        ++*column;
    return *column < axis->n_columns;
}

static swage_status append_subset(swg_axes *table, const swg_axis *whole, const uint32_t *columns,
                                  size_t n, const swg_axis **result) {
    swg_axis *axis = swg_arena_copy(&table->arena, whole, sizeof *whole);
    uint32_t *blocks = SWG_NEW(&table->arena, uint32_t, n);
    swg_axis_term *terms = SWG_NEW(&table->arena, swg_axis_term, whole->n_terms);
    SWG_NEED(axis && blocks && terms);
    SWG_NEED(axis->whole_columns = swg_arena_copy(&table->arena, columns, n * sizeof *columns));
    for (size_t c = 1; c < n; c++)
        blocks[c] = blocks[c - 1] + (whole->blocks[columns[c]] != whole->blocks[columns[c - 1]]);
    axis->whole = whole;
    axis->n_columns = n;
    axis->blocks = blocks;
    axis->n_blocks = blocks[n - 1] + 1;
    axis->terms = terms;
    axis->n_terms = 0;
    for (const swg_axis_term *term = whole->terms; term < whole->terms + whole->n_terms; term++) {
        size_t column;
        if (swg_subset_column(axis, (size_t)term->column, &column))
            terms[axis->n_terms++] = (swg_axis_term){(int32_t)column, term->a, term->b};
    }
    SWG_NEED(SWG_PUSH(table->subsets, axis));
    *result = axis;
    return SWAGE_OK;
}

static const swg_axis *find_subset(const swg_axes *table, const swg_axis *whole,
                                   const uint32_t *columns, size_t n) {
    SWG_EACH(known, table->subsets)
        if ((*known)->whole == whole && (*known)->n_columns == n &&
            memcmp((*known)->whole_columns, columns, n * sizeof *columns) == 0)
            return *known;
    return n == whole->n_columns ? whole : NULL;
}

swage_status swg_axes_subset(swg_axes *table, const swg_axis *whole, const bool *keep,
                             const swg_axis **subset) {
    uint32_t *columns = calloc(whole->n_columns, sizeof *columns);
    SWG_NEED(columns);
    size_t n = 0;
    for (size_t c = 0; c < whole->n_columns; c++)
        if (keep[c])
            columns[n++] = (uint32_t)c;
    if (n == 0)
        n = 1;
    pthread_mutex_lock(&table->lock);
    *subset = find_subset(table, whole, columns, n);
    const swage_status status =
        *subset ? SWAGE_OK : append_subset(table, whole, columns, n, subset);
    pthread_mutex_unlock(&table->lock);
    free(columns);
    return status;
}

/* The column of `from` that a column of the smaller shape is taken from. */
static uint32_t source_column(const swg_shape *from, const swg_axis *const *axes, size_t column) {
    size_t source = 0;
    for (size_t k = from->n_axes, step = 1; k-- > 0; step *= from->axes[k]->n_columns) {
        if (!axes[k])
            continue;
        size_t own;
        swg_subset_column(from->axes[k], swg_whole_column(axes[k], column % axes[k]->n_columns),
                          &own);
        SWG_ASSERT(own < from->axes[k]->n_columns);
        source += step * own;
        column /= axes[k]->n_columns;
    }
    return (uint32_t)source;
}

swage_status swg_cut_make(swg_axes *table, const swg_shape *from, const swg_axis *const *axes,
                          swg_arena *arena, swg_cut *cut) {
    const swg_axis *kept[SWG_MAX_AXES] = {0};
    size_t n = 0;
    for (size_t k = 0; k < from->n_axes; k++)
        if (axes[k])
            kept[n++] = axes[k];
    cut->from = from;
    SWG_TRY(swg_axes_shape(table, kept, n, &cut->to));
    uint32_t *columns = SWG_NEW(arena, uint32_t, cut->to->n_columns);
    SWG_NEED(cut->columns = columns);
    for (size_t c = 0; c < cut->to->n_columns; c++)
        columns[c] = source_column(from, axes, c);
    return SWAGE_OK;
}

swg_factor swg_cut_apply(const swg_cut *cut, const swg_factor *factor, double *room) {
    const size_t old = cut->from->n_columns, n = cut->to->n_columns;
    if (n == old)
        return (swg_factor){cut->to, factor->rows, factor->data};
    size_t rows = 0;
    for (size_t r = 0; r < factor->rows; r++) {
        const double *from = factor->data + 2 * r * old;
        double *to = room + 2 * rows * n;
        bool any = false;
        for (size_t c = 0; c < n; c++) {
            to[c] = from[cut->columns[c]];
            to[n + c] = from[old + cut->columns[c]];
            any |= to[c] != 0 || to[n + c] != 0;
        }
        rows += any;
    }
    return (swg_factor){cut->to, rows, room};
}

swage_status swg_cut_event(const swg_cut *cuts, size_t n, const swg_factor *factors,
                           swg_arena *arena, swg_factor *results) {
    for (size_t p = 0; p < n; p++) {
        double *room =
            swg_arena_take(arena, swg_factor_doubles(cuts[p].to, factors[p].rows) * sizeof *room);
        SWG_NEED(room);
        results[p] = swg_cut_apply(&cuts[p], &factors[p], room);
    }
    return SWAGE_OK;
}
