/* The messages of a run. Every folder from settings/ up may use them. */
#ifndef SWG_LOG_H
#define SWG_LOG_H

#include "run/run.h"

/* Sends a message to the run's log function. Any thread may call this. Warnings that have the same
 * format count as one kind, for the cap on repeats. */
void swg_log(const swage_run *run, swage_level level, const char *format, ...) SWG_PRINTF(3, 4);

/* Sends a warning, unless one with this format has been sent since the log function was set. */
void swg_warn_once(const swage_run *run, const char *format, ...) SWG_PRINTF(2, 3);

swage_status swg_log_new(struct swg_log **log);
void swg_log_free(struct swg_log *log);

/* With `Swage: {Lenient: true}`, logs SWAGE_UNKNOWN as a warning and returns SWAGE_OK in its place.
 * Every other status is returned as it is. */
swage_status swg_tolerate(const swage_run *run, swage_status status);

#endif
