#include "io/saved/wire.h"

#include <math.h>

#define LITTLE_ENDIAN_HOST (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

void swg_put_fixed(swg_text *out, uint64_t value, size_t size) {
    unsigned char bytes[8];
    swg_store_le(bytes, value, size);
    swg_text_append(out, bytes, size);
}

void swg_put_number(swg_text *out, uint64_t value) {
    unsigned char bytes[10];
    size_t n = 0;
    for (; value >= 0x80; value >>= 7)
        bytes[n++] = (unsigned char)(value | 0x80);
    bytes[n++] = (unsigned char)value;
    swg_text_append(out, bytes, n);
}

void swg_put_signed(swg_text *out, int32_t value) {
    swg_put_number(out, value < 0 ? -2 * (int64_t)value - 1 : 2 * (int64_t)value);
}

void swg_put_doubles(swg_text *out, const double *values, size_t n) {
    if (LITTLE_ENDIAN_HOST) {
        swg_text_append(out, values, n * sizeof *values);
        return;
    }
    for (size_t i = 0; i < n; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        swg_put_fixed(out, bits, 8);
    }
}

void swg_put_text(swg_text *out, const char *text) {
    const size_t n = strlen(text);
    swg_put_number(out, n);
    swg_text_append(out, text, n);
}

void swg_put_texts(swg_text *out, const char *const *texts, size_t n) {
    swg_put_number(out, n);
    for (size_t i = 0; i < n; i++)
        swg_put_text(out, texts[i]);
}

bool swg_expect(swg_cursor *in, bool fine, const char *problem) {
    if (!fine && !in->problem) {
        in->problem = problem;
        in->at = in->end;
    }
    return !in->problem;
}

static size_t left(const swg_cursor *in) { return (size_t)(in->end - in->at); }

void *swg_cursor_take(swg_cursor *in, size_t n, size_t size) {
    if (in->problem)
        return NULL;
    void *memory = swg_arena_zeros(in->arena, n, size);
    in->no_memory = !swg_expect(in, memory != NULL, "out of memory");
    return memory;
}

const unsigned char *swg_get_bytes(swg_cursor *in, size_t n) {
    if (!swg_expect(in, n <= left(in), "it ends too early"))
        return NULL;
    in->at += n;
    return in->at - n;
}

uint64_t swg_get_fixed(swg_cursor *in, size_t size) {
    const unsigned char *bytes = swg_get_bytes(in, size);
    return bytes ? swg_load_le(bytes, size) : 0;
}

uint64_t swg_get_number(swg_cursor *in) {
    uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
        const uint64_t byte = swg_get_fixed(in, 1);
        if (!swg_expect(in, shift < 63 || byte <= 1, "a number is too large"))
            return 0;
        value |= (byte & 0x7f) << shift;
        if (byte < 0x80)
            return value;
    }
}

uint64_t swg_get_below(swg_cursor *in, uint64_t limit) {
    const uint64_t value = swg_get_number(in);
    return swg_expect(in, value < limit, "a number is out of its range") ? value : 0;
}

bool swg_get_flag(swg_cursor *in) { return swg_get_below(in, 2); }

int32_t swg_get_signed(swg_cursor *in) {
    /* The most negative number is left out: it has no conjugate. */
    const int64_t folded = (int64_t)swg_get_below(in, UINT32_MAX);
    return (int32_t)(folded & 1 ? -(folded + 1) / 2 : folded / 2);
}

double swg_get_any_double(swg_cursor *in) {
    const unsigned char *bytes = swg_get_bytes(in, 8);
    return bytes ? swg_load_double(bytes) : 0;
}

double *swg_get_doubles(swg_cursor *in, size_t n) {
    const unsigned char *bytes = swg_get_bytes(in, n <= left(in) / 8 ? 8 * n : SIZE_MAX);
    double *values = swg_cursor_take(in, n, sizeof *values);
    if (!bytes || !values)
        return NULL;
    bool finite = true;
    for (size_t i = 0; i < n; i++) {
        if (LITTLE_ENDIAN_HOST)
            memcpy(&values[i], bytes + 8 * i, 8);
        else
            values[i] = swg_load_double(bytes + 8 * i);
        finite &= isfinite(values[i]) != 0;
    }
    return swg_expect(in, finite, "a number is not finite") ? values : NULL;
}

size_t swg_get_count(swg_cursor *in, size_t least) {
    const uint64_t n = swg_get_number(in);
    return swg_expect(in, n <= left(in) / least, "a list is longer than its record") ? n : 0;
}

void *swg_get_list(swg_cursor *in, size_t least, size_t size, size_t *n) {
    const size_t count = swg_get_count(in, least);
    void *items = swg_cursor_take(in, count, size);
    *n = items ? count : 0;
    return items;
}

const char *swg_get_text(swg_cursor *in) {
    const size_t n = swg_get_count(in, 1);
    const unsigned char *bytes = swg_get_bytes(in, n);
    swg_expect(in, bytes && !memchr(bytes, 0, n), "a text has a zero byte");
    char *text = swg_cursor_take(in, n + 1, 1);
    return bytes && text ? memcpy(text, bytes, n) : "";
}

const char **swg_get_texts(swg_cursor *in, size_t *n) {
    const char **texts = SWG_GET_LIST(in, 1, const char *, n);
    for (size_t i = 0; i < *n; i++)
        texts[i] = swg_get_text(in);
    return texts;
}

swage_status swg_cursor_status(const swg_cursor *in) {
    if (in->no_memory)
        return swg_no_memory();
    return in->problem ? swg_fail(SWAGE_INVALID, "malformed: %s", in->problem) : SWAGE_OK;
}

void swg_put_field(swg_text *out, uint64_t tag, swg_text *content) {
    swg_put_number(out, tag);
    swg_put_number(out, content->n);
    if (content->n > 0)
        swg_text_append(out, content->at, content->n);
    out->failed |= content->failed;
    swg_text_release(content);
}

bool swg_get_field(swg_cursor *in, uint64_t tag, swg_cursor *content) {
    for (swg_cursor ahead = *in; left(&ahead); *in = ahead) {
        const uint64_t found = swg_get_number(&ahead);
        const size_t size = swg_get_count(&ahead, 1);
        const unsigned char *bytes = swg_get_bytes(&ahead, size);
        if (!bytes || found > tag || (found < tag && found % 2 == 0))
            break;
        if (found == tag) {
            *content = (swg_cursor){.at = bytes, .end = bytes + size, .arena = in->arena};
            *in = ahead;
            return true;
        }
    }
    return false;
}

swage_status swg_cursor_finish(swg_cursor *in) {
    while (left(in)) {
        const uint64_t tag = swg_get_number(in);
        if (swg_get_bytes(in, swg_get_count(in, 1)) && tag % 2 == 0)
            return swg_fail(SWAGE_INVALID,
                            "it has field %llu, which needs a later release of Swage",
                            (unsigned long long)tag);
    }
    return swg_cursor_status(in);
}
