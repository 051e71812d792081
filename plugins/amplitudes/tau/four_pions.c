/* tau -> 4 pi nu, with the current of Bondar et al., hep-ph/0201149, as Pythia 8 has it. The two
 * terms are a1 pi and omega pi, and their form factors are functions of Q^2. README.md has the
 * symbols. */
#include "../../common/resonance.h"
#include "tau.h"

#define M_CHARGED 0.13957
#define M_NEUTRAL 0.13498

/* ---- Line shapes ---- */

SWAGE_INLINE cplx a1_shape(swage_vec s) {
    const double M2 = 1.23 * 1.23;
    const swage_vec y = swage_max(s - 0.1696, swage_splat(0));
    const swage_vec low = 0.003052 * y * y * y * (1 + y * (151.088 + 174.495 * y));
    const swage_vec high =
        2.60817 + s * (-2.47790 + s * (0.66539 - 0.0678183 * s)) + 1.66577 * (1 - 1.23701 / s);
    const swage_vec cut_off = (1.2 + M2) / (1.2 + s);
    return c_ratio(cut_off * cut_off * M2, s - M2,
                   swage_sqrt(s) * swage_select(s < 0.83425, low, high));
}

SWAGE_INLINE swage_vec velocity(swage_vec s, double m) { return root_or_zero(1 - 4 * m * m / s); }

SWAGE_INLINE cplx sigma_shape(swage_vec s, double m) {
    const swage_vec M2 = swage_splat(0.8 * 0.8);
    return c_ratio(M2, s - M2, 0.8 * 0.8 * velocity(s, m) / velocity(M2, m));
}

SWAGE_INLINE cplx omega_shape(swage_vec s) {
    const double M = 0.782, G = 0.00841;
    const swage_vec root = swage_sqrt(s), x = root - M;
    const swage_vec low =
        1 +
        x * (17.560 + x * (141.110 + x * (894.884 + x * (4977.35 + x * (7610.66 - 42524.4 * x)))));
    const swage_vec high = -1333.26 + 4860 * root - 6000.81 * s + 2504.97 * s * root;
    return c_ratio(swage_splat(M * M), s - M * M,
                   M * G * swage_max(swage_select(s < 1, low, high), swage_splat(0)));
}

/* The constants of the rho's Gounaris-Sakurai form. */
typedef struct rho_constants {
    double M2, h, slope, C, numerator;
} rho_constants;

static rho_constants set_up_rho(void) {
    const double M = 0.7761, G = 0.1445, m2 = M_CHARGED * M_CHARGED;
    const double v = sqrt(1 - 4 * m2 / (M * M)), L = log((1 + v) / (1 - v));
    rho_constants rho = {.M2 = M * M,
                         .h = M * M * v * v * v * L / M_PI,
                         .slope = v * (v + (1 + 2 * m2 / (M * M)) * L) / M_PI,
                         .C = G / (M * v * v * v)};
    rho.numerator = rho.M2 + rho.C * (rho.M2 * rho.slope - rho.h - 8 * m2 / M_PI);
    return rho;
}

SWAGE_INLINE cplx rho_shape(const rho_constants *rho, swage_vec s) {
    const swage_vec v = velocity(s, M_CHARGED), sv3 = s * v * v * v;
    const swage_vec h = sv3 * swage_log((1 + v) / (1 - v)) / M_PI;
    return c_ratio(swage_splat(rho->numerator),
                   s - rho->M2 - rho->C * (h - rho->h - (s - rho->M2) * rho->slope), rho->C * sv3);
}

/* ---- The current, as the coefficients of the four momenta ---- */

typedef struct pions {
    swage_vec dot[4][4], with_Q[4], K2[4]; /* K2[a] is the squared mass of all but a */
    cplx rho[4][4], a1[4];                 /* a1[a] is that of all but a */
    double sigma_pion;                     /* the pion's mass in the sigma's width */
} pions;

SWAGE_INLINE swage_vec pair_mass2(const pions *x, int a, int b) {
    return x->dot[a][a] + 2 * x->dot[a][b] + x->dot[b][b];
}

SWAGE_INLINE void set_up_pions(pions *x, const vec4 p[4], const rho_constants *rho) {
    const vec4 Q = v_add(v_add(p[0], p[1]), v_add(p[2], p[3]));
    for (int a = 0; a < 4; a++) {
        const vec4 K = v_sub(Q, p[a]);
        x->with_Q[a] = v_dot(Q, p[a]);
        x->K2[a] = v_dot(K, K);
        x->a1[a] = a1_shape(x->K2[a]);
        for (int b = 0; b <= a; b++)
            x->dot[a][b] = x->dot[b][a] = v_dot(p[a], p[b]);
        for (int b = 0; b < a; b++)
            x->rho[a][b] = x->rho[b][a] = rho_shape(rho, pair_mass2(x, a, b));
    }
}

SWAGE_INLINE void add_to(cplx *sum, swage_vec x, cplx z) { *sum = c_add(*sum, c_scale(x, z)); }

/* n(x,y) = (Q.x)(a.y) - (Q.y)(a.x) */
SWAGE_INLINE swage_vec crossed(const pions *x, int a, int first, int second) {
    return x->with_Q[first] * x->dot[a][second] - x->with_Q[second] * x->dot[a][first];
}

/* The pions in the order of a term's arguments: a is outside the resonance K = b + c + d. */
typedef struct order {
    int a, b, c, d;
} order;

