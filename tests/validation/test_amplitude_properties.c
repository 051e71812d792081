/* What must hold for every signature of every amplitude that the built modules declare. The weight
 * is over pure phase space, so that nothing cancels, with random form factors and coefficients. */
#include <dlfcn.h>
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <swage/plugin.h>

#include "probe.h"

/* ---- The modules' own tables ---- */

static const swage_amplitude_type *types[128];
static const swage_transition *transitions[128];
static size_t n_types, n_transitions;

static int read_modules(void **state) {
    (void)state;
    char pattern[4096];
    const char *folder = getenv("SWAGE_PLUGIN_PATH");
    snprintf(pattern, sizeof pattern, "%s/*.so", folder ? folder : "");
    glob_t files;
    require(glob(pattern, 0, NULL, &files) == 0, "no modules in %s", pattern);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        void *module = dlopen(files.gl_pathv[i], RTLD_NOW);
        const swage_plugin *plugin = module ? dlsym(module, "swage_plugin_descriptor") : NULL;
        require(plugin, "%s does not load", files.gl_pathv[i]);
        for (size_t k = 0; plugin->amplitudes && plugin->amplitudes[k]; k++) {
            require(n_types < COUNT(types), "too many amplitudes");
            const swage_amplitude_type *type = plugin->amplitudes[k];
            if (!(type->flags & SWAGE_AMPLITUDE_RATE_ONLY) && !type->model)
                types[n_types++] = type;
        }
        for (size_t k = 0; plugin->transitions && plugin->transitions[k]; k++) {
            require(n_transitions < COUNT(transitions), "too many transitions");
            transitions[n_transitions++] = plugin->transitions[k];
        }
    }
    globfree(&files);
    require(n_types > 0, "no amplitudes in %s", pattern);
    return 0;
}

/* ---- Trees ---- */

static void add_decay(tree *t, int parent, const swage_signature *s) {
    int through = parent;
    for (int leg = 1; s->vertex[leg]; leg++) {
        const int index = add_particle(t, s->vertex[leg], parent, NULL);
        through = leg == s->through ? index : through;
    }
    for (int k = 0; s->products[k]; k++)
        add_particle(t, s->products[k], through, NULL);
}

/* Starts the tree with some decay that passes a spin on to `pdg`, or else with that particle.
 * Returns its index. */
static int add_production(tree *t, int32_t pdg) {
    for (size_t i = 0; i < n_types; i++)
        for (size_t k = 0; k < types[i]->n_signatures; k++) {
            const swage_signature *s = &types[i]->signatures[k];
            for (int leg = 1; s->vertex[leg]; leg++)
                if (s->vertex[leg] == pdg && types[i]->states[leg] && !types[i]->on_request) {
                    add_decay(t, add_particle(t, s->vertex[0], SWAGE_HEAD, NULL), s);
                    return leg;
                }
        }
    return add_particle(t, pdg, SWAGE_HEAD, NULL);
}

/* The signature with its parent's production and its tau's decay, which test the spin states. */
static tree tree_around(const swage_signature *s, int *parent) {
    static const swage_signature tau_decay = {.vertex = {15, 16, -211}};
    tree t = {.n = 0};
    *parent = add_production(&t, s->vertex[0]);
    add_decay(&t, *parent, s);
    for (int i = *parent + 1; i < (int)t.n; i++)
        if (t.particles[i].pdg == 15)
            add_decay(&t, i, &tau_decay);
    return t;
}

/* ---- Momenta ---- */

/* Where the heaviest daughter of each vertex is, and the directions. */
typedef enum recoil { ANY_RECOIL, ZERO_RECOIL, LOWEST_Q2, N_RECOILS } recoil;
typedef enum direction { ANYWHERE, ALONG_Z, AGAINST_Z, ALONG_X, N_DIRECTIONS } direction;

