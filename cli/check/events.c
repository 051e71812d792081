/* The checks that take an amplitude's signatures: rates, and the weights of random events. */
#include <math.h>

#include "check.h"

/* Two blocks and part of a third; and room for the decay of each leg. */
enum { EVENTS = 2 * SWAGE_BLOCK + 5, MAX_PARTICLES = 3 * SWAGE_MAX_LEGS };

/* Relative to the largest weight. Near a threshold, a boost costs digits. */
static const double frame_tolerance = 1e-6, block_tolerance = 1e-12;

typedef struct decay_tree {
    swage_particle at[MAX_PARTICLES];
    size_t n;
} decay_tree;

typedef struct vertex_text {
    char text[256];
} vertex_text;

static vertex_text text_of(const check_codes *vertex) {
    vertex_text result;
    char *text;
    cli_check(swage_vertex_string(vertex->pdg, vertex->n, &text));
    snprintf(result.text, sizeof result.text, "%s", text);
    swage_free(text);
    return result;
}

static check_codes vertex_of(const cJSON *signature) {
    return check_read_codes(cJSON_GetObjectItem(signature, "vertex"));
}

static bool lacks_parametrization(const check_subject *subject, const cJSON *signature) {
    const char *prefix = cli_json_text(signature, "transition");
    return *prefix && !check_find(subject->all, "parametrizations", "prefix", prefix);
}

/* Whether the last call failed for want of something that is not this plugin's to supply. */
static bool lacks_means(void) {
    return strstr(swage_error(), "no plugin computes") || strstr(swage_error(), "has no mass");
}

void check_rates(const check_subject *subject, const cJSON *const *signatures, size_t n) {
    size_t found = 0;
    double first = 0;
    vertex_text example = {""};
    for (size_t i = 0; i < n; i++) {
        const check_codes vertex = vertex_of(signatures[i]);
        double width = 0;
        swage_status status = swage_compute_rate(subject->run, vertex.pdg, vertex.n);
        if (status == SWAGE_OK)
            status =
                swage_rate(subject->run, NULL, vertex.pdg, vertex.n, CHECK_SCHEME, NULL, &width);
        if (status != SWAGE_OK &&
            (lacks_means() || lacks_parametrization(subject, signatures[i]))) {
            check_report(CHECK_NOTE, "rate", "%s", swage_error());
            continue;
        }
        if (!check_call("rate", status))
            return;
        if (!isfinite(width) || width < 0) {
            check_report(CHECK_FAIL, "rate", "that of %s is %g", text_of(&vertex).text, width);
            return;
        }
        if (found++ == 0 || first == 0) {
            first = width;
            example = text_of(&vertex);
        }
    }
    if (found)
        check_report(first > 0 ? CHECK_OK : CHECK_NOTE, "rate", "%zu finite; %s has %.4g GeV",
                     found, example.text, first);
    else if (!n)
        check_report(CHECK_NOTE, "rate", "no decay is listed to try it on");
}

/* ---- Random events; their distribution does not matter ---- */

static void random_direction(double direction[3]) {
    const double z = 2 * drand48() - 1, phi = 2 * M_PI * drand48();
    direction[0] = sqrt(1 - z * z) * cos(phi);
    direction[1] = sqrt(1 - z * z) * sin(phi);
    direction[2] = z;
}

/* Takes p out of the rest frame of a particle of this momentum and mass. */
static void boost(double p[4], const double frame[4], double mass) {
    const double energy =
        (frame[0] * p[0] + frame[1] * p[1] + frame[2] * p[2] + frame[3] * p[3]) / mass;
    for (int k = 1; k < 4; k++)
        p[k] += frame[k] * (p[0] + energy) / (frame[0] + mass);
    p[0] = energy;
}

