/* Hammer's files: a real one, and records that are built here from the layout. The expected numbers
 * come from contracting the stored tensors as Hammer does. */
#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "flat.h"
#include "saved.h"

/* ---- A real file ---- */

static void assert_real_bins(const char *path, double copies) {
    const file_bytes text = read_bytes(extra_path("compat/files/hammer.expected.json").text);
    cJSON *expected = cJSON_Parse((const char *)text.at);
    swage_run *run = open_file(path);
    swage_point *point = swage_run_point(run, SWAGE_NUMERATOR);
    assert_int_equal(cJSON_GetArraySize(json_at(expected, "contractions")), 3);
    for (const cJSON *c = json_at(expected, "contractions")->child; c; c = c->next) {
        double sums[40];
        uint64_t counts[40];
        assert_ok(swage_point_reset(point, NULL));
        for (const cJSON *v = json_at(c, "wilson_coefficients")->child; v; v = v->next)
            assert_ok(swage_point_set(point, json_text(c, "space"), v->string,
                                      v->child->valuedouble, v->child->next->valuedouble));
        const swage_histogram_query query = {.histogram = json_text(c, "histogram"),
                                             .scheme = json_text(c, "scheme")};
        assert_ok(swage_evaluate_histogram(run, &query, NULL, sums, NULL, counts));
        for (int i = 0; i < 40; i++) {
            assert_close(sums[i], copies * cJSON_GetArrayItem(json_at(c, "sumWi"), i)->valuedouble,
                         1e-12);
            assert_int_equal(counts[i], copies * cJSON_GetArrayItem(json_at(c, "n"), i)->valueint);
        }
    }
    swage_run_free(run);
    cJSON_Delete(expected);
    free(text.at);
}

static void a_real_file_gives_its_bins(void **state) {
    (void)state;
    const test_path path = extra_path("compat/files/hammer.dat");
    assert_int_equal(swage_identify_file(path.text), SWAGE_FILE_HAMMER);
    assert_real_bins(path.text, 1);

    cJSON *json = describe_file(path.text);
    assert_string_equal(json_text(json, "format"), "hammer");
    assert_int_equal(cJSON_GetArraySize(json_at(json, "warnings")), 0);
    assert_string_equal(json_text(json_at(json, "input_scheme"), "BD*"), "ISGW2");
    assert_true(cJSON_IsTrue(json_at(json_at(json, "histograms")->child, "upper_edge")));
    cJSON_Delete(json);

    messages log = {0};
    assert_ok(swage_merge_files("one.swage", (const char *[]){path.text}, 1, NULL, NULL));
    assert_ok(swage_merge_files("three.swage", (const char *[]){path.text, "one.swage", path.text},
                                3, gather_message, &log));
    assert_non_null(strstr(log.text, "counted twice"));
    assert_real_bins("three.swage", 3);
}

/* ---- Tensors as Hammer stores them ---- */

enum { SPACE = 1001, CLASS = 3002, K = 7 /* variations of BtoD*BLPRVar */, MOST = 11 * (1 + K) };

/* "-" stands for the sign. */
static const char *const usual[] = {"SM",     "-S_qLlL", "-S_qLlR", "-S_qRlL", "-S_qRlR", "V_qRlL",
                                    "V_qRlR", "V_qLlL",  "V_qLlR",  "-T_qLlL", "-T_qRlR"};
static const char *const baryon[] = {"SM",     "V_qLlL", "V_qRlL",  "-S_qRlL", "-S_qLlL", "-T_qLlL",
                                     "V_qLlR", "V_qRlR", "-S_qRlR", "-S_qLlR", "-T_qRlR"};

/* sign x the sum over two neutrino helicities of |A x|^2, with some amplitude A. */
typedef struct weight {
    const char *const *basis; /* or NULL for the specialization, whose axis has 2 entries */
    size_t n, shifts;         /* the lengths of the two axes; `shifts` is 1 without the second */
    double sign;
    double complex A[2][MOST];
} weight;

