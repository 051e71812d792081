#include "base/decode.h"

/* Returns the length of the byte-order mark. */
static size_t detect(swg_decoder *decoder, const unsigned char *at, size_t n) {
    static const struct {
        const char *mark;
        unsigned length, width;
        bool big_endian;
    } marks[] = {{"\xEF\xBB\xBF", 3, 1, false},
                 {"\xFF\xFE\0\0", 4, 4, false},
                 {"\0\0\xFE\xFF", 4, 4, true},
                 {"\xFF\xFE", 2, 2, false},
                 {"\xFE\xFF", 2, 2, true}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (n >= marks[i].length && !memcmp(at, marks[i].mark, marks[i].length)) {
            decoder->width = marks[i].width;
            decoder->big_endian = marks[i].big_endian;
            return marks[i].length;
        }
    decoder->width = n >= 2 && !at[0] != !at[1] ? 2 : 1;
    decoder->big_endian = !at[0];
    return 0;
}

static void put_bytes(swg_decoder *decoder, const char *at, size_t n, swg_text *out) {
    for (const char *end = at + n; at < end;) {
        if (decoder->after_return && *at == '\n')
            at++;
        const char *stop = memchr(at, '\r', (size_t)(end - at));
        swg_text_append(out, at, (size_t)((stop ? stop : end) - at));
        decoder->after_return = stop;
        if (!stop)
            return;
        swg_text_append(out, "\n", 1);
        at = stop + 1;
    }
}

static bool is_surrogate(uint32_t code) { return code >= 0xD800 && code < 0xE000; }

static void put_character(swg_decoder *decoder, uint32_t code, swg_text *out) {
    static const unsigned char lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    if (code > 0x10FFFF || is_surrogate(code))
        code = 0xFFFD;
    const size_t n = 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4];
    for (size_t i = n - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(lead[n] | code);
    put_bytes(decoder, bytes, n, out);
}

static void put_unit(swg_decoder *decoder, uint32_t unit, swg_text *out) {
    const uint32_t high = decoder->high;
    decoder->high = 0;
    if (high && is_surrogate(unit) && unit >= 0xDC00) {
        put_character(decoder, 0x10000 + ((high - 0xD800) << 10) + (unit - 0xDC00), out);
        return;
    }
    if (high)
        put_character(decoder, high, out);
    if (is_surrogate(unit) && unit < 0xDC00)
        decoder->high = unit;
    else
        put_character(decoder, unit, out);
}

void swg_decode(swg_decoder *decoder, const void *bytes, size_t n, swg_text *out) {
    const unsigned char *at = bytes;
    if (!n)
        return;
    const size_t first = decoder->width ? 0 : detect(decoder, at, n);
    if (decoder->width == 1) {
        put_bytes(decoder, (const char *)at + first, n - first, out);
        return;
    }
    for (size_t i = first; i < n; i++) {
        const unsigned place =
            decoder->big_endian ? decoder->width - 1 - decoder->have : decoder->have;
        decoder->unit |= (uint32_t)at[i] << (8 * place);
        if (++decoder->have == decoder->width) {
            put_unit(decoder, decoder->unit, out);
            decoder->unit = decoder->have = 0;
        }
    }
}

size_t swg_utf8_character(const char *text, uint32_t *code) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *at = (const unsigned char *)text;
    *code = at[0];
    if (at[0] < 0x80)
        return 1;
    if (at[0] < 0xC0 || at[0] >= 0xF8)
        return 0;
    const size_t n = 2 + (at[0] >= 0xE0) + (at[0] >= 0xF0);
    *code &= 0x7FU >> n;
    for (size_t i = 1; i < n; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (at[i] & 0x3F);
    }
    return *code < smallest[n] || *code > 0x10FFFF || is_surrogate(*code) ? 0 : n;
}
