/* Bharucha, Straub and Zwicky, arXiv:1503.05534: B -> rho and omega from light-cone sum rules. */
#include "../../common/mesons.h"
#include "../../common/zexpansion.h"

enum { POLE_0M, POLE_1M, POLE_1P, POLES };
enum { LONGEST = 4, VARIED = 3 }; /* coefficients of a list */

struct bsz {
    swage_reals a[FF_LIGHT_COUNT]; /* A_P has none: it follows from A_0 */
    double mR[POLES], mb, mu;
    bool negate_T2;
};

static const int pole_of[FF_LIGHT_COUNT] = {
    [FF_LIGHT_V] = POLE_1M,   [FF_LIGHT_A0] = POLE_0M, [FF_LIGHT_A1] = POLE_1P,
    [FF_LIGHT_A12] = POLE_1P, [FF_LIGHT_T1] = POLE_1M, [FF_LIGHT_T2] = POLE_1P,
    [FF_LIGHT_T23] = POLE_1P,
};

SWAGE_INLINE void store(swage_row *out, size_t i, int component, swage_vec F, swage_vec to_AP) {
    swage_store(out[component] + i, F);
    if (component == FF_LIGHT_A0)
        swage_store(out[FF_LIGHT_AP] + i, to_AP * F);
}

SWAGE_INLINE void compute(const struct bsz *p, const swage_recoil *in, swage_row *out,
                          bool derivatives) {
    SWAGE_EACH(i, in->n) {
        const swage_vec m = swage_load(in->m + i), q2 = swage_load(in->q2 + i);
        const swage_vec x = z_from_zero(swage_load(in->M + i), m, q2);
        const swage_vec to_AP = m * (-2 / (p->mb + p->mu));
        swage_vec pole[POLES];
        for (int k = 0; k < POLES; k++)
            pole[k] = z_pole(q2, p->mR[k]);
        swage_row *next = out;
        for (int c = FF_LIGHT_V; c < FF_LIGHT_COUNT; c++) {
            swage_vec term = pole[pole_of[c]];
            if (p->negate_T2 && (c == FF_LIGHT_T2 || c == FF_LIGHT_T23))
                term = -term;
            store(out, i, c, term * z_series(p->a[c], x), to_AP);
            for (int n = 0; derivatives && n < VARIED; n++, term *= x) {
                next += FF_LIGHT_COUNT;
#pragma GCC unroll 8
                for (int other = 0; other < FF_LIGHT_COUNT; other++)
                    swage_store(next[other] + i, swage_splat(0));
                store(next, i, c, term, to_AP);
            }
        }
    }
}

SWAGE_FF_KERNEL(evaluate, p, in, out) { compute(p, in, out, false); }
SWAGE_FF_KERNEL(differentiate, p, in, out) { compute(p, in, out, true); }

enum { PARAMETERS = (FF_LIGHT_COUNT - 1) * VARIED };

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    const struct bsz *p = parameters;
    const double *endpoint = setup->data;
    for (int c = FF_LIGHT_V; c < FF_LIGHT_COUNT; c++)
        if (p->a[c].n > LONGEST)
            return "a list of coefficients may have at most four entries";
    for (int k = 0; k < POLES; k++)
        if (!(p->mR[k] > *endpoint))
            return "mR0m, mR1m and mR1p must be above M - m";
    setup->n_parameters = PARAMETERS;
    return p->mb > 0 && p->mb + p->mu > 0 ? NULL
                                          : "mb and the sum of the quark masses must be positive";
}

