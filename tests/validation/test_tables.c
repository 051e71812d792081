/* Tables in memory give the weights of the events that they are made of. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

enum { PARTICLES = 9, MOMENTA = 4 * PARTICLES, EVENTS = 200, ROWS = 2500, PHOTON_COLUMNS = 5 };

/* EvtGen writes the particles of every event in this order. */
static const char card[] =
    "FormFactors: {NumeratorSchemes: {A: {BD*: CLN}, B: {BD*: BLPR}}, Denominator: {BD*: ISGW2}}\n"
    "Histograms: {h: {Axes: [{Of: bin, Bins: 2, Range: [0, 2]}, {Of: q2, Edges: [0, 12]}]}}\n"
    "Columns:\n"
    "  Momentum: {E: _0, px: _1, py: _2, pz: _3}\n"
    "  Code: $\n"
    "  Weight: base\n"
    "  ID: [name, bin]\n"
    "  Photons: {Stem: g, Mother: g}\n"
    "  Particles: {p0: {}, p1: {From: p0}, p2: {From: p1}, p3: {From: p1}, p4: {From: p0},\n"
    "    p5: {From: p4}, p6: {From: p4}, p7: {From: p4}, p8: {From: p0}}\n";

typedef struct row {
    swage_particle particles[PARTICLES];
    float base;
    bool bin;
} row;

typedef struct fixture {
    swage_run *run;
    row rows[ROWS];
    size_t n;
    int64_t offsets[ROWS + 1];
    char names[MOMENTA + PARTICLES][8];
    swage_column columns[MOMENTA + PARTICLES + PHOTON_COLUMNS + 3];
    swage_table table;
    double weights[2][ROWS];
    uint8_t outcomes[ROWS];
    const char *reasons[ROWS];
} fixture;

static bool keep_event(void *context, const swage_event *event) {
    fixture *f = context;
    assert_int_equal(event->trees[0].n, PARTICLES);
    memcpy(f->rows[f->n].particles, event->trees[0].particles, sizeof f->rows[0].particles);
    return ++f->n < EVENTS;
}

static swage_column *add(fixture *f, const char *name, swage_cell_type type, const void *values) {
    swage_column *column = &f->columns[f->table.n_columns++];
    *column = (swage_column){name, type, values, sizeof(row), NULL, 0};
    return column;
}

/* The last row alone has a photon, which its B cannot have radiated. */
static void add_photons(fixture *f) {
    static const char *const names[] = {"g", "g_0", "g_1", "g_2", "g_3"};
    static const int16_t values[] = {511, 300, 300, 0, 0};
    f->offsets[ROWS] = 1;
    for (size_t k = 0; k < PHOTON_COLUMNS; k++)
        *add(f, NULL, 0, NULL) =
            (swage_column){names[k], SWAGE_CELL_INT16, values + k, 0, f->offsets, 1};
}

static int set_up(void **state) {
    fixture *f = *state = calloc(1, sizeof *f);
    require(f, "no memory");
    f->run = new_run();
    assert_ok(swage_read_card_text(f->run, card, NULL));
    assert_ok(swage_start(f->run));
    swage_read_events(f->run, data_path("samples/dst-tau-isgw2.hepmc.gz").text, keep_event, f);
    assert_int_equal(f->n, EVENTS);
    for (size_t i = 0; i < ROWS; i++) {
        f->rows[i] = f->rows[i % EVENTS];
        f->rows[i].base = (float)i - 2.5F;
        f->rows[i].bin = i % 3 == 0;
    }
    f->table = (swage_table){sizeof f->table, "frame", f->columns, 0, ROWS};
    for (size_t i = 0; i < PARTICLES; i++) {
        char(*names)[8] = f->names + 5 * i;
        for (size_t k = 0; k < 4; k++) {
            snprintf(names[k], sizeof *names, "p%zu_%zu", i, k);
            add(f, names[k], SWAGE_CELL_FLOAT64, &f->rows[0].particles[i].p[k]);
        }
        snprintf(names[4], sizeof *names, "p%zu", i);
        add(f, names[4], SWAGE_CELL_INT32, &f->rows[0].particles[i].pdg);
    }
    add_photons(f);
    add(f, "base", SWAGE_CELL_FLOAT32, &f->rows[0].base);
    add(f, "bin", SWAGE_CELL_BOOL, &f->rows[0].bin);
    add(f, "unused", SWAGE_CELL_UINT64, NULL);
    return 0;
}

static int tear_down(void **state) {
    swage_run_free(((fixture *)*state)->run);
    free(*state);
    return 0;
}

static void expected_weights(const fixture *f, const char *scheme, double *weights) {
    swage_batch *batch = NULL;
    assert_ok(swage_batch_new(f->run, &batch));
    for (size_t i = 0; i < ROWS; i++) {
        assert_ok(swage_batch_add_event(batch, f->rows[i].base));
        assert_ok(swage_batch_add_process(batch, f->rows[i].particles, PARTICLES, NULL));
    }
    assert_ok(swage_batch_compute(batch));
    assert_ok(swage_batch_weights(batch, NULL, scheme, NULL, weights));
    swage_batch_free(batch);
}

