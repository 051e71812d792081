/* The commands that hand over to the Python package. */
#ifndef CLI_PYTHON_H
#define CLI_PYTHON_H

#include "cli.h"

/* What a command needs besides NumPy and cffi. */
enum { CLI_IMINUIT = 1, CLI_YAML = 2, CLI_MATPLOTLIB = 4 };

#define CLI_PYTHON_DETAILS                                                                         \
    "It runs in Python: that of SWAGE_PYTHON, or else the first python3 on PATH or in\n"           \
    "/usr/bin that has the modules it needs.\n"

/* Goes on with the running command, its one operand and its flags in an interpreter that has these
 * modules. Fails, and says what to install, if there is none. */
_Noreturn void cli_hand_over(const cli_arguments *arguments, unsigned needs);

#endif
