/* B -> rho l nu and B -> omega l nu, in the form of the README that is finite at zero recoil. */
#include "mesons.h"

enum { A_P, V, A_0, A_1, A_12, T_1, T_2, T_23 };

static const swage_term terms[] = {SCALAR_TERMS(A_P), VECTOR_TERMS(V),    VECTOR_TERMS(A_0),
                                   VECTOR_TERMS(A_1), VECTOR_TERMS(A_12), TENSOR_TERMS(T_1),
                                   TENSOR_TERMS(T_2), TENSOR_TERMS(T_23)};

/* The direction of q in the rest frame of the hadron, whose four-velocity is w. At zero recoil q
 * has none but that of its rounding errors, and the lepton's takes its place. */
SWAGE_INLINE vec4 recoil_axis(vec4 q, vec4 lepton, vec4 w) {
    const vec4 q_T = v_transverse(q, w);
    const swage_mask at_rest = -v_dot(q_T, q_T) < 1e-16 * v_dot(q, q);
    const vec4 axis = v_select(at_rest, v_transverse(lepton, w), q_T);
    return v_scale(inverse_or_zero(swage_sqrt(swage_abs(v_dot(axis, axis)))), axis);
}

SWAGE_KERNEL(produce, in->isa,
             (const swage_momenta *in, vector_rows *rows, size_t n_states, swage_row *restrict out),
             (in, rows, n_states, out)) {
    SWAGE_EACH(i, in->n) {
        const vec4 p = leg_momentum(in, PARENT, i), hadron = leg_momentum(in, HADRON, i);
        const vec4 K = v_add(p, hadron), q = v_sub(p, hadron), w = leg_velocity(in, HADRON, i);
        const swage_vec M = leg_mass(in, PARENT, i), m = leg_mass(in, HADRON, i);
        const swage_vec q2 = v_dot(q, q), over_q2 = inverse_or_zero(q2), D = M * M - m * m;
        const vec4 n = recoil_axis(q, leg_momentum(in, LEPTON, i), w);
        const vec4 longitudinal = v_sub(v_scale(v_dot(q, w), n), v_scale(v_dot(q, n), w));
        lepton_current current[2];
        lepton_currents(in, i, current);
        for (size_t h = 0; h < n_states; h++) {
            const vec4 e = v_load((const swage_row *)rows[h], i), normal = v_epsilon(e, K, q);
            const swage_vec eq = v_dot(e, q), c = -v_dot(e, n);
            for (size_t spin = 0; spin < 2; spin++) {
                const lepton_current *l = &current[spin];
                term_writer to = write_meson(out, i, spin, h, n_states);
                put_odd(&to, c_scale(eq, l->scalar));
                put_even(&to, c_scale(1 / (M + m), c_over_i(cv_dot_real(l->vector, normal))));
                put_odd(&to, c_scale(2 * m * eq * over_q2, cv_dot_real(l->vector, q)));
                put_odd(&to, c_scale(M + m, cv_dot_real(l->vector, v_add_scaled(e, -c, n))));
                put_odd(&to,
                        c_scale(8 * M * m * c * over_q2, cv_dot_real(l->vector, longitudinal)));

                const vec4 arm = v_sub(v_scale(D * over_q2, e), v_scale(eq * over_q2, K));
                const cplx pole = c_over_i(cv_dot_real(tensor_with(l, q), arm));
                const cplx Z = c_scale(c / (2 * m), c_over_i(cv_dot_real(tensor_with(l, w), n)));
                put_tensor(&to, c_sub(c_over_i(cv_dot_real(tensor_with(l, K), e)), pole));
                put_tensor(&to, c_sub(pole, c_scale(M * M + 3 * m * m - q2, Z)));
                put_tensor(&to, c_scale(8 * M * m * m / (M + m), Z));
            }
        }
    }
}

SWAGE_AMPLITUDE_KERNEL(undecayed, in, out) {
    vector_rows rows[3];
    undecayed_states(in, rows);
    produce(in, rows, 3, out);
}

SWAGE_AMPLITUDE_KERNEL(two_pions, in, out) {
    vector_rows e;
    SWAGE_EACH(i, in->n) {
        const vec4 k_T = v_transverse(leg_momentum(in, PRODUCT_1, i), leg_velocity(in, HADRON, i));
        v_store(e, i, v_scale(sqrt(48 * M_PI) / leg_mass(in, HADRON, i), k_T));
    }
    produce(in, &e, 1, out);
}

SWAGE_AMPLITUDE_KERNEL(three_pions, in, out) {
    vector_rows e;
    SWAGE_EACH(i, in->n) {
        const vec4 normal = v_epsilon(leg_velocity(in, HADRON, i), leg_momentum(in, PRODUCT_1, i),
                                      leg_momentum(in, PRODUCT_2, i));
        v_store(e, i, v_scale(swage_splat(sqrt(12 * M_PI)), normal));
    }
    produce(in, &e, 1, out);
}

static const swage_signature vertices[] = {
    LEPTON_VERTICES("BtoU", -511, 213, "BtoRho", 1),
    LEPTON_VERTICES("BtoU", -521, 113, "BtoRho", M_SQRT1_2),
    LEPTON_VERTICES("BtoU", -521, 223, "BtoOmega", M_SQRT1_2),
};

const swage_amplitude_type b_to_light_vector = {
    .name = "BtoRho",
    .help = "B -> rho, omega with l nu, for their rates",
    .flags = SWAGE_AMPLITUDE_RATE_ONLY,
    SIGNATURES(vertices),
    .states = {[LEPTON] = 2, [HADRON] = 3},
    TERMS(terms),
    .evaluate = undecayed,
};

static const swage_signature rho_edges[] = {
    LEPTON_EDGES("BtoU", -511, 213, "BtoRho", 1, 211, 111),
    LEPTON_EDGES("BtoU", -521, 113, "BtoRho", M_SQRT1_2, 211, -211),
};

const swage_amplitude_type b_to_rho_pi_pi = {
    .name = "BtoRho(PiPi)",
    .help = "B -> rho l nu, with rho -> pi pi",
    SIGNATURES(rho_edges),
    .states = {[LEPTON] = 2},
    TERMS(terms),
    .evaluate = two_pions,
};

static const swage_signature omega_edges[] = {
    LEPTON_EDGES("BtoU", -521, 223, "BtoOmega", M_SQRT1_2, 211, -211, 111),
};

const swage_amplitude_type b_to_omega_pi_pi_pi = {
    .name = "BtoOmega(PiPiPi)",
    .help = "B -> omega l nu, with omega -> pi+ pi- pi0",
    SIGNATURES(omega_edges),
    .states = {[LEPTON] = 2},
    TERMS(terms),
    .evaluate = three_pions,
};
