#include "tensor/layout.h"

#include <math.h>
#include <swage/vector.h>

/* Folding squares takes a table of all pairs of an axis's monomials, and room for the products of
 * all monomials with those of the later axes. */
enum { MAX_PAIRED = 2500, MAX_PRODUCTS = 1 << 24 };

static swage_status describe_part(swg_layout *layout, const swg_shape *shape, swg_part *part) {
    size_t *widths = SWG_NEW(&layout->arena, size_t, shape->n_blocks);
    size_t *next = SWG_NEW(&layout->arena, size_t, shape->n_blocks);
    uint32_t *order = SWG_NEW(&layout->arena, uint32_t, shape->n_columns);
    uint32_t *ends = SWG_NEW(&layout->arena, uint32_t, shape->n_columns);
    SWG_NEED(widths && next && order && ends);
    for (size_t c = shape->n_columns; c-- > 0;)
        ends[c] = c + 1 < shape->n_columns && shape->blocks[c + 1] == shape->blocks[c] ? ends[c + 1]
                                                                                       : c + 1;
    for (size_t c = 0; c < shape->n_columns; c++)
        widths[shape->blocks[c]]++;
    for (size_t b = 1; b < shape->n_blocks; b++)
        next[b] = next[b - 1] + widths[b - 1];
    for (size_t c = 0; c < shape->n_columns; c++)
        order[next[shape->blocks[c]]++] = (uint32_t)c;

    *part = (swg_part){shape, layout->n_axes, 1, shape->n_columns == 1, widths, order, ends, NULL};
    for (size_t k = 0; k < shape->n_axes; k++) {
        const swg_axis *axis = shape->axes[k];
        if (layout->n_axes == SWG_MAX_LAYOUT_AXES)
            return swg_fail(SWAGE_LIMIT,
                            "one event has over %d sets of coefficients and variations",
                            SWG_MAX_LAYOUT_AXES);
        layout->axes[layout->n_axes++] = axis;
        part->n_monomials *= swg_basis_count(axis, 1);
        part->plain |= axis->is_complex && axis->n_columns == shape->n_columns;
    }
    return SWAGE_OK;
}

static void count_monomials(swg_layout *layout) {
    for (int order = 1; order <= 2; order++) {
        swg_monomials *monomials = &layout->monomials[order - 1];
        monomials->count = 1;
        for (size_t k = 0; k < layout->n_axes; k++)
            monomials->count *= swg_basis_count(layout->axes[k], order);
        monomials->n = monomials->count <= SWG_MAX_MONOMIALS ? (size_t)monomials->count : 0;
    }
    const double singles = layout->monomials[0].count;
    for (size_t k = 0; k < layout->n_axes; k++) {
        const double own = swg_basis_count(layout->axes[k], 1);
        if (own > MAX_PAIRED || (k == 0 && singles * singles / own > MAX_PRODUCTS))
            layout->monomials[1].n = 0;
    }
}

swage_status swg_layout_new(const swg_shape *const *shapes, size_t n, swage_isa isa,
                            swg_layout **result) {
    if (n == 0 || n > SWG_MAX_PROCESSES)
        return swg_fail(SWAGE_LIMIT, "an event has %zu processes, and a histogram takes 1 to %d", n,
                        SWG_MAX_PROCESSES);
    swg_layout *layout = calloc(1, sizeof *layout);
    SWG_NEED(layout);
    layout->isa = isa;
    layout->n_parts = n;
    for (size_t p = 0; p < n; p++) {
        const swage_status status = describe_part(layout, shapes[p], &layout->parts[p]);
        if (status != SWAGE_OK) {
            swg_layout_free(layout);
            return status;
        }
    }
    count_monomials(layout);
    *result = layout;
    return SWAGE_OK;
}

void swg_layout_free(swg_layout *layout) {
    if (!layout)
        return;
    swg_arena_release(&layout->arena);
    swg_arena_release(&layout->scratch);
    free(layout);
}

static bool has_shapes(const swg_layout *layout, const swg_shape *const *shapes, size_t n) {
    bool same = layout->n_parts == n;
    for (size_t p = 0; same && p < n; p++)
        same = layout->parts[p].shape == shapes[p];
    return same;
}

swage_status swg_layouts_find(swg_layouts *list, const swg_shape *const *shapes, size_t n,
                              swage_isa isa, swg_layout **layout) {
    SWG_EACH(known, *list) {
        *layout = *known;
        if ((*known)->isa == isa && has_shapes(*known, shapes, n))
            return SWAGE_OK;
    }
    SWG_NEED(SWG_RESERVE(*list, list->n + 1));
    SWG_TRY(swg_layout_new(shapes, n, isa, layout));
    list->at[list->n++] = *layout;
    return SWAGE_OK;
}

