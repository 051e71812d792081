/* The series of a histogram: their order, and which one an event or a saved group belongs to. */
#include "base/digest.h"
#include "histogram/histogram.h"
#include "settings/results.h"

/* The numbers that a series may need if all its bins are filled, counting each process's monomials
 * on their own: products of them are only ever held where they save memory. */
#define MAX_CELLS 0x1p32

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

static int compare_names(const swg_series_key *a, const swg_series_key *b) {
    const int order = strcmp(a->scheme, b->scheme);
    return order ? order : strcmp(a->specialization, b->specialization);
}

static int compare_keys(const swg_series_key *a, const swg_series_key *b) {
    int order = compare_names(a, b);
    order = order ? order : compare_ids(a->ids[0], b->ids[0]);
    order = order ? order : compare_shapes(a, b);
    return order ? order : compare_rates(a, b);
}

/* The number of series that come before a key; with `or_equal`, also those that equal it. */
static size_t count_before(const swg_histogram *histogram, const swg_series_key *key,
                           int (*compare)(const swg_series_key *, const swg_series_key *),
                           bool or_equal) {
    size_t low = 0, high = histogram->series.n;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const int order = compare(&histogram->series.at[middle]->key, key);
        if (order < 0 || (order == 0 && or_equal))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void swg_find_series(const swg_histogram *histogram, const char *scheme, const char *specialization,
                     size_t *first, size_t *end) {
    const swg_series_key key = {.scheme = scheme, .specialization = specialization};
    *first = count_before(histogram, &key, compare_names, false);
    *end = count_before(histogram, &key, compare_names, true);
}

static size_t place_of(const swg_histogram *histogram, const swg_series *series) {
    size_t i = count_before(histogram, &series->key, compare_keys, false);
    while (histogram->series.at[i] != series)
        i++;
    return i;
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

/* One of the series whose names and one of whose IDs have a certain digest. */
typedef struct holder {
    swg_series *series; /* NULL once it is removed */
    struct holder *next;
} holder;

static uint64_t digest_of(const swg_series_key *key, swage_event_id id) {
    swg_digest digest = {0};
    swg_digest_add(&digest, key->scheme, strlen(key->scheme) + 1);
    swg_digest_add(&digest, key->specialization, strlen(key->specialization) + 1);
    if (id.n > 0)
        swg_digest_add(&digest, id.processes, id.n * sizeof *id.processes);
    return swg_digest_value(&digest);
}

static holder *holders_of(const swg_histogram *histogram, const swg_series_key *key,
                          swage_event_id id) {
    const uint64_t digest = digest_of(key, id);
    return swg_map_find(&histogram->holders, &digest, sizeof digest);
}

static swage_status add_holder(swg_histogram *histogram, swg_series *series, swage_event_id id) {
    const uint64_t digest = digest_of(&series->key, id);
    holder *first = swg_map_find(&histogram->holders, &digest, sizeof digest);
    for (holder *h = first; h; h = h->next) {
        if (!h->series) {
            h->series = series;
            return SWAGE_OK;
        }
    }
    holder *added =
        swg_arena_copy(&histogram->holders.keys, &(holder){series, first}, sizeof *added);
    SWG_NEED(added);
    return swg_map_put(&histogram->holders, &digest, sizeof digest, added);
}

static void remove_holders(swg_histogram *histogram, const swg_series *series) {
    SWG_EACH(id, series->ids)
        for (holder *h = holders_of(histogram, &series->key, *id); h; h = h->next)
            if (h->series == series)
                h->series = NULL;
}

static swage_status add_ids(swg_histogram *histogram, swg_series *series,
                            const swg_series_key *key) {
    SWG_NEED(SWG_RESERVE(series->ids, series->ids.n + key->n_ids));
    series->key.ids = series->ids.at;
    for (size_t i = 0; i < key->n_ids; i++) {
        swage_event_id id = key->ids[i];
        size_t place;
        if (find_id(series, id, &place))
            continue;
        SWG_NEED(id.processes =
                     swg_arena_copy(&series->arena, id.processes, id.n * sizeof(uint64_t)));
        SWG_TRY(add_holder(histogram, series, id));
        memmove(series->ids.at + place + 1, series->ids.at + place,
                (series->ids.n - place) * sizeof id);
        series->ids.at[place] = id;
        series->key.n_ids = ++series->ids.n;
    }
    return SWAGE_OK;
}

/* ---- Making and removing ---- */

void swg_series_touch(swg_series *series) {
    swg_excerpts_drop(&series->excerpts[0]);
    swg_excerpts_drop(&series->excerpts[1]);
}

static void free_series(swg_series *series) {
    swg_series_touch(series);
    swg_bins_clear(&series->bins);
    SWG_RELEASE(series->ids);
    swg_arena_release(&series->arena);
    free(series);
}

void swg_remove_series(swg_histogram *histogram, swg_series *series) {
    SWG_REMOVE(histogram->series, place_of(histogram, series));
    remove_holders(histogram, series);
    swg_map_release(&histogram->routes);
    free_series(series);
}

void swg_histogram_clear(swg_histogram *histogram) {
    SWG_EACH(series, histogram->series)
        free_series(*series);
    SWG_RELEASE(histogram->series);
    swg_map_release(&histogram->routes);
    swg_map_release(&histogram->holders);
    histogram->info.n_nan = histogram->reported_nan = 0;
    histogram->n_filled = histogram->n_judged = 0;
    histogram->has_inner_event = histogram->has_outer_event = false;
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
        uses |= swg_whole_axis(series->bins.layout->axes[k]) == axis;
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
                    "or name the parameters that you need under Float",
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
    return SWAGE_OK;
}

static swage_status start_series(swage_run *run, swg_histogram *histogram,
                                 const swg_series_key *key, swg_series *series) {
    SWG_TRY(swg_plan_storage(run, histogram, key, &series->arena, &series->bins, &series->cuts));
    SWG_TRY(check_size(histogram, series->bins.layout));
    SWG_TRY(copy_key(run, key, series));
    return add_ids(histogram, series, key);
}

swage_status swg_append_series(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                               swg_series **result) {
    SWG_NEED(SWG_RESERVE(histogram->series, histogram->series.n + 1));
    swg_series *series = calloc(1, sizeof *series);
    SWG_NEED(series);
    const swage_status status = start_series(run, histogram, key, series);
    if (status != SWAGE_OK) {
        remove_holders(histogram, series);
        free_series(series);
        return status;
    }
    const size_t i = count_before(histogram, &series->key, compare_keys, true);
    swg_series **all = histogram->series.at;
    memmove((void *)(all + i + 1), (void *)(all + i),
            (histogram->series.n++ - i) * sizeof(swg_series *));
    all[i] = series;
    *result = series;
    return SWAGE_OK;
}

/* ---- Which series ---- */

static bool same_kind(const swg_series_key *a, const swg_series_key *b) {
    return swg_same(a->scheme, b->scheme) && swg_same(a->specialization, b->specialization) &&
           compare_shapes(a, b) == 0;
}

static swage_status join(swg_histogram *histogram, swg_series *series, const swg_series_key *key,
                         swg_series **result) {
    const size_t i = place_of(histogram, series);
    *result = series;
    if (!swg_same_rates(&series->key, key)) {
        series->key.mixed_rates = true;
        series->key.n_rated = 0;
    }
    const swage_status status = add_ids(histogram, series, key);
    keep_order(histogram, i);
    return status;
}

/* Which rates a series may have, to take the events of a key. */
typedef enum rate_rule { SAME_RATES, SAME_OR_UNKNOWN_RATES, ANY_RATES } rate_rule;

static bool suits(const swg_series *series, const swg_series_key *key, rate_rule rule) {
    const bool unknown = series->key.mixed_rates || key->mixed_rates;
    return same_kind(&series->key, key) &&
           (rule == ANY_RATES || (rule == SAME_OR_UNKNOWN_RATES && unknown) ||
            swg_same_rates(&series->key, key));
}

/* Returns the first series that suits a key and shares an ID with it, or NULL. */
static swg_series *find_sharing(const swg_histogram *histogram, const swg_series_key *key,
                                rate_rule rule, bool *several) {
    swg_series *found = NULL;
    *several = false;
    for (size_t i = 0, place; i < key->n_ids; i++) {
        for (const holder *h = holders_of(histogram, key, key->ids[i]); h; h = h->next) {
            if (!h->series || h->series == found || !suits(h->series, key, rule) ||
                !find_id(h->series, key->ids[i], &place))
                continue;
            *several |= found != NULL;
            if (!found || compare_keys(&h->series->key, &found->key) < 0)
                found = h->series;
        }
    }
    return found;
}

/* Joins a key to the series that its events belong to, or appends one. */
static swage_status place(swage_run *run, swg_histogram *histogram, const swg_series_key *key,
                          swg_series **result) {
    const bool collapse = histogram->info.flags & SWAGE_HISTOGRAM_COLLAPSE;
    const rate_rule rule = collapse && !swg_switch(run, SWG_NORMALIZE) ? ANY_RATES : SAME_RATES;
    bool several;
    swg_series *found = find_sharing(histogram, key, rule, &several);
    size_t i = 0, end = 0;
    if (!found && collapse)
        swg_find_series(histogram, key->scheme, key->specialization, &i, &end);
    for (; !found && i < end; i++)
        if (suits(histogram->series.at[i], key, rule))
            found = histogram->series.at[i];
    return found ? join(histogram, found, key, result)
                 : swg_append_series(run, histogram, key, result);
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
    swg_judge_new_series(run, histogram, &(*series)->bins);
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
    bool several;
    swg_series *old = find_sharing(histogram, key, SAME_OR_UNKNOWN_RATES, &several);
    if (several)
        return swg_fail(SWAGE_MISMATCH, "a group of event IDs spans two groups of scheme '%s'",
                        key->scheme);
    if (merge)
        return old ? join(histogram, old, key, result) : place(run, histogram, key, result);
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
    swg_series_touch(*series);
    return SWAGE_OK;
}
