/* The HQET form factors beyond their reference values: edges, derivatives, units and bad options.
 */
#include "support.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_COMPONENTS = 16, MAX_PARAMETERS = 10 };

static const double M = 5.3, m = 2.1;

typedef struct form_factors {
    size_t components, columns;
    double at[MAX_COMPONENTS][1 + MAX_PARAMETERS];
} form_factors;

typedef struct ff_class {
    const char *prefix;
    char name[32], group[64];
} ff_class;

static ff_class class_of(const char *prefix, const char *name, const char *suffix) {
    ff_class c = {.prefix = prefix};
    snprintf(c.name, sizeof c.name, "%s%s", name, suffix);
    snprintf(c.group, sizeof c.group, "%s%s", prefix, c.name);
    return c;
}

static swage_status ask(swage_run *run, const ff_class *c, double w, swage_ff_values *values) {
    const double masses[] = {M, m}, q2 = M * M + m * m - 2 * M * m * w;
    const swage_ff_query query = {
        .invariants = &q2, .n_invariants = 1, .masses = masses, .n_masses = 2};
    return swage_form_factors(run, c->prefix, c->name, &query, values);
}

static form_factors evaluate(swage_run *run, const ff_class *c, double w) {
    swage_ff_values values;
    assert_ok(ask(run, c, w, &values));
    form_factors F = {.components = values.components, .columns = values.columns};
    require(F.components <= MAX_COMPONENTS && F.columns <= 1 + MAX_PARAMETERS, "%s is too large",
            c->group);
    for (size_t i = 0; i < F.components; i++)
        for (size_t j = 0; j < F.columns; j++)
            F.at[i][j] = values.values[i * F.columns + j].re;
    swage_free(values.values);
    return F;
}

static double option(const swage_run *run, const ff_class *c, const char *name) {
    swage_value value;
    assert_ok(swage_get_option(run, c->group, name, &value, NULL, NULL));
    return value.numbers[0];
}

/* ---- The families ---- */

typedef struct family {
    const char *name;
    const char *prefixes[2];
    const char *parameters[MAX_PARAMETERS + 1]; /* in the order of the variations */
    const char *others[4];                      /* some more, to move off their defaults */
} family;

static const family families[] = {
    {"BLPR",
     {"BtoD", "BstoDs*"},
     {"RhoSq", "chi21", "chi2p", "chi3p", "eta1", "etap", "dV20"},
     {"a", "as", "mc"}},
    {"BLPRXP",
     {"BstoDs", "BtoD*"},
     {"RhoStSq", "cSt", "chi21", "chi2p", "chi3p", "eta1", "etap", "phi1p", "beta21", "beta3p"},
     {"a", "as", "mc"}},
    {"BLR",
     {"BtoD**0*", "BstoDs**1*"},
     {"zt1", "ztp", "zeta1", "chi1", "chi2"},
     {"as", "mc", "laS"}},
    {"BLR",
     {"BtoD**1", "BstoDs**2*"},
     {"t1", "tp", "tau1", "tau2", "eta1", "eta2", "eta3"},
     {"as", "mc", "laP"}},
    {"BLRS", {"LbtoLc"}, {"z1", "z2", "b1", "b2"}, {"as", "dmbmc"}},
    {"BLRSXP", {"LbtoLc"}, {"z1", "z2", "ph1p", "ph1pp"}, {"as", "dmbmc", "rho1"}},
    {"LSPR",
     {"LbtoLc*2595", "LbtoLc*2625"},
     {"s1", "sp1", "s11", "s1p1", "pc1", "pb1"},
     {"as", "dmbmc", "barLambda"}},
};

typedef void check_function(swage_run *run, const family *f, const ff_class *plain,
                            const ff_class *var);

static void move_options(swage_run *run, const char *const *names, const ff_class *plain,
                         const ff_class *var, uint64_t *seed) {
    for (; *names; names++) {
        const double value = option(run, plain, *names) + uniform(seed, 0.02, 0.08);
        assert_ok(swage_set_real(run, plain->group, *names, value));
        assert_ok(swage_set_real(run, var->group, *names, value));
    }
}

