/* Bernlochner et al., arXiv:2206.11281: B -> D(*) at O(alpha_s/m, 1/m^2). See blprxp.md. */
#include "mesons.h"

#include <math.h>

enum { RHO_SQ, C_ST, CHI21, CHI2P, CHI3P, ETA1, ETAP, PHI1P, BETA21, BETA3P, N_PARAMETERS };

/* What multiplies X_Q[L], X_Q[N], X_Q[K] and X_Q[G], and Y_Q. A term that is off has a 0. */
struct quark {
    double e, U, e_squared, alpha_e_g, alpha_e;
};

struct blprxp {
    meson_model meson;
    double mBBar, mDBar, rho1, la2;
    bool with_mb2, with_mbmc, with_as_over_m, with_as2;
    double l_1, l_2, e_b_e_c, two_loop;
    struct quark b, c;
};

#define REAL(member, name, value, help) SWAGE_REAL(struct blprxp, member, name, value, help)
#define GEV(member, name, value, dimension, help)                                                  \
    SWAGE_REAL_GEV(struct blprxp, member, name, value, dimension, help)
#define FLAG(member, name, help) SWAGE_FLAG(struct blprxp, member, name, true, help)

static const swage_option options[] = {
    REAL(meson.hqet.p[RHO_SQ], "RhoStSq", 1.104, "slope of the Isgur-Wise function at y = 0"),
    REAL(meson.hqet.p[C_ST], "cSt", 2.392, "curvature of the Isgur-Wise function at y = 0"),
    REAL(meson.a, "a", MESON_DEFAULT_A, "parameter of the conformal variable y"),
    REAL(meson.hqet.as, "as", 0.27, "strong coupling alpha_s"),
    GEV(meson.hqet.mb, "mb", 4.707, 1, "b-quark mass"),
    GEV(meson.hqet.mc, "mc", 1.3, 1, "c-quark mass; does not follow mb"),
    GEV(mBBar, "mBBar", 5.313, 1, "spin-averaged mass of B and B*"),
    GEV(mDBar, "mDBar", 1.973, 1, "spin-averaged mass of D and D*"),
    GEV(rho1, "rho1", -0.363, 3, "third-order mass parameter rho_1"),
    GEV(la2, "la2", 0.12, 2, "chromomagnetic mass parameter lambda_2"),
    REAL(meson.hqet.p[CHI21], "chi21", -0.116, "subleading function chi_2 at w = 1"),
    REAL(meson.hqet.p[CHI2P], "chi2p", 0, "slope of chi_2 at w = 1"),
    REAL(meson.hqet.p[CHI3P], "chi3p", 0, "slope of chi_3 at w = 1"),
    REAL(meson.hqet.p[ETA1], "eta1", 0.336, "subleading function eta at w = 1"),
    REAL(meson.hqet.p[ETAP], "etap", 0, "slope of eta at w = 1"),
    REAL(meson.hqet.p[PHI1P], "phi1p", 0.252, "slope of the second-order function phi_1 at w = 1"),
    REAL(meson.hqet.p[BETA21], "beta21", 0, "second-order function beta_2 at w = 1"),
    REAL(meson.hqet.p[BETA3P], "beta3p", 0, "slope of beta_3 at w = 1"),
    FLAG(with_mb2, "With1OverMb2", "include the terms of order 1/mb^2"),
    FLAG(with_mbmc, "With1OverMbMc", "include the terms of order 1/(mb mc)"),
    FLAG(with_as_over_m, "WithAsOverM", "include the terms of order alpha_s/m"),
    /* Last, because the pseudoscalar's type leaves it out. */
    FLAG(with_as2, "WithHA1As2", "include the term of order alpha_s^2 in h_A1"),
};

static struct quark prepare_quark(const struct blprxp *o, double Lambda, double m_Q, double g_Q) {
    const hqet_model *hqet = &o->meson.hqet;
    const double e = Lambda / (2 * m_Q), coupling = 0.796 * hqet->as / 3;
    const double slope = (o->mBBar - o->mDBar) / (hqet->mb - hqet->mc) - 2;
    const double alpha_e = o->with_as_over_m ? hqet->alpha * e : 0;
    return (struct quark){.e = e,
                          .U = 2 * hqet->mb * coupling * coupling * (slope / Lambda - 1 / m_Q),
                          .e_squared = e * e,
                          .alpha_e_g = alpha_e * g_Q,
                          .alpha_e = alpha_e};
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct blprxp *o = parameters;
    hqet_model *hqet = &o->meson.hqet;
    const hqet_needs needs = o->with_as_over_m ? HQET_C_AND_SLOPES : HQET_C;
    hqet_binding binding;
    const char *problem = hqet_prepare(hqet, setup, needs, N_PARAMETERS, NULL);
    if (!problem)
        problem = hqet_bind(hqet, o->mBBar, o->mDBar, o->rho1, &binding);
    if (problem)
        return problem;
    o->l_1 = binding.l_1;
    o->l_2 = o->la2 / (binding.Lambda * binding.Lambda);
    o->b = prepare_quark(o, binding.Lambda, hqet->mb, 13.0 / 6 + 0.75 * log(hqet->z));
    o->c = prepare_quark(o, binding.Lambda, hqet->mc, 13.0 / 6 - 0.75 * log(hqet->z));
    if (!o->with_mb2)
        o->b.e_squared = 0;
    o->e_b_e_c = o->with_mbmc ? o->b.e * o->c.e : 0;
    o->two_loop = o->with_as2 ? -0.944 * 4 / 3 * hqet->alpha * hqet->alpha : 0;

