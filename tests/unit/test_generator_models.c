/* The form factors and tau decays of EvtGen's models, against EvtGen's own numbers. The plugins are
 * called as the engine calls them, which also reaches the daughters that have no transition. */
#include <math.h>
#include <stdio.h>

#include "registry/models.h"
#include "run/run.h"
#include "settings/classes.h"
#include "support.h"

#define REFERENCE "reference/evtgen-models.json"
#define G_FERMI 1.16638e-5

typedef struct line {
    const swage_model *model;
    double arguments[20];
    size_t n;
} line;

static line read_line(const swage_run *run, const char *text) {
    char word[32] = {0};
    size_t used = strcspn(text, " ");
    memcpy(word, text, used);
    text += used;
    const swg_model *model = swg_registry_model(run->registry, word, NULL, &used);
    require(model, "no plugin has the model %s", word);
    line result = {.model = model->type};
    for (char *end; *text; text = end)
        result.arguments[result.n++] = strtod(text, &end);
    return result;
}

static swage_reals arguments_of(const line *l) { return (swage_reals){l->arguments, l->n}; }

static const swg_class *class_of(swage_run *run, const char *prefix, const line *l) {
    swg_class *class = NULL;
    assert_ok(swg_get_class(run, prefix, l->model->form_factors, &class));
    const swage_value list = {SWAGE_VALUE_LIST, 1, l->n, l->arguments, NULL};
    if (swg_class_setting(class, SWG_ARGUMENTS_OPTION))
        assert_ok(swage_set_option(run, class->key, SWG_ARGUMENTS_OPTION, &list));
    if (swg_class_setting(class, "RStar"))
        assert_ok(swage_set_flag(run, class->key, "RStar", true));
    assert_ok(swg_class_prepare(run, class));
    return class;
}

static void fill(swage_row row, double value) {
    for (size_t i = 0; i < SWAGE_BLOCK; i++)
        row[i] = value;
}

/* ---- Form factors ---- */

/* A transition with the components in which the reference has a decay. */
static const char *prefix_for(int32_t parent, int32_t daughter) {
    const int family = daughter / 10000 % 10;
    if (parent == 5122)
        return daughter == 2212 ? "LbtoP" : daughter == 4124 ? "LbtoLc*2625" : "LbtoLc";
    if (daughter % 10 == 5)
        return "BtoD**2*";
    if (daughter % 10 == 1 && (family != 0 || daughter > 9000000))
        return "BtoD**0*";
    if (daughter % 10 == 1)
        return parent == 541 ? "BctoD" : "BtoD";
    if (family == 0)
        return parent == 541 ? "BctoJpsi" : "BtoD*";
    if (parent == 531)
        return family == 1 ? "BstoDs**1" : "BstoDs**1*";
    return family == 1 || parent == 541 ? "BtoD**1" : "BtoD**1*";
}

/* The mass in EvtGen's table. */
static double nominal_mass(const cJSON *all, int32_t daughter) {
    const cJSON *masses = json_at(all, "table_masses");
    char key[16];
    snprintf(key, sizeof key, "%d", daughter);
    return json_number(masses, key);
}

static void check_form_factors(swage_run *run, const cJSON *all, const cJSON *item) {
    const int32_t pdg[] = {(int32_t)json_number(item, "parent"),
                           (int32_t)json_number(item, "daughter"), 0};
    const line l = read_line(run, json_text(item, "model"));
    const swg_class *class = class_of(run, prefix_for(pdg[0], pdg[1]), &l);
    const double M = json_number(item, "m_parent"), m = json_number(item, "m_daughter"),
                 q2 = json_number(item, "q2");
    const double table[] = {M, nominal_mass(all, pdg[1])};
    _Alignas(64) swage_row in[4], out[16] = {{0}};
    fill(in[0], M);
    fill(in[1], m);
    fill(in[2], q2);
    fill(in[3], (M * M + m * m - q2) / (2 * M * m));
    const swage_recoil recoil = {.size = sizeof recoil,
                                 .n = 1,
                                 .isa = run->isa,
                                 .M = in[0],
                                 .m = in[1],
                                 .q2 = in[2],
                                 .w = in[3],
                                 .n_hadrons = 1,
                                 .masses = (const swage_row *)in + 1,
                                 .pdg = pdg,
                                 .table_masses = table};
    swg_class_evaluate(class, &recoil, false, out);
    /* A baryon has the vector and axial components alone. The first of a meson's is not EvtGen's.
     */
    const bool is_baryon = pdg[0] == 5122;
    size_t c = is_baryon ? 2 : 1;
    const cJSON *value =
        is_baryon ? json_at(item, "evtgen")->child : json_at(item, "components")->child->next;
    for (; value; value = value->next, c++)
        require(fabs(out[c][0] - value->valuedouble) <= 1e-11 * fabs(value->valuedouble) + 1e-14,
                "%s for %d -> %d at q2 = %g: component %zu is %.15g, not %.15g",
                json_text(item, "model"), pdg[0], pdg[1], q2, c, out[c][0], value->valuedouble);
}

