/* Written by generate.py from tests/data/sets/BtoD-HPQCD2015.json. */
#include "sets.h"

/* clang-format off */
static const swage_ff_value values[] = {
    VALUE("q2cons", 1.0),
    VALUE("tp", 0.0),
    VALUE("WithFpPole", 0.0),
    VALUE("WithF0Pole", 0.0),
    VALUE("ap", 0.884705871776615, -7.98235980829873, 35.0028947827312),
    VALUE("a0", 0.771168060665313, -3.67652262012647),
};

static const char *const parameters[] = {
    "ap[0]", "ap[1]", "ap[2]", "a0[0]", "a0[1]",
};

static const double directions[5 * 5] = {
    0.03262261393, 0.009369944515, -0.00280224144, -0.001661877566, -0.000692520017,
    -0.03000545516, -0.5798628979, -0.2712037633, -0.04189591203, 0.004491374231,
    -0.2245010872, 2.241111663, 1.766847353, 3.530827835, 2.137000482,
    0.03301403973, -0.009485392199, 0.002625424831, 0.001057250809, -0.001068147112,
    -0.06151761646, 0.0720991195, -0.3901083553, 0.04846385786, -0.007450371425,
};

const swage_ff_set btod_hpqcd2015 = {
    .prefix = "BtoD", .name = "HPQCD2015", .form = "BCL",
    .help = "lattice QCD, HPQCD",
    .cite = "Na:2015kha",
    .notes = "Its parameters are not the paper's: they are the exact solution through published "
        "values at a few q2.\n"
        "The first 1 of its 5 variations keeps 92% of the form factors' error, and the first "
        "3 keep 99.9%.",
    .scale = 0,
    SET_TABLES,
};
/* clang-format on */
