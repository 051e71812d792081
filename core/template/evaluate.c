/* Evaluating a template.
 *
 * A result of order o is the sum over the components of k^o r, where r is the component's own sum
 * and k its normalization. So its derivative is k^o (dr + o r d ln k). */
#include "template/template.h"

#include <math.h>

#include "tensor/product.h"

enum { MOST_POINTS = 256, MOST_DOUBLES = 1 << 22 /* of the points in one matrix product */ };

/* A point, with the normalization of each component. */
typedef struct state {
    swg_template_point place;
    double *scales;     /* k */
    double *log_slopes; /* [component][parameter]; NULL without slopes or normalization */
} state;

static double power(double k, int order) { return order == 1 ? k : k * k; }

/* ---- One sum ---- */

/* Whether the rows of a matrix are bins that follow each other, so that none need be moved. */
static bool has_no_gaps(const swg_sum *sum) {
    return sum->rows[sum->n_rows - 1] - sum->rows[0] == sum->n_rows - 1;
}

/* The sum over the bins of weights[bin] x r[bin], or of r alone; and its gradient, if wanted. */
static swage_status pull(const swg_sum *sum, const swg_template_point *place, const double *weights,
                         double *value, double *gradient) {
    double of_matrix = 0, of_lists = 0;
    if (gradient)
        memset(gradient, 0, place->fit->info.n_parameters * sizeof *gradient);
    if (sum->n_lists > 0)
        SWG_TRY(swg_lists_pull(sum, place, weights, &of_lists, gradient));
    const double *pulled = sum->totals;
    if (sum->n_features > 0 && weights) {
        const bool in_place = has_no_gaps(sum);
        double *room = swg_arena_take(
            place->scratch, (sum->n_features + (in_place ? 0 : sum->n_rows)) * sizeof *room);
        SWG_NEED(pulled = room);
        double *gathered = room + sum->n_features;
        for (size_t r = 0; !in_place && r < sum->n_rows; r++)
            gathered[r] = weights[sum->rows[r]];
        swg_add_product_with_vector(sum->n_features, sum->n_rows,
                                    (swg_matrix){sum->matrix, sum->n_rows, false},
                                    in_place ? weights + sum->rows[0] : gathered,
                                    memset(room, 0, sum->n_features * sizeof *room));
    }
    if (sum->n_features > 0)
        SWG_TRY(swg_features_pull(sum, place, pulled, &of_matrix, gradient));
    *value = of_matrix + of_lists;
    return SWAGE_OK;
}

/* Rows of all bins that results are added to. They are zeroed only if something needs that. */
typedef struct output {
    double *at;
    size_t n, n_bins;
    bool started;
} output;

static double *zeroed(output *out) {
    if (!out->started)
        memset(out->at, 0, out->n * out->n_bins * sizeof *out->at);
    out->started = true;
    return out->at;
}

/* Sets n rows that are `stride` apart to `keep` x themselves + features x matrix. */
static void product(const swg_sum *sum, const double *features, size_t n, double keep, double *to,
                    size_t stride) {
    const size_t inner = sum->n_features, rows = sum->n_rows;
    if (n == 1 && keep == 0) /* some libraries would keep a NaN that the memory holds */
        memset(to, 0, sum->n_rows * sizeof *to);
    if (n == 1)
        swg_add_product_with_vector(rows, inner, (swg_matrix){sum->matrix, rows, true}, features,
                                    to);
    else
        swg_multiply(n, rows, inner, (swg_matrix){features, inner, false},
                     (swg_matrix){sum->matrix, rows, false}, keep != 0, to, stride);
}

/* Adds features x matrix, for one row of features for each row of the output. */
static swage_status multiply(const swg_sum *sum, const double *features, swg_arena *scratch,
                             output *out) {
    if (sum->n_rows == out->n_bins) {
        product(sum, features, out->n, out->started, out->at, out->n_bins);
        out->started = true;
        return SWAGE_OK;
    }
    if (has_no_gaps(sum)) {
        product(sum, features, out->n, 1, zeroed(out) + sum->rows[0], out->n_bins);
        return SWAGE_OK;
    }
    double *own = swg_arena_take(scratch, out->n * sum->n_rows * sizeof *own);
    SWG_NEED(own);
    product(sum, features, out->n, 0, own, sum->n_rows);
    for (size_t i = 0; i < out->n; i++) {
        double *to = zeroed(out) + i * out->n_bins;
        for (size_t r = 0; r < sum->n_rows; r++)
            to[sum->rows[r]] += own[i * sum->n_rows + r];
    }
    return SWAGE_OK;
}

/* ---- Normalization ---- */

static void add_multiple(double *to, double factor, const double *from, size_t n) {
    for (size_t i = 0; i < n; i++)
        to[i] += factor * from[i];
}

