#include "census.h"

#include <search.h>

#include "lines.h"

/* Rarer chains than these are not listed; their vertices are still counted. */
enum { MOST_CHAINS = 100000 };

static int by_name(const void *a, const void *b) {
    const cli_entry *x = a, *y = b;
    const int order = strcmp(x->name, y->name);
    return order ? order
                 : strcmp(x->amplitude ? x->amplitude : "", y->amplitude ? y->amplitude : "");
}

static int by_count(const void *a, const void *b) {
    const cli_entry *x = *(cli_entry *const *)a, *y = *(cli_entry *const *)b;
    return x->count != y->count ? (x->count < y->count ? 1 : -1) : by_name(x, y);
}

static void count(cli_tally *tally, const char *name, const char *amplitude, const char *prefix) {
    const cli_entry key = {(char *)name, 1, amplitude, prefix};
    cli_entry **found = tfind(&key, &tally->index, by_name);
    if (found) {
        (*found)->count++;
    } else if (tally->n < MOST_CHAINS) {
        if (!(tally->n & (tally->n - 1))) /* room doubles at each power of 2 */
            tally->entries = cli_need(realloc(tally->entries, (2 * tally->n + 1) * sizeof(void *)));
        cli_entry *entry = tally->entries[tally->n++] = cli_zeros(1, sizeof *entry);
        *entry = key;
        entry->name = cli_format("%s", name);
        cli_need(tsearch(entry, &tally->index, by_name));
    }
}

void cli_count_name(cli_tally *tally, const char *name) { count(tally, name, NULL, NULL); }

typedef struct walk {
    cli_census *census;
    swage_particle *particles;
    size_t n;
    const char **amplitudes, **prefixes;
    bool conjugate;
} walk;

