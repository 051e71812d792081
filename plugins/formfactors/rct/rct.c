/* Resonance chiral theory for tau -> 3 pi nu: arXiv:1203.3955 and 1310.1053. */
#include <math.h>

#include "../../common/fourvector.h"

#define M_PION 0.1396 /* only to check options with */
#define M_KAON 0.494
#define ALPHA_EM (1 / 137.036)

/* The least velocity of a pair of pions. Rounding or unequal masses can put a pair below its
 * threshold, and at the threshold a Coulomb factor is infinite or 0. */
#define LEAST_V 1e-4

struct rct {
    double M_rho, M_prime, G_prime, b, M_A, G_A, M_S, G_S, V_ud;
    double alpha, beta, gamma, delta, R, f, F_V, F_A;
    double g, l1, l2;
};

/* What the whole decay shares. */
struct decay {
    swage_vec Q2, over_Q2, m2, s3;
    swage_vec over_v_prime, over_v_S; /* 1 / v at M'^2 and at M_S^2 */
};

/* A pair of oppositely charged pions. */
struct pair {
    swage_vec s, v, H;
    cplx rho, sigma;
};

SWAGE_INLINE swage_vec velocity(swage_vec m2, swage_vec s) {
    return swage_sqrt(swage_max(1 - 4 * m2 / s, swage_splat(LEAST_V * LEAST_V)));
}

/* factor / (s - M^2 + i M G) */
SWAGE_INLINE cplx propagator(swage_vec factor, swage_vec s, double M, swage_vec G) {
    const swage_vec re = s - M * M, im = M * G;
    return c_scale(factor / (re * re + im * im), (cplx){re, -im});
}

SWAGE_INLINE cplx add_scaled(cplx sum, swage_vec x, cplx a) { return c_add(sum, c_scale(x, a)); }

SWAGE_INLINE swage_vec cube(swage_vec x) { return x * x * x; }

SWAGE_INLINE struct pair pair_at(const struct rct *p, const struct decay *d, swage_vec s) {
    const swage_vec v = velocity(d->m2, s);
    const swage_vec v_K = swage_sqrt(swage_max(1 - 4 * M_KAON * M_KAON / s, swage_splat(0)));
    const swage_vec G_rho = p->M_rho / (96 * M_PI * p->f * p->f) * s * (cube(v) + cube(v_K) / 2);
    const swage_vec G_prime =
        p->G_prime / (p->M_prime * p->M_prime) * s * cube(v * d->over_v_prime);
    const swage_vec lambda = (d->Q2 - s - d->m2) * (d->Q2 - s - d->m2) - 4 * s * d->m2;
    const swage_vec damping = swage_exp(-p->R * p->R / 8 * lambda * d->over_Q2);
    return (struct pair){
        .s = s,
        .v = v,
        .H = p->l2 + (p->l1 * s - (p->l1 + p->l2) / 4 * d->m2) * d->over_Q2,
        .rho = c_add(propagator(swage_splat(1 / (1 + p->b)), s, p->M_rho, G_rho),
                     propagator(swage_splat(p->b / (1 + p->b)), s, p->M_prime, G_prime)),
        .sigma = propagator(-p->M_S * p->M_S * damping, s, p->M_S, p->G_S * v * d->over_v_S),
    };
}

/* The sum of rho and sigma of both pairs, with these factors. */
SWAGE_INLINE cplx resonances(const struct pair *s, const struct pair *t, swage_vec rho_s,
                             swage_vec rho_t, double sigma_s, double sigma_t) {
    const cplx rho = add_scaled(c_scale(rho_s, s->rho), rho_t, t->rho);
    return add_scaled(add_scaled(rho, swage_splat(sigma_s), s->sigma), swage_splat(sigma_t),
                      t->sigma);
}

/* `a1` is the factor of Y. */
SWAGE_INLINE cplx T(const struct rct *p, const struct decay *d, cplx a1, const struct pair *s,
                    const struct pair *t) {
    const double k = 2 * p->g - 1;
    const cplx X = resonances(s, t, 3 * s->s - k * (2 * d->Q2 - 2 * s->s - d->s3),
                              -k * (d->s3 - s->s), p->alpha, p->beta);
    const cplx Y = resonances(s, t, s->H * (2 * d->Q2 + s->s - d->s3) - 3 * (p->l1 + p->l2) * s->s,
                              t->H * (d->s3 - s->s), p->gamma, p->delta);
    return add_scaled(c_mul(a1, Y), swage_splat(M_SQRT2 / 3), (cplx){X.re - 2, X.im});
}

/* C(x) of a pair that attracts (sign 1) or repels (-1). */
SWAGE_INLINE swage_vec coulomb(swage_vec v, double sign) {
    const swage_vec x = sign * M_PI * ALPHA_EM * (1 + v * v) / v;
    return x / (1 - swage_exp(-x));
}

