/* BGL and BGLX for B -> D*. The defaults are from arXiv:1902.09553 and 1707.09509, and those of the
 * tensor form factors from a fit to arXiv:2304.03137. */
#include "vector.h"

#define ETA_EW 1.0066

static const char *prepare_common(struct bgl_vector *p, swage_ff_setup *setup) {
    if (!(p->mb > 0 && p->mc >= 0))
        return "mb must be positive, and mc not negative";
    if (!(p->Vcb > 0))
        return "Vcb must be positive";
    p->to_a0 = 1 / (p->mb + p->mc);
    return bgl_vector_prepare(p, 1 / (ETA_EW * p->Vcb), setup);
}

static const swage_ff_row rows[] = {{"BtoD*", Z_ENDPOINT(3.27)}, {"BstoDs*", Z_ENDPOINT(3.25)}};

/* The options that the two classes have under different names. */
/* clang-format off */
#define COMMON_OPTIONS(G, f, F1, F2, chi_1m, chi_1p, poles_1m, poles_1p, poles_0m)                 \
    SWAGE_LIST(struct bgl_vector, c[BGL_G], G, "coefficients of g", 0.00038, 0.026905, 0),         \
    SWAGE_LIST(struct bgl_vector, c[BGL_F], f, "coefficients of f", 0.00055, -0.0020370, 0),       \
    SWAGE_LIST(struct bgl_vector, c[BGL_F1], F1, "coefficients of F_1, from that of z on",         \
               -0.000433, 0.005353),                                                               \
    SWAGE_LIST(struct bgl_vector, c[BGL_F2], F2, "coefficients of F_2 (P_1)", 0.007, -0.036),      \
    SWAGE_REAL_GEV(struct bgl_vector, chi[BGL_1M], chi_1m, 5.280e-4, -2, "susceptibility of g"),   \
    SWAGE_REAL_GEV(struct bgl_vector, chi[BGL_1P], chi_1p, 3.068e-4, -2,                           \
                   "susceptibility of f and F_1"),                                                 \
    SWAGE_REAL(struct bgl_vector, chi[BGL_0M], "ChimL", 2.466e-3, "susceptibility of F_2"),        \
    SWAGE_LIST_GEV(struct bgl_vector, poles[BGL_1M], poles_1m, 1, "masses of the 1- poles",        \
                   6.337, 6.899, 7.012, 7.280),                                                    \
    SWAGE_LIST_GEV(struct bgl_vector, poles[BGL_1P], poles_1p, 1, "masses of the 1+ poles",        \
                   6.730, 6.736, 7.135, 7.142),                                                    \
    SWAGE_LIST_GEV(struct bgl_vector, poles[BGL_0M], poles_0m, 1, "masses of the 0- poles",        \
                   6.275, 6.842, 7.250),                                                           \
    SWAGE_REAL_GEV(struct bgl_vector, mb, "mb", 4.9, 1, "b quark mass, in a_0"),                   \
    SWAGE_REAL_GEV(struct bgl_vector, mc, "mc", 1.5, 1, "c quark mass, in a_0"),                   \
    SWAGE_REAL(struct bgl_vector, Vcb, "Vcb", 0.0415,                                              \
               "the coefficients include 1.0066 Vcb, which is divided out")
/* clang-format on */

/* ---- BGL ---- */

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct bgl_vector *p = parameters;
    p->n = BGL_ISOSPIN;
    return prepare_common(p, setup);
}

static const swage_option options[] = {
    COMMON_OPTIONS("avec", "bvec", "cvec", "dvec", "Chip", "Chim", "BcStatesg", "BcStatesf",
                   "BcStatesP1"),
};

static const char *const shifts[] = {"delta_a0", "delta_a1", "delta_a2", "delta_b0", "delta_b1",
                                     "delta_b2", "delta_c1", "delta_c2", "delta_d0", "delta_d1"};

static const swage_ff_variations variations = {
    .matrix = "abcdmatrix",
    .names = shifts,
    .n_names = SWAGE_COUNT(shifts),
    .differentiate = bgl_vector_differentiate,
};

