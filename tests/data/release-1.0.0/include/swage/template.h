/* Templates: a histogram as a function of the few parameters that float in a fit.
 *
 * All other parameters are folded in once. A template never changes and does not need its run, so
 * any number of threads can share it. docs/templates.md is the guide. */
#ifndef SWAGE_TEMPLATE_H
#define SWAGE_TEMPLATE_H

#include <swage/histogram.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct swage_template swage_template;

/* Each floating parameter is one real number: "BtoCTauNu:T_qLlL:re", "BtoCTauNu@JM:y:im",
 * "BtoD*BLPRVar:delta_RhoSq". The others keep their values at `point` (NULL: the run's). A floating
 * coordinate selects its specialization if the query names none. */
swage_status swage_template_new(const swage_run *run, const swage_histogram_query *query,
                                const swage_point *point, const char *const *floating, size_t n,
                                swage_template **result);
void swage_template_free(swage_template *fit);

typedef struct swage_template_info {
    swage_histogram_info histogram;
    bool has_errors; /* whether it has sums of squared weights */
    size_t n_parameters;
    const char *const *parameters;
    const double *start;    /* their values at the point that it was made at */
    const uint64_t *counts; /* the number of events in each bin */
} swage_template_info;

/* It lasts as long as the template. */
const swage_template_info *swage_template_describe(const swage_template *fit);

typedef enum swage_sum { SWAGE_SUM_W = 1, SWAGE_SUM_W2 = 2 } swage_sum;

/* One of the two sums, and its exact derivatives, at n points; either output may be NULL.
 * x is [point][parameter], values [point][bin], and jacobian [point][parameter][bin]. */
swage_status swage_template_evaluate(const swage_template *fit, swage_sum sum, const double *x,
                                     size_t n, double *values, double *jacobian);

/* The products of the Jacobians with vectors, which is the gradient of a function of the bins:
 *
 *     gradient[p] = sum over bins of d_sum_w[bin] d(sum_w)/dx[p] + d_sum_w2[bin] d(sum_w2)/dx[p]
 *
 * Either vector may be NULL. Each costs about one evaluation, however many parameters float. */
swage_status swage_template_gradient(const swage_template *fit, const double *x,
                                     const double *d_sum_w, const double *d_sum_w2,
                                     double *gradient);

/* A template as bytes, for the caller to free, and back. They are the same on every machine. */
swage_status swage_template_save(const swage_template *fit, void **bytes, size_t *size);
swage_status swage_template_load(const void *bytes, size_t size, swage_template **result);

#ifdef __cplusplus
}
#endif

#endif
