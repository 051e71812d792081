/* The features of a template at a point, and their derivatives. */
#include "template/template.h"
#include "tensor/dot.h"

/* The monomials of each axis at the point. */
typedef struct tables {
    const swg_sum *sum;
    const swg_template_point *place;
    const swg_basis *bases;
    const double *values[SWG_MAX_LAYOUT_AXES];
    double *slopes, *pulled; /* room for the monomials of any axis */
} tables;

static swage_status make_tables(const swg_sum *sum, const swg_template_point *place, tables *t) {
    t->sum = sum;
    t->place = place;
    t->bases = sum->layout->monomials[sum->order - 1].bases;
    size_t largest = 0;
    for (size_t k = 0; k < sum->layout->n_axes; k++) {
        double *values = swg_arena_take(place->scratch, t->bases[k].n * sizeof *values);
        SWG_NEED(t->values[k] = values);
        swg_basis_values(&t->bases[k], place->values[t->bases[k].axis->index], values);
        largest = t->bases[k].n > largest ? t->bases[k].n : largest;
    }
    const size_t room = place->slopes ? largest * sizeof(double) : 0;
    t->slopes = swg_arena_take(place->scratch, room);
    t->pulled = swg_arena_take(place->scratch, room);
    SWG_NEED(t->slopes && t->pulled);
    return SWAGE_OK;
}

/* scale x the product of each feature's monomials, without that of one axis. */
static void multiply(const tables *t, size_t without, double scale, double *restrict out) {
    const size_t n = t->sum->n_features;
    for (size_t f = 0; f < n; f++)
        out[f] = scale;
    for (size_t k = 0; k < t->sum->layout->n_axes; k++) {
        const uint32_t *digits = t->sum->digits + k * n;
        for (size_t f = 0; k != without && f < n; f++)
            out[f] *= t->values[k][digits[f]];
    }
}

static const swg_variable *variable_of(const tables *t, size_t k) {
    return &t->place->fit->variables.at[t->bases[k].axis->index];
}

/* Leaves the derivatives of axis k's monomials in t->slopes. */
static void differentiate(const tables *t, size_t k, size_t use) {
    const swg_axis *axis = t->bases[k].axis;
    swg_basis_slopes(&t->bases[k], t->place->values[axis->index],
                     t->place->slopes[axis->index] + use * axis->n_columns, t->slopes);
}

swage_status swg_features(const swg_sum *sum, const swg_template_point *place, double scale,
                          double *values, double *slopes) {
    const size_t n = sum->n_features;
    tables t;
    SWG_TRY(make_tables(sum, place, &t));
    if (slopes)
        memset(slopes, 0, place->fit->info.n_parameters * n * sizeof *slopes);
    for (size_t k = 0; slopes && k < sum->layout->n_axes; k++) {
        const swg_variable *variable = variable_of(&t, k);
        multiply(&t, k, scale, values);
        for (size_t use = 0; use < variable->n_uses; use++) {
            differentiate(&t, k, use);
            double *own = slopes + variable->uses[use] * n;
            for (size_t f = 0; f < n; f++)
                own[f] += values[f] * t.slopes[sum->digits[k * n + f]];
        }
    }
    multiply(&t, SIZE_MAX, scale, values);
    return SWAGE_OK;
}

/* The weights are carried back to each axis first, so the features are passed once for each axis
 * and not once for each parameter. */
swage_status swg_features_pull(const swg_sum *sum, const swg_template_point *place,
                               const double *weights, double *value, double *gradient) {
    const size_t n = sum->n_features;
    tables t;
    SWG_TRY(make_tables(sum, place, &t));
    double *products = swg_arena_take(place->scratch, n * sizeof *products);
    SWG_NEED(products);
    multiply(&t, SIZE_MAX, 1, products);
    *value = swg_dot(weights, products, n);
    for (size_t k = 0; gradient && k < sum->layout->n_axes; k++) {
        const swg_variable *variable = variable_of(&t, k);
        if (variable->n_uses == 0)
            continue;
        multiply(&t, k, 1, products);
        memset(t.pulled, 0, t.bases[k].n * sizeof *t.pulled);
        for (size_t f = 0; f < n; f++)
            t.pulled[sum->digits[k * n + f]] += weights[f] * products[f];
        for (size_t use = 0; use < variable->n_uses; use++) {
            differentiate(&t, k, use);
            gradient[variable->uses[use]] += swg_dot(t.pulled, t.slopes, t.bases[k].n);
        }
    }
    return SWAGE_OK;
}