/* Splits a system of mass M, in `rest`, into a particle of mass a and the rest, of mass b. */
static void split(double rest[4], double M, double a, double b, double particle[4]) {
    const double p = sqrt((M * M - (a + b) * (a + b)) * (M * M - (a - b) * (a - b))) / (2 * M);
    double n[3];
    random_direction(n);
    double first[4] = {hypot(a, p), p * n[0], p * n[1], p * n[2]};
    double second[4] = {hypot(b, p), -p * n[0], -p * n[1], -p * n[2]};
    boost(first, rest, M);
    boost(second, rest, M);
    memcpy(particle, first, sizeof first);
    memcpy(rest, second, sizeof second);
}

/* Adds the n daughters of a particle; false if the table's masses do not allow the decay. */
static bool decay(const swage_run *run, decay_tree *tree, size_t parent, const int32_t *pdg,
                  size_t n) {
    double M = swage_mass(run, tree->at[parent].pdg), left = 0, rest[4];
    for (size_t i = 0; i < n; i++)
        left += swage_mass(run, pdg[i]) >= 0 ? swage_mass(run, pdg[i]) : INFINITY;
    if (n < 2 || left >= M)
        return false;
    memcpy(rest, tree->at[parent].p, sizeof rest);
    for (size_t i = 0; i < n; i++) {
        swage_particle *daughter = &tree->at[tree->n++];
        *daughter = (swage_particle){.pdg = pdg[i], .parent = (int32_t)parent};
        if (i + 1 == n) {
            memcpy(daughter->p, rest, sizeof rest);
            break;
        }
        const double m = swage_mass(run, pdg[i]);
        left -= m;
        const double next = i + 2 == n ? swage_mass(run, pdg[i + 1])
                                       : left + (0.05 + 0.9 * drand48()) * (M - m - left);
        split(rest, M, m, next, daughter->p);
        M = next;
    }
    return true;
}

/* A tau decays too, to pi nu, which shows whether its spin states are the agreed ones. */
static bool make_event(const swage_run *run, const cJSON *signature, decay_tree *tree) {
    const check_codes vertex = vertex_of(signature);
    const check_codes products = check_read_codes(cJSON_GetObjectItem(signature, "products"));
    const size_t through = (size_t)cli_json_value(signature, "through");
    tree->at[0] = (swage_particle){{swage_mass(run, vertex.pdg[0])}, vertex.pdg[0], SWAGE_HEAD};
    tree->n = 1;
    bool possible = decay(run, tree, 0, vertex.pdg + 1, vertex.n - 1);
    for (size_t leg = 1; possible && leg < vertex.n; leg++) {
        const int32_t sign = vertex.pdg[leg] > 0 ? 1 : -1;
        if (leg == through)
            possible = decay(run, tree, leg, products.pdg, products.n);
        else if (abs(vertex.pdg[leg]) == 15)
            possible = decay(run, tree, leg, (const int32_t[]){-211 * sign, 16 * sign}, 2);
    }
    return possible;
}

/* A rotation by a third of a turn about (1, 1, 1), and a boost. */
static void change_frame(decay_tree *tree) {
    static const double frame[4] = {2, 1, -1, 1};
    for (size_t i = 0; i < tree->n; i++) {
        double *p = tree->at[i].p;
        const double turned[4] = {p[0], p[2], p[3], p[1]};
        memcpy(p, turned, sizeof turned);
        boost(p, frame, 1);
    }
}

/* ---- Their weights ---- */

/* Over flat phase space, the weight is the squared amplitude itself. */
static bool declare_flat(swage_run *run, const decay_tree *tree) {
    swage_clear_phase_space(run, SWAGE_DENOMINATOR);
    for (size_t parent = 0; parent < tree->n; parent++) {
        check_codes vertex = {{tree->at[parent].pdg}, 1};
        for (size_t i = 0; i < tree->n; i++)
            if (tree->at[i].parent == (int32_t)parent)
                vertex.pdg[vertex.n++] = tree->at[i].pdg;
        if (vertex.n > 1 && !check_call("events", swage_add_phase_space(run, SWAGE_DENOMINATOR,
                                                                        text_of(&vertex).text)))
            return false;
    }
    return true;
}

