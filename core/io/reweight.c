/* Reweights files on several threads.
 *
 * All threads are alike. Each cuts the next chunk, which one at a time may do, and then parses and
 * computes it while another cuts; so reading and decompression run beside the computing, and a
 * chunk stays in one cache. Finished chunks are retired in input order, by whichever thread finds
 * the oldest one done. A fixed number of slots bounds the memory. */
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

#include <swage/histogram.h>

#include "base/sized.h"
#include "base/system.h"
#include "engine/batch.h"
#include "histogram/histogram.h"
#include "io/hepmc/attributes.h"
#include "io/sheet/collect.h"
#include "io/source.h"
#include "io/table/reader.h"
#include "io/tally.h"

enum {
    MAX_THREADS = 256,
    MAX_SHARED_COLUMNS = 1024,
    MAX_DEFAULT_THREADS = 16, /* reading is serial, so more would only take memory */
    SPARE_SLOTS = 2,          /* so that a thread need not wait for a slower one */
    TRIES = 100,              /* for the turn to cut, before a thread sleeps */
    MAX_HELD_BYTES = 32 << 20 /* with more than this in the slots, no further chunk is cut */
};

typedef struct input {
    swg_source source;
    swg_input record;
    bool is_saved;
} input;

/* A chunk on its way. */
typedef struct slot {
    input *input;
    uint64_t order;
    swg_chunk chunk;
    swg_sink sink;
    swage_progress progress;
    swg_results results;
    void *result;
    bool parsed, done;
    swage_status status;
    bool needs_place; /* the failure was in cutting or parsing */
    char message[SWG_ERROR_SIZE];
    struct slot *next_free;
} slot;

typedef struct driver {
    swage_run *run;
    swage_reweight_request request;
    const swg_ready_input *ready; /* or NULL, if the inputs are files */
    input *inputs;
    uint64_t bytes_total;
    slot *slots;
    size_t n_slots;

    pthread_mutex_t cutting; /* guards the streams and the next two; taken before `lock` */
    size_t next_input;
    uint64_t bytes_before; /* of the inputs that are finished */

    pthread_mutex_t lock; /* guards the next group, and `parsed` and `done` */
    pthread_cond_t changed;
    slot *free, **ring; /* chunk i is at ring[i % n_slots] */
    uint64_t n_cut, n_numbered, n_retired, next_event, first_of_input;
    size_t held_bytes;
    bool stopping, retiring;

    /* These belong to the thread that is retiring. */
    swg_tallies tallies;
    swg_collector collector;
    bool has_filled;
    SWG_ARRAY(const char *) columns; /* that the present input has had */
    bool awaits_columns;             /* it may still lack some that histograms bin in */
    swage_status status;
    char message[SWG_ERROR_SIZE];
} driver;

static void keep_message(char message[SWG_ERROR_SIZE]) {
    swg_format(message, SWG_ERROR_SIZE, "%s", swage_error());
}

/* Notes a failure, to be reported in its turn. */
static bool succeeds(slot *s, swage_status status) {
    s->status = status;
    if (status != SWAGE_OK)
        keep_message(s->message);
    return status == SWAGE_OK;
}

static swage_status cancelled(void) { return swg_fail(SWAGE_CANCELLED, "cancelled"); }

/* ---- Cutting ---- */

static swage_status open_input(driver *d, input *in, const char *path) {
    const swg_patience patience = {d->request.keep_waiting, d->request.context};
    swg_stream *stream = NULL;
    if (!swg_is_for_reader(d->run, path))
        SWG_TRY_AT(swg_stream_open_patiently(path, patience, &stream), "%s", path);
    return swg_source_open(&in->source, d->run, path, stream);
}

static swage_status cut(driver *d, slot *s) {
    const char *path = d->request.inputs[d->next_input];
    input *in = s->input = &d->inputs[d->next_input];
    s->needs_place = false;
    if (!in->source.name)
        SWG_TRY(open_input(d, in, path));
    s->needs_place = true;
    SWG_TRY(swg_source_cut(&in->source, &s->chunk));
    const swg_stream_count count = swg_source_so_far(&in->source);
    s->progress = (swage_progress){.size = sizeof s->progress,
                                   .input = path,
                                   .bytes_done = d->bytes_before + count.stored,
                                   .bytes_total = d->bytes_total};
    if (s->chunk.last) {
        in->record.name = in->source.stream ? path : in->source.name;
        in->record.size = count.size;
        in->record.digest = count.digest;
        d->bytes_before += count.stored;
        d->next_input++;
    }
    return SWAGE_OK;
}

