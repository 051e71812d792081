/* Writes numbers, after Giulietti, "The Schubfach way to render doubles". */
#include <math.h>

#include "base/number.h"
#include "base/powers.h"
#include "base/text.h"

/* digits x 10^exponent */
typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

/* The high word of the product, with its last bit set if the rest is not 0. */
static uint64_t round_to_odd(const uint64_t power[2], uint64_t x) {
    const swg_wide y = (swg_wide)power[0] * x + (uint64_t)((swg_wide)power[1] * x >> 64);
    return (uint64_t)(y >> 64) | ((uint64_t)y > 1);
}

/* For a positive number; false if it is beyond the table. */
static bool shortest_quickly(double value, decimal *out) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t hidden = 1ULL << 52, c = (bits & (hidden - 1)) | hidden;
    const int q = (int)(bits >> 52) - 1075; /* value = c 2^q */
    const bool narrow_below = c == hidden;
    const int k = (q * 1262611 - (narrow_below ? 524031 : 0)) >> 22; /* log10 of its interval */
    if (-k < SWG_LEAST_POWER || -k > SWG_GREATEST_POWER)
        return false;

    /* The number, and the ends of what rounds to it, in units of 10^k / 4. */
    const uint64_t *power = swg_powers[-k - SWG_LEAST_POWER];
    const int shift = q + swg_log2_of_power(-k) + 1;
    const uint64_t middle = round_to_odd(power, 4 * c << shift);
    const uint64_t lower = round_to_odd(power, (4 * c - 2 + narrow_below) << shift) + c % 2;
    const uint64_t upper = round_to_odd(power, (4 * c + 2) << shift) - c % 2;

    const uint64_t s = middle / 4, tens = s / 10;
    const bool ten_below = lower <= 40 * tens, ten_above = 40 * tens + 40 <= upper;
    const bool below = lower <= 4 * s, above = 4 * s + 4 <= upper;
    if (ten_below != ten_above)
        *out = (decimal){tens + ten_above, k + 1};
    else if (below != above)
        *out = (decimal){s + above, k};
    else
        *out = (decimal){s + (middle + s % 2 > 4 * s + 2), k};
    return true;
}

static decimal shortest_slowly(double value) {
    char text[SWAGE_NUMBER_SIZE] = "";
    int decimals = -1, n = 0;
    for (double back = 0; back != value && decimals < 16;) {
        n = swg_format(text, sizeof text, "%.*e", ++decimals, value);
        swg_parse_double(text, text + n, &back);
    }
    decimal result = {0};
    const char *at = text;
    for (; *at && *at != 'e'; at++)
        if (*at != '.')
            result.digits = 10 * result.digits + (uint64_t)(*at - '0');
    int64_t exponent = 0;
    swg_parse_integer(at + 1, text + n, &exponent);
    result.exponent = (int)exponent - decimals;
    return result;
}

/* Writes the digits so that they stop before `end`, and returns where they start. */
static char *write_digits(uint64_t digits, char *end) {
    for (; digits >= 10000; digits /= 10000) {
        const unsigned four = (unsigned)(digits % 10000), high = four / 100, low = four % 100;
        *--end = (char)('0' + low % 10);
        *--end = (char)('0' + low / 10);
        *--end = (char)('0' + high % 10);
        *--end = (char)('0' + high / 10);
    }
    for (; digits > 0; digits /= 10)
        *--end = (char)('0' + digits % 10);
    return end;
}

static char *put(char *out, const char *text, int n) {
    memcpy(out, text, (size_t)n);
    return out + n;
}

/* Chooses between the two forms as printf's %.17g does. */
static char *write_decimal(decimal d, char *out) {
    static const char zeros[] = "0000000000000000";
    for (; d.digits % 10 == 0 && d.digits > 0; d.digits /= 10)
        d.exponent++;
    char buffer[20] = "";
    char *const end = buffer + sizeof buffer;
    const char *digits = write_digits(d.digits, end);
    const int n = (int)(end - digits), whole = n + d.exponent; /* digits before the point */
    if (whole > 17 || whole < -3) {
        *out++ = digits[0];
        if (n > 1)
            out = put(put(out, ".", 1), digits + 1, n - 1);
        const int size = whole > 0 ? whole - 1 : 1 - whole;
        out = put(out, whole > 0 ? "e+0" : "e-0", size < 10 ? 3 : 2);
        digits = write_digits((uint64_t)size, end);
        return put(out, digits, (int)(end - digits));
    }
    if (whole <= 0)
        return put(put(out, "0.000", 2 - whole), digits, n);
    if (whole >= n)
        return put(put(out, digits, n), zeros, whole - n);
    return put(put(put(out, digits, whole), ".", 1), digits + whole, n - whole);
}

size_t swage_format_number(double value, char text[SWAGE_NUMBER_SIZE]) {
    char *out = text;
    if (signbit(value) && !isnan(value))
        *out++ = '-';
    decimal d = {0};
    if (!isfinite(value))
        out = put(out, isnan(value) ? "nan" : "inf", 3);
    else if (value == 0)
        *out++ = '0';
    else
        out = write_decimal(shortest_quickly(fabs(value), &d) ? d : shortest_slowly(fabs(value)),
                            out);
    *out = 0;
    return (size_t)(out - text);
}
