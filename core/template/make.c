/* Making a template from a run. */
#include "settings/point.h"
#include "template/template.h"

/* A component while its series are added. */
typedef struct draft {
    swg_bins bins;
    const swg_series_key *key; /* of the first */
    bool is_central;           /* it has central squared weights, and gives nothing else */
} draft;

typedef struct maker {
    swg_selection selection;
    swg_reducer reducer;
    /* For the rates of central squared weights, in which no shift floats or is moved. */
    swg_selection central_selection;
    swg_reducer central_reducer;
    swage_template *fit;
    SWG_ARRAY(draft) drafts;
} maker;

/* ---- Parameters ---- */

static swage_status parse_floating(const swage_run *run, const char *text, swg_arena *arena,
                                   swg_floating *floating) {
    char *group = swg_arena_text(arena, text);
    SWG_NEED(group);
    char *name = strchr(group, ':');
    if (!name)
        return swg_fail(SWAGE_INVALID, "write it as GROUP:NAME, and a coefficient with :re or :im");
    *name++ = 0;
    SWG_TRY(swg_find_axis(run, group, &floating->axis));
    char *part = strrchr(name, ':');
    floating->imaginary = part && swg_same(part, ":im");
    const bool has_part = floating->imaginary || (part && swg_same(part, ":re"));
    if (has_part)
        *part = 0;
    SWG_TRY(swg_axis_parameter(floating->axis, name, &floating->index));
    if (has_part != floating->axis->is_complex)
        return swg_fail(SWAGE_INVALID, has_part ? "a shift is real: leave out its :re or :im"
                                                : "it is complex: add :re or :im");
    return SWAGE_OK;
}

/* The specialization that a group such as "BtoCTauNu@JM" belongs to, or NULL. */
static const char *specialization_of(const swg_axis *axis) {
    const char *at = axis->is_complex ? strchr(axis->name, '@') : NULL;
    return at ? at + 1 : NULL;
}

/* A parameter that the contents have been stripped of would float without any effect. */
static swage_status check_floating(const swg_selection *s, const swg_floating *all, size_t p) {
    const swg_axis *axis = all[p].axis;
    for (size_t q = 0; q < p; q++)
        if (all[q].axis == axis && all[q].index == all[p].index &&
            all[q].imaginary == all[p].imaginary)
            return swg_fail(SWAGE_INVALID, "it is named twice");
    if (swg_histogram_fixed(s->histogram, axis->name))
        return swg_fail(SWAGE_STATE, "the histogram was filled at fixed shifts of %s", axis->name);
    const swg_substitution *substitution = swg_find_substitution(s->run, s->specialization, axis);
    if (substitution)
        return swg_fail(SWAGE_INVALID, "within '%s', only the coordinates of %s can float",
                        s->specialization, substitution->to->name);
    if (specialization_of(axis) && !swg_same(specialization_of(axis), s->specialization))
        return swg_fail(SWAGE_INVALID, "it is not a coordinate of the specialization '%s'",
                        s->specialization);
    return SWAGE_OK;
}

static swage_status describe(maker *m, const swg_floating *floating) {
    swage_template *fit = m->fit;
    double *start = SWG_NEW(&fit->arena, double, fit->info.n_parameters);
    uint64_t *counts = SWG_NEW(&fit->arena, uint64_t, fit->info.histogram.n_bins);
    SWG_NEED(start && counts);
    for (size_t p = 0; p < fit->info.n_parameters; p++) {
        const swg_floating *f = &floating[p];
        const swage_complex *values = swg_point_values(m->selection.point, f->axis);
        const swage_complex value = (values ? values : f->axis->initial)[f->index];
        start[p] = f->imaginary ? value.im : value.re;
    }
    swg_selection_count(&m->selection, counts);
    fit->info.start = start;
    fit->info.counts = counts;
    fit->info.has_errors = m->selection.has_errors;
    fit->info.histogram.n_nan = m->selection.histogram->info.n_nan;
    fit->by_sum = m->selection.by_sum;
    return SWAGE_OK;
}

