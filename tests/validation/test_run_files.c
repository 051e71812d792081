/* Saving a run and loading it again: as a file, as records, and as events. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "saved.h"

static const int32_t vertex[] = {511, -413, -15, 16};

static swage_run *bare_run(void) {
    swage_run *run = NULL;
    assert_ok(swage_run_new(&run));
    return run;
}

static double value_at(swage_run *run, swage_side side, const char *group, const char *name) {
    swage_complex value;
    assert_ok(swage_point_get(swage_run_point(run, side), group, name, &value));
    return value.re;
}

static double rate_in(swage_run *run, const char *scheme) {
    double rate = 0;
    set_any_point(run, 3);
    assert_ok(swage_rate(run, NULL, vertex, COUNT(vertex), scheme, NULL, &rate));
    return rate;
}

static uint64_t count_entries(swage_run *run, const char *histogram, const char *scheme) {
    uint64_t counts[16] = {0}, total = 0;
    assert_ok(swage_evaluate_histogram(
        run, &(swage_histogram_query){.histogram = histogram, .scheme = scheme}, NULL, NULL, NULL,
        counts));
    for (size_t i = 0; i < COUNT(counts); i++)
        total += counts[i];
    return total;
}

/* ---- Files ---- */

static void a_file_opens_without_plugins(void **state) {
    (void)state;
    swage_run *run = sample_run("BtoD*CLN: {RhoSq: 1.3}");
    assert_ok(
        swage_point_set(swage_run_point(run, SWAGE_DENOMINATOR), "BtoCTauNu", "V_qRlL", 0.1, 0));
    assert_ok(
        swage_point_set(swage_run_point(run, SWAGE_NUMERATOR), "BtoCTauNu", "T_qLlL", 0.2, 0));
    assert_ok(swage_compute_rate(run, vertex, COUNT(vertex)));
    fill_share(run, (share){.limit = 60}, "run.swage");
    assert_int_equal(swage_identify_file("run.swage"), SWAGE_FILE_RUN);

    swage_run *loaded = open_file("run.swage");
    swage_value value;
    assert_true(value_at(loaded, SWAGE_NUMERATOR, "BtoCTauNu", "T_qLlL") == 0);
    assert_true(value_at(loaded, SWAGE_DENOMINATOR, "BtoCTauNu", "V_qRlL") == 0.1);

    /* Nothing is lost on the way, so saving again gives the same file. */
    assert_ok(
        swage_point_set(swage_run_point(loaded, SWAGE_NUMERATOR), "BtoCTauNu", "T_qLlL", 0.2, 0));
    assert_ok(swage_save_file(loaded, "again.swage"));
    assert_true(same_bytes("run.swage", "again.swage"));

    assert_same_histograms(run, loaded, 0);
    assert_true(rate_in(loaded, "Var") == rate_in(run, "Var"));
    assert_true(rate_in(loaded, SWAGE_INPUT_SCHEME) == rate_in(run, SWAGE_INPUT_SCHEME));
    swage_run_free(loaded);

    loaded = new_run();
    assert_ok(swage_load_file(loaded, "run.swage", NULL, false));
    assert_ok(swage_get_option(loaded, "BtoD*CLN", "RhoSq", &value, NULL, NULL));
    assert_true(value.numbers[0] == 1.3);
    assert_same_histograms(run, loaded, 0);
    swage_run_free(loaded);
    swage_run_free(run);
}

