/* The quark model of Pervin, Roberts and Capstick, nucl-th/0503030, as in EvtGen's BaryonPCR.
 *
 * Every component is a constant times one Gaussian in the recoil. */
#include <math.h>

#include <swage/vector.h>

/* The vector and axial components follow the scalar and the pseudoscalar one. */
enum { FIRST = 2, MOST = 8 };

struct pcr {
    double mQ, mq, md, aL, aLp, k2;
    double slope; /* of the exponent, in w^2 - 1 */
    double at_rest[MOST];
    int count;
};

/* The ratios that the formulas are written in. */
struct ratios {
    double x, y, t, d, b, c, aL;
};

struct state {
    void (*coefficients)(struct ratios r, double *F);
    int count, n_components;
    double n; /* the power in I_n */
};

static void ground(struct ratios r, double *F) {
    const double cy = r.c * r.y;
    F[0] = 1 + r.d * (cy + r.b * r.x);
    F[1] = cy * (r.b / 4 - r.d);
    F[2] = -r.d * r.b * r.x;
    F[3] = 1 - r.b * cy / 12;
    F[4] = -cy * (r.d + r.b / 12 + r.b * r.t);
    F[5] = r.b * (r.d * r.x + cy * r.t);
}

static void spin_half(struct ratios r, double *F) {
    const double e = r.d * r.b * r.c * (3 * r.x - 2 * r.y) / 6;
    F[0] = r.c / 2 - r.b / 6;
    F[1] = -2 * r.d + r.c / 2 - 2 * r.b * r.t + e;
    F[2] = 2 * r.b * r.t;
    F[3] = 2 * r.d - r.b / 6 + e;
    F[4] = -2 * r.d + r.c / 2 + r.b / 3;
    F[5] = r.b / 3 - e;
}

static void spin_three_halves(struct ratios r, double *F) {
    const double cy = r.c * r.y, e = r.d * r.b * cy, norm = -1 / sqrt(3);
    F[0] = norm * 3 * r.d * (1 + r.d * (cy + r.b * r.x));
    F[1] = norm * (-3 * r.d * r.d * cy / r.aL + 5 * e / 4); /* 1 / aL, in GeV, is EvtGen's */
    F[2] = norm * -r.b * (3 * r.t + 0.5);
    F[3] = norm * r.b;
    F[4] = norm * (3 * r.d - r.b / 2 - 3 * e / 4);
    F[5] = norm * (-3 * r.d * r.d * cy - e * (0.25 + 3 * r.t));
    F[6] = norm * (r.b * (3 * r.t + 0.5) + e * (1 + 6 * r.t));
    F[7] = norm * (-r.b - e);
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct pcr *p = parameters;
    const struct state *state = setup->data;
    if (!(p->mQ > 0 && p->mq > 0 && p->md > 0 && p->aL > 0 && p->aLp > 0 && p->k2 > 0))
        return "mQ, mq, md, aL, aLp and k2 must be positive";
    const double A = (p->aL * p->aL + p->aLp * p->aLp) / 2;
    const struct ratios r = {
        .x = p->aL * p->aL / A,
        .y = p->aLp * p->aLp / A,
        .t = p->md * p->md / A,
        .d = p->md / p->aL,
        .b = p->aL / p->mQ,
        .c = p->aL / p->mq,
        .aL = p->aL,
    };
    state->coefficients(r, p->at_rest);
    p->count = state->count;
    p->slope = -3 * r.t / (2 * p->k2);
    setup->zeros = (UINT64_C(1) << state->n_components) - 1;
    for (int k = 0; k < p->count; k++) {
        p->at_rest[k] *= pow(p->aL * p->aLp / A, state->n);
        setup->zeros ^= UINT64_C(1) << (FIRST + k);
    }
    return NULL;
}

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    const struct pcr *p = parameters;
    SWAGE_EACH(i, in->n) {
        const swage_vec w = swage_load(in->w + i), gaussian = swage_exp(p->slope * (w * w - 1));
        for (int k = 0; k < p->count; k++)
            swage_store(out[FIRST + k] + i, p->at_rest[k] * gaussian);
    }
}

/* These are in GeV whatever `Units` is, as in Hammer. */
/* clang-format off */
#define OPTIONS(quark, daughter)                                                                     \
    SWAGE_REAL(struct pcr, mQ, "mQ", 5.28, "b quark mass, always in GeV"),                         \
    SWAGE_REAL(struct pcr, mq, "mq", quark, "daughter quark mass, always in GeV"),                   \
    SWAGE_REAL(struct pcr, md, "md", 0.40, "light quark mass, always in GeV"),                     \
    SWAGE_REAL(struct pcr, aL, "aL", 0.59, "oscillator parameter of the parent, always in GeV"),   \
    SWAGE_REAL(struct pcr, aLp, "aLp", daughter,                                                   \
               "oscillator parameter of the daughter, always in GeV"),                             \
    SWAGE_REAL(struct pcr, k2, "k2", 1.0, "relativistic correction, which divides the exponent")
/* clang-format on */

static const swage_option ground_options[] = {OPTIONS(1.89, 0.55)},
                          excited_options[] = {OPTIONS(1.89, 0.47)},
                          proton_options[] = {OPTIONS(0.40, 0.48)};

static const swage_ff_row ground_rows[] = {{"LbtoLc", &(const struct state){ground, 6, 12, 1.5}}};
static const swage_ff_row proton_rows[] = {{"LbtoP", &(const struct state){ground, 6, 12, 1.5}}};

static const swage_ff_row excited_rows[] = {
    {"LbtoLc*2595", &(const struct state){spin_half, 6, 12, 2.5}},
    {"LbtoLc*2625", &(const struct state){spin_three_halves, 8, 16, 2.5}},
};

#define PCR(kind)                                                                                  \
    &(const swage_ff_type) {                                                                       \
        .name = "PCR",                                                                             \
        .help = "quark model of Pervin, Roberts and Capstick, as EvtGen generates it",             \
        .cite = "Pervin:2005ve", .rows = kind##_rows, .n_rows = SWAGE_COUNT(kind##_rows),          \
        .options = kind##_options, .n_options = SWAGE_COUNT(kind##_options),                       \
        .parameters_size = sizeof(struct pcr), .prepare = prepare, .evaluate = evaluate,           \
    }

static const swage_ff_type *const types[] = {PCR(ground), PCR(excited), PCR(proton), NULL};

static const swage_citation citations[] = {{"Pervin:2005ve", "nucl-th/0503030", NULL}};

SWAGE_PLUGIN(.name = "pcr", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
