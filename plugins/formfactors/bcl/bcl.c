/* Bourrely, Caprini and Lellouch, arXiv:0807.2722: series in z over a single pole. */
#include <math.h>

#include "../../common/mesons.h"
#include "../../common/zexpansion.h"

struct transition {
    double endpoint;     /* M - m */
    bool may_lack_tp;    /* t_+ is (M + m)^2 if `tp` is 0 */
    bool pole_p, pole_0; /* poles that no option switches */
    bool about_zero;     /* z vanishes at q2 = 0, and the constraint shifts a0_0 */
};

struct bcl {
    swage_reals ap, a0;
    bool constrain, pole_p, pole_0;
    double tp, mass_p, mass_0;
    bool about_zero;
    double ap_N; /* the coefficient of z^N */
};

/* What ap_n contributes to the coefficient of z^N, which gives f_+ its threshold behaviour. */
static inline double threshold_term(size_t n, size_t N) {
    return ((N - n) % 2 ? 1.0 : -1.0) * (double)n / (double)N;
}

struct point {
    swage_vec z, z_0;
    swage_vec over_Pp, over_P0;
    swage_vec C; /* per unit of A(z_0) - B(z_0) */
};

SWAGE_INLINE struct point point_at(const struct bcl *p, const swage_recoil *in, size_t i) {
    const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i),
                    q2 = swage_load(in->q2 + i);
    const swage_vec root_plus = p->tp > 0 ? swage_splat(sqrt(p->tp)) : M + m;
    const swage_vec t_plus = root_plus * root_plus, one = swage_splat(1);
    const swage_vec s0 =
        p->about_zero ? root_plus : z_optimal_s0(root_plus, swage_sqrt(t_plus - (M - m) * (M - m)));
    struct point x = {
        .z = z_of(swage_sqrt(t_plus - q2), s0),
        .z_0 = z_of(root_plus, s0),
        .over_Pp = p->pole_p ? z_pole(q2, p->mass_p) : one,
        .over_P0 = p->pole_0 ? z_pole(q2, p->mass_0) : one,
    };
    if (p->constrain)
        x.C = p->about_zero ? one : z_power(x.z / x.z_0, p->a0.n);
    return x;
}

/* From A and B at z, and their difference at z_0. */
SWAGE_INLINE void store(swage_row *out, size_t i, const struct point *x, swage_vec A, swage_vec B,
                        swage_vec gap) {
    swage_store(out[FF_F0] + i, (B + gap * x->C) * x->over_P0);
    swage_store(out[FF_FPLUS] + i, A * x->over_Pp);
}

SWAGE_INLINE void compute(const struct bcl *p, const swage_recoil *in, swage_row *out,
                          bool derivatives) {
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(p, in, i);
        const swage_vec z_N = z_power(x.z, p->ap.n), z_0_N = z_power(x.z_0, p->ap.n), zero = {0};
        store(out, i, &x, z_series(p->ap, x.z) + p->ap_N * z_N, z_series(p->a0, x.z),
              z_series(p->ap, x.z_0) + p->ap_N * z_0_N - z_series(p->a0, x.z_0));
        if (!derivatives)
            continue;
        swage_row *next = out;
        for (size_t n = 0; n < p->ap.n; n++) {
            const double last = threshold_term(n, p->ap.n);
            store(next += FF_PSEUDOSCALAR_COUNT, i, &x, z_power(x.z, n) + last * z_N, zero,
                  z_power(x.z_0, n) + last * z_0_N);
        }
        for (size_t n = 0; n < p->a0.n; n++)
            store(next += FF_PSEUDOSCALAR_COUNT, i, &x, zero, z_power(x.z, n), -z_power(x.z_0, n));
    }
}

SWAGE_FF_KERNEL(evaluate, p, in, out) { compute(p, in, out, false); }
SWAGE_FF_KERNEL(differentiate, p, in, out) { compute(p, in, out, true); }

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct bcl *p = parameters;
    const struct transition *row = setup->data;
    p->pole_p |= row->pole_p;
    p->pole_0 |= row->pole_0;
    p->about_zero = row->about_zero;
    if (!(p->tp > row->endpoint * row->endpoint) && !(p->tp == 0 && row->may_lack_tp))
        return "tp must be above (M - m)^2";
    if ((p->pole_p && !(p->mass_p > row->endpoint)) || (p->pole_0 && !(p->mass_0 > row->endpoint)))
        return "each pole mass must be above M - m";
    p->ap_N = 0;
    for (size_t n = 0; n < p->ap.n; n++)
        p->ap_N += threshold_term(n, p->ap.n) * p->ap.values[n];
    setup->zeros = FF_BIT(FF_FS) | FF_BIT(FF_FT);
    setup->n_parameters = p->ap.n + p->a0.n;
    z_limit_columns(setup);
    return NULL;
}

