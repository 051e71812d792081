#include "settings/value.h"

#include <math.h>

#include "base/nearest.h"
#include "base/text.h"

enum { MAX_ITEMS = 1 << 24 };

static bool has_texts(swage_value_type type) {
    return type == SWAGE_VALUE_TEXT || type == SWAGE_VALUE_TEXTS;
}

static size_t count(const swage_value *value) { return value->rows * value->columns; }

swage_status swg_value_check(const swage_value *value) {
    const swage_value_type type = value->type;
    const bool is_list =
        type == SWAGE_VALUE_LIST || type == SWAGE_VALUE_MATRIX || type == SWAGE_VALUE_TEXTS;
    const size_t n = count(value);
    if ((unsigned)type > SWAGE_VALUE_TEXTS || value->rows > MAX_ITEMS ||
        value->columns > MAX_ITEMS || n > MAX_ITEMS ||
        (type != SWAGE_VALUE_MATRIX && value->rows > 1) ||
        (!is_list && n != (type == SWAGE_VALUE_COMPLEX ? 2U : 1U)) ||
        (n && (has_texts(type) ? !value->texts : !value->numbers)))
        return swg_fail(SWAGE_INVALID, "the value's rows and columns do not fit its type");
    for (size_t i = 0; i < n; i++) {
        if (has_texts(type) && !value->texts[i])
            return swg_fail(SWAGE_INVALID, "a text is missing");
        if (!has_texts(type) && !isfinite(value->numbers[i]))
            return swg_fail(SWAGE_INVALID, "a number is not finite");
        if (type == SWAGE_VALUE_FLAG && value->numbers[i] != 0 && value->numbers[i] != 1)
            return swg_fail(SWAGE_INVALID, "a flag is 0 or 1");
    }
    return SWAGE_OK;
}

static bool is_convertible(const swage_value *value, swage_value_type type) {
    const swage_value_type from = value->type;
    switch (type) {
    case SWAGE_VALUE_COMPLEX:
        return from == SWAGE_VALUE_REAL || (from == SWAGE_VALUE_LIST && count(value) == 2);
    case SWAGE_VALUE_REAL:
        return from == SWAGE_VALUE_COMPLEX && value->numbers[1] == 0;
    case SWAGE_VALUE_LIST:
        return from == SWAGE_VALUE_REAL || count(value) == 0;
    case SWAGE_VALUE_MATRIX:
        return count(value) == 0;
    case SWAGE_VALUE_TEXTS:
        return from == SWAGE_VALUE_TEXT || count(value) == 0;
    default:
        return false;
    }
}

swage_status swg_value_convert(const swage_value *value, swage_value_type type, double pair[2],
                               swage_value *converted) {
    static const char *const kinds[] = {"true or false",
                                        "a number",
                                        "a complex number, [re, im]",
                                        "a list of numbers",
                                        "a matrix, as a list of rows",
                                        "a text",
                                        "a list of texts"};
    if (value->type != type && !is_convertible(value, type))
        return swg_fail(SWAGE_INVALID, "it takes %s, not %s", kinds[type], kinds[value->type]);
    *converted = *value;
    converted->type = type;
    if (type == SWAGE_VALUE_COMPLEX) {
        pair[0] = value->numbers[0];
        pair[1] = count(value) == 2 ? value->numbers[1] : 0;
        *converted = swg_number_value(type, pair);
    } else if (type == SWAGE_VALUE_REAL) {
        converted->columns = 1;
    } else if (count(value) == 0) {
        *converted = (swage_value){.type = type, .rows = type != SWAGE_VALUE_MATRIX};
    }
    return SWAGE_OK;
}

swage_status swg_store(swg_stored *stored, const swage_value *value) {
    const size_t n = count(value);
    size_t size = n * (has_texts(value->type) ? sizeof(char *) : sizeof(double));
    for (size_t i = 0; has_texts(value->type) && i < n; i++)
        size += strlen(value->texts[i]) + 1;
    void *memory = malloc(size + 1);
    SWG_NEED(memory);
    swage_value copy = {value->type, value->rows, value->columns, NULL, NULL};
    if (has_texts(value->type)) {
        const char **texts = memory;
        char *next = (char *)(texts + n);
        for (size_t i = 0; i < n; i++) {
            texts[i] = next;
            next = stpcpy(next, value->texts[i]) + 1;
        }
        copy.texts = texts;
    } else {
        copy.numbers = n ? memcpy(memory, value->numbers, size) : memory;
    }
    free(stored->memory);
    *stored = (swg_stored){copy, memory};
    return SWAGE_OK;
}

bool swg_value_equal(const swage_value *a, const swage_value *b) {
    bool equal = a->type == b->type && count(a) == count(b) && (!count(a) || a->rows == b->rows);
    for (size_t i = 0; equal && i < count(a); i++)
        equal = has_texts(a->type) ? swg_same(a->texts[i], b->texts[i])
                                   : a->numbers[i] == b->numbers[i];
    return equal;
}

swage_status swg_parse_unit(const char *name, double *gev, const char **spelling) {
    static const struct {
        double gev;
        const char *names[4];
    } units[] = {{1e-9, {"eV", "ev", "EV"}},
                 {1e-6, {"keV", "kev", "KEV", "KeV"}},
                 {1e-3, {"MeV", "mev", "MEV"}},
                 {1, {"GeV", "gev", "GEV"}},
                 {1e3, {"TeV", "tev", "TEV"}}};
    for (size_t i = 0; i < SWAGE_COUNT(units); i++) {
        for (size_t k = 0; k < 4 && units[i].names[k]; k++) {
            if (swg_same(name, units[i].names[k])) {
                *gev = units[i].gev;
                if (spelling)
                    *spelling = units[i].names[0];
                return SWAGE_OK;
            }
        }
    }
    return swg_fail(SWAGE_INVALID, "'%.100s' is not a unit: write eV, keV, MeV, GeV or TeV", name);
}
