/* BGL for Bc -> J/psi, with the defaults of arXiv:2007.06957. */
#include "vector.h"

/* The masses that `prepare` checks the branch points with. */
#define BC_MASS 6.275
#define JPSI_MASS 3.097

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct bgl_vector *p = parameters;
    p->n = 1;
    p->own_branches = true;
    p->branch[BGL_1M].of_m = p->branch[BGL_1P].of_m;
    p->branch[BGL_0M] = p->branch[BGL_1P];
    for (int j = 0; j < BGL_CHANNELS; j++)
        if (!(p->branch[j].of_M * BC_MASS + p->branch[j].of_m * JPSI_MASS > BC_MASS - JPSI_MASS))
            return "Rb0, Rb* and Rd0 must put the branch points above M - m";
    setup->zeros = FF_BIT(FF_A0);
    return bgl_vector_prepare(p, 1, setup);
}

static const swage_ff_row rows[] = {{"BctoJpsi", Z_ENDPOINT(BC_MASS - JPSI_MASS)}};

static const swage_option options[] = {
    SWAGE_LIST(struct bgl_vector, c[BGL_G], "avec", "coefficients of g", 0.0257, -0.129, -0.21,
               -0.09),
    SWAGE_LIST(struct bgl_vector, c[BGL_F], "bvec", "coefficients of f", 0.01781, -0.104, 0.30,
               -0.23),
    SWAGE_LIST(struct bgl_vector, c[BGL_F1], "cvec", "coefficients of F_1, from that of z on",
               -0.0149, -0.028, 0.21),
    SWAGE_LIST(struct bgl_vector, c[BGL_F2], "dvec", "coefficients of F_2 (P_1)", 0.0374, -0.192,
               -0.34, -0.16),
    SWAGE_REAL_GEV(struct bgl_vector, chi[BGL_1M], "Chip", 0.0126835 / (4.78 * 4.78), -2,
                   "susceptibility of g"),
    SWAGE_REAL_GEV(struct bgl_vector, chi[BGL_1P], "Chim", 0.00737058 / (4.78 * 4.78), -2,
                   "susceptibility of f and F_1"),
    SWAGE_REAL(struct bgl_vector, chi[BGL_0M], "ChimL", 0.0249307, "susceptibility of F_2"),
    SWAGE_LIST_GEV(struct bgl_vector, poles[BGL_1M], "BcStatesg", 1, "masses of the 1- poles",
                   6.337, 6.899, 7.012),
    SWAGE_LIST_GEV(struct bgl_vector, poles[BGL_1P], "BcStatesf", 1, "masses of the 1+ poles",
                   6.730, 6.736, 7.135, 7.142),
    SWAGE_LIST_GEV(struct bgl_vector, poles[BGL_0M], "BcStatesP1", 1, "masses of the 0- poles",
                   6.2749, 6.842),
    SWAGE_FLAG(struct bgl_vector, optimal, "OptZ", false,
               "expand about the point that makes |z| least, not about zero recoil"),
    SWAGE_REAL(struct bgl_vector, branch[BGL_1P].of_M, "Rb*", 5.324 / 6.275,
               "B* mass over Bc mass, in the branch point of f, F_1 and F_2"),
    SWAGE_REAL(struct bgl_vector, branch[BGL_1M].of_M, "Rb0", 5.280 / 6.275,
               "B mass over Bc mass, in the branch point of g"),
    SWAGE_REAL(struct bgl_vector, branch[BGL_1P].of_m, "Rd0", 1.865 / 3.096,
               "D mass over J/psi mass, in both branch points"),
};

static const char *const shifts[] = {"delta_e0",  "delta_e1",  "delta_e2",  "delta_e3",
                                     "delta_e4",  "delta_e5",  "delta_e6",  "delta_e7",
                                     "delta_e8",  "delta_e9",  "delta_e10", "delta_e11",
                                     "delta_e12", "delta_e13", "delta_e14"};

/* Columns are the principal directions of the fit's covariance, scaled to one standard deviation.
 */
