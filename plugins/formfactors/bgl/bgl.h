/* What the BGL classes share: Blaschke factors and outer functions. README.md has the symbols. */
#ifndef SWAGE_BGL_H
#define SWAGE_BGL_H

#include <math.h>

#include "../../common/mesons.h"
#include "../../common/zexpansion.h"

extern const swage_ff_type bgl_pseudoscalar, bgl_vector, bgl_extended, bgl_jpsi;

#define BGL_CITE "Boyd:1995sq Boyd:1997kz"
#define BGL_HELP "series in z with Blaschke factors and outer functions"

/* The isospin factor n of B -> D(*). */
#define BGL_ISOSPIN 2.6

/* What follows from a branch point. */
struct bgl_plane {
    swage_vec root_plus; /* sqrt(t_+) */
    swage_vec s, s_minus, s0, z;
    swage_vec outer; /* sqrt(s / s_0) (s + s_0) sqrt(s (s + s_-)) */
};

SWAGE_INLINE struct bgl_plane bgl_plane_at(swage_vec root_plus, swage_vec root_minus, swage_vec q2,
                                           bool optimal) {
    struct bgl_plane x = {.root_plus = root_plus};
    x.s = swage_sqrt(root_plus * root_plus - q2);
    x.s_minus = swage_sqrt((root_plus + root_minus) * (root_plus - root_minus));
    x.s0 = optimal ? z_optimal_s0(root_plus, x.s_minus) : x.s_minus;
    x.z = z_of(x.s, x.s0);
    x.outer = x.s * (x.s + x.s0) * swage_sqrt((x.s + x.s_minus) / x.s0);
    return x;
}

/* 1 / (P phi) for gamma = 1 and alpha = 1 or 3, without bgl_norm. For gamma = 2, multiply by
 * s + sqrt(t_+).
 *
 * A pole's factor (z - z_mu) / (1 - z z_mu) is (s - s_mu) / (s + s_mu), whatever s_0 is. Taking
 * s_mu = 0 above the branch point leaves that pole out. */
SWAGE_INLINE swage_vec bgl_weight(const struct bgl_plane *x, swage_reals poles, int alpha) {
    const swage_vec t_plus = x->root_plus * x->root_plus, sum = x->s + x->root_plus;
    swage_vec above = (sum * sum) * (sum * sum);
    swage_vec below = alpha == 3 ? x->outer * x->s * (x->s + x->s_minus) : x->outer;
    for (size_t k = 0; k < poles.n; k++) {
        const double mu = poles.values[k];
        const swage_vec s_mu = swage_sqrt(swage_max(t_plus - mu * mu, swage_splat(0)));
        above *= x->s + s_mu;
        below *= x->s - s_mu;
    }
    return above / below;
}

/* The constant of 1 / phi. */
static inline double bgl_norm(double K, double chi, double n) { return sqrt(K * M_PI * chi / n); }

/* Checks lists of poles against the row's Z_ENDPOINT. */
const char *bgl_check_poles(const swage_reals *lists, size_t n, const swage_ff_setup *setup);

#endif
