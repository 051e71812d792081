/* Decay trees. */
#ifndef SWG_TREE_H
#define SWG_TREE_H

#include <swage/particles.h>

enum { SWG_MAX_PARTICLES = 1024 /* in one process */, SWG_MAX_DEPTH = 64 };

/* NULL if the particles that are not detached form one tree within the limits, with no code 0;
 * else a short, constant reason without commas, such as "the decay tree has a cycle". */
const char *swg_tree_check(const swage_particle *particles, size_t n);

/* The same, if their momenta are finite. */
const char *swg_momenta_check(const swage_particle *particles, size_t n);

/* swage_remove_photons, for a tree that has passed swg_tree_check and has finite momenta. Returns
 * NULL, or a reason why a vertex cannot be rebalanced. The photons are detached in either case. It
 * is quick if there is nothing to do. */
const char *swg_tree_remove_photons(swage_particle *particles, size_t n);

#endif
