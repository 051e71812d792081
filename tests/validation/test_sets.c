/* Named sets of form factors, and the calls of <swage/theory.h>. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <swage/plugin.h>

#include "support.h"

static const swage_ff_value values[] = {{"RhoSq", (const double[]){1.1}, 1, 1, NULL}};

/* R1 and R2 are fully correlated, so there are two variations. */
static const swage_ff_set fit = {
    .prefix = "BtoD*",
    .name = "Fit",
    .form = "CLN",
    .cite = "Someone:2020abc",
    .values = values,
    .n_values = COUNT(values),
    .parameters = (const char *const[]){"RhoSq", "R1", "R2"},
    .n_parameters = 3,
    .covariance = (const double[]){4, 0, 0, 0, 1e-4, 2e-4, 0, 2e-4, 4e-4},
    .scale = 3,
};

SWAGE_PLUGIN(.name = "fit", .sets = (const swage_ff_set *const[]){&fit, NULL},
             .bibtex = (const char *const[]){"@article{Someone:2020abc, title = {{A}}}", NULL});

enum { G = 2 }; /* the component that is in proportion to R1 */

static swage_ff_values fit_at(swage_run *run, double q2) {
    const swage_ff_query query = {&q2, 1, .masses = (const double[]){5, 2}, .n_masses = 2};
    swage_ff_values result;
    assert_ok(swage_form_factors(run, "BtoD*", "FitVar", &query, &result));
    return result;
}

static void a_set_waits_for_its_form(void **state) {
    (void)state;
    swage_run *run;
    assert_ok(swage_run_new(&run));
    assert_ok(swage_add_plugin(run, &swage_plugin_descriptor, "a test"));
    char *text;
    assert_fails(swage_describe_classes(run, "BtoD*", "FitVar", &text), SWAGE_UNKNOWN,
                 "needs the form CLN");
    assert_ok(swage_load_plugins(run, getenv("SWAGE_PLUGIN_PATH")));
    const swage_ff_values ff = fit_at(run, 9), far = fit_at(run, 1);
    assert_int_equal(ff.columns, 3);
    /* The slope has by far the largest effect, so it comes first. At zero recoil only R1 acts. */
    assert_true(fabs(far.values[3 * G + 1].re) > 10 * fabs(far.values[3 * G + 2].re));
    swage_free(far.values);
    assert_close(hypot(ff.values[3 * G + 1].re, ff.values[3 * G + 2].re) / ff.values[3 * G].re,
                 0.01 / 1.401, 1e-9);
    swage_free(ff.values);
    assert_ok(swage_citations(run, false, &text));
    assert_non_null(strstr(text, "@article{Someone:2020abc, title = {{A}}}\n"));
    swage_free(text);
    swage_run_free(run);
}

static double scale_of(swage_run *run, const char *name) {
    char *text;
    assert_ok(swage_describe_classes(run, "BtoD*", name, &text));
    cJSON *json = cJSON_Parse(text);
    const double scale = json_at(json->child, "scale")->valuedouble;
    cJSON_Delete(json);
    swage_free(text);
    return scale;
}

static void the_scale_follows_the_options(void **state) {
    (void)state;
    swage_run *run = new_run();
    assert_close(scale_of(run, "BLPR"), sqrt(4.71 * 1.31), 1e-15);
    assert_ok(swage_read_options_text(run, "BtoD*JLQCD2023Var: {agvec: [0.03, 0, 0]}", NULL));
    assert_close(scale_of(run, "JLQCD2023Var"), 4.18, 0);
    assert_ok(swage_set_real(run, "BtoD*JLQCD2023Var", "mb", 4.8));
    assert_close(scale_of(run, "JLQCD2023Var"), 0, 0);
    assert_fails(swage_set_real(run, "BtoD*JLQCD2023Var", "Keep", 11), SWAGE_INVALID, "0 to 10");
    swage_run_free(run);
}

