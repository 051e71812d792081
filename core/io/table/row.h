/* From the numbers of a row to an event: momenta, their repairs, photons and checks. */
#ifndef SWG_ROW_H
#define SWG_ROW_H

#include "io/sink.h"
#include "io/table/outline.h"

typedef SWG_ARRAY(double) swg_numbers;

/* One thread's means to read the rows of a bound table. Start from {0}. */
typedef struct swg_rows {
    swg_numbers *arrays; /* for each need; the caller fills those of SWAGE_USE_ARRAY for each row */

    const swage_run *run;
    const swg_binding *binding;
    swg_sink *sink;
    double unit;
    swg_arena arena, outline_arena;
    swg_map outlines;
    swg_outline *outline; /* of the last row, and the values of its selectors */
    int32_t *selected;
    double *selecting;  /* their cells */
    const char **names; /* of the offered columns, and their values */
    double *values;
    double *photon; /* a row in which one photon's components stand for the arrays */
    SWG_ARRAY(swage_particle) shown; /* the particles, if there is no batch to hold them */
    swage_tree *trees;               /* in GeV */
    bool repaired[SWG_SWITCHES], any_repaired;
    char reason[160];
} swg_rows;

/* Release it even after a failure. */
swage_status swg_rows_start(swg_rows *rows, const swage_run *run, const swg_binding *binding,
                            swg_sink *sink);
void swg_rows_release(swg_rows *rows);

/* Gives the sink one event. `cells` has a number for each need of SWAGE_USE_VALUE. */
swage_status swg_add_row(swg_rows *rows, const double *cells);

#endif
