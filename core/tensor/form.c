/* Hermitian forms, as a step between a sum of many factors and one small factor. */
#include <float.h>
#include <math.h>

#include "tensor/factor.h"

void swg_form_add(swage_complex *form, const swg_factor *factor, double weight) {
    const size_t n = factor->shape->n_columns;
    const uint32_t *blocks = factor->shape->blocks;
    for (size_t r = 0; r < factor->rows; r++) {
        const double *re = factor->data + 2 * r * n, *im = re + n;
        for (size_t a = 0; a < n; a++) {
            const swage_complex left = {weight * re[a], weight * im[a]};
            if (swg_is_zero(left))
                continue;
            for (size_t b = 0; b < n; b++)
                if (blocks[a] == blocks[b])
                    swg_add_product(&form[a * n + b], left, (swage_complex){re[b], -im[b]});
        }
    }
}

/* The column of a block that has the largest part of its diagonal entry left; n if what is left is
 * rounding. Columns differ in size by many powers of ten, so each is judged against itself. */
static size_t choose_pivot(const swage_complex *form, const swg_shape *shape, uint32_t block,
                           const double *diagonal) {
    const size_t n = shape->n_columns;
    size_t pivot = n;
    double largest = 32 * DBL_EPSILON;
    for (size_t c = 0; c < n; c++) {
        if (shape->blocks[c] == block && diagonal[c] > 0 &&
            form[c * n + c].re / diagonal[c] > largest) {
            largest = form[c * n + c].re / diagonal[c];
            pivot = c;
        }
    }
    return pivot;
}

/* One step of Cholesky's method: writes the block's part of a row, and takes it from the form. */
static void eliminate(swage_complex *form, const swg_shape *shape, size_t pivot, double *re) {
    const size_t n = shape->n_columns;
    const uint32_t block = shape->blocks[pivot];
    const double root = sqrt(form[pivot * n + pivot].re);
    double *im = re + n;
    for (size_t c = 0; c < n; c++) {
        if (shape->blocks[c] == block) {
            re[c] = form[c * n + pivot].re / root;
            im[c] = c == pivot ? 0 : form[c * n + pivot].im / root;
        }
    }
    for (size_t a = 0; a < n; a++)
        for (size_t b = 0; b < n && shape->blocks[a] == block; b++)
            if (shape->blocks[b] == block)
                swg_add_product(&form[a * n + b], (swage_complex){-re[a], -im[a]},
                                (swage_complex){re[b], -im[b]});
    for (size_t c = 0; c < n; c++)
        form[c * n + pivot] = form[pivot * n + c] = (swage_complex){0, 0};
}

swage_status swg_form_factorize(swage_complex *form, const swg_shape *shape, swg_arena *arena,
                                swg_factor *factor) {
    const size_t n = shape->n_columns;
    double *diagonal = calloc(n + swg_factor_doubles(shape, n), sizeof *diagonal);
    SWG_NEED(diagonal);
    double *data = diagonal + n;
    for (size_t c = 0; c < n; c++)
        diagonal[c] = form[c * n + c].re;
    size_t rows = 1;
    for (uint32_t block = 0; block < shape->n_blocks; block++) {
        size_t r = 0;
        for (size_t pivot; (pivot = choose_pivot(form, shape, block, diagonal)) < n; r++)
            eliminate(form, shape, pivot, data + swg_factor_doubles(shape, r));
        rows = r > rows ? r : rows;
    }
    const size_t bytes = swg_factor_doubles(shape, rows) * sizeof *data;
    *factor = (swg_factor){shape, rows, swg_arena_copy(arena, data, bytes)};
    free(diagonal);
    SWG_NEED(factor->data);
    return SWAGE_OK;
}
