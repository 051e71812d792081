/* Adding run files.
 *
 * A first pass checks the settings of each file and notes where its series are. Each series of the
 * sum is then made in windows of bins that fit a budget. One input is open at a time, so neither
 * memory nor open files grow with their number. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/system.h"
#include "io/saved/events.h"
#include "io/saved/records.h"
#include "run/log.h"
#include "run/provenance.h"
#include "settings/results.h"

enum { WINDOW_BYTES = 4 << 20 };

typedef struct input {
    const char *path;
    uint64_t at, size; /* in the spool, for one of Hammer's files; else size is 0 */
    bool has_events;
} input;

/* Where the bins of one record go on. */
typedef struct place {
    swg_bookmark mark; /* of the first chunk that has bins of a later window */
    uint64_t next;     /* the least index that this chunk may have */
} place;

typedef struct part {
    const input *input;
    place now, then; /* `then` holds once the window is complete */
} part;

/* The records that make up one series of the sum. */
typedef SWG_ARRAY(part) parts;

typedef struct merger {
    swage_run *run;
    input *inputs;
    size_t n_inputs;
    swage_log_function log;
    void *context;
    swage_writer *writer;
    swg_map parts_of; /* by the address of a series */
    SWG_ARRAY(parts *) all_parts;
    int spool; /* Hammer's files, as run files, one after another */
    uint64_t spooled;
    swg_record_reader reader;
    swg_arena arena, scratch;
} merger;

static swage_status new_run(const merger *m, swage_run **run) {
    enum { REPEATS = 20 };
    SWG_TRY(swage_run_new(run));
    swage_set_log(*run, m->log, m->context, SWAGE_WARNING, REPEATS);
    return SWAGE_OK;
}

static swage_status system_failure(const char *what, const char *path) {
    return swg_fail(SWAGE_IO, "cannot %s %s: %s", what, path, swg_system_reason(errno).text);
}

/* ---- Hammer's files ---- */

static swage_status open_spool(merger *m, swage_writer **writer) {
    if (m->spool < 0) {
        const char *folder = getenv("TMPDIR");
        char *name =
            swg_arena_printf(&m->arena, "%s/swage-XXXXXX", folder && *folder ? folder : "/tmp");
        SWG_NEED(name);
        if ((m->spool = swg_make_temporary(name)) < 0)
            return system_failure("create", name);
        unlink(name);
    }
    char path[32];
    swg_format(path, sizeof path, "/dev/fd/%d", m->spool);
    return swage_writer_open(path, writer);
}

typedef struct copier {
    swage_writer *writer;
    swage_status status;
} copier;

static bool copy_batch(void *context, swage_batch *batch) {
    copier *c = context;
    swage_record record;
    c->status = swage_save_events(batch, &record);
    if (c->status == SWAGE_OK)
        c->status = swage_writer_add_events(c->writer, &record);
    free(record.bytes);
    if (c->status != SWAGE_OK)
        swg_log(batch->run, SWAGE_ERROR, "%s", swage_error());
    return c->status == SWAGE_OK;
}

static swage_status convert_with(merger *m, swg_file *file, swage_run **run, copier *c) {
    SWG_TRY(new_run(m, run));
    SWG_TRY(swg_load_file(*run, file, NULL, SWG_LOAD_REPLACE));
    SWG_TRY(swg_note_file(*run, file));
    SWG_TRY(open_spool(m, &c->writer));
    const swage_status status = swg_visit_events(*run, file, copy_batch, c);
    SWG_TRY_AT(c->status, "the temporary copy of %s", file->path);
    SWG_TRY(status);
    SWG_TRY_AT(swage_writer_finish(c->writer, *run), "the temporary copy of %s", file->path);
    return SWAGE_OK;
}

static swage_status convert(merger *m, swg_file *file, input *in) {
    swage_run *run = NULL;
    copier c = {0};
    const swage_status status = convert_with(m, file, &run, &c);
    if (status == SWAGE_OK) {
        in->at = m->spooled;
        in->size = c.writer->size;
        m->spooled += in->size;
    }
    swage_writer_free(c.writer);
    swage_run_free(run);
    return status;
}

static swage_status open_input(merger *m, input *in, swg_file *file) {
    if (!in->size) {
        SWG_TRY(swg_file_open(file, in->path));
        if (file->kind == SWAGE_FILE_RUN)
            return SWAGE_OK;
        SWG_TRY(convert(m, file, in));
        swg_file_close(file);
    }
    return swg_file_open_range(file, in->path, m->spool, in->at, in->size);
}

/* Calls `action` with an input while it is open. */
static swage_status with_input(merger *m, input *in,
                               swage_status (*action)(merger *, input *, swg_file *)) {
    swg_file file = {0};
    swage_status status = open_input(m, in, &file);
    if (status == SWAGE_OK)
        status = action(m, in, &file);
    swg_file_close(&file);
    return status;
}

/* ---- The first pass ---- */

