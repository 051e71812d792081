/* The bins of Hammer's histograms. Where their sums would be large, Hammer keeps a term for each
 * event, with an array for each process. Such terms stay events here too. */
#include "io/hammer/terms.h"

enum {
    FEW_COLUMNS = 16,        /* up to which squares are always multiplied out */
    MANY_MONOMIALS = 1 << 15 /* from which the processes of an event are kept apart */
};

/* ---- Shapes ---- */

/* Whether an array has each axis on both sides, as the weight of one process does. */
static bool is_balanced(const swg_hammer_array *array) {
    bool balanced = true;
    for (size_t k = 0; k < array->n_axes; k++) {
        int excess = 0;
        for (size_t j = 0; j < array->n_axes; j++)
            excess += (array->axes[j].label == array->axes[k].label) -
                      (array->axes[j].label == -array->axes[k].label);
        balanced &= excess == 0;
    }
    return balanced;
}

static bool has_processes(swg_product_term t) {
    bool all = true;
    for (size_t i = 0; i < t.n; i++)
        all &= is_balanced(t.operands[i].array);
    return all;
}

static swage_status shape_of_operand(swg_tensor_reader *reader, const swg_operand *operand,
                                     const swg_shape **shape) {
    return swg_shape_of_terms(reader, (swg_terms){&(swg_product_term){operand, 1}, 1}, shape);
}

static int by_shape(const void *left, const void *right) {
    return swg_shape_compare(*(const swg_shape *const *)left, *(const swg_shape *const *)right);
}

swage_status swg_hammer_shapes(swg_tensor_reader *reader, swg_table tensor,
                               const swg_shape **shapes, size_t *n) {
    swg_terms all;
    SWG_TRY(swg_read_terms(tensor, &all));
    SWG_TRY(swg_shape_of_terms(reader, all, &shapes[0]));
    *n = 1;
    double monomials = 1;
    for (size_t k = 0; k < shapes[0]->n_axes; k++)
        monomials *= swg_basis_count(shapes[0]->axes[k], 1);
    if (monomials < MANY_MONOMIALS || !has_processes(all.at[0]))
        return SWAGE_OK;
    *n = 0;
    for (size_t i = 0; i < all.at[0].n; i++) /* no more have axes than the whole shape has */
        if (all.at[0].operands[i].array->n_axes > 0)
            SWG_TRY(shape_of_operand(reader, &all.at[0].operands[i], &shapes[(*n)++]));
    qsort((void *)shapes, *n, sizeof(swg_shape *), by_shape);
    return SWAGE_OK;
}

/* ---- Terms as events ---- */

/* Gives an operand to the first part of its shape that has no factor yet. A number goes to the
 * base weight. */
static swage_status take_operand(swg_tensor_reader *reader, const swg_layout *layout,
                                 const swg_operand *operand, swg_arena *arena, swg_factor *factors,
                                 double *weight) {
    const swg_shape *shape = NULL;
    swg_factor factor;
    double sign = 1;
    SWG_TRY(shape_of_operand(reader, operand, &shape));
    SWG_TRY(swg_factorize_terms(reader, shape, (swg_terms){&(swg_product_term){operand, 1}, 1},
                                arena, &factor, &sign));
    *weight *= sign;
    if (shape->n_axes == 0) {
        *weight *= factor.data[0] * factor.data[0];
        return SWAGE_OK;
    }
    for (size_t p = 0; p < layout->n_parts; p++) {
        if (!factors[p].shape && layout->parts[p].shape == shape) {
            factors[p] = factor;
            return SWAGE_OK;
        }
    }
    return SWAGE_MISMATCH;
}

/* SWAGE_MISMATCH if the term is not the weight of one event. */
static swage_status factorize_event(swg_tensor_reader *reader, const swg_layout *layout,
                                    swg_product_term t, swg_arena *arena, swg_factor *factors,
                                    double *weight) {
    if (layout->n_parts == 1)
        return swg_factorize_terms(reader, layout->parts[0].shape, (swg_terms){&t, 1}, arena,
                                   factors, weight);
    if (!has_processes(t))
        return SWAGE_MISMATCH;
    for (size_t i = 0; i < t.n; i++)
        SWG_TRY(take_operand(reader, layout, &t.operands[i], arena, factors, weight));
    for (size_t p = 0; p < layout->n_parts; p++)
        if (!factors[p].shape)
            return SWAGE_MISMATCH;
    return SWAGE_OK;
}

