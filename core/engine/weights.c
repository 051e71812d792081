/* What a computed batch gives: outcomes and weights. */
#include <math.h>

#include "base/text.h"
#include "engine/selection.h"
#include "settings/point.h"
#include "settings/schemes.h"
#include "settings/specializations.h"

swage_outcome swage_batch_outcome(const swage_batch *batch, size_t index, const char **reason) {
    const char *failure = "the batch has no such event";
    const swage_outcome outcome =
        batch && index < batch->events.n ? swg_outcome(batch, index, &failure) : SWAGE_EVENT_FAILED;
    if (reason)
        *reason = failure;
    return outcome;
}

double swage_batch_base_weight(const swage_batch *batch, size_t event) {
    return batch && event < batch->events.n ? batch->events.at[event].base_weight : NAN;
}

size_t swage_batch_processes(const swage_batch *batch, size_t index, uint64_t *ids,
                             size_t capacity) {
    if (!batch || index >= batch->events.n)
        return 0;
    const swg_event *event = &batch->events.at[index];
    for (size_t i = 0; ids && i < event->n && i < capacity; i++)
        ids[i] = batch->processes.at[event->first + i].kind->id;
    return event->n;
}

typedef struct known_probe {
    swg_probe probe;
    struct known_probe *next;
} known_probe;

/* What turns factors into weights, for one scheme at one point. */
typedef struct weigher {
    swage_run *run;
    const swage_point *point;
    const char *scheme, *specialization;
    bool normalize;
    bool is_left_out; /* the scheme lacks a process of the weight that is being made */
    size_t hint;
    known_probe *probes;
    swg_map ratios; /* of the rates, by kind of process */
    swg_arena arena;
} weigher;

static swage_status set_up(weigher *w, const swage_batch *batch, const swage_point *point,
                           const char *name, const char *specialization) {
    swage_run *run = batch->run;
    *w = (weigher){.run = run, .point = point, .specialization = swg_or_empty(specialization)};
    const swg_scheme *scheme;
    SWG_TRY(swg_batch_check_computed(batch));
    SWG_TRY(swg_choose_point(run, &w->point));
    SWG_TRY(swg_find_scheme(run, name, &scheme));
    w->scheme = scheme->name;
    w->hint = scheme == &run->input_scheme ? run->schemes.n : (size_t)(scheme - run->schemes.at);
    if (scheme == &run->input_scheme) {
        w->point = run->points[SWG_SIDE_DENOMINATOR];
        w->specialization = "";
        return SWAGE_OK;
    }
    w->normalize = swg_switch(run, SWG_NORMALIZE);
    if (*w->specialization)
        return swg_find_specialization(run, w->specialization, &w->specialization);
    if (!swg_switch(run, SWG_GENERAL_WEIGHTS))
        return swg_fail(SWAGE_STATE, "general weights are off: name a specialization, or set "
                                     "Hammer: {CalcGeneralWeights: true}");
    return SWAGE_OK;
}

static swage_status find_probe(weigher *w, const swg_shape *shape, const swg_probe **probe) {
    known_probe *known = w->probes;
    while (known && known->probe.shape != shape)
        known = known->next;
    if (!known) {
        known = swg_arena_take(&w->arena, sizeof *known);
        SWG_NEED(known);
        SWG_TRY(swg_point_probe(w->point, w->specialization, shape, &w->arena, &known->probe));
        known->next = w->probes;
        w->probes = known;
    }
    *probe = &known->probe;
    return SWAGE_OK;
}

static swage_status normalize(weigher *w, const swg_kind *kind, double *weight) {
    const uintptr_t key = (uintptr_t)kind;
    double *ratio = swg_map_find(&w->ratios, &key, sizeof key);
    if (!ratio) {
        ratio = SWG_NEW(&w->arena, double, 1);
        SWG_NEED(ratio);
        pthread_mutex_lock(&w->run->lock); /* other batches may be adding rates */
        const swage_status status = swg_rate_ratio(w->run, kind->rated, kind->n_rated, w->point,
                                                   w->scheme, w->specialization, ratio);
        pthread_mutex_unlock(&w->run->lock);
        SWG_TRY(status);
        SWG_TRY(swg_map_put(&w->ratios, &key, sizeof key, ratio));
    }
    *weight *= *ratio;
    return SWAGE_OK;
}

