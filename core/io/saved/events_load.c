/* From records and files of events to a batch. */
#include <math.h>

#include "engine/remarks.h"
#include "io/hammer/hammer.h"
#include "io/saved/codec.h"
#include "io/saved/events.h"
#include "settings/rules.h"

enum { BATCH_SIZE = 256, MAX_COLUMNS = 1 << 14 };

typedef struct decoder {
    swg_unpacker unpacker;
    SWG_ARRAY(const swg_kind *) kinds;
    int *observables; /* which one each of the chunk's is; -1 for one of a later release */
    size_t n_observables;
} decoder;

uint64_t swg_count_events(const swg_record_chunk *chunk) {
    return chunk->size >= 4 ? swg_load_le(chunk->bytes, 4) : 0;
}

static void get_observables(decoder *d) {
    d->observables = SWG_GET_LIST(&d->unpacker.in, 1, int, &d->n_observables);
    for (size_t i = 0; i < d->n_observables; i++) {
        const char *name = swg_get_text(&d->unpacker.in);
        int k = SWG_OBSERVABLES - 1;
        while (k >= 0 && !swg_same(name, swg_observable_name(k)))
            k--;
        d->observables[i] = k;
    }
}

static const swg_kind *get_kind(decoder *d) {
    swg_cursor *in = &d->unpacker.in;
    const size_t known = swg_get_below(in, d->kinds.n + 1);
    if (known < d->kinds.n)
        return d->kinds.at[known];
    swg_kind *kind = swg_cursor_take(in, 1, sizeof *kind);
    if (!kind)
        return NULL;
    *kind = (swg_kind){.id = swg_get_fixed(in, 8), .roles = {-1, -1, -1, -1, -1}};
    swg_vertex *vertices = SWG_GET_LIST(in, 1, swg_vertex, &kind->n_vertices);
    for (size_t i = 0; i < kind->n_vertices; i++)
        vertices[i] = swg_get_vertex(in);
    kind->vertices = vertices;
    kind->rated = swg_get_rate_keys(in, &kind->n_rated);
    kind->is_bystander = !in->problem && swg_was_bystander(d->unpacker.run, kind);
    if (!SWG_PUSH(d->kinds, kind))
        swg_unpacker_check(&d->unpacker, swg_no_memory());
    return kind;
}

static void get_process(decoder *d, swg_saved_process *saved) {
    saved->process.kind = get_kind(d);
    for (int k = 0; k < SWG_OBSERVABLES; k++)
        saved->truth[k] = NAN;
    for (size_t i = 0; i < d->n_observables; i++) {
        const double value = swg_get_any_double(&d->unpacker.in);
        if (d->observables[i] >= 0)
            saved->truth[d->observables[i]] = value;
    }
    saved->process.truth = saved->truth;
    saved->process.factors = swg_unpack_factors(&d->unpacker);
}

static bool names_a_process(const char *column) {
    return strncmp(column, SWG_PROCESS_COLUMN, strlen(SWG_PROCESS_COLUMN)) == 0;
}

static void name_processes(swg_saved_event *event) {
    for (size_t i = 0; i < event->n_columns; i++) {
        const double place = event->values[i];
        if (place >= 0 && place < (double)event->n_processes && names_a_process(event->columns[i]))
            event->processes[(size_t)place].process.name =
                event->columns[i] + strlen(SWG_PROCESS_COLUMN);
    }
}

static void get_event(decoder *d, swg_saved_event *event) {
    swg_cursor *in = &d->unpacker.in;
    event->base_weight = swg_get_any_double(in);
    double *values = swg_cursor_take(in, event->n_columns, sizeof *values);
    for (size_t i = 0; values && i < event->n_columns; i++)
        values[i] = swg_get_any_double(in);
    event->values = values;
    if (swg_get_flag(in)) {
        event->failure = swg_get_text(in);
        return;
    }
    swg_expect(in, isfinite(event->base_weight), "a base weight is not finite");
    event->processes =
        SWG_GET_LIST(in, 2 + 8 * SWG_OBSERVABLES, swg_saved_process, &event->n_processes);
    for (size_t i = 0; i < event->n_processes && !in->problem; i++)
        get_process(d, &event->processes[i]);
    if (!in->problem)
        name_processes(event);
}

