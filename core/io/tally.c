#include "io/tally.h"

#include "base/text.h"
#include "histogram/histogram.h"
#include "run/log.h"

/* Hadronization makes ever new decays, so the rarest share one name. */
enum { MOST_NAMES = 20000 };
static const char OTHERS[] = "others";

/* ---- Counting ---- */

static swage_status count(swg_tallies *t, swg_counts *counts, const char *name, size_t length,
                          uint64_t n) {
    swage_tally *tally = swg_map_find(&counts->by_name, name, length);
    if (!tally && counts->all.n >= MOST_NAMES && name != OTHERS)
        return count(t, counts, OTHERS, strlen(OTHERS), n);
    if (!tally) {
        SWG_NEED(tally = SWG_NEW(&t->arena, swage_tally, 1));
        SWG_NEED(tally->name = swg_arena_text(&t->arena, name));
        SWG_NEED(SWG_PUSH(counts->all, tally));
        SWG_TRY(swg_map_put(&counts->by_name, name, length, tally));
    }
    tally->events += n;
    return SWAGE_OK;
}

/* An event that has failed is counted as that alone. */
static swage_status count_remarks(swg_tallies *t, const swage_batch *batch) {
    SWG_EACH(remarked, batch->remarked) {
        if (swg_failure_of(batch, &batch->events.at[remarked->event]))
            continue;
        for (const swg_remark *remark = remarked->remarks; remark; remark = remark->next)
            SWG_TRY(count(t, &t->remarks[remark->topic], remark->text, remark->length, 1));
    }
    return SWAGE_OK;
}

swage_status swg_tally(swg_tallies *t, const swg_sink *sink, swg_input *input) {
    uint64_t *const of_input[] = {&input->ok, &input->unmatched, &input->failed};
    const swage_batch *batch = sink->batch;
    for (size_t i = 0; i < batch->events.n; i++) {
        const char *reason = NULL;
        const swage_outcome outcome = swg_outcome(batch, i, &reason);
        t->outcomes[outcome]++;
        ++*of_input[outcome];
        if (reason)
            SWG_TRY(count(t, &t->failures, reason, strlen(reason), 1));
        else
            t->reweighted += batch->events.at[i].n;
    }
    for (size_t i = 0; i < SWG_SWITCHES; i++)
        t->repairs[i] += sink->repairs[i];
    return count_remarks(t, batch);
}

swage_status swg_tally_bins(swg_tallies *t, const swage_run *run) {
    if (!run->histograms || !swg_switch(run, SWG_CALC_HISTOGRAMS))
        return SWAGE_OK;
    SWG_EACH(histogram, run->histograms->all) {
        const char *name = (*histogram)->info.name;
        if ((*histogram)->n_outside > 0)
            SWG_TRY(count(t, &t->outside, name, strlen(name), (*histogram)->n_outside));
    }
    return SWAGE_OK;
}

/* ---- Warning ---- */

/* The messages have no counts, so that those of many shards are alike. */
static void warn_of_remarks(const swg_tallies *t, const swage_run *run) {
    const swg_counts *decays = &t->remarks[SWG_NO_AMPLITUDE], *taus = &t->remarks[SWG_IGNORED_TAU];
    if (decays->all.n)
        swg_log(run, SWAGE_WARNING,
                "some semileptonic b decays have no amplitude and are not reweighted, most often "
                "%s; the summary counts them. If that is meant, list the wanted decays under "
                "Processes: Include",
                decays->all.at[0]->name);
    if (taus->all.n)
        swg_log(run, SWAGE_WARNING,
                "some tau decays have no amplitude, so that their weights ignore the tau's spin, "
                "most often in %s; the summary counts them. If that is meant, list these tau "
                "decays under PurePSVertices, for both sides",
                taus->all.at[0]->name);
    SWG_EACH(rule, t->remarks[SWG_RULE_MISSES].all)
        if (!swg_map_find(&t->remarks[SWG_RULE_FORBIDS].by_name, (*rule)->name,
                          strlen((*rule)->name)))
            swg_log(run, SWAGE_WARNING,
                    "Forbid: [%s] has no effect: the decays that have it are reweighted, because a "
                    "rule must list every vertex of a decay, those of its daughters too. Narrow "
                    "Include instead",
                    (*rule)->name);
}

