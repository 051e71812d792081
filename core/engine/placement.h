/* Laying amplitudes on a decay tree, and applying the declarations of pure phase space. */
#ifndef SWG_PLACEMENT_H
#define SWG_PLACEMENT_H

#include "registry/registry.h"
#include "run/run.h"

/* What is known of one particle's decay. */
typedef struct swg_site {
    swg_vertex vertex; /* canonical; no codes if the particle does not decay */
    int *daughters;    /* vertex.n - 1 of them, by index */
    int depth;
    const swg_decay *known; /* the vertex amplitude that it has by itself, or NULL */
    const swg_decay *laid;  /* the amplitude that starts here, or NULL */
    int partner;            /* the other vertex of its edge, or -1 */
    /* On each side, the numerator first: the amplitude that starts here, and whether it is flat. */
    const swg_decay *used[SWG_SIDES];
    bool flat[SWG_SIDES];
    /* These two are set only in a run that has a generator's lines. */
    bool stays_as_generated; /* it has an amplitude, and no scheme names it */
    bool has_known_spin;     /* its line says what it does with spin, or that does not matter */
} swg_site;

typedef struct swg_placement {
    const swage_particle *particles;
    swg_site *sites; /* one for each particle */
    size_t n;
    int head;
    bool has_amplitude;
} swg_placement;

static inline bool swg_is_covered(const swg_site *site) { return site->laid || site->partner >= 0; }

/* For a tree that has passed swg_tree_check. The result lives in the arena. */
swage_status swg_place_amplitudes(const swage_run *run, const swage_particle *particles, size_t n,
                                  swg_arena *arena, swg_placement *placement);

/* Returns the amplitude of the decay of particle `upper`, or NULL. Unless `lower` is negative, it
 * is that of the edge with the decay of this daughter. */
typedef const swg_decay *(*swg_amplitude_finder)(const void *context, int upper, int lower);

/* Lays other amplitudes on the tree of a placement, by the same rules. */
swage_status swg_lay_again(const swg_placement *placement, swg_amplitude_finder find,
                           const void *context, swg_arena *arena, swg_placement *result);

/* Sets `used` and `flat`, and warns of declarations that are refused. */
void swg_apply_phase_space(const swage_run *run, swg_placement *placement);

/* The particles that are the legs of an amplitude which starts at `top`; returns their number. */
size_t swg_match_legs(const swg_placement *placement, int top, const swg_decay *decay,
                      int legs[SWAGE_MAX_LEGS]);

#endif
