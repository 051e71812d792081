/* What a file holds, as JSON. */
#include "base/json.h"
#include "io/saved/events.h"
#include "io/saved/header.h"
#include "io/saved/records.h"
#include "run/provenance.h"

typedef struct describer {
    swage_run *run;
    swg_file file;
    bool verify;
    swg_header header;
    swg_json json;
    cJSON *root, *warnings;
    swg_map contents; /* the list of each histogram's series, by its name */
    swg_arena scratch;
} describer;

static void note_warning(void *context, swage_level level, const char *message) {
    (void)level;
    describer *d = context;
    swg_json_text(&d->json, d->warnings, NULL, message);
}

/* Readers of JSON round numbers of 64 bits, so these are texts. */
static void put_id(describer *d, cJSON *parent, const char *key, uint64_t id, bool hexadecimal) {
    char text[32];
    swg_format(text, sizeof text, hexadecimal ? "%016llx" : "%llu", (unsigned long long)id);
    swg_json_text(&d->json, parent, key, text);
}

/* ---- Settings ---- */

static void put_value(describer *d, cJSON *parent, const char *key, const swage_value *value) {
    if (value->type == SWAGE_VALUE_FLAG) {
        swg_json_flag(&d->json, parent, key, value->numbers[0] != 0);
    } else if (value->type == SWAGE_VALUE_REAL) {
        swg_json_number(&d->json, parent, key, value->numbers[0]);
    } else if (value->type == SWAGE_VALUE_TEXT) {
        swg_json_text(&d->json, parent, key, value->texts[0]);
    } else if (value->type == SWAGE_VALUE_TEXTS) {
        swg_json_texts(&d->json, parent, key, value->texts, value->columns);
    } else if (value->type == SWAGE_VALUE_MATRIX) {
        cJSON *rows = swg_json_array(&d->json, parent, key);
        for (size_t r = 0; r < value->rows && value->columns; r++)
            swg_json_numbers(&d->json, rows, NULL, value->numbers + r * value->columns,
                             value->columns);
    } else {
        swg_json_numbers(&d->json, parent, key, value->numbers, value->columns);
    }
}

static cJSON *group_in(describer *d, cJSON *parent, const char *name) {
    cJSON *group = cJSON_GetObjectItemCaseSensitive(parent, name);
    return group ? group : swg_json_object(&d->json, parent, name);
}

static void put_schemes(describer *d) {
    cJSON *schemes = swg_json_object(&d->json, d->root, "schemes");
    cJSON *input = swg_json_object(&d->json, d->root, "input_scheme");
    SWG_EACH(scheme, d->header.schemes) {
        cJSON *item = swg_same(scheme->name, SWAGE_INPUT_SCHEME)
                          ? input
                          : swg_json_object(&d->json, schemes, scheme->name);
        for (size_t i = 0; i < scheme->n_choices; i++)
            swg_json_text(&d->json, item, scheme->choices[i].key, scheme->choices[i].name);
    }
}

static void put_decay_files(describer *d) {
    const swg_decay_files *files = &d->header.decay_files;
    if (!files->n_paths)
        return;
    swg_json *json = &d->json;
    cJSON *parent = swg_json_object(json, d->root, "decay_files");
    swg_json_texts(json, parent, "paths", files->paths, files->n_paths);
    swg_json_text(json, parent, "particle_table",
                  *files->particle_table ? files->particle_table : NULL);
    swg_json_texts(json, parent, "signals", files->signals, files->n_signals);
    cJSON *lines = swg_json_array(json, parent, "lines");
    for (const swg_used_line *line = files->used; line < files->used + files->n_used; line++) {
        cJSON *item = swg_json_object(json, lines, NULL);
        swg_json_text(json, item, "vertex", swg_vertex_label(line->vertex).text);
        swg_json_text(json, item, "decay", line->decay);
        swg_json_text(json, item, "model", line->model);
        swg_json_text(json, item, "place", line->place);
    }
}

