/* What the C tests share. `make check` sets SWAGE_TEST_DATA and SWAGE_PLUGIN_PATH. */
#ifndef SWAGE_TEST_SUPPORT_H
#define SWAGE_TEST_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cJSON.h>
#include <cmocka.h>
#include <swage/swage.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Fails the test. Unlike cmocka's own, static analysis knows that it does not return. */
_Noreturn void stop_test(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define require(condition, ...) ((condition) ? (void)0 : stop_test(__FILE__, __LINE__, __VA_ARGS__))

#define assert_ok(call) require((call) == SWAGE_OK, "%s failed: %s", #call, swage_error())

/* The call fails with that status, and its message has the words. */
#define assert_fails(call, status, words) check_failure(call, status, words, __FILE__, __LINE__)
void check_failure(swage_status got, swage_status expected, const char *words, const char *file,
                   int line);

/* |got - expected| <= rtol |expected|, and <= atol. NaN fails both. */
#define assert_close(got, expected, rtol) check_close(got, expected, rtol, 0, __FILE__, __LINE__)
#define assert_near(got, expected, atol) check_close(got, expected, 0, atol, __FILE__, __LINE__)
void check_close(double got, double expected, double rtol, double atol, const char *file, int line);

typedef struct test_path {
    char text[4096];
} test_path;

/* A file of tests/data. */
test_path data_path(const char *name);

/* A file of the folder SWAGE_EXTRA_DATA; skips the test without it. */
test_path extra_path(const char *name);

/* A JSON file of tests/data, for cJSON_Delete; and members that must exist. */
cJSON *load_json(const char *name);
const cJSON *json_at(const cJSON *object, const char *key);
double json_number(const cJSON *object, const char *key);
const char *json_text(const cJSON *object, const char *key);

/* A run with the plugins of SWAGE_PLUGIN_PATH alone. */
swage_run *new_run(void);

/* Loads the module tests/plugins/NAME. */
void load_test_plugin(swage_run *run, const char *name);

/* Gives one transition a parametrization in a scheme. */
void choose(swage_run *run, const char *scheme, const char *transition, const char *name);

/* Seeded numbers in [low, high), the same on every machine. */
double uniform(uint64_t *state, double low, double high);

#endif
