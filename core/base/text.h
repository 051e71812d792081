/* Formatting that ignores the host's locale, and a buffer of text or bytes that grows. */
#ifndef SWG_TEXT_H
#define SWG_TEXT_H

#include <stdarg.h>
#include <string.h>

#include "base/error.h"

/* snprintf in the C locale. */
int swg_format(char *out, size_t size, const char *format, ...) SWG_PRINTF(3, 4);
int swg_vformat(char *out, size_t size, const char *format, va_list arguments) SWG_PRINTF(3, 0);

/* Start from {0}. Appending cannot fail: a failed allocation is remembered, and reported once, by
 * swg_text_finish or through `failed`. The data end with a 0 byte that `n` does not count. */
typedef struct swg_text {
    char *at;
    size_t n, capacity;
    bool failed;
} swg_text;

void swg_text_append(swg_text *text, const void *bytes, size_t n);
void swg_text_printf(swg_text *text, const char *format, ...) SWG_PRINTF(2, 3);

/* Hands the data, "" if there are none, to the caller, and leaves the buffer empty. */
swage_status swg_text_finish(swg_text *text, char **out);
void swg_text_release(swg_text *text);

static inline bool swg_same(const char *a, const char *b) { return a == b || strcmp(a, b) == 0; }

/* Where NULL and "" both mean "none". */
static inline const char *swg_or_empty(const char *text) { return text ? text : ""; }

#endif
