/* The lepton side of b -> q l- anti-nu, for every transition.
 *
 * A kernel contracts each form factor's part of a hadronic matrix element with the currents of a
 * left-handed neutrino, and hands the result to a put_ function. That writes the terms of all the
 * operators that the form factor enters. Those with a right-handed neutrino cost nothing: parity
 * times time reversal leaves the momenta alone, exchanges L and R, conjugates the amplitude and
 * reverses the spins. It leaves the real states of bosons as they are. */
#ifndef SWAGE_COMMON_LEPTON_CURRENT_H
#define SWAGE_COMMON_LEPTON_CURRENT_H

#include <math.h>

#include "spinor.h"
#include "wilson.h"

/* For one spin of the lepton. These include 2 sqrt2 G_F, the signature's constant, and the 1/2 of
 * the quark's chiral projector. */
typedef struct lepton_current {
    cplx scalar;  /* ubar P_L v */
    cvec4 vector; /* ubar g^m P_L v */
    /* T^{mn} ubar sigma_mn P_L v is the scalar product of this one's space part and B + iE, with
     * E = (T^01, T^02, T^03) and B = (T^23, T^31, T^12). */
    cvec4 tensor;
} lepton_current;

SWAGE_INLINE lepton_current current_of(dirac u, weyl neutrino) {
    const cvec4 flip = weyl_sigma(u.right, neutrino);
    const swage_vec four = swage_splat(4);
    return (lepton_current){{flip.re.t, flip.im.t},
                            weyl_sigma_bar(u.left, neutrino),
                            {v_scale(four, flip.re), v_scale(four, flip.im)}};
}

SWAGE_INLINE void lepton_currents(const swage_momenta *in, size_t i, lepton_current current[2]) {
    const swage_vec coupling = swage_splat(M_SQRT2 * G_FERMI * in->signature->constant);
    const weyl neutrino = weyl_scale(coupling, massless_left(leg_momentum(in, NEUTRINO, i)));
    dirac u[2];
    dirac_states(leg_momentum(in, LEPTON, i), leg_mass(in, LEPTON, i), u);
    current[0] = current_of(u[0], neutrino);
    current[1] = current_of(u[1], neutrino);
}

/* The vector whose product with b is the tensor current contracted with a^m b^n - a^n b^m.
 * Contracted with eps^{mnrs} a_r b_s, it is i times as much. */
SWAGE_INLINE cvec4 tensor_with(const lepton_current *current, vec4 a) {
    const cvec4 t = current->tensor;
    cvec4 result = {v_add_scaled(v_cross3(a, t.re), a.t, t.im),
                    v_add_scaled(v_cross3(a, t.im), -a.t, t.re)};
    result.re.t = v_dot3(a, t.im);
    result.im.t = -v_dot3(a, t.re);
    return result;
}

/* ---- Writing the terms ---- */

/* The terms of component c, in the order in which the put_ functions write them. */
// clang-format off
#define SCALAR_TERMS(c) {S_qLlL, c}, {S_qLlR, c}, {S_qRlL, c}, {S_qRlR, c}
#define VECTOR_TERMS(c) {SM, c}, {V_qLlR, c}, {V_qRlL, c}, {V_qRlR, c}
#define TENSOR_TERMS(c) {T_qLlL, c}, {T_qRlR, c}
// clang-format on

/* Where the next term of one state goes, and the next of the state with reversed spins. */
typedef struct term_writer {
    double *state, *mirror;
    size_t stride; /* from one term to the next */
    double sign;   /* of the mirror: each reversed spin gives (-1)^index */
} term_writer;

SWAGE_INLINE term_writer write_state(swage_row *out, size_t i, size_t n_states, size_t state,
                                     size_t mirror, size_t index_sum) {
    return (term_writer){(double *)(out + 2 * state) + i, (double *)(out + 2 * mirror) + i,
                         2 * n_states * SWAGE_BLOCK, index_sum % 2 ? -1 : 1};
}

/* For a spinless parent, and state h of a meson's n. */
SWAGE_INLINE term_writer write_meson(swage_row *out, size_t i, size_t spin, size_t h, size_t n) {
    return write_state(out, i, 2 * n, spin * n + h, (1 - spin) * n + h, spin);
}

/* A term with a left-handed neutrino, then one with a right-handed one, given as its mirror. */
SWAGE_INLINE void put_pair(term_writer *to, cplx left, cplx mirrored) {
    swage_store(to->state, left.re);
    swage_store(to->state + SWAGE_BLOCK, left.im);
    swage_store(to->mirror + to->stride, to->sign * mirrored.re);
    swage_store(to->mirror + to->stride + SWAGE_BLOCK, -to->sign * mirrored.im);
    to->state += 2 * to->stride;
    to->mirror += 2 * to->stride;
}

/* A part of S or V, of P or A, and of T. */
SWAGE_INLINE void put_even(term_writer *to, cplx z) {
    put_pair(to, z, z);
    put_pair(to, z, z);
}

SWAGE_INLINE void put_odd(term_writer *to, cplx z) {
    put_pair(to, c_neg(z), z);
    put_pair(to, z, c_neg(z));
}

SWAGE_INLINE void put_tensor(term_writer *to, cplx z) { put_pair(to, z, z); }

#endif
