/* The inside of a run's histograms, for the core alone. */
#ifndef SWG_HISTOGRAM_H
#define SWG_HISTOGRAM_H

#include "engine/rates.h"
#include "tensor/excerpt.h"
#include "tensor/subset.h"

enum {
    SWG_MAX_HISTOGRAM_AXES = 16,
    SWG_MAX_AXIS_BINS = 1 << 20,
    SWG_MAX_BINS = 1 << 26,
    SWG_HISTOGRAM_FLAGS = 63
};

/* What tells the series of a histogram apart. */
typedef struct swg_series_key {
    const char *scheme, *specialization; /* "" for none */
    const swage_event_id *ids;           /* the group: at least one, sorted and distinct */
    size_t n_ids;
    /* One for each process, in the order that the bins' contents have. None stands for one shape
     * without axes. A form over all of an event's axes has one shape. */
    const swg_shape *const *shapes;
    size_t n_shapes;
    /* The `rated` lists of an event's processes, joined and sorted, if all events agree on it. */
    const swg_rate_key *rated;
    size_t n_rated;
    bool mixed_rates; /* they do not, or it is not known */
} swg_series_key;

/* The ways from the shapes of a series' key to those that it stores, one for each process. */
typedef struct swg_series_cuts {
    const swg_cut *weights; /* NULL if they are the same */
    const swg_cut *central; /* NULL without central squared weights */
} swg_series_cuts;

/* The contents of a histogram for one scheme, specialization and group of event IDs. */
typedef struct swg_series {
    swg_series_key key; /* with interned names */
    swg_bins bins;      /* see tensor/bins.h for walking, encoding and adding them */
    swg_series_cuts cuts;
    swg_excerpts excerpts[2]; /* of the sums of each order; the only part that evaluation changes */
    SWG_ARRAY(swage_event_id) ids;
    const char *outdated_by; /* the first setting that changed while it held events, or NULL */
    uint64_t normalization;  /* a digest of its rates before that change */
    swg_arena arena;
} swg_series;

/* The shifts of a class that a histogram is filled at. */
typedef struct swg_fixed_shifts {
    const swg_axis *axis;
    const double *values; /* one for each of its parameters */
} swg_fixed_shifts;

/* The parameters that stay free, each as GROUP or GROUP:NAME. */
typedef struct swg_float_list {
    bool is_set; /* if not, all are free */
    const char *const *names;
    size_t n;
} swg_float_list;

typedef struct swg_histogram {
    swage_histogram_info info; /* the name is interned; the flags include `KeepErrors` */
    unsigned regular_axes;     /* bit k: axis k was given by a range, and not by edges */
    unsigned own_flags;        /* as they were given */
    double general;            /* the option CalcGeneralHistogram_NAME */
    SWG_ARRAY(const char *) specializations; /* the applied ones: interned, in byte order */
    SWG_ARRAY(swg_fixed_shifts) fixed;       /* in the byte order of the axes' names */
    swg_float_list floating;                 /* distinct, in byte order */
    /* By scheme, specialization, first event ID, shapes and rates, whatever order they came in. */
    SWG_ARRAY(swg_series *) series;

    const char *incomplete; /* why a pass over events ended halfway, or NULL; interned */
    bool is_refused;        /* that was a failure, and not the caller's wish */

    swg_map routes;        /* from what an event is to its series */
    swg_map holders;       /* from a scheme, specialization and event ID to the series with them */
    uint64_t reported_nan; /* info.n_nan at the last warning */
    uint64_t n_filled, n_judged;           /* events so far, and when the cost was last judged */
    uint64_t n_outside;                    /* the events of the last batch that were in no bin */
    bool has_inner_event, has_outer_event; /* some event was within the edges, or beyond them */
    bool warned_of_cost[2];                /* of the sums of each order */
    swg_arena arena;
} swg_histogram;

struct swg_histograms {
    SWG_ARRAY(swg_histogram *) all; /* in the order of their making */
    swg_layouts layouts;
    swg_arena scratch, rows; /* of filling: for one batch, and for one event */
};

/* ---- Definitions ---- */

/* NULL if there is none; swg_find_histogram fails instead, with the nearest name. */
swg_histogram *swg_histogram_named(const swage_run *run, const char *name);
swage_status swg_find_histogram(const swage_run *run, const char *name, swg_histogram **histogram);

