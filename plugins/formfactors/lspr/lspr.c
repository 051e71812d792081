/* Papucci and Robinson, arXiv:2105.09330, after Leibovich and Stewart:
 * Lambda_b -> Lambda_c*(2595) and Lambda_c*(2625) at O(alpha_s, 1/m). */
#include "../../common/hqet.h"

enum { S1, SP1, S11, S1P1, PC1, PB1, N_PARAMETERS };

struct lspr {
    hqet_model hqet;
    double dmbmc, L, L_prime;
    double e_b, e_c;
};

#define REAL(member, name, value, help) SWAGE_REAL(struct lspr, member, name, value, help)
#define ENERGY(member, name, value, help) SWAGE_REAL_GEV(struct lspr, member, name, value, 1, help)

static const swage_option options[] = {
    REAL(hqet.as, "as", 0.26, "strong coupling alpha_s"),
    ENERGY(hqet.mb, "mb1S", 4.710, "b-quark mass in the 1S scheme"),
    ENERGY(dmbmc, "dmbmc", 3.400, "difference of the quark masses, m_b - m_c"),
    ENERGY(L, "barLambda", 0.81, "Lambda-bar of the ground state"),
    ENERGY(L_prime, "barLambdap", 1.10, "Lambda-bar of the excited doublet"),
    REAL(hqet.p[S1], "s1", 0.97457, "Isgur-Wise function sigma at w = 1"),
    REAL(hqet.p[SP1], "sp1", -1.7743, "relative slope: sigma = s1 (1 + sp1 (w - 1))"),
    ENERGY(hqet.p[S11], "s11", 0.90412, "subleading current function over sigma, at w = 1"),
    ENERGY(hqet.p[S1P1], "s1p1", 0, "slope of the subleading current function over sigma"),
    ENERGY(hqet.p[PC1], "pc1", 0.17871, "chromomagnetic function of the c quark over sigma"),
    ENERGY(hqet.p[PB1], "pb1", 0, "chromomagnetic function of the b quark over sigma"),
};

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    static const int dimensions[N_PARAMETERS] = {[S11] = 1, [S1P1] = 1, [PC1] = 1, [PB1] = 1};
    enum { L_T7 = 15 };
    struct lspr *o = parameters;
    hqet_model *hqet = &o->hqet;
    const char *problem = hqet_set_mc(hqet, o->dmbmc);
    if (!problem)
        problem = hqet_prepare(hqet, setup, HQET_C, N_PARAMETERS, dimensions);
    if (problem)
        return problem;
    if (!(o->L >= 0 && o->L_prime >= 0))
        return "barLambda and barLambdap must not be negative";
    const double h = 2 * hqet->as * hqet->as / 9;
    o->e_b = (1 - h) / (2 * hqet->mb);
    o->e_c = (1 - h / hqet->z) / (2 * hqet->mc);
    if (hqet->formulas->n_components > L_T7)
        setup->zeros = 1U << L_T7;
    return NULL;
}

struct functions {
    swage_vec sigma, s, U, D, N;
};

SWAGE_INLINE struct functions functions(const struct lspr *o, const double *p,
                                        const hqet_event *e) {
    const swage_vec s = p[S11] + p[S1P1] * e->wm;
    return (struct functions){.sigma = p[S1] * (1 + p[SP1] * e->wm),
                              .s = s,
                              .U = o->L_prime + o->L - e->wp * s,
                              .D = o->L_prime - o->L - e->wm * s,
                              .N = e->w * o->L_prime - o->L - e->wp * e->wm * s};
}