/* ---- Components ---- */

static swage_status add_bins(maker *m, const swg_bins *bins, const swg_series_key *key,
                             bool is_central) {
    const swg_shape *shapes[SWG_MAX_PROCESSES] = {0};
    for (size_t p = 0; p < bins->layout->n_parts; p++)
        shapes[p] = bins->layout->parts[p].shape;
    swg_layout *layout;
    SWG_TRY(swg_reduce_shapes(&m->reducer, shapes, bins->layout->n_parts, &layout));
    SWG_EACH(known, m->drafts)
        if (known->bins.layout == layout && known->is_central == is_central &&
            (!m->selection.by_rates || swg_same_rates(known->key, key)))
            return swg_reduce_bins(&m->reducer, bins, &known->bins);
    const draft fresh = {
        {.layout = layout, .n_bins = bins->n_bins, .errors = bins->errors}, key, is_central};
    SWG_NEED(SWG_PUSH(m->drafts, fresh));
    return swg_reduce_bins(&m->reducer, bins, &m->drafts.at[m->drafts.n - 1].bins);
}

static swage_status add_series(maker *m, const swg_series *series) {
    SWG_TRY(swg_selection_check(&m->selection, series));
    SWG_TRY(add_bins(m, &series->bins, &series->key, false));
    return series->bins.central ? add_bins(m, series->bins.central, &series->key, true) : SWAGE_OK;
}

/* Makes the sums of some bins from an order on, which give their events to the template. */
static swage_status take_sums(swage_template *fit, swg_bins *bins, int first_order, swg_sum *sums) {
    SWG_TRY(swg_bins_settle(bins, true));
    swg_arena_release(&bins->layout->scratch);
    for (int order = first_order; order <= (bins->errors ? 2 : 1); order++)
        SWG_TRY(swg_sum_from_bins(fit, bins, order, &sums[order - 1]));
    SWG_EACH(bin, bins->filled) {
        SWG_NEED(!bin->events || SWG_PUSH(fit->buffers, bin->events));
        bin->events = NULL;
    }
    return SWAGE_OK;
}

static swage_status reduce_rate(swg_reducer *reducer, const swg_factor *factor, swg_bins *from,
                                swg_bins *to, swg_sum *sum) {
    SWG_TRY(swg_layout_new(&factor->shape, 1, reducer->fit->isa, &from->layout));
    SWG_TRY(swg_bins_add_event(from, 0, 1, factor));
    SWG_TRY(swg_reduce_shapes(reducer, &factor->shape, 1, &to->layout));
    SWG_TRY(swg_reduce_bins(reducer, from, to));
    return take_sums(reducer->fit, to, 1, sum);
}

static swage_status add_rate(swg_reducer *reducer, swg_rate_key key, swg_component *component) {
    const swg_selection *s = reducer->selection;
    const swg_rate *rate;
    double old;
    SWG_TRY(swg_find_rate(s->run, key, s->scheme, &rate));
    SWG_TRY(swg_rate_value(s->run, rate, s->point, SWAGE_INPUT_SCHEME, "", &old));
    component->old_rates *= old;
    const swg_slot *slot = swg_find_slot(&rate->factors, s->scheme, s->specialization);
    if (!slot)
        return swg_fail(SWAGE_STATE, "the rate of %s is known only within other specializations",
                        swg_vertex_label(key.vertex).text);
    const swg_factor factor = swg_slot_factor(slot, rate->factors.data);
    swg_bins from = {.n_bins = 1}, to = {.n_bins = 1};
    const swage_status status =
        reduce_rate(reducer, &factor, &from, &to, &component->rates[component->n_rates++]);
    swg_bins_clear(&from);
    swg_bins_clear(&to);
    swg_layout_free(from.layout);
    return status;
}

