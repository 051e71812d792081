/* The payloads of Hammer's records, versions 1 and 2, as what Swage's own records hold. */
#ifndef SWG_HAMMER_H
#define SWG_HAMMER_H

#include "io/saved/events.h"
#include "io/saved/header.h"
#include "io/saved/records.h"

/* Hammer's files have numbers for their axes, and plugins know the names. This loads the usual
 * plugins into a run that has none. */
swage_status swg_hammer_prepare(swage_run *run);

/* Release the header even if this fails. */
swage_status swg_hammer_header(swage_run *run, const swage_record *payload, swg_header *header);

/* The histogram that a definition or a histogram record is of. */
swage_status swg_hammer_name(const swage_record *payload, swg_arena *arena, const char **name);

swage_status swg_hammer_definition(swage_run *run, const swage_record *payload, swg_arena *arena,
                                   swg_histogram_definition *definition);

/* These two load the record into the run. */
swage_status swg_hammer_series(swage_run *run, const swage_record *payload, bool merge,
                               swg_arena *arena, swg_series_head *head);
swage_status swg_hammer_rates(swage_run *run, const swage_record *payload, bool merge);

/* As swg_decode_events. */
swage_status swg_hammer_event(swage_batch *batch, const void *bytes, size_t size,
                              swg_saved_events *events);

#endif
