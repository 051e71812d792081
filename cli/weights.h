/* The weights of batches: as rows of CSV, and summed up for the closing summary. */
#ifndef CLI_WEIGHTS_H
#define CLI_WEIGHTS_H

#include <swage/batch.h>
#include <swage/sheet.h>

typedef struct cli_schemes {
    const char **names;
    size_t n;
    const char *specialization;
    const swage_run *run; /* for the ID columns of a table, which follow the sheet's */
    swage_sheet *sheet;   /* its first n columns are these schemes */
} cli_schemes;

/* Of the events that are ok. */
typedef struct cli_weight_sums {
    double sum, sum_of_squares, largest; /* the last by its size, with its sign */
} cli_weight_sums;

typedef struct cli_weights {
    char *csv;
    size_t csv_size;
    char *error;           /* why there are no weights, or NULL */
    cli_weight_sums *sums; /* for each scheme */
} cli_weights;

/* The first line of the CSV, for the caller to free. */
char *cli_weights_header(const swage_run *run, const swage_sheet *sheet);

/* Any thread may call it. */
void cli_weigh(const cli_schemes *schemes, const swage_batch *batch, uint64_t first_event,
               bool as_csv, cli_weights *weights);
void cli_weights_release(cli_weights *weights);

void cli_add_sums(cli_weight_sums *total, const cli_weight_sums *part);

#endif
