/* Settings that change while a histogram holds events. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support.h"

static const char CARD[] =
    "Processes: {Include: [BD*MuNu]}\n"
    "FormFactors: {NumeratorSchemes: {New: {BD*: CLN}}, Denominator: {BD*: ISGW2}}\n"
    "Options: {Swage: {Normalize: true}}\n"
    "Histograms: {q2: {Axes: [{Of: q2, Bins: 1, Range: [0, 12]}]}}\n";
static const char SLOPE[] = "BtoD*CLN: {RhoSq: 1.8}";
static const swage_histogram_query QUERY = {.histogram = "q2", .scheme = "New"};

typedef struct logged_run {
    swage_run *run;
    int warnings;
    char last[2048];
} logged_run;

static void note(void *context, swage_level level, const char *message) {
    logged_run *logged = context;
    logged->warnings += level == SWAGE_WARNING;
    snprintf(logged->last, sizeof logged->last, "%s", message);
}

static void fill(swage_run *run) {
    const swage_particle decay[] = {
        {{5.2796399999999997, 0, 0, 0}, -511, SWAGE_HEAD},
        {{2.643716597836216, -0.8781215101134758, -1.450183998969497, -0.271958020075825}, 413, 0},
        {{2.160571468521842, 0.943901656750409, 1.920949083956581, 0.2755172169880394}, 13, 0},
        {{0.4753519336419416, -0.0657801466369332, -0.4707650849870838, -0.0035591969122143},
         -14,
         0}};
    swage_batch *batch;
    assert_ok(swage_batch_new(run, &batch));
    assert_ok(swage_batch_add_event(batch, 1));
    assert_ok(swage_batch_add_process(batch, decay, COUNT(decay), NULL));
    assert_ok(swage_batch_compute(batch));
    assert_ok(swage_batch_fill(batch));
    swage_batch_free(batch);
}

static void start_and_fill(logged_run *logged, const char *options) {
    *logged = (logged_run){.run = new_run()};
    swage_set_log(logged->run, note, logged, SWAGE_WARNING, 0);
    assert_ok(swage_read_card_text(logged->run, CARD, NULL));
    assert_ok(swage_read_options_text(logged->run, options, NULL));
    assert_ok(swage_start(logged->run));
    fill(logged->run);
    assert_int_equal(logged->warnings, 0);
}

static swage_status try_sum(const swage_run *run, double *sum) {
    return swage_evaluate_histogram(run, &QUERY, NULL, sum, NULL, NULL);
}

static double sum_of(const swage_run *run) {
    double sum = 0;
    assert_ok(try_sum(run, &sum));
    return sum;
}

static double rate_of(const swage_run *run) {
    double rate = 0;
    assert_ok(swage_rate(run, NULL, (const int32_t[]){-511, 413, 13, -14}, 4, "New", NULL, &rate));
    return rate;
}

static void assert_warned(const logged_run *logged, int warnings, const char *words) {
    assert_int_equal(logged->warnings, warnings);
    require(strstr(logged->last, words), "'%s' lacks '%s'", logged->last, words);
}

static void test_a_refilled_histogram_equals_a_fresh_one(void **state) {
    (void)state;
    static const char *const changes[] = {SLOPE, "Masses: {D*+: 2.1}"};
    for (size_t i = 0; i < COUNT(changes); i++) {
        logged_run fresh, changed;
        start_and_fill(&fresh, changes[i]);
        start_and_fill(&changed, "");
        assert_ok(swage_read_options_text(changed.run, changes[i], NULL));
        assert_warned(&changed, 1, "has changed while histogram 'q2' holds events");
        assert_ok(swage_clear_histogram(changed.run, "q2"));
        fill(changed.run);
        assert_close(sum_of(changed.run), sum_of(fresh.run), 0);
        assert_close(rate_of(changed.run), rate_of(fresh.run), 0);
        if (changes[i] == SLOPE) {
            assert_close(sum_of(changed.run), 0.830595, 1e-6);
            assert_close(rate_of(changed.run), 9.803771e-12, 1e-6);
        }
        swage_run_free(fresh.run);
        swage_run_free(changed.run);
    }
}

static void test_old_bins_keep_their_rates_until_these_are_computed_again(void **state) {
    (void)state;
    logged_run logged;
    start_and_fill(&logged, "");
    const double before = sum_of(logged.run);
    assert_ok(swage_read_options_text(logged.run, SLOPE, NULL));
    assert_close(sum_of(logged.run), before, 0);
    fill(logged.run);
    assert_close(rate_of(logged.run), 9.803771e-12, 1e-6);
    double sum;
    assert_fails(try_sum(logged.run, &sum), SWAGE_STATE,
                 "the option RhoSq of BtoD*CLN has changed");
    swage_run_free(logged.run);
}

static void test_saving_old_bins_warns_and_a_loaded_rate_follows_a_change(void **state) {
    (void)state;
    char path[] = "changed-settings-XXXXXX";
    close(mkstemp(path));
    logged_run logged;
    start_and_fill(&logged, "");
    assert_ok(swage_save_file(logged.run, path));
    assert_ok(swage_load_file(logged.run, path, NULL, false));
    assert_int_equal(logged.warnings, 0);

    assert_ok(swage_read_options_text(logged.run, SLOPE, NULL));
    assert_ok(swage_save_file(logged.run, path));
    assert_warned(&logged, 2, "events from before the option RhoSq of BtoD*CLN changed");
    unlink(path);

    assert_ok(swage_clear_histogram(logged.run, "q2"));
    fill(logged.run);
    assert_close(sum_of(logged.run), 0.830595, 1e-6);
    swage_run_free(logged.run);
}

static void test_other_varied_parameters_do_not_rename_old_columns(void **state) {
    (void)state;
    logged_run fresh, changed;
    start_and_fill(&fresh, "BtoD*CLN: {Vary: [R1]}");
    start_and_fill(&changed, "BtoD*CLN: {Vary: [RhoSq]}");
    assert_ok(swage_read_options_text(changed.run, "BtoD*CLN: {Vary: [R1]}", NULL));
    assert_warned(&changed, 1, "the option Vary of BtoD*CLN");
    double sum;
    assert_fails(try_sum(changed.run, &sum), SWAGE_STATE, "have changed since it was filled");

    assert_ok(swage_clear_histogram(changed.run, "q2"));
    fill(changed.run);
    assert_ok(swage_set_real(fresh.run, "BtoD*CLN", "delta_R1", 0.2));
    assert_ok(swage_set_real(changed.run, "BtoD*CLN", "delta_R1", 0.2));
    assert_close(sum_of(changed.run), sum_of(fresh.run), 0);
    swage_run_free(fresh.run);
    swage_run_free(changed.run);
}

static void test_a_new_denominator_does_not_rescale_normalized_bins(void **state) {
    (void)state;
    logged_run logged;
    start_and_fill(&logged, "");
    const double before = sum_of(logged.run);
    swage_point *denominator = swage_run_point(logged.run, SWAGE_DENOMINATOR);
    assert_ok(swage_point_set(denominator, "BtoCTauNu", "V_qRlL", 0.3, 0));
    assert_close(sum_of(logged.run), before, 0);

    assert_ok(swage_point_set(denominator, "BtoCMuNu", "V_qRlL", 0.3, 0));
    double sum;
    assert_fails(try_sum(logged.run, &sum), SWAGE_STATE, "cannot be normalized by rates");
    assert_ok(swage_point_reset(denominator, NULL));
    assert_close(sum_of(logged.run), before, 0);
    swage_run_free(logged.run);
}

static void test_each_kind_of_change_warns_and_others_do_not(void **state) {
    (void)state;
    static const struct {
        const char *card, *words;
    } cases[] = {
        {"Options: {Widths: {D*+: 0.1}}", "D*+ of Widths"},
        {"Options: {Repairs: {EnergyFromMass: false}}", "EnergyFromMass of Repairs"},
        {"Options: {BtoCMuNu: {V_qRlL: 0.1}}", "the denominator's BtoCMuNu:V_qRlL"},
        {"PurePSVertices: {Numerator: [BD*MuNu]}", "pure phase space"},
        {"FormFactors: {NumeratorSchemes: {New: {BD*: BGL}}, Denominator: {BD*: CLN}}", "scheme"},
        {"Options: {BtoD*CLN: {RhoSq: 1.207}, BtoD*BGL: {Vcb: 0.04}}", NULL},
        {"Options: {Swage: {Normalize: false}, Hammer: {Units: MeV, CalcHistograms: no}}", NULL},
        {"Processes: {Include: [BDMuNu]}", NULL}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        logged_run logged;
        start_and_fill(&logged, "");
        assert_ok(swage_read_card_text(logged.run, cases[i].card, NULL));
        assert_warned(&logged, cases[i].words ? 1 : 0, cases[i].words ? cases[i].words : "");
        swage_run_free(logged.run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_refilled_histogram_equals_a_fresh_one),
        cmocka_unit_test(test_old_bins_keep_their_rates_until_these_are_computed_again),
        cmocka_unit_test(test_saving_old_bins_warns_and_a_loaded_rate_follows_a_change),
        cmocka_unit_test(test_other_varied_parameters_do_not_rename_old_columns),
        cmocka_unit_test(test_a_new_denominator_does_not_rescale_normalized_bins),
        cmocka_unit_test(test_each_kind_of_change_warns_and_others_do_not)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
