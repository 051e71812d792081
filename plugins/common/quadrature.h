/* What the rate modules share: Gauss-Legendre rules and two-body kinematics. */
#ifndef SWAGE_COMMON_QUADRATURE_H
#define SWAGE_COMMON_QUADRATURE_H

#include <math.h>
#include <swage/plugin.h>

#define GAUSS_MAX_POINTS 64

/* A rule on [0, 1]. */
typedef struct gauss_rule {
    size_t n;
    double x[GAUSS_MAX_POINTS], w[GAUSS_MAX_POINTS];
} gauss_rule;

/* The nodes are the zeros of the Legendre polynomial P_n, by Newton's method. */
static inline gauss_rule gauss_legendre(size_t n) {
    gauss_rule rule = {.n = n};
    for (size_t i = 0; i < n; i++) {
        double x = cos(M_PI * (i + 0.75) / (n + 0.5)), slope = 1;
        for (int step = 0; step < 6; step++) {
            double p = x, before = 1;
            for (size_t k = 2; k <= n; k++) {
                const double next = ((2 * k - 1) * x * p - (k - 1) * before) / k;
                before = p;
                p = next;
            }
            slope = n * (x * p - before) / (x * x - 1);
            x -= p / slope;
        }
        rule.x[i] = (1 - x) / 2;
        rule.w[i] = 1 / ((1 - x * x) * slope * slope);
    }
    return rule;
}

/* The momentum of two daughters that have the kinetic energy T between them. */
static inline double breakup_momentum(double T, double m1, double m2) {
    const double sum = m1 + m2;
    return sqrt(T * (T + 2 * m1) * (T + 2 * m2) * (T + 2 * sum)) / (2 * (T + sum));
}

/* The parent's mass less its daughters'. */
static inline double energy_release(const swage_rate_request *request) {
    double T = request->masses[0];
    for (size_t i = 1; i < request->n; i++)
        T -= request->masses[i];
    return T;
}

/* NULL if the table has all masses, and else the message. */
static inline const char *missing_mass(const swage_rate_request *request) {
    for (size_t i = 0; i < request->n; i++)
        if (!(request->masses[i] >= 0))
            return "a particle has no mass in the table: set it in the option group Masses";
    return NULL;
}

static inline void set_momentum(double p[4], double m, double x, double y, double z) {
    p[0] = sqrt(m * m + x * x + y * y + z * z);
    p[1] = x;
    p[2] = y;
    p[3] = z;
}

/* Boosts p from the rest frame of a particle of mass m and momentum `frame`. */
static inline void boost_momentum(double p[4], const double frame[4], double m) {
    const double along = p[1] * frame[1] + p[2] * frame[2] + p[3] * frame[3];
    const double shift = (along / (frame[0] + m) + p[0]) / m;
    p[0] = (p[0] * frame[0] + along) / m;
    for (int k = 1; k < 4; k++)
        p[k] += shift * frame[k];
}

#endif
