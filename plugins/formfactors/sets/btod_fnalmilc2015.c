/* Written by generate.py from tests/data/sets/BtoD-FNALMILC2015.json. */
#include "sets.h"

/* clang-format off */
static const swage_ff_value values[] = {
    VALUE("q2cons", 1.0),
    VALUE("tp", 0.0),
    VALUE("WithFpPole", 0.0),
    VALUE("WithF0Pole", 0.0),
    VALUE("ap", 0.896000349145071, -7.35291908911467, 57.1566229073816, -115.693675414469),
    VALUE("a0", 0.781543931095308, -2.91165422388429, 25.233760821572),
};

static const char *const parameters[] = {
    "ap[0]", "ap[1]", "ap[2]", "ap[3]", "a0[0]", "a0[1]", "a0[2]",
};

static const double directions[7 * 7] = {
    0.01648805297, 0.006104309415, -0.001781927603, -0.0004437429689, 0.0005828157256,
        -0.0001245896612, 7.886687625e-05,
    0.7504312374, -0.2390710235, -0.004550025572, -0.02954019103, 0.07293566984, 0.03291591865,
        -0.006808931977,
    10.47098305, -5.36096794, 2.212715217, 2.468749522, -1.240857009, 0.4366661883, -0.2617343099,
    -28.1537613, 6.22867048, 6.980249913, 18.40061381, -60.7419058, -55.35695556, 9.312885898,
    0.01421666021, 0.003696339917, 0.001225879512, -0.001392406494, -0.000410486205,
        8.394268789e-06, -0.0001168706558,
    0.7051363146, -0.1531987023, -0.04945206805, -0.04248891948, -0.04819516886, 0.02233514027,
        0.01792296449,
    12.37477323, -4.892309156, 1.161602041, 2.880147439, 0.8286904526, -0.07857798232, 0.3619873746,
};

const swage_ff_set btod_fnalmilc2015 = {
    .prefix = "BtoD", .name = "FNALMILC2015", .form = "BCL",
    .help = "lattice QCD, Fermilab and MILC",
    .cite = "Lattice:2015rga",
    .notes = "Its parameters are not the paper's: they are the exact solution through published "
        "values at a few q2.\n"
        "The first 1 of its 7 variations keeps 97.5% of the form factors' error, and the "
        "first 2 keep 99.6%.",
    .scale = 0,
    SET_TABLES,
};
/* clang-format on */
