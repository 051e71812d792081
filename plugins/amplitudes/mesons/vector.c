/* B -> D* l nu and Bc -> J/psi l nu, alone and with the vector meson's decay. */
#include "mesons.h"

enum { A_0, F, G, A_MINUS, A_PLUS, A_T0, A_TMINUS, A_TPLUS };

static const swage_term terms[] = {SCALAR_TERMS(A_0),      VECTOR_TERMS(F),      VECTOR_TERMS(G),
                                   VECTOR_TERMS(A_MINUS),  VECTOR_TERMS(A_PLUS), TENSOR_TERMS(A_T0),
                                   TENSOR_TERMS(A_TMINUS), TENSOR_TERMS(A_TPLUS)};

/* The amplitude for each of n vectors e. Inlined, so that n is a constant. */
SWAGE_INLINE void production(const swage_momenta *in, size_t i, const vec4 *states, size_t n,
                             swage_row *out) {
    const vec4 p = leg_momentum(in, PARENT, i), hadron = leg_momentum(in, HADRON, i);
    const vec4 K = v_add(p, hadron), q = v_sub(p, hadron);
    lepton_current current[2];
    lepton_currents(in, i, current);
    for (size_t h = 0; h < n; h++) {
        const vec4 e = states[h], normal = v_epsilon(e, K, q);
        const swage_vec eq = v_dot(e, q);
        for (size_t spin = 0; spin < 2; spin++) {
            const lepton_current *l = &current[spin];
            term_writer to = write_meson(out, i, spin, h, n);
            put_odd(&to, c_scale(eq, l->scalar));
            put_odd(&to, cv_dot_real(l->vector, e));
            put_even(&to, c_over_i(cv_dot_real(l->vector, normal)));
            put_odd(&to, c_scale(eq, cv_dot_real(l->vector, q)));
            put_odd(&to, c_scale(eq, cv_dot_real(l->vector, K)));
            const cvec4 with_K = tensor_with(l, K);
            put_tensor(&to, c_scale(eq, c_over_i(cv_dot_real(with_K, q))));
            put_tensor(&to, c_times_i(cv_dot_real(tensor_with(l, q), e)));
            put_tensor(&to, c_times_i(cv_dot_real(with_K, e)));
        }
    }
}

/* The most common decay has a kernel to itself; the others share the next. */
SWAGE_AMPLITUDE_KERNEL(d_pi, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 e = p_wave_decay(leg_velocity(in, HADRON, i), leg_mass(in, HADRON, i),
                                    leg_momentum(in, PRODUCT_2, i));
        production(in, i, &e, 1, out);
    }
}

SWAGE_KERNEL(produce, in->isa,
             (const swage_momenta *in, vector_rows *rows, size_t n, swage_row *restrict out),
             (in, rows, n, out)) {
    SWAGE_EACH(i, in->n) {
        vec4 e[3];
        for (size_t h = 0; h < n; h++)
            e[h] = v_load((const swage_row *)rows[h], i);
        production(in, i, e, n, out);
    }
}

SWAGE_AMPLITUDE_KERNEL(undecayed, in, out) {
    vector_rows rows[3];
    undecayed_states(in, rows);
    produce(in, rows, 3, out);
}

SWAGE_AMPLITUDE_KERNEL(d_gamma, in, out) {
    vector_rows rows[2];
    SWAGE_EACH(i, in->n) {
        vec4 e[2];
        radiative_decay(leg_velocity(in, HADRON, i), leg_mass(in, HADRON, i),
                        leg_momentum(in, PRODUCT_2, i), e);
        store_states(rows, i, e, 2);
    }
    produce(in, rows, 2, out);
}

SWAGE_AMPLITUDE_KERNEL(two_leptons, in, out) {
    vector_rows rows[2];
    SWAGE_EACH(i, in->n) {
        const vec4 axis = v_sub(leg_momentum(in, PRODUCT_1, i), leg_momentum(in, PRODUCT_2, i));
        vec4 e[2];
        transverse_pair(leg_velocity(in, HADRON, i), axis, swage_splat(sqrt(24 * M_PI)), e);
        store_states(rows, i, e, 2);
    }
    produce(in, rows, 2, out);
}

/* EvtGen's VLL keeps the leptons' mass, which adds a vector along their axis. */
SWAGE_AMPLITUDE_KERNEL(massive_leptons, in, out) {
    vector_rows rows[3];
    SWAGE_EACH(i, in->n) {
        vec4 e[3];
        leptonic_decay(leg_velocity(in, HADRON, i), leg_mass(in, HADRON, i),
                       leg_momentum(in, PRODUCT_1, i), leg_momentum(in, PRODUCT_2, i), e);
        store_states(rows, i, e, 3);
    }
    produce(in, rows, 3, out);
}

static const swage_signature vertices[] = {
    LEPTON_VERTICES("BtoC", -511, 413, "BtoD*", 1),
    LEPTON_VERTICES("BtoC", -521, 423, "BtoD*", 1),
    LEPTON_VERTICES("BtoC", -531, 433, "BstoDs*", 1),
    LEPTON_VERTICES("BtoC", -541, 443, "BctoJpsi", 1),
};

