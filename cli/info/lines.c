#include "lines.h"

#include <inttypes.h>

/* A chain is counted as a text with a row for each decay, whose cells are separated by tabs. */
static const char *const cells[] = {"vertex", "place", "model", "note"};
enum { N_CELLS = sizeof cells / sizeof *cells, MOST_CHAINS = 40 };

/* ---- The files ---- */

static size_t values_of(const cli_arguments *arguments, const char *flag, const char **values) {
    size_t n = 0;
    for (size_t i = 0; i < arguments->n_settings; i++)
        if (!strcmp(arguments->settings[i].name, flag))
            values[n++] = arguments->settings[i].value;
    return n;
}

static void append(char **text, const char *more, size_t n) {
    char *longer = cli_format("%s%.*s", *text ? *text : "", (int)n, more);
    free(*text);
    *text = longer;
}

char *cli_take_decay_files(swage_run *run, const cli_arguments *arguments) {
    const char **paths = cli_zeros(arguments->n_settings + 1, sizeof *paths);
    const char **signals = cli_zeros(arguments->n_settings + 1, sizeof *signals);
    const char *table = cli_value(arguments, "particle-table");
    const size_t n_paths = values_of(arguments, "decay-file", paths);
    const size_t n_signals = values_of(arguments, "signal", signals);
    if (n_paths || n_signals || table)
        cli_check(swage_set_decay_files(run, paths, n_paths, table, signals, n_signals));
    free(paths);
    free(signals);
    static const char *const keys[] = {
        "\n    DecayFile: ", "\n    ParticleTable: ", "\n    Signal: "};
    char *card, *found = NULL;
    cli_check(swage_write_card(run, &card));
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        const char *line = strstr(card, keys[i]);
        if (line)
            append(&found, line + 1, strcspn(line + 1, "\n") + 1);
    }
    swage_free(card);
    return found;
}

/* ---- Counting ---- */

typedef struct tree {
    const swage_run *run;
    const swage_particle *particles;
    size_t n;
    const char *const *amplitudes;
    swage_decay_line *lines;
    bool conjugate;
} tree;

static bool has_spin(int32_t pdg) {
    return abs(pdg) == 15 || (abs(pdg) > 100 && abs(pdg) % 10 > 1);
}

/* Whether a decay is that of a b hadron, to a neutrino among others. */
static bool is_semileptonic(const tree *t, size_t parent) {
    for (size_t i = 0; cli_is_b_hadron(t->particles[parent].pdg) && i < t->n; i++)
        if (t->particles[i].parent == (int32_t)parent && cli_is_neutrino(t->particles[i].pdg))
            return true;
    return false;
}

static char *note_on(const tree *t, size_t particle) {
    const swage_decay_line *line = &t->lines[particle];
    if (!line->decay)
        return cli_format("no line fits");
    if (line->rival_model)
        return cli_format("ambiguous: or %s at %s", line->rival_model, line->rival_place);
    return cli_format("%s", line->problem ? line->problem : "");
}

