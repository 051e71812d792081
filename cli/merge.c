/* swage merge */
#include "cli.h"

static int merge(const cli_arguments *arguments) {
    const char *output = cli_value(arguments, "output");
    if (!output)
        cli_bad_usage("name the merged file with -o");
    cli_check(swage_merge_files(output, arguments->operands, arguments->n_operands, cli_log, NULL));
    return CLI_DONE;
}

const cli_command merge_command = {
    .name = "merge",
    .summary = "add run files",
    .usage = "-o OUT RUN...",
    .details = "The files must agree in their binning, schemes, options and specializations.\n"
               "Every record is checked. OUT appears whole or not at all, and may be a RUN.\n",
    .example = "swage merge -o all.swage shards/*.swage\n",
    .flags = (const cli_flag[]){{"output", 'o', "OUT", "the merged run file"}, {0}},
    .least = 1,
    .most = CLI_ANY,
    .run = merge,
};
