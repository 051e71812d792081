/* The Isgur-Wise function xi(w) = P(y(w))/P(y(1)). */
#include "mesons.h"

#include <math.h>

const char *meson_prepare_xi(meson_model *model, double c[][2]) {
    if (!(model->a > 0))
        return "the conformal parameter a must be positive";
    const double y1 = (1 - model->a) / (1 + model->a);
    const double P = 1 + y1 * (c[0][0] + y1 * c[0][1]);
    if (!(fabs(P) > 1e-9 && isfinite(P)))
        return "the Isgur-Wise function cannot be normalized: its polynomial is 0 or not finite at "
               "w = 1";
    model->y1 = y1;
    for (int n = 0; n < 2; n++)
        model->k[0][n] = c[0][n] / P;
    /* P is linear in each parameter, and the quotient rule does the rest. */
    for (size_t j = 1; j <= model->hqet.n_parameters; j++) {
        const double over_step = model->hqet.over_step[j];
        const double dc[2] = {(c[j][0] - c[0][0]) * over_step, (c[j][1] - c[0][1]) * over_step};
        const double dP = y1 * (dc[0] + y1 * dc[1]);
        for (int n = 0; n < 2; n++)
            model->k[j][n] = (dc[n] - model->k[0][n] * dP) / P;
    }
    return NULL;
}

/* Multiplies the values by xi, and applies the product rule to that many derivatives. */
SWAGE_KERNEL(multiply_by_xi, in->isa,
             (const meson_model *model, const swage_recoil *in, size_t n_derivatives,
              swage_row *__restrict out),
             (model, in, n_derivatives, out)) {
    const size_t n = model->hqet.formulas->n_components;
    const double y1 = model->y1, a = M_SQRT2 * model->a;
    SWAGE_EACH(i, in->n) {
        const swage_vec root = swage_sqrt(swage_load(in->w + i) + 1), y = (root - a) / (root + a);
        const swage_vec xi = 1 + (y - y1) * (model->k[0][0] + model->k[0][1] * (y + y1));
        for (size_t j = 1; j <= n_derivatives; j++) {
            const swage_vec dxi = (y - y1) * (model->k[j][0] + model->k[j][1] * (y + y1));
            for (size_t c = 0; c < n; c++) {
                double *derivative = out[j * n + c] + i;
                swage_store(derivative, xi * swage_load(derivative) + dxi * swage_load(out[c] + i));
            }
        }
        for (size_t c = 0; c < n; c++)
            swage_store(out[c] + i, xi * swage_load(out[c] + i));
    }
}

void meson_evaluate(const void *model, const swage_recoil *in, swage_row *out) {
    hqet_evaluate(model, in, out);
    multiply_by_xi(model, in, 0, out);
}

void meson_differentiate(const void *model, const swage_recoil *in, swage_row *out) {
    hqet_differentiate(model, in, out);
    multiply_by_xi(model, in, ((const hqet_model *)model)->n_parameters, out);
}
