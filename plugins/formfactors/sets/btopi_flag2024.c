/* Written by generate.py from tests/data/sets/BtoPi-FLAG2024.json. */
#include "sets.h"

/* clang-format off */
static const swage_ff_value values[] = {
    VALUE("q2cons", 1.0),
    VALUE("m1m", 5.325),
    VALUE("ap", 0.42158741560061, -0.515034065016319, -0.751596401758922),
    VALUE("a0", 0.556755606920673, -1.42642194566075),
};

static const char *const parameters[] = {
    "ap[0]", "ap[1]", "ap[2]", "a0[0]", "a0[1]",
};

static const double directions[5 * 5] = {
    0.017532614, -0.006083100311, -0.00961671446, 0.0005698890996, -6.362448036e-05,
    -0.03232201319, -0.08896046795, -0.003846540747, -0.002203970491, 0.0014123755,
    0.04450040112, -0.2146707013, 0.2683814355, -0.02785439847, 0.009021956308,
    -0.001369192538, 0.004386763954, 0.000706871488, 0.02474436352, -0.002895288315,
    0.02124225078, -0.08077272183, 0.01816860646, -0.06969447674, -0.02684486681,
};

const swage_ff_set btopi_flag2024 = {
    .prefix = "BtoPi", .name = "FLAG2024", .form = "BCL",
    .help = "lattice QCD, FLAG's average",
    .cite = "FlavourLatticeAveragingGroupFLAG:2024oxs",
    .notes = "Its parameters are not the paper's: they are the exact solution through published "
        "values at a few q2.\n"
        "The first 2 of its 5 variations keep 95.7% of the form factors' error, and the first"
        " 4 keep 99.9%.",
    .scale = 0,
    SET_TABLES,
};
/* clang-format on */
