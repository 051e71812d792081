/* The EvtGen samples from file to weights and histograms, against reference/weights.json,
 * EvtGen's own weights and samples that it generated directly. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "file_weights.h"
#include "support.h"

enum { MOST_DECAYS = 400, MOST_PARTICLES = 64, MOST_BINS = 32 };

static test_path named(const char *folder, const char *name, const char *ending) {
    test_path path;
    snprintf(path.text, sizeof path.text, "%s/%s%s", folder, name, ending);
    return path;
}

static file_weights weigh(swage_run *run, test_path path, const char *scheme) {
    file_weights weights = {.scheme = scheme};
    assert_ok(weigh_files(run, (const char *[]){path.text}, 1, 1, &weights));
    require(weights.summary->ok == weights.n, "%s has events that are not ok", path.text);
    return weights;
}

static int increasing(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Requires a share of the numbers within a tolerance, and returns the deviation at that share. */
static double compare(const char *what, const double *got, const cJSON *expected, double rtol,
                      double share) {
    double deviations[MOST_DECAYS];
    size_t n = 0;
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, expected) {
        require(n < MOST_DECAYS && isfinite(got[n]), "%s: number %zu is not finite", what, n);
        deviations[n] = got[n] == item->valuedouble ? 0 : fabs(got[n] / item->valuedouble - 1);
        n++;
    }
    require(n > 0, "%s: nothing to compare", what);
    qsort(deviations, n, sizeof(double), increasing);
    const double deviation = deviations[(size_t)ceil(share * (double)n) - 1];
    require(deviation <= rtol, "%s is off by %.2g, more than %.2g", what, deviation, rtol);
    return deviation;
}

/* ---- reference/weights.json ---- */

/* --wc=SPACE:NAME=0.1-0.2i or --shift=CLASS:NAME=0.1 */
static void apply_flag(swage_run *run, const char *flag) {
    char group[64], name[64], *end = NULL;
    int used = 0;
    require(sscanf(flag, "--%*[a-z]=%63[^:]:%63[^=]=%n", group, name, &used) == 2, "%s", flag);
    double re = strtod(flag + used, &end), im = 0;
    if (*end == 'i') {
        im = re;
        re = 0;
    } else if (*end) {
        im = strtod(end, NULL);
    }
    assert_ok(swage_point_set(swage_run_point(run, SWAGE_NUMERATOR), group, name, re, im));
}

static double check_schemes(swage_run *run, const cJSON *item, const char *key) {
    const char *sample = json_text(item, "sample");
    const cJSON *scheme = NULL;
    double worst = 0;
    cJSON_ArrayForEach(scheme, json_at(item, key)) {
        file_weights weights =
            weigh(run, data_path(named("samples", sample, ".hepmc.gz").text), scheme->string);
        worst = fmax(worst, compare(named(key, sample, scheme->string).text, weights.at, scheme,
                                    json_number(item, "rtol"), 1));
        release_weights(&weights);
    }
    return worst;
}

static void gives_the_reference_weights(void **state) {
    const cJSON *item = *state, *flag = NULL;
    swage_run *run = new_run();
    assert_ok(swage_read_card(
        run, data_path(named("cards", json_text(item, "sample"), ".yml").text).text));
    assert_ok(swage_start(run));
    const double standard = check_schemes(run, item, "standard_model");
    cJSON_ArrayForEach(flag, json_at(item, "flags")) apply_flag(run, flag->valuestring);
    print_message("standard_model %.1e, with_flags %.1e\n", standard,
                  check_schemes(run, item, "with_flags"));
    swage_run_free(run);
}

/* ---- The models that EvtGen's numbers are for ---- */

static const struct model {
    const char *label, *name, *for_vectors, *for_scalars;
} models[] = {
    {"CLN-run2", "CLN", "RhoSq: 1.122, F1: 0.908, R1: 1.270, R2: 0.852, R0: 1.15",
     "RhoSq: 1.131, G1: 1.035, Delta: 0.38"},
    {"CLN-hqet2", "CLN", "", "RhoSq: 1.185, G1: 1.081, isHQET2: true"},
    {"CLN-far", "CLN", "RhoSq: 1.8, R1: 0.5, R2: 1.4, R0: 2.0",
     "RhoSq: 1.8, G1: 1.035, Delta: -20"},
    {"BGL-noP1", "BGL", "dvec: [0, 0]", ""},
};

