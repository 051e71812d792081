#include "probe.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

int add_particle(tree *t, int32_t pdg, int parent, const double *p) {
    require(t->n < MAX_PARTICLES, "too many particles");
    t->particles[t->n] = (swage_particle){.pdg = pdg, .parent = parent};
    if (p)
        memcpy(t->particles[t->n].p, p, sizeof t->particles[t->n].p);
    return (int)t->n++;
}

size_t vertex_of(const tree *t, int parent, int32_t pdg[MAX_PARTICLES]) {
    size_t n = 0;
    pdg[n++] = t->particles[parent].pdg;
    for (size_t i = 0; i < t->n; i++)
        if (t->particles[i].parent == parent)
            pdg[n++] = t->particles[i].pdg;
    return n;
}

double mass_of(const double p[4]) {
    return sqrt(fmax(p[0] * p[0] - p[1] * p[1] - p[2] * p[2] - p[3] * p[3], 0));
}

void boost(double p[4], const double frame[4]) {
    const double m = mass_of(frame), dot = p[1] * frame[1] + p[2] * frame[2] + p[3] * frame[3];
    for (int k = 1; k < 4; k++)
        p[k] += frame[k] * (p[0] + dot / (frame[0] + m)) / m;
    p[0] = (p[0] * frame[0] + dot) / m;
}

void split(const double parent[4], double m1, double m2, const double n[3], double p1[4],
           double p2[4]) {
    /* At threshold, rounding in M must not turn into a momentum of its square root. */
    const double M = mass_of(parent), free = M - m1 - m2 < 1e-10 ? 0 : M - m1 - m2;
    const double k = sqrt(free * (M + m1 + m2) * fabs((M - m1 + m2) * (M + m1 - m2))) / (2 * M);
    p1[0] = hypot(m1, k);
    p2[0] = hypot(m2, k);
    for (int i = 0; i < 3; i++) {
        p1[i + 1] = k * n[i];
        p2[i + 1] = -k * n[i];
    }
    boost(p1, parent);
    boost(p2, parent);
}

swage_run *new_probe(void) {
    swage_run *run = new_run();
    load_test_plugin(run, "fixed");
    assert_ok(swage_add_to_scheme(run, PROBE_SCHEME, NULL, NULL, 0));
    assert_ok(swage_add_to_scheme(run, SWAGE_INPUT_SCHEME, NULL, NULL, 0));
    assert_ok(swage_set_flag(run, "ProcessCalc", "Rates", false));
    return run;
}

void fix_form_factors(swage_run *run, const char *prefix, const double *values, size_t n) {
    char group[64];
    snprintf(group, sizeof group, "%sFixed", prefix);
    const swage_value list = {.type = SWAGE_VALUE_LIST, .rows = 1, .columns = n, .numbers = values};
    assert_ok(swage_set_option(run, group, "values", &list));
    choose(run, PROBE_SCHEME, prefix, "Fixed");
    choose(run, SWAGE_INPUT_SCHEME, prefix, "Fixed");
}

static swage_complex json_complex(const cJSON *item) {
    if (cJSON_IsArray(item))
        return (swage_complex){item->child->valuedouble, item->child->next->valuedouble};
    return (swage_complex){item->valuedouble, 0};
}

void fix_listed_form_factors(swage_run *run, const char *prefix, const cJSON *list) {
    /* Those of D** and tau decays are complex, also where the list has a plain number. */
    const bool is_complex = prefix[0] == 'D' || strcmp(prefix, "Tauto3Pi") == 0;
    double values[32];
    size_t n = 0;
    for (const cJSON *item = list->child; item; item = item->next) {
        require(n + 2 <= COUNT(values), "too many form factors");
        values[n++] = json_complex(item).re;
        if (is_complex)
            values[n++] = json_complex(item).im;
    }
    fix_form_factors(run, prefix, values, n);
}

