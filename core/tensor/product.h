/* Products of row-major matrices, through BLAS.
 *
 * OpenBLAS wants a large buffer for them, and tries forever if the process may not have it. Under a
 * limit on memory that leaves no room for that buffer, plain loops do the work instead. */
#ifndef SWG_PRODUCT_H
#define SWG_PRODUCT_H

#include <stdbool.h>
#include <stddef.h>

/* A matrix in memory, with `stride` doubles from one stored row to the next. */
typedef struct swg_matrix {
    const double *at;
    size_t stride;
    bool is_transposed;
} swg_matrix;

/* The result, of `rows` x `columns`, is a b, or has that added. The `depth` rows of b are stored
 * as rows. */
void swg_multiply(size_t rows, size_t columns, size_t depth, swg_matrix a, swg_matrix b, bool add,
                  double *result, size_t stride);

/* Adds a x to the `rows` numbers of the result, where x has `depth` numbers. */
void swg_add_product_with_vector(size_t rows, size_t depth, swg_matrix a, const double *x,
                                 double *result);

#endif
