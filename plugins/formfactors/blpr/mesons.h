/* What BLPR and BLPRXP share: the table of reduced form factors, the map to the components and the
 * Isgur-Wise function. The symbols are those of README.md. */
#ifndef SWAGE_BLPR_MESONS_H
#define SWAGE_BLPR_MESONS_H

#include "../../common/hqet.h"

extern const swage_ff_type blpr_type, blprxp_pseudoscalar_type, blprxp_vector_type;

/* The first member of both parameter structs. */
typedef struct meson_model {
    hqet_model hqet;
    double a;
    /* xi = 1 + k[0][0] (y - y1) + k[0][1] (y^2 - y1^2). The other rows are the derivatives. */
    double y1, k[1 + HQET_MAX_PARAMETERS][2];
} meson_model;

/* Normalizes xi, given P(y) = 1 + c[0] y + c[1] y^2 at each of the model's points. */
const char *meson_prepare_xi(meson_model *model, double c[][2]);

/* These multiply the families' formulas by xi, which is not linear in the parameters. */
void meson_evaluate(const void *model, const swage_recoil *in, swage_row *out);
void meson_differentiate(const void *model, const swage_recoil *in, swage_row *out);

#define MESON_DEFAULT_A (1.509 / 1.4142135623730951)

enum { H_S, H_PLUS, H_MINUS, H_T, H_P, H_V, H_A1, H_A2, H_A3, H_T1, H_T2, H_T3, N_ROWS };

/* A column of the table. The compiler drops the rows that a daughter does not use. */
typedef struct meson_column {
    swage_vec row[N_ROWS];
} meson_column;

typedef struct meson_l {
    swage_vec L1, L2, L3, L4, L5, L6;
} meson_l;

/* L, from chi21, chi2p, chi3p, eta1 and etap in this order. */
SWAGE_INLINE meson_l meson_L(const double *p, const hqet_event *e) {
    const swage_vec chi_2 = p[0] + p[1] * e->wm, chi_3 = p[2] * e->wm, eta = p[3] + p[4] * e->wm;
    return (meson_l){
        12 * chi_3 - 4 * e->wm * chi_2, -4 * chi_3, 4 * chi_2, 2 * eta - 1, swage_splat(-1),
        -2 * (1 + eta) * e->over_wp};
}

/* e_Q (L + x N). */
SWAGE_INLINE meson_l meson_first_order(double e_Q, meson_l L, double x, const hqet_event *e) {
    return (meson_l){e_Q * L.L1,       e_Q * L.L2,       e_Q * L.L3,
                     e_Q * (L.L4 - x), e_Q * (L.L5 - x), e_Q * (L.L6 - 2 * x * e->over_wp)};
}

/* H0 + alpha A[C]. */
SWAGE_INLINE meson_column meson_leading(double alpha, const hqet_c *C, const hqet_event *e) {
    return (meson_column){{
        [H_S] = 1 + alpha * C->S,
        [H_PLUS] = 1 + alpha * (C->V1 + e->wp / 2 * (C->V2 + C->V3)),
        [H_MINUS] = alpha * e->wp / 2 * (C->V2 - C->V3),
        [H_T] = 1 + alpha * (C->T1 - C->T2 + C->T3),
        [H_P] = 1 + alpha * C->P,
        [H_V] = 1 + alpha * C->V1,
        [H_A1] = 1 + alpha * C->A1,
        [H_A2] = alpha * C->A2,
        [H_A3] = 1 + alpha * (C->A1 + C->A3),
        [H_T1] = 1 + alpha * (C->T1 + e->wm / 2 * (C->T2 - C->T3)),
        [H_T2] = alpha * e->wp / 2 * (C->T2 + C->T3),
        [H_T3] = alpha * C->T2,
    }};
}

/* X_c[c] + X_b[b]. X is linear, so each order of the expansion adds to c and b. */
SWAGE_INLINE meson_column meson_X(meson_l c, meson_l b, const hqet_event *e) {
    const swage_vec u = e->wm * e->over_wp, t_b = b.L1 - b.L4, j_b = b.L1 - u * b.L4;
    return (meson_column){{
        [H_S] = c.L1 - u * c.L4 + j_b,
        [H_PLUS] = c.L1 + b.L1,
        [H_MINUS] = c.L4 - b.L4,
        [H_T] = c.L1 - c.L4 + t_b,
        [H_P] = c.L2 + e->wm * c.L3 + c.L5 - e->wp * c.L6 + t_b,
        [H_V] = c.L2 - c.L5 + t_b,
        [H_A1] = c.L2 - u * c.L5 + j_b,
        [H_A2] = c.L3 + c.L6,
        [H_A3] = c.L2 - c.L3 - c.L5 + c.L6 + t_b,
        [H_T1] = c.L2 + b.L1,
        [H_T2] = c.L5 - b.L4,
        [H_T3] = c.L6 - c.L3,
    }};
}

/* H += x column. */
SWAGE_INLINE void meson_add(meson_column *H, double x, meson_column column) {
    HQET_UNROLL
    for (int k = 0; k < N_ROWS; k++)
        H->row[k] += x * column.row[k];
}

/* f_S, f_0, f_+, f_T. */
SWAGE_INLINE void meson_to_pseudoscalar(meson_column H, const hqet_event *e, swage_vec *F) {
    const swage_vec *h = H.row, M = e->M, m = e->m;
    const swage_vec sM = swage_sqrt(M * m), over_2sM = 0.5 / sM;
    const swage_vec scale = sM / ((M + m) * (M - m));
    F[0] = sM * e->wp * h[H_S];
    F[1] = scale * (e->wp * (M - m) * h[H_PLUS] - e->wm * (M + m) * h[H_MINUS]);
    F[2] = over_2sM * ((M + m) * h[H_PLUS] - (M - m) * h[H_MINUS]);
    F[3] = over_2sM * h[H_T];
}

/* a_0, f, g, a_-, a_+, a_T0, a_T-, a_T+. */
SWAGE_INLINE void meson_to_vector(meson_column H, const hqet_event *e, swage_vec *F) {
    const swage_vec *h = H.row, M = e->M, m = e->m;
    const swage_vec sM = swage_sqrt(M * m), over_2sM = 0.5 / sM, over_M = 1 / M, r = m * over_M;
    F[0] = -sM * over_M * h[H_P];
    F[1] = sM * e->wp * h[H_A1];
    F[2] = over_2sM * h[H_V];
    F[3] = over_2sM * (h[H_A3] - r * h[H_A2]);
    F[4] = -over_2sM * (h[H_A3] + r * h[H_A2]);
    F[5] = over_2sM * over_M * h[H_T3];
    F[6] = over_2sM * ((M - m) * h[H_T1] - (M + m) * h[H_T2]);
    F[7] = over_2sM * ((M - m) * h[H_T2] - (M + m) * h[H_T1]);
}

/* Defines the formulas `daughter`, pseudoscalar or vector, from a function that returns H. */
#define MESON_FORMULAS(daughter, reduced, n)                                                       \
    SWAGE_INLINE void daughter##_over_xi(const void *family, const double *p, const hqet_event *e, \
                                         swage_vec *F) {                                           \
        meson_to_##daughter(reduced(family, p, e), e, F);                                          \
    }                                                                                              \
    HQET_FORMULAS(daughter, daughter##_over_xi, n)

#endif
