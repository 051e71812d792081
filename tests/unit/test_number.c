/* The conversions of numbers, against the C library's. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "support.h"

static uint64_t bits_of(double x) {
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* The copy has no byte after it, so that a sanitizer sees a read past the end. */
static void check_parse(const char *text) {
    const size_t n = strlen(text);
    char *copy = malloc(n ? n : 1), *expected_stop = NULL;
    require(copy, "out of memory");
    for (size_t i = 0; i < n; i++)
        copy[i] = text[i];
    double got = 0;
    const double expected = strtod(text, &expected_stop);
    const char *stop = swg_parse_double(copy, copy + n, &got);
    const ptrdiff_t used = stop ? stop - copy : 0;
    free(copy);
    require(used == expected_stop - text, "'%s' stops after %td", text, used);
    require(!used || bits_of(got) == bits_of(expected) || (isnan(got) && isnan(expected)),
            "'%s' gives %a, not %a", text, got, expected);
}

static double random_number(uint64_t *seed, double decades) {
    const double x = uniform(seed, -1, 1) + 1e-12 * uniform(seed, 0, 1);
    return x * pow(10, uniform(seed, -decades, decades));
}

static void parses_corner_cases(void **state) {
    (void)state;
    /* clang-format off */
    static const char *const texts[] = {
        "0", "-0", "+1", "1.", ".5", ".", "-", "", "e5", "1e", "1e+", "1E5x", "1,5", "1.2.3", "--1",
        "nan", "-NaN", "inf", "-Infinity", "infinit", "in", "1e400", "-1e-400", "0e999999999999999999999",
        "1e99999999999999999999999", "4.9e-324", "2.2250738585072011e-308", "1.7976931348623159e308",
        "9007199254740993", "9007199254740992.5", "9007199254740995", "1e23", "8.5e22",
        "9007199254740993.00000000000000000000000001", "18446744073709551616", "0.99999999999999999999",
        "1.0000000000000000000000e+00", "1.0000000000000000e+00 ", "1.0000000000000000e+100 ",
        "1.0000000000000000e,00 ", "0.0000000000000000e+00 ", "0.0000000000000000000000000000012345",
        "1.00000000000000011102230246251565404236316680908203125",
        "1.00000000000000011102230246251565404236316680908203126"};
    /* clang-format on */
    for (size_t i = 0; i < COUNT(texts); i++)
        check_parse(texts[i]);
    char long_text[2000];
    snprintf(long_text, sizeof long_text, "9007199254740993.%01500d", 1);
    check_parse(long_text);
    snprintf(long_text, sizeof long_text, "9007199254740993%01500de-1500", 1);
    check_parse(long_text);
}

static void parses_like_strtod(void **state) {
    (void)state;
    uint64_t seed = 1;
    char text[128];
    for (int i = 0; i < 60000; i++) {
        const double x = random_number(&seed, i % 8 ? 12 : 300);
        const long double halfway = ((long double)x + nextafter(x, 0)) / 2;
        snprintf(text, sizeof text, "%.16e ", x);
        check_parse(text);
        snprintf(text, sizeof text, i % 2 ? "%.*e" : "%.*g", i % 25, x);
        check_parse(text);
        snprintf(text, sizeof text, "%.*Le ", 16 + i % 7, halfway);
        check_parse(text);
    }
}

static void parses_integers(void **state) {
    (void)state;
    static const struct {
        const char *text;
        int used;
        int64_t value;
    } cases[] = {{"0", 1, 0},
                 {"-511.0", 4, -511},
                 {"+007 ", 4, 7},
                 {"9223372036854775807", 19, INT64_MAX},
                 {"-9223372036854775808", 20, INT64_MIN},
                 {"9223372036854775808", 0, 0},
                 {"92233720368547758070", 0, 0},
                 {"-", 0, 0},
                 {" 1", 0, 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *text = cases[i].text;
        int64_t value = 0;
        const char *stop = swg_parse_integer(text, text + strlen(text), &value);
        assert_ptr_equal(stop, cases[i].used ? text + cases[i].used : NULL);
        assert_true(value == cases[i].value);
    }
}

static void formats_plainly(void **state) {
    (void)state;
    static const struct {
        double value;
        const char *text;
    } cases[] = {{0, "0"},
                 {-0.0, "-0"},
                 {0.1, "0.1"},
                 {25, "25"},
                 {-1200, "-1200"},
                 {3.25, "3.25"},
                 {1e-4, "0.0001"},
                 {1.5e-7, "1.5e-07"},
                 {1e16, "10000000000000000"},
                 {1e23, "1e+23"},
                 {5e-324, "5e-324"},
                 {-DBL_MAX, "-1.7976931348623157e+308"},
                 {-INFINITY, "-inf"},
                 {NAN, "nan"}};
    char text[SWAGE_NUMBER_SIZE];
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_int_equal(swage_format_number(cases[i].value, text), strlen(cases[i].text));
        assert_string_equal(text, cases[i].text);
    }
}

static void check_format(double x) {
    char text[SWAGE_NUMBER_SIZE], shorter[64];
    swage_format_number(x, text);
    require(strtod(text, NULL) == x, "%a is written as %s", x, text);
    int digits = 0, significant = 0;
    for (const char *at = text + strspn(text, "-0."); *at && *at != 'e'; at++) {
        digits += *at != '.';
        significant = *at > '0' ? digits : significant;
    }
    snprintf(shorter, sizeof shorter, "%.*g", (significant - 1) % 20, x);
    require(significant == 1 || strtod(shorter, NULL) != x, "%s would do for %s", shorter, text);
}

static void formats_the_shortest_that_reads_back(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < 60000; i++)
        check_format(random_number(&seed, i % 16 ? 20 : 300));
    for (int e = -1073; e < 1024; e++) {
        check_format(ldexp(1, e));
        check_format(nextafter(ldexp(1, e), 0));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parses_corner_cases),
        cmocka_unit_test(parses_like_strtod),
        cmocka_unit_test(parses_integers),
        cmocka_unit_test(formats_plainly),
        cmocka_unit_test(formats_the_shortest_that_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