/* A definition as a file holds it. */
typedef struct swg_histogram_definition {
    const char *name;
    const swage_axis *axes;
    size_t n_axes;
    unsigned regular_axes; /* as a histogram has them; an axis without edges is one anyway */
    unsigned flags;
    const swg_fixed_shifts *fixed;
    size_t n_fixed;
    const char *const *specializations; /* need not be known to the run */
    size_t n_specializations;
    bool general;
    swg_float_list floating; /* need not be known to the run either */
} swg_histogram_definition;

/* It points into the histogram. */
swg_histogram_definition swg_histogram_definition_of(const swg_histogram *histogram);

/* Checks a definition, which may come from a file, and adds the histogram. If one of that name has
 * the same edges, flags, free parameters and fixed shifts, and no other `of`, it stays with its
 * contents and gains the specializations. If it differs, it is replaced; but with `merge` that is
 * SWAGE_MISMATCH, which names the difference. */
swage_status swg_restore_histogram(swage_run *run, const swg_histogram_definition *definition,
                                   bool merge, swg_histogram **histogram);

/* Checks a definition and adds the histogram; SWAGE_STATE if the name is in use. */
swage_status swg_add_histogram(swage_run *run, const swg_histogram_definition *definition,
                               swg_histogram **histogram);

/* Checks a binning and gives it, with all edges, in memory from the arena. */
swage_status swg_describe_binning(const swg_histogram_definition *definition, swg_arena *arena,
                                  swage_histogram_info *info);

typedef enum swg_errors { SWG_ERRORS_NONE, SWG_ERRORS_CENTRAL, SWG_ERRORS_EXACT } swg_errors;

/* Which sums of squared weights the contents under a specialization, or "", have. */
swg_errors swg_histogram_errors(const swg_histogram *histogram, const char *specialization);

/* SWAGE_STATE, which says that `what` cannot change, if the histogram holds events. */
swage_status swg_check_empty(const swg_histogram *histogram, const char *what);

/* Adds a name to the applied specializations, and leaves the general switch alone. */
swage_status swg_histogram_apply(swage_run *run, swg_histogram *histogram,
                                 const char *specialization);
bool swg_histogram_applies(const swg_histogram *histogram, const char *specialization);

/* Copies fixed shifts into a histogram; and finds those of a class, or NULL. */
swage_status swg_histogram_fix(swg_histogram *histogram, swg_fixed_shifts shifts);
swg_fixed_shifts *swg_histogram_fixed(const swg_histogram *histogram, const char *group);
bool swg_same_shifts(swg_fixed_shifts a, swg_fixed_shifts b);

void swg_histograms_free(struct swg_histograms *histograms);

/* Empties all histograms and keeps their definitions. `Histos: {KeepErrors}` is read here. */
void swg_histograms_reset(swage_run *run);

/* ---- Series ---- */

/* Checks a key, which may come from a file and whose IDs may be in any order, and gives the series
 * that its bins are to be added to. These are Hammer's rules: a series that shares an event ID is
 * replaced, or with `merge` kept and given the new IDs; a group that spans two series is
 * SWAGE_MISMATCH; any other is appended. When merging, a collapsed histogram also unites the groups
 * that filling would have united. A series stays where it is until it is removed. */
swage_status swg_open_series(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                             bool merge, swg_series **series);

/* Adds an empty series, whichever there are. */
swage_status swg_append_series(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                               swg_series **series);

/* Takes a series out, as after a record that proved to be damaged. */
void swg_remove_series(swg_histogram *histogram, swg_series *series);

/* The series that filling adds an event to; `key` has its one ID. */
swage_status swg_route_event(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                             swg_series **series);

void swg_histogram_clear(swg_histogram *histogram);
bool swg_histogram_filled(const swg_histogram *histogram);

int swg_shape_compare(const swg_shape *a, const swg_shape *b);
bool swg_same_rates(const swg_series_key *a, const swg_series_key *b);

/* Gives the range of the series of a scheme under a specialization, which lie together. */
void swg_find_series(const swg_histogram *histogram, const char *scheme, const char *specialization,
                     size_t *first, size_t *end);

/* Call this before the bins of a series change. */
void swg_series_touch(swg_series *series);

/* Settles all series; or one, as far as the memory of its scheme allows. */
swage_status swg_settle_histogram(swg_histogram *histogram);
swage_status swg_settle_series(swg_histogram *histogram, swg_series *series);