    const double a2 = o->meson.a * o->meson.a;
    double c[1 + N_PARAMETERS][2];
    for (int j = 0; j <= N_PARAMETERS; j++) {
        const double *p = hqet->points[j];
        c[j][0] = -8 * a2 * p[RHO_SQ];
        c[j][1] = 16 * a2 * (2 * a2 * p[C_ST] - p[RHO_SQ]);
    }
    return meson_prepare_xi(&o->meson, c);
}

/* The argument of X_Q: e_Q (L + U_Q N) + e_Q^2 K + alpha e_Q g_Q G. */
SWAGE_INLINE meson_l argument(const struct quark *Q, meson_l L, meson_l K, const hqet_event *e) {
    const meson_l first = meson_first_order(Q->e, L, Q->U, e);
    return (meson_l){first.L1 + Q->e_squared * K.L1 + Q->alpha_e_g * L.L1,
                     first.L2 + Q->e_squared * K.L2 + Q->alpha_e_g * L.L2,
                     first.L3 + Q->e_squared * K.L3 + Q->alpha_e_g * L.L3,
                     first.L4 + Q->e_squared * K.L4,
                     first.L5 + Q->e_squared * K.L5,
                     first.L6 + Q->e_squared * K.L6};
}

SWAGE_INLINE meson_l second_order_K(const struct blprxp *o, const double *p, swage_vec phi,
                                    const hqet_event *e) {
    const swage_vec beta_3 = o->l_2 / 8 + p[BETA3P] * e->wm;
    return (meson_l){o->l_1 / 2 + 12 * beta_3 - 4 * p[BETA21] * e->wm,
                     o->l_1 / 2 - 4 * beta_3,
                     swage_splat(4 * p[BETA21]),
                     3 * o->l_2 + 2 * e->wp * phi,
                     o->l_2 + 2 * e->wp * phi,
                     4 * phi};
}

SWAGE_INLINE meson_column mixed_Z(const struct blprxp *o, const double *p, swage_vec phi,
                                  swage_vec L4, const hqet_event *e) {
    const double l_1 = o->l_1, l_2 = o->l_2;
    const swage_vec w = e->w, over_wp = e->over_wp, u = e->wm * over_wp;
    const swage_vec M8 = l_1 + 6 * l_2 * over_wp - 2 * e->wm * phi - 2 * u * L4;
    const swage_vec M9 = 3 * l_2 * over_wp + 2 * phi - u * L4;
    const swage_vec M10 = l_1 / 3 - (l_2 / 2 * (w + 4) + L4) * over_wp + 2 * p[PHI1P] * (w + 2);
    return (meson_column){{
        [H_S] = M8,
        [H_PLUS] = -M8,
        [H_T] = M8,
        [H_P] = e->wm * M10 - M9,
        [H_V] = M9,
        [H_A1] = M9,
        [H_A2] = -M10,
        [H_A3] = M9 + M10,
        [H_T1] = -M9,
        [H_T3] = -M10,
    }};
}

