/* Detmold, Lehner and Meinel, arXiv:1503.01421: a baryon's helicity form factors as series in z. */
#include "../../common/mesons.h"
#include "../../common/zexpansion.h"

enum { F_PLUS, F_0, F_PERP, G_PLUS, G_0, G_PERP, H_PLUS, H_PERP, HT_PLUS, HT_PERP, SERIES };
enum { POLE_0M, POLE_1M, POLE_0P, POLE_1P, POLES };
enum { H_S, H_P, F_1, F_2, F_3, G_1, G_2, G_3, H_1, H_2, H_3, H_4 }; /* the components */

static const int pole_of[SERIES] = {POLE_1M, POLE_0P, POLE_1M, POLE_1P, POLE_0M,
                                    POLE_1P, POLE_1M, POLE_1M, POLE_1P, POLE_1P};

struct dlm {
    swage_reals a[SERIES];
    double pole[POLES], tp, mb, mc;
};

/* A series without its constant, divided by z. */
SWAGE_INLINE swage_vec slope(swage_reals a, swage_vec z) {
    return z_series(a.n ? (swage_reals){a.values + 1, a.n - 1} : a, z);
}

/* Stores X(a, b) = ([M b - (M w - m) a] / q2, [(M - m w) a - m b] / q2) in two rows. */
SWAGE_INLINE void store_pair(const swage_recoil *in, size_t i, swage_vec a, swage_vec b,
                             swage_row *out) {
    const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i), w = swage_load(in->w + i);
    const swage_vec over_q2 = 1 / swage_load(in->q2 + i);
    swage_store(out[0] + i, (M * b - (M * w - m) * a) * over_q2);
    swage_store(out[1] + i, ((M - m * w) * a - m * b) * over_q2);
}

typedef struct helicity_values {
    swage_vec F[SERIES];
    swage_vec g_gap, ht_gap; /* (g_perp - g_plus) / (w - 1) and (ht_plus - ht_perp) / (w - 1) */
} helicity_values;

/* The quotients by w - 1 are cancelled against z = 2 M m (w - 1) / (s(q2) + s(t_0))^2. */
SWAGE_INLINE helicity_values sum_series(const struct dlm *p, swage_vec M, swage_vec m,
                                        swage_vec q2) {
    swage_vec z[POLES], pole[POLES], sum[POLES];
    for (int k = 0; k < POLES; k++) {
        const double t_plus = p->tp > 0 ? p->tp : p->pole[k] * p->pole[k];
        const swage_vec s = swage_sqrt(t_plus - q2), s0 = swage_sqrt(t_plus - (M - m) * (M - m));
        z[k] = z_of(s, s0);
        sum[k] = s + s0;
        pole[k] = z_pole(q2, p->pole[k]);
    }
    helicity_values x;
    for (int j = 0; j < SERIES; j++)
        x.F[j] = pole[pole_of[j]] * z_series(p->a[j], z[pole_of[j]]);
    const swage_vec axial = z[POLE_1P], z_over_gap = 2 * M * m / (sum[POLE_1P] * sum[POLE_1P]);
    const swage_vec g = pole[POLE_1P] * (slope(p->a[G_PERP], axial) - slope(p->a[G_PLUS], axial));
    const swage_vec ht =
        pole[POLE_1P] * (slope(p->a[HT_PLUS], axial) - slope(p->a[HT_PERP], axial));
    x.F[G_PERP] = x.F[G_PLUS] + axial * g;
    x.g_gap = z_over_gap * g;
    x.ht_gap = z_over_gap * ht;
    return x;
}

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    const struct dlm *p = parameters;
    SWAGE_EACH(i, in->n) {
        const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i);
        const swage_vec over_wp = 1 / (swage_load(in->w + i) + 1);
        const helicity_values x = sum_series(p, M, m, swage_load(in->q2 + i));
        const swage_vec *F = x.F;
        swage_store(out[H_S] + i, F[F_0] * (M - m) / (p->mb - p->mc));
        swage_store(out[H_P] + i, F[G_0] * (M + m) / (p->mb + p->mc));
        swage_store(out[F_1] + i, F[F_PERP]);
        swage_store(out[G_1] + i, F[G_PERP]);
        swage_store(out[H_1] + i, F[HT_PLUS]);
        store_pair(in, i, (F[F_PLUS] - F[F_PERP]) * (M + m) * over_wp,
                   (F[F_0] - F[F_PERP]) * (M - m), out + F_2);
        store_pair(in, i, x.g_gap * (M - m), (F[G_PERP] - F[G_0]) * (M + m), out + G_2);
        store_pair(in, i, x.ht_gap * (M - m), (F[HT_PLUS] - F[H_PERP]) * (M + m), out + H_2);
        const swage_vec h_2 = swage_load(out[H_2] + i), h_3 = swage_load(out[H_3] + i);
        swage_store(out[H_4] + i, (F[HT_PLUS] - h_2 + h_3 - F[H_PLUS]) * over_wp);
    }
}