/* Runs a check on each class and its Var class, both at the same random options. */
static void for_each_class(check_function *check) {
    uint64_t seed = 7;
    for (const family *f = families; f < families + COUNT(families); f++)
        for (size_t k = 0; k < COUNT(f->prefixes) && f->prefixes[k]; k++) {
            const ff_class plain = class_of(f->prefixes[k], f->name, "");
            const ff_class var = class_of(f->prefixes[k], f->name, "Var");
            swage_run *run = new_run();
            move_options(run, f->parameters, &plain, &var, &seed);
            move_options(run, f->others, &plain, &var, &seed);
            check(run, f, &plain, &var);
            swage_run_free(run);
        }
}

static void check_derivatives_at(swage_run *run, const family *f, const ff_class *plain,
                                 const ff_class *var, double w) {
    const double h = 1e-4;
    const form_factors exact = evaluate(run, var, w), central = evaluate(run, plain, w);
    for (size_t i = 0; i < exact.components; i++)
        assert_close(exact.at[i][0], central.at[i][0], 1e-14);
    size_t j = 0;
    for (; f->parameters[j]; j++) {
        const char *name = f->parameters[j];
        const double value = option(run, plain, name);
        assert_ok(swage_set_real(run, plain->group, name, value + h));
        const form_factors above = evaluate(run, plain, w);
        assert_ok(swage_set_real(run, plain->group, name, value - h));
        const form_factors below = evaluate(run, plain, w);
        assert_ok(swage_set_real(run, plain->group, name, value));
        for (size_t i = 0; i < exact.components; i++) {
            const double slope = (above.at[i][0] - below.at[i][0]) / (2 * h);
            assert_near(exact.at[i][1 + j], slope,
                        1e-7 * fabs(slope) + 1e-10 * (1 + fabs(central.at[i][0])));
        }
    }
    assert_int_equal(exact.columns, 1 + j);
}

static void check_derivatives(swage_run *run, const family *f, const ff_class *plain,
                              const ff_class *var) {
    const double recoils[] = {0.9, 1, 1.31, 4};
    for (size_t k = 0; k < COUNT(recoils); k++)
        check_derivatives_at(run, f, plain, var, recoils[k]);
}

static void derivatives_agree_with_differences(void **state) {
    (void)state;
    for_each_class(check_derivatives);
}

/* At zero recoil, at q2 = 0, and where the series hand over to the integrals. */
static void check_continuity(swage_run *run, const family *f, const ff_class *plain,
                             const ff_class *var) {
    (void)f;
    (void)plain;
    const double edges[] = {1, (M * M + m * m) / (2 * M * m), 2.5, 40};
    for (size_t k = 0; k < COUNT(edges); k++)
        for (int side = -1; side <= 1; side += 2) {
            const form_factors at = evaluate(run, var, edges[k]);
            const form_factors near = evaluate(run, var, edges[k] + side * 1e-12);
            for (size_t i = 0; i < at.components; i++)
                for (size_t j = 0; j < at.columns; j++)
                    assert_near(near.at[i][j], at.at[i][j], 1e-9 * (1 + fabs(at.at[i][j])));
        }
}

static void edges_are_finite_and_continuous(void **state) {
    (void)state;
    for_each_class(check_continuity);
}

static bool is_among(const char *name, const char *words) {
    char word[32];
    snprintf(word, sizeof word, " %s ", name);
    return strstr(words, word) != NULL;
}

/* How many times larger an option's number is in MeV. */
static double in_mev(const family *f, const char *name) {
    if (is_among(name,
                 " mb mc la mBBar mDBar laB laS laP zeta1 chi1 chi2 tau1 tau2 mb1S dmbmc mLb mLc "
                 "barLambda barLambdap s11 s1p1 pc1 pb1 "))
        return 1e3;
    if (is_among(name, " eta1 eta2 eta3 "))
        return strcmp(f->name, "BLR") == 0 ? 1e3 : 1;
    if (is_among(name, " la2 b1 b2 "))
        return 1e6;
    return is_among(name, " rho1 ") ? 1e9 : 1;
}

