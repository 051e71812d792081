/* Events: add them to a batch, compute it, then ask for weights or fill histograms.
 *
 * A batch of one event is the event-by-event interface; a few hundred at a time are several times
 * faster, with the same results. Each thread can add to and compute a batch of its own while others
 * do the same on one run. Events are numbered from 0 in the batch, and a call that returns a
 * status gives SWAGE_INVALID for an `event` past the last. */
#ifndef SWAGE_BATCH_H
#define SWAGE_BATCH_H

#include <swage/particles.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Makes an empty batch for a run. The caller frees it with swage_batch_free, before the run. */
swage_status swage_batch_new(swage_run *run, swage_batch **batch);

/* Frees a batch, which may be NULL. */
void swage_batch_free(swage_batch *batch);

/* Forgets the events. Reuse a batch: it keeps its memory and its plans. */
void swage_batch_clear(swage_batch *batch);

/* Returns the number of events in the batch. */
size_t swage_batch_size(const swage_batch *batch);

/* ---- Adding ---- */

/* Starts an event. Its `base_weight` multiplies all its weights, and may be negative.
 *
 * SWAGE_STATE: swage_start has not been called. */
swage_status swage_batch_add_event(swage_batch *batch, double base_weight);

/* Adds a process, the decay tree of one b hadron, to the last event. Its n particles are copied,
 * and have momenta in the run's unit and in any one frame. `id` may be NULL; otherwise it gets
 * the process's ID, or 0 if the process is not accepted. A malformed tree or a momentum that is
 * not finite fails the event, not the call.
 *
 * SWAGE_STATE: the batch has no event yet, or the run no plugins. SWAGE_INVALID: a scheme lacks
 * the transition, or the unit is wrong. SWAGE_LIMIT: the process needs too many amplitudes or
 * columns. */
swage_status swage_batch_add_process(swage_batch *batch, const swage_particle *particles, size_t n,
                                     uint64_t *id);

/* Adds `n_events` events of one process each, which all have the same n codes `pdg` and indices
 * `parent`. `momenta` is [event][particle][E, px, py, pz]. `base_weights` has a number for each
 * event, or is NULL for 1. The statuses are those of the two calls above. */
swage_status swage_batch_add_events(swage_batch *batch, size_t n_events, const int32_t *pdg,
                                    const int32_t *parent, size_t n, const double *momenta,
                                    const double *base_weights);

/* Takes the processes with this `id` out of an event. An ID that the event lacks is ignored. */
swage_status swage_batch_remove_process(swage_batch *batch, size_t event, uint64_t id);

/* Gives an event another base weight. */
swage_status swage_batch_set_base_weight(swage_batch *batch, size_t event, double base_weight);

/* Gives an event a number under a `name`, such as a reconstructed quantity, for histogram axes
 * to bin in. The name is copied. */
swage_status swage_batch_set_column(swage_batch *batch, size_t event, const char *name,
                                    double value);

/* Fails an event for a `reason` of the caller's, which is copied. */
swage_status swage_batch_fail_event(swage_batch *batch, size_t event, const char *reason);

/* ---- Computing ---- */

/* Computes each event's factor, which gives its weight at every point. An event whose factor
 * cannot be computed fails alone. If the settings have changed since the events were added, the
 * statuses of swage_batch_add_process can come. */
swage_status swage_batch_compute(swage_batch *batch);

typedef enum swage_outcome {
    SWAGE_EVENT_OK,
    SWAGE_EVENT_UNMATCHED, /* no accepted process: its weight is the base weight */
    SWAGE_EVENT_FAILED     /* it has no weight, and fills no histogram */
} swage_outcome;

/* Returns what became of an event. `reason` may be NULL; otherwise it gets why the event failed,
 * in a text that lasts until the batch is cleared, or NULL. */
swage_outcome swage_batch_outcome(const swage_batch *batch, size_t event, const char **reason);

/* Returns the base weight of an event, or NaN if the batch has no such event. */
double swage_batch_base_weight(const swage_batch *batch, size_t event);

/* Writes up to `capacity` IDs of an event's accepted processes to `ids`, and returns how many
 * such processes there are. */
size_t swage_batch_processes(const swage_batch *batch, size_t event, uint64_t *ids,
                             size_t capacity);

/* Writes to `matched`, for each of those processes, whether it has all the vertices of a list of
 * n strings, as swage_include takes it.
 *
 * SWAGE_UNKNOWN: a string stands for no decay. */
swage_status swage_batch_match(const swage_batch *batch, size_t event, const char *const *vertices,
                               size_t n, bool *matched);

/* ---- Results ---- */

/* Writes the weight of every event in `scheme` at `point` to `weights`, base weight included. A
 * failed event gets NaN, and swage_batch_outcome says why. `point` may be NULL for the run's,
 * and `specialization` may be NULL or "" for none.
 *
 * SWAGE_UNKNOWN: there is no such scheme or specialization. SWAGE_STATE: the batch is not
 * computed, general weights are off, or a rate that `Normalize` needs is missing. SWAGE_INVALID:
 * the point is another run's, or a weight overflows. */
swage_status swage_batch_weights(const swage_batch *batch, const swage_point *point,
                                 const char *scheme, const char *specialization, double *weights);

/* Writes the weight of each process of one event to `weights`, in the order of
 * swage_batch_processes and without the base weight. The other arguments and the statuses are
 * those of swage_batch_weights; an event that has failed is SWAGE_STATE. */
swage_status swage_batch_process_weights(const swage_batch *batch, size_t event,
                                         const swage_point *point, const char *scheme,
                                         const char *specialization, double *weights);

/* Writes for every event the weight of one of its decays to `weights`, without the base weight.
 * `process` is the name of a head in the card's `Columns` ("Bsig"), a vertex string ("BD*TauNu"),
 * or a place among the accepted processes, counted from 1 ("2"). An event without such a process
 * gets 1, one with several their product, and one that has failed NaN.
 *
 * SWAGE_UNKNOWN: `process` is none of these. The other arguments and statuses are those of
 * swage_batch_weights. */
swage_status swage_batch_weights_of(const swage_batch *batch, const char *process,
                                    const swage_point *point, const char *scheme,
                                    const char *specialization, double *weights);

/* Writes a number for every event to `values`. `of` names a column, or a truth observable of the
 * event's first accepted process: w, q2, e_l, m2_miss, cos_theta_l, cos_theta_v, chi or
 * chi_signed, in GeV and after photon removal. "Bsig:w" is the observable of another process, which
 * is named as for swage_batch_weights_of. An event that has no such number gets NaN.
 *
 * SWAGE_UNKNOWN: the name is neither. SWAGE_INVALID: it is both, and must be written "column:q2"
 * or "truth:q2". */
swage_status swage_batch_values(const swage_batch *batch, const char *of, double *values);

#ifdef __cplusplus
}
#endif

#endif