/* alpha sum_Q e_Q (C_row X_Q[L] + Y_Q). Each row is C_row X + c Y_c + b Y_b. */
SWAGE_INLINE meson_column radiative(const struct blprxp *o, meson_l L, const hqet_event *e) {
    const double c = o->c.alpha_e, b = o->b.alpha_e;
    const meson_column column =
        meson_X(meson_first_order(c, L, 0, e), meson_first_order(b, L, 0, e), e);
    const hqet_c *C = e->C;
    const swage_vec *X = column.row, w = e->w, wp = e->wp, wm = e->wm, u = wm * e->over_wp;
    const swage_vec L1 = L.L1, L2 = L.L2, L4 = L.L4, L6 = L.L6, two_eta = L4 + 1;
    const swage_vec j = L1 - u * L4, t = L1 - L4, p = L2 + wm * L.L3 + L.L5 - wp * L6;
    const swage_vec V_plus = (C->V2 + C->V3) / 2, V_minus = (C->V2 - C->V3) / 2;
    const swage_vec T_plus = (C->T2 + C->T3) / 2, T_minus = (C->T2 - C->T3) / 2;
    return (meson_column){{
        [H_S] = C->S * X[H_S],
        [H_PLUS] = C->V1 * X[H_PLUS] + c * (wp * j * V_plus + wm * C->V3) +
                   b * (wp * j * V_plus + wm * C->V2),
        [H_MINUS] =
            C->V1 * X[H_MINUS] + c * wp * (j * V_minus - C->V3) + b * wp * (j * V_minus + C->V2),
        [H_T] = C->T1 * X[H_T] + 2 * c * (L4 * T_plus - L1 * T_minus + C->T3) -
                2 * b * (L4 * T_plus + L1 * T_minus + C->T2),
        [H_P] = C->P * X[H_P],
        [H_V] = C->V1 * X[H_V] - two_eta * (c * C->V3 + b * C->V2),
        [H_A1] = C->A1 * X[H_A1] + two_eta * u * (c * C->A3 + b * C->A2),
        [H_A2] = C->A1 * X[H_A2] + c * (p * C->A2 + L6 * C->A3) + b * (t + 2 + L6) * C->A2,
        [H_A3] =
            C->A1 * X[H_A3] + c * (p - w * L6) * C->A3 + b * (t * C->A3 - (2 + w * L6) * C->A2),
        [H_T1] = C->T1 * X[H_T1] + c * wm * ((L2 + 1) * T_minus - C->T3) +
                 b * wm * (t * T_minus + C->T2),
        [H_T2] = C->T1 * X[H_T2] + c * (wp * (L2 + 1) * T_plus + (L4 + w) * C->T3) +
                 b * (wp * t * T_plus + (L4 + w) * C->T2),
        [H_T3] = C->T1 * X[H_T3] + c * ((L2 + 1) * C->T2 + L6 * C->T3) + b * (t + 2 + L6) * C->T2,
    }};
}

SWAGE_INLINE meson_column reduced(const struct blprxp *o, const double *p, const hqet_event *e) {
    const swage_vec phi = o->l_1 / 6 - o->l_2 / 4 + p[PHI1P] * e->wm;
    const meson_l L = meson_L(p + CHI21, e), K = second_order_K(o, p, phi, e);
    /* A is linear, so the terms 2 (w - 1) A[C'] join A[C]. */
    const hqet_c C = hqet_c_shifted(e, 2 * (o->b.e + o->c.e) * e->wm);
    meson_column H = meson_leading(o->meson.hqet.alpha, &C, e);
    meson_add(&H, 1, meson_X(argument(&o->c, L, K, e), argument(&o->b, L, K, e), e));
    meson_add(&H, o->e_b_e_c, mixed_Z(o, p, phi, L.L4, e));
    meson_add(&H, 1, radiative(o, L, e));
    H.row[H_A1] += o->two_loop;
    return H;
}

MESON_FORMULAS(pseudoscalar, reduced, 4);
MESON_FORMULAS(vector, reduced, 8);

static const swage_ff_row pseudoscalar_rows[] = {{"BtoD", &pseudoscalar},
                                                 {"BstoDs", &pseudoscalar}};
static const swage_ff_row vector_rows[] = {{"BtoD*", &vector}, {"BstoDs*", &vector}};

static const char *const names[N_PARAMETERS] = {
    "delta_RhoSq", "delta_cSt",  "delta_chi21", "delta_chi2p",  "delta_chi3p",
    "delta_eta1",  "delta_etap", "delta_phi1p", "delta_beta21", "delta_beta3p",
};

static const swage_ff_variations variations = HQET_VARIATIONS(names, meson_differentiate);

#define BLPRXP(table, option_count)                                                                \
    {                                                                                              \
        .name = "BLPRXP", .help = "HQET at order alpha_s/m and 1/m^2, for all currents",           \
        .cite = "Bernlochner:2017jka Bernlochner:2022ywh", .rows = table,                          \
        .n_rows = SWAGE_COUNT(table), .options = options, .n_options = option_count,               \
        .parameters_size = sizeof(struct blprxp), .prepare = prepare, .evaluate = meson_evaluate,  \
        .variations = &variations, .scale = hqet_scale                                             \
    }

const swage_ff_type blprxp_pseudoscalar_type = BLPRXP(pseudoscalar_rows, SWAGE_COUNT(options) - 1);
const swage_ff_type blprxp_vector_type = BLPRXP(vector_rows, SWAGE_COUNT(options));
