/* Units, list lengths, edges and bad options of the z expansions and the quark models. */
#include "form_factors.h"

enum { F_S, F_0, F_PLUS };
enum { A_0, F, G, A_MINUS, A_PLUS };

static ff_table table_with(swage_run *run, const char *prefix, const char *name,
                           const char *options, double M, double m, double q2) {
    const swage_ff_query query = {
        .invariants = &q2, .n_invariants = 1, .masses = (double[]){M, m}, .n_masses = 2};
    return query_class(run, prefix, name, options, &query);
}

/* ---- Units ---- */

/* From the families' pages. A name stands for all options that start with it. */
static const struct {
    const char *start;
    int dimension;
} dimensions[] = {
    {"mcOnmb", 0},   {"ChiL", 0},       {"ChimL", 0}, {"ExtBranches", 0}, {"Chi", -2},
    {"RS", -1},      {"tp", 2},         {"la", 1},    {"m", 1},           {"M", 1},
    {"BcStates", 1}, {"ExtBranchJ", 1}, {"GRhoP", 1}, {"GA", 1},          {"GS", 1},
    {"fPi", 1},      {"FV", 1},         {"FA", 1},
};

static int dimension_of(const char *option) {
    for (size_t k = 0; k < COUNT(dimensions); k++)
        if (!strncmp(option, dimensions[k].start, strlen(dimensions[k].start)))
            return dimensions[k].dimension;
    return 0;
}

/* Gives the copy `_MeV` the present options of a class, in MeV. */
static void copy_in_mev(swage_run *run, const char *prefix, const char *name) {
    char from[64], to[80];
    snprintf(from, sizeof from, "%s%s", prefix, name);
    snprintf(to, sizeof to, "%s_MeV", from);
    const char *option;
    for (size_t i = 0; (option = swage_name(run, SWAGE_LIST_OPTIONS, from, i)); i++) {
        if (!dimension_of(option))
            continue;
        swage_value value;
        double scaled[8];
        assert_ok(swage_get_option(run, from, option, &value, NULL, NULL));
        require(value.columns <= COUNT(scaled), "%s is too long", option);
        for (size_t k = 0; k < value.columns; k++)
            scaled[k] = value.numbers[k] * pow(1000, dimension_of(option));
        value.numbers = scaled;
        assert_ok(swage_set_option(run, to, option, &value));
    }
}

static void options_may_be_in_mev(void **state) {
    static const struct {
        const char *prefix, *name, *options;
    } classes[] = {
        {"BtoD", "CLNVar", ""},
        {"BtoD*", "CLN", ""},
        {"BtoD", "BGLVar", ""},
        {"BtoD*", "BGLVar", ""},
        {"BstoDs*", "BGLX", "ExtBranches: true"},
        {"BctoJpsi", "BGL", ""},
        {"BtoPi", "BCL", ""},
        {"BstoK", "BCLVar", ""},
        {"BstoDs", "BCL", ""},
        {"BtoD", "BCL", "WithFpPole: true, WithF0Pole: true"},
        {"BtoPi", "GKvD", ""},
        {"BtoRho", "BSZVar", ""},
        {"BtoOmega", "BSZ", ""},
        {"Tauto3Pi", "RCT", ""},
    };
    for (size_t k = 0; k < COUNT(classes); k++) {
        const char *prefix = classes[k].prefix, *name = classes[k].name;
        const swage_ff_query query = {.invariants = (double[]){2, 0.6, 0.8},
                                      .n_invariants = strcmp(name, "RCT") ? 1 : 3};
        char copy[64], options[128];
        snprintf(copy, sizeof copy, "%s_MeV", name);
        snprintf(options, sizeof options, "Units: MeV, %s", classes[k].options);
        const ff_table gev = query_class(*state, prefix, name, classes[k].options, &query);
        copy_in_mev(*state, prefix, name);
        const ff_table mev = query_class(*state, prefix, copy, options, &query);
        require(table_distance(&mev, &gev) < 1e-11, "%s%s depends on its unit", prefix, name);
    }
}