const swage_ff_type bgl_vector = {
    .name = "BGL",
    .help = BGL_HELP,
    .cite = BGL_CITE,
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct bgl_vector),
    .prepare = prepare,
    .evaluate = bgl_vector_evaluate,
    .variations = &variations,
};

/* ---- BGLX ---- */

static const char *prepare_extended(void *parameters, swage_ff_setup *setup) {
    struct bgl_vector *p = parameters;
    const double *endpoint = setup->data;
    if (!(p->n > 0))
        return "nc must be positive";
    for (int j = 0; p->own_branches && j < BGL_CHANNELS; j++)
        if (!(p->branch[j].fixed > *endpoint))
            return "each ExtBranch must be above M - m";
    p->tensors = true;
    return prepare_common(p, setup);
}

static const swage_option extended_options[] = {
    COMMON_OPTIONS("agvec", "afvec", "aF1vec", "aP1vec", "ChipT", "ChimT", "BcStatesJ1M",
                   "BcStatesJ1P", "BcStatesJ0M"),
    SWAGE_LIST(struct bgl_vector, c[BGL_T1], "aT1vec", "coefficients of T_1", 0.0004695, -0.002800,
               -0.04079),
    SWAGE_LIST(struct bgl_vector, c[BGL_T2], "aT2vec", "coefficients of T_2", 0.0001230, 0.0006294,
               -0.03221),
    SWAGE_LIST(struct bgl_vector, c[BGL_T23], "aT23vec", "coefficients of T_23", 0.0003665,
               0.001322, -0.033100),
    SWAGE_REAL_GEV(struct bgl_vector, chi_tensor[BGL_1M], "Chi1T", 6.474e-4, -2,
                   "susceptibility of T_1"),
    SWAGE_REAL_GEV(struct bgl_vector, chi_tensor[BGL_1P], "Chi1AT", 3.601e-4, -2,
                   "susceptibility of T_2 and T_23"),
    SWAGE_REAL(struct bgl_vector, n, "nc", BGL_ISOSPIN, "isospin factor of the outer functions"),
    SWAGE_FLAG(struct bgl_vector, optimal, "OptZ", false,
               "expand about the point that makes |z| least, not about zero recoil"),
    SWAGE_FLAG(struct bgl_vector, own_branches, "ExtBranches", false,
               "take the branch points from the ExtBranch options, not from M + m"),
    SWAGE_REAL_GEV(struct bgl_vector, branch[BGL_1P].fixed, "ExtBranchJ1P", 7.191, 1,
                   "sqrt(t_+) of the 1+ channel, with ExtBranches"),
    SWAGE_REAL_GEV(struct bgl_vector, branch[BGL_1M].fixed, "ExtBranchJ1M", 7.147, 1,
                   "sqrt(t_+) of the 1- channel, with ExtBranches"),
    SWAGE_REAL_GEV(struct bgl_vector, branch[BGL_0M].fixed, "ExtBranchJ0M", 7.191, 1,
                   "sqrt(t_+) of the 0- channel, with ExtBranches"),
};

static const char *const extended_shifts[] = {
    "delta_ag0",  "delta_ag1",   "delta_ag2",   "delta_af0",  "delta_af1",
    "delta_af2",  "delta_aF11",  "delta_aF12",  "delta_aP10", "delta_aP11",
    "delta_aT10", "delta_aT11",  "delta_aT12",  "delta_aT20", "delta_aT21",
    "delta_aT22", "delta_aT230", "delta_aT231", "delta_aT232"};

static const swage_ff_variations extended_variations = {
    .matrix = "aXmatrix",
    .names = extended_shifts,
    .n_names = SWAGE_COUNT(extended_shifts),
    .differentiate = bgl_vector_differentiate,
};

const swage_ff_type bgl_extended = {
    .name = "BGLX",
    .help = "BGL with tensor form factors, and a choice of branch and expansion points",
    .cite = BGL_CITE " Bordone:2025jur",
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = extended_options,
    .n_options = SWAGE_COUNT(extended_options),
    .parameters_size = sizeof(struct bgl_vector),
    .prepare = prepare_extended,
    .evaluate = bgl_vector_evaluate,
    .variations = &extended_variations,
};