SWAGE_INLINE void spin_half(const void *family, const double *p, const hqet_event *e,
                            swage_vec *F) {
    const struct lspr *o = family;
    const struct functions f = functions(o, p, e);
    const hqet_c *C = e->C;
    const double alpha = o->hqet.alpha, e_b = o->e_b, p_b = p[PB1], k = 1 - 2 * o->e_c * p[PC1];
    const swage_vec w = e->w, wp = e->wp, wm = e->wm, U = f.U, D = f.D, N = f.N;
    const swage_vec R = o->e_c * (w * o->L_prime - o->L + 2 * N) + e_b * (w * o->L - o->L_prime);
    const swage_vec x = f.sigma * (1 / __builtin_sqrt(3));
    F[0] = x * (wp * (k + alpha * C->S) + R + 2 * e_b * (N + wp * p_b));              /* d_S */
    F[1] = x * (wm * (k + alpha * C->P) + R - 2 * e_b * (N + wm * p_b));              /* d_P */
    F[2] = x * (wm * (k + alpha * C->V1) + R);                                        /* d_V1 */
    F[3] = x * (-2 * (k + alpha * C->V1) - wp * alpha * C->V2 - 2 * e_b * (U + p_b)); /* d_V2 */
    F[4] = x * (-wp * alpha * C->V3 + 2 * e_b * (U - p_b));                           /* d_V3 */
    F[5] = x * (wp * (k + alpha * C->A1) + R);                                        /* d_A1 */
    F[6] = x * (-2 * (k + alpha * C->A1) - wm * alpha * C->A2 + 2 * e_b * (D + p_b)); /* d_A2 */
    F[7] = x * (-wm * alpha * C->A3 + 2 * e_b * (D - p_b));                           /* d_A3 */
    F[8] = x * (wp * (k + alpha * C->T1) + R - 2 * e_b * (N + wp * p_b));             /* d_T1 */
    F[9] = x * (-2 * (k + alpha * C->T1) - wm * alpha * C->T2 + 2 * e_b * (D + p_b)); /* d_T2 */
    F[10] = x * (-wm * alpha * C->T3 + 2 * e_b * (D + p_b));                          /* d_T3 */
    F[11] = x * (-2 * alpha * C->T3 - 2 * e_b * (U + D + 2 * p_b));                   /* d_T4 */
}

SWAGE_INLINE void spin_three_halves(const void *family, const double *p, const hqet_event *e,
                                    swage_vec *F) {
    const struct lspr *o = family;
    const struct functions f = functions(o, p, e);
    const hqet_c *C = e->C;
    const double alpha = o->hqet.alpha, e_b = o->e_b, e_c = o->e_c, p_b = p[PB1], p_c = p[PC1];
    const swage_vec sigma = f.sigma, s = f.s, K = e_b * (f.U + f.D + 2 * p_b);
    const swage_vec E = 1 + e_c * (p_c + e->wm * s) - e_b * (f.D + p_b);
    const swage_vec O = 1 + e_c * (p_c + e->wp * s) + e_b * (f.U + p_b);
    F[0] = sigma * (E + alpha * C->S);               /* l_S */
    F[1] = sigma * (O + alpha * C->P);               /* l_P */
    F[2] = sigma * (O + alpha * C->V1);              /* l_V1 */
    F[3] = sigma * (alpha * C->V2 - 2 * e_c * s);    /* l_V2 */
    F[4] = sigma * (alpha * C->V3 - K);              /* l_V3 */
    F[5] = sigma * (2 * e_b * (f.N + e->wm * p_b));  /* l_V4 */
    F[6] = sigma * (E + alpha * C->A1);              /* l_A1 */
    F[7] = sigma * (alpha * C->A2 - 2 * e_c * s);    /* l_A2 */
    F[8] = sigma * (alpha * C->A3 + K);              /* l_A3 */
    F[9] = sigma * (-2 * e_b * (f.N + e->wp * p_b)); /* l_A4 */
    F[10] = sigma * (E + alpha * C->T1);             /* l_T1 */
    F[11] = sigma * (alpha * C->T2 - 2 * e_c * s);   /* l_T2 */
    F[12] = sigma * (alpha * C->T3 + K);             /* l_T3 */
    F[13] = F[9];                                    /* l_T4 */
    F[14] = sigma * (4 * e_b * p_b);                 /* l_T6 */
    F[15] = swage_splat(0);                          /* l_T7 */
}

HQET_FORMULAS(lc_2595, spin_half, 12);
HQET_FORMULAS(lc_2625, spin_three_halves, 16);

static const swage_ff_row rows[] = {{"LbtoLc*2595", &lc_2595}, {"LbtoLc*2625", &lc_2625}};

static const char *const names[N_PARAMETERS] = {"delta_s1",   "delta_sp1", "delta_s11",
                                                "delta_s1p1", "delta_pc1", "delta_pb1"};

static const swage_ff_variations variations = HQET_VARIATIONS(names, hqet_differentiate);

static const swage_ff_type lspr_type = {
    .name = "LSPR",
    .help = "HQET at order alpha_s and 1/m, for all currents",
    .cite = "Papucci:2021pmj",
    HQET_TABLES(struct lspr, rows, options),
    .prepare = prepare,
    .evaluate = hqet_evaluate,
    .variations = &variations,
};

static const swage_ff_type *const types[] = {&lspr_type, NULL};
static const swage_citation citations[] = {{"Papucci:2021pmj", "2105.09330", NULL}};

SWAGE_PLUGIN(.name = "lspr", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
