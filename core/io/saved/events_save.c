/* From a batch to a record of events. */
#include <math.h>

#include "io/saved/codec.h"
#include "io/saved/events.h"

typedef struct saver {
    const swage_batch *batch;
    swg_packer packer;
    SWG_ARRAY(const swg_kind *) kinds;
    SWG_ARRAY(const swg_column *) columns; /* by name */
    SWG_ARRAY(const char *) names;         /* of the processes */
    SWG_ARRAY(swg_view) views;
    swg_arena scratch;
} saver;

static double column_value(const swg_column *column, size_t event) {
    return column && event < column->values.n ? column->values.at[event] : NAN;
}

static int compare_columns(const void *a, const void *b) {
    return strcmp((*(const swg_column *const *)a)->name, (*(const swg_column *const *)b)->name);
}

/* A batch keeps the columns of its earlier events, which must not show in the record. */
static swage_status find_columns(saver *s) {
    SWG_EACH(column, s->batch->columns) {
        bool wanted = false;
        for (size_t i = 0; i < s->batch->events.n && !wanted; i++)
            wanted = !isnan(column_value(column, i));
        SWG_NEED(!wanted || SWG_PUSH(s->columns, column));
    }
    SWG_SORT(s->columns, compare_columns);
    return SWAGE_OK;
}

static swage_status find_names(saver *s) {
    SWG_EACH(process, s->batch->processes) {
        bool known = !process->name;
        for (size_t i = 0; i < s->names.n && !known; i++)
            known = swg_same(s->names.at[i], process->name);
        SWG_NEED(known || SWG_PUSH(s->names, process->name));
    }
    return SWAGE_OK;
}

/* The value of the column that tells which process of an event has a name. */
static double place_of_name(const swage_batch *batch, const swg_event *event, const char *name) {
    for (size_t i = 0; i < event->n; i++)
        if (swg_same(swg_or_empty(batch->processes.at[event->first + i].name), name))
            return (double)i;
    return NAN;
}

static swage_status find_view(saver *s, const char *scheme, const char *specialization,
                              swg_view **found) {
    SWG_EACH(view, s->views) {
        *found = view;
        if (swg_same(view->scheme, scheme) && swg_same(view->specialization, specialization))
            return SWAGE_OK;
    }
    SWG_NEED(SWG_RESERVE(s->views, s->views.n + 1));
    *found = &s->views.at[s->views.n];
    SWG_TRY(swg_view_init(*found, s->batch->run, scheme, specialization, NULL, 0));
    s->views.n++;
    return SWAGE_OK;
}

static swage_status specialize(saver *s, const swg_factors *factors, swg_factor_list *list) {
    for (size_t i = 0; i < factors->n_slots; i++) {
        const swg_slot *slot = &factors->slots[i];
        swg_factor factor = swg_slot_factor(slot, factors->data);
        if (*slot->specialization) {
            SWG_TRY(swg_factor_list_add(list, slot->scheme, slot->specialization, &factor));
            continue;
        }
        SWG_EACH(name, s->batch->run->weight_specializations) {
            swg_view *view = NULL;
            SWG_TRY(find_view(s, slot->scheme, *name, &view));
            SWG_TRY(swg_view_factor(view, factors, &s->scratch, &factor));
            SWG_TRY(swg_factor_list_add(list, slot->scheme, *name, &factor));
        }
    }
    return SWAGE_OK;
}

/* The general factor gives every specialized one, so it is saved alone if it is saved at all. */
static swage_status put_factors(saver *s, swg_factors factors) {
    const swage_run *run = s->batch->run;
    if (run->weight_specializations.n &&
        !(swg_switch(run, SWG_GENERAL_WEIGHTS) && swg_switch(run, SWG_SAVE_GENERAL_WEIGHTS))) {
        swg_factor_list list = {0};
        const swage_status status = specialize(s, &factors, &list);
        SWG_TRY(swg_factor_list_finish(&list, status, &s->scratch, &factors));
    }
    swg_pack_factors(&s->packer, &factors);
    return SWAGE_OK;
}

static bool same_kind(const swg_kind *a, const swg_kind *b) {
    bool same = a->id == b->id && a->n_vertices == b->n_vertices && a->n_rated == b->n_rated;
    for (size_t i = 0; same && a != b && i < a->n_vertices; i++)
        same = swg_vertex_compare(a->vertices[i], b->vertices[i]) == 0;
    for (size_t i = 0; same && a != b && i < a->n_rated; i++)
        same = swg_rate_key_compare(a->rated[i], b->rated[i]) == 0;
    return same;
}

static void put_kind(saver *s, const swg_kind *kind) {
    swg_text *out = s->packer.out;
    size_t known = 0;
    while (known < s->kinds.n && !same_kind(s->kinds.at[known], kind))
        known++;
    swg_put_number(out, known);
    if (known < s->kinds.n)
        return;
    out->failed |= !SWG_PUSH(s->kinds, kind);
    swg_put_fixed(out, kind->id, 8);
    swg_put_number(out, kind->n_vertices);
    for (size_t i = 0; i < kind->n_vertices; i++)
        swg_put_vertex(out, kind->vertices[i]);
    swg_put_rate_keys(out, kind->rated, kind->n_rated);
}

/* There are many NaNs, and files are to be the same on every machine. */
static void put_value(swg_text *out, double value) {
    if (isnan(value))
        swg_put_fixed(out, 0x7ff8000000000000U, 8);
    else
        swg_put_doubles(out, &value, 1);
}

