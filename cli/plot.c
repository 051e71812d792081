/* swage plot */
#include "python.h"

static int plot(const cli_arguments *arguments) {
    if (!cli_value(arguments, "output"))
        cli_bad_usage("name the picture with -o, such as -o spectra.png");
    cli_hand_over(arguments, CLI_MATPLOTLIB);
}

const cli_command plot_command = {
    .name = "plot",
    .summary = "draw spectra at several points, or the result of a fit",
    .usage = "RUN|RESULT -o PICTURE",
    .details = "Of a run file it draws the Standard Model, a curve for each --point, one for all\n"
               "--wc and --shift together, and their ratios to the first. The errors of --band\n"
               "are added in quadrature. RESULT is what 'swage fit -o' saves.\n" CLI_PYTHON_DETAILS,
    .example = "swage plot run.swage -o spectra.png --unit-sum --point BtoCTauNu:T_qLlL=0.2 \\\n"
               "    --point BtoCTauNu:S_qRlL=0.5i --band 'BtoD*BLPRVar:delta_RhoSq=0.1'\n"
               "swage plot result.json -o result.pdf\n",
    .flags =
        (const cli_flag[]){
            {"output", 'o', "PICTURE", "a file such as .png, .pdf or .svg"},
            {"histogram", 0, "NAME", "needed if the file has several"},
            {"scheme", 0, "NAME", "needed if the file has several"},
            {"specialization", 0, "NAME", "evaluate within this specialization"},
            CLI_FIGURE_FLAGS,
            {"studies", 0, NULL, "draw a result's scans, contours and toys"},
            {"point", 0, "GROUP:NAME=VALUE,...", "add a curve at these coefficients and shifts"},
            CLI_WC_FLAG,
            CLI_SHIFT_FLAG,
            {"band", 0, "CLASS[:NAME][=ERROR]", "the error of one shift, or of all; default: 1"},
            {"normalize", 0, NULL, "multiply by the old over the new rates"},
            {"unit-sum", 0, NULL, "divide by the sum of all bins"},
            {0}},
    .least = 1,
    .most = 1,
    .run = plot,
};
