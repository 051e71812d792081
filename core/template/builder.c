/* Templates with a bin for each event.
 *
 * Events are cut down to the floating parameters as they come. Each chunk of them then becomes
 * components of the template, so that little more than the finished template is ever in memory. */
#include "engine/batch.h"
#include "settings/point.h"
#include "settings/schemes.h"
#include "settings/specializations.h"
#include "template/template.h"

enum {
    CHUNK = 1 << 15,
    MOST_FOLDED = 128 /* monomials, up to which a row of a matrix is faster than a smaller factor */
};

/* The events that have the same shapes and the same normalization. Their bins count from the start
 * of the chunk. */
typedef struct event_group {
    swg_bins arrived, reduced; /* on the run's axes, and on the template's variables */
    const swg_rate_key *rated;
    size_t n_rated;
    swg_component empty; /* with the rates, which all its components share */
} event_group;

struct swage_template_builder {
    swage_run *run;
    swg_selection selection;
    swg_reducer reducer; /* its template is NULL once it is finished or has failed */
    swg_layouts layouts; /* on the run's axes */
    SWG_ARRAY(event_group) groups;
    SWG_ARRAY(uint64_t) counts;    /* of all events so far: 1, or 0 without a weight */
    size_t chunk_start;            /* the first event that is in no component yet */
    SWG_ARRAY(swg_rate_key) rated; /* of the present event */
    size_t slot_hint;
};

/* ---- Starting ---- */

static swage_status choose_contents(swage_template_builder *b, const swage_histogram_query *query,
                                    const swage_point *point) {
    swg_selection *s = &b->selection;
    const swg_scheme *scheme;
    SWG_REQUIRE(query->scheme && (unsigned)query->normalization <= SWAGE_NORMALIZE_SUM);
    SWG_TRY(swg_find_scheme(b->run, query->scheme, &scheme));
    if (scheme == &b->run->input_scheme)
        return swg_fail(SWAGE_INVALID, "the denominator has no template; name a numerator scheme");
    *s = (swg_selection){.run = b->run, .scheme = scheme->name, .specialization = ""};
    if (*swg_or_empty(query->specialization))
        SWG_TRY(swg_find_specialization(b->run, query->specialization, &s->specialization));
    s->by_sum = query->normalization == SWAGE_NORMALIZE_SUM;
    s->by_rates =
        query->normalization == SWAGE_NORMALIZE_RATES ||
        (query->normalization != SWAGE_NORMALIZE_NONE && swg_switch(b->run, SWG_NORMALIZE));
    SWG_TRY(swg_choose_point(b->run, &point));
    SWG_TRY(swage_point_new(b->run, &s->own_point));
    s->point = s->own_point;
    return swage_point_copy(s->own_point, point);
}

static swage_status start(swage_template_builder *b, swage_histogram_query query,
                          const swage_point *point, const char *const *names, size_t n) {
    static const swage_axis any = {.bins = 1, .high = 1};
    static const swg_histogram_definition binning = {.name = "events", .axes = &any, .n_axes = 1};
    SWG_TRY(swg_parse_floating(b->run, names, n, &b->reducer.arena, &b->reducer.floating,
                               &query.specialization));
    SWG_TRY(choose_contents(b, &query, point));
    SWG_TRY(swg_template_start(&binning, names, n, b->run->isa, &b->reducer.fit));
    b->reducer.fit->by_sum = b->selection.by_sum;
    b->reducer.selection = &b->selection;
    return swg_start_floating(&b->reducer);
}

swage_status swage_template_builder_new(swage_run *run, const swage_histogram_query *query,
                                        const swage_point *point, const char *const *floating,
                                        size_t n, swage_template_builder **result) {
    SWG_REQUIRE(run && query && result && (floating || n == 0));
    swage_template_builder *builder = *result = calloc(1, sizeof *builder);
    SWG_NEED(builder);
    builder->run = run;
    const swage_status status = start(builder, *query, point, floating, n);
    if (status != SWAGE_OK) {
        swage_template_builder_free(builder);
        *result = NULL;
    }
    return status;
}

/* The groups' bins refer to the template's layouts, so they go first. */
static void drop_groups(swage_template_builder *b) {
    SWG_EACH(group, b->groups) {
        swg_bins_clear(&group->arrived);
        swg_bins_clear(&group->reduced);
    }
    SWG_RELEASE(b->groups);
}

