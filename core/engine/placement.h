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

/* Sets `used` and `flat`, and warns of declarations that are refused. */
void swg_apply_phase_space(const swage_run *run, swg_placement *placement);

/* The particles that are the legs of an amplitude which starts at `top`; returns their number. */
size_t swg_match_legs(const swg_placement *placement, int top, const swg_decay *decay,
                      int legs[SWAGE_MAX_LEGS]);

#endif