static void form_factors(void **state) {
    (void)state;
    cJSON *all = load_json(REFERENCE);
    assert_int_equal(cJSON_GetArraySize(json_at(all, "form_factors")), 231);
    for (int isa = 0; isa < 2; isa++) {
        swage_run *run = new_run();
        if (isa == 0)
            run->isa = SWAGE_ISA_BASELINE;
        for (const cJSON *item = json_at(all, "form_factors")->child; item; item = item->next)
            check_form_factors(run, all, item);
        swage_run_free(run);
    }
    cJSON_Delete(all);
}

/* Belle II's numbers for B -> D, from basf2's formulas without their constant factor. */
static void belle_ii_b_to_d(void **state) {
    (void)state;
    static const double rows[][3] = {{0.1, 0.67635, 0.68217},
                                     {3, 0.76494, 0.72463},
                                     {6, 0.88202, 0.77834},
                                     {9, 1.03205, 0.84298},
                                     {11.5, 1.18911, 0.90597}};
    const double masses[] = {5.27966, 1.86966};
    const double constant = 4 * masses[0] * masses[1] / pow(masses[0] + masses[1], 2);
    swage_run *run = new_run();
    for (size_t k = 0; k < COUNT(rows); k++) {
        const swage_ff_query query = {
            .invariants = rows[k], .n_invariants = 1, .masses = masses, .n_masses = 2};
        swage_ff_values result;
        assert_ok(swage_form_factors(run, "BtoD", "EvtGenBGL", &query, &result));
        assert_near(result.values[2].re / constant, rows[k][1], 6e-6);
        assert_near(result.values[1].re / constant, rows[k][2], 6e-6);
        swage_free(result.values);
    }
    swage_run_free(run);
}

/* ---- Tau decays ---- */

typedef struct tau_decay {
    int32_t pdg[SWAGE_MAX_LEGS];
    double p[SWAGE_MAX_LEGS][4];
    size_t n;
} tau_decay;

static tau_decay read_decay(const cJSON *item) {
    tau_decay d = {.n = 0};
    for (const cJSON *it = json_at(item, "particles")->child; it; it = it->next, d.n++) {
        d.pdg[d.n] = (int32_t)json_number(it, "pdg");
        for (int k = 0; k < 4; k++)
            d.p[d.n][k] = cJSON_GetArrayItem(json_at(it, "p"), k)->valuedouble;
    }
    return d;
}

static double square(const double p[4]) {
    return p[0] * p[0] - p[1] * p[1] - p[2] * p[2] - p[3] * p[3];
}

/* Puts the particles in the order of a signature. */
static tau_decay in_order(tau_decay given, const swg_decay *decay) {
    tau_decay d = given;
    for (size_t leg = 0; leg < d.n; leg++) {
        const int32_t code = decay->signature->vertex[leg];
        size_t k = 0;
        while (k + 1 < d.n && given.pdg[k] != (decay->conjugate ? swage_conjugate(code) : code))
            k++;
        memcpy(d.p[leg], given.p[k], sizeof d.p[leg]);
        given.pdg[k] = 0;
    }
    return d;
}

/* The two complex form factors of three pions, which are the legs from 2 on. */
static void three_pion_factors(swage_run *run, const line *l, const tau_decay *d, swage_row *out) {
    _Alignas(64) swage_row masses[3], s[3], q2;
    double Q[4];
    for (int mu = 0; mu < 4; mu++)
        Q[mu] = d->p[2][mu] + d->p[3][mu] + d->p[4][mu];
    fill(q2, square(Q));
    for (size_t k = 0; k < 3; k++) {
        const double *p = d->p[2 + k];
        fill(masses[k], sqrt(square(p)));
        fill(s[k], square((double[]){Q[0] - p[0], Q[1] - p[1], Q[2] - p[2], Q[3] - p[3]}));
    }
    const swage_recoil recoil = {.size = sizeof recoil,
                                 .n = 1,
                                 .isa = run->isa,
                                 .q2 = q2,
                                 .n_hadrons = 3,
                                 .masses = (const swage_row *)masses,
                                 .s = (const swage_row *)s};
    swg_class_evaluate(class_of(run, "Tauto3Pi", l), &recoil, false, out);
}

