/* The series of a histogram: their order, and which one an event or a saved group belongs to. */
#include "histogram/histogram.h"
#include "run/log.h"
#include "settings/results.h"

/* The numbers that a series may need if all its bins are filled, counting each process's monomials
 * on their own: products of them are only ever held where they save memory. */
#define MAX_CELLS 0x1p32

/* Bytes of squared weights that deserve a warning. */
#define LARGE_SQUARES 2e9

/* ---- Order ---- */

static int compare_sizes(uint64_t a, uint64_t b) { return (a > b) - (a < b); }

int swg_shape_compare(const swg_shape *a, const swg_shape *b) {
    int order = compare_sizes(a->n_axes, b->n_axes);
    for (size_t k = 0; order == 0 && k < a->n_axes; k++)
        order = strcmp(a->axes[k]->name, b->axes[k]->name);
    for (size_t k = 0; order == 0 && k < a->n_axes; k++)
        order = compare_sizes(a->axes[k]->index, b->axes[k]->index);
    return order;
}

static int compare_ids(swage_event_id a, swage_event_id b) {
    int order = 0;
    for (size_t i = 0; order == 0 && i < a.n && i < b.n; i++)
        order = compare_sizes(a.processes[i], b.processes[i]);
    return order ? order : compare_sizes(a.n, b.n);
}

static int compare_shapes(const swg_series_key *a, const swg_series_key *b) {
    int order = compare_sizes(a->n_shapes, b->n_shapes);
    for (size_t p = 0; order == 0 && p < a->n_shapes; p++)
        order = a->shapes[p] == b->shapes[p] ? 0 : swg_shape_compare(a->shapes[p], b->shapes[p]);
    return order;
}

static int compare_rates(const swg_series_key *a, const swg_series_key *b) {
    if (a->mixed_rates || b->mixed_rates)
        return a->mixed_rates - b->mixed_rates;
    int order = compare_sizes(a->n_rated, b->n_rated);
    for (size_t i = 0; order == 0 && i < a->n_rated; i++)
        order = swg_rate_key_compare(a->rated[i], b->rated[i]);
    return order;
}

bool swg_same_rates(const swg_series_key *a, const swg_series_key *b) {
    return compare_rates(a, b) == 0;
}

static int compare_keys(const swg_series_key *a, const swg_series_key *b) {
    int order = strcmp(a->scheme, b->scheme);
    order = order ? order : strcmp(a->specialization, b->specialization);
    order = order ? order : compare_ids(a->ids[0], b->ids[0]);
    order = order ? order : compare_shapes(a, b);
    return order ? order : compare_rates(a, b);
}

/* Moves the series at `i`, whose key has changed, to its place. */
static void keep_order(swg_histogram *histogram, size_t i) {
    swg_series **all = histogram->series.at, *series = all[i];
    for (; i > 0 && compare_keys(&all[i - 1]->key, &series->key) > 0; i--)
        all[i] = all[i - 1];
    for (; i + 1 < histogram->series.n && compare_keys(&all[i + 1]->key, &series->key) < 0; i++)
        all[i] = all[i + 1];
    all[i] = series;
}

/* ---- Event IDs ---- */

