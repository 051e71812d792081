/* Loading into a run: a record from memory, or the records of a file. */
#include "base/digest.h"
#include "base/nearest.h"
#include "io/hammer/hammer.h"
#include "io/saved/events.h"
#include "io/saved/header.h"
#include "io/saved/records.h"
#include "run/log.h"
#include "run/provenance.h"

/* A record that is about to be read: one of Swage's, which is open, or a payload of Hammer's. */
typedef struct source {
    swg_record_reader *reader;
    swage_record payload;
    swg_record_reader memory; /* the reader, if the payload is a record of Swage's */
} source;

static swage_status open_payload(source *from) {
    const swage_record *payload = &from->payload;
    if (!swg_is_record(payload->bytes, payload->size))
        return SWAGE_OK;
    from->memory = (swg_record_reader){.memory = payload->bytes};
    from->reader = &from->memory;
    return swg_record_open(from->reader, (int)payload->kind, 0, payload->size);
}

/* The histogram that a definition or a histogram record is of, with which Swage's both begin. */
static swage_status read_name(const source *from, swg_arena *arena, const char **name) {
    if (!from->reader)
        return swg_hammer_name(&from->payload, arena, name);
    swg_record_reader ahead = from->memory;
    swg_cursor in;
    SWG_TRY(swg_record_head(&ahead, arena, &in));
    *name = swg_get_text(&in);
    return in.problem ? swg_cursor_finish(&in) : SWAGE_OK;
}

static swage_status read_header(swage_run *run, const source *from, swg_header *header) {
    return from->reader ? swg_read_header(from->reader, header)
                        : swg_hammer_header(run, &from->payload, header);
}

static swage_status load_rates(swage_run *run, const source *from, bool merge) {
    return from->reader ? swg_read_rates(run, from->reader, merge)
                        : swg_hammer_rates(run, &from->payload, merge);
}

static swage_status read_definition(swage_run *run, const source *from, swg_arena *arena,
                                    swg_saved_definition *saved) {
    *saved = (swg_saved_definition){0};
    return from->reader ? swg_read_definition(run, from->reader, arena, saved)
                        : swg_hammer_definition(run, &from->payload, arena, &saved->definition);
}

static swage_status load_series(swage_run *run, const source *from, bool merge, swg_arena *arena,
                                swg_series_head *head) {
    return from->reader ? swg_read_series(run, from->reader, merge, arena, head)
                        : swg_hammer_series(run, &from->payload, merge, arena, head);
}

/* ---- Records ---- */

static swage_status load_record(swage_run *run, int kind, const source *from, bool merge,
                                swg_arena *arena, swg_series_head *head) {
    if (kind == SWAGE_RECORD_RATES)
        return load_rates(run, from, merge);
    if (kind == SWAGE_RECORD_HISTOGRAM) {
        SWG_TRY(load_series(run, from, merge, arena, head));
        swg_histogram *histogram = swg_histogram_named(run, head->histogram);
        return head->loaded ? swg_settle_series(histogram, head->loaded) : SWAGE_OK;
    }
    if (kind == SWAGE_RECORD_DEFINITION) {
        swg_saved_definition saved;
        swg_histogram *histogram = NULL;
        SWG_TRY(read_definition(run, from, arena, &saved));
        head->histogram = saved.definition.name;
        return swg_restore_histogram(run, &saved.definition, merge, &histogram);
    }
    swg_header header = {0};
    swage_status status = read_header(run, from, &header);
    if (status == SWAGE_OK)
        status = merge ? swg_header_unite(run, &header) : swg_header_restore(run, &header, true);
    swg_header_release(&header);
    return status;
}