/* Cutting a plain file's chunk takes less time than being woken from a sleep. */
static void await_turn(driver *d) {
    for (int i = 0; i < TRIES; i++) {
        if (pthread_mutex_trylock(&d->cutting) == 0)
            return;
        sched_yield();
    }
    pthread_mutex_lock(&d->cutting);
}

/* A slot with the next chunk, or with the failure to cut it; NULL if there is no more to do. */
static slot *take_chunk(driver *d) {
    await_turn(d);
    pthread_mutex_lock(&d->lock);
    while (!d->stopping && (!d->free || d->held_bytes > MAX_HELD_BYTES))
        pthread_cond_wait(&d->changed, &d->lock);
    slot *s = d->stopping ? NULL : d->free;
    if (s) {
        d->free = s->next_free;
        s->parsed = s->done = false;
        s->order = d->n_cut++;
        d->ring[s->order % d->n_slots] = s;
    }
    pthread_mutex_unlock(&d->lock);
    if (s) {
        const bool more = succeeds(s, cut(d, s)) && d->next_input < d->request.n_inputs;
        pthread_mutex_lock(&d->lock);
        d->held_bytes += s->chunk.bytes.n;
        d->stopping |= !more;
        pthread_mutex_unlock(&d->lock);
    }
    pthread_mutex_unlock(&d->cutting);
    return s;
}

/* ---- Computing ---- */

/* What a batch holds must not depend on the chunks that it has had before. */
static void empty_sink(swg_sink *sink) {
    swage_batch *batch = sink->batch;
    swage_batch_clear(batch);
    swg_batch_drop_columns(batch);
    *sink = (swg_sink){.batch = batch};
}

/* A chunk's first event has its number once all earlier chunks are parsed. */
static void number_events(driver *d, slot *parsed) {
    pthread_mutex_lock(&d->lock);
    parsed->parsed = true;
    d->stopping |= parsed->status != SWAGE_OK;
    for (slot *s; d->n_numbered < d->n_cut && (s = d->ring[d->n_numbered % d->n_slots])->parsed;) {
        if (s->chunk.first)
            d->first_of_input = d->next_event;
        s->progress.first_event = d->next_event;
        s->progress.first_of_input = d->first_of_input;
        d->next_event += swage_batch_size(s->sink.batch);
        d->n_numbered++;
    }
    pthread_cond_broadcast(&d->changed);
    pthread_mutex_unlock(&d->lock);
}

static swage_status compute(driver *d, slot *s) {
    s->needs_place = false;
    SWG_TRY(swage_batch_compute(s->sink.batch));
    SWG_TRY(swg_make_results(&d->request, s->sink.batch, &s->results));
    const bool collects = d->ready && d->ready->computed;
    if ((!d->request.prepare && !collects) || swage_batch_size(s->sink.batch) == 0)
        return SWAGE_OK;
    pthread_mutex_lock(&d->lock);
    while (d->n_numbered <= s->order)
        pthread_cond_wait(&d->changed, &d->lock);
    pthread_mutex_unlock(&d->lock);
    if (collects)
        SWG_TRY(d->ready->computed(d->ready->context, s->sink.batch, s->progress.first_event));
    const bool go_on = !d->request.prepare || d->request.prepare(d->request.context, s->sink.batch,
                                                                 &s->progress, &s->result);
    return go_on ? SWAGE_OK : cancelled();
}

/* ---- Retiring ---- */

/* An attribute that earlier events had is not unknown here, though no event of the batch has it. */
static swage_status share_columns(driver *d, const slot *s) {
    swage_batch *batch = s->sink.batch;
    size_t index = 0;
    if (s->chunk.first)
        d->columns.n = 0;
    for (size_t i = 0; i < d->columns.n; i++)
        if (i >= batch->columns.n || !swg_same(batch->columns.at[i].name, d->columns.at[i]))
            SWG_TRY(swg_batch_column(batch, d->columns.at[i], &index));
    if (batch->columns.n == d->columns.n || d->columns.n >= MAX_SHARED_COLUMNS)
        return SWAGE_OK;
    d->columns.n = 0;
    SWG_EACH(column, batch->columns) {
        const char *name = swg_intern(d->run, column->name);
        SWG_NEED(name && SWG_PUSH(d->columns, name));
    }
    return SWAGE_OK;
}

/* Nor is one that later events may have. Only the last chunk of a file can tell that none has. */
static swage_status await_columns(driver *d, const slot *s) {
    if (s->chunk.first)
        d->awaits_columns = s->input->source.kind == &swg_hepmc_kind;
    if (!d->awaits_columns || s->chunk.last || swage_batch_size(s->sink.batch) == 0)
        return SWAGE_OK;
    return swg_await_attributes(s->sink.batch, &d->awaits_columns);
}

