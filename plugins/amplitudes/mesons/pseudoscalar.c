/* B -> D l nu, and every other pseudoscalar hadron. */
#include "mesons.h"

enum { F_S, F_0, F_PLUS, F_T };

static const swage_term terms[] = {SCALAR_TERMS(F_S), VECTOR_TERMS(F_0), VECTOR_TERMS(F_PLUS),
                                   TENSOR_TERMS(F_T)};

SWAGE_AMPLITUDE_KERNEL(evaluate, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 p = leg_momentum(in, PARENT, i), hadron = leg_momentum(in, HADRON, i);
        const vec4 K = v_add(p, hadron), q = v_sub(p, hadron);
        const swage_vec D_over_q2 = v_dot(K, q) * inverse_or_zero(v_dot(q, q));
        lepton_current current[2];
        lepton_currents(in, i, current);
        for (size_t spin = 0; spin < 2; spin++) {
            const lepton_current *l = &current[spin];
            const cplx timelike = c_scale(D_over_q2, cv_dot_real(l->vector, q));
            term_writer to = write_meson(out, i, spin, 0, 1);
            put_even(&to, l->scalar);
            put_even(&to, timelike);
            put_even(&to, c_sub(cv_dot_real(l->vector, K), timelike));
            put_tensor(&to, c_times_i(cv_dot_real(tensor_with(l, K), q)));
        }
    }
}

static const swage_signature signatures[] = {
    LEPTON_VERTICES("BtoC", -511, 411, "BtoD", 1),
    LEPTON_VERTICES("BtoC", -521, 421, "BtoD", 1),
    LEPTON_VERTICES("BtoC", -531, 431, "BstoDs", 1),
    LEPTON_VERTICES("BtoU", -511, 211, "BtoPi", 1),
    LEPTON_VERTICES("BtoU", -521, 111, "BtoPi", M_SQRT1_2),
    LEPTON_VERTICES("BtoU", -531, 321, "BstoK", 1),
};

const swage_amplitude_type b_to_d = {
    .name = "BtoD",
    .help = "B -> D, pi and Bs -> Ds, K, with l nu",
    .cite = CITE_MESONS,
    SIGNATURES(signatures),
    .states = {[LEPTON] = 2},
    TERMS(terms),
    .evaluate = evaluate,
};

static const swage_signature bc_signatures[] = {LEPTON_VERTICES("BtoU", -541, -421, "BctoD", 1)};

const swage_amplitude_type bc_to_d = {
    .name = "BctoD",
    .help = "Bc -> D0 l nu",
    .cite = CITE_MESONS,
    SIGNATURES(bc_signatures),
    .states = {[LEPTON] = 2},
    TERMS(terms),
    .evaluate = evaluate,
    .on_request = "",
};