static void check_units(swage_run *run, const family *f, const ff_class *plain,
                        const ff_class *var) {
    (void)plain;
    const form_factors gev = evaluate(run, var, 1.25);
    const char *name, *unit = "MeV";
    for (size_t k = 0; (name = swage_name(run, SWAGE_LIST_OPTIONS, var->group, k)); k++)
        if (in_mev(f, name) > 1)
            assert_ok(
                swage_set_real(run, var->group, name, option(run, var, name) * in_mev(f, name)));
    const swage_value text = {SWAGE_VALUE_TEXT, 1, 1, NULL, &unit};
    assert_ok(swage_set_option(run, var->group, "Units", &text));
    const form_factors mev = evaluate(run, var, 1.25);
    for (size_t i = 0; i < gev.components; i++)
        for (size_t j = 0; j < gev.columns; j++) {
            const double scale = j == 0 ? 1 : in_mev(f, f->parameters[j - 1]);
            assert_near(mev.at[i][j] * scale, gev.at[i][j], 1e-12);
        }
}

static void options_and_shifts_are_in_the_class_unit(void **state) {
    (void)state;
    for_each_class(check_units);
}

/* Hammer divides by the Isgur-Wise function here. */
static void derivatives_survive_a_vanishing_normalization(void **state) {
    (void)state;
    const char *cases[][3] = {
        {"BtoD**0*", "BLR", "zt1"}, {"BtoD**1", "BLR", "t1"}, {"LbtoLc*2625", "LSPR", "s1"}};
    swage_run *run = new_run();
    for (size_t k = 0; k < COUNT(cases); k++) {
        const ff_class var = class_of(cases[k][0], cases[k][1], "Var");
        assert_ok(swage_set_real(run, var.group, cases[k][2], 1));
        const form_factors one = evaluate(run, &var, 1.2);
        assert_ok(swage_set_real(run, var.group, cases[k][2], 0));
        const form_factors zero = evaluate(run, &var, 1.2);
        for (size_t i = 0; i < zero.components; i++) {
            assert_near(zero.at[i][0], 0, 0);
            assert_near(zero.at[i][1], one.at[i][0], 1e-14);
            assert_near(zero.at[i][2], 0, 0);
        }
    }
    swage_run_free(run);
}

/* ---- The switches of BLPRXP ---- */

enum { N_ROWS = 12, ROW_A1 = 6 };

/* H of the rows S, +, -, T, then P, V, A1..3, T1..3, by inverting the map to the components. */
static void reduced(swage_run *run, const ff_class classes[2], double H[N_ROWS]) {
    const double recoils[] = {1.274123699, 1.125533184}, r = m / M, s = sqrt(r);
    double w = recoils[0];
    form_factors F = evaluate(run, &classes[0], w);
    const double f_0 = F.at[1][0] / s, f_plus = 2 * s * F.at[2][0];
    const double det = (w - 1) * (1 + r) / (1 - r) - (w + 1) * (1 - r) / (1 + r);
    H[0] = F.at[0][0] / (s * (w + 1) * M);
    H[1] = (f_plus * (w - 1) / (1 - r) - f_0 * (1 - r)) / det;
    H[2] = (f_plus * (w + 1) / (1 + r) - f_0 * (1 + r)) / det;
    H[3] = 2 * s * M * F.at[3][0];

    w = recoils[1];
    F = evaluate(run, &classes[1], w);
    H[4] = -F.at[0][0] / s;
    H[5] = 2 * s * M * F.at[2][0];
    H[6] = F.at[1][0] / (s * (w + 1) * M);
    H[7] = -M * (F.at[3][0] + F.at[4][0]) / s;
    H[8] = s * M * (F.at[3][0] - F.at[4][0]);
    H[9] = -((1 - r) * F.at[6][0] + (1 + r) * F.at[7][0]) / (2 * s);
    H[10] = -((1 + r) * F.at[6][0] + (1 - r) * F.at[7][0]) / (2 * s);
    H[11] = 2 * s * M * M * F.at[5][0];
}