const swage_amplitude_type b_to_dstar = {
    .name = "BtoD*",
    .help = "B -> D*, Bs -> Ds* and Bc -> J/psi, with l nu",
    .cite = CITE_MESONS,
    SIGNATURES(vertices),
    .states = {[LEPTON] = 2, [HADRON] = 3},
    TERMS(terms),
    .evaluate = undecayed,
};

static const swage_signature pion_edges[] = {
    LEPTON_EDGES("BtoC", -511, 413, "BtoD*", 1, 421, 211),
    LEPTON_EDGES("BtoC", -511, 413, "BtoD*", 1, 411, 111),
    LEPTON_EDGES("BtoC", -521, 423, "BtoD*", 1, 421, 111),
    LEPTON_EDGES("BtoC", -531, 433, "BstoDs*", 1, 431, 111),
};

const swage_amplitude_type b_to_dstar_d_pi = {
    .name = "BtoD*(DPi)",
    .help = "B(s) -> D(s)* l nu, with D(s)* -> D(s) pi",
    .cite = CITE_MESONS,
    SIGNATURES(pion_edges),
    .states = {[LEPTON] = 2},
    TERMS(terms),
    .evaluate = d_pi,
};

static const swage_signature photon_edges[] = {
    LEPTON_EDGES("BtoC", -511, 413, "BtoD*", 1, 411, 22),
    LEPTON_EDGES("BtoC", -521, 423, "BtoD*", 1, 421, 22),
    LEPTON_EDGES("BtoC", -531, 433, "BstoDs*", 1, 431, 22),
};

const swage_amplitude_type b_to_dstar_d_gamma = {
    .name = "BtoD*(DGamma)",
    .help = "B(s) -> D(s)* l nu, with D(s)* -> D(s) gamma",
    .cite = CITE_MESONS,
    SIGNATURES(photon_edges),
    .states = {[LEPTON] = 2},
    .hidden = 2,
    TERMS(terms),
    .evaluate = d_gamma,
};

static const swage_signature lepton_edges[] = {
    LEPTON_EDGES("BtoC", -541, 443, "BctoJpsi", 1, 13, -13),
    LEPTON_EDGES("BtoC", -541, 443, "BctoJpsi", 1, 11, -11),
};

const swage_amplitude_type bc_to_jpsi_ll = {
    .name = "BctoJpsi(EllEll)",
    .help = "Bc -> J/psi l nu, with J/psi -> mu mu or e e",
    SIGNATURES(lepton_edges),
    .states = {[LEPTON] = 2},
    .hidden = 2,
    TERMS(terms),
    .evaluate = two_leptons,
};

/* ---- The rarer decays of the Bc, and EvtGen's VLL ---- */

static const swage_signature bc_vertices[] = {
    LEPTON_VERTICES("BtoC", -541, 100443, "BctoPsi2s", 1),
    LEPTON_VERTICES("BtoU", -541, -423, "BctoD*", 1),
};
static const swage_signature bc_pion_edges[] = {
    LEPTON_EDGES("BtoU", -541, -423, "BctoD*", 1, -421, 111)};
static const swage_signature bc_photon_edges[] = {
    LEPTON_EDGES("BtoU", -541, -423, "BctoD*", 1, -421, 22)};
static const swage_signature psi_2s_edges[] = {
    LEPTON_EDGES("BtoC", -541, 100443, "BctoPsi2s", 1, 13, -13),
    LEPTON_EDGES("BtoC", -541, 100443, "BctoPsi2s", 1, 11, -11),
};

#define BC_DECAY(title, text, decays, kernel, ...)                                                 \
    {                                                                                              \
        .name = title, .help = text, .cite = CITE_MESONS, SIGNATURES(decays), .states[LEPTON] = 2, \
        TERMS(terms), .evaluate = kernel, __VA_ARGS__                                              \
    }

const swage_amplitude_type bc_to_vector =
    BC_DECAY("BctoPsi2s", "Bc -> psi(2S) and D*0, with l nu", bc_vertices, undecayed,
             .states[HADRON] = 3, .on_request = "");
const swage_amplitude_type bc_to_dstar_d_pi = BC_DECAY(
    "BctoD*(DPi)", "Bc -> D*0 l nu, with D*0 -> D0 pi0", bc_pion_edges, d_pi, .on_request = "");
const swage_amplitude_type bc_to_dstar_d_gamma =
    BC_DECAY("BctoD*(DGamma)", "Bc -> D*0 l nu, with D*0 -> D0 gamma", bc_photon_edges, d_gamma,
             .hidden = 2, .on_request = "");
const swage_amplitude_type bc_to_psi_2s_ll =
    BC_DECAY("BctoPsi2s(EllEll)", "Bc -> psi(2S) l nu, with psi(2S) -> mu mu or e e", psi_2s_edges,
             two_leptons, .hidden = 2, .on_request = "");
const swage_amplitude_type bc_to_jpsi_massive_ll =
    BC_DECAY("BctoJpsi(EllEll)", "Bc -> J/psi l nu, with J/psi -> massive leptons", lepton_edges,
             massive_leptons, .hidden = 3, .model = "VLL");
const swage_amplitude_type bc_to_psi_2s_massive_ll =
    BC_DECAY("BctoPsi2s(EllEll)", "Bc -> psi(2S) l nu, with psi(2S) -> massive leptons",
             psi_2s_edges, massive_leptons, .hidden = 3, .model = "VLL", .on_request = "");