/* ---- The four fits ----
 *
 * The columns of a matrix are the principal directions of the fit's covariance, scaled to one
 * standard deviation. */

#define AP(...) SWAGE_LIST(struct bcl, ap, "ap", "coefficients of f_+", __VA_ARGS__)
#define A0(...) SWAGE_LIST(struct bcl, a0, "a0", "coefficients of f_0", __VA_ARGS__)
#define CONSTRAIN(value)                                                                           \
    SWAGE_FLAG(struct bcl, constrain, "q2cons", value, "impose f_0 = f_+ at q2 = 0")
#define TP(value, more) SWAGE_REAL_GEV(struct bcl, tp, "tp", value, 2, "the branch point t_+" more)
#define POLE_P(name, value)                                                                        \
    SWAGE_REAL_GEV(struct bcl, mass_p, name, value, 1, "mass of the 1- pole, in f_+")
#define POLE_0(name, value)                                                                        \
    SWAGE_REAL_GEV(struct bcl, mass_0, name, value, 1, "mass of the 0+ pole, in f_0")

/* arXiv:1503.07839, Table XIX. */
static const struct transition pion = {.endpoint = 5.14, .may_lack_tp = true, .pole_p = true};

static const swage_option pion_options[] = {
    AP(0.419, -0.495, -0.43, 0.22),
    A0(0.510, -1.700, 1.53, 4.52),
    CONSTRAIN(false),
    POLE_P("m1m", 5.325),
};

/* clang-format off */
static const double pion_directions[8 * 8] = {
    -0.000317026, -0.00474679, -0.00163407, -0.00129409, 0.00755911, 0.00916734, -0.000892999,
        0.000211949,
    0.000815168, -0.0477344, -0.0084102, -0.00571681, -0.0227319, 0.00276067, 0.00299688,
        0.000064176,
    0.0274469, 0.123528, 0.01989, -0.00766265, -0.020577, 0.000159396, -0.00311267, 9.60587e-6,
    -0.0684033, 0.302285, 0.00383034, 0.000658676, 0.00511887, 0.000536951, 0.00175753, 8.90054e-6,
    -0.00751714, -0.000351954, 0.00898363, 0.0111163, -0.00138701, 0.00990563, -0.0000664247,
        -0.000205036,
    -0.0622473, -0.0109081, 0.00329588, -0.0518798, 0.00504893, 0.00154931, 0.000152337,
        -0.0000568998,
    0.0898965, 0.0259681, -0.165351, -0.00139355, -0.00107535, 0.00039169, -0.000444994,
        -0.0000166918,
    0.829619, 0.0172467, 0.0179113, -0.00332793, 0.00161083, 0.000203347, 0.000303651, -3.88438e-6,
};
/* clang-format on */

/* arXiv:2111.09849, Table 48. */
static const struct transition kaon = {.endpoint = 4.87, .pole_p = true, .pole_0 = true};

static const swage_option kaon_options[] = {
    AP(0.374, -0.672, 0.07, 1.34),
    A0(0.2203, 0.089, 0.24),
    CONSTRAIN(true),
    TP((5.280 + 0.13957) * (5.280 + 0.13957), ""),
    POLE_P("m1m", 5.325),
    POLE_0("m0p", 5.68),
};

/* clang-format off */
static const double kaon_directions[7 * 7] = {
    0.00219874, 0.00503931, 0.00545253, -0.0027279, -0.00802577, 0.00347875, -0.000291095,
    -0.0200244, 0.0486776, 0.0211644, 0.0289072, 0.00640553, 0.000962853, -0.0000563584,
    -0.281887, 0.0934452, -0.088924, 0.000503329, 0.000439422, 0.000193383, -0.0000115601,
    -0.508664, -0.104292, 0.0279807, 0.0012435, 0.0000479501, 0.0000248239, -2.64461e-6,
    -0.00237505, 0.00227081, 0.000895574, 0.00158555, -0.0039699, 0.00403484, 0.000294166,
    -0.0368324, 0.0371708, 0.0108756, 0.0109032, -0.016378, -0.00230361, 0.0000509403,
    -0.15814, 0.154108, 0.0633564, -0.0111585, 0.00201402, -0.0000221714, 0.000015919,
};
/* clang-format on */

