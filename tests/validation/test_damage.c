/* Files that are damaged, and writes that do not finish. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "saved.h"

static const char *const good[] = {"good.swage"};

/* A small file with every kind of record, and two histograms whose records are equally long. */
static swage_run *make_good_file(void) {
    swage_run *run = new_run();
    choose(run, "Plain", "BD*", "CLN");
    choose(run, SWAGE_INPUT_SCHEME, "BD*", "ISGW2");
    assert_ok(swage_add_histogram(run, "a", &(swage_axis){"q2", 2, NULL, 3, 11}, 1,
                                  SWAGE_HISTOGRAM_COLLAPSE));
    assert_ok(swage_add_histogram(run, "b", &(swage_axis){"x", 2, NULL, 0, 1}, 1,
                                  SWAGE_HISTOGRAM_COLLAPSE));
    assert_ok(swage_start(run));
    fill_share(run, (share){.limit = 6, .keep_events = true}, good[0]);
    return run;
}

static bool fill_batch(void *context, swage_batch *batch) {
    (void)context;
    return swage_batch_fill(batch) == SWAGE_OK;
}

/* Merging and verifying refuse the file. A load either does too, or gives the right numbers. */
static void assert_refused(const void *bytes, size_t n, swage_run *original) {
    char *json = NULL;
    write_bytes("bad.swage", bytes, n);
    assert_fails(swage_describe_file("bad.swage", true, &json), SWAGE_INVALID, "bad.swage: ");
    assert_fails(swage_merge_files("sum.swage", (const char *[]){"bad.swage"}, 1, NULL, NULL),
                 SWAGE_INVALID, "bad.swage: ");
    assert_int_not_equal(access("sum.swage", F_OK), 0);

    swage_run *run = NULL;
    assert_ok(swage_run_new(&run));
    if (swage_load_file(run, "bad.swage", "a", false) == SWAGE_OK) {
        assert_same_histograms(run, original, 0);
        assert_ok(swage_start(run));
        if (swage_read_saved_events(run, "bad.swage", fill_batch, NULL) == SWAGE_OK)
            assert_same_histograms(run, original, 1e-12);
    }
    swage_run_free(run);
}

static void truncations_and_flipped_bits_are_refused(void **state) {
    (void)state;
    swage_run *run = make_good_file();
    const file_bytes file = read_bytes(good[0]);
    uint64_t seed = 1;
    /* The first 100 of each are at the two ends, where the markers and the directory are. */
    for (size_t i = 0; i < 1000; i++) {
        const size_t at = i < 24    ? i
                          : i < 100 ? file.n + 23 - i
                                    : (size_t)uniform(&seed, 0, (double)file.n);
        const unsigned char bit = 1U << (int)uniform(&seed, 0, 8);
        assert_refused(file.at, at, run);
        file.at[at] ^= bit;
        assert_refused(file.at, file.n, run);
        file.at[at] ^= bit;
    }
    free(file.at);
    swage_run_free(run);
}

static void missing_repeated_and_swapped_records_are_refused(void **state) {
    (void)state;
    swage_run *run = make_good_file();
    const file_bytes file = read_bytes(good[0]);
    unsigned char *changed = malloc(2 * file.n);
    size_t starts[16], n = 0;
    require(changed, "out of memory");
    for (size_t at = 0; at + 4 < file.n && n < COUNT(starts); at++) {
        if (memcmp(file.at + at, "SWR\x89", 4) == 0)
            starts[n++] = at;
    }
    assert_int_equal(n, 9);
    for (size_t i = 0; i + 1 < n; i++) {
        const size_t at = starts[i], end = starts[i + 1], size = end - at;
        memcpy(changed, file.at, file.n);
        memcpy(changed + at, file.at + end, file.n - end);
        assert_refused(changed, file.n - size, run);
        memcpy(changed, file.at, end);
        memcpy(changed + end, file.at + at, file.n - at);
        assert_refused(changed, file.n + size, run);
        for (size_t k = i + 1; k + 1 < n; k++) {
            const size_t other = starts[k + 1] - starts[k];
            memcpy(changed, file.at, file.n);
            memcpy(changed + at, file.at + starts[k], other);
            memcpy(changed + at + other, file.at + end, starts[k] - end);
            memcpy(changed + starts[k + 1] - size, file.at + at, size);
            assert_refused(changed, file.n, run);
        }
    }
    memcpy(changed, file.at, file.n);
    memcpy(changed + file.n, file.at, file.n);
    assert_refused(changed, 2 * file.n, run);
    free(changed);
    free(file.at);
    swage_run_free(run);
}

