#include "vector.h"

/* From the series to the components. */
struct map {
    swage_vec m, M2_minus_m2, inverse_q2;
    swage_vec f_in_plus;           /* M (r - w) */
    swage_vec to_plus;             /* 1 / (2 r M^3 (w^2 - 1)) */
    swage_vec T2_in_T0, T23_in_T0; /* in T_3 / (M^2 - m^2) */
};

SWAGE_INLINE void store(const struct bgl_vector *p, swage_row *out, size_t i, const struct map *k,
                        const swage_vec F[BGL_SERIES], bool tensors) {
    const swage_vec mF2 = k->m * F[BGL_F2];
    const swage_vec a_plus = (F[BGL_F1] + k->f_in_plus * F[BGL_F]) * k->to_plus;
    swage_store(out[FF_A0] + i, -p->to_a0 * mF2);
    swage_store(out[FF_F] + i, F[BGL_F]);
    swage_store(out[FF_G] + i, F[BGL_G] / 2);
    swage_store(out[FF_AMINUS] + i, (mF2 - F[BGL_F] - k->M2_minus_m2 * a_plus) * k->inverse_q2);
    swage_store(out[FF_APLUS] + i, a_plus);
    if (tensors) {
        const swage_vec pole = (F[BGL_T1] - F[BGL_T2]) * k->inverse_q2;
        swage_store(out[FF_AT0] + i, k->T2_in_T0 * F[BGL_T2] + k->T23_in_T0 * F[BGL_T23] - pole);
        swage_store(out[FF_ATMINUS] + i, k->M2_minus_m2 * pole);
        swage_store(out[FF_ATPLUS] + i, -F[BGL_T1]);
    }
}

SWAGE_INLINE struct map map_at(swage_vec M, swage_vec m, swage_vec w, swage_vec q2, bool tensors) {
    struct map k = {
        .m = m,
        .M2_minus_m2 = (M + m) * (M - m),
        .inverse_q2 = 1 / q2,
        .f_in_plus = m - M * w,
        .to_plus = 1 / (2 * m * M * M * (w - 1) * (w + 1)),
    };
    if (tensors) {
        const swage_vec inverse_lambda = k.to_plus / (2 * m);
        k.T2_in_T0 = (M * M + 3 * m * m - q2) * inverse_lambda;
        k.T23_in_T0 = -8 * M * m * m / (M + m) * inverse_lambda;
    }
    return k;
}

/* Each series is its weight times a polynomial in its z. */
struct expansion {
    swage_vec weight[BGL_SERIES], z[BGL_SERIES];
    swage_vec z_minus; /* of the 1+ channel */
    swage_vec f_in_F1; /* (M - m) phi_F1(t_-) / phi_f(t_-) */
};

SWAGE_INLINE struct bgl_plane plane_of(const struct bgl_vector *p, int channel, swage_vec M,
                                       swage_vec m, swage_vec q2) {
    const struct bgl_branch *b = &p->branch[channel];
    return bgl_plane_at(b->fixed + b->of_M * M + b->of_m * m, M - m, q2, p->optimal);
}

SWAGE_INLINE struct expansion expand(const struct bgl_vector *p, swage_vec M, swage_vec m,
                                     swage_vec q2, bool tensors) {
    const struct bgl_plane axial = plane_of(p, BGL_1P, M, m, q2);
    const struct bgl_plane vector = p->own_branches ? plane_of(p, BGL_1M, M, m, q2) : axial;
    const struct bgl_plane scalar = p->own_branches ? plane_of(p, BGL_0M, M, m, q2) : axial;
    const swage_vec of_vector = bgl_weight(&vector, p->poles[BGL_1M], 3);
    const swage_vec of_axial = bgl_weight(&axial, p->poles[BGL_1P], 1);
    const swage_vec of_axial_2 = of_axial * (axial.s + axial.root_plus);
    struct expansion x = {
        .weight = {p->norm[BGL_G] * of_vector, p->norm[BGL_F] * of_axial,
                   p->norm[BGL_F1] * of_axial_2,
                   p->norm[BGL_F2] * bgl_weight(&scalar, p->poles[BGL_0M], 3)},
        .z = {vector.z, axial.z, axial.z, scalar.z, vector.z, axial.z, axial.z},
        .z_minus = p->optimal ? z_of(axial.s_minus, axial.s0) : swage_splat(0),
        .f_in_F1 = M_SQRT1_2 * (M - m) / (axial.s_minus + axial.root_plus),
    };
    if (tensors) { /* the last factors of T_2 and T_23 are the part of sqrt(K) that has t_+- */
        x.weight[BGL_T1] = p->norm[BGL_T1] * of_vector * (vector.s + vector.root_plus);
        x.weight[BGL_T2] = p->norm[BGL_T2] * of_axial_2 / (axial.root_plus * swage_abs(M - m));
        x.weight[BGL_T23] =
            p->norm[BGL_T23] * of_axial * axial.root_plus / (axial.s_minus * axial.s_minus);
    }
    return x;
}

