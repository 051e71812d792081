/* Adding run files. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "saved.h"

enum { PARTS = 7, COPIES = 10 };

static const char *const shards[PARTS] = {"0.swage", "1.swage", "2.swage", "3.swage",
                                          "4.swage", "5.swage", "6.swage"};

static swage_status merge_two(const char *output, const char *a, const char *b, messages *log) {
    return swage_merge_files(output, (const char *[]){a, b}, 2, log ? gather_message : NULL, log);
}

static swage_run *plain_run(void) { return sample_run(NULL); }

/* Makes the shards of a sample, and returns the run that has had all of it. */
static swage_run *split(swage_run *(*make)(void), share what) {
    swage_run *whole = make();
    fill_share(whole, what, NULL);
    for (what.parts = PARTS, what.keep_events = make == plain_run; what.part < PARTS; what.part++) {
        swage_run *run = make();
        fill_share(run, what, shards[what.part]);
        swage_run_free(run);
    }
    return whole;
}

static void assert_sum(swage_run *whole, const char *path) {
    swage_run *sum = open_file(path);
    assert_same_histograms(whole, sum, 1e-12);
    swage_run_free(sum);
}

static void assert_sums_in_any_order(swage_run *whole, int orders) {
    const char *order[PARTS];
    memcpy(order, shards, sizeof order);
    for (uint64_t state = 1; orders--;) {
        messages log = {0};
        assert_ok(swage_merge_files("sum.swage", order, PARTS, gather_message, &log));
        assert_string_equal(log.text, "");
        assert_sum(whole, "sum.swage");
        for (size_t i = PARTS - 1; i > 0; i--) {
            const size_t k = (size_t)uniform(&state, 0, (double)i + 1);
            const char *moved = order[i];
            order[i] = order[k];
            order[k] = moved;
        }
    }
}

static bool fill_batch(void *context, swage_batch *batch) {
    *(size_t *)context += swage_batch_size(batch);
    return swage_batch_fill(batch) == SWAGE_OK;
}

static void seven_shards_add_up_in_any_order(void **state) {
    (void)state;
    swage_run *whole = split(plain_run, (share){.limit = 140});
    assert_sums_in_any_order(whole, 3);

    /* One after another, into one of the inputs. */
    for (size_t i = 1; i < PARTS; i++)
        assert_ok(merge_two(shards[0], shards[i], shards[0], NULL));
    assert_sum(whole, shards[0]);

    size_t events = 0;
    swage_run *run = open_file(shards[0]);
    assert_ok(swage_start(run));
    assert_ok(swage_read_saved_events(run, shards[0], fill_batch, &events));
    assert_int_equal(events, 140);
    assert_same_histograms(whole, run, 1e-12);
    swage_run_free(run);
    swage_run_free(whole);
}

static swage_run *two_process_run(void) {
    swage_run *run = new_run();
    assert_ok(swage_read_card(run, data_path("cards/y4s-both-cln.yml").text));
    assert_ok(swage_add_histogram(run, "q2", &(swage_axis){"q2", 2, NULL, 0, 12}, 1,
                                  SWAGE_HISTOGRAM_ERRORS | SWAGE_HISTOGRAM_COLLAPSE));
    assert_ok(swage_start(run));
    return run;
}

static void events_of_two_processes_add_up(void **state) {
    (void)state;
    swage_run *whole = split(two_process_run, (share){.sample = "y4s-both-cln", .limit = 35});
    assert_sums_in_any_order(whole, 2);
    swage_run_free(whole);
}

/* Its sum is more than what a merge holds at once, and lies in a corner of its bins. */
static swage_run *large_run(void) {
    const swage_axis axes[] = {{"x", 400, NULL, -3, 1}, {"e_l", 50, NULL, 0, 3}};
    swage_run *run = new_run();
    choose(run, "BGL", "BD*", "BGLVar");
    choose(run, "BLPR", "BD*", "BLPR");
    choose(run, SWAGE_INPUT_SCHEME, "BD*", "ISGW2");
    assert_ok(swage_add_histogram(run, "large", axes, 2,
                                  SWAGE_HISTOGRAM_COLLAPSE | SWAGE_HISTOGRAM_ERRORS));
    assert_ok(swage_start(run));
    return run;
}