/* R = A rho {(Q.K) [(K.d) c - (K.c) d] + n(c,d) K} */
SWAGE_INLINE void add_rho(const pions *x, order o, cplx J[4]) {
    const cplx shape = c_mul(x->a1[o.a], x->rho[o.c][o.d]);
    const swage_vec QK = x->with_Q[o.b] + x->with_Q[o.c] + x->with_Q[o.d],
                    n = crossed(x, o.a, o.c, o.d);
    const swage_vec Kc = x->dot[o.b][o.c] + x->dot[o.c][o.c] + x->dot[o.d][o.c];
    const swage_vec Kd = x->dot[o.b][o.d] + x->dot[o.c][o.d] + x->dot[o.d][o.d];
    add_to(&J[o.b], n, shape);
    add_to(&J[o.c], n + QK * Kd, shape);
    add_to(&J[o.d], n - QK * Kc, shape);
}

/* S = z A sig K^2 [(Q.K) b - (Q.b) K] */
SWAGE_INLINE void add_sigma(const pions *x, order o, double factor, cplx J[4]) {
    const cplx sigma = sigma_shape(pair_mass2(x, o.c, o.d), x->sigma_pion);
    const cplx shape =
        c_scale(factor * x->K2[o.a], c_mul(c_polar(1.39987, 0.43585), c_mul(x->a1[o.a], sigma)));
    add_to(&J[o.b], x->with_Q[o.c] + x->with_Q[o.d], shape);
    add_to(&J[o.c], -x->with_Q[o.b], shape);
    add_to(&J[o.d], -x->with_Q[o.b], shape);
}

/* W = om (rho + rho + rho) [n(c,d) b + n(d,b) c + n(b,c) d] */
SWAGE_INLINE void add_omega(const pions *x, order o, cplx J[4]) {
    const cplx rhos = c_add(x->rho[o.b][o.c], c_add(x->rho[o.b][o.d], x->rho[o.c][o.d]));
    const cplx shape = c_mul(omega_shape(x->K2[o.a]), rhos);
    add_to(&J[o.b], crossed(x, o.a, o.c, o.d), shape);
    add_to(&J[o.c], crossed(x, o.a, o.d, o.b), shape);
    add_to(&J[o.d], crossed(x, o.a, o.b, o.c), shape);
}

/* pi- pi- pi+ pi0 */
SWAGE_INLINE void one_neutral(const pions *x, cplx a1_pi[4], cplx omega_pi[4]) {
    enum { PLUS = 2, ZERO };
    for (int one = 0; one < 2; one++) {
        const int two = 1 - one;
        add_rho(x, (order){one, PLUS, two, ZERO}, a1_pi);
        add_rho(x, (order){one, two, PLUS, ZERO}, a1_pi);
        add_rho(x, (order){ZERO, one, two, PLUS}, a1_pi);
        add_sigma(x, (order){ZERO, one, two, PLUS}, 1, a1_pi);
        add_sigma(x, (order){one, ZERO, two, PLUS}, -1, a1_pi);
        add_omega(x, (order){one, PLUS, two, ZERO}, omega_pi);
    }
}

/* pi0 pi0 pi0 pi- */
SWAGE_INLINE void three_neutral(const pions *x, cplx a1_pi[4]) {
    enum { MINUS = 3 };
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        add_rho(x, (order){i, j, MINUS, k}, a1_pi);
        add_rho(x, (order){i, k, MINUS, j}, a1_pi);
        /* S is symmetric in its last two pions, which takes the place of the factor 1/2. */
        add_sigma(x, (order){i, MINUS, j, k}, 1, a1_pi);
        add_sigma(x, (order){MINUS, i, j, k}, -1, a1_pi);
    }
}

/* A tau+ has the conjugate current. */
SWAGE_INLINE cvec4 current_of(const cplx coefficients[4], const vec4 p[4], bool conjugate) {
    cvec4 J = {0};
    for (int k = 0; k < 4; k++) {
        J.re = v_add_scaled(J.re, coefficients[k].re, p[k]);
        J.im = v_add_scaled(J.im, conjugate ? -coefficients[k].im : coefficients[k].im, p[k]);
    }
    return J;
}

SWAGE_AMPLITUDE_KERNEL(evaluate, in, out) {
    const rho_constants rho = set_up_rho();
    const bool is_neutral = in->signature->vertex[FIRST] == 111;
    SWAGE_EACH(i, in->n) {
        vec4 p[4];
        for (int k = 0; k < 4; k++)
            p[k] = leg_momentum(in, FIRST + k, i);
        pions x = {.sigma_pion = is_neutral ? M_NEUTRAL : M_CHARGED};
        set_up_pions(&x, p, &rho);
        cplx terms[2][4] = {0};
        if (is_neutral)
            three_neutral(&x, terms[0]);
        else
            one_neutral(&x, terms[0], terms[1]);
        cvec4 lepton[2];
        tau_currents(in, i, lepton);
        for (size_t t = 0; t < 2; t++) {
            const cvec4 J = current_of(terms[t], p, in->conjugate);
            for (size_t spin = 0; spin < 2; spin++)
                c_store(out, 2 * t + spin, i, cv_dot(lepton[spin], J));
        }
    }
}

static const swage_signature signatures[] = {
    {.vertex = {15, 16, -211, -211, 211, 111}, .transition = "Tauto4Pi"},
    {.vertex = {15, 16, 111, 111, 111, -211}, .transition = "Tauto4Pi"}};

static const swage_term terms[] = {{0, 0}, {0, 1}};

const swage_amplitude_type tau_to_four_pions = {
    .name = "Tauto4PiNu",
    .help = "tau -> four pions and nu",
    .cite = CITE_FOUR_PIONS,
    SIGNATURES(signatures),
    .states[TAU] = 2,
    TERMS(terms),
    .evaluate = evaluate,
    .on_request = "",
};
