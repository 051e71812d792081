/* The numbers and texts that records are made of, as docs/file-format.md defines them. */
#ifndef SWG_WIRE_H
#define SWG_WIRE_H

#include "base/arena.h"
#include "base/text.h"

/* A little-endian number of `size` bytes, at any address. */
static inline uint64_t swg_load_le(const void *from, size_t size) {
    const unsigned char *bytes = from;
    uint64_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

static inline void swg_store_le(void *to, uint64_t value, size_t size) {
    for (unsigned char *bytes = to; size--; value >>= 8)
        *bytes++ = (unsigned char)value;
}

static inline double swg_load_double(const void *from) {
    const uint64_t bits = swg_load_le(from, 8);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

void swg_put_fixed(swg_text *out, uint64_t value, size_t size);
void swg_put_number(swg_text *out, uint64_t value);
void swg_put_signed(swg_text *out, int32_t value);
void swg_put_doubles(swg_text *out, const double *values, size_t n);
void swg_put_text(swg_text *out, const char *text);
void swg_put_texts(swg_text *out, const char *const *texts, size_t n); /* with their number */

/* Appends a field with that content, which it releases. A chunk's fields go by rising tags. */
void swg_put_field(swg_text *out, uint64_t tag, swg_text *content);

/* Reads bytes that nobody has vouched for. After the first problem every read gives 0, "" or NULL,
 * so a decoder need only look at the status before it acts on what it has read. */
typedef struct swg_cursor {
    const unsigned char *at, *end;
    swg_arena *arena;    /* for the texts and arrays that are read */
    const char *problem; /* or NULL */
    bool no_memory;
} swg_cursor;

/* Notes the problem unless `fine`. Returns whether the cursor has none. */
bool swg_expect(swg_cursor *in, bool fine, const char *problem);

/* n zeroed elements from the cursor's arena; NULL after a problem. */
void *swg_cursor_take(swg_cursor *in, size_t n, size_t size);

const unsigned char *swg_get_bytes(swg_cursor *in, size_t n);
uint64_t swg_get_fixed(swg_cursor *in, size_t size);
uint64_t swg_get_number(swg_cursor *in);
uint64_t swg_get_below(swg_cursor *in, uint64_t limit);
bool swg_get_flag(swg_cursor *in);
int32_t swg_get_signed(swg_cursor *in);
double swg_get_any_double(swg_cursor *in);
double *swg_get_doubles(swg_cursor *in, size_t n); /* all finite */
const char *swg_get_text(swg_cursor *in);
const char **swg_get_texts(swg_cursor *in, size_t *n);

/* The length of a list whose items take at least `least` bytes each, which must be there. */
size_t swg_get_count(swg_cursor *in, size_t least);

/* The same, and room for its items. *n is 0 if the result is NULL. */
void *swg_get_list(swg_cursor *in, size_t least, size_t size, size_t *n);
#define SWG_GET_LIST(in, least, type, n) ((type *)swg_get_list(in, least, sizeof(type), n))

swage_status swg_cursor_status(const swg_cursor *in);

/* If the next field has that tag, passes over it, gives a cursor on its content and returns true.
 * Unknown odd fields with lower tags are passed over first. */
bool swg_get_field(swg_cursor *in, uint64_t tag, swg_cursor *content);

/* Passes over the fields that a later release has put at the end of a chunk; then the status. */
swage_status swg_cursor_finish(swg_cursor *in);

#endif
