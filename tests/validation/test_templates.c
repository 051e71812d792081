/* Templates against the histograms that they are made from, and against central differences. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "filled.h"

enum { MOST = 40, POINTS = 3, B = FILLED_BINS };

#define FLAGS (SWAGE_HISTOGRAM_ERRORS | SWAGE_HISTOGRAM_COLLAPSE)

static void move_point(swage_point *point, const char *parameter, double x) {
    char group[64], name[64], part[4] = "re";
    swage_complex value;
    assert_true(sscanf(parameter, "%63[^:]:%63[^:]:%3s", group, name, part) >= 2);
    assert_ok(swage_point_get(point, group, name, &value));
    *(strcmp(part, "im") == 0 ? &value.im : &value.re) = x;
    assert_ok(swage_point_set(point, group, name, value.re, value.im));
}

static double largest(const double *values, size_t n, size_t stride) {
    double most = 0;
    for (size_t i = 0; i < n; i++)
        most = fmax(most, fabs(values[i * stride]));
    return most;
}

/* The five-point rule, whose error is far below 1e-7 of the largest derivative of a bin. */
static void check_jacobian(const swage_template *fit, swage_sum sum, const double *x, size_t n,
                           const double *jacobian) {
    const double h = 1e-4, steps[] = {-2 * h, -h, h, 2 * h};
    for (size_t p = 0; p < n; p++) {
        double moved[4 * MOST], values[4][B];
        for (size_t k = 0; k < 4; k++) {
            memcpy(moved + k * n, x, n * sizeof *x);
            moved[k * n + p] += steps[k];
        }
        assert_ok(swage_template_evaluate(fit, sum, moved, 4, values[0], NULL));
        for (size_t b = 0; b < B; b++)
            assert_near(jacobian[p * B + b],
                        (8 * (values[2][b] - values[1][b]) - (values[3][b] - values[0][b])) /
                            (12 * h),
                        1e-7 * largest(jacobian + b, n, B));
    }
}

static void check_gradient(const swage_template *fit, const double *x, size_t n,
                           const double *const jacobians[2]) {
    const double weights[2][B] = {{1, -2, 0.5, 3, 7, -1}, {0.3, 1, -1, 2, 5, 0.7}};
    for (int used = 1; used < 4; used++) {
        double gradient[MOST];
        assert_ok(swage_template_gradient(fit, x, used & 1 ? weights[0] : NULL,
                                          used & 2 ? weights[1] : NULL, gradient));
        for (size_t p = 0; p < n; p++) {
            double expected = 0, size = 0;
            for (int k = 0; k < 2; k++) {
                for (size_t b = 0; used >> k & 1 && b < B; b++) {
                    expected += weights[k][b] * jacobians[k][p * B + b];
                    size += largest(jacobians[k] + b, n, B);
                }
            }
            assert_near(gradient[p], expected, 1e-10 * size);
        }
    }
}

static swage_template *copy_of(const swage_template *fit) {
    void *bytes;
    size_t size;
    swage_template *copy;
    assert_ok(swage_template_save(fit, &bytes, &size));
    assert_ok(swage_template_load(bytes, size, &copy));
    swage_free(bytes);
    return copy;
}

/* The template is made at f->point, and then moves that. */
static void check_template(filled *f, swage_histogram_query query, const char *const *names,
                           size_t n) {
    swage_template *made;
    assert_ok(swage_template_new(f->run, &query, f->point, names, n, &made));
    swage_template *fit = copy_of(made);
    double x[POINTS * MOST], values[2][POINTS][B], jacobians[2][POINTS * MOST * B], single[B];
    for (size_t i = 0; i < POINTS * n; i++)
        x[i] = i < n ? swage_template_describe(fit)->start[i] : uniform(&f->seed, -0.3, 0.3);
    for (int k = 0; k < 2; k++)
        assert_ok(swage_template_evaluate(fit, k + 1, x, POINTS, values[k][0], jacobians[k]));
    for (size_t i = 0; i < POINTS; i++) {
        for (size_t p = 0; i > 0 && p < n; p++)
            move_point(f->point, names[p], x[i * n + p]);
        const sums expected = evaluated(f, query, f->point, true);
        assert_memory_equal(swage_template_describe(fit)->counts, expected.counts,
                            sizeof expected.counts);
        const double *const own[] = {jacobians[0] + i * n * B, jacobians[1] + i * n * B};
        for (int k = 0; k < 2; k++) {
            assert_ok(swage_template_evaluate(made, k + 1, x + i * n, 1, single, NULL));
            for (size_t b = 0; b < B; b++) {
                assert_close(values[k][i][b], (k ? expected.w2 : expected.w)[b], 1e-10);
                assert_close(single[b], values[k][i][b], 1e-11);
            }
            if (i == 1)
                check_jacobian(fit, k + 1, x + i * n, n, own[k]);
        }
        check_gradient(fit, x + i * n, n, own);
    }
    swage_template_free(made);
    swage_template_free(fit);
}