static void some_classes_ignore_units(void **state) {
    static const char *const classes[][2] = {
        {"LbtoLc", "PCR"}, {"LbtoLc*2625", "PCR"}, {"BctoJpsi", "Kiselev"}, {"BctoJpsi", "EFG"}};
    for (size_t k = 0; k < COUNT(classes); k++) {
        const ff_table gev = table_at(*state, classes[k][0], classes[k][1], "", 4);
        const ff_table mev = table_at(*state, classes[k][0], classes[k][1], "Units: MeV", 4);
        assert_true(table_distance(&mev, &gev) == 0);
    }
}

/* With the constants and the query both in MeV, the numbers are those that GeV gives. */
static void isgw2_constants_follow_units(void **state) {
    static const char *const prefixes[] = {"BtoD", "BtoD*", "BtoRho", "BtoD**0*", "BstoDs**2*"};
    swage_ff_query query = {.invariants = (double[]){4},
                            .n_invariants = 1,
                            .masses = (double[]){5.3, 2.1},
                            .n_masses = 2};
    for (size_t k = 0; k < COUNT(prefixes); k++) {
        query.unit = 1;
        const ff_table gev = query_class(*state, prefixes[k], "ISGW2", "", &query);
        query.unit = 1e-3;
        const ff_table mev = query_class(*state, prefixes[k], "ISGW2", "Units: MeV", &query);
        assert_near(table_distance(&mev, &gev), 0, 1e-12);
    }
}

/* ---- ISGW2 ---- */

static void isgw2_swaps_the_ds1_states(void **state) {
    static const char *const prefixes[] = {"BstoDs**1", "BstoDs**1*"};
    static const int32_t codes[] = {10433, 20433};
    const double M = 5.37, m = 2.5, q2 = 3;
    for (int k = 0; k < 2; k++) {
        const char *own = prefixes[k], *other = prefixes[1 - k];
        const ff_table plain = table_with(*state, own, "ISGW2_plain", "SmearQ2: false", M, m, q2);
        ff_table expected = table_with(*state, other, "ISGW2_plain", "SmearQ2: false", M, m, q2);
        ff_table got = table_with(*state, own, "ISGW2", "SwapDs1: true, SmearQ2: false", M, m, q2);
        assert_true(table_distance(&got, &expected) == 0);
        assert_true(table_distance(&got, &plain) > 0.5);

        /* The smearing keeps the mass of the particle itself. */
        for (size_t c = 0; c < expected.components; c++)
            expected.at[c][0] *= (swage_mass(NULL, 531) - swage_mass(NULL, codes[k])) / (M - m);
        got = table_with(*state, own, "ISGW2", "SmearQ2: true", M, m, q2);
        assert_near(table_distance(&got, &expected), 0, 1e-14);
    }
    assert_fails(set_class(*state, "BtoD**1", "ISGW2", "SwapDs1: true"), SWAGE_UNKNOWN, "SwapDs1");
}

static void isgw2_steps_back_from_above_the_endpoint(void **state) {
    const ff_table above = table_with(*state, "BtoD*", "ISGW2", "", 5, 2, 9.5);
    const ff_table inside = table_with(*state, "BtoD*", "ISGW2", "", 5, 2, 0.99 * 9);
    assert_near(table_distance(&above, &inside), 0, 1e-14);
}

/* ---- BGL ---- */

static void bgl_is_continuous_at_zero_recoil(void **state) {
    const double M = 5.28, m = 2.01, end = (M - m) * (M - m);
    const ff_table near = table_with(*state, "BtoD*", "BGLVar", "", M, m, end - 2 * M * m * 1e-5);
    const double recoils[] = {-5e-10, 0, 1e-15, 5e-10, 2e-9, 1e-7}; /* w - 1 */
    for (size_t k = 0; k < COUNT(recoils); k++) {
        const double q2 = end - 2 * M * m * recoils[k];
        const ff_table got = table_with(*state, "BtoD*", "BGLVar", "", M, m, q2);
        assert_near(table_distance(&got, &near), 0, 1e-4);
    }
}

static void bgl_drops_poles_above_the_branch_point(void **state) {
    const ff_table all = table_with(*state, "BtoD*", "BGL", "", 5.27, 2.0, 5);
    const ff_table three =
        table_with(*state, "BtoD*", "BGL", "BcStatesg: [6.337, 6.899, 7.012]", 5.27, 2.0, 5);
    assert_true(table_distance(&all, &three) == 0);
}

