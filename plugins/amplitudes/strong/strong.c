/* Strong decays of D1, D1* and D2*. With real spin states all of them are real, once the overall
 * factor i of D2* -> D* pi is dropped. */
#include "../../common/arguments.h"
#include "../../common/polarization.h"
#include "../../common/tables.h"

enum { EXCITED, CHARM, LIGHT, PRODUCT_D, PRODUCT_LIGHT };

/* The codes of the charged states. A neutral one's is 10 more, and a strange one's 20. */
enum { D = 411, D_STAR = 413, D1 = 10413, D1_STAR = 20413, D2_STAR = 415 };

/* Writes the vectors x that stand for the D*, and returns how many there are. */
SWAGE_INLINE size_t d_star_states(const swage_momenta *in, size_t i, vec4 w, vec4 x[3]) {
    if (!in->signature->through) {
        vector_states(w, x);
        return 3;
    }
    const swage_vec m = leg_mass(in, CHARM, i);
    const vec4 j = leg_momentum(in, PRODUCT_LIGHT, i);
    if (in->signature->products[1] == 22) {
        radiative_decay(w, m, j, x);
        return 2;
    }
    x[0] = p_wave_decay(w, m, j);
    return 1;
}

SWAGE_KERNEL(spin_1, in->isa, (const swage_momenta *in, bool narrow, swage_row *restrict out),
             (in, narrow, out)) {
    SWAGE_EACH(i, in->n) {
        const vec4 u = leg_velocity(in, EXCITED, i), w = leg_velocity(in, CHARM, i);
        const vec4 k = v_transverse(leg_momentum(in, CHARM, i), u);
        const swage_vec M = leg_mass(in, EXCITED, i), m = leg_mass(in, CHARM, i);
        const swage_vec k2 = -v_dot(k, k), over_sum = 1 / (1 + v_dot(u, w));
        const double root_sixth = 1 / sqrt(6.0);
        vec4 e[3], x[3];
        vector_states(u, e);
        const size_t n = d_star_states(in, i, w, x);
        for (size_t a = 0; a < 3; a++)
            for (size_t h = 0; h < n; h++) {
                const swage_vec ux = v_dot(u, x[h]), t = -m * v_dot(e[a], k) * ux;
                const swage_vec s = v_dot(e[a], w) * ux * over_sum - v_dot(e[a], x[h]);
                if (narrow) {
                    c_store(out, a * n + h, i, c_real(-3 * root_sixth * k2 * s));
                    c_store(out, (3 + a) * n + h, i, c_real(root_sixth * (3 * t - k2 * s)));
                } else
                    c_store(out, a * n + h, i, c_real(M * (M - m) * s));
            }
    }
}

static void d1(const swage_momenta *in, swage_row *out) { spin_1(in, true, out); }
static void d1_star(const swage_momenta *in, swage_row *out) { spin_1(in, false, out); }

/* EvtGen's VVS_PWAVE and PARTWAVE are the formula of the D1 for any parent. The line has the size
 * and the phase of S first, and those of D last. */
SWAGE_AMPLITUDE_KERNEL(generated_waves, in, out) {
    enum { MOST_STATES = 9 };
    _Alignas(64) swage_row waves[2 * 2 * MOST_STATES];
    spin_1(in, true, waves);
    const swage_reals a = in->arguments;
    const double sign = in->conjugate ? -1 : 1;
    const double S[2] = {argument(a, 0) * cos(argument(a, 1)),
                         sign * argument(a, 0) * sin(argument(a, 1))};
    const double D[2] = {argument(a, 4) * cos(argument(a, 5)),
                         sign * argument(a, 4) * sin(argument(a, 5))};
    size_t n = MOST_STATES;
    if (in->signature->through)
        n = in->signature->products[1] == 22 ? 6 : 3;
    for (size_t state = 0; state < n; state++) {
        SWAGE_EACH(i, in->n) {
            const swage_vec s = swage_load(waves[2 * state] + i),
                            d = swage_load(waves[2 * (n + state)] + i);
            c_store(out, state, i, (cplx){S[0] * s + D[0] * d, S[1] * s + D[1] * d});
        }
    }
}

SWAGE_AMPLITUDE_KERNEL(d2_star, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 u = leg_velocity(in, EXCITED, i);
        const vec4 k = v_transverse(leg_momentum(in, CHARM, i), u);
        vec4 Ek[5], x[3];
        tensor_states(u, k, Ek);
        const size_t n = d_star_states(in, i, leg_velocity(in, CHARM, i), x);
        for (size_t h = 0; h < n; h++) {
            const vec4 normal = v_epsilon(x[h], k, u);
            for (size_t a = 0; a < 5; a++)
                c_store(out, a * n + h, i, c_real(-v_dot(Ek[a], normal)));
        }
    }
}