/* The derivatives by the coefficients of one series. Returns the last rows that it wrote. */
SWAGE_INLINE swage_row *store_derivatives(const struct bgl_vector *p, int series, swage_row *out,
                                          size_t i, const struct map *k, const struct expansion *x,
                                          bool tensors) {
    swage_vec power = swage_splat(1), power_minus = power;
    for (size_t n = 0; n < p->c[series].n; n++) {
        const swage_vec next = power * x->z[series], next_minus = power_minus * x->z_minus;
        swage_vec F[BGL_SERIES] = {{0}};
        F[series] = x->weight[series] * (series == BGL_F1 ? next - next_minus : power);
        if (series == BGL_F)
            F[BGL_F1] = x->weight[BGL_F1] * x->f_in_F1 * power_minus;
        store(p, out += FF_VECTOR_COUNT, i, k, F, tensors);
        power = next;
        power_minus = next_minus;
    }
    return out;
}

SWAGE_INLINE void compute(const struct bgl_vector *p, const swage_recoil *in, swage_row *out,
                          bool tensors, bool derivatives) {
    const int n_series = tensors ? BGL_SERIES : BGL_T1;
    SWAGE_EACH(i, in->n) {
        const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i);
        swage_vec w = swage_load(in->w + i), q2 = swage_load(in->q2 + i);
        const swage_mask at_rest = swage_abs(w - 1) < 1e-9; /* a_+ is 0/0 at w = 1 */
        w = swage_select(at_rest, swage_splat(1 + 1e-6), w);
        q2 = swage_select(at_rest, M * M + m * m - 2 * M * m * w, q2);

        const struct map k = map_at(M, m, w, q2, tensors);
        const struct expansion x = expand(p, M, m, q2, tensors);
        swage_vec F[BGL_SERIES] = {{0}};
#pragma GCC unroll 7
        for (int j = 0; j < n_series; j++)
            F[j] = z_series(p->c[j], x.z[j]);
        /* The list of F_1 starts at c_1. Its constant follows from F_1 = (M - m) f at t_-. */
        F[BGL_F1] = x.z[BGL_F1] * F[BGL_F1] - x.z_minus * z_series(p->c[BGL_F1], x.z_minus) +
                    x.f_in_F1 * z_series(p->c[BGL_F], x.z_minus);
#pragma GCC unroll 7
        for (int j = 0; j < n_series; j++)
            F[j] *= x.weight[j];
        store(p, out, i, &k, F, tensors);
        if (!derivatives)
            continue;
        swage_row *last = out;
#pragma GCC unroll 7
        for (int j = 0; j < n_series; j++)
            last = store_derivatives(p, j, last, i, &k, &x, tensors);
    }
}

SWAGE_FF_KERNEL(evaluate, p, in, out) { compute(p, in, out, false, false); }
SWAGE_FF_KERNEL(differentiate, p, in, out) { compute(p, in, out, false, true); }
SWAGE_FF_KERNEL(evaluate_tensors, p, in, out) { compute(p, in, out, true, false); }
SWAGE_FF_KERNEL(differentiate_tensors, p, in, out) { compute(p, in, out, true, true); }

void bgl_vector_evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const struct bgl_vector *p = parameters;
    (p->tensors ? evaluate_tensors : evaluate)(p, in, out);
}

void bgl_vector_differentiate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const struct bgl_vector *p = parameters;
    (p->tensors ? differentiate_tensors : differentiate)(p, in, out);
}

const char *bgl_vector_prepare(struct bgl_vector *p, double scale, swage_ff_setup *setup) {
    static const double K[BGL_SERIES] = {96, 24, 48, 64, 24, 24, 48};
    const double chi[BGL_SERIES] = {
        p->chi[BGL_1M],        p->chi[BGL_1P],        p->chi[BGL_1P],       p->chi[BGL_0M],
        p->chi_tensor[BGL_1M], p->chi_tensor[BGL_1P], p->chi_tensor[BGL_1P]};
    setup->n_parameters = 0;
    for (int j = 0; j < (p->tensors ? BGL_SERIES : BGL_T1); j++) {
        if (!(chi[j] > 0))
            return "each susceptibility Chi must be positive";
        p->norm[j] = scale * bgl_norm(K[j], chi[j], p->n);
        setup->n_parameters += p->c[j].n;
    }
    if (!p->tensors)
        z_limit_columns(setup);
    if (!p->c[BGL_T1].n && !p->c[BGL_T2].n && !p->c[BGL_T23].n)
        setup->zeros |= FF_VECTOR_TENSORS;
    if (!p->own_branches)
        p->branch[BGL_1P] = (struct bgl_branch){.of_M = 1, .of_m = 1};
    return bgl_check_poles(p->poles, BGL_CHANNELS, setup);
}