static void one_histogram_is_loaded_alone(void **state) {
    (void)state;
    swage_run *run = sample_run(NULL), *loaded = bare_run();
    fill_share(run, (share){.limit = 20}, "run.swage");
    assert_fails(swage_load_file(loaded, "run.swage", "gird", false), SWAGE_UNKNOWN, "'grid'");
    assert_ok(swage_load_file(loaded, "run.swage", "q2", false));
    assert_null(swage_name(loaded, SWAGE_LIST_HISTOGRAMS, NULL, 1));
    assert_ok(swage_load_file(loaded, "run.swage", "grid", false));
    assert_ok(swage_load_file(loaded, "run.swage", "grid", false));
    assert_same_histograms(run, loaded, 0);
    assert_string_equal(swage_name(loaded, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, "q2", 1),
                        "Tensor");

    assert_ok(swage_load_file(loaded, "run.swage", "grid", true));
    assert_int_equal(count_entries(loaded, "grid", "Var"), 40);

    /* What was made with other options neither adds to it nor stays beside it. */
    assert_ok(swage_set_real(run, "BtoD*CLN", "RhoSq", 1.3));
    assert_ok(swage_save_file(run, "other.swage"));
    assert_fails(swage_load_file(loaded, "other.swage", "q2", true), SWAGE_MISMATCH, "RhoSq");
    assert_ok(swage_load_file(loaded, "other.swage", "q2", false));
    assert_int_equal(count_entries(loaded, "grid", "Var"), 0);
    swage_run_free(loaded);
    swage_run_free(run);
}

static void what_is_no_run_file_is_named(void **state) {
    (void)state;
    swage_run *run = bare_run();
    write_bytes("empty", "", 0);
    write_bytes("text", "e_l,q2\n1,2\n3,4\n5,6\n", 19);
    assert_int_equal(swage_identify_file("text"), SWAGE_FILE_OTHER);
    assert_fails(swage_load_file(run, "text", NULL, false), SWAGE_INVALID, "text: not a run file");
    assert_fails(swage_load_file(run, "empty", NULL, false), SWAGE_INVALID, "is empty");
    assert_fails(swage_load_file(run, "absent", NULL, false), SWAGE_IO, "absent");
    assert_fails(swage_load_file(run, "/dev/null", NULL, false), SWAGE_IO, "not a pipe");
    assert_fails(swage_load_file(run, data_path("samples/d-tau-isgw2.hepmc.gz").text, NULL, false),
                 SWAGE_INVALID, "compressed");
    swage_run_free(run);
}

static bool save_batch(void *context, const swage_batch *batch, const swage_progress *progress,
                       void **result) {
    (void)context;
    (void)progress;
    return (*result = calloc(1, sizeof(swage_record))) &&
           swage_save_events(batch, *result) == SWAGE_OK;
}

static bool write_batch(void *context, const swage_batch *batch, const swage_progress *progress,
                        void *result) {
    (void)batch;
    (void)progress;
    return swage_writer_add_events(context, result) == SWAGE_OK;
}

static void free_saved(void *context, void *result) {
    (void)context;
    swage_free(((swage_record *)result)->bytes);
    free(result);
}

static void reweight_into(swage_run *run, const char *input, unsigned threads, const char *output) {
    swage_writer *writer = NULL;
    assert_ok(swage_writer_open(output, &writer));
    const swage_reweight_request request = {.size = sizeof request,
                                            .inputs = &input,
                                            .n_inputs = 1,
                                            .threads = threads,
                                            .context = writer,
                                            .prepare = save_batch,
                                            .deliver = write_batch,
                                            .release = free_saved};
    assert_ok(swage_reweight(run, &request, NULL));
    assert_ok(swage_writer_finish(writer, run));
    swage_writer_free(writer);
}

static swage_run *driven_run(void) {
    swage_run *run = sample_run("BtoD*CLN: {RhoSq: 1.3}");
    assert_ok(swage_remove_histogram(run, "grid"));
    return run;
}

