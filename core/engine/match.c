/* Which processes of an event a vertex string, a name or a place stands for. */
#include "base/text.h"
#include "engine/selection.h"

static bool has_vertex(const swg_kind *kind, const int32_t *vertices) {
    for (swg_vertex own = {vertices, 0}; own.pdg[0]; own.pdg += own.n + 1) {
        own.n = swg_vertex_length(own.pdg);
        for (size_t i = 0; i < kind->n_vertices; i++) {
            const uint64_t *id = kind->vertex_ids ? &kind->vertex_ids[i] : NULL;
            if (id ? *id == swage_vertex_id(own.pdg, own.n) || *id == swg_vertex_id_v1(own)
                   : swg_vertex_compare(own, kind->vertices[i]) == 0)
                return true;
        }
    }
    return false;
}

swage_status swage_batch_match(const swage_batch *batch, size_t index, const char *const *vertices,
                               size_t n, bool *matched) {
    SWG_REQUIRE(batch && (vertices || !n));
    SWG_TRY(swg_batch_check_event(batch, index));
    const swg_event *event = &batch->events.at[index];
    SWG_REQUIRE(matched || !event->n);
    for (size_t i = 0; i < event->n; i++)
        matched[i] = true;
    for (size_t k = 0; k < n; k++) {
        int32_t *expanded = NULL;
        SWG_TRY(swage_run_expand_vertex(batch->run, vertices[k], &expanded));
        for (size_t i = 0; i < event->n; i++)
            matched[i] &= has_vertex(batch->processes.at[event->first + i].kind, expanded);
        free(expanded);
    }
    return SWAGE_OK;
}

static size_t place_of(const char *which) {
    const size_t digits = strspn(which, "0123456789");
    return digits < 4 && !which[digits] ? strtoul(which, NULL, 10) : 0;
}

bool swg_selects_without_names(const swage_run *run, const char *which) {
    int32_t *vertices = NULL;
    const bool selects =
        place_of(which) || swage_run_expand_vertex(run, which, &vertices) == SWAGE_OK;
    free(vertices);
    return selects;
}

swage_status swg_choose_process(const swage_batch *batch, const char *which,
                                swg_process_choice *selection) {
    *selection = (swg_process_choice){.name = which, .place = place_of(which)};
    bool has_names = false;
    SWG_EACH(process, batch->processes) {
        if (process->name && swg_same(process->name, which))
            return SWAGE_OK;
        has_names |= process->name != NULL;
    }
    if (selection->place || !batch->processes.n)
        return SWAGE_OK;
    const swage_status status = swage_run_expand_vertex(batch->run, which, &selection->vertices);
    if (status != SWAGE_UNKNOWN && status != SWAGE_INVALID)
        return status;
    /* A head of the table may well have no accepted process in these few events. */
    if (has_names)
        return SWAGE_OK;
    return swg_fail(SWAGE_UNKNOWN,
                    "'%.80s' names no decay of an event: it must be a head in the card's Columns, "
                    "a vertex string such as BD*TauNu, or a place such as 2",
                    which);
}

void swg_process_choice_release(swg_process_choice *selection) { free(selection->vertices); }

bool swg_is_selected(const swg_process_choice *selection, const swage_batch *batch,
                     const swg_event *event, size_t index) {
    const swg_process *process = &batch->processes.at[event->first + index];
    if (selection->place)
        return selection->place == index + 1;
    if (selection->vertices)
        return has_vertex(process->kind, selection->vertices);
    return process->name && swg_same(process->name, selection->name);
}

int swg_split_observable(const char *of, char which[SWG_SELECTION_SIZE]) {
    const char *colon = strrchr(of, ':');
    if (!colon || colon == of || colon - of >= SWG_SELECTION_SIZE)
        return -1;
    swg_format(which, SWG_SELECTION_SIZE, "%.*s", (int)(colon - of), of);
    for (int observable = 0; observable < SWG_OBSERVABLES; observable++)
        if (swg_same(swg_observable_name(observable), colon + 1))
            return observable;
    return -1;
}