static const struct family {
    const char *sample; /* how its name starts */
    const char *prefixes[4];
} families[] = {
    {"dstst-", {"BtoD**0*", "BtoD**1*", "BtoD**1", "BtoD**2*"}},
    {"bs-ds-", {"BstoDs", "BstoDs*"}},
    {"lb-lc-", {"LbtoLc"}},
    {"bc-", {"BctoJpsi"}},
    {"pi-", {"BtoPi"}},
    {"rho-", {"BtoRho"}},
    {"omega-", {"BtoOmega"}},
    {"bs-k-", {"BstoK"}},
    {"", {"BtoD", "BtoD*"}},
};

static void use_model(swage_run *run, const char *sample, const char *scheme, const char *label) {
    const struct family *family = families;
    while (strncmp(sample, family->sample, strlen(family->sample)) != 0)
        family++;
    struct model model = {label, label, "", ""};
    for (size_t i = 0; i < COUNT(models); i++)
        if (strcmp(models[i].label, label) == 0)
            model = models[i];
    for (size_t i = 0; i < COUNT(family->prefixes) && family->prefixes[i]; i++) {
        const char *prefix = family->prefixes[i];
        char name[64], options[256];
        snprintf(name, sizeof name, "%s_%s", model.name, scheme);
        choose(run, scheme, prefix, name);
        snprintf(options, sizeof options, "%s%s: {%s}", prefix, name,
                 strchr(prefix, '*') ? model.for_vectors : model.for_scalars);
        assert_ok(swage_read_options_text(run, options, NULL));
    }
}

/* A run with the scheme "Target"; `from` is NULL for phase space, which the caller declares. */
static swage_run *run_between(const char *sample, const char *from, const char *to) {
    swage_run *run = new_run();
    if (from)
        use_model(run, sample, SWAGE_INPUT_SCHEME, from);
    use_model(run, sample, "Target", to);
    return run;
}

/* ---- evtgen-weights.json ---- */

/* Makes each b decay of a sample an event of a batch. */
typedef struct decays {
    swage_batch *batch;
    enum { WHOLE_CHAIN, STABLE_HADRON, VERTEX_ALONE } part;
    double (*base_weight)(const swage_particle *particles, size_t n); /* optional */
} decays;

static bool add_decays(void *context, const swage_event *event) {
    const decays *d = context;
    for (size_t t = 0; t < event->n_trees; t++) {
        swage_particle tree[MOST_PARTICLES];
        const size_t n = event->trees[t].n;
        require(n <= MOST_PARTICLES, "too many particles");
        memcpy(tree, event->trees[t].particles, n * sizeof *tree);
        if (d->part != WHOLE_CHAIN)
            assert_ok(swage_remove_photons(tree, n));
        for (size_t i = 0; i < n && d->part != WHOLE_CHAIN; i++)
            if (tree[i].parent > 0 &&
                (d->part == VERTEX_ALONE || abs(tree[tree[i].parent].pdg) > 100))
                tree[i].parent = SWAGE_DETACHED;
        assert_ok(swage_batch_add_event(d->batch, d->base_weight ? d->base_weight(tree, n) : 1));
        assert_ok(swage_batch_add_process(d->batch, tree, n, NULL));
    }
    return true;
}

static swage_batch *compute_decays(swage_run *run, test_path path, decays d) {
    assert_ok(swage_start(run));
    assert_ok(swage_batch_new(run, &d.batch));
    assert_ok(swage_read_events(run, path.text, add_decays, &d));
    assert_ok(swage_batch_compute(d.batch));
    return d.batch;
}

/* It frees the run. */
static void weigh_decays(swage_run *run, const cJSON *sample, decays d,
                         double weights[MOST_DECAYS]) {
    const test_path path = data_path(named("samples", json_text(sample, "file"), "").text);
    swage_batch *batch = compute_decays(run, path, d);
    assert_int_equal(swage_batch_size(batch), cJSON_GetArraySize(json_at(sample, "event")));
    assert_ok(swage_batch_weights(batch, NULL, "Target", NULL, weights));
    swage_batch_free(batch);
    swage_run_free(run);
}

