/* The C API from end to end: one event, blocks of events, a histogram, a run file and a template.
 *
 *     ./reweight "$(swage config --demodir)/dst-tau-isgw2.hepmc.gz" example.swage */
#include <stdio.h>
#include <stdlib.h>
#include <swage/swage.h>

enum { BINS = 8, BLOCK = 256 };

static void check(swage_status status) {
    if (status != SWAGE_OK) {
        fprintf(stderr, "%s\n", swage_error());
        exit(EXIT_FAILURE);
    }
}

static swage_run *set_up(void) {
    const char *vertex = "BD*TauNu", *transition = "BD*", *generated = "ISGW2", *wanted = "BLPR";
    const swage_axis q2 = {.of = "q2", .bins = BINS, .low = 3, .high = 11};
    swage_run *run;
    check(swage_run_new(&run));
    check(swage_load_plugins(run, NULL));
    check(swage_include(run, &vertex, 1));
    check(swage_add_to_scheme(run, SWAGE_INPUT_SCHEME, &transition, &generated, 1));
    check(swage_add_to_scheme(run, "Nominal", &transition, &wanted, 1));
    check(swage_add_histogram(run, "q2", &q2, 1, SWAGE_HISTOGRAM_COLLAPSE));
    check(swage_start(run));
    return run;
}

/* Event by event: a batch of one. Once it is computed, a weight at any point costs little. */
static void weigh_one_event(swage_run *run, swage_batch *batch) {
    /* (E, px, py, pz) in GeV, the PDG code, and the index of the parent. */
    static const swage_particle decay[] = {
        {{6.174624900, -1.278216513, 2.810275111, 0.848475379}, -511, SWAGE_HEAD},
        {{2.511769695, 0.474679084, 1.377315503, 0.381331832}, 413, 0},
        {{2.490567035, -0.703846510, 1.272350392, 0.965099615}, 15, 0},
        {{1.172288170, -1.049049087, 0.160609216, -0.497956068}, -16, 0},
        {{2.354404179, 0.474841937, 1.308240922, 0.358690585}, 421, 1},
        {{0.157365516, -0.000162853, 0.069074581, 0.022641247}, 211, 1},
        {{0.879528861, -0.197258027, 0.101365517, 0.844524499}, 13, 2},
        {{1.291256255, -0.496417596, 1.110073520, 0.434337504}, -14, 2},
        {{0.319781919, -0.010170887, 0.060911355, -0.313762387}, 16, 2},
    };
    swage_batch_clear(batch);
    check(swage_batch_add_event(batch, 1));
    check(swage_batch_add_process(batch, decay, sizeof decay / sizeof decay[0], NULL));
    check(swage_batch_compute(batch));

    swage_point *tensor;
    double standard, new_physics;
    check(swage_point_new(run, &tensor));
    check(swage_point_set(tensor, "BtoCTauNu", "T_qLlL", 0.3, 0));
    check(swage_batch_weights(batch, NULL, "Nominal", NULL, &standard));
    check(swage_batch_weights(batch, tensor, "Nominal", NULL, &new_physics));
    printf("weight: %.6f in the Standard Model, %.6f at T_qLlL = 0.3\n", standard, new_physics);
    swage_point_free(tensor);
    swage_batch_clear(batch);
}

static void flush(swage_batch *batch) {
    check(swage_batch_compute(batch));
    check(swage_batch_fill(batch));
    swage_batch_clear(batch);
}

/* In blocks: the same calls, several times faster. This is the body of a framework's event loop. */
static bool add_event(void *batch, const swage_event *event) {
    check(swage_batch_add_event(batch, event->base_weight));
    for (size_t i = 0; i < event->n_trees; i++)
        check(swage_batch_add_process(batch, event->trees[i].particles, event->trees[i].n, NULL));
    if (swage_batch_size(batch) == BLOCK)
        flush(batch);
    return true;
}

/* Later, and with no plugins or events: the histogram as a function of one parameter. */
static void evaluate_saved(const char *path) {
    const swage_histogram_query query = {.histogram = "q2", .scheme = "Nominal"};
    const char *floating = "BtoCTauNu:T_qLlL:re";
    swage_run *run;
    swage_template *fit;
    check(swage_run_new(&run));
    check(swage_load_file(run, path, "q2", false));
    check(swage_template_new(run, &query, NULL, &floating, 1, &fit));
    swage_run_free(run);

    const double x = 0.3;
    double values[BINS], slopes[BINS];
    check(swage_template_evaluate(fit, SWAGE_SUM_W, &x, 1, values, slopes));
    for (int bin = 0; bin < BINS; bin++)
        printf("bin %d: %12.6f, with slope %12.6f\n", bin, values[bin], slopes[bin]);
    swage_template_free(fit);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: %s EVENTS RUN\n", argv[0]);
        return 2;
    }
    swage_run *run = set_up();
    swage_batch *batch;
    check(swage_batch_new(run, &batch));

    weigh_one_event(run, batch);

    check(swage_read_events(run, argv[1], add_event, batch));
    flush(batch);
    check(swage_save_file(run, argv[2]));
    swage_batch_free(batch);
    swage_run_free(run);

    evaluate_saved(argv[2]);
    return 0;
}
