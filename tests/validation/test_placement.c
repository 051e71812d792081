/* The manual's examples of laying amplitudes on a tree and of pure phase space. */
#include <stdio.h>
#include <string.h>

#include "../plugins/toy_tree.h"
#include "support.h"

/* All at rest, so that masses add up. */
static const swage_particle tree[] = {
    {{20}, TOY(0), SWAGE_HEAD}, {{12}, TOY(1), 0}, {{5}, TOY(2), 0}, {{3}, TOY(3), 0},
    {{2}, TOY(4), 1},           {{6}, TOY(5), 1},  {{4}, TOY(6), 1}, {{1}, TOY(7), 2},
    {{4}, TOY(8), 2},           {{3}, TOY(9), 5},  {{3}, TOY(10), 5}};

/* m^(6 - 2n) of the vertices with two daughters; the others have 1. */
enum { FLAT_2 = 5 * 5, FLAT_5 = 6 * 6 };

static void count(void *warnings, swage_level level, const char *message) {
    (void)level;
    *(int *)warnings += strstr(message, "is not made pure phase space in the numerator") != NULL;
}

static void declare(swage_run *run, swage_side side, const char *parents) {
    for (; *parents; parents++) {
        const int parent = *parents - '0';
        char vertex[128];
        int n = snprintf(vertex, sizeof vertex, "(%d)", tree[parent].pdg);
        for (size_t i = 0; i < COUNT(tree); i++)
            if (tree[i].parent == parent)
                n += snprintf(vertex + n, sizeof vertex - (size_t)n, "(%d)", tree[i].pdg);
        assert_ok(swage_add_phase_space(run, side, vertex));
    }
}

/* A run that knows the amplitudes of a list such as " 0 2 01 ", over a flat denominator. */
static swage_run *toy_run(const char *known, const char *flat) {
    static const char *const names[] = {"0", "1", "2", "5", "01", "15"};
    swage_run *run = NULL;
    assert_ok(swage_run_new(&run));
    load_test_plugin(run, "toy_tree");
    for (size_t i = 0; i < COUNT(names); i++) {
        char word[8];
        snprintf(word, sizeof word, " %s ", names[i]);
        assert_ok(swage_set_flag(run, "Amplitudes", names[i], strstr(known, word) != NULL));
    }
    assert_ok(swage_add_to_scheme(run, "New", NULL, NULL, 0));
    declare(run, SWAGE_NUMERATOR, flat);
    declare(run, SWAGE_DENOMINATOR, "0125");
    assert_ok(swage_start(run));
    return run;
}

static double weight_of(swage_run *run, uint64_t *id) {
    swage_batch *batch = NULL;
    double weight = 0;
    assert_ok(swage_batch_new(run, &batch));
    assert_ok(swage_batch_add_event(batch, 1));
    assert_ok(swage_batch_add_process(batch, tree, COUNT(tree), id));
    assert_ok(swage_batch_compute(batch));
    assert_ok(swage_batch_weights(batch, NULL, "New", NULL, &weight));
    swage_batch_free(batch);
    return weight;
}

static void the_examples_hold(void **state) {
    (void)state;
    static const struct {
        const char *known, *flat;
        double weight;
        int refusals;
    } cases[] = {/* The two examples of the arithmetic, and the same with vertex 1 declared. */
                 {" 0 2 5 01 ", "", 1.0 * EDGE_01 * VERTEX_2 * VERTEX_5 / FLAT_2 / FLAT_5, 0},
                 {" 0 2 01 15 ", "", 1.0 * VERTEX_0 * EDGE_15 * VERTEX_2 / FLAT_2 / FLAT_5, 0},
                 {" 0 2 5 01 ", "1", 1.0 * VERTEX_0 * VERTEX_2 * VERTEX_5 / FLAT_2 / FLAT_5, 0},
                 {" 0 2 01 15 ", "1", 1.0 * VERTEX_0 * EDGE_15 * VERTEX_2 / FLAT_2 / FLAT_5, 1},
                 /* The seven rules, on the edge 1-5: pure, partial and full. */
                 {" 15 ", "15", 1, 0},
                 {" 15 ", "1", 1.0 * EDGE_15 / FLAT_5, 1},
                 {" 1 15 ", "15", 1, 0},
                 {" 1 15 ", "1", 1.0 * EDGE_15 / FLAT_5, 1},
                 {" 1 15 ", "5", VERTEX_1, 0},
                 {" 1 5 15 ", "15", 1, 0},
                 {" 1 5 15 ", "1", 1.0 * VERTEX_5 / FLAT_5, 0},
                 /* Of two pure edges the lower wins, and a partial edge comes before a full one. */
                 {" 01 15 ", "", 1.0 * EDGE_15 / FLAT_5, 0},
                 {" 1 5 01 15 ", "", 1.0 * EDGE_01 * VERTEX_5 / FLAT_5, 0},
                 /* A declaration of a vertex without an amplitude has no effect. */
                 {" 0 ", "25", VERTEX_0, 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        swage_run *run = toy_run(cases[i].known, cases[i].flat);
        int refusals = 0;
        swage_set_log(run, count, &refusals, SWAGE_WARNING, 0);
        assert_close(weight_of(run, NULL), cases[i].weight, 1e-14);
        assert_int_equal(refusals, cases[i].refusals);
        swage_run_free(run);
    }
}

static void a_tree_without_amplitudes_is_rejected(void **state) {
    (void)state;
    swage_run *run = toy_run(" ", "");
    uint64_t id = 1;
    assert_close(weight_of(run, &id), 1, 0);
    assert_int_equal(id, 0);
    swage_run_free(run);
}

static void the_amplitudes_are_named(void **state) {
    (void)state;
    swage_run *run = toy_run(" 0 2 01 15 ", "");
    const char *names[COUNT(tree)];
    assert_ok(swage_find_amplitudes(run, tree, COUNT(tree), names, NULL));
    assert_string_equal(names[0], "0");
    assert_string_equal(names[1], "15");
    assert_string_equal(names[5], "15");
    assert_null(names[3]);
    swage_run_free(run);
}

static void one_process_may_have_two_spaces(void **state) {
    (void)state;
    swage_run *run = toy_run(" 0 2 ", "");
    swage_point *point = swage_run_point(run, SWAGE_NUMERATOR);
    assert_ok(swage_point_set(point, "Upper", "other", 2, 3));  /* 1 + i(2 + 3i) = -2 + 2i */
    assert_ok(swage_point_set(point, "Lower", "other", 1, -1)); /* 2 + i */
    assert_close(weight_of(run, NULL), 8.0 * VERTEX_0 * 5 * VERTEX_2 / FLAT_2, 1e-14);
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_examples_hold),
                                       cmocka_unit_test(a_tree_without_amplitudes_is_rejected),
                                       cmocka_unit_test(the_amplitudes_are_named),
                                       cmocka_unit_test(one_process_may_have_two_spaces)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