static weight any_weight(uint64_t seed, const char *const *basis, bool varied, double sign) {
    weight w = {basis, basis ? 11 : 2, varied ? 1 + K : 1, sign, {{0}}};
    for (size_t k = 0; k < w.n; k++) {
        const bool repeats_sm = basis && strcmp(basis[k], "V_qLlL") == 0;
        const int helicity = basis ? strstr(basis[k], "lR") != NULL : 0;
        for (size_t j = 0; j < w.shifts; j++) {
            const double re = uniform(&seed, -1, 1), im = uniform(&seed, -1, 1);
            w.A[helicity][k * w.shifts + j] = repeats_sm ? w.A[0][j] : re + im * I;
        }
    }
    return w;
}

static double complex parameter(swage_run *run, swage_side side, const char *group,
                                const char *name) {
    swage_complex value;
    assert_ok(swage_point_get(swage_run_point(run, side), group, name, &value));
    return value.re + value.im * I;
}

static double value_of(const weight *w, swage_run *run, swage_side side) {
    double complex sums[2] = {0, 0};
    require(w->shifts > 0, "an axis is empty");
    for (size_t i = 0; i < w->n * w->shifts; i++) {
        const size_t k = i / w->shifts, j = i % w->shifts;
        const char *name = w->basis ? w->basis[k] : NULL;
        double complex x = name ? parameter(run, side, "BtoCTauNu", name + (*name == '-'))
                           : k  ? parameter(run, side, "BtoCTauNu@Spec", "y")
                                : 1;
        x = conj(name && *name == '-' ? -x : x);
        if (j)
            x *= parameter(run, side, "BtoD*BLPRVar",
                           swage_name(run, SWAGE_LIST_PARAMETERS, "BtoD*BLPRVar", j - 1));
        sums[0] += w->A[0][i] * x;
        sums[1] += w->A[1][i] * x;
    }
    return w->sign * creal(sums[0] * conj(sums[0]) + sums[1] * conj(sums[1]));
}

static double complex entry_of(const weight *w, size_t a, size_t b) {
    return w->sign * (w->A[0][a] * conj(w->A[0][b]) + w->A[1][a] * conj(w->A[1][b]));
}

/* With variations the axes are in a mixed order: -CLASS, SPACE, CLASS, -SPACE. */
static node array_of(const weight *w) {
    static double complex values[MOST * MOST];
    static uint32_t positions[MOST * MOST];
    const size_t n = w->n, m = w->shifts;
    size_t count = 0;
    for (uint32_t at = 0; at < n * n * m * m; at++) {
        values[count] =
            entry_of(w, at / (n * m) % n * m + at / n % m, at % n * m + at / (n * m * n));
        positions[count] = at;
        count += values[count] != 0;
    }
    return TABLE(flat_vector(values, count, 16), flat_vector(positions, count, 4),
                 m > 1 ? VECTOR(int16_t, -CLASS, SPACE, CLASS, -SPACE)
                       : VECTOR(int16_t, SPACE, -SPACE),
                 m > 1 ? VECTOR(uint16_t, m, n, m, n) : VECTOR(uint16_t, n, n), NULL,
                 w->basis ? NULL
                 : m > 1  ? VECTOR(uint8_t, 1, 3)
                          : VECTOR(uint8_t, 0, 1),
                 w->basis ? NULL : VECTOR(uint32_t, 77, 77));
}

static node tensor_of(const weight *w) {
    return TABLE(flat_text("w"), flat_number(2, 1), array_of(w));
}

static node scalar(double value) {
    return TABLE(NULL, flat_number(1, 1), flat_boxed((double[]){value, 0}, 16));
}

static node products(node factors, node terms) {
    return TABLE(NULL, flat_number(3, 1), TABLE(factors, terms));
}

