/* What the settings need of the results that were made under them.
 *
 * These functions are defined in histogram/. They are the one exception to the rule that calls go
 * from the higher folders to the lower ones, so keep the list short. */
#ifndef SWG_RESULTS_H
#define SWG_RESULTS_H

#include "run/run.h"

/* The one rule for changed settings: call this for every change, with its SWG_STALE_* flags. A
 * change of the denominator's coefficients is announced before it is made.
 *
 * Stale plans are made again. Stale rates are dropped; but while a histogram holds events, which
 * need them, a rate stays until an event has its vertex again. Stale bins are kept and marked, with
 * a warning that calls the setting what `format` gives. */
void swg_invalidate(swage_run *run, unsigned stale, const char *format, ...) SWG_PRINTF(3, 4);

/* Returns the name of a histogram. NULL: `index` is past the end. */
const char *swg_histogram_name(const swage_run *run, size_t index);

/* The same for the specializations of one histogram. "" comes first if the general one is filled.
 */
const char *swg_histogram_specialization(const swage_run *run, const char *histogram, size_t index);

/* Returns where `Histos: {CalcGeneralHistogram_NAME}` is kept, as 0 or 1. NULL: no such name. */
double *swg_histogram_general_switch(const swage_run *run, const char *histogram);

/* Whether a histogram holds events: along this axis, or any at all if it is NULL. */
bool swg_histograms_use(const swage_run *run, const swg_axis *axis);

/* Returns the name of a histogram whose Float names this group or one of its parameters, or NULL.
 */
const char *swg_histogram_floating(const swage_run *run, const char *group);

/* Whether a rate of the run has an axis of this group: a space, or a class with variations. */
bool swg_rates_depend_on(const swage_run *run, const char *group);

/* Stops applying a specialization to any histogram. With `remove_data`, also drops what the
 * histograms hold under its name. */
void swg_histograms_forget(swage_run *run, const char *specialization, bool remove_data);

#endif