SWAGE_AMPLITUDE_KERNEL(d2_star_to_d, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 u = leg_velocity(in, EXCITED, i);
        const vec4 k = v_transverse(leg_momentum(in, CHARM, i), u);
        vec4 Ek[5];
        tensor_states(u, k, Ek);
        for (size_t a = 0; a < 5; a++)
            c_store(out, a, i, c_real(v_dot(Ek[a], k)));
    }
}

/* ---- Channels ---- */

/* Applies `charged`, `neutral` or `strange`, as the charmed daughter is, to each channel of a
 * state. `star` is "*" if that daughter is a D*, and else "". */
#define CHANNELS(state, parent, star, charm, charged, neutral, strange)                            \
    neutral("D**" state "toD" star "Pi", parent, (charm) + 10, 211),                               \
        charged("D**" state "toD" star "Pi", parent, charm, 111),                                  \
        charged("D**" state "toD" star "Pi", (parent) + 10, charm, -211),                          \
        neutral("D**" state "toD" star "Pi", (parent) + 10, (charm) + 10, 111),                    \
        strange("Ds**" state "toDs" star "Pi", (parent) + 20, (charm) + 20, 111),                  \
        charged("Ds**" state "toD" star "K", (parent) + 20, charm, 311),                           \
        neutral("Ds**" state "toD" star "K", (parent) + 20, (charm) + 10, 321)

#define TRANSITIONS(state, parent, star, charm, names)                                             \
    TRANSITION("D**" state "toD" star "Pi",                                                        \
               MODES({(parent) + 10, charm, -211}, {(parent) + 10, (charm) + 10, 111},             \
                     {parent, (charm) + 10, 211}, {parent, charm, 111}),                           \
               COMPONENTS(names), .is_complex = true),                                             \
        TRANSITION("Ds**" state "toDs" star "Pi", MODES({(parent) + 20, (charm) + 20, 111}),       \
                   COMPONENTS(names), .is_complex = true),                                         \
        TRANSITION("Ds**" state "toD" star "K",                                                    \
                   MODES({(parent) + 20, charm, 311}, {(parent) + 20, (charm) + 10, 321}),         \
                   COMPONENTS(names), .is_complex = true)

#define VERTEX(prefix, parent, charm, light)                                                       \
    { .vertex = {parent, charm, light}, .transition = prefix }
#define EDGE(prefix, parent, charm, light, ...)                                                    \
    {                                                                                              \
        .vertex = {parent, charm, light}, .through = CHARM, .products = {__VA_ARGS__},             \
        .transition = prefix                                                                       \
    }
#define PHOTON(prefix, parent, charm, light) EDGE(prefix, parent, charm, light, (charm)-2, 22)
#define PI0(prefix, parent, charm, light) EDGE(prefix, parent, charm, light, (charm)-2, 111)
#define BOTH_PIONS(...) EDGE(__VA_ARGS__, 421, 211), PI0(__VA_ARGS__)

/* The signatures of a state's decays to a D*: alone, with a pion and with a photon. */
#define DECAYS(name, state, parent)                                                                \
    static const swage_signature name##_vertices[] = {                                             \
        CHANNELS(state, parent, "*", D_STAR, VERTEX, VERTEX, VERTEX)};                             \
    static const swage_signature name##_pion_edges[] = {                                           \
        CHANNELS(state, parent, "*", D_STAR, BOTH_PIONS, PI0, PI0)};                               \
    static const swage_signature name##_photon_edges[] = {                                         \
        CHANNELS(state, parent, "*", D_STAR, PHOTON, PHOTON, PHOTON)}

DECAYS(d1, "1", D1);
DECAYS(d1_star, "1*", D1_STAR);
DECAYS(d2_star, "2*", D2_STAR);
static const swage_signature d2_star_to_d_vertices[] = {
    CHANNELS("2*", D2_STAR, "", D, VERTEX, VERTEX, VERTEX)};

/* A line's arguments take the place of form factors, so these signatures have no transition. The a1
 * is made in tau decays. */