/* The weight times its conjugate, multiplied out. */
static node square_of(const weight *w) {
    static double complex values[11 * 11 * 11 * 11];
    static uint32_t positions[COUNT(values)];
    for (uint32_t at = 0; at < COUNT(values); at++) {
        values[at] =
            entry_of(w, at / 1331, at / 121 % 11) * conj(entry_of(w, at / 11 % 11, at % 11));
        positions[at] = at;
    }
    return TABLE(
        NULL, flat_number(2, 1),
        TABLE(flat_vector(values, COUNT(values), 16), flat_vector(positions, COUNT(values), 4),
              VECTOR(int16_t, SPACE, -SPACE, -SPACE, SPACE), VECTOR(uint16_t, 11, 11, 11, 11)));
}

/* ---- Records ---- */

static node strings(const char *a, const char *b) {
    return b ? LIST(flat_text(a), flat_text(b)) : LIST(flat_text(a));
}

static node scheme(const char *name, const char *parametrization) {
    return TABLE(flat_text(name), NULL, NULL, strings("BD*", NULL), strings(parametrization, NULL));
}

static node setting(const char *path, int type, node value) {
    return TABLE(flat_text(path), flat_number(type, 1), value);
}

/* The specialization is SM = 1, S_qLlL = 0.5i y, T_qLlL = 0.1 + 0.2i. */
static swage_record header(void) {
    const node vectors =
        TABLE(VECTOR(double complex, 1, 0.5 * I, -0.1 + 0.2 * I), VECTOR(uint32_t, 0, 3, 18),
              VECTOR(int16_t, SPACE, -SPACE), VECTOR(uint16_t, 11, 2));
    const node settings =
        LIST(setting("Hammer:Units", 4, TABLE(flat_text("MeV"))),
             setting("Hammer:CalcHistograms", 1, flat_boxed(&(bool){true}, 1)),
             setting("BtoD*BLPRVar:first", 3, flat_boxed(&(double){0.25}, 8)),
             setting("BtoD*BLPRVar:ErrNames", 7,
                     TABLE(LIST(flat_text("first"), flat_text("b"), flat_text("c"), flat_text("d"),
                                flat_text("e"), flat_text("f"), flat_text("g")))),
             setting("BtoD*BLPRVar:RhoSq", 2, flat_boxed(&(int32_t){2}, 4)),
             setting("BtoD*BGL:avec", 6, TABLE(VECTOR(double, 0.1, 0.2, 0.3))),
             setting("Unknown:matrix", 8,
                     TABLE(LIST(TABLE(VECTOR(double, 1, 2)), TABLE(VECTOR(double, 3, 4))))),
             setting("Numerator:BtoCTauNu:S_qLlL", 5, flat_boxed((double[]){0.3, 0.4}, 16)),
             setting("Denominator:BtoCTauNu:V_qRlL", 5, flat_boxed((double[]){0.1, -0.1}, 16)));
    return flat_record(
        SWAGE_RECORD_HEADER,
        TABLE(LIST(scheme("Denominator", "ISGW2"), scheme("Var", "BLPRVar")),
              TABLE(LIST(TABLE(strings("BD*TauNu", "D*DPi")))),
              LIST(TABLE(NULL), TABLE(strings("TauEllNuNu", NULL))), settings,
              LIST(TABLE(flat_text("BtoCTauNu"), flat_text("Spec"), strings("y", NULL), vectors)),
              flat_number(2, 3)));
}

/* One bin with its under- and overflow. */
static swage_record definition(const char *name, node fixed_labels, node fixed) {
    return flat_record(SWAGE_RECORD_DEFINITION,
                       TABLE(flat_text(name), VECTOR(uint16_t, 3), flat_number(1, 1),
                             LIST(TABLE(VECTOR(double, 0, 1))), NULL, flat_number(1, 1),
                             fixed_labels, fixed));
}

static swage_record histogram(const char *name, const char *specialization, node sum,
                              node squares) {
    return flat_record(SWAGE_RECORD_HISTOGRAM,
                       TABLE(flat_text(name), TABLE(LIST(TABLE(VECTOR(uint64_t, 9, 5)))),
                             flat_text("Var"), VECTOR(uint64_t, 2), LIST(sum), LIST(squares),
                             VECTOR(uint16_t, 2),
                             specialization ? flat_text(specialization) : NULL));
}

