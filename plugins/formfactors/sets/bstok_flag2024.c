/* Written by generate.py from tests/data/sets/BstoK-FLAG2024.json. */
#include "sets.h"

/* clang-format off */
static const swage_ff_value values[] = {
    VALUE("q2cons", 1.0),
    VALUE("m1m", 5.325),
    VALUE("m0p", 5.68),
    VALUE("tp", 29.3717389849),
    VALUE("ap", 0.369535348582891, -0.682779093548871, 0.567873330791075, 2.14375356787665),
    VALUE("a0", 0.234048744957185, 0.135739325177368, 0.203100482379797),
};

static const char *const parameters[] = {
    "ap[0]", "ap[1]", "ap[2]", "ap[3]", "a0[0]", "a0[1]", "a0[2]",
};

static const double directions[7 * 7] = {
    0.01975809246, 0.00129889149, -0.004702698638, -0.004846176529, -0.0003711678077,
        7.333623289e-05, 4.598236922e-05,
    0.02715220005, -0.09200790658, -0.02355020016, -0.009349319894, 0.00317186595, 0.01258219707,
        0.001616968901,
    -0.01190113324, -0.2860982806, 0.2235631892, 0.3175375762, 0.04792243934, 0.01100826016,
        -0.003601926767,
    -0.08319020872, -0.3348577254, 0.3707796901, 0.4877127756, 0.05607764314, -0.4476655505,
        -0.07953881497,
    0.0005875111348, -0.00157896086, 0.007355728562, -0.005923663223, -0.001590474182,
        0.0002313295735, -0.0002572342023,
    0.01929393543, -0.02958855221, 0.02343574619, -0.003961857657, -0.04733369993, -0.0001523743803,
        0.008127088541,
    0.2732052735, -0.3536416357, -0.09217830227, 0.2281450579, 0.1159651081, -0.02469538537,
        0.02019333312,
};

const swage_ff_set bstok_flag2024 = {
    .prefix = "BstoK", .name = "FLAG2024", .form = "BCL",
    .help = "lattice QCD, FLAG's average",
    .cite = "FlavourLatticeAveragingGroupFLAG:2024oxs",
    .notes = "Its parameters are not the paper's: they are the exact solution through published "
        "values at a few q2.\n"
        "The first 2 of its 7 variations keep 93.5% of the form factors' error, and the first"
        " 4 keep 99.3%.",
    .scale = 0,
    SET_TABLES,
};
/* clang-format on */
