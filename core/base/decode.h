/* Text as editors and spreadsheets save it, turned into UTF-8 whose lines end with \n alone. */
#ifndef SWG_DECODE_H
#define SWG_DECODE_H

#include "base/text.h"

/* What stands for a character that could not be decoded: U+FFFD. */
#define SWG_BAD_CHARACTER "\xEF\xBF\xBD"

/* Start from {0}. */
typedef struct swg_decoder {
    unsigned width; /* bytes in a code unit: 1, 2 or 4; 0 before the first piece */
    bool big_endian;
    bool after_return;
    unsigned have;       /* bytes of `unit` so far */
    uint32_t unit, high; /* `high` is the first half of a surrogate pair, or 0 */
} swg_decoder;

/* Appends the next piece of a file to `out`. The first piece must have 4 bytes if the file has: it
 * tells UTF-8, UTF-16 and UTF-32 apart, by a byte-order mark or by the zeros of an ASCII character.
 * The mark is dropped. The bytes of an 8-bit file are passed on unchecked. */
void swg_decode(swg_decoder *decoder, const void *bytes, size_t n, swg_text *out);

/* Whether the pieces so far end with a whole UTF-16 or UTF-32 character. */
static inline bool swg_decoder_complete(const swg_decoder *decoder) {
    return !decoder->have && !decoder->high;
}

/* The bytes of the UTF-8 character at the start of a 0-terminated text; 0 if it is malformed. */
size_t swg_utf8_character(const char *text, uint32_t *code);

#endif
