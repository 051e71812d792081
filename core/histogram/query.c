/* Which series a query means, and their values at a point. Nothing here changes the run. */
#include <math.h>

#include "histogram/histogram.h"
#include "settings/point.h"
#include "settings/schemes.h"
#include "settings/specializations.h"

/* ---- Selecting ---- */

static void find_series(swg_selection *s, const char *specialization) {
    size_t first, end;
    swg_find_series(s->histogram, s->scheme, specialization, &first, &end);
    s->has_errors = swg_histogram_errors(s->histogram, specialization) != SWG_ERRORS_NONE;
    s->n = end - first;
    s->series = s->n ? s->histogram->series.at + first : NULL;
}

static swage_status check_scheme(const swg_selection *s) {
    size_t first, end;
    swg_find_series(s->histogram, s->scheme, "", &first, &end);
    if (first < s->histogram->series.n &&
        swg_same(s->histogram->series.at[first]->key.scheme, s->scheme))
        return SWAGE_OK;
    if (swg_same(s->scheme, SWAGE_INPUT_SCHEME))
        return swg_fail(SWAGE_UNKNOWN, "the input scheme '%s' has no histograms", s->scheme);
    const swg_scheme *scheme;
    return swg_find_scheme(s->run, s->scheme, &scheme);
}

static swage_status find_contents(swg_selection *s) {
    const swg_histogram *histogram = s->histogram;
    SWG_TRY(check_scheme(s));
    find_series(s, s->specialization);
    if (s->n > 0 || swg_histogram_applies(histogram, s->specialization))
        return SWAGE_OK;
    if (*s->specialization) {
        SWG_TRY(swg_find_specialization(s->run, s->specialization, &s->specialization));
        find_series(s, "");
    }
    if (s->n > 0 || histogram->general != 0)
        return SWAGE_OK;
    if (histogram->specializations.n == 0)
        return swg_fail(SWAGE_STATE, "it is not filled, as CalcGeneralHistogram_%s is off",
                        histogram->info.name);
    return swg_fail(SWAGE_STATE,
                    "it is filled within specializations only, such as '%s': name one of those, or "
                    "switch CalcGeneralHistogram_%s on",
                    histogram->specializations.at[0], histogram->info.name);
}

static swage_status choose_group(swg_selection *s, size_t group) {
    if (group > s->n)
        return swg_fail(SWAGE_INVALID, "it has %zu groups of event IDs, not %zu", s->n, group);
    if (group > 0) {
        s->series += group - 1;
        s->n = 1;
    }
    return SWAGE_OK;
}

static swage_status select_series(const swage_run *run, const swage_histogram_query *query,
                                  size_t group, swg_selection *s) {
    *s = (swg_selection){.run = run};
    SWG_REQUIRE(run && query && query->histogram && query->scheme);
    swg_histogram *histogram;
    SWG_TRY(swg_find_histogram(run, query->histogram, &histogram));
    s->histogram = histogram;
    s->scheme = query->scheme;
    s->specialization = swg_or_empty(query->specialization);
    SWG_TRY_AT(find_contents(s), "histogram '%s'", query->histogram);
    SWG_TRY_AT(choose_group(s, group), "histogram '%s'", query->histogram);
    return SWAGE_OK;
}

/* The events were weighted at the fixed shifts, so their rates must be taken there too. */
static swage_status take_fixed_shifts(swg_selection *s) {
    SWG_TRY(swage_point_new(s->run, &s->own_point));
    SWG_TRY(swage_point_copy(s->own_point, s->point));
    s->point = s->own_point;
    SWG_EACH(fixed, s->histogram->fixed)
        for (size_t i = 0; i < fixed->axis->n_parameters; i++)
            SWG_TRY(swage_point_set(s->own_point, fixed->axis->name, fixed->axis->parameters[i],
                                    fixed->values[i], 0));
    return SWAGE_OK;
}