static swage_status keep_event(swg_tensor_reader *reader, swg_product_term t, bool squares_only,
                               swg_arena *arena, swg_bins *bins, uint64_t index) {
    swg_factor factors[SWG_MAX_PROCESSES] = {{0}};
    double weight = 1;
    SWG_TRY(factorize_event(reader, bins->layout, t, arena, factors, &weight));
    swg_bin bin = {.size = swg_event_size(bins->layout, factors)};
    bin.summed = squares_only ? bin.size : 0;
    SWG_NEED(bin.events = SWG_NEW(arena, double, bin.size));
    swg_event_write(bins->layout, weight, factors, bin.events);
    return swg_bins_add_bin(bins, index, &bin);
}

/* Whether a term is one event's weight times its conjugate. */
static bool is_square(swg_product_term t) {
    bool square = t.n % 2 == 0;
    for (size_t i = 0, half = t.n / 2; square && i < half; i++)
        square = t.operands[i].array == t.operands[half + i].array &&
                 t.operands[i].conjugate != t.operands[half + i].conjugate;
    return square;
}

/* Keeps a term as an event if it is one, and else multiplies it out. With variations, a square
 * would have some 10^8 entries. */
static swage_status add_large_term(swg_tensor_reader *reader, swg_product_term t, int order,
                                   swg_bins *bins, uint64_t index) {
    swage_status status = SWAGE_MISMATCH;
    if (order == 1 || is_square(t)) {
        swg_arena arena = {0};
        const swg_product_term event = {t.operands, t.n / (size_t)order};
        status = keep_event(reader, event, order == 2, &arena, bins, index);
        swg_arena_release(&arena);
    }
    return status == SWAGE_MISMATCH ? swg_add_terms(reader, (swg_terms){&t, 1}, order, bins, index)
                                    : status;
}

/* ---- Bins ---- */

static swage_status add_sum(swg_tensor_reader *reader, swg_terms all, int order, swg_bins *bins,
                            uint64_t index) {
    const swg_layout *layout = bins->layout;
    if (layout->n_parts == 1 && (order == 1 || layout->parts[0].shape->n_columns <= FEW_COLUMNS))
        return swg_add_terms(reader, all, order, bins, index);
    for (size_t t = 0; t < all.n; t++)
        SWG_TRY(add_large_term(reader, all.at[t], order, bins, index));
    return SWAGE_OK;
}

/* Adds the weights of a bin, which are summed apart so that no vector of squares is made for their
 * sake. `*has_squares` tells whether they are the bin's events, which then give the squares too. */
static swage_status add_weights(swg_tensor_reader *reader, swg_terms all, uint64_t count,
                                swg_bins *weights, swg_bins *bins, uint64_t index,
                                bool *has_squares) {
    SWG_TRY(add_sum(reader, all, 1, weights, index));
    *has_squares =
        bins->errors && weights->filled.n > 0 && !weights->filled.at[0].sums[0] && all.n == count;
    if (bins->errors && !*has_squares)
        SWG_TRY(swg_bins_fold_weights(weights));
    swg_bin bin = weights->filled.n ? weights->filled.at[0] : (swg_bin){0};
    bin.count = count;
    return swg_bins_add_bin(bins, index, &bin);
}

swage_status swg_hammer_bin(swg_tensor_reader *reader, swg_bins *bins, uint64_t index,
                            uint64_t count, swg_table sum, swg_table squares) {
    swg_terms all;
    SWG_TRY(swg_read_terms(sum, &all));
    swg_bins weights = {.layout = bins->layout, .n_bins = bins->n_bins};
    bool has_squares = false;
    const swage_status status =
        add_weights(reader, all, count, &weights, bins, index, &has_squares);
    swg_bins_clear(&weights);
    if (status != SWAGE_OK || !bins->errors || has_squares)
        return status;
    SWG_TRY(swg_read_terms(squares, &all));
    return add_sum(reader, all, 2, bins, index);
}