static void put_settings(describer *d) {
    static const char *const sides[] = {"numerator", "denominator"};
    const swg_header *header = &d->header;
    swg_json *json = &d->json;
    put_schemes(d);
    put_decay_files(d);
    for (int k = 0; k < 2; k++) {
        cJSON *rules = swg_json_array(json, d->root, k ? "forbid" : "include");
        SWG_EACH(rule, header->rules[k])
            swg_json_texts(json, rules, NULL, rule->at, rule->n);
    }
    cJSON *parent = swg_json_object(json, d->root, "phase_space");
    for (int k = 0; k < 2; k++)
        swg_json_texts(json, parent, sides[k], header->phase_space[k].at, header->phase_space[k].n);
    parent = swg_json_array(json, d->root, "specializations");
    SWG_EACH(s, header->specializations) {
        cJSON *item = swg_json_object(json, parent, NULL);
        swg_json_text(json, item, "name", s->name);
        swg_json_text(json, item, "space", s->space);
        swg_json_texts(json, item, "coordinates", s->coordinates.at, s->coordinates.n);
    }
    parent = swg_json_object(json, d->root, "parameters");
    SWG_EACH(axis, header->axes)
        swg_json_texts(json, parent, axis->name, axis->parameters, axis->n_parameters);
    parent = swg_json_object(json, d->root, "options");
    SWG_EACH(option, header->options) {
        if (option->changed)
            put_value(d, group_in(d, parent, option->group), option->name, &option->value);
    }
    parent = swg_json_object(json, d->root, "denominator");
    SWG_EACH(v, header->values) {
        if (v->side == SWAGE_DENOMINATOR)
            swg_json_numbers(json, group_in(d, parent, v->group), v->name,
                             (const double[]){v->value.re, v->value.im}, 2);
    }
}

static void put_provenance(describer *d) {
    const swg_provenance *provenance = swg_provenance_of(d->run);
    swg_json *json = &d->json;
    cJSON *list = swg_json_array(json, d->root, "cards");
    SWG_EACH(card, provenance->cards) {
        cJSON *item = swg_json_object(json, list, NULL);
        swg_json_text(json, item, "kind", card->kind);
        swg_json_text(json, item, "name", card->name);
        swg_json_text(json, item, "text", card->text);
    }
    list = swg_json_array(json, d->root, "inputs");
    SWG_EACH(input, provenance->inputs) {
        cJSON *item = swg_json_object(json, list, NULL);
        swg_json_text(json, item, "name", input->name);
        swg_json_count(json, item, "size", input->size);
        put_id(d, item, "digest", input->digest, true);
        swg_json_count(json, item, "ok", input->ok);
        swg_json_count(json, item, "unmatched", input->unmatched);
        swg_json_count(json, item, "failed", input->failed);
    }
    list = swg_json_array(json, d->root, "plugins");
    cJSON *citations = swg_json_array(json, d->root, "citations");
    SWG_EACH(credit, d->header.credits) {
        if (swg_same(credit->kind, "citation"))
            swg_json_text(json, citations, NULL, credit->name);
        if (!swg_same(credit->kind, "plugin"))
            continue;
        cJSON *item = swg_json_object(json, list, NULL);
        swg_json_text(json, item, "name", credit->name);
        swg_json_text(json, item, "version", credit->text);
    }
}

static void put_rates(describer *d) {
    cJSON *list = swg_json_array(&d->json, d->root, "rates");
    SWG_EACH(entry, d->run->rates) {
        const swg_rate *rate = *entry;
        cJSON *item = swg_json_object(&d->json, list, NULL);
        swg_json_text(&d->json, item, "vertex",
                      rate->key.vertex.n ? swg_vertex_label(rate->key.vertex).text : NULL);
        put_id(d, item, "id", rate->id, false);
        cJSON *schemes = swg_json_array(&d->json, item, "schemes");
        for (size_t i = 0; i < rate->factors.n_slots; i++) {
            const swg_slot *slot = &rate->factors.slots[i];
            if (i == 0 || !swg_same(slot->scheme, slot[-1].scheme))
                swg_json_text(&d->json, schemes, NULL, slot->scheme);
        }
    }
}