void set_coefficients(swage_run *run, const swage_complex c[N_WILSON]) {
    static const char *const spaces[] = {"BtoCTauNu", "BtoCMuNu", "BtoCENu",
                                         "BtoUTauNu", "BtoUMuNu", "BtoUENu"};
    for (size_t i = 0; i < COUNT(spaces); i++)
        assert_ok(
            swage_point_set_all(swage_run_point(run, SWAGE_NUMERATOR), spaces[i], c, N_WILSON));
}

void declare_flat(swage_run *run, swage_side side, const tree *t, int parent) {
    int32_t pdg[MAX_PARTICLES];
    char *text = NULL;
    assert_ok(swage_vertex_string(pdg, vertex_of(t, parent, pdg), &text));
    assert_ok(swage_add_phase_space(run, side, text));
    swage_free(text);
}

double flatten_denominator(swage_run *run, const tree *t) {
    const char *names[MAX_PARTICLES], *prefixes[MAX_PARTICLES];
    assert_ok(swage_find_amplitudes(run, t->particles, t->n, names, prefixes));
    double squared = 1;
    for (int i = 0; i < (int)t->n; i++)
        if (names[i]) {
            int32_t pdg[MAX_PARTICLES];
            declare_flat(run, SWAGE_DENOMINATOR, t, i);
            squared *= pow(mass_of(t->particles[i].p), 8 - 2.0 * vertex_of(t, i, pdg));
        }
    return squared;
}

swage_batch *compute(swage_run *run, const tree *trees, size_t n) {
    swage_batch *batch = NULL;
    assert_ok(swage_start(run));
    assert_ok(swage_batch_new(run, &batch));
    for (size_t i = 0; i < n; i++) {
        assert_ok(swage_batch_add_event(batch, 1));
        assert_ok(swage_batch_add_process(batch, trees[i].particles, trees[i].n, NULL));
    }
    assert_ok(swage_batch_compute(batch));
    for (size_t i = 0; i < n; i++) {
        const char *reason = NULL;
        require(swage_batch_outcome(batch, i, &reason) == SWAGE_EVENT_OK, "event %zu: %s", i,
                reason ? reason : "unmatched");
    }
    return batch;
}

double weight_of(swage_run *run, const tree *t) {
    swage_batch *batch = compute(run, t, 1);
    double weight = NAN;
    assert_ok(swage_batch_weights(batch, NULL, PROBE_SCHEME, NULL, &weight));
    swage_batch_free(batch);
    return weight;
}

static swage_complex entry(const cJSON *matrix, int a, int b) {
    return json_complex(cJSON_GetArrayItem(cJSON_GetArrayItem(matrix, a), b));
}

/* The form at x e_a + y e_b. */
static double form_at(hermitian_form form, void *context, int a, double x, int b, swage_complex y) {
    swage_complex c[N_WILSON] = {{0}};
    c[b] = y;
    c[a].re += x;
    return form(context, c);
}

void check_form(const char *name, hermitian_form form, void *context, const cJSON *expected,
                double rtol, double atol) {
    const int n = cJSON_GetArraySize(expected);
    require(n > 0 && n <= N_WILSON, "%s: no matrix", name);
    for (int a = 0; a < n; a++)
        for (int b = 0; b <= a; b++) {
            /* Terms of equal size keep the polarization identity from losing digits. */
            const double aa = entry(expected, a, a).re, bb = entry(expected, b, b).re;
            const double x = aa > 0 ? 1 / sqrt(aa) : 1, y = bb > 0 ? 1 / sqrt(bb) : 1;
            const swage_complex phases[] = {{y, 0}, {-y, 0}, {0, y}, {0, -y}};
            double value[4];
            for (int k = 0; k < 4; k++)
                value[k] = form_at(form, context, a, x, b, phases[k]);
            const swage_complex want = entry(expected, a, b);
            const swage_complex got = {(value[0] - value[1]) / (4 * x * y),
                                       (value[2] - value[3]) / (4 * x * y)};
            require(hypot(got.re - want.re, got.im - want.im) <= atol + rtol * sqrt(aa * bb),
                    "%s: entry (%d, %d) is %.12g%+.12gi, not %.12g%+.12gi", name, a, b, got.re,
                    got.im, want.re, want.im);
        }
}
