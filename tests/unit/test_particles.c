/* Names, codes, vertex strings and IDs, against reference/particles.json. */
#include <stdlib.h>
#include <string.h>

#include "event/codes.h"
#include "event/particle_data.h"
#include "event/vertex.h"
#include "support.h"

enum { MOST = 32 };

static int load(void **state) {
    *state = load_json("reference/particles.json");
    return 0;
}

static int unload(void **state) {
    cJSON_Delete(*state);
    return 0;
}

static size_t read_codes(const cJSON *list, int32_t codes[MOST]) {
    size_t n = 0;
    const cJSON *code = NULL;
    cJSON_ArrayForEach(code, list) codes[n++] = code->valueint;
    return n;
}

static uint64_t read_id(const cJSON *item, const char *key) {
    return strtoull(json_text(item, key), NULL, 10);
}

static void knows_every_name(void **state) {
    const cJSON *name = NULL;
    size_t count = 0;
    cJSON_ArrayForEach(name, json_at(*state, "names")) {
        int32_t expected[MOST], got[MOST];
        const size_t n = read_codes(name, expected);
        require(swage_particle_codes(name->string, got, MOST) == n, "%s", name->string);
        assert_memory_equal(got, expected, n * sizeof *got);
        assert_non_null(swg_particle_name(count++));
    }
    assert_int_equal(count, 136);
    assert_null(swg_particle_name(count));
    assert_int_equal(swage_particle_codes("D**", NULL, 0), 16);
    assert_int_equal(swage_particle_codes("pi", NULL, 0), 0);
}

static void knows_every_particle(void **state) {
    const cJSON *entry = NULL;
    cJSON_ArrayForEach(entry, json_at(*state, "particles")) {
        const int32_t pdg = (int32_t)json_number(entry, "pdg"), anti = swage_conjugate(pdg);
        const cJSON *width = json_at(entry, "width");
        assert_close(swg_table_mass(anti), json_number(entry, "mass"), 0);
        assert_close(swg_table_width(pdg), cJSON_IsNull(width) ? -1 : width->valuedouble, 1e-15);
        assert_int_equal(swage_three_charge(pdg), (int)json_number(entry, "three_charge"));
        assert_int_equal(swage_three_charge(anti), -swage_three_charge(pdg));
        assert_int_equal(swage_spin_states(anti), (int)json_number(entry, "spin_states"));
    }
    assert_close(swg_table_mass(221), -1, 0);
}

static void reads_any_code(void **state) {
    (void)state;
    static const struct {
        int32_t pdg, conjugate;
        int three_charge, baryons;
        bool b_hadron;
    } cases[] = {{5, -5, -1, 0, false},
                 {21, 21, 0, 0, false},
                 {-24, 24, -3, 0, false},
                 {130, 130, 0, 0, false},
                 {310, 310, 0, 0, false},
                 {311, -311, 0, 0, false},
                 {-323, 323, -3, 0, false},
                 {20213, -20213, 3, 0, false},
                 {300553, 300553, 0, 0, false},
                 {9010221, 9010221, 0, 0, false},
                 {-10523, 10523, -3, 0, true},
                 {543, -543, 3, 0, true},
                 {2224, -2224, 6, 1, false},
                 {-3334, 3334, 3, -1, false},
                 {5132, -5132, -3, 1, true},
                 {5101, -5101, -2, 0, false},
                 {1000822080, -1000822080, 246, 208, false}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_int_equal(swage_conjugate(cases[i].pdg), cases[i].conjugate);
        assert_int_equal(swage_three_charge(cases[i].pdg), cases[i].three_charge);
        assert_int_equal(swage_baryon_number(cases[i].pdg), cases[i].baryons);
        assert_int_equal(swg_is_b_hadron(cases[i].pdg), cases[i].b_hadron);
    }
    assert_int_equal(swage_conjugate(INT32_MIN), INT32_MIN);
}

static void check_strings(const cJSON *cases, const char *key,
                          swage_status (*expand)(const char *, int32_t **)) {
    const cJSON *item = NULL, *vertex = NULL;
    cJSON_ArrayForEach(item, cases) {
        const char *text = json_text(item, "string");
        int32_t *list = NULL, codes[MOST];
        if (!json_at(item, key)->child) {
            assert_fails(expand(text, &list), SWAGE_UNKNOWN, text);
            continue;
        }
        assert_ok(expand(text, &list));
        const int32_t *at = list;
        cJSON_ArrayForEach(vertex, json_at(item, key)) {
            const swg_vertex wanted = {codes, read_codes(vertex, codes)};
            require(swg_vertex_compare(wanted, (swg_vertex){at, swg_vertex_length(at)}) == 0,
                    "%s lacks %s", text, swg_vertex_label(wanted).text);
            at += wanted.n + 1;
        }
        require(*at == 0, "%s has too many vertices", text);
        swage_free(list);
    }
}

static void expands_strings(void **state) {
    check_strings(json_at(*state, "vertex_strings"), "vertices", swage_expand_vertex);
    check_strings(json_at(*state, "hadronic_strings"), "transitions", swage_expand_transition);
}