/* arXiv:2506.15256, Table IV. */
static const struct transition d = {.endpoint = 3.41, .may_lack_tp = true};

static const swage_option d_options[] = {
    AP(0.8959, -8.03, 49.3),
    A0(0.7813, -3.38),
    CONSTRAIN(true),
    TP(0, "; 0 for (M + m)^2"),
    POLE_P("m1m", 6.329),
    POLE_0("m0p", 6.716),
    SWAGE_FLAG(struct bcl, pole_p, "WithFpPole", false, "give f_+ the pole at m1m"),
    SWAGE_FLAG(struct bcl, pole_0, "WithF0Pole", false, "give f_0 the pole at m0p"),
};

/* clang-format off */
static const double d_directions[5 * 5] = {
    0.00349287, 0.00434816, -0.00433107, 0.00585061, 0.000738581,
    -0.0256049, 0.142335, 0.0398125, 0.000300215, 0.0000196476,
    -3.1, -0.00227757, -0.0000276845, 0.0000130019, 2.89463e-7,
    0.00226049, 0.00347594, -0.00193896, 0.00563425, -0.000770538,
    -0.0241045, 0.142672, -0.0395398, -0.000614875, -0.0000233333,
};
/* clang-format on */

/* arXiv:1906.00701, Appendix A. */
static const struct transition ds = {
    .endpoint = 3.40, .pole_p = true, .pole_0 = true, .about_zero = true};

static const swage_option ds_options[] = {
    AP(0.66574, -3.23599, 0.07),
    A0(0.66574, -0.25944, -0.10636),
    CONSTRAIN(true),
    TP((5.3669 + 1.9683) * (5.3669 + 1.9683), ""),
    POLE_P("mBcs", 6.329),
    POLE_0("mBc0", 6.704),
};

/* clang-format off */
static const double ds_directions[6 * 6] = {
    -0.0000172275, 0.00044327, -0.000541474, 0.00802031, 0.00922955, 0,
    -0.0525954, 0.109887, -0.435341, -0.00814674, -2.60015e-7, 0,
    -2.01097, 0.0000907809, 0.0114307, 0.000187775, -8.55898e-8, 0,
    -0.0000172275, 0.00044327, -0.000541474, 0.00802031, 0.00922955, 0,
    -0.0000596941, 0.092848, -0.0141272, 0.229062, -0.000644935, 0,
    0.00328807, 1.81495, 0.0270804, -0.0112288, 0.0000285005, 0,
};
/* clang-format on */

static const char *const shifts[] = {"delta_e1", "delta_e2", "delta_e3", "delta_e4",
                                     "delta_e5", "delta_e6", "delta_e7", "delta_e8"};

#define BCL(prefix, fit, K, keys)                                                                  \
    &(const swage_ff_type) {                                                                       \
        .name = "BCL", .help = "series in z over a single pole", .cite = keys,                     \
        .rows = &(const swage_ff_row){prefix, &fit}, .n_rows = 1, .options = fit##_options,        \
        .n_options = SWAGE_COUNT(fit##_options), .parameters_size = sizeof(struct bcl),            \
        .prepare = prepare, .evaluate = evaluate,                                                  \
        .variations = &(const swage_ff_variations){.matrix = "eigmatrix",                          \
                                                   .names = shifts,                                \
                                                   .n_names = K,                                   \
                                                   .defaults = fit##_directions,                   \
                                                   .differentiate = differentiate},                \
    }

static const swage_ff_type *const types[] = {
    BCL("BtoPi", pion, 8, "Aoki:2019cca FermilabLattice:2015mwy"),
    BCL("BstoK", kaon, 7, "FlavourLatticeAveragingGroupFLAG:2021npn"),
    BCL("BtoD", d, 5, "Belle-II:2025rna FlavourLatticeAveragingGroupFLAG:2024oxs"),
    BCL("BstoDs", ds, 6, "McLean:2019qcx"),
    NULL,
};

static const swage_citation citations[] = {
    {"Aoki:2019cca", "1902.08191", NULL},
    {"FermilabLattice:2015mwy", "1503.07839", NULL},
    {"FlavourLatticeAveragingGroupFLAG:2021npn", "2111.09849", NULL},
    {"Belle-II:2025rna", "2506.15256", NULL},
    {"FlavourLatticeAveragingGroupFLAG:2024oxs", "2411.04268", NULL},
    {"McLean:2019qcx", "1906.00701", NULL},
};

SWAGE_PLUGIN(.name = "bcl", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