/* The mode lists the pion of opposite charge last, so that in->s starts with s1 and s2. */
SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    const struct rct *p = parameters;
    SWAGE_EACH(i, in->n) {
        struct decay d = {.Q2 = swage_load(in->q2 + i)};
        const swage_vec s1 = swage_load(in->s[0] + i), s2 = swage_load(in->s[1] + i);
        for (int k = 0; k < 3; k++)
            d.m2 += swage_load(in->masses[k] + i) * swage_load(in->masses[k] + i) * (1.0 / 3);
        d.over_Q2 = 1 / d.Q2;
        d.s3 = d.Q2 + 3 * d.m2 - s1 - s2;
        d.over_v_prime = 1 / velocity(d.m2, swage_splat(p->M_prime * p->M_prime));
        d.over_v_S = 1 / velocity(d.m2, swage_splat(p->M_S * p->M_S));

        const struct pair one = pair_at(p, &d, s1), two = pair_at(p, &d, s2);
        const cplx a1 =
            propagator(4 * p->F_A / (3 * p->F_V) * d.Q2, d.Q2, p->M_A, swage_splat(p->G_A));
        const swage_vec N =
            p->V_ud / p->f *
            swage_sqrt(coulomb(one.v, 1) * coulomb(two.v, 1) * coulomb(velocity(d.m2, d.s3), -1));
        cplx scalar = c_real(d.s3 - d.m2 - d.Q2);
        scalar = add_scaled(scalar, -p->g * s1 * (d.s3 - s2), one.rho);
        scalar = add_scaled(scalar, -p->g * s2 * (d.s3 - s1), two.rho);
        c_store(out, 0, i, c_scale(N, T(p, &d, a1, &two, &one)));
        c_store(out, 1, i, c_scale(N, T(p, &d, a1, &one, &two)));
        c_store(out, 2, i, c_scale(N * M_SQRT2 * d.m2 * d.over_Q2 / (d.Q2 - d.m2), scalar));
    }
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct rct *p = parameters;
    (void)setup;
    if (!(fmin(fmin(p->M_rho, p->M_prime), fmin(p->M_S, p->M_A)) > 2 * M_PION))
        return "MRho, MRhoP, MS and MA must be above two pion masses";
    if (!(p->G_prime > 0 && p->G_A > 0 && p->G_S > 0))
        return "GRhoP, GA and GS must be positive";
    if (!(p->f > 0 && p->F_V > 0 && p->F_A > 0 && p->V_ud > 0))
        return "fPi, FV, FA and Vud must be positive";
    if (p->b == -1)
        return "betaRhoP must not be -1";
    p->g = p->f * p->f / (p->F_V * p->F_V);
    p->l1 = p->F_V / (2 * M_SQRT2 * p->F_A);
    p->l2 = (2 * p->g - 1) * p->l1;
    return NULL;
}

static const swage_ff_row rows[] = {{"Tauto3Pi", NULL}};

static const swage_option options[] = {
    SWAGE_REAL_GEV(struct rct, M_rho, "MRho", 0.7718, 1, "mass of the rho"),
    SWAGE_REAL_GEV(struct rct, M_prime, "MRhoP", 1.35, 1, "mass of the rho'"),
    SWAGE_REAL_GEV(struct rct, G_prime, "GRhoP", 0.44, 1, "width of the rho'"),
    SWAGE_REAL(struct rct, b, "betaRhoP", -0.318, "admixture of the rho' to the rho"),
    SWAGE_REAL_GEV(struct rct, M_A, "MA", 1.091, 1, "mass of the a1"),
    SWAGE_REAL_GEV(struct rct, G_A, "GA", 0.5, 1, "width of the a1, which is constant"),
    SWAGE_REAL_GEV(struct rct, M_S, "MS", 0.48, 1, "mass of the sigma"),
    SWAGE_REAL_GEV(struct rct, G_S, "GS", 0.7, 1, "width of the sigma"),
    SWAGE_REAL(struct rct, alpha, "alphaS", -8, "coupling of sig(s) in the one-resonance term"),
    SWAGE_REAL(struct rct, beta, "betaS", 9, "coupling of sig(t) in the one-resonance term"),
    SWAGE_REAL(struct rct, gamma, "gammaS", 1.2, "coupling of sig(s) in the two-resonance term"),
    SWAGE_REAL(struct rct, delta, "deltaS", 0.6, "coupling of sig(t) in the two-resonance term"),
    SWAGE_REAL_GEV(struct rct, R, "RS", 1.8, -1, "radius in the sigma's form factor"),
    SWAGE_REAL_GEV(struct rct, f, "fPi", 0.0913, 1, "pion decay constant"),
    SWAGE_REAL_GEV(struct rct, F_V, "FV", 0.1686, 1, "coupling of the vector resonance"),
    SWAGE_REAL_GEV(struct rct, F_A, "FA", 0.131, 1, "coupling of the axial resonance"),
    SWAGE_REAL(struct rct, V_ud, "Vud", 0.9741968538237024,
               "CKM element; the default is sqrt(1 - 0.2257^2)"),
};

static const swage_ff_type rct = {
    .name = "RCT",
    .help = "resonance chiral theory with rho, rho', a1 and sigma",
    .cite = "Shekhovtsova:2012ra Nugent:2013hxa",
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct rct),
    .prepare = prepare,
    .evaluate = evaluate,
};

static const swage_ff_type *const types[] = {&rct, NULL};

static const swage_citation citations[] = {
    {"Shekhovtsova:2012ra", "1203.3955", NULL},
    {"Nugent:2013hxa", "1310.1053", NULL},
};

SWAGE_PLUGIN(.name = "rct", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
