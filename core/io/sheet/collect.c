#include "io/sheet/collect.h"

#include <time.h>

#include "engine/batch.h"

enum { MOST_ROWS = 1 << 14, MOST_VALUES = 1 << 20 };

/* Rows are handed over after this many seconds, however few, so that a slow pass shows progress. */
static const double LONGEST_WAIT = 0.1;

static size_t count_columns(const swage_sheet *sheet) {
    size_t n = 0;
    while (swage_sheet_column_at(sheet, n))
        n++;
    return n;
}

swage_status swg_make_results(const swage_reweight_request *request, const swage_batch *batch,
                              swg_results *results) {
    const size_t n = batch->events.n;
    free(results->events.bytes);
    results->events = (swage_record){0};
    if (request->sheet && request->take) {
        results->values.n = n * count_columns(request->sheet);
        SWG_NEED(SWG_RESERVE(results->values, results->values.n + 1));
        SWG_TRY(swage_sheet_fill(request->sheet, batch, results->values.at, n));
    }
    return request->events && n ? swage_save_events(batch, &results->events) : SWAGE_OK;
}

void swg_results_release(swg_results *results) {
    SWG_RELEASE(results->values);
    free(results->events.bytes);
}

/* ---- IDs ---- */

static swage_status append_text(swg_gathered_id *id, const char *text, size_t length) {
    SWG_NEED(id->offsets.n || SWG_PUSH(id->offsets, 0));
    swg_text_append(&id->values, text, length);
    SWG_NEED(SWG_PUSH(id->offsets, (int64_t)id->values.n));
    return SWAGE_OK;
}

static swage_status gather_id(swg_gathered_id *id, const swage_batch *batch, size_t index) {
    const swage_column *typed = swage_batch_id_column(batch, index);
    const size_t n = batch->events.n;
    id->type = typed ? typed->type : SWAGE_CELL_UINT8;
    if (typed && !typed->offsets)
        swg_text_append(&id->values, typed->values, n * swage_cell_size(typed->type));
    for (size_t i = 0; typed && typed->offsets && i < n; i++)
        SWG_TRY(append_text(id, (const char *)typed->values + typed->offsets[i],
                            (size_t)(typed->offsets[i + 1] - typed->offsets[i])));
    for (size_t i = 0; !typed && i < n; i++) {
        const char *text = swg_or_empty(swage_batch_id(batch, i, index));
        SWG_TRY(append_text(id, text, strlen(text)));
    }
    return id->values.failed ? swg_no_memory() : SWAGE_OK;
}

static swage_status gather_ids(swg_collector *c, const swage_batch *batch) {
    c->rows.ids_have_types = batch->typed_ids != NULL;
    for (size_t k = 0; swage_id_column(batch->run, k); k++) {
        SWG_NEED(k < c->ids.n || SWG_PUSH(c->ids, (swg_gathered_id){0}));
        SWG_TRY(gather_id(&c->ids.at[k], batch, k));
    }
    return SWAGE_OK;
}

/* Within one input, a reader may still give a piece with gaps in another type. */
static bool ids_fit(const swg_collector *c, const swage_batch *batch) {
    for (size_t k = 0; k < c->ids.n; k++) {
        const swage_column *typed = swage_batch_id_column(batch, k);
        if (typed && (typed->type != c->ids.at[k].type ||
                      (typed->offsets != NULL) != (c->ids.at[k].offsets.n > 0)))
            return false;
    }
    return true;
}

static swage_status list_ids(swg_collector *c, const swage_run *run) {
    c->id_columns.n = 0;
    for (size_t k = 0; c->rows.n && k < c->ids.n; k++) {
        const swg_gathered_id *id = &c->ids.at[k];
        const swage_column column = {.name = swage_id_column(run, k),
                                     .type = id->type,
                                     .values = swg_or_empty(id->values.at),
                                     .offsets = id->offsets.n ? id->offsets.at : NULL,
                                     .n_values = id->values.n / swage_cell_size(id->type)};
        SWG_NEED(SWG_PUSH(c->id_columns, column));
    }
    c->rows.ids = c->id_columns.at;
    c->rows.n_ids = c->id_columns.n;
    return SWAGE_OK;
}

/* ---- Rows ---- */

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static swage_status hand_over(swg_collector *c, const swage_reweight_request *request,
                              const swage_run *run) {
    c->rows.values = c->values.at;
    c->rows.outcomes = c->outcomes.at;
    c->rows.reasons = c->reasons.at;
    SWG_TRY(list_ids(c, run));
    const bool go_on = request->take(request->context, &c->rows);
    c->rows.n = 0;
    SWG_EACH(id, c->ids)
        id->values.n = id->offsets.n = 0;
    return go_on ? SWAGE_OK : swg_fail(SWAGE_CANCELLED, "cancelled");
}

/* Makes room for the usual number of rows, and at least for the batch. */
static swage_status start_rows(swg_collector *c, const swage_reweight_request *request,
                               const swage_rows *place, size_t n) {
    const size_t columns = count_columns(request->sheet);
    const size_t usual = columns > MOST_VALUES / MOST_ROWS ? MOST_VALUES / columns : MOST_ROWS;
    const size_t stride = n > usual ? n : usual;
    c->rows = (swage_rows){.size = sizeof c->rows,
                           .progress = place->progress,
                           .input = place->input,
                           .stride = stride};
    c->since = now();
    SWG_NEED(!request->sheet ||
             (SWG_RESERVE(c->values, columns * stride + 1) && SWG_RESERVE(c->outcomes, stride) &&
              SWG_RESERVE(c->reasons, stride)));
    return SWAGE_OK;
}

static swage_status gather(swg_collector *c, const swage_batch *batch, const swg_results *results) {
    const size_t n = batch->events.n, first = c->rows.n;
    for (size_t column = 0; column < results->values.n / n; column++)
        memcpy(c->values.at + column * c->rows.stride + first, results->values.at + column * n,
               n * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        const char *reason = NULL;
        c->outcomes.at[first + i] = (uint8_t)swg_outcome(batch, i, &reason);
        c->reasons.at[first + i] = reason ? swg_intern(batch->run, reason) : NULL;
        SWG_NEED(!reason || c->reasons.at[first + i]);
    }
    return gather_ids(c, batch);
}

swage_status swg_collect(swg_collector *c, const swage_reweight_request *request,
                         const swage_batch *batch, const swg_results *results,
                         const swage_rows *place) {
    const size_t n = batch->events.n;
    if (request->events && n)
        SWG_TRY(swage_writer_add_events(request->events, &results->events));
    if (!request->take)
        return SWAGE_OK;
    if (c->rows.n && (c->rows.n + n > c->rows.stride || !ids_fit(c, batch)))
        SWG_TRY(hand_over(c, request, batch->run));
    if (!c->rows.n)
        SWG_TRY(start_rows(c, request, place, n));
    if (request->sheet && n)
        SWG_TRY(gather(c, batch, results));
    c->rows.n += n;
    c->rows.last = place->last;
    c->rows.progress.bytes_done = place->progress.bytes_done;
    const bool is_due = place->last || (c->rows.n && now() > c->since + LONGEST_WAIT);
    return is_due ? hand_over(c, request, batch->run) : SWAGE_OK;
}

void swg_collector_release(swg_collector *c) {
    SWG_EACH(id, c->ids) {
        swg_text_release(&id->values);
        SWG_RELEASE(id->offsets);
    }
    SWG_RELEASE(c->values);
    SWG_RELEASE(c->outcomes);
    SWG_RELEASE(c->reasons);
    SWG_RELEASE(c->ids);
    SWG_RELEASE(c->id_columns);
}
