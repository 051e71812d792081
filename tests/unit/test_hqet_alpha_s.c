/* The HQET matching coefficients: the integrals against outside numbers and against the formulas of
 * plugins/common/hqet-alpha-s.md, and the series against the integrals. */
#include "../../plugins/common/hqet_alpha_s.h"
#include "support.h"

#include <math.h>

enum { N_C = 11 };

static const double mass_ratios[] = {1e-3, 0.05, 0.2781316348, 0.5, 0.9, 0.999};

/* The coefficients of one event, in the order of hqet_c. */
typedef struct coefficients {
    double c[N_C];
} coefficients;

static coefficients of_event(const hqet_c *block, size_t event) {
    const hqet_c *C = &block[event / SWAGE_LANES];
    const size_t k = event % SWAGE_LANES;
    return (coefficients){{C->S[k], C->P[k], C->V1[k], C->V2[k], C->V3[k], C->A1[k], C->A2[k],
                           C->A3[k], C->T1[k], C->T2[k], C->T3[k]}};
}

static coefficients exact(double w, double z, int derivative) {
    hqet_c C[3];
    hqet_c_exact(w, z, C);
    return of_event(&C[derivative], 0);
}

static void assert_agree(coefficients got, coefficients expected, double tolerance) {
    for (int k = 0; k < N_C; k++)
        assert_near(got.c[k], expected.c[k], tolerance * fmax(1, fabs(expected.c[k])));
}

typedef struct results {
    coefficients C[SWAGE_BLOCK], slopes[SWAGE_BLOCK];
} results;

static results from_series(const hqet_series *series, swage_isa isa, const swage_row w) {
    const swage_recoil in = {.size = sizeof in, .n = SWAGE_BLOCK, .isa = isa, .w = w};
    hqet_c C[SWAGE_BLOCK / SWAGE_LANES], slopes[SWAGE_BLOCK / SWAGE_LANES];
    hqet_series_evaluate(series, &in, C, slopes);
    results all;
    for (size_t i = 0; i < SWAGE_BLOCK; i++) {
        all.C[i] = of_event(C, i);
        all.slopes[i] = of_event(slopes, i);
    }
    return all;
}

static swage_isa best_isa(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return SWAGE_ISA_AVX2;
#endif
    return SWAGE_ISA_BASELINE;
}

/* From Hammer 2.0.0's unit tests. */
static void integrals_give_the_check_values(void **state) {
    (void)state;
    const double z = 0.2781316348, w0 = 1.274123699;
    const coefficients at_1 = {{-0.666666666667, 0.666666666667, 0.932418972668, -0.46818714407,
                                -0.1984795226, -0.400914360665, -1.2154359070481, 0.4063130426509,
                                0.35433640800177, -0.93637428814, 0.3969590452}};
    const coefficients at_w0 = {{-0.5881726190, 0.6352874883, 0.9750993329, -0.4168549682,
                                 -0.1870099718, -0.2483607744, -1.122430616, 0.3771921162,
                                 0.5315765071, -0.8555009276, 0.3679591796}};
    const coefficients slopes = {{0.21962949798, -0.14211154654, 0.11546286031, 0.16723202735,
                                  0.03844879186, 0.47720390483, 0.30710477873, -0.09647035181,
                                  0.56306204045, 0.26572493787, -0.09601610666}};
    assert_agree(exact(1, z, 0), at_1, 1e-9);
    assert_agree(exact(w0, z, 0), at_w0, 1e-9);
    assert_agree(exact(w0, z, 1), slopes, 1e-8);
}

/* The page's formulas as they stand, with Simpson's rule in x. */
static coefficients by_simpson(double w, double z) {
    enum { STEPS = 20000 };
    double Omega = 1, a = 0, b = 0, m = 0;
    for (int k = 0; k <= STEPS; k++) {
        const double x = (double)k / STEPS, y = 1 - x,
                     D = x * x + 2 * w * z * x * y + z * z * y * y;
        const double weight = (k == 0 || k == STEPS ? 1 : 2 + 2 * (k % 2)) / (3 * STEPS * D);
        Omega -= weight * w * z * log(D / z);
        a += weight * x;
        b += weight * y;
        m += weight * x * y;
    }
    return (coefficients){{
        2 * (Omega - (1 + z) * (a + z * b)) / 3,
        2 * (Omega - (1 - z) * (a - z * b)) / 3,
        (2 * Omega + (1 + 2 * z + 3 * w * z) * a + z * (z + 2 + 3 * w) * b) / 3 - 2,
        2 * (a - 2 * z * b - (1 - z) * m) / 3,
        2 * z * (z * b - 2 * a + (1 - z) * m) / 3,
        (2 * Omega + (1 - 2 * z + 3 * w * z) * a + z * (z - 2 + 3 * w) * b) / 3 - 2,
        2 * (-a - 2 * z * b + (1 + z) * m) / 3,
        2 * z * (z * b + 2 * a - (1 + z) * m) / 3,
        2 * (Omega + (1 - z + 2 * w * z) * a + z * (z - 1 + 2 * w) * b) / 3 - 2,
        -4 * z * b / 3,
        4 * z * a / 3,
    }};
}

static void integrals_agree_with_another_rule(void **state) {
    (void)state;
    const double ratios[] = {0.15, 0.5, 0.95};
    for (size_t k = 0; k < COUNT(ratios); k++) {
        const double z = ratios[k], recoils[] = {1, 1.4, (z + 1 / z) / 2, 5};
        for (size_t i = 0; i < COUNT(recoils); i++)
            assert_agree(exact(recoils[i], z, 0), by_simpson(recoils[i], z), 1e-10);
    }
}

