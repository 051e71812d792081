/* One step of a fit on 5848 bins, against the matrix products that it cannot do without. */
#include <cblas.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "filling.h"

enum { EVENTS = 4 * FIT_BINS, POINTS = 64, MOST = 40, REPEATS = 15 };

typedef struct setup {
    swage_run *run;
    swage_template *fit;
    swage_point *point;
    const char *group;
    size_t n, step;
    int columns; /* of the reference matrix */
    double *x, *matrix, *vector, *out;
} setup;

static const swage_histogram_query query = {.histogram = "h", .scheme = "New"};

static void fill(swage_run *run) {
    swage_batch *batch;
    uint64_t seed = 1;
    bench_check(swage_batch_new(run, &batch));
    for (size_t e = 0; e < EVENTS; e++) {
        add_decay(batch, &seed, DECAY_DSTAR_MU);
        choose_bin(batch, e, e * 2477 % FIT_BINS);
    }
    bench_check(swage_batch_compute(batch));
    bench_check(swage_batch_fill(batch));
    bench_check(swage_settle_histograms(run));
    swage_batch_free(batch);
}

static swage_template *make_template(setup *s, bool coefficients,
                                     swage_normalization normalization) {
    char texts[MOST][64];
    const char *names[MOST], *name;
    s->n = 0;
    for (size_t i = 0; (name = swage_name(s->run, SWAGE_LIST_PARAMETERS, s->group, i)); i++)
        snprintf(texts[s->n++], sizeof *texts, "%s:%s", s->group, name);
    for (size_t i = 0;
         coefficients && (name = swage_name(s->run, SWAGE_LIST_PARAMETERS, "BtoCMuNu", i / 2)); i++)
        snprintf(texts[s->n++], sizeof *texts, "BtoCMuNu:%s:%s", name, i % 2 ? "im" : "re");
    for (size_t i = 0; i < s->n; i++)
        names[i] = texts[i];
    swage_histogram_query own = query;
    own.normalization = normalization;
    swage_template *fit;
    bench_check(swage_template_new(s->run, &own, NULL, names, s->n, &fit));
    return fit;
}

static const double *next_point(setup *s) { return s->x + s->step++ % POINTS * s->n; }

static void dgemv_by_rows(void *context) {
    const setup *s = context;
    cblas_dgemv(CblasRowMajor, CblasNoTrans, FIT_BINS, s->columns, 1, s->matrix, s->columns,
                s->vector, 1, 0, s->out, 1);
}

static void dgemv_by_columns(void *context) {
    const setup *s = context;
    cblas_dgemv(CblasColMajor, CblasNoTrans, FIT_BINS, s->columns, 1, s->matrix, FIT_BINS,
                s->vector, 1, 0, s->out, 1);
}

static void dgemm(void *context) {
    const setup *s = context;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, POINTS, FIT_BINS, s->columns, 1,
                s->vector, s->columns, s->matrix, FIT_BINS, 0, s->out, FIT_BINS);
}

static void one_point(void *context) {
    setup *s = context;
    bench_check(swage_template_evaluate(s->fit, SWAGE_SUM_W, next_point(s), 1, s->out, NULL));
}

static void many_points(void *context) {
    const setup *s = context;
    bench_check(swage_template_evaluate(s->fit, SWAGE_SUM_W, s->x, POINTS, s->out, NULL));
}

/* Of the Poisson likelihood of one event in each bin: the values, then their product with the
 * Jacobian. */
static void likelihood_gradient(void *context) {
    setup *s = context;
    const double *x = next_point(s);
    double gradient[MOST];
    bench_check(swage_template_evaluate(s->fit, SWAGE_SUM_W, x, 1, s->out, NULL));
    for (size_t b = 0; b < FIT_BINS; b++)
        s->out[b] = 1 - 1 / s->out[b];
    bench_check(swage_template_gradient(s->fit, x, s->out, NULL, gradient));
}

static void plain_call(void *context) {
    setup *s = context;
    const double *x = next_point(s);
    swage_complex shifts[MOST];
    for (size_t i = 0; i < s->n; i++)
        shifts[i] = (swage_complex){x[i], 0};
    bench_check(swage_point_set_all(s->point, s->group, shifts, s->n));
    bench_check(swage_evaluate_histogram(s->run, &query, s->point, s->out, NULL, NULL));
}

static void measure(const char *title, const char *parametrization, const char *group,
                    bool coefficients, int columns) {
    setup s = {.run = run_with_histogram(parametrization, FIT_BINS, 0),
               .group = group,
               .columns = columns,
               .x = random_numbers((size_t)POINTS * MOST, 1e-3),
               .matrix = random_numbers((size_t)FIT_BINS * columns, 1),
               .vector = random_numbers((size_t)POINTS * columns, 1),
               .out = random_numbers((size_t)POINTS * FIT_BINS, 1)};
    fill(s.run);
    bench_check(swage_point_new(s.run, &s.point));
    s.fit = make_template(&s, coefficients, SWAGE_NORMALIZE_NONE);
    setup shape = s;
    shape.fit = make_template(&shape, coefficients, SWAGE_NORMALIZE_SUM);

    bench_job jobs[] = {{dgemv_by_rows, &s, 0}, {dgemv_by_columns, &s, 0},
                        {one_point, &s, 0},     {dgemm, &s, 0},
                        {many_points, &s, 0},   {likelihood_gradient, &s, 0},
                        {one_point, &shape, 0}, {likelihood_gradient, &shape, 0},
                        {plain_call, &s, 0}};
    bench_measure(jobs, sizeof jobs / sizeof *jobs - coefficients, REPEATS);
    const double dgemv = fmin(jobs[0].seconds, jobs[1].seconds);
    bench_heading(title);
    bench_row("a template point / dgemv", jobs[2].seconds, dgemv, "s", BENCH_AT_MOST, 1.3);
    bench_row("64 points at once / dgemm", POINTS / jobs[4].seconds, POINTS / jobs[3].seconds,
              "points/s", BENCH_AT_LEAST, 0.7);
    bench_row("a likelihood gradient / a point", jobs[5].seconds, jobs[2].seconds, "s",
              BENCH_AT_MOST, 3);
    bench_row("the same, normalized to its sum", jobs[7].seconds, jobs[6].seconds, "s",
              BENCH_AT_MOST, 3);
    if (!coefficients)
        bench_row("the plain histogram call / dgemv", jobs[8].seconds, dgemv, "s", BENCH_AT_MOST,
                  4);

    swage_template_free(s.fit);
    swage_template_free(shape.fit);
    swage_point_free(s.point);
    swage_run_free(s.run);
    free(s.x);
    free(s.matrix);
    free(s.vector);
    free(s.out);
}

int main(void) {
    measure("D* mu nu, 10 BGLVar shifts; BLAS on 5848 x 66", "BGLVar", "BtoD*BGLVar", false, 66);
    measure("BLPRVar, all floating; BLAS on 5848 x 1800", "BLPRVar", "BtoD*BLPRVar", true, 1800);
    return 0;
}
