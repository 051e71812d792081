#include "tensor/transform.h"

#include <math.h>

/* Column `to` of the result's row number `row` (of each `split`) gets value x column `from`. */
struct swg_transform_entry {
    uint32_t from, to, row;
    swage_complex value;
};

typedef SWG_ARRAY(struct swg_transform_entry) entry_list;

static const swg_substitution *substitution_of(const swg_axis *axis, const swg_substitution *list,
                                               size_t n) {
    for (size_t i = 0; i < n; i++)
        if (list[i].from == axis)
            return &list[i];
    return NULL;
}

/* The Kronecker product of the entries so far with one more axis, which `change` may replace. */
static bool extend(const entry_list *old, const swg_axis *axis, const swg_substitution *change,
                   entry_list *extended) {
    const uint32_t width = (uint32_t)axis->n_columns;
    const uint32_t new_width = !change ? width : change->to ? (uint32_t)change->to->n_columns : 1;
    SWG_EACH(entry, *old) {
        for (uint32_t c = 0; c < width; c++) {
            struct swg_transform_entry next = {entry->from * width + c, entry->to * width + c,
                                               entry->row, entry->value};
            if (!change && !SWG_PUSH(*extended, next))
                return false;
            for (uint32_t j = 0; change && j < new_width; j++) {
                const swage_complex element = change->matrix[c * new_width + j];
                next.to = entry->to * new_width + j;
                next.row = entry->row * (uint32_t)axis->n_blocks + axis->blocks[c];
                next.value = swg_product(entry->value, element);
                if (!swg_is_zero(element) && !SWG_PUSH(*extended, next))
                    return false;
            }
        }
    }
    return true;
}

/* Numbers the rows that are in use from 0, and returns how many there are: at least 1. */
static size_t drop_empty_rows(entry_list *entries, size_t rows) {
    uint32_t used = 0;
    for (uint32_t row = 0; row < rows; row++) {
        bool found = false;
        SWG_EACH(entry, *entries) {
            if (entry->row == row) {
                entry->row = used;
                found = true;
            }
        }
        used += found;
    }
    return used ? used : 1;
}

static swage_status list_entries(const swg_shape *shape, const swg_substitution *const *changes,
                                 swg_arena *arena, swg_transform *transform) {
    entry_list entries = {0};
    bool good = SWG_PUSH(entries, (struct swg_transform_entry){.value = {1, 0}});
    for (size_t k = 0; good && k < shape->n_axes; k++) {
        entry_list extended = {0};
        good = extend(&entries, shape->axes[k], changes[k], &extended);
        SWG_RELEASE(entries);
        entries = extended;
    }
    transform->split = drop_empty_rows(&entries, shape->n_blocks);
    transform->n_entries = entries.n;
    transform->entries = swg_arena_copy(arena, entries.at, entries.n * sizeof *entries.at);
    SWG_RELEASE(entries);
    SWG_NEED(good && transform->entries);
    return SWAGE_OK;
}

swage_status swg_transform_make(swg_axes *table, const swg_shape *shape,
                                const swg_substitution *substitutions, size_t n, swg_arena *arena,
                                swg_transform *transform) {
    const swg_substitution *changes[SWG_MAX_AXES] = {0};
    const swg_axis *axes[SWG_MAX_AXES] = {0};
    size_t n_axes = 0;
    bool touched = false;
    for (size_t k = 0; k < shape->n_axes; k++) {
        changes[k] = substitution_of(shape->axes[k], substitutions, n);
        touched = touched || changes[k];
        axes[n_axes] = changes[k] ? changes[k]->to : shape->axes[k];
        n_axes += axes[n_axes] != NULL;
    }
    *transform = (swg_transform){.from = shape, .to = shape, .split = 1};
    if (!touched)
        return SWAGE_OK;
    SWG_TRY(swg_axes_shape(table, axes, n_axes, &transform->to));
    return list_entries(shape, changes, arena, transform);
}

swage_status swg_transform_apply(const swg_transform *transform, const swg_factor *factor,
                                 swg_arena *arena, swg_factor *result) {
    if (!transform->entries) {
        *result = *factor;
        return SWAGE_OK;
    }
    const size_t from = transform->from->n_columns, to = transform->to->n_columns;
    size_t rows = factor->rows * transform->split;
    double *data = SWG_NEW(arena, double, swg_factor_doubles(transform->to, rows));
    SWG_NEED(data);
    for (size_t r = 0; r < factor->rows; r++) {
        const double *old = factor->data + 2 * r * from;
        for (size_t i = 0; i < transform->n_entries; i++) {
            const struct swg_transform_entry *entry = &transform->entries[i];
            const swage_complex term = swg_product(
                (swage_complex){old[entry->from], old[from + entry->from]}, entry->value);
            double *row = data + 2 * (r * transform->split + entry->row) * to;
            row[entry->to] += term.re;
            row[to + entry->to] += term.im;
        }
    }
    if (to == 1 && rows > 1) { /* a plain number needs one row */
        double sum = 0;
        for (size_t i = 0; i < 2 * rows; i++)
            sum += data[i] * data[i];
        data[0] = sqrt(sum);
        data[1] = 0;
        rows = 1;
    }
    *result = (swg_factor){transform->to, rows, data};
    return SWAGE_OK;
}
