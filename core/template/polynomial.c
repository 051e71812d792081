/* A template as polynomials in its floating parameters. */
#include "template/expansion.h"
#include "tensor/fold.h"

enum { MOST_COEFFICIENTS = 1 << 30 };

/* One of the sums that a polynomial adds up. */
typedef struct summand {
    const swg_sum *sum;
    swg_expansion *features;  /* of its matrix */
    swg_layout *layout;       /* for folding its lists, since folding changes a layout */
    swg_expansion *monomials; /* all of that layout's */
} summand;

/* A product of powers that some summand has. */
typedef struct used_power {
    const uint16_t *exponents;
    size_t n_parameters;
    uint32_t index; /* in the expander */
} used_power;

typedef struct collector {
    swg_expander expander;
    SWG_ARRAY(summand) summands;
    size_t n_bins;
    SWG_ARRAY(used_power) used; /* in the order of the polynomial's monomials */
    uint32_t *places;           /* of each of the expander's powers in `used` */
    double *coefficients;
} collector;

/* ---- Monomials ---- */

static swage_status expand_lists(collector *c, summand *s) {
    const swg_layout *original = s->sum->layout;
    const int order = s->sum->order;
    if (original->monomials[order - 1].n == 0)
        return swg_fail(SWAGE_LIMIT, "its polynomial has %.3g terms: let fewer parameters float",
                        original->monomials[order - 1].count);
    const swg_shape *shapes[SWG_MAX_PROCESSES];
    for (size_t p = 0; p < original->n_parts; p++)
        shapes[p] = original->parts[p].shape;
    SWG_TRY(swg_layout_new(shapes, original->n_parts, original->isa, &s->layout));
    SWG_TRY(swg_layout_prepare(s->layout, order));
    return swg_expand_monomials(&c->expander, s->layout, order, NULL,
                                s->layout->monomials[order - 1].n, &s->monomials);
}

static swage_status add_summand(collector *c, const swg_sum *sum) {
    SWG_NEED(SWG_PUSH(c->summands, (summand){.sum = sum}));
    summand *s = &c->summands.at[c->summands.n - 1];
    if (sum->n_features > 0)
        SWG_TRY(swg_expand_monomials(&c->expander, sum->layout, sum->order, sum->features,
                                     sum->n_features, &s->features));
    return sum->n_lists > 0 ? expand_lists(c, s) : SWAGE_OK;
}

static size_t n_folded(const summand *s) {
    return s->layout ? s->layout->monomials[s->sum->order - 1].n : 0;
}

static void mark_powers(const swg_expansion *expansions, size_t n, bool *is_used) {
    for (size_t i = 0; i < n; i++)
        for (size_t t = 0; t < expansions[i].n; t++)
            is_used[expansions[i].terms[t].power] = true;
}

/* Lower degrees come first, and within a degree the higher powers of the earlier parameters. */
static int by_degree(const void *left, const void *right) {
    const used_power *a = left, *b = right;
    int excess = 0, first_difference = 0;
    for (size_t p = a->n_parameters; p-- > 0;) {
        excess += a->exponents[p] - b->exponents[p];
        if (a->exponents[p] != b->exponents[p])
            first_difference = b->exponents[p] - a->exponents[p];
    }
    return excess ? excess : first_difference;
}

static swage_status list_powers(collector *c) {
    swg_expander *e = &c->expander;
    bool *is_used = SWG_NEW(&e->arena, bool, e->powers.n);
    c->places = SWG_NEW(&e->arena, uint32_t, e->powers.n);
    SWG_NEED(is_used && c->places);
    SWG_EACH(s, c->summands) {
        mark_powers(s->features, s->sum->n_features, is_used);
        mark_powers(s->monomials, n_folded(s), is_used);
    }
    for (uint32_t i = 0; i < e->powers.n; i++)
        if (is_used[i])
            SWG_NEED(
                SWG_PUSH(c->used, (used_power){e->powers.at[i], e->fit->info.n_parameters, i}));
    SWG_SORT(c->used, by_degree);
    for (size_t i = 0; i < c->used.n; i++)
        c->places[c->used.at[i].index] = (uint32_t)i;
    return SWAGE_OK;
}

/* ---- Coefficients ---- */