#define SERIES(F, ...)                                                                             \
    SWAGE_LIST(struct bsz, a[FF_LIGHT_##F], #F "vec", "up to four coefficients of " #F, __VA_ARGS__)

/* clang-format off */
#define POLE_MASSES(m_0m, m_1m, m_1p)                                                              \
    SWAGE_REAL_GEV(struct bsz, mR[POLE_0M], "mR0m", m_0m, 1, "mass of the 0- pole, in A0"),        \
    SWAGE_REAL_GEV(struct bsz, mR[POLE_1M], "mR1m", m_1m, 1, "mass of the 1- pole, in V and T1"),  \
    SWAGE_REAL_GEV(struct bsz, mR[POLE_1P], "mR1p", m_1p, 1,                                       \
                   "mass of the 1+ pole, in A1, A12, T2 and T23"),                         \
    SWAGE_FLAG(struct bsz, negate_T2, "negateT2", false,                                           \
               "give T2 and T23 the other sign, which is wrong but what Hammer 1.4.1 has")
#define MASSES                                                                                     \
    SWAGE_REAL_GEV(struct bsz, mb, "mb", 4.8, 1, "b quark mass, in A_P"),                          \
    SWAGE_REAL_GEV(struct bsz, mu, "mu", 0.005, 1, "u quark mass, in A_P"),                        \
    POLE_MASSES(5.279, 5.325, 5.724)
/* clang-format on */

/* A matrix has three rows for each list. Its columns are the leading principal directions of the
 * fit's covariance, scaled to one standard deviation. */

static const swage_option rho_options[] = {
    SERIES(V, 0.327414, -0.859703, 1.80233),  SERIES(A0, 0.356161, -0.833013, 1.33088),
    SERIES(A1, 0.261755, 0.393552, 0.163472), SERIES(A12, 0.296777, 0.758805, 0.464519),
    SERIES(T1, 0.271842, -0.742455, 1.45328), SERIES(T2, 0.271842, 0.47089, 0.57618),
    SERIES(T23, 0.747176, 1.89557, 2.92992),  MASSES,
};

/* clang-format off */
static const double rho_directions[21 * 8] = {
    -0.00282109, -0.00288928, -0.0159727, -0.0061639, 0.0100764, 0.00113332, 0.00433743,
        -0.000146681,
    0.0227892, -0.0713633, -0.136704, -0.082366, -0.0186232, 0.0153861, 0.0168551, 0.00328266,
    0.656741, 0.579098, 0.363103, -0.138168, -0.0648946, -0.0223208, -0.0942601, -0.00764847,
    0.00576933, -0.0115232, 0.00861947, 0.00558892, -0.00570281, 0.0241398, -0.00493472,
        -0.00244883,
    0.123107, -0.137028, 0.0356093, -0.00973585, -0.0250626, 0.0486688, -0.0117817, 0.0328683,
    0.558697, 0.721709, -0.44177, 0.254257, -0.0890678, 0.0274326, -0.00590784, 0.000497942,
    0, -0.00244184, -0.0137097, -0.00585193, 0.00736384, -0.000511847, -0.00121882, -0.00319619,
    0.015818, -0.0367692, -0.10235, -0.0677045, -0.00922126, 0.0223016, 0.00379414, -0.00555292,
    0.129931, -0.0401178, -0.269996, -0.240288, -0.115366, 0.0120762, 0.0156546, -0.0526391,
    0.00480737, -0.00960191, 0.00718231, 0.00465706, -0.00475197, 0.0201148, -0.00411193,
        -0.00204048,
    0.0841703, -0.152548, 0.0260669, 0.0255198, -0.0433473, 0.0646377, -0.0114549, -0.00971878,
    0.359664, -0.525657, 0.170986, 0.139286, -0.342898, -0.0118739, 0.00383481, 0.000588265,
    -0.00528002, -0.00511728, -0.0122345, -0.00482501, 0.00776372, -0.00172393, -0.00466985,
        -0.000720388,
    0.0200716, -0.0576696, -0.106913, -0.064177, -0.0158466, 0.00567579, -0.0101603, 0.00626081,
    0.491998, 0.480117, 0.31518, -0.091334, -0.0389457, 0.0548155, 0.113458, 0.0076113,
    -0.00528002, -0.00511728, -0.0122345, -0.00482501, 0.00776372, -0.00172393, -0.00466985,
        -0.000720388,
    0.0128065, -0.0413877, -0.102376, -0.0630881, -0.0107815, 0.0153273, -0.00518128, 0.00396859,
    0.238221, 0.00794078, -0.289818, -0.248235, -0.0997581, -0.0243646, -0.0078635, 0.0483295,
    0.01066, -0.00897258, 0.0147762, -0.00393163, 0, 0.0466346, -0.0115295, 0.00412783,
    0.309366, -0.238442, 0.00322217, -0.0161546, 0.0633549, 0.157124, -0.0387314, -0.00039289,
    1.75136, -0.411024, -0.0593208, 0.0244927, 0.14957, -0.0462118, 0.0126765, -0.00410159,
};
/* clang-format on */

static const swage_option omega_options[] = {
    SERIES(V, 0.304239, -0.832336, 1.71741),   SERIES(A0, 0.327866, -0.826659, 1.42113),
    SERIES(A1, 0.242567, 0.342791, 0.0926204), SERIES(A12, 0.270411, 0.65589, 0.277567),
    SERIES(T1, 0.25137, -0.715314, 1.41463),   SERIES(T2, 0.25137, 0.412936, 0.460141),
    SERIES(T23, 0.682582, 1.64618, 2.4695),    MASSES,
};

/* clang-format off */
static const double omega_directions[21 * 8] = {
    -0.00238092, -0.0170978, 0.019075, -0.00373672, 0.00647176, 0.00208374, 0.00486367, 0.0015144,
    -0.0175667, -0.18057, 0.145736, -0.165148, -0.0159879, -0.0117861, 0.0105216, -0.0194018,
    0.474534, 1.06846, -0.313637, -0.246112, -0.000300221, 0.00373613, -0.138488, -0.00572043,
    0.0189962, -0.00883243, -0.0109694, -0.00211439, -0.00754161, -0.0214784, 0.00150921,
        0.00754659,
    0.249214, -0.126036, -0.048206, -0.0207358, -0.0345583, -0.0660209, -0.00904269, -0.0253452,
    -0.246756, 0.750601, 0.924939, 0.234163, -0.133554, -0.0464815, -0.00957123, 0.000757252,
    0, -0.0136197, 0.0147743, -0.00481301, 0.00505258, 0.0017803, 0.000216096, 0.00217686,
    -0.0284596, -0.138634, 0.124505, -0.133789, 0, -0.0229801, 0.000840447, -0.0125997,
    -0.0157134, -0.171096, 0.260853, -0.458041, -0.100725, 0.0221401, 0.00240573, 0.0848575,
    0.0156673, -0.00728463, -0.00904707, -0.00174386, -0.00621993, -0.0177143, 0.00124476,
        0.00622414,
    0.199791, -0.115806, -0.0593745, -0.0100734, -0.0564935, -0.0726485, -0.00223445, 0.00856552,
    0.792763, -0.206004, -0.265965, 0.124226, -0.456783, 0.0084103, 0.000279959, -0.00536494,
    -0.0024714, -0.0160236, 0.0131722, -0.0032687, 0.00466392, 0.00237563, -0.00377785, 0.000247321,
    -0.00904051, -0.141579, 0.111806, -0.127391, -0.0128419, -0.00946817, -0.00752146, -0.0218896,
    0.338472, 0.884461, -0.25917, -0.134626, 0.00163485, -0.0324706, 0.173197, 0.000806209,
    -0.0024714, -0.0160236, 0.0131722, -0.0032687, 0.00466392, 0.00237563, -0.00377785, 0.000247321,
    -0.0276567, -0.13757, 0.12065, -0.124623, -0.00317173, -0.0176447, -0.005348, -0.0204866,
    0.0449456, -0.125036, 0.298551, -0.452008, -0.06596, 0.0315177, 0.0210719, -0.0614232,
    0.0346527, -0.0164055, -0.0196033, -0.0111825, 0.000812639, -0.0463261, -0.00195006, 0.0107199,
    0.518158, -0.253387, -0.0140923, -0.0770334, 0.0682118, -0.196477, -0.0190175, 0.00737968,
    2.15566, -0.130147, 0.32894, 0.0793229, 0.145875, 0.0573646, 0.00749703, 0.0044929,
};
/* clang-format on */

static const char *const shifts[] = {"delta_e1", "delta_e2", "delta_e3", "delta_e4",
                                     "delta_e5", "delta_e6", "delta_e7", "delta_e8"};

/* The lightest daughter is at the threshold of its pions. */
#define BSZ(prefix, fit, endpoint)                                                                 \
    &(const swage_ff_type) {                                                                       \
        .name = "BSZ", .help = "light-cone sum rules of Bharucha, Straub and Zwicky",              \
        .cite = "Straub:2015ica", .rows = &(const swage_ff_row){prefix, Z_ENDPOINT(endpoint)},     \
        .n_rows = 1, .options = fit##_options, .n_options = SWAGE_COUNT(fit##_options),            \
        .parameters_size = sizeof(struct bsz), .prepare = prepare, .evaluate = evaluate,           \
        .variations =                                                                              \
            &(const swage_ff_variations){.matrix = "eigmatrix",                                    \
                                         .names = shifts,                                          \
                                         .n_names = SWAGE_COUNT(shifts),                           \
                                         .defaults = fit##_directions,                             \
                                         .differentiate = differentiate,                           \
                                         .n_rows = PARAMETERS,                                     \
                                         .errors = "8 of the fit's 19 directions, with a third "   \
                                                   "of the rate's error; BSZ2015Var has all"},     \
    }

/* ---- Bc -> J/psi, whose amplitudes take the components of a heavy vector ---- */

/* a_+, a_- and a_T0 are 0/0 at zero recoil, so an event within rounding of it is moved off. */
SWAGE_FF_KERNEL(evaluate_heavy, p, in, out) {
    _Alignas(32) swage_row light[FF_LIGHT_COUNT], q2_row;
    SWAGE_EACH(i, in->n) {
        const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i);
        const swage_mask at_rest = swage_abs(swage_load(in->w + i) - 1) < 1e-9;
        swage_store(q2_row + i, swage_select(at_rest, (M - m) * (M - m) - 2e-6 * M * m,
                                             swage_load(in->q2 + i)));
    }
    const swage_recoil moved = {.n = in->n, .M = in->M, .m = in->m, .q2 = q2_row};
    compute(p, &moved, light, false);
    SWAGE_EACH(i, in->n) {
        const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i),
                        q2 = swage_load(q2_row + i);
        swage_vec F[FF_LIGHT_COUNT];
        for (int c = 0; c < FF_LIGHT_COUNT; c++)
            F[c] = swage_load(light[c] + i);
        const swage_vec sum = M + m, D = sum * (M - m),
                        L = (sum * sum - q2) * ((M - m) * (M - m) - q2);
        const swage_vec f = sum * F[FF_LIGHT_A1], pole = (F[FF_LIGHT_T1] - F[FF_LIGHT_T2]) / q2;
        const swage_vec a_plus = (16 * M * m * m * F[FF_LIGHT_A12] - (D - q2) * f) / L;
        const swage_vec T3_over_D =
            ((M * M + 3 * m * m - q2) * F[FF_LIGHT_T2] - 8 * M * m * m / sum * F[FF_LIGHT_T23]) / L;
        swage_store(out[FF_A0] + i, F[FF_LIGHT_AP]);
        swage_store(out[FF_F] + i, f);
        swage_store(out[FF_G] + i, F[FF_LIGHT_V] / sum);
        swage_store(out[FF_AMINUS] + i, (2 * m * F[FF_LIGHT_A0] - f - D * a_plus) / q2);
        swage_store(out[FF_APLUS] + i, a_plus);
        swage_store(out[FF_AT0] + i, T3_over_D - pole);
        swage_store(out[FF_ATMINUS] + i, D * pole);
        swage_store(out[FF_ATPLUS] + i, -F[FF_LIGHT_T1]);
    }
}

