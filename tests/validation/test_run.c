/* Setting up a run and feeding it events: what is accepted, what fails, and what is said. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "support.h"

enum { N = 8 };

/* anti-B0 -> (D*+ -> D+ pi0) (tau- -> pi- nu) anti-nu */
static const swage_particle decay[N] = {
    {{5.28, 0, 0, 0}, -511, SWAGE_HEAD},
    {{2.66005121032197, 1.389723696643482, 0.4037520573116902, 0.9702704595830642}, 413, 0},
    {{2.434889134265837, -1.420021405904506, -0.3418057134095529, -0.7985387637550296}, 15, 0},
    {{0.18506, 0.0302977092610243, -0.06194634390213728, -0.1717316958280348}, -16, 0},
    {{2.50194932556205, 1.340019413229273, 0.3772064686434118, 0.9103036196031724}, 411, 1},
    {{0.15810188475992, 0.04970428341420862, 0.0265455886682783, 0.05996683997989181}, 111, 1},
    {{1.681083587524002, -1.196486326353599, -1.02459616023762, -0.5703895226227106}, -211, 2},
    {{0.75381, -0.2235350795509063, 0.6827904468280672, -0.2281492411323186}, 16, 2}};

typedef struct fixture {
    swage_run *run;
    swage_batch *batch;
    char log[8192];
} fixture;

static void keep(void *context, swage_level level, const char *message) {
    (void)level;
    fixture *f = context;
    const size_t n = strlen(f->log);
    snprintf(f->log + n, sizeof f->log - n, "%s\n", message);
}

static int set_up(void **state) {
    static fixture f;
    f = (fixture){.run = new_run()};
    swage_set_log(f.run, keep, &f, SWAGE_WARNING, 3);
    choose(f.run, "New", "BD*", "CLN");
    choose(f.run, SWAGE_INPUT_SCHEME, "BD*", "ISGW2");
    assert_ok(swage_batch_new(f.run, &f.batch));
    *state = &f;
    return 0;
}

static int tear_down(void **state) {
    fixture *f = *state;
    swage_batch_free(f->batch);
    swage_run_free(f->run);
    return 0;
}

static uint64_t add(fixture *f, const swage_particle *particles, size_t n) {
    uint64_t id = 0;
    assert_ok(swage_batch_add_event(f->batch, 1));
    assert_ok(swage_batch_add_process(f->batch, particles, n, &id));
    return id;
}

static double weight(fixture *f, const char *scheme) {
    double weights[64] = {0};
    assert_ok(swage_batch_compute(f->batch));
    assert_ok(swage_batch_weights(f->batch, NULL, scheme, NULL, weights));
    return weights[0];
}

static double fresh_weight(fixture *f, const char *scheme) {
    swage_batch_clear(f->batch);
    add(f, decay, N);
    return weight(f, scheme);
}

static void misspelt_names_get_the_nearest(void **state) {
    swage_run *run = ((fixture *)*state)->run;
    assert_fails(swage_include(run, (const char *[]){"D*Dpi"}, 1), SWAGE_UNKNOWN, "'D*DPi'");
    assert_fails(
        swage_add_to_scheme(run, "X", (const char *[]){"BD*"}, (const char *[]){"BLRP"}, 1),
        SWAGE_UNKNOWN, "'BLRP'; did you mean 'BLPR'");
    assert_fails(swage_add_to_scheme(run, "X", (const char *[]){"Bd*"}, (const char *[]){"CLN"}, 1),
                 SWAGE_UNKNOWN, "did you mean 'BD*'");
    assert_null(swage_name(run, SWAGE_LIST_SCHEMES, NULL, 1));
    assert_fails(swage_set_real(run, "BtoD*CLN", "rhosq", 1), SWAGE_UNKNOWN, "'RhoSq'");
    assert_fails(swage_set_real(run, "BtoD*CNL", "RhoSq", 1), SWAGE_UNKNOWN, "'BtoD*CLN'");
    assert_fails(swage_set_real(run, "BtoCTauNu", "T_qLlR", 1), SWAGE_UNKNOWN, "coefficient of");
    assert_fails(swage_set_real(run, "Masses", "D*", 2), SWAGE_UNKNOWN, "single particle");
    assert_fails(swage_set_flag(run, "BtoD*CLN", "RhoSq", true), SWAGE_INVALID, "takes a number");
    assert_fails(swage_set_real(run, "BtoD*CLN", "RhoSq", NAN), SWAGE_INVALID, "not finite");
    assert_fails(swage_set_units(run, "meV"), SWAGE_INVALID, "not a unit");
    assert_fails(
        swage_point_set(swage_run_point(run, SWAGE_NUMERATOR), "BtoD*CLNVar", "delta_R1", 1, 1),
        SWAGE_INVALID, "is real");
}