static swage_status fill(driver *d, swage_batch *batch) {
    if (d->request.builder)
        return swage_template_builder_add(d->request.builder, batch);
    d->has_filled = true;
    SWG_TRY(swage_batch_fill(batch));
    return swg_tally_bins(&d->tallies, d->run);
}

static swage_status commit(driver *d, slot *s) {
    swage_batch *batch = s->sink.batch;
    if (s->status != SWAGE_OK) {
        swg_set_error("%s", s->message);
        return s->needs_place ? swg_source_locate(&s->input->source, &s->chunk, s->status)
                              : s->status;
    }
    SWG_TRY(swg_source_locate(&s->input->source, &s->chunk, SWAGE_OK));
    SWG_TRY(share_columns(d, s));
    SWG_TRY(await_columns(d, s));
    SWG_TRY(swg_tally(&d->tallies, &s->sink, &s->input->record));
    if (swage_batch_size(batch) > 0) {
        SWG_TRY_AT(fill(d, batch), "%s", s->input->source.name);
        if (d->request.deliver &&
            !d->request.deliver(d->request.context, batch, &s->progress, s->result))
            return cancelled();
    }
    const swage_rows place = {
        .progress = s->progress, .input = (size_t)(s->input - d->inputs), .last = s->chunk.last};
    SWG_TRY(swg_collect(&d->collector, &d->request, batch, &s->results, &place));
    if (s->chunk.last)
        swg_source_close(&s->input->source);
    return SWAGE_OK;
}

static void retire(driver *d, slot *s) {
    if (d->status == SWAGE_OK && (d->status = commit(d, s)) != SWAGE_OK)
        keep_message(d->message);
    if (s->result && d->request.release)
        d->request.release(d->request.context, s->result);
    s->result = NULL;
}

static void finish_chunk(driver *d, slot *done) {
    pthread_mutex_lock(&d->lock);
    done->done = true;
    for (slot *s; !d->retiring && d->n_retired < d->n_cut &&
                  (s = d->ring[d->n_retired % d->n_slots])->done;) {
        d->retiring = true;
        pthread_mutex_unlock(&d->lock);
        retire(d, s);
        pthread_mutex_lock(&d->lock);
        d->retiring = false;
        d->n_retired++;
        d->held_bytes -= s->chunk.bytes.n;
        d->stopping |= d->status != SWAGE_OK;
        s->next_free = d->free;
        d->free = s;
        pthread_cond_broadcast(&d->changed);
    }
    pthread_mutex_unlock(&d->lock);
}

static void *work(void *context) {
    driver *d = context;
    for (slot *s; (s = take_chunk(d));) {
        const swg_source *source = &s->input->source;
        empty_sink(&s->sink);
        const bool parsed =
            s->status == SWAGE_OK && succeeds(s, source->kind->parse(source, &s->chunk, &s->sink));
        number_events(d, s);
        if (parsed)
            succeeds(s, compute(d, s));
        finish_chunk(d, s);
    }
    return NULL;
}

/* ---- The whole call ---- */

static unsigned count_threads(unsigned wanted) {
    if (wanted > 0)
        return wanted < MAX_THREADS ? wanted : MAX_THREADS;
    const unsigned n = swg_count_processors();
    return n < MAX_DEFAULT_THREADS ? n : MAX_DEFAULT_THREADS;
}

/* A misspelt last path should not show only after hours. */
static swage_status measure_inputs(driver *d) {
    bool known = true;
    for (size_t i = 0; i < d->request.n_inputs; i++) {
        const char *path = d->request.inputs[i];
        struct stat about;
        if (!path)
            return swg_fail(SWAGE_INVALID, "swage_reweight: input %zu is NULL", i);
        if (swg_is_for_reader(d->run, path)) {
            const uint64_t size = swg_table_file_size(path);
            known &= size > 0;
            d->bytes_total = known ? d->bytes_total + size : 0;
            continue;
        }
        if (swg_same(path, "-") ? fstat(STDIN_FILENO, &about) : stat(path, &about))
            return swg_fail(SWAGE_IO, "%s: cannot open it: %s", path,
                            swg_system_reason(errno).text);
        known &= S_ISREG(about.st_mode);
        d->bytes_total = known ? d->bytes_total + (uint64_t)about.st_size : 0;
    }
    return SWAGE_OK;
}

