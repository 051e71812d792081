/* CLEO's fit of tau -> 3 pi nu, hep-ex/9902022, as Pythia 8 has it. README.md has the symbols. */
#include "pions.h"

#define M_CHARGED 0.13957
#define M_NEUTRAL 0.13498
#define NORMALIZATION 12.8

/* The couplings of a1 -> X pi, relative to the rho in an s wave. */
enum { RHO_PRIME_S, RHO_D, RHO_PRIME_D, F2_P, SIGMA_P, F0_P, N_COUPLINGS };

struct cleo {
    swage_reals sizes, phases;
    double cartesian[N_COUPLINGS][2];
};

SWAGE_INLINE swage_vec cubic_rise(swage_vec s, double threshold, double c0, double c1, double c2) {
    const swage_vec y = swage_max(s - threshold, swage_splat(0));
    return c0 * y * y * y * (1 + y * (c1 + c2 * y));
}

SWAGE_INLINE cplx a1_shape(swage_vec s) {
    const swage_vec charged =
        swage_select(s < 0.823, cubic_rise(s, 0.1753, 5.809, -3.0098, 4.5792),
                     -13.914 + s * (27.679 + s * (-13.393 + s * (3.1924 - 0.10487 * s))));
    const swage_vec neutral =
        swage_select(s < 0.823, cubic_rise(s, 0.1676, 6.2845, -2.9595, 4.3355),
                     -15.411 + s * (32.088 + s * (-17.666 + s * (4.9355 - 0.37498 * s))));
    const swage_vec kaons = swage_select(
        s > 1.39 * 1.39, root_or_zero((s - 1.39 * 1.39) * (s - 0.398 * 0.398)) / (2 * s),
        swage_splat(0));
    const swage_vec M2 = swage_splat(1.331 * 1.331);
    return c_ratio(M2, M2 - s,
                   -(0.2384 * 0.2384 / 1.0252088) * (charged + neutral + 4.7621 * 4.7621 * kaons));
}

/* The waves of a pair of pions with the squared mass s. */
typedef struct pair {
    swage_vec s, u;
    cplx P, D, T, Z;
} pair;

typedef struct decay {
    swage_vec Q2, s3;
    const struct cleo *p;
    double m; /* of the like pions */
} decay;

SWAGE_INLINE cplx coupled(const decay *d, int coupling, cplx shape) {
    const double *c = d->p->cartesian[coupling];
    return c_mul((cplx){swage_splat(c[0]), swage_splat(c[1])}, shape);
}

SWAGE_INLINE pair pair_at(const decay *d, swage_vec s) {
    const swage_vec m = swage_splat(d->m), charged = swage_splat(M_CHARGED);
    const cplx rho = breit_wigner(s, 0.7743, 0.1491, 1, m, charged);
    const cplx rho_prime = breit_wigner(s, 1.370, 0.386, 1, m, charged);
    const cplx scalars = c_add(coupled(d, SIGMA_P, breit_wigner(s, 0.860, 0.880, 0, m, m)),
                               coupled(d, F0_P, breit_wigner(s, 1.186, 0.350, 0, m, m)));
    pair x = {.s = s, .u = d->s3 - s + m * m - charged * charged};
    x.P = c_add(rho, coupled(d, RHO_PRIME_S, rho_prime));
    x.D = c_add(coupled(d, RHO_D, rho), coupled(d, RHO_PRIME_D, rho_prime));
    x.T = coupled(d, F2_P, breit_wigner(s, 1.275, 0.185, 2, m, m));
    x.Z = c_add(c_scale(swage_splat(2.0 / 3), scalars),
                c_scale((d->Q2 + s - charged * charged) * (4 * m * m - s) / (18 * s), x.T));
    return x;
}

/* X(s,t) = P(s) + [u(t) D(s) - 2 u(s) D(t)] / 3 */
SWAGE_INLINE cplx vector_part(const pair *s, const pair *t) {
    return c_add(s->P, c_sub(c_scale(t->u / 3, s->D), c_scale(2 * s->u / 3, t->D)));
}

SWAGE_INLINE cplx all_charged(const pair *s, const pair *t) {
    const cplx isoscalars = c_add(c_sub(s->Z, c_add(t->Z, t->Z)), c_scale(t->u / 2, s->T));
    return c_sub(isoscalars, vector_part(s, t));
}

SWAGE_INLINE cplx two_neutral(const pair *s, const pair *t, const pair *like) {
    return c_add(vector_part(s, t), c_add(like->Z, c_scale((s->s - t->s) / 2, like->T)));
}

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    const bool is_neutral = starts_neutral(in);
    SWAGE_EACH(i, in->n) {
        const decay d = {swage_load(in->q2 + i), swage_load(in->s[2] + i), parameters,
                         is_neutral ? M_NEUTRAL : M_CHARGED};
        const pair one = pair_at(&d, swage_load(in->s[0] + i)),
                   two = pair_at(&d, swage_load(in->s[1] + i));
        const cplx a1 = c_scale(swage_splat(NORMALIZATION), a1_shape(d.Q2));
        if (is_neutral) {
            const pair like = pair_at(&d, d.s3);
            c_store(out, F1, i, c_mul(a1, two_neutral(&two, &one, &like)));
            c_store(out, F2, i, c_mul(a1, two_neutral(&one, &two, &like)));
        } else {
            c_store(out, F1, i, c_mul(a1, all_charged(&two, &one)));
            c_store(out, F2, i, c_mul(a1, all_charged(&one, &two)));
        }
    }
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct cleo *p = parameters;
    if (p->sizes.n != N_COUPLINGS || p->phases.n != N_COUPLINGS)
        return "Sizes and Phases must each have 6 numbers";
    for (size_t k = 0; k < N_COUPLINGS; k++) {
        p->cartesian[k][0] = p->sizes.values[k] * cos(p->phases.values[k]);
        p->cartesian[k][1] = p->sizes.values[k] * sin(p->phases.values[k]);
    }
    setup->zeros = UINT64_C(1) << F4;
    return NULL;
}

static const swage_option options[] = {
    SWAGE_LIST(struct cleo, sizes, "Sizes",
               "couplings of rho' (s wave), rho and rho' (d wave), f2, sigma and f0, always in GeV",
               0.12, 0.37, 0.87, 0.71, 2.1, 0.77),
    SWAGE_LIST(struct cleo, phases, "Phases", "their phases", 3.11018, -0.471239, 1.66504, 1.75929,
               0.722566, -1.69646),
};

const swage_ff_type cleo_type = {
    .name = "CLEO",
    .help = "CLEO's fit with an a1 and seven isobars, for both three-pion modes",
    .cite = "CLEO:1999rzk",
    .rows = &(const swage_ff_row){"Tauto3Pi", NULL},
    .n_rows = 1,
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct cleo),
    .prepare = prepare,
    .evaluate = evaluate,
};
