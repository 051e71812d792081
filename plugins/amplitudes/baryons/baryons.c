/* Lambda_b to Lambda_c, Lambda_c*(2595), Lambda_c*(2625) and the proton, with l nu.
 *
 * They share twelve Dirac structures between two spinors. The 2595 has g5 u for u and the
 * other sign of S, P and T; the 2625 has v.U for the daughter's spinor, and four structures more.
 */
#include "../../common/lepton_current.h"
#include "../../common/polarization.h"
#include "../../common/tables.h"

typedef enum daughter { GROUND, NEGATIVE_HALF, THREE_HALVES } daughter;

/* The shared structures, for the components from which V, A and T start and the one of [v,v']. */
#define SHARED_TERMS(V, A, T, last)                                                                \
    SCALAR_TERMS(0), SCALAR_TERMS(1), VECTOR_TERMS(V), VECTOR_TERMS((V) + 1),                      \
        VECTOR_TERMS((V) + 2), VECTOR_TERMS(A), VECTOR_TERMS((A) + 1), VECTOR_TERMS((A) + 2),      \
        TENSOR_TERMS(T), TENSOR_TERMS((T) + 1), TENSOR_TERMS((T) + 2), TENSOR_TERMS(last)

static const swage_term half_terms[] = {SHARED_TERMS(2, 5, 8, 11)};

enum { L_V1 = 2, L_V4 = 5, L_A1, L_A4 = 9, L_T1, L_T4 = 13, L_T6, L_T7 };

static const swage_term three_halves_terms[] = {SHARED_TERMS(L_V1, L_A1, L_T1, L_T7),
                                                VECTOR_TERMS(L_V4), VECTOR_TERMS(L_A4),
                                                TENSOR_TERMS(L_T4), TENSOR_TERMS(L_T6)};

/* abar Gamma b, for Gamma = 1, g5, g^m and g^m g5. The space part of `spin` is half the B + iE of
 * Gamma = sigma^{mn}. */
typedef struct bilinears {
    cplx S, P;
    cvec4 V, A, spin;
} bilinears;

SWAGE_INLINE bilinears bilinears_of(dirac a, dirac b) {
    const cvec4 left = weyl_sigma_bar(a.left, b.left), right = weyl_sigma(a.right, b.right);
    const cvec4 spin = weyl_sigma(a.right, b.left);
    const cplx to_right = {spin.re.t, spin.im.t}, to_left = weyl_scalar(a.left, b.right);
    return (bilinears){c_add(to_left, to_right), c_sub(to_left, to_right), cv_add(right, left),
                       cv_sub(right, left), spin};
}

/* A lepton current, and its products with the four-velocities v and w = v'. */
typedef struct lepton_side {
    lepton_current current;
    cplx along_v, along_w, with_both;
    cvec4 with_v, with_w;
} lepton_side;

SWAGE_INLINE void prepare_lepton(lepton_side *l, const lepton_current *current, vec4 v, vec4 w) {
    l->current = *current;
    l->along_v = cv_dot_real(current->vector, v);
    l->along_w = cv_dot_real(current->vector, w);
    l->with_v = tensor_with(current, v);
    l->with_w = tensor_with(current, w);
    l->with_both = cv_dot_real(l->with_v, w);
}

SWAGE_INLINE void put_shared(term_writer *to, const bilinears *h, const lepton_side *l,
                             swage_vec sign) {
    put_even(to, c_scale(sign, c_mul(h->S, l->current.scalar)));
    put_odd(to, c_scale(sign, c_mul(h->P, l->current.scalar)));
    put_even(to, cv_dot(h->V, l->current.vector));
    put_even(to, c_mul(h->S, l->along_v));
    put_even(to, c_mul(h->S, l->along_w));
    put_odd(to, cv_dot(h->A, l->current.vector));
    put_odd(to, c_mul(h->P, l->along_v));
    put_odd(to, c_mul(h->P, l->along_w));
    put_tensor(to, c_scale(2 * sign, cv_dot3(h->spin, l->current.tensor)));
    put_tensor(to, c_scale(sign, c_times_i(cv_dot(h->V, l->with_v))));
    put_tensor(to, c_scale(sign, c_times_i(cv_dot(h->V, l->with_w))));
    put_tensor(to, c_scale(sign, c_times_i(c_mul(h->S, l->with_both))));
}

