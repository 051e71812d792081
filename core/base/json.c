#include "base/json.h"

#include <math.h>

#include "base/decode.h"

/* Returns the text itself, or a repaired copy in `copy`. */
static const char *as_utf8(swg_json *json, const char *text, swg_text *copy) {
    for (const char *at = text; *at;) {
        uint32_t code = 0;
        const size_t n = swg_utf8_character(at, &code);
        if (!n && !copy->at)
            swg_text_append(copy, text, (size_t)(at - text));
        if (!n || copy->at)
            swg_text_append(copy, n ? at : SWG_BAD_CHARACTER, n ? n : strlen(SWG_BAD_CHARACTER));
        at += n ? n : 1;
    }
    json->failed |= copy->failed;
    return copy->at ? copy->at : text;
}

static cJSON *add(swg_json *json, cJSON *parent, const char *key, cJSON *item) {
    swg_text copy = {0};
    const bool added = key ? cJSON_AddItemToObject(parent, as_utf8(json, key, &copy), item)
                           : cJSON_AddItemToArray(parent, item);
    swg_text_release(&copy);
    if (added)
        return item;
    cJSON_Delete(item);
    json->failed = true;
    return NULL;
}

cJSON *swg_json_object(swg_json *json, cJSON *parent, const char *key) {
    return add(json, parent, key, cJSON_CreateObject());
}

cJSON *swg_json_array(swg_json *json, cJSON *parent, const char *key) {
    return add(json, parent, key, cJSON_CreateArray());
}

void swg_json_flag(swg_json *json, cJSON *parent, const char *key, bool value) {
    add(json, parent, key, cJSON_CreateBool(value));
}

void swg_json_count(swg_json *json, cJSON *parent, const char *key, uint64_t value) {
    char text[SWAGE_NUMBER_SIZE];
    swg_format(text, sizeof text, "%llu", (unsigned long long)value);
    add(json, parent, key, cJSON_CreateRaw(text));
}

void swg_json_number(swg_json *json, cJSON *parent, const char *key, double value) {
    char text[SWAGE_NUMBER_SIZE];
    swage_format_number(value, text);
    add(json, parent, key, isfinite(value) ? cJSON_CreateRaw(text) : cJSON_CreateNull());
}

void swg_json_numbers(swg_json *json, cJSON *parent, const char *key, const double *values,
                      size_t n) {
    cJSON *list = swg_json_array(json, parent, key);
    for (size_t i = 0; i < n; i++)
        swg_json_number(json, list, NULL, values[i]);
}

void swg_json_text(swg_json *json, cJSON *parent, const char *key, const char *text) {
    swg_text copy = {0};
    add(json, parent, key,
        text ? cJSON_CreateString(as_utf8(json, text, &copy)) : cJSON_CreateNull());
    swg_text_release(&copy);
}

void swg_json_texts(swg_json *json, cJSON *parent, const char *key, const char *const *texts,
                    size_t n) {
    cJSON *list = swg_json_array(json, parent, key);
    for (size_t i = 0; i < n; i++)
        swg_json_text(json, list, NULL, texts[i]);
}

swage_status swg_json_print(const swg_json *json, const cJSON *root, bool indent, char **text) {
    char *printed = json->failed ? NULL : cJSON_PrintBuffered(root, 4096, indent);
    *text = printed ? strdup(printed) : NULL;
    cJSON_free(printed);
    SWG_NEED(*text);
    return SWAGE_OK;
}
