/* The rate modules against their reference numbers and closed forms. */
#include <math.h>
#include <stdio.h>

#include "probe.h"

typedef struct vertex {
    int32_t pdg[MAX_PARTICLES];
    size_t n;
} vertex;

static vertex vertex_in(const cJSON *item) {
    vertex v = {.n = 0};
    for (const cJSON *code = json_at(item, "vertex")->child; code; code = code->next)
        v.pdg[v.n++] = code->valueint;
    return v;
}

static double number_at(const cJSON *item, const char *key, int index) {
    return cJSON_GetArrayItem(json_at(item, key), index)->valuedouble;
}

static double largest_entry(const cJSON *matrix) {
    double largest = 0;
    for (const cJSON *row = matrix->child; row; row = row->next)
        for (const cJSON *entry = row->child; entry; entry = entry->next)
            largest = fmax(largest, fabs(entry->valuedouble));
    return largest;
}

static void check_matrix(const cJSON *item, hermitian_form form, void *context) {
    const vertex v = vertex_in(item);
    const cJSON *matrix = json_at(item, "matrix");
    char name[64];
    snprintf(name, sizeof name, "%d -> %d", v.pdg[0], v.pdg[1]);
    check_form(name, form, context, matrix, 0, json_number(item, "rtol") * largest_entry(matrix));
}

static void for_each_case(const char *section, void (*check)(swage_run *, const cJSON *)) {
    cJSON *file = load_json("reference/rates/rates.json");
    const cJSON *cases = json_at(json_at(file, section), "cases");
    require(cases->child, "no cases in %s", section);
    for (const cJSON *item = cases->child; item; item = item->next) {
        swage_run *run = new_probe();
        check(run, item);
        swage_run_free(run);
    }
    cJSON_Delete(file);
}

/* The built-in transition that a vertex belongs to. */
static const char *prefix_of(const vertex *v) {
    int32_t hadrons[MAX_PARTICLES] = {v->pdg[0]};
    size_t n = 1;
    for (size_t i = 1; i < v->n; i++)
        if (v->pdg[i] >= 100 || v->pdg[i] <= -100)
            hadrons[n++] = v->pdg[i];
    static swage_run *all;
    if (!all) {
        all = new_probe();
        for (size_t i = 0; swage_name(all, SWAGE_LIST_PREFIXES, NULL, i); i++)
            choose(all, PROBE_SCHEME, swage_name(all, SWAGE_LIST_PREFIXES, NULL, i), "Fixed");
    }
    const char *prefix = NULL, *name = NULL;
    assert_ok(swage_scheme_lookup(all, PROBE_SCHEME, hadrons, n, &prefix, &name));
    return prefix;
}

static void set_mass(swage_run *run, int32_t pdg, double mass) {
    char *name = NULL;
    assert_ok(swage_vertex_string(&pdg, 1, &name));
    assert_ok(swage_set_real(run, "Masses", name, mass));
    swage_free(name);
}

static double rate_now(const swage_run *run, const vertex *v) {
    double rate = NAN;
    assert_ok(swage_rate(run, NULL, v->pdg, v->n, PROBE_SCHEME, NULL, &rate));
    return rate;
}

static double fresh_rate(swage_run *run, const vertex *v) {
    assert_ok(swage_start(run));
    assert_ok(swage_compute_rate(run, v->pdg, v->n));
    return rate_now(run, v);
}

/* ---- Differential rates, from the weights of a few events ---- */

typedef struct average {
    swage_run *run;
    tree events[6];
    size_t n;
    swage_batch *batch;
    double factor; /* of the mean weight */
} average;

static double mean_weight(const average *a) {
    double weights[COUNT(a->events)], sum = 0;
    assert_ok(swage_batch_weights(a->batch, NULL, PROBE_SCHEME, NULL, weights));
    for (size_t i = 0; i < a->n; i++)
        sum += weights[i];
    return a->factor * sum / a->n;
}

static double at_coefficients(void *context, const swage_complex *c) {
    set_coefficients(((average *)context)->run, c);
    return mean_weight(context);
}

/* An omega has an amplitude only with its decay. Pions in the planes normal to x, y and z give its
 * three states, times 12 pi k^4. */
static double add_omega_decay(tree *t, int omega, int normal) {
    const double k = 0.2, *frame = t->particles[omega].p;
    double p[3][4] = {{0.25}, {0.25}, {mass_of(frame) - 0.5}};
    p[0][1 + (normal + 1) % 3] = p[1][1 + (normal + 2) % 3] = k;
    p[2][1 + (normal + 1) % 3] = p[2][1 + (normal + 2) % 3] = -k;
    for (int i = 0; i < 3; i++) {
        boost(p[i], frame);
        add_particle(t, (const int32_t[]){211, -211, 111}[i], omega, p[i]);
    }
    return 3 / (12 * M_PI * pow(k, 4));
}

