/* Layouts: the shapes of an event's processes, and the monomials that its weight is linear in.
 *
 * These are the products of one monomial of order 1 from each axis of each shape, counted
 * row-major. The squared weight is linear in the same products of order 2. */
#ifndef SWG_LAYOUT_H
#define SWG_LAYOUT_H

#include <swage/plugin.h>

#include "tensor/basis.h"
#include "tensor/factor.h"

enum {
    SWG_MAX_PROCESSES = 16, /* of one event */
    SWG_MAX_LAYOUT_AXES = 32,
    SWG_MAX_MONOMIALS = 1 << 23 /* of one vector; beyond, events stay factors */
};

/* The place of one process in a layout. */
typedef struct swg_part {
    const swg_shape *shape;
    size_t first_axis;
    double n_monomials;   /* of order 1 */
    bool plain;           /* it has one axis of more than one column at most, and that is complex */
    const size_t *widths; /* the number of columns in each block */
    const uint32_t *order;             /* the columns, block by block */
    const uint32_t *ends;              /* for each column, the next one that is in another block */
    const struct swg_scatter *scatter; /* made by the first fold */
} swg_part;

/* What belongs to the monomials of one order. */
typedef struct swg_monomials {
    double count;
    size_t n;         /* the same, or 0 if they are too many for a vector */
    swg_basis *bases; /* of each axis, once swg_layout_prepare has made them */
} swg_monomials;

typedef struct swg_layout {
    swage_isa isa;
    size_t n_parts, n_axes;
    swg_part parts[SWG_MAX_PROCESSES];
    const swg_axis *axes[SWG_MAX_LAYOUT_AXES];
    swg_monomials monomials[2];
    const swg_share **products; /* for each axis, of all pairs of monomials; made by a fold */
    swg_arena arena, scratch;
} swg_layout;

/* There must be at least one shape. */
swage_status swg_layout_new(const swg_shape *const *shapes, size_t n, swage_isa isa,
                            swg_layout **layout);
void swg_layout_free(swg_layout *layout);

typedef SWG_ARRAY(swg_layout *) swg_layouts;

/* The layout of some shapes in a list, which gains it if it is new. */
swage_status swg_layouts_find(swg_layouts *list, const swg_shape *const *shapes, size_t n,
                              swage_isa isa, swg_layout **layout);
void swg_layouts_release(swg_layouts *list);

/* Lists the monomials of an order; SWAGE_LIMIT if they are too many. */
swage_status swg_layout_prepare(swg_layout *layout, int order);

/* The values of all monomials of a prepared order. vectors[k] is the x of axis k. */
swage_status swg_layout_values(const swg_layout *layout, int order,
                               const swage_complex *const *vectors, swg_arena *scratch,
                               double *values);

/* Replaces the n numbers at `product` by their Kronecker product with m others. */
void swg_kronecker(double *product, size_t n, const double *factor, size_t m);

bool swg_all_finite(const double *values, size_t n);

/* Re(c z), where z is the product of one monomial's z from each of some axes, as a sum of their
 * monomials: calls `add` for each that takes part. */
typedef void (*swg_share_sink)(void *context, size_t index, double weight);
void swg_spread(const swg_basis *bases, size_t n_axes, const swg_monomial *z, swage_complex c,
                swg_share_sink add, void *context);

/* Gives each of some axes its column of a row-major index, as the left or right column `place` of
 * its monomial. */
void swg_split_column(const swg_axis *const *axes, size_t n_axes, uint64_t column, bool right,
                      int place, swg_monomial *monomials);

/* ---- Events ----
 *
 * A list of events is an array of doubles. Each has its base weight, and then for each part the
 * number of rows and the data of its factor. */

static inline size_t swg_event_size(const swg_layout *layout, const swg_factor *factors) {
    size_t size = 1;
    for (size_t p = 0; p < layout->n_parts; p++)
        size += 1 + swg_factor_doubles(layout->parts[p].shape, factors[p].rows);
    return size;
}

/* Writes an event to room of that size. */
static inline void swg_event_write(const swg_layout *layout, double base_weight,
                                   const swg_factor *factors, double *to) {
    *to++ = base_weight;
    for (size_t p = 0; p < layout->n_parts; p++) {
        const size_t n = swg_factor_doubles(layout->parts[p].shape, factors[p].rows);
        *to++ = (double)factors[p].rows;
        if (n > 0)
            memcpy(to, factors[p].data, n * sizeof *to);
        to += n;
    }
}

/* Gives the factors of the event at `at`, whose base weight is at[0], and returns the next one. */
static inline const double *swg_event_read(const swg_layout *layout, const double *at,
                                           swg_factor *factors) {
    size_t p = 0;
    at++;
    do {
        factors[p] = (swg_factor){layout->parts[p].shape, (size_t)at[0], at + 1};
        at += 1 + swg_factor_doubles(factors[p].shape, factors[p].rows);
    } while (++p < layout->n_parts);
    return at;
}

/* The number of events in a list that is not trusted; false if they do not fill it exactly. */
bool swg_events_count(const swg_layout *layout, const double *events, size_t size, uint64_t *count);

#endif
