/* Running the Python package: in the place of the command, or as its child. */
#ifndef CLI_PYTHON_H
#define CLI_PYTHON_H

#include <sys/types.h>

#include "cli.h"

/* What a command needs besides NumPy and cffi. */
enum {
    CLI_IMINUIT = 1,
    CLI_YAML = 2,
    CLI_MATPLOTLIB = 4,
    CLI_UPROOT = 8,
    CLI_AWKWARD = 16,
    CLI_PYARROW = 32
};

/* What it takes to read or write a format. */
static inline unsigned cli_modules_for(swage_table_format format) {
    if (format == SWAGE_TABLE_ROOT)
        return CLI_UPROOT | CLI_AWKWARD;
    return format == SWAGE_TABLE_PARQUET ? CLI_PYARROW : 0;
}

#define CLI_PYTHON_DETAILS                                                                         \
    "It runs in Python: that of SWAGE_PYTHON, or else the first python3 on PATH or in\n"           \
    "/usr/bin that has the modules it needs.\n"

/* Goes on with the running command, its one operand and its flags in an interpreter that has these
 * modules. Fails, and says what to install, if there is none. */
_Noreturn void cli_hand_over(const cli_arguments *arguments, unsigned needs);

/* Starts swage._serve with a task in such an interpreter, with `channel` as its descriptor 3. It
 * fails in the same way. */
pid_t cli_spawn_python(const char *task, unsigned needs, int channel);

#endif