/* Adds an expansion times values[i] to the bin bins[i], for n of them. */
static void add_multiples(const collector *c, swg_expansion expansion, const double *values,
                          const uint32_t *bins, size_t n) {
    for (const swg_multiple *t = expansion.terms; t < expansion.terms + expansion.n; t++) {
        double *row = c->coefficients + c->places[t->power] * c->n_bins;
        for (size_t i = 0; i < n; i++)
            row[bins[i]] += t->c.re * values[i];
    }
}

static swage_status add_coefficients(collector *c, const summand *s) {
    const swg_sum *sum = s->sum;
    for (size_t f = 0; f < sum->n_features; f++)
        add_multiples(c, s->features[f], sum->matrix + f * sum->n_rows, sum->rows, sum->n_rows);
    double *folded = SWG_NEW(&c->expander.arena, double, n_folded(s));
    SWG_NEED(folded);
    for (size_t i = 0; i < sum->n_lists; i++) {
        const swg_event_list *list = &sum->lists[i];
        const uint32_t bin = (uint32_t)list->bin;
        memset(folded, 0, n_folded(s) * sizeof *folded);
        SWG_TRY(swg_fold(s->layout, sum->order, list->events, list->size, folded));
        for (size_t m = 0; m < n_folded(s); m++)
            add_multiples(c, s->monomials[m], &folded[m], &bin, 1);
    }
    return SWAGE_OK;
}

/* Makes the polynomial, times a scale, in one piece of memory that the caller frees even if this
 * fails. */
static swage_status collect(collector *c, double scale, swage_polynomial **result) {
    SWG_TRY(list_powers(c));
    const size_t n = c->used.n, n_parameters = c->expander.fit->info.n_parameters;
    if ((double)n * (double)(c->n_bins + n_parameters) > MOST_COEFFICIENTS)
        return swg_fail(SWAGE_LIMIT,
                        "its polynomial has %zu monomials in each of %zu bins, which is over 8 "
                        "GiB: let fewer parameters float",
                        n, c->n_bins);
    const size_t size = n * c->n_bins;
    SWG_NEED(*result = calloc(1, sizeof **result + size * sizeof(double) +
                                     n * n_parameters * sizeof(uint32_t)));
    c->coefficients = (double *)(*result + 1);
    uint32_t *exponents = (uint32_t *)(c->coefficients + size);
    **result = (swage_polynomial){n, n_parameters, c->n_bins, exponents, c->coefficients};
    SWG_EACH(power, c->used)
        for (size_t p = 0; p < n_parameters; p++)
            *exponents++ = power->exponents[p];
    SWG_EACH(s, c->summands)
        SWG_TRY(add_coefficients(c, s));
    for (size_t i = 0; scale != 1 && i < size; i++)
        c->coefficients[i] *= scale;
    if (!swg_all_finite(c->coefficients, size))
        return swg_fail(SWAGE_INVALID, "a coefficient of its polynomial overflows");
    return SWAGE_OK;
}

static swage_status release_collector(collector *c, swage_status status) {
    SWG_EACH(s, c->summands)
        swg_layout_free(s->layout);
    SWG_RELEASE(c->summands);
    SWG_RELEASE(c->used);
    swg_expander_release(&c->expander);
    return status;
}

/* ---- Numerators and denominators ---- */

static bool share_rates(const swg_component *a, const swg_component *b) {
    return a->n_rates == b->n_rates && (a->n_rates == 0 || a->rates == b->rates);
}

/* The sum of all components that are normalized as `model` is. */
static swage_status make_numerator(const swage_template *fit, const swg_component *model, int order,
                                   swage_polynomial **result) {
    collector c = {.expander = {.fit = fit}, .n_bins = fit->info.histogram.n_bins};
    swage_status status = SWAGE_OK;
    SWG_EACH(component, fit->components)
        if (status == SWAGE_OK && share_rates(component, model))
            status = add_summand(&c, &component->sums[order - 1]);
    return release_collector(&c, status == SWAGE_OK ? collect(&c, 1, result) : status);
}

static swage_status make_denominator(const swage_template *fit, const swg_sum *rate, double scale,
                                     swage_polynomial **result) {
    collector c = {.expander = {.fit = fit}, .n_bins = 1};
    const swage_status status = add_summand(&c, rate);
    return release_collector(&c, status == SWAGE_OK ? collect(&c, scale, result) : status);
}