/* ---- Histograms ---- */

static swage_status put_histogram(describer *d, cJSON *list, const swg_histogram *histogram) {
    static const char *const flags[] = {"errors",   "specialized_errors", "flow",
                                        "collapse", "upper_edge",         "central_errors"};
    const swage_histogram_info *info = &histogram->info;
    swg_json *json = &d->json;
    cJSON *item = swg_json_object(json, list, NULL);
    swg_json_text(json, item, "name", info->name);
    cJSON *shape = swg_json_array(json, item, "shape"), *axes = swg_json_array(json, item, "axes");
    for (size_t i = 0; i < info->n_axes; i++) {
        cJSON *axis = swg_json_object(json, axes, NULL);
        swg_json_count(json, shape, NULL, info->shape[i]);
        swg_json_text(json, axis, "of", info->axes[i].of);
        swg_json_numbers(json, axis, "edges", info->axes[i].edges, info->axes[i].bins + 1);
    }
    for (size_t bit = 0; bit < SWAGE_COUNT(flags); bit++)
        swg_json_flag(json, item, flags[bit], info->flags >> bit & 1);
    cJSON *fixed = swg_json_object(json, item, "fixed_shifts");
    SWG_EACH(shifts, histogram->fixed)
        swg_json_numbers(json, fixed, shifts->axis->name, shifts->values,
                         shifts->axis->n_parameters);
    cJSON *floating = histogram->floating.is_set ? swg_json_array(json, item, "float") : NULL;
    for (size_t i = 0; i < histogram->floating.n; i++)
        swg_json_text(json, floating, NULL, histogram->floating.names[i]);
    swg_json_count(json, item, "nan_events", info->n_nan);
    cJSON *contents = swg_json_array(json, item, "contents");
    SWG_NEED(contents);
    return swg_map_put(&d->contents, info->name, strlen(info->name), contents);
}

static void put_series(describer *d, const char *histogram, const swg_series_key *key,
                       uint64_t filled) {
    swg_json *json = &d->json;
    cJSON *item =
        swg_json_object(json, swg_map_find(&d->contents, histogram, strlen(histogram)), NULL);
    swg_json_text(json, item, "scheme", key->scheme);
    swg_json_text(json, item, "specialization", key->specialization);
    swg_json_count(json, item, "event_ids", key->n_ids);
    swg_json_count(json, item, "filled_bins", filled);
    cJSON *groups = swg_json_array(json, item, "depends_on");
    for (size_t i = 0; i < key->n_shapes; i++) {
        for (size_t k = 0; k < key->shapes[i]->n_axes; k++)
            swg_json_text(json, groups, NULL, key->shapes[i]->axes[k]->name);
    }
}

/* Of a run file, no bins are kept, and none are read unless they are to be verified. */
static swage_status read_entry(describer *d, cJSON *list, const swg_entry *entry) {
    swg_histogram *histogram = NULL;
    swg_series *series = NULL;
    swg_series_head head;
    if (entry->kind == SWAGE_RECORD_DEFINITION) {
        SWG_TRY(swg_load_definition(d->run, &d->file, entry, false, &histogram));
        return put_histogram(d, list, histogram);
    }
    if (!swg_record_name(entry->kind) && d->verify) {
        SWG_TRY(swg_file_seek(&d->file, entry));
        return swg_record_skip(&d->file.reader);
    }
    if (entry->kind != SWAGE_RECORD_HISTOGRAM)
        return SWAGE_OK;
    swg_arena_reset(&d->scratch);
    SWG_TRY(swg_file_seek(&d->file, entry));
    SWG_TRY(swg_read_series_head(d->run, &d->file.reader, &d->scratch, &head));
    SWG_TRY(swg_head_histogram(d->run, &head, &histogram));
    SWG_TRY(swg_open_series(d->run, histogram, &head.key, true, &series));
    put_series(d, head.histogram, &head.key, entry->count);
    return d->verify ? swg_check_bins(d->run, &d->file.reader, &head) : SWAGE_OK;
}

