/* Bernlochner et al., arXiv:2312.07758: Lambda_b -> Lambda_c at O(alpha_s/m, 1/m^2).
 * See blrsxp.md. */
#include "baryons.h"

enum { PH1P = SECOND_ORDER, PH1PP };

static const swage_option options[] = {
    REAL(hqet.as, "as", 0.27, "strong coupling alpha_s at sqrt(m_b m_c)"),
    REAL(asmb, "asmb", 0.215, "alpha_s at m_b, for the shift from the 1S to the pole masses"),
    MASS_OPTIONS(4.7241, 3.4056),
    GEV(rho1, "rho1", -0.17446, 3, "third-order mass parameter rho_1"),
    ZETA_OPTIONS(-2.1638, 3.3683),
    REAL(hqet.p[PH1P], "ph1p", 0.092666, "slope of the second-order function phi_1 at w = 1"),
    REAL(hqet.p[PH1PP], "ph1pp", -4.8788, "second derivative of phi_1 at w = 1"),
};

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    baryon *o = parameters;
    const char *problem = baryon_prepare(o, setup, NULL);
    if (problem)
        return problem;
    if (!(o->asmb >= 0))
        return "the coupling asmb must not be negative";
    const double mb = o->hqet.mb, mc = o->hqet.mc;
    const double Lambda_prime =
        (o->mLb - o->mLc) / o->dmbmc - 2 - o->rho1 * (mb + mc) / (4 * mb * mb * mc * mc);
    baryon_shift_masses(o, o->asmb, Lambda_prime);
    return NULL;
}

/* F += e_b e_c Z. */
SWAGE_INLINE void add_mixed(const baryon *o, swage_vec phi, const hqet_event *e, swage_vec *F) {
    const double l_1 = o->binding.l_1, e_b_e_c = o->e_b * o->e_c;
    const swage_vec w = e->w, wp = e->wp, wm = e->wm, over_wp = e->over_wp;
    const swage_vec M3 = ((w - 2) * (l_1 / 6 - over_wp / 2) + (w * w + 2) * phi) * over_wp;
    const swage_vec M4 = l_1 / 6 * (3 - w) - w * wm * phi + wm * over_wp / 2;
    const swage_vec first = wp * wm * M3 + w * M4, vector = 2 * (wm * M3 + M4),
                    axial = 2 * (wp * M3 + M4);
    const swage_vec Z[N_COMPONENTS] = {
        [H_S] = first + 2 * M4, [H_P] = first - 2 * M4, [F_1] = first,  [F_2] = -vector,
        [F_3] = -vector,        [G_1] = first,          [G_2] = -axial, [G_3] = axial,
        [H_1] = first - 2 * M4, [H_2] = -axial,         [H_3] = axial,  [H_4] = 4 * M3,
    };
    HQET_UNROLL
    for (int k = 0; k < N_COMPONENTS; k++)
        F[k] += e_b_e_c * Z[k];
}

SWAGE_INLINE void components(const void *family, const double *p, const hqet_event *e,
                             swage_vec *F) {
    const baryon *o = family;
    const double e_c2 = o->e_c * o->e_c, e_b2 = o->e_b * o->e_b;
    const double two_loop = 4.0 / 3 * o->hqet.alpha * o->hqet.alpha;
    const swage_vec phi = p[PH1P] + p[PH1PP] / 2 * e->wm;
    const swage_vec K1 = swage_splat(o->binding.l_1 / 2), K2 = o->binding.l_1 / 3 + 2 * e->wm * phi;
    baryon_table(o, (baryon_k){e_c2 * K1, e_c2 * K2}, (baryon_k){e_b2 * K1, e_b2 * K2}, e, F);
    add_mixed(o, phi, e, F);
    F[F_1] += 0.509 * two_loop;
    F[G_1] -= 0.944 * two_loop;
    baryon_multiply_by_zeta(p, e, F);
}

HQET_FORMULAS(formulas, components, N_COMPONENTS);

static const swage_ff_row rows[] = {{"LbtoLc", &formulas}};

static const char *const names[N_PARAMETERS] = {"delta_z1", "delta_z2", "delta_ph1p",
                                                "delta_ph1pp"};

static const swage_ff_variations variations = HQET_VARIATIONS(names, hqet_differentiate);

const swage_ff_type blrsxp_type = {
    .name = "BLRSXP",
    .help = "HQET at order alpha_s/m and 1/m^2, for all currents",
    .cite = "Bernlochner:2022ywh Bernlochner:2023jkp",
    HQET_TABLES(baryon, rows, options),
    .prepare = prepare,
    .evaluate = hqet_evaluate,
    .variations = &variations,
};