/* Every coefficient and every shift takes part. */
static void randomize_point(swage_run *run) {
    const char *group, *name;
    for (size_t g = 0; (group = swage_name(run, SWAGE_LIST_PARAMETER_GROUPS, NULL, g)); g++) {
        for (size_t i = 0; (name = swage_name(run, SWAGE_LIST_PARAMETERS, group, i)); i++) {
            swage_point *point = swage_run_point(run, SWAGE_NUMERATOR);
            const double re = drand48() - 0.5, im = drand48() - 0.5;
            if (swage_point_set(point, group, name, re, im) != SWAGE_OK) /* a shift is real */
                cli_check(swage_point_set(point, group, name, re, 0));
        }
    }
}

static bool weigh(swage_batch *batch, const decay_tree *trees, size_t n, const char *label,
                  double *weights) {
    swage_batch_clear(batch);
    for (size_t i = 0; i < n; i++)
        if (!check_call("events", swage_batch_add_event(batch, 1)) ||
            !check_call("events", swage_batch_add_process(batch, trees[i].at, trees[i].n, NULL)))
            return false;
    if (!check_call("events", swage_batch_compute(batch)) ||
        !check_call("events", swage_batch_weights(batch, NULL, CHECK_SCHEME, NULL, weights)))
        return false;
    for (size_t i = 0; i < n; i++) {
        const char *reason;
        if (swage_batch_outcome(batch, i, &reason) != SWAGE_EVENT_OK || !isfinite(weights[i])) {
            check_report(CHECK_FAIL, "events", "one of %s has no weight%s%s", label,
                         reason ? ": " : "", reason ? reason : "");
            return false;
        }
    }
    return true;
}

static bool agree(const double *a, const double *b, double tolerance, const char *label,
                  const char *cause) {
    double largest = 0, worst = 0;
    for (size_t i = 0; i < EVENTS; i++) {
        largest = fmax(largest, fabs(a[i]));
        worst = fmax(worst, fabs(a[i] - b[i]));
    }
    if (worst <= tolerance * largest)
        return true;
    check_report(CHECK_FAIL, "events", "the weights of %s change by %.2g of the largest %s", label,
                 worst / largest, cause);
    return false;
}

static bool check_weights(swage_run *run, decay_tree trees[EVENTS], const char *label) {
    double together[EVENTS], alone[EVENTS], moved[EVENTS];
    swage_batch *batch = NULL;
    bool good = declare_flat(run, trees) && check_call("events", swage_batch_new(run, &batch)) &&
                weigh(batch, trees, EVENTS, label, together);
    for (size_t i = 0; good && i < EVENTS; i++) {
        good = weigh(batch, &trees[i], 1, label, &alone[i]);
        change_frame(&trees[i]);
    }
    good = good && agree(together, alone, block_tolerance, label, "with the place in a block") &&
           weigh(batch, trees, EVENTS, label, moved) &&
           agree(together, moved, frame_tolerance, label, "under a rotation and a boost");
    swage_batch_free(batch);
    return good;
}

void check_events(const check_subject *subject, const cJSON *const *signatures, size_t n) {
    srand48(1);
    if (!check_call("events", swage_start(subject->run)))
        return;
    randomize_point(subject->run);
    decay_tree *trees = cli_zeros(EVENTS, sizeof *trees);
    size_t tried = 0;
    bool good = true;
    for (size_t i = 0; good && i < n; i++) {
        const check_codes vertex = vertex_of(signatures[i]);
        const char *obstacle =
            lacks_parametrization(subject, signatures[i]) ? "it has no parametrization" : NULL;
        for (size_t k = 0; !obstacle && k < EVENTS; k++)
            if (!make_event(subject->run, signatures[i], &trees[k]))
                obstacle = "the masses of the particle table do not allow it";
        if (obstacle)
            check_report(CHECK_NOTE, "events", "none of %s: %s", text_of(&vertex).text, obstacle);
        else
            good = check_weights(subject->run, trees, text_of(&vertex).text);
        tried += !obstacle;
    }
    if (good && tried)
        check_report(CHECK_OK, "events",
                     "%zu finite, and alike in any frame and any place of a block", tried * EVENTS);
    free(trees);
}