/* Returns the row of a particle's decay, for the caller to free. NULL: the particle is stable. */
static char *row_of(const tree *t, size_t parent) {
    int32_t *pdg = cli_zeros(t->n, sizeof *pdg);
    size_t n = 0;
    pdg[n++] = t->particles[parent].pdg;
    for (size_t i = 0; i < t->n; i++)
        if (t->particles[i].parent == (int32_t)parent)
            pdg[n++] = t->particles[i].pdg;
    for (size_t i = 0; t->conjugate && i < n; i++)
        pdg[i] = swage_conjugate(pdg[i]);
    char *row = NULL;
    if (n > 1) {
        const swage_decay_line *line = &t->lines[parent];
        char *vertex, *note = note_on(t, parent);
        cli_check(swage_run_vertex_string(t->run, pdg, n, &vertex));
        row = cli_format("%s\t%s\t%s\t%s\n", vertex, line->decay ? line->place : "",
                         line->decay ? line->model : "", note);
        swage_free(vertex);
        free(note);
    }
    free(pdg);
    return row;
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Returns the rows of a decay, and of those below it that can get a spin from it, or NULL. */
static char *chain_from(const tree *t, size_t parent) {
    char *chain = row_of(t, parent), **below = cli_zeros(t->n, sizeof *below);
    size_t n = 0;
    for (size_t i = 0; t->amplitudes[parent] && i < t->n; i++) {
        if (t->particles[i].parent == (int32_t)parent && has_spin(t->particles[i].pdg)) {
            below[n] = chain_from(t, i);
            n += below[n] != NULL;
        }
    }
    qsort(below, n, sizeof *below, by_text);
    for (size_t i = 0; i < n; i++) {
        append(&chain, below[i], strlen(below[i]));
        free(below[i]);
    }
    free(below);
    return chain;
}

void cli_count_lines(cli_census *census, const swage_particle *particles, size_t n,
                     const char *const *amplitudes) {
    tree t = {census->run, particles, n, amplitudes, cli_zeros(n, sizeof *t.lines), false};
    cli_check(swage_find_lines(census->run, particles, n, t.lines));
    for (size_t i = 0; i < n; i++) {
        t.conjugate = particles[i].pdg < 0;
        char *chain = is_semileptonic(&t, i) ? chain_from(&t, i) : NULL;
        if (chain)
            cli_count_name(&census->lines, chain);
        free(chain);
    }
    free(t.lines);
}

/* ---- Telling ---- */

void cli_print_lines(const cli_census *census) {
    const cli_tally *tally = &census->lines;
    if (!tally->n)
        return;
    cli_table table = {.columns = "rl", .margin = "# "};
    puts("#");
    cli_row(&table, "count\tdecay\tline\tmodel");
    size_t left_out = 0;
    for (size_t i = 0; i < tally->n; i++) {
        const char *chain = tally->entries[i]->name;
        bool has_note = false;
        for (const char *end = chain; (end = strchr(end + 1, '\n'));)
            has_note |= end[-1] != '\t';
        left_out += i >= MOST_CHAINS && !has_note;
        for (const char *row = chain; *row && (i < MOST_CHAINS || has_note);
             row += strcspn(row, "\n") + 1) {
            if (row == chain)
                cli_row(&table, "%" PRIu64 "\t%.*s", tally->entries[i]->count,
                        (int)strcspn(row, "\n"), row);
            else
                cli_row(&table, "\t  %.*s", (int)strcspn(row, "\n"), row);
        }
    }
    cli_print_table(&table, stdout);
    if (left_out)
        printf("# and %zu more; --format json has all\n", left_out);
}

/* Adds a row as an object, and returns the next row. */
static const char *add_row(cJSON *decays, const char *row) {
    cJSON *decay = cJSON_CreateObject();
    cJSON_AddItemToArray(decays, decay);
    for (size_t k = 0; k < N_CELLS; k++) {
        const size_t length = strcspn(row, "\t\n");
        char *cell = cli_format("%.*s", (int)length, row);
        cJSON_AddItemToObject(decay, cells[k],
                              length ? cJSON_CreateString(cell) : cJSON_CreateNull());
        free(cell);
        row += length + (row[length] != 0);
    }
    return row;
}

void cli_add_lines(const cli_census *census, cJSON *json) {
    cJSON *chains = census->decay_files ? cJSON_AddArrayToObject(json, "lines") : NULL;
    for (size_t i = 0; i < census->lines.n; i++) {
        cJSON *item = cJSON_CreateObject();
        cJSON_AddItemToArray(chains, item);
        cJSON_AddNumberToObject(item, "count", (double)census->lines.entries[i]->count);
        cJSON *decays = cJSON_AddArrayToObject(item, "decays");
        for (const char *row = census->lines.entries[i]->name; *row;)
            row = add_row(decays, row);
    }
}
