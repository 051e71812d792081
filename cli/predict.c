/* swage predict */
#include "python.h"

static int predict(const cli_arguments *arguments) {
    cli_choice(arguments, "format", "table, json, csv");
    cli_hand_over_all(arguments, cli_value(arguments, "plot") ? CLI_MATPLOTLIB : 0);
}

const cli_command predict_command = {
    .name = "predict",
    .summary = "print rates, R and angular observables with their errors, without events",
    .usage = "VERTEX NAME [--q2 LOW:HIGH]",
    .details =
        "NAME is a parametrization; one with a covariance, such as HPQCD2023Var, gives errors.\n"
        "The rate is in GeV, without |V_cb|^2 or |V_ub|^2. R is the rate with a tau over that\n"
        "with a muon. A RANGE is LOW:HIGH, LOW:HIGH:BINS, or edges with commas between them.\n"
        "With --plot there may be several names.\n" CLI_PYTHON_DETAILS,
    .example = "swage predict 'B0barD*+Tau-Nu' HPQCD2023Var\n"
               "swage predict 'B0barD*+Tau-Nu' HPQCD2023Var --q2 4:10:6 --wcxf point.yml\n",
    .flags = (const cli_flag[]){{"q2", 0, "RANGE", "in GeV^2; default: the whole range"},
                                {"w", 0, "RANGE", "the same in w"},
                                {"at", 0, "Q2", "differential, at this q2 or LOW:HIGH:POINTS"},
                                CLI_WC_FLAG,
                                CLI_SHIFT_FLAG,
                                CLI_SET_FLAG,
                                CLI_CARD_FLAG,
                                {"plot", 0, "PICTURE", "draw the observables against q2"},
                                CLI_LOOK_FLAGS,
                                {"format", 0, "FORMAT", "table (default), json or csv"},
                                {0}},
    .least = 1,
    .most = CLI_ANY,
    .run = predict,
};