static void malformed_descriptors_are_refused(void **state) {
    (void)state;
    swage_ff_set sets[] = {fit, fit, fit, fit};
    sets[0].directions = sets[0].covariance;
    sets[1].values = &(const swage_ff_value){"RhoSq", NULL, 1, 0, NULL};
    sets[2].values = &(const swage_ff_value){"Rho", values[0].numbers, 1, 1, NULL};
    sets[3].covariance = (const double[]){1, 2, 0, 2, 1, 0, 0, 0, 1};
    const char *const words[] = {"either directions or", "option's type", "RhoSq", "not positive"};
    swage_plugin plugin = swage_plugin_descriptor;
    swage_run *run = new_run();
    for (size_t i = 0; i < COUNT(sets); i++) {
        plugin.sets = (const swage_ff_set *const[]){&sets[i], NULL};
        assert_fails(swage_add_plugin(run, &plugin, "a test"),
                     i == 2 ? SWAGE_UNKNOWN : SWAGE_INVALID, words[i]);
    }
    plugin.sets = NULL;
    plugin.bibtex = (const char *const[]){"@misc{a, note = {b}} @misc{c,}", NULL};
    assert_fails(swage_add_plugin(run, &plugin, "a test"), SWAGE_INVALID, "braces");
    swage_run_free(run);
}

/* 1.0.0 refuses the even tag 70, which is the last field of the header's data. */
static void a_covariance_is_saved_under_an_even_tag(void **state) {
    (void)state;
    static const char *const options[] = {
        "BtoDCLNVar: {}", "BtoDCLNVar: {Covariance: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}"};
    enum { AFTER_THE_DATA = 32 }; /* at most: checksums, and the end of the record */
    for (size_t given = 0; given < COUNT(options); given++) {
        swage_run *run = new_run(), *copy = new_run();
        choose(run, "New", "BD", "CLNVar");
        assert_ok(swage_read_options_text(run, options[given], NULL));
        swage_record header;
        assert_ok(swage_save_header(run, &header));
        const char *end = (const char *)header.bytes + header.size;
        assert_int_equal(!!memmem(end - AFTER_THE_DATA, AFTER_THE_DATA, (const char[]){70, 0}, 2),
                         given);
        assert_ok(swage_load_record(copy, &header, false, NULL));
        assert_string_equal(swage_name(copy, SWAGE_LIST_PARAMETERS, "BtoDCLNVar", 0),
                            given ? "delta_e1" : "delta_RhoSq");
        swage_free(header.bytes);
        swage_run_free(copy);
        swage_run_free(run);
    }
}

/* For massless leptons, |M|^2 = 16 G_F^2 f_+^2 [2 (p.l)(p.nu) - M^2 l.nu] in B -> D. */
static void a_vertex_has_the_textbook_amplitude(void **state) {
    (void)state;
    enum { EVENTS = 19, F_PLUS = 2, F_0 = 1 };
    static const double event[4][4] = {
        {5, 0, 0, 0}, {1, 0.8, 0, 0.6}, {1, -0.8, 0, 0.6}, {3, 0, 0, -1.2}};
    double momenta[EVENTS][4][4];
    for (size_t i = 0; i < EVENTS; i++)
        memcpy(momenta[i], event, sizeof event);
    swage_run *run = new_run();
    swage_vertex_amplitude result = {.size = sizeof result};
    assert_ok(swage_evaluate_vertex(run, NULL, (const int32_t[]){511, -411, 12, -11}, 4,
                                    &momenta[0][0][0], EVENTS, &result));
    assert_memory_equal(result.pdg, ((const int32_t[]){-511, 11, -12, 411}), 4 * sizeof(int32_t));
    assert_string_equal(result.space, "BtoCENu");
    const size_t states = result.states[1] * result.hidden;
    const swage_complex *last = result.values + (EVENTS - 1) * states * result.components;
    double square = 0;
    for (size_t s = 0; s < states; s++, last += result.components)
        square += pow(last[F_PLUS].re + last[F_0].re, 2) + pow(last[F_PLUS].im + last[F_0].im, 2);
    assert_close(square, 16 * pow(1.16638e-5, 2) * (2 * 5 * 5 - 25 * (1 + 0.64 - 0.36)), 1e-7);
    swage_free(result.values);
    assert_fails(
        swage_evaluate_vertex(run, NULL, (const int32_t[]){511, 22, 22}, 3, NULL, 0, &result),
        SWAGE_UNKNOWN, "no plugin has an amplitude");
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_set_waits_for_its_form),
        cmocka_unit_test(the_scale_follows_the_options),
        cmocka_unit_test(malformed_descriptors_are_refused),
        cmocka_unit_test(a_covariance_is_saved_under_an_even_tag),
        cmocka_unit_test(a_vertex_has_the_textbook_amplitude),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
