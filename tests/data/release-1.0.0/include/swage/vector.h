/* Vector arithmetic for kernels, in GNU C. Optional: a plugin may use plain loops instead.
 *
 * A kernel is written once, on swage_vec, and compiled for AVX2 with FMA and for the baseline:
 *
 *     SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
 *         SWAGE_EACH(i, in->n) {
 *             swage_store(out[0] + i, 2 * swage_sqrt(swage_load(in->w + i)));
 *         }
 *     }
 *
 * Functions that take or return a swage_vec must be SWAGE_INLINE. Compile with
 * -ffp-contract=fast -fno-math-errno -Wno-psabi. */
#ifndef SWAGE_VECTOR_H
#define SWAGE_VECTOR_H

#include <swage/plugin.h>

/* Events in one vector. Define it as 1 to build the same code scalar. */
#ifndef SWAGE_LANES
#define SWAGE_LANES 4
#endif

typedef double swage_vec __attribute__((vector_size(8 * SWAGE_LANES)));
typedef uint64_t swage_bits __attribute__((vector_size(8 * SWAGE_LANES)));
typedef __typeof__((swage_vec){0} < (swage_vec){0}) swage_mask; /* what a comparison gives */
typedef double swage_vec_unaligned_
    __attribute__((vector_size(8 * SWAGE_LANES), aligned(8), may_alias));

#define SWAGE_INLINE static inline __attribute__((always_inline, unused))

/* Loops over n events, a vector at a time. */
#define SWAGE_EACH(i, n) for (size_t i = 0; (i) < (n); (i) += SWAGE_LANES)

/* Starts the definition of `static void name parameters`, which runs the body that follows in the
 * instruction set `isa`, an expression in the parameters. */
#if defined(__x86_64__)
#define SWAGE_KERNEL(name, isa, parameters, arguments)                                             \
    SWAGE_INLINE void name##_body parameters;                                                      \
    __attribute__((target("avx2,fma"), noinline)) static void name##_avx2 parameters {             \
        name##_body arguments;                                                                     \
    }                                                                                              \
    __attribute__((noinline)) static void name##_baseline parameters { name##_body arguments; }    \
    static void name parameters {                                                                  \
        if ((isa) == SWAGE_ISA_AVX2)                                                               \
            name##_avx2 arguments;                                                                 \
        else                                                                                       \
            name##_baseline arguments;                                                             \
    }                                                                                              \
    SWAGE_INLINE void name##_body parameters
#else
#define SWAGE_KERNEL(name, isa, parameters, arguments) static void name parameters
#endif

/* The same for a form factor's `evaluate` or `differentiate`, and an amplitude's `evaluate`. */
#define SWAGE_FF_KERNEL(name, parameters, in, out)                                                 \
    SWAGE_KERNEL(name, (in)->isa,                                                                  \
                 (const void *parameters, const swage_recoil *in, swage_row *__restrict out),      \
                 (parameters, in, out))
#define SWAGE_AMPLITUDE_KERNEL(name, in, out)                                                      \
    SWAGE_KERNEL(name, (in)->isa, (const swage_momenta *in, swage_row *__restrict out), (in, out))

SWAGE_INLINE swage_vec swage_load(const double *from) {
    return *(const swage_vec_unaligned_ *)from;
}

SWAGE_INLINE void swage_store(double *to, swage_vec x) { *(swage_vec_unaligned_ *)to = x; }

SWAGE_INLINE swage_vec swage_splat(double x) { return x - (swage_vec){0}; }

SWAGE_INLINE swage_vec swage_select(swage_mask condition, swage_vec yes, swage_vec no) {
    return (swage_vec)((condition & (swage_mask)yes) | (~condition & (swage_mask)no));
}

/* These two give `a` if either is NaN. */
SWAGE_INLINE swage_vec swage_max(swage_vec a, swage_vec b) { return swage_select(a < b, b, a); }
SWAGE_INLINE swage_vec swage_min(swage_vec a, swage_vec b) { return swage_select(b < a, b, a); }