/* ---- What is stored ---- */

/* Copies a list into an arena, sorted and without repeats. */
swage_status swg_copy_floating(swg_float_list from, swg_arena *arena, swg_float_list *to);
bool swg_same_floating(swg_float_list a, swg_float_list b);

/* Whether a list names a group, or one of its parameters. */
bool swg_floats_group(swg_float_list list, const char *group);

/* Gives empty bins for a key with at least one shape, and its cuts, which live in the arena. */
swage_status swg_plan_storage(swage_run *run, const swg_histogram *histogram,
                              const swg_series_key *key, swg_arena *arena, swg_bins *bins,
                              swg_series_cuts *cuts);

/* Adds an event, with one factor for each shape of the key. */
swage_status swg_series_add_event(swg_series *series, uint64_t bin, double base_weight,
                                  const swg_factor *factors, swg_arena *scratch);

/* SWAGE_STATE, which names the held parameter that a column of a whole axis needs. `values` are
 * those of the axis's parameters, or NULL. */
swage_status swg_refuse_held(const swg_histogram *histogram, const swg_axis *whole, size_t column,
                             const swage_complex *values);

/* ---- Cost ---- */

/* These warn, once for each sum, of a histogram that is about to cost much time or memory. */
void swg_judge_new_series(const swage_run *run, swg_histogram *histogram, const swg_bins *bins);
void swg_judge_cost(const swage_run *run, swg_histogram *histogram, size_t new_events);

/* ---- Changed settings ---- */

/* Marks all series that hold events as outdated by a setting, and returns a histogram that had an
 * unmarked one, or NULL. */
const swg_histogram *swg_outdate_bins(swage_run *run, const char *setting);

/* Drops the stale rates, if no histogram holds events any more. */
void swg_release_stale_rates(swage_run *run);

/* SWAGE_STATE if the run's rates are no longer those that a series was filled with. */
swage_status swg_check_normalization(const swage_run *run, const swg_series *series);

/* Warns if a series that is about to be saved was filled under other settings than the run's. */
void swg_warn_of_outdated(const swage_run *run, const swg_histogram *histogram,
                          const swg_series *series);

/* ---- Passes that ended halfway ---- */

/* Marks the histograms that hold events, until they are cleared. */
void swg_mark_incomplete(swage_run *run, const char *reason, bool is_refused);

/* Call this before a marked histogram's contents are given out. It warns, or is SWAGE_STATE. */
swage_status swg_check_complete(const swage_run *run, const swg_histogram *histogram);

/* ---- Bins ---- */

#define SWG_NO_BIN (UINT64_MAX - 1)
#define SWG_NAN_BIN UINT64_MAX

/* The bin of each event of a batch, or one of the two above. */
swage_status swg_find_bins(const swage_batch *batch, const swg_histogram *histogram,
                           const bool *wanted, swg_arena *scratch, uint64_t *bins);

void swg_report_nan(const swage_run *run, swg_histogram *histogram);

/* ---- Queries ---- */

/* What a query stands for. */
typedef struct swg_selection {
    const swage_run *run;
    const swg_histogram *histogram;
    const char *scheme, *specialization;
    swg_series *const *series;
    size_t n;
    bool has_errors, by_rates, by_sum;
    const swage_point *point; /* with the histogram's fixed shifts, if rates need them */
    swage_point *own_point;
    /* For the rates of central squared weights: `point` without the shifts that are not fixed. */
    swage_point *central_point;
} swg_selection;

/* Release the selection whether this fails or not. */
swage_status swg_select(const swage_run *run, const swage_histogram_query *query,
                        const swage_point *point, swg_selection *selection);
void swg_selection_release(swg_selection *selection);

/* SWAGE_STATE, with the reason, if a series cannot be evaluated as the selection asks. */
swage_status swg_selection_check(const swg_selection *selection, const swg_series *series);

/* Gives the x of an axis of a series' layout at the selection's point, in the arena. SWAGE_STATE if
 * the point needs a column that was not stored. */
swage_status swg_stored_vector(const swg_selection *selection, const swg_axis *axis,
                               swg_arena *arena, const swage_complex **vector);

/* Adds the number of events in each bin. */
void swg_selection_count(const swg_selection *selection, uint64_t *counts);

#endif
