/* Reads the blank-separated fields of a line that ends with a newline.
 *
 * The first field that is missing or malformed is remembered, so a line needs one check. */
#ifndef SWG_FIELDS_H
#define SWG_FIELDS_H

#include <string.h>

#include "base/number.h"

typedef struct swg_fields {
    const char *at;
    const char *end; /* of the memory, anywhere after the newline */
    const char *bad; /* what the first bad field was to be, or NULL */
} swg_fields;

static inline bool swg_is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

/* Skips blanks, and tells whether the line has more. */
static inline bool swg_has_field(swg_fields *f) {
    if (f->at[0] == ' ' && (unsigned char)f->at[1] > ' ') {
        f->at++;
        return true;
    }
    while (swg_is_blank(*f->at))
        f->at++;
    return *f->at != '\n';
}

static inline void swg_bad_field(swg_fields *f, const char *what) {
    f->bad = f->bad ? f->bad : what;
}

/* Moves to where a field stops, which must be at a blank or the newline. */
static inline void swg_end_field(swg_fields *f, const char *stop, const char *what) {
    if (stop && (*stop == ' ' || *stop == '\n' || swg_is_blank(*stop)))
        f->at = stop;
    else
        swg_bad_field(f, what);
}

static inline double swg_real_field(swg_fields *f, const char *what) {
    double value = 0;
    swg_has_field(f);
    swg_end_field(f, swg_parse_double(f->at, f->end, &value), what);
    return value;
}

static inline int64_t swg_integer_field(swg_fields *f, int64_t low, int64_t high,
                                        const char *what) {
    int64_t value = 0;
    swg_has_field(f);
    const char *stop = swg_parse_integer(f->at, f->end, &value);
    const bool fits = value >= low && value <= high;
    swg_end_field(f, fits ? stop : NULL, what);
    return fits ? value : 0;
}

static inline int32_t swg_int32_field(swg_fields *f, const char *what) {
    return (int32_t)swg_integer_field(f, -INT32_MAX, INT32_MAX, what);
}

/* Passes any field, and gives its length: it is what comes before `at` then. */
static inline size_t swg_word_field(swg_fields *f, const char *what) {
    if (!swg_has_field(f))
        swg_bad_field(f, what);
    const char *const start = f->at;
    while (*f->at != '\n' && !swg_is_blank(*f->at))
        f->at++;
    return (size_t)(f->at - start);
}

/* Passes this character if it comes next. */
static inline bool swg_skip_character(swg_fields *f, char c) {
    const bool found = swg_has_field(f) && *f->at == c;
    f->at += found;
    return found;
}

static inline void swg_no_more_fields(swg_fields *f) {
    if (swg_has_field(f))
        swg_bad_field(f, "the end of the line");
}

#endif
