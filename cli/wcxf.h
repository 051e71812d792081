/* The flag --wcxf of the commands that are written in C. */
#ifndef CLI_WCXF_H
#define CLI_WCXF_H

#include "cli.h"

/* Sets the coefficients of each --wcxf FILE in the numerator, at the scale of the run's classes or
 * of --wcxf-scale, and says on standard error which scale that is. Python reads the files. */
void cli_apply_wcxf(swage_run *run, const cli_arguments *arguments);

/* For `swage reweight`: adds a named point to the sheet for each --wcxf NAME=FILE. */
void cli_add_wcxf_points(swage_run *run, swage_sheet *sheet, const cli_arguments *arguments);

#endif