static swage_run *run_with_header(messages *log) {
    swage_run *run = NULL;
    const swage_record record = header();
    assert_ok(swage_run_new(&run));
    assert_ok(swage_load_record(run, &record, false, NULL));
    swage_set_log(run, gather_message, log, SWAGE_WARNING, 0);
    return run;
}

static void a_header_gives_its_settings(void **state) {
    (void)state;
    messages log = {0};
    swage_run *run = run_with_header(&log);
    swage_value value;
    char *card = NULL;
    assert_true(swage_unit(run) == 1e-3);
    assert_true(parameter(run, SWAGE_NUMERATOR, "BtoCTauNu", "S_qLlL") == 0.3 + 0.4 * I);
    assert_true(parameter(run, SWAGE_DENOMINATOR, "BtoCTauNu", "S_qLlL") == 0);
    assert_true(parameter(run, SWAGE_DENOMINATOR, "BtoCTauNu", "V_qRlL") == 0.1 - 0.1 * I);
    assert_true(parameter(run, SWAGE_NUMERATOR, "BtoD*BLPRVar", "first") == 0.25);
    assert_ok(swage_get_option(run, "BtoD*BLPRVar", "RhoSq", &value, NULL, NULL));
    assert_true(value.numbers[0] == 2);
    assert_ok(swage_get_option(run, "BtoD*BGL", "avec", &value, NULL, NULL));
    assert_true(value.columns == 3 && value.numbers[2] == 0.3);
    assert_ok(swage_write_card(run, &card));
    assert_true(strstr(card, "D*DPi") && strstr(card, "TauEllNuNu") && strstr(card, "ISGW2"));
    swage_free(card);
    swage_run_free(run);
}

static void assert_overflow(swage_run *run, const char *name, const char *specialization,
                            double sum, double squares) {
    double w[3], w2[3];
    uint64_t counts[3];
    const swage_histogram_query query = {.histogram = name, "Var", specialization};
    assert_ok(swage_evaluate_histogram(run, &query, NULL, w, w2, counts));
    assert_close(w[2], sum, 1e-11);
    assert_close(w2[2], squares, 1e-11);
    assert_int_equal(counts[2], 2);
}

static void load_all(swage_run *run, const swage_record *records, size_t n) {
    for (size_t i = 0; i < n; i++)
        assert_ok(swage_load_record(run, &records[i], false, NULL));
}

static node term(node indices, node flags) { return TABLE(indices, flags); }

/* Two events, the second with a negative weight, as sums of products. */
static swage_record two_events(const char *name, const weight *a, const weight *b) {
    const node factors = LIST(array_of(a), array_of(b)), plain = VECTOR(bool, false);
    const node mirrored = VECTOR(bool, false, true);
    return histogram(
        name, a->basis ? NULL : "Spec",
        products(factors, LIST(term(VECTOR(uint16_t, 0), plain), term(VECTOR(uint16_t, 1), plain))),
        products(factors, LIST(term(VECTOR(uint16_t, 0, 0), mirrored),
                               term(VECTOR(uint16_t, 1, 1), mirrored))));
}