static void a_file_tells_what_made_it(void **state) {
    (void)state;
    const test_path sample = data_path("samples/dst-tau-isgw2.hepmc.gz");
    for (unsigned threads = 1; threads <= 3; threads += 2) {
        swage_run *run = driven_run();
        reweight_into(run, sample.text, threads, "forgotten.swage");
        assert_ok(swage_start(run));
        reweight_into(run, sample.text, threads, threads == 1 ? "one.swage" : "three.swage");
        swage_run_free(run);
    }
    assert_true(same_bytes("one.swage", "three.swage"));

    cJSON *json = describe_file("one.swage");
    const cJSON *input = json_at(json, "inputs")->child, *card = json_at(json, "cards")->child;
    const cJSON *histogram = json_at(json, "histograms")->child;
    assert_string_equal(json_text(json, "release"), swage_version());
    assert_string_equal(json_text(input, "name"), sample.text);
    assert_null(input->next);
    assert_true(json_number(input, "ok") > 0);
    assert_true(json_number(input, "ok") == json_number(json, "saved_events"));
    assert_string_equal(json_text(card, "name"), "sample card");
    assert_non_null(strstr(json_text(card, "text"), "NumeratorSchemes"));
    assert_true(json_number(json_at(json_at(json, "options"), "BtoD*CLN"), "RhoSq") == 1.3);
    assert_string_equal(json_text(json_at(json_at(json, "schemes"), "Var"), "BD*"), "BLPRVar");
    assert_string_equal(json_text(histogram, "name"), "q2");
    assert_true(json_number(json_at(histogram, "contents")->child, "filled_bins") > 0);
    assert_true(cJSON_GetArraySize(json_at(json, "plugins")) > 1);
    assert_true(cJSON_GetArraySize(json_at(json, "citations")) > 1);
    cJSON_Delete(json);
}

/* tests/data/README.md says how the file was made. It must never be made again. */
static void the_first_format_stays_readable(void **state) {
    (void)state;
    cJSON *expected = load_json("format-1.json"),
          *json = describe_file(data_path("format-1.swage").text);
    swage_run *run = open_file(data_path("format-1.swage").text);
    assert_true(json_number(json, "saved_events") == json_number(expected, "saved_events"));
    assert_close(rate_in(run, "Var"), json_number(expected, "rate"), 1e-13);
    assert_ok(swage_add_histogram(run, "again", &(swage_axis){"q2", 3, NULL, 3, 11}, 1,
                                  SWAGE_HISTOGRAM_ERRORS));
    for (int pass = 0; pass < 2; pass++) {
        for (const cJSON *item = json_at(expected, "bins")->child; item; item = item->next) {
            const swage_histogram_query query = {.histogram = pass ? "again" : "q2",
                                                 .scheme = json_text(item, "scheme"),
                                                 .specialization =
                                                     json_text(item, "specialization")};
            double sums[3], squares[3];
            uint64_t counts[3];
            const int i = (int)json_number(item, "bin");
            assert_ok(swage_evaluate_histogram(run, &query, NULL, sums, squares, counts));
            assert_close(sums[i], json_number(item, "sum_w"), 1e-12);
            assert_close(squares[i], json_number(item, "sum_w2"), 1e-12);
            assert_int_equal(counts[i], json_number(item, "n"));
        }
        assert_ok(swage_start(run));
        reweight_into(run, data_path("format-1.swage").text, 1, "rebinned.swage");
    }
    swage_run_free(run);
    cJSON_Delete(expected);
    cJSON_Delete(json);
}

/* ---- Events ---- */

static bool fill_batch(void *context, swage_batch *batch) {
    (void)context;
    assert_ok(swage_batch_fill(batch));
    return true;
}

static void add_fine_histogram(swage_run *run) {
    const swage_axis axes[] = {{"cos_theta_l", 3, NULL, -1, 1}, {"x", 2, NULL, 0, 1}};
    assert_ok(swage_add_histogram(run, "fine", axes, 2, SWAGE_HISTOGRAM_ERRORS));
    assert_ok(swage_start(run));
}

static void saved_events_rebinned_equal_a_direct_fill(void **state) {
    (void)state;
    swage_run *first = sample_run(NULL), *direct = sample_run(NULL);
    fill_share(first, (share){.limit = 80, .keep_events = true}, "events.swage");
    add_fine_histogram(direct);
    fill_share(direct, (share){.limit = 80}, NULL);

    for (int driven = 0; driven < 2; driven++) {
        swage_run *run = open_file("events.swage");
        add_fine_histogram(run);
        if (driven)
            reweight_into(run, "events.swage", 2, "copy.swage");
        else
            assert_ok(swage_read_saved_events(run, "events.swage", fill_batch, NULL));
        assert_same_histograms(direct, run, 1e-12);
        swage_run_free(run);
    }

    /* Events that were loaded can be saved again. */
    swage_run *run = open_file("copy.swage");
    assert_ok(swage_start(run));
    assert_ok(swage_read_saved_events(run, "copy.swage", fill_batch, NULL));
    assert_same_histograms(direct, run, 1e-12);
    swage_run_free(run);
    swage_run_free(first);
    swage_run_free(direct);
}

