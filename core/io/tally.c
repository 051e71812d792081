#include "io/tally.h"

#include "base/text.h"
#include "engine/batch.h"

static swage_status count_failure(swg_tallies *t, const char *reason) {
    swage_tally *tally = swg_map_find(&t->by_reason, reason, strlen(reason));
    if (!tally) {
        SWG_NEED(tally = SWG_NEW(&t->arena, swage_tally, 1));
        SWG_NEED(tally->name = swg_arena_text(&t->arena, reason));
        SWG_NEED(SWG_PUSH(t->failures, tally));
        SWG_TRY(swg_map_put(&t->by_reason, reason, strlen(reason), tally));
    }
    tally->events++;
    return SWAGE_OK;
}

swage_status swg_tally(swg_tallies *t, const swg_sink *sink, swg_input *input) {
    uint64_t *const of_input[] = {&input->ok, &input->unmatched, &input->failed};
    const size_t n = swage_batch_size(sink->batch);
    for (size_t i = 0; i < n; i++) {
        const char *reason = NULL;
        const swage_outcome outcome = swg_outcome(sink->batch, i, &reason);
        t->outcomes[outcome]++;
        ++*of_input[outcome];
        if (outcome == SWAGE_EVENT_FAILED)
            SWG_TRY(count_failure(t, swg_or_empty(reason)));
    }
    for (size_t i = 0; i < SWG_SWITCHES; i++)
        t->repairs[i] += sink->repairs[i];
    return SWAGE_OK;
}

static int by_frequency(const void *a, const void *b) {
    const swage_tally *x = *(swage_tally *const *)a, *y = *(swage_tally *const *)b;
    if (x->events != y->events)
        return x->events > y->events ? -1 : 1;
    return strcmp(x->name, y->name);
}

swage_status swg_summarize(swg_tallies *t, swage_summary **summary) {
#define NAME_(identifier, group, name, ...) name,
    static const char *const switch_names[] = {SWG_SWITCH_TABLE(NAME_)};
#undef NAME_
    const size_t n = t->failures.n;
    size_t size = sizeof **summary + (n + SWG_SWITCHES) * sizeof(swage_tally);
    for (size_t i = 0; i < n; i++)
        size += strlen(t->failures.at[i]->name) + 1;
    swage_summary *s = *summary = malloc(size);
    SWG_NEED(s);
    swage_tally *failures = (swage_tally *)(s + 1), *repairs = failures + n;
    *s = (swage_summary){.size = sizeof *s,
                         .ok = t->outcomes[SWAGE_EVENT_OK],
                         .unmatched = t->outcomes[SWAGE_EVENT_UNMATCHED],
                         .failed = t->outcomes[SWAGE_EVENT_FAILED],
                         .failures = failures,
                         .n_failures = n,
                         .repairs = repairs};
    s->events = s->ok + s->unmatched + s->failed;
    char *text = (char *)(repairs + SWG_SWITCHES);
    SWG_SORT(t->failures, by_frequency);
    for (size_t i = 0; i < n; i++) {
        failures[i] = (swage_tally){text, t->failures.at[i]->events};
        text = stpcpy(text, t->failures.at[i]->name) + 1;
    }
    for (size_t i = 0; i < SWG_SWITCHES; i++)
        if (t->repairs[i] > 0)
            repairs[s->n_repairs++] = (swage_tally){switch_names[i], t->repairs[i]};
    return SWAGE_OK;
}

void swg_tallies_release(swg_tallies *t) {
    SWG_RELEASE(t->failures);
    swg_map_release(&t->by_reason);
    swg_arena_release(&t->arena);
}