/* ---- Spin 3/2 ---- */

/* Each state is a sum over the spin s of u(s) times a vector with these components along the
 * rest frame's x, iy and z. */
#define ROOT_THIRD 0.57735026918962576451
static const double clebsch_gordan[4][2][3] = {
    {{-M_SQRT1_2, -M_SQRT1_2, 0}, {0, 0, 0}},
    {{0, 0, ROOT_THIRD / M_SQRT1_2}, {-ROOT_THIRD / M_SQRT2, -ROOT_THIRD / M_SQRT2, 0}},
    {{ROOT_THIRD / M_SQRT2, -ROOT_THIRD / M_SQRT2, 0}, {0, 0, ROOT_THIRD / M_SQRT1_2}},
    {{0, 0, 0}, {M_SQRT1_2, -M_SQRT1_2, 0}}};

SWAGE_INLINE void rarita_schwinger(const vec4 axis[3], size_t state, cvec4 e[2]) {
    for (size_t s = 0; s < 2; s++) {
        const double *c = clebsch_gordan[state][s];
        e[s].re = v_add_scaled(v_scale(swage_splat(c[0]), axis[0]), swage_splat(c[2]), axis[2]);
        e[s].im = v_scale(swage_splat(c[1]), axis[1]);
    }
}

SWAGE_INLINE weyl weyl_mix(cplx x, weyl a, cplx y, weyl b) {
    return (weyl){c_add(c_mul(x, a.up), c_mul(y, b.up)), c_add(c_mul(x, a.down), c_mul(y, b.down))};
}

/* v.U */
SWAGE_INLINE dirac along(const cvec4 e[2], const dirac u[2], vec4 v) {
    const cplx x = cv_dot_real(e[0], v), y = cv_dot_real(e[1], v);
    return (dirac){weyl_mix(x, u[0].left, y, u[1].left), weyl_mix(x, u[0].right, y, u[1].right)};
}

/* conj(e).a */
SWAGE_INLINE cplx conj_dot(cvec4 e, cvec4 a) {
    return c_sub(cv_dot_real(a, e.re), c_times_i(cv_dot_real(a, e.im)));
}

/* The structures with R^m. `h` has the bilinears of the two spinors that U is made of. `current` is
 * the lepton's vector current, or what stands for it. */
SWAGE_INLINE void put_further(term_writer *to, const cvec4 e[2], const bilinears h[2],
                              const lepton_side *l, cvec4 current) {
    cplx V4 = c_real(swage_splat(0)), A4 = V4, T4 = V4, T6 = V4;
    for (size_t s = 0; s < 2; s++) {
        const cplx along_e = conj_dot(e[s], current);
        V4 = c_add(V4, c_mul(h[s].S, along_e));
        A4 = c_add(A4, c_mul(h[s].P, along_e));
        T4 = c_add(T4, c_times_i(cv_dot(tensor_with(&l->current, e[s].re), h[s].V)));
        T4 = c_add(T4, cv_dot(tensor_with(&l->current, e[s].im), h[s].V));
        T6 = c_add(T6, c_mul(h[s].S, conj_dot(e[s], l->with_w)));
    }
    put_even(to, V4);
    put_odd(to, A4);
    put_tensor(to, T4);
    put_tensor(to, c_over_i(T6));
}

/* EvtGen has 2 v^m (v.R) - R^m for R^m in the terms of l_V4 and l_A4. Reflecting the lepton's
 * current in the same way comes to the same. */
SWAGE_INLINE cvec4 reflected(const lepton_side *l, vec4 v) {
    const cvec4 along_v = {v_scale(2 * l->along_v.re, v), v_scale(2 * l->along_v.im, v)};
    return cv_sub(along_v, l->current.vector);
}