static void saved_events_keep_their_settings(void **state) {
    (void)state;
    swage_run *run = sample_run(NULL), *other = sample_run("BtoD*CLN: {RhoSq: 1.3}");
    fill_share(run, (share){.limit = 3, .keep_events = true}, "events.swage");
    assert_ok(swage_save_file(run, "none.swage"));
    assert_fails(swage_read_saved_events(run, "none.swage", fill_batch, NULL), SWAGE_INVALID,
                 "no saved events");
    assert_fails(swage_read_saved_events(other, "events.swage", fill_batch, NULL), SWAGE_MISMATCH,
                 "RhoSq");
    assert_ok(swage_remove_scheme(other, "Plain"));
    assert_ok(swage_read_saved_events(other, "events.swage", fill_batch, NULL));
    choose(other, "New", "BD*", "BGL");
    assert_fails(swage_read_saved_events(other, "events.swage", fill_batch, NULL), SWAGE_MISMATCH,
                 "New");
    swage_run_free(other);
    swage_run_free(run);
}

static bool add_four(void *context, const swage_event *event) {
    swage_batch *batch = context;
    assert_ok(swage_batch_add_event(batch, 1.5 - (double)event->number));
    if (event->number != 1)
        assert_ok(swage_batch_add_process(batch, event->trees->particles, event->trees->n, NULL));
    if (event->number == 2)
        assert_ok(swage_batch_fail_event(batch, 2, "a reason"));
    return event->number < 3;
}

/* An event that is fine, an unmatched one, a failed one and another fine one. */
static swage_batch *four_events(swage_run *run, swage_record *record) {
    swage_batch *batch = NULL;
    assert_ok(swage_batch_new(run, &batch));
    assert_int_equal(
        swage_read_events(run, data_path("samples/dst-tau-isgw2.hepmc.gz").text, add_four, batch),
        SWAGE_CANCELLED);
    assert_ok(swage_batch_compute(batch));
    assert_ok(swage_save_events(batch, record));
    return batch;
}

static void assert_same_weights(swage_batch *a, swage_batch *b, const char *scheme,
                                const char *specialization) {
    double x[4], y[4];
    assert_int_equal(swage_batch_size(b), 4);
    assert_ok(swage_batch_weights(a, NULL, scheme, specialization, x));
    assert_ok(swage_batch_weights(b, NULL, scheme, specialization, y));
    for (size_t i = 0; i < 4; i++) {
        const char *reason = NULL;
        assert_int_equal(swage_batch_outcome(b, i, &reason), swage_batch_outcome(a, i, NULL));
        if (i == 2)
            assert_string_equal(reason, "a reason");
        else
            assert_close(y[i], x[i], 1e-13);
    }
}

static void event_records_keep_outcomes_and_specializations(void **state) {
    (void)state;
    swage_run *run = sample_run("Swage: {Normalize: true}");
    swage_record general, specialized;
    swage_batch *batch = four_events(run, &general), *loaded = NULL;
    set_any_point(run, 5);
    assert_ok(swage_batch_new(run, &loaded));
    assert_ok(swage_load_events(loaded, &general, false));
    assert_same_weights(batch, loaded, "Var", NULL);

    assert_ok(swage_specialize_weights(run, "Tensor", true));
    assert_ok(swage_save_events(batch, &specialized));
    assert_true(specialized.size < general.size);
    swage_batch_clear(loaded);
    assert_ok(swage_load_events(loaded, &specialized, false));
    assert_same_weights(batch, loaded, "Var", "Tensor");
    assert_ok(swage_specialize_weights(run, "Tensor", false));
    double weights[4];
    assert_int_equal(swage_batch_weights(loaded, NULL, "Var", NULL, weights), SWAGE_STATE);

    swage_clear_processes(run);
    assert_ok(swage_include(run, (const char *[]){"BDTauNu"}, 1));
    swage_batch_clear(loaded);
    assert_ok(swage_load_events(loaded, &general, false));
    assert_int_equal(swage_batch_outcome(loaded, 0, NULL), SWAGE_EVENT_UNMATCHED);

    swage_free(general.bytes);
    swage_free(specialized.bytes);
    swage_batch_free(loaded);
    swage_batch_free(batch);
    swage_run_free(run);
}