static swage_status make_key(const swg_series_head *head, swage_record_key **made) {
    const swg_series_key *from = &head->key;
    size_t n_processes = 0;
    for (size_t i = 0; i < from->n_ids; i++)
        n_processes += from->ids[i].n;
    swage_record_key *key = malloc(sizeof *key + from->n_ids * sizeof *from->ids +
                                   (n_processes + 1) * sizeof(uint64_t) + strlen(head->histogram) +
                                   strlen(from->scheme) + strlen(from->specialization) + 3);
    SWG_NEED(*made = key);
    swage_event_id *ids = (swage_event_id *)(key + 1);
    uint64_t *processes = (uint64_t *)(ids + from->n_ids);
    for (size_t i = 0; i < from->n_ids; i++) {
        ids[i] = (swage_event_id){processes, from->ids[i].n};
        for (size_t k = 0; k < ids[i].n; k++)
            *processes++ = from->ids[i].processes[k];
    }
    char *histogram = (char *)processes, *scheme = stpcpy(histogram, head->histogram) + 1;
    char *specialization = stpcpy(scheme, from->scheme) + 1;
    stpcpy(specialization, from->specialization);
    *key = (swage_record_key){histogram, scheme, specialization, ids, from->n_ids};
    return SWAGE_OK;
}

swage_status swage_load_record(swage_run *run, const swage_record *record, bool merge,
                               swage_record_key **key) {
    if (key)
        *key = NULL;
    SWG_REQUIRE(run && record && record->bytes);
    const int kind = (int)record->kind;
    if (kind != SWAGE_RECORD_HEADER && kind != SWAGE_RECORD_DEFINITION &&
        kind != SWAGE_RECORD_HISTOGRAM && kind != SWAGE_RECORD_RATES)
        return swg_fail(SWAGE_INVALID, "a run loads a header, a definition, a histogram or rates; "
                                       "events are loaded into a batch");
    source from = {.payload = *record};
    swg_series_head head = {.histogram = "", .key = {.scheme = "", .specialization = ""}};
    swg_arena arena = {0};
    swage_status status = open_payload(&from);
    if (!from.reader)
        status = swg_hammer_prepare(run);
    if (status == SWAGE_OK)
        status = load_record(run, kind, &from, merge, &arena, &head);
    if (status == SWAGE_OK && key)
        status = make_key(&head, key);
    swg_arena_release(&arena);
    SWG_TRY_AT(status, "%s record", swg_record_name(kind));
    return SWAGE_OK;
}

/* ---- Files ---- */

typedef struct loader {
    swage_run *run;
    swg_file *file;
    enum swg_load_mode mode;
    swg_nearest wanted; /* the histogram, or NULL for all */
    bool found, has_header, has_rates;
    bool gives_results; /* it is loaded to be evaluated, and not to be described or merged */
    swg_map defined;    /* the histograms whose definitions have been read, by name */
    swg_map filled;     /* of one of Hammer's files: what its histogram records were for */
    swg_arena arena;    /* for one record */
} loader;

static swage_status open_entry(swg_file *file, const swg_entry *entry, source *from) {
    uint64_t at = entry->at;
    *from = (source){.reader = file->kind == SWAGE_FILE_RUN ? &file->reader : NULL};
    if (from->reader)
        return swg_file_seek(file, entry);
    SWG_TRY(swg_file_payload(file, &at, &from->payload));
    return open_payload(from);
}

/* Bins that are added must have been filled under the same specializations. */
static swage_status compare_filling(const swg_histogram_definition *own,
                                    const swg_histogram_definition *other) {
    bool same =
        own->general == other->general && own->n_specializations == other->n_specializations;
    for (size_t i = 0; same && i < own->n_specializations; i++)
        same = swg_same(own->specializations[i], other->specializations[i]);
    if (same)
        return SWAGE_OK;
    swg_text lists[2] = {{0}, {0}};
    for (int k = 0; k < 2; k++) {
        const swg_histogram_definition *d = k ? own : other;
        swg_text_printf(&lists[k], "%s", d->general ? "general" : "");
        for (size_t i = 0; i < d->n_specializations; i++)
            swg_text_printf(&lists[k], "%s%s", lists[k].n ? ", " : "", d->specializations[i]);
    }
    swg_set_error("the specializations of the histogram %s differ: [%s] here, against [%s]",
                  own->name, swg_or_empty(lists[0].at), swg_or_empty(lists[1].at));
    swg_text_release(&lists[0]);
    swg_text_release(&lists[1]);
    return SWAGE_MISMATCH;
}

