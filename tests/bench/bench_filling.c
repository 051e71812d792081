/* Filling histograms, against computing the factors that are filled. */
#include <cblas.h>
#include <stdio.h>
#include <stdlib.h>

#include "filling.h"

enum { BINS = 100, BATCHES = 32, SCHEMES = 25, REPEATS = 9, BLOCK = 55, ROWS = 4 };

typedef struct setup {
    swage_run *run;
    swage_batch *batch;
    swage_particle decays[BATCH_EVENTS][DECAY_PARTICLES];
    size_t n_particles;
    uint64_t seed;
    double *matrix, *sums;
} setup;

static void compute(setup *s) {
    swage_batch_clear(s->batch);
    for (size_t e = 0; e < BATCH_EVENTS; e++) {
        bench_check(swage_batch_add_event(s->batch, 1));
        bench_check(swage_batch_add_process(s->batch, s->decays[e], s->n_particles, NULL));
    }
    bench_check(swage_batch_compute(s->batch));
}

static void factors_alone(void *context) {
    for (size_t i = 0; i < BATCHES; i++)
        compute(context);
}

static void factors_and_filling(void *context) {
    setup *s = context;
    for (size_t i = 0; i < BATCHES; i++) {
        compute(s);
        for (size_t e = 0; e < BATCH_EVENTS; e++)
            choose_bin(s->batch, e, (size_t)(BINS * next_fraction(&s->seed)));
        bench_check(swage_batch_fill(s->batch));
    }
}

/* The same update, if the events were sorted by bin and packed already: for each of two blocks of
 * 55 columns, the real and imaginary parts of each event's two rows. */
static void blas_update(void *context) {
    const setup *s = context;
    const int rows = ROWS * BATCHES * BATCH_EVENTS / BINS;
    for (size_t i = 0; i < (size_t)2 * BINS; i++)
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, BLOCK, BLOCK, rows, 1, s->matrix,
                    BLOCK, s->matrix + (size_t)rows * BLOCK, BLOCK, 1, s->sums + i * BLOCK * BLOCK,
                    BLOCK);
}

static void filling_alone(void *context) {
    bench_check(swage_batch_fill(((setup *)context)->batch));
}

static void start(setup *s, swage_run *run) {
    s->run = run;
    s->seed = 1;
    for (size_t e = 0; e < BATCH_EVENTS; e++)
        s->n_particles = make_decay(&s->seed, DECAY_DSTAR_TAU, s->decays[e]);
    bench_check(swage_batch_new(run, &s->batch));
}

static void stop(setup *s) {
    swage_batch_free(s->batch);
    swage_run_free(s->run);
}

static void measure_variations(setup *s) {
    start(s, run_with_histogram("BGLVar", BINS, 0));
    s->matrix = random_numbers((size_t)2 * ROWS * BATCHES * BATCH_EVENTS / BINS * BLOCK, 1);
    s->sums = random_numbers((size_t)2 * BINS * BLOCK * BLOCK, 1);
    bench_job jobs[] = {{factors_alone, s, 0}, {factors_and_filling, s, 0}, {blas_update, s, 0}};
    bench_measure(jobs, 3, REPEATS);
    const double n = BATCHES * BATCH_EVENTS, filling = jobs[1].seconds - jobs[0].seconds;
    /* Either of the two is to hold. */
    const bool cheap = jobs[1].seconds <= 3 * jobs[0].seconds;
    bench_row("100 bins x 3300 monomials, with factors / alone", jobs[1].seconds / n,
              jobs[0].seconds / n, "s", cheap ? BENCH_AT_MOST : BENCH_NO_TARGET, 3);
    bench_row("its filling / the same update by dgemm", n / filling, n / jobs[2].seconds,
              "events/s", cheap ? BENCH_NO_TARGET : BENCH_AT_LEAST, 0.5);
    free(s->matrix);
    free(s->sums);
    stop(s);
}

static void measure_schemes(setup *s, unsigned flags, const char *what) {
    swage_run *run = run_with_histogram("BLPR", BINS, flags);
    for (int i = 1; i < SCHEMES; i++) {
        char scheme[16];
        snprintf(scheme, sizeof scheme, "New%d", i);
        bench_check(
            swage_add_to_scheme(run, scheme, (const char *[]){"BD*"}, (const char *[]){"BLPR"}, 1));
    }
    start(s, run);
    compute(s);
    for (size_t e = 0; e < BATCH_EVENTS; e++)
        choose_bin(s->batch, e, (size_t)(20 * next_fraction(&s->seed)));
    bench_job job = {filling_alone, s, 0};
    bench_measure(&job, 1, REPEATS);
    bench_row(what, job.seconds / (SCHEMES * BATCH_EVENTS), 0, "s", BENCH_NO_TARGET, 0);
    stop(s);
}

int main(void) {
    static setup s;
    bench_heading("Filling B -> D* tau nu, for each event");
    measure_variations(&s);
    measure_schemes(&s, 0, "one of 25 schemes without variations");
    measure_schemes(&s, SWAGE_HISTOGRAM_ERRORS, "the same, with squared weights");
    return 0;
}
