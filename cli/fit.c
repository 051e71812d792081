/* swage fit */
#include "python.h"

enum { MOST_TOYS = 1000000, MOST_PROCESSES = 1024 };

static int fit(const cli_arguments *arguments) {
    cli_wants_json(arguments);
    cli_count(arguments, "seed", INT64_MAX);
    cli_count(arguments, "toys", MOST_TOYS);
    cli_count(arguments, "threads", MOST_PROCESSES);
    /* The products of a fit are too small to share, and toys have a process for each processor. */
    setenv("OPENBLAS_NUM_THREADS", "1", false);
    const bool draws = cli_value(arguments, "plot") || cli_value(arguments, "plot-studies");
    cli_hand_over(arguments, CLI_IMINUIT | (draws ? CLI_MATPLOTLIB : 0));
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
    .flags =
        (const cli_flag[]){
            {"output", 'o', "RESULT", "save the result as JSON"},
            {"plot", 0, "PICTURE", "draw it, as 'swage plot RESULT' does"},
            {"minos", 0, NULL, "add the errors of the profile likelihood"},
            {"seed", 0, "N", "fit toy data, drawn at the card's Truth"},
            {"correlations", 0, NULL, "print the correlation matrix"},
            {"scan", 0, "NAME[=LOW:HIGH[:N]]", "the profile likelihood of a parameter"},
            {"contour", 0, "NAME,NAME", "that of two, each written as for --scan"},
            {"toys", 0, "N", "fit N toys of the card's Truth, or of the result"},
            {"threads", 'j', "N", "processes for the toys; default: all processors"},
            {"plot-studies", 0, "PICTURE", "draw the scans, contours and toys"},
            CLI_FIGURE_FLAGS,
            CLI_WC_FLAG,
            CLI_SHIFT_FLAG,
            CLI_FORMAT_FLAG,
            {0}},
    .least = 1,
    .most = 1,
    .run = fit,
};
