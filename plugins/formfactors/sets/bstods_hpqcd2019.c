/* Written by generate.py from tests/data/sets/BstoDs-HPQCD2019.json. */
#include "sets.h"

/* clang-format off */
static const swage_ff_value values[] = {
    VALUE("q2cons", 1.0),
    VALUE("tp", 53.80515904),
    VALUE("mBcs", 6.329),
    VALUE("mBc0", 6.704),
    VALUE("ap", 0.66574, -3.23599, 0.07),
    VALUE("a0", 0.66574, -0.25944, -0.10636),
};

static const char *const parameters[] = {
    "ap[0]", "ap[1]", "ap[2]", "a0[0]", "a0[1]", "a0[2]",
};

static const double directions[6 * 5] = {
    0.007646238697, -0.007882955576, -0.005351799504, 0.0001457283395, 0.0008549826729,
    -0.3342383294, -0.2542426358, -0.1297724298, 0.07204455379, 0.07774126683,
    0.1293882482, 0.161551116, 0.1871750012, 1.526681159, 1.278867124,
    0.007646238697, -0.007882955576, -0.005351799504, 0.0001457283395, 0.0008549826729,
    0.06519251208, -0.01939935297, -0.2173572519, -0.04764635871, 0.08455412019,
    -0.2967805233, -0.2139014642, -0.04850499168, -1.111801654, 1.386587747,
};

const swage_ff_set bstods_hpqcd2019 = {
    .prefix = "BstoDs", .name = "HPQCD2019", .form = "BCL",
    .help = "lattice QCD, HPQCD",
    .cite = "McLean:2019qcx",
    .notes = "The first 2 of its 5 variations keep 97.7% of the form factors' error, and the first"
        " 3 keep 99.9%.",
    .scale = 0,
    SET_TABLES,
};
/* clang-format on */
