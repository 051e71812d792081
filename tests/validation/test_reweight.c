/* swage_reweight: the same results for any number of threads, its counts, and its errors. */
#include <fcntl.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "file_weights.h"
#include "support.h"

enum { SAMPLE_EVENTS = 200, SAMPLE_LINES = 14 * SAMPLE_EVENTS, HEADER_LINES = 2, BINS = 6 };

#define START "HepMC::Version 3.01.02\nHepMC::Asciiv3-START_EVENT_LISTING\n"
#define END "HepMC::Asciiv3-END_EVENT_LISTING\n"

static char events[400000]; /* those of dst-tau-isgw2, without the lines around them */
static test_path scratch;

/* Writes the scratch file: a text, with all those events in place of each asterisk. */
static const char *write_file(const char *text) {
    FILE *file = fopen(scratch.text, "w");
    require(file, "cannot write %s", scratch.text);
    for (; *text; text++)
        *text == '*' ? fputs(events, file) : fputc(*text, file);
    assert_int_equal(fclose(file), 0);
    return scratch.text;
}

static swage_run *start_run(const char *axis) {
    char card[512];
    snprintf(card, sizeof card,
             "FormFactors: {NumeratorSchemes: {New: {BD*: CLNVar}}, Denominator: {BD*: ISGW2}}\n"
             "Histograms: {h: {Axes: [{Of: %s, Bins: %d, Range: [0, 12]}], Errors: true}}\n",
             axis, BINS);
    swage_run *run = new_run();
    assert_ok(swage_read_card_text(run, card, NULL));
    assert_ok(swage_start(run));
    assert_ok(
        swage_point_set(swage_run_point(run, SWAGE_NUMERATOR), "BtoCTauNu", "S_qLlL", 0.2, 0.3));
    return run;
}

typedef struct contents {
    double sums[2][BINS];
    uint64_t counts[BINS];
} contents;

static contents reweight(const char *axis, const char *const *paths, size_t n, unsigned threads,
                         file_weights *weights) {
    const swage_histogram_query query = {.histogram = "h", .scheme = "New"};
    swage_run *run = start_run(axis);
    contents c;
    *weights = (file_weights){.scheme = "New"};
    assert_ok(weigh_files(run, paths, n, threads, weights));
    assert_ok(swage_evaluate_histogram(run, &query, NULL, c.sums[0], c.sums[1], c.counts));
    swage_run_free(run);
    return c;
}

static void does_not_depend_on_the_threads(void **state) {
    (void)state;
    const test_path other = data_path("samples/lhc-dst-tau-isgw2.hepmc.gz");
    const char *const paths[] = {write_file(START "***" END START "**" END), other.text,
                                 scratch.text};
    struct stat plain, packed;
    assert_int_equal(stat(paths[0], &plain) | stat(paths[1], &packed), 0);
    file_weights one, many;
    const contents expected = reweight("q2", paths, COUNT(paths), 1, &one);
    assert_true(one.n == 11 * (size_t)SAMPLE_EVENTS && one.summary->ok == one.n &&
                one.batches > 10);
    assert_int_equal(one.progress.bytes_total, 2 * plain.st_size + packed.st_size);
    assert_int_equal(one.progress.bytes_done, one.progress.bytes_total);
    assert_memory_equal(one.at, one.at + SAMPLE_EVENTS, SAMPLE_EVENTS * sizeof(double));
    assert_int_equal(one.summary->n_repairs, 1);
    assert_string_equal(one.summary->repairs[0].name, "EnergyFromMass");
    assert_int_equal(one.summary->repairs[0].events, SAMPLE_EVENTS);
    static const unsigned threads[] = {0, 2, 3, 8};
    for (size_t i = 0; i < COUNT(threads); i++) {
        const contents got = reweight("q2", paths, COUNT(paths), threads[i], &many);
        assert_true(many.n == one.n && many.batches == one.batches);
        assert_memory_equal(many.at, one.at, one.n * sizeof(double));
        assert_memory_equal(&got, &expected, sizeof got);
        release_weights(&many);
    }
    release_weights(&one);
}

static void reads_gzip_and_standard_input_alike(void **state) {
    (void)state;
    file_weights packed, piped;
    const test_path path = data_path("samples/dst-tau-isgw2.hepmc.gz");
    const contents expected = reweight("q2", (const char *[]){path.text}, 1, 2, &packed);
    const int file = open(write_file(START "*" END), O_RDONLY);
    assert_int_equal(dup2(file, STDIN_FILENO), STDIN_FILENO);
    close(file);
    const contents got = reweight("q2", (const char *[]){"-"}, 1, 2, &piped);
    assert_memory_equal(&got, &expected, sizeof got);
    assert_memory_equal(piped.at, packed.at, SAMPLE_EVENTS * sizeof(double));
    release_weights(&packed);
    release_weights(&piped);
}

#define CYCLE "E 0 2 2\nP 1 2 511 0 0 0 5 5 2\nP 2 1 511 0 0 0 5 5 2\n"
#define NO_DECAY "E 0 0 1\nW -3\nP 1 0 511 0 0 0 5 5 1\n"
#define NO_WEIGHT "E 0 0 0\nW nan\n"

