/* Leljak, Melic and van Dyk, arXiv:2102.07233: B -> pi as series in z that are 1 at q2 = 0. */
#include "../../common/mesons.h"
#include "../../common/zexpansion.h"

enum { ORDER = 4 };

struct lmvd {
    double fp0, fT0;
    swage_reals bp, b0, bT; /* from the coefficient of d_0 = 0 on */
    double m1m, m0p, mb, mu;
};

/* S(b) = 1 + sum_k b_k (d_k - (-1)^k (k/4) d_4), which has the threshold behaviour of a P wave. */
SWAGE_INLINE swage_vec p_wave(swage_reals b, const swage_vec d[ORDER + 1]) {
    swage_vec sum = swage_splat(1);
    for (size_t k = 1; k < b.n; k++)
        sum += b.values[k] * (d[k] - (k % 2 ? -1.0 : 1.0) * (double)k / ORDER * d[ORDER]);
    return sum;
}

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    const struct lmvd *p = parameters;
    SWAGE_EACH(i, in->n) {
        const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i);
        const swage_vec q2 = swage_load(in->q2 + i),
                        s0 = z_optimal_s0(M + m, 2 * swage_sqrt(M * m));
        const swage_vec z = z_of(swage_sqrt((M + m) * (M + m) - q2), s0), z_0 = z_of(M + m, s0);
        swage_vec d[ORDER + 1], s_wave = swage_splat(1);
        for (size_t k = 0; k <= ORDER; k++) {
            d[k] = z_power(z, k) - z_power(z_0, k);
            s_wave += (k < p->b0.n ? p->b0.values[k] : 0) * d[k];
        }
        const swage_vec pole = z_pole(q2, p->m1m), f_0 = p->fp0 * s_wave * z_pole(q2, p->m0p);
        swage_store(out[FF_FS] + i, f_0 * (M + m) * (M - m) / (p->mb - p->mu));
        swage_store(out[FF_F0] + i, f_0);
        swage_store(out[FF_FPLUS] + i, p->fp0 * p_wave(p->bp, d) * pole);
        swage_store(out[FF_FT] + i, p->fT0 * p_wave(p->bT, d) * pole / (M + m));
    }
}

static bool counts_from_one(swage_reals b, size_t last) {
    return b.n <= last + 1 && (!b.n || b.values[0] == 0);
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    const struct lmvd *p = parameters;
    const double *endpoint = setup->data;
    if (!counts_from_one(p->bp, ORDER - 1) || !counts_from_one(p->bT, ORDER - 1) ||
        !counts_from_one(p->b0, ORDER))
        return "each list starts with 0, and then has b_1 to at most b_3, or b_4 for b0";
    if (!(p->m1m > *endpoint && p->m0p > *endpoint))
        return "each pole mass must be above M - m";
    return p->mb > p->mu && p->mu >= 0 ? NULL : "the quark masses must have 0 <= mu < mb";
}

/* The paper's fit to light-cone sum rules and the lattice, rounded. */
static const swage_option options[] = {
    SWAGE_REAL(struct lmvd, fp0, "fp0", 0.234676, "f_+ and f_0 at q2 = 0"),
    SWAGE_REAL(struct lmvd, fT0, "fT0", 0.235008, "(M + m) f_T at q2 = 0"),
    SWAGE_LIST(struct lmvd, bp, "bp", "0, then b_1 to b_3 of f_+", 0, -2.45084, -0.150972,
               -0.90246),
    SWAGE_LIST(struct lmvd, b0, "b0", "0, then b_1 to b_4 of f_0", 0, 0.399089, 0.0697391, 3.66744,
               1.47249),
    SWAGE_LIST(struct lmvd, bT, "bT", "0, then b_1 to b_3 of f_T", 0, -2.44908, -1.07896, 2.55919),
    SWAGE_REAL_GEV(struct lmvd, m1m, "m1m", 5.325, 1, "mass of the 1- pole, in f_+ and f_T"),
    SWAGE_REAL_GEV(struct lmvd, m0p, "m0p", 5.54, 1, "mass of the 0+ pole, in f_0"),
    SWAGE_REAL_GEV(struct lmvd, mb, "mb", 4.18, 1, "b quark mass, in f_S"),
    SWAGE_REAL_GEV(struct lmvd, mu, "mu", 0.0018, 1, "u quark mass, in f_S"),
};

static const swage_ff_type lmvd = {
    .name = "LMvD",
    .help = "series in z over a single pole, normalized at q2 = 0",
    .cite = "Leljak:2021vte",
    .rows = &(const swage_ff_row){"BtoPi", Z_ENDPOINT(5.145)},
    .n_rows = 1,
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct lmvd),
    .prepare = prepare,
    .evaluate = evaluate,
};

static const swage_ff_type *const types[] = {&lmvd, NULL};

static const swage_citation citations[] = {{"Leljak:2021vte", "2102.07233", NULL}};

SWAGE_PLUGIN(.name = "lmvd", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