static swage_status define(swage_run *run, const swg_saved_definition *saved, bool add,
                           bool is_hammers, swg_histogram **histogram) {
    const swg_histogram *old = swg_histogram_named(run, saved->definition.name);
    if (old && add && !is_hammers) {
        const swg_histogram_definition own = swg_histogram_definition_of(old);
        SWG_TRY(compare_filling(&own, &saved->definition));
    }
    SWG_TRY(swg_restore_histogram(run, &saved->definition, add, histogram));
    if (!add)
        swg_histogram_clear(*histogram);
    (*histogram)->info.n_nan += saved->n_nan;
    (*histogram)->reported_nan = (*histogram)->info.n_nan;
    return SWAGE_OK;
}

static swage_status check_name(const swg_entry *entry, const char *name) {
    return swg_same(entry->name, name)
               ? SWAGE_OK
               : swg_fail(SWAGE_INVALID, "malformed: the record is of %s", name);
}

swage_status swg_load_definition(swage_run *run, swg_file *file, const swg_entry *entry, bool add,
                                 swg_histogram **histogram) {
    swg_arena arena = {0};
    swg_saved_definition saved;
    source from;
    swage_status status = open_entry(file, entry, &from);
    if (status == SWAGE_OK)
        status = read_definition(run, &from, &arena, &saved);
    if (status == SWAGE_OK)
        status = check_name(entry, saved.definition.name);
    if (status == SWAGE_OK)
        status = define(run, &saved, add, false, histogram);
    swg_arena_release(&arena);
    return status;
}

static bool has_settings(const swage_run *run) {
    return run->schemes.n || run->input_scheme.choices.n || run->generator.data;
}

static swage_status take_header(loader *l, const swg_header *header) {
    swage_run *run = l->run;
    if (l->has_header)
        return swg_header_unite(run, header);
    l->has_header = true;
    if (l->mode != SWG_LOAD_REPLACE && has_settings(run))
        return swg_header_join(run, header, l->mode != SWG_LOAD_ADD);
    /* Contents that were made with other settings must not pass for the file's. */
    if (run->histograms && swg_header_compare(run, header) != SWAGE_OK) {
        SWG_EACH(histogram, run->histograms->all)
            swg_histogram_clear(*histogram);
    }
    return swg_header_restore(run, header, false);
}

/* Hammer would start from the numerator's point in a header. Results here start from the run's. */
static void warn_of_stored_point(const loader *l, const swg_header *header) {
    enum { LISTED = 4 };
    swg_text list = {0};
    size_t n = 0;
    SWG_EACH(stored, header->values) {
        swage_complex own;
        if (stored->side != SWAGE_NUMERATOR ||
            swage_point_get(l->run->points[SWG_SIDE_NUMERATOR], stored->group, stored->name,
                            &own) != SWAGE_OK ||
            (own.re == stored->value.re && own.im == stored->value.im) || ++n > LISTED)
            continue;
        swg_text_printf(&list, "%s%s:%s = %g", n > 1 ? ", " : "", stored->group, stored->name,
                        stored->value.re);
        if (stored->value.im != 0)
            swg_text_printf(&list, "%+gi", stored->value.im);
    }
    if (n > 0 && !list.failed)
        swg_log(l->run, SWAGE_WARNING,
                "%s was saved at a point that is not used (%s%s): to have results at that point, "
                "give its values",
                l->file->path, list.at, n > LISTED ? ", and more" : "");
    swg_text_release(&list);
}

static swage_status load_header(loader *l, const source *from) {
    swg_header header = {0};
    swage_status status = read_header(l->run, from, &header);
    if (status == SWAGE_OK)
        status = take_header(l, &header);
    if (status == SWAGE_OK && l->gives_results)
        warn_of_stored_point(l, &header);
    swg_header_release(&header);
    return status;
}

