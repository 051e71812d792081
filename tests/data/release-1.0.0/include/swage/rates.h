/* Partial widths and form-factor values. */
#ifndef SWAGE_RATES_H
#define SWAGE_RATES_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A run computes the rates of a vertex when an event first has it. This does so without an event,
 * for every scheme that has its transition. pdg[0] is the parent. */
swage_status swage_compute_rate(swage_run *run, const int32_t *pdg, size_t n);

/* A partial width in GeV, without V_cb or V_ub; SWAGE_UNKNOWN if the run has not computed or loaded
 * that vertex, in that charge. `point` may be NULL for the run's, and is not used for the input
 * scheme, which takes the denominator's. `specialization` may be NULL or "" for none. */
swage_status swage_rate(const swage_run *run, const swage_point *point, const int32_t *pdg,
                        size_t n, const char *scheme, const char *specialization, double *rate);
swage_status swage_rate_by_id(const swage_run *run, const swage_point *point, uint64_t vertex_id,
                              const char *scheme, const char *specialization, double *rate);

/* The codes of a vertex that has rates, and their number in `n`; NULL past the last. */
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

/* Evaluates a class ("BtoD*", "BGLVar") with the run's options. It needs no scheme. A value that is
 * not finite is an error, but for the infinity of a pole at q2 = 0. */
swage_status swage_form_factors(swage_run *run, const char *prefix, const char *name,
                                const swage_ff_query *query, swage_ff_values *result);

#ifdef __cplusplus
}
#endif

#endif