/* A failure leaves some events out, so it ends the builder's work. */
static swage_status end_on_failure(swage_template_builder *b, swage_status status) {
    if (status != SWAGE_OK) {
        drop_groups(b);
        swage_template_free(b->reducer.fit);
        b->reducer.fit = NULL;
    }
    return status;
}

void swage_template_builder_free(swage_template_builder *builder) {
    if (!builder)
        return;
    drop_groups(builder);
    swage_template_free(builder->reducer.fit);
    swg_reducer_release(&builder->reducer);
    swg_selection_release(&builder->selection);
    swg_layouts_release(&builder->layouts);
    SWG_RELEASE(builder->counts);
    SWG_RELEASE(builder->rated);
    free(builder);
}

/* ---- Chunks ---- */

static swage_status reduce_arrived(swage_template_builder *b) {
    SWG_EACH(group, b->groups) {
        if (group->arrived.filled.n > 0)
            SWG_TRY(swg_reduce_bins(&b->reducer, &group->arrived, &group->reduced));
        swg_bins_clear(&group->arrived);
    }
    return SWAGE_OK;
}

/* The rows and lists of a sum are the template's own, and nothing has seen them yet. */
static void move_bins(swg_sum *sum, size_t offset) {
    for (size_t r = 0; sum->rows && r < sum->n_rows; r++)
        ((uint32_t *)sum->rows)[r] += (uint32_t)offset;
    for (size_t i = 0; i < sum->n_lists; i++)
        ((swg_event_list *)sum->lists)[i].bin += offset;
}

static swage_status close_chunk(swage_template_builder *b) {
    swage_template *fit = b->reducer.fit;
    SWG_TRY(reduce_arrived(b));
    SWG_EACH(group, b->groups) {
        if (group->reduced.filled.n == 0)
            continue;
        swg_component component = group->empty;
        const bool folds = group->reduced.layout->monomials[0].count <= MOST_FOLDED;
        SWG_TRY(swg_take_sums(fit, &group->reduced, 1, folds, component.sums));
        swg_bins_clear(&group->reduced);
        move_bins(&component.sums[0], b->chunk_start);
        SWG_NEED(SWG_PUSH(fit->components, component));
    }
    b->chunk_start = b->counts.n;
    return SWAGE_OK;
}

/* ---- Events ---- */

static bool is_in_group(const swage_template_builder *b, const event_group *group,
                        const swg_layout *layout) {
    bool same = group->arrived.layout == layout && group->n_rated == b->rated.n;
    for (size_t i = 0; same && i < group->n_rated; i++)
        same = swg_rate_key_compare(group->rated[i], b->rated.at[i]) == 0;
    return same;
}

static swage_status add_group(swage_template_builder *b, swg_layout *layout,
                              const swg_shape *const *shapes) {
    event_group group = {
        .arrived = {.layout = layout, .n_bins = CHUNK},
        .reduced = {.n_bins = CHUNK},
        .rated = swg_arena_copy(&b->reducer.arena, b->rated.at, b->rated.n * sizeof *b->rated.at),
        .n_rated = b->rated.n};
    SWG_NEED(group.rated);
    SWG_TRY(swg_reduce_shapes(&b->reducer, shapes, layout->n_parts, &group.reduced.layout));
    SWG_TRY(swg_start_component(&b->reducer, group.reduced.layout, group.rated, group.n_rated,
                                &group.empty));
    SWG_NEED(SWG_PUSH(b->groups, group));
    return SWAGE_OK;
}

static swage_status add_factors(swage_template_builder *b, double base_weight,
                                const swg_factor *factors, size_t n) {
    const swg_shape *shapes[SWG_MAX_PROCESSES];
    for (size_t p = 0; p < n; p++)
        shapes[p] = factors[p].shape;
    swg_layout *layout;
    SWG_TRY(swg_layouts_find(&b->layouts, shapes, n, b->run->isa, &layout));
    size_t g = 0;
    while (g < b->groups.n && !is_in_group(b, &b->groups.at[g], layout))
        g++;
    if (g == b->groups.n) {
        pthread_mutex_lock(&b->run->lock); /* other batches may be adding rates */
        const swage_status status = add_group(b, layout, shapes);
        pthread_mutex_unlock(&b->run->lock);
        SWG_TRY(status);
    }
    SWG_TRY(swg_bins_add_event(&b->groups.at[g].arrived, b->counts.n - b->chunk_start, base_weight,
                               factors));
    SWG_NEED(SWG_PUSH(b->counts, 1));
    return SWAGE_OK;
}

