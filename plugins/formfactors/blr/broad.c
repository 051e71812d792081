/* The broad doublet, D0* and D1*: arXiv:1711.03110 (BLR) and hep-ph/9705467 (LLSW). */
#include "excited.h"

enum { ZETA1 = I_PARAMETERS, CHI1, CHI2, N_PARAMETERS };

#define DOUBLET_OPTIONS(zt1, ztp, slope_help, zeta1)                                               \
    ENERGY(la, "laS", 0.76, "Lambda-bar of the broad doublet"),                                    \
        REAL(I_VALUE, "zt1", zt1, "Isgur-Wise function zeta at w = 1"),                            \
        REAL(I_SLOPE, "ztp", ztp, slope_help),                                                     \
        ENERGY(hqet.p[ZETA1], "zeta1", zeta1, "subleading current function zeta_1 over zeta"),     \
        ENERGY(hqet.p[CHI1], "chi1", 0, "chromomagnetic function chi_1 over zeta"),                \
        ENERGY(hqet.p[CHI2], "chi2", 0, "chromomagnetic function chi_2 over zeta")

static const swage_option blr_options[] = {
    BLR_OPTIONS,
    DOUBLET_OPTIONS(0.7, 0.2, "relative slope: zeta = zt1 (1 + ztp (w - 1))", 0.6),
};

static const swage_option llsw_options[] = {
    LLSW_OPTIONS,
    DOUBLET_OPTIONS(0.68, -0.2, "absolute slope: zeta = zt1 + ztp (w - 1)", 0.3),
};

SWAGE_INLINE excited_weights weigh(const excited *o, const double *p, const hqet_event *e) {
    const swage_vec X =
        ((2 * e->w + 1) * o->la - (e->w + 2) * o->laB) * e->over_wp - 2 * p[ZETA1] * e->wm;
    return excited_weigh(o, p, e, X, 1);
}

SWAGE_INLINE void d0_star_table(const void *family, const double *p, const hqet_event *e,
                                swage_vec *F) {
    const excited *o = family;
    const excited_weights x = weigh(o, p, e);
    const hqet_c *C = e->C;
    const swage_vec wp = e->wp, wm = e->wm, D = (e->w * o->la - o->laB) * e->over_wp;
    const swage_vec U = 3 * D - 2 * p[ZETA1] * wm, V = 6 * p[CHI1] - 2 * p[CHI2] * wp;
    F[0] = ROW(x, wm, wm * C->P, -wp, wp * U + wm * V);       /* g_P */
    F[1] = ROW(x, 0, wm * (C->A2 + C->A3) / 2, -1, -U);       /* g_+ */
    F[2] = ROW(x, 1, C->A1 + wm * (C->A2 - C->A3) / 2, 0, V); /* g_- */
    F[3] = ROW(x, 1, C->T1, -1, U + V);                       /* g_T */
}

SWAGE_INLINE void d1_star_table(const void *family, const double *p, const hqet_event *e,
                                swage_vec *F) {
    const excited *o = family;
    const excited_weights x = weigh(o, p, e);
    const hqet_c *C = e->C;
    const double zeta1 = p[ZETA1], chi1 = p[CHI1], chi2 = p[CHI2];
    const swage_vec wp = e->wp, wm = e->wm, D = (e->w * o->la - o->laB) * e->over_wp;
    F[0] = ROW(x, 1, C->S, -1, -D - 2 * chi1 + 2 * zeta1 * wm + 2 * chi2 * wp); /* g_S */
    F[1] = ROW(x, wm, wm * C->V1, -wp, wp * D - 2 * chi1 * wm);                 /* g_V1 */
    F[2] = ROW(x, 0, -C->V2, 0, 2 * (zeta1 - chi2));                            /* g_V2 */
    F[3] = ROW(x, -1, -C->V1 - C->V3, 1, -D + 2 * chi1 - 2 * (zeta1 + chi2));   /* g_V3 */
    F[4] = ROW(x, 1, C->A1, -1, D - 2 * chi1);                                  /* g_A */
    F[5] = ROW(x, -1, -C->T1 - wm * C->T2, 1, D + 2 * chi1);                    /* g_T1 */
    F[6] = ROW(x, 1, C->T1 - wm * C->T3, 1, D - 2 * chi1);                      /* g_T2 */
    F[7] = ROW(x, 0, -C->T2, 0, 2 * (zeta1 + chi2));                            /* g_T3 */
}

HQET_FORMULAS(d0_star, d0_star_table, 4);
HQET_FORMULAS(d1_star, d1_star_table, 8);

static const swage_ff_row rows[] = {
    {"BtoD**0*", &d0_star},
    {"BstoDs**0*", &d0_star},
    {"BtoD**1*", &d1_star},
    {"BstoDs**1*", &d1_star},
};

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    return blr_prepare(parameters, setup, N_PARAMETERS);
}

static const char *const names[N_PARAMETERS] = {"delta_zt1", "delta_ztp", "delta_zeta1",
                                                "delta_chi1", "delta_chi2"};

static const swage_ff_variations variations = HQET_VARIATIONS(names, hqet_differentiate);

const swage_ff_type blr_broad_type = {BLR_TYPE(rows, blr_options), .prepare = prepare,
                                      .variations = &variations};
const swage_ff_type llsw_broad_type = {LLSW_TYPE(rows, llsw_options)};
