/* The narrow doublet, D1 and D2*: arXiv:1711.03110 (BLR) and hep-ph/9705467 (LLSW). */
#include "excited.h"

enum { TAU1 = I_PARAMETERS, TAU2, ETA1, ETA2, ETA3, N_PARAMETERS };

#define DOUBLET_OPTIONS(t1, slope_help)                                                            \
    ENERGY(la, "laP", 0.8, "Lambda-bar of the narrow doublet"),                                    \
        REAL(I_VALUE, "t1", t1, "Isgur-Wise function tau at w = 1"),                               \
        REAL(I_SLOPE, "tp", -1.6, slope_help),                                                     \
        ENERGY(hqet.p[TAU1], "tau1", -0.5, "subleading current function tau_1 over tau"),          \
        ENERGY(hqet.p[TAU2], "tau2", 2.9, "subleading current function tau_2 over tau"),           \
        ENERGY(hqet.p[ETA1], "eta1", 0, "chromomagnetic function eta_1 over tau"),                 \
        ENERGY(hqet.p[ETA2], "eta2", 0, "chromomagnetic function eta_2 over tau"),                 \
        ENERGY(hqet.p[ETA3], "eta3", 0, "chromomagnetic function eta_3 over tau")

static const swage_option blr_options[] = {
    BLR_OPTIONS,
    DOUBLET_OPTIONS(0.7, "relative slope: tau = t1 (1 + tp (w - 1))"),
};

static const swage_option llsw_options[] = {
    LLSW_OPTIONS,
    DOUBLET_OPTIONS(0.71, "absolute slope: tau = t1 + tp (w - 1); EvtGen's is relative"),
};

SWAGE_INLINE swage_vec current_T(const double *p, const hqet_event *e) {
    return (2 * e->w + 1) * p[TAU1] + p[TAU2];
}

SWAGE_INLINE void d1_table(const void *family, const double *p, const hqet_event *e, swage_vec *F) {
    const excited *o = family;
    const hqet_c *C = e->C;
    const swage_vec w = e->w, wp = e->wp, wm = e->wm, T = current_T(p, e);
    const excited_weights x = excited_weigh(o, p, e, o->laB + o->la - T, 1 / __builtin_sqrt(6));
    const double d = p[TAU1] - p[TAU2], E = 2 * p[ETA1] - p[ETA3], N = 2 * p[ETA1] + 3 * p[ETA3];
    const swage_vec D = 4 * (w * o->la - o->laB), U = 3 * d * wm - D;
    const swage_vec V = (4 * w - 1) * p[TAU1] + 5 * p[TAU2], W = 5 * E + 4 * p[ETA2] * wm;
    F[0] = ROW(x, -2 * wp, -2 * wp * C->S, -2 * wm, 2 * wm * T - D - wp * (W + N));    /* f_S */
    F[1] = ROW(x, -wp * wm, -wp * wm * C->V1, -wp * wm, wp * (U + wm * N));            /* f_V1 */
    F[2] = ROW(x, -3, -3 * C->V1 - 2 * wp * C->V2, -3, -V - W);                        /* f_V2 */
    F[3] = ROW(x, w - 2, (w - 2) * C->V1 - 2 * wp * C->V3, w + 2, V - U - W - wp * N); /* f_V3 */
    F[4] = ROW(x, -wp, -wp * C->A1, -wm, U + wp * N);                                  /* f_A */
    F[5] = ROW(x, wp, wp * (C->T1 + wm * C->T2), wm, U - wp * N);                      /* f_T1 */
    F[6] = ROW(x, -wp, -wp * (C->T1 - wm * C->T3), wm, U + wp * N);                    /* f_T2 */
    F[7] = ROW(x, 3, 3 * C->T1 + (w - 2) * C->T2 + 3 * C->T3, 3, W - V);               /* f_T3 */
}

SWAGE_INLINE void d2_star_table(const void *family, const double *p, const hqet_event *e,
                                swage_vec *F) {
    const excited *o = family;
    const hqet_c *C = e->C;
    const swage_vec wp = e->wp, wm = e->wm, T = current_T(p, e);
    const excited_weights x = excited_weigh(o, p, e, o->laB + o->la - T, 1);
    const double tau1 = p[TAU1], tau2 = p[TAU2], eta2 = p[ETA2];
    const double d = tau1 - tau2, E = 2 * p[ETA1] - p[ETA3];
    F[0] = ROW(x, 1, C->P, 1, T - E - 2 * eta2 * wm);               /* k_P */
    F[1] = ROW(x, -wp, -wp * C->A1, -wm, wp * E - wm * d);          /* k_A1 */
    F[2] = ROW(x, 0, C->A2, 0, -2 * (tau1 + eta2));                 /* k_A2 */
    F[3] = ROW(x, 1, C->A1 + C->A3, 1, 2 * eta2 - E - tau1 - tau2); /* k_A3 */
    F[4] = ROW(x, -1, -C->V1, -1, E - d);                           /* k_V */
    F[5] = ROW(x, 1, C->T1 + wm * (C->T2 - C->T3) / 2, 0, -E);      /* k_T1 */
    F[6] = ROW(x, 0, wp * (C->T2 + C->T3) / 2, 1, -d);              /* k_T2 */
    F[7] = ROW(x, 0, -C->T2, 0, 2 * (tau1 - eta2));                 /* k_T3 */
}

HQET_FORMULAS(d1, d1_table, 8);
HQET_FORMULAS(d2_star, d2_star_table, 8);

static const swage_ff_row rows[] = {
    {"BtoD**1", &d1},
    {"BstoDs**1", &d1},
    {"BtoD**2*", &d2_star},
    {"BstoDs**2*", &d2_star},
};

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    return blr_prepare(parameters, setup, N_PARAMETERS);
}

static const char *const names[N_PARAMETERS] = {
    "delta_t1", "delta_tp", "delta_tau1", "delta_tau2", "delta_eta1", "delta_eta2", "delta_eta3",
};

static const swage_ff_variations variations = HQET_VARIATIONS(names, hqet_differentiate);

const swage_ff_type blr_narrow_type = {BLR_TYPE(rows, blr_options), .prepare = prepare,
                                       .variations = &variations};
const swage_ff_type llsw_narrow_type = {LLSW_TYPE(rows, llsw_options)};
