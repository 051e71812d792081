/* Making a template from a run. */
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

static swage_status describe(maker *m) {
    swage_template *fit = m->fit;
    uint64_t *counts = SWG_NEW(&fit->arena, uint64_t, fit->info.histogram.n_bins);
    SWG_NEED(counts);
    swg_selection_count(&m->selection, counts);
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

static swage_status add_component(maker *m, draft *d) {
    const size_t n_rates = m->selection.by_rates ? d->key->n_rated : 0;
    swg_reducer *reducer = d->is_central && n_rates > 0 ? &m->central_reducer : &m->reducer;
    swg_component component;
    SWG_TRY(swg_start_component(reducer, d->bins.layout, d->key->rated, n_rates, &component));
    SWG_TRY(swg_take_sums(m->fit, &d->bins, d->is_central ? 2 : 1, true, component.sums));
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
    SWG_TRY(swg_parse_floating(run, names, n, &m->reducer.arena, &m->reducer.floating,
                               &query.specialization));
    SWG_TRY(swg_select(run, &query, point, &m->selection));
    const swg_histogram_definition binning = swg_histogram_definition_of(m->selection.histogram);
    SWG_TRY(swg_template_start(&binning, names, n, run->isa, &m->fit));
    SWG_TRY(describe(m));
    m->reducer.fit = m->fit;
    m->reducer.selection = &m->selection;
    SWG_TRY(swg_start_floating(&m->reducer));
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
