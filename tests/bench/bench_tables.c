/* Tables: columns in memory against the block API, and a CSV file against one ten times as long. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <swage/swage.h>

#include "inputs.h"

enum { PARTICLES = 9, WIDTH = 4 * PARTICLES, ROWS = 100000, SHORT = 20000, BATCH = 256 };

static const int32_t codes[PARTICLES] = {511, -413, -421, -211, -15, -13, 14, -16, 16};
static const int32_t parents[PARTICLES] = {SWAGE_HEAD, 0, 1, 1, 0, 4, 4, 4, 0};

static const char card[] =
    "FormFactors: {NumeratorSchemes: {New: {BD*: BLPR}}, Denominator: {BD*: ISGW2}}\n"
    "Columns:\n"
    "  Momentum: {E: _0, px: _1, py: _2, pz: _3}\n"
    "  Particles: {p0: {Code: 511}, p1: {From: p0, Code: -413}, p2: {From: p1, Code: -421},\n"
    "    p3: {From: p1, Code: -211}, p4: {From: p0, Code: -15}, p5: {From: p4, Code: -13},\n"
    "    p6: {From: p4, Code: 14}, p7: {From: p4, Code: -16}, p8: {From: p0, Code: 16}}\n";

typedef struct sample {
    swage_run *run;
    swage_batch *batch;
    size_t n;
    double (*rows)[WIDTH], *weights;
    uint8_t *outcomes;
    char names[WIDTH][8];
    swage_column columns[WIDTH];
    swage_table table;
} sample;

static void *allocate(size_t n, size_t size) {
    void *memory = calloc(n, size);
    if (!memory)
        bench_stop("out of memory");
    return memory;
}

static bool keep_event(void *context, const swage_event *event) {
    sample *s = context;
    bool wanted = event->n_trees == 1 && event->trees[0].n == PARTICLES;
    for (size_t i = 0; wanted && i < PARTICLES; i++)
        wanted = event->trees[0].particles[i].pdg == codes[i];
    for (size_t k = 0; wanted && k < WIDTH; k++)
        s->rows[s->n][k] = event->trees[0].particles[k / 4].p[k % 4];
    s->n += wanted;
    return true;
}

static void start(sample *s) {
    s->rows = allocate(ROWS, sizeof *s->rows);
    s->weights = allocate(ROWS, sizeof *s->weights);
    s->outcomes = allocate(ROWS, 1);
    bench_check(swage_run_new(&s->run));
    bench_check(swage_load_plugins(s->run, getenv("SWAGE_PLUGIN_PATH")));
    bench_check(swage_read_card_text(s->run, card, NULL));
    bench_check(swage_start(s->run));
    bench_check(swage_batch_new(s->run, &s->batch));
    bench_check(
        swage_read_events(s->run, bench_file("SWAGE_TEST_DATA", DEMO_SAMPLE).text, keep_event, s));
    if (!s->n)
        bench_stop("the sample has no such decay");
    for (size_t k = 0; k < WIDTH; k++) {
        double *values = allocate(ROWS, sizeof *values);
        for (size_t i = 0; i < ROWS; i++)
            values[i] = s->rows[i][k] = s->rows[i % s->n][k];
        snprintf(s->names[k], sizeof s->names[k], "p%zu_%zu", k / 4, k % 4);
        s->columns[k] = (swage_column){s->names[k], SWAGE_CELL_FLOAT64, values, 0, NULL, 0};
    }
    s->table = (swage_table){sizeof s->table, NULL, s->columns, WIDTH, ROWS};
}

static void with_blocks(void *context) {
    const sample *s = context;
    for (size_t first = 0; first < ROWS; first += BATCH) {
        swage_batch_clear(s->batch);
        bench_check(swage_batch_add_events(s->batch, ROWS - first < BATCH ? ROWS - first : BATCH,
                                           codes, parents, PARTICLES, s->rows[first], NULL));
        bench_check(swage_batch_compute(s->batch));
        bench_check(swage_batch_weights(s->batch, NULL, "New", NULL, s->weights + first));
    }
}

static void with_columns(void *context) {
    const sample *s = context;
    const swage_reweight_request request = {.size = sizeof request, .threads = 1};
    const swage_table_results results = {.size = sizeof results,
                                         .schemes = (const char *[]){"New"},
                                         .n_schemes = 1,
                                         .weights = s->weights,
                                         .outcomes = s->outcomes};
    bench_check(swage_reweight_table(s->run, &s->table, &request, &results, NULL));
}

typedef struct file_job {
    swage_run *run;
    bench_path path;
    double peak_bytes;
} file_job;

static file_job write_file(const sample *s, size_t n, const char *name) {
    const file_job job = {s->run, bench_file("SWAGE_BENCH_SCRATCH", name), 0};
    FILE *file = fopen(job.path.text, "w");
    if (!file)
        bench_stop("cannot write %s", job.path.text);
    for (size_t k = 0; k < WIDTH; k++)
        fprintf(file, "%s%c", s->names[k], k + 1 < WIDTH ? ',' : '\n');
    for (size_t i = 0; i < n * WIDTH; i++) {
        char text[SWAGE_NUMBER_SIZE];
        swage_format_number(s->rows[i / WIDTH % s->n][i % WIDTH], text);
        fprintf(file, "%s%c", text, (i + 1) % WIDTH ? ',' : '\n');
    }
    fclose(file);
    return job;
}

/* In a child, which has a peak of its own. */
static void with_file(void *context) {
    file_job *job = context;
    const swage_reweight_request request = {.size = sizeof request,
                                            .inputs = (const char *[]){job->path.text},
                                            .n_inputs = 1,
                                            .threads = 1};
    const pid_t child = fork();
    if (child == 0)
        _exit(swage_reweight(job->run, &request, NULL) != SWAGE_OK);
    int status = 1;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
        bench_stop("cannot reweight %s", job->path.text);
    job->peak_bytes = 1024.0 * (double)usage.ru_maxrss;
}

int main(void) {
    static sample s;
    start(&s);
    bench_job in_memory[] = {{with_columns, &s, 0}, {with_blocks, &s, 0}};
    bench_measure(in_memory, 2, 15);
    file_job files[] = {write_file(&s, 10 * (size_t)SHORT, "long.csv"),
                        write_file(&s, SHORT, "short.csv")};
    for (size_t k = 0; k < WIDTH; k++) /* a child would count them */
        free((void *)s.columns[k].values);
    free(s.rows);
    bench_job on_disk[] = {{with_file, &files[0], 0}, {with_file, &files[1], 0}};
    bench_measure(on_disk, 2, 5);

    bench_heading("Tables: B -> D*(D pi) tau(mu nu nu) nu, ISGW2 -> BLPR, one thread");
    bench_row("an event from columns in memory / from the block API", in_memory[0].seconds / ROWS,
              in_memory[1].seconds / ROWS, "s", BENCH_AT_MOST, 1.3);
    bench_row("a CSV file", 10 * SHORT / on_disk[0].seconds, 0, "events/s", BENCH_NO_TARGET, 0);
    bench_row("200 000 rows / 20 000", on_disk[0].seconds, on_disk[1].seconds, "s", BENCH_AT_MOST,
              12);
    bench_row("their peak memory", files[0].peak_bytes, files[1].peak_bytes, "B", BENCH_AT_MOST,
              1.1);
    unlink(files[0].path.text);
    return 0;
}
