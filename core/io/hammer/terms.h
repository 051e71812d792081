/* A tensor of Hammer's as a sum of terms, each the outer product of some arrays. */
#ifndef SWG_HAMMER_TERMS_H
#define SWG_HAMMER_TERMS_H

#include "io/hammer/tensor.h"

typedef struct swg_operand {
    const swg_hammer_array *array;
    bool conjugate;
} swg_operand;

typedef struct swg_product_term {
    const swg_operand *operands;
    size_t n;
} swg_product_term;

typedef struct swg_terms {
    const swg_product_term *at;
    size_t n;
} swg_terms;

/* The terms live in the arena of the tensor's buffer. */
swage_status swg_read_terms(swg_table tensor, swg_terms *result);

/* The shape over all axes of the first term. */
swage_status swg_shape_of_terms(swg_tensor_reader *reader, swg_terms all, const swg_shape **shape);

/* The sum as a factor, with data from the arena, times *sign. SWAGE_MISMATCH if it is no sum of
 * squares, nor the negative of one. */
swage_status swg_factorize_terms(swg_tensor_reader *reader, const swg_shape *shape, swg_terms all,
                                 swg_arena *arena, swg_factor *factor, double *sign);

/* Multiplies the terms out, and adds them to a bin's sum of weights or, at order 2, of squares. */
swage_status swg_add_terms(swg_tensor_reader *reader, swg_terms all, int order, swg_bins *bins,
                           uint64_t index);

#endif