swage_status swg_decode_events(swage_batch *batch, const swg_record_chunk *chunk,
                               swg_saved_events *events) {
    decoder d = {.unpacker = {.in = swg_chunk_cursor(chunk, &batch->arena), .run = batch->run}};
    swg_cursor *in = &d.unpacker.in;
    const uint64_t n = swg_get_fixed(in, 4);
    swg_saved_event blank = {0};
    get_observables(&d);
    blank.columns = swg_get_texts(in, &blank.n_columns);
    swg_expect(in, blank.n_columns <= MAX_COLUMNS, "there are too many columns");
    for (uint64_t i = 0; i < n && !in->problem; i++) {
        if (SWG_PUSH(*events, blank))
            get_event(&d, &events->at[events->n - 1]);
        else
            swg_unpacker_check(&d.unpacker, swg_no_memory());
    }
    SWG_RELEASE(d.kinds);
    return swg_unpacker_finish(&d.unpacker);
}

static bool accepted(const swage_run *run, const swg_process *process) {
    return swg_accepts(run, process->kind->vertices, process->kind->n_vertices);
}

static swage_status append_processes(swage_batch *batch, const swg_saved_event *event) {
    for (size_t i = 0; i < event->n_processes; i++) {
        const swg_process *process = &event->processes[i].process;
        SWG_TRY(accepted(batch->run, process) ? swg_batch_add_loaded(batch, process)
                                              : swg_remark_on_rejected(batch, process->kind));
    }
    return SWAGE_OK;
}

/* The index of a saved column that is none of the batch's. */
static const size_t NO_COLUMN = SIZE_MAX;

swage_status swg_append_events(swage_batch *batch, const swg_saved_events *events) {
    size_t *columns = NULL;
    const char *const *names = NULL;
    SWG_EACH(event, *events) {
        if (!columns || event->columns != names) {
            names = event->columns;
            SWG_NEED(columns = SWG_NEW(&batch->arena, size_t, event->n_columns));
            for (size_t i = 0; i < event->n_columns; i++) {
                columns[i] = NO_COLUMN;
                if (!names_a_process(names[i]))
                    SWG_TRY(swg_batch_column(batch, names[i], &columns[i]));
            }
        }
        const size_t index = batch->events.n;
        SWG_TRY(swage_batch_add_event(batch, event->base_weight));
        for (size_t i = 0; i < event->n_columns; i++)
            if (columns[i] != NO_COLUMN)
                SWG_TRY(swg_batch_set_value(batch, columns[i], index, event->values[i]));
        if (event->failure)
            SWG_TRY(swage_batch_fail_event(batch, index, event->failure));
        SWG_TRY(append_processes(batch, event));
    }
    return SWAGE_OK;
}

/* Puts the united factors of an event's processes into `united`, which is parallel to the batch's.
 */
static swage_status unite_event(swage_batch *batch, const swg_event *event,
                                const swg_saved_event *saved, swg_factors *united) {
    size_t next = event->first;
    for (size_t i = 0; i < saved->n_processes; i++) {
        const swg_process *added = &saved->processes[i].process;
        if (!accepted(batch->run, added))
            continue;
        if (next == event->first + event->n ||
            batch->processes.at[next].kind->id != added->kind->id)
            return swg_fail(SWAGE_MISMATCH, "it has other processes in the record");
        const swg_factors *old = &batch->processes.at[next].factors;
        for (size_t k = 0; k < added->factors.n_slots; k++) {
            const swg_slot *slot = &added->factors.slots[k];
            if (swg_same_slot(old, slot) && !swg_same(slot->scheme, SWAGE_INPUT_SCHEME))
                return swg_fail(SWAGE_MISMATCH, "it has the scheme %s already", slot->scheme);
        }
        SWG_TRY(swg_unite_factors(old, &added->factors, &batch->arena, &united[next++]));
    }
    if (next != event->first + event->n &&
        swage_batch_outcome(batch, event - batch->events.at, NULL) != SWAGE_EVENT_FAILED)
        return swg_fail(SWAGE_MISMATCH, "it lacks a process in the record");
    return SWAGE_OK;
}

static swage_status merge_events(swage_batch *batch, const swg_saved_events *events) {
    if (events->n != batch->events.n)
        return swg_fail(SWAGE_MISMATCH, "the record has %zu events and the batch %zu", events->n,
                        batch->events.n);
    SWG_TRY(swage_batch_compute(batch));
    swg_factors *united = SWG_NEW(&batch->arena, swg_factors, batch->processes.n);
    SWG_NEED(united);
    for (size_t i = 0; i < events->n; i++) {
        if (swage_batch_outcome(batch, i, NULL) != SWAGE_EVENT_FAILED)
            SWG_TRY_AT(unite_event(batch, &batch->events.at[i], &events->at[i], united),
                       "event %zu", i);
    }
    for (size_t i = 0; i < batch->processes.n; i++) {
        if (united[i].slots)
            batch->processes.at[i].factors = united[i];
    }
    return SWAGE_OK;
}

