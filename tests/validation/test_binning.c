/* Which bin and which group an event goes to, and what histograms refuse. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "filled.h"

#define FLOW SWAGE_HISTOGRAM_FLOW
#define UPPER SWAGE_HISTOGRAM_UPPER_EDGE

static const double edges[] = {0, 1, 3};
static const swage_axis free_axis = {.bins = 2, .edges = edges};

/* The counts of a histogram, as digits. */
static void assert_counts(const filled *f, const char *histogram, const char *expected) {
    const swage_histogram_query query = {.histogram = histogram, .scheme = "Plain"};
    swage_histogram_info info;
    uint64_t counts[64];
    char text[65] = "";
    assert_ok(swage_describe_histogram(f->run, histogram, &info));
    assert_ok(swage_evaluate_histogram(f->run, &query, NULL, NULL, NULL, counts));
    for (size_t b = 0; b < info.n_bins; b++)
        text[b] = (char)('0' + counts[b]);
    assert_string_equal(text, expected);
}

static void remember(void *context, swage_level level, const char *message) {
    (void)level;
    snprintf(context, 512, "%s", message);
}

static void test_edges_flow_and_nan(void **state) {
    (void)state;
    const double values[] = {-INFINITY, 0, 0.5, 1, 1, 3, 3, 3, 3, INFINITY, NAN};
    static const struct {
        unsigned flags;
        const char *counts;
        uint64_t n_nan;
    } cases[] = {{0, "22", 1}, {FLOW, "1225", 1}, {UPPER, "34", 1}, {UPPER | FLOW, "3341", 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        filled f = start_filled(NULL, 0);
        char warning[512] = "";
        swage_set_log(f.run, remember, warning, SWAGE_WARNING, 0);
        const swage_axis named = {"x", 2, edges, 0, 0};
        assert_ok(swage_add_histogram(f.run, "chosen", &free_axis, 1, cases[i].flags));
        assert_ok(swage_add_histogram(f.run, "named", &named, 1, cases[i].flags));
        add_decays(&f, "0", COUNT(values));
        for (size_t e = 0; e < COUNT(values); e++) {
            assert_ok(swage_batch_bin_values(f.batch, e, "chosen", &values[e], 1));
            assert_ok(swage_batch_set_column(f.batch, e, "x", values[e]));
        }
        assert_ok(swage_batch_compute(f.batch));
        assert_ok(swage_batch_fill(f.batch));
        static const char *const names[] = {"chosen", "named"};
        for (size_t h = 0; h < 2; h++) {
            swage_histogram_info info;
            assert_counts(&f, names[h], cases[i].counts);
            assert_ok(swage_describe_histogram(f.run, names[h], &info));
            assert_int_equal(info.n_nan, cases[i].n_nan);
        }
        assert_int_equal(strstr(warning, "1 event left out") != NULL, cases[i].n_nan);
        free_filled(&f);
    }
}

static void test_the_last_hit_wins(void **state) {
    (void)state;
    filled f = start_filled(NULL, 0);
    const swage_axis axes[] = {free_axis, {.bins = 3, .low = -3, .high = 3}};
    assert_ok(swage_add_histogram(f.run, "two", axes, 2, 0));
    add_decays(&f, "0", 3);
    assert_ok(swage_batch_bin_values(f.batch, 0, "two", (const double[]){0.5, 0}, 2));
    assert_ok(swage_batch_bin_values(f.batch, 0, "two", (const double[]){2, -2}, 2));
    assert_ok(swage_batch_bin_values(f.batch, 0, "two", (const double[]){2, 7}, 2));
    assert_ok(swage_batch_bin_indices(f.batch, 1, "two", (const size_t[]){0, 2}, 2));
    assert_ok(swage_batch_bin_indices(f.batch, 0, "h", (const size_t[]){4}, 1));
    assert_fails(swage_batch_bin_indices(f.batch, 1, "two", (const size_t[]){0, 3}, 2),
                 SWAGE_INVALID, "axis 2");
    assert_fails(swage_batch_bin_values(f.batch, 1, "two", edges, 1), SWAGE_INVALID, "2 axes");
    assert_fails(swage_batch_bin_values(f.batch, 3, "two", edges, 2), SWAGE_INVALID, "event");
    assert_fails(swage_batch_bin_values(f.batch, 1, "tow", edges, 2), SWAGE_UNKNOWN, "tow");
    assert_ok(swage_batch_fill(f.batch));
    assert_counts(&f, "two", "001100");
    assert_counts(&f, "h", "110010");
    free_filled(&f);
}

static void test_which_events_fill(void **state) {
    (void)state;
    filled f = start_filled("Processes: {Include: [BD*MuNu]}", 0);
    assert_ok(swage_add_total_histogram(f.run, SWAGE_HISTOGRAM_ERRORS));
    add_decays(&f, "0 0 3", 3);
    assert_ok(swage_batch_fail_event(f.batch, 0, "a reason"));
    assert_ok(swage_batch_set_base_weight(f.batch, 2, -3));
    assert_ok(swage_batch_compute(f.batch));
    assert_ok(swage_set_flag(f.run, "Hammer", "CalcHistograms", false));
    assert_ok(swage_batch_fill(f.batch));
    assert_counts(&f, SWAGE_TOTAL_HISTOGRAM, "0");
    assert_ok(swage_set_flag(f.run, "Hammer", "CalcHistograms", true));
    assert_ok(swage_batch_fill(f.batch));
    assert_counts(&f, "h", "010000");

    assert_ok(swage_clear_histogram(f.run, SWAGE_TOTAL_HISTOGRAM));
    assert_ok(swage_set_flag(f.run, "Swage", "FillUnmatched", true));
    assert_ok(swage_batch_fill(f.batch));
    assert_counts(&f, "h", "120000");
    double weights[3], sum, squares;
    const swage_histogram_query query = {.histogram = SWAGE_TOTAL_HISTOGRAM, .scheme = "Var"};
    assert_ok(swage_batch_weights(f.batch, NULL, "Var", NULL, weights));
    assert_ok(swage_evaluate_histogram(f.run, &query, NULL, &sum, &squares, NULL));
    assert_close(sum, weights[1] - 3, 1e-12);
    assert_close(squares, weights[1] * weights[1] + 9, 1e-12);
    free_filled(&f);
}

static void test_a_failed_fill_adds_nothing(void **state) {
    (void)state;
    filled f = start_filled(NULL, 0);
    add_decays(&f, "0", 2);
    assert_ok(swage_add_histogram(f.run, "bad", &(swage_axis){"q3", 2, edges, 0, 0}, 1, 0));
    assert_fails(swage_batch_fill(f.batch), SWAGE_UNKNOWN, "q3");
    size_t n;
    assert_ok(swage_histogram_groups(
        f.run, &(swage_histogram_query){.histogram = "h", .scheme = "Var"}, &n));
    assert_int_equal(n, 0);
    assert_ok(swage_remove_histogram(f.run, "bad"));
    assert_ok(swage_batch_fill(f.batch));
    assert_counts(&f, "h", "020000");
    swage_particle particles[DECAY_PARTICLES];
    n = make_decay(&f.seed, DECAY_D_MU, particles);
    assert_ok(swage_batch_add_process(f.batch, particles, n, NULL));
    assert_fails(swage_batch_fill(f.batch), SWAGE_STATE, "compute");
    free_filled(&f);
}

static void test_groups(void **state) {
    (void)state;
    for (int collapse = 0; collapse < 2; collapse++) {
        filled f = start_filled(NULL, collapse ? SWAGE_HISTOGRAM_COLLAPSE : 0);
        fill_decays(&f, "1 0 03 30 00", 50);
        swage_histogram_query query = {.histogram = "h", .scheme = "Plain"};
        size_t n, n_ids, all_ids = 0, repeats = 0;
        assert_ok(swage_histogram_groups(f.run, &query, &n));
        assert_int_equal(n, collapse ? 2 : 4);
        sums total = {0};
        for (query.group = 1; query.group <= n; query.group++) {
            const swage_event_id *ids;
            assert_ok(swage_histogram_event_ids(f.run, &query, &ids, &n_ids));
            all_ids += n_ids;
            for (const swage_event_id *id = ids; id < ids + n_ids; id++) {
                assert_true(id->processes[0] <= id->processes[id->n - 1]);
                repeats += id->n == 2 && id->processes[0] == id->processes[1];
            }
            const sums own = evaluated(&f, query, NULL, false);
            for (size_t b = 0; b < FILLED_BINS; b++) {
                total.w[b] += own.w[b];
                total.counts[b] += own.counts[b];
            }
        }
        assert_int_equal(all_ids, 4);
        assert_int_equal(repeats, 1);
        assert_sums(total, direct_sums(&f, NULL, "Plain"), false, 1e-12);
        assert_fails(swage_evaluate_histogram(f.run, &query, NULL, total.w, NULL, NULL),
                     SWAGE_INVALID, "groups");
        free_filled(&f);
    }
}

static void test_projection(void **state) {
    (void)state;
    filled f = start_filled(NULL, 0);
    const swage_axis axes[] = {{"q2", 3, NULL, 4, 9},
                               {"u", FILLED_BINS - 2, NULL, 1, FILLED_BINS - 1},
                               {"e_l", 2, NULL, 0.5, 1.5}};
    assert_ok(swage_add_histogram(f.run, "three", axes, 3, FLOW | SWAGE_HISTOGRAM_ERRORS));
    fill_decays(&f, "0 2", 300);
    assert_ok(swage_project_histogram(f.run, "three", "u", (const size_t[]){2, 0}, 2));
    assert_fails(swage_project_histogram(f.run, "three", "u", NULL, 0), SWAGE_STATE, "already");
    assert_fails(swage_project_histogram(f.run, "three", "v", (const size_t[]){3}, 1),
                 SWAGE_INVALID, "no axis 3");
    assert_fails(swage_project_histogram(f.run, "u", "v", (const size_t[]){0}, 1), SWAGE_INVALID,
                 "one axis");
    assert_ok(swage_remove_histogram(f.run, "three"));
    randomize(&f);
    static const char *const schemes[] = {"Plain", "Var"};
    for (size_t s = 0; s < 2; s++)
        assert_sums(evaluated(&f, (swage_histogram_query){.histogram = "u", .scheme = schemes[s]},
                              f.point, true),
                    direct_sums(&f, f.point, schemes[s]), true, 1e-10);
    free_filled(&f);
}

static void test_flags(void **state) {
    (void)state;
    filled f = start_filled(NULL, 0);
    swage_histogram_info info;
    assert_ok(swage_set_histogram_flags(f.run, "h", FLOW, true));
    fill_decays(&f, "0", 2);
    assert_counts(&f, "h", "00200000");
    assert_ok(swage_set_histogram_flags(f.run, "h", FLOW, true));
    assert_fails(swage_set_histogram_flags(f.run, "h", FLOW, false), SWAGE_STATE, "holds events");
    double squares[8];
    swage_histogram_query query = {.histogram = "h", .scheme = "Var"};
    assert_fails(swage_evaluate_histogram(f.run, &query, NULL, NULL, squares, NULL), SWAGE_STATE,
                 "Errors");
    query.scheme = "Vra";
    assert_fails(swage_evaluate_histogram(f.run, &query, NULL, squares, NULL, NULL), SWAGE_UNKNOWN,
                 "Vra");

    for (int keep = 1; keep >= 0; keep--) {
        assert_ok(swage_set_flag(f.run, "Histos", "KeepErrors", keep));
        assert_ok(swage_start(f.run));
        assert_ok(swage_describe_histogram(f.run, "h", &info));
        assert_int_equal(info.flags, FLOW | (keep ? SWAGE_HISTOGRAM_ERRORS : 0));
    }
    assert_counts(&f, "h", "00000000");
    free_filled(&f);
}

static void test_bad_definitions_and_limits(void **state) {
    (void)state;
    filled f = start_filled(NULL, 0);
    swage_axis axes[17];
    for (size_t k = 0; k < COUNT(axes); k++)
        axes[k] = (swage_axis){"q2", 400, NULL, 0, 12};
    assert_fails(swage_add_histogram(f.run, "h", axes, 1, 0), SWAGE_STATE, "already");
    assert_fails(swage_add_histogram(f.run, "", axes, 1, 0), SWAGE_INVALID, "name");
    assert_fails(swage_add_histogram(f.run, "a", axes, 0, 0), SWAGE_INVALID, "axis");
    assert_fails(swage_add_histogram(f.run, "a", axes, 1, 64), SWAGE_INVALID, "flags");
    assert_fails(swage_add_histogram(f.run, "a", axes, 17, 0), SWAGE_LIMIT, "17 axes");
    assert_fails(swage_add_histogram(f.run, "a", axes, 16, 0), SWAGE_LIMIT, "fewer bins");
    static const struct {
        swage_axis axis;
        const char *words;
    } bad[] = {{{.high = 1}, "no bins"},
               {{.bins = 2, .low = 1}, "increase"},
               {{.bins = 2, .high = INFINITY}, "finite"},
               {{.bins = 2, .low = NAN}, "finite"}};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_fails(swage_add_histogram(f.run, "a", &bad[i].axis, 1, 0), SWAGE_INVALID,
                     bad[i].words);

    assert_ok(swage_add_histogram(f.run, "huge", axes, 3, 0));
    add_decays(&f, "0", 2);
    assert_fails(swage_batch_fill(f.batch), SWAGE_LIMIT, "64000000 bins x 1800 monomials");
    assert_ok(swage_fix_shifts(f.run, "huge", "BtoD*BLPRVar", NULL, NULL, 0));
    assert_ok(swage_batch_fill(f.batch)); /* its empty bins take no memory */
    free_filled(&f);
}

static void test_large_squares_are_warned_of(void **state) {
    (void)state;
    filled f = start_filled(NULL, SWAGE_HISTOGRAM_ERRORS);
    char warning[512] = "";
    swage_set_log(f.run, remember, warning, SWAGE_WARNING, 0);
    fill_decays(&f, "0", 2);
    assert_string_equal(warning, "");
    assert_ok(swage_add_histogram(f.run, "fine", &(swage_axis){"q2", 5848, NULL, 0, 12}, 1,
                                  SWAGE_HISTOGRAM_ERRORS));
    assert_ok(swage_batch_fill(f.batch));
    assert_non_null(strstr(warning, "Errors: central"));
    free_filled(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_edges_flow_and_nan),
        cmocka_unit_test(test_the_last_hit_wins),
        cmocka_unit_test(test_which_events_fill),
        cmocka_unit_test(test_a_failed_fill_adds_nothing),
        cmocka_unit_test(test_groups),
        cmocka_unit_test(test_projection),
        cmocka_unit_test(test_flags),
        cmocka_unit_test(test_bad_definitions_and_limits),
        cmocka_unit_test(test_large_squares_are_warned_of),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
