/* swage fit */
#include "python.h"

static int fit(const cli_arguments *arguments) {
    cli_wants_json(arguments);
    cli_count(arguments, "seed", INT64_MAX);
    const unsigned for_plot = cli_value(arguments, "plot") ? CLI_MATPLOTLIB : 0;
    cli_hand_over(arguments, CLI_IMINUIT | CLI_YAML | for_plot);
}

const cli_command fit_command = {
    .name = "fit",
    .summary = "fit coefficients, shifts and yields to binned data",
    .usage = "CARD [-o RESULT] [--plot PICTURE]",
    .details = "CARD names the templates, the data and the parameters that float, like this:\n"
               "  Parameters: {BtoCTauNu:T_qLlL:re: {Start: 0}}\n"
               "  Channels:\n"
               "    signal region:\n"
               "      Data: counts.txt\n"
               "      Samples: {signal: {Run: run.swage, Histogram: q2, Yield: N}}\n"
               "--wc and --shift set parameters that do not float. The exit status is 1 if the\n"
               "fit is not valid.\n" CLI_PYTHON_DETAILS,
    .example = "cp \"$(swage config --datadir)\"/examples/fit/*.yml .\n"
               "swage reweight card.yml \"$(swage config --demodir)\"/*.hepmc.gz -o run.swage\n"
               "swage fit fit.yml -o result.json --plot result.png\n",
    .flags = (const cli_flag[]){{"output", 'o', "RESULT", "save the result as JSON"},
                                {"plot", 0, "PICTURE", "draw it, as 'swage plot RESULT' does"},
                                {"minos", 0, NULL, "add the errors of the profile likelihood"},
                                {"seed", 0, "N", "fit toy data, drawn at the card's Truth"},
                                CLI_WC_FLAG,
                                CLI_SHIFT_FLAG,
                                CLI_FORMAT_FLAG,
                                {0}},
    .least = 1,
    .most = 1,
    .run = fit,
};