static bool count_rows(void *context, const swage_batch *batch, const swage_progress *progress,
                       void *result) {
    uint64_t *seen = context;
    const bool in_order = progress->first_event == *seen && !result;
    *seen += swage_batch_size(batch);
    return in_order && progress->bytes_done == *seen && progress->bytes_total == ROWS;
}

static void a_whole_table(void **state) {
    static const char *const schemes[] = {"B", "A"};
    static double expected[ROWS];
    fixture *f = *state;
    uint64_t seen = 0;
    const swage_reweight_request request = {
        .size = sizeof request, .threads = 3, .context = &seen, .deliver = count_rows};
    const swage_table_results results = {sizeof results, schemes,       2,           NULL,
                                         NULL,           f->weights[0], f->outcomes, f->reasons};
    swage_summary *summary = NULL;
    assert_ok(swage_reweight_table(f->run, &f->table, &request, &results, &summary));
    assert_true(seen == ROWS && summary->ok == ROWS - 1 && summary->failed == 1);
    swage_free(summary);
    for (size_t s = 0; s < COUNT(schemes); s++) {
        expected_weights(f, schemes[s], expected);
        for (size_t i = 0; i < ROWS - 1; i++) {
            assert_close(f->weights[s][i], expected[i], 1e-9);
            assert_true(f->outcomes[i] == SWAGE_EVENT_OK && !f->reasons[i]);
        }
    }
    assert_true(isnan(f->weights[1][ROWS - 1]) && f->outcomes[ROWS - 1] == SWAGE_EVENT_FAILED);
    assert_string_equal(f->reasons[ROWS - 1], "four-momentum is not conserved in the decay of p0: "
                                              "check Momentum or raise Swage: {MaxImbalance}");
    f->table.n_rows = 0;
    assert_ok(swage_reweight_table(f->run, &f->table, NULL, NULL, NULL));
}

static void rows_in_a_batch(void **state) {
    static double expected[ROWS];
    fixture *f = *state;
    swage_batch *batch = NULL;
    expected_weights(f, "A", expected);
    assert_ok(swage_batch_new(f->run, &batch));
    assert_ok(swage_batch_add_rows(batch, &f->table, 7, 1));
    assert_ok(swage_batch_add_rows(batch, &f->table, 8, 99));
    assert_fails(swage_batch_add_rows(batch, &f->table, ROWS, 1), SWAGE_INVALID, "n_rows");
    assert_ok(swage_batch_compute(batch));
    assert_ok(swage_batch_weights(batch, NULL, "A", NULL, f->weights[0]));
    assert_ok(swage_batch_values(batch, "bin", f->weights[1]));
    for (size_t i = 0; i < 100; i++) {
        assert_close(f->weights[0][i], expected[7 + i], 1e-9);
        assert_near(f->weights[1][i], f->rows[7 + i].bin, 0);
    }
    assert_null(swage_batch_id(batch, 0, 0));
    swage_batch_free(batch);
}

static void what_is_needed(void **state) {
    fixture *f = *state;
    swage_column_need *needs = NULL;
    size_t n = 0, of_use[3] = {0};
    assert_ok(swage_table_needs(f->run, &needs, &n));
    for (size_t i = 0; i < n; i++)
        of_use[needs[i].use]++;
    assert_string_equal(needs[0].name, "p0_0");
    assert_int_equal(of_use[SWAGE_USE_VALUE], MOMENTA + PARTICLES + 2);
    assert_int_equal(of_use[SWAGE_USE_ARRAY], PHOTON_COLUMNS);
    assert_int_equal(of_use[SWAGE_USE_ID], 1);
    swage_free(needs);
    assert_string_equal(swage_id_column(f->run, 1), "bin");
    assert_null(swage_id_column(f->run, 2));
}

static void bad_tables(void **state) {
    fixture *f = *state;
#define REFUSED(status, words)                                                                     \
    assert_fails(swage_reweight_table(f->run, &f->table, NULL, NULL, NULL), status, words)
    f->offsets[ROWS] = 2;
    REFUSED(SWAGE_INVALID, "frame: row 2499: column 'g_0': the offsets 0 and 2 do not fit");
    f->columns[0].offsets = f->offsets;
    REFUSED(SWAGE_INVALID, "column 'p0_0': it must have one number for each row");
    f->columns[f->table.n_columns - 1].name = "q2";
    REFUSED(SWAGE_INVALID, "'q2' is both a column and a truth observable");
    f->columns[0].name = "P0_0";
    REFUSED(SWAGE_UNKNOWN, "card:9 asks for: 'p0_0'; did you mean 'P0_0'?");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_whole_table, set_up, tear_down),
        cmocka_unit_test_setup_teardown(rows_in_a_batch, set_up, tear_down),
        cmocka_unit_test_setup_teardown(what_is_needed, set_up, tear_down),
        cmocka_unit_test_setup_teardown(bad_tables, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