/* The square of a vertex's amplitude, summed over all spins. */
static double spin_sum(swage_run *run, const line *l, const swg_decay *decay, tau_decay d) {
    _Alignas(64) swage_row p[SWAGE_MAX_LEGS][4], m[SWAGE_MAX_LEGS], out[12], F[6] = {{1}};
    d = in_order(d, decay);
    swage_momenta in = {.size = sizeof in,
                        .n = 1,
                        .isa = run->isa,
                        .signature = decay->signature,
                        .arguments = arguments_of(l),
                        .conjugate = decay->conjugate};
    size_t states = 1;
    for (size_t leg = 0; leg < d.n; leg++) {
        for (int mu = 0; mu < 4; mu++)
            fill(p[leg][mu], d.p[leg][mu]);
        fill(m[leg], sqrt(fmax(square(d.p[leg]), 0)));
        in.p[leg] = (const swage_row *)p[leg];
        in.m[leg] = m[leg];
        states *= decay->amplitude->states[leg];
    }
    decay->amplitude->evaluate(&in, out);
    if (decay->signature->transition)
        three_pion_factors(run, l, &d, F);
    double sum = 0;
    for (size_t s = 0; s < states; s++) {
        double re = 0, im = 0;
        for (size_t t = 0; t < decay->amplitude->n_terms; t++) {
            const double a = out[2 * (t * states + s)][0], b = out[2 * (t * states + s) + 1][0];
            const double x = F[2 * t][0], y = decay->conjugate ? -F[2 * t + 1][0] : F[2 * t + 1][0];
            re += a * x - b * y;
            im += a * y + b * x;
        }
        sum += re * re + im * im;
    }
    return sum;
}

static void tau_decays(void **state) {
    (void)state;
    cJSON *all = load_json(REFERENCE);
    swage_run *run = new_run();
    assert_int_equal(cJSON_GetArraySize(json_at(all, "tau_decays")), 20);
    for (const cJSON *item = json_at(all, "tau_decays")->child; item; item = item->next) {
        const line l = read_line(run, json_text(item, "model"));
        const tau_decay d = read_decay(item);
        int32_t codes[SWAGE_MAX_LEGS];
        memcpy(codes, d.pdg, sizeof codes);
        swg_vertex_sort(codes, d.n);
        const swg_vertex vertex = {codes, d.n}, none = {0};
        assert_ok(swg_model_check(l.model, vertex, arguments_of(&l)));
        const swg_decay *decay = swg_model_decay(run->registry, l.model, vertex, none);
        decay = decay ? decay : swg_registry_decay(run->registry, SWG_ON_TREES, vertex, none);
        require(decay, "%s has no amplitude", swg_vertex_label(vertex).text);
        /* Swage's pseudoscalars have a decay constant, which EvtGen's lack. */
        const double constant = decay->signature->constant != 0 ? decay->signature->constant : 1;
        assert_close(spin_sum(run, &l, decay, d) / pow(G_FERMI * constant, 2),
                     json_number(item, "m2"), 1e-9);
    }
    swage_run_free(run);
    cJSON_Delete(all);
}

/* ---- Lines that are refused ---- */

static void refused_lines(void **state) {
    (void)state;
    static const struct {
        const char *line, *words;
        int32_t pdg[5];
    } cases[] = {
        {"ISGW2", "0 or infinite", {-541, 443, 13, -14}},
        {"ISGW2 1", "no arguments", {-511, 411, 13, -14}},
        {"BC_SMN 1", "no fit", {-541, 441, 13, -14}},
        {"LLSW 0.7 -1", "four D**", {-511, 413, 13, -14}},
        {"BaryonPCR 1 1 1 1", "no formulas", {5122, 2212, 13, -14}},
        {"Lb2Baryonlnu", "density matrix", {5122, 4122, 13, -14}},
        {"TAUHADNU -0.1 0.775 0.149", "5 for two pions", {15, 16, -211, 111}},
        {"VVS_PWAVE 1 0 1 0 0 0", "no p wave", {10413, 423, 211}},
        {"PARTWAVE 0 0 0 0 1 0", "s wave", {20433, 433, 111}},
        {"HELAMP 1 0", "no plugin has the formulas", {10413, 423, 211}},
    };
    swage_run *run = new_run();
    for (size_t k = 0; k < COUNT(cases); k++) {
        const line l = read_line(run, cases[k].line);
        const swg_vertex vertex = {cases[k].pdg, swg_vertex_length(cases[k].pdg)};
        assert_fails(swg_model_check(l.model, vertex, arguments_of(&l)), SWAGE_INVALID,
                     cases[k].words);
    }
    size_t used = 0;
    assert_string_equal(swg_registry_model(run->registry, "BTOXELNU", "BCL", &used)->type->name,
                        "BTOXELNU BCL");
    assert_int_equal(used, 2);
    assert_true(swg_is_model_word(run->registry, "BTOXELNU"));
    assert_null(swg_registry_model(run->registry, "BTOXELNU", "0.1", &used));
    assert_false(swg_is_model_word(run->registry, "HQ"));
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(form_factors), cmocka_unit_test(belle_ii_b_to_d),
        cmocka_unit_test(tau_decays), cmocka_unit_test(refused_lines)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
