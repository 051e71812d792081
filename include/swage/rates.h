/* Partial widths and form-factor values. */
#ifndef SWAGE_RATES_H
#define SWAGE_RATES_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Computes the rates of the vertex of n codes, for every scheme that has its transition. pdg[0]
 * is the parent. A run does this by itself when an event first has the vertex.
 *
 * SWAGE_UNKNOWN: no rate can be computed, for the reason in the message. SWAGE_STATE: no plugins
 * are loaded. */
swage_status swage_compute_rate(swage_run *run, const int32_t *pdg, size_t n);

/* Gives the partial width of the vertex of n codes in a scheme, in GeV and without V_cb or V_ub.
 * `point` may be NULL for the run's; the input scheme takes the denominator's instead.
 * `specialization` may be NULL or "" for none.
 *
 * SWAGE_UNKNOWN: the run has not computed or loaded that vertex in that charge, or has no such
 * scheme or specialization. SWAGE_STATE: the scheme has no rate for it, or general rates are
 * off. */
swage_status swage_rate(const swage_run *run, const swage_point *point, const int32_t *pdg,
                        size_t n, const char *scheme, const char *specialization, double *rate);

/* The same for a vertex that is given by its swage_vertex_id. */
swage_status swage_rate_by_id(const swage_run *run, const swage_point *point, uint64_t vertex_id,
                              const char *scheme, const char *specialization, double *rate);

/* Returns the codes of the vertex at `index` among those that have rates, and gives their number
 * in `n`. The run owns them, and they last until its rates change. NULL: `index` is past the
 * last. */
const int32_t *swage_rate_vertex(const swage_run *run, size_t index, size_t *n);

/* Where to evaluate form factors. What is not given stays 0. */
typedef struct swage_ff_query {
    const double *invariants; /* q2; with three hadrons, q2, s1 and s2 */
    size_t n_invariants;
    const int32_t *pdg; /* the parent and its daughter hadrons; default: the prefix's first mode */
    size_t n_pdg;
    const double *masses; /* of the same, the last standing for any further ones; default: table */
    size_t n_masses;
    double unit;              /* of these numbers and of the result, in GeV; default: GeV */
    const swage_point *point; /* if given, the variations are summed at its shifts */
} swage_ff_query;

typedef struct swage_ff_values {
    size_t components; /* SWAGE_LIST_COMPONENTS names them */
    size_t columns;    /* the central value, then each variation and any products of two */
    bool is_complex;
    swage_complex *values; /* [component][column], for the caller to free */
} swage_ff_values;

/* Evaluates the class of a `prefix` and a `name`, such as "BtoD*" and "BGLVar", with the run's
 * options. It needs no scheme. The caller frees result->values.
 *
 * SWAGE_UNKNOWN: there is no such class. SWAGE_INVALID: the query does not suit the transition,
 * the class refuses its options, or a value is not finite. Only the infinity of a pole at q2 = 0
 * passes. */
swage_status swage_form_factors(swage_run *run, const char *prefix, const char *name,
                                const swage_ff_query *query, swage_ff_values *result);

#ifdef __cplusplus
}
#endif

#endif