static void check_differential(swage_run *run, const cJSON *item) {
    const vertex v = vertex_in(item);
    const double M = json_number(item, "m_parent"), m_l = json_number(item, "m_lepton");
    const double q2 = json_number(item, "q2"), parent[4] = {M, 0, 0, 0};
    double p[4][4] = {{M}}, pair[4], states = 1;
    split(parent, json_number(item, "m_daughter"), sqrt(q2), (const double[]){0, 0, 1}, p[1], pair);
    average a = {.run = run, .n = v.pdg[1] == 223 ? 6 : 2};
    for (size_t i = 0; i < a.n; i++) {
        const double n[3] = {sqrt(2.0 / 3), 0, (i % 2 ? -1 : 1) * sqrt(1.0 / 3)};
        split(pair, 0, m_l, n, p[2], p[3]);
        for (int leg = 0; leg < 4; leg++)
            add_particle(&a.events[i], v.pdg[leg], leg ? 0 : SWAGE_HEAD, p[leg]);
        if (v.pdg[1] == 223)
            states = add_omega_decay(&a.events[i], 1, (int)i / 2);
    }
    fix_listed_form_factors(run, prefix_of(&v), json_at(item, "ff"));
    a.factor = states * flatten_denominator(run, a.events) * p[1][3] * (1 - m_l * m_l / q2) /
               (128 * pow(M_PI, 3) * M * M);
    a.batch = compute(run, a.events, a.n);
    check_matrix(item, at_coefficients, &a);
    swage_batch_free(a.batch);
}

static void differential(void **state) {
    (void)state;
    for_each_case("differential", check_differential);
}

static void fix_complex(swage_run *run, const char *prefix, const swage_complex *f, size_t n) {
    double values[2 * N_WILSON];
    for (size_t i = 0; i < n; i++) {
        values[2 * i] = f[i].re;
        values[2 * i + 1] = f[i].im;
    }
    fix_form_factors(run, prefix, values, 2 * n);
}

static double at_tau_form_factors(void *context, const swage_complex *f) {
    average *a = context;
    fix_complex(a->run, "Tauto3Pi", f, 3);
    a->batch = compute(a->run, a->events, a->n);
    const double value = mean_weight(a);
    swage_batch_free(a->batch);
    return value;
}

static void tau_three_pions(void **state) {
    (void)state;
    cJSON *file = load_json("reference/rates/rates.json");
    const cJSON *item = json_at(file, "tau_three_pions");
    const vertex v = vertex_in(item);
    const double M = json_number(item, "m_tau"), m = json_number(item, "m_pi");
    const double Q2 = json_number(item, "Q2"), Q = sqrt(Q2), k = (M * M - Q2) / (2 * Q);
    const double s1 = json_number(item, "s1"), s2 = json_number(item, "s2");
    const double E1 = (Q2 + m * m - s1) / (2 * Q), E2 = (Q2 + m * m - s2) / (2 * Q);
    const double k1 = sqrt(E1 * E1 - m * m), x = (2 * E1 * E2 + s1 + s2 - Q2 - m * m) / (2 * k1);
    const double y = sqrt(E2 * E2 - m * m - x * x);
    average a = {.run = new_probe(), .n = 6};
    for (size_t i = 0; i < a.n; i++) { /* the neutrino along each axis of the pions' frame */
        double p[5][4] = {{Q + k}, {E1, k1}, {E2, x, y}, {Q - E1 - E2, -k1 - x, -y}, {k}};
        p[0][1 + i / 2] = p[4][1 + i / 2] = i % 2 ? -k : k;
        for (int leg = 0; leg < 5; leg++)
            add_particle(&a.events[i], v.pdg[leg], leg ? 0 : SWAGE_HEAD, p[leg]);
    }
    a.factor = flatten_denominator(a.run, a.events) * (M * M - Q2) /
               (2 * 4096 * pow(M_PI, 5) * M * M * M * Q2);
    check_matrix(item, at_tau_form_factors, &a);

    const cJSON *total = json_at(item, "width_with_default_RCT");
    swage_clear_phase_space(a.run, SWAGE_BOTH_SIDES);
    choose(a.run, PROBE_SCHEME, "Tauto3Pi", "RCT");
    const double rate = fresh_rate(a.run, &v);
    assert_close(rate, json_number(total, "value"), json_number(total, "rtol"));
    /* From a separate evaluation of RCT and the spin sum, on 2.4 million points. */
    assert_close(rate, 2.0400617e-13, 1e-6);
    swage_run_free(a.run);
    cJSON_Delete(file);
}

/* ---- Integrated rates ---- */