/* With the rest at the Standard Model and at a random point, in every normalization. */
static void check_all(filled *f, const char *scheme, const char *specialization,
                      const char *const *names, size_t n) {
    static const swage_normalization ways[] = {SWAGE_NORMALIZE_NONE, SWAGE_NORMALIZE_RATES,
                                               SWAGE_NORMALIZE_SUM};
    assert_ok(swage_point_reset(f->point, NULL));
    for (size_t i = 0; i <= COUNT(ways); i++) {
        check_template(f,
                       (swage_histogram_query){"h", scheme, specialization, 0, ways[i ? i - 1 : 0]},
                       names, n);
        randomize(f);
    }
}

static const char normalized[] = "Options: {Swage: {Normalize: true}}";
static const char *const mixed[] = {"BtoCTauNu:T_qLlL:re", "BtoD*BLPRVar:delta_RhoSq",
                                    "BtoCTauNu:T_qLlL:im", "BtoCMuNu:V_qLlL:re",
                                    "BtoCMuNu:S_qRlR:im",  "BtoDCLNVar:delta_RhoSq"};

static void test_some_parameters(void **state) {
    (void)state;
    filled f = start_filled(normalized, FLAGS);
    fill_decays(&f, "0 2 3 1", 400);
    check_all(&f, "Var", NULL, mixed, COUNT(mixed));
    assert_ok(swage_settle_histograms(f.run));
    check_all(&f, "Var", NULL, mixed, COUNT(mixed));
    check_all(&f, "Plain", NULL, mixed, COUNT(mixed));
    check_all(&f, "Var", NULL, NULL, 0);
    check_template(&f, (swage_histogram_query){.histogram = "h", .scheme = "Var", .group = 2},
                   mixed, 1);
    free_filled(&f);
}

static size_t list_group(const filled *f, const char *group, bool is_complex, char (*texts)[64],
                         const char **names) {
    size_t n = 0;
    const char *name;
    for (size_t i = 0; (name = swage_name(f->run, SWAGE_LIST_PARAMETERS, group, i)); i++) {
        for (int part = 0; part <= is_complex; part++, n++) {
            snprintf(texts[n], 64, "%s:%s%s", group, name, !is_complex ? "" : part ? ":im" : ":re");
            names[n] = texts[n];
        }
    }
    return n;
}

static void test_all_parameters(void **state) {
    (void)state;
    filled f = start_filled(NULL, FLAGS);
    fill_decays(&f, "2", 100);
    assert_ok(swage_settle_histograms(f.run));
    char texts[MOST][64];
    const char *names[MOST];
    size_t n = list_group(&f, "BtoCTauNu", true, texts, names);
    check_all(&f, "Plain", NULL, names, n);
    n += list_group(&f, "BtoD*BLPRVar", false, texts + n, names + n);
    check_all(&f, "Var", NULL, names, n);
    free_filled(&f);
}

static void test_two_processes(void **state) {
    (void)state;
    filled f = start_filled(normalized, FLAGS);
    fill_decays(&f, "00 03 23 2", 120);
    assert_ok(swage_settle_histograms(f.run));
    check_all(&f, "Var", NULL, mixed, COUNT(mixed));
    check_all(&f, "Plain", NULL, mixed + 3, 2);
    free_filled(&f);
}

