/* A histogram at a point equals the sums of its events' weights at that point. */
#include <stdlib.h>

#include "filled.h"

#define ERRORS SWAGE_HISTOGRAM_ERRORS
#define COLLAPSE SWAGE_HISTOGRAM_COLLAPSE

static swage_histogram_query of(const char *scheme, const char *specialization) {
    return (swage_histogram_query){"h", scheme, specialization, 0, SWAGE_NORMALIZE_DEFAULT};
}

/* Before and after settling, at the Standard Model and at a random point. */
static void check_schemes(filled *f, bool errors) {
    static const char *const schemes[] = {"Plain", "Var"};
    for (int settled = 0; settled < 2; settled++) {
        randomize(f);
        for (size_t s = 0; s < COUNT(schemes); s++) {
            const swage_point *points[] = {NULL, f->point};
            for (size_t p = 0; p < COUNT(points); p++)
                assert_sums(evaluated(f, of(schemes[s], NULL), points[p], errors),
                            direct_sums(f, points[p], schemes[s]), errors, 1e-10);
        }
        assert_ok(swage_settle_histograms(f->run));
    }
}

static void test_single_processes(void **state) {
    (void)state;
    for (unsigned flags = 0; flags < 4; flags++) {
        filled f = start_filled(NULL, (flags & 1 ? ERRORS : 0) | (flags & 2 ? COLLAPSE : 0));
        fill_decays(&f, "0 1 2 3", 500);
        check_schemes(&f, flags & 1);
        free_filled(&f);
    }
}

/* Enough events in a bin for the squares of coefficients x variations to be folded. */
static void test_folded_squares_with_variations(void **state) {
    (void)state;
    filled f = start_filled("Options: {BtoD*CLN: {Vary: [RhoSq, R1]}}", ERRORS | COLLAPSE);
    choose(f.run, "Var", "BD*", "CLN");
    fill_decays(&f, "2", 600);
    check_schemes(&f, true);
    free_filled(&f);
}

/* With many bins, settling keeps a copy of what Standard Model coefficients need. */
static void test_many_bins_with_shifts_alone(void **state) {
    (void)state;
    enum { N = 200 };
    filled f = start_filled(NULL, 0);
    assert_ok(swage_add_histogram(f.run, "many", &(swage_axis){.bins = N, .high = 1}, 1, 0));
    add_decays(&f, "0", N / 2);
    for (size_t e = 0; e < N / 2; e++)
        assert_ok(swage_batch_bin_indices(f.batch, e, "many", &(size_t){e * 7 % N}, 1));
    const swage_histogram_query query = {.histogram = "many", .scheme = "Var"};
    for (int fills = 1; fills <= 2; fills++) {
        assert_ok(swage_batch_fill(f.batch));
        for (int step = 0; step < 3; step++) {
            double weights[N / 2], values[N];
            randomize(&f);
            if (step < 2)
                assert_ok(swage_point_reset(f.point, "BtoCMuNu"));
            assert_ok(swage_batch_weights(f.batch, f.point, "Var", NULL, weights));
            assert_ok(swage_evaluate_histogram(f.run, &query, f.point, values, NULL, NULL));
            for (size_t e = 0; e < N / 2; e++)
                assert_close(values[e * 7 % N], fills * weights[e], 1e-10);
            assert_ok(swage_settle_histograms(f.run));
        }
    }
    free_filled(&f);
}

static void test_two_processes(void **state) {
    (void)state;
    filled f = start_filled(NULL, ERRORS | COLLAPSE);
    fill_decays(&f, "03 30 02 01 00 2 203", 420);
    check_schemes(&f, true);
    size_t n;
    swage_histogram_query query = of("Plain", NULL);
    assert_ok(swage_histogram_groups(f.run, &query, &n));
    assert_int_equal(n, 4); /* mu mu; mu tau; tau; mu mu tau */
    query.scheme = "Var";
    assert_ok(swage_histogram_groups(f.run, &query, &n));
    assert_int_equal(n, 5); /* D* D and D* D* part */
    free_filled(&f);
}

