/* Filling. This is the serial part of a threaded run, so all that can be is decided once for each
 * class of events in a batch; and nothing is added before all of that has gone well. */
#include "engine/batch.h"
#include "histogram/histogram.h"

enum { RECENT = 32 /* classes that an event is compared with before it starts a new one */ };

/* Events with the same kinds of processes and the same slots. */
typedef struct event_class {
    const swg_process *processes; /* of the first such event */
    swage_event_id id;
    swg_rate_key *rated;
    size_t n_rated;
} event_class;

/* One scheme in one specialization of a histogram. */
typedef struct fill_target {
    const char *scheme, *specialization;
    size_t hint; /* where its slot is likely to be */
    bool has_view;
    swg_view view;
} fill_target;

/* Where a target puts one class of events. */
typedef struct route {
    swg_series *series;               /* NULL if the scheme leaves these events out */
    const swg_slot *slot;             /* if there is one process, and its factor needs no change */
    uint8_t order[SWG_MAX_PROCESSES]; /* of the processes, by their shapes */
} route;

typedef struct histogram_fill {
    swg_histogram *histogram;
    uint64_t *bins; /* of each event */
    fill_target *targets;
    size_t n_targets;
    route **routes; /* [class][target] */
    swg_substitution *fixed;
} histogram_fill;

typedef struct filling {
    const swage_batch *batch;
    swage_run *run;
    swg_arena *scratch, *rows;
    bool *wanted;       /* whether each event fills at all */
    uint32_t *class_of; /* the class of each such event */
    event_class *classes;
    size_t n_classes;
    swg_factor one; /* the factor of an event without a process */
    histogram_fill *fills;
} filling;

/* ---- Classes of events ---- */