/* The numbers are from Hammer 2.0.0's unit tests. */
static void switches_remove_their_terms(void **state) {
    (void)state;
    /* The first two make xi = 1. */
    static const struct {
        const char *name;
        double value;
    } options[] = {{"RhoStSq", 0}, {"cSt", 0},      {"chi21", 0.82}, {"chi2p", -0.69},
                   {"chi3p", 0.3}, {"eta1", 0.34},  {"phi1p", 0.26}, {"mb", 4.69},
                   {"mc", 1.29},   {"rho1", -0.12}, {"la2", 0.13}};
    static const struct {
        const char *name;
        size_t first_class;
        double terms[N_ROWS];
    } switches[] = {
        {"WithAsOverM",
         0,
         {0.0183884, 0.0250252, -0.00147448, 0.0667049, 0.0394438, 0.0147054, -0.00479026, 0.112646,
          -0.137499, -0.00874116, -0.0151578, -0.247977}},
        {"With1OverMbMc",
         0,
         {0.00522267, -0.00522267, 0, 0.00522267, -0.000391075, 0.00237044, 0.00237044, -0.0157677,
          0.0181381, -0.00237044, 0, -0.0157677}},
        {"With1OverMb2",
         0,
         {0.000459997, 0.000665813, -0.00170744, -0.00104163, -0.000558246, -0.000558246,
          0.00059352, 0, -0.000558246, 0.000665813, -0.00122406, 0}},
        {"WithHA1As2", 1, {[ROW_A1] = -0.00929691}},
    };
    const ff_class classes[] = {class_of("BtoD", "BLPRXP", ""), class_of("BtoD*", "BLPRXP", "")};
    swage_run *run = new_run();
    for (size_t c = 0; c < COUNT(classes); c++)
        for (size_t k = 0; k < COUNT(options); k++)
            assert_ok(swage_set_real(run, classes[c].group, options[k].name, options[k].value));
    for (size_t k = 0; k < COUNT(switches); k++) {
        double on[N_ROWS], off[N_ROWS];
        reduced(run, classes, on);
        for (size_t c = switches[k].first_class; c < COUNT(classes); c++)
            assert_ok(swage_set_flag(run, classes[c].group, switches[k].name, false));
        reduced(run, classes, off);
        for (size_t row = 0; row < N_ROWS; row++) {
            const double term = switches[k].terms[row];
            assert_near(on[row] - off[row], term, 1e-5 * fabs(term) + 1e-13);
        }
    }
    assert_fails(swage_set_flag(run, "BtoDBLPRXP", "WithHA1As2", false), SWAGE_UNKNOWN,
                 "WithHA1As2");
    swage_run_free(run);
}

/* ---- LLSW ---- */

