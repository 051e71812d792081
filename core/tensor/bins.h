/* Bins: sums of weights and of squared weights, as functions of all parameters.
 *
 * A bin holds each sum as a vector over monomials, or as the factors of its events, or in part as
 * each. Events are folded into a vector when that is the smaller. docs/file-format.md has the order
 * of the monomials and the encoding of a bin. */
#ifndef SWG_BINS_H
#define SWG_BINS_H

#include "base/text.h"
#include "tensor/layout.h"

/* What vectors may take in all where the events' factors would be smaller, but slower. */
enum { SWG_GENEROUS_DOUBLES = 1 << 25 };

typedef struct swg_bin {
    uint64_t index, count;
    double *sums[2]; /* over the monomials of order 1 and 2; NULL for zeros */
    /* Events, as layout.h describes them. None is in sums[1]. The first `summed` doubles are in
     * sums[0] already, and are kept for their squares. */
    double *events;
    size_t summed, size, capacity;
} swg_bin;

/* The bins of one series that are not empty. */
typedef struct swg_bins {
    swg_layout *layout;
    uint64_t n_bins; /* empty ones included */
    bool errors;     /* whether squared weights are summed */
    bool unsettled;
    SWG_ARRAY(swg_bin) filled; /* in no particular order */
    uint32_t *slots;           /* a hash table of 1 + places in `filled` */
    size_t n_slots;
    /* While they are settled: a copy of the first `head` monomials of each filled bin, or NULL.
     * They are all that Standard Model coefficients need, and side by side they are read much
     * faster. */
    double *heads;
    size_t head;
    /* If the squared weights are kept at zero shifts only: the layout without the shifts, and bins
     * of that layout with the same events, or NULL while there are none. `errors` is then false. */
    swg_layout *central_layout;
    struct swg_bins *central;
} swg_bins;

/* Gives the central bins, which it makes if there are none yet. */
swage_status swg_bins_central(swg_bins *bins, swg_bins **central);

/* Returns a bin, or NULL if it is empty. */
const swg_bin *swg_bins_find(const swg_bins *bins, uint64_t index);

/* The memory that the bins hold, with their central ones. */
size_t swg_bins_bytes(const swg_bins *bins);

/* Empties them. They can be used again. */
void swg_bins_clear(swg_bins *bins);

/* Adds an event, with one factor for each shape of the layout. */
swage_status swg_bins_add_event(swg_bins *bins, uint64_t index, double base_weight,
                                const swg_factor *factors);

/* Adds the contents of another bin of the same layout. If it fails, nothing is added. */
swage_status swg_bins_add_bin(swg_bins *bins, uint64_t index, const swg_bin *from);

/* Adds one of `from`'s bins, with its central bin, to the bin `index` of bins of the same kind. */
swage_status swg_bins_add_from(swg_bins *bins, uint64_t index, const swg_bins *from,
                               const swg_bin *bin);

/* Folds events wherever a vector exists or is smaller, and frees spare memory. If `generous`, sums
 * of weights are folded also where their vectors are larger but modest. */
swage_status swg_bins_settle(swg_bins *bins, bool generous);

/* Folds all events of bins without squared weights, whatever their vectors take. */
swage_status swg_bins_fold_weights(swg_bins *bins);

/* Adds scale x the sums of weights, or at order 2 of their squares, at one point to an array of
 * all bins. vectors[k] is the x of the layout's axis k. */
swage_status swg_bins_evaluate(const swg_bins *bins, int order, const swage_complex *const *vectors,
                               double scale, swg_arena *scratch, double *values);

/* The events of a bin that are not in its vector of that order. */
static inline const double *swg_bin_rest(const swg_bin *bin, int order, size_t *size) {
    const size_t first = order == 1 ? bin->summed : 0;
    *size = bin->size - first;
    return *size ? bin->events + first : NULL;
}

/* ---- Files ---- */

/* The `filled.n` bins by increasing index, in an array for the caller to free. */
swage_status swg_bins_sorted(const swg_bins *bins, const swg_bin ***sorted);

/* Appends a bin's contents and then those of its central bin, without its index, to a buffer. */
void swg_bin_encode(const swg_bins *bins, const swg_bin *bin, swg_text *out);

/* Adds what swg_bin_encode wrote for the same shapes. The index and the bytes are not trusted, and
 * nothing is added if they are bad. To merge bin by bin: add that bin of every file, then settle,
 * encode and clear. */
swage_status swg_bins_add_encoded(swg_bins *bins, uint64_t index, const void *bytes, size_t size);

/* The real part of the sum of H[a][b] x[a] conj(x[b]), within blocks. x has the N columns of all
 * axes of the layout, row-major. For squared weights it is the N^2 columns of those axes taken
 * twice. */
typedef struct swg_form {
    const swage_complex *values;
    const uint64_t *positions; /* of each value: a N + b, or a N^2 + b; NULL for 0, 1, 2, ... */
    size_t n;
} swg_form;

/* Adds `count` events that are known by their sums alone. `squares` is needed if the bins keep
 * errors, and ignored if not. Nothing is trusted, and nothing is added if something is bad. */
swage_status swg_bins_add_forms(swg_bins *bins, uint64_t index, uint64_t count, const swg_form *sum,
                                const swg_form *squares);

#endif
