/* What the tests of form factors share. */
#ifndef SWAGE_TEST_FORM_FACTORS_H
#define SWAGE_TEST_FORM_FACTORS_H

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "support.h"

enum { MOST_COMPONENTS = 16, MOST_COLUMNS = 24 };

/* Real form factors: the central value of each component, then its variations. */
typedef struct ff_table {
    size_t components, columns;
    double at[MOST_COMPONENTS][MOST_COLUMNS];
} ff_table;

/* Sets the options of a class, given as in a card but without the braces. */
static inline swage_status set_class(swage_run *run, const char *prefix, const char *name,
                                     const char *options) {
    char text[16384];
    const int length = snprintf(text, sizeof text, "\"%s%s\": {%s}", prefix, name, options);
    require(length < (int)sizeof text, "the options are too long");
    return swage_read_options_text(run, text, NULL);
}

/* Sets options, and evaluates. Bad options may be refused in either step. */
static inline swage_status try_class(swage_run *run, const char *prefix, const char *name,
                                     const char *options, const swage_ff_query *query,
                                     swage_ff_values *result) {
    const swage_status status = *options ? set_class(run, prefix, name, options) : SWAGE_OK;
    return status == SWAGE_OK ? swage_form_factors(run, prefix, name, query, result) : status;
}

static inline ff_table query_class(swage_run *run, const char *prefix, const char *name,
                                   const char *options, const swage_ff_query *query) {
    swage_ff_values result = {0};
    require(try_class(run, prefix, name, options, query, &result) == SWAGE_OK, "%s%s: %s", prefix,
            name, swage_error());
    ff_table table = {.components = result.components, .columns = result.columns};
    require(table.components <= MOST_COMPONENTS && table.columns <= MOST_COLUMNS,
            "too many values");
    for (size_t c = 0; c < table.components; c++)
        for (size_t j = 0; j < table.columns; j++)
            table.at[c][j] = result.values[c * table.columns + j].re;
    swage_free(result.values);
    return table;
}

/* At the masses of the particle table. */
static inline ff_table table_at(swage_run *run, const char *prefix, const char *name,
                                const char *options, double q2) {
    return query_class(run, prefix, name, options,
                       &(swage_ff_query){.invariants = &q2, .n_invariants = 1});
}

/* The largest difference, each in units of the largest entry of its row of `expected`. */
static inline double table_distance(const ff_table *got, const ff_table *expected) {
    assert_int_equal(got->components, expected->components);
    assert_int_equal(got->columns, expected->columns);
    double worst = 0;
    for (size_t c = 0; c < got->components; c++) {
        double largest = 1e-300;
        for (size_t j = 0; j < got->columns; j++)
            largest = fmax(largest, fabs(expected->at[c][j]));
        for (size_t j = 0; j < got->columns; j++) {
            const double distance = fabs(got->at[c][j] - expected->at[c][j]) / largest;
            require(!isnan(distance), "component %zu, column %zu is not a number", c, j);
            worst = fmax(worst, distance);
        }
    }
    return worst;
}

static inline int open_run(void **state) {
    *state = new_run();
    return 0;
}

static inline int close_run(void **state) {
    swage_run_free(*state);
    return 0;
}

/* A test whose state is a new run. */
#define RUN_TEST(test) cmocka_unit_test_setup_teardown(test, open_run, close_run)

#endif
