/* Decays of the tau. Each gives one spinor in the tau's spin, per form factor or state of a rho. */
#include "tau.h"

#include "../../common/polarization.h"
#include "../../common/resonance.h"

/* In GeV. The decay constants leave out V_ud and V_us. */
#define F_PION (M_SQRT2 * 0.093)
#define F_KAON 0.1557
#define F_RHO 0.21
#define RHO_MASS 0.775
#define RHO_WIDTH 0.149
#define PION_MASS 0.13957

/* The spinor product a^T epsilon b of two left-handed spinors. */
SWAGE_INLINE cplx bracket(weyl a, weyl b) {
    return c_sub(c_mul(a.up, b.down), c_mul(a.down, b.up));
}

/* By a Fierz identity the amplitude is a bracket of the tau and the antineutrino, times one of the
 * other two leptons. The sum of the latter's square over the charged lepton's spin is 2 k.k_l. */
SWAGE_AMPLITUDE_KERNEL(leptonic, in, out) {
    SWAGE_EACH(i, in->n) {
        const swage_vec k_kl = v_dot(leg_momentum(in, NU_TAU, i), leg_momentum(in, FIRST, i));
        const swage_vec size = 8 * G_FERMI * swage_sqrt(swage_abs(k_kl));
        const weyl antineutrino = weyl_scale(size, massless_left(leg_momentum(in, SECOND, i)));
        dirac u[2];
        dirac_states(leg_momentum(in, TAU, i), leg_mass(in, TAU, i), u);
        c_store(out, 0, i, bracket(u[0].left, antineutrino));
        c_store(out, 1, i, bracket(u[1].left, antineutrino));
    }
}

/* Contracts the currents of the tau with n hadronic currents J. The tau's spin comes after a term's
 * index, but before a state of the hadron. */
SWAGE_INLINE void contract(const swage_momenta *in, size_t i, const vec4 *J, size_t n,
                           bool are_terms, swage_row *out) {
    cvec4 current[2];
    tau_currents(in, i, current);
    for (size_t k = 0; k < n; k++)
        for (size_t spin = 0; spin < 2; spin++)
            c_store(out, are_terms ? 2 * k + spin : n * spin + k, i,
                    cv_dot_real(current[spin], J[k]));
}

/* The hadrons' total momentum. */
SWAGE_INLINE vec4 transfer(const swage_momenta *in, size_t i) {
    return v_sub(leg_momentum(in, TAU, i), leg_momentum(in, NU_TAU, i));
}

/* The difference of two legs' momenta, transverse to Q. */
SWAGE_INLINE vec4 relative(const swage_momenta *in, size_t i, int a, int b, vec4 Q) {
    const vec4 k = v_sub(leg_momentum(in, a, i), leg_momentum(in, b, i));
    return v_add_scaled(k, -v_dot(k, Q) / v_dot(Q, Q), Q);
}

SWAGE_AMPLITUDE_KERNEL(pseudoscalar, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 J = v_scale(swage_splat(in->signature->constant), transfer(in, i));
        contract(in, i, &J, 1, true, out);
    }
}

SWAGE_AMPLITUDE_KERNEL(three_pions, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 Q = transfer(in, i);
        const vec4 J[3] = {relative(in, i, FIRST, THIRD, Q), relative(in, i, SECOND, THIRD, Q), Q};
        contract(in, i, J, 3, true, out);
    }
}

SWAGE_AMPLITUDE_KERNEL(undecayed_rho, in, out) {
    SWAGE_EACH(i, in->n) {
        vec4 J[3];
        vector_states(leg_velocity(in, FIRST, i), J);
        for (size_t k = 0; k < 3; k++)
            J[k] = v_scale(F_RHO * leg_mass(in, FIRST, i), J[k]);
        contract(in, i, J, 3, false, out);
    }
}

SWAGE_AMPLITUDE_KERNEL(decayed_rho, in, out) {
    SWAGE_EACH(i, in->n) {
        const swage_vec m = leg_mass(in, FIRST, i);
        const vec4 k = v_sub(leg_momentum(in, SECOND, i), leg_momentum(in, THIRD, i));
        const vec4 e = p_wave_decay(leg_velocity(in, FIRST, i), m, v_scale(swage_splat(0.5), k));
        const vec4 J = v_scale(F_RHO * m, e);
        contract(in, i, &J, 1, true, out);
    }
}

/* The modulus of the pion's vector form factor: a Breit-Wigner with a P-wave width. */
SWAGE_INLINE swage_vec pion_form_factor(swage_vec s) {
    const double m2 = RHO_MASS * RHO_MASS, threshold = 4 * PION_MASS * PION_MASS;
    const swage_vec k2 = positive(s - threshold) / (m2 - threshold);
    const swage_vec width2 = (m2 * m2 * RHO_WIDTH * RHO_WIDTH) * k2 * k2 * k2 / s;
    return m2 / swage_sqrt((s - m2) * (s - m2) + width2);
}

SWAGE_AMPLITUDE_KERNEL(two_pions, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 Q = v_add(leg_momentum(in, FIRST, i), leg_momentum(in, SECOND, i));
        const vec4 J =
            v_scale(M_SQRT2 * pion_form_factor(v_dot(Q, Q)), relative(in, i, FIRST, SECOND, Q));
        contract(in, i, &J, 1, true, out);
    }
}

/* ---- As EvtGen generates them ---- */

