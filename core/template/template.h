/* The inside of a template, for the core alone.
 *
 * With most parameters fixed, the columns of an axis are multiples of a few polynomials in the
 * floating ones. These are the columns of a smaller axis, a variable, and the bins are rewritten
 * for it once. */
#ifndef SWG_TEMPLATE_H
#define SWG_TEMPLATE_H

#include "histogram/histogram.h"

/* A column has the term c x[a] x[b], in the floating parameters x; SWG_ONE stands for 1. */
typedef struct swg_term {
    int32_t column, a, b;
    swage_complex c;
} swg_term;

typedef struct swg_variable {
    const swg_axis *axis; /* in the template's own table, with the index of the variable */
    const swg_term *terms;
    size_t n_terms;
    const int32_t *uses; /* the parameters that are in the terms */
    size_t n_uses;
} swg_variable;

/* The events of one bin that are not in the matrix. */
typedef struct swg_event_list {
    size_t bin, size;
    const double *events;
} swg_event_list;

/* The sums of weights, or of their squares, in all bins: a matrix times the features, which are the
 * monomials that matter, and lists of events. */
typedef struct swg_sum {
    swg_layout *layout;
    int order;
    size_t n_features, n_rows;
    const uint32_t *features;
    const uint32_t *rows; /* the bins that the matrix has, increasing */
    const double *matrix; /* [feature][row] */
    size_t n_lists;
    const swg_event_list *lists;

    /* Set by swg_sum_finish. */
    const uint32_t *digits; /* [axis][feature]: its monomial on that axis */
    const double *totals;   /* of each feature, over the rows */
    size_t most_amplitudes; /* of one event */
} swg_sum;

/* The events that have the same variables and the same normalization. */
typedef struct swg_component {
    swg_sum sums[2];
    double old_rates; /* their product */
    size_t n_rates;
    swg_sum *rates; /* the new ones, each one event in one bin */
} swg_component;

struct swage_template {
    swage_template_info info;
    swage_isa isa;
    bool by_sum;
    swg_axes axes;
    SWG_ARRAY(swg_variable) variables;
    SWG_ARRAY(swg_component) components;
    swg_layouts layouts;
    SWG_ARRAY(double *) buffers; /* of events, to be freed */
    size_t point_size;           /* about how many doubles one point takes while it is evaluated */
    swg_arena arena;
};

/* ---- Building ---- */

/* An empty template, with copies of a binning and of its parameters. */
swage_status swg_template_start(const swg_histogram_definition *binning,
                                const char *const *parameters, size_t n, swage_isa isa,
                                swage_template **fit);

/* Gives a template one axis with a bin for each of n events, which may be more than a histogram
 * can have. */
swage_status swg_bin_by_events(swage_template *fit, size_t n);

/* Checks and copies a variable, of whose axis only the columns and blocks matter. */
swage_status swg_template_add_variable(swage_template *fit, const swg_axis *columns,
                                       const swg_term *terms, size_t n_terms,
                                       const swg_axis **axis);

/* Checks a sum, which may come from a file, and derives the rest of it. */
swage_status swg_sum_finish(swage_template *fit, swg_sum *sum, size_t n_bins);

/* The sum of an order from settled bins on the template's variables. It points to their events. */
swage_status swg_sum_from_bins(swage_template *fit, const swg_bins *bins, int order, swg_sum *sum);

/* A floating parameter. */
typedef struct swg_floating {
    const swg_axis *axis;
    const swg_axis *twin; /* the muon's space if one name stands for both light leptons, or NULL */
    size_t index;
    bool imaginary;
} swg_floating;

static inline bool swg_floats_in(const swg_floating *floating, const swg_axis *axis) {
    return axis && (floating->axis == axis || floating->twin == axis);
}

/* Rewrites the contents of a run for a template's variables, which it makes as they are needed. */
typedef struct swg_reducer {
    swage_template *fit;
    const swg_selection *selection;
    const swg_floating *floating;
    SWG_ARRAY(struct swg_reduction *) reductions;
    swg_arena arena, scratch;
} swg_reducer;

void swg_reducer_release(swg_reducer *reducer);

/* The template's layout for some shapes of the run. */
swage_status swg_reduce_shapes(swg_reducer *reducer, const swg_shape *const *shapes, size_t n,
                               swg_layout **layout);

/* Adds bins of the run to bins of the layout that swg_reduce_shapes gave for theirs. */
swage_status swg_reduce_bins(swg_reducer *reducer, const swg_bins *from, swg_bins *to);

/* Finds the n parameters of these names, in the arena. If `*specialization` is NULL or "", it gets
 * that of the first coordinate among them. */
swage_status swg_parse_floating(const swage_run *run, const char *const *names, size_t n,
                                swg_arena *arena, const swg_floating **result,
                                const char **specialization);

/* Checks that a reducer's parameters can float, and gives its template their starting values. */
swage_status swg_start_floating(const swg_reducer *reducer);

/* A component of a layout with empty sums, which is normalized by the rates of `rated`. */
swage_status swg_start_component(swg_reducer *reducer, swg_layout *layout,
                                 const swg_rate_key *rated, size_t n_rated,
                                 swg_component *component);

/* Settles some bins and makes their sums from an order on. They give their events to the template.
 */
swage_status swg_take_sums(swage_template *fit, swg_bins *bins, int first_order, bool generous,
                           swg_sum *sums);

/* ---- Evaluating ---- */

/* The variables at a point. */
typedef struct swg_template_point {
    const swage_template *fit;
    swg_arena *scratch;
    const swage_complex **values; /* [variable][column] */
    const swage_complex **slopes; /* [variable][use][column], or NULL */
} swg_template_point;

swage_status swg_template_point_make(const swage_template *fit, const double *x, bool slopes,
                                     swg_arena *scratch, swg_template_point *place);

/* The features of a sum, times a scale. With `slopes`, also their derivatives, as
 * [parameter][feature]. */
swage_status swg_features(const swg_sum *sum, const swg_template_point *place, double scale,
                          double *values, double *slopes);

/* The sum of weights[f] x feature f. Its derivatives are added to `gradient`, if that is given. */
swage_status swg_features_pull(const swg_sum *sum, const swg_template_point *place,
                               const double *weights, double *value, double *gradient);

/* Adds scale x the events of each list to its bin of `values`, and scale x their derivatives to
 * `jacobian`, which is [parameter][bin]. Either may be NULL. */
swage_status swg_lists_add(const swg_sum *sum, const swg_template_point *place, double scale,
                           double *values, double *jacobian);

/* The sum of weights[bin] x each list, or of all lists if `weights` is NULL; as swg_features_pull.
 */
swage_status swg_lists_pull(const swg_sum *sum, const swg_template_point *place,
                            const double *weights, double *value, double *gradient);

#endif
