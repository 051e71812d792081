/* The pass that brings a decay, as a generator or a table has written it, to its physical tree.
 *
 * Every reader of event files and tables calls it. Trees that a program gives to a batch, as
 * Hammer's interfaces do, stay as they are. docs/input.md states the repairs. */
#ifndef SWG_REPAIR_H
#define SWG_REPAIR_H

#include "event/genealogy.h"
#include "io/sink.h"
#include "run/run.h"

/* A set of options of `Repairs`, with a bit for each. */
typedef uint64_t swg_repairs;
_Static_assert(SWG_SWITCHES <= 64, "each switch needs a bit");

static inline swg_repairs swg_repair_bit(enum swg_switch which) { return (swg_repairs)1 << which; }

/* Returns whether a repair is switched on. If so, it joins those that have been `made`. */
static inline bool swg_may_repair(const swage_run *run, enum swg_switch which, swg_repairs *made) {
    if (!swg_switch(run, which))
        return false;
    *made |= swg_repair_bit(which);
    return true;
}

/* Counts one event for each of the repairs. */
void swg_count_repairs(swg_sink *sink, swg_repairs made);

/* A tree that is being worked on. Its head is the first particle, and parents come before their
 * daughters. Particles may be detached. */
typedef struct swg_draft {
    swage_particle *particles;
    size_t n;
} swg_draft;

/* SWG_EACH_DAUGHTER(i, tree, mother) { ... }, where `i` is the index of each daughter in turn. */
#define SWG_EACH_DAUGHTER(i, tree, mother)                                                         \
    for (size_t i = (mother) + 1; i < (tree).n; i++)                                               \
        if ((tree).particles[i].parent == (int32_t)(mother))

/* The particles of a reader's trees are its own, so it may change them. */
static inline swg_draft swg_draft_of(const swage_tree *tree) {
    return (swg_draft){(swage_particle *)tree->particles, tree->n};
}

/* Detaches all that descends from a particle. */
void swg_detach_below(swg_draft tree, size_t parent);

/* Closes the gaps that detached particles leave, and returns how many particles remain. */
size_t swg_close_gaps(swg_draft tree);

/* Returns the code under which the run knows a particle. */
int32_t swg_repair_code(const swage_run *run, int32_t pdg, swg_repairs *made);

/* Repairs a tree in place, which may shorten it, and returns the repairs that it has made. A tree
 * past the limits is left for its check to report. */
swg_repairs swg_repair_tree(const swage_run *run, swage_tree *tree);

/* Does swg_find_trees with the run's options, and adds the repairs to those `made`. */
swage_status swg_search_record(const swage_run *run, swg_genealogy *record, swg_repairs *made);

/* Gives a sink the event of a generator's record, whose momenta are in `unit` (in GeV). `event` has
 * the base weight and the columns; `made` the repairs that the reader has made itself. */
swage_status swg_add_record(swg_sink *sink, const swage_run *run, swg_genealogy *record,
                            swage_event *event, double unit, swg_repairs made);

/* ---- What the run makes of a tree, by its codes alone ---- */

/* Returns an amplitude that can describe the decay of a particle, alone or together with the decay
 * above it or one below it, once radiative photons are gone. NULL: there is none. */
const struct swg_decay *swg_amplitude_at(const swage_run *run, swg_draft tree, size_t parent);

/* Detaches the photons of a decay that swage_remove_photons would, and moves no momentum. */
void swg_forget_radiation(swg_draft tree, size_t parent);

/* Finds whether the card would accept a tree, of which something has turned out to be wrong. A
 * head that has a lepton without its partner is also tried with that partner. */
swage_status swg_would_accept(const swage_run *run, swg_draft tree, bool *accepted);

#endif
