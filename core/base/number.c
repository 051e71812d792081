/* Reads numbers, after Lemire, "Number parsing at a gigabyte per second", arXiv:2101.11408. */
#include "base/number.h"

#include <math.h>
#include <stdlib.h>

#include "base/powers.h"
#include "base/text.h"

enum {
    DECIDING_DIGITS = 768 /* no halfway point between two doubles has more */
};

static bool is_digit(char c) { return (unsigned char)(c - '0') < 10; }

/* Eight characters, the first in the low byte. */
static uint64_t load_eight(const char *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* 0 if all eight are digits. */
static uint64_t non_digits(uint64_t word) {
    return ((word + 0x4646464646464646) | (word - 0x3030303030303030)) & 0x8080808080808080;
}

static uint64_t value_of_eight(uint64_t word) {
    word = (word & 0x0f0f0f0f0f0f0f0f) * (1 + (10 << 8)) >> 8;
    word = (word & 0x00ff00ff00ff00ff) * (1 + (100 << 16)) >> 16;
    return (word & 0x0000ffff0000ffff) * (1 + (10000ULL << 32)) >> 32;
}

/* Rounds digits x 10^exponent, where `cut` says that more digits followed. False if the product
 * is too near to halfway between two doubles for 64 bits to tell. */
static inline bool round_quickly(uint64_t digits, int64_t exponent, bool cut, bool negative,
                                 double *value) {
    uint64_t bits = 0;
    if (digits != 0) {
        if (exponent < SWG_LEAST_POWER || exponent > SWG_GREATEST_POWER)
            return false;
        const int zeros = __builtin_clzll(digits);
        const uint64_t power = swg_powers[exponent - SWG_LEAST_POWER][0];
        uint64_t product = (uint64_t)((swg_wide)(digits << zeros) * power >> 64);
        const int low = product >> 63 == 0;
        product <<= low;
        /* It falls short by less than 4 in its last place, and by 32 more for cut digits. */
        if (0x400 - (product & 0x7ff) <= (cut ? 36U : 4U))
            return false;
        const int binary = swg_log2_of_power((int)exponent) + 64 - zeros - low;
        bits = ((uint64_t)(binary + 1022) << 52) + (((product >> 10) + 1) >> 1);
    }
    bits |= (uint64_t)negative << 63;
    memcpy(value, &bits, sizeof bits);
    return true;
}

/* Hands strtod the digits without their point, which is all that a locale could change. */
static double round_slowly(const char *at, const char *end, int64_t exponent) {
    char text[DECIDING_DIGITS + 32];
    size_t n = 0;
    bool after_point = false, sticky = false;
    for (; at < end; at++) {
        if (*at == '.') {
            after_point = true;
        } else if (n == DECIDING_DIGITS) {
            sticky |= *at != '0';
            exponent += !after_point;
        } else {
            exponent -= after_point;
            if (n > 0 || *at != '0')
                text[n++] = *at;
        }
    }
    swg_format(text + n, sizeof text - n, "%de%lld", sticky, (long long)exponent - 1);
    return strtod(text, NULL);
}

static const char *after_word(const char *at, const char *end, const char *word) {
    for (; *word; at++, word++)
        if (at == end || (*at | 0x20) != *word)
            return NULL;
    return at;
}

static const char *parse_word(const char *at, const char *end, bool negative, double *value) {
    const char *stop = after_word(at, end, "inf");
    if (!stop) {
        *value = NAN;
        return after_word(at, end, "nan");
    }
    const char *longer = after_word(stop, end, "inity");
    *value = negative ? -INFINITY : INFINITY;
    return longer ? longer : stop;
}

static const char *after_sign(const char *at, const char *end, bool *negative) {
    *negative = at < end && *at == '-';
    return at + (at < end && ((*at == '-') | (*at == '+')));
}

/* An "e" without digits is no part of the number. */
static const char *parse_exponent(const char *at, const char *end, int64_t *exponent) {
    *exponent = 0;
    if (at == end || (*at | 0x20) != 'e')
        return at;
    bool negative = false;
    const char *const first = after_sign(at + 1, end, &negative), *stop = first;
    for (; stop < end && is_digit(*stop); stop++)
        if (*exponent < INT64_MAX / 100)
            *exponent = 10 * *exponent + (*stop - '0');
    *exponent = negative ? -*exponent : *exponent;
    return stop == first ? at : stop;
}

typedef struct mantissa {
    uint64_t digits;
    int64_t dropped; /* digits that did not fit */
} mantissa;

static inline const char *parse_digits(const char *at, const char *end, mantissa *s) {
    for (; end - at >= 8 && s->digits < 100000000000 && !non_digits(load_eight(at)); at += 8)
        s->digits = 100000000 * s->digits + value_of_eight(load_eight(at));
    for (; at < end && is_digit(*at); at++) {
        if (s->digits < 1000000000000000000)
            s->digits = 10 * s->digits + (uint64_t)(*at - '0');
        else
            s->dropped++;
    }
    return at;
}

__attribute__((noinline)) static const char *parse_any(const char *first, const char *end,
                                                       bool negative, double *value) {
    mantissa s = {0};
    const char *at = parse_digits(first, end, &s);
    const bool has_point = at < end && *at == '.';
    const char *const fraction = at + has_point;
    if (has_point)
        at = parse_digits(fraction, end, &s);
    if (at - first == has_point)
        return parse_word(first, end, negative, value);
    int64_t exponent = 0;
    const char *const stop = parse_exponent(at, end, &exponent);
    const int64_t scale = exponent + s.dropped - (at - fraction);
    if (!round_quickly(s.digits, scale, s.dropped > 0, negative, value))
        *value = (negative ? -1 : 1) * round_slowly(first, at, exponent);
    return stop;
}

/* Event files have nearly all their numbers as printf's %.16e writes them. */
static inline bool parse_usual(const char *at, bool negative, double *value) {
    const uint64_t high = load_eight(at + 2), low = load_eight(at + 10);
    if ((non_digits(high) | non_digits(low)) || !is_digit(at[0]) || at[1] != '.' || at[18] != 'e' ||
        ((at[19] - '+') & ~2) || !is_digit(at[20]) || !is_digit(at[21]) || is_digit(at[22]))
        return false;
    const uint64_t digits = (uint64_t)(at[0] - '0') * 10000000000000000 +
                            value_of_eight(high) * 100000000 + value_of_eight(low);
    const int sign = ',' - at[19]; /* the comma lies between + and - */
    const int exponent = sign * (10 * (at[20] - '0') + (at[21] - '0'));
    return round_quickly(digits, exponent - 16, false, negative, value);
}

const char *swg_parse_double(const char *at, const char *end, double *value) {
    enum { USUAL_LENGTH = 22 };
    bool negative = false;
    at = after_sign(at, end, &negative);
    if (end - at > USUAL_LENGTH && parse_usual(at, negative, value))
        return at + USUAL_LENGTH;
    return parse_any(at, end, negative, value);
}

const char *swg_parse_integer(const char *at, const char *end, int64_t *value) {
    bool negative = false;
    const char *const first = at = after_sign(at, end, &negative);
    uint64_t size = 0;
    for (; at < end && is_digit(*at); at++) {
        if (size > INT64_MAX / 10)
            return NULL;
        size = 10 * size + (uint64_t)(*at - '0');
    }
    if (at == first || size > (uint64_t)INT64_MAX + negative)
        return NULL;
    *value = (int64_t)(negative ? 0 - size : size);
    return at;
}