static void writes_strings_that_read_back(void **state) {
    (void)state;
    static const struct {
        int32_t pdg[6];
        const char *text;
    } cases[] = {{{-511, 413, -16, 15}, "B0barD*+NutbarTau-"},
                 {{421, 310, 211, -211}, "D0K0SPi+Pi-"},
                 {{4122, 2212, 130}, "Lc+(2212)K0L"},
                 {{5122, 4122, 311, -211}, "Lb0Lc+K0Pi-"},
                 {{-3122, -2212, 211}, "(-3122)(-2212)Pi+"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const size_t n = swg_vertex_length(cases[i].pdg);
        char *text = NULL;
        int32_t *list = NULL;
        assert_ok(swage_vertex_string(cases[i].pdg, n, &text));
        assert_string_equal(text, cases[i].text);
        assert_string_equal(swg_vertex_label((swg_vertex){cases[i].pdg, n}).text, text);
        assert_ok(swage_expand_vertex(text, &list));
        assert_memory_equal(list, cases[i].pdg, n * sizeof *list);
        assert_int_equal(list[n] | list[n + 1], 0);
        swage_free(text);
        swage_free(list);
    }
}

static void suggests_the_nearest_string(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"D*Dpi", "mean 'D*DPi'"},
                                           {"BD*taunu", "mean 'BD*TauNu'"},
                                           {"BD*TuaNu", "mean 'BD*TauNu'"},
                                           {"BDstarMuNu", "mean 'BD*MuNu'"},
                                           {"BD*TauNuu", "mean 'BD*TauNu'"},
                                           {"bD*TauNU", "mean 'BD*TauNu'"},
                                           {"BD*Tau", "mean 'BD*TauNu'"},
                                           {"BcJ/psiMuNu", "mean 'BcJpsiMuNu'"},
                                           {"B+D+Mu+Num", "conserves charge"},
                                           {"B0", "is no decay"},
                                           {"", "is no decay"},
                                           {"BD*Quixotical", "'Quixotical'"},
                                           {"B0(0)", "unknown"},
                                           {"B0(4294967807)", "unknown"}};
    int32_t *list = NULL;
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_fails(swage_expand_vertex(cases[i][0], &list), SWAGE_UNKNOWN, cases[i][1]);
    assert_fails(swage_expand_transition("BsDS*", &list), SWAGE_UNKNOWN, "mean 'BsDs*'");
}

static void bounds_the_expansion(void **state) {
    (void)state;
    int32_t *list = NULL;
    assert_ok(swage_expand_vertex("BDPiPiPiPiPiPiPiPiPiPiPiPiPiPiPiPi", &list));
    swage_free(list);
    assert_fails(swage_expand_vertex("BD**D**D**D**KKKKLepLepNuNu", &list), SWAGE_LIMIT,
                 "too many vertices");
    char text[2001] = "";
    memset(text, 'B', sizeof text - 1);
    assert_fails(swage_expand_vertex(text, &list), SWAGE_LIMIT, "more than 1024 particles");
}

static void computes_ids(void **state) {
    const cJSON *item = NULL, *vertex = NULL;
    int32_t pdg[MOST] = {0};
    cJSON_ArrayForEach(item, json_at(*state, "vertex_ids")) {
        const size_t n = read_codes(json_at(item, "vertex"), pdg);
        assert_int_equal(swg_vertex_id_v1((swg_vertex){pdg, n}), read_id(item, "v1"));
        const int32_t first = pdg[1];
        pdg[1] = pdg[n - 1];
        pdg[n - 1] = first;
        assert_int_equal(swage_vertex_id(pdg, n), read_id(item, "v2"));
    }
    cJSON_ArrayForEach(item, json_at(*state, "process_ids")) {
        swage_particle tree[MOST] = {{.parent = SWAGE_HEAD}};
        int32_t n = 1;
        cJSON_ArrayForEach(vertex, json_at(item, "vertices")) {
            const size_t legs = read_codes(vertex, pdg);
            int32_t parent = n - 1;
            while (parent > 0 && tree[parent].pdg != pdg[0])
                parent--;
            tree[parent].pdg = pdg[0];
            for (size_t i = legs; i-- > 1;)
                tree[n++] = (swage_particle){.pdg = pdg[i], .parent = parent};
        }
        uint64_t id = 0;
        assert_ok(swage_process_id(tree, (size_t)n, &id));
        assert_int_equal(id, read_id(item, "v2"));
        /* A vertex that repeats its parent does not count. */
        tree[n] = (swage_particle){.pdg = tree[n - 1].pdg, .parent = n - 1};
        assert_ok(swage_process_id(tree, (size_t)n + 1, &id));
        assert_int_equal(id, read_id(item, "v2"));
    }
}

static void conjugates_in_canonical_order(void **state) {
    (void)state;
    int32_t pdg[] = {-15, 211, 211, -211, 111, -16};
    const int32_t expected[] = {15, 211, -211, -211, 111, 16};
    swg_vertex_conjugate(pdg, COUNT(pdg));
    assert_memory_equal(pdg, expected, sizeof pdg);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(knows_every_name),
        cmocka_unit_test(knows_every_particle),
        cmocka_unit_test(reads_any_code),
        cmocka_unit_test(expands_strings),
        cmocka_unit_test(writes_strings_that_read_back),
        cmocka_unit_test(suggests_the_nearest_string),
        cmocka_unit_test(bounds_the_expansion),
        cmocka_unit_test(computes_ids),
        cmocka_unit_test(conjugates_in_canonical_order),
    };
    return cmocka_run_group_tests(tests, load, unload);
}
