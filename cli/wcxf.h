/* The flag --wcxf of the commands that are written in C. */
#ifndef CLI_WCXF_H
#define CLI_WCXF_H

#include "cli.h"

/* Sets the coefficients of a WCxf file in `point`, at the scale of the run's classes or of
 * --wcxf-scale, and says on standard error which scale that is. Python reads the file. */
void cli_apply_wcxf(swage_run *run, swage_point *point, const char *path,
                    const cli_arguments *arguments);

#endif