/* C_T3 is (4z/3) a, and a has a closed form that reaches where Simpson's rule does not. */
static void integrals_hold_at_extreme_arguments(void **state) {
    (void)state;
    const double recoils[] = {1.1, 30, 1e4, 1e9}, ratios[] = {1e-9, 1e-3, 0.3};
    for (size_t k = 0; k < COUNT(ratios); k++)
        for (size_t i = 0; i < COUNT(recoils); i++) {
            const double w = recoils[i], z = ratios[k], r = acosh(w) / sqrt(w * w - 1);
            const double a = -(log(z) + (w - z) * r) / (1 + z * z - 2 * w * z);
            assert_close(exact(w, z, 0).c[N_C - 1], 4 * z * a / 3, 1e-12);
        }
}

static void derivatives_agree_with_differences(void **state) {
    (void)state;
    const double recoils[] = {1.001, 1.3, 2.5, 8}, h = 1e-5;
    for (size_t k = 0; k < COUNT(mass_ratios); k++)
        for (size_t i = 0; i < COUNT(recoils); i++)
            for (int n = 1; n <= 2; n++) {
                const double w = recoils[i], z = mass_ratios[k];
                coefficients slope = exact(w + h, z, n - 1);
                const coefficients below = exact(w - h, z, n - 1);
                for (int c = 0; c < N_C; c++)
                    slope.c[c] = (slope.c[c] - below.c[c]) / (2 * h);
                assert_agree(exact(w, z, n), slope, 1e-8);
            }
}

static void compare_series(const hqet_series *series, const swage_row w) {
    const swage_isa sets[] = {SWAGE_ISA_BASELINE, best_isa()};
    for (size_t k = 0; k < COUNT(sets); k++) {
        const results got = from_series(series, sets[k], w);
        for (size_t i = 0; i < SWAGE_BLOCK; i++) {
            assert_agree(got.C[i], exact(fmax(w[i], 1), series->z, 0), 1e-12);
            assert_agree(got.slopes[i], exact(fmax(w[i], 1), series->z, 1), 1e-12);
        }
    }
}

static void series_agree_with_the_integrals(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t k = 0; k < COUNT(mass_ratios); k++) {
        const double z = mass_ratios[k], w_z = (z + 1 / z) / 2, end = HQET_SERIES_W_MAX;
        hqet_series series;
        hqet_series_fit(&series, z);
        _Alignas(32) swage_row w = {-3,  0.5,        1 - 1e-12,  1,   1 + 1e-12,         1 + 1e-6,
                                    w_z, w_z + 1e-7, end - 1e-3, end, nextafter(end, 9), end + 1e-3,
                                    1.2, 4,          50,         1e6};
        compare_series(&series, w);
        for (int block = 0; block < 8; block++) {
            for (size_t i = 0; i < SWAGE_BLOCK; i++)
                w[i] = uniform(&seed, 1, end);
            compare_series(&series, w);
        }
    }
}

static void an_event_does_not_depend_on_its_neighbours(void **state) {
    (void)state;
    hqet_series series;
    hqet_series_fit(&series, 0.3);
    _Alignas(32) const swage_row mixed = {1.2, 7,   NAN, 0.9, INFINITY, 1.5, 3,   1,
                                          NAN, NAN, NAN, 4,   2,        2.6, 1.1, 1e300};
    const results together = from_series(&series, best_isa(), mixed);
    for (size_t i = 0; i < SWAGE_BLOCK; i++) {
        if (!isfinite(mixed[i])) {
            assert_true(isnan(together.C[i].c[0]));
            continue;
        }
        _Alignas(32) swage_row same;
        for (size_t k = 0; k < SWAGE_BLOCK; k++)
            same[k] = mixed[i];
        const results alone = from_series(&series, best_isa(), same);
        assert_memory_equal(&together.C[i], &alone.C[0], sizeof(coefficients));
        assert_memory_equal(&together.slopes[i], &alone.slopes[0], sizeof(coefficients));
    }
}

/* Generic variations difference a quark mass with a relative step of 1e-4. */
static void series_are_smooth_in_the_mass_ratio(void **state) {
    (void)state;
    _Alignas(32) const swage_row w = {1.37};
    for (int k = 1; k < 20; k++) {
        const double z = 0.05 * k, h = 1e-4 * z;
        hqet_series above, below;
        hqet_series_fit(&above, z + h);
        hqet_series_fit(&below, z - h);
        const coefficients high = from_series(&above, best_isa(), w).C[0];
        const coefficients low = from_series(&below, best_isa(), w).C[0];
        const coefficients exact_high = exact(w[0], z + h, 0), exact_low = exact(w[0], z - h, 0);
        for (int c = 0; c < N_C; c++)
            assert_near((high.c[c] - low.c[c]) / 2e-4, (exact_high.c[c] - exact_low.c[c]) / 2e-4,
                        1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integrals_give_the_check_values),
        cmocka_unit_test(integrals_agree_with_another_rule),
        cmocka_unit_test(integrals_hold_at_extreme_arguments),
        cmocka_unit_test(derivatives_agree_with_differences),
        cmocka_unit_test(series_agree_with_the_integrals),
        cmocka_unit_test(an_event_does_not_depend_on_its_neighbours),
        cmocka_unit_test(series_are_smooth_in_the_mass_ratio),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
