/* Squared weights in coefficients x variations on 5848 bins: how time and memory grow with the
 * sample, and whether the sums stay right. Each run is a process of its own, and the largest takes
 * 5 GB. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "filling.h"

enum { EVENTS = 100000, KEPT = 200, MOST_PARTICLES = 64 };

/* The events of a sample, to be repeated. */
typedef struct sample {
    size_t n, n_trees[KEPT], sizes[KEPT][2];
    swage_particle trees[KEPT][2][MOST_PARTICLES];
} sample;

typedef struct result {
    double seconds, bytes, error;
} result;

static bool keep(void *context, const swage_event *event) {
    sample *s = context;
    for (size_t t = 0; s->n < KEPT && t < event->n_trees; t++) {
        if (t >= 2 || event->trees[t].n > MOST_PARTICLES)
            bench_stop("an event of the sample is too large");
        s->sizes[s->n][s->n_trees[s->n]++] = event->trees[t].n;
        memcpy(s->trees[s->n][t], event->trees[t].particles,
               event->trees[t].n * sizeof(swage_particle));
    }
    s->n += s->n < KEPT;
    return true;
}

static void add_event(swage_batch *batch, const sample *s, size_t number, uint64_t *seed) {
    if (!s) {
        add_decay(batch, seed, DECAY_DSTAR_MU);
        return;
    }
    const size_t e = number % s->n;
    bench_check(swage_batch_add_event(batch, 0.5 + next_fraction(seed)));
    for (size_t t = 0; t < s->n_trees[e]; t++)
        bench_check(swage_batch_add_process(batch, s->trees[e][t], s->sizes[e][t], NULL));
}

/* Peaked on each of three axes, so that the fullest bins have 8 times the mean. */
static size_t random_bin(uint64_t *seed) {
    static const size_t shape[] = {8, 17, 43};
    size_t bin = 0;
    for (size_t k = 0; k < 3; k++) {
        const double first = next_fraction(seed);
        bin = bin * shape[k] + (size_t)((double)shape[k] * (first + next_fraction(seed)) / 2);
    }
    return bin;
}

static void randomize(swage_run *run, swage_point *point, uint64_t *seed) {
    const char *group, *name;
    for (size_t g = 0; (group = swage_name(run, SWAGE_LIST_PARAMETER_GROUPS, NULL, g)); g++) {
        for (size_t i = 0; (name = swage_name(run, SWAGE_LIST_PARAMETERS, group, i)); i++) {
            const double re = next_fraction(seed) - 0.5, im = next_fraction(seed) - 0.5;
            const bool shift = !strstr(group, "Nu");
            bench_check(swage_point_set(point, group, name, shift ? re / 100 : re, shift ? 0 : im));
        }
    }
}

static result run_events(const char *parametrization, const sample *s, size_t n) {
    static double direct[2][FIT_BINS], got[2][FIT_BINS];
    swage_run *run = run_with_histogram(parametrization, FIT_BINS, SWAGE_HISTOGRAM_ERRORS);
    swage_point *point = swage_run_point(run, SWAGE_NUMERATOR);
    swage_batch *batch;
    uint64_t seed = 1;
    randomize(run, point, &seed);
    bench_check(swage_batch_new(run, &batch));
    const clock_t start = clock();
    for (size_t first = 0; first < n; first += BATCH_EVENTS) {
        size_t bins[BATCH_EVENTS], size = 0;
        double weights[BATCH_EVENTS];
        swage_batch_clear(batch);
        for (; size < BATCH_EVENTS && first + size < n; size++) {
            add_event(batch, s, first + size, &seed);
            choose_bin(batch, size, bins[size] = random_bin(&seed));
        }
        bench_check(swage_batch_compute(batch));
        bench_check(swage_batch_fill(batch));
        bench_check(swage_batch_weights(batch, point, "New", NULL, weights));
        for (size_t e = 0; e < size; e++) {
            if (swage_batch_outcome(batch, e, NULL) == SWAGE_EVENT_OK) {
                direct[0][bins[e]] += weights[e];
                direct[1][bins[e]] += weights[e] * weights[e];
            }
        }
    }
    const swage_histogram_query query = {.histogram = "h", .scheme = "New"};
    bench_check(swage_settle_histograms(run));
    bench_check(swage_evaluate_histogram(run, &query, point, got[0], got[1], NULL));
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    result r = {(double)(clock() - start) / CLOCKS_PER_SEC, 1024.0 * (double)usage.ru_maxrss, 0};
    for (size_t k = 0; k < 2; k++)
        for (size_t b = 0; b < FIT_BINS; b++)
            if (got[k][b] != direct[k][b])
                r.error = fmax(r.error, fabs(got[k][b] / direct[k][b] - 1));
    swage_batch_free(batch);
    swage_run_free(run);
    return r;
}

/* What the system alone takes to hand out that much memory. */
static double seconds_to_touch(double bytes) {
    const clock_t start = clock();
    volatile char *memory = malloc((size_t)bytes);
    if (!memory)
        bench_stop("out of memory");
    for (size_t i = 0, page = (size_t)sysconf(_SC_PAGESIZE); i < (size_t)bytes; i += page)
        memory[i] = 1;
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    free((void *)memory);
    return seconds;
}

static result in_child(const char *parametrization, const sample *s, size_t n) {
    int ends[2];
    result r;
    fflush(stdout);
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0)
        bench_stop("cannot start a process");
    if (child == 0) {
        r = run_events(parametrization, s, n);
        _exit(write(ends[1], &r, sizeof r) != sizeof r);
    }
    close(ends[1]);
    if (read(ends[0], &r, sizeof r) != sizeof r)
        bench_stop("the run of %zu events has failed", n);
    close(ends[0]);
    waitpid(child, NULL, 0);
    return r;
}

static int by_time(const void *left, const void *right) {
    const result *a = left, *b = right;
    return (a->seconds > b->seconds) - (a->seconds < b->seconds);
}

static void measure(const char *title, const char *parametrization, const sample *s) {
    result small[3]; /* the large run is long enough to be steady */
    for (size_t i = 0; i < 3; i++)
        small[i] = in_child(parametrization, s, EVENTS);
    qsort(small, 3, sizeof *small, by_time);
    const result large = in_child(parametrization, s, (size_t)10 * EVENTS);
    bench_heading(title);
    bench_row("peak memory, 100 000 events", small[1].bytes, 0, "B", BENCH_AT_MOST, 1e9);
    bench_row("worst relative difference from the direct sums", fmax(small[1].error, large.error),
              0, "", BENCH_AT_MOST, 1e-10);
    bench_row("time, 1 000 000 / 100 000 events", large.seconds, small[1].seconds, "s",
              BENCH_AT_MOST, 12);
    bench_row("memory, 1 000 000 / 100 000 events", large.bytes, small[1].bytes, "B", BENCH_AT_MOST,
              12);
    const double few = seconds_to_touch(small[1].bytes);
    bench_row("time to touch that much fresh memory, and no more", seconds_to_touch(large.bytes),
              few, "s", BENCH_NO_TARGET, 0);
}

int main(void) {
    static sample both;
    swage_run *run;
    bench_check(swage_run_new(&run));
    bench_check(swage_read_events(
        run, bench_file("SWAGE_TEST_DATA", "samples/y4s-both-cln.hepmc.gz").text, keep, &both));
    swage_run_free(run);
    measure("Squared weights, 5848 bins: D* mu nu, BGLVar", "BGLVar", NULL);
    measure("The same for y4s-both-cln, BLPRVar twice", "BLPRVar", &both);
    return 0;
}