static void histograms_give_what_hammer_would(void **state) {
    (void)state;
    messages log = {0};
    swage_run *run = run_with_header(&log);
    set_any_point(run, 2);
    for (int i = 0; i < 4; i++) {
        const char *const *basis = i / 2 ? NULL : usual;
        const weight a = any_weight(1, basis, i % 2, 1), b = any_weight(2, basis, i % 2, -0.3);
        const double x = value_of(&a, run, SWAGE_NUMERATOR), y = value_of(&b, run, SWAGE_NUMERATOR);
        load_all(run, (swage_record[]){definition("sums", NULL, NULL), two_events("sums", &a, &b)},
                 2);
        assert_overflow(run, "sums", basis ? NULL : "Spec", x + y, x * x + y * y);
        assert_ok(swage_remove_histogram(run, "sums"));
    }

    const weight a = any_weight(3, usual, false, 1), b = any_weight(4, usual, false, 1);
    const double x = value_of(&a, run, SWAGE_NUMERATOR), y = value_of(&b, run, SWAGE_NUMERATOR);
    const node both = LIST(array_of(&a), array_of(&b));
    const swage_record records[] = {
        definition("dense", NULL, NULL),
        histogram("dense", NULL, tensor_of(&a), square_of(&a)),
        definition("scalar", NULL, NULL),
        histogram("scalar", NULL, scalar(-1.5), scalar(4)),
        definition("pair", NULL, NULL),
        histogram(
            "pair", NULL, products(both, LIST(term(VECTOR(uint16_t, 0, 1), VECTOR(bool, 0, 0)))),
            products(both, LIST(term(VECTOR(uint16_t, 0, 1, 0, 1), VECTOR(bool, 0, 0, 1, 1)))))};
    load_all(run, records, COUNT(records));
    assert_overflow(run, "dense", NULL, x, x * x);
    assert_overflow(run, "scalar", NULL, -1.5, 4);
    assert_overflow(run, "pair", NULL, x * y, x * x * y * y);

    /* The general bins stand in for a specialization, whose vectors were in the stored basis. */
    swage_point *point = swage_run_point(run, SWAGE_NUMERATOR);
    const double complex scalar_coupling =
        0.5 * I * parameter(run, SWAGE_NUMERATOR, "BtoCTauNu@Spec", "y");
    assert_ok(swage_point_reset(point, "BtoCTauNu"));
    assert_ok(swage_point_set(point, "BtoCTauNu", "T_qLlL", 0.1, 0.2));
    assert_ok(swage_point_set(point, "BtoCTauNu", "S_qLlL", creal(scalar_coupling),
                              cimag(scalar_coupling)));
    const double z = value_of(&a, run, SWAGE_NUMERATOR);
    assert_ok(swage_point_reset(point, "BtoCTauNu"));
    assert_overflow(run, "dense", "Spec", z, z * z);
    assert_string_equal(log.text, "");
    swage_run_free(run);
}

static swage_record rates(const weight *w, uint64_t id) {
    return flat_record(SWAGE_RECORD_RATES,
                       TABLE(LIST(TABLE(flat_number(id, 8), LIST(tensor_of(w), tensor_of(w)),
                                        strings("Var", "Denominator")))));
}

static void rates_are_read_in_their_own_basis(void **state) {
    (void)state;
    static const int32_t vertices[][4] = {
        {511, -413, -15, 16}, {5122, 14122, 13, -14}, {-5122, -4124, -15, 16}};
    messages log = {0};
    swage_run *run = run_with_header(&log);
    set_any_point(run, 3);
    for (size_t i = 0; i < COUNT(vertices); i++) {
        const weight w = any_weight(i, i ? baryon : usual, false, 1e-12);
        const swage_record record = rates(&w, swage_vertex_id(vertices[i], 4));
        double rate = 0;
        assert_ok(swage_load_record(run, &record, true, NULL));
        assert_ok(swage_rate(run, NULL, vertices[i], 4, "Var", NULL, &rate));
        assert_close(rate, value_of(&w, run, SWAGE_NUMERATOR), 1e-12);
        assert_ok(swage_rate(run, NULL, vertices[i], 4, SWAGE_INPUT_SCHEME, NULL, &rate));
        assert_close(rate, value_of(&w, run, SWAGE_DENOMINATOR), 1e-12);
    }
    assert_string_equal(log.text, "");

    /* In the wrong basis, the two helicities seem to interfere. */
    const weight w = any_weight(1, baryon, false, 1);
    const swage_record record = rates(&w, 1);
    assert_ok(swage_load_record(run, &record, true, NULL));
    assert_non_null(strstr(log.text, "cannot have"));
    swage_run_free(run);
}