/* Removing a hard photon does not give back the momenta that EvtGen had weighted. */
static const double HARD_PHOTON_RTOL = 0.06;

/* Radiation and rounding have changed the kinematics of the samples without `rtol`. */
static void check_decays(const cJSON *sample, const double *weights, const cJSON *expected) {
    const bool radiates = strstr(json_text(sample, "file"), "photos");
    double rtol = radiates ? 3e-4 : 1e-5;
    if (cJSON_IsNumber(json_at(sample, "rtol")))
        rtol = json_number(sample, "rtol");
    print_message("%s %.1e\n", expected->string,
                  compare(expected->string, weights, expected, rtol, radiates ? 0.95 : 1));
    if (radiates)
        print_message("%s, all events %.1e\n", expected->string,
                      compare(expected->string, weights, expected, HARD_PHOTON_RTOL, 1));
}

static double per_fermi_constant(const swage_particle *particles, size_t n) {
    (void)particles;
    (void)n;
    return 2 / (1.16638e-5 * 1.16638e-5);
}

/* Over phase space, the weight of a three-body vertex is its squared amplitude. */
static void find_squares(const cJSON *sample, const char *label, decays d, double *squares) {
    static const char *const vertices[] = {"BDLepNu",     "BD*LepNu",  "BD**LepNu", "BsDsLepNu",
                                           "BsDs*LepNu",  "LbLcLepNu", "BPiLepNu",  "BsKLepNu",
                                           "BcJpsiLepNu", "JpsiMuMu",  "TauMuNuNu"};
    swage_run *run = run_between(json_text(sample, "file"), NULL, label);
    for (size_t i = 0; i < COUNT(vertices); i++)
        assert_ok(swage_add_phase_space(run, SWAGE_DENOMINATOR, vertices[i]));
    d.base_weight = per_fermi_constant;
    weigh_decays(run, sample, d, squares);
}

/* J/psi -> mu mu has, as in Hammer, the two polarizations across the muons' axis. EvtGen has the
 * third too, at 4 m_mu^2 / m^2 of their strength, which moves a weight by up to 0.22%. The chain
 * with a stable J/psi has all three, and so supplies it. */
static void with_muon_mass(const cJSON *sample, const char *label, double squares[MOST_DECAYS]) {
    const double m2 = pow(swage_mass(NULL, 443), 2), third = 4 * pow(swage_mass(NULL, 13), 2) / m2;
    double all[MOST_DECAYS] = {0};
    find_squares(sample, label, (decays){.part = WHOLE_CHAIN}, squares);
    find_squares(sample, label, (decays){.part = STABLE_HADRON}, all);
    for (size_t i = 0; i < MOST_DECAYS; i++)
        squares[i] = (1 - third) * squares[i] * m2 / (24 * M_PI) + third * all[i];
}

static void check_target(const cJSON *sample, const char *label, const cJSON *expected) {
    const char *file = json_text(sample, "file"), *from = json_text(sample, "generated_with");
    const decays d = {.part = strcmp(expected->string, "weight") == 0 ? WHOLE_CHAIN : VERTEX_ALONE};
    double weights[MOST_DECAYS] = {0}, generated[MOST_DECAYS] = {0};
    if (d.part == WHOLE_CHAIN && strstr(file, "jpsi")) {
        /* The weights that a user gets come first, and then the cause of their difference. */
        weigh_decays(run_between(file, from, label), sample, d, weights);
        print_message("as a user gets them %.1e\n", compare(label, weights, expected, 3e-3, 1));
        with_muon_mass(sample, label, weights);
        with_muon_mass(sample, from, generated);
        for (int i = 0; i < cJSON_GetArraySize(expected); i++)
            weights[i] /= generated[i];
    } else {
        weigh_decays(run_between(file, from, label), sample, d, weights);
    }
    check_decays(sample, weights, expected);
}

typedef struct expected_heads {
    const cJSON *event, *parent;
} expected_heads;