static swage_status list_inputs(driver *d) {
    SWG_NEED(d->inputs = calloc(d->request.n_inputs + 1, sizeof *d->inputs));
    if (d->ready) {
        d->inputs[0].source = d->ready->source;
        d->bytes_total = d->ready->rows;
        return SWAGE_OK;
    }
    SWG_TRY(measure_inputs(d));
    for (size_t i = 0; i < d->request.n_inputs; i++)
        SWG_TRY(swg_prepare_input(d->run, d->request.inputs[i], &d->inputs[i].is_saved));
    return SWAGE_OK;
}

static swage_status drive(driver *d, swage_summary **summary) {
    const unsigned threads = count_threads(d->request.threads);
    const size_t n_slots = threads > 1 ? threads + SPARE_SLOTS : 1;
    d->tallies.settled_before = swage_settled_decays(d->run);
    SWG_TRY(list_inputs(d));
    SWG_NEED(d->slots = calloc(n_slots, sizeof *d->slots));
    SWG_NEED(d->ring = calloc(n_slots, sizeof(slot *)));
    for (; d->n_slots < n_slots; d->n_slots++) {
        slot *s = &d->slots[d->n_slots];
        SWG_TRY(swage_batch_new(d->run, &s->sink.batch));
        s->next_free = d->free;
        d->free = s;
    }

    /* If the system grants fewer threads, they do the same work. */
    pthread_t others[MAX_THREADS];
    unsigned started = 0;
    d->stopping = d->request.n_inputs == 0;
    while (started + 1 < threads && pthread_create(&others[started], NULL, work, d) == 0)
        started++;
    work(d);
    while (started > 0)
        pthread_join(others[--started], NULL);

    if (d->status != SWAGE_OK && d->has_filled)
        swg_mark_incomplete(d->run, d->message, d->status != SWAGE_CANCELLED);
    if (d->status != SWAGE_OK)
        return swg_fail(d->status, "%s", d->message);
    for (size_t i = 0; i < d->request.n_inputs; i++)
        if (!d->inputs[i].is_saved && !d->request.builder)
            SWG_TRY(swg_note_input(d->run, &d->inputs[i].record));
    SWG_TRY(swage_settle_histograms(d->run));
    return swg_summarize(&d->tallies, d->run, summary);
}

static void release(driver *d) {
    for (size_t i = 0; d->inputs && i < d->request.n_inputs; i++)
        swg_source_close(&d->inputs[i].source);
    for (size_t i = 0; i < d->n_slots; i++) {
        swage_batch_free(d->slots[i].sink.batch);
        swg_text_release(&d->slots[i].chunk.bytes);
        swg_results_release(&d->slots[i].results);
    }
    free(d->inputs);
    free(d->slots);
    free(d->ring);
    SWG_RELEASE(d->columns);
    swg_tallies_release(&d->tallies);
    swg_collector_release(&d->collector);
    pthread_cond_destroy(&d->changed);
    pthread_mutex_destroy(&d->lock);
    pthread_mutex_destroy(&d->cutting);
}

static swage_status reweight(swage_run *run, const swage_reweight_request *request,
                             const swg_ready_input *ready, swage_summary **summary) {
    if (!run->started)
        return swg_fail(SWAGE_STATE, "the run has not been started: call swage_start first");
    driver d = {.run = run,
                .request = *request,
                .ready = ready,
                .cutting = PTHREAD_MUTEX_INITIALIZER,
                .lock = PTHREAD_MUTEX_INITIALIZER,
                .changed = PTHREAD_COND_INITIALIZER};
    const swage_status status = drive(&d, summary);
    release(&d);
    return status;
}

swage_status swage_reweight(swage_run *run, const swage_reweight_request *request,
                            swage_summary **summary) {
    if (summary)
        *summary = NULL;
    SWG_REQUIRE(run && request);
    swage_reweight_request own;
    SWG_TRY(SWG_COPY_SIZED(swage_reweight_request, &own, request, n_inputs));
    SWG_REQUIRE(own.inputs || own.n_inputs == 0);
    return reweight(run, &own, NULL, summary);
}

swage_status swg_reweight_ready(swage_run *run, const swage_reweight_request *request,
                                const swg_ready_input *ready, swage_summary **summary) {
    swage_reweight_request own = {.size = sizeof own};
    if (request)
        SWG_TRY(SWG_COPY_SIZED(swage_reweight_request, &own, request, size));
    SWG_REQUIRE(own.n_inputs == 0);
    const char *const name = ready->source.name;
    own.inputs = &name;
    own.n_inputs = 1;
    return reweight(run, &own, ready, summary);
}