static node process(uint64_t id, bool included, const weight *w) {
    const uint64_t first = swage_vertex_id((int32_t[]){511, -413, -15, 16}, 4),
                   second = swage_vertex_id((int32_t[]){-413, -421, -211}, 3);
    return TABLE(TABLE(flat_number(id, 8), VECTOR(uint64_t, first, 12345, included ? second : 1)),
                 TABLE(NULL, NULL, NULL, NULL, NULL, strings("Denominator", "Var"),
                       LIST(scalar(1), tensor_of(w)), w->basis ? NULL : strings("", "Spec")));
}

static swage_record event(const weight *w) {
    return flat_record(SWAGE_RECORD_EVENTS, TABLE(NULL, flat_double(-2),
                                                  LIST(process(7, false, w), process(8, true, w))));
}

static void events_give_their_weights(void **state) {
    (void)state;
    messages log = {0};
    swage_run *run = run_with_header(&log);
    swage_batch *batch = NULL;
    const weight general = any_weight(5, usual, true, 1),
                 specialized = any_weight(6, NULL, true, 1);
    const weight negative = any_weight(5, usual, false, -1);
    const swage_record records[] = {event(&general), event(&negative), event(&specialized)};
    double weights[2];
    uint64_t ids[2];
    set_any_point(run, 4);
    assert_ok(swage_batch_new(run, &batch));
    assert_ok(swage_load_events(batch, &records[0], false));
    assert_ok(swage_load_events(batch, &records[1], false));
    assert_int_equal(swage_batch_processes(batch, 0, ids, 2), 1);
    assert_int_equal(ids[0], 8);
    assert_int_equal(swage_batch_outcome(batch, 1, NULL), SWAGE_EVENT_FAILED);
    assert_ok(swage_batch_weights(batch, NULL, "Var", NULL, weights));
    assert_close(weights[0], -2 * value_of(&general, run, SWAGE_NUMERATOR), 1e-12);
    swage_batch_clear(batch);
    assert_ok(swage_load_events(batch, &records[2], false));
    assert_ok(swage_batch_weights(batch, NULL, "Var", "Spec", weights));
    assert_close(weights[0], -2 * value_of(&specialized, run, SWAGE_NUMERATOR), 1e-12);
    assert_string_equal(log.text, "");
    swage_batch_free(batch);
    swage_run_free(run);
}

static bool add_weights(void *context, swage_batch *batch) {
    double weights[4] = {0};
    assert_in_range(swage_batch_size(batch), 1, 4);
    assert_ok(swage_batch_weights(batch, NULL, "Var", NULL, weights));
    *(double *)context += weights[0] + weights[1] + weights[2] + weights[3];
    return true;
}