/* An event without a process keeps its base weight. */
static swage_status add_unmatched(swage_template_builder *b, double base_weight) {
    static const double one[] = {1, 0};
    swg_factor factor = {.rows = 1, .data = one};
    SWG_TRY(swg_axes_shape(&b->reducer.fit->axes, NULL, 0, &factor.shape));
    return add_factors(b, base_weight, &factor, 1);
}

static bool has_weight(const swage_template_builder *b, const swage_batch *batch,
                       const swg_event *event) {
    bool has = !swg_failure_of(batch, event);
    for (size_t p = 0; has && p < event->n; p++)
        has = !swg_scheme_is_left_out(b->run, &batch->processes.at[event->first + p].factors,
                                      b->selection.scheme, b->slot_hint);
    return has;
}

static swage_status add_event(swage_template_builder *b, const swage_batch *batch,
                              const swg_event *event) {
    if (!has_weight(b, batch, event)) {
        SWG_NEED(SWG_PUSH(b->counts, 0));
        return SWAGE_OK;
    }
    if (event->n > SWG_MAX_PROCESSES)
        return swg_fail(SWAGE_LIMIT, "an event has %zu processes; templates take %d at most",
                        event->n, SWG_MAX_PROCESSES);
    swg_factor factors[SWG_MAX_PROCESSES];
    b->rated.n = 0;
    for (size_t p = 0; p < event->n; p++) {
        const swg_process *process = &batch->processes.at[event->first + p];
        const swg_slot *slot;
        SWG_TRY(swg_need_slot(&process->factors, b->selection.scheme, b->selection.specialization,
                              &b->slot_hint, &slot));
        factors[p] = swg_slot_factor(slot, process->factors.data);
        for (size_t i = 0; b->selection.by_rates && i < process->kind->n_rated; i++)
            SWG_NEED(SWG_PUSH(b->rated, process->kind->rated[i]));
    }
    return event->n ? add_factors(b, event->base_weight, factors, event->n)
                    : add_unmatched(b, event->base_weight);
}

static swage_status add_batch(swage_template_builder *b, const swage_batch *batch) {
    if (b->counts.n + batch->events.n > INT32_MAX)
        return swg_fail(SWAGE_LIMIT, "a template may have at most %d events", INT32_MAX);
    SWG_EACH(event, batch->events) {
        if (b->counts.n - b->chunk_start == CHUNK)
            SWG_TRY(close_chunk(b));
        SWG_TRY(add_event(b, batch, event));
    }
    return reduce_arrived(b);
}

static swage_status check_usable(const swage_template_builder *builder) {
    if (!builder->reducer.fit)
        return swg_fail(SWAGE_STATE, "the template's builder is finished, or has failed before");
    return SWAGE_OK;
}

swage_status swage_template_builder_add(swage_template_builder *builder, const swage_batch *batch) {
    SWG_REQUIRE(builder && batch && batch->run == builder->run);
    SWG_TRY(check_usable(builder));
    SWG_TRY(swg_batch_check_computed(batch));
    return end_on_failure(builder, add_batch(builder, batch));
}

static swage_status finish(swage_template_builder *b) {
    swage_template *fit = b->reducer.fit;
    SWG_TRY(close_chunk(b));
    SWG_TRY(swg_bin_by_events(fit, b->counts.n));
    fit->info.counts = swg_arena_copy(&fit->arena, b->counts.at, b->counts.n * sizeof(uint64_t));
    SWG_NEED(fit->info.counts);
    return SWAGE_OK;
}

swage_status swage_template_builder_finish(swage_template_builder *builder,
                                           swage_template **result) {
    SWG_REQUIRE(builder && result);
    SWG_TRY(check_usable(builder));
    if (builder->counts.n == 0)
        return swg_fail(SWAGE_STATE, "there is no event to make a template of");
    SWG_TRY(end_on_failure(builder, finish(builder)));
    drop_groups(builder);
    *result = builder->reducer.fit;
    builder->reducer.fit = NULL;
    return SWAGE_OK;
}
