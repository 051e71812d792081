/* Real and complex four-vectors, for a vector of events. The metric is (+,-,-,-), indices are upper
 * ones, and eps^{0123} = +1. */
#ifndef SWAGE_COMMON_FOURVECTOR_H
#define SWAGE_COMMON_FOURVECTOR_H

#include <swage/vector.h>

/* Keeps a length that is 0 out of a denominator; what it divides is then 0 too. */
SWAGE_INLINE swage_vec positive(swage_vec x) { return swage_max(x, swage_splat(1e-100)); }

/* 1/x, and 0 for x = 0. */
SWAGE_INLINE swage_vec inverse_or_zero(swage_vec x) {
    const swage_mask zero = x == 0;
    return swage_select(zero, x, 1 / swage_select(zero, swage_splat(1), x));
}

/* ---- Complex numbers ---- */

typedef struct cplx {
    swage_vec re, im;
} cplx;

SWAGE_INLINE cplx c_real(swage_vec x) { return (cplx){x, swage_splat(0)}; }
SWAGE_INLINE cplx c_add(cplx a, cplx b) { return (cplx){a.re + b.re, a.im + b.im}; }
SWAGE_INLINE cplx c_sub(cplx a, cplx b) { return (cplx){a.re - b.re, a.im - b.im}; }
SWAGE_INLINE cplx c_neg(cplx a) { return (cplx){-a.re, -a.im}; }
SWAGE_INLINE cplx c_scale(swage_vec x, cplx a) { return (cplx){x * a.re, x * a.im}; }
SWAGE_INLINE cplx c_times_i(cplx a) { return (cplx){-a.im, a.re}; }
SWAGE_INLINE cplx c_over_i(cplx a) { return (cplx){a.im, -a.re}; }

SWAGE_INLINE cplx c_mul(cplx a, cplx b) {
    return (cplx){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* conj(a) b */
SWAGE_INLINE cplx c_conj_mul(cplx a, cplx b) {
    return (cplx){a.re * b.re + a.im * b.im, a.re * b.im - a.im * b.re};
}

/* Writes entry `index` of an amplitude's result, for the events from i. */
SWAGE_INLINE void c_store(swage_row *out, size_t index, size_t i, cplx z) {
    swage_store(out[2 * index] + i, z.re);
    swage_store(out[2 * index + 1] + i, z.im);
}

/* ---- Real four-vectors ---- */

typedef struct vec4 {
    swage_vec t, x, y, z;
} vec4;

SWAGE_INLINE vec4 v_load(const swage_row *p, size_t i) {
    return (vec4){swage_load(p[0] + i), swage_load(p[1] + i), swage_load(p[2] + i),
                  swage_load(p[3] + i)};
}

SWAGE_INLINE void v_store(swage_row *p, size_t i, vec4 a) {
    swage_store(p[0] + i, a.t);
    swage_store(p[1] + i, a.x);
    swage_store(p[2] + i, a.y);
    swage_store(p[3] + i, a.z);
}

SWAGE_INLINE vec4 v_add(vec4 a, vec4 b) {
    return (vec4){a.t + b.t, a.x + b.x, a.y + b.y, a.z + b.z};
}

SWAGE_INLINE vec4 v_sub(vec4 a, vec4 b) {
    return (vec4){a.t - b.t, a.x - b.x, a.y - b.y, a.z - b.z};
}

SWAGE_INLINE vec4 v_scale(swage_vec c, vec4 a) {
    return (vec4){c * a.t, c * a.x, c * a.y, c * a.z};
}

/* a + c b */
SWAGE_INLINE vec4 v_add_scaled(vec4 a, swage_vec c, vec4 b) { return v_add(a, v_scale(c, b)); }

SWAGE_INLINE vec4 v_select(swage_mask condition, vec4 a, vec4 b) {
    return (vec4){swage_select(condition, a.t, b.t), swage_select(condition, a.x, b.x),
                  swage_select(condition, a.y, b.y), swage_select(condition, a.z, b.z)};
}

SWAGE_INLINE swage_vec v_dot(vec4 a, vec4 b) {
    return a.t * b.t - a.x * b.x - a.y * b.y - a.z * b.z;
}

/* The scalar and the cross product of the space parts. */
SWAGE_INLINE swage_vec v_dot3(vec4 a, vec4 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

SWAGE_INLINE vec4 v_cross3(vec4 a, vec4 b) {
    return (vec4){swage_splat(0), a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z,
                  a.x * b.y - a.y * b.x};
}

/* eps^{mnrs} a_n b_r c_s */
SWAGE_INLINE vec4 v_epsilon(vec4 a, vec4 b, vec4 c) {
    const vec4 bc = v_cross3(b, c);
    vec4 result = v_cross3(a, v_sub(v_scale(b.t, c), v_scale(c.t, b)));
    result = v_add_scaled(result, -a.t, bc);
    result.t = -v_dot3(a, bc);
    return result;
}

/* The part of k that is orthogonal to the four-velocity v. */
SWAGE_INLINE vec4 v_transverse(vec4 k, vec4 v) { return v_add_scaled(k, -v_dot(k, v), v); }

SWAGE_INLINE vec4 leg_momentum(const swage_momenta *in, int leg, size_t i) {
    return v_load(in->p[leg], i);
}

SWAGE_INLINE swage_vec leg_mass(const swage_momenta *in, int leg, size_t i) {
    return swage_load(in->m[leg] + i);
}

SWAGE_INLINE vec4 leg_velocity(const swage_momenta *in, int leg, size_t i) {
    return v_scale(1 / leg_mass(in, leg, i), leg_momentum(in, leg, i));
}

/* ---- Complex four-vectors ---- */

typedef struct cvec4 {
    vec4 re, im;
} cvec4;

SWAGE_INLINE cvec4 cv_make(cplx t, cplx x, cplx y, cplx z) {
    return (cvec4){{t.re, x.re, y.re, z.re}, {t.im, x.im, y.im, z.im}};
}

SWAGE_INLINE cvec4 cv_add(cvec4 a, cvec4 b) {
    return (cvec4){v_add(a.re, b.re), v_add(a.im, b.im)};
}

SWAGE_INLINE cvec4 cv_sub(cvec4 a, cvec4 b) {
    return (cvec4){v_sub(a.re, b.re), v_sub(a.im, b.im)};
}

SWAGE_INLINE cplx cv_dot_real(cvec4 a, vec4 b) { return (cplx){v_dot(a.re, b), v_dot(a.im, b)}; }

/* Neither of these two conjugates. */
SWAGE_INLINE cplx cv_dot(cvec4 a, cvec4 b) {
    return (cplx){v_dot(a.re, b.re) - v_dot(a.im, b.im), v_dot(a.re, b.im) + v_dot(a.im, b.re)};
}

SWAGE_INLINE cplx cv_dot3(cvec4 a, cvec4 b) {
    return (cplx){v_dot3(a.re, b.re) - v_dot3(a.im, b.im), v_dot3(a.re, b.im) + v_dot3(a.im, b.re)};
}

#endif