SWAGE_AMPLITUDE_KERNEL(generated_vector, in, out) {
    SWAGE_EACH(i, in->n) {
        const swage_vec m = leg_mass(in, FIRST, i);
        vec4 J[3];
        vector_states(leg_velocity(in, FIRST, i), J);
        for (size_t k = 0; k < 3; k++)
            J[k] = v_scale(m * swage_sqrt(m), J[k]);
        contract(in, i, J, 3, false, out);
    }
}

/* TAUHADNU does not make the current transverse. Its phase has no effect. */
SWAGE_AMPLITUDE_KERNEL(generated_two_pions, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 first = leg_momentum(in, FIRST, i), second = leg_momentum(in, SECOND, i);
        const vec4 Q = v_add(first, second);
        const cplx F = two_rhos(v_dot(Q, Q), in->arguments.values, leg_mass(in, FIRST, i),
                                leg_mass(in, SECOND, i));
        const vec4 J = v_scale(swage_sqrt(c_conj_mul(F, F).re), v_sub(first, second));
        contract(in, i, &J, 1, true, out);
    }
}

/* ---- The module ---- */

static const swage_signature to_leptons[] = {{.vertex = {15, 16, 13, -14}},
                                             {.vertex = {15, 16, 11, -12}}};
static const swage_signature to_pion[] = {{.vertex = {15, 16, -211}, .constant = F_PION}};
static const swage_signature to_kaon[] = {{.vertex = {15, 16, -321}, .constant = F_KAON}};
static const swage_signature to_rho[] = {{.vertex = {15, 16, -213}}};
static const swage_signature through_rho[] = {
    {.vertex = {15, 16, -213}, .through = FIRST, .products = {-211, 111}}};
static const swage_signature to_two_pions[] = {{.vertex = {15, 16, -211, 111}}};
static const swage_signature to_three_pions[] = {
    {.vertex = {15, 16, -211, -211, 211}, .transition = "Tauto3Pi"}};
static const swage_signature to_neutral_pions[] = {
    {.vertex = {15, 16, 111, 111, -211}, .transition = "Tauto3Pi"}};
static const swage_signature to_vectors[] = {
    {.vertex = {15, 16, -213}}, {.vertex = {15, 16, -323}}, {.vertex = {15, 16, -20213}}};

static const swage_term three_pion_terms[] = {{0, 0}, {0, 1}, {0, 2}};

#define TAU_DECAY(title, text, decays, kernel, ...)                                                \
    &(const swage_amplitude_type) {                                                                \
        .name = title, .help = text, SIGNATURES(decays), .evaluate = kernel, .states[TAU] = 2,     \
        __VA_ARGS__                                                                                \
    }
#define EXTRA .flags = SWAGE_AMPLITUDE_EXTRA

static const swage_amplitude_type *const amplitudes[] = {
    TAU_DECAY("TautoEllNuNu", "tau -> mu nu nu and e nu nu", to_leptons, leptonic, .flags = 0),
    TAU_DECAY("TautoPiNu", "tau -> pi nu", to_pion, pseudoscalar, .flags = 0),
    TAU_DECAY("Tauto3PiNu", "tau -> three charged pions and nu", to_three_pions, three_pions,
              TERMS(three_pion_terms)),
    TAU_DECAY("TautoKNu", "tau -> K nu", to_kaon, pseudoscalar, EXTRA),
    TAU_DECAY("TautoRhoNu", "tau -> rho nu", to_rho, undecayed_rho, EXTRA, .states[FIRST] = 3),
    TAU_DECAY("TautoRho(PiPi)Nu", "tau -> rho nu, with rho -> pi pi0", through_rho, decayed_rho,
              EXTRA),
    TAU_DECAY("TautoPiPiNu", "tau -> pi pi0 nu", to_two_pions, two_pions, EXTRA),
    TAU_DECAY("TautoPi0Pi0PiNu", "tau -> pi0 pi0 pi nu", to_neutral_pions, three_pions,
              TERMS(three_pion_terms), .on_request = "CLEO"),
    &tau_to_four_pions,
    TAU_DECAY("TautoVNu", "tau -> rho, K* or a1, and nu", to_vectors, generated_vector,
              .states[FIRST] = 3, .model = "TAUVECTORNU"),
    TAU_DECAY("TautoPiPiNu", "tau -> pi pi0 nu", to_two_pions, generated_two_pions,
              .model = "TAUHADNU"),
    TAU_DECAY("TautoPi0Pi0PiNu", "tau -> pi0 pi0 pi nu", to_neutral_pions, three_pions,
              TERMS(three_pion_terms), .model = "TAUHADNU"),
    NULL};

static const char *const components[] = {"F1", "F2", "F4"};
static const char *const four_pion_components[] = {"G_a1", "G_omega"};
static const int dimensions[] = {-1, -1, -1};

static const swage_transition *const transitions[] = {
    TRANSITION("Tauto3Pi", MODES({15, -211, -211, 211}, {15, 111, 111, -211}),
               COMPONENTS(components), .is_complex = true, .dimensions = dimensions),
    TRANSITION("Tauto4Pi", MODES({15, -211, -211, 211, 111}, {15, 111, 111, 111, -211}),
               COMPONENTS(four_pion_components), .is_complex = true),
    NULL};

static const swage_citation citations[] = {{CITE_FOUR_PIONS, "hep-ph/0201149", NULL}};

SWAGE_PLUGIN(.name = "tau", .version = "1.0", .transitions = transitions, .amplitudes = amplitudes,
             CITATIONS(citations));
