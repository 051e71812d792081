/* A row as an event: what becomes of its trees and their faults. */
#include "io/table/row.h"

#include "base/text.h"
#include "engine/batch.h"
#include "event/codes.h"
#include "event/tree.h"

swage_status swg_rows_start(swg_rows *rows, const swage_run *run, const swg_binding *binding,
                            swg_sink *sink) {
    const swg_columns *c = binding->columns;
    swg_arena *arena = &rows->arena;
    rows->run = run;
    rows->binding = binding;
    rows->sink = sink;
    rows->unit = c->unit > 0 ? c->unit : run->unit;
    SWG_NEED(rows->arrays = SWG_NEW(arena, swg_numbers, binding->needs.n));
    SWG_NEED(rows->entry = SWG_NEW(arena, double, binding->needs.n));
    SWG_NEED(rows->selected = SWG_NEW(arena, int32_t, c->selectors.n + 1));
    SWG_NEED(rows->selecting = SWG_NEW(arena, double, c->selectors.n + 1));
    SWG_NEED(rows->missing = SWG_NEW(arena, swg_four, c->particles.n + 1));
    SWG_NEED(rows->names = SWG_NEW(arena, const char *, binding->offered.n + 1));
    SWG_NEED(rows->values = SWG_NEW(arena, double, binding->offered.n + 1));
    for (size_t i = 0; i < binding->offered.n; i++) {
        size_t column = 0;
        rows->names[i] = binding->needs.at[binding->offered.at[i]].name;
        if (!sink->batch)
            continue;
        /* The sink knows the batch's own text by its address. */
        SWG_TRY(swg_batch_column(sink->batch, rows->names[i], &column));
        rows->names[i] = sink->batch->columns.at[column].name;
    }
    return SWAGE_OK;
}

void swg_rows_release(swg_rows *rows) {
    for (size_t i = 0; rows->arrays && i < rows->binding->needs.n; i++)
        SWG_RELEASE(rows->arrays[i]);
    SWG_RELEASE(rows->shown);
    SWG_RELEASE(rows->trees);
    SWG_RELEASE(rows->notes);
    swg_genealogy_release(&rows->graph);
    swg_map_release(&rows->outlines);
    swg_arena_release(&rows->outline_arena);
    swg_arena_release(&rows->arena);
}

const char *swg_blame(swg_rows *rows, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    swg_vformat(rows->reason, sizeof rows->reason, format, arguments);
    va_end(arguments);
    return rows->reason;
}

swage_particle *swg_make_room(swg_rows *rows, size_t n_trees, size_t n_particles) {
    if (!SWG_RESERVE(rows->trees, n_trees) || !SWG_RESERVE(rows->notes, n_trees))
        return NULL;
    rows->trees.n = rows->notes.n = n_trees;
    if (rows->sink->batch)
        return swg_arena_take(&rows->sink->batch->arena, n_particles * sizeof(swage_particle));
    return SWG_RESERVE(rows->shown, n_particles + 1) ? rows->shown.at : NULL;
}

/* ---- Faults ---- */

/* Whether the head has so few daughters that they may be a part of any semileptonic decay. */
static bool says_too_little(swg_draft tree) {
    size_t leptons = 0, others = 0;
    SWG_EACH_DAUGHTER(i, tree, 0) {
        leptons += swg_is_lepton(tree.particles[i].pdg);
        others += !swg_is_lepton(tree.particles[i].pdg) && tree.particles[i].pdg != SWG_PHOTON;
    }
    return others == 0 || others + leptons == 1;
}

/* A particle without a momentum may be an empty slot that the card does not know for one. */
static void detach_alike(swg_draft tree, size_t index) {
    for (size_t i = 1; i < tree.n; i++) {
        if (tree.particles[i].pdg == tree.particles[index].pdg) {
            swg_detach_below(tree, i);
            tree.particles[i].parent = SWAGE_DETACHED;
        }
    }
}

/* Returns the index of the only hadron among the head's daughters, or 0. */
static size_t only_hadron(swg_draft tree) {
    size_t found = 0;
    SWG_EACH_DAUGHTER(i, tree, 0) {
        if (swg_is_hadron(tree.particles[i].pdg) && found)
            return 0;
        found = swg_is_hadron(tree.particles[i].pdg) ? i : found;
    }
    return found;
}

/* A decay to one hadron that does not conserve charge may have lost a pion. But it may as well be
 * an accepted one with a wrong sign or the wrong member of a doublet, so these are tried. */
