/* Two-component spinors, in the chiral representation and with the states of
 * plugins/amplitudes/README.md. */
#ifndef SWAGE_COMMON_SPINOR_H
#define SWAGE_COMMON_SPINOR_H

#include "fourvector.h"

typedef struct weyl {
    cplx up, down;
} weyl;

typedef struct dirac {
    weyl left, right;
} dirac;

SWAGE_INLINE weyl weyl_scale(swage_vec c, weyl a) {
    return (weyl){c_scale(c, a.up), c_scale(c, a.down)};
}

/* u(p) for xi = (1,0) and (0,1). */
SWAGE_INLINE void dirac_states(vec4 p, swage_vec m, dirac u[2]) {
    const swage_vec norm = 1 / swage_sqrt(positive(2 * (p.t + m)));
    const cplx plus = c_real(norm * (p.t + m + p.z)), minus = c_real(norm * (p.t + m - p.z));
    const cplx raise = {norm * p.x, norm * p.y}, lower = {raise.re, -raise.im};
    u[0] = (dirac){{minus, c_neg(raise)}, {plus, raise}};
    u[1] = (dirac){{c_neg(lower), plus}, {lower, minus}};
}

/* The left-handed spinor of a massless particle or antiparticle, up to a phase: the eigenvector of
 * E - k.sigma with the large eigenvalue. That stays covariant under rotations if rounding has given
 * k a mass. Of its two forms, this takes the one without a cancellation. */
SWAGE_INLINE weyl massless_left(vec4 k) {
    const swage_vec length = swage_sqrt(positive(v_dot3(k, k))), large = length + swage_abs(k.z);
    const swage_vec norm = swage_sqrt(swage_abs(k.t + length) / (2 * length * large));
    const swage_vec zero = swage_splat(0);
    const swage_mask forward = k.z > 0;
    const weyl n = {{swage_select(forward, -k.x, large), swage_select(forward, k.y, zero)},
                    {swage_select(forward, large, -k.x), swage_select(forward, zero, -k.y)}};
    return weyl_scale(norm, n);
}

/* a^dagger b */
SWAGE_INLINE cplx weyl_scalar(weyl a, weyl b) {
    return c_add(c_conj_mul(a.up, b.up), c_conj_mul(a.down, b.down));
}

/* a^dagger (1, sigma) b: the current of right-handed spinors. */
SWAGE_INLINE cvec4 weyl_sigma(weyl a, weyl b) {
    const cplx uu = c_conj_mul(a.up, b.up), dd = c_conj_mul(a.down, b.down);
    const cplx ud = c_conj_mul(a.up, b.down), du = c_conj_mul(a.down, b.up);
    return cv_make(c_add(uu, dd), c_add(ud, du), c_times_i(c_sub(du, ud)), c_sub(uu, dd));
}

/* a^dagger (1, -sigma) b: the current of left-handed spinors. */
SWAGE_INLINE cvec4 weyl_sigma_bar(weyl a, weyl b) {
    const cvec4 s = weyl_sigma(a, b);
    return (cvec4){{s.re.t, -s.re.x, -s.re.y, -s.re.z}, {s.im.t, -s.im.x, -s.im.y, -s.im.z}};
}

#endif