static swage_status note_series(merger *m, const input *in, swg_file *file,
                                const swg_entry *entry) {
    swg_series_head head;
    swg_histogram *histogram = NULL;
    swg_series *series = NULL;
    swg_arena_reset(&m->scratch);
    SWG_TRY(swg_file_seek(file, entry));
    SWG_TRY(swg_read_series_head(m->run, &file->reader, &m->scratch, &head));
    SWG_TRY(swg_head_histogram(m->run, &head, &histogram));
    SWG_TRY(swg_open_series(m->run, histogram, &head.key, true, &series));
    parts *list = swg_map_find(&m->parts_of, &series, sizeof(swg_series *));
    if (!list) {
        SWG_NEED((list = SWG_NEW(&m->arena, parts, 1)) && SWG_PUSH(m->all_parts, list));
        SWG_TRY(swg_map_put(&m->parts_of, &series, sizeof(swg_series *), list));
    }
    SWG_NEED(SWG_PUSH(*list, (part){.input = in, .now = {file->reader.mark, 0}}));
    return SWAGE_OK;
}

static swage_status note_entry(merger *m, const input *in, swg_file *file, const swg_entry *entry) {
    swg_histogram *histogram = NULL;
    if (entry->kind == SWAGE_RECORD_HISTOGRAM)
        return note_series(m, in, file, entry);
    if (!swg_record_name(entry->kind))
        swg_log(m->run, SWAGE_WARNING, "%s: a record of a later release (kind %d) is left out",
                in->path, entry->kind);
    if (entry->kind != SWAGE_RECORD_DEFINITION)
        return SWAGE_OK;
    if (in != m->inputs && !swg_histogram_named(m->run, entry->name))
        return swg_fail(SWAGE_MISMATCH, "the histogram %s is only here", entry->name);
    return swg_load_definition(m->run, file, entry, true, &histogram);
}

static swage_status check_none_missing(const merger *m, const swg_file *file) {
    const char *name = NULL;
    for (size_t i = 0; (name = swg_histogram_name(m->run, i)); i++) {
        bool found = false;
        SWG_EACH(entry, file->entries)
            found =
                found || (entry->kind == SWAGE_RECORD_DEFINITION && swg_same(entry->name, name));
        if (!found)
            return swg_fail(SWAGE_MISMATCH, "%s: the histogram %s is missing here", file->path,
                            name);
    }
    return SWAGE_OK;
}

static swage_status survey(merger *m, input *in, swg_file *file) {
    const size_t n_inputs = swg_provenance_of(m->run)->inputs.n;
    SWG_TRY(swg_load_file(m->run, file, "", in == m->inputs ? SWG_LOAD_REPLACE : SWG_LOAD_ADD));
    if (swg_provenance_of(m->run)->inputs.n == n_inputs)
        SWG_TRY(swg_note_file(m->run, file));
    SWG_EACH(entry, file->entries)
        SWG_TRY(swg_file_blame(file, entry, note_entry(m, in, file, entry)));
    in->has_events = swg_file_find(file, SWAGE_RECORD_EVENTS);
    return check_none_missing(m, file);
}

/* ---- Events ---- */

static swage_status copy_events(merger *m, input *in, swg_file *file) {
    (void)in;
    swg_event_reader reader = {.file = file};
    for (swg_record_chunk chunk;;) {
        SWG_TRY(swg_next_events(&reader, &chunk));
        if (!chunk.size)
            return SWAGE_OK;
        SWG_TRY(swg_writer_add_chunk(m->writer, &chunk, swg_count_events(&chunk)));
    }
}

static void warn_of_partial_events(const merger *m) {
    const input *with = NULL, *without = NULL;
    for (size_t i = m->n_inputs; i-- > 0;)
        *(m->inputs[i].has_events ? &with : &without) = &m->inputs[i];
    if (with && without)
        swg_log(m->run, SWAGE_WARNING,
                "%s has saved events and %s has none: the sum's histograms hold more events than "
                "it saves",
                with->path, without->path);
}

/* ---- Bins ---- */

typedef struct window {
    swg_bins *bins;
    uint64_t low, high;
    size_t bytes;      /* of the bins, when they were last measured */
    size_t unmeasured; /* bytes that have been read since */
} window;

/* A single bin cannot be divided, however large it is. */
static bool overflows(window *w, size_t added) {
    w->unmeasured += added;
    if (w->unmeasured > WINDOW_BYTES / 8) {
        w->unmeasured = 0;
        w->bytes = swg_bins_bytes(w->bins);
    }
    return w->bytes > WINDOW_BYTES && w->bins->filled.n > 1;
}

static swage_status add_chunks(merger *m, part *p, window *w) {
    m->reader.mark = p->now.mark;
    p->then = p->now;
    for (uint64_t next = p->now.next; p->then.mark.at < p->then.mark.end;) {
        swg_record_chunk chunk;
        SWG_TRY(swg_record_next(&m->reader, &chunk));
        if (chunk.size)
            SWG_TRY(swg_add_bins(w->bins, &chunk, w->low, w->high, &next));
        if (next <= w->high)
            p->then = (place){m->reader.mark, next};
        if (overflows(w, chunk.size) || next > w->high)
            break;
    }
    return SWAGE_OK;
}