static bool add_event(void *context, const swage_event *event) {
    const filled *f = context;
    assert_ok(swage_batch_add_event(f->batch, event->base_weight));
    for (size_t i = 0; i < event->n_trees; i++)
        assert_ok(
            swage_batch_add_process(f->batch, event->trees[i].particles, event->trees[i].n, NULL));
    assert_ok(swage_batch_set_column(f->batch, event->number, "u", (double)(event->number % 5)));
    return true;
}

static void test_samples(void **state) {
    (void)state;
    static const char *const samples[] = {"samples/dst-tau-isgw2.hepmc.gz",
                                          "samples/y4s-both-cln.hepmc.gz"};
    for (size_t i = 0; i < COUNT(samples); i++) {
        filled f = start_filled(NULL, ERRORS | COLLAPSE);
        choose(f.run, "Var", "BD", "BLPRVar");
        assert_ok(swage_read_events(f.run, data_path(samples[i]).text, add_event, &f));
        assert_ok(swage_batch_compute(f.batch));
        assert_ok(swage_batch_fill(f.batch));
        check_schemes(&f, true);
        free_filled(&f);
    }
}

static void test_the_size_of_batches_changes_no_bit(void **state) {
    (void)state;
    filled whole = start_filled(NULL, ERRORS | COLLAPSE),
           parts = start_filled(NULL, ERRORS | COLLAPSE);
    filled *both[] = {&whole, &parts};
    sums results[2];
    for (size_t k = 0; k < 2; k++) {
        filled *f = both[k];
        for (size_t e = 0; e < 300; e++) {
            swage_particle particles[DECAY_PARTICLES];
            const size_t n = make_decay(&f->seed, (decay_mode)(e % 2), particles);
            assert_ok(swage_batch_add_event(f->batch, 1));
            assert_ok(swage_batch_add_process(f->batch, particles, n, NULL));
            assert_ok(swage_batch_set_column(f->batch, swage_batch_size(f->batch) - 1, "u", e % 3));
            if (e == 299 || (k == 1 && e % 20 == 19)) {
                assert_ok(swage_batch_compute(f->batch));
                assert_ok(swage_batch_fill(f->batch));
                swage_batch_clear(f->batch);
            }
        }
        randomize(f);
        assert_ok(swage_settle_histograms(f->run));
        results[k] = evaluated(f, of("Var", NULL), f->point, true);
        free_filled(f);
    }
    assert_true(results[0].w[0] > 0);
    assert_memory_equal(&results[0], &results[1], sizeof results[0]);
}

/* ---- Specializations ---- */

static const char *const operators[] = {"SM", "S_qLlL", "T_qLlL", "V_qRlR"};
static const swage_complex origin[] = {{1, 0.1}, {0.2, 0}, {0, 0}, {0, -0.3}};
static const swage_complex directions[2][4] = {{{0, 0}, {4, 1}, {1, 0}, {0, 0}},
                                               {{0.5, 0}, {0, 0}, {0, 0.2}, {1, -1}}};

static void add_specialization(filled *f, const char *name, size_t n) {
    static const char *const coordinates[] = {"y", "z"};
    assert_ok(swage_add_specialization(f->run, name, "BtoCTauNu", coordinates, n));
    assert_ok(swage_set_specialization(f->run, name, "BtoCTauNu", NULL, operators, origin, 4));
    for (size_t j = 0; j < n; j++)
        assert_ok(swage_set_specialization(f->run, name, "BtoCTauNu", coordinates[j], operators,
                                           directions[j], 4));
}

