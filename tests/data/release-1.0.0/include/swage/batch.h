/* Events: add them to a batch, compute it, then ask for weights or fill histograms.
 *
 * A batch of one event is the event-by-event interface; a few hundred at a time are several times
 * faster, with the same results. Each thread can add to and compute a batch of its own while others
 * do the same on one run. Events are numbered from 0 in the batch. */
#ifndef SWAGE_BATCH_H
#define SWAGE_BATCH_H

#include <swage/particles.h>

#ifdef __cplusplus
extern "C" {
#endif

swage_status swage_batch_new(swage_run *run, swage_batch **batch);
void swage_batch_free(swage_batch *batch);

/* Forgets the events. Reuse a batch: it keeps its memory and its plans. */
void swage_batch_clear(swage_batch *batch);

size_t swage_batch_size(const swage_batch *batch);

/* ---- Adding ---- */

/* Starts an event. Its base weight may be negative. */
swage_status swage_batch_add_event(swage_batch *batch, double base_weight);

/* Adds a process to the last event, with momenta in the run's unit and any one frame. `id` (may be
 * NULL) gets its ID, or 0 if it is not accepted. A malformed tree or a non-finite momentum fails
 * the event, not the call; a transition that a scheme lacks, or a wrong unit, fails the call. */
swage_status swage_batch_add_process(swage_batch *batch, const swage_particle *particles, size_t n,
                                     uint64_t *id);

/* Adds events of one process each, all with the same n codes and parents. `momenta` is
 * [event][particle][E, px, py, pz]; `base_weights` may be NULL for 1. */
swage_status swage_batch_add_events(swage_batch *batch, size_t n_events, const int32_t *pdg,
                                    const int32_t *parent, size_t n, const double *momenta,
                                    const double *base_weights);

/* Takes the processes with this ID out of an event; an ID that it lacks is ignored. */
swage_status swage_batch_remove_process(swage_batch *batch, size_t event, uint64_t id);

swage_status swage_batch_set_base_weight(swage_batch *batch, size_t event, double base_weight);

/* Gives an event a named number, such as a reconstructed quantity, for histogram axes to bin in. */
swage_status swage_batch_set_column(swage_batch *batch, size_t event, const char *name,
                                    double value);

/* Fails an event for a reason of the caller's. */
swage_status swage_batch_fail_event(swage_batch *batch, size_t event, const char *reason);

/* ---- Computing ---- */

/* Computes each event's factor, which gives its weight at every point. */
swage_status swage_batch_compute(swage_batch *batch);

typedef enum swage_outcome {
    SWAGE_EVENT_OK,
    SWAGE_EVENT_UNMATCHED, /* no accepted process: its weight is the base weight */
    SWAGE_EVENT_FAILED     /* it has no weight, and fills no histogram */
} swage_outcome;

/* What became of an event. `reason` (may be NULL) gets why it failed, or NULL. */
swage_outcome swage_batch_outcome(const swage_batch *batch, size_t event, const char **reason);

/* The base weight of an event; NaN if the batch has no such event. */
double swage_batch_base_weight(const swage_batch *batch, size_t event);

/* Writes up to `capacity` IDs of an event's accepted processes, and returns how many there are. */
size_t swage_batch_processes(const swage_batch *batch, size_t event, uint64_t *ids,
                             size_t capacity);

/* Whether each of those processes has all the vertices of a list, as swage_include takes it. */
swage_status swage_batch_match(const swage_batch *batch, size_t event, const char *const *vertices,
                               size_t n, bool *matched);

/* ---- Results ---- */

/* The weight of every event, base weight included. A failed event gets NaN: swage_batch_outcome
 * says why. `point` may be NULL for the run's, and `specialization` NULL or "" for none. */
swage_status swage_batch_weights(const swage_batch *batch, const swage_point *point,
                                 const char *scheme, const char *specialization, double *weights);

/* The weight of each process of one event, in the order of swage_batch_processes and without the
 * base weight. */
swage_status swage_batch_process_weights(const swage_batch *batch, size_t event,
                                         const swage_point *point, const char *scheme,
                                         const char *specialization, double *weights);

/* For every event, a column, or a truth observable of its first accepted process: w, q2, e_l,
 * m2_miss, cos_theta_l, cos_theta_v, chi or chi_signed, in GeV and after photon removal. NaN where
 * an event has none. A name that is both must be written "column:q2" or "truth:q2". */
swage_status swage_batch_values(const swage_batch *batch, const char *of, double *values);

#ifdef __cplusplus
}
#endif

#endif
