/* What `swage info` says of a sample's decay files. */
#ifndef CLI_INFO_LINES_H
#define CLI_INFO_LINES_H

#include "../cli.h"
#include "census.h"

/* Reads the decay files that the flags name, if any. Returns the keys of a Denominator for the
 * run's files, as lines of a card, for the caller to free. NULL: the run has none. */
char *cli_take_decay_files(swage_run *run, const cli_arguments *arguments);

/* Counts the lines of a tree without radiative photons. `amplitudes` is swage_find_amplitudes's. */
void cli_count_lines(cli_census *census, const swage_particle *particles, size_t n,
                     const char *const *amplitudes);

void cli_print_lines(const cli_census *census);
void cli_add_lines(const cli_census *census, cJSON *json);

#endif
