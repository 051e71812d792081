/* Sums over short arrays, to be inlined into kernels. */
#ifndef SWG_DOT_H
#define SWG_DOT_H

#include <swage/vector.h>

SWAGE_INLINE double swg_lane_sum(swage_vec x) {
#if SWAGE_LANES == 4
    return (x[0] + x[2]) + (x[1] + x[3]);
#else
    double sum = 0;
    for (int lane = 0; lane < SWAGE_LANES; lane++)
        sum += x[lane];
    return sum;
#endif
}

SWAGE_INLINE double swg_dot(const double *a, const double *b, size_t n) {
    swage_vec even = {0}, odd = {0};
    size_t i = 0;
    for (; i + 2 * SWAGE_LANES <= n; i += 2 * SWAGE_LANES) {
        even += swage_load(a + i) * swage_load(b + i);
        odd += swage_load(a + i + SWAGE_LANES) * swage_load(b + i + SWAGE_LANES);
    }
    double sum = 0;
    for (; i < n; i++)
        sum += a[i] * b[i];
    return sum + swg_lane_sum(even + odd);
}

#endif
