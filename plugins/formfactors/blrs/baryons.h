/* What BLRS and BLRSXP share: the options of the masses and of zeta, and the table. The symbols are
 * those of README.md. */
#ifndef SWAGE_BLRS_BARYONS_H
#define SWAGE_BLRS_BARYONS_H

#include "../../common/hqet.h"

extern const swage_ff_type blrs_type, blrsxp_type;

/* Both families vary zeta, and then two parameters of the second order. */
enum { Z1, Z2, SECOND_ORDER, N_PARAMETERS = SECOND_ORDER + 2 };

enum { H_S, H_P, F_1, F_2, F_3, G_1, G_2, G_3, H_1, H_2, H_3, H_4, N_COMPONENTS };

typedef struct baryon {
    hqet_model hqet;
    double dmbmc, mLb, mLc;
    double asmb, rho1; /* BLRSXP alone */
    hqet_binding binding;
    double e_b, e_c, E_b, E_c;
} baryon;

#define REAL(member, name, value, help) SWAGE_REAL(baryon, member, name, value, help)
#define GEV(member, name, value, dimension, help)                                                  \
    SWAGE_REAL_GEV(baryon, member, name, value, dimension, help)

#define MASS_OPTIONS(mb1S, difference)                                                             \
    GEV(hqet.mb, "mb1S", mb1S, 1, "b-quark mass in the 1S scheme"),                                \
        GEV(dmbmc, "dmbmc", difference, 1, "difference of the quark masses, m_b - m_c"),           \
        GEV(mLb, "mLb", 5.620, 1, "Lambda_b mass in the mass relations; not used for w"),          \
        GEV(mLc, "mLc", 2.286, 1, "Lambda_c mass in the mass relations; not used for w")
#define ZETA_OPTIONS(z1, z2)                                                                       \
    REAL(hqet.p[Z1], "z1", z1, "slope of the Isgur-Wise function zeta at w = 1"),                  \
        REAL(hqet.p[Z2], "z2", z2, "second derivative of zeta at w = 1")

/* Prepares the model, Lambda and e_Q. */
const char *baryon_prepare(baryon *o, const swage_ff_setup *setup, const int *dimensions);

/* Then E_Q, from the coupling in Delta, and Lambda'. */
void baryon_shift_masses(baryon *o, double as, double Lambda_prime);

/* The arguments of X_Q. */
typedef struct baryon_k {
    swage_vec K1, K2;
} baryon_k;

/* F^(1) + X_c[c] + X_b[b], where c and b are of the second order. */
SWAGE_INLINE void baryon_table(const baryon *o, baryon_k c, baryon_k b, const hqet_event *e,
                               swage_vec *F) {
    const swage_vec u = e->wm * e->over_wp, k = 2 * e->over_wp, kw = k * e->w;
    const swage_vec K2_c = c.K2 - o->E_c * e->over_wp, K2_b = b.K2 - o->E_b * e->over_wp;
    /* F0 + X_c + X_b of the rows that have K_- and K_+. */
    const swage_vec minus = 1 + c.K1 + b.K1 - e->wm * (K2_c + K2_b);
    const swage_vec plus = 1 + c.K1 + b.K1 - e->wp * (K2_c + K2_b);
    /* A is linear, so the terms 2 (w - 1) A' join it. */
    const hqet_c A = hqet_c_shifted(e, 2 * (o->e_b + o->e_c) * e->wm), *C = e->C;
    const double alpha = o->hqet.alpha, y_c = alpha * o->e_c, y_b = alpha * o->e_b;

#define ROW(F0_and_X, a, Y_c, Y_b) ((F0_and_X) + (alpha * (a) + y_c * (Y_c) + y_b * (Y_b)))
    F[H_S] = ROW(minus, A.S, u * C->S, u * C->S);
    F[H_P] = ROW(plus, A.P, C->P, C->P);
    F[F_1] = ROW(plus, A.V1, C->V1, C->V1);
    F[F_2] = ROW(2 * K2_c, A.V2, u * C->V2 - k * (C->V1 + C->V3), (u + kw) * C->V2);
    F[F_3] = ROW(2 * K2_b, A.V3, (u + kw) * C->V3, u * C->V3 - k * (C->V1 + C->V2));
    F[G_1] = ROW(minus, A.A1, u * C->A1, u * C->A1);
    F[G_2] = ROW(2 * K2_c, A.A2, C->A2 - k * (C->A1 + C->A3), (1 + kw) * C->A2);
    F[G_3] = ROW(-2 * K2_b, A.A3, (1 + kw) * C->A3, C->A3 + k * (C->A1 - C->A2));
    F[H_1] = ROW(minus, A.T1, u * C->T1, u * C->T1);
    F[H_2] = ROW(2 * K2_c, A.T2, C->T2 - k * (C->T1 + C->T3), (1 + kw) * C->T2);
    F[H_3] = ROW(-2 * K2_b, A.T3, (1 + kw) * C->T3, C->T3 + k * (C->T1 - C->T2));
    F[H_4] = ROW(0, 0, k * C->T3, -k * C->T2);
#undef ROW
}

SWAGE_INLINE void baryon_multiply_by_zeta(const double *p, const hqet_event *e, swage_vec *F) {
    const swage_vec zeta = 1 + e->wm * (p[Z1] + p[Z2] / 2 * e->wm);
    HQET_UNROLL
    for (int k = 0; k < N_COMPONENTS; k++)
        F[k] *= zeta;
}

#endif