static void options_that_no_scheme_uses_are_reported(void **state) {
    fixture *f = *state;
    assert_ok(swage_set_real(f->run, "BtoD*CLNVar", "RhoSq", 1.3));
    assert_ok(swage_start(f->run));
    assert_non_null(strstr(f->log, "BtoD*CLNVar have no effect"));
    assert_fails(swage_set_real(f->run, "BtoD*CLN_gne", "RhoSq", 1.3), SWAGE_UNKNOWN, "group");
    swage_run *run = new_run();
    choose(run, "New", "BD*", "CLN_gen");
    assert_ok(swage_set_real(run, "BtoD*CLN_gne", "RhoSq", 1.3));
    assert_fails(swage_start(run), SWAGE_UNKNOWN, "did you mean 'BtoD*CLN_gen'");
    swage_run_free(run);
}

static void a_lenient_run_only_warns(void **state) {
    fixture *f = *state;
    assert_ok(swage_set_flag(f->run, "Swage", "Lenient", true));
    assert_ok(swage_set_real(f->run, "BtoD*CLN", "Rho", 1));
    assert_ok(swage_set_real(f->run, "BtoCTauNu@Later", "y", 0.5));
    assert_ok(swage_add_specialization(f->run, "Later", "BtoCTauNu", (const char *[]){"y"}, 1));
    assert_string_equal(f->log, "");
    assert_ok(swage_start(f->run));
    assert_non_null(strstr(f->log, "'Rho'"));
    swage_complex y = {0, 0};
    assert_ok(
        swage_point_get(swage_run_point(f->run, SWAGE_NUMERATOR), "BtoCTauNu@Later", "y", &y));
    assert_close(y.re, 0.5, 0);
    for (int i = 0; i < 10; i++)
        assert_ok(swage_set_real(f->run, "Nothing", "x", 1));
    size_t lines = 0;
    for (const char *c = f->log; *c; c++)
        lines += *c == '\n';
    assert_int_equal(lines, 3);
}

static void a_missing_transition_is_named(void **state) {
    fixture *f = *state;
    choose(f->run, "Other", "B+D*", "BGL");
    assert_ok(swage_start(f->run));
    assert_ok(swage_batch_add_event(f->batch, 1));
    assert_fails(swage_batch_add_process(f->batch, decay, N, NULL), SWAGE_INVALID,
                 "scheme Other has no form factors for the transition BD* (B0D*-");
    assert_int_equal(swage_batch_outcome(f->batch, 0, NULL), SWAGE_EVENT_FAILED);
}

static void the_later_key_of_a_scheme_wins(void **state) {
    fixture *f = *state;
    choose(f->run, "Both", "BD*", "CLN");
    choose(f->run, "Both", "B0D*", "BGL");
    choose(f->run, "Conjugate", "B0barD*+", "CLN");
    assert_ok(swage_start(f->run));
    const double expected = fresh_weight(f, "New");
    assert_close(weight(f, "Both"), expected, 0);
    assert_close(weight(f, "Conjugate"), expected, 0);
}

static bool accepts(fixture *f, size_t n) {
    swage_batch_clear(f->batch);
    return add(f, decay, n) != 0;
}

static void rules_include_and_forbid(void **state) {
    fixture *f = *state;
    assert_ok(swage_start(f->run));
    assert_true(accepts(f, N));
    assert_ok(swage_include(f->run, (const char *[]){"BD*TauNu", "D*DGamma"}, 2));
    assert_false(accepts(f, N));
    assert_int_equal(swage_batch_outcome(f->batch, 0, NULL), SWAGE_EVENT_UNMATCHED);
    assert_ok(swage_batch_set_base_weight(f->batch, 0, -2.5));
    assert_close(weight(f, "New"), -2.5, 0);
    assert_ok(swage_include(f->run, (const char *[]){"BD*TauNu"}, 1));
    assert_ok(swage_forbid(f->run, (const char *[]){"BD*TauNu", "D*DPi"}, 2));
    assert_true(accepts(f, N)); /* it has the tau's decay too */
    assert_false(accepts(f, 6));
    assert_true(accepts(f, 4));
}