static swage_status divide_by_rates(state *s, size_t c, double *gradient) {
    const swg_component *component = &s->place.fit->components.at[c];
    const size_t n = s->place.fit->info.n_parameters;
    s->scales[c] = component->old_rates;
    for (size_t i = 0; i < component->n_rates; i++) {
        double rate;
        SWG_TRY(pull(&component->rates[i], &s->place, NULL, &rate, gradient));
        if (!(rate > 0))
            return swg_fail(SWAGE_INVALID, "a rate is 0 at this point, so it cannot normalize");
        s->scales[c] /= rate;
        if (gradient)
            add_multiple(s->log_slopes + c * n, -1 / rate, gradient, n);
    }
    return SWAGE_OK;
}

static swage_status divide_by_sum(state *s, double *gradient) {
    const swage_template *fit = s->place.fit;
    const size_t n = fit->info.n_parameters;
    double total = 0, *slopes = SWG_NEW(s->place.scratch, double, n);
    SWG_NEED(slopes);
    for (size_t c = 0; c < fit->components.n; c++) {
        double own;
        SWG_TRY(pull(&fit->components.at[c].sums[0], &s->place, NULL, &own, gradient));
        total += s->scales[c] * own;
        if (gradient) {
            add_multiple(slopes, s->scales[c], gradient, n);
            add_multiple(slopes, s->scales[c] * own, s->log_slopes + c * n, n);
        }
    }
    if (total == 0)
        return swg_fail(SWAGE_INVALID, "its sum is 0 at this point, so it cannot be divided by it");
    for (size_t c = 0; c < fit->components.n; c++) {
        s->scales[c] /= total;
        if (gradient)
            add_multiple(s->log_slopes + c * n, -1 / total, slopes, n);
    }
    return SWAGE_OK;
}

static swage_status make_state(const swage_template *fit, const double *x, bool slopes,
                               swg_arena *scratch, state *s) {
    const size_t n = fit->info.n_parameters;
    for (size_t p = 0; p < n; p++)
        if (!isfinite(x[p]))
            return swg_fail(SWAGE_INVALID, "%s is not finite", fit->info.parameters[p]);
    SWG_TRY(swg_template_point_make(fit, x, slopes, scratch, &s->place));
    SWG_NEED(s->scales = SWG_NEW(scratch, double, fit->components.n));
    bool normalized = fit->by_sum;
    SWG_EACH(component, fit->components)
        normalized |= component->n_rates > 0;
    double *gradient = s->log_slopes = NULL;
    if (slopes && normalized) {
        SWG_NEED(gradient = SWG_NEW(scratch, double, (1 + fit->components.n) * n));
        s->log_slopes = gradient + n;
    }
    for (size_t c = 0; c < fit->components.n; c++)
        SWG_TRY(divide_by_rates(s, c, gradient));
    return fit->by_sum ? divide_by_sum(s, gradient) : SWAGE_OK;
}

/* ---- Values and Jacobians ---- */

static swage_status check_finite(const double *results, size_t n) {
    return swg_all_finite(results, n) ? SWAGE_OK
                                      : swg_fail(SWAGE_INVALID, "it overflows at this point");
}

static swage_status add_values(const swg_sum *sum, size_t c, const state *states, output *out) {
    swg_arena *scratch = states->place.scratch;
    if (sum->n_features > 0) {
        double *features = swg_arena_take(scratch, out->n * sum->n_features * sizeof *features);
        SWG_NEED(features);
        for (size_t i = 0; i < out->n; i++)
            SWG_TRY(swg_features(sum, &states[i].place, power(states[i].scales[c], sum->order),
                                 features + i * sum->n_features, NULL));
        SWG_TRY(multiply(sum, features, scratch, out));
    }
    for (size_t i = 0; sum->n_lists > 0 && i < out->n; i++)
        SWG_TRY(swg_lists_add(sum, &states[i].place, power(states[i].scales[c], sum->order),
                              zeroed(out) + i * out->n_bins, NULL));
    return SWAGE_OK;
}

static swage_status find_values(const swage_template *fit, int order, const double *x,
                                swg_arena *scratch, output *out) {
    state *states = SWG_NEW(scratch, state, out->n);
    SWG_NEED(states);
    for (size_t i = 0; i < out->n; i++)
        SWG_TRY(make_state(fit, x + i * fit->info.n_parameters, false, scratch, &states[i]));
    for (size_t c = 0; c < fit->components.n; c++)
        SWG_TRY(add_values(&fit->components.at[c].sums[order - 1], c, states, out));
    return check_finite(zeroed(out), out->n * out->n_bins);
}

static swage_status add_jacobian(const swg_sum *sum, size_t c, const state *s, output *out) {
    swg_arena *scratch = s->place.scratch;
    const double scale = power(s->scales[c], sum->order);
    const double *log_slopes = s->log_slopes ? s->log_slopes + c * out->n : NULL;
    const size_t n = sum->n_features;
    if (n > 0) {
        double *features = swg_arena_take(scratch, (1 + out->n) * n * sizeof *features);
        SWG_NEED(features);
        SWG_TRY(swg_features(sum, &s->place, scale, features, features + n));
        for (size_t p = 0; log_slopes && p < out->n; p++)
            add_multiple(features + (1 + p) * n, sum->order * log_slopes[p], features, n);
        SWG_TRY(multiply(sum, features + n, scratch, out));
    }
    if (sum->n_lists > 0) {
        double *values = log_slopes ? SWG_NEW(scratch, double, out->n_bins) : NULL;
        SWG_NEED(values || !log_slopes);
        SWG_TRY(swg_lists_add(sum, &s->place, scale, values, zeroed(out)));
        for (size_t p = 0; log_slopes && p < out->n; p++)
            add_multiple(out->at + p * out->n_bins, sum->order * log_slopes[p], values,
                         out->n_bins);
    }
    return SWAGE_OK;
}