static bool check_heads(void *context, const swage_event *event) {
    expected_heads *next = context;
    for (size_t t = 0; t < event->n_trees; t++) {
        require(next->event && next->parent, "the sample has too many decays");
        assert_int_equal(event->number, next->event->valueint);
        assert_int_equal(event->trees[t].particles[0].pdg, next->parent->valueint);
        *next = (expected_heads){next->event->next, next->parent->next};
    }
    return true;
}

static void gives_the_weights_of_evtgen(void **state) {
    const cJSON *sample = *state, *target = NULL, *expected = NULL;
    const char *file = json_text(sample, "file");
    expected_heads heads = {json_at(sample, "event")->child, json_at(sample, "parent")->child};
    swage_run *run = NULL;
    assert_ok(swage_run_new(&run));
    assert_ok(swage_read_events(run, data_path(named("samples", file, "").text).text, check_heads,
                                &heads));
    assert_null(heads.event);
    swage_run_free(run);

    cJSON_ArrayForEach(target, cJSON_GetObjectItem(sample, "targets")) {
        cJSON_ArrayForEach(expected, target) check_target(sample, target->string, expected);
    }
    if (strncmp(file, "rho", 3) == 0 || strncmp(file, "omega", 5) == 0)
        return; /* these have no amplitude without the hadron's decay */
    const char *key = cJSON_HasObjectItem(sample, "m2_of") ? "m2_of" : "generated_with";
    double squares[MOST_DECAYS] = {0};
    find_squares(sample, json_text(sample, key), (decays){.part = VERTEX_ALONE}, squares);
    check_decays(sample, squares, json_at(sample, "m2"));
}

/* ---- closure.json ---- */

static size_t read_numbers(const cJSON *object, const char *key, double numbers[MOST_BINS]) {
    size_t n = 0;
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, json_at(object, key)) {
        require(n < MOST_BINS, "too many bins");
        numbers[n++] = item->valuedouble;
    }
    return n;
}

static double sum(const double *numbers, size_t n) {
    double total = 0;
    for (size_t i = 0; i < n; i++)
        total += numbers[i];
    return total;
}

/* With `rescale`, the weights are brought to a mean of 1. Returns the worst deviation. */
static double check_histogram(const swage_run *run, const cJSON *expected, double rtol,
                              bool rescale) {
    const swage_histogram_query query = {.histogram = expected->string, .scheme = "Target"};
    double s[MOST_BINS] = {0}, v[MOST_BINS] = {0}, t[MOST_BINS] = {0}, source[MOST_BINS] = {0};
    uint64_t counts[MOST_BINS] = {0};
    const size_t n = read_numbers(expected, "target_counts", t);
    assert_int_equal(read_numbers(expected, "source_counts", source), n);
    assert_ok(swage_evaluate_histogram(run, &query, NULL, s, v, counts));
    const double scale = rescale ? sum(source, n) / sum(s, n) : 1;
    const double k = scale * sum(s, n) / sum(t, n);
    double chi2 = 0;
    for (size_t i = 0; i < n; i++) {
        assert_int_equal(counts[i], (uint64_t)source[i]);
        s[i] *= scale;
        v[i] *= scale * scale;
        chi2 += pow(s[i] - k * t[i], 2) / (v[i] + k * k * t[i]);
    }
    /* It is given to two decimals, and a pull is up to 100 times as sensitive as a sum. */
    assert_near(chi2, json_number(expected, "chi2"), 0.005 + 100 * rtol);
    return fmax(compare(expected->string, s, json_at(expected, "source_sum_w"), rtol, 1),
                compare(expected->string, v, json_at(expected, "source_sum_w2"), rtol, 1));
}

/* Against a flat D* -> D pi, the edge has a factor 4 pi / (m k) that EvtGen's weights lack. */
static double without_strong_decay(const swage_particle *particles, size_t n) {
    double m2[3] = {0}; /* of the D*, the D and the pion */
    for (size_t i = 0, k = 1; i < n; i++) {
        const double *p = particles[i].p;
        const double square = p[0] * p[0] - p[1] * p[1] - p[2] * p[2] - p[3] * p[3];
        if (abs(particles[i].pdg) == 413)
            m2[0] = square;
        else if (particles[i].parent > 0 && k < 3)
            m2[k++] = square;
    }
    return sqrt(pow(m2[0] - m2[1] - m2[2], 2) - 4 * m2[1] * m2[2]);
}