static void test_second_order(void **state) {
    (void)state;
    filled f = start_filled("Options: {BtoD*CLN: {Vary: [RhoSq, R1, R2], VaryOrder: 2}}", FLAGS);
    choose(f.run, "Var", "BD*", "CLN");
    fill_decays(&f, "2", 200);
    assert_ok(swage_settle_histograms(f.run));
    char texts[4][64];
    const char *names[4] = {"BtoCTauNu:S_qLlL:im"};
    assert_int_equal(list_group(&f, "BtoD*CLN", false, texts + 1, names + 1), 3);
    check_all(&f, "Var", NULL, names, 3);
    check_all(&f, "Var", NULL, names + 1, 3);
    free_filled(&f);
}

static void test_specializations(void **state) {
    (void)state;
    static const char *const names[] = {"BtoCTauNu@LQ:y:re", "BtoCTauNu@LQ:y:im",
                                        "BtoD*BLPRVar:delta_RhoSq", "BtoCMuNu:T_qLlL:re"};
    for (int applied = 0; applied < 2; applied++) {
        filled f = start_filled(NULL, FLAGS);
        assert_ok(
            swage_add_specialization(f.run, "LQ", "BtoCTauNu", (const char *[]){"y", "z"}, 2));
        for (size_t j = 0; j < 2; j++)
            assert_ok(swage_set_specialization(f.run, "LQ", "BtoCTauNu", j ? "z" : "y",
                                               (const char *[]){"S_qLlL", j ? "V_qRlR" : "T_qLlL"},
                                               (const swage_complex[]){{2, 1}, {0.25, 0}}, 2));
        assert_ok(swage_specialize_histogram(f.run, "h", "LQ", applied));
        fill_decays(&f, "2 2 0", 300);
        assert_ok(swage_settle_histograms(f.run));
        check_all(&f, "Var", "LQ", names, COUNT(names));

        swage_template *fit;
        swage_histogram_query query = {.histogram = "h", .scheme = "Var"};
        double values[B];
        assert_ok(swage_template_new(f.run, &query, f.point, names, 1, &fit));
        assert_ok(swage_template_evaluate(fit, SWAGE_SUM_W, swage_template_describe(fit)->start, 1,
                                          values, NULL));
        swage_template_free(fit);
        query.specialization = "LQ";
        assert_close(values[0], evaluated(&f, query, f.point, false).w[0], 1e-12);
        assert_fails(swage_template_new(f.run, &query, NULL, mixed, 1, &fit), SWAGE_INVALID,
                     "only the coordinates of BtoCTauNu@LQ");
        free_filled(&f);
    }
}

static void test_mistakes(void **state) {
    (void)state;
    filled f = start_filled(NULL, 0);
    assert_ok(swage_fix_shifts(f.run, "h", "BtoDCLNVar", NULL, NULL, 0));
    fill_decays(&f, "2", 10);
    swage_histogram_query query = {.histogram = "h", .scheme = "Var"};
    static const struct {
        const char *names[2];
        swage_status status;
        const char *words;
    } bad[] = {{{"T_qLlL"}, SWAGE_INVALID, "GROUP:NAME"},
               {{"BtoCTauNu:T_qLlL"}, SWAGE_INVALID, "add :re or :im"},
               {{"BtoCTauNu:T_qLlR:re"}, SWAGE_UNKNOWN, "did you mean"},
               {{"BtoCTau:T_qLlL:re"}, SWAGE_UNKNOWN, "BtoCTauNu"},
               {{"BtoD*BLPRVar:delta_RhoSq:im"}, SWAGE_INVALID, "real"},
               {{"BtoDCLNVar:delta_RhoSq"}, SWAGE_STATE, "fixed shifts"},
               {{"BtoCTauNu:SM:re", "BtoCTauNu:SM:re"}, SWAGE_INVALID, "twice"}};
    swage_template *fit;
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_fails(
            swage_template_new(f.run, &query, NULL, bad[i].names, bad[i].names[1] ? 2 : 1, &fit),
            bad[i].status, bad[i].words);

    double values[B];
    static const swage_normalization ways[] = {SWAGE_NORMALIZE_RATES, SWAGE_NORMALIZE_SUM};
    for (size_t i = 0; i < 2; i++) {
        query.normalization = ways[i];
        assert_ok(swage_template_new(f.run, &query, NULL, bad[6].names, 1, &fit));
        assert_fails(swage_template_evaluate(fit, SWAGE_SUM_W, &(double){0}, 1, values, NULL),
                     SWAGE_INVALID, "is 0");
        assert_fails(swage_template_evaluate(fit, SWAGE_SUM_W, &(double){NAN}, 1, values, NULL),
                     SWAGE_INVALID, "SM:re is not finite");
        assert_fails(swage_template_evaluate(fit, SWAGE_SUM_W, &(double){1e300}, 1, values, NULL),
                     SWAGE_INVALID, "overflows");
        assert_fails(swage_template_evaluate(fit, SWAGE_SUM_W2, &(double){1}, 1, values, NULL),
                     SWAGE_STATE, "Errors");
        swage_template_free(fit);
    }
    free_filled(&f);
}