static void merged_events_gain_schemes(void **state) {
    (void)state;
    swage_run *run = sample_run(NULL);
    swage_record all, parts[2];
    swage_batch *batch = four_events(run, &all), *loaded = NULL;
    for (int k = 0; k < 2; k++) {
        swage_run *half = sample_run(NULL);
        assert_ok(swage_remove_scheme(half, k ? "Var" : "Plain"));
        swage_batch_free(four_events(half, &parts[k]));
        swage_run_free(half);
    }
    assert_ok(swage_batch_new(run, &loaded));
    assert_ok(swage_load_events(loaded, &parts[0], true));
    assert_ok(swage_load_events(loaded, &parts[1], true));
    assert_fails(swage_load_events(loaded, &all, true), SWAGE_MISMATCH, "already");
    assert_same_weights(batch, loaded, "Var", NULL);
    assert_same_weights(batch, loaded, "Plain", NULL);
    swage_free(all.bytes);
    swage_free(parts[0].bytes);
    swage_free(parts[1].bytes);
    swage_batch_free(loaded);
    swage_batch_free(batch);
    swage_run_free(run);
}

/* ---- Records ---- */

static swage_status pass_header(const swage_run *from, swage_run *to, bool merge) {
    swage_record record;
    assert_ok(swage_save_header(from, &record));
    const swage_status status = swage_load_record(to, &record, merge, NULL);
    swage_free(record.bytes);
    return status;
}

static void a_header_replaces_or_is_united(void **state) {
    (void)state;
    swage_run *run = sample_run("BtoD*CLN: {RhoSq: 1.3}"), *other = new_run();
    messages log = {0};
    char *cards[2];
    assert_ok(swage_add_phase_space(run, SWAGE_DENOMINATOR, "TauEllNuNu"));
    assert_ok(swage_point_set(swage_run_point(run, SWAGE_NUMERATOR), "BtoD*BLPRVar", "delta_RhoSq",
                              0.2, 0));
    choose(other, "Old", "BD", "CLN");
    assert_ok(pass_header(run, other, false));
    assert_true(value_at(other, SWAGE_NUMERATOR, "BtoD*BLPRVar", "delta_RhoSq") == 0.2);
    assert_ok(swage_write_card(run, &cards[0]));
    assert_ok(swage_write_card(other, &cards[1]));
    assert_string_equal(cards[1], cards[0]);
    swage_free(cards[0]);
    swage_free(cards[1]);

    swage_value value;
    swage_set_log(other, gather_message, &log, SWAGE_WARNING, 0);
    choose(run, "Third", "BD*", "BGL");
    choose(run, SWAGE_INPUT_SCHEME, "BD*", "BLPR");
    assert_ok(swage_set_real(run, "BtoD*CLN", "RhoSq", 1.4));
    assert_ok(pass_header(run, other, true));
    assert_string_equal(swage_name(other, SWAGE_LIST_SCHEMES, NULL, 2), "Third");
    assert_ok(swage_get_option(other, "BtoD*CLN", "RhoSq", &value, NULL, NULL));
    assert_true(value.numbers[0] == 1.3);
    assert_non_null(strstr(log.text, "RhoSq of BtoD*CLN is 1.4"));
    assert_non_null(strstr(log.text, "the scheme Denominator differs"));
    assert_ok(swage_write_card(other, &cards[0]));
    assert_null(strstr(cards[0], "TauEllNuNu"));
    swage_free(cards[0]);

    choose(run, "Third", "BD*", "BLPR");
    assert_fails(pass_header(run, other, true), SWAGE_MISMATCH, "Third");
    swage_run_free(other);
    swage_run_free(run);
}