/* ---- Lists ---- */

/* A single coefficient gives a power of the variable, times what does not depend on its place. */
static void lists_may_have_any_length(void **state) {
    static const struct {
        const char *prefix, *name, *list;
        int component;
    } series[] = {
        {"BtoD", "BGL", "ap", F_PLUS},    {"BtoD", "BGL", "a0", F_0},
        {"BtoD*", "BGL", "avec", G},      {"BctoJpsi", "BGL", "bvec", F},
        {"BtoD*", "BGLX", "aP1vec", A_0}, {"BtoPi", "GKvD", "Fpvec", F_PLUS},
        {"BtoPi", "BCL", "a0", F_0},
    };
    static const char *const lists[] = {"[]", "[1]", "[0, 1, 0, 0, 0]", "[0, 0, 0, 0, 0, 0, 1]"};
    for (size_t k = 0; k < COUNT(series); k++) {
        double value[COUNT(lists)];
        for (size_t j = 0; j < COUNT(lists); j++) {
            char options[64];
            snprintf(options, sizeof options, "%s: %s", series[k].list, lists[j]);
            const ff_table table = table_at(*state, series[k].prefix, series[k].name, options, 3);
            value[j] = table.at[series[k].component][0];
        }
        assert_true(value[0] == 0 && value[2] != 0);
        assert_close(value[3], value[1] * pow(value[2] / value[1], 6), 1e-13);
    }
}

static void bcl_keeps_its_constraint_with_other_lengths(void **state) {
    static const char *const prefixes[] = {"BtoPi", "BstoK", "BtoD", "BstoDs"};
    for (size_t k = 0; k < COUNT(prefixes); k++) {
        const ff_table got = table_at(*state, prefixes[k], "BCLVar",
                                      "q2cons: true, ap: [0.5, -1, 2, 3], a0: [0.7]", 0);
        for (size_t j = 0; j < got.columns; j++)
            assert_near(got.at[F_0][j], got.at[F_PLUS][j], 1e-14);
        assert_true(got.at[F_PLUS][0] > 0.1);
    }
}

/* The classes are linear, so a column is the change of the central value when its row moves by 1.
 */
