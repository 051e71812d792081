/* A caller's table reader feeds the driver, and a sheet's rows come back in order. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

enum { ROWS = 20000, PIECE = 777, BAD_ROW = 17001, MOMENTA = 20, COLUMNS = MOMENTA + 4 };

static const char card[] =
    "FormFactors: {NumeratorSchemes: {N: {BD*: BGLVar}}, Denominator: {BD*: CLN}}\n"
    "Output: {Points: {off: {BtoCMuNu:SM: 2}}, WeightsOf: B, Observables: B:q2}\n"
    "Columns:\n"
    "  Momentum: {E: 0, px: 1, py: 2, pz: 3}\n"
    "  Weight: base\n"
    "  ID: [number, text]\n"
    "  Particles: {B: {Code: -511}, D: {From: B, Code: 413}, m: {From: B, Code: 13},\n"
    "    n: {From: B, Code: -14}}\n"
    "  Photons: {Stem: g, Mother: mother}\n";

/* Every row has the event of plugins/amplitudes/README.md, and its number for a base weight. */
static const char *const names[COLUMNS] = {
    "B0", "B1", "B2", "B3", "D0", "D1", "D2", "D3", "m0",     "m1",   "m2",     "m3",
    "n0", "n1", "n2", "n3", "g0", "g1", "g2", "g3", "mother", "base", "number", "text"};
static const double event[MOMENTA + 1] = {
    6.991045,  0.999999, -2.0,     4.0,       3.194485,  0.997034, 1.006634,
    2.038676,  1.481780, 0.118802, -1.401758, 0.453286,  1.950901, -0.260367,
    -1.275490, 1.453048, 0.363879, 0.144530,  -0.329386, 0.054990, 511};
static const double event_weight = 0.86554056;

typedef struct table {
    size_t n_rows, given;
    size_t fails_at; /* the reader fails once it has given this many rows; 0 for never */
    bool bad_offsets;
    double cells[PIECE][COLUMNS];
    uint64_t numbers[PIECE];
    uint8_t letters[PIECE];
    int64_t offsets[PIECE + 1];
    swage_column columns[COLUMNS];
    swage_table piece;
    size_t taken, ends; /* by the request */
    bool is_right;
} table;

static swage_status open_table(void *context, const char *path, const swage_column_need *needs,
                               size_t n, swage_table_file *file) {
    table *t = context;
    t->given = 0;
    t->n_rows = strstr(path, "empty") ? 0 : ROWS;
    *file = (swage_table_file){file->size, NULL, names, COLUMNS, t->n_rows, 1, t->n_rows};
    return needs && n == COLUMNS ? SWAGE_OK : SWAGE_INVALID;
}

static swage_column column_for(table *t, const swage_column_need *need) {
    size_t k = 0;
    while (k + 1 < COLUMNS && strcmp(names[k], need->name) != 0)
        k++;
    if (!strcmp(need->name, "number"))
        return (swage_column){.type = SWAGE_CELL_UINT64, .values = t->numbers};
    if (!strcmp(need->name, "text"))
        return (swage_column){NULL, SWAGE_CELL_UINT8, t->letters, 0, t->offsets, PIECE};
    const int64_t *offsets = need->use == SWAGE_USE_ARRAY ? t->offsets : NULL;
    return (swage_column){NULL, SWAGE_CELL_FLOAT64, &t->cells[0][k], sizeof t->cells[0], offsets,
                          PIECE};
}

/* It writes over the piece before, while the library is still computing that. */
static swage_status next_piece(void *context, const swage_column_need *needs, size_t n,
                               const swage_table **piece) {
    table *t = context;
    if (t->fails_at && t->given >= t->fails_at)
        return SWAGE_IO;
    const size_t rows = t->n_rows - t->given < PIECE ? t->n_rows - t->given : PIECE;
    for (size_t i = 0; i < rows; i++, t->given++) {
        memcpy(t->cells[i], event, sizeof event);
        t->cells[i][MOMENTA + 1] = t->given == BAD_ROW ? NAN : (double)t->given;
        t->numbers[i] = UINT64_MAX - t->given;
        t->letters[i] = (uint8_t)('a' + t->given % 26);
        t->offsets[i + 1] = (int64_t)(i + 1 + t->bad_offsets);
    }
    for (size_t k = 0; k < n; k++)
        t->columns[k] = column_for(t, &needs[k]);
    t->piece = (swage_table){sizeof t->piece, NULL, t->columns, n, rows};
    *piece = &t->piece;
    return SWAGE_OK;
}

