#include "hqet.h"

#include <math.h>
#include <string.h>

/* Any step is exact, and a long one keeps the rounding of the value out of the derivative. */
#define STEP 1024

const char *hqet_set_mc(hqet_model *model, double dmbmc) {
    model->mc = model->mb - dmbmc;
    return dmbmc > 0 && model->mc > 0 ? NULL : "the quark masses must have 0 < dmbmc < mb1S";
}

const char *hqet_prepare(hqet_model *model, const swage_ff_setup *setup, hqet_needs needs, size_t n,
                         const int *dimensions) {
    if (!(model->as >= 0))
        return "the coupling as must not be negative";
    model->z = model->mc / model->mb;
    /* Far below any quark mass, the lower bound keeps the integrals from overflowing. */
    if (!(model->mb > 0 && model->z > 1e-30 && model->z < 1))
        return "the quark masses must have 0 < mc < mb";
    model->alpha = model->as / M_PI;
    model->formulas = setup->data;
    model->needs = needs;
    model->n_parameters = n;
    for (size_t point = 0; point <= n; point++)
        memcpy(model->points[point], model->p, sizeof model->p);
    for (size_t j = 0; j < n; j++) {
        const int dimension = dimensions ? dimensions[j] : 0;
        const double step = STEP * pow(model->mc, dimension);
        model->points[1 + j][j] += step;
        model->over_step[1 + j] = pow(setup->unit, dimension) / step;
    }
    if (needs != HQET_NO_C)
        hqet_series_fit(&model->series, model->z);
    return NULL;
}

const char *hqet_bind(const hqet_model *model, double m_Hb, double m_Hc, double rho1,
                      hqet_binding *binding) {
    const double mb = model->mb, mc = model->mc, d = mb - mc;
    if (!(m_Hc > 0 && m_Hb > m_Hc))
        return "the hadron masses must be positive, and the b hadron the heavier";
    const double Lambda = (mb * m_Hb - mc * m_Hc) / d - (mb + mc) + rho1 / (4 * mb * mc);
    if (!(Lambda > 0))
        return "the quark and hadron masses must give a positive Lambda-bar";
    const double lambda_1 = 2 * mb * mc * (m_Hb - m_Hc - d) / d + rho1 * (mb + mc) / (2 * mb * mc);
    *binding = (hqet_binding){Lambda, lambda_1 / (Lambda * Lambda)};
    return NULL;
}

static void run(const hqet_model *model, const swage_recoil *in, size_t n_points, swage_row *out) {
    enum { VECTORS = SWAGE_BLOCK / SWAGE_LANES };
    static const hqet_c zero[VECTORS];
    hqet_c C[VECTORS], slopes[VECTORS];
    const bool has_C = model->needs != HQET_NO_C, has_slopes = model->needs == HQET_C_AND_SLOPES;
    if (has_C)
        hqet_series_evaluate(&model->series, in, C, has_slopes ? slopes : NULL);
    const hqet_block block = {in, has_C ? C : zero, has_slopes ? slopes : zero, n_points};
    model->formulas->kernel(model, &block, out);
}

void hqet_evaluate(const void *model, const swage_recoil *in, swage_row *out) {
    run(model, in, 1, out);
}

void hqet_differentiate(const void *model, const swage_recoil *in, swage_row *out) {
    run(model, in, 1 + ((const hqet_model *)model)->n_parameters, out);
}

double hqet_scale(const void *model) {
    const hqet_model *hqet = model;
    return sqrt(hqet->mb * hqet->mc);
}
