/* From bins to the smallest matrix that gives them.
 *
 * Many monomials of a template are one function: if only a real part floats, or if a product of two
 * shifts has a column of its own. They are found by their values at two generic points. A variable
 * is of order 1 there, so different polynomials cannot agree at both to rounding. */
#include <math.h>

#include "template/template.h"

#define ROUNDING 1e-14

typedef struct candidate {
    double values[2]; /* with the sign taken out */
    double sign;
    uint32_t monomial, feature;
} candidate;

/* A number between 0.5 and 1.5, from SplitMix64. */
static double generic_number(uint64_t seed) {
    uint64_t z = (seed + 1) * 0x9e3779b97f4a7c15ULL;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ z >> 27) * 0x94d049bb133111ebULL;
    return 0.5 + (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

static swage_status probe(const swage_template *fit, const swg_sum *sum, size_t which,
                          swg_arena *scratch, double **values) {
    const swg_layout *layout = sum->layout;
    double *x = SWG_NEW(scratch, double, fit->info.n_parameters);
    *values = SWG_NEW(scratch, double, layout->monomials[sum->order - 1].n);
    SWG_NEED(x && *values);
    for (size_t p = 0; p < fit->info.n_parameters; p++)
        x[p] = generic_number(2 * p + which);
    swg_template_point place;
    SWG_TRY(swg_template_point_make(fit, x, false, scratch, &place));
    const swage_complex *vectors[SWG_MAX_LAYOUT_AXES];
    for (size_t k = 0; k < layout->n_axes; k++)
        vectors[k] = place.values[layout->axes[k]->index];
    return swg_layout_values(layout, sum->order, vectors, scratch, *values);
}

static int by_value(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    if (a->values[0] != b->values[0])
        return a->values[0] < b->values[0] ? -1 : 1;
    return (a->monomial > b->monomial) - (a->monomial < b->monomial);
}

static int by_monomial(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    return (a->monomial > b->monomial) - (a->monomial < b->monomial);
}

static bool alike(const candidate *a, const candidate *b) {
    return fabs(a->values[0] - b->values[0]) <= ROUNDING * fabs(a->values[0]) &&
           fabs(a->values[1] - b->values[1]) <= ROUNDING * fabs(a->values[1]);
}

/* The monomials that some bin has, and that do not vanish everywhere. */
static swage_status find_candidates(const swage_template *fit, const swg_bins *bins,
                                    const swg_sum *sum, swg_arena *scratch, candidate **result,
                                    size_t *n) {
    const size_t all = sum->layout->monomials[sum->order - 1].n;
    double *first, *second;
    SWG_TRY(probe(fit, sum, 0, scratch, &first));
    SWG_TRY(probe(fit, sum, 1, scratch, &second));
    bool *used = SWG_NEW(scratch, bool, all);
    candidate *candidates = *result = SWG_NEW(scratch, candidate, all);
    SWG_NEED(used && candidates);
    SWG_EACH(bin, bins->filled)
        for (size_t m = 0; bin->sums[sum->order - 1] && m < all; m++)
            used[m] |= bin->sums[sum->order - 1][m] != 0;
    *n = 0;
    for (size_t m = 0; m < all; m++) {
        const double sign = first[m] < 0 ? -1 : 1;
        if (used[m] && (first[m] != 0 || second[m] != 0))
            candidates[(*n)++] = (candidate){{sign * first[m], sign * second[m]}, sign, m, 0};
    }
    return SWAGE_OK;
}

/* Gives each candidate its feature, and its sign against that. */
static swage_status choose_features(swage_template *fit, candidate *candidates, size_t n,
                                    swg_sum *sum) {
    uint32_t *features = SWG_NEW(&fit->arena, uint32_t, n);
    SWG_NEED(sum->features = features);
    qsort(candidates, n, sizeof *candidates, by_value);
    candidate leader = {0};
    for (candidate *c = candidates; c < candidates + n; c++) {
        if (c == candidates || !alike(&leader, c)) {
            leader = *c;
            features[sum->n_features++] = c->monomial;
        }
        c->feature = (uint32_t)sum->n_features - 1;
        c->sign *= leader.sign;
    }
    qsort(candidates, n, sizeof *candidates, by_monomial);
    return SWAGE_OK;
}

static swage_status make_matrix(swage_template *fit, const swg_bins *bins, swg_arena *scratch,
                                swg_sum *sum) {
    candidate *candidates;
    size_t n;
    SWG_TRY(find_candidates(fit, bins, sum, scratch, &candidates, &n));
    SWG_TRY(choose_features(fit, candidates, n, sum));
    uint32_t *rows = SWG_NEW(&fit->arena, uint32_t, sum->n_rows);
    double *matrix = swg_arena_aligned(&fit->arena, sum->n_features * sum->n_rows, sizeof *matrix);
    SWG_NEED(rows && matrix);
    size_t row = 0;
    SWG_EACH(bin, bins->filled) {
        const double *vector = bin->sums[sum->order - 1];
        for (const candidate *c = candidates; vector && c < candidates + n; c++)
            matrix[c->feature * sum->n_rows + row] += c->sign * vector[c->monomial];
        if (vector)
            rows[row++] = (uint32_t)bin->index;
    }
    sum->rows = rows;
    sum->matrix = matrix;
    if (!swg_all_finite(matrix, sum->n_features * sum->n_rows))
        return swg_fail(SWAGE_INVALID, "it overflows at the fixed parameters");
    return SWAGE_OK;
}

swage_status swg_sum_from_bins(swage_template *fit, const swg_bins *bins, int order, swg_sum *sum) {
    *sum = (swg_sum){.layout = bins->layout, .order = order};
    swg_event_list list;
    size_t n_lists = 0;
    SWG_EACH(bin, bins->filled) {
        sum->n_rows += bin->sums[order - 1] != NULL;
        n_lists += swg_bin_rest(bin, order, &list.size) != NULL;
    }
    swg_event_list *lists = SWG_NEW(&fit->arena, swg_event_list, n_lists);
    SWG_NEED(sum->lists = lists);
    SWG_EACH(bin, bins->filled) {
        list.bin = bin->index;
        list.events = swg_bin_rest(bin, order, &list.size);
        if (list.events)
            lists[sum->n_lists++] = list;
    }
    swg_arena scratch = {0};
    const swage_status status = sum->n_rows ? make_matrix(fit, bins, &scratch, sum) : SWAGE_OK;
    swg_arena_release(&scratch);
    SWG_TRY(status);
    return swg_sum_finish(fit, sum, bins->n_bins);
}