/* clang-format off */
static const double directions[15 * 15] = {
    -5.88650e-5, 5.86010e-5, -1.58044e-7, 4.60597e-5, 4.50361e-5, -6.59239e-5, -6.95905e-6,
        -1.95256e-4, 6.56077e-5, -2.03392e-4, 3.33453e-6, -2.70740e-4, 1.23183e-3, 6.85636e-6, 0,
    -2.13573e-3, 9.40702e-3, -4.84472e-6, -2.28676e-3, -3.59456e-3, 9.87990e-3, 1.03201e-3,
        1.17669e-2, 2.39061e-4, 7.18304e-3, -6.61127e-5, 3.62434e-6, 4.23865e-5, 3.66908e-8, 0,
    5.98838e-2, -1.31024e-1, 4.98634e-4, 4.01246e-2, 1.20864e-3, -4.84849e-3, -5.32963e-4,
        -8.60631e-3, 1.73284e-3, 5.83595e-3, -3.23448e-5, -2.66721e-6, 9.68678e-6, -2.64376e-8, 0,
    -6.96105e-2, 1.47906e-1, -5.88309e-4, -4.53848e-2, 3.09887e-4, -4.96375e-3, -5.47791e-4,
        -8.26785e-3, 1.48659e-3, 4.74425e-3, -2.38828e-5, -2.41916e-6, 6.19484e-6, -6.21490e-10, 0,
    -4.60543e-6, 1.41196e-5, -8.98518e-6, 3.54436e-6, -4.99904e-6, -8.06371e-6, 8.07436e-5,
        -4.18273e-6, 2.43843e-6, -4.59694e-6, -5.25667e-5, 4.56415e-6, 2.44885e-5, -5.91311e-4, 0,
    5.24441e-5, -4.13391e-6, -1.57117e-3, 8.80871e-6, 3.78922e-5, 1.17726e-3, -8.17870e-3,
        -1.01374e-5, 1.04187e-4, 5.92923e-5, 8.55777e-3, -1.57574e-6, -6.11024e-7, -3.89649e-6, 0,
    3.23078e-4, 7.15757e-4, 1.59092e-1, -4.79956e-6, 3.91654e-5, 2.06952e-3, -1.67128e-2,
        -4.94988e-5, -7.86528e-5, -2.52413e-5, -2.31675e-3, 3.06330e-8, 1.45352e-7, -5.58536e-7, 0,
    2.60058e-4, 8.23422e-4, 1.79370e-1, -1.56146e-5, -4.37574e-5, -1.83692e-3, 1.47505e-2,
        4.35267e-5, 6.92199e-5, 2.27523e-5, 2.12984e-3, -5.65577e-8, -1.37471e-7, 4.31755e-7, 0,
    -1.73212e-4, -5.55322e-4, 7.93676e-6, -2.73502e-4, -1.54895e-3, 1.38471e-3, 1.44363e-4,
        -4.75921e-4, 7.02116e-4, -9.48733e-5, -2.13600e-6, 1.68188e-3, -3.19382e-4, -6.00141e-7, 0,
    8.33885e-3, 2.09552e-2, -8.94737e-5, 9.56269e-3, 4.12309e-2, -8.68020e-3, -9.50349e-4,
        4.73502e-3, -1.24498e-3, 8.18800e-4, 1.95465e-5, 1.09959e-4, -8.64251e-6, -1.07985e-7, 0,
    6.44976e-2, -1.27610e-1, 4.55625e-4, -9.18163e-2, 4.98466e-3, -5.82995e-4, -6.30203e-5,
        4.43582e-4, -7.48498e-5, 1.00251e-4, 1.19193e-6, 4.94928e-6, 6.65244e-7, -4.13381e-8, 0,
    2.30058e-5, -9.56825e-5, 5.10240e-7, -2.77891e-5, -3.57100e-4, -1.53400e-4, -2.02130e-5,
        -1.66891e-4, -7.01356e-6, -1.50819e-4, 7.33945e-6, 9.14328e-4, 9.54645e-4, 6.11291e-6, 0,
    -7.46610e-3, 2.16119e-3, 6.62772e-5, 8.66103e-4, 1.56607e-2, 1.27524e-2, 1.36370e-3,
        -2.85774e-3, 9.73306e-3, -1.47416e-3, -9.30442e-5, -1.03248e-4, 1.42499e-5, 1.82884e-7, 0,
    2.02434e-1, 5.29407e-2, -3.52061e-4, 1.04593e-3, 9.00007e-3, 1.26944e-2, 1.50970e-3,
        -6.15327e-3, -5.85425e-3, 2.90022e-4, 1.62749e-5, -2.83731e-6, 3.71817e-6, 1.78077e-8, 0,
    2.52157e-1, 6.15351e-2, -4.98348e-4, 2.77304e-4, -9.63310e-3, -9.51264e-3, -1.13198e-3,
        4.44601e-3, 5.04974e-3, -3.44721e-4, -1.72538e-5, -4.67612e-6, -2.69712e-6, 2.59282e-9, 0,
};
/* clang-format on */

static const swage_ff_variations variations = {
    .matrix = "abcdmatrix",
    .names = shifts,
    .n_names = SWAGE_COUNT(shifts),
    .defaults = directions,
    .differentiate = bgl_vector_differentiate,
};

const swage_ff_type bgl_jpsi = {
    .name = "BGL",
    .help = BGL_HELP,
    .cite = "Cohen:2019zev Harrison:2020gvo",
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct bgl_vector),
    .prepare = prepare,
    .evaluate = bgl_vector_evaluate,
    .variations = &variations,
};
