/* Tensor histograms: filled once, then evaluated at any point.
 *
 * A histogram is a set: it has contents for each scheme, specialization and group of event IDs.
 * Arrays of bins are flat and row-major. With flow, an axis has its underflow bin first and its
 * overflow bin last. docs/fits.md is the guide.
 *
 * Each event ID is a group, unless the histogram collapses them. A bin includes its lower edge, and
 * the last edge is overflow. Without flow, an event outside any axis is dropped. `Histos:
 * {KeepErrors: true}` gives all histograms SWAGE_HISTOGRAM_ERRORS.
 *
 * Empty bins take no memory. A filled one keeps its events' factors until a vector of doubles is
 * smaller. For the sums of weights and of their squares, that vector has 50 and 1075 numbers if a
 * process depends on the coefficients, 66 and 1001 for 10 shifts, 3300 and 1076075 for both, and 9
 * and 36 for two coordinates. With several processes in an event these multiply. Beyond 2^23
 * numbers, the factors stay.
 *
 * The argument `histogram` is a name, and one that the run does not have is SWAGE_UNKNOWN. */
#ifndef SWAGE_HISTOGRAM_H
#define SWAGE_HISTOGRAM_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Defining ---- */

typedef struct swage_axis {
    const char *of;      /* what swage_batch_values is to bin, or NULL */
    size_t bins;         /* without under- and overflow */
    const double *edges; /* bins + 1 increasing numbers, or NULL for equal bins from low to high */
    double low, high;
} swage_axis;

enum {
    SWAGE_HISTOGRAM_ERRORS = 1,             /* keep the sums of squared weights */
    SWAGE_HISTOGRAM_SPECIALIZED_ERRORS = 2, /* keep them within specializations only */
    SWAGE_HISTOGRAM_FLOW = 4,               /* under- and overflow bins */
    SWAGE_HISTOGRAM_COLLAPSE = 8, /* one group for event IDs that depend on the same parameters */
    SWAGE_HISTOGRAM_UPPER_EDGE = 16, /* Hammer's rule: a bin has its upper edge; NaN is underflow */
    /* Keep the squared weights at zero shifts only, and exact in the coefficients. That costs far
     * less than the first two flags, which win where they apply. */
    SWAGE_HISTOGRAM_CENTRAL_ERRORS = 32
};

/* Adds the histogram `name`, with copies of `n_axes` axes. `flags` is a sum of the constants
 * above.
 *
 * SWAGE_STATE: the name is in use. SWAGE_INVALID: an axis is malformed. SWAGE_LIMIT: there are
 * over 16 axes, over 2^20 bins on one of them, or over 2^26 in all. */
swage_status swage_add_histogram(swage_run *run, const char *name, const swage_axis *axes,
                                 size_t n_axes, unsigned flags);

/* Adds the histogram of this name, whose one bin every event fills. */
#define SWAGE_TOTAL_HISTOGRAM "Total Sum of Weights"
swage_status swage_add_total_histogram(swage_run *run, unsigned flags);

/* Adds, under a new `name`, a copy of a histogram's definition and contents that is summed over
 * some of its axes, their under- and overflow included. `summed_axes` has the n indices of
 * those.
 *
 * SWAGE_STATE: the name is in use. SWAGE_INVALID: an index is past the last, or no axis remains. */
swage_status swage_project_histogram(swage_run *run, const char *histogram, const char *name,
                                     const size_t *summed_axes, size_t n);

/* Removes a histogram with its contents. */
swage_status swage_remove_histogram(swage_run *run, const char *histogram);

/* Empties a histogram, as swage_start does with all. */
swage_status swage_clear_histogram(swage_run *run, const char *histogram);

/* Switches some `flags` on, or off if `on` is false.
 *
 * SWAGE_STATE: that is a change, and the histogram holds events. */
swage_status swage_set_histogram_flags(swage_run *run, const char *histogram, unsigned flags,
                                       bool on);

/* Applies a specialization to a histogram, or to all present ones if `histogram` is NULL, or
 * stops if `apply` is false. Applying one switches `CalcGeneralHistogram_NAME` off, and taking
 * the last away switches it on.
 *
 * A process of a space that the specialization does not cover keeps its general coefficients.
 *
 * SWAGE_UNKNOWN: there is no such specialization. */
swage_status swage_specialize_histogram(swage_run *run, const char *histogram,
                                        const char *specialization, bool apply);

/* Has a histogram filled at fixed shifts of the class `group`, such as "BtoD*BGLVar", in every
 * scheme. With `names`, the n `values` belong to those shifts, and the others are 0. Without,
 * `values` has all shifts in order.
 *
 * SWAGE_UNKNOWN: there is no such class or shift. SWAGE_INVALID: n is wrong, or a value is not
 * finite. SWAGE_STATE: that is a change, and the histogram holds events. */
swage_status swage_fix_shifts(swage_run *run, const char *histogram, const char *group,
                              const char *const *names, const double *values, size_t n);

/* Frees the shifts of one class again, or of all if `group` is NULL. The statuses are as above. */
swage_status swage_unfix_shifts(swage_run *run, const char *histogram, const char *group);

/* Leaves only n `parameters` free in a histogram, which makes it smaller and faster to fill. Each
 * is a coefficient or a shift, as "BtoCTauNu:T_qLlL", or a whole space or class, as "BtoD*BLPRVar".
 * All others are held at the Standard Model and at zero shifts, and a point or a template that
 * needs one of them is SWAGE_STATE. NULL frees all parameters again.
 *
 * Files can be merged only if they agree in this and in SWAGE_HISTOGRAM_CENTRAL_ERRORS, and Swage
 * 1.0.0 refuses a file that has either.
 *
 * SWAGE_UNKNOWN: there is no such group or parameter. SWAGE_STATE: the histogram has fixed shifts
 * of that class; or this is a change, and it holds events. */
