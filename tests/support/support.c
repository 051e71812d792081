#include "support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void stop_test(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_failure(swage_status got, swage_status expected, const char *words, const char *file,
                   int line) {
    if (got != expected || !strstr(swage_error(), words))
        stop_test(file, line, "expected status %d with \"%s\"; got %d with \"%s\"", expected, words,
                  got, got == SWAGE_OK ? "" : swage_error());
}

void check_close(double got, double expected, double rtol, double atol, const char *file,
                 int line) {
    if (!(fabs(got - expected) <= rtol * fabs(expected) + atol))
        stop_test(file, line, "got %.17g, expected %.17g (rtol %g, atol %g)", got, expected, rtol,
                  atol);
}

static test_path path_below(const char *variable, const char *name, const char *suffix) {
    const char *folder = getenv(variable);
    require(folder, "%s is not set: run the tests with 'make check'", variable);
    test_path path;
    snprintf(path.text, sizeof path.text, "%s/%s%s", folder, name, suffix);
    return path;
}

test_path data_path(const char *name) { return path_below("SWAGE_TEST_DATA", name, ""); }

test_path extra_path(const char *name) {
    const char *folder = getenv("SWAGE_EXTRA_DATA");
    if (!folder || !*folder)
        skip();
    return path_below("SWAGE_EXTRA_DATA", name, "");
}

cJSON *load_json(const char *name) {
    FILE *file = fopen(data_path(name).text, "r");
    require(file, "cannot open %s", name);
    char *text = NULL;
    size_t capacity = 0;
    const bool read = getdelim(&text, &capacity, 0, file) > 0;
    fclose(file);
    cJSON *json = read ? cJSON_Parse(text) : NULL;
    free(text);
    require(json, "%s is not JSON", name);
    return json;
}

const cJSON *json_at(const cJSON *object, const char *key) {
    const cJSON *member = cJSON_GetObjectItemCaseSensitive(object, key);
    require(member, "no member \"%s\"", key);
    return member;
}

double json_number(const cJSON *object, const char *key) {
    const cJSON *member = json_at(object, key);
    require(cJSON_IsNumber(member), "\"%s\" is not a number", key);
    return member->valuedouble;
}

const char *json_text(const cJSON *object, const char *key) {
    const cJSON *member = json_at(object, key);
    require(cJSON_IsString(member), "\"%s\" is not a string", key);
    return member->valuestring;
}

swage_run *new_run(void) {
    const char *folders = getenv("SWAGE_PLUGIN_PATH");
    require(folders, "SWAGE_PLUGIN_PATH is not set: run the tests with 'make check'");
    swage_run *run = NULL;
    assert_ok(swage_run_new(&run));
    assert_ok(swage_load_plugins(run, folders));
    return run;
}

void load_test_plugin(swage_run *run, const char *name) {
    assert_ok(swage_load_plugin(run, path_below("SWAGE_TEST_PLUGINS", name, ".so").text));
}

void choose(swage_run *run, const char *scheme, const char *transition, const char *name) {
    assert_ok(swage_add_to_scheme(run, scheme, &transition, &name, 1));
}

/* SplitMix64. */
double uniform(uint64_t *state, double low, double high) {
    uint64_t z = *state += 0x9e3779b97f4a7c15ULL;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ z >> 27) * 0x94d049bb133111ebULL;
    return low + (high - low) * (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}