SWAGE_INLINE swage_vec swage_abs(swage_vec x) {
    return (swage_vec)((swage_bits)x & 0x7fffffffffffffffULL);
}

SWAGE_INLINE bool swage_any(swage_mask condition) {
    int64_t any = 0;
    for (int k = 0; k < SWAGE_LANES; k++)
        any |= condition[k];
    return any != 0;
}

SWAGE_INLINE swage_vec swage_sqrt(swage_vec x) {
#if SWAGE_LANES == 4
    return (swage_vec){__builtin_sqrt(x[0]), __builtin_sqrt(x[1]), __builtin_sqrt(x[2]),
                       __builtin_sqrt(x[3])};
#else
    for (int k = 0; k < SWAGE_LANES; k++)
        x[k] = __builtin_sqrt(x[k]);
    return x;
#endif
}

/* ln 2 in two parts, the first with trailing zeros so that its product with an exponent is exact.
 */
#define SWAGE_LN2_HIGH_ 0x1.62e42fee00000p-1
#define SWAGE_LN2_LOW_ 0x1.a39ef35793c76p-33

/* e^x to a few ulp. The argument is clamped to +-708. */
SWAGE_INLINE swage_vec swage_exp(swage_vec x) {
    const double rounder = 0x1.8p52; /* adding it leaves the nearest integer in the low bits */
    x = swage_min(swage_max(x, swage_splat(-708)), swage_splat(708));
    const swage_vec shifted = x * 0x1.71547652b82fep0 + rounder, k = shifted - rounder;
    const swage_vec r = (x - k * SWAGE_LN2_HIGH_) - k * SWAGE_LN2_LOW_, r2 = r * r;
    swage_vec even = r2 * (1.0 / 479001600) + 1.0 / 3628800;
    swage_vec odd = r2 * (1.0 / 6227020800) + 1.0 / 39916800;
    even = (((even * r2 + 1.0 / 40320) * r2 + 1.0 / 720) * r2 + 1.0 / 24) * r2 + 0.5;
    odd = (((odd * r2 + 1.0 / 362880) * r2 + 1.0 / 5040) * r2 + 1.0 / 120) * r2 + 1.0 / 6;
    return (1 + (r + r2 * (even + r * odd))) * (swage_vec)(((swage_bits)shifted + 1023) << 52);
}

/* ln x to a few ulp for a normal, positive x, and NaN for any other. */
SWAGE_INLINE swage_vec swage_log(swage_vec x) {
    /* x = 2^k f, with f between 1/sqrt2 and sqrt2. */
    const swage_bits moved = (swage_bits)x + (0x3ff0000000000000ULL - 0x3fe6a09e667f3bcdULL);
    const swage_vec k = (swage_vec)((moved >> 52) | 0x4330000000000000ULL) - (0x1p52 + 1023);
    const swage_vec f = (swage_vec)((moved & 0x000fffffffffffffULL) + 0x3fe6a09e667f3bcdULL);
    const swage_vec t = (f - 1) / (f + 1), t2 = t * t, t4 = t2 * t2; /* ln f = 2 atanh t */
    const swage_vec a = (((t4 * (2.0 / 19) + 2.0 / 15) * t4 + 2.0 / 11) * t4 + 2.0 / 7) * t4;
    const swage_vec b = (((t4 * (2.0 / 21) + 2.0 / 17) * t4 + 2.0 / 13) * t4 + 2.0 / 9) * t4;
    const swage_vec tail = t * t2 * (a + 2.0 / 3 + t2 * (b + 2.0 / 5));
    const swage_vec y = k * SWAGE_LN2_HIGH_ + (2 * t + (tail + k * SWAGE_LN2_LOW_));
    const swage_vec nan = swage_splat(__builtin_nan(""));
    return swage_select(x >= 0x1p-1022, swage_select(x <= 0x1.fffffffffffffp1023, y, nan), nan);
}

#endif
