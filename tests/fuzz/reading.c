#include "reading.h"

#include <stdlib.h>

#include "base/digest.h"
#include "event/observables.h"
#include "event/tree.h"

static void use_tree(const swage_tree *tree) {
    swage_particle particles[SWG_MAX_PARTICLES];
    uint64_t id = 0;
    if (swg_tree_check(tree->particles, tree->n))
        abort();
    memcpy(particles, tree->particles, tree->n * sizeof *particles);
    if (swg_tree_remove_photons(particles, tree->n))
        return;
    if (swage_process_id(particles, tree->n, &id) != SWAGE_OK)
        abort();
    const swg_roles roles = swg_find_roles(particles, tree->n);
    for (int which = 0; which < SWG_OBSERVABLES; which++)
        swg_observable(which, &roles, particles, tree->n);
}

static bool visit(void *context, const swage_event *event) {
    swg_digest *digest = context;
    swg_digest_add(digest, &event->base_weight, sizeof event->base_weight);
    for (size_t i = 0; i < event->n_columns; i++)
        swg_digest_add(digest, event->columns[i], strlen(event->columns[i]));
    for (const swage_tree *tree = event->trees; tree && tree < event->trees + event->n_trees;
         tree++) {
        swg_digest_add(digest, tree->particles, tree->n * sizeof *tree->particles);
        use_tree(tree);
    }
    return true;
}

/* A digest of the events, or 0 if the file is refused. */
static uint64_t read_file(const swage_run *run, const swg_source_kind *kind, const uint8_t *data,
                          size_t size, size_t target) {
    swg_digest digest = {0};
    swg_sink sink = {.visit = visit, .context = &digest};
    swg_stream *stream = NULL;
    swg_source source;
    if (swg_stream_open_memory(data, size, &stream) != SWAGE_OK)
        abort();
    bool read = swg_source_open(&source, run, "input", stream) == SWAGE_OK && source.kind == kind;
    source.target = target;
    read = read && swg_source_read(&source, &sink) == SWAGE_OK;
    swg_source_close(&source);
    return read ? swg_digest_value(&digest) : 0;
}

void fuzz_read_in_chunks(const swage_run *run, const swg_source_kind *kind, const uint8_t *data,
                         size_t size) {
    if (read_file(run, kind, data, size, 1) != read_file(run, kind, data, size, 1 << 14))
        abort();
}
