/* What a header says of decay files: the field that holds it, and when two may be added. */
#include "io/saved/codec.h"
#include "io/saved/header.h"
#include "settings/keys.h"
#include "settings/results.h"

/* The tag is even, because release 1.0.0 would take such a header for another denominator. */
enum { TAG_LINES = 40, MAX_ITEMS = 1 << 16 };

void swg_take_lines(const swage_run *run, swg_header *header) {
    const swg_generator *generator = swg_generator_of(run);
    if (generator)
        header->decay_files = generator->files;
    header->chooses_by_vertex =
        generator || swg_keys_give_lines(run) || swg_keys_tell_leptons_apart(run);
}

void swg_put_lines(swg_text *out, const swg_header *header) {
    if (!header->chooses_by_vertex)
        return;
    const swg_decay_files *files = &header->decay_files;
    swg_text field = {0};
    swg_put_texts(&field, files->paths, files->n_paths);
    swg_put_texts(&field, files->signals, files->n_signals);
    swg_put_text(&field, swg_or_empty(files->particle_table));
    swg_put_fixed(&field, files->digest, 8);
    swg_put_number(&field, files->n_used);
    for (size_t i = 0; i < files->n_used; i++) {
        swg_put_vertex(&field, files->used[i].vertex);
        swg_put_text(&field, files->used[i].model);
        swg_put_text(&field, files->used[i].decay);
        swg_put_text(&field, files->used[i].place);
    }
    swg_put_field(out, TAG_LINES, &field);
}

void swg_get_lines(swg_cursor *in, swg_header *header) {
    swg_cursor field;
    header->chooses_by_vertex = swg_get_field(in, TAG_LINES, &field);
    if (!header->chooses_by_vertex)
        return;
    swg_decay_files *files = &header->decay_files;
    files->paths = swg_get_texts(&field, &files->n_paths);
    files->signals = swg_get_texts(&field, &files->n_signals);
    files->particle_table = swg_get_text(&field);
    files->digest = swg_get_fixed(&field, 8);
    swg_used_line *used = SWG_GET_LIST(&field, 4, swg_used_line, &files->n_used);
    swg_expect(&field, files->n_used <= MAX_ITEMS, "a list is too long");
    for (size_t i = 0; i < files->n_used && !field.problem; i++) {
        used[i].vertex = swg_get_vertex(&field);
        used[i].model = swg_get_text(&field);
        used[i].decay = swg_get_text(&field);
        used[i].place = swg_get_text(&field);
        swg_expect(&field, used[i].vertex.n > 0, "a line has no vertex");
    }
    files->used = used;
    in->no_memory |= field.no_memory;
    swg_expect(in, !field.problem, field.problem);
}

/* ---- Comparing. Messages say "here" for the header that is being added. ---- */

/* Returns a line of `files` for the vertex of `line`, if none of those has its model; else NULL. */
static const swg_used_line *contradiction(const swg_decay_files *files, const swg_used_line *line) {
    const swg_used_line *other = NULL;
    for (size_t i = 0; i < files->n_used; i++) {
        if (swg_vertex_compare(files->used[i].vertex, line->vertex) != 0)
            continue;
        if (swg_same(files->used[i].model, line->model))
            return NULL;
        other = &files->used[i];
    }
    return other;
}

static swage_status differ(const swg_used_line *own, const swg_used_line *other) {
    return swg_fail(SWAGE_MISMATCH, "the denominator of %s differs: %s (%s) here, against %s (%s)",
                    swg_vertex_label(own->vertex).text, other->model, other->place, own->model,
                    own->place);
}

swage_status swg_compare_lines(const swg_decay_files *own, const swg_decay_files *other) {
    if (!own->n_paths != !other->n_paths)
        return swg_fail(SWAGE_MISMATCH, "the denominator has decay files %s",
                        own->n_paths ? "elsewhere, and none here" : "only here");
    if (own->digest && own->digest == other->digest)
        return SWAGE_OK;
    const swg_used_line *rival;
    for (size_t i = 0; i < own->n_used; i++)
        if ((rival = contradiction(other, &own->used[i])))
            return differ(&own->used[i], rival);
    for (size_t i = 0; i < other->n_used; i++)
        if ((rival = contradiction(own, &other->used[i])))
            return differ(rival, &other->used[i]);
    return SWAGE_OK;
}

/* ---- Into a run ---- */

swage_status swg_join_lines(swage_run *run, const swg_decay_files *files) {
    swg_generator *generator = swg_generator_of(run);
    if (!generator)
        return SWAGE_OK;
    if (generator->files.digest != files->digest)
        generator->files.digest = 0;
    for (size_t i = 0; i < files->n_used; i++)
        SWG_TRY(swg_note_used_line(run, &files->used[i]));
    return SWAGE_OK;
}

/* A run that has read the same files keeps their table, and so can take more events. */
swage_status swg_restore_lines(swage_run *run, const swg_decay_files *files) {
    const swg_generator *generator = swg_generator_of(run);
    if (generator ? generator->table && files->digest && generator->files.digest == files->digest
                  : !files->n_paths)
        return swg_join_lines(run, files);
    swg_invalidate(run, SWG_STALE_PLANS | SWG_STALE_RATES, "the list of decay files");
    return swg_set_generator(run, files, NULL, NULL);
}
