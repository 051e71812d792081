/* Decay files through the C API, on several threads: EvtGen's weights, and the lines in a run file.
 */
#include <stdio.h>
#include <string.h>

#include "saved.h"

enum { N_EVENTS = 50, N_COPIES = 3 };

typedef struct collected {
    double weights[N_COPIES * N_EVENTS];
    size_t n;
} collected;

static bool collect(void *context, const swage_batch *batch, const swage_progress *progress,
                    void *result) {
    (void)progress, (void)result;
    collected *all = context;
    const size_t first = all->n;
    all->n += swage_batch_size(batch);
    return all->n <= COUNT(all->weights) &&
           swage_batch_weights(batch, NULL, "New", NULL, all->weights + first) == SWAGE_OK;
}

static swage_run *run_for(const cJSON *sample) {
    test_path files[2];
    const char *paths[2];
    size_t n = 0;
    const cJSON *name;
    cJSON_ArrayForEach(name, json_at(sample, "decay_files")) {
        char relative[256];
        snprintf(relative, sizeof relative, "decay-files/%s", name->valuestring);
        require(n < COUNT(files), "too many decay files");
        files[n] = data_path(relative);
        paths[n] = files[n].text;
        n++;
    }
    swage_run *run = new_run();
    assert_ok(swage_set_decay_files(run, paths, n, NULL, NULL, 0));
    choose(run, "New", "BD*", "HQET2 1.122 0.908 1.270 0.852 1.15");
    choose(run, "New", "BD", "CLN");
    assert_ok(
        swage_read_options_text(run, "BtoDCLN: {RhoSq: 1.131, G1: 1.035, Delta: 0.38}", NULL));
    assert_ok(swage_start(run));
    return run;
}

static void check_weights(const cJSON *sample, const collected *all) {
    double expected[N_EVENTS];
    for (size_t i = 0; i < N_EVENTS; i++)
        expected[i] = 1;
    const cJSON *event, *weight = json_at(sample, "weight")->child;
    cJSON_ArrayForEach(event, json_at(sample, "event")) {
        expected[event->valueint] *= weight->valuedouble;
        weight = weight->next;
    }
    assert_int_equal(all->n, COUNT(all->weights));
    for (size_t i = 0; i < all->n; i++)
        assert_close(all->weights[i], expected[i % N_EVENTS], json_number(sample, "rtol"));
}

/* A loaded run has the lines that were used, but no table to look new events up in. */
static void check_saved(const swage_run *run, const swage_reweight_request *request) {
    const char *path = "lines.swage";
    assert_ok(swage_save_file(run, path));
    swage_run *loaded = new_run();
    assert_ok(swage_load_file(loaded, path, NULL, false));
    assert_ok(swage_load_file(loaded, path, NULL, true));
    assert_ok(swage_start(loaded));
    assert_fails(swage_reweight(loaded, request, NULL), SWAGE_STATE, "name the decay files again");
    swage_run_free(loaded);
}

static void samples_get_evtgens_weights(void **state) {
    (void)state;
    cJSON *reference = load_json("decay-files/weights.json");
    const cJSON *sample;
    size_t n_samples = 0;
    cJSON_ArrayForEach(sample, json_at(reference, "samples")) {
        const char *file = json_text(sample, "file");
        if (!strstr(file, "signal") && !strstr(file, "tau-decays"))
            continue;
        char relative[256];
        snprintf(relative, sizeof relative, "decay-files/%s", file);
        const test_path events = data_path(relative);
        collected all = {0};
        const swage_reweight_request request = {
            .size = sizeof request,
            .inputs = (const char *[]){events.text, events.text, events.text},
            .n_inputs = N_COPIES,
            .threads = 3,
            .context = &all,
            .deliver = collect};
        swage_run *run = run_for(sample);
        assert_ok(swage_reweight(run, &request, NULL));
        check_weights(sample, &all);
        check_saved(run, &request);
        swage_run_free(run);
        n_samples++;
    }
    assert_int_equal(n_samples, 2);
    cJSON_Delete(reference);
}

static void a_failure_leaves_the_files_as_they_were(void **state) {
    (void)state;
    swage_run *run = new_run();
    const test_path good = data_path("decay-files/signal-main.dec"),
                    absent = data_path("absent.dec");
    const swage_particle tree[] = {{.pdg = 15, .parent = SWAGE_HEAD}, {.pdg = -211}, {.pdg = 16}};
    swage_decay_line lines[COUNT(tree)];
    assert_fails(swage_find_lines(run, tree, COUNT(tree), lines), SWAGE_STATE, "no decay files");
    assert_ok(swage_set_decay_files(run, (const char *[]){good.text}, 1, NULL, NULL, 0));
    assert_fails(swage_set_decay_files(run, (const char *[]){absent.text}, 1, NULL, NULL, 0),
                 SWAGE_IO, "absent.dec");
    assert_ok(swage_find_lines(run, tree, COUNT(tree), lines));
    assert_string_equal(lines[0].model, "TAUSCALARNU");
    assert_string_equal(lines[0].place, "signal-main.dec:27");
    assert_null(lines[1].decay);
    assert_ok(swage_set_decay_files(run, NULL, 0, NULL, NULL, 0));
    assert_fails(swage_find_lines(run, tree, COUNT(tree), lines), SWAGE_STATE, "no decay files");
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(samples_get_evtgens_weights),
                                       cmocka_unit_test(a_failure_leaves_the_files_as_they_were)};
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