static void pick_direction(uint64_t *seed, direction kind, double n[3]) {
    const double z = uniform(seed, -1, 1), phi = uniform(seed, 0, 2 * M_PI), r = sqrt(1 - z * z);
    const double choices[N_DIRECTIONS][3] = {
        {r * cos(phi), r * sin(phi), z}, {0, 0, 1}, {0, 0, -1}, {z < 0 ? -1 : 1, 0, 0}};
    memcpy(n, choices[kind], sizeof choices[kind]);
}

/* The table's masses, raised where a decay would be closed. Daughters follow their parents. */
static void choose_masses(const tree *t, double mass[MAX_PARTICLES]) {
    double least[MAX_PARTICLES] = {0};
    for (size_t i = t->n; i-- > 0;) {
        const int32_t pdg = t->particles[i].pdg; /* The built-in table has no psi(2S). */
        mass[i] = fmax(pdg == 100443 ? 3.686 : swage_mass(NULL, pdg),
                       least[i] > 0 ? least[i] + 0.004 : 0);
        if (i > 0)
            least[t->particles[i].parent] += mass[i];
    }
}

/* Splits off the daughters one by one, the heaviest first. */
static void decay(tree *t, int parent, const double *mass, uint64_t *seed, recoil where,
                  direction kind) {
    int order[MAX_PARTICLES], n = 0;
    for (int i = 0; i < (int)t->n; i++)
        if (t->particles[i].parent == parent) {
            int k = n++;
            for (; k > 0 && mass[order[k - 1]] < mass[i]; k--)
                order[k] = order[k - 1];
            order[k] = i;
        }
    double rest[4], axis[3];
    memcpy(rest, t->particles[parent].p, sizeof rest);
    for (int k = 0; k + 1 < n; k++) {
        double low = 0, next[4];
        for (int j = k + 1; j < n; j++)
            low += mass[order[j]];
        const double high = mass_of(rest) - mass[order[k]];
        const double shares[N_RECOILS] = {uniform(seed, 0.1, 0.9), 1, low > 0 ? 0 : 1e-4};
        const double share = k + 2 == n ? 0 : shares[k == 0 ? where : ANY_RECOIL];
        pick_direction(seed, kind, axis);
        split(rest, mass[order[k]], low + share * (high - low), axis, t->particles[order[k]].p,
              next);
        memcpy(rest, next, sizeof rest);
    }
    if (n > 0)
        memcpy(t->particles[order[n - 1]].p, rest, sizeof rest);
}

static tree with_momenta(tree t, uint64_t *seed, recoil where, direction kind) {
    double mass[MAX_PARTICLES] = {0};
    choose_masses(&t, mass);
    t.particles[0].p[0] = mass[0];
    for (int i = 0; i < (int)t.n; i++)
        decay(&t, i, mass, seed, where, kind);
    return t;
}

/* ---- Transformations ---- */

static void reflect(double p[4], const double n[3]) {
    const double along = p[1] * n[0] + p[2] * n[1] + p[3] * n[2];
    for (int k = 0; k < 3; k++)
        p[k + 1] -= 2 * along * n[k];
}

/* Two reflections make a rotation. */
static tree rotated_and_boosted(tree t, uint64_t *seed) {
    double a[3], b[3], n[3];
    pick_direction(seed, ANYWHERE, a);
    pick_direction(seed, ANYWHERE, b);
    pick_direction(seed, ANYWHERE, n);
    const double frame[4] = {sqrt(5.0), 2 * n[0], 2 * n[1], 2 * n[2]};
    for (size_t i = 0; i < t.n; i++) {
        reflect(t.particles[i].p, a);
        reflect(t.particles[i].p, b);
        boost(t.particles[i].p, frame);
    }
    return t;
}