static int32_t code_of(const walk *w, size_t i) {
    return w->conjugate ? swage_conjugate(w->particles[i].pdg) : w->particles[i].pdg;
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

bool cli_is_b_hadron(int32_t pdg) {
    const int code = abs(pdg) % 10000;
    return code / 100 == 5 || code / 1000 == 5;
}

bool cli_is_neutrino(int32_t pdg) { return abs(pdg) == 12 || abs(pdg) == 14 || abs(pdg) == 16; }

/* Returns the name of a particle without its charge, for the caller to free. */
static char *stem_of(const swage_run *run, int32_t pdg) {
    static const char *const charges[] = {"0bar", "++", "--", "+", "-", "0"};
    char *name;
    cli_check(swage_run_vertex_string(run, &pdg, 1, &name));
    char *stem = cli_format("%s", cli_is_neutrino(pdg) ? "Nu" : name);
    for (size_t i = 0; i < sizeof charges / sizeof *charges; i++) {
        const size_t n = strlen(stem), cut = strlen(charges[i]);
        if (n > cut && !strcmp(stem + n - cut, charges[i])) {
            stem[n - cut] = 0;
            break;
        }
    }
    swage_free(name);
    return stem;
}

/* The parent comes first, then hadrons, charged leptons and neutrinos, as in "BD*TauNu". */
static int by_custom(const void *a, const void *b) {
    const int32_t x = *(const int32_t *)a, y = *(const int32_t *)b;
    if (cli_is_neutrino(x) != cli_is_neutrino(y))
        return cli_is_neutrino(x) ? 1 : -1;
    return (abs(x) < abs(y)) - (abs(x) > abs(y));
}

/* Counts a vertex under the string that stands for it in all charges. It reorders the codes. */
static void count_wanted(cli_census *census, int32_t *pdg, size_t n) {
    qsort(pdg + 1, n - 1, sizeof *pdg, by_custom);
    char *string = cli_format("%s", "");
    for (size_t i = 0; i < n; i++) {
        char *stem = stem_of(census->run, pdg[i]), *longer = cli_format("%s%s", string, stem);
        free(stem);
        free(string);
        string = longer;
    }
    count(&census->wanted, string, NULL, NULL);
    /* A particle without a name is written with its sign, so the conjugate needs its own string. */
    if (strchr(string, '(') && pdg[0] > 0) {
        for (size_t i = 0; i < n; i++)
            pdg[i] = swage_conjugate(pdg[i]);
        count_wanted(census, pdg, n);
    }
    free(string);
}

/* Counts the decay of a particle and those below it. Returns them as a chain, for the caller to
 * free, which does not depend on the order of the daughters; NULL if the particle is stable. */
static char *count_below(const walk *w, size_t parent) {
    int32_t *pdg = cli_zeros(w->n + 1, sizeof *pdg);
    char **below = cli_zeros(w->n, sizeof *below), *chain = NULL;
    size_t n = 0, n_below = 0;
    pdg[n++] = code_of(w, parent);
    for (size_t i = 0; i < w->n; i++)
        if (w->particles[i].parent == (int32_t)parent) {
            pdg[n++] = code_of(w, i);
            below[n_below] = count_below(w, i);
            n_below += below[n_below] != NULL;
        }
    if (n > 1) {
        char *vertex;
        cli_check(swage_run_vertex_string(w->census->run, pdg, n, &vertex));
        count(&w->census->vertices, vertex, w->amplitudes[parent], w->prefixes[parent]);
        if (w->prefixes[parent])
            count(&w->census->prefixes, w->prefixes[parent], NULL, NULL);
        if (w->amplitudes[parent] && cli_is_b_hadron(pdg[0]))
            count_wanted(w->census, pdg, n);
        chain = cli_format("%s", vertex);
        swage_free(vertex);
    }
    qsort(below, n_below, sizeof *below, by_text);
    for (size_t i = 0; i < n_below; i++) {
        char *longer = cli_format("%s, %s", chain, below[i]);
        free(chain);
        free(below[i]);
        chain = longer;
    }
    free(below);
    free(pdg);
    return chain;
}

static void count_tree(cli_census *census, const swage_tree *tree) {
    walk w = {.census = census,
              .particles = cli_zeros(tree->n, sizeof(swage_particle)),
              .n = tree->n,
              .amplitudes = cli_zeros(tree->n, sizeof(char *)),
              .prefixes = cli_zeros(tree->n, sizeof(char *))};
    memcpy(w.particles, tree->particles, tree->n * sizeof *w.particles);
    if (swage_remove_photons(w.particles, w.n) != SWAGE_OK ||
        swage_find_amplitudes(census->run, w.particles, w.n, w.amplitudes, w.prefixes) !=
            SWAGE_OK) {
        count(&census->failures, swage_error(), NULL, NULL);
    } else {
        size_t head = 0;
        bool radiative = false;
        for (size_t i = 0; i < w.n; i++) {
            head = w.particles[i].parent == SWAGE_HEAD ? i : head;
            radiative |= w.particles[i].parent == SWAGE_DETACHED;
        }
        w.conjugate = w.particles[head].pdg < 0;
        char *chain = count_below(&w, head);
        if (chain)
            count(&census->chains, chain, NULL, NULL);
        if (census->decay_files)
            cli_count_lines(census, w.particles, w.n, w.amplitudes);
        census->trees += chain != NULL;
        census->radiative += radiative;
        free(chain);
    }
    free(w.particles);
    free(w.amplitudes);
    free(w.prefixes);
}

static bool visit(void *context, const swage_event *event) {
    cli_census *census = context;
    if (event->failure)
        count(&census->failures, event->failure, NULL, NULL);
    for (size_t i = 0; i < event->n_trees; i++)
        count_tree(census, &event->trees[i]);
    for (size_t i = 0; i < event->n_columns; i++)
        count(&census->columns, event->columns[i], NULL, NULL);
    return ++census->events != census->most_events;
}

#define TALLIES(c)                                                                                 \
    {                                                                                              \
        &(c)->chains, &(c)->vertices, &(c)->prefixes, &(c)->failures, &(c)->columns, &(c)->wanted, \
            &(c)->lines, NULL                                                                      \
    }

void cli_take_census(cli_census *census, const char *path) {
    const swage_status status = swage_read_events(census->run, path, visit, census);
    cli_check(status == SWAGE_CANCELLED ? SWAGE_OK : status);
    for (cli_tally **tally = (cli_tally *[])TALLIES(census); *tally; tally++)
        if ((*tally)->n)
            qsort((*tally)->entries, (*tally)->n, sizeof(void *), by_count);
}

static void free_entry(void *entry) {
    free(((cli_entry *)entry)->name);
    free(entry);
}

void cli_census_release(cli_census *census) {
    for (cli_tally **tally = (cli_tally *[])TALLIES(census); *tally; tally++) {
        tdestroy((*tally)->index, free_entry);
        free((*tally)->entries);
    }
}