void swg_layouts_release(swg_layouts *list) {
    SWG_EACH(layout, *list)
        swg_layout_free(*layout);
    SWG_RELEASE(*list);
}

swage_status swg_layout_prepare(swg_layout *layout, int order) {
    swg_monomials *monomials = &layout->monomials[order - 1];
    if (monomials->bases)
        return SWAGE_OK;
    if (monomials->n == 0)
        return swg_fail(SWAGE_LIMIT,
                        "a sum of %sweights over %.3g monomials is too large to hold: specialize "
                        "the coefficients or fix the shifts",
                        order == 2 ? "squared " : "", monomials->count);
    swg_basis *bases = SWG_NEW(&layout->arena, swg_basis, layout->n_axes);
    SWG_NEED(bases);
    for (size_t k = 0; k < layout->n_axes; k++)
        SWG_TRY(swg_basis_make(layout->axes[k], order, &layout->arena, &bases[k]));
    monomials->bases = bases;
    return SWAGE_OK;
}

void swg_kronecker(double *product, size_t n, const double *factor, size_t m) {
    for (size_t i = n; i-- > 0;) {
        const double first = product[i];
        for (size_t j = 0; j < m; j++)
            product[i * m + j] = first * factor[j];
    }
}

bool swg_all_finite(const double *values, size_t n) {
    swage_vec sums[4] = {{0}}; /* of zeros, and of NaN for anything that is not finite */
    size_t i = 0;
    for (; i + 4 * SWAGE_LANES <= n; i += 4 * SWAGE_LANES)
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] += 0 * swage_load(values + i + k * SWAGE_LANES);
    for (; i < n; i++)
        sums[0] += 0 * values[i];
    return !swage_any(sums[0] + sums[1] + sums[2] + sums[3] != 0);
}

swage_status swg_layout_values(const swg_layout *layout, int order,
                               const swage_complex *const *vectors, swg_arena *scratch,
                               double *values) {
    values[0] = 1;
    for (size_t k = 0, n = 1; k < layout->n_axes; k++) {
        const swg_basis *basis = &layout->monomials[order - 1].bases[k];
        double *own = swg_arena_take(scratch, basis->n * sizeof *own);
        SWG_NEED(own);
        swg_basis_values(basis, vectors[k], own);
        swg_kronecker(values, n, own, basis->n);
        n *= basis->n;
    }
    return SWAGE_OK;
}

/* Each z is (1 - i)/2 times its monomial and (1 + i)/2 times the mirror image. */
void swg_spread(const swg_basis *bases, size_t n_axes, const swg_monomial *z, swage_complex c,
                swg_share_sink add, void *context) {
    uint32_t indices[SWG_MAX_LAYOUT_AXES][2];
    uint64_t choices = 1;
    for (size_t k = 0; k < n_axes; k++) {
        if (!swg_basis_find(&bases[k], z[k], indices[k]))
            return;
        choices <<= indices[k][0] != indices[k][1];
    }
    for (uint64_t choice = 0; choice < choices; choice++) {
        swage_complex weight = c;
        size_t index = 0;
        uint64_t bits = choice;
        for (size_t k = 0; k < n_axes; k++) {
            bool mirrored = false;
            if (indices[k][0] != indices[k][1]) {
                mirrored = bits & 1;
                bits >>= 1;
                weight = swg_product(weight, (swage_complex){0.5, mirrored ? 0.5 : -0.5});
            }
            index = index * bases[k].n + indices[k][mirrored];
        }
        if (weight.re != 0)
            add(context, index, weight.re);
    }
}

void swg_split_column(const swg_axis *const *axes, size_t n_axes, uint64_t column, bool right,
                      int place, swg_monomial *monomials) {
    for (size_t k = n_axes; k-- > 0; column /= axes[k]->n_columns)
        (right ? monomials[k].right : monomials[k].left)[place] =
            (uint16_t)(column % axes[k]->n_columns);
}

bool swg_events_count(const swg_layout *layout, const double *events, size_t size,
                      uint64_t *count) {
    *count = 0;
    for (size_t at = 0; at < size; ++*count) {
        at++;
        for (size_t p = 0; p < layout->n_parts; p++) {
            if (at == size)
                return false;
            const double rows = events[at++];
            const size_t row = swg_factor_doubles(layout->parts[p].shape, 1);
            const size_t most = (size - at) / row;
            if (!(rows >= 0 && rows <= (double)most) || rows != floor(rows))
                return false;
            at += (size_t)rows * row;
        }
    }
    return true;
}