static swage_status make_fraction(const swage_template *fit, const swg_component *model, int order,
                                  swage_fraction *fraction) {
    SWG_TRY(make_numerator(fit, model, order, &fraction->numerator));
    SWG_NEED(fraction->denominators = calloc(model->n_rates + 1, sizeof(swage_polynomial *)));
    fraction->n_denominators = model->n_rates;
    for (size_t i = 0; i < model->n_rates; i++)
        SWG_TRY(make_denominator(fit, &model->rates[i], i == 0 ? 1 / model->old_rates : 1,
                                 &fraction->denominators[i]));
    return SWAGE_OK;
}

static swage_status check_sum(const swage_template *fit, swage_sum sum) {
    SWG_REQUIRE(sum == SWAGE_SUM_W || sum == SWAGE_SUM_W2);
    if (sum == SWAGE_SUM_W2 && !fit->info.has_errors)
        return swg_fail(SWAGE_STATE, "it has no sums of squared weights: fill it with Errors on");
    return SWAGE_OK;
}

/* Central squared weights have components of their own, which add nothing to the weights. */
static bool is_empty(const swg_component *component, swage_sum sum) {
    const swg_sum *own = &component->sums[sum == SWAGE_SUM_W2];
    return own->n_features == 0 && own->n_lists == 0;
}

static swage_status make_rational(const swage_template *fit, swage_sum sum,
                                  swage_rational **result) {
    SWG_TRY(check_sum(fit, sum));
    swage_rational *rational = *result = calloc(1, sizeof *rational);
    SWG_NEED(rational);
    rational->unit_sum = fit->by_sum;
    SWG_NEED(rational->fractions = calloc(fit->components.n + 1, sizeof *rational->fractions));
    SWG_EACH(component, fit->components) {
        if (is_empty(component, sum))
            continue;
        const swg_component *first = fit->components.at;
        while (is_empty(first, sum) || !share_rates(first, component))
            first++;
        if (first == component)
            SWG_TRY(make_fraction(fit, component, (int)sum,
                                  &rational->fractions[rational->n_fractions++]));
    }
    return SWAGE_OK;
}

swage_status swage_template_rational(const swage_template *fit, swage_sum sum,
                                     swage_rational **result) {
    SWG_REQUIRE(fit && result);
    *result = NULL;
    const swage_status status = make_rational(fit, sum, result);
    if (status != SWAGE_OK) {
        swage_rational_free(*result);
        *result = NULL;
        swg_prefix_error("template of '%s'", fit->info.histogram.name);
    }
    return status;
}

void swage_rational_free(swage_rational *rational) {
    if (!rational)
        return;
    for (size_t f = 0; f < rational->n_fractions; f++) {
        const swage_fraction *fraction = &rational->fractions[f];
        for (size_t i = 0; i < fraction->n_denominators; i++)
            free(fraction->denominators[i]);
        free(fraction->denominators);
        free(fraction->numerator);
    }
    free(rational->fractions);
    free(rational);
}

/* ---- Plain polynomials ---- */

static swage_status make_polynomial(const swage_template *fit, swage_sum sum,
                                    swage_polynomial **result) {
    SWG_TRY(check_sum(fit, sum));
    if (swage_template_is_normalized(fit))
        return swg_fail(SWAGE_STATE,
                        "it is divided by %s, so it is not a polynomial: ask for its rational "
                        "form, or make it without normalization",
                        fit->by_sum ? "its sum" : "rates");
    const swg_component without_rates = {0};
    return make_numerator(fit, &without_rates, (int)sum, result);
}

swage_status swage_template_polynomial(const swage_template *fit, swage_sum sum,
                                       swage_polynomial **result) {
    SWG_REQUIRE(fit && result);
    *result = NULL;
    const swage_status status = make_polynomial(fit, sum, result);
    if (status != SWAGE_OK) {
        free(*result);
        *result = NULL;
        swg_prefix_error("template of '%s'", fit->info.histogram.name);
    }
    return status;
}

bool swage_template_is_normalized(const swage_template *fit) {
    if (!fit)
        return false;
    SWG_EACH(component, fit->components)
        if (component->n_rates > 0)
            return true;
    return fit->by_sum;
}