/* With no alpha_s and equal slopes, only the components that LLSW lacks tell the two apart. */
static void llsw_is_blr_without_alpha_s(void **state) {
    (void)state;
    static const struct {
        const char *prefix, *value, *slope, *subleading, *kept;
    } states[] = {
        {"BtoD**0*", "zt1", "ztp", "zeta1", "0110"},
        {"BstoDs**1*", "zt1", "ztp", "zeta1", "01111000"},
        {"BstoDs**1", "t1", "tp", "tau1", "01111000"},
        {"BtoD**2*", "t1", "tp", "tau1", "01111000"},
    };
    const double recoils[] = {0.9, 1, 1.3, 4};
    swage_run *run = new_run();
    for (size_t k = 0; k < COUNT(states); k++) {
        const ff_class llsw = class_of(states[k].prefix, "LLSW", ""),
                       blr = class_of(states[k].prefix, "BLR", "");
        const char *same[] = {"mb", "mc", states[k].value, states[k].subleading};
        for (size_t i = 0; i < COUNT(same); i++)
            assert_ok(swage_set_real(run, blr.group, same[i], option(run, &llsw, same[i])));
        const double relative =
            option(run, &llsw, states[k].slope) / option(run, &llsw, states[k].value);
        assert_ok(swage_set_real(run, blr.group, states[k].slope, relative));
        assert_ok(swage_set_real(run, blr.group, "as", 0));
        for (size_t i = 0; i < COUNT(recoils); i++) {
            const form_factors got = evaluate(run, &llsw, recoils[i]),
                               full = evaluate(run, &blr, recoils[i]);
            assert_int_equal(got.components, strlen(states[k].kept));
            for (size_t c = 0; c < got.components; c++)
                assert_near(got.at[c][0], states[k].kept[c] == '1' ? full.at[c][0] : 0, 1e-12);
        }
    }
    swage_run_free(run);
}

/* ---- Bad options ---- */

static void bad_options_are_refused(void **state) {
    (void)state;
    static const struct {
        const char *prefix, *name, *option;
        double value;
        const char *words;
    } cases[] = {
        {"BtoD", "BLPR", "mc", 0, "0 < mc < mb"},
        {"BtoD*", "BLPRVar", "mb", -4.7, "0 < mc < mb"},
        {"BtoD*", "BLPR", "as", -0.1, "as must not be negative"},
        {"BtoD*", "BLPR", "la", -0.5, "la must not be negative"},
        {"BtoD*", "BLPR", "a", 0, "a must be positive"},
        {"BtoD*", "BLPR", "RhoSq", 1e308, "cannot be normalized"},
        {"BtoD", "BLPRXP", "mc", 4.707, "0 < mc < mb"},
        {"BtoD*", "BLPRXP", "mBBar", 4.5, "positive Lambda-bar"},
        {"BtoD*", "BLPRXP", "mDBar", -1, "hadron masses must be positive"},
        {"BtoD**0*", "LLSW", "mc", 0, "0 < mc < mb"},
        {"BtoD**1", "BLR", "mb", 1, "0 < mc < mb"},
        {"BtoD**2*", "BLRVar", "laP", -0.8, "laP"},
        {"LbtoLc", "BLRS", "dmbmc", 0, "0 < dmbmc < mb1S"},
        {"LbtoLc", "BLRS", "mLb", 4.5, "positive Lambda-bar"},
        {"LbtoLc", "BLRSXP", "dmbmc", 5, "0 < dmbmc < mb1S"},
        {"LbtoLc", "BLRSXP", "asmb", -0.2, "asmb"},
        {"LbtoLc*2595", "LSPR", "mb1S", 3.4, "0 < dmbmc < mb1S"},
        {"LbtoLc*2625", "LSPRVar", "barLambdap", -1, "barLambdap"},
    };
    swage_run *run = new_run();
    for (size_t k = 0; k < COUNT(cases); k++) {
        const ff_class c = class_of(cases[k].prefix, cases[k].name, "");
        const double good = option(run, &c, cases[k].option),
                     before = evaluate(run, &c, 1.2).at[1][0];
        swage_ff_values values;
        assert_ok(swage_set_real(run, c.group, cases[k].option, cases[k].value));
        assert_fails(ask(run, &c, 1.2, &values), SWAGE_INVALID, cases[k].words);
        assert_ok(swage_set_real(run, c.group, cases[k].option, good));
        assert_close(evaluate(run, &c, 1.2).at[1][0], before, 0);
    }
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_agree_with_differences),
        cmocka_unit_test(edges_are_finite_and_continuous),
        cmocka_unit_test(options_and_shifts_are_in_the_class_unit),
        cmocka_unit_test(derivatives_survive_a_vanishing_normalization),
        cmocka_unit_test(switches_remove_their_terms),
        cmocka_unit_test(llsw_is_blr_without_alpha_s),
        cmocka_unit_test(bad_options_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