static void test_without_the_run_and_with_damaged_bytes(void **state) {
    (void)state;
    filled f = start_filled(normalized, FLAGS);
    fill_decays(&f, "2", 14);
    const swage_histogram_query query = {.histogram = "h", .scheme = "Var"};
    const double expected = evaluated(&f, query, NULL, false).w[0], x[2] = {0};
    swage_template *fit;
    assert_ok(swage_template_new(f.run, &query, NULL, mixed, 2, &fit));
    free_filled(&f);
    double values[B], jacobian[2 * B];
    assert_ok(swage_template_evaluate(fit, SWAGE_SUM_W, x, 1, values, NULL));
    assert_close(values[0], expected, 1e-12);
    assert_string_equal(swage_template_describe(fit)->histogram.axes[0].of, "u");

    void *saved;
    size_t size, loaded = 0;
    assert_ok(swage_template_save(fit, &saved, &size));
    swage_template_free(fit);
    unsigned char *bytes = saved;
    for (size_t i = 0; i < size - 4; i++) {
        assert_fails(swage_template_load(bytes, i, &fit), SWAGE_INVALID, "saved template");
        bytes[i] ^= 1 << i % 8;
        assert_fails(swage_template_load(bytes, size, &fit), SWAGE_INVALID, "saved template");
        /* With a matching checksum it may be another template, but must be a safe one. */
        const unsigned long sum = crc32(0, bytes, (unsigned)size - 4);
        unsigned char right[4];
        memcpy(right, bytes + size - 4, 4);
        for (size_t k = 0; k < 4; k++)
            bytes[size - 4 + k] = (unsigned char)(sum >> 8 * k);
        if (swage_template_load(bytes, size, &fit) == SWAGE_OK) {
            loaded +=
                swage_template_evaluate(fit, SWAGE_SUM_W2, x, 1, values, jacobian) == SWAGE_OK;
            swage_template_free(fit);
        }
        memcpy(bytes + size - 4, right, 4);
        bytes[i] ^= 1 << i % 8;
    }
    assert_in_range(loaded, 1, size - 100);
    swage_free(saved);
}

static double polynomial_at(const swage_polynomial *polynomial, const double *x, size_t bin) {
    double sum = 0;
    for (size_t m = 0; m < polynomial->n_monomials; m++) {
        double term = polynomial->coefficients[m * polynomial->n_bins + bin];
        for (size_t p = 0; p < polynomial->n_parameters; p++)
            term *= pow(x[p], polynomial->exponents[m * polynomial->n_parameters + p]);
        sum += term;
    }
    return sum;
}

static void check_rational(const swage_template *fit, const double *x, const double *values) {
    swage_rational *rational;
    assert_ok(swage_template_rational(fit, SWAGE_SUM_W, &rational));
    assert_false(rational->unit_sum);
    for (size_t bin = 0; bin < swage_template_describe(fit)->histogram.n_bins; bin++) {
        double sum = 0;
        for (size_t i = 0; i < rational->n_fractions; i++) {
            const swage_fraction *fraction = &rational->fractions[i];
            double term = polynomial_at(fraction->numerator, x, bin);
            for (size_t k = 0; k < fraction->n_denominators; k++)
                term /= polynomial_at(fraction->denominators[k], x, 0);
            sum += term;
        }
        assert_close(sum, values[bin], 1e-10);
    }
    swage_rational_free(rational);
}

