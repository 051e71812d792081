/* Breit-Wigner functions of a squared mass s, for the currents of the tau. */
#ifndef SWAGE_COMMON_RESONANCE_H
#define SWAGE_COMMON_RESONANCE_H

#include <math.h>

#include "fourvector.h"

/* The square root of a negative number is 0. */
SWAGE_INLINE swage_vec root_or_zero(swage_vec x) {
    return swage_sqrt(swage_max(x, swage_splat(0)));
}

/* numerator / (re + i im) */
SWAGE_INLINE cplx c_ratio(swage_vec numerator, swage_vec re, swage_vec im) {
    const swage_vec scale = numerator / (re * re + im * im);
    return (cplx){scale * re, -scale * im};
}

SWAGE_INLINE cplx c_polar(double size, double phase) {
    return (cplx){swage_splat(size * cos(phase)), swage_splat(size * sin(phase))};
}

/* The squared momentum of two particles of masses a and b. */
SWAGE_INLINE swage_vec breakup_square(swage_vec s, swage_vec a, swage_vec b) {
    return (s - (a + b) * (a + b)) * (s - (a - b) * (a - b)) / (4 * s);
}

/* M^2 / {M^2 - s - i G (M^2 / sqrt(s)) [k(s) / k(M^2)]^(2 l + 1)}, for a decay to masses a and b.
 */
SWAGE_INLINE cplx breit_wigner(swage_vec s, double M, double G, int l, swage_vec a, swage_vec b) {
    const swage_vec M2 = swage_splat(M * M);
    const swage_vec k2 = breakup_square(s, a, b) / breakup_square(M2, a, b);
    swage_vec width = G * M2 * root_or_zero(k2 / s);
    for (int k = 0; k < l; k++)
        width *= k2;
    return c_ratio(M2, M2 - s, -width);
}

/* The rho with an admixture of the rho', as in EvtGen's TAUHADNU. `c` has the admixture, and then
 * the mass and the width of each. */
SWAGE_INLINE cplx two_rhos(swage_vec s, const double c[5], swage_vec a, swage_vec b) {
    const cplx second = c_scale(swage_splat(c[0]), breit_wigner(s, c[3], c[4], 1, a, b));
    return c_scale(swage_splat(1 / (1 + c[0])),
                   c_add(breit_wigner(s, c[1], c[2], 1, a, b), second));
}

#endif
