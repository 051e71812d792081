/* Templates: a histogram as a function of the few parameters that float in a fit.
 *
 * All other parameters are folded in once. A template never changes and does not need its run, so
 * any number of threads can share it. docs/fits.md is the guide. */
#ifndef SWAGE_TEMPLATE_H
#define SWAGE_TEMPLATE_H

#include <swage/histogram.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct swage_template swage_template;

/* Makes the template of the contents that `query` means, with the n parameters `floating`. Each
 * is one real number: "BtoCTauNu:T_qLlL:re", "BtoCTauNu@JM:y:im", "BtoD*BLPRVar:delta_RhoSq".
 * The others keep their values at `point`, which may be NULL for the run's. A floating
 * coordinate selects its specialization if the query names none. The caller frees `*result` with
 * swage_template_free.
 *
 * If it is normalized by rates, the old ones are those at the denominator's present point.
 *
 * SWAGE_UNKNOWN: a name stands for nothing. SWAGE_INVALID: a parameter is malformed, is given
 * twice, or cannot float. The statuses of swage_evaluate_histogram can come too. */
swage_status swage_template_new(const swage_run *run, const swage_histogram_query *query,
                                const swage_point *point, const char *const *floating, size_t n,
                                swage_template **result);

/* Frees a template, which may be NULL. */
void swage_template_free(swage_template *fit);

typedef struct swage_template_info {
    swage_histogram_info histogram;
    bool has_errors; /* whether it has sums of squared weights */
    size_t n_parameters;
    const char *const *parameters;
    const double *start;    /* their values at the point that it was made at */
    const uint64_t *counts; /* the number of events in each bin */
} swage_template_info;

/* Returns what a template holds. The template owns it. */
const swage_template_info *swage_template_describe(const swage_template *fit);

typedef enum swage_sum { SWAGE_SUM_W = 1, SWAGE_SUM_W2 = 2 } swage_sum;

/* Writes one of the two sums, and its exact derivatives, at n points to the caller's arrays. `x`
 * is [point][parameter], `values` is [point][bin], and `jacobian` is [point][parameter][bin].
 * Either output may be NULL.
 *
 * SWAGE_STATE: the template has no squared weights. SWAGE_INVALID: a parameter or a result is
 * not finite, or what it is normalized by is 0. */
swage_status swage_template_evaluate(const swage_template *fit, swage_sum sum, const double *x,
                                     size_t n, double *values, double *jacobian);

/* The products of the Jacobians with vectors, which is the gradient of a function of the bins:
 *
 *     gradient[p] = sum over bins of d_sum_w[bin] d(sum_w)/dx[p] + d_sum_w2[bin] d(sum_w2)/dx[p]
 *
 * Either vector may be NULL. Each costs about one evaluation, however many parameters float.
 * `x` is one point. The statuses are those of swage_template_evaluate. */
swage_status swage_template_gradient(const swage_template *fit, const double *x,
                                     const double *d_sum_w, const double *d_sum_w2,
                                     double *gradient);

/* ---- Templates of events ---- */

/* Makes a template with one bin for each event, for unbinned fits. Its one axis has this name. The
 * value of a bin is the event's weight, as swage_batch_weights gives it. An event that has no
 * weight has the value 0 and the count 0. There are no squared weights. */
#define SWAGE_EVENT_AXIS "event"
typedef struct swage_template_builder swage_template_builder;

/* Starts such a template. `query` gives the scheme, specialization and normalization, and its
 * histogram and group are not used. The other arguments and the statuses are those of
 * swage_template_new. The run's settings must stay as they are until the builder is finished. The
 * caller frees `*result` with swage_template_builder_free, before the run. */
swage_status swage_template_builder_new(swage_run *run, const swage_histogram_query *query,
                                        const swage_point *point, const char *const *floating,
                                        size_t n, swage_template_builder **result);

/* Appends the events of a computed batch of that run. One thread at a time may use a builder.
 *
 * SWAGE_STATE: the batch is not computed, a rate is missing, or the builder is finished or has
 * failed before. SWAGE_LIMIT: there are 2^31 events, or one has too many processes. */
swage_status swage_template_builder_add(swage_template_builder *builder, const swage_batch *batch);

/* Gives the template, which the caller frees with swage_template_free.
 *
 * SWAGE_STATE: the builder has no event, is finished already, or has failed before. */
swage_status swage_template_builder_finish(swage_template_builder *builder,
                                           swage_template **result);

/* Frees a builder, which may be NULL. */
void swage_template_builder_free(swage_template_builder *builder);

/* ---- Polynomials ---- */

/* In each bin, the sum over the monomials m of coefficients[m][bin] times the product over the
 * parameters p of x[p] ^ exponents[m][p]. The monomials are distinct, and sorted by their degree.
 */
typedef struct swage_polynomial {
    size_t n_monomials, n_parameters, n_bins;
    const uint32_t *exponents;  /* [monomial][parameter] */
    const double *coefficients; /* [monomial][bin] */
} swage_polynomial;

/* Returns whether a template is divided by rates or by its sum, and so is no polynomial. */
bool swage_template_is_normalized(const swage_template *fit);

/* Gives one of the two sums as a polynomial in the floating parameters. The caller frees
 * `*result`, which includes its arrays.
 *
 * SWAGE_STATE: the template is normalized, or has no squared weights. SWAGE_LIMIT: the polynomial
 * is too large. SWAGE_INVALID: a coefficient overflows. */
swage_status swage_template_polynomial(const swage_template *fit, swage_sum sum,
                                       swage_polynomial **result);

/* The events that are normalized by the same rates. Each denominator has one bin, and their
 * product is the new rates over the old ones. */
typedef struct swage_fraction {
    swage_polynomial *numerator;
    size_t n_denominators;
    swage_polynomial **denominators;
} swage_fraction;

/* The sums of weights are the sum over the fractions of numerator / (product of denominators).
 * With `unit_sum`, that is then divided by its own sum over the bins. The sums of squared weights
 * have other numerators, which are divided by the squares of the same numbers. */
typedef struct swage_rational {
    size_t n_fractions;
    swage_fraction *fractions;
    bool unit_sum;
} swage_rational;

/* Gives one of the two sums of any template, normalized or not, by numerators and denominators.
 * The caller frees `*result` with swage_rational_free. The statuses are those of
 * swage_template_polynomial. */
swage_status swage_template_rational(const swage_template *fit, swage_sum sum,
                                     swage_rational **result);

/* Frees a rational form, which may be NULL, with all its polynomials. */
void swage_rational_free(swage_rational *rational);

/* ---- Bytes ---- */

/* Gives a template as `*size` bytes, which are the same on every machine. The caller frees them. */
swage_status swage_template_save(const swage_template *fit, void **bytes, size_t *size);

/* Makes a template from such bytes. The caller frees `*result` with swage_template_free.
 *
 * SWAGE_INVALID: the bytes are damaged, or of a later format. */
swage_status swage_template_load(const void *bytes, size_t size, swage_template **result);

#ifdef __cplusplus
}
#endif

#endif
