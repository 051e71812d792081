#include "shape.h"

#include <math.h>

/* An event may lie a little below the threshold of the table's masses, where p is kept positive. */
static double breakup_square(const shape *s, double m) {
    const double sum = s->daughters[0] + s->daughters[1], gap = s->daughters[0] - s->daughters[1];
    return fmax((m * m - sum * sum) * (m * m - gap * gap) / (4 * m * m), 1e-12);
}

static double barrier(const shape *s, double p2) {
    const double xi = s->radius * s->radius * p2;
    if (s->wave == 0)
        return 1;
    return s->wave == 1 ? 1 + xi : 9 + xi * (3 + xi);
}

/* X / {(m0^2 - m^2)^2 + [m0^2 Gamma X / m]^2}, with X = (p / p0)^(2 L + 1) B(p0) / B(p). */
static double relativistic(const shape *s, double m) {
    const double p2 = breakup_square(s, m), at_peak = breakup_square(s, s->mass);
    double X = sqrt(p2 / at_peak) * barrier(s, at_peak) / barrier(s, p2);
    for (int k = 0; k < s->wave; k++)
        X *= p2 / at_peak;
    const double m02 = s->mass * s->mass, real = m02 - m * m, imaginary = m02 * s->width * X / m;
    return (s->has_decay_factor ? X : 1) / (real * real + imaginary * imaginary);
}

double shape_density(const shape *s, double m) {
    if (s->form == SWAGE_SHAPE_RELATIVISTIC)
        return relativistic(s, m);
    if (s->form == SWAGE_SHAPE_FLAT)
        return 1;
    return 1 / ((m - s->mass) * (m - s->mass) + s->width * s->width / 4);
}

/* The midpoint rule in t, with m = m0 + (Gamma / 2) sinh t, which resolves both peak and tails. */
double shape_integral(const shape *s, double low, double high, shape_factor *factor,
                      const void *context) {
    enum { STEPS = 2000 };
    const double half = s->width / 2, start = asinh((low - s->mass) / half);
    const double step = (asinh((high - s->mass) / half) - start) / STEPS;
    double sum = 0;
    for (int k = 0; k < STEPS; k++) {
        const double t = start + (k + 0.5) * step, m = s->mass + half * sinh(t);
        sum += cosh(t) * shape_density(s, m) * (factor ? factor(context, m) : 1);
    }
    return sum * half * step;
}