SWAGE_KERNEL(evaluate, in->isa,
             (const swage_momenta *in, daughter kind, bool as_evtgen, swage_row *restrict out),
             (in, kind, as_evtgen, out)) {
    const size_t n = kind == THREE_HALVES ? 4 : 2, n_states = 4 * n;
    const swage_vec sign = swage_splat(kind == NEGATIVE_HALF ? -1 : 1);
    SWAGE_EACH(i, in->n) {
        const vec4 v = leg_velocity(in, PARENT, i), w = leg_velocity(in, HADRON, i);
        lepton_current current[2];
        lepton_side lepton[2];
        lepton_currents(in, i, current);
        for (size_t spin = 0; spin < 2; spin++)
            prepare_lepton(&lepton[spin], &current[spin], v, w);
        dirac parent[2], hadron[2];
        dirac_states(leg_momentum(in, PARENT, i), leg_mass(in, PARENT, i), parent);
        dirac_states(leg_momentum(in, HADRON, i), leg_mass(in, HADRON, i), hadron);
        vec4 axis[3];
        vector_states(w, axis);

        for (size_t a = 0; a < 2; a++) {
            const dirac u = {weyl_scale(sign, parent[a].left), parent[a].right};
            bilinears plain[2], projected;
            for (size_t s = 0; s < 2; s++)
                plain[s] = bilinears_of(hadron[s], u);
            for (size_t b = 0; b < n; b++) {
                cvec4 e[2];
                if (kind == THREE_HALVES) {
                    rarita_schwinger(axis, b, e);
                    projected = bilinears_of(along(e, hadron, v), u);
                }
                for (size_t spin = 0; spin < 2; spin++) {
                    const size_t state = (2 * a + spin) * n + b;
                    term_writer to =
                        write_state(out, i, n_states, state, n_states - 1 - state, a + spin + b);
                    put_shared(&to, kind == THREE_HALVES ? &projected : &plain[b], &lepton[spin],
                               sign);
                    if (kind == THREE_HALVES)
                        put_further(&to, e, plain, &lepton[spin],
                                    as_evtgen ? reflected(&lepton[spin], v) : current[spin].vector);
                }
            }
        }
    }
}

static void lc(const swage_momenta *in, swage_row *out) { evaluate(in, GROUND, false, out); }
static void lc_2595(const swage_momenta *in, swage_row *out) {
    evaluate(in, NEGATIVE_HALF, false, out);
}
static void lc_2625(const swage_momenta *in, swage_row *out) {
    evaluate(in, THREE_HALVES, false, out);
}

/* ---- As EvtGen generates them ---- */

static void generated_2625(const swage_momenta *in, swage_row *out) {
    evaluate(in, THREE_HALVES, true, out);
}

/* BaryonPCR multiplies the components from `first` to `last` by -i for an antibaryon. */
static void turn_components(const swage_momenta *in, daughter kind, size_t first, size_t last,
                            swage_row *out) {
    const bool is_wide = kind == THREE_HALVES;
    const swage_term *terms = is_wide ? three_halves_terms : half_terms;
    const size_t n_terms = is_wide ? SWAGE_COUNT(three_halves_terms) : SWAGE_COUNT(half_terms);
    const size_t n_states = is_wide ? 16 : 8;
    evaluate(in, kind, true, out);
    for (size_t entry = 0; in->conjugate && entry < n_terms * n_states; entry++) {
        const size_t component = terms[entry / n_states].component;
        if (component < first || component > last)
            continue;
        SWAGE_EACH(i, in->n) {
            const cplx z = {swage_load(out[2 * entry] + i), swage_load(out[2 * entry + 1] + i)};
            c_store(out, entry, i, c_over_i(z));
        }
    }
}

enum { SECOND_VECTOR = 3, THIRD_VECTOR, SECOND_AXIAL = 6, THIRD_AXIAL };

static void pcr_lc(const swage_momenta *in, swage_row *out) {
    turn_components(in, GROUND, SECOND_AXIAL, THIRD_AXIAL, out);
}
static void pcr_2595(const swage_momenta *in, swage_row *out) {
    turn_components(in, NEGATIVE_HALF, SECOND_VECTOR, THIRD_VECTOR, out);
}
static void pcr_2625(const swage_momenta *in, swage_row *out) {
    turn_components(in, THREE_HALVES, L_A1 + 1, L_A4, out);
}

/* ---- The module ---- */

