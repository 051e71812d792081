/* The O(alpha_s) matching coefficients of the b -> c currents: see hqet-alpha-s.md.
 * They are frozen at w = 1 for w < 1, and so are their derivatives. */
#ifndef SWAGE_HQET_ALPHA_S_H
#define SWAGE_HQET_ALPHA_S_H

#include <swage/vector.h>

/* For loops over small arrays of vectors, so that these live in registers. */
#define HQET_UNROLL _Pragma("GCC unroll 16")

typedef struct hqet_c {
    swage_vec S, P, V1, V2, V3, A1, A2, A3, T1, T2, T3;
} hqet_c;

/* The series serve up to this w, which at q2 = 0 is a daughter of 0.21 times the parent's mass.
 * An event beyond it takes the integrals, at some microseconds. */
#define HQET_SERIES_W_MAX 2.5

enum { HQET_TERMS = 16, HQET_INTEGRALS = 4 };

/* Omega, a, b and m, then their derivatives in w, as polynomials in (w - 1)/(w + 1). */
typedef struct hqet_series {
    double z;
    double terms[2][HQET_TERMS][HQET_INTEGRALS];
} hqet_series;

/* C[n] is the n-th derivative in w, from the integrals. All lanes are the same. */
void hqet_c_exact(double w, double z, hqet_c C[3]);

/* The result is smooth in z: no node or degree adapts to it. */
void hqet_series_fit(hqet_series *series, double z);

/* Writes C, and dC/dw unless `slopes` is NULL, for each vector of events. */
void hqet_series_evaluate(const hqet_series *series, const swage_recoil *in, hqet_c *C,
                          hqet_c *slopes);

#endif