#define BARE_VERTEX(prefix, parent, charm, light) VERTEX(NULL, parent, charm, light)
#define BARE_PHOTON(prefix, ...) PHOTON(NULL, __VA_ARGS__)
#define BARE_PI0(prefix, ...) PI0(NULL, __VA_ARGS__)
#define BARE_PIONS(prefix, ...) BOTH_PIONS(NULL, __VA_ARGS__)
#define AXIAL_CHANNELS(...)                                                                        \
    CHANNELS("1", D1, "*", D_STAR, __VA_ARGS__), CHANNELS("1*", D1_STAR, "*", D_STAR, __VA_ARGS__)

static const swage_signature axial_vertices[] = {
    AXIAL_CHANNELS(BARE_VERTEX, BARE_VERTEX, BARE_VERTEX),
    {.vertex = {20213, 113, 211}},
    {.vertex = {20213, 213, 111}}};
static const swage_signature axial_pion_edges[] = {AXIAL_CHANNELS(BARE_PIONS, BARE_PI0, BARE_PI0)};
static const swage_signature axial_photon_edges[] = {
    AXIAL_CHANNELS(BARE_PHOTON, BARE_PHOTON, BARE_PHOTON)};

static const char *const s_wave[] = {"S"}, *const d_wave[] = {"D"},
                         *const both_waves[] = {"S", "D"};
static const swage_term one_term[] = {{0, 0}}, two_terms[] = {{0, 0}, {0, 1}};

static const swage_transition *const transitions[] = {
    TRANSITIONS("1", D1, "*", D_STAR, both_waves), TRANSITIONS("1*", D1_STAR, "*", D_STAR, s_wave),
    TRANSITIONS("2*", D2_STAR, "*", D_STAR, d_wave), TRANSITIONS("2*", D2_STAR, "", D, d_wave),
    NULL};

#define AMPLITUDE(title, text, decays, n_states, term_list, kernel, ...)                           \
    &(const swage_amplitude_type) {                                                                \
        .name = title, .help = text, SIGNATURES(decays), .states[EXCITED] = n_states,              \
        TERMS(term_list), .evaluate = kernel, __VA_ARGS__                                          \
    }

#define AMPLITUDES(name, state, n_states, term_list)                                               \
    AMPLITUDE("D**" state "toD*Pi(DPi)", "D(s)" state " -> D* pi or K, with D* -> D pi",           \
              name##_pion_edges, n_states, term_list, name, .hidden = 1),                          \
        AMPLITUDE("D**" state "toD*Pi(DGamma)", "D(s)" state " -> D* pi or K, with D* -> D gamma", \
                  name##_photon_edges, n_states, term_list, name, .hidden = 2),                    \
        AMPLITUDE("D**" state "toD*Pi", "D(s)" state " -> D* pi or K, for its rate",               \
                  name##_vertices, n_states, term_list, name, .states[CHARM] = 3,                  \
                  .flags = SWAGE_AMPLITUDE_RATE_ONLY)

#define GENERATED(word, title, decays, ...)                                                        \
    &(const swage_amplitude_type) {                                                                \
        .name = title, .help = "an axial meson to a vector and a pseudoscalar",                    \
        SIGNATURES(decays), .states[EXCITED] = 3, .evaluate = generated_waves, .model = word,      \
        __VA_ARGS__                                                                                \
    }
#define GENERATED_WAVES(word)                                                                      \
    GENERATED(word, "AtoVP(PP)", axial_pion_edges, .hidden = 1),                                   \
        GENERATED(word, "AtoVP(PGamma)", axial_photon_edges, .hidden = 2),                         \
        GENERATED(word, "AtoVP", axial_vertices, .states[CHARM] = 3)

static const swage_amplitude_type *const amplitudes[] = {
    AMPLITUDES(d1, "1", 3, two_terms),
    AMPLITUDES(d1_star, "1*", 3, one_term),
    AMPLITUDES(d2_star, "2*", 5, one_term),
    AMPLITUDE("D**2*toDPi", "D(s)2* -> D pi or K", d2_star_to_d_vertices, 5, one_term, d2_star_to_d,
              .hidden = 1),
    GENERATED_WAVES("VVS_PWAVE"),
    GENERATED_WAVES("PARTWAVE"),
    AMPLITUDE("D**2*toD*Pi", "D(s)2* -> D* pi or K", d2_star_vertices, 5, one_term, d2_star,
              .states[CHARM] = 3, .model = "TVS_PWAVE"),
    NULL};

SWAGE_PLUGIN(.name = "strong", .version = "1.0", .transitions = transitions,
             .amplitudes = amplitudes);