/* The solution through the points of arXiv:2503.15090, rounded. */
static const swage_option jpsi_options[] = {
    SERIES(V, 0.750858, -12.9118, 39.5654, -243.106),
    SERIES(A0, 0.4648, -9.01257, 45.4572, -238.842),
    SERIES(A1, 0.455404, -3.86759, 38.3953, -186.652),
    SERIES(A12, 0.0890369, -0.874008, 5.09842, 96.4047),
    SERIES(T1, 0.497315, -6.70145, 69.26, -314.465),
    SERIES(T2, 0.497315, -3.71889, 37.8875, 248.398),
    SERIES(T23, 0.514937, -5.96649, 22.4213, -144.995),
    SWAGE_REAL_GEV(struct bsz, mb, "mb", 4.18, 1, "b quark mass, in a_0"),
    SWAGE_REAL_GEV(struct bsz, mu, "mc", 0.92, 1, "c quark mass, in a_0"),
    POLE_MASSES(6.275, 6.329, 6.739),
};

static const swage_ff_type jpsi = {
    .name = "BSZ",
    .help = "the series in z of Bharucha, Straub and Zwicky",
    .cite = "Straub:2015ica Harrison:2025yan",
    .rows = &(const swage_ff_row){"BctoJpsi", Z_ENDPOINT(3.18)},
    .n_rows = 1,
    .options = jpsi_options,
    .n_options = SWAGE_COUNT(jpsi_options),
    .parameters_size = sizeof(struct bsz),
    .prepare = prepare,
    .evaluate = evaluate_heavy,
};

static const swage_ff_type *const types[] = {BSZ("BtoRho", rho, 5.00), BSZ("BtoOmega", omega, 4.87),
                                             &jpsi, NULL};

static const swage_citation citations[] = {{"Straub:2015ica", "1503.05534", NULL},
                                           {"Harrison:2025yan", "2503.15090", NULL}};

SWAGE_PLUGIN(.name = "bsz", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
