/* B and Bs to the four excited charm mesons D**, with l nu. */
#include "../../common/lepton_current.h"
#include "../../common/polarization.h"
#include "../../common/tables.h"

typedef struct kinematics {
    vec4 v, w;   /* the four-velocities of the parent and the hadron */
    swage_vec N; /* sqrt(M m) */
} kinematics;

SWAGE_INLINE kinematics kinematics_of(const swage_momenta *in, size_t i) {
    return (kinematics){leg_velocity(in, PARENT, i), leg_velocity(in, HADRON, i),
                        swage_sqrt(leg_mass(in, PARENT, i) * leg_mass(in, HADRON, i))};
}

static const char *const scalar_components[] = {"g_P", "g_+", "g_-", "g_T"};
static const swage_term scalar_terms[] = {SCALAR_TERMS(0), VECTOR_TERMS(1), VECTOR_TERMS(2),
                                          TENSOR_TERMS(3)};

SWAGE_AMPLITUDE_KERNEL(spin_0, in, out) {
    SWAGE_EACH(i, in->n) {
        const kinematics k = kinematics_of(in, i);
        lepton_current current[2];
        lepton_currents(in, i, current);
        for (size_t spin = 0; spin < 2; spin++) {
            const lepton_current *l = &current[spin];
            term_writer to = write_meson(out, i, spin, 0, 1);
            put_odd(&to, c_scale(k.N, l->scalar));
            put_odd(&to, c_scale(k.N, cv_dot_real(l->vector, v_add(k.v, k.w))));
            put_odd(&to, c_scale(k.N, cv_dot_real(l->vector, v_sub(k.v, k.w))));
            put_tensor(&to, c_scale(k.N, c_times_i(cv_dot_real(tensor_with(l, k.v), k.w))));
        }
    }
}

static const char *const narrow_components[] = {"f_S", "f_V1", "f_V2", "f_V3",
                                                "f_A", "f_T1", "f_T2", "f_T3"};
static const char *const broad_components[] = {"g_S", "g_V1", "g_V2", "g_V3",
                                               "g_A", "g_T1", "g_T2", "g_T3"};
static const char *const tensor_components[] = {"k_P", "k_A1", "k_A2", "k_A3",
                                                "k_V", "k_T1", "k_T2", "k_T3"};

/* For spin 1 and spin 2 alike. */
static const swage_term spinning_terms[] = {SCALAR_TERMS(0), VECTOR_TERMS(1), VECTOR_TERMS(2),
                                            VECTOR_TERMS(3), VECTOR_TERMS(4), TENSOR_TERMS(5),
                                            TENSOR_TERMS(6), TENSOR_TERMS(7)};

/* The two states of spin 1 differ in the sign of S alone. */
SWAGE_KERNEL(spin_1, in->isa, (const swage_momenta *in, double sign, swage_row *restrict out),
             (in, sign, out)) {
    SWAGE_EACH(i, in->n) {
        const kinematics k = kinematics_of(in, i);
        lepton_current current[2];
        lepton_currents(in, i, current);
        vec4 states[3];
        vector_states(k.w, states);
        for (size_t h = 0; h < 3; h++) {
            const vec4 e = v_scale(k.N, states[h]), normal = v_epsilon(e, k.v, k.w);
            const swage_vec ev = v_dot(e, k.v);
            for (size_t spin = 0; spin < 2; spin++) {
                const lepton_current *l = &current[spin];
                const cvec4 with_v = tensor_with(l, k.v);
                term_writer to = write_meson(out, i, spin, h, 3);
                put_even(&to, c_scale(sign * ev, l->scalar));
                put_even(&to, cv_dot_real(l->vector, e));
                put_even(&to, c_scale(ev, cv_dot_real(l->vector, k.v)));
                put_even(&to, c_scale(ev, cv_dot_real(l->vector, k.w)));
                put_odd(&to, c_times_i(cv_dot_real(l->vector, normal)));
                put_tensor(&to, c_over_i(cv_dot_real(with_v, e)));
                put_tensor(&to, c_over_i(cv_dot_real(tensor_with(l, k.w), e)));
                put_tensor(&to, c_scale(ev, c_times_i(cv_dot_real(with_v, k.w))));
            }
        }
    }
}

static void narrow_spin_1(const swage_momenta *in, swage_row *out) { spin_1(in, +1, out); }
static void broad_spin_1(const swage_momenta *in, swage_row *out) { spin_1(in, -1, out); }