static void counts_what_became_of_the_events(void **state) {
    (void)state;
    file_weights plain, mixed;
    reweight("q2", (const char *[]){write_file(START "*" END)}, 1, 1, &plain);
    /* The weight and the attribute belong to the last event before them. */
    write_file(START NO_DECAY "A 0 x 1\n" NO_WEIGHT CYCLE "*W 0.5 7\nA 0 x 3\n***" CYCLE END);
    const contents c = reweight("x", (const char *[]){scratch.text}, 1, 3, &mixed);
    const swage_summary *s = mixed.summary;
    assert_true(s->events == 804 && s->ok == 800 && s->unmatched == 1 && s->failed == 3);
    assert_true(s->n_failures == 2 && s->failures[0].events == 2 && s->n_repairs == 0);
    assert_string_equal(s->failures[0].name, "the decay tree has a cycle");
    assert_true(mixed.at[0] == -3 && isnan(mixed.at[1]) && isnan(mixed.at[2]));
    assert_close(mixed.at[SAMPLE_EVENTS + 2], 0.5 * plain.at[SAMPLE_EVENTS - 1], 1e-15);
    assert_true(c.counts[0] == 0 && c.counts[1] == 1);
    assert_close(c.sums[0][1], mixed.at[SAMPLE_EVENTS + 2], 1e-10);
    release_weights(&plain);
    release_weights(&mixed);
}

static void check_error(const char *const *paths, size_t n, swage_status status,
                        const char *words) {
    for (unsigned threads = 1; threads < 8; threads += 3) {
        swage_run *run = start_run("q2");
        file_weights weights = {.scheme = "New"};
        assert_fails(weigh_files(run, paths, n, threads, &weights), status, words);
        assert_null(weights.summary);
        release_weights(&weights);
        swage_run_free(run);
    }
}

static void reports_the_first_error(void **state) {
    (void)state;
    char words[sizeof scratch + 64];
    const char *const paths[] = {scratch.text, ".", "no such file"};
    write_file(START "***X\n*Y\n*Z\n*" END);
    snprintf(words, sizeof words, "%s:%d: HepMC has no X", scratch.text,
             HEADER_LINES + 3 * SAMPLE_LINES + 1);
    check_error(paths, 2, SWAGE_INVALID, words);
    write_file(START "****");
    snprintf(words, sizeof words, ":%d: the file is truncated", HEADER_LINES + 4 * SAMPLE_LINES);
    check_error(paths, 2, SWAGE_INVALID, words);
    write_file(START "**" END);
    check_error(paths, 2, SWAGE_IO, ".: cannot read it");
    check_error(paths, 3, SWAGE_IO, "no such file: cannot open it");

    swage_run *run = start_run("q2");
    const test_path other = data_path("samples/d-tau-isgw2.hepmc.gz");
    file_weights weights = {.scheme = "New"};
    assert_int_not_equal(weigh_files(run, (const char *[]){other.text}, 1, 2, &weights), SWAGE_OK);
    require(strstr(swage_error(), "isgw2.hepmc.gz:3: ") && strstr(swage_error(), "BtoD"), "%s",
            swage_error());
    swage_run_free(run);
}

typedef struct canceller {
    bool while_preparing;
    atomic_int held;
    uint64_t delivered;
} canceller;

static bool hold(void *context, const swage_batch *batch, const swage_progress *progress,
                 void **result) {
    (void)batch;
    canceller *c = *result = context;
    c->held++;
    return !c->while_preparing || progress->first_event < 300;
}

static bool count(void *context, const swage_batch *batch, const swage_progress *progress,
                  void *result) {
    (void)result;
    ((canceller *)context)->delivered += swage_batch_size(batch);
    return progress->first_event < 300;
}

static void let_go(void *context, void *result) {
    (void)result;
    ((canceller *)context)->held--;
}

static bool stop_at_five(void *context, const swage_event *event) {
    *(uint64_t *)context = event->number;
    return event->number < 5;
}

static void can_be_cancelled(void **state) {
    (void)state;
    const char *path = write_file(START "**********" END);
    swage_run *run = start_run("q2");
    for (int i = 0; i < 2; i++) {
        canceller c = {.while_preparing = i};
        const swage_reweight_request request = {.size = sizeof request,
                                                .inputs = &path,
                                                .n_inputs = 1,
                                                .threads = 4,
                                                .context = &c,
                                                .prepare = hold,
                                                .deliver = count,
                                                .release = let_go};
        assert_fails(swage_reweight(run, &request, NULL), SWAGE_CANCELLED, "cancelled");
        assert_true(c.held == 0 && c.delivered >= 300 && c.delivered < 1000);
    }
    uint64_t last = 0;
    assert_fails(swage_read_events(run, path, stop_at_five, &last), SWAGE_CANCELLED, "cancelled");
    assert_int_equal(last, 5);
    swage_run_free(run);
}

static int set_up(void **state) {
    (void)state;
    gzFile sample = gzopen(data_path("samples/dst-tau-isgw2.hepmc.gz").text, "r");
    if (!sample || gzseek(sample, sizeof START - 1, SEEK_SET) < 0 ||
        gzread(sample, events, sizeof events - 1) < 0 || gzclose(sample) != Z_OK)
        return 1;
    char *end = strstr(events, END);
    if (end)
        *end = 0;
    const char *folder = getenv("TMPDIR");
    snprintf(scratch.text, sizeof scratch.text, "%s/swage-XXXXXX", folder ? folder : "/tmp");
    const int file = mkstemp(scratch.text);
    return !end || file < 0 || close(file) != 0;
}

static int tear_down(void **state) {
    (void)state;
    return unlink(scratch.text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(does_not_depend_on_the_threads),
        cmocka_unit_test(reads_gzip_and_standard_input_alike),
        cmocka_unit_test(counts_what_became_of_the_events),
        cmocka_unit_test(reports_the_first_error),
        cmocka_unit_test(can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
