/* The decays of vector mesons by themselves. Events have them in an edge with the b decay, unless
 * the generator passed no spin from the one to the other. Joined to the b decay, each of these
 * amplitudes equals that edge. */
#include "mesons.h"

enum { MESON, FIRST, SECOND };

/* Writes -e . x for each state e of the meson, and each of the n vectors x of its decay. */
SWAGE_INLINE void project(const swage_momenta *in, size_t i, const vec4 *x, size_t n,
                          swage_row *out) {
    vec4 e[3];
    vector_states(leg_velocity(in, MESON, i), e);
    for (size_t a = 0; a < 3; a++)
        for (size_t h = 0; h < n; h++)
            c_store(out, a * n + h, i, c_real(-v_dot(e[a], x[h])));
}

SWAGE_AMPLITUDE_KERNEL(d_pi, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 x = p_wave_decay(leg_velocity(in, MESON, i), leg_mass(in, MESON, i),
                                    leg_momentum(in, SECOND, i));
        project(in, i, &x, 1, out);
    }
}

SWAGE_AMPLITUDE_KERNEL(d_gamma, in, out) {
    SWAGE_EACH(i, in->n) {
        vec4 x[2];
        radiative_decay(leg_velocity(in, MESON, i), leg_mass(in, MESON, i),
                        leg_momentum(in, SECOND, i), x);
        project(in, i, x, 2, out);
    }
}

/* The last of the three vectors is of the order of the leptons' mass. */
SWAGE_INLINE void leptons(const swage_momenta *in, size_t n, swage_row *out) {
    SWAGE_EACH(i, in->n) {
        vec4 x[3];
        leptonic_decay(leg_velocity(in, MESON, i), leg_mass(in, MESON, i),
                       leg_momentum(in, FIRST, i), leg_momentum(in, SECOND, i), x);
        project(in, i, x, n, out);
    }
}

SWAGE_AMPLITUDE_KERNEL(two_leptons, in, out) { leptons(in, 2, out); }
SWAGE_AMPLITUDE_KERNEL(massive_leptons, in, out) { leptons(in, 3, out); }

SWAGE_AMPLITUDE_KERNEL(two_pions, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 k_T = v_transverse(leg_momentum(in, FIRST, i), leg_velocity(in, MESON, i));
        const vec4 x = v_scale(sqrt(48 * M_PI) / leg_mass(in, MESON, i), k_T);
        project(in, i, &x, 1, out);
    }
}

SWAGE_AMPLITUDE_KERNEL(three_pions, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 normal = v_epsilon(leg_velocity(in, MESON, i), leg_momentum(in, FIRST, i),
                                      leg_momentum(in, SECOND, i));
        const vec4 x = v_scale(swage_splat(sqrt(12 * M_PI)), normal);
        project(in, i, &x, 1, out);
    }
}

static const swage_signature to_d_pi[] = {{.vertex = {413, 421, 211}},
                                          {.vertex = {413, 411, 111}},
                                          {.vertex = {423, 421, 111}},
                                          {.vertex = {433, 431, 111}}};
static const swage_signature to_d_gamma[] = {
    {.vertex = {413, 411, 22}}, {.vertex = {423, 421, 22}}, {.vertex = {433, 431, 22}}};
static const swage_signature to_leptons[] = {{.vertex = {443, 13, -13}},
                                             {.vertex = {443, 11, -11}},
                                             {.vertex = {100443, 13, -13}},
                                             {.vertex = {100443, 11, -11}}};
static const swage_signature to_two_pions[] = {{.vertex = {213, 211, 111}},
                                               {.vertex = {113, 211, -211}}};
static const swage_signature to_three_pions[] = {{.vertex = {223, 211, -211, 111}}};

#define DECAY(title, text, decays, n_hidden, kernel, ...)                                          \
    {                                                                                              \
        .name = title, .help = text " alone, where it gets no spin", SIGNATURES(decays),           \
        .states[MESON] = 3, .hidden = n_hidden, .evaluate = kernel, __VA_ARGS__                    \
    }
#define ALONE .flags = SWAGE_AMPLITUDE_RATE_ONLY

const swage_amplitude_type vector_decays[] = {
    DECAY("D*toDPi", "D(s)* -> D(s) pi", to_d_pi, 1, d_pi, ALONE),
    DECAY("D*toDGamma", "D(s)* -> D(s) gamma", to_d_gamma, 2, d_gamma, ALONE),
    DECAY("JpsitoEllEll", "J/psi, psi(2S) -> l l", to_leptons, 2, two_leptons, ALONE),
    DECAY("JpsitoEllEll", "J/psi, psi(2S) -> massive leptons", to_leptons, 3, massive_leptons,
          .model = "VLL"),
    DECAY("RhotoPiPi", "rho -> pi pi", to_two_pions, 1, two_pions, ALONE),
    DECAY("OmegatoPiPiPi", "omega -> pi+ pi- pi0", to_three_pions, 1, three_pions, ALONE),
};