static tree shuffled(tree t, uint64_t *seed) {
    int place[MAX_PARTICLES] = {0};
    for (int i = 0; i < (int)t.n; i++) {
        const int other = (int)uniform(seed, 0, i + 1);
        place[i] = place[other];
        place[other] = i;
    }
    tree result = t;
    for (size_t i = 0; i < t.n; i++) {
        result.particles[place[i]] = t.particles[i];
        if (t.particles[i].parent != SWAGE_HEAD)
            result.particles[place[i]].parent = place[t.particles[i].parent];
    }
    return result;
}

static tree conjugated(tree t) {
    for (size_t i = 0; i < t.n; i++)
        t.particles[i].pdg = swage_conjugate(t.particles[i].pdg);
    return t;
}

static tree scaled(tree t, double energy, double momentum) {
    for (size_t i = 0; i < t.n; i++)
        for (int k = 0; k < 4; k++)
            t.particles[i].p[k] *= k == 0 ? energy : momentum;
    return t;
}

/* ---- The tests ---- */

typedef struct trial {
    swage_run *run;
    uint64_t seed;
    char name[128];
    tree shape;
    const char *prefix; /* of the signature's transition, or NULL */
    swage_complex c[N_WILSON];
    bool is_complex; /* whether any of its form factors is */
} trial;

static void fix_at_random(trial *t, const char *prefix) {
    const swage_transition *transition = NULL;
    for (size_t i = 0; i < n_transitions; i++)
        if (strcmp(transitions[i]->prefix, prefix) == 0)
            transition = transitions[i];
    require(transition, "no module declares %s", prefix);
    double values[128];
    for (size_t i = 0; i < COUNT(values); i++)
        values[i] = uniform(&t->seed, -1, 1);
    /* Identical pions have no order only if the first two form factors, here constants, agree. */
    if (transition->modes[0][2] && transition->modes[0][1] == transition->modes[0][2])
        memcpy(values + 2, values, 2 * sizeof *values);
    t->is_complex |= transition->is_complex;
    fix_form_factors(t->run, prefix, values,
                     transition->n_components * (transition->is_complex ? 2 : 1));
}

/* Names the form factors without which an amplitude is not laid. */
static void request(trial *t, const swage_amplitude_type *type) {
    const char *name = *type->on_request ? type->on_request : "Fixed";
    choose(t->run, PROBE_SCHEME, t->prefix, name);
    choose(t->run, SWAGE_INPUT_SCHEME, t->prefix, name);
}

static void prepare(trial *t, const swage_amplitude_type *type, size_t signature) {
    snprintf(t->name, sizeof t->name, "%s, signature %zu", type->name, signature);
    int parent = 0;
    t->prefix = type->signatures[signature].transition;
    t->shape = tree_around(&type->signatures[signature], &parent);
    if (type->on_request)
        request(t, type);
    const char *names[MAX_PARTICLES], *prefixes[MAX_PARTICLES];
    assert_ok(swage_find_amplitudes(t->run, t->shape.particles, t->shape.n, names, prefixes));
    require(names[parent] && strcmp(names[parent], type->name) == 0, "%s is not laid", t->name);
    t->is_complex = false;
    for (size_t i = 0; i < t->shape.n; i++)
        if (prefixes[i])
            fix_at_random(t, prefixes[i]);
    if (type->on_request)
        request(t, type);
    for (size_t a = 0; a < N_WILSON; a++)
        t->c[a] = (swage_complex){uniform(&t->seed, -1, 1), uniform(&t->seed, -1, 1)};
    set_coefficients(t->run, t->c);
    const tree other = conjugated(t->shape);
    swage_clear_phase_space(t->run, SWAGE_BOTH_SIDES);
    flatten_denominator(t->run, &t->shape);
    flatten_denominator(t->run, &other);
}

static void for_each_signature(void (*check)(trial *)) {
    trial t = {.run = new_probe(), .seed = 2024};
    for (size_t i = 0; i < n_types; i++)
        for (size_t k = 0; k < types[i]->n_signatures; k++) {
            prepare(&t, types[i], k);
            check(&t);
        }
    swage_run_free(t.run);
}

