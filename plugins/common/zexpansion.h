/* Series in the conformal variable z.
 *
 * With a branch point t_+, everything is written in s(t) = sqrt(t_+ - t). Then
 * z(t) = (s - s_0) / (s + s_0), where s_0 = s(t_0) and z vanishes at t_0. */
#ifndef SWAGE_COMMON_ZEXPANSION_H
#define SWAGE_COMMON_ZEXPANSION_H

#include <swage/vector.h>

/* A row's data where all that `prepare` needs is M - m, in GeV. Poles and branch points must lie
 * above it, or they would be inside the physical range of q2. */
#define Z_ENDPOINT(gev) (&(const double){gev})

SWAGE_INLINE swage_vec z_of(swage_vec s, swage_vec s0) { return (s - s0) / (s + s0); }

/* The s_0 that makes the largest |z| in 0 <= q2 <= t_- least, from s(0) and s(t_-). */
SWAGE_INLINE swage_vec z_optimal_s0(swage_vec root_plus, swage_vec s_minus) {
    return swage_sqrt(root_plus * s_minus);
}

/* z(q2) - z(0), with t_+ = (M + m)^2 and the optimal s_0. */
SWAGE_INLINE swage_vec z_from_zero(swage_vec M, swage_vec m, swage_vec q2) {
    const swage_vec root_plus = M + m, s = swage_sqrt(root_plus * root_plus - q2);
    const swage_vec s0 = z_optimal_s0(root_plus, 2 * swage_sqrt(M * m));
    return -2 * s0 * q2 / ((s + root_plus) * (s + s0) * (root_plus + s0));
}

/* The sum of c_k z^k; 0 for an empty list. */
SWAGE_INLINE swage_vec z_series(swage_reals c, swage_vec z) {
    swage_vec sum = {0};
    for (size_t k = c.n; k-- > 0;)
        sum = sum * z + c.values[k];
    return sum;
}

SWAGE_INLINE swage_vec z_power(swage_vec z, size_t k) {
    swage_vec power = swage_splat(1);
    while (k-- > 0)
        power *= z;
    return power;
}

/* 1 / (1 - q2 / mass^2). */
SWAGE_INLINE swage_vec z_pole(swage_vec q2, double mass) {
    return 1 / (1 - q2 * (1 / (mass * mass)));
}

/* For the classes that use no more columns of their matrix than they have coefficients. */
static inline void z_limit_columns(swage_ff_setup *setup) {
    if (setup->n_columns > setup->n_parameters)
        setup->n_columns = setup->n_parameters;
}

#endif