/* Central squared weights are normalized by the rates at zero shifts. */
static swage_status make_central_point(swg_selection *s) {
    SWG_TRY(swage_point_new(s->run, &s->central_point));
    SWG_TRY(swage_point_copy(s->central_point, s->point));
    SWG_EACH(axis, s->run->axes->axes)
        if (!(*axis)->is_complex && swg_point_values(s->point, *axis) && !(*axis)->hidden &&
            !swg_histogram_fixed(s->histogram, (*axis)->name))
            SWG_TRY(swage_point_reset(s->central_point, (*axis)->name));
    return SWAGE_OK;
}

swage_status swg_select(const swage_run *run, const swage_histogram_query *query,
                        const swage_point *point, swg_selection *s) {
    SWG_TRY(select_series(run, query, query ? query->group : 0, s));
    SWG_REQUIRE((unsigned)query->normalization <= SWAGE_NORMALIZE_SUM);
    SWG_TRY(swg_check_complete(run, s->histogram));
    SWG_TRY(swg_choose_point(run, &point));
    s->point = point;
    s->by_sum = query->normalization == SWAGE_NORMALIZE_SUM;
    s->by_rates = query->normalization == SWAGE_NORMALIZE_RATES ||
                  (query->normalization != SWAGE_NORMALIZE_NONE && swg_switch(run, SWG_NORMALIZE));
    if (s->by_rates && s->histogram->fixed.n > 0)
        SWG_TRY(take_fixed_shifts(s));
    if (s->by_rates && s->n > 0 && s->series[0]->bins.central_layout)
        SWG_TRY(make_central_point(s));
    return SWAGE_OK;
}

void swg_selection_release(swg_selection *selection) {
    if (selection->own_point)
        swage_point_free(selection->own_point);
    swage_point_free(selection->central_point);
}

swage_status swg_selection_check(const swg_selection *selection, const swg_series *series) {
    const swg_layout *layout = series->bins.layout;
    for (size_t k = 0; k < layout->n_axes; k++)
        if (swg_whole_axis(layout->axes[k])->hidden)
            return swg_fail(SWAGE_STATE, "the parameters of %s have changed since it was filled",
                            layout->axes[k]->name);
    if (selection->by_rates && series->key.mixed_rates)
        return swg_fail(SWAGE_STATE,
                        "it cannot be normalized by rates: it has collapsed decays whose rates "
                        "differ, or its file does not name their vertices. Fill it with Collapse "
                        "off, or with `Swage: {Normalize: true}`");
    return selection->by_rates ? swg_check_normalization(selection->run, series) : SWAGE_OK;
}

void swg_selection_count(const swg_selection *selection, uint64_t *counts) {
    for (size_t i = 0; i < selection->n; i++)
        SWG_EACH(bin, selection->series[i]->bins.filled)
            counts[bin->index] += bin->count;
}

swage_status swage_histogram_groups(const swage_run *run, const swage_histogram_query *query,
                                    size_t *n) {
    SWG_REQUIRE(n);
    swg_selection selection;
    SWG_TRY(select_series(run, query, 0, &selection));
    *n = selection.n;
    return SWAGE_OK;
}

swage_status swage_histogram_event_ids(const swage_run *run, const swage_histogram_query *query,
                                       const swage_event_id **ids, size_t *n) {
    SWG_REQUIRE(query && query->group > 0 && ids && n);
    swg_selection selection;
    SWG_TRY(select_series(run, query, query->group, &selection));
    *ids = selection.series[0]->key.ids;
    *n = selection.series[0]->key.n_ids;
    return SWAGE_OK;
}

/* ---- Evaluating ---- */

