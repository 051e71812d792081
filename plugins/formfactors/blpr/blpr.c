/* Bernlochner, Ligeti, Papucci and Robinson, arXiv:1703.05330: B -> D(*) at O(alpha_s, 1/m). */
#include "mesons.h"

enum { RHO_SQ, CHI21, CHI2P, CHI3P, ETA1, ETAP, DV20, N_PARAMETERS };

struct blpr {
    meson_model meson;
    double la, R_b, R_c;
    double e_b, e_c;
};

#define REAL(member, name, value, help) SWAGE_REAL(struct blpr, member, name, value, help)
#define MASS(member, name, value, help) SWAGE_REAL_GEV(struct blpr, member, name, value, 1, help)

static const swage_option options[] = {
    REAL(meson.hqet.p[RHO_SQ], "RhoSq", 1.24, "slope rho^2 of the Isgur-Wise function"),
    REAL(meson.hqet.p[DV20], "dV20", 0, "shift of the unitarity constant V20 = 7.5"),
    REAL(meson.a, "a", MESON_DEFAULT_A, "parameter of the conformal variable"),
    REAL(meson.hqet.as, "as", 0.26, "strong coupling alpha_s"),
    MASS(meson.hqet.mb, "mb", 4.71, "b-quark mass"),
    MASS(meson.hqet.mc, "mc", 1.31, "c-quark mass; does not follow mb"),
    MASS(la, "la", 0.57115, "Lambda-bar, the energy of the light degrees of freedom"),
    REAL(R_b, "ebR/eb", 0.861, "1S-scheme rescaling of Lambda-bar/(2 mb)"),
    REAL(R_c, "ecR/ec", 0.822, "1S-scheme rescaling of Lambda-bar/(2 mc)"),
    REAL(meson.hqet.p[CHI21], "chi21", -0.06, "subleading function chi_2 at w = 1"),
    REAL(meson.hqet.p[CHI2P], "chi2p", 0, "slope of chi_2 at w = 1"),
    REAL(meson.hqet.p[CHI3P], "chi3p", 0.05, "slope of chi_3 at w = 1"),
    REAL(meson.hqet.p[ETA1], "eta1", 0.30, "subleading function eta at w = 1"),
    REAL(meson.hqet.p[ETAP], "etap", -0.05, "slope of eta at w = 1"),
};

/* The unitarity constraint on the curvature. C[n] are the n-th derivatives at w_0. */
static double c_2(const struct blpr *o, const double *p, const hqet_c C[3]) {
    const double r_D = 1867.0 / 5280, a2 = o->meson.a * o->meson.a, a4 = a2 * a2;
    const double Xi = 64 * a4 * p[RHO_SQ] - 16 * a2 - 57;
    double G[3];
    for (int n = 0; n < 3; n++)
        G[n] = (C[n].V3[0] + r_D * C[n].V2[0]) / (1 + r_D);
    const double chi =
        Xi * (12 * p[CHI3P] - 4 * p[CHI21]) - 16 * ((a2 - 1) * Xi - 16 * a4) * p[CHI2P];
    const double loop = Xi * (C[1].V1[0] + G[0]) + 2 * a2 * (Xi - 32 * a2) * G[1] -
                        64 * a4 * a2 * G[2] - 32 * a4 * C[2].V1[0];
    return 57 * p[RHO_SQ] - 7.5 - p[DV20] +
           2 * (o->e_b - o->e_c) * Xi * p[ETAP] * (1 - r_D) / (1 + r_D) + (o->e_b + o->e_c) * chi +
           o->meson.hqet.alpha * loop;
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct blpr *o = parameters;
    hqet_model *hqet = &o->meson.hqet;
    const char *problem = hqet_prepare(hqet, setup, HQET_C, N_PARAMETERS, NULL);
    if (problem)
        return problem;
    if (!(o->la >= 0))
        return "la must not be negative";
    o->e_b = o->la / (2 * hqet->mb);
    o->e_c = o->la / (2 * hqet->mc);

    const double a2 = o->meson.a * o->meson.a;
    hqet_c C[3];
    hqet_c_exact(2 * a2 - 1, hqet->z, C);
    double c[1 + N_PARAMETERS][2];
    for (int j = 0; j <= N_PARAMETERS; j++) {
        c[j][0] = -8 * a2 * hqet->points[j][RHO_SQ];
        c[j][1] = c_2(o, hqet->points[j], C);
    }
    return meson_prepare_xi(&o->meson, c);
}

SWAGE_INLINE meson_column reduced(const struct blpr *o, const double *p, const hqet_event *e) {
    const meson_l L = meson_L(p + CHI21, e);
    const meson_l c = meson_first_order(o->e_c, L, o->R_c - 1, e);
    const meson_l b = meson_first_order(o->e_b, L, o->R_b - 1, e);
    meson_column H = meson_leading(o->meson.hqet.alpha, e->C, e);
    meson_add(&H, 1, meson_X(c, b, e));
    return H;
}

MESON_FORMULAS(pseudoscalar, reduced, 4);
MESON_FORMULAS(vector, reduced, 8);

static const swage_ff_row rows[] = {
    {"BtoD", &pseudoscalar},
    {"BstoDs", &pseudoscalar},
    {"BtoD*", &vector},
    {"BstoDs*", &vector},
};

static const char *const names[N_PARAMETERS] = {
    "delta_RhoSq", "delta_chi21", "delta_chi2p", "delta_chi3p",
    "delta_eta1",  "delta_etap",  "delta_dV20",
};

static const swage_ff_variations variations = HQET_VARIATIONS(names, meson_differentiate);

const swage_ff_type blpr_type = {
    .name = "BLPR",
    .help = "HQET at order alpha_s and 1/m, for all currents",
    .cite = "Bernlochner:2017jka",
    HQET_TABLES(struct blpr, rows, options),
    .prepare = prepare,
    .evaluate = meson_evaluate,
    .variations = &variations,
};