static swage_status put_event(saver *s, size_t index) {
    swg_text *out = s->packer.out;
    const swg_event *event = &s->batch->events.at[index];
    const char *reason = NULL;
    const swage_outcome outcome = swage_batch_outcome(s->batch, index, &reason);
    put_value(out, event->base_weight);
    SWG_EACH(column, s->columns)
        put_value(out, column_value(*column, index));
    SWG_EACH(name, s->names)
        put_value(out, place_of_name(s->batch, event, *name));
    swg_put_number(out, outcome == SWAGE_EVENT_FAILED);
    if (outcome == SWAGE_EVENT_FAILED) {
        swg_put_text(out, swg_or_empty(reason));
        return SWAGE_OK;
    }
    swg_put_number(out, event->n);
    for (size_t i = 0; i < event->n; i++) {
        const swg_process *process = &s->batch->processes.at[event->first + i];
        put_kind(s, process->kind);
        for (int k = 0; k < SWG_OBSERVABLES; k++)
            put_value(out, swg_process_observable(process, k));
        SWG_TRY(put_factors(s, process->factors));
    }
    return SWAGE_OK;
}

/* Writes a chunk that starts with the event *next, and moves that on. */
static swage_status put_chunk(saver *s, swg_record_writer *writer, size_t *next) {
    swg_text *out = s->packer.out = &writer->chunk;
    const size_t first = *next;
    swg_put_fixed(out, 0, 4);
    swg_put_number(out, SWG_OBSERVABLES);
    for (int k = 0; k < SWG_OBSERVABLES; k++)
        swg_put_text(out, swg_observable_name(k));
    swg_put_number(out, s->columns.n + s->names.n);
    SWG_EACH(column, s->columns)
        swg_put_text(out, (*column)->name);
    SWG_EACH(name, s->names) {
        const char *column = swg_arena_printf(&s->scratch, SWG_PROCESS_COLUMN "%s", *name);
        SWG_NEED(column);
        swg_put_text(out, column);
    }
    do
        SWG_TRY(put_event(s, (*next)++));
    while (*next < s->batch->events.n && out->n < SWG_EVENT_CHUNK_SIZE && !out->failed);
    if (!out->failed)
        swg_store_le(out->at, *next - first, 4);
    swg_packer_release(&s->packer);
    swg_arena_reset(&s->scratch);
    s->kinds.n = 0;
    return swg_record_flush(writer);
}

static swage_status put_record(saver *s, swg_record_writer *writer) {
    if (s->batch->events.n)
        SWG_TRY(swg_batch_check_computed(s->batch));
    SWG_TRY(find_columns(s));
    SWG_TRY(find_names(s));
    SWG_TRY(swg_record_begin(writer, SWAGE_RECORD_EVENTS));
    for (size_t next = 0; next < s->batch->events.n;)
        SWG_TRY(put_chunk(s, writer, &next));
    return swg_record_end(writer);
}

swage_status swage_save_events(const swage_batch *batch, swage_record *record) {
    SWG_REQUIRE(batch && record);
    saver s = {.batch = batch};
    swg_record_writer writer = {0};
    const swage_status status = put_record(&s, &writer);
    SWG_EACH(view, s.views)
        swg_view_release(view);
    SWG_RELEASE(s.views);
    SWG_RELEASE(s.kinds);
    SWG_RELEASE(s.columns);
    SWG_RELEASE(s.names);
    swg_packer_release(&s.packer);
    swg_arena_release(&s.scratch);
    return swg_record_deliver(&writer, status, record);
}

swage_status swage_writer_add_events(swage_writer *writer, const swage_record *events) {
    SWG_REQUIRE(writer && events && events->bytes);
    swg_record_reader reader = {.memory = events->bytes};
    SWG_TRY(swg_record_open(&reader, SWAGE_RECORD_EVENTS, 0, events->size));
    /* All chunks are checked before the first is written. */
    SWG_ARRAY(swg_record_chunk) chunks = {0};
    swg_record_chunk chunk;
    swage_status status = swg_record_next(&reader, &chunk);
    while (status == SWAGE_OK && chunk.size)
        status = SWG_PUSH(chunks, chunk) ? swg_record_next(&reader, &chunk) : swg_no_memory();
    for (size_t i = 0; i < chunks.n && status == SWAGE_OK; i++)
        status = swg_writer_add_chunk(writer, &chunks.at[i], swg_count_events(&chunks.at[i]));
    SWG_RELEASE(chunks);
    return status;
}

static swage_status copy_events(swage_writer *writer, swg_file *file) {
    if (file->kind != SWAGE_FILE_RUN)
        return swg_fail(SWAGE_INVALID, "%s is not one of Swage's run files", file->path);
    swg_event_reader reader = {.file = file};
    for (;;) {
        swg_record_chunk chunk;
        SWG_TRY(swg_next_events(&reader, &chunk));
        if (!chunk.size)
            return SWAGE_OK;
        SWG_TRY(swg_writer_add_chunk(writer, &chunk, swg_count_events(&chunk)));
    }
}

swage_status swage_writer_copy_events(swage_writer *writer, const char *path) {
    SWG_REQUIRE(writer && path);
    swg_file file;
    swage_status status = swg_file_open(&file, path);
    if (status == SWAGE_OK)
        status = copy_events(writer, &file);
    swg_file_close(&file);
    return status;
}