/* A copy of the point whose coefficients are origin + sum of y e, or the origin alone. */
static swage_point *general_point(const filled *f, size_t n) {
    swage_point *point;
    assert_ok(swage_point_new(f->run, &point));
    assert_ok(swage_point_copy(point, f->point));
    assert_ok(swage_point_reset(point, "BtoCTauNu"));
    for (size_t i = 0; i < COUNT(operators); i++) {
        swage_complex c = origin[i], y;
        for (size_t j = 0; j < n; j++) {
            assert_ok(swage_point_get(f->point, "BtoCTauNu@Two", j ? "z" : "y", &y));
            c.re += y.re * directions[j][i].re - y.im * directions[j][i].im;
            c.im += y.re * directions[j][i].im + y.im * directions[j][i].re;
        }
        assert_ok(swage_point_set(point, "BtoCTauNu", operators[i], c.re, c.im));
    }
    return point;
}

static void test_specialized_equals_general(void **state) {
    (void)state;
    for (int applied = 0; applied < 2; applied++) {
        filled f = start_filled(NULL, ERRORS | COLLAPSE);
        static const char *const names[] = {"Full", "Two"};
        for (size_t i = 0; i < 2; i++) {
            add_specialization(&f, names[i], 2 * i);
            assert_ok(swage_specialize_histogram(f.run, i ? "h" : NULL, names[i], applied));
        }
        fill_decays(&f, "2 2 0 23", 600);
        assert_ok(swage_settle_histograms(f.run));
        randomize(&f);
        for (size_t i = 0; i < 2; i++) {
            swage_point *general = general_point(&f, 2 * i);
            assert_sums(evaluated(&f, of("Var", names[i]), f.point, true),
                        direct_sums(&f, general, "Var"), true, 1e-12);
            assert_sums(evaluated(&f, of("Plain", names[i]), f.point, true),
                        direct_sums(&f, general, "Plain"), true, 1e-12);
            swage_point_free(general);
        }
        free_filled(&f);
    }
}

static void test_the_general_switch(void **state) {
    (void)state;
    filled f = start_filled(NULL, SWAGE_HISTOGRAM_SPECIALIZED_ERRORS);
    add_specialization(&f, "Two", 2);
    assert_ok(swage_specialize_histogram(f.run, "h", "Two", true));
    assert_string_equal(swage_name(f.run, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, "h", 0), "Two");
    const swage_histogram_query general = of("Plain", NULL), special = of("Plain", "Two");
    sums got;
    assert_fails(swage_evaluate_histogram(f.run, &general, NULL, got.w, NULL, NULL), SWAGE_STATE,
                 "such as 'Two'");
    assert_ok(swage_set_flag(f.run, "Histos", "CalcGeneralHistogram_h", true));
    assert_string_equal(swage_name(f.run, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, "h", 0), "");
    fill_decays(&f, "2", 30);
    assert_sums(evaluated(&f, general, NULL, false), direct_sums(&f, NULL, "Plain"), false, 1e-12);
    assert_fails(swage_evaluate_histogram(f.run, &general, NULL, NULL, got.w2, NULL), SWAGE_STATE,
                 "outside its specializations");
    assert_true(evaluated(&f, special, NULL, true).w2[0] > 0);

    assert_ok(swage_remove_specialization(f.run, "Two", false));
    assert_true(evaluated(&f, special, NULL, true).w2[0] > 0);
    assert_null(swage_name(f.run, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, "h", 1));
    assert_ok(swage_start(f.run));
    add_specialization(&f, "Two", 2);
    assert_ok(swage_specialize_histogram(f.run, "h", "Two", true));
    fill_decays(&f, "2", 1);
    assert_ok(swage_remove_specialization(f.run, NULL, true));
    assert_fails(swage_evaluate_histogram(f.run, &special, NULL, got.w, NULL, NULL), SWAGE_UNKNOWN,
                 "Two");
    free_filled(&f);
}

