/* Lb2plnuLQCD and Lb2plnuLCSR, for Lambda_b -> p. Neither has an argument that enters here. */
#include "evtgen.h"

enum { F_1 = 2, F_2, F_3, G_1, G_2, G_3, N_COMPONENTS = 12 };

/* Two form factors of the static limit, matched to QCD at order alpha_s. */
SWAGE_FF_KERNEL(lattice, parameters, in, out) {
    (void)parameters;
    const double c = 2 * 0.214 / (3 * M_PI), C = 1 - 2 * c;
    SWAGE_EACH(i, in->n) {
        const swage_vec E = swage_load(in->m + i) * (swage_load(in->w + i) - 1);
        const swage_vec first = 2.97 / ((1.36 + E) * (1.36 + E));
        const swage_vec second = -0.28 / ((0.81 + E) * (0.81 + E));
        swage_store(out[F_1] + i, C * (first - second));
        swage_store(out[F_2] + i, c * first + (2 * C + c) * second);
        swage_store(out[G_1] + i, C * (first + second));
        swage_store(out[G_2] + i, -c * first + (2 * C + c) * second);
    }
}

SWAGE_FF_KERNEL(sum_rules, parameters, in, out) {
    (void)parameters;
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const swage_vec sum = x.M + x.m, r = x.m / x.M;
        const swage_vec s0 = swage_sqrt(swage_sqrt(4 * x.M * x.m * (sum * sum + 6)));
        const swage_vec y = z_of(swage_sqrt(sum * sum - x.q2), s0) - z_of(sum, s0);
        const swage_vec vector = z_pole(x.q2, 5.325), axial = z_pole(x.q2, 5.723);
        const swage_vec F1 = 0.14 * (1 - 1.49 * y) * vector, F2 = -0.054 * (1 - 14.0 * y) * vector;
        const swage_vec G1 = 0.14 * (1 - 4.05 * y) * axial, G2 = -0.028 * (1 - 20.2 * y) * axial;
        swage_store(out[F_1] + i, F1 - (1 + r) * F2);
        swage_store(out[F_2] + i, F2);
        swage_store(out[F_3] + i, r * F2);
        swage_store(out[G_1] + i, G1 - (1 - r) * G2);
        swage_store(out[G_2] + i, -G2);
        swage_store(out[G_3] + i, -r * G2);
    }
}

#define BIT(component) (UINT64_C(1) << (component))

/* The row's data is the set of the components that are written. */
static const char *prepare(void *parameters, swage_ff_setup *setup) {
    (void)parameters;
    setup->zeros = (BIT(N_COMPONENTS) - 1) & ~*(const uint64_t *)setup->data;
    return NULL;
}

static const uint64_t four = BIT(F_1) | BIT(F_2) | BIT(G_1) | BIT(G_2),
                      six = BIT(G_3 + 1) - BIT(F_1);

const swage_ff_type lattice_proton_type = {
    .name = "EvtGenLQCD",
    .help = "EvtGen's Lb2plnuLQCD: lattice QCD with a static b quark",
    .cite = CITE_EVTGEN,
    .rows = &(const swage_ff_row){"LbtoP", &four},
    .n_rows = 1,
    .prepare = prepare,
    .evaluate = lattice,
};

const swage_ff_type sum_rule_proton_type = {
    .name = "EvtGenLCSR",
    .help = "EvtGen's Lb2plnuLCSR: light-cone sum rules",
    .cite = CITE_EVTGEN,
    .rows = &(const swage_ff_row){"LbtoP", &six},
    .n_rows = 1,
    .prepare = prepare,
    .evaluate = sum_rules,
};