static swage_status load_definition(loader *l, const swg_entry *entry, const char *name,
                                    const source *from) {
    swg_saved_definition saved;
    swg_histogram *histogram = NULL;
    const bool repeated = swg_map_find(&l->defined, name, strlen(name));
    SWG_TRY(read_definition(l->run, from, &l->arena, &saved));
    if (l->file->kind == SWAGE_FILE_RUN)
        SWG_TRY(check_name(entry, saved.definition.name));
    SWG_TRY(define(l->run, &saved, l->mode == SWG_LOAD_ADD || repeated, !from->reader, &histogram));
    l->found = true;
    return swg_map_put(&l->defined, name, strlen(name), histogram);
}

/* Hammer's users put files together with `cat`, but they may also have saved one run twice. */
static swage_status note_repeat(loader *l, const swg_series_head *head) {
    swg_text key = {0};
    swg_put_text(&key, head->histogram);
    swg_put_text(&key, head->key.scheme);
    swg_put_text(&key, head->key.specialization);
    for (size_t i = 0; head->key.n_ids && i < head->key.ids[0].n; i++)
        swg_put_fixed(&key, head->key.ids[0].processes[i], 8);
    if (!key.failed && swg_map_find(&l->filled, key.at, key.n))
        swg_log(l->run, SWAGE_WARNING,
                "%s has the histogram %s for the scheme %s more than once; these are added",
                l->file->path, head->histogram, head->key.scheme);
    const swage_status status =
        key.failed ? swg_no_memory() : swg_map_put(&l->filled, key.at, key.n, l);
    swg_text_release(&key);
    return status;
}

static swage_status load_histogram_entry(loader *l, const swg_entry *entry) {
    const char *name = entry->name, *wanted = l->wanted.wanted;
    const bool is_hammers = l->file->kind == SWAGE_FILE_HAMMER;
    source from = {0};
    if (wanted && !*wanted)
        return SWAGE_OK;
    if (is_hammers) {
        SWG_TRY(open_entry(l->file, entry, &from));
        SWG_TRY(read_name(&from, &l->arena, &name));
    }
    if (wanted && !swg_same(wanted, name)) {
        swg_nearest_offer(&l->wanted, name);
        return SWAGE_OK;
    }
    if (!is_hammers)
        SWG_TRY(open_entry(l->file, entry, &from));
    if (entry->kind == SWAGE_RECORD_DEFINITION)
        return load_definition(l, entry, name, &from);
    if (!swg_map_find(&l->defined, name, strlen(name)))
        return swg_fail(SWAGE_INVALID, "no definition of %s comes before it", name);
    swg_series_head head = {0};
    SWG_TRY(load_series(l->run, &from, true, &l->arena, &head));
    return is_hammers ? note_repeat(l, &head) : check_name(entry, head.histogram);
}

static swage_status load_entry(loader *l, const swg_entry *entry) {
    source from;
    swg_arena_reset(&l->arena);
    if (entry->kind == SWAGE_RECORD_DEFINITION || entry->kind == SWAGE_RECORD_HISTOGRAM)
        return load_histogram_entry(l, entry);
    if (entry->kind == SWAGE_RECORD_EVENTS || !swg_record_name(entry->kind))
        return SWAGE_OK;
    SWG_TRY(open_entry(l->file, entry, &from));
    if (entry->kind == SWAGE_RECORD_HEADER)
        return load_header(l, &from);
    if (entry->kind == SWG_RECORD_PROVENANCE)
        return l->mode == SWG_LOAD_EVENTS ? SWAGE_OK
                                          : swg_read_provenance(l->run, from.reader, NULL);
    const bool merge = l->mode != SWG_LOAD_REPLACE || l->has_rates;
    l->has_rates = true;
    return load_rates(l->run, &from, merge);
}

/* Hammer's definitions do not say what was filled, so that is told from the contents. */
static swage_status infer_specializations(loader *l) {
    SWG_EACH(each, l->run->histograms->all) {
        swg_histogram *histogram = *each;
        const char *name = histogram->info.name;
        if (!histogram->series.n || !swg_map_find(&l->defined, name, strlen(name)))
            continue;
        histogram->general = 0;
        SWG_EACH(series, histogram->series) {
            const char *specialization = (*series)->key.specialization;
            if (*specialization)
                SWG_TRY(swg_histogram_apply(l->run, histogram, specialization));
            else
                histogram->general = 1;
        }
    }
    return SWAGE_OK;
}

