/* Running the Python package: in the place of the command, or as its child. */
#ifndef CLI_PYTHON_H
#define CLI_PYTHON_H

#include <sys/types.h>

#include "cli.h"

/* What a command needs besides NumPy and cffi. */
enum { CLI_IMINUIT = 1, CLI_MATPLOTLIB = 2, CLI_UPROOT = 4, CLI_AWKWARD = 8, CLI_PYARROW = 16 };

/* What it takes to read or write a format. */
static inline unsigned cli_modules_for(swage_table_format format) {
    if (format == SWAGE_TABLE_ROOT)
        return CLI_UPROOT | CLI_AWKWARD;
    return format == SWAGE_TABLE_PARQUET ? CLI_PYARROW : 0;
}

/* The flags of the commands that draw. */
/* clang-format off */
#define CLI_FIGURE_FLAGS \
    {"axis", 0, "AXIS", "draw this axis, by name or from 0; default: each"}, \
    {"slices", 0, "AXIS", "draw the other axes in each bin of this one"}, \
    {"log", 0, NULL, "use a logarithmic scale"}, \
    {"label", 0, "NAME=TEXT", "rename an axis, a sample or a parameter"}, \
    CLI_LOOK_FLAGS
#define CLI_LOOK_FLAGS \
    {"title", 0, "TEXT", "put this above the picture"}, \
    {"style", 0, "NAME", "a style of matplotlib or mplhep, such as LHCb2"}
/* clang-format on */

#define CLI_PYTHON_DETAILS                                                                         \
    "It runs in Python: that of SWAGE_PYTHON, or else the first python3 on PATH or in\n"           \
    "/usr/bin that has the modules it needs.\n"

/* Goes on with the running command, its one operand and its flags in an interpreter that has these
 * modules. Fails, and says what to install, if there is none. */
_Noreturn void cli_hand_over(const cli_arguments *arguments, unsigned needs);

/* The same for a command with further operands, each of which goes as the flag `operand`. */
_Noreturn void cli_hand_over_all(const cli_arguments *arguments, unsigned needs);

/* Whether there is an interpreter with NumPy and cffi. */
bool cli_has_python(void);

/* Starts swage._serve with a task in such an interpreter, with `channel` as its descriptor 3. It
 * fails in the same way. */
pid_t cli_spawn_python(const char *task, unsigned needs, int channel);

#endif