swage_status swage_float_parameters(swage_run *run, const char *histogram,
                                    const char *const *parameters, size_t n);

typedef struct swage_histogram_info {
    const char *name;
    unsigned flags;
    size_t n_axes;
    const swage_axis *axes; /* each with its edges */
    const size_t *shape;    /* the bins of each axis, under- and overflow included */
    size_t n_bins;          /* their product */
    uint64_t n_nan;         /* events that were left out because a value was NaN */
} swage_histogram_info;

/* Fills in `info`. The run owns what it points to, which lasts until the histogram is removed. */
swage_status swage_describe_histogram(const swage_run *run, const char *histogram,
                                      swage_histogram_info *info);

/* Whether the axis at an index was defined by `low` and `high`, and not by its edges. False if the
 * run has no such histogram or axis, and for those of a file that does not say. */
bool swage_is_regular_axis(const swage_run *run, const char *histogram, size_t axis);

/* ---- Filling ---- */

/* These two choose an event's bin in a histogram, by one value or one index for each of its n
 * axes. An underflow bin has the index 0. Values outside all bins choose nothing. The last
 * choice wins, over the axes' `of` too.
 *
 * SWAGE_INVALID: the batch has no such event, n is not the number of axes, or an index is too
 * large. */
swage_status swage_batch_bin_values(swage_batch *batch, size_t event, const char *histogram,
                                    const double *values, size_t n);
swage_status swage_batch_bin_indices(swage_batch *batch, size_t event, const char *histogram,
                                     const size_t *indices, size_t n);

/* Adds the events of a computed batch to all histograms in which they have a bin. One thread at
 * a time may fill a run, while others add to and compute their batches.
 *
 * If every axis has an `of`, each event is binned in those values. Its weight is its base weight
 * times those of its accepted processes. A fill that fails for any reason but lack of memory adds
 * nothing.
 *
 * An event may have 16 accepted processes. The bins times the monomials of the sum of weights,
 * added over an event's processes, may be 2^32.
 *
 * SWAGE_STATE: the batch is not computed. SWAGE_UNKNOWN: an axis bins a column that the batch
 * lacks. SWAGE_LIMIT: an event has too many processes, or a histogram would be too large. */
swage_status swage_batch_fill(swage_batch *batch);

/* Brings what has been filled into its most compact form, which is also the fastest to evaluate.
 * Results change by rounding at most, and filling may go on. Reading files ends with this. */
swage_status swage_settle_histograms(swage_run *run);

/* Says that a pass over an input has failed halfway, for the given `reason`. Evaluating or saving a
 * histogram that now holds events, or making its template, is SWAGE_STATE until it is cleared.
 * swage_reweight does this by itself; a program that reads an input in pieces should do it too. */
swage_status swage_mark_incomplete(swage_run *run, const char *reason);

/* ---- Evaluating ---- */

typedef enum swage_normalization {
    SWAGE_NORMALIZE_DEFAULT, /* by rates with `Swage: {Normalize: true}`, otherwise none */
    SWAGE_NORMALIZE_NONE,
    SWAGE_NORMALIZE_RATES, /* each group times the old over the new rates of its vertices */
    SWAGE_NORMALIZE_SUM    /* the default, then divided by the sum over all bins */
} swage_normalization;

/* Which contents are meant. What is not given stays 0. */
typedef struct swage_histogram_query {
    const char *histogram, *scheme;
    const char *specialization; /* if it was not applied, the general contents stand in */
    size_t group;               /* counting from 1; 0 for the sum of all */
    swage_normalization normalization;
} swage_histogram_query;

/* Writes the sum of weights, the sum of squared weights and the number of events of each bin to
 * the caller's arrays, which have n_bins entries. Any of the three may be NULL. `point` may be
 * NULL for the run's. A histogram that is not settled becomes as fast as a settled one after a few
 * calls, which changes its results by rounding. Any number of threads may evaluate at once.
 *
 * Central squared weights are normalized by the rates at zero shifts too. In them, fixed shifts
 * stay at their fixed values.
 *
 * SWAGE_UNKNOWN: there is no such scheme or specialization. SWAGE_STATE: the squares are not
 * kept, the contents cannot be normalized, the point moves a parameter that is held, or the
 * parameters have changed since they were filled. SWAGE_INVALID: there is no such group, the point
 * is another run's, or the result overflows. */
swage_status swage_evaluate_histogram(const swage_run *run, const swage_histogram_query *query,
                                      const swage_point *point, double *sum_w, double *sum_w2,
                                      uint64_t *counts);

/* The IDs of an event's accepted processes, in increasing order. One may repeat. */
typedef struct swage_event_id {
    const uint64_t *processes;
    size_t n;
} swage_event_id;

/* Gives in `n` the number of groups of event IDs, which is 0 if no event was filled.
 * `query->group` is not used. The statuses are those of swage_evaluate_histogram, as they are
 * for the next call. */
swage_status swage_histogram_groups(const swage_run *run, const swage_histogram_query *query,
                                    size_t *n);

/* Gives the `*n` event IDs of `query->group`. The run owns them, and they last until the
 * histogram changes. */
swage_status swage_histogram_event_ids(const swage_run *run, const swage_histogram_query *query,
                                       const swage_event_id **ids, size_t *n);

#ifdef __cplusplus
}
#endif

#endif