static swage_status weigh(weigher *w, const swg_process *process, double *weight) {
    const swg_slot *slot;
    const swg_probe *probe;
    if (swg_scheme_is_left_out(w->run, &process->factors, w->scheme, w->hint)) {
        *weight = NAN;
        w->is_left_out = true;
        return SWAGE_OK;
    }
    SWG_TRY(swg_need_slot(&process->factors, w->scheme, w->specialization, &w->hint, &slot));
    SWG_TRY(find_probe(w, slot->shape, &probe));
    const swg_factor factor = swg_slot_factor(slot, process->factors.data);
    *weight = swg_factor_value(&factor, probe);
    return w->normalize ? normalize(w, process->kind, weight) : SWAGE_OK;
}

/* Ends a weight, which is NaN on purpose if the scheme has left a process out. */
static swage_status check_finite(weigher *w, double weight) {
    const bool is_left_out = w->is_left_out;
    w->is_left_out = false;
    if (!isfinite(weight) && !is_left_out)
        return swg_fail(SWAGE_INVALID, "a weight overflows: the parameters' values are too large");
    return SWAGE_OK;
}

static swage_status weigh_events(weigher *w, const swage_batch *batch, double *weights) {
    SWG_EACH(event, batch->events) {
        double product = NAN, weight;
        if (!swg_failure_of(batch, event)) {
            product = event->base_weight;
            for (size_t i = 0; i < event->n; i++) {
                SWG_TRY(weigh(w, &batch->processes.at[event->first + i], &weight));
                product *= weight;
            }
            SWG_TRY(check_finite(w, product));
        }
        *weights++ = product;
    }
    return SWAGE_OK;
}

static swage_status weigh_selected(weigher *w, const swage_batch *batch,
                                   const swg_process_choice *selection, double *weights) {
    SWG_EACH(event, batch->events) {
        double product = NAN, weight;
        if (!swg_failure_of(batch, event)) {
            product = 1;
            for (size_t i = 0; i < event->n; i++) {
                if (!swg_is_selected(selection, batch, event, i))
                    continue;
                SWG_TRY(weigh(w, &batch->processes.at[event->first + i], &weight));
                product *= weight;
            }
            SWG_TRY(check_finite(w, product));
        }
        *weights++ = product;
    }
    return SWAGE_OK;
}

static swage_status weigh_processes(weigher *w, const swage_batch *batch, size_t index,
                                    double *weights) {
    SWG_TRY(swg_batch_check_event(batch, index));
    const swg_event *event = &batch->events.at[index];
    const char *failure = swg_failure_of(batch, event);
    if (failure)
        return swg_fail(SWAGE_STATE, "event %zu has failed: %s", index, failure);
    for (size_t i = 0; i < event->n; i++) {
        SWG_TRY(weigh(w, &batch->processes.at[event->first + i], &weights[i]));
        SWG_TRY(check_finite(w, weights[i]));
    }
    return SWAGE_OK;
}

static swage_status finish(weigher *w, swage_status status) {
    swg_map_release(&w->ratios);
    swg_arena_release(&w->arena);
    return status;
}

swage_status swage_batch_weights(const swage_batch *batch, const swage_point *point,
                                 const char *scheme, const char *specialization, double *weights) {
    SWG_REQUIRE(batch && scheme && (weights || !batch->events.n));
    weigher w;
    SWG_TRY(set_up(&w, batch, point, scheme, specialization));
    return finish(&w, weigh_events(&w, batch, weights));
}

swage_status swage_batch_process_weights(const swage_batch *batch, size_t event,
                                         const swage_point *point, const char *scheme,
                                         const char *specialization, double *weights) {
    SWG_REQUIRE(batch && scheme && (weights || !swage_batch_processes(batch, event, NULL, 0)));
    weigher w;
    SWG_TRY(set_up(&w, batch, point, scheme, specialization));
    return finish(&w, weigh_processes(&w, batch, event, weights));
}

swage_status swage_batch_weights_of(const swage_batch *batch, const char *process,
                                    const swage_point *point, const char *scheme,
                                    const char *specialization, double *weights) {
    SWG_REQUIRE(batch && process && scheme && (weights || !batch->events.n));
    weigher w;
    SWG_TRY(set_up(&w, batch, point, scheme, specialization));
    swg_process_choice selection;
    swage_status status = swg_choose_process(batch, process, &selection);
    if (status == SWAGE_OK)
        status = weigh_selected(&w, batch, &selection, weights);
    swg_process_choice_release(&selection);
    return finish(&w, status);
}
