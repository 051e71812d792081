#include "hqet_alpha_s.h"

#include <math.h>
#include <string.h>

enum { OMEGA, A, B, M };

/* The end of the series' range in u = (w - 1)/(w + 1). */
#define U_MAX ((HQET_SERIES_W_MAX - 1) / (HQET_SERIES_W_MAX + 1))

/* The four integrals and their first two derivatives in w, for w >= 1.
 *
 * With x/(1 - x) = z e^s, dx/D = E ds/(2z) and E = 1/(cosh s + w). The integrands then fall
 * exponentially and are analytic for |Im s| < pi, so the trapezoid rule is exact to rounding for
 * every w and z. */
static void integrate(double w, double z, double integrals[3][HQET_INTEGRALS]) {
    const double step = 0.5;
    /* fmin bounds the loop if w is not finite. */
    const int reach = (int)(fmin(38 + log(2 * w) + fabs(log(z)), 700) / step);
    double sum[3][HQET_INTEGRALS] = {{0}}; /* <f E^n>, with f = ln(D/z) in the place of Omega */
    for (int k = -reach; k <= reach; k++) {
        const double t = exp(k * step), E = 2 / (t + 1 / t + 2 * w);
        const double rest = 1 / (1 + z * t), x = z * t * rest; /* rest = 1 - x */
        const double f[HQET_INTEGRALS] = {log(2 * x * rest / E), x, rest, x * rest};
        double weight = E * step / (2 * z);
        for (int n = 0; n < 3; n++, weight *= E)
            for (int i = 0; i < HQET_INTEGRALS; i++)
                sum[n][i] += weight * f[i];
    }
    for (int i = A; i <= M; i++) {
        integrals[0][i] = sum[0][i];
        integrals[1][i] = -sum[1][i];
        integrals[2][i] = 2 * sum[2][i];
    }
    const double first = sum[1][OMEGA] - (sum[1][A] + sum[1][B]);
    const double second = 2 * sum[2][OMEGA] - 3 * (sum[2][A] + sum[2][B]);
    integrals[0][OMEGA] = 1 - w * z * sum[0][OMEGA];
    integrals[1][OMEGA] = z * (w * first - sum[0][OMEGA]);
    integrals[2][OMEGA] = z * (2 * first - w * second);
}

/* The n-th derivative of the coefficients, from the integrals' derivatives up to the n-th. */
SWAGE_INLINE void combine(swage_vec integrals[][HQET_INTEGRALS], int n, swage_vec w, double z,
                          hqet_c *C) {
    const swage_vec *own = integrals[n];
    const swage_vec Omega = own[OMEGA], a = own[A], zb = z * own[B];
    const swage_vec m_V = (1 - z) * own[M], m_A = (1 + z) * own[M];
    /* C_V1 and C_A1 hold w r - 2, and C_T1 holds (4/3) w r - 2, with r = z (a + b). */
    swage_vec wr = w * (z * a + zb);
    if (n > 0)
        wr += n * z * (integrals[n - 1][A] + integrals[n - 1][B]);
    const double constant = n == 0 ? -2 : 0, third = 1.0 / 3;

    C->S = 2 * third * (Omega - (1 + z) * (a + zb));
    C->P = 2 * third * (Omega - (1 - z) * (a - zb));
    C->V1 = third * (2 * Omega + (1 + 2 * z) * a + (z + 2) * zb) + wr + constant;
    C->A1 = third * (2 * Omega + (1 - 2 * z) * a + (z - 2) * zb) + wr + constant;
    C->T1 = 2 * third * (Omega + (1 - z) * (a - zb) + 2 * wr) + constant;
    C->V2 = 2 * third * (a - 2 * zb - m_V);
    C->V3 = 2 * third * z * (zb - 2 * a + m_V);
    C->A2 = 2 * third * (m_A - a - 2 * zb);
    C->A3 = 2 * third * z * (zb + 2 * a - m_A);
    C->T2 = -4 * third * zb;
    C->T3 = 4 * third * z * a;
}

void hqet_c_exact(double w, double z, hqet_c C[3]) {
    const double frozen = w < 1 ? 1 : w;
    double exact[3][HQET_INTEGRALS];
    swage_vec integrals[3][HQET_INTEGRALS];
    integrate(frozen, z, exact);
    for (int n = 0; n < 3; n++) {
        for (int i = 0; i < HQET_INTEGRALS; i++)
            integrals[n][i] = swage_splat(exact[n][i]);
        combine(integrals, n, swage_splat(frozen), z, &C[n]);
    }
}

