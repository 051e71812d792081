/* The inside of a batch, for the core alone. */
#ifndef SWG_BATCH_H
#define SWG_BATCH_H

#include "engine/rates.h"
#include "event/observables.h"

/* What the processes with one decay tree have in common. It lasts until the batch is cleared. */
typedef struct swg_kind {
    uint64_t id;
    const swg_vertex *vertices; /* the distinct ones, canonical and sorted */
    size_t n_vertices;
    /* The vertices whose old and new rates can differ, each with a positive parent where it has a
     * conjugate, and sorted: equal lists mean equal normalizations. */
    const swg_rate_key *rated;
    size_t n_rated;
    swg_roles roles;
    const uint64_t *vertex_ids; /* of a process that Hammer saved, whose codes may be unknown */
    bool is_bystander;          /* it has a b decay, but amplitudes only below that */
    bool is_signal;             /* its head is the decay files' signal, of which an event has one */
    bool is_guess;              /* if it were not, it would have another denominator */
    const struct swg_remark *remarks;                 /* what is passed over in it, or NULL */
    const struct swg_applied_correction *corrections; /* or NULL */
} swg_kind;

/* The remarks on one tree of an event, whether it was accepted or not. */
typedef struct swg_remarked {
    size_t event;
    const struct swg_remark *remarks;
} swg_remarked;

/* An accepted process. */
typedef struct swg_process {
    const swg_kind *kind;
    swg_factors factors;
    const swage_particle *particles; /* in GeV, without radiation; NULL if it was loaded */
    size_t n_particles;
    double unit;         /* in which they were given */
    const char *failure; /* or NULL */
    const char *name;    /* of its head in the card's `Columns`, or NULL */
    const double *truth; /* the observables of a process that was loaded, or NULL */
} swg_process;

typedef struct swg_event {
    double base_weight;
    size_t first, n;     /* its processes, which have their factors once the batch is computed */
    const char *failure; /* of the event itself, or NULL; see swg_failure_of */
} swg_event;

/* A named number for each event. */
typedef struct swg_column {
    const char *name;
    SWG_ARRAY(double) values; /* NaN where not set, and past the end */
} swg_column;

/* A bin that the caller has chosen for an event. */
typedef struct swg_selected_bin {
    size_t event;
    const char *histogram; /* interned */
    uint64_t bin;          /* flat */
} swg_selected_bin;

/* The cells of a table's ID columns. */
typedef struct swg_event_ids {
    const char *const *texts;
    size_t n;
} swg_event_ids;

struct swage_batch {
    swage_run *run;
    bool computed; /* nothing has been added since swage_batch_compute */
    SWG_ARRAY(swg_event) events;
    SWG_ARRAY(swg_process) processes;
    SWG_ARRAY(swg_column) columns; /* they keep their places when the batch is cleared */
    SWG_ARRAY(swg_selected_bin) bins;
    SWG_ARRAY(swg_remarked) remarked;
    SWG_ARRAY(swg_event_ids) ids;  /* for each event, if they are from a file that has them */
    const swage_column *typed_ids; /* the same from a table reader; see swage_batch_id_column */
    swg_arena arena;               /* reset when the batch is cleared */
    struct swg_planner *planner;
};

/* Why an event or one of its processes has failed, or NULL. */
static inline const char *swg_failure_of(const swage_batch *batch, const swg_event *event) {
    const char *failure = event->failure;
    for (size_t i = 0; !failure && i < event->n; i++)
        failure = batch->processes.at[event->first + i].failure;
    return failure;
}

/* swage_batch_outcome without its checks, for loops over all events. */
static inline swage_outcome swg_outcome(const swage_batch *batch, size_t index,
                                        const char **reason) {
    const swg_event *event = &batch->events.at[index];
    *reason = swg_failure_of(batch, event);
    if (*reason)
        return SWAGE_EVENT_FAILED;
    return event->n ? SWAGE_EVENT_OK : SWAGE_EVENT_UNMATCHED;
}

/* Returns a truth observable of a process, or NaN if it has none. */
double swg_process_observable(const swg_process *process, int which);

/* swage_batch_add_process, with momenta in a unit (in GeV) other than the run's. */
swage_status swg_batch_add_process(swage_batch *batch, const swage_particle *particles, size_t n,
                                   double unit, uint64_t *id);

/* The same for a tree that lies in the batch's arena, with finite momenta that have been converted
 * from `unit` to GeV. `*plan` is NULL, or what it got for a tree with the same codes and parents
 * since the batch was cleared and the run changed. */
struct swg_plan;
swage_status swg_batch_add_converted(swage_batch *batch, swage_particle *particles, size_t n,
                                     double unit, struct swg_plan **plan);

/* Adds a process that has its factors already to the last event. What it points to must last until
 * the batch is cleared, as the batch's arena does. */
swage_status swg_batch_add_loaded(swage_batch *batch, const swg_process *process);

/* For readers: finds or makes a column once, then sets its values by index. */
swage_status swg_batch_column(swage_batch *batch, const char *name, size_t *index);
swage_status swg_batch_set_value(swage_batch *batch, size_t column, size_t event, double value);

/* Forgets the columns, which clearing keeps. */
void swg_batch_drop_columns(swage_batch *batch);

/* SWAGE_INVALID if the batch has no such event; SWAGE_STATE if it has not been computed. */
swage_status swg_batch_check_event(const swage_batch *batch, size_t event);
swage_status swg_batch_check_computed(const swage_batch *batch);

#endif