static void a_large_histogram_adds_up_in_windows(void **state) {
    (void)state;
    swage_run *whole = split(large_run, (share){.limit = 200});
    const char *paths[COPIES * PARTS];
    for (size_t i = 0; i < COUNT(paths); i++)
        paths[i] = shards[i % PARTS];
    for (int i = 1; i < COPIES; i++)
        fill_share(whole, (share){.limit = 200}, NULL);
    assert_ok(swage_merge_files("sum.swage", paths, COUNT(paths), NULL, NULL));
    assert_sum(whole, "sum.swage");
    const file_bytes sum = read_bytes("sum.swage");
    assert_true(sum.n > 5 << 20);
    free(sum.at);
    swage_run_free(whole);
}

static void a_thousand_shards_need_few_open_files(void **state) {
    (void)state;
    enum { SHARDS = 1000 };
    static char names[SHARDS][32];
    static const char *paths[SHARDS];
    swage_run *run = new_run();
    choose(run, "Plain", "BD*", "CLN");
    choose(run, SWAGE_INPUT_SCHEME, "BD*", "ISGW2");
    assert_ok(swage_add_total_histogram(run, SWAGE_HISTOGRAM_COLLAPSE));
    assert_ok(swage_start(run));
    fill_share(run, (share){.limit = 3}, "shard.swage");
    const file_bytes shard = read_bytes("shard.swage");
    for (int i = 0; i < SHARDS; i++) {
        snprintf(names[i], sizeof names[i], "%04d.swage", i);
        write_bytes(paths[i] = names[i], shard.at, shard.n);
    }
    free(shard.at);

    struct rlimit old;
    assert_int_equal(getrlimit(RLIMIT_NOFILE, &old), 0);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &(struct rlimit){32, old.rlim_max}), 0);
    const swage_status status = swage_merge_files("sum.swage", paths, SHARDS, NULL, NULL);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &old), 0);
    assert_ok(status);

    const swage_histogram_query query = {.histogram = SWAGE_TOTAL_HISTOGRAM, .scheme = "Plain"};
    swage_run *sum = open_file("sum.swage");
    double one = 0, all = 0;
    uint64_t count = 0;
    assert_ok(swage_evaluate_histogram(run, &query, NULL, &one, NULL, NULL));
    assert_ok(swage_evaluate_histogram(sum, &query, NULL, &all, NULL, &count));
    assert_close(all, SHARDS * one, 1e-12);
    assert_int_equal(count, 3 * SHARDS);
    swage_run_free(sum);
    swage_run_free(run);
}

/* Makes one change to a run, and returns the words that name it; NULL past the last. */
static const char *change(swage_run *run, int which) {
    static const char *const names[] = {"S_qLlL"};
    const swage_axis axis = {"q2", 3, NULL, 3, 12};
    switch (which) {
    case 0:
        assert_ok(swage_remove_histogram(run, "q2"));
        return "the histogram q2 is";
    case 1:
        assert_ok(swage_remove_histogram(run, "grid"));
        assert_ok(swage_add_histogram(run, "grid", &axis, 1, 0));
        return "grid";
    case 2:
        assert_ok(swage_set_histogram_flags(run, "grid", SWAGE_HISTOGRAM_ERRORS, true));
        return "grid";
    case 3:
        assert_ok(swage_specialize_histogram(run, "grid", "Tensor", true));
        return "the specializations of the histogram grid differ";
    case 4:
        assert_ok(swage_fix_shifts(run, "grid", "BtoD*BLPRVar", (const char *[]){"delta_RhoSq"},
                                   &(double){0.1}, 1));
        return "grid";
    case 5:
        choose(run, "Plain", "BD*", "BGL");
        return "the scheme Plain differs: BD* has";
    case 6:
        choose(run, "Extra", "BD*", "CLN");
        return "the scheme Extra is";
    case 7:
        choose(run, SWAGE_INPUT_SCHEME, "BD*", "CLN");
        return "the scheme Denominator differs";
    case 8:
        assert_ok(swage_set_real(run, "BtoD*CLN", "RhoSq", 1.3));
        return "the option RhoSq of BtoD*CLN differs";
    case 9:
        assert_ok(swage_set_flag(run, "Swage", "Normalize", true));
        return "Normalize";
    case 10:
        assert_ok(swage_point_set(swage_run_point(run, SWAGE_DENOMINATOR), "BtoCTauNu", "S_qLlL",
                                  0.1, 0));
        return "the denominator's S_qLlL of BtoCTauNu differs";
    case 11:
        assert_ok(swage_set_specialization(run, "Tensor", "BtoCTauNu", "t", names,
                                           &(swage_complex){1, 0}, 1));
        return "the specialization Tensor of BtoCTauNu differs in the vector of t";
    case 12:
        assert_ok(swage_add_phase_space(run, SWAGE_DENOMINATOR, "TauEllNuNu"));
        return "TauEllNuNu is pure phase space";
    default:
        return NULL;
    }
}

