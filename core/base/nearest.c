#include "base/nearest.h"

#include "base/text.h"

enum { LONGEST = 127, CASE_COST = 1, EDIT_COST = 4 };

static int lower(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

static unsigned least(unsigned a, unsigned b) { return a < b ? a : b; }

/* The edit distance, with two neighbours exchanged as one edit and a wrong case as less. */
static unsigned distance(const char *a, const char *b) {
    const size_t n = strnlen(a, LONGEST), m = strnlen(b, LONGEST);
    unsigned rows[3][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= n; i++) {
        unsigned *row = rows[i % 3];
        const unsigned *above = rows[(i + 2) % 3], *twice_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= m; j++) {
            if (i == 0 || j == 0) {
                row[j] = (unsigned)(i + j) * EDIT_COST;
                continue;
            }
            const unsigned change = lower(a[i - 1]) == lower(b[j - 1]) ? CASE_COST : EDIT_COST;
            row[j] = least(least(above[j], row[j - 1]) + EDIT_COST,
                           above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : change));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least(row[j], twice_above[j - 2] + EDIT_COST - 1);
        }
    }
    return rows[n % 3][m];
}

/* The same with "st" or "star" taken for an asterisk, as in "BDst". */
static unsigned distance_with_stars(const char *wanted, const char *name) {
    char starred[LONGEST + 1];
    size_t n = 0;
    for (const char *at = wanted; *at && n < LONGEST; n++) {
        const bool is_star = strncmp(at, "st", 2) == 0 && strncmp(at, "sto", 3) != 0;
        starred[n] = is_star ? '*' : *at;
        at += !is_star ? 1 : strncmp(at, "star", 4) == 0 ? 4 : 2;
    }
    starred[n] = 0;
    return distance(starred, name) + CASE_COST;
}

void swg_nearest_offer(swg_nearest *nearest, const char *name) {
    unsigned d = distance(nearest->wanted, name);
    if (strchr(name, '*') && strstr(nearest->wanted, "st"))
        d = least(d, distance_with_stars(nearest->wanted, name));
    if (!nearest->best[0] || d < nearest->distance) {
        const size_t n = strnlen(name, sizeof nearest->best - 1);
        memcpy(nearest->best, name, n);
        nearest->best[n] = 0;
        nearest->distance = d;
    }
}

static bool same_digits(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strcspn(a, "0123456789");
        b += strcspn(b, "0123456789");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

bool swg_is_typo(const swg_nearest *nearest) {
    return nearest->best[0] && nearest->distance < 2 * EDIT_COST - 1 &&
           same_digits(nearest->wanted, nearest->best);
}

void swg_set_unknown(const swg_nearest *nearest, const char *format, ...) {
    char what[SWG_ERROR_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    swg_vformat(what, sizeof what, format, arguments);
    va_end(arguments);
    if (nearest->best[0])
        swg_set_error("unknown %s: '%.200s'; did you mean '%s'?", what, nearest->wanted,
                      nearest->best);
    else
        swg_set_error("unknown %s: '%.200s'; there is none", what, nearest->wanted);
}
