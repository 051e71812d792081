/* Whether the processes of an event have the vertices that some strings stand for. */
#include "engine/batch.h"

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
        SWG_TRY(swage_expand_vertex(vertices[k], &expanded));
        for (size_t i = 0; i < event->n; i++)
            matched[i] &= has_vertex(batch->processes.at[event->first + i].kind, expanded);
        free(expanded);
    }
    return SWAGE_OK;
}