static const char *const lc_components[] = {"h_S", "h_P", "f_1", "f_2", "f_3", "g_1",
                                            "g_2", "g_3", "h_1", "h_2", "h_3", "h_4"};
static const char *const lc_2595_components[] = {"d_S",  "d_P",  "d_V1", "d_V2", "d_V3", "d_A1",
                                                 "d_A2", "d_A3", "d_T1", "d_T2", "d_T3", "d_T4"};
static const char *const lc_2625_components[] = {"l_S",  "l_P",  "l_V1", "l_V2", "l_V3", "l_V4",
                                                 "l_A1", "l_A2", "l_A3", "l_A4", "l_T1", "l_T2",
                                                 "l_T3", "l_T4", "l_T6", "l_T7"};

static const swage_transition *const transitions[] = {
    TRANSITION("LbtoLc", MODES({5122, 4122}), COMPONENTS(lc_components)),
    TRANSITION("LbtoLc*2595", MODES({5122, 14122}), COMPONENTS(lc_2595_components)),
    TRANSITION("LbtoLc*2625", MODES({5122, 4124}), COMPONENTS(lc_2625_components)),
    TRANSITION("LbtoP", MODES({5122, 2212}), COMPONENTS(lc_components)), NULL};

static const swage_signature to_lc[] = {LEPTON_VERTICES("BtoC", 5122, 4122, "LbtoLc", 1)};
static const swage_signature to_2595[] = {LEPTON_VERTICES("BtoC", 5122, 14122, "LbtoLc*2595", 1)};
static const swage_signature to_2625[] = {LEPTON_VERTICES("BtoC", 5122, 4124, "LbtoLc*2625", 1)};
static const swage_signature to_proton[] = {LEPTON_VERTICES("BtoU", 5122, 2212, "LbtoP", 1)};

#define AMPLITUDE(title, text, key, decays, n_states, term_list, kernel, ...)                      \
    &(const swage_amplitude_type) {                                                                \
        .name = title, .help = "Lambda_b -> " text " l nu", .cite = key, SIGNATURES(decays),       \
        .states[PARENT] = 2, .states[LEPTON] = 2, .states[HADRON] = n_states, TERMS(term_list),    \
        .evaluate = kernel, __VA_ARGS__                                                            \
    }
#define LC(...)                                                                                    \
    AMPLITUDE("LbtoLc", "Lambda_c", "Bernlochner:2018bfn", to_lc, 2, half_terms, __VA_ARGS__)
#define LC_2595(...)                                                                               \
    AMPLITUDE("LbtoLc*2595", "Lambda_c*2595", "Papucci:2021pmj", to_2595, 2, half_terms,           \
              __VA_ARGS__)
#define LC_2625(...)                                                                               \
    AMPLITUDE("LbtoLc*2625", "Lambda_c*2625", "Papucci:2021pmj", to_2625, 4, three_halves_terms,   \
              __VA_ARGS__)

static const swage_amplitude_type *const amplitudes[] = {
    LC(lc, .model = NULL),
    LC_2595(lc_2595, .model = NULL),
    LC_2625(lc_2625, .model = NULL),
    AMPLITUDE("LbtoP", "p", "Bernlochner:2018bfn", to_proton, 2, half_terms, lc, .on_request = ""),
    LC_2625(generated_2625, .model = "Lb2Baryonlnu"),
    LC(pcr_lc, .model = "BaryonPCR"),
    LC_2595(pcr_2595, .model = "BaryonPCR"),
    LC_2625(pcr_2625, .model = "BaryonPCR"),
    NULL};

static const swage_citation citations[] = {{"Bernlochner:2018bfn", "1812.07593", NULL},
                                           {"Papucci:2021pmj", "2105.09330", NULL}};

static const swage_particle_type particles[] = {
    {.name = "P", .pdg = 2212, .mass = 0.938272081},
    {.pdg = 4124, .other_codes = {104124, 101244, 102144}},
    {.pdg = 14122, .other_codes = {101242, 102142}},
};

SWAGE_PLUGIN(.name = "baryons", .version = "1.0", .spaces = wilson_spaces,
             .transitions = transitions, .amplitudes = amplitudes, CITATIONS(citations),
             .particles = particles, .n_particles = SWAGE_COUNT(particles));
