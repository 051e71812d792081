/* Every parametrization against tests/data/reference/ff, and the list of them against Hammer's. */
#include <glob.h>
#include <stdlib.h>

#include "form_factors.h"

/* A reference case, as a query. */
typedef struct ff_case {
    const cJSON *json;
    const char *prefix;
    char name[64];   /* a copy of the class, if the case has options */
    char label[160]; /* for messages */
    double invariants[3], masses[2];
    int32_t pdg[4];
    swage_ff_query query;
} ff_case;

static void read_case(ff_case *c, const cJSON *json, swage_run *run, const char *file, int index) {
    *c = (ff_case){
        .json = json,
        .prefix = json_text(json, "prefix"),
        .invariants = {json_number(json, "q2")},
        .masses = {json_number(json, "m_parent"), json_number(json, "m_daughter")},
        .query = {c->invariants, 1, c->pdg, 0, c->masses, 2, 0, NULL},
    };
    if (cJSON_HasObjectItem(json, "s1")) {
        c->invariants[1] = json_number(json, "s1");
        c->invariants[2] = json_number(json, "s2");
        c->query.n_invariants = 3;
    }
    for (const cJSON *code = json_at(json, "pdg")->child; code; code = code->next) {
        require(c->query.n_pdg < COUNT(c->pdg), "too many particles");
        c->pdg[c->query.n_pdg++] = code->valueint;
    }
    const char *name = json_text(json, "name");
    snprintf(c->label, sizeof c->label, "%s, case %d (%s%s)", file, index, c->prefix, name);
    snprintf(c->name, sizeof c->name, "%s", name);
    if (!json_at(json, "options")->child)
        return;
    snprintf(c->name, sizeof c->name, "%s_%d", name, index);
    char *options = cJSON_Print(json_at(json, "options")); /* which is YAML too */
    require(options, "out of memory");
    options[strlen(options) - 1] = 0;
    for (char *at = options; (at = strpbrk(at, "\t\n"));)
        *at = ' ';
    const swage_status status = set_class(run, c->prefix, c->name, options + 1);
    cJSON_free(options);
    require(status == SWAGE_OK, "%s: %s", c->label, swage_error());
}

static void for_each_case(swage_run *run, void (*check)(swage_run *, ff_case *)) {
    glob_t files;
    assert_int_equal(glob(data_path("reference/ff/*.json").text, 0, NULL, &files), 0);
    assert_true(files.gl_pathc >= 18);
    for (size_t k = 0; k < files.gl_pathc; k++) {
        const char *file = files.gl_pathv[k] + strlen(data_path("").text);
        cJSON *cases = load_json(file);
        int index = 0;
        for (const cJSON *json = cases->child; json; json = json->next) {
            ff_case c;
            read_case(&c, json, run, file, index++);
            check(run, &c);
        }
        require(index > 0, "%s has no cases", file);
        cJSON_Delete(cases);
    }
    globfree(&files);
}

static swage_ff_values evaluate(swage_run *run, const ff_case *c) {
    swage_ff_values got = {0};
    require(swage_form_factors(run, c->prefix, c->name, &c->query, &got) == SWAGE_OK, "%s: %s",
            c->label, swage_error());
    return got;
}

/* An entry is a number, [re, im], or null for one that is not to be compared. */
static void check_entry(const ff_case *c, const swage_ff_values *got, size_t component,
                        size_t column, const cJSON *entry) {
    if (cJSON_IsNull(entry))
        return;
    const swage_complex *row = got->values + component * got->columns, value = row[column];
    const double re = got->is_complex ? entry->child->valuedouble : entry->valuedouble;
    const double im = got->is_complex ? entry->child->next->valuedouble : 0;
    /* 0 stands for a rounding error, which is measured by the central value. */
    const double tolerance =
        re == 0 && im == 0 ? 1e-13 * fabs(row[0].re) : json_number(c->json, "rtol") * hypot(re, im);
    require(hypot(value.re - re, value.im - im) <= tolerance,
            "%s, component %zu, column %zu: got %.13g%+.13gi, expected %.13g%+.13gi", c->label,
            component, column, value.re, value.im, re, im);
}

static void check_values(swage_run *run, ff_case *c) {
    const swage_ff_values got = evaluate(run, c);
    const cJSON *values = json_at(c->json, "values");
    require((size_t)cJSON_GetArraySize(values) == got.components, "%s: %zu components", c->label,
            got.components);
    size_t component = 0;
    for (const cJSON *row = values->child; row; row = row->next, component++) {
        const bool varied = cJSON_IsArray(row) && !got.is_complex;
        require(got.columns == (varied ? (size_t)cJSON_GetArraySize(row) : 1), "%s: %zu columns",
                c->label, got.columns);
        for (size_t j = 0; j < got.columns; j++)
            check_entry(c, &got, component, j, varied ? cJSON_GetArrayItem(row, (int)j) : row);
    }
    swage_free(got.values);
}

