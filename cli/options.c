/* swage options */
#include "cli.h"

static int options(const cli_arguments *arguments) {
    swage_run *run = cli_run_with_plugins(arguments);
    cli_apply_options(run, arguments);
    char *text;
    cli_check(swage_write_options(run, arguments->operands[0], SWAGE_OPTIONS_EXPLAINED, &text));
    fputs(text, stdout);
    swage_free(text);
    swage_run_free(run);
    return CLI_DONE;
}

const cli_command options_command = {
    .name = "options",
    .summary = "print an option card with the defaults, explained",
    .usage = "[CLASS]",
    .details = "CLASS is a prefix and a parametrization from 'swage list', written as one word; a\n"
               "space of Wilson coefficients; or Swage, Repairs, Hammer or another general group.\n"
               "With --card or --set, it prints the values that these lead to.\n",
    .example = "swage options 'BtoD*CLN'\n",
    .flags = (const cli_flag[]){CLI_CARD_FLAG, CLI_SET_FLAG, {0}},
    .most = 1,
    .run = options,
};
