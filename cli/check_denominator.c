/* swage check-denominator */
#include "python.h"

static int check_denominator(const cli_arguments *arguments) {
    cli_wants_json(arguments);
    cli_count(arguments, "seed", INT64_MAX);
    cli_count(arguments, "events", INT64_MAX);
    unsigned needs = cli_value(arguments, "plot") ? CLI_MATPLOTLIB : 0;
    /* Python gets one operand, so the files go as flags. */
    cli_arguments all = *arguments;
    all.settings = cli_zeros(arguments->n_operands + arguments->n_settings, sizeof *all.settings);
    for (size_t i = 0; i < arguments->n_settings; i++)
        all.settings[i] = arguments->settings[i];
    for (size_t i = 1; i < arguments->n_operands; i++) {
        all.settings[all.n_settings++] = (cli_setting){"file", arguments->operands[i]};
        needs |= cli_modules_for(swage_identify_table(arguments->operands[i], NULL));
    }
    cli_hand_over(&all, needs);
}

const cli_command check_denominator_command = {
    .name = "check-denominator",
    .summary = "test whether a sample without cuts follows the card's denominator",
    .usage = "CARD FILE... [--plot PICTURE]",
    .details =
        "It compares the sample's distributions of q2, the decay angles and the tau's\n"
        "polarimeter with what the denominator predicts, and gives a p-value for each kind of\n"
        "decay. ANY CUT VOIDS THE TEST, also one at generator level: a selected sample fails\n"
        "it although its denominator is right.\n" CLI_PYTHON_DETAILS,
    .example = "cp \"$(swage config --datadir)\"/examples/fit/card.yml .\n"
               "swage check-denominator card.yml \"$(swage config --demodir)\"/*.hepmc.gz --plot "
               "check.png\n",
    .flags = (const cli_flag[]){{"plot", 0, "PICTURE",
                                 "draw the distributions, to a .png, .pdf or .svg"},
                                {"events", 0, "N", "use the first N events; default: 20000"},
                                {"seed", 0, "N", "of the random numbers; default: 0"},
                                {"set", 0, "YAML", "set options, after the card"},
                                CLI_FORMAT_FLAG,
                                {0}},
    .least = 2,
    .most = CLI_ANY,
    .run = check_denominator,
};