static void warn_of_ranges(const swage_run *run) {
    if (!run->histograms)
        return;
    SWG_EACH(histogram, run->histograms->all)
        if ((*histogram)->has_outer_event && !(*histogram)->has_inner_event)
            swg_log(run, SWAGE_WARNING,
                    "histogram '%s': every event is outside its edges. Are they in the unit of the "
                    "values? Truth observables are in GeV",
                    (*histogram)->info.name);
}

/* ---- The summary ---- */

static int by_frequency(const void *a, const void *b) {
    const swage_tally *x = *(swage_tally *const *)a, *y = *(swage_tally *const *)b;
    if (x->events != y->events)
        return x->events > y->events ? -1 : 1;
    return strcmp(x->name, y->name);
}

/* One list of a summary, and what goes into it. */
typedef struct list {
    swg_counts *counts;
    const swage_tally **tallies;
    size_t *n;
} list;

/* Where the rest of a summary's block of memory is filled. */
typedef struct space {
    swage_tally *tally;
    char *text;
} space;

static void copy_list(const list *from, space *to) {
    *from->tallies = to->tally;
    *from->n = from->counts->all.n;
    SWG_EACH(entry, from->counts->all) {
        *to->tally++ = (swage_tally){to->text, (*entry)->events};
        to->text = stpcpy(to->text, (*entry)->name) + 1;
    }
}

static void copy_repairs(const swg_tallies *t, swage_summary *s, swage_tally *to) {
#define NAME_(identifier, group, name, ...) name,
    static const char *const switch_names[] = {SWG_SWITCH_TABLE(NAME_)};
#undef NAME_
    s->repairs = to;
    for (size_t i = 0; i < SWG_SWITCHES; i++)
        if (t->repairs[i] > 0)
            to[s->n_repairs++] = (swage_tally){switch_names[i], t->repairs[i]};
}

swage_status swg_summarize(swg_tallies *t, const swage_run *run, swage_summary **summary) {
    swage_summary s = {.size = sizeof s,
                       .ok = t->outcomes[SWAGE_EVENT_OK],
                       .unmatched = t->outcomes[SWAGE_EVENT_UNMATCHED],
                       .failed = t->outcomes[SWAGE_EVENT_FAILED],
                       .reweighted = t->reweighted,
                       .settled = swage_settled_decays(run) - t->settled_before};
    s.events = s.ok + s.unmatched + s.failed;
    const list lists[] = {{&t->failures, &s.failures, &s.n_failures},
                          {&t->remarks[SWG_NO_AMPLITUDE], &s.no_amplitude, &s.n_no_amplitude},
                          {&t->remarks[SWG_IGNORED_TAU], &s.ignored_taus, &s.n_ignored_taus},
                          {&t->remarks[SWG_EXCLUDED], &s.excluded, &s.n_excluded},
                          {&t->outside, &s.outside, &s.n_outside}};
    size_t n_tallies = SWG_SWITCHES, n_letters = 0;
    for (const list *each = lists; each < lists + SWAGE_COUNT(lists); each++) {
        SWG_SORT(each->counts->all, by_frequency);
        n_tallies += each->counts->all.n;
        SWG_EACH(entry, each->counts->all)
            n_letters += strlen((*entry)->name) + 1;
    }
    warn_of_remarks(t, run);
    warn_of_ranges(run);
    if (!summary)
        return SWAGE_OK;
    SWG_NEED(*summary = malloc(sizeof s + n_tallies * sizeof(swage_tally) + n_letters));
    swage_tally *tallies = (swage_tally *)(*summary + 1);
    space rest = {tallies, (char *)(tallies + n_tallies)};
    for (const list *each = lists; each < lists + SWAGE_COUNT(lists); each++)
        copy_list(each, &rest);
    copy_repairs(t, &s, rest.tally);
    **summary = s;
    return SWAGE_OK;
}

static void release_counts(swg_counts *counts) {
    SWG_RELEASE(counts->all);
    swg_map_release(&counts->by_name);
}

void swg_tallies_release(swg_tallies *t) {
    release_counts(&t->failures);
    release_counts(&t->outside);
    for (swg_topic topic = 0; topic < SWG_TOPICS; topic++)
        release_counts(&t->remarks[topic]);
    swg_arena_release(&t->arena);
}
