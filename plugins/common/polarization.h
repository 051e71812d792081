/* The spin states of bosons, and the vectors that stand for a vector meson's decay. All are real.
 */
#ifndef SWAGE_COMMON_POLARIZATION_H
#define SWAGE_COMMON_POLARIZATION_H

#include <math.h>

#include "fourvector.h"

/* Boosts the space part of a, without rotation, from rest to the four-velocity v. */
SWAGE_INLINE vec4 boost_from_rest(vec4 a, vec4 v) {
    const swage_vec t = v_dot3(a, v);
    vec4 result = v_add_scaled(a, t / (1 + v.t), v);
    result.t = t;
    return result;
}

/* Spin 1: the rest frame's x, y and z. */
SWAGE_INLINE void vector_states(vec4 v, vec4 e[3]) {
    const swage_vec o = swage_splat(0), l = swage_splat(1);
    e[0] = boost_from_rest((vec4){o, l, o, o}, v);
    e[1] = boost_from_rest((vec4){o, o, l, o}, v);
    e[2] = boost_from_rest((vec4){o, o, o, l}, v);
}

/* Spin 2: E^{mn} k_n for the five tensors xy, yz, zx, xx - yy and 2zz - xx - yy. */
SWAGE_INLINE void tensor_states(vec4 v, vec4 k, vec4 e[5]) {
    vec4 axis[3];
    vector_states(v, axis);
    const vec4 x = axis[0], y = axis[1], z = axis[2];
    const swage_vec kx = M_SQRT1_2 * v_dot(x, k), ky = M_SQRT1_2 * v_dot(y, k);
    const swage_vec kz = M_SQRT1_2 * v_dot(z, k);
    e[0] = v_add_scaled(v_scale(ky, x), kx, y);
    e[1] = v_add_scaled(v_scale(kz, y), ky, z);
    e[2] = v_add_scaled(v_scale(kx, z), kz, x);
    e[3] = v_add_scaled(v_scale(kx, x), -ky, y);
    e[4] = v_scale(swage_splat(1 / sqrt(3.0)),
                   v_sub(v_scale(2 * kz, z), v_add_scaled(v_scale(kx, x), ky, y)));
}

/* Two orthogonal vectors of length `scale`, both orthogonal to the four-velocity v and to k. */
SWAGE_INLINE void transverse_pair(vec4 v, vec4 k, swage_vec scale, vec4 e[2]) {
    const vec4 rest = v_add_scaled(k, -(k.t + v_dot(k, v)) / (1 + v.t), v);
    const vec4 n = v_scale(1 / swage_sqrt(positive(v_dot3(rest, rest))), rest);
    /* The rotation to n from the nearer of z and -z, applied to x and y. */
    const swage_vec o = swage_splat(0);
    const swage_vec sign = swage_select(n.z < 0, swage_splat(-1), swage_splat(1));
    const swage_vec a = -1 / (1 + sign * n.z), xy = a * n.x * n.y;
    e[0] = v_scale(scale, boost_from_rest((vec4){o, 1 + a * n.x * n.x, xy, -sign * n.x}, v));
    e[1] = v_scale(scale, boost_from_rest((vec4){o, xy, 1 + a * n.y * n.y, -sign * n.y}, v));
}

/* A vector meson of mass m and four-velocity v decays to two pseudoscalars, one of momentum k. This
 * and the next are normalised to the sum over its three states. */
SWAGE_INLINE vec4 p_wave_decay(vec4 v, swage_vec m, vec4 k) {
    const vec4 k_T = v_transverse(k, v);
    const swage_vec k2 = positive(-v_dot(k_T, k_T));
    return v_scale(swage_sqrt(12 * M_PI * m / (k2 * swage_sqrt(k2))), k_T);
}

/* It decays to a pseudoscalar and a photon of momentum k: one vector for each photon state. */
SWAGE_INLINE void radiative_decay(vec4 v, swage_vec m, vec4 k, vec4 e[2]) {
    transverse_pair(v, k, swage_sqrt(6 * M_PI * m / positive(v_dot(k, v))), e);
}

/* It decays to two leptons of momenta a and b: two vectors across their axis, and one along it
 * that is shorter by 2 m_l / m. */
SWAGE_INLINE void leptonic_decay(vec4 v, swage_vec m, vec4 a, vec4 b, vec4 e[3]) {
    const swage_vec length = swage_splat(sqrt(24 * M_PI));
    const vec4 axis = v_transverse(v_sub(a, b), v);
    const swage_vec lepton2 = positive(v_dot(a, a) + v_dot(b, b)) / 2;
    transverse_pair(v, axis, length, e);
    e[2] = v_scale(2 * length / m * swage_sqrt(lepton2 / positive(-v_dot(axis, axis))), axis);
}

/* A kernel's e[k][0..3] hold the vector of state k. */
typedef swage_row vector_rows[4];

SWAGE_INLINE void store_states(vector_rows *rows, size_t i, const vec4 *e, size_t n) {
    for (size_t k = 0; k < n; k++)
        v_store(rows[k], i, e[k]);
}

#endif