static void require_same(const trial *t, const char *change, tree changed, double expected) {
    const double got = weight_of(t->run, &changed);
    require(expected > 0 && fabs(got - expected) <= 1e-9 * expected,
            "%s: %s turns %.12g into %.12g", t->name, change, expected, got);
}

static void check_symmetries(trial *t) {
    const tree event = with_momenta(t->shape, &t->seed, ANY_RECOIL, ANYWHERE);
    const double weight = weight_of(t->run, &event);
    require_same(t, "a rotation and boost", rotated_and_boosted(event, &t->seed), weight);
    require_same(t, "the order", shuffled(event, &t->seed), weight);
    assert_ok(swage_set_units(t->run, "MeV"));
    require_same(t, "the unit", scaled(event, 1000, 1000), weight);
    assert_ok(swage_set_units(t->run, "GeV"));
    if (!t->is_complex)
        require_same(t, "C", conjugated(event), weight);
    for (size_t a = 0; a < N_WILSON; a++)
        t->c[a].im = -t->c[a].im;
    set_coefficients(t->run, t->c);
    require_same(t, "CP", conjugated(scaled(event, 1, -1)), weight);
}

/* Each special point comes twice: exact, and in a frame where rounding blurs it. */
static void check_special_points(trial *t) {
    enum { N = 2 * N_RECOILS * N_DIRECTIONS };
    tree events[N];
    for (int i = 0; i < N / 2; i++) {
        events[i] = with_momenta(t->shape, &t->seed, i / N_DIRECTIONS, i % N_DIRECTIONS);
        events[N / 2 + i] = rotated_and_boosted(events[i], &t->seed);
    }
    double weights[N];
    swage_batch *batch = compute(t->run, events, N);
    assert_ok(swage_batch_weights(batch, NULL, PROBE_SCHEME, NULL, weights));
    swage_batch_free(batch);
    double typical = 0;
    for (int i = 0; i < N_DIRECTIONS; i++)
        typical = fmax(typical, weights[i]);
    for (int i = 0; i < N / 2; i++) {
        const double exact = weights[i], blurred = weights[N / 2 + i];
        require(isfinite(exact) && exact >= 0 && isfinite(blurred) &&
                    fabs(exact - blurred) <= 1e-5 * fmax(exact, typical),
                "%s: %g or %g at recoil %d, direction %d", t->name, exact, blurred,
                i / N_DIRECTIONS, i % N_DIRECTIONS);
    }
}

/* The real form factors keep it finite too, each class in the place of the constants. */
static void check_parametrizations(trial *t) {
    tree events[N_RECOILS];
    for (int i = 0; i < N_RECOILS; i++)
        events[i] = with_momenta(t->shape, &t->seed, i, ALONG_Z);
    for (size_t k = 0; t->prefix; k++) {
        const char *name = swage_name(t->run, SWAGE_LIST_PARAMETRIZATIONS, t->prefix, k);
        if (!name)
            break;
        choose(t->run, PROBE_SCHEME, t->prefix, name);
        double weights[N_RECOILS];
        swage_batch *batch = compute(t->run, events, N_RECOILS);
        assert_ok(swage_batch_weights(batch, NULL, PROBE_SCHEME, NULL, weights));
        swage_batch_free(batch);
        for (int i = 0; i < N_RECOILS; i++)
            require(isfinite(weights[i]), "%s: not finite with %s at recoil %d", t->name, name, i);
    }
}

static void parametrizations(void **state) {
    (void)state;
    for_each_signature(check_parametrizations);
}

static void symmetries(void **state) {
    (void)state;
    for_each_signature(check_symmetries);
}

static void special_points(void **state) {
    (void)state;
    for_each_signature(check_special_points);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(symmetries),
                                       cmocka_unit_test(special_points),
                                       cmocka_unit_test(parametrizations)};
    return cmocka_run_group_tests(tests, read_modules, NULL);
}