/* Turns values at the nodes x into the coefficients of the powers of x, by way of Newton's divided
 * differences (Bjorck and Pereyra). */
static void interpolate(const double x[HQET_TERMS], double c[HQET_TERMS][HQET_INTEGRALS]) {
    for (int i = 0; i < HQET_INTEGRALS; i++) {
        for (int k = 1; k < HQET_TERMS; k++)
            for (int j = HQET_TERMS - 1; j >= k; j--)
                c[j][i] = (c[j][i] - c[j - 1][i]) / (x[j] - x[j - k]);
        for (int k = HQET_TERMS - 2; k >= 0; k--)
            for (int j = k; j < HQET_TERMS - 1; j++)
                c[j][i] -= x[k] * c[j + 1][i];
    }
}

/* Interpolates at Chebyshev nodes in x = 2u/U_MAX - 1. The only singularity is the cut w <= -1, or
 * u >= 1, so each term gains a factor of 7 whatever z is. */
void hqet_series_fit(hqet_series *series, double z) {
    double x[HQET_TERMS];
    series->z = z;
    for (int k = 0; k < HQET_TERMS; k++) {
        x[k] = cos(M_PI * (k + 0.5) / HQET_TERMS);
        const double u = U_MAX * (x[k] + 1) / 2;
        double exact[3][HQET_INTEGRALS];
        integrate((1 + u) / (1 - u), z, exact);
        for (int n = 0; n < 2; n++)
            memcpy(series->terms[n][k], exact[n], sizeof exact[n]);
    }
    for (int n = 0; n < 2; n++)
        interpolate(x, series->terms[n]);
}

/* Even and odd powers are summed apart, which halves the chain of dependent operations. */
SWAGE_INLINE void sum_series(const double terms[HQET_TERMS][HQET_INTEGRALS], swage_vec x,
                             swage_vec *integrals) {
    const swage_vec x2 = x * x;
    HQET_UNROLL
    for (int i = 0; i < HQET_INTEGRALS; i++) {
        swage_vec even = swage_splat(terms[HQET_TERMS - 2][i]);
        swage_vec odd = swage_splat(terms[HQET_TERMS - 1][i]);
        HQET_UNROLL
        for (int k = HQET_TERMS - 4; k >= 0; k -= 2) {
            even = even * x2 + terms[k][i];
            odd = odd * x2 + terms[k + 1][i];
        }
        integrals[i] = even + x * odd;
    }
}

static void copy_lane(const hqet_c *from, size_t lane, hqet_c *to) {
    for (size_t at = lane * sizeof(double); at < sizeof *to; at += sizeof(swage_vec))
        memcpy((char *)to + at, (const char *)from + at, sizeof(double));
}

/* Replaces the results of the events that lie beyond the series, and of no others. */
__attribute__((noinline)) static void integrate_beyond(double z, const swage_recoil *in, hqet_c *C,
                                                       hqet_c *slopes) {
    for (size_t i = 0; i < in->n; i++) {
        if (!(in->w[i] > HQET_SERIES_W_MAX))
            continue;
        hqet_c exact[3];
        hqet_c_exact(in->w[i], z, exact);
        copy_lane(&exact[0], i % SWAGE_LANES, &C[i / SWAGE_LANES]);
        if (slopes)
            copy_lane(&exact[1], i % SWAGE_LANES, &slopes[i / SWAGE_LANES]);
    }
}

SWAGE_KERNEL(evaluate, in->isa,
             (const hqet_series *series, const swage_recoil *in, hqet_c *C, hqet_c *slopes),
             (series, in, C, slopes)) {
    const double z = series->z;
    swage_vec largest = {0};
    SWAGE_EACH(i, in->n) {
        const swage_vec w = swage_max(swage_load(in->w + i), swage_splat(1));
        const swage_vec x = (2 / U_MAX) * (w - 1) / (w + 1) - 1;
        swage_vec integrals[2][HQET_INTEGRALS];
        largest = swage_max(largest, w);
        sum_series(series->terms[0], x, integrals[0]);
        combine(integrals, 0, w, z, &C[i / SWAGE_LANES]);
        if (slopes) {
            sum_series(series->terms[1], x, integrals[1]);
            combine(integrals, 1, w, z, &slopes[i / SWAGE_LANES]);
        }
    }
    if (swage_any(largest > HQET_SERIES_W_MAX))
        integrate_beyond(z, in, C, slopes);
}

void hqet_series_evaluate(const hqet_series *series, const swage_recoil *in, hqet_c *C,
                          hqet_c *slopes) {
    evaluate(series, in, C, slopes);
}