static void check_finite(swage_run *run, const ff_case *c) {
    const swage_ff_values got = evaluate(run, c);
    for (size_t k = 0; k < got.components * got.columns; k++)
        require(isfinite(got.values[k].re) && isfinite(got.values[k].im),
                "%s: entry %zu is not finite at q2 = %.17g", c->label, k, c->invariants[0]);
    swage_free(got.values);
}

static void check_edges(swage_run *run, ff_case *c) {
    const double M = c->masses[0], m = c->masses[1], end = (M - m) * (M - m), m_e = 0.000511;
    if (c->query.n_invariants == 1) {
        const double edges[] = {m_e * m_e, end * (1 - 1e-8), nextafter(end, 0), end,
                                nextafter(end, 99)};
        for (size_t k = 0; k < COUNT(edges); k++) {
            c->invariants[0] = edges[k];
            check_finite(run, c);
        }
        return;
    }
    /* Three pions: each pair below, at and above its threshold. */
    const double sum = c->invariants[0] + 3 * m * m;
    for (int pair = 0; pair < 3; pair++)
        for (int side = -1; side <= 1; side++) {
            const double s = 4 * m * m * (1 + side * 1e-7), others = (sum - s) / 2;
            c->invariants[1] = pair == 0 ? s : others;
            c->invariants[2] = pair == 1 ? s : others;
            check_finite(run, c);
        }
}

static void reference_values_hold(void **state) { for_each_case(*state, check_values); }

static void values_are_finite_at_the_edges(void **state) { for_each_case(*state, check_edges); }

/* ---- The registry ---- */

/* Each prefix of a row has each name of it. */
static const struct {
    const char *prefixes, *names;
} hammer[] = {
    {"BtoD BstoDs", "ISGW2 CLN CLNVar BGL BGLVar BLPR BLPRVar BLPRXP BLPRXPVar BCL BCLVar"},
    {"BtoD* BstoDs*", "ISGW2 CLN CLNVar BGL BGLVar BLPR BLPRVar BLPRXP BLPRXPVar BGLX BGLXVar"},
    {"BtoD**0* BtoD**1* BtoD**1 BtoD**2* BstoDs**0* BstoDs**1* BstoDs**1 BstoDs**2*",
     "ISGW2 LLSW BLR BLRVar"},
    {"BtoPi", "ISGW2 BCL BCLVar GKvD"},
    {"BstoK", "ISGW2 BCL BCLVar"},
    {"BtoRho BtoOmega", "ISGW2 BSZ BSZVar"},
    {"BctoJpsi", "Kiselev EFG BGL BGLVar"},
    {"LbtoLc", "PCR BLRS BLRSVar BLRSXP BLRSXPVar"},
    {"LbtoLc*2595 LbtoLc*2625", "PCR LSPR LSPRVar"},
    {"Tauto3Pi", "RCT"},
    {"D**1toD*Pi Ds**1toDs*Pi Ds**1toD*K D**1*toD*Pi Ds**1*toDs*Pi Ds**1*toD*K D**2*toD*Pi "
     "Ds**2*toDs*Pi Ds**2*toD*K D**2*toDPi Ds**2*toDsPi Ds**2*toDK",
     "PW"},
};

static bool has_word(const char *words, const char *word) {
    const size_t n = strlen(word);
    for (const char *at = words; (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && (at[n] == ' ' || !at[n]))
            return true;
    return false;
}

static bool is_hammers(const char *prefix, const char *name) {
    for (size_t k = 0; k < COUNT(hammer); k++)
        if (has_word(hammer[k].prefixes, prefix) && has_word(hammer[k].names, name))
            return true;
    return false;
}

static void registry_has_the_classes_of_hammer(void **state) {
    const swage_run *run = *state;
    size_t hammers = 0, leptonic = 0;
    const char *prefix, *name;
    for (size_t i = 0; (prefix = swage_name(run, SWAGE_LIST_PREFIXES, NULL, i)); i++)
        for (size_t j = 0; (name = swage_name(run, SWAGE_LIST_PARAMETRIZATIONS, prefix, j)); j++) {
            for (size_t k = 0; k < j; k++)
                assert_string_not_equal(swage_name(run, SWAGE_LIST_PARAMETRIZATIONS, prefix, k),
                                        name);
            if (has_word("BtoVacuum BctoVacuum", prefix) && !strcmp(name, "MSbar")) {
                leptonic++;
                continue;
            }
            hammers += is_hammers(prefix, name);
        }
    assert_int_equal(hammers, 117);
    assert_int_equal(leptonic, 2);
}

static int use_baseline(void **state) {
    (void)state;
    return setenv("SWAGE_ISA", "baseline", 1);
}

int main(void) {
    const struct CMUnitTest registry[] = {RUN_TEST(registry_has_the_classes_of_hammer)};
    const struct CMUnitTest values[] = {
        RUN_TEST(reference_values_hold),
        RUN_TEST(values_are_finite_at_the_edges),
    };
    int failed = cmocka_run_group_tests(registry, NULL, NULL);
    failed += cmocka_run_group_tests_name("best instruction set", values, NULL, NULL);
    return failed + cmocka_run_group_tests_name("baseline", values, use_baseline, NULL);
}
