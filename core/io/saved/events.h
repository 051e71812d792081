/* Saved events, between their records and a batch. */
#ifndef SWG_SAVED_EVENTS_H
#define SWG_SAVED_EVENTS_H

#include "engine/batch.h"
#include "io/saved/file.h"

/* The saved column "process:Bsig" has the place, from 0, of the process that has this name. */
#define SWG_PROCESS_COLUMN "process:"

typedef struct swg_saved_process {
    swg_process process;
    double truth[SWG_OBSERVABLES];
} swg_saved_process;

/* All that it points to is in the batch's arena. */
typedef struct swg_saved_event {
    double base_weight;
    const char *failure; /* or NULL */
    swg_saved_process *processes;
    size_t n_processes;
    const char *const *columns;
    const double *values;
    size_t n_columns;
} swg_saved_event;

typedef SWG_ARRAY(swg_saved_event) swg_saved_events;

/* The number of events that a chunk says it has. */
uint64_t swg_count_events(const swg_record_chunk *chunk);

/* Appends a chunk's events to a list, and changes nothing of the batch but its arena. */
swage_status swg_decode_events(swage_batch *batch, const swg_record_chunk *chunk,
                               swg_saved_events *events);

/* Appends them to the batch, without the processes that the run does not accept. */
swage_status swg_append_events(swage_batch *batch, const swg_saved_events *events);

/* ---- The events of a file ---- */

/* Loads the rates, and the header if the run has no scheme. If it has, its settings must be those
 * that the events were computed with. With `as_input`, the file's provenance is added too. */
swage_status swg_open_events(swage_run *run, swg_file *file, bool as_input);

/* Start from {.file = ...}. */
typedef struct swg_event_reader {
    swg_file *file;
    size_t entry;  /* the one that is being read */
    uint64_t at;   /* in that entry; 0 before it is opened */
    uint64_t seen; /* of its events */
} swg_event_reader;

/* The next piece: a checked chunk of a run file, or the payload of one of Hammer's records. It
 * lasts until the next call, and has size 0 at the end. */
swage_status swg_next_events(swg_event_reader *reader, swg_record_chunk *piece);

/* Appends the events of such a piece to a batch. */
swage_status swg_add_events(swage_batch *batch, swage_file_kind kind,
                            const swg_record_chunk *piece);

/* Calls `visit` with computed batches of all the file's events. */
swage_status swg_visit_events(swage_run *run, swg_file *file,
                              bool (*visit)(void *context, swage_batch *batch), void *context);

#endif
