/* Building JSON with cJSON. A failed allocation is remembered, and reported once, at the end. */
#ifndef SWG_JSON_H
#define SWG_JSON_H

#include <cJSON.h>

#include "base/error.h"

/* Start from {0}. */
typedef struct swg_json {
    bool failed;
} swg_json;

/* Each adds an item to an object, or to an array if `key` is NULL. */
cJSON *swg_json_object(swg_json *json, cJSON *parent, const char *key);
cJSON *swg_json_array(swg_json *json, cJSON *parent, const char *key);
void swg_json_flag(swg_json *json, cJSON *parent, const char *key, bool value);
void swg_json_count(swg_json *json, cJSON *parent, const char *key, uint64_t value);

/* It reads back as the same double; null if it is not finite. */
void swg_json_number(swg_json *json, cJSON *parent, const char *key, double value);
void swg_json_numbers(swg_json *json, cJSON *parent, const char *key, const double *values,
                      size_t n);

/* NULL is null. In texts and keys, a byte that is not UTF-8 becomes U+FFFD. */
void swg_json_text(swg_json *json, cJSON *parent, const char *key, const char *text);
void swg_json_texts(swg_json *json, cJSON *parent, const char *key, const char *const *texts,
                    size_t n);

/* The text is for swage_free, whatever allocator the host has given to cJSON. */
swage_status swg_json_print(const swg_json *json, const cJSON *root, bool indent, char **text);

#endif
