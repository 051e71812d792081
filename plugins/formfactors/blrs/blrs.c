/* Bernlochner, Ligeti, Robinson and Sutcliffe, arXiv:1808.09464 and 1812.07593:
 * Lambda_b -> Lambda_c at O(alpha_s/m, 1/m_c^2). */
#include "baryons.h"

enum { B1 = SECOND_ORDER, B2 };

static const swage_option options[] = {
    REAL(hqet.as, "as", 0.26, "strong coupling alpha_s"),
    MASS_OPTIONS(4.7215, 3.4),
    ZETA_OPTIONS(-2.037, 3.159),
    GEV(hqet.p[B1], "b1", -0.459, 2, "first parameter of the 1/m_c^2 corrections"),
    GEV(hqet.p[B2], "b2", -0.390, 2, "second parameter of the 1/m_c^2 corrections"),
};

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    static const int dimensions[N_PARAMETERS] = {[B1] = 2, [B2] = 2};
    baryon *o = parameters;
    const char *problem = baryon_prepare(o, setup, dimensions);
    if (!problem)
        baryon_shift_masses(o, o->hqet.as, -1);
    return problem;
}

SWAGE_INLINE void components(const void *family, const double *p, const hqet_event *e,
                             swage_vec *F) {
    const baryon *o = family;
    const double over_4mc2 = 1 / (4 * o->hqet.mc * o->hqet.mc), K2 = over_4mc2 * p[B2] / 2;
    const baryon_k c = {over_4mc2 * p[B1] + K2 * e->wm, swage_splat(K2)}, b = {{0}, {0}};
    baryon_table(o, c, b, e, F);
    baryon_multiply_by_zeta(p, e, F);
}

HQET_FORMULAS(formulas, components, N_COMPONENTS);

static const swage_ff_row rows[] = {{"LbtoLc", &formulas}};

static const char *const names[N_PARAMETERS] = {"delta_z1", "delta_z2", "delta_b1", "delta_b2"};

static const swage_ff_variations variations = HQET_VARIATIONS(names, hqet_differentiate);

const swage_ff_type blrs_type = {
    .name = "BLRS",
    .help = "HQET at order alpha_s/m and 1/m_c^2, for all currents",
    .cite = "Bernlochner:2018kxh Bernlochner:2018bfn",
    HQET_TABLES(baryon, rows, options),
    .prepare = prepare,
    .evaluate = hqet_evaluate,
    .variations = &variations,
};
