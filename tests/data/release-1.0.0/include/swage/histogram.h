/* Tensor histograms: filled once, then evaluated at any point.
 *
 * A histogram is a set: it has contents for each scheme, specialization and group of event IDs.
 * Arrays of bins are flat and row-major. With flow, an axis has its underflow bin first and its
 * overflow bin last. docs/histograms.md is the guide. */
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
    SWAGE_HISTOGRAM_COLLAPSE = 8,   /* one group for event IDs that depend on the same parameters */
    SWAGE_HISTOGRAM_UPPER_EDGE = 16 /* Hammer's rule: a bin has its upper edge; NaN is underflow */
};

/* At most 16 axes, 2^20 bins on each and 2^26 in all. SWAGE_STATE if the name is in use. */
swage_status swage_add_histogram(swage_run *run, const char *name, const swage_axis *axes,
                                 size_t n_axes, unsigned flags);

/* Adds the histogram of this name, whose one bin every event fills. */
#define SWAGE_TOTAL_HISTOGRAM "Total Sum of Weights"
swage_status swage_add_total_histogram(swage_run *run, unsigned flags);

/* Adds a copy of a histogram's definition and contents, summed over some of its axes, their under-
 * and overflow included. At least one axis must remain. */
swage_status swage_project_histogram(swage_run *run, const char *histogram, const char *name,
                                     const size_t *summed_axes, size_t n);

swage_status swage_remove_histogram(swage_run *run, const char *histogram);

/* Empties a histogram, as swage_start does with all. */
swage_status swage_clear_histogram(swage_run *run, const char *histogram);

/* Switches some flags on or off. A change is SWAGE_STATE if the histogram holds events. */
swage_status swage_set_histogram_flags(swage_run *run, const char *histogram, unsigned flags,
                                       bool on);

/* Applies a specialization to a histogram, or to all present ones if `histogram` is NULL, or stops.
 * Applying one switches `CalcGeneralHistogram_NAME` off, and taking the last away switches it on.
 */
swage_status swage_specialize_histogram(swage_run *run, const char *histogram,
                                        const char *specialization, bool apply);

/* Fills a histogram at fixed shifts of a class ("BtoD*BGLVar"), in every scheme. With names, the
 * shifts that are left out are 0; without, `values` has all of them in order. The second call frees
 * one class again, or all if `group` is NULL. A change is SWAGE_STATE if it holds events. */
swage_status swage_fix_shifts(swage_run *run, const char *histogram, const char *group,
                              const char *const *names, const double *values, size_t n);
swage_status swage_unfix_shifts(swage_run *run, const char *histogram, const char *group);

typedef struct swage_histogram_info {
    const char *name;
    unsigned flags;
    size_t n_axes;
    const swage_axis *axes; /* each with its edges */
    const size_t *shape;    /* the bins of each axis, under- and overflow included */
    size_t n_bins;          /* their product */
    uint64_t n_nan;         /* events that were left out because a value was NaN */
} swage_histogram_info;

/* What `info` points to lasts until the histogram is removed. */
swage_status swage_describe_histogram(const swage_run *run, const char *histogram,
                                      swage_histogram_info *info);

/* ---- Filling ---- */

/* Chooses an event's bin, by one value or one index for each axis; an underflow bin has index 0.
 * Values outside all bins choose nothing. The last choice wins, over the axes' `of` too. */
swage_status swage_batch_bin_values(swage_batch *batch, size_t event, const char *histogram,
                                    const double *values, size_t n);
swage_status swage_batch_bin_indices(swage_batch *batch, size_t event, const char *histogram,
                                     const size_t *indices, size_t n);

/* Adds the events of a computed batch to all histograms in which they have a bin. One thread at a
 * time may fill a run, while others add to and compute their batches. */
swage_status swage_batch_fill(swage_batch *batch);

/* Brings what has been filled into its most compact form, which is also the fastest to evaluate.
 * Results change by rounding at most, and filling may go on. Reading files ends with this. */
swage_status swage_settle_histograms(swage_run *run);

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

/* The sums of weights and of squared weights and the number of events, in each of n_bins bins.
 * Any of the three may be NULL; asking for squares that are not kept is SWAGE_STATE. `point` may be
 * NULL for the run's. */
swage_status swage_evaluate_histogram(const swage_run *run, const swage_histogram_query *query,
                                      const swage_point *point, double *sum_w, double *sum_w2,
                                      uint64_t *counts);

/* The IDs of an event's accepted processes, in increasing order. One may repeat. */
typedef struct swage_event_id {
    const uint64_t *processes;
    size_t n;
} swage_event_id;

/* The number of groups, which is 0 if no event was filled. `query->group` is not used. */
swage_status swage_histogram_groups(const swage_run *run, const swage_histogram_query *query,
                                    size_t *n);

/* The event IDs of `query->group`, which last until the histogram changes. */
swage_status swage_histogram_event_ids(const swage_run *run, const swage_histogram_query *query,
                                       const swage_event_id **ids, size_t *n);

#ifdef __cplusplus
}
#endif

#endif
