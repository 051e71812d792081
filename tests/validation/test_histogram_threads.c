/* Threads that evaluate one run and one template, and runs side by side. cmocka's assertions are
 * for the main thread, so the others only collect results. */
#include <pthread.h>

#include "filled.h"

enum { THREADS = 4, ROUNDS = 20 };

static const swage_histogram_query query = {.histogram = "h", .scheme = "Var"};
static const char *const floating[] = {"BtoCTauNu:T_qLlL:im", "BtoD*BLPRVar:delta_RhoSq"};

typedef struct results {
    sums histogram;
    double values[FILLED_BINS], gradient[2];
} results;

typedef struct job {
    const filled *f;
    const swage_template *fit; /* NULL to fill first, and to make one */
    double x[2];
    results got;
    bool ok;
} job;

static bool evaluate(job *j, const swage_template *fit) {
    swage_point *point = NULL;
    sums *own = &j->got.histogram;
    const bool ok =
        swage_point_new(j->f->run, &point) == SWAGE_OK &&
        swage_point_set(point, "BtoCTauNu", "T_qLlL", 0, j->x[0]) == SWAGE_OK &&
        swage_point_set(point, "BtoD*BLPRVar", "delta_RhoSq", j->x[1], 0) == SWAGE_OK &&
        swage_evaluate_histogram(j->f->run, &query, point, own->w, own->w2, own->counts) ==
            SWAGE_OK &&
        swage_template_evaluate(fit, SWAGE_SUM_W, j->x, 1, j->got.values, NULL) == SWAGE_OK &&
        swage_template_gradient(fit, j->x, own->w, own->w2, j->got.gradient) == SWAGE_OK;
    swage_point_free(point);
    return ok;
}

static void *work(void *context) {
    job *j = context;
    swage_template *own = NULL;
    j->ok = j->fit || (swage_batch_compute(j->f->batch) == SWAGE_OK &&
                       swage_batch_fill(j->f->batch) == SWAGE_OK &&
                       swage_settle_histograms(j->f->run) == SWAGE_OK);
    j->ok = j->ok && swage_template_new(j->f->run, &query, NULL, floating, 2, &own) == SWAGE_OK;
    for (int round = 0; j->ok && round < ROUNDS; round++)
        j->ok = evaluate(j, j->fit ? j->fit : own);
    swage_template_free(own);
    return NULL;
}

static void run_together(job *jobs) {
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        jobs[i].x[0] = 0.1 * (double)i;
        jobs[i].x[1] = 0.2 - 0.05 * (double)i;
        assert_int_equal(pthread_create(&threads[i], NULL, work, &jobs[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    for (size_t i = 0; i < THREADS; i++) {
        assert_true(jobs[i].ok);
        swage_point *point = jobs[i].f->point;
        assert_ok(swage_point_set(point, "BtoCTauNu", "T_qLlL", 0, jobs[i].x[0]));
        assert_ok(swage_point_set(point, "BtoD*BLPRVar", "delta_RhoSq", jobs[i].x[1], 0));
        assert_sums(jobs[i].got.histogram, direct_sums(jobs[i].f, point, "Var"), true, 1e-10);
        assert_close(jobs[i].got.values[0], jobs[i].got.histogram.w[0], 1e-10);
    }
}

static filled start(void) {
    filled f = start_filled("Options: {Swage: {Normalize: true}}", SWAGE_HISTOGRAM_ERRORS);
    add_decays(&f, "2 0 23", 150);
    return f;
}

static void evaluate_together(bool settled) {
    filled f = start();
    assert_ok(swage_batch_fill(f.batch));
    if (settled)
        assert_ok(swage_settle_histograms(f.run));
    swage_template *fit;
    assert_ok(swage_template_new(f.run, &query, NULL, floating, 2, &fit));
    job jobs[THREADS];
    for (size_t i = 0; i < THREADS; i++)
        jobs[i] = (job){.f = &f, .fit = fit};
    run_together(jobs);
    swage_template_free(fit);
    free_filled(&f);
}

static void test_threads_evaluate_different_points(void **state) {
    (void)state;
    evaluate_together(true);
}

static void test_a_histogram_settles_while_threads_evaluate_it(void **state) {
    (void)state;
    evaluate_together(false);
}

static void test_events_that_come_after_many_evaluations_count(void **state) {
    (void)state;
    filled f = start_filled("", SWAGE_HISTOGRAM_CENTRAL_ERRORS);
    add_decays(&f, "2 0", 150);
    const sums once = direct_sums(&f, f.point, "Var");
    for (int fills = 1; fills <= 2; fills++) {
        assert_ok(swage_batch_fill(f.batch));
        for (int round = 0; round < ROUNDS; round++) {
            const sums got = evaluated(&f, query, f.point, true);
            assert_close(got.w[0], fills * once.w[0], 1e-11);
            assert_close(got.w2[0], fills * once.w2[0], 1e-11);
        }
    }
    free_filled(&f);
}

static void test_runs_side_by_side(void **state) {
    (void)state;
    filled runs[THREADS];
    job jobs[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        runs[i] = start();
        jobs[i] = (job){.f = &runs[i]};
    }
    run_together(jobs);
    for (size_t i = 0; i < THREADS; i++)
        free_filled(&runs[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_threads_evaluate_different_points),
        cmocka_unit_test(test_a_histogram_settles_while_threads_evaluate_it),
        cmocka_unit_test(test_events_that_come_after_many_evaluations_count),
        cmocka_unit_test(test_runs_side_by_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