/* Whether a series has an ID, and where it is or belongs. */
static bool find_id(const swg_series *series, swage_event_id id, size_t *place) {
    size_t low = 0, high = series->ids.n;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (compare_ids(series->ids.at[middle], id) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    *place = low;
    return low < series->ids.n && compare_ids(series->ids.at[low], id) == 0;
}

static swage_status add_ids(swg_series *series, const swg_series_key *key) {
    SWG_NEED(SWG_RESERVE(series->ids, series->ids.n + key->n_ids));
    series->key.ids = series->ids.at;
    for (size_t i = 0; i < key->n_ids; i++) {
        swage_event_id id = key->ids[i];
        size_t place;
        if (find_id(series, id, &place))
            continue;
        SWG_NEED(id.processes =
                     swg_arena_copy(&series->arena, id.processes, id.n * sizeof(uint64_t)));
        memmove(series->ids.at + place + 1, series->ids.at + place,
                (series->ids.n - place) * sizeof id);
        series->ids.at[place] = id;
        series->key.n_ids = ++series->ids.n;
    }
    return SWAGE_OK;
}

static bool shares_id(const swg_series *series, const swg_series_key *key) {
    size_t place;
    for (size_t i = 0; i < key->n_ids; i++)
        if (find_id(series, key->ids[i], &place))
            return true;
    return false;
}

/* ---- Making and removing ---- */

static void free_series(swg_series *series) {
    swg_bins_clear(&series->bins);
    SWG_RELEASE(series->ids);
    swg_arena_release(&series->arena);
    free(series);
}

void swg_remove_series(swg_histogram *histogram, swg_series *series) {
    size_t i = 0;
    while (histogram->series.at[i] != series)
        i++;
    SWG_REMOVE(histogram->series, i);
    swg_map_release(&histogram->routes);
    free_series(series);
}

void swg_histogram_clear(swg_histogram *histogram) {
    SWG_EACH(series, histogram->series)
        free_series(*series);
    SWG_RELEASE(histogram->series);
    swg_map_release(&histogram->routes);
    histogram->info.n_nan = histogram->reported_nan = 0;
    histogram->incomplete = NULL;
    histogram->is_refused = false;
}

bool swg_histogram_filled(const swg_histogram *histogram) {
    SWG_EACH(series, histogram->series)
        if ((*series)->bins.filled.n > 0)
            return true;
    return false;
}

static bool series_uses(const swg_series *series, const swg_axis *axis) {
    bool uses = !axis;
    for (size_t k = 0; k < series->bins.layout->n_axes; k++)
        uses |= series->bins.layout->axes[k] == axis;
    return uses && series->bins.filled.n > 0;
}

bool swg_histograms_use(const swage_run *run, const swg_axis *axis) {
    for (size_t h = 0; run->histograms && h < run->histograms->all.n; h++)
        SWG_EACH(series, run->histograms->all.at[h]->series)
            if (series_uses(*series, axis))
                return true;
    return false;
}

static swage_status check_size(const swg_histogram *histogram, const swg_layout *layout) {
    double monomials = 0;
    for (size_t p = 0; p < layout->n_parts; p++)
        monomials += layout->parts[p].n_monomials;
    if ((double)histogram->info.n_bins * monomials <= MAX_CELLS)
        return SWAGE_OK;
    return swg_fail(SWAGE_LIMIT,
                    "its %zu bins x %.0f monomials are over the limit of %.0f: use fewer bins, "
                    "specialize the coefficients or fix the shifts",
                    histogram->info.n_bins, monomials, MAX_CELLS);
}

static swage_status copy_key(swage_run *run, const swg_series_key *key, swg_series *series) {
    const size_t n_rated = key->mixed_rates ? 0 : key->n_rated;
    swg_rate_key *rated = swg_arena_copy(&series->arena, key->rated, n_rated * sizeof *rated);
    SWG_NEED(rated);
    for (swg_rate_key *copy = rated; copy < rated + n_rated; copy++)
        SWG_NEED(copy->vertex.pdg = swg_arena_copy(&series->arena, copy->vertex.pdg,
                                                   copy->vertex.n * sizeof(int32_t)));
    series->key = (swg_series_key){
        .scheme = swg_intern(run, key->scheme),
        .specialization = swg_intern(run, key->specialization),
        .shapes = swg_arena_copy(&series->arena, key->shapes, key->n_shapes * sizeof(swg_shape *)),
        .n_shapes = key->n_shapes,
        .rated = rated,
        .n_rated = n_rated,
        .mixed_rates = key->mixed_rates};
    SWG_NEED(series->key.scheme && series->key.specialization && series->key.shapes);
    return add_ids(series, key);
}

swage_status swg_append_series(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                               swg_series **result) {
    swg_layout *layout;
    SWG_TRY(
        swg_layouts_find(&run->histograms->layouts, key->shapes, key->n_shapes, run->isa, &layout));
    SWG_TRY(check_size(histogram, layout));
    SWG_NEED(SWG_RESERVE(histogram->series, histogram->series.n + 1));
    swg_series *series = calloc(1, sizeof *series);
    SWG_NEED(series);
    series->bins = (swg_bins){.layout = layout,
                              .n_bins = histogram->info.n_bins,
                              .errors = swg_histogram_has_errors(histogram, key->specialization)};
    const swage_status status = copy_key(run, key, series);
    if (status != SWAGE_OK) {
        free_series(series);
        return status;
    }
    histogram->series.at[histogram->series.n++] = series;
    keep_order(histogram, histogram->series.n - 1);
    *result = series;
    return SWAGE_OK;
}

/* ---- Which series ---- */

static bool same_kind(const swg_series_key *a, const swg_series_key *b) {
    return swg_same(a->scheme, b->scheme) && swg_same(a->specialization, b->specialization) &&
           compare_shapes(a, b) == 0;
}

static swage_status join(swg_histogram *histogram, size_t i, const swg_series_key *key,
                         swg_series **result) {
    swg_series *series = *result = histogram->series.at[i];
    if (!swg_same_rates(&series->key, key)) {
        series->key.mixed_rates = true;
        series->key.n_rated = 0;
    }
    const swage_status status = add_ids(series, key);
    keep_order(histogram, i);
    return status;
}

/* Joins a key to the series that its events belong to, or appends one. */
static swage_status place(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                          swg_series **result) {
    const bool collapse = histogram->info.flags & SWAGE_HISTOGRAM_COLLAPSE;
    const bool mix_rates = collapse && !swg_switch(run, SWG_NORMALIZE);
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < histogram->series.n; i++) {
        const swg_series *series = histogram->series.at[i];
        if (!same_kind(&series->key, key) || !(mix_rates || swg_same_rates(&series->key, key)))
            continue;
        if (shares_id(series, key))
            return join(histogram, i, key, result);
        if (collapse && best == SIZE_MAX)
            best = i;
    }
    return best != SIZE_MAX ? join(histogram, best, key, result)
                            : swg_append_series(run, histogram, key, result);
}