static swage_status add_part(merger *m, part *p, window *w) {
    if (p->now.mark.at == p->now.mark.end) {
        p->then = p->now;
        return SWAGE_OK;
    }
    m->reader.fd = p->input->size ? m->spool : open(p->input->path, O_RDONLY | O_CLOEXEC);
    if (m->reader.fd < 0)
        return system_failure("read", p->input->path);
    const swage_status status = add_chunks(m, p, w);
    if (!p->input->size)
        close(m->reader.fd);
    return status;
}

/* Gives up what the window has, and narrows it to the lower half of its bins. */
static swage_status narrow(window *w) {
    const swg_bin **sorted = NULL;
    SWG_TRY(swg_bins_sorted(w->bins, &sorted));
    w->high = sorted[w->bins->filled.n / 2]->index;
    free((void *)sorted);
    swg_bins_clear(w->bins);
    w->bytes = w->unmeasured = 0;
    return SWAGE_OK;
}

static swage_status fill_window(merger *m, const char *name, parts *list, window *w) {
    for (size_t i = 0; i < list->n;) {
        part *p = &list->at[i++];
        SWG_TRY_AT(add_part(m, p, w), "%s: histogram record of %s", p->input->path, name);
        if (overflows(w, 0)) {
            SWG_TRY(narrow(w));
            i = 0;
        }
    }
    SWG_EACH(p, *list)
        p->now = p->then;
    return swg_bins_settle(w->bins, false);
}

static swage_status merge_series(merger *m, const swg_histogram *histogram, swg_series *series) {
    swg_record_writer *records = &m->writer->records;
    parts *list = swg_map_find(&m->parts_of, &series, sizeof(swg_series *));
    const uint64_t n_bins = series->bins.n_bins;
    uint64_t filled = 0;
    SWG_TRY(swg_write_series_head(records, histogram, series));
    for (uint64_t low = 0, width = n_bins; list && low < n_bins;) {
        window w = {.bins = &series->bins, low, width < n_bins - low ? low + width : n_bins};
        SWG_TRY(fill_window(m, histogram->info.name, list, &w));
        SWG_TRY(swg_write_bins(records, w.bins));
        filled += w.bins->filled.n;
        swg_bins_clear(w.bins);
        width = (w.high - low) * (w.bytes < WINDOW_BYTES / 3 ? 2 : 1);
        low = w.high;
    }
    SWG_TRY(swg_record_end(records));
    return swg_writer_list(m->writer, histogram->info.name, filled);
}

static swage_status merge(merger *m, const char *output) {
    SWG_TRY(new_run(m, &m->run));
    SWG_TRY(swage_writer_open(output, &m->writer));
    for (size_t i = 0; i < m->n_inputs; i++) {
        const swage_status status = with_input(m, &m->inputs[i], survey);
        if (status == SWAGE_MISMATCH && i > 0)
            swg_prefix_error("cannot merge with %s", m->inputs[0].path);
        SWG_TRY(status);
    }
    warn_of_partial_events(m);
    for (size_t i = 0; i < m->n_inputs; i++) {
        if (m->inputs[i].has_events)
            SWG_TRY(with_input(m, &m->inputs[i], copy_events));
    }
    SWG_TRY(swg_write_settings(m->writer, m->run));
    for (size_t i = 0; m->run->histograms && i < m->run->histograms->all.n; i++) {
        const swg_histogram *histogram = m->run->histograms->all.at[i];
        SWG_TRY(swg_write_definition(&m->writer->records, histogram));
        SWG_TRY(swg_writer_list(m->writer, histogram->info.name, 0));
        SWG_EACH(series, histogram->series)
            SWG_TRY(merge_series(m, histogram, *series));
    }
    return swg_writer_commit(m->writer);
}

swage_status swage_merge_files(const char *output, const char *const *inputs, size_t n,
                               swage_log_function log, void *context) {
    SWG_REQUIRE(output && inputs && n > 0);
    for (size_t i = 0; i < n; i++)
        SWG_REQUIRE(inputs[i]);
    merger m = {.n_inputs = n, .log = log, .context = context, .spool = -1};
    m.inputs = SWG_NEW(&m.arena, input, n);
    for (size_t i = 0; m.inputs && i < n; i++)
        m.inputs[i].path = inputs[i];
    const swage_status status = m.inputs ? merge(&m, output) : swg_no_memory();
    swage_writer_free(m.writer);
    swage_run_free(m.run);
    if (m.spool >= 0)
        close(m.spool);
    SWG_EACH(list, m.all_parts)
        SWG_RELEASE(**list);
    SWG_RELEASE(m.all_parts);
    swg_map_release(&m.parts_of);
    swg_record_reader_release(&m.reader);
    swg_arena_release(&m.arena);
    swg_arena_release(&m.scratch);
    return status;
}
