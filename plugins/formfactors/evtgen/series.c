/* The series in z of Belle II's BGL and BCL, which EvtGen has as BTOXELNU. */
#include <float.h>

#include "../bgl/bgl.h"
#include "evtgen.h"

SWAGE_INLINE swage_vec series(const double *c, size_t n, swage_vec z) {
    return z_series((swage_reals){c, n}, z);
}

/* There are no Blaschke factors. */
SWAGE_FF_KERNEL(bgl_0, parameters, in, out) {
    const evtgen *p = parameters;
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const swage_vec r = x.m / x.M, z = z_of(swage_sqrt(x.w + 1), swage_splat(M_SQRT2));
        const swage_vec s = (1 + r) * (1 - z) + 2 * swage_sqrt(r) * (1 + z);
        const swage_vec common =
            4 * r * (s * s) * (s * s) / ((1 + r) * (1 + r) * (1 + z) * swage_sqrt(1 - z));
        store_two(out, i, common * series(p->a, 4, z) * s / (1.1213 * (1 + z)),
                  common * series(p->a + 4, 4, z) / (0.5299 * (1 - z)));
    }
}

/* The formulas of the class BGL, in which A0 is 0 and
 *
 *     a_+ = [F_1 + (m - M w) f] / [2 m M^2 (w^2 - 1)].
 *
 * The numerator is divided by w - 1 term by term here, so that zero recoil is no special case. */
SWAGE_FF_KERNEL(bgl_1, parameters, in, out) {
    static const double poles_g[] = {6.337, 6.899, 7.012, 7.280};
    static const double poles_f[] = {6.730, 6.736, 7.135, 7.142};
    const evtgen *p = parameters;
    const double norm_G = bgl_norm(96, 5.28e-4, BGL_ISOSPIN);
    const double norm_f = bgl_norm(24, 3.07e-4, BGL_ISOSPIN), norm_F1 = M_SQRT2 * norm_f;
    const double b0 = norm_f * p->a[2], b1 = norm_f * p->a[3];
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const swage_vec sum = x.M + x.m, gap = x.M - x.m;
        const struct bgl_plane plane = bgl_plane_at(sum, gap, x.q2, false);
        const swage_vec weight_g = bgl_weight(&plane, (swage_reals){poles_g, 4}, 3);
        const swage_vec weight_f = bgl_weight(&plane, (swage_reals){poles_f, 4}, 1);
        const swage_vec over_both = 1 / (plane.s + plane.s_minus);
        const swage_vec s_slope = 2 * x.M * x.m * over_both, z_slope = s_slope * over_both;
        const swage_vec constant = b0 * (gap * s_slope / (plane.s_minus + sum) - x.M);
        const swage_vec rest =
            norm_F1 * (plane.s + sum) * series(p->a + 4, 2, plane.z) + b1 * (x.m - x.M * x.w);
        const swage_vec a_plus =
            weight_f * (constant + z_slope * rest) / (2 * x.m * x.M * x.M * (x.w + 1));
        store_four(out, i, weight_f * (b0 + b1 * plane.z) / sum, -a_plus * sum,
                   weight_g * norm_G * series(p->a, 2, plane.z) * sum / 2, swage_splat(0));
    }
}

/* The pole masses are the same for every parent and daughter. */
#define POLE_0_MINUS 5.279
#define POLE_1_MINUS 5.325
#define POLE_1_PLUS 5.724

/* EvtGen's term in Z^4 lacks the sign (-1)^n of the paper. */
SWAGE_FF_KERNEL(bcl_0, parameters, in, out) {
    const evtgen *p = parameters;
    const double m0 = table_mass(p, in, 1);
    const double quartic = (p->a[1] + 2 * p->a[2] + 3 * p->a[3]) / 4;
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const swage_vec sum = x.M + m0;
        const swage_vec Z =
            z_of(swage_sqrt(sum * sum - x.q2), z_optimal_s0(sum, 2 * swage_sqrt(x.M * m0)));
        store_two(out, i,
                  (series(p->a, 4, Z) - quartic * z_power(Z, 4)) * z_pole(x.q2, POLE_1_MINUS),
                  series(p->a + 4, 4, Z));
    }
}

