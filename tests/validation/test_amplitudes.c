/* The amplitudes against their reference matrices, and the examples of
 * plugins/amplitudes/README.md. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "probe.h"

static tree read_tree(const cJSON *item) {
    tree t = {.n = 0};
    for (const cJSON *it = json_at(item, "particles")->child; it; it = it->next) {
        const cJSON *parent = json_at(it, "parent");
        double p[4];
        for (int k = 0; k < 4; k++)
            p[k] = cJSON_GetArrayItem(json_at(it, "p"), k)->valuedouble;
        add_particle(&t, (int32_t)json_number(it, "pdg"),
                     cJSON_IsNull(parent) ? SWAGE_HEAD : parent->valueint, p);
    }
    return t;
}

/* A run with a case's form factors, and its tree. */
static swage_run *load_case(const cJSON *item, tree *t) {
    swage_run *run = new_probe();
    for (const cJSON *ff = json_at(item, "form_factors")->child; ff; ff = ff->next)
        fix_listed_form_factors(run, ff->string, ff);
    *t = read_tree(item);
    return run;
}

typedef struct measurement {
    swage_run *run;
    swage_batch *batch;
    double factor;
    bool has_coefficients;
} measurement;

static double spin_sum(void *context, const swage_complex *c) {
    const measurement *m = context;
    double weight = NAN;
    set_coefficients(m->run, c);
    assert_ok(swage_batch_weights(m->batch, NULL, PROBE_SCHEME, NULL, &weight));
    return weight * m->factor * (m->has_coefficients ? 1 : c->re * c->re + c->im * c->im);
}

static void require_amplitude(const swage_run *run, const tree *t, const char *name) {
    const char *names[MAX_PARTICLES], *prefixes[MAX_PARTICLES];
    assert_ok(swage_find_amplitudes(run, t->particles, t->n, names, prefixes));
    bool found = false;
    for (size_t i = 0; i < t->n; i++)
        found |= names[i] && strcmp(names[i], name) == 0;
    require(found, "%s is not laid on its tree", name);
}

static void check_case(const cJSON *item) {
    tree t;
    const cJSON *matrix = json_at(item, "matrix");
    measurement m = {.run = load_case(item, &t),
                     .has_coefficients = cJSON_GetArraySize(matrix) > 1};
    require_amplitude(m.run, &t, json_text(item, "amplitude"));
    m.factor = flatten_denominator(m.run, &t) * swage_spin_states(t.particles[0].pdg);
    if (cJSON_HasObjectItem(item, "factor"))
        m.factor *= json_number(item, "factor");
    m.batch = compute(m.run, &t, 1);
    check_form(json_text(item, "name"), spin_sum, &m, matrix, json_number(item, "rtol"), 0);
    swage_batch_free(m.batch);
    swage_run_free(m.run);
}

static void reference_matrices(void **state) {
    cJSON *cases = load_json(*state);
    require(cases->child, "no cases");
    for (const cJSON *item = cases->child; item; item = item->next) {
        setenv("SWAGE_ISA", "baseline", 1);
        check_case(item);
        unsetenv("SWAGE_ISA");
        check_case(item);
    }
    cJSON_Delete(cases);
}

/* Puts a tau's decay below B -> tau nu, whose neutrino flies along an axis of the tau's frame. That
 * polarizes a tau+ fully along the neutrino, and a tau- against it. */
static tree polarized(const tree *decay, int axis, double direction) {
    const swage_particle *tau = decay->particles;
    const int sign = tau->pdg > 0 ? 1 : -1;
    const double m = mass_of(tau->p), energy = (pow(swage_mass(NULL, 521), 2) - m * m) / (2 * m);
    double neutrino[4] = {energy}, parent[4];
    neutrino[1 + axis] = -sign * direction * energy;
    boost(neutrino, tau->p);
    for (int k = 0; k < 4; k++)
        parent[k] = neutrino[k] + tau->p[k];
    tree t = *decay;
    t.particles[0].parent = add_particle(&t, -521 * sign, SWAGE_HEAD, parent);
    add_particle(&t, -16 * sign, t.particles[0].parent, neutrino);
    return t;
}

static void check_polarimeter(swage_run *run, const tree *decay, const cJSON *item) {
    choose(run, PROBE_SCHEME, "BtoVacuum", "MSbar");
    choose(run, SWAGE_INPUT_SCHEME, "BtoVacuum", "MSbar");
    for (int axis = 0; axis < 3; axis++) {
        const tree up = polarized(decay, axis, 1), down = polarized(decay, axis, -1);
        const double along = weight_of(run, &up), against = weight_of(run, &down);
        assert_near((along - against) / (along + against),
                    cJSON_GetArrayItem(json_at(item, "polarimeter"), axis)->valuedouble,
                    json_number(item, "rtol"));
    }
}

