/* Variations that a card asks for, against exact derivatives and full recomputations. */
#include "form_factors.h"

static const double q2_values[] = {0.02, 1, 3.2, 6, 9, 10.5};

/* The largest distance between two classes over q2. */
static double distance(swage_run *run, const char *prefix, const char *name, const char *exact) {
    double worst = 0;
    for (size_t k = 0; k < COUNT(q2_values); k++) {
        const ff_table got = table_at(run, prefix, name, "", q2_values[k]);
        const ff_table expected = table_at(run, prefix, exact, "", q2_values[k]);
        worst = fmax(worst, table_distance(&got, &expected));
    }
    return worst;
}

static void generic_variations_reproduce_var_classes(void **state) {
    static const char blpr[] = "Vary: [RhoSq, chi21, chi2p, chi3p, eta1, etap, dV20]";
    static const struct {
        const char *prefix, *name, *exact, *vary;
    } cases[] = {
        {"BtoD", "CLN", "CLNVar", "Vary: [RhoSq, G1, Delta]"},
        {"BtoD*", "CLN", "CLNVar", "Vary: [RhoSq, R1, R2, R0]"},
        {"BstoDs*", "CLN", "CLNVar", "Vary: [RhoSq, R1, R2, R0]"},
        {"BtoD", "BLPR", "BLPRVar", blpr},
        {"BtoD*", "BLPR", "BLPRVar", blpr},
        {"BstoDs", "BLPR", "BLPRVar", blpr},
        {"BtoD*", "BGL", "BGLVar",
         "Vary: ['avec[0]', 'avec[1]', 'avec[2]', 'bvec[0]', 'bvec[1]', 'bvec[2]', 'cvec[0]', "
         "'cvec[1]', 'dvec[0]', 'dvec[1]']"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        assert_ok(set_class(*state, cases[k].prefix, cases[k].name, cases[k].vary));
        const double worst = distance(*state, cases[k].prefix, cases[k].name, cases[k].exact);
        print_message("%s%s: %.1e\n", cases[k].prefix, cases[k].exact, worst);
        assert_near(worst, 0, 1e-6);
    }
}

static void errors_scale_the_variations(void **state) {
    assert_ok(
        set_class(*state, "BtoD", "CLN", "Vary: [RhoSq, G1, Delta], VaryErrors: [0.05, 0.01, 2]"));
    assert_ok(
        set_class(*state, "BtoD", "CLNVar", "rgdmatrix: [[0.05, 0, 0], [0, 0.01, 0], [0, 0, 2]]"));
    assert_near(distance(*state, "BtoD", "CLN", "CLNVar"), 0, 1e-8);
}

/* Whatever the order and signs of the directions, they must carry C to the components as J C J^T.
 */
static void covariance_gives_directions_of_one_sigma(void **state) {
    static const double C[3][3] = {
        {4e-3, 1e-3, -1.5e-3}, {1e-3, 1e-3, -5e-4}, {-1.5e-3, -5e-4, 9e-4}};
    const ff_table J = table_at(*state, "BtoD*", "CLNVar", "", 4);
    const ff_table got = table_at(*state, "BtoD*", "CLN",
                                  "Vary: [RhoSq, R1, R2], VaryCovariance: [[4e-3, 1e-3, -1.5e-3], "
                                  "[1e-3, 1e-3, -5e-4], [-1.5e-3, -5e-4, 9e-4]]",
                                  4);
    assert_int_equal(got.columns, 4);
    for (size_t a = 0; a < got.components; a++)
        for (size_t b = 0; b <= a; b++) {
            double covariance = 0, expected = 0;
            for (size_t i = 0; i < 3; i++) {
                covariance += got.at[a][1 + i] * got.at[b][1 + i];
                for (size_t j = 0; j < 3; j++)
                    expected += J.at[a][1 + i] * C[i][j] * J.at[b][1 + j];
            }
            assert_close(covariance, expected, 1e-6);
        }
}

/* A copy of PCR, with its variations summed at `shifts`. */
static ff_table shifted_pcr(swage_run *run, const char *prefix, const char *name,
                            const swage_complex *shifts, size_t n, double q2) {
    char group[64];
    snprintf(group, sizeof group, "%s%s", prefix, name);
    swage_point *point = NULL;
    assert_ok(swage_point_new(run, &point));
    assert_ok(swage_point_set_all(point, group, shifts, n));
    const swage_ff_query query = {.invariants = &q2, .n_invariants = 1, .point = point};
    const ff_table table = query_class(run, prefix, name, "", &query);
    swage_point_free(point);
    return table;
}

/* How many times closer to PCR with the options `moved` second order is than first, at worst. */
static double gain(swage_run *run, const char *prefix, const char *vary, const char *moved,
                   const swage_complex *shifts, size_t n) {
    assert_ok(set_class(run, prefix, "PCR_first", vary));
    assert_ok(set_class(run, prefix, "PCR_second", vary));
    assert_ok(set_class(run, prefix, "PCR_second", "VaryOrder: 2"));
    double least = INFINITY;
    for (int k = 0; k < 4; k++) {
        const double q2 = q2_values[k];
        const ff_table full = table_at(run, prefix, "PCR", moved, q2);
        const ff_table first = shifted_pcr(run, prefix, "PCR_first", shifts, n, q2);
        const ff_table second = shifted_pcr(run, prefix, "PCR_second", shifts, n, q2);
        assert_true(table_distance(&first, &full) > 1e-5);
        least = fmin(least, table_distance(&first, &full) / table_distance(&second, &full));
    }
    print_message("%sPCR, %s: second order is %.1f times closer\n", prefix, vary, least);
    return least;
}

static void second_order_is_closer(void **state) {
    static const char *const prefixes[] = {"LbtoLc", "LbtoLc*2595", "LbtoLc*2625"};
    const swage_complex shift = {0.03 * 0.59, 0};
    for (size_t k = 0; k < COUNT(prefixes); k++)
        assert_true(gain(*state, prefixes[k], "Vary: [aL]", "aL: 0.6077", &shift, 1) >= 5);
}

static void second_order_has_the_mixed_products(void **state) {
    const swage_complex shifts[] = {{1, 0}, {-1, 0}};
    assert_true(gain(*state, "LbtoLc", "Vary: [aL, md], VaryErrors: [0.01, 0.008]",
                     "aL: 0.6, md: 0.392", shifts, 2) >= 5);
    assert_int_equal(table_at(*state, "LbtoLc", "PCR_second", "", 3).columns, 1 + 2 + 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN_TEST(generic_variations_reproduce_var_classes), RUN_TEST(errors_scale_the_variations),
        RUN_TEST(covariance_gives_directions_of_one_sigma), RUN_TEST(second_order_is_closer),
        RUN_TEST(second_order_has_the_mixed_products),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
