/* Photons that a line of a decay file has made, as in tau -> e nu nu gamma. They are no radiation,
 * and so stay in the tree. */
#ifndef SWG_OWN_PHOTONS_H
#define SWG_OWN_PHOTONS_H

#include "run/run.h"

/* A decay whose lines have from `least` to `most` of its photons. */
typedef struct swg_own_photons {
    int32_t parent;
    int least, most;
    const struct swg_own_photons *next;
} swg_own_photons;

/* Lists such decays of a checked tree, in the arena. `*list` is NULL if there are none. */
swage_status swg_find_own_photons(const swage_run *run, const swage_particle *particles, size_t n,
                                  swg_arena *arena, const swg_own_photons **list);

/* Does swg_tree_remove_photons, but for the lines' own. */
const char *swg_remove_radiation(const swage_run *run, const swg_own_photons *list,
                                 swage_particle *particles, size_t n);

#endif
