/* EvtGen's files. A byte 1 separates them, and a first one that starts with '*' is the particle
 * table. Each line that has been read must then fit a decay to its own daughters. */
#include <stdlib.h>

#include "fuzz.h"
#include "io/evtgen/table.h"

enum { MOST_DECAYS = 40, MOST_PARTICLES = 200, MOST_DEPTH = 4 };

static const swage_model models[] = {
    {.name = "ISGW2", .form_factors = "Any"},
    {.name = "HQET", .form_factors = "Any"},
    {.name = "BTOXELNU BGL", .form_factors = "Any"},
    {.name = "SLPOLE", .form_factors = "Any", .last_word = "true"},
    {.name = "VSS"},
    {.name = "PHSP", .flags = SWAGE_MODEL_FLAT},
    {.name = "PYTHIA", .flags = SWAGE_MODEL_NO_SPIN | SWAGE_MODEL_OWN_DAUGHTERS}};

SWAGE_PLUGIN(.name = "models", .version = "1", .models = models, .n_models = SWAGE_COUNT(models));

static bool is_usable(const swg_dec_line *line) {
    return line->fraction > 0 && !line->unknown && line->n_daughters > 0;
}

/* Adds a line's daughters to a tree, each with the decay of its first line. */
static void grow(const swg_dec_line *line, int32_t parent, int depth, swage_particle *tree,
                 size_t *n) {
    if (*n + line->n_daughters > MOST_PARTICLES)
        return;
    const size_t first = *n;
    for (size_t d = 0; d < line->n_daughters; d++)
        tree[(*n)++] = (swage_particle){.pdg = swg_dec_code(line->daughters[d]), .parent = parent};
    for (size_t d = 0; depth < MOST_DEPTH && d < line->n_daughters; d++)
        if (line->daughters[d]->n_lines && is_usable(line->daughters[d]->lines))
            grow(line->daughters[d]->lines, (int32_t)(first + d), depth + 1, tree, n);
}

/* Returns false if the search has reached its limit. */
static bool match_own_decay(const swg_dec_table *table, const swg_dec_name *name,
                            const swg_dec_line *line) {
    swage_particle tree[MOST_PARTICLES] = {{.pdg = swg_dec_code(name), .parent = SWAGE_HEAD}};
    size_t n = 1;
    grow(line, 0, 0, tree, &n);
    for (int is_pruned = 0; is_pruned < 2; is_pruned++) {
        swg_origin origins[MOST_PARTICLES] = {{0}};
        swg_arena arena = {0};
        const swage_status status = swg_dec_calls.match(table, tree, n, is_pruned, &arena,
                                                        &(swg_match){.origins = origins});
        swg_arena_release(&arena);
        if (status != SWAGE_OK)
            return false;
        /* A lone daughter may be the parent again, which is no decay. */
        if (is_pruned && line->n_daughters - line->n_photons > 1 && n == 1 + line->n_daughters &&
            !origins[0].entry)
            abort();
    }
    return true;
}

static void match_lines(const swg_dec_table *table) {
    size_t left = MOST_DECAYS;
    SWG_EACH(name, table->names)
        for (size_t i = 0; left && swg_dec_code(*name) && i < (*name)->n_lines; i++)
            if (is_usable(&(*name)->lines[i]))
                left = match_own_decay(table, *name, &(*name)->lines[i]) ? left - 1 : 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    swage_run *run;
    if (swage_run_new(&run) != SWAGE_OK ||
        swage_add_plugin(run, &swage_plugin_descriptor, "fuzzer") != SWAGE_OK)
        abort();
    swg_dec_table table = {0};
    bool is_particles = size && *data == '*';
    swage_status status = is_particles ? SWAGE_OK : swg_dec_add_default_particles(&table);
    for (size_t at = 0, n; status == SWAGE_OK && at < size; at += n + 1, is_particles = false) {
        const uint8_t *end = memchr(data + at, 1, size - at);
        n = end ? (size_t)(end - data) - at : size - at;
        status = (is_particles ? swg_dec_read_particles : swg_dec_read_decays)(&table, run, "input",
                                                                               data + at, n);
        if (status != SWAGE_OK && strncmp(swage_error(), "input:", 6) != 0)
            abort();
    }
    if (status == SWAGE_OK) {
        (void)swg_dec_mark_signal(&table, "Sig+");
        match_lines(&table);
    }
    swg_dec_release(&table);
    swage_run_free(run);
    return 0;
}