static void a_whole_file_loads_and_merges(void **state) {
    (void)state;
    const weight a = any_weight(1, usual, false, 1), b = any_weight(2, NULL, false, 1);
    const node shifts = TABLE(VECTOR(double complex, 1, 0.5), VECTOR(uint32_t, 0, 2),
                              VECTOR(int16_t, CLASS), VECTOR(uint16_t, 1 + K));
    const swage_record records[] = {
        event(&a),
        definition("fixed", VECTOR(int16_t, CLASS, -CLASS), LIST(shifts, shifts)),
        two_events("fixed", &a, &a),
        definition("specialized", NULL, NULL),
        two_events("specialized", &b, &b),
        header(),
        rates(&a, 3),
        event(&a)};
    write_hammer_file("hammer.dat", records, COUNT(records));
    cJSON *json = describe_file("hammer.dat");
    const cJSON *fixed = json_at(json_at(json, "histograms")->child, "fixed_shifts");
    assert_true(json_number(json, "saved_events") == 2);
    assert_true(cJSON_GetArrayItem(json_at(fixed, "BtoD*BLPRVar"), 1)->valuedouble == 0.5);
    cJSON_Delete(json);

    assert_ok(swage_merge_files("sum.swage", (const char *[]){"hammer.dat"}, 1, NULL, NULL));
    for (int converted = 0; converted < 2; converted++) {
        const char *path = converted ? "sum.swage" : "hammer.dat";
        swage_run *run = open_file(path);
        double total = 0;
        assert_true(parameter(run, SWAGE_NUMERATOR, "BtoCTauNu", "S_qLlL") == 0);
        assert_true(parameter(run, SWAGE_NUMERATOR, "BtoD*BLPRVar", "first") == 0);
        assert_string_equal(swage_name(run, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, "specialized", 0),
                            "Spec");
        set_any_point(run, 1);
        const double x = value_of(&a, run, SWAGE_NUMERATOR);
        assert_overflow(run, "fixed", NULL, 2 * x, 2 * x * x);
        assert_ok(swage_read_saved_events(run, path, add_weights, &total));
        assert_close(total, -4 * x, 1e-12);
        swage_run_free(run);
    }

    char *text = NULL;
    const file_bytes whole = read_bytes("hammer.dat");
    write_bytes("short.dat", whole.at, whole.n - 1);
    assert_fails(swage_describe_file("short.dat", false, &text), SWAGE_INVALID, "cut short");
    free(whole.at);
}

static node one_entry(uint32_t position, node labels, node lengths) {
    return TABLE(NULL, flat_number(2, 1),
                 TABLE(VECTOR(double complex, 1), VECTOR(uint32_t, position), labels, lengths));
}

static void bad_records_are_refused(void **state) {
    (void)state;
    const node pair = VECTOR(int16_t, SPACE, -SPACE), square = VECTOR(uint16_t, 11, 11);
    const struct {
        node tensor;
        const char *words;
    } cases[] = {
        {one_entry(121, pair, square), "outside its tensor"},
        {one_entry(0, pair, VECTOR(uint16_t, 11)), "differ in length"},
        {one_entry(0, pair, VECTOR(uint16_t, 12, 12)), "has the length 12"},
        {one_entry(0, VECTOR(int16_t, SPACE, SPACE), square), "pairs of axes"},
        {one_entry(0, VECTOR(int16_t, 2002, -2002), square), "the label 2002"},
        {one_entry(0, VECTOR(int16_t, CLASS, -CLASS), square), "10 variations of BtoD*BLPRVar"},
        {one_entry(0, VECTOR(int16_t, 3001, -3001), square), "variations of BtoD:"},
        {products(LIST(TABLE(NULL)), LIST(term(VECTOR(uint16_t, 1), VECTOR(bool, 0)))),
         "unknown factor"},
        {scalar(NAN), "not finite"},
    };
    messages log = {0};
    swage_run *run = run_with_header(&log);
    swage_record record = definition("h", NULL, NULL);
    assert_ok(swage_load_record(run, &record, false, NULL));
    for (size_t i = 0; i < COUNT(cases); i++) {
        record = histogram("h", NULL, cases[i].tensor, scalar(1));
        assert_fails(swage_load_record(run, &record, false, NULL), SWAGE_INVALID, cases[i].words);
    }
    /* This payload ends with something that is read. */
    for (record = histogram("h", "Spec", scalar(1), scalar(1)); record.size--;)
        assert_fails(swage_load_record(run, &record, false, NULL), SWAGE_INVALID, "malformed");
    size_t groups = 1;
    assert_ok(
        swage_histogram_groups(run, &(swage_histogram_query){.histogram = "h", "Var"}, &groups));
    assert_int_equal(groups, 0);
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_real_file_gives_its_bins),
        cmocka_unit_test(a_header_gives_its_settings),
        cmocka_unit_test(histograms_give_what_hammer_would),
        cmocka_unit_test(rates_are_read_in_their_own_basis),
        cmocka_unit_test(events_give_their_weights),
        cmocka_unit_test(a_whole_file_loads_and_merges),
        cmocka_unit_test(bad_records_are_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