/* The weights of a phase-space sample as a user gets them, with that factor. It varies by 1.2%
 * between events, and so moves no sum by more than that. */
static void check_weights_from_phase_space(swage_run *run, test_path path,
                                           const cJSON *histograms) {
    assert_ok(swage_start(run));
    file_weights weights = weigh(run, path, "Target");
    release_weights(&weights);
    const cJSON *histogram = NULL;
    cJSON_ArrayForEach(histogram, histograms) {
        print_message("%s as a user gets it %.1e\n", histogram->string,
                      check_histogram(run, histogram, 0.012, true));
    }
}

static cJSON *references, *evtgen, *closure;

static void closes_on_direct_generation(void **state) {
    const cJSON *pair = *state, *histogram = NULL, *sample = json_at(evtgen, "samples")->child;
    const char *file = json_text(pair, "source");
    const test_path path = extra_path(named("samples", file, "").text);
    while (strcmp(json_text(sample, "file"), file) != 0)
        sample = sample->next;
    const char *from = json_text(sample, "generated_with");
    const bool flat = strcmp(from, "phase space") == 0;
    swage_run *run = run_between(file, flat ? NULL : from, json_text(pair, "target"));
    cJSON_ArrayForEach(histogram, json_at(pair, "histograms")) {
        double edges[MOST_BINS];
        const swage_axis axis = {.of = histogram->string,
                                 .bins = read_numbers(histogram, "edges", edges) - 1,
                                 .edges = edges};
        assert_ok(swage_add_histogram(run, histogram->string, &axis, 1,
                                      SWAGE_HISTOGRAM_ERRORS | SWAGE_HISTOGRAM_COLLAPSE));
    }
    if (flat) {
        assert_ok(swage_add_phase_space(run, SWAGE_DENOMINATOR, "BD*MuNu"));
        assert_ok(swage_add_phase_space(run, SWAGE_DENOMINATOR, "D*DPi"));
        check_weights_from_phase_space(run, path, json_at(pair, "histograms"));
        swage_batch *batch =
            compute_decays(run, path, (decays){.base_weight = without_strong_decay});
        assert_ok(swage_batch_fill(batch));
        swage_batch_free(batch);
    } else {
        assert_ok(swage_start(run));
        file_weights weights = weigh(run, path, "Target");
        assert_close(sum(weights.at, weights.n) / (double)weights.n,
                     json_number(pair, "mean_weight"), json_number(sample, "rtol"));
        release_weights(&weights);
    }
    double worst = 0;
    cJSON_ArrayForEach(histogram, json_at(pair, "histograms")) {
        worst = fmax(worst, check_histogram(run, histogram, json_number(sample, "rtol"), flat));
    }
    print_message("%s: sums %.1e\n", json_text(pair, "target"), worst);
    swage_run_free(run);
}

/* Runs a test for each item of a list, named by its member `key`. */
static int run_cases(const char *group, const cJSON *list, const char *key,
                     CMUnitTestFunction test) {
    struct CMUnitTest tests[32];
    size_t n = 0;
    for (cJSON *item = list->child; item && n < COUNT(tests); item = item->next)
        tests[n++] = (struct CMUnitTest){json_text(item, key), test, NULL, NULL, item};
    return _cmocka_run_group_tests(group, tests, n, NULL, NULL) || n == 0 || n == COUNT(tests);
}

int main(void) {
    references = load_json("reference/weights.json");
    evtgen = load_json("samples/evtgen-weights.json");
    closure = load_json("samples/closure.json");
    int failed = run_cases("weights", references, "sample", gives_the_reference_weights);
    failed += run_cases("evtgen", json_at(evtgen, "samples"), "file", gives_the_weights_of_evtgen);
    failed +=
        run_cases("closure", json_at(closure, "pairs"), "source", closes_on_direct_generation);
    cJSON_Delete(references);
    cJSON_Delete(evtgen);
    cJSON_Delete(closure);
    return failed;
}
