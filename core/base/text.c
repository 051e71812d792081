#include "base/text.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/array.h"

int swg_vformat(char *out, size_t size, const char *format, va_list arguments) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t host = plain ? uselocale(plain) : (locale_t)0;
    const int n = vsnprintf(out, size, format, arguments);
    if (plain) {
        uselocale(host);
        freelocale(plain);
    }
    return n;
}

int swg_format(char *out, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int n = swg_vformat(out, size, format, arguments);
    va_end(arguments);
    return n;
}

static bool make_room(swg_text *text, size_t n) {
    if (!text->failed && !SWG_RESERVE(*text, text->n + n + 1))
        text->failed = true;
    return !text->failed;
}

void swg_text_append(swg_text *text, const void *bytes, size_t n) {
    if (!make_room(text, n))
        return;
    if (n)
        memcpy(text->at + text->n, bytes, n);
    text->n += n;
    text->at[text->n] = 0;
}

void swg_text_printf(swg_text *text, const char *format, ...) {
    for (size_t room = 64; make_room(text, room);) {
        va_list arguments;
        va_start(arguments, format);
        const int n = swg_vformat(text->at + text->n, text->capacity - text->n, format, arguments);
        va_end(arguments);
        if (n < 0) {
            text->failed = true;
        } else if ((size_t)n < text->capacity - text->n) {
            text->n += (size_t)n;
            return;
        }
        room = (size_t)n;
    }
}

swage_status swg_text_finish(swg_text *text, char **out) {
    swg_text_append(text, "", 0);
    if (text->failed) {
        swg_text_release(text);
        return swg_no_memory();
    }
    *out = text->at;
    *text = (swg_text){0};
    return SWAGE_OK;
}

void swg_text_release(swg_text *text) {
    free(text->at);
    *text = (swg_text){0};
}
