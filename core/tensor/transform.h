/* Changes of variables in a factor: specializations, and parameters that are fixed. */
#ifndef SWG_TRANSFORM_H
#define SWG_TRANSFORM_H

#include "tensor/factor.h"

/* x(from) = matrix x(to). Without `to`, the matrix is one column and the axis goes. */
typedef struct swg_substitution {
    const swg_axis *from, *to;   /* `to` has one block */
    const swage_complex *matrix; /* [column of from][column of to] */
} swg_substitution;

/* Substitutions, prepared for the factors of one shape. */
typedef struct swg_transform {
    const swg_shape *from, *to;
    size_t split; /* the rows that one row turns into, as blocks that are lost become rows */
    size_t n_entries;
    const struct swg_transform_entry *entries; /* NULL if no axis of the shape is touched */
} swg_transform;

/* Substitutions of axes that the shape lacks are ignored. The transform lives in the arena. */
swage_status swg_transform_make(swg_axes *table, const swg_shape *shape,
                                const swg_substitution *substitutions, size_t n, swg_arena *arena,
                                swg_transform *transform);

/* The result's data are the factor's own, or else taken from the arena. */
swage_status swg_transform_apply(const swg_transform *transform, const swg_factor *factor,
                                 swg_arena *arena, swg_factor *result);

#endif