/* Saves or merges in a child process that may write `limit` bytes, and returns its wait status. The
 * signal kills it in the middle of a write, unless it is ignored: then the write fails. */
static int write_limited(const swage_run *run, size_t limit, bool killed) {
    const pid_t child = fork();
    require(child >= 0, "cannot fork");
    if (child == 0) {
        signal(SIGXFSZ, killed ? SIG_DFL : SIG_IGN);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){limit, limit});
        const swage_status status = run ? swage_save_file(run, "out.swage")
                                        : swage_merge_files("out.swage", good, 1, NULL, NULL);
        _exit(status == SWAGE_IO && strstr(swage_error(), "cannot write out.swage") ? 0 : 1);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

static void a_failed_or_killed_write_leaves_the_old_file(void **state) {
    (void)state;
    swage_run *run = make_good_file();
    assert_ok(swage_save_file(run, "out.swage"));
    const file_bytes old = read_bytes("out.swage");
    write_bytes("old.swage", old.at, old.n);
    const size_t limits[] = {0, old.n / 2, old.n - 1};
    for (size_t i = 0; i < 4 * COUNT(limits); i++) {
        const bool killed = i % 2;
        const size_t files = count_files();
        const int status = write_limited(i / 2 % 2 ? run : NULL, limits[i / 4], killed);
        assert_true(killed ? WIFSIGNALED(status) : status == 0);
        assert_true(same_bytes("out.swage", "old.swage"));
        assert_true(killed || count_files() == files);
    }

    /* So does a writer that is given up. */
    const size_t files = count_files();
    swage_writer *writer = NULL;
    assert_ok(swage_writer_open("out.swage", &writer));
    swage_writer_free(writer);
    assert_true(same_bytes("out.swage", "old.swage"));
    assert_int_equal(count_files(), files);
    free(old.at);
    swage_run_free(run);
}

static void write_text(const char *path, const char *text) {
    swage_output *output = NULL;
    assert_ok(swage_output_open(path, &output));
    assert_ok(swage_output_write(output, text, strlen(text)));
    assert_ok(swage_output_commit(output));
    assert_fails(swage_output_write(output, "x", 1), SWAGE_STATE, "finished");
    swage_output_free(output);
}

static void assert_holds(const char *path, const char *text) {
    const file_bytes bytes = read_bytes(path);
    assert_string_equal((const char *)bytes.at, text);
    free(bytes.at);
}

static void an_output_keeps_links_modes_and_pipes(void **state) {
    (void)state;
    struct stat about;
    swage_output *output = NULL;
    assert_int_equal(symlink("target", "link"), 0);
    write_text("link", "first");
    assert_int_equal(chmod("target", 0640), 0);
    write_text("link", "second");
    assert_holds("target", "second");
    assert_true(lstat("link", &about) == 0 && S_ISLNK(about.st_mode));
    assert_true(stat("target", &about) == 0 && (about.st_mode & 0777) == 0640);

    char text[8] = "";
    assert_int_equal(mkfifo("pipe", 0600), 0);
    const int pipe_end = open("pipe", O_RDONLY | O_NONBLOCK);
    write_text("pipe", "third");
    assert_int_equal(read(pipe_end, text, sizeof text), 5);
    assert_true(stat("pipe", &about) == 0 && S_ISFIFO(about.st_mode));
    close(pipe_end);

    /* As after `>> target`. */
    const int saved = dup(STDOUT_FILENO), appending = open("target", O_WRONLY | O_APPEND);
    dup2(appending, STDOUT_FILENO);
    write_text("-", ", and");
    write_text("/dev/stdout", " more");
    dup2(saved, STDOUT_FILENO);
    close(saved);
    close(appending);
    assert_holds("target", "second, and more");

    assert_fails(swage_output_open("no/such/folder", &output), SWAGE_IO, "no/such/folder");
    assert_fails(swage_output_open(".", &output), SWAGE_IO, "cannot write .");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(truncations_and_flipped_bits_are_refused),
        cmocka_unit_test(missing_repeated_and_swapped_records_are_refused),
        cmocka_unit_test(a_failed_or_killed_write_leaves_the_old_file),
        cmocka_unit_test(an_output_keeps_links_modes_and_pipes),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