static swage_status find_jacobian(const swage_template *fit, int order, const double *x,
                                  swg_arena *scratch, output *out) {
    state s;
    SWG_TRY(make_state(fit, x, true, scratch, &s));
    for (size_t c = 0; c < fit->components.n; c++)
        SWG_TRY(add_jacobian(&fit->components.at[c].sums[order - 1], c, &s, out));
    return check_finite(zeroed(out), out->n * out->n_bins);
}

static swage_status check_errors(const swage_template *fit, bool wanted) {
    if (wanted && !fit->info.has_errors)
        return swg_fail(SWAGE_STATE, "it has no sums of squared weights: fill it with Errors on");
    return SWAGE_OK;
}

static swage_status evaluate(const swage_template *fit, int order, const double *x, size_t n,
                             swg_arena *scratch, double *values, double *jacobian) {
    const size_t n_bins = fit->info.histogram.n_bins, n_parameters = fit->info.n_parameters;
    const size_t fitting = MOST_DOUBLES / (fit->point_size + n_bins) + 1;
    const size_t step = fitting < MOST_POINTS ? fitting : MOST_POINTS;
    SWG_TRY(check_errors(fit, order == 2));
    for (size_t i = 0; values && i < n; i += step) {
        output out = {values + i * n_bins, n - i < step ? n - i : step, n_bins, false};
        swg_arena_reset(scratch);
        SWG_TRY(find_values(fit, order, x + i * n_parameters, scratch, &out));
    }
    for (size_t i = 0; jacobian && n_parameters > 0 && i < n; i++) {
        output out = {jacobian + i * n_parameters * n_bins, n_parameters, n_bins, false};
        swg_arena_reset(scratch);
        SWG_TRY(find_jacobian(fit, order, x + i * n_parameters, scratch, &out));
    }
    return SWAGE_OK;
}

static swage_status finish(const swage_template *fit, swg_arena *scratch, swage_status status) {
    swg_arena_release(scratch);
    SWG_TRY_AT(status, "template of '%s'", fit->info.histogram.name);
    return SWAGE_OK;
}

swage_status swage_template_evaluate(const swage_template *fit, swage_sum sum, const double *x,
                                     size_t n, double *values, double *jacobian) {
    SWG_REQUIRE(fit && (sum == SWAGE_SUM_W || sum == SWAGE_SUM_W2));
    SWG_REQUIRE(x || n == 0 || fit->info.n_parameters == 0);
    const double none = 0;
    swg_arena scratch = {0};
    return finish(fit, &scratch,
                  evaluate(fit, (int)sum, x ? x : &none, n, &scratch, values, jacobian));
}

/* ---- Gradients ---- */

static swage_status find_gradient(const swage_template *fit, const double *x,
                                  const double *const weights[2], swg_arena *scratch,
                                  double *gradient) {
    const size_t n = fit->info.n_parameters;
    SWG_TRY(check_errors(fit, weights[1] != NULL));
    state s;
    SWG_TRY(make_state(fit, x, true, scratch, &s));
    double *own = SWG_NEW(scratch, double, n);
    SWG_NEED(own);
    memset(gradient, 0, n * sizeof *gradient);
    for (int order = 1; order <= 2; order++) {
        for (size_t c = 0; weights[order - 1] && c < fit->components.n; c++) {
            const double scale = power(s.scales[c], order);
            double value;
            SWG_TRY(pull(&fit->components.at[c].sums[order - 1], &s.place, weights[order - 1],
                         &value, own));
            add_multiple(gradient, scale, own, n);
            if (s.log_slopes)
                add_multiple(gradient, scale * order * value, s.log_slopes + c * n, n);
        }
    }
    if (!swg_all_finite(gradient, n))
        return swg_fail(SWAGE_INVALID, "the gradient is not finite: a bin's derivative is not, or "
                                       "the template overflows at this point");
    return SWAGE_OK;
}

swage_status swage_template_gradient(const swage_template *fit, const double *x,
                                     const double *d_sum_w, const double *d_sum_w2,
                                     double *gradient) {
    SWG_REQUIRE(fit && ((x && gradient) || fit->info.n_parameters == 0));
    if (fit->info.n_parameters == 0)
        return SWAGE_OK;
    const double *const weights[] = {d_sum_w, d_sum_w2};
    swg_arena scratch = {0};
    return finish(fit, &scratch, find_gradient(fit, x, weights, &scratch, gradient));
}
