#include "tensor/product.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/assertion.h"

/* OpenBLAS's buffer of 128 MiB, and some more for what other threads may take meanwhile. */
enum { BLAS_ROOM = 160 << 20 };

static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static bool blas_has_room(void) {
    if (!is_limited(RLIMIT_AS) && !is_limited(RLIMIT_DATA))
        return true;
    void *volatile room = malloc(BLAS_ROOM);
    const bool found = room != NULL;
    free(room);
    return found;
}

static double element(swg_matrix a, size_t row, size_t column) {
    return a.is_transposed ? a.at[column * a.stride + row] : a.at[row * a.stride + column];
}

void swg_multiply(size_t rows, size_t columns, size_t depth, swg_matrix a, swg_matrix b, bool add,
                  double *result, size_t stride) {
    SWG_ASSERT(!b.is_transposed);
    if (blas_has_room()) {
        cblas_dgemm(CblasRowMajor, a.is_transposed ? CblasTrans : CblasNoTrans, CblasNoTrans,
                    (int)rows, (int)columns, (int)depth, 1, a.at, (int)a.stride, b.at,
                    (int)b.stride, add, result, (int)stride);
        return;
    }
    for (size_t i = 0; i < rows; i++, result += stride) {
        if (!add)
            memset(result, 0, columns * sizeof *result);
        for (size_t k = 0; k < depth; k++) /* this call needs no buffer */
            cblas_daxpy((int)columns, element(a, i, k), b.at + k * b.stride, 1, result, 1);
    }
}

void swg_add_product_with_vector(size_t rows, size_t depth, swg_matrix a, const double *x,
                                 double *result) {
    const size_t height = a.is_transposed ? depth : rows, width = a.is_transposed ? rows : depth;
    if (blas_has_room()) {
        cblas_dgemv(CblasRowMajor, a.is_transposed ? CblasTrans : CblasNoTrans, (int)height,
                    (int)width, 1, a.at, (int)a.stride, x, 1, 1, result, 1);
        return;
    }
    for (size_t i = 0; i < height; i++) {
        if (a.is_transposed)
            cblas_daxpy((int)width, x[i], a.at + i * a.stride, 1, result, 1);
        else
            result[i] += cblas_ddot((int)width, a.at + i * a.stride, 1, x, 1);
    }
}