/* The currents for three and four pions, from their own form factors. */
static void check_pion_case(const cJSON *item) {
    tree t = read_tree(item);
    swage_run *run = new_probe();
    const bool has_four = t.n == 6;
    choose(run, PROBE_SCHEME, has_four ? "TauPiPiPiPi" : "TauPiPiPi",
           has_four ? "Novosibirsk" : "CLEO");
    const double flat = flatten_denominator(run, &t);
    assert_close(weight_of(run, &t) * flat, json_number(item, "m2"), json_number(item, "rtol"));
    check_polarimeter(run, &t, item);
    swage_run_free(run);
}

static void pion_currents(void **state) {
    cJSON *cases = load_json(*state);
    assert_int_equal(cJSON_GetArraySize(cases), 24);
    for (const cJSON *item = cases->child; item; item = item->next) {
        setenv("SWAGE_ISA", "baseline", 1);
        check_pion_case(item);
        unsetenv("SWAGE_ISA");
        check_pion_case(item);
    }
    cJSON_Delete(cases);
}

static void pure_phase_space(void **state) {
    (void)state;
    enum { B = 1 << 0, D_STAR = 1 << 1, TAU = 1 << 4 }; /* by their places in the tree */
    static const struct {
        unsigned flat;
        double value;
    } rows[] = {{0, 1.631411700e-12},
                {B, 1.631411700e-12},
                {TAU, 3.230348468e-04},
                {D_STAR, 3.833913657e-15},
                {D_STAR | TAU, 8.439763288e-07},
                {B | D_STAR, 2.140485054e-08},
                {B | D_STAR | TAU, 4.041145268}};
    cJSON *cases = load_json("reference/amplitudes/tau.json");
    const cJSON *item = cases->child;
    while (item && strcmp(json_text(item, "name"), "TautoEllNuNu generic chain b") != 0)
        item = item->next;
    require(item, "the case is missing");
    for (size_t row = 0; row < COUNT(rows); row++) {
        tree t;
        swage_run *run = load_case(item, &t);
        const double denominator = flatten_denominator(run, &t);
        for (int i = 0; i < (int)t.n; i++)
            if (rows[row].flat >> i & 1)
                declare_flat(run, SWAGE_NUMERATOR, &t, i);
        assert_close(weight_of(run, &t) * denominator, rows[row].value, 1e-9);
        swage_run_free(run);
    }
    cJSON_Delete(cases);
}

static void rounded_momenta_from_hammer(void **state) {
    (void)state;
    const tree t = {
        {{{216824.0, 10723.3, 12380.7, 216140.0}, -511, SWAGE_HEAD},
         {{86708.9, 4436.91, 4908.47, 86432.7}, 413, 0},
         {{68042.3, 2556.34, 2461.54, 67949.6}, 13, 0},
         {{62072.52, 3730.09, 5010.67, 61757.4}, -14, 0},
         {{79758.8, 4105.85, 4494.7, 79504.2}, 421, 1},
         {{86708.9 - 79758.8, 4436.91 - 4105.85, 4908.47 - 4494.7, 86432.7 - 79504.2}, 211, 1}},
        6};
    swage_run *run = new_probe();
    choose(run, PROBE_SCHEME, "BD*", "BGL");
    choose(run, SWAGE_INPUT_SCHEME, "BD*", "CLN");
    assert_ok(swage_set_units(run, "MeV"));
    assert_close(weight_of(run, &t), 0.984506, 1e-5);
    swage_run_free(run);
}

#define GROUP(name)                                                                                \
    { name, reference_matrices, NULL, NULL, "reference/amplitudes/" name ".json" }
#define PIONS(name)                                                                                \
    { name, pion_currents, NULL, NULL, "reference/amplitudes/" name ".json" }

int main(void) {
    const struct CMUnitTest tests[] = {GROUP("mesons"),
                                       GROUP("tau"),
                                       GROUP("excited"),
                                       GROUP("baryons"),
                                       GROUP("strong"),
                                       PIONS("tau-three-pions"),
                                       PIONS("tau-four-pions"),
                                       cmocka_unit_test(pure_phase_space),
                                       cmocka_unit_test(rounded_momenta_from_hammer)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