static swage_status put_histograms(describer *d) {
    cJSON *list = swg_json_array(&d->json, d->root, "histograms");
    if (d->file.kind == SWAGE_FILE_RUN) {
        SWG_EACH(entry, d->file.entries)
            SWG_TRY(swg_file_blame(&d->file, entry, read_entry(d, list, entry)));
        return SWAGE_OK;
    }
    for (size_t i = 0; d->run->histograms && i < d->run->histograms->all.n; i++) {
        const swg_histogram *histogram = d->run->histograms->all.at[i];
        SWG_TRY(put_histogram(d, list, histogram));
        SWG_EACH(series, histogram->series)
            put_series(d, histogram->info.name, &(*series)->key, (*series)->bins.filled.n);
    }
    return SWAGE_OK;
}

/* ---- The whole ---- */

static bool go_on(void *context, swage_batch *batch) {
    (void)context;
    (void)batch;
    return true;
}

static swage_status put_identity(describer *d) {
    const swg_entry *provenance = swg_file_find(&d->file, SWG_RECORD_PROVENANCE);
    const char *release = NULL;
    uint64_t events = 0;
    if (provenance) {
        SWG_TRY(swg_file_seek(&d->file, provenance));
        SWG_TRY(swg_read_provenance(d->run, &d->file.reader, &release));
    }
    SWG_EACH(entry, d->file.entries)
        events += entry->kind == SWAGE_RECORD_EVENTS ? entry->count : 0;
    swg_json_text(&d->json, d->root, "path", d->file.path);
    swg_json_text(&d->json, d->root, "format",
                  d->file.foreign ? "hammer"
                  : provenance    ? "swage"
                                  : "records");
    swg_json_text(&d->json, d->root, "release", release);
    swg_json_count(&d->json, d->root, "size", d->file.size);
    swg_json_flag(&d->json, d->root, "verified", d->verify);
    swg_json_count(&d->json, d->root, "saved_events", events);
    return SWAGE_OK;
}

static swage_status describe(describer *d, const char *path, char **text) {
    enum { REPEATS = 20 };
    SWG_TRY(swg_file_open(&d->file, path));
    SWG_TRY(swage_run_new(&d->run));
    SWG_NEED(d->root = cJSON_CreateObject());
    d->warnings = swg_json_array(&d->json, d->root, "warnings");
    swage_set_log(d->run, note_warning, d, SWAGE_WARNING, REPEATS);
    SWG_TRY(swg_load_file(d->run, &d->file, d->file.kind == SWAGE_FILE_RUN ? "" : NULL,
                          SWG_LOAD_REPLACE));
    SWG_TRY(swg_header_of(d->run, &d->header));
    SWG_TRY_AT(put_identity(d), "%s", path);
    put_settings(d);
    put_rates(d);
    put_provenance(d);
    SWG_TRY(put_histograms(d));
    if (d->verify)
        SWG_TRY(swg_visit_events(d->run, &d->file, go_on, NULL));
    return swg_json_print(&d->json, d->root, true, text);
}

swage_status swage_describe_file(const char *path, bool verify, char **json) {
    SWG_REQUIRE(path && json);
    describer d = {.verify = verify};
    *json = NULL;
    const swage_status status = describe(&d, path, json);
    swg_header_release(&d.header);
    swage_run_free(d.run);
    swg_file_close(&d.file);
    cJSON_Delete(d.root);
    swg_map_release(&d.contents);
    swg_arena_release(&d.scratch);
    return status;
}
