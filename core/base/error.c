#include "base/error.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static _Thread_local char message[SWG_ERROR_SIZE];

const char *swage_error(void) { return message; }

const char *swage_version(void) { return PACKAGE_VERSION; }

void swage_free(void *memory) { free(memory); }

void swg_set_error(const char *format, ...) {
    char text[SWG_ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    swg_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(message, text, strlen(text) + 1);
}

void swg_prefix_error(const char *format, ...) {
    char place[SWG_ERROR_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    swg_vformat(place, sizeof place, format, arguments);
    va_end(arguments);
    swg_set_error("%s: %s", place, message);
}