static const char *last_error(void *context) { return context ? "the disk is gone" : ""; }

static bool is_near(double got, double expected) { return fabs(got - expected) <= 1e-7 * expected; }

static bool row_is_right(const swage_rows *rows, size_t i, size_t row) {
    const swage_column *text = &rows->ids[1];
    if (((const uint64_t *)rows->ids[0].values)[i] != UINT64_MAX - row ||
        ((const uint8_t *)text->values)[text->offsets[i]] != 'a' + row % 26)
        return false;
    const double *values = rows->values + i, weight = event_weight * (double)row;
    if (row == BAD_ROW)
        return rows->outcomes[i] == SWAGE_EVENT_FAILED && rows->reasons[i] && isnan(values[0]);
    return rows->outcomes[i] == SWAGE_EVENT_OK && is_near(values[0], weight) &&
           is_near(values[rows->stride], 4 * weight) &&
           is_near(values[2 * rows->stride], event_weight);
}

/* cmocka's assertions are not for other threads. */
static bool take(void *context, const swage_rows *rows) {
    table *t = context;
    t->is_right &= rows->progress.first_event == t->taken && rows->input == t->ends;
    for (size_t i = 0; i < rows->n; i++)
        t->is_right &= row_is_right(rows, i, t->taken++ - rows->progress.first_of_input);
    t->ends += rows->last;
    return true;
}

static swage_status reweight(table *t, unsigned threads, swage_summary **summary) {
    static const char *const inputs[] = {"own://one", "own://empty", "own://other"};
    swage_run *run = new_run();
    swage_sheet *sheet = NULL;
    const swage_table_reader reader = {sizeof reader, t, true, open_table, next_piece, last_error};
    assert_ok(swage_read_card_text(run, card, NULL));
    assert_ok(swage_set_table_reader(run, &reader));
    assert_ok(swage_start(run));
    assert_ok(swage_sheet_new(run, NULL, NULL, &sheet));
    assert_ok(swage_sheet_add_variations(sheet, "BtoD*BGLVar", 1e-3));
    assert_string_equal(swage_sheet_column_at(sheet, 3)->name, "N_B_off");
    assert_string_equal(swage_sheet_column_at(sheet, 44)->name, "B_q2");
    const swage_reweight_request request = {.size = sizeof request,
                                            .inputs = inputs,
                                            .n_inputs = COUNT(inputs),
                                            .threads = threads,
                                            .context = t,
                                            .take = take,
                                            .sheet = sheet};
    t->taken = t->ends = 0;
    t->is_right = true;
    const swage_status status = swage_reweight(run, &request, summary);
    swage_sheet_free(sheet);
    swage_run_free(run);
    return status;
}

static table the_table;

static void rows_come_back_in_order(void **state) {
    (void)state;
    swage_summary *summary = NULL;
    assert_ok(reweight(&the_table, 4, &summary));
    assert_true(the_table.is_right && the_table.ends == 3 && the_table.taken == 2 * (size_t)ROWS);
    assert_true(summary->failed == 2 && summary->ok == the_table.taken - 2);
    swage_free(summary);
}

static void a_faulty_reader_is_named(void **state) {
    (void)state;
    the_table.fails_at = 1000;
    assert_fails(reweight(&the_table, 4, NULL), SWAGE_IO, "own://one: the disk is gone");
    the_table.fails_at = 0;
    the_table.bad_offsets = true;
    assert_fails(reweight(&the_table, 1, NULL), SWAGE_INVALID, "its offsets do not fit");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(rows_come_back_in_order),
                                       cmocka_unit_test(a_faulty_reader_is_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