SWAGE_AMPLITUDE_KERNEL(spin_2, in, out) {
    SWAGE_EACH(i, in->n) {
        const kinematics k = kinematics_of(in, i);
        lepton_current current[2];
        lepton_currents(in, i, current);
        vec4 states[5];
        tensor_states(k.w, v_scale(k.N, k.v), states);
        for (size_t h = 0; h < 5; h++) {
            const vec4 e = states[h], normal = v_epsilon(e, k.v, k.w);
            const swage_vec ev = v_dot(e, k.v);
            for (size_t spin = 0; spin < 2; spin++) {
                const lepton_current *l = &current[spin];
                const cvec4 with_v = tensor_with(l, k.v);
                const cplx ve = cv_dot_real(with_v, e), we = cv_dot_real(tensor_with(l, k.w), e);
                term_writer to = write_meson(out, i, spin, h, 5);
                put_odd(&to, c_scale(ev, l->scalar));
                put_odd(&to, cv_dot_real(l->vector, e));
                put_odd(&to, c_scale(ev, cv_dot_real(l->vector, k.v)));
                put_odd(&to, c_scale(ev, cv_dot_real(l->vector, k.w)));
                put_even(&to, c_times_i(cv_dot_real(l->vector, normal)));
                put_tensor(&to, c_times_i(c_add(ve, we)));
                put_tensor(&to, c_times_i(c_sub(ve, we)));
                put_tensor(&to, c_scale(ev, c_times_i(cv_dot_real(with_v, k.w))));
            }
        }
    }
}

/* A state is named by the end of its prefix, and by the code of the charged one. The neutral one's
 * is 10 more, and the strange one's 20. */
#define DECAYS(state, code)                                                                        \
    LEPTON_VERTICES("BtoC", -511, code, "BtoD**" state, 1),                                        \
        LEPTON_VERTICES("BtoC", -521, (code) + 10, "BtoD**" state, 1),                             \
        LEPTON_VERTICES("BtoC", -531, (code) + 20, "BstoDs**" state, 1)

#define TRANSITIONS(state, code, names)                                                            \
    TRANSITION("BtoD**" state, MODES({511, -(code)}, {521, -(code)-10}), COMPONENTS(names)),       \
        TRANSITION("BstoDs**" state, MODES({531, -(code)-20}), COMPONENTS(names))

#define AMPLITUDE(state, text, decays, n_states, term_list, kernel)                                \
    &(const swage_amplitude_type) {                                                                \
        .name = "BtoD**" state, .help = "B(s) -> D(s)** l nu, for " text,                          \
        .cite = "Bernlochner:2017jxt", SIGNATURES(decays), .states[LEPTON] = 2,                    \
        .states[HADRON] = n_states, TERMS(term_list), .evaluate = kernel                           \
    }

enum { D0_STAR = 10411, D1_STAR = 20413, D1 = 10413, D2_STAR = 415 };

static const swage_signature to_d0_star[] = {DECAYS("0*", D0_STAR)};
static const swage_signature to_d1_star[] = {DECAYS("1*", D1_STAR)};
static const swage_signature to_d1[] = {DECAYS("1", D1)};
static const swage_signature to_d2_star[] = {DECAYS("2*", D2_STAR)};

static const swage_transition *const transitions[] = {
    TRANSITIONS("0*", D0_STAR, scalar_components), TRANSITIONS("1*", D1_STAR, broad_components),
    TRANSITIONS("1", D1, narrow_components), TRANSITIONS("2*", D2_STAR, tensor_components), NULL};

static const swage_amplitude_type *const amplitudes[] = {
    AMPLITUDE("0*", "the 0+ state", to_d0_star, 0, scalar_terms, spin_0),
    AMPLITUDE("1*", "the broad 1+ state", to_d1_star, 3, spinning_terms, broad_spin_1),
    AMPLITUDE("1", "the narrow 1+ state", to_d1, 3, spinning_terms, narrow_spin_1),
    AMPLITUDE("2*", "the 2+ state", to_d2_star, 5, spinning_terms, spin_2), NULL};

static const swage_citation citations[] = {{"Bernlochner:2017jxt", "1711.03110", NULL}};

SWAGE_PLUGIN(.name = "excited", .version = "1.0", .spaces = wilson_spaces,
             .transitions = transitions, .amplitudes = amplitudes, CITATIONS(citations));
