/* The values of options. */
#ifndef SWG_VALUE_H
#define SWG_VALUE_H

#include "run/run.h"

/* A value with its own memory. Start from {0}. */
typedef struct swg_stored {
    swage_value value;
    void *memory; /* NULL while `value` points to constants */
} swg_stored;

static inline swage_value swg_number_value(swage_value_type type, const double *number) {
    return (swage_value){type, 1, type == SWAGE_VALUE_COMPLEX ? 2 : 1, number, NULL};
}

static inline swage_value swg_text_value(const char *const *text) {
    return (swage_value){SWAGE_VALUE_TEXT, 1, 1, NULL, text};
}

/* Checks a caller's value: its counts fit its type, and its numbers are finite. */
swage_status swg_value_check(const swage_value *value);

/* The value as another type, where that loses nothing. A complex number is written to `pair`. */
swage_status swg_value_convert(const swage_value *value, swage_value_type type, double pair[2],
                               swage_value *converted);

swage_status swg_store(swg_stored *stored, const swage_value *value);

/* A unit's size in GeV, and its usual spelling (may be NULL). */
swage_status swg_parse_unit(const char *name, double *gev, const char **spelling);

bool swg_value_equal(const swage_value *a, const swage_value *b);

#endif
