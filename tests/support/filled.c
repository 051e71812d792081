#include "filled.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char schemes[] = "FormFactors:\n"
                              "  NumeratorSchemes:\n"
                              "    Plain: {BD: BLPR, BD*: BLPR}\n"
                              "    Var: {BD: CLNVar, BD*: BLPRVar}\n"
                              "  Denominator: {BD: ISGW2, BD*: ISGW2}\n";

filled start_filled(const char *card, unsigned flags) {
    filled f = {.run = new_run(), .seed = 2024};
    const swage_axis axis = {.of = "u", .bins = FILLED_BINS, .high = FILLED_BINS};
    assert_ok(swage_read_card_text(f.run, schemes, "schemes"));
    assert_ok(swage_add_histogram(f.run, "h", &axis, 1, flags));
    if (card)
        assert_ok(swage_read_card_text(f.run, card, "card"));
    assert_ok(swage_start(f.run));
    assert_ok(swage_batch_new(f.run, &f.batch));
    assert_ok(swage_point_new(f.run, &f.point));
    return f;
}

void free_filled(filled *f) {
    swage_point_free(f->point);
    swage_batch_free(f->batch);
    swage_run_free(f->run);
}

void add_decays(filled *f, const char *modes, size_t n) {
    const char *next = modes;
    for (size_t i = 0; i < n; i++) {
        const size_t event = swage_batch_size(f->batch);
        assert_ok(swage_batch_add_event(f->batch, uniform(&f->seed, -0.2, 1.5)));
        for (; *next && *next != ' '; next++) {
            swage_particle particles[DECAY_PARTICLES];
            const size_t count = make_decay(&f->seed, (decay_mode)(*next - '0'), particles);
            assert_ok(swage_batch_add_process(f->batch, particles, count, NULL));
        }
        next = *next ? next + 1 : modes;
        const int bin = i < 2 ? 1 : i % 5 == 0 ? 2 : i % 11 == 0 ? 3 : i % 13 == 0 ? 5 : 0;
        assert_ok(swage_batch_set_column(f->batch, event, "u", bin + 0.5));
    }
    assert_ok(swage_batch_compute(f->batch));
}

void fill_decays(filled *f, const char *modes, size_t n) {
    add_decays(f, modes, n);
    assert_ok(swage_batch_fill(f->batch));
}

void randomize(filled *f) {
    const char *group, *name;
    for (size_t g = 0; (group = swage_name(f->run, SWAGE_LIST_PARAMETER_GROUPS, NULL, g)); g++) {
        const bool is_complex = strstr(group, "Nu") != NULL;
        for (size_t i = 0; (name = swage_name(f->run, SWAGE_LIST_PARAMETERS, group, i)); i++) {
            const double re = uniform(&f->seed, -0.5, 0.5), im = uniform(&f->seed, -0.5, 0.5);
            assert_ok(swage_point_set(f->point, group, name, is_complex ? re : re / 4,
                                      is_complex ? im : 0));
        }
    }
}

sums direct_sums(const filled *f, const swage_point *point, const char *scheme) {
    const size_t n = swage_batch_size(f->batch);
    double *weights = calloc(2 * n, sizeof *weights);
    require(weights, "out of memory");
    assert_ok(swage_batch_weights(f->batch, point, scheme, NULL, weights));
    assert_ok(swage_batch_values(f->batch, "u", weights + n));
    sums result = {0};
    for (size_t e = 0; e < n; e++) {
        if (swage_batch_outcome(f->batch, e, NULL) != SWAGE_EVENT_OK)
            continue;
        const size_t bin = (size_t)weights[n + e];
        result.w[bin] += weights[e];
        result.w2[bin] += weights[e] * weights[e];
        result.size[bin] += fabs(weights[e]);
        result.counts[bin]++;
    }
    free(weights);
    return result;
}

sums evaluated(const filled *f, swage_histogram_query query, const swage_point *point,
               bool errors) {
    sums result = {0};
    assert_ok(swage_evaluate_histogram(f->run, &query, point, result.w, errors ? result.w2 : NULL,
                                       result.counts));
    return result;
}

void check_sums(sums got, sums direct, bool errors, double rtol, const char *file, int line) {
    if (direct.counts[0] == 0)
        stop_test(file, line, "no event has a weight");
    for (size_t b = 0; b < FILLED_BINS; b++) {
        check_close((double)got.counts[b], (double)direct.counts[b], 0, 0, file, line);
        check_close(got.w[b], direct.w[b], 0, rtol * direct.size[b], file, line);
        if (errors)
            check_close(got.w2[b], direct.w2[b], rtol, 0, file, line);
    }
}
