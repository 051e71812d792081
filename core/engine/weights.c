/* What a computed batch gives: outcomes and weights. */
#include <math.h>

#include "base/text.h"
#include "engine/batch.h"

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

/* One scheme at one point. */
typedef struct scale {
    swage_run *run;
    const swage_point *point;
    const char *scheme, *specialization;
    bool normalize;
    size_t hint;
    known_probe *probes;
    swg_map ratios; /* of the rates, by kind of process */
    swg_arena arena;
} scale;

static swage_status set_up(scale *s, const swage_batch *batch, const swage_point *point,
                           const char *name, const char *specialization) {
    swage_run *run = batch->run;
    *s = (scale){.run = run, .point = point, .specialization = swg_or_empty(specialization)};
    const swg_scheme *scheme;
    SWG_TRY(swg_batch_check_computed(batch));
    SWG_TRY(swg_choose_point(run, &s->point));
    SWG_TRY(swg_find_scheme(run, name, &scheme));
    s->scheme = scheme->name;
    if (scheme == &run->input_scheme) {
        s->point = run->points[1];
        s->specialization = "";
        return SWAGE_OK;
    }
    s->normalize = swg_switch(run, SWG_NORMALIZE);
    if (*s->specialization)
        return swg_find_specialization(run, s->specialization, &s->specialization);
    if (!swg_switch(run, SWG_GENERAL_WEIGHTS))
        return swg_fail(SWAGE_STATE, "general weights are off: name a specialization, or set "
                                     "Hammer: {CalcGeneralWeights: true}");
    return SWAGE_OK;
}

static swage_status find_probe(scale *s, const swg_shape *shape, const swg_probe **probe) {
    known_probe *known = s->probes;
    while (known && known->probe.shape != shape)
        known = known->next;
    if (!known) {
        known = swg_arena_take(&s->arena, sizeof *known);
        SWG_NEED(known);
        SWG_TRY(swg_point_probe(s->point, s->specialization, shape, &s->arena, &known->probe));
        known->next = s->probes;
        s->probes = known;
    }
    *probe = &known->probe;
    return SWAGE_OK;
}

static swage_status normalize(scale *s, const swg_kind *kind, double *weight) {
    const uintptr_t key = (uintptr_t)kind;
    double *ratio = swg_map_find(&s->ratios, &key, sizeof key);
    if (!ratio) {
        ratio = SWG_NEW(&s->arena, double, 1);
        SWG_NEED(ratio);
        pthread_mutex_lock(&s->run->lock); /* other batches may be adding rates */
        const swage_status status = swg_rate_ratio(s->run, kind->rated, kind->n_rated, s->point,
                                                   s->scheme, s->specialization, ratio);
        pthread_mutex_unlock(&s->run->lock);
        SWG_TRY(status);
        SWG_TRY(swg_map_put(&s->ratios, &key, sizeof key, ratio));
    }
    *weight *= *ratio;
    return SWAGE_OK;
}

static swage_status weigh(scale *s, const swg_process *process, double *weight) {
    const swg_slot *slot;
    const swg_probe *probe;
    SWG_TRY(swg_need_slot(&process->factors, s->scheme, s->specialization, &s->hint, &slot));
    SWG_TRY(find_probe(s, slot->shape, &probe));
    const swg_factor factor = swg_slot_factor(slot, process->factors.data);
    *weight = swg_factor_value(&factor, probe);
    return s->normalize ? normalize(s, process->kind, weight) : SWAGE_OK;
}

static swage_status check_finite(double weight) {
    if (!isfinite(weight))
        return swg_fail(SWAGE_INVALID, "a weight overflows: the parameters' values are too large");
    return SWAGE_OK;
}

static swage_status weigh_events(scale *s, const swage_batch *batch, double *weights) {
    SWG_EACH(event, batch->events) {
        double product = NAN, weight;
        if (!swg_failure_of(batch, event)) {
            product = event->base_weight;
            for (size_t i = 0; i < event->n; i++) {
                SWG_TRY(weigh(s, &batch->processes.at[event->first + i], &weight));
                product *= weight;
            }
            SWG_TRY(check_finite(product));
        }
        *weights++ = product;
    }
    return SWAGE_OK;
}

static swage_status weigh_processes(scale *s, const swage_batch *batch, size_t index,
                                    double *weights) {
    SWG_TRY(swg_batch_check_event(batch, index));
    const swg_event *event = &batch->events.at[index];
    const char *failure = swg_failure_of(batch, event);
    if (failure)
        return swg_fail(SWAGE_STATE, "event %zu has failed: %s", index, failure);
    for (size_t i = 0; i < event->n; i++) {
        SWG_TRY(weigh(s, &batch->processes.at[event->first + i], &weights[i]));
        SWG_TRY(check_finite(weights[i]));
    }
    return SWAGE_OK;
}

static swage_status finish(scale *s, swage_status status) {
    swg_map_release(&s->ratios);
    swg_arena_release(&s->arena);
    return status;
}

swage_status swage_batch_weights(const swage_batch *batch, const swage_point *point,
                                 const char *scheme, const char *specialization, double *weights) {
    SWG_REQUIRE(batch && scheme && (weights || !batch->events.n));
    scale s;
    SWG_TRY(set_up(&s, batch, point, scheme, specialization));
    return finish(&s, weigh_events(&s, batch, weights));
}

swage_status swage_batch_process_weights(const swage_batch *batch, size_t event,
                                         const swage_point *point, const char *scheme,
                                         const char *specialization, double *weights) {
    SWG_REQUIRE(batch && scheme && (weights || !swage_batch_processes(batch, event, NULL, 0)));
    scale s;
    SWG_TRY(set_up(&s, batch, point, scheme, specialization));
    return finish(&s, weigh_processes(&s, batch, event, weights));
}
