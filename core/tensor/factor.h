/* Factors: a weight, or a rate, as a function of all parameters.
 *
 * With x the Kronecker product of the axes' vectors, the value is the sum over the rows r and the
 * blocks b of |sum over the columns c of b of B[r][c] x[c]|^2. */
#ifndef SWG_FACTOR_H
#define SWG_FACTOR_H

#include "tensor/axis.h"

typedef struct swg_factor {
    const swg_shape *shape;
    size_t rows;
    const double *data; /* [row][real, imaginary][column] */
} swg_factor;

static inline size_t swg_factor_doubles(const swg_shape *shape, size_t rows) {
    return 2 * rows * shape->n_columns;
}

/* The entries of x that are not 0, block by block: all that a factor needs to know of a point. */
typedef struct swg_probe_entry {
    uint32_t column, block;
    swage_complex x;
} swg_probe_entry;

typedef struct swg_probe {
    const swg_shape *shape;
    size_t n;
    swg_probe_entry *entries;
} swg_probe;

/* vectors[k] is the x of the shape's axis k. The entries are taken from the arena. */
swage_status swg_probe_make(const swg_shape *shape, const swage_complex *const *vectors,
                            swg_arena *arena, swg_probe *probe);

double swg_factor_value(const swg_factor *factor, const swg_probe *probe);

/* A Hermitian form, value = sum of H[a][b] x[a] conj(x[b]) within blocks, is n_columns^2 entries.
 * This adds weight x a factor to one. */
void swg_form_add(swage_complex *form, const swg_factor *factor, double weight);

/* A factor, with as few rows as may be, that has the values of a positive semi-definite form. The
 * form is used up, and the data are taken from the arena. */
swage_status swg_form_factorize(swage_complex *form, const swg_shape *shape, swg_arena *arena,
                                swg_factor *factor);

#endif