static void bad_events_fail_alone(void **state) {
    fixture *f = *state;
    static const char *const reasons[] = {"momentum is not finite", "cycle", "not conserved",
                                          "no rest frame"};
    assert_ok(swage_start(f->run));
    const double good = fresh_weight(f, "New");
    for (size_t i = 0; i < COUNT(reasons); i++) {
        swage_particle bad[N];
        memcpy(bad, decay, sizeof bad);
        bad[5].p[1] = i == 0 ? INFINITY : bad[5].p[1];
        bad[1].parent = i == 1 ? 4 : 0;
        bad[3].p[0] += i == 2;
        bad[0].p[3] = i == 3 ? 6 : 0;
        add(f, bad, N);
        add(f, decay, N);
    }
    double weights[1 + 2 * COUNT(reasons)];
    assert_fails(swage_batch_weights(f->batch, NULL, "New", NULL, weights), SWAGE_STATE, "compute");
    assert_ok(swage_batch_compute(f->batch));
    assert_ok(swage_batch_weights(f->batch, NULL, "New", NULL, weights));
    for (size_t i = 0; i < COUNT(reasons); i++) {
        const char *reason = NULL;
        assert_int_equal(swage_batch_outcome(f->batch, 1 + 2 * i, &reason), SWAGE_EVENT_FAILED);
        require(strstr(reason, reasons[i]), "'%s' lacks '%s'", reason, reasons[i]);
        assert_true(isnan(weights[1 + 2 * i]));
        assert_close(weights[2 + 2 * i], good, 0);
    }
}

static void a_zero_denominator_fails_the_event(void **state) {
    fixture *f = *state;
    assert_ok(swage_start(f->run));
    assert_ok(swage_point_set(swage_run_point(f->run, SWAGE_DENOMINATOR), "BtoCTauNu", "SM", 0, 0));
    assert_true(isnan(fresh_weight(f, "New")));
    const char *reason = NULL;
    assert_int_equal(swage_batch_outcome(f->batch, 0, &reason), SWAGE_EVENT_FAILED);
    assert_string_equal(reason, "the denominator is zero");
}

static void a_wrong_unit_stops_the_run(void **state) {
    fixture *f = *state;
    swage_particle in_mev[N];
    memcpy(in_mev, decay, sizeof in_mev);
    for (size_t i = 0; i < 4 * COUNT(in_mev); i++)
        in_mev[i / 4].p[i % 4] *= 1000;
    assert_ok(swage_start(f->run));
    const double expected = fresh_weight(f, "New");
    assert_fails(swage_batch_add_process(f->batch, in_mev, N, NULL), SWAGE_INVALID, "{Units: MeV}");
    assert_ok(swage_set_units(f->run, "MeV"));
    swage_batch_clear(f->batch);
    add(f, in_mev, N);
    assert_close(weight(f, "New"), expected, 1e-11);
}

static void blocks_and_single_events_agree(void **state) {
    fixture *f = *state;
    enum { EVENTS = 37 };
    int32_t pdg[N], parent[N];
    double momenta[EVENTS][N][4], base[EVENTS], weights[EVENTS];
    choose(f->run, "Var", "BD*", "BLPRVar");
    assert_ok(swage_start(f->run));
    assert_ok(swage_set_real(f->run, "BtoD*BLPRVar", "delta_eta1", 0.2));
    assert_ok(
        swage_point_set(swage_run_point(f->run, SWAGE_NUMERATOR), "BtoCTauNu", "T_qLlL", 0.1, 0.3));
    uint64_t seed = 5;
    for (size_t e = 0; e < EVENTS; e++) {
        base[e] = uniform(&seed, -1, 2);
        for (size_t i = 0; i < N; i++) {
            pdg[i] = decay[i].pdg;
            parent[i] = decay[i].parent;
            for (int mu = 0; mu < 4; mu++)
                momenta[e][i][mu] = decay[i].p[mu] * uniform(&seed, 0.999, 1.001);
        }
    }
    assert_ok(swage_batch_add_events(f->batch, EVENTS, pdg, parent, N, momenta[0][0], base));
    assert_ok(swage_batch_compute(f->batch));
    assert_ok(swage_batch_weights(f->batch, NULL, "Var", NULL, weights));
    for (size_t e = 0; e < EVENTS; e++) {
        swage_batch_clear(f->batch);
        assert_ok(swage_batch_add_events(f->batch, 1, pdg, parent, N, momenta[e][0], &base[e]));
        assert_close(weight(f, "Var"), weights[e], 0);
    }
}