static void warn_of_size(const swage_run *run, swg_histogram *histogram, const swg_bins *bins) {
    const double bytes = 8 * bins->layout->monomials[1].count * (double)bins->n_bins;
    if (!bins->errors || bytes < LARGE_SQUARES || histogram->warned_of_size)
        return;
    histogram->warned_of_size = true;
    swg_log(run, SWAGE_WARNING,
            "histogram '%s': its sums of squared weights grow with the sample, up to %.3g GB for "
            "one scheme; for a large sample, keep them within a specialization or fix the shifts",
            histogram->info.name, bytes / 1e9);
}

swage_status swg_route_event(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                             swg_series **series) {
    enum { HEAD = 3 };
    uint64_t words[HEAD + 2 * SWG_MAX_PROCESSES] = {(uintptr_t)key->scheme,
                                                    (uintptr_t)key->specialization, key->n_shapes};
    size_t n = HEAD;
    for (size_t p = 0; p < key->n_shapes; p++)
        words[n++] = (uintptr_t)key->shapes[p];
    for (size_t p = 0; p < key->ids->n; p++)
        words[n++] = key->ids->processes[p];
    *series = swg_map_find(&histogram->routes, words, n * sizeof *words);
    /* Settings can change the rates of an ID, so those are compared each time. */
    if (*series && ((*series)->key.mixed_rates ? !swg_switch(run, SWG_NORMALIZE)
                                               : swg_same_rates(&(*series)->key, key)))
        return SWAGE_OK;
    SWG_TRY(place(run, histogram, key, series));
    warn_of_size(run, histogram, &(*series)->bins);
    return swg_map_put(&histogram->routes, words, n * sizeof *words, *series);
}

static swage_status check_key(const swg_series_key *key) {
    if (!*key->scheme || key->n_ids == 0)
        return swg_fail(SWAGE_INVALID, "its contents have no %s",
                        *key->scheme ? "event ID" : "scheme");
    for (const swage_event_id *id = key->ids; id < key->ids + key->n_ids; id++)
        for (size_t i = 1; i < id->n; i++)
            if (id->processes[i] < id->processes[i - 1])
                return swg_fail(SWAGE_INVALID, "the processes of an event ID are not in order");
    return SWAGE_OK;
}

static swage_status open_series(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                                bool merge, swg_series **result) {
    SWG_TRY(check_key(key));
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < histogram->series.n; i++) {
        const swg_series *series = histogram->series.at[i];
        const bool rates_agree =
            series->key.mixed_rates || key->mixed_rates || swg_same_rates(&series->key, key);
        if (!same_kind(&series->key, key) || !rates_agree || !shares_id(series, key))
            continue;
        if (found != SIZE_MAX)
            return swg_fail(SWAGE_MISMATCH, "a group of event IDs spans two groups of scheme '%s'",
                            key->scheme);
        found = i;
    }
    if (merge)
        return found == SIZE_MAX ? place(run, histogram, key, result)
                                 : join(histogram, found, key, result);
    swg_series *old = found == SIZE_MAX ? NULL : histogram->series.at[found];
    SWG_TRY(swg_append_series(run, histogram, key, result));
    if (old)
        swg_remove_series(histogram, old);
    return SWAGE_OK;
}

swage_status swg_open_series(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                             bool merge, swg_series **series) {
    swg_series_key whole = *key;
    const swg_shape *no_axes;
    whole.specialization = swg_or_empty(key->specialization);
    if (key->n_shapes == 0) {
        SWG_TRY(swg_axes_shape(run->axes, NULL, 0, &no_axes));
        whole.shapes = &no_axes;
        whole.n_shapes = 1;
    }
    SWG_TRY_AT(open_series(run, histogram, &whole, merge, series), "histogram '%s'",
               histogram->info.name);
    return SWAGE_OK;
}

/* ---- Settling ---- */

swage_status swg_settle_histogram(swg_histogram *histogram) {
    swg_series *const *all = histogram->series.at;
    for (size_t first = 0, end = 0; first < histogram->series.n; first = end) {
        size_t filled = 0;
        for (; end < histogram->series.n && all[end]->key.scheme == all[first]->key.scheme &&
               all[end]->key.specialization == all[first]->key.specialization;
             end++)
            filled += all[end]->bins.filled.n;
        for (size_t i = first; i < end; i++) {
            const double doubles = (double)filled * all[i]->bins.layout->monomials[0].count;
            SWG_TRY(swg_bins_settle(&all[i]->bins, doubles <= SWG_GENEROUS_DOUBLES));
        }
    }
    return SWAGE_OK;
}

swage_status swage_settle_histograms(swage_run *run) {
    SWG_REQUIRE(run);
    if (!run->histograms)
        return SWAGE_OK;
    SWG_EACH(each, run->histograms->all) {
        swg_histogram *histogram = *each;
        SWG_TRY_AT(swg_settle_histogram(histogram), "histogram '%s'", histogram->info.name);
        if (histogram->info.n_nan > histogram->reported_nan)
            swg_report_nan(run, histogram);
    }
    SWG_EACH(layout, run->histograms->layouts)
        if ((*layout)->scratch.first)
            swg_arena_release(&(*layout)->scratch);
    return SWAGE_OK;
}
