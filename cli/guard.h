/* Guards the command's outputs against what a shell, a parent process or a signal can do. */
#ifndef CLI_GUARD_H
#define CLI_GUARD_H

#include "cli.h"

/* Makes the three standard streams safe to use, though they may be closed or non-blocking. Call it
 * before any file is opened. */
void cli_guard_streams(void);

/* Has the temporary file of an output removed if SIGINT, SIGTERM or SIGHUP ends the process. Call
 * it before the output is opened, and before any thread is started. */
void cli_guard_temporary(const char *output);

/* The same, after a check that fails if `output` would replace one of the operands, a card of the
 * run, or a file of events. It does nothing if `output` is NULL. */
void cli_guard_output(const swage_run *run, const cli_arguments *arguments, const char *output);

/* Whether two outputs would end up in one place, which need not exist yet. */
bool cli_same_output(const char *a, const char *b);

#endif