static swage_status add_component(maker *m, draft *d) {
    const size_t n_rates = m->selection.by_rates ? d->key->n_rated : 0;
    swg_component component = {
        .sums = {{.layout = d->bins.layout, .order = 1}, {.layout = d->bins.layout, .order = 2}},
        .old_rates = 1,
        .rates = SWG_NEW(&m->fit->arena, swg_sum, n_rates)};
    SWG_NEED(component.rates);
    for (size_t i = 0; i < n_rates; i++)
        SWG_TRY(add_rate(d->is_central ? &m->central_reducer : &m->reducer, d->key->rated[i],
                         &component));
    SWG_TRY(take_sums(m->fit, &d->bins, d->is_central ? 2 : 1, component.sums));
    swg_bins_clear(&d->bins);
    SWG_NEED(SWG_PUSH(m->fit->components, component));
    return SWAGE_OK;
}

static swage_status start_central_reducer(maker *m) {
    const size_t n = m->fit->info.n_parameters;
    swg_floating *floating = SWG_NEW(&m->reducer.arena, swg_floating, n);
    SWG_NEED(floating);
    for (size_t p = 0; p < n; p++)
        if (m->reducer.floating[p].axis->is_complex)
            floating[p] = m->reducer.floating[p];
    m->central_selection = m->selection;
    m->central_selection.point = m->selection.central_point;
    m->central_reducer =
        (swg_reducer){.fit = m->fit, .selection = &m->central_selection, .floating = floating};
    return SWAGE_OK;
}

static swage_status add_contents(maker *m) {
    if (m->selection.central_point)
        SWG_TRY(start_central_reducer(m));
    for (size_t i = 0; i < m->selection.n; i++)
        SWG_TRY(add_series(m, m->selection.series[i]));
    SWG_EACH(d, m->drafts)
        SWG_TRY(add_component(m, d));
    return SWAGE_OK;
}

static swage_status make(maker *m, const swage_run *run, swage_histogram_query query,
                         const swage_point *point, const char *const *names, size_t n) {
    swg_floating *floating = SWG_NEW(&m->reducer.arena, swg_floating, n);
    SWG_NEED(floating);
    for (size_t p = 0; p < n; p++) {
        SWG_REQUIRE(names[p]);
        SWG_TRY_AT(parse_floating(run, names[p], &m->reducer.arena, &floating[p]),
                   "floating parameter '%s'", names[p]);
        if (!*swg_or_empty(query.specialization))
            query.specialization = specialization_of(floating[p].axis);
    }
    SWG_TRY(swg_select(run, &query, point, &m->selection));
    for (size_t p = 0; p < n; p++)
        SWG_TRY_AT(check_floating(&m->selection, floating, p), "floating parameter '%s'", names[p]);

    const swg_histogram_definition binning = swg_histogram_definition_of(m->selection.histogram);
    SWG_TRY(swg_template_start(&binning, names, n, run->isa, &m->fit));
    SWG_TRY(describe(m, floating));
    m->reducer.fit = m->fit;
    m->reducer.selection = &m->selection;
    m->reducer.floating = floating;
    SWG_TRY_AT(add_contents(m), "histogram '%s'", query.histogram);
    return SWAGE_OK;
}

swage_status swage_template_new(const swage_run *run, const swage_histogram_query *query,
                                const swage_point *point, const char *const *floating, size_t n,
                                swage_template **result) {
    SWG_REQUIRE(run && query && result && (floating || n == 0));
    maker m = {0};
    const swage_status status = make(&m, run, *query, point, floating, n);
    SWG_EACH(d, m.drafts)
        swg_bins_clear(&d->bins);
    SWG_RELEASE(m.drafts);
    swg_reducer_release(&m.reducer);
    swg_reducer_release(&m.central_reducer);
    swg_selection_release(&m.selection);
    if (status != SWAGE_OK)
        swage_template_free(m.fit);
    *result = status == SWAGE_OK ? m.fit : NULL;
    return status;
}