static swage_status decode_record(swage_batch *batch, const swage_record *record,
                                  swg_saved_events *events) {
    if (!swg_is_record(record->bytes, record->size))
        return swg_hammer_event(batch, record->bytes, record->size, events);
    swg_record_reader reader = {.memory = record->bytes};
    SWG_TRY(swg_record_open(&reader, SWAGE_RECORD_EVENTS, 0, record->size));
    for (swg_record_chunk chunk;;) {
        SWG_TRY(swg_record_next(&reader, &chunk));
        if (!chunk.size)
            return SWAGE_OK;
        SWG_TRY(swg_decode_events(batch, &chunk, events));
    }
}

swage_status swage_load_events(swage_batch *batch, const swage_record *record, bool merge) {
    SWG_REQUIRE(batch && record && record->bytes && record->kind == SWAGE_RECORD_EVENTS);
    swg_saved_events events = {0};
    swage_status status = decode_record(batch, record, &events);
    if (status == SWAGE_OK)
        status = merge && batch->events.n ? merge_events(batch, &events)
                                          : swg_append_events(batch, &events);
    SWG_RELEASE(events);
    SWG_TRY_AT(status, "record of events");
    return swage_batch_compute(batch);
}

/* ---- The events of a file ---- */

swage_status swg_add_events(swage_batch *batch, swage_file_kind kind,
                            const swg_record_chunk *piece) {
    swg_saved_events events = {0};
    const swage_record framed = {SWAGE_RECORD_EVENTS, piece->size, (void *)piece->bytes};
    swage_status status = kind == SWAGE_FILE_HAMMER ? decode_record(batch, &framed, &events)
                                                    : swg_decode_events(batch, piece, &events);
    if (status == SWAGE_OK)
        status = swg_append_events(batch, &events);
    SWG_RELEASE(events);
    return status;
}

static swage_status next_piece(swg_event_reader *reader, const swg_entry *entry,
                               swg_record_chunk *piece) {
    swg_file *file = reader->file;
    if (file->kind == SWAGE_FILE_RUN) {
        if (!reader->at)
            SWG_TRY(swg_file_seek(file, entry));
        SWG_TRY(swg_record_next(&file->reader, piece));
        reader->at = file->reader.mark.at - entry->at;
        reader->seen += swg_count_events(piece);
        if (piece->size ? reader->seen > entry->count : reader->seen < entry->count)
            return swg_fail(SWAGE_INVALID, "malformed: the directory counts other events");
    } else if (reader->at < entry->size) {
        swage_record record;
        uint64_t at = entry->at + reader->at;
        SWG_TRY(swg_file_payload(file, &at, &record));
        if (!record.size)
            return swg_fail(SWAGE_INVALID, "malformed: a record is empty");
        reader->at = at - entry->at;
        *piece = (swg_record_chunk){record.bytes, record.size, 0};
    }
    return SWAGE_OK;
}

swage_status swg_next_events(swg_event_reader *reader, swg_record_chunk *piece) {
    swg_file *file = reader->file;
    *piece = (swg_record_chunk){0};
    for (; reader->entry < file->entries.n; reader->entry++, reader->at = reader->seen = 0) {
        const swg_entry *entry = &file->entries.at[reader->entry];
        if (entry->kind == SWAGE_RECORD_EVENTS)
            SWG_TRY(swg_file_blame(file, entry, next_piece(reader, entry, piece)));
        if (piece->size)
            break;
    }
    return SWAGE_OK;
}

static swage_status visit_batches(swg_event_reader *reader, swage_batch *batch,
                                  bool (*visit)(void *context, swage_batch *batch), void *context) {
    swg_file *file = reader->file;
    for (swg_record_chunk piece = {.size = 1}; piece.size;) {
        SWG_TRY(swg_next_events(reader, &piece));
        if (piece.size)
            SWG_TRY(swg_file_blame(file, &file->entries.at[reader->entry],
                                   swg_add_events(batch, file->kind, &piece)));
        if (batch->events.n < (piece.size ? BATCH_SIZE : 1))
            continue;
        SWG_TRY(swage_batch_compute(batch));
        if (!visit(context, batch))
            return swg_fail(SWAGE_CANCELLED, "cancelled");
        swage_batch_clear(batch);
    }
    return SWAGE_OK;
}

swage_status swg_visit_events(swage_run *run, swg_file *file,
                              bool (*visit)(void *context, swage_batch *batch), void *context) {
    swage_batch *batch = NULL;
    SWG_TRY(swage_batch_new(run, &batch));
    const swage_status status =
        visit_batches(&(swg_event_reader){.file = file}, batch, visit, context);
    swage_batch_free(batch);
    return status;
}