static void rows_of_the_matrix_follow_the_lists(void **state) {
    static const struct {
        const char *prefix, *name, *options;
        size_t column;
        const char *moved;
    } cases[] = {
        {"BtoD", "BGLVar_short", "ap: [0.01, 0.02]", 4, "ap: [0.01, 0.02, 0, 1]"},
        {"BtoD", "BGLVar_after", "ap: [0.01, 0.02], a0: [0.08]", 5, "a0: [1.08]"},
        {"BtoD*", "BGLVar", "avec: [0.001], bvec: [0.001]", 2, "bvec: [1.001]"},
        {"BtoD*", "BGLXVar", "OptZ: true, aT2vec: [0.001], aT23vec: [0.001]", 15,
         "aT23vec: [1.001]"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        const ff_table before =
            table_at(*state, cases[k].prefix, cases[k].name, cases[k].options, 3);
        const ff_table after = table_at(*state, cases[k].prefix, cases[k].name, cases[k].moved, 3);
        double change = 0;
        for (size_t c = 0; c < before.components; c++) {
            assert_close(before.at[c][0] + before.at[c][cases[k].column], after.at[c][0], 1e-11);
            change += fabs(before.at[c][cases[k].column]);
        }
        assert_true(change > 0);
    }
}

static void bgl_uses_no_more_columns_than_coefficients(void **state) {
    const ff_table got = table_at(*state, "BctoJpsi", "BGLVar", "avec: [0.03], dvec: [0.04]", 3);
    assert_int_equal(got.columns, 16);
    for (size_t j = 1; j < got.columns; j++)
        assert_int_equal(got.at[F][j] != 0, j <= 9);
}

/* ---- Bad options ---- */

static void bad_options_are_refused(void **state) {
    static const struct {
        const char *prefix, *name, *options, *words;
    } cases[] = {
        {"BtoD", "CLN", "a: 0", "a must be positive"},
        {"BtoD", "CLN", "as: -0.2", "as must"},
        {"BtoD*", "CLNVar", "mcOnmb: 0", "mcOnmb"},
        {"BtoD*", "CLNVar", "RhoRsmatrix: [[1, 0], [0, 1]]", "RhoRsmatrix"},
        {"BtoD", "BGL", "ChiT: 0", "ChiT"},
        {"BtoD", "BGL", "mb: 1.5", "mb must be above mc"},
        {"BtoD", "BGL", "BcStates0: [6.7, 3]", "pole mass"},
        {"BtoD", "BGLVar", "ap: [1, 2, 3, 4, 5]", "apa0matrix"},
        {"BtoD*", "BGL", "Vcb: 0", "Vcb"},
        {"BtoD*", "BGL", "mb: -1.5", "mb must"},
        {"BtoD*", "BGL", "ChimL: -1", "susceptibility"},
        {"BtoD*", "BGL", "Units: MeV", "pole mass"},
        {"BtoD*", "BGLVar", "dvec: [1, 2, 3]", "abcdmatrix"},
        {"BtoD*", "BGLX", "nc: 0", "nc"},
        {"BtoD*", "BGLX", "Chi1AT: 0", "susceptibility"},
        {"BtoD*", "BGLX", "ExtBranches: true, ExtBranchJ0M: 3", "ExtBranch"},
        {"BctoJpsi", "BGL", "Rb0: 0", "branch points"},
        {"BstoK", "BCL", "tp: 0", "tp"},
        {"BtoD", "BCL", "tp: 7.15", "tp"},
        {"BtoD", "BCL", "WithF0Pole: true, m0p: 0", "pole mass"},
        {"BtoPi", "BCL", "m1m: 5", "pole mass"},
        {"BtoPi", "BCLVar", "a0: [1, 2, 3, 4, 5]", "eigmatrix"},
        {"BtoPi", "GKvD", "mu: 4.71", "above mu"},
        {"BtoPi", "GKvD", "mR0p: 0", "mR0p"},
        {"BtoRho", "BSZ", "T2vec: [1, 2, 3, 4, 5]", "at most four"},
        {"BtoRho", "BSZ", "mu: -4.8", "the sum of the quark masses"},
        {"BtoOmega", "BSZ", "mR1p: 1", "mR1p"},
        {"BtoOmega", "BSZVar", "eigmatrix: [[1]]", "eigmatrix"},
        {"LbtoLc", "PCR", "k2: 0", "k2"},
        {"Tauto3Pi", "RCT", "MS: 0.2", "MS"},
        {"Tauto3Pi", "RCT", "GA: 0", "GA"},
        {"Tauto3Pi", "RCT", "FA: 0", "FA"},
        {"Tauto3Pi", "RCT", "betaRhoP: -1", "betaRhoP"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        const swage_ff_query query = {.invariants = (double[]){2, 0.6, 0.8},
                                      .n_invariants = strcmp(cases[k].name, "RCT") ? 1 : 3};
        char copy[64];
        snprintf(copy, sizeof copy, "%s_%zu", cases[k].name, k);
        swage_ff_values result;
        assert_fails(try_class(*state, cases[k].prefix, copy, cases[k].options, &query, &result),
                     SWAGE_INVALID, cases[k].words);
        require(strstr(swage_error(), copy), "the class is not named: %s", swage_error());
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN_TEST(options_may_be_in_mev),
        RUN_TEST(some_classes_ignore_units),
        RUN_TEST(isgw2_constants_follow_units),
        RUN_TEST(isgw2_swaps_the_ds1_states),
        RUN_TEST(isgw2_steps_back_from_above_the_endpoint),
        RUN_TEST(bgl_is_continuous_at_zero_recoil),
        RUN_TEST(bgl_drops_poles_above_the_branch_point),
        RUN_TEST(lists_may_have_any_length),
        RUN_TEST(bcl_keeps_its_constraint_with_other_lengths),
        RUN_TEST(rows_of_the_matrix_follow_the_lists),
        RUN_TEST(bgl_uses_no_more_columns_than_coefficients),
        RUN_TEST(bad_options_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
