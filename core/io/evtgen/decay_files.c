/* The public calls on decay files. */
#include "base/json.h"
#include "event/tree.h"
#include "io/evtgen/table.h"
#include "io/stream.h"
#include "settings/results.h"

typedef swage_status (*file_reader)(swg_dec_table *table, const swage_run *run, const char *file,
                                    const void *bytes, size_t n);

static swage_status load(const char *path, swg_text *bytes) {
    swg_stream *stream = NULL;
    SWG_TRY(swg_stream_open(path, &stream));
    const swage_status status = swg_stream_fill(stream, bytes, SWG_DEC_MAX_BYTES + 1);
    swg_stream_close(stream);
    return status;
}

static swage_status read_file(swg_dec_table *table, const swage_run *run, const char *path,
                              file_reader reader) {
    swg_text bytes = {0};
    swage_status status = load(path, &bytes);
    if (status == SWAGE_OK)
        status = reader(table, run, path, swg_or_empty(bytes.at), bytes.n);
    else
        swg_prefix_error("%s", path);
    swg_text_release(&bytes);
    return status;
}

static swage_status fill(swg_dec_table *table, const swage_run *run, const swg_decay_files *files) {
    SWG_TRY(swg_registry_check_loaded(run->registry));
    SWG_TRY(*files->particle_table
                ? read_file(table, run, files->particle_table, swg_dec_read_particles)
                : swg_dec_add_default_particles(table));
    for (size_t i = 0; i < files->n_paths; i++) {
        SWG_REQUIRE(files->paths[i]);
        SWG_TRY(read_file(table, run, files->paths[i], swg_dec_read_decays));
    }
    for (size_t i = 0; i < files->n_signals; i++) {
        SWG_REQUIRE(files->signals[i]);
        SWG_TRY(swg_dec_mark_signal(table, files->signals[i]));
        swg_digest_add(&table->digest, files->signals[i], strlen(files->signals[i]) + 1);
    }
    return SWAGE_OK;
}

/* The same files again change nothing, and the list of the lines that were used stays. */
static swage_status adopt(swage_run *run, swg_decay_files *files, swg_dec_table *table) {
    const swg_generator *old = swg_generator_of(run);
    const bool is_same = old ? old->files.digest == files->digest && table : !table;
    if (old && is_same) {
        files->used = old->files.used;
        files->n_used = old->files.n_used;
    }
    swg_invalidate(run, is_same ? SWG_STALE_PLANS : SWG_STALE_ALL, "the list of decay files");
    return swg_set_generator(run, files, table, &swg_dec_calls);
}

swage_status swage_set_decay_files(swage_run *run, const char *const *paths, size_t n,
                                   const char *particle_table, const char *const *signals,
                                   size_t n_signals) {
    SWG_REQUIRE(run && (paths || !n) && (signals || !n_signals));
    swg_decay_files files = {paths, signals, n, n_signals,
                             .particle_table = swg_or_empty(particle_table)};
    if (n == 0 && (n_signals || *files.particle_table))
        return swg_fail(SWAGE_INVALID, "a particle table and a signal alias need a decay file");
    if (n > SWG_DEC_MAX_FILES || n_signals > SWG_DEC_MAX_FILES)
        return swg_fail(SWAGE_LIMIT, "there are over %d decay files or signals", SWG_DEC_MAX_FILES);
    if (n == 0)
        return adopt(run, &files, NULL);
    swg_dec_table *table = calloc(1, sizeof *table);
    SWG_NEED(table);
    const swage_status status = fill(table, run, &files);
    if (status != SWAGE_OK) {
        swg_dec_calls.release(table);
        /* A lenient run passes over what is unknown, but must not go on without these files. */
        return status == SWAGE_UNKNOWN ? SWAGE_INVALID : status;
    }
    files.digest = swg_digest_value(&table->digest) | 1;
    return adopt(run, &files, table);
}

/* ---- Telling ---- */

static swage_decay_line public_line(const swg_origin *origin) {
    const swg_file_line *entry = origin->entry;
    if (!entry)
        return (swage_decay_line){0};
    const swg_file_line *rival = origin->rival;
    return (swage_decay_line){entry->decay,
                              entry->model,
                              entry->place,
                              entry->problem,
                              rival ? rival->model : NULL,
                              rival ? rival->place : NULL};
}

swage_status swage_find_lines(const swage_run *run, const swage_particle *particles, size_t n,
                              swage_decay_line *lines) {
    SWG_REQUIRE(run && particles && n && lines);
    if (!swg_generator_of(run))
        return swg_fail(SWAGE_STATE, "the run has no decay files");
    const char *problem = swg_tree_check(particles, n);
    if (problem)
        return swg_fail(SWAGE_INVALID, "%s", problem);
    swg_arena arena = {0};
    swg_match match;
    const swage_status status = swg_match_tree(run, particles, n, &arena, &match);
    for (size_t i = 0; status == SWAGE_OK && i < n; i++)
        lines[i] = public_line(&match.origins[i]);
    swg_arena_release(&arena);
    return status;
}

uint64_t swage_settled_decays(const swage_run *run) {
    swg_generator *generator = run ? swg_generator_of(run) : NULL;
    return generator ? atomic_load(&generator->settled) : 0;
}

static void describe_lines(swg_json *json, cJSON *list, const swg_dec_name *name) {
    for (const swg_dec_line *line = name->lines; line < name->lines + name->n_lines; line++) {
        cJSON *item = swg_json_object(json, list, NULL);
        swg_json_number(json, item, "fraction", line->fraction);
        cJSON *daughters = swg_json_array(json, item, "daughters");
        for (size_t d = 0; d < line->n_daughters; d++)
            swg_json_text(json, daughters, NULL, line->daughters[d]->text);
        swg_json_flag(json, item, "photos", line->radiates);
        swg_json_text(json, item, "model", line->entry.model);
        swg_json_text(json, item, "place", line->entry.place);
        swg_json_text(json, item, "problem", line->entry.problem);
        swg_json_text(json, item, "unknown", line->unknown ? line->unknown->text : NULL);
    }
}

swage_status swage_describe_decay_table(const swage_run *run, char **text) {
    SWG_REQUIRE(run && text);
    const swg_generator *generator = swg_generator_of(run);
    if (!generator || !generator->table)
        return swg_fail(SWAGE_STATE, "the run has read no decay files");
    const swg_dec_table *table = generator->table;
    swg_json json = {0};
    cJSON *root = cJSON_CreateObject();
    SWG_NEED(root);
    SWG_EACH(name, table->names)
        if ((*name)->n_lines && swg_dec_find(table, (*name)->text) == *name)
            describe_lines(&json, swg_json_array(&json, root, (*name)->text), *name);
    const swage_status status = swg_json_print(&json, root, false, text);
    cJSON_Delete(root);
    return status;
}