static void processes_multiply_and_can_be_removed(void **state) {
    fixture *f = *state;
    assert_ok(swage_start(f->run));
    const double whole = fresh_weight(f, "New");
    uint64_t short_id = 0;
    assert_ok(swage_batch_add_process(f->batch, decay, N, NULL)); /* the same ID is kept twice */
    assert_ok(swage_batch_add_process(f->batch, decay, 4, &short_id));
    assert_int_equal(swage_batch_processes(f->batch, 0, NULL, 0), 3);
    assert_ok(swage_batch_remove_process(f->batch, 0, short_id));
    assert_close(weight(f, "New"), whole * whole, 1e-15);
}

static void a_change_holds_for_events_that_wait(void **state) {
    fixture *f = *state;
    const int32_t vertex[] = {-511, 413, 15, -16};
    double before = 0, after = 0;
    assert_ok(swage_start(f->run));
    const double first = fresh_weight(f, "New");
    assert_ok(swage_rate(f->run, NULL, vertex, 4, "New", NULL, &before));
    swage_batch_clear(f->batch);
    add(f, decay, N);
    assert_ok(swage_set_real(f->run, "BtoD*CLN", "F1", 2 * 0.908));
    assert_close(weight(f, "New"), 4 * first, 1e-14);
    assert_ok(swage_rate(f->run, NULL, vertex, 4, "New", NULL, &after));
    assert_close(after, 4 * before, 1e-13);
}

static void normalizing_takes_out_the_rates(void **state) {
    fixture *f = *state;
    const int32_t vertex[] = {-511, 413, 15, -16};
    double old = 0, new = 0;
    assert_ok(swage_start(f->run));
    assert_ok(
        swage_point_set(swage_run_point(f->run, SWAGE_NUMERATOR), "BtoCTauNu", "S_qLlL", 1, 2));
    const double plain = fresh_weight(f, "New");
    assert_ok(swage_rate(f->run, NULL, vertex, 4, "New", NULL, &new));
    assert_ok(swage_rate(f->run, NULL, vertex, 4, SWAGE_INPUT_SCHEME, NULL, &old));
    assert_ok(swage_set_flag(f->run, "Swage", "Normalize", true));
    assert_close(fresh_weight(f, "New"), plain * old / new, 1e-14);
}

static void a_coefficient_without_form_factors_is_reported(void **state) {
    fixture *f = *state;
    swage_point *point = swage_run_point(f->run, SWAGE_NUMERATOR);
    assert_ok(swage_start(f->run));
    fresh_weight(f, "New");
    assert_ok(swage_point_set(point, "BtoCTauNu", "S_qLlL", 1, 0));
    assert_int_equal(swage_check_point(f->run, NULL), 0);
    assert_ok(swage_point_set(point, "BtoCTauNu", "T_qLlL", 0, 0.1));
    assert_int_equal(swage_check_point(f->run, NULL), 1);
    assert_non_null(strstr(f->log, "BtoCTauNu:T_qLlL is set, but has no effect with BtoD*CLN"));
}

static void what_was_used_is_cited(void **state) {
    fixture *f = *state;
    char *bibtex = NULL;
    choose(f->run, "New", "LbLc", "BLRS");
    assert_ok(swage_start(f->run));
    fresh_weight(f, "New");
    assert_ok(swage_citations(f->run, false, &bibtex));
    assert_non_null(strstr(bibtex, "@article{Caprini:1997mu,\n    author = {Caprini, Irinel"));
    assert_non_null(strstr(bibtex, "Ligeti:2016npd"));
    assert_null(strstr(bibtex, "Bernlochner:2018bfn"));
    swage_free(bibtex);
    assert_ok(swage_citations(f->run, true, &bibtex));
    assert_non_null(strstr(bibtex, "Bernlochner:2018bfn"));
    swage_free(bibtex);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {TEST(misspelt_names_get_the_nearest),
                                       TEST(options_that_no_scheme_uses_are_reported),
                                       TEST(a_lenient_run_only_warns),
                                       TEST(a_missing_transition_is_named),
                                       TEST(the_later_key_of_a_scheme_wins),
                                       TEST(rules_include_and_forbid),
                                       TEST(bad_events_fail_alone),
                                       TEST(a_zero_denominator_fails_the_event),
                                       TEST(a_wrong_unit_stops_the_run),
                                       TEST(blocks_and_single_events_agree),
                                       TEST(processes_multiply_and_can_be_removed),
                                       TEST(a_change_holds_for_events_that_wait),
                                       TEST(normalizing_takes_out_the_rates),
                                       TEST(a_coefficient_without_form_factors_is_reported),
                                       TEST(what_was_used_is_cited)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
