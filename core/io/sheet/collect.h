/* Gathers the results of a pass's batches into rows, for a request's `take`. A caller in another
 * language then has one call for thousands of events. */
#ifndef SWG_COLLECT_H
#define SWG_COLLECT_H

#include <swage/reader.h>
#include <swage/sheet.h>

#include "base/array.h"
#include "base/text.h"

/* What a worker makes of one batch. Start from {0}; the memory is reused. */
typedef struct swg_results {
    SWG_ARRAY(double) values; /* [column][event] */
    swage_record events;
} swg_results;

/* Any thread may call it. */
swage_status swg_make_results(const swage_reweight_request *request, const swage_batch *batch,
                              swg_results *results);
void swg_results_release(swg_results *results);

typedef struct swg_gathered_id {
    swage_cell_type type;
    swg_text values;
    SWG_ARRAY(int64_t) offsets; /* of text; else empty */
} swg_gathered_id;

/* Start from {0}. */
typedef struct swg_collector {
    swage_rows rows;
    double since; /* when the first of these rows came, in seconds */
    SWG_ARRAY(double) values;
    SWG_ARRAY(uint8_t) outcomes;
    SWG_ARRAY(const char *) reasons;
    SWG_ARRAY(swg_gathered_id) ids;
    SWG_ARRAY(swage_column) id_columns;
} swg_collector;

/* Takes each batch in input order, even an empty one. Of `place`, it reads the progress, the input
 * and `last`. SWAGE_CANCELLED: `take` returned false. */
swage_status swg_collect(swg_collector *collector, const swage_reweight_request *request,
                         const swage_batch *batch, const swg_results *results,
                         const swage_rows *place);
void swg_collector_release(swg_collector *collector);

#endif