static const double some_point[] = {0.2, -0.1, 0.15, 0.3, -0.25, 0.1};

static void test_polynomials(void **state) {
    (void)state;
    filled f = start_filled(normalized, FLAGS);
    fill_decays(&f, "0 2 13", 30);
    swage_histogram_query query = {"h", "Var", NULL, 0, SWAGE_NORMALIZE_RATES};
    swage_template *fit;
    swage_polynomial *polynomial;
    double values[B];
    assert_ok(swage_template_new(f.run, &query, NULL, mixed, COUNT(mixed), &fit));
    assert_fails(swage_template_polynomial(fit, SWAGE_SUM_W, &polynomial), SWAGE_STATE,
                 "not a polynomial");
    assert_ok(swage_template_evaluate(fit, SWAGE_SUM_W, some_point, 1, values, NULL));
    check_rational(fit, some_point, values);
    swage_template_free(fit);

    query.normalization = SWAGE_NORMALIZE_NONE;
    assert_ok(swage_template_new(f.run, &query, NULL, mixed, 3, &fit));
    assert_ok(swage_template_polynomial(fit, SWAGE_SUM_W2, &polynomial));
    assert_ok(swage_template_evaluate(fit, SWAGE_SUM_W2, some_point, 1, values, NULL));
    swage_template_free(fit);
    for (size_t bin = 0; bin < B; bin++)
        assert_close(polynomial_at(polynomial, some_point, bin), values[bin], 1e-10);
    swage_free(polynomial);
    free_filled(&f);
}

/* The batch ends with an event that has no process, and with one that has failed. */
static void test_events(void **state) {
    (void)state;
    enum { N = 32 };
    filled f = start_filled(normalized, FLAGS);
    add_decays(&f, "0 2 13", N - 2);
    assert_ok(swage_batch_add_event(f.batch, -3));
    assert_ok(swage_batch_add_event(f.batch, 1));
    assert_ok(swage_batch_fail_event(f.batch, N - 1, "a test"));
    assert_ok(swage_batch_compute(f.batch));
    const swage_histogram_query query = {.scheme = "Var"};
    swage_template_builder *builder;
    swage_template *fit;
    assert_ok(swage_template_builder_new(f.run, &query, NULL, mixed, COUNT(mixed), &builder));
    assert_fails(swage_template_builder_finish(builder, &fit), SWAGE_STATE, "no event");
    assert_ok(swage_template_builder_add(builder, f.batch));
    assert_ok(swage_template_builder_add(builder, f.batch));
    assert_ok(swage_template_builder_finish(builder, &fit));
    assert_fails(swage_template_builder_add(builder, f.batch), SWAGE_STATE, "finished");
    swage_template *copy = copy_of(fit);
    swage_template_free(fit);
    swage_template_builder_free(builder);

    double weights[N], values[2 * N];
    for (size_t p = 0; p < COUNT(mixed); p++)
        move_point(f.point, mixed[p], some_point[p]);
    assert_ok(swage_batch_weights(f.batch, f.point, "Var", NULL, weights));
    assert_int_equal(swage_template_describe(copy)->histogram.n_bins, COUNT(values));
    assert_ok(swage_template_evaluate(copy, SWAGE_SUM_W, some_point, 1, values, NULL));
    for (size_t i = 0; i < COUNT(values); i++) {
        const bool has_failed = i % N == N - 1;
        assert_close(values[i], has_failed ? 0 : weights[i % N], 1e-11);
        assert_int_equal(swage_template_describe(copy)->counts[i], !has_failed);
    }
    check_rational(copy, some_point, values);
    swage_template_free(copy);
    free_filled(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_some_parameters),
        cmocka_unit_test(test_all_parameters),
        cmocka_unit_test(test_two_processes),
        cmocka_unit_test(test_second_order),
        cmocka_unit_test(test_specializations),
        cmocka_unit_test(test_polynomials),
        cmocka_unit_test(test_events),
        cmocka_unit_test(test_mistakes),
        cmocka_unit_test(test_without_the_run_and_with_damaged_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
