#include "saved.h"

#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[4096];

int enter_scratch_folder(void **state) {
    (void)state;
    const char *base = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/swage-test-XXXXXX", base && *base ? base : "/tmp");
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static size_t walk_folder(bool remove_all) {
    DIR *dir = opendir(folder);
    require(dir, "cannot list %s", folder);
    size_t n = 0;
    for (const struct dirent *entry; (entry = readdir(dir));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        n++;
        if (remove_all)
            unlinkat(dirfd(dir), entry->d_name, 0);
    }
    closedir(dir);
    return n;
}

size_t count_files(void) { return walk_folder(false); }

int leave_scratch_folder(void **state) {
    (void)state;
    walk_folder(true);
    return chdir("/") || rmdir(folder);
}

file_bytes read_bytes(const char *path) {
    struct stat about;
    FILE *file = fopen(path, "rb");
    require(file && fstat(fileno(file), &about) == 0, "cannot read %s", path);
    const file_bytes bytes = {malloc(about.st_size + 1), about.st_size};
    require(bytes.at && fread(bytes.at, 1, bytes.n, file) == bytes.n, "cannot read %s", path);
    bytes.at[bytes.n] = 0;
    fclose(file);
    return bytes;
}

void write_bytes(const char *path, const void *bytes, size_t n) {
    unlink(path);
    FILE *file = fopen(path, "wb");
    require(file && fwrite(bytes, 1, n, file) == n && fclose(file) == 0, "cannot write %s", path);
}

bool same_bytes(const char *a, const char *b) {
    const file_bytes x = read_bytes(a), y = read_bytes(b);
    const bool same = x.n == y.n && memcmp(x.at, y.at, x.n) == 0;
    free(x.at);
    free(y.at);
    return same;
}

void gather_message(void *context, swage_level level, const char *message) {
    messages *all = context;
    const size_t length = strlen(all->text);
    if (level >= SWAGE_WARNING) {
        snprintf(all->text + length, sizeof all->text - length, "%s\n", message);
        all->n++;
    }
}

swage_run *open_file(const char *path) {
    swage_run *run = NULL;
    assert_ok(swage_run_new(&run));
    assert_ok(swage_load_file(run, path, NULL, false));
    return run;
}

cJSON *describe_file(const char *path) {
    char *text = NULL;
    assert_ok(swage_describe_file(path, true, &text));
    cJSON *json = cJSON_Parse(text);
    require(json, "this is no JSON: %s", text);
    swage_free(text);
    return json;
}

swage_run *sample_run(const char *options) {
    static const char *const coordinates[] = {"t"}, *const tensor[] = {"T_qLlL"};
    swage_run *run = new_run();
    assert_ok(swage_read_card_text(
        run,
        "Processes: {Include: [BD*TauNu]}\n"
        "FormFactors:\n"
        "  NumeratorSchemes: {Var: {BD*: BLPRVar}, Plain: {BD*: CLN}}\n"
        "  Denominator: {BD*: ISGW2}\n"
        "Histograms:\n"
        "  q2: {Axes: [{Of: q2, Bins: 3, Range: [3, 11]}], Errors: true, Collapse: false}\n"
        "  grid:\n"
        "    Axes: [{Of: x, Edges: [0.1, 0.5, 0.9]}, {Of: e_l, Bins: 2, Range: [0, 2]}]\n"
        "    Flow: true\n",
        "sample card"));
    assert_ok(swage_add_specialization(run, "Tensor", "BtoCTauNu", coordinates, 1));
    assert_ok(swage_set_specialization(run, "Tensor", "BtoCTauNu", "t", tensor,
                                       &(swage_complex){0.5, 0.25}, 1));
    assert_ok(swage_specialize_histogram(run, "q2", "Tensor", true));
    assert_ok(swage_set_flag(run, "Histos", "CalcGeneralHistogram_q2", true));
    if (options)
        assert_ok(swage_read_options_text(run, options, NULL));
    assert_ok(swage_start(run));
    return run;
}

typedef struct filler {
    share what;
    swage_batch *batch;
    swage_writer *writer;
} filler;

static void flush_batch(filler *f) {
    assert_ok(swage_batch_compute(f->batch));
    assert_ok(swage_batch_fill(f->batch));
    if (f->what.keep_events) {
        swage_record record;
        assert_ok(swage_save_events(f->batch, &record));
        assert_ok(swage_writer_add_events(f->writer, &record));
        swage_free(record.bytes);
    }
    swage_batch_clear(f->batch);
}

static bool take_event(void *context, const swage_event *event) {
    filler *f = context;
    if (event->number % f->what.parts != f->what.part)
        return true;
    if (event->number >= f->what.limit)
        return false;
    const size_t index = swage_batch_size(f->batch);
    const double x = fmod(0.618 * (double)event->number, 1);
    assert_ok(swage_batch_add_event(f->batch, event->number % 9 == 4 ? -0.25 : 0.5 + x));
    assert_ok(swage_batch_set_column(f->batch, index, "x", x));
    for (size_t i = 0; i < event->n_trees; i++)
        assert_ok(
            swage_batch_add_process(f->batch, event->trees[i].particles, event->trees[i].n, NULL));
    if (index == 16)
        flush_batch(f);
    return true;
}

void fill_share(swage_run *run, share what, const char *path) {
    char name[128];
    snprintf(name, sizeof name, "samples/%s.hepmc.gz", what.sample ? what.sample : "dst-tau-isgw2");
    filler f = {.what = what};
    f.what.parts += !what.parts;
    assert_ok(swage_batch_new(run, &f.batch));
    if (path)
        assert_ok(swage_writer_open(path, &f.writer));
    const swage_status status = swage_read_events(run, data_path(name).text, take_event, &f);
    require(status == SWAGE_OK || status == SWAGE_CANCELLED, "%s", swage_error());
    flush_batch(&f);
    assert_ok(swage_settle_histograms(run));
    if (path)
        assert_ok(swage_writer_finish(f.writer, run));
    swage_writer_free(f.writer);
    swage_batch_free(f.batch);
}

void set_any_point(swage_run *run, uint64_t seed) {
    swage_point *point = swage_run_point(run, SWAGE_NUMERATOR);
    const char *group = NULL, *name = NULL;
    for (size_t g = 0; (group = swage_name(run, SWAGE_LIST_PARAMETER_GROUPS, NULL, g)); g++) {
        uint64_t state = seed + strlen(group);
        for (size_t i = 0; (name = swage_name(run, SWAGE_LIST_PARAMETERS, group, i)); i++) {
            const double re = uniform(&state, -0.5, 0.5), im = uniform(&state, -0.5, 0.5);
            if (strstr(group, "Var"))
                assert_ok(swage_point_set(point, group, name, 0.02 * re, 0));
            else
                assert_ok(swage_point_set(point, group, name, re + (i == 0), im));
        }
    }
}

void assert_same_histogram(swage_run *a, swage_run *b, swage_histogram_query query, double rtol) {
    swage_histogram_info info;
    assert_ok(swage_describe_histogram(a, query.histogram, &info));
    const size_t n = info.n_bins;
    const bool errors = info.flags & SWAGE_HISTOGRAM_ERRORS;
    double *sums = calloc(4 * n, sizeof *sums);
    uint64_t *counts = calloc(2 * n, sizeof *counts), total = 0;
    require(sums && counts, "out of memory");
    for (size_t k = 0; k < 2; k++) {
        set_any_point(k ? b : a, 7);
        assert_ok(swage_evaluate_histogram(k ? b : a, &query, NULL, sums + k * n,
                                           errors ? sums + (2 + k) * n : NULL, counts + k * n));
    }
    for (size_t i = 0; i < n; i++) {
        assert_int_equal(counts[n + i], counts[i]);
        /* Weights of both signs may cancel; each is of the order of 1. */
        assert_near(sums[n + i], sums[i], rtol * fmax(fabs(sums[i]), (double)counts[i]));
        assert_close(sums[3 * n + i], sums[2 * n + i], rtol);
        total += counts[i];
    }
    require(total > 0, "%s is empty in the scheme %s", query.histogram, query.scheme);
    free(sums);
    free(counts);
}

void assert_same_histograms(swage_run *a, swage_run *b, double rtol) {
    swage_histogram_query q = {0};
    size_t compared = 0;
    for (size_t h = 0; (q.histogram = swage_name(a, SWAGE_LIST_HISTOGRAMS, NULL, h)); h++) {
        for (size_t s = 0; (q.scheme = swage_name(a, SWAGE_LIST_SCHEMES, NULL, s)); s++) {
            for (size_t i = 0; (q.specialization = swage_name(
                                    a, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, q.histogram, i));
                 i++, compared++) {
                size_t groups[2] = {0, 0};
                assert_same_histogram(a, b, q, rtol);
                assert_ok(swage_histogram_groups(a, &q, &groups[0]));
                assert_ok(swage_histogram_groups(b, &q, &groups[1]));
                assert_int_equal(groups[1], groups[0]);
            }
        }
    }
    require(compared > 0, "the run has no histogram");
}
