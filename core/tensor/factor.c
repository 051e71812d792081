#include "tensor/factor.h"

#include "base/assertion.h"

static int by_block(const void *left, const void *right) {
    const swg_probe_entry *a = left, *b = right;
    if (a->block != b->block)
        return a->block < b->block ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

swage_status swg_probe_make(const swg_shape *shape, const swage_complex *const *vectors,
                            swg_arena *arena, swg_probe *probe) {
    swg_probe_entry *entries = swg_arena_take(arena, shape->n_columns * sizeof *entries);
    SWG_NEED(entries);
    entries[0] = (swg_probe_entry){.x = {1, 0}};
    size_t n = 1;
    for (size_t k = 0; k < shape->n_axes; k++) {
        const size_t width = shape->axes[k]->n_columns;
        size_t filled = 0;
        for (size_t c = 0; c < width; c++)
            filled += !swg_is_zero(vectors[k][c]);
        /* From the back, so that the products can take the place of their factors. */
        for (size_t i = n, to = n * filled; i-- > 0;) {
            const swg_probe_entry entry = entries[i];
            for (size_t c = width; c-- > 0;)
                if (!swg_is_zero(vectors[k][c]))
                    entries[--to] = (swg_probe_entry){.column = entry.column * width + c,
                                                      .x = swg_product(entry.x, vectors[k][c])};
        }
        n *= filled;
        SWG_ASSERT(n <= shape->n_columns);
    }
    bool sorted = true;
    for (size_t i = 0; i < n; i++) {
        entries[i].block = shape->blocks[entries[i].column];
        sorted = sorted && (i == 0 || entries[i - 1].block <= entries[i].block);
    }
    if (!sorted)
        qsort(entries, n, sizeof *entries, by_block);
    *probe = (swg_probe){shape, n, entries};
    return SWAGE_OK;
}

double swg_factor_value(const swg_factor *factor, const swg_probe *probe) {
    const size_t columns = factor->shape->n_columns;
    SWG_ASSERT(probe->shape->n_columns == columns);
    double value = 0;
    for (size_t r = 0; r < factor->rows; r++) {
        const double *re = factor->data + 2 * r * columns, *im = re + columns;
        swage_complex sum = {0, 0};
        for (size_t i = 0; i < probe->n; i++) {
            const swg_probe_entry *entry = &probe->entries[i];
            swg_add_product(&sum, (swage_complex){re[entry->column], im[entry->column]}, entry->x);
            if (i + 1 == probe->n || entry[1].block != entry->block) {
                value += sum.re * sum.re + sum.im * sum.im;
                sum = (swage_complex){0, 0};
            }
        }
    }
    return value;
}
