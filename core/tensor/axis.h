/* Axes: the named directions that a weight depends on, and shapes, which are lists of them.
 *
 * An axis turns its parameters into a vector x. A space gives x = c, less the coefficients that
 * repeat another; a specialization gives (1, y); a class with variations gives (1, delta), or
 * (1, delta, the products of two). Axes need no plugin, so files can carry them. */
#ifndef SWG_AXIS_H
#define SWG_AXIS_H

#include <pthread.h>

#include "base/arena.h"
#include "base/array.h"
#include "base/map.h"

enum { SWG_MAX_AXES = 8 /* of one shape */, SWG_MAX_COLUMNS = 1 << 16 /* of one shape */ };

enum { SWG_ONE = -1 };

static inline swage_complex swg_product(swage_complex a, swage_complex b) {
    return (swage_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline void swg_add_product(swage_complex *sum, swage_complex a, swage_complex b) {
    const swage_complex product = swg_product(a, b);
    sum->re += product.re;
    sum->im += product.im;
}

static inline bool swg_is_zero(swage_complex a) { return a.re == 0 && a.im == 0; }

/* x[column] has the term value[a] value[b], where the index SWG_ONE stands for 1. */
typedef struct swg_axis_term {
    int32_t column, a, b;
} swg_axis_term;

typedef struct swg_axis {
    const char *name; /* "BtoCTauNu", "BtoCTauNu@JM", "BtoD*BLPRVar" */
    bool is_complex;  /* a real axis has one block */
    size_t n_parameters;
    const char *const *parameters;
    const double *defaults; /* the real part of each parameter; NULL for zeros */
    size_t n_terms;
    const swg_axis_term *terms;
    size_t n_columns;
    /* Of each column, counting up from 0 in steps of 0 or 1; NULL for all 0. Columns of different
     * blocks do not interfere. */
    const uint32_t *blocks;

    /* Set by swg_axes_define, which also fills in a NULL `defaults` or `blocks`. */
    const swage_complex *initial; /* the defaults again */
    size_t n_blocks;
    size_t index;             /* in the table */
    bool hidden;              /* by another axis of its name */
    bool retired;             /* it stays hidden, even if an axis like it is defined again */
    struct swg_axis *earlier; /* of the same name, or NULL */

    /* Set for a subset, which has the name, parameters and index of the whole; see subset.h. */
    const struct swg_axis *whole;
    const uint32_t *whole_columns;
} swg_axis;

/* Columns count row-major over the axes, and blocks likewise. No axis at all is one column. */
typedef struct swg_shape {
    size_t n_axes;
    const swg_axis *axes[SWG_MAX_AXES]; /* one may come twice */
    size_t n_columns, n_blocks;
    const uint32_t *blocks; /* of each column */
} swg_shape;

/* The axes and shapes of a run. They stay where they are until the table is released, and each
 * exists once, so their addresses can be compared. */
typedef struct swg_axes {
    SWG_ARRAY(swg_axis *) axes;
    SWG_ARRAY(swg_axis *) subsets;
    swg_map newest; /* the axis of each name that was added last */
    SWG_ARRAY(swg_shape *) shapes;
    swg_map shapes_by_axes;
    size_t n_columns; /* of all shapes */
    swg_arena arena;
    pthread_mutex_t lock; /* of the shapes and subsets, which any thread may ask for */
} swg_axes;

void swg_axes_init(swg_axes *table);
void swg_axes_release(swg_axes *table);

/* The axis of that name that was defined last, or NULL. */
const swg_axis *swg_axes_find(const swg_axes *table, const char *name);

/* Whether two axes give the same x for the same values; parameter names may differ. */
bool swg_axis_alike(const swg_axis *a, const swg_axis *b);

/* Checks a description, which may come from a file, and copies it into the table. If an axis of
 * that name is alike, it takes the parameter names and is returned. Others of that name are hidden.
 */
swage_status swg_axes_define(swg_axes *table, const swg_axis *description, const swg_axis **axis);

/* Defines the axis (1, p), or at order 2 (1, p, p_a p_b for a <= b with b counting fastest). */
swage_status swg_axes_define_affine(swg_axes *table, const char *name, bool is_complex,
                                    const char *const *parameters, size_t n, int order,
                                    const swg_axis **axis);

swage_status swg_axes_shape(swg_axes *table, const swg_axis *const *axes, size_t n,
                            const swg_shape **shape);

/* The index of a parameter; SWAGE_UNKNOWN, with the nearest name, if there is none. */
swage_status swg_axis_parameter(const swg_axis *axis, const char *name, size_t *index);

/* x for the values of the parameters, or for their defaults if `values` is NULL. */
void swg_axis_vector(const swg_axis *axis, const swage_complex *values, swage_complex *x);

#endif