static void test_fixed_shifts(void **state) {
    (void)state;
    filled f = start_filled("Options: {Swage: {Normalize: true}}", ERRORS | COLLAPSE);
    const char *name = "delta_RhoSq";
    const double shift = 0.2;
    assert_ok(swage_fix_shifts(f.run, "h", "BtoD*BLPRVar", &name, &shift, 1));
    fill_decays(&f, "0 3 2", 200);
    randomize(&f);
    const sums got = evaluated(&f, of("Var", NULL), f.point, true);
    assert_ok(swage_point_reset(f.point, "BtoD*BLPRVar"));
    assert_ok(swage_point_set(f.point, "BtoD*BLPRVar", name, shift, 0));
    assert_sums(got, direct_sums(&f, f.point, "Var"), true, 1e-12);

    assert_ok(swage_fix_shifts(f.run, "h", "BtoD*BLPRVar", &name, &shift, 1));
    assert_fails(swage_unfix_shifts(f.run, "h", NULL), SWAGE_STATE, "holds events");
    assert_fails(swage_fix_shifts(f.run, "h", "BtoD*BLPRVar", NULL, &shift, 1), SWAGE_INVALID,
                 "not 1");
    assert_fails(swage_fix_shifts(f.run, "h", "BtoCMuNu", NULL, NULL, 0), SWAGE_INVALID,
                 "specialization");
    assert_ok(swage_clear_histogram(f.run, "h"));
    assert_ok(swage_unfix_shifts(f.run, "h", "BtoD*BLPRVar"));
    assert_ok(swage_batch_fill(f.batch));
    check_schemes(&f, true);
    free_filled(&f);
}

/* ---- Normalization ---- */

static void test_normalization(void **state) {
    (void)state;
    filled f = start_filled("Options: {Swage: {Normalize: true}}", ERRORS | COLLAPSE);
    fill_decays(&f, "0 1 2 3 03", 300);
    check_schemes(&f, true);

    swage_histogram_query query = of("Var", NULL);
    query.normalization = SWAGE_NORMALIZE_SUM;
    sums expected = direct_sums(&f, f.point, "Var");
    double total = 0;
    for (size_t b = 0; b < FILLED_BINS; b++)
        total += expected.w[b];
    for (size_t b = 0; b < FILLED_BINS; b++) {
        expected.w[b] /= total;
        expected.size[b] /= total;
        expected.w2[b] /= total * total;
    }
    assert_sums(evaluated(&f, query, f.point, true), expected, true, 1e-10);

    query.normalization = SWAGE_NORMALIZE_NONE;
    const sums plain = evaluated(&f, query, f.point, true);
    assert_ok(swage_set_flag(f.run, "Swage", "Normalize", false));
    assert_sums(plain, direct_sums(&f, f.point, "Var"), true, 1e-10);
    free_filled(&f);
}

static void test_mixed_rates_are_refused(void **state) {
    (void)state;
    filled f = start_filled(NULL, COLLAPSE);
    fill_decays(&f, "0 3", 20);
    swage_histogram_query query = of("Plain", NULL);
    query.normalization = SWAGE_NORMALIZE_RATES;
    sums got;
    swage_template *fit;
    assert_fails(swage_evaluate_histogram(f.run, &query, NULL, got.w, NULL, NULL), SWAGE_STATE,
                 "rates differ");
    assert_fails(swage_template_new(f.run, &query, NULL, NULL, 0, &fit), SWAGE_STATE,
                 "rates differ");
    query.scheme = "Var"; /* whose two decays have different variations, and so stay apart */
    got = evaluated(&f, query, NULL, false);
    assert_ok(swage_set_flag(f.run, "Swage", "Normalize", true));
    assert_sums(got, direct_sums(&f, NULL, "Var"), false, 1e-10);
    free_filled(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_single_processes),
        cmocka_unit_test(test_folded_squares_with_variations),
        cmocka_unit_test(test_many_bins_with_shifts_alone),
        cmocka_unit_test(test_two_processes),
        cmocka_unit_test(test_samples),
        cmocka_unit_test(test_the_size_of_batches_changes_no_bit),
        cmocka_unit_test(test_specialized_equals_general),
        cmocka_unit_test(test_the_general_switch),
        cmocka_unit_test(test_fixed_shifts),
        cmocka_unit_test(test_normalization),
        cmocka_unit_test(test_mixed_rates_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
