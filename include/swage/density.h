/* The denominator of a process at other momenta than its own. It is the density with which the
 * stated model generates such decays, so a sample can be checked against it. */
#ifndef SWAGE_DENSITY_H
#define SWAGE_DENSITY_H

#include <swage/batch.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Gives the n particles of an event's accepted process, counted from 0 as swage_batch_processes
 * lists them. They are in GeV, and last until the batch is cleared. A radiative photon has been
 * removed, and has the parent SWAGE_DETACHED. `used` may be NULL; otherwise it gets, for each of
 * the first `capacity` particles, whether an amplitude takes its momentum.
 *
 * SWAGE_INVALID: the event has no such process. SWAGE_STATE: the batch is not computed, or the
 * process was loaded from a file and has no momenta. */
swage_status swage_batch_tree(const swage_batch *batch, size_t event, size_t process,
                              const swage_particle **particles, size_t *n, bool *used,
                              size_t capacity);

/* Writes to `values` the squared amplitude of that process's denominator, for each of `n_sets` sets
 * of momenta. `momenta` is [set][particle][E, px, py, pz] in GeV, with all particles of the tree,
 * of which only the used ones are read. A set that does not conserve momentum, or whose amplitude
 * is zero or not finite, gets 0. The statuses are those above. */
swage_status swage_batch_denominators(const swage_batch *batch, size_t event, size_t process,
                                      const double *momenta, size_t n_sets, double *values);

#ifdef __cplusplus
}
#endif

#endif
