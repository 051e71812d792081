/* Hammer's tensors, as forms and factors over the run's axes. */
#ifndef SWG_HAMMER_TENSOR_H
#define SWG_HAMMER_TENSOR_H

#include "histogram/histogram.h"
#include "io/hammer/flatbuffer.h"

/* ---- Labels ---- */

enum { SWG_HAMMER_COEFFICIENTS = 11 };

/* Entry k of a stored vector is the conjugate of sign x the named coefficient. */
typedef struct swg_stored_coefficient {
    const char *name;
    int sign;
} swg_stored_coefficient;

/* The basis of all tensors but the general rates of the vertex with this ID; 0 for no vertex. */
const swg_stored_coefficient *swg_hammer_basis(uint64_t rate_vertex);

/* The space of a label, or NULL. */
const char *swg_hammer_space(int label);

/* The class with n_columns that a scheme gives to the transition of a label. Without a scheme, that
 * of the first one that has such a class. */
swage_status swg_hammer_class(swage_run *run, int label, const char *scheme, size_t n_columns,
                              const swg_axis **axis);

/* ---- Tensors ---- */

/* What the tensors of a record are of. */
typedef struct swg_tensor_reader {
    swage_run *run;
    swg_flat *flat;
    const char *scheme, *specialization;
    const swg_stored_coefficient *basis;
    uint64_t work; /* that is left, in entries */
} swg_tensor_reader;

swg_tensor_reader swg_tensor_reader_for(swage_run *run, swg_flat *flat);

typedef struct swg_hammer_array {
    size_t n, n_axes;
    const swage_complex *values;
    swg_vector positions;
    struct swg_array_axis {
        int label;
        size_t length;
        bool tagged;
    } axes[4 * SWG_MAX_AXES];
} swg_hammer_array;

/* Checks the array and its positions. It is not to be used after a problem. */
void swg_hammer_array_read(swg_table table, swg_hammer_array *array);

/* The shapes of a sum of weights, in room for SWG_MAX_AXES. That is one shape over all axes, unless
 * this would be large and the terms are products of one array for each process. */
swage_status swg_hammer_shapes(swg_tensor_reader *reader, swg_table tensor,
                               const swg_shape **shapes, size_t *n);

/* Whether a tensor still has the axes of form factors, so that it is no weight. Hammer saves such a
 * one for the input scheme, where that is pure phase space. */
swage_status swg_hammer_is_open(swg_table tensor, bool *is_open);

/* A weight or a rate as a factor, with data from the arena. SWAGE_MISMATCH if it is no sum of
 * squares. */
swage_status swg_hammer_factor(swg_tensor_reader *reader, swg_table tensor, swg_arena *arena,
                               swg_factor *factor);

/* Adds a bin to bins with the shapes of swg_hammer_shapes. `squares` is read if they keep errors.
 */
swage_status swg_hammer_bin(swg_tensor_reader *reader, swg_bins *bins, uint64_t index,
                            uint64_t count, swg_table sum, swg_table squares);

#endif