static void differences_are_refused_by_name(void **state) {
    (void)state;
    swage_run *run = sample_run(NULL);
    fill_share(run, (share){.limit = 2}, "a.swage");
    swage_run_free(run);
    write_bytes("sum.swage", "old", 3);
    write_bytes("old", "old", 3);
    for (int which = 0;; which++) {
        run = sample_run(NULL);
        const char *words = change(run, which);
        assert_ok(swage_save_file(run, "b.swage"));
        swage_run_free(run);
        if (!words)
            break;
        assert_fails(merge_two("sum.swage", "a.swage", "b.swage", NULL), SWAGE_MISMATCH, words);
        assert_non_null(strstr(swage_error(), "cannot merge with a.swage: b.swage"));
        assert_fails(merge_two("sum.swage", "b.swage", "a.swage", NULL), SWAGE_MISMATCH, words);
    }
    assert_true(same_bytes("sum.swage", "old"));
}

static void what_leaves_results_alone_may_differ(void **state) {
    (void)state;
    messages log = {0};
    swage_run *a = sample_run(NULL);
    swage_run *b = sample_run("Swage: {Lenient: true}\nProcessWrite: {Amplitudes: false}");
    set_any_point(b, 1);
    fill_share(a, (share){.parts = 2, .limit = 6}, "a.swage");
    fill_share(b, (share){.part = 1, .parts = 2, .limit = 6}, "b.swage");
    assert_ok(merge_two("sum.swage", "a.swage", "b.swage", &log));
    assert_string_equal(log.text, "");
    swage_run_free(a);
    swage_run_free(b);
}

static void an_input_that_is_counted_twice_is_noticed(void **state) {
    (void)state;
    const file_bytes events = read_bytes(data_path("samples/dst-tau-isgw2.hepmc.gz").text);
    for (int k = 0; k < 2; k++) {
        const char *input = k ? "copy.hepmc.gz" : "events.hepmc.gz";
        swage_run *run = sample_run(NULL);
        assert_ok(swage_remove_histogram(run, "grid"));
        assert_ok(swage_remove_scheme(run, "Var"));
        write_bytes(input, events.at, events.n);
        const swage_reweight_request request = {.size = sizeof request, &input, 1, 1};
        assert_ok(swage_reweight(run, &request, NULL));
        assert_ok(swage_save_file(run, k ? "b.swage" : "a.swage"));
        swage_run_free(run);
    }
    free(events.at);
    messages log = {0};
    assert_ok(merge_two("sum.swage", "a.swage", "b.swage", &log));
    assert_string_equal(log.text,
                        "the same input is counted twice: 'copy.hepmc.gz' has the content "
                        "of 'events.hepmc.gz'\n");

    /* A file that names no inputs is known by its own content. */
    swage_run *run = sample_run(NULL);
    fill_share(run, (share){.limit = 2}, "a.swage");
    swage_run_free(run);
    log = (messages){0};
    assert_ok(merge_two("sum.swage", "a.swage", "a.swage", &log));
    assert_non_null(strstr(log.text, "counted twice"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seven_shards_add_up_in_any_order),
        cmocka_unit_test(events_of_two_processes_add_up),
        cmocka_unit_test(a_large_histogram_adds_up_in_windows),
        cmocka_unit_test(a_thousand_shards_need_few_open_files),
        cmocka_unit_test(differences_are_refused_by_name),
        cmocka_unit_test(what_leaves_results_alone_may_differ),
        cmocka_unit_test(an_input_that_is_counted_twice_is_noticed),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
