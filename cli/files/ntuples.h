/* ROOT and Parquet inputs: a table reader that gets their columns from a child in Python. */
#ifndef CLI_NTUPLES_H
#define CLI_NTUPLES_H

#include "child.h"

/* Start from {0}. */
typedef struct cli_ntuples {
    cli_child child;
    const char *const *inputs;
    size_t n_inputs;
    char **trees; /* for each input that has been opened, the path of its tree; else NULL */
    const char **names;
    swage_column *columns;
    swage_table piece;
    bool is_reading;
    unsigned threads; /* of the pass, for the caller to set; 0 for one for each processor */
} cli_ntuples;

/* If any of the n inputs is a ROOT or Parquet file, starts the child and gives the run its reader.
 * The inputs must outlast it. */
void cli_read_ntuples(cli_ntuples *ntuples, swage_run *run, const char *const *inputs, size_t n,
                      bool reads_ids);

/* Returns the path of an input's tree once the input has been opened, or else "". */
const char *cli_tree_of(const cli_ntuples *ntuples, size_t input);

/* Returns the trees of a file, and the Columns section that seems to describe one of them, as
 * python/swage/_layouts.py gives them. The caller deletes the result. */
cJSON *cli_describe_ntuple(cli_ntuples *ntuples, const char *path);

void cli_ntuples_release(cli_ntuples *ntuples);

#endif
