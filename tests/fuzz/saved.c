#include "saved.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_BINS = 1 << 12 };

/* Files in memory: 0 for the input, 1 for what is written. */
static const char *memory_file(int which, const uint8_t *data, size_t size) {
    static int files[2] = {-1, -1};
    static char paths[2][32];
    if (files[which] < 0)
        files[which] = memfd_create("fuzz", MFD_CLOEXEC);
    const int fd = files[which];
    if (ftruncate(fd, 0) != 0 || lseek(fd, 0, SEEK_SET) != 0 ||
        (size && write(fd, data, size) != (ssize_t)size))
        abort();
    snprintf(paths[which], sizeof paths[which], "/proc/self/fd/%d", fd);
    return paths[which];
}

const char *as_file(const uint8_t *data, size_t size) { return memory_file(0, data, size); }

static bool use_batch(void *context, swage_batch *batch) {
    double *weights = calloc(swage_batch_size(batch), sizeof *weights);
    swage_record record;
    (void)swage_batch_weights(batch, NULL, swage_name(context, SWAGE_LIST_SCHEMES, NULL, 0), NULL,
                              weights);
    (void)swage_batch_fill(batch);
    if (swage_save_events(batch, &record) == SWAGE_OK) {
        (void)swage_load_events(batch, &record, true);
        swage_free(record.bytes);
    }
    free(weights);
    return true;
}

static void use_scheme(const swage_run *run, swage_histogram_query query) {
    static double sums[2][MOST_BINS];
    static uint64_t counts[MOST_BINS];
    const int32_t *pdg = NULL;
    size_t n = 0;
    for (size_t i = 0; i < 4 && (pdg = swage_rate_vertex(run, i, &n)); i++)
        (void)swage_rate(run, NULL, pdg, n, query.scheme, query.specialization, sums[0]);
    for (size_t i = 0; i < 4 && (query.histogram = swage_name(run, SWAGE_LIST_HISTOGRAMS, NULL, i));
         i++) {
        swage_histogram_info info;
        if (swage_describe_histogram(run, query.histogram, &info) != SWAGE_OK)
            abort();
        if (info.n_bins <= MOST_BINS)
            (void)swage_evaluate_histogram(run, &query, NULL, sums[0],
                                           info.flags & SWAGE_HISTOGRAM_ERRORS ? sums[1] : NULL,
                                           counts);
    }
}

static void use_run(swage_run *run, const char *path) {
    swage_histogram_query query = {0};
    char *text = NULL;
    for (size_t i = 0; i < 3 && (query.scheme = swage_name(run, SWAGE_LIST_SCHEMES, NULL, i));
         i++) {
        query.specialization = NULL;
        use_scheme(run, query);
        if ((query.specialization = swage_name(run, SWAGE_LIST_SPECIALIZATIONS, NULL, 0)))
            use_scheme(run, query);
    }
    if (swage_write_card(run, &text) == SWAGE_OK)
        swage_free(text);
    const char *copy = memory_file(1, NULL, 0);
    if (swage_save_file(run, copy) != SWAGE_OK)
        abort();
    if (swage_describe_file(copy, false, &text) != SWAGE_OK) {
        fprintf(stderr, "%s\n", swage_error());
        abort();
    }
    swage_free(text);
    (void)swage_read_saved_events(run, path, use_batch, run);
}

void exercise_file(const char *path) {
    char *json = NULL;
    swage_run *run = NULL;
    if (swage_run_new(&run) != SWAGE_OK)
        abort();
    const bool loaded = swage_load_file(run, path, NULL, false) == SWAGE_OK;
    if (loaded)
        use_run(run, path);
    swage_run_free(run);
    /* Each of these loads the plugins again for one of Hammer's files, which is slow. */
    if (!loaded && swage_identify_file(path) == SWAGE_FILE_HAMMER)
        return;
    if (swage_describe_file(path, true, &json) == SWAGE_OK)
        swage_free(json);
    (void)swage_merge_files(memory_file(1, NULL, 0), (const char *[]){path, path}, 2, NULL, NULL);
}