static swage_status try_other_charges(const swage_run *run, swg_draft tree, bool *accepted) {
    enum { CONJUGATE_HEAD = 1, CONJUGATE_HADRON = 2, SWAP_LIGHT_QUARK = 4, ALL_CHANGES = 7 };
    const size_t hadron = only_hadron(tree);
    const int32_t head = tree.particles[0].pdg, given = abs(tree.particles[hadron].pdg) % 10000000;
    const int32_t light = given / 10 % 10, partner = given + (light == 1   ? 10
                                                              : light == 2 ? -10
                                                                           : 0);
    for (int change = 0; hadron && !*accepted && change <= ALL_CHANGES; change++) {
        const int32_t code = change & SWAP_LIGHT_QUARK ? partner : given;
        tree.particles[0].pdg = change & CONJUGATE_HEAD ? swage_conjugate(head) : head;
        tree.particles[hadron].pdg = change & CONJUGATE_HADRON ? swage_conjugate(code) : code;
        SWG_TRY(swg_would_accept(run, tree, accepted));
    }
    return SWAGE_OK;
}

/* A fault counts if the card accepts the tree, or might without that fault. This changes the tree.
 */
static swage_status counts(const swage_run *run, swg_draft tree, swg_fault fault, bool *result) {
    *result = fault.kind != SWG_IN_MOMENTUM && fault.particle == 0 && says_too_little(tree);
    if (!*result)
        SWG_TRY(swg_would_accept(run, tree, result));
    if (*result || fault.kind == SWG_IN_BALANCE)
        return SWAGE_OK;
    if (fault.kind == SWG_IN_CODES)
        return fault.particle == 0 ? try_other_charges(run, tree, result) : SWAGE_OK;
    detach_alike(tree, fault.particle);
    return swg_would_accept(run, tree, result);
}

swage_status swg_report_fault(swg_rows *rows, size_t t, swg_fault fault) {
    if (!fault.reason)
        return SWAGE_OK;
    const swg_draft tree = swg_draft_of(&rows->trees.at[t]);
    for (size_t i = 0; i < tree.n; i++)
        memset(tree.particles[i].p, 0, sizeof tree.particles[i].p);
    bool fails = true;
    const swg_draft copy = {calloc(tree.n + 1, sizeof *tree.particles), tree.n};
    SWG_NEED(copy.particles);
    memcpy(copy.particles, tree.particles, tree.n * sizeof *tree.particles);
    const swage_status status = counts(rows->run, copy, fault, &fails);
    free(copy.particles);
    if (fails)
        rows->failure = fault.reason;
    rows->notes.at[t].is_excused = !fails;
    return status;
}

/* ---- The event ---- */

/* A batch gets the codes of an excused tree, to count it among the decays that it passes over. */
static void keep_codes(swg_rows *rows, swage_tree *tree) {
    swg_repair_tree(rows->run, tree);
    for (size_t i = 0; i < tree->n; i++)
        swg_forget_radiation(swg_draft_of(tree), i);
}

static swage_status add_processes(swg_rows *rows) {
    swage_batch *batch = rows->sink->batch;
    for (size_t t = 0; t < rows->trees.n; t++) {
        const swg_tree_note *note = &rows->notes.at[t];
        swage_tree *tree = &rows->trees.at[t];
        struct swg_plan *unknown = NULL;
        const size_t index = batch->processes.n;
        if (note->is_excused)
            keep_codes(rows, tree);
        SWG_TRY(swg_batch_add_converted(batch, swg_draft_of(tree).particles, tree->n, rows->unit,
                                        note->plan && !note->is_excused ? note->plan : &unknown));
        if (index < batch->processes.n)
            batch->processes.at[index].name = note->name;
    }
    return SWAGE_OK;
}

/* Moves the trees that have their momenta to the front, and returns their number. */
static size_t keep_whole_trees(swg_rows *rows) {
    size_t n = 0;
    for (size_t t = 0; t < rows->trees.n; t++)
        if (!rows->notes.at[t].is_excused)
            rows->trees.at[n++] = rows->trees.at[t];
    return n;
}

swage_status swg_add_row(swg_rows *rows, const double *cells) {
    const swg_binding *binding = rows->binding;
    const swg_columns *c = binding->columns;
    const bool visits = !rows->sink->batch;
    rows->trees.n = 0;
    rows->failure = NULL;
    rows->made = 0;
    SWG_TRY(c->has_record ? swg_read_record(rows) : swg_read_slots(rows, cells));
    for (size_t i = 0; i < binding->offered.n; i++)
        rows->values[i] = cells[binding->offered.at[i]];
    swage_event event = {.base_weight = c->weight == SWG_ABSENT ? 1 : cells[c->weight],
                         .failure = rows->failure,
                         .trees = rows->trees.at,
                         .n_trees = visits && !rows->failure ? keep_whole_trees(rows) : 0,
                         .columns = rows->names,
                         .values = rows->values,
                         .n_columns = binding->offered.n};
    if (rows->made && !rows->failure)
        swg_count_repairs(rows->sink, rows->made);
    SWG_TRY(swg_sink_add(rows->sink, &event, 1));
    return visits || event.failure ? SWAGE_OK : add_processes(rows);
}