SWAGE_FF_KERNEL(bcl_1, parameters, in, out) {
    const evtgen *p = parameters;
    const double m0 = table_mass(p, in, 1);
    SWAGE_EACH(i, in->n) {
        const recoil x = recoil_at(in, i);
        const swage_vec sum = x.M + m0, gap = x.M - m0, y = z_from_zero(x.M, swage_splat(m0), x.q2);
        const swage_vec axial_pole = z_pole(x.q2, POLE_1_PLUS);
        const swage_vec A1 = series(p->a + 2, 3, y) * axial_pole;
        const swage_vec A12 = series(p->a + 5, 3, y) * axial_pole;
        /* A2 has a pole at zero recoil, which an event may hit exactly. It is then a rounding error
         * away. */
        const swage_vec distance = gap * gap - x.q2;
        const swage_vec off_pole = swage_select(distance == 0, DBL_EPSILON * gap * gap, distance);
        const swage_vec A2 = sum * (sum * (sum * gap - x.q2) * A1 - 16 * x.M * m0 * m0 * A12) /
                             ((sum * sum - x.q2) * off_pole);
        const swage_vec A0 = 8 * x.M * m0 * p->a[5] / (sum * gap) + y * series(p->a, 2, y);
        store_four(out, i, A1, A2, series(p->a + 8, 3, y) * z_pole(x.q2, POLE_1_MINUS),
                   A0 * z_pole(x.q2, POLE_0_MINUS));
    }
}

EVTGEN_PREPARE(bgl_0, 8, 8, "BGL takes 8 arguments for a daughter of spin 0")
EVTGEN_PREPARE(bgl_1, 6, 6, "BGL takes 6 arguments for a daughter of spin 1")
EVTGEN_PREPARE(bcl_0, 8, 8, "BCL takes 8 arguments for a daughter of spin 0")
EVTGEN_PREPARE(bcl_1, 11, 11, "BCL takes 11 arguments for a daughter of spin 1")

static const swage_option bgl_0_options[] = {
    EVTGEN_ARGUMENTS("four coefficients of f_+, and four of f_0", 0.0126, -0.094, 0.34, -0.1,
                     0.0115, -0.057, 0.12, 0.4)};
static const swage_option bgl_1_options[] = {
    EVTGEN_ARGUMENTS("two coefficients each of g, f and F_1", 0.02596, -0.06049, 0.01311, 0.01713,
                     0.00753, -0.09346)};
static const swage_option bcl_0_options[] = {
    EVTGEN_ARGUMENTS("four coefficients of f_+, and four of f_0", 0.424, -0.484, -0.658, 0.2, 0.561,
                     -1.393, 0.763, 0.3),
    EVTGEN_TABLE_MASSES};
static const swage_option bcl_1_options[] = {
    EVTGEN_ARGUMENTS("two coefficients of A0, and three each of A1, A12 and V", -0.86, 1.43, 0.26,
                     0.38, 0.16, 0.29, 0.72, 0.37, 0.33, -0.87, 1.88),
    EVTGEN_TABLE_MASSES};

EVTGEN_TYPE(bgl_0, "BGL", spin_0_rows, "Belle II's BGL: series in z without Blaschke factors");
EVTGEN_TYPE(bgl_1, "BGL", spin_1_rows, "Belle II's BGL: series in z, without A0");
EVTGEN_TYPE(bcl_0, "BCL", spin_0_rows, "Belle II's BCL: series in z, at the table's mass");
EVTGEN_TYPE(bcl_1, "BCL", spin_1_rows, "Belle II's BCL: series in z, at the table's mass");
