/* Structs that record their size, from programs that were built for other releases. */
#include <stdlib.h>
#include <string.h>

#include "support.h"

static const char CARD[] =
    "FormFactors: {NumeratorSchemes: {New: {BD: BLPR}}, Denominator: {BD: CLN}}\n"
    "Columns:\n"
    "  Units: GeV\n"
    "  Momentum: {E: _E, px: _X, py: _Y, pz: _Z}\n"
    "  Particles:\n"
    "    B: {Code: -511}\n"
    "    D: {From: B, Code: 411}\n"
    "    mu: {From: B, Code: 13}\n"
    "    nu: {From: B, Code: -14}\n";

static const char *const NAMES[] = {"B_E",  "B_X",  "B_Y",  "B_Z",  "D_E",  "D_X",  "D_Y",  "D_Z",
                                    "mu_E", "mu_X", "mu_Y", "mu_Z", "nu_E", "nu_X", "nu_Y", "nu_Z"};
static const double CELLS[][4] = {
    {5.27964, 0, 0, 0},
    {2.2132370438230637, -0.60573986714905947, -1.0003561611467173, -0.18760025014028345},
    {2.1148568563269534, 0.85101506382436320, 1.9182669523642701, 0.23975231052115908},
    {0.95154609984998295, -0.24527519667530367, -0.91791079121755270, -0.052152060380875637}};

/* A copy in just `size` bytes of the heap, so that AddressSanitizer sees any read past them. */
static void *resized(const void *whole, size_t whole_size, size_t size) {
    char *copy = calloc(1, size);
    require(copy, "out of memory");
    memcpy(copy, whole, size < whole_size ? size : whole_size);
    memcpy(copy, &size, sizeof size);
    return copy;
}

static void test_tables_take_shorter_and_longer_structs(void **state) {
    (void)state;
    swage_run *run = new_run();
    assert_ok(swage_read_card_text(run, CARD, NULL));
    assert_ok(swage_start(run));
    swage_column columns[COUNT(NAMES)];
    for (size_t i = 0; i < COUNT(NAMES); i++)
        columns[i] = (swage_column){.name = NAMES[i], .values = &CELLS[i / 4][i % 4]};
    const swage_table table = {
        .size = sizeof table, .columns = columns, .n_columns = COUNT(NAMES), .n_rows = 1};
    const char *scheme = "New";
    double weight = 0;
    const swage_table_results results = {
        .size = sizeof results, .schemes = &scheme, .n_schemes = 1, .weights = &weight};
    assert_ok(swage_reweight_table(run, &table, NULL, &results, NULL));
    const double expected = weight;
    assert_true(expected > 0.5 && expected < 2);

    const swage_reweight_request request = {.size = sizeof request, .threads = 1};
    void *old_request =
        resized(&request, sizeof request, offsetof(swage_reweight_request, context));
    void *old_results = resized(&results, sizeof results, offsetof(swage_table_results, outcomes));
    char *later_table = resized(&table, sizeof table, sizeof table + 16);
    weight = 0;
    assert_ok(swage_reweight_table(run, (void *)later_table, old_request, old_results, NULL));
    assert_close(weight, expected, 0);

    later_table[sizeof table + 8] = 1;
    assert_fails(swage_reweight_table(run, (void *)later_table, NULL, NULL, NULL), SWAGE_INVALID,
                 "needs a later release");
    assert_fails(swage_reweight_table(run, &(swage_table){.columns = columns}, NULL, NULL, NULL),
                 SWAGE_INVALID, "set its `size` to sizeof(swage_table)");
    free(old_request);
    free(old_results);
    free(later_table);
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_tables_take_shorter_and_longer_structs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
