#include "settings/generator.h"

static void release(void *data) {
    swg_generator *generator = data;
    if (generator->table)
        generator->calls->release(generator->table);
    SWG_RELEASE(generator->used);
    swg_arena_release(&generator->arena);
    free(generator);
}

static int compare_lines(const swg_used_line *a, const swg_used_line *b) {
    int order = swg_vertex_compare(a->vertex, b->vertex);
    order = order ? order : strcmp(a->model, b->model);
    order = order ? order : strcmp(a->decay, b->decay);
    return order ? order : strcmp(a->place, b->place);
}

static swage_status add_used_line(swg_generator *generator, const swg_used_line *line) {
    size_t place = 0;
    SWG_EACH(old, generator->used) {
        const int order = compare_lines(old, line);
        if (order == 0)
            return SWAGE_OK;
        place += order < 0;
    }
    swg_arena *arena = &generator->arena;
    const swg_vertex vertex = line->vertex;
    const swg_used_line copy = {
        {swg_arena_copy(arena, vertex.pdg, vertex.n * sizeof *vertex.pdg), vertex.n},
        swg_arena_text(arena, line->model),
        swg_arena_text(arena, line->decay),
        swg_arena_text(arena, line->place)};
    SWG_NEED(copy.vertex.pdg && copy.model && copy.decay && copy.place &&
             SWG_PUSH(generator->used, copy));
    swg_used_line *lines = generator->used.at;
    memmove(lines + place + 1, lines + place, (generator->used.n - 1 - place) * sizeof *lines);
    lines[place] = copy;
    generator->files.used = lines;
    generator->files.n_used = generator->used.n;
    return SWAGE_OK;
}

swage_status swg_note_used_line(swage_run *run, const swg_used_line *line) {
    return add_used_line(swg_generator_of(run), line);
}

static swage_status copy_files(swg_generator *generator, const swg_decay_files *files) {
    swg_arena *arena = &generator->arena;
    swg_decay_files *copy = &generator->files;
    *copy = (swg_decay_files){swg_arena_texts(arena, files->paths, files->n_paths),
                              swg_arena_texts(arena, files->signals, files->n_signals),
                              files->n_paths,
                              files->n_signals,
                              swg_arena_text(arena, swg_or_empty(files->particle_table)),
                              .digest = files->digest};
    SWG_NEED(copy->paths && copy->signals && copy->particle_table);
    for (size_t i = 0; i < files->n_used; i++)
        SWG_TRY(add_used_line(generator, &files->used[i]));
    return SWAGE_OK;
}

swage_status swg_set_generator(swage_run *run, const swg_decay_files *files, void *table,
                               const swg_table_calls *calls) {
    swg_generator *generator = files->n_paths ? calloc(1, sizeof *generator) : NULL;
    if (!generator && table)
        calls->release(table);
    SWG_NEED(generator || !files->n_paths);
    if (generator) {
        generator->table = table;
        generator->calls = calls;
        const swage_status status = copy_files(generator, files);
        if (status != SWAGE_OK) {
            release(generator);
            return status;
        }
    }
    if (run->generator.data)
        release(run->generator.data);
    run->generator = (swg_attachment){generator, generator ? release : NULL};
    return SWAGE_OK;
}

swage_status swg_match_tree(const swage_run *run, const swage_particle *particles, size_t n,
                            swg_arena *scratch, swg_match *match) {
    const swg_generator *generator = swg_generator_of(run);
    if (!generator->table)
        return swg_fail(SWAGE_STATE,
                        "a run file has only those lines of %s that its events used: to reweight "
                        "more events, name the decay files again",
                        generator->files.paths[0]);
    *match = (swg_match){.origins = SWG_NEW(scratch, swg_origin, n)};
    SWG_NEED(match->origins);
    /* A run that reads a table has only the particles that the table's writer chose to keep. */
    const bool is_pruned = run->columns.data != NULL;
    return generator->calls->match(generator->table, particles, n, is_pruned, scratch, match);
}

const swg_species *swg_generator_species(const swage_run *run, int32_t pdg) {
    const swg_generator *generator = swg_generator_of(run);
    return generator && generator->table ? generator->calls->species(generator->table, pdg) : NULL;
}