/* Headers come first, wherever Hammer's user has put them: the other records need their schemes. */
static swage_status load_entries(loader *l) {
    for (int pass = 0; pass < 2; pass++) {
        SWG_EACH(entry, l->file->entries) {
            if ((entry->kind == SWAGE_RECORD_HEADER) == (pass == 0))
                SWG_TRY(swg_file_blame(l->file, entry, load_entry(l, entry)));
        }
        if (pass == 0 && l->mode == SWG_LOAD_REPLACE) {
            swg_forget_inputs(l->run);
            swg_forget_rates(l->run);
        }
    }
    if (!l->found && l->wanted.wanted && *l->wanted.wanted)
        return swg_unknown(&l->wanted, "histogram of %s", l->file->path);
    if (l->found && l->file->foreign)
        SWG_TRY(infer_specializations(l));
    return l->found ? swage_settle_histograms(l->run) : SWAGE_OK;
}

static swage_status load_file(swage_run *run, swg_file *file, const char *histogram,
                              enum swg_load_mode mode, bool gives_results) {
    if (file->foreign)
        SWG_TRY_AT(swg_hammer_prepare(run), "%s", file->path);
    loader l = {.run = run,
                .file = file,
                .mode = mode,
                .wanted = {.wanted = histogram},
                .gives_results = gives_results};
    const swage_status status = load_entries(&l);
    swg_map_release(&l.defined);
    swg_map_release(&l.filled);
    swg_arena_release(&l.arena);
    return status;
}

swage_status swg_load_file(swage_run *run, swg_file *file, const char *histogram,
                           enum swg_load_mode mode) {
    return load_file(run, file, histogram, mode, false);
}

swage_status swg_note_file(swage_run *run, swg_file *file) {
    enum { PIECE = 1 << 18 };
    swg_digest digest = {0};
    while (digest.size < file->size) {
        const size_t n = file->size - digest.size < PIECE ? file->size - digest.size : PIECE;
        const unsigned char *bytes = NULL;
        SWG_TRY_AT(swg_record_fetch(&file->reader, digest.size, n, &bytes), "%s", file->path);
        swg_digest_add(&digest, bytes, n);
    }
    return swg_note_input(
        run, &(swg_input){.name = file->path, .size = file->size, swg_digest_value(&digest)});
}

swage_status swage_load_file(swage_run *run, const char *path, const char *histogram, bool merge) {
    SWG_REQUIRE(run && path);
    swg_file file;
    swage_status status = swg_file_open(&file, path);
    if (status == SWAGE_OK)
        status = load_file(run, &file, histogram, merge ? SWG_LOAD_ADD : SWG_LOAD_REPLACE, !merge);
    swg_file_close(&file);
    return status;
}

swage_status swage_read_saved_events(swage_run *run, const char *path,
                                     bool (*visit)(void *context, swage_batch *batch),
                                     void *context) {
    SWG_REQUIRE(run && path && visit);
    swg_file file;
    swage_status status = swg_file_open(&file, path);
    if (status == SWAGE_OK)
        status = swg_open_events(run, &file, false);
    if (status == SWAGE_OK)
        status = swg_visit_events(run, &file, visit, context);
    swg_file_close(&file);
    return status;
}

swage_status swg_open_events(swage_run *run, swg_file *file, bool as_input) {
    const size_t n_inputs = swg_provenance_of(run)->inputs.n;
    if (!swg_file_find(file, SWAGE_RECORD_EVENTS))
        return swg_fail(SWAGE_INVALID,
                        "%s has no saved events: 'reweight --keep-events' saves them", file->path);
    SWG_TRY(swg_load_file(run, file, "", as_input ? SWG_LOAD_INPUT : SWG_LOAD_EVENTS));
    return as_input && swg_provenance_of(run)->inputs.n == n_inputs ? swg_note_file(run, file)
                                                                    : SWAGE_OK;
}
