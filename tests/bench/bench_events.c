/* The general factors of B -> D*(D pi) tau(mu nu nu) nu events from memory, ISGW2 -> BLPR. */
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <swage/swage.h>

#include "inputs.h"

enum { PARTICLES = 9, MOST_EVENTS = 2000, BATCH = 256, BLOCK = 16, REPEATS = 9 };

typedef struct events {
    size_t n;
    swage_particle particles[MOST_EVENTS][PARTICLES];
} events;

static bool keep_event(void *context, const swage_event *event) {
    events *all = context;
    bool wanted = event->n_trees == 1 && event->trees[0].n == PARTICLES;
    for (size_t i = 0; wanted && i < PARTICLES; i++)
        wanted = event->trees[0].particles[i].pdg != 22;
    if (wanted && all->n < MOST_EVENTS)
        memcpy(all->particles[all->n++], event->trees[0].particles, sizeof all->particles[0]);
    return true;
}

/* The calls of one build of the library. Several are loaded side by side. */
/* clang-format off */
#define CALLS(X) \
    X(run_new) X(load_plugins) X(read_card_text) X(start) X(describe_plugins) X(batch_new) \
    X(batch_clear) X(batch_add_event) X(batch_add_process) X(batch_compute) X(batch_weights) X(error)
/* clang-format on */

typedef struct build {
#define MEMBER(name) __typeof__(swage_##name) *name;
    CALLS(MEMBER)
    swage_run *run;
    swage_batch *batch;
} build;

static void check(const build *library, swage_status status) {
    if (status != SWAGE_OK)
        bench_stop("%s", library->error());
}

static build open_build(const char *prefix, const char *isa) {
    void *handle = dlopen(bench_file(prefix, "lib/libswage.so").text, RTLD_NOW | RTLD_DEEPBIND);
    if (!handle)
        bench_stop("%s", dlerror());
    build library = {0};
#define LOOK_UP(name) library.name = dlsym(handle, "swage_" #name);
    CALLS(LOOK_UP)
    setenv("SWAGE_ISA", isa, 1);
    check(&library, library.run_new(&library.run));
    check(&library,
          library.load_plugins(library.run, bench_file(prefix, "lib/swage/plugins").text));
    check(&library,
          library.read_card_text(
              library.run,
              "FormFactors: {NumeratorSchemes: {New: {BD*: BLPR}}, Denominator: {BD*: ISGW2}}\n"
              "Options: {Numerator: {BtoCTauNu: {T_qLlL: [0.1, 0.2], S_qRlR: [1, 0]}}}",
              NULL));
    check(&library, library.start(library.run));
    check(&library, library.batch_new(library.run, &library.batch));
    return library;
}

typedef struct job {
    const build *library;
    const events *all;
    size_t batch;
    bool compute;
    double *weights; /* or NULL */
} job;

static void run_job(void *context) {
    const job *work = context;
    const build *library = work->library;
    for (size_t first = 0; first < work->all->n; first += work->batch) {
        library->batch_clear(library->batch);
        for (size_t e = first; e < first + work->batch && e < work->all->n; e++) {
            check(library, library->batch_add_event(library->batch, 1));
            check(library, library->batch_add_process(library->batch, work->all->particles[e],
                                                      PARTICLES, NULL));
        }
        if (work->compute)
            check(library, library->batch_compute(library->batch));
        if (work->weights)
            check(library,
                  library->batch_weights(library->batch, NULL, "New", NULL, work->weights + first));
    }
}

static int increasing(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void compare_weights(const char *other, const build *first, const build *second,
                            const events *all) {
    static double a[MOST_EVENTS], b[MOST_EVENTS];
    run_job(&(job){first, all, BATCH, true, a});
    run_job(&(job){second, all, BATCH, true, b});
    for (size_t e = 0; e < all->n; e++)
        a[e] = fabs(a[e] / b[e] - 1);
    qsort(a, all->n, sizeof *a, increasing);
    char what[128];
    snprintf(what, sizeof what, "weights against %s: median difference", other);
    bench_row(what, a[all->n / 2], 0, "", BENCH_AT_MOST, 1e-11);
    snprintf(what, sizeof what, "weights against %s: worst difference", other);
    bench_row(what, a[all->n - 1], 0, "", BENCH_AT_MOST, 1e-7);
}

static void print_heading(const build *library) {
    char *json = NULL, title[256];
    check(library, library->describe_plugins(library->run, &json));
    snprintf(
        title, sizeof title,
        "Factors from memory: B -> D*(D pi) tau(mu nu nu) nu, ISGW2 -> BLPR; instruction set %s",
        strstr(json, "\"isa\":\"avx2\"") ? "AVX2 with FMA" : "baseline");
    free(json);
    bench_heading(title);
}

int main(void) {
    static events all;
    static double weights[MOST_EVENTS];
    const build best = open_build("SWAGE_BENCH_PREFIX", "");
    const build baseline = open_build("SWAGE_BENCH_PREFIX", "baseline");
    const build scalar = open_build("SWAGE_SCALAR_PREFIX", "");
    swage_run *reader = NULL;
    bench_check(swage_run_new(&reader));
    bench_check(swage_read_events(reader, bench_file("SWAGE_TEST_DATA", DEMO_SAMPLE).text,
                                  keep_event, &all));
    swage_run_free(reader);
    bench_input input = repeat_sample(DEMO_SAMPLE, 20000, "events.hepmc");

    /* One block at a time, all kernels run in swage_batch_compute, and none without it. */
    job work[] = {{&best, &all, BATCH, true, NULL},     {&best, &all, 1, true, weights},
                  {&baseline, &all, BATCH, true, NULL}, {&scalar, &all, BATCH, true, NULL},
                  {&best, &all, BLOCK, true, NULL},     {&scalar, &all, BLOCK, true, NULL},
                  {&best, &all, BLOCK, false, NULL}};
    enum { BLOCKS, SINGLY, BASELINE, SCALAR, KERNELS, SCALAR_KERNELS, NO_KERNELS, READER };
    bench_job jobs[READER + 1] = {[READER] = {read_input_with_hepmc3, &input, 0}};
    for (int i = 0; i < READER; i++)
        jobs[i] = (bench_job){run_job, &work[i], 0};
    bench_measure(jobs, READER + 1, REPEATS);

    const double n = (double)all.n, yardstick = (double)input.events / jobs[READER].seconds;
    const double rest = jobs[NO_KERNELS].seconds;
    print_heading(&best);
    bench_row("batches of 256 / ReaderAscii", n / jobs[BLOCKS].seconds, yardstick, "events/s",
              BENCH_AT_LEAST, 12);
    bench_row("event by event, with the weight / ReaderAscii", n / jobs[SINGLY].seconds, yardstick,
              "events/s", BENCH_AT_LEAST, 4);
    bench_row("the kernels / the same built scalar", n / (jobs[KERNELS].seconds - rest),
              n / (jobs[SCALAR_KERNELS].seconds - rest), "events/s", BENCH_AT_LEAST, 2.5);
    bench_row("batches of 256 / the same built scalar", n / jobs[BLOCKS].seconds,
              n / jobs[SCALAR].seconds, "events/s", BENCH_NO_TARGET, 0);
    bench_row("batches of 256 / the baseline instruction set", n / jobs[BLOCKS].seconds,
              n / jobs[BASELINE].seconds, "events/s", BENCH_NO_TARGET, 0);
    compare_weights("scalar", &best, &scalar, &all);
    compare_weights("baseline", &best, &baseline, &all);
    return 0;
}