static int by_number(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static int by_rate(const void *left, const void *right) {
    return swg_rate_key_compare(*(const swg_rate_key *)left, *(const swg_rate_key *)right);
}

static swage_status describe_class(filling *f, const swg_process *processes, size_t n,
                                   event_class *s) {
    static const double one[] = {1, 0};
    if (n > SWG_MAX_PROCESSES)
        return swg_fail(SWAGE_LIMIT, "an event has %zu processes; histograms take %d at most", n,
                        SWG_MAX_PROCESSES);
    if (n == 0) {
        f->one = (swg_factor){.rows = 1, .data = one};
        SWG_TRY(swg_axes_shape(f->run->axes, NULL, 0, &f->one.shape));
    }
    size_t n_rated = 0;
    for (size_t p = 0; p < n; p++)
        n_rated += processes[p].kind->n_rated;
    uint64_t *ids = SWG_NEW(f->scratch, uint64_t, n);
    *s = (event_class){processes, {ids, n}, SWG_NEW(f->scratch, swg_rate_key, n_rated), 0};
    SWG_NEED(ids && s->rated);
    for (size_t p = 0; p < n; p++) {
        ids[p] = processes[p].kind->id;
        for (size_t i = 0; i < processes[p].kind->n_rated; i++)
            s->rated[s->n_rated++] = processes[p].kind->rated[i];
    }
    if (n > 1) {
        qsort(ids, n, sizeof *ids, by_number);
        qsort(s->rated, n_rated, sizeof *s->rated, by_rate);
    }
    return SWAGE_OK;
}

static bool is_of_class(const event_class *s, const swg_process *processes, size_t n) {
    bool same = s->id.n == n;
    for (size_t p = 0; same && p < n; p++)
        same = processes[p].kind == s->processes[p].kind &&
               processes[p].factors.slots == s->processes[p].factors.slots;
    return same;
}

static const swg_process *processes_of(const swage_batch *batch, const swg_event *event) {
    return event->n ? batch->processes.at + event->first : NULL;
}

static swage_status classify_events(filling *f) {
    const size_t n = f->batch->events.n;
    f->wanted = swg_arena_take(f->scratch, n * sizeof *f->wanted);
    f->class_of = swg_arena_take(f->scratch, n * sizeof *f->class_of);
    f->classes = swg_arena_take(f->scratch, n * sizeof *f->classes);
    SWG_NEED(f->wanted && f->class_of && f->classes);
    for (size_t e = 0; e < n; e++) {
        const swage_outcome outcome = swage_batch_outcome(f->batch, e, NULL);
        f->wanted[e] = outcome == SWAGE_EVENT_OK ||
                       (outcome == SWAGE_EVENT_UNMATCHED && swg_switch(f->run, SWG_FILL_UNMATCHED));
        if (!f->wanted[e])
            continue;
        const swg_event *event = &f->batch->events.at[e];
        const swg_process *processes = processes_of(f->batch, event);
        size_t s = f->n_classes > RECENT ? f->n_classes - RECENT : 0;
        while (s < f->n_classes && !is_of_class(&f->classes[s], processes, event->n))
            s++;
        if (s == f->n_classes)
            SWG_TRY(describe_class(f, processes, event->n, &f->classes[f->n_classes++]));
        f->class_of[e] = (uint32_t)s;
    }
    return SWAGE_OK;
}

/* ---- Routes ---- */

static swage_status list_fixed(filling *f, histogram_fill *h) {
    h->fixed = SWG_NEW(f->scratch, swg_substitution, h->histogram->fixed.n);
    SWG_NEED(h->fixed);
    for (size_t i = 0; i < h->histogram->fixed.n; i++) {
        const swg_fixed_shifts *fixed = &h->histogram->fixed.at[i];
        swage_complex *values = SWG_NEW(f->scratch, swage_complex, fixed->axis->n_parameters);
        swage_complex *x = SWG_NEW(f->scratch, swage_complex, fixed->axis->n_columns);
        SWG_NEED(values && x);
        for (size_t k = 0; k < fixed->axis->n_parameters; k++)
            values[k].re = fixed->values[k];
        swg_axis_vector(fixed->axis, values, x);
        h->fixed[i] = (swg_substitution){.from = fixed->axis, .matrix = x};
    }
    return SWAGE_OK;
}

static swage_status list_targets(filling *f, histogram_fill *h) {
    const swg_histogram *histogram = h->histogram;
    const size_t n = histogram->specializations.n;
    h->targets = swg_arena_take(f->scratch, f->run->schemes.n * (n + 1) * sizeof *h->targets);
    SWG_NEED(h->targets);
    SWG_EACH(scheme, f->run->schemes) {
        for (size_t i = histogram->general != 0 ? 0 : 1; i <= n; i++) {
            fill_target *s = &h->targets[h->n_targets++];
            s->scheme = scheme->name;
            s->specialization = i ? histogram->specializations.at[i - 1] : "";
            s->hint = (size_t)(scheme - f->run->schemes.at);
            s->has_view = false;
        }
    }
    return SWAGE_OK;
}

static swage_status view_factor(filling *f, const histogram_fill *h, fill_target *s,
                                const swg_process *process, swg_factor *factor) {
    if (!s->has_view) {
        SWG_TRY(swg_view_init(&s->view, f->run, s->scheme, s->specialization, h->fixed,
                              h->histogram->fixed.n));
        s->has_view = true;
    }
    return swg_view_factor(&s->view, &process->factors, f->rows, factor);
}

/* A class that is fixed but still there has been given other variations since. */
static swage_status check_fixed(const swg_histogram *histogram, const swg_shape *shape) {
    for (size_t k = 0; k < shape->n_axes; k++)
        if (swg_histogram_fixed(histogram, shape->axes[k]->name))
            return swg_fail(SWAGE_STATE, "the variations of %s have changed since they were fixed",
                            shape->axes[k]->name);
    return SWAGE_OK;
}

static swage_status find_route(filling *f, const histogram_fill *h, const event_class *s,
                               fill_target *from, route *r) {
    const swg_shape *shapes[SWG_MAX_PROCESSES];
    const size_t n = s->id.n;
    for (size_t p = 0; p < n; p++)
        if (swg_scheme_is_left_out(f->run, &s->processes[p].factors, from->scheme, from->hint))
            return SWAGE_OK;
    if (n == 1 && !*from->specialization && h->histogram->fixed.n == 0)
        SWG_TRY(swg_need_slot(&s->processes->factors, from->scheme, "", &from->hint, &r->slot));
    shapes[0] = r->slot ? r->slot->shape : f->one.shape;
    for (size_t p = 0; !r->slot && p < n; p++) {
        swg_factor factor;
        SWG_TRY(view_factor(f, h, from, &s->processes[p], &factor));
        SWG_TRY(check_fixed(h->histogram, factor.shape));
        size_t i = p;
        for (; i > 0 && swg_shape_compare(shapes[i - 1], factor.shape) > 0; i--) {
            shapes[i] = shapes[i - 1];
            r->order[i] = r->order[i - 1];
        }
        shapes[i] = factor.shape;
        r->order[i] = (uint8_t)p;
    }
    const swg_series_key key = {.scheme = from->scheme,
                                .specialization = from->specialization,
                                .ids = &s->id,
                                .n_ids = 1,
                                .shapes = shapes,
                                .n_shapes = n ? n : 1,
                                .rated = s->rated,
                                .n_rated = s->n_rated};
    SWG_TRY(swg_route_event(f->run, h->histogram, &key, &r->series));
    swg_series_touch(r->series);
    return SWAGE_OK;
}

static swage_status prepare(filling *f, histogram_fill *h) {
    h->bins = swg_arena_take(f->scratch, f->batch->events.n * sizeof *h->bins);
    h->routes = SWG_NEW(f->scratch, route *, f->n_classes);
    SWG_NEED(h->bins && h->routes);
    SWG_TRY(swg_find_bins(f->batch, h->histogram, f->wanted, f->scratch, h->bins));
    SWG_TRY(list_fixed(f, h));
    SWG_TRY(list_targets(f, h));
    for (size_t e = 0; e < f->batch->events.n; e++) {
        if (h->bins[e] >= SWG_NO_BIN || h->routes[f->class_of[e]])
            continue;
        route *routes = h->routes[f->class_of[e]] = SWG_NEW(f->scratch, route, h->n_targets);
        SWG_NEED(routes);
        for (size_t s = 0; s < h->n_targets; s++) {
            swg_arena_reset(f->rows);
            SWG_TRY(find_route(f, h, &f->classes[f->class_of[e]], &h->targets[s], &routes[s]));
        }
    }
    return SWAGE_OK;
}

/* ---- Adding ---- */

static swage_status add_event(filling *f, const histogram_fill *h, size_t e) {
    const swg_event *event = &f->batch->events.at[e];
    const swg_process *processes = processes_of(f->batch, event);
    for (size_t s = 0; s < h->n_targets; s++) {
        const route *r = &h->routes[f->class_of[e]][s];
        if (!r->series)
            continue;
        swg_factor factors[SWG_MAX_PROCESSES];
        const bool is_cut = r->series->cuts.weights || r->series->cuts.central;
        if (is_cut || !r->slot)
            swg_arena_reset(f->rows);
        if (processes && r->slot) {
            factors[0] = swg_slot_factor(r->slot, processes->factors.data);
        } else {
            factors[0] = f->one;
            for (size_t p = 0; p < event->n; p++)
                SWG_TRY(view_factor(f, h, &h->targets[s], &processes[r->order[p]], &factors[p]));
        }
        SWG_TRY(
            is_cut
                ? swg_series_add_event(r->series, h->bins[e], event->base_weight, factors, f->rows)
                : swg_bins_add_event(&r->series->bins, h->bins[e], event->base_weight, factors));
    }
    return SWAGE_OK;
}

static bool is_flow_bin(const swage_histogram_info *info, uint64_t bin) {
    for (size_t k = info->flags & SWAGE_HISTOGRAM_FLOW ? info->n_axes : 0; k-- > 0;) {
        const uint64_t index = bin % info->shape[k];
        if (index == 0 || index + 1 == info->shape[k])
            return true;
        bin /= info->shape[k];
    }
    return false;
}

static void count_outside(const filling *f, const histogram_fill *h) {
    swg_histogram *histogram = h->histogram;
    histogram->n_outside = 0;
    for (size_t e = 0; e < f->batch->events.n; e++)
        histogram->n_outside += f->wanted[e] && h->bins[e] == SWG_NO_BIN;
    histogram->has_outer_event |= histogram->n_outside > 0;
    for (size_t e = 0; e < f->batch->events.n && !histogram->has_inner_event; e++) {
        if (h->bins[e] >= SWG_NO_BIN)
            continue;
        histogram->has_inner_event = !is_flow_bin(&histogram->info, h->bins[e]);
        histogram->has_outer_event |= !histogram->has_inner_event;
    }
}

static swage_status add_events(filling *f, const histogram_fill *h) {
    swg_histogram *histogram = h->histogram;
    size_t n_added = 0;
    for (size_t e = 0; e < f->batch->events.n; e++) {
        n_added += h->bins[e] < SWG_NO_BIN;
        if (h->bins[e] < SWG_NO_BIN)
            SWG_TRY(add_event(f, h, e));
        else if (h->bins[e] == SWG_NAN_BIN)
            histogram->info.n_nan++;
    }
    count_outside(f, h);
    if (histogram->info.n_nan > 0 && histogram->reported_nan == 0)
        swg_report_nan(f->run, histogram);
    swg_judge_cost(f->run, histogram, n_added);
    return SWAGE_OK;
}

static swage_status fill(filling *f) {
    const struct swg_histograms *set = f->run->histograms;
    SWG_TRY(classify_events(f));
    for (size_t h = 0; h < set->all.n; h++) {
        f->fills[h].histogram = set->all.at[h];
        SWG_TRY_AT(prepare(f, &f->fills[h]), "histogram '%s'", set->all.at[h]->info.name);
    }
    for (size_t h = 0; h < set->all.n; h++)
        SWG_TRY_AT(add_events(f, &f->fills[h]), "histogram '%s'", set->all.at[h]->info.name);
    return SWAGE_OK;
}

static void finish(histogram_fill *h, bool failed) {
    for (size_t s = 0; s < h->n_targets; s++)
        if (h->targets[s].has_view)
            swg_view_release(&h->targets[s].view);
    for (size_t i = failed && h->histogram ? h->histogram->series.n : 0; i-- > 0;)
        if (h->histogram->series.at[i]->bins.filled.n == 0)
            swg_remove_series(h->histogram, h->histogram->series.at[i]);
}

swage_status swage_batch_fill(swage_batch *batch) {
    SWG_REQUIRE(batch);
    struct swg_histograms *set = batch->run->histograms;
    if (!set || set->all.n == 0 || batch->events.n == 0 ||
        !swg_switch(batch->run, SWG_CALC_HISTOGRAMS))
        return SWAGE_OK;
    SWG_TRY(swg_batch_check_computed(batch));
    swg_arena_reset(&set->scratch);
    filling f = {.batch = batch, .run = batch->run, .scratch = &set->scratch, .rows = &set->rows};
    SWG_NEED(f.fills = SWG_NEW(f.scratch, histogram_fill, set->all.n));
    const swage_status status = fill(&f);
    for (size_t h = 0; h < set->all.n; h++)
        finish(&f.fills[h], status != SWAGE_OK);
    return status;
}
