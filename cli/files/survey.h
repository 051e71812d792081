/* swage info on a table: the trees of its file, and the Columns that seem to describe one. */
#ifndef CLI_SURVEY_H
#define CLI_SURVEY_H

#include "ntuples.h"

/* Start from {0}. */
typedef struct cli_survey {
    cli_ntuples ntuples;
    cJSON *found;        /* what cli_describe_ntuple gives; NULL for a file of another kind */
    const char *input;   /* whose decays are to be counted; NULL if no layout is known */
    const char *section; /* the Columns that were guessed, or "" */
} cli_survey;

/* Makes the run ready to read the file at `*path`. If that is a table and the run has no
 * Columns, it gets those that are guessed. */
void cli_survey_file(cli_survey *survey, swage_run *run, const char *const *path);

/* Prints the trees as comments. Nothing is printed of a file of another kind. */
void cli_print_survey(const cli_survey *survey);

/* Writes the guessed section, after comments on what is in doubt. */
void cli_put_section(const cli_survey *survey, FILE *card);

/* Adds the members "tables" and "guesses" to an object. */
void cli_add_survey(const cli_survey *survey, cJSON *json);

void cli_survey_release(cli_survey *survey);

#endif