static void histogram_records_replace_or_add(void **state) {
    (void)state;
    swage_run *run = sample_run(NULL), *other = bare_run();
    swage_record *records = NULL;
    swage_record_key *key = NULL;
    size_t n = 0;
    fill_share(run, (share){.limit = 10}, NULL);
    assert_ok(pass_header(run, other, false));
    assert_fails(swage_save_histogram(run, &(swage_record_key){"grid", "Plian", NULL, NULL, 0},
                                      &records, &n),
                 SWAGE_UNKNOWN, "'Plain'");
    assert_ok(swage_save_histogram(run, &(swage_record_key){"grid", "Plain", NULL, NULL, 0},
                                   &records, &n));
    assert_int_equal(n, 2);
    assert_fails(swage_load_record(other, &records[1], false, NULL), SWAGE_STATE, "definition");
    assert_ok(swage_load_record(other, &records[0], false, NULL));
    for (int i = 0; i < 3; i++) {
        assert_ok(swage_load_record(other, &records[1], i == 2, NULL));
        assert_int_equal(count_entries(other, "grid", "Plain"), i == 2 ? 20 : 10);
    }

    /* A damaged record neither adds to what is there nor replaces it. */
    unsigned char *last = (unsigned char *)records[1].bytes + records[1].size - 1;
    *last ^= 1;
    for (int merge = 0; merge < 2; merge++)
        assert_fails(swage_load_record(other, &records[1], merge, NULL), SWAGE_INVALID, "checksum");
    assert_int_equal(count_entries(other, "grid", "Plain"), 20);
    *last ^= 1;

    assert_ok(swage_load_record(other, &records[1], false, &key));
    assert_string_equal(key->histogram, "grid");
    assert_string_equal(key->scheme, "Plain");
    assert_string_equal(key->specialization, "");
    assert_true(key->n_ids > 1 && key->ids[0].n == 1);
    records[0].kind = SWAGE_RECORD_RATES;
    assert_fails(swage_load_record(other, &records[0], false, NULL), SWAGE_INVALID, "definition");
    while (n)
        swage_free(records[--n].bytes);
    swage_free(records);

    /* q2 is not collapsed, so one event ID is one of its groups. */
    assert_ok(swage_save_histogram(run, &(swage_record_key){"q2", NULL, "Tensor", key->ids, 1},
                                   &records, &n));
    assert_int_equal(n, 3);
    while (n)
        swage_free(records[--n].bytes);
    swage_free(records);
    swage_free(key);
    swage_run_free(other);
    swage_run_free(run);
}

static void rate_records_replace_or_must_agree(void **state) {
    (void)state;
    swage_run *run = sample_run(NULL), *other = sample_run("BtoD*CLN: {RhoSq: 1.3}");
    swage_record record;
    assert_ok(swage_compute_rate(run, vertex, COUNT(vertex)));
    assert_ok(swage_compute_rate(other, vertex, COUNT(vertex)));
    assert_ok(swage_save_rates(run, &record));
    assert_ok(swage_load_record(run, &record, true, NULL));
    assert_fails(swage_load_record(other, &record, true, NULL), SWAGE_MISMATCH, "Plain");
    assert_true(fabs(rate_in(other, "Plain") / rate_in(run, "Plain") - 1) > 1e-3);
    assert_ok(swage_load_record(other, &record, false, NULL));
    assert_true(rate_in(other, "Plain") == rate_in(run, "Plain"));
    swage_free(record.bytes);
    swage_run_free(other);
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_opens_without_plugins),
        cmocka_unit_test(one_histogram_is_loaded_alone),
        cmocka_unit_test(what_is_no_run_file_is_named),
        cmocka_unit_test(a_file_tells_what_made_it),
        cmocka_unit_test(the_first_format_stays_readable),
        cmocka_unit_test(saved_events_rebinned_equal_a_direct_fill),
        cmocka_unit_test(saved_events_keep_their_settings),
        cmocka_unit_test(event_records_keep_outcomes_and_specializations),
        cmocka_unit_test(merged_events_gain_schemes),
        cmocka_unit_test(a_header_replaces_or_is_united),
        cmocka_unit_test(histogram_records_replace_or_add),
        cmocka_unit_test(rate_records_replace_or_must_agree),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
