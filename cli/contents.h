/* An evaluated histogram, and the forms in which `swage eval` prints it. */
#ifndef CLI_CONTENTS_H
#define CLI_CONTENTS_H

#include <swage/histogram.h>

typedef struct cli_contents {
    const swage_run *run;
    const char *name;
    swage_histogram_query query;
    swage_histogram_info info;
    double *sum_w, *sum_w2; /* the second is NULL if it was not kept */
    uint64_t *counts;
} cli_contents;

typedef struct cli_totals {
    double sum_w, sum_w2, largest; /* the largest |sum_w| of a bin */
    uint64_t count;
} cli_totals;

cli_totals cli_sum_contents(const cli_contents *contents);

void cli_print_bins(const cli_contents *contents);
void cli_print_bins_json(const cli_contents *contents);
void cli_print_bins_csv(const cli_contents *contents);
void cli_print_bins_uhi(const cli_contents *contents);

#endif