static swage_status add_sum(const swg_selection *s, swg_series *series, int order,
                            swg_arena *scratch, double *values) {
    const bool is_central = order == 2 && series->bins.central_layout;
    const swg_bins *bins = is_central ? series->bins.central : &series->bins;
    if (!bins)
        return SWAGE_OK;
    double ratio = 1;
    if (s->by_rates)
        SWG_TRY(swg_rate_ratio(s->run, series->key.rated, series->key.n_rated,
                               is_central ? s->central_point : s->point, s->scheme,
                               s->specialization, &ratio));
    const swage_complex *vectors[SWG_MAX_LAYOUT_AXES];
    for (size_t k = 0; k < bins->layout->n_axes; k++)
        SWG_TRY(swg_stored_vector(s, bins->layout->axes[k], scratch, &vectors[k]));
    return swg_excerpts_evaluate(&series->excerpts[order - 1], s->run->axes, bins, order, vectors,
                                 order == 1 ? ratio : ratio * ratio, scratch, values);
}

static swage_status add_series(const swg_selection *s, swg_series *series, swg_arena *scratch,
                               double *const sums[2]) {
    SWG_TRY(swg_selection_check(s, series));
    for (int order = 1; order <= 2; order++)
        if (sums[order - 1])
            SWG_TRY(add_sum(s, series, order, scratch, sums[order - 1]));
    return SWAGE_OK;
}

static swage_status divide_by_sum(size_t n, double *const sums[2]) {
    double total = 0;
    for (size_t i = 0; i < n; i++)
        total += sums[0][i];
    if (total == 0)
        return swg_fail(SWAGE_INVALID, "its sum is 0, so it cannot be divided by it");
    for (size_t i = 0; i < n; i++) {
        sums[0][i] /= total;
        if (sums[1])
            sums[1][i] = sums[1][i] / total / total;
    }
    return SWAGE_OK;
}

static swage_status evaluate(const swg_selection *s, swg_arena *scratch, swg_arena *kept,
                             double *sum_w, double *sum_w2) {
    const size_t n = s->histogram->info.n_bins;
    if (sum_w2 && !s->has_errors)
        return swg_fail(SWAGE_STATE, "it keeps no sums of squared weights%s",
                        s->histogram->info.flags & SWAGE_HISTOGRAM_SPECIALIZED_ERRORS
                            ? " outside its specializations"
                            : ": fill it with Errors on");
    if (!sum_w && !sum_w2)
        return SWAGE_OK;
    if (!sum_w && s->by_sum)
        SWG_NEED(sum_w = swg_arena_take(kept, n * sizeof *sum_w));
    double *const sums[] = {sum_w, sum_w2};
    for (int k = 0; k < 2; k++)
        if (sums[k])
            memset(sums[k], 0, n * sizeof(double));
    for (size_t i = 0; i < s->n; i++) {
        swg_arena_reset(scratch);
        SWG_TRY(add_series(s, s->series[i], scratch, sums));
    }
    for (int k = 0; k < 2; k++)
        if (sums[k] && !swg_all_finite(sums[k], n))
            return swg_fail(SWAGE_INVALID, "it overflows at this point");
    return s->by_sum ? divide_by_sum(n, sums) : SWAGE_OK;
}

swage_status swage_evaluate_histogram(const swage_run *run, const swage_histogram_query *query,
                                      const swage_point *point, double *sum_w, double *sum_w2,
                                      uint64_t *counts) {
    swg_selection selection;
    swg_arena scratch = {0}, kept = {0};
    swage_status status = swg_select(run, query, point, &selection);
    if (status == SWAGE_OK) {
        status = evaluate(&selection, &scratch, &kept, sum_w, sum_w2);
        if (status != SWAGE_OK)
            swg_prefix_error("histogram '%s'", query->histogram);
    }
    if (status == SWAGE_OK && counts) {
        memset(counts, 0, selection.histogram->info.n_bins * sizeof *counts);
        swg_selection_count(&selection, counts);
    }
    swg_selection_release(&selection);
    swg_arena_release(&scratch);
    swg_arena_release(&kept);
    return status;
}
