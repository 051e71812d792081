/* The whole-run expectations of Hammer's unit tests: reference/end-to-end.json. */
#include <stdio.h>
#include <string.h>

#include "support.h"

enum { MOST = 32 };

static const cJSON *maybe(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static const char *text_or(const cJSON *object, const char *key, const char *otherwise) {
    return maybe(object, key) ? json_text(object, key) : otherwise;
}

static size_t index_or_zero(const cJSON *object, const char *key) {
    return maybe(object, key) ? (size_t)json_number(object, key) : 0;
}

static size_t texts_of(const cJSON *list, const char *texts[MOST]) {
    size_t n = 0;
    for (const cJSON *item = list->child; item; item = item->next)
        texts[n++] = item->valuestring;
    return n;
}

static size_t numbers_of(const cJSON *list, double numbers[MOST]) {
    size_t n = 0;
    for (const cJSON *item = list->child; item; item = item->next)
        numbers[n++] = item->valuedouble;
    return n;
}

#define EACH(item, collection)                                                                     \
    for (const cJSON *item = (collection) ? (collection)->child : NULL; item; item = item->next)

static void add_scheme(swage_run *run, const char *name, const cJSON *choices) {
    EACH(choice, choices) { choose(run, name, choice->string, choice->valuestring); }
}

static void set_vector(swage_run *run, const cJSON *definition, const char *coordinate,
                       const cJSON *vector) {
    const char *names[MOST];
    swage_complex values[MOST];
    size_t n = 0;
    EACH(entry, vector) {
        names[n] = entry->string;
        values[n++] = (swage_complex){entry->valuedouble, 0};
    }
    assert_ok(swage_set_specialization(run, json_text(definition, "name"),
                                       json_text(definition, "space"), coordinate, names, values,
                                       n));
}

static void add_specialization(swage_run *run, const cJSON *definition) {
    const char *coordinates[MOST];
    size_t n = 0;
    EACH(vector, json_at(definition, "basis")) { coordinates[n++] = vector->string; }
    assert_ok(swage_add_specialization(run, json_text(definition, "name"),
                                       json_text(definition, "space"), coordinates, n));
    if (maybe(definition, "origin"))
        set_vector(run, definition, NULL, json_at(definition, "origin"));
    EACH(vector, json_at(definition, "basis")) {
        set_vector(run, definition, vector->string, vector);
    }
}

static void add_histogram(swage_run *run, const cJSON *definition) {
    const char *name = json_text(definition, "name");
    double bins[MOST] = {0}, range[MOST] = {0};
    swage_axis axes[MOST];
    const size_t n = numbers_of(json_at(definition, "bins"), bins);
    for (size_t k = 0; k < n; k++) {
        numbers_of(cJSON_GetArrayItem(json_at(definition, "ranges"), (int)k), range);
        axes[k] = (swage_axis){.bins = (size_t)bins[k], .low = range[0], .high = range[1]};
    }
    assert_ok(swage_add_histogram(run, name, axes, n, SWAGE_HISTOGRAM_UPPER_EDGE));
    EACH(specialization, json_at(definition, "specializations")) {
        char option[128];
        snprintf(option, sizeof option, "CalcGeneralHistogram_%s", name);
        assert_ok(*specialization->valuestring
                      ? swage_specialize_histogram(run, name, specialization->valuestring, true)
                      : swage_set_flag(run, "Histos", option, true));
    }
}

static swage_run *set_up(const cJSON *test) {
    swage_run *run = new_run();
    const char *texts[MOST];
    assert_ok(swage_set_flag(run, "Swage", "DenominatorWeights", true));
    assert_ok(swage_set_units(run, text_or(test, "units", "GeV")));
    EACH(rule, json_at(test, "include")) {
        assert_ok(swage_include(run, texts, texts_of(rule, texts)));
    }
    EACH(scheme, json_at(test, "schemes")) { add_scheme(run, scheme->string, scheme); }
    add_scheme(run, SWAGE_INPUT_SCHEME, json_at(test, "input_scheme"));
    EACH(definition, maybe(test, "specializations")) { add_specialization(run, definition); }
    EACH(name, maybe(test, "in_weights")) {
        assert_ok(swage_specialize_weights(run, name->valuestring, true));
    }
    EACH(definition, maybe(test, "histograms")) { add_histogram(run, definition); }
    assert_ok(swage_start(run));
    EACH(call, maybe(test, "rename")) {
        char group[128];
        snprintf(group, sizeof group, "%s%s", call->child->valuestring,
                 call->child->next->valuestring);
        assert_ok(
            swage_rename_variations(run, group, texts, texts_of(call->child->next->next, texts)));
    }
    if (maybe(test, "options")) { /* JSON is YAML */
        char *options = cJSON_PrintUnformatted(json_at(test, "options"));
        assert_ok(swage_read_options_text(run, options, "options"));
        cJSON_free(options);
    }
    return run;
}

static void add_decay(swage_batch *batch, const cJSON *decay) {
    swage_particle particles[MOST];
    double row[MOST] = {0};
    size_t n = 0;
    EACH(particle, json_at(decay, "particles")) {
        numbers_of(particle, row);
        particles[n++] =
            (swage_particle){{row[1], row[2], row[3], row[4]}, (int32_t)row[0], SWAGE_HEAD};
    }
    EACH(vertex, json_at(decay, "vertices")) {
        for (size_t i = numbers_of(vertex, row); i-- > 1;)
            particles[(size_t)row[i]].parent = (int32_t)row[0];
    }
    uint64_t id = 0;
    assert_ok(swage_batch_add_process(batch, particles, n, &id));
    assert_int_not_equal(id, 0);
}

static swage_batch *process(swage_run *run, const cJSON *test, const cJSON *decays) {
    swage_batch *batch = NULL;
    assert_ok(swage_batch_new(run, &batch));
    EACH(event, json_at(test, "events")) {
        const size_t index = swage_batch_size(batch);
        assert_ok(swage_batch_add_event(batch, 1));
        EACH(name, event) { add_decay(batch, json_at(decays, name->valuestring)); }
        EACH(histogram, maybe(test, "histograms")) {
            double values[MOST];
            const size_t n =
                numbers_of(cJSON_GetArrayItem(json_at(histogram, "fill"), (int)index), values);
            assert_ok(
                swage_batch_bin_values(batch, index, json_text(histogram, "name"), values, n));
        }
    }
    assert_ok(swage_batch_compute(batch));
    assert_ok(swage_batch_fill(batch));
    return batch;
}

static void set_group(swage_point *point, const char *group, const cJSON *values) {
    swage_complex all[MOST];
    size_t n = 0;
    EACH(value, values) {
        all[n++] = (swage_complex){value->valuedouble, 0};
        if (value->string)
            assert_ok(swage_point_set(point, group, value->string, value->valuedouble, 0));
    }
    if (cJSON_IsArray(values))
        assert_ok(swage_point_set_all(point, group, all, n));
}

static void set_points(swage_run *run, const cJSON *quantity) {
    swage_point *numerator = swage_run_point(run, SWAGE_NUMERATOR);
    swage_point *denominator = swage_run_point(run, SWAGE_DENOMINATOR);
    assert_ok(swage_point_reset(numerator, NULL));
    assert_ok(swage_point_reset(denominator, NULL));
    EACH(space, maybe(quantity, "wc")) { set_group(numerator, space->string, space); }
    EACH(space, maybe(quantity, "denominator_wc")) { set_group(denominator, space->string, space); }
    EACH(call, maybe(quantity, "ff")) {
        char group[128];
        snprintf(group, sizeof group, "%s%s", call->child->valuestring,
                 call->child->next->valuestring);
        set_group(numerator, group, call->child->next->next);
    }
}

static double rate(swage_run *run, const cJSON *quantity) {
    const cJSON *vertex = json_at(quantity, "vertex");
    int32_t codes[MOST], *expanded = NULL;
    size_t n = 0;
    if (cJSON_IsString(vertex)) {
        assert_ok(swage_expand_vertex(vertex->valuestring, &expanded));
        for (; expanded[n]; n++)
            codes[n] = expanded[n];
        assert_int_equal(expanded[n + 1], 0);
        swage_free(expanded);
    }
    EACH(code, vertex) { codes[n++] = code->valueint; }
    double value = 0;
    assert_ok(swage_rate(run, NULL, codes, n, json_text(quantity, "scheme"), NULL, &value));
    assert_ok(swage_set_units(run, text_or(quantity, "units", "GeV")));
    return value / swage_unit(run);
}

static double evaluate(swage_run *run, const swage_batch *batch, const cJSON *quantity) {
    const char *get = json_text(quantity, "get"), *scheme = json_text(quantity, "scheme");
    const char *specialization = text_or(quantity, "specialization", "");
    const size_t event = index_or_zero(quantity, "event");
    double values[MOST] = {0};
    set_points(run, quantity);
    if (strcmp(get, "rate") == 0)
        return rate(run, quantity);
    if (strcmp(get, "bin") == 0) {
        const swage_histogram_query query = {.histogram = json_text(quantity, "histogram"),
                                             .scheme = scheme,
                                             .specialization = specialization};
        assert_ok(swage_evaluate_histogram(run, &query, NULL, values, NULL, NULL));
        return values[index_or_zero(quantity, "index")];
    }
    if (maybe(quantity, "process")) {
        assert_ok(swage_batch_process_weights(batch, event, NULL, scheme, specialization, values));
        return values[index_or_zero(quantity, "process")];
    }
    assert_ok(swage_batch_weights(batch, NULL, scheme, specialization, values));
    return values[event];
}

static void every_check_holds(void **state) {
    (void)state;
    cJSON *reference = load_json("reference/end-to-end.json");
    size_t checks = 0;
    EACH(test, json_at(reference, "cases")) {
        print_message("%s\n", json_text(test, "name"));
        swage_run *run = set_up(test);
        swage_batch *batch = process(run, test, json_at(reference, "decays"));
        EACH(check, json_at(test, "checks")) {
            double value = evaluate(run, batch, json_at(check, "of"));
            if (maybe(check, "over"))
                value /= evaluate(run, batch, json_at(check, "over"));
            assert_close(value, json_number(check, "value"), json_number(check, "rtol"));
            checks++;
        }
        swage_batch_free(batch);
        swage_run_free(run);
    }
    assert_int_equal(checks, 30);
    cJSON_Delete(reference);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_check_holds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