static bool repeats_constant(swage_reals perp, swage_reals plus) {
    return !perp.n || perp.values[0] == 0 || (plus.n && perp.values[0] == plus.values[0]);
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    const struct dlm *p = parameters;
    const double *endpoint = setup->data;
    for (int k = 0; k < POLES; k++)
        if (!(p->pole[k] > *endpoint))
            return "each pole mass must be above M - m";
    if (p->tp != 0 && !(p->tp > *endpoint * *endpoint))
        return "tp must be 0, or above (M - m)^2";
    if (!repeats_constant(p->a[G_PERP], p->a[G_PLUS]) ||
        !repeats_constant(p->a[HT_PERP], p->a[HT_PLUS]))
        return "gperp[0] and htperp[0] are taken from gplus and htplus: give them as 0";
    if (!p->a[H_PLUS].n && !p->a[H_PERP].n && !p->a[HT_PLUS].n && !p->a[HT_PERP].n)
        setup->zeros = FF_BIT(H_1) | FF_BIT(H_2) | FF_BIT(H_3) | FF_BIT(H_4);
    return p->mb > p->mc && p->mc >= 0 ? NULL : "the quark masses must have 0 <= mc < mb";
}

#define COEFFICIENTS(series, name, ...)                                                            \
    SWAGE_LIST(struct dlm, a[series], name, "coefficients of z^n", __VA_ARGS__)
#define MASS(member, name, value, help) SWAGE_REAL_GEV(struct dlm, member, name, value, 1, help)

/* The first-order fit of arXiv:1503.01421 and 1702.02243, rounded. */
static const swage_option options[] = {
    COEFFICIENTS(F_PLUS, "fplus", 0.814585, -4.89877),
    COEFFICIENTS(F_0, "f0", 0.743926, -4.64765),
    COEFFICIENTS(F_PERP, "fperp", 1.078, -6.41708),
    COEFFICIENTS(G_PLUS, "gplus", 0.684656, -4.43116),
    COEFFICIENTS(G_0, "g0", 0.739605, -4.36646),
    COEFFICIENTS(G_PERP, "gperp", 0, -4.46336),
    COEFFICIENTS(H_PLUS, "hplus", 0.975182, -5.49998),
    COEFFICIENTS(H_PERP, "hperp", 0.705395, -4.3578),
    COEFFICIENTS(HT_PLUS, "htplus", 0.672751, -4.43218),
    COEFFICIENTS(HT_PERP, "htperp", 0, -4.49278),
    MASS(pole[POLE_0M], "m0m", 6.276, "mass of the 0- pole, in g_0"),
    MASS(pole[POLE_1M], "m1m", 6.332, "mass of the 1- pole, in f_plus, f_perp, h_plus, h_perp"),
    MASS(pole[POLE_0P], "m0p", 6.725, "mass of the 0+ pole, in f_0"),
    MASS(pole[POLE_1P], "m1p", 6.768, "mass of the 1+ pole, in the other four"),
    SWAGE_REAL_GEV(struct dlm, tp, "tp", 0, 2, "the branch point t_+; 0 for each pole's square"),
    MASS(mb, "mb", 4.18, "b quark mass, in h_S and h_P"),
    MASS(mc, "mc", 0.92, "c quark mass, in h_S and h_P"),
};

static const swage_ff_type dlm = {
    .name = "DLM",
    .help = "helicity form factors as series in z over a single pole",
    .cite = "Detmold:2015aaa Datta:2017aue",
    .rows = &(const swage_ff_row){"LbtoLc", Z_ENDPOINT(3.34)},
    .n_rows = 1,
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct dlm),
    .prepare = prepare,
    .evaluate = evaluate,
};

static const swage_ff_type *const types[] = {&dlm, NULL};

static const swage_citation citations[] = {{"Detmold:2015aaa", "1503.01421", NULL},
                                           {"Datta:2017aue", "1702.02243", NULL}};

SWAGE_PLUGIN(.name = "dlm", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
