/* Counting the decays of a sample, for `swage info`. */
#ifndef CLI_CENSUS_H
#define CLI_CENSUS_H

#include <swage/reweight.h>

typedef struct cli_entry {
    char *name;
    uint64_t count;
    const char *amplitude, *prefix; /* of a vertex; NULL if it has none */
} cli_entry;

typedef struct cli_tally {
    cli_entry **entries; /* at the end, the most frequent first */
    size_t n;
    void *index;
} cli_tally;

typedef struct cli_census {
    swage_run *run;
    uint64_t most_events; /* 0 for all */
    uint64_t events, trees, radiative;
    /* A decay and its conjugate count as one. A chain is its vertex strings, from the head down. */
    cli_tally chains, vertices, prefixes, failures, columns;
    cli_tally wanted;  /* the b decays that have an amplitude, as strings for `Include` */
    char *decay_files; /* the Denominator's keys for them, as lines of a card; or NULL */
    cli_tally lines;   /* with decay files, the lines of each semileptonic chain */
} cli_census;

bool cli_is_b_hadron(int32_t pdg);
bool cli_is_neutrino(int32_t pdg);

/* Counts one more under a name, which it copies. */
void cli_count_name(cli_tally *tally, const char *name);

void cli_take_census(cli_census *census, const char *path);
void cli_census_release(cli_census *census);

#endif