static void check_integrated(swage_run *run, const cJSON *item) {
    const vertex v = vertex_in(item);
    set_mass(run, v.pdg[0], json_number(item, "m_parent"));
    set_mass(run, v.pdg[1], json_number(item, "m_daughter"));
    set_mass(run, v.pdg[3], json_number(item, "m_lepton"));
    fix_listed_form_factors(run, prefix_of(&v), json_at(item, "ff"));
    const double standard = fresh_rate(run, &v), rtol = json_number(item, "rtol");
    for (int a = 0; a < N_WILSON; a++) {
        swage_complex c[N_WILSON] = {{0}};
        c[a].re = 1;
        set_coefficients(run, c);
        const double alone = rate_now(run, &v);
        assert_close(alone, number_at(item, "diagonal", a), rtol);
        c[0].re += 1;
        set_coefficients(run, c);
        assert_near((rate_now(run, &v) - standard - alone) / 2, number_at(item, "first_row", a),
                    rtol * sqrt(standard * alone));
    }
}

static void integrated(void **state) {
    (void)state;
    for_each_case("integrated", check_integrated);
}

typedef struct strong_decay {
    swage_run *run;
    vertex v;
    size_t n_waves;
} strong_decay;

static double at_couplings(void *context, const swage_complex *f) {
    strong_decay *d = context;
    fix_complex(d->run, prefix_of(&d->v), f, d->n_waves);
    return fresh_rate(d->run, &d->v);
}

static void check_two_body(swage_run *run, const cJSON *item) {
    strong_decay d = {run, vertex_in(item), cJSON_GetArraySize(json_at(item, "ff_names"))};
    for (int i = 0; i < 3; i++)
        set_mass(run, d.v.pdg[i], number_at(item, "masses", i));
    check_matrix(item, at_couplings, &d);
}

static void two_body(void **state) {
    (void)state;
    for_each_case("two_body", check_two_body);
}

static void declare_vertex_flat(swage_run *run, const vertex *v) {
    tree t = {.n = 0};
    for (size_t i = 0; i < v->n; i++)
        add_particle(&t, v->pdg[i], i ? 0 : SWAGE_HEAD, NULL);
    declare_flat(run, SWAGE_BOTH_SIDES, &t, 0);
}

static void check_phase_space(swage_run *run, const cJSON *item) {
    const vertex v = vertex_in(item);
    declare_vertex_flat(run, &v);
    assert_close(fresh_rate(run, &v), json_number(item, "value"), json_number(item, "rtol"));
}

static void phase_space(void **state) {
    (void)state;
    for_each_case("phase_space", check_phase_space);
}

static void massless_phase_space(void **state) {
    (void)state;
    swage_run *run = new_probe();
    for (size_t n = 2; n <= 8; n += 3) {
        vertex v = {{443}, n + 1};
        for (size_t i = 1; i <= n; i++)
            v.pdg[i] = 111;
        set_mass(run, 111, 0);
        declare_vertex_flat(run, &v);
        const double volume =
            pow(2 * M_PI, 4 - 3.0 * n) * pow(M_PI / 2, n - 1.0) / (tgamma(n) * tgamma(n - 1.0));
        assert_close(fresh_rate(run, &v), swage_mass(run, 443) * volume / 2, 1e-10);
    }
    swage_run_free(run);
}

static void branching_ratios(void **state) {
    (void)state;
    static const struct {
        vertex v;
        double ratio;
    } rows[] = {{{{15, 13, -14, 16}, 4}, 0.1739},    {{{-15, -16, 12, -11}, 4}, 0.1782},
                {{{-15, 211, -16}, 3}, 0.1082},      {{{15, -211, 111, 16}, 4}, 0.2549},
                {{{-413, -421, -211}, 3}, 0.677},    {{{413, 411, 111}, 3}, 0.307},
                {{{423, 22, 421}, 3}, 0.353},        {{{113, 211, -211}, 3}, 1},
                {{{223, 211, -211, 111}, 4}, 0.893}, {{{443, 13, -13}, 3}, 0.0596}};
    swage_run *run = new_probe();
    for (size_t i = 0; i < COUNT(rows); i++)
        assert_close(fresh_rate(run, &rows[i].v),
                     rows[i].ratio * swage_width(run, rows[i].v.pdg[0]), 1e-14);
    swage_run_free(run);
}

static void closed_channels(void **state) {
    (void)state;
    swage_run *run = new_probe();
    const vertex strong = {{20433, 413, 311}, 3}, semileptonic = {{511, -411, 16, -15}, 4};
    choose(run, PROBE_SCHEME, "Ds**1*toD*K", "PW");
    assert_near(fresh_rate(run, &strong), 0, 0);
    choose(run, PROBE_SCHEME, "BD", "CLN");
    set_mass(run, 411, 4);
    assert_near(fresh_rate(run, &semileptonic), 0, 0);
    declare_vertex_flat(run, &semileptonic);
    assert_near(fresh_rate(run, &semileptonic), 0, 0);
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(differential),     cmocka_unit_test(tau_three_pions),
        cmocka_unit_test(integrated),       cmocka_unit_test(two_body),
        cmocka_unit_test(phase_space),      cmocka_unit_test(massless_phase_space),
        cmocka_unit_test(branching_ratios), cmocka_unit_test(closed_channels)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
