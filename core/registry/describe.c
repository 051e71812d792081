/* The registry as JSON. */
#include <cJSON.h>

#include "registry/registry.h"

typedef struct writer {
    bool failed;
} writer;

/* Adds an item to an object, or to an array if there is no key. */
static cJSON *put(writer *out, cJSON *parent, const char *key, cJSON *item) {
    if (key ? cJSON_AddItemToObject(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    out->failed = true;
    return NULL;
}

static void put_text(writer *out, cJSON *parent, const char *key, const char *text) {
    put(out, parent, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static void put_texts(writer *out, cJSON *parent, const char *key, const char *const *texts,
                      size_t n) {
    cJSON *list = put(out, parent, key, cJSON_CreateArray());
    for (size_t i = 0; i < n; i++)
        put_text(out, list, NULL, texts[i]);
}

static void put_codes(writer *out, cJSON *parent, const char *key, const int32_t *codes) {
    put(out, parent, key, cJSON_CreateIntArray(codes, (int)swg_legs(codes)));
}

static cJSON *put_type(writer *out, cJSON *list, const char *name, const swg_module *module,
                       const char *help, const char *cite) {
    cJSON *item = put(out, list, NULL, cJSON_CreateObject());
    put_text(out, item, "name", name);
    put_text(out, item, "plugin", module->name);
    put_text(out, item, "help", swg_or_empty(help));
    put_text(out, item, "cite", swg_or_empty(cite));
    return item;
}

static void put_signatures(writer *out, cJSON *item, const swage_signature *signatures, size_t n) {
    cJSON *list = put(out, item, "signatures", cJSON_CreateArray());
    for (const swage_signature *signature = signatures; signature < signatures + n; signature++) {
        cJSON *entry = put(out, list, NULL, cJSON_CreateObject());
        put_codes(out, entry, "vertex", signature->vertex);
        put(out, entry, "through", cJSON_CreateNumber(signature->through));
        put_codes(out, entry, "products", signature->products);
        put_text(out, entry, "transition", signature->transition);
        put_text(out, entry, "space", signature->space);
    }
}

static void put_modules(writer *out, cJSON *root, const swg_registry *registry) {
    static const char *const kinds[] = {"amplitude", "constant", "flat"};
    cJSON *plugins = put(out, root, "plugins", cJSON_CreateArray());
    cJSON *rates = put(out, root, "rates", cJSON_CreateArray());
    SWG_EACH(entry, registry->modules) {
        const swg_module *module = *entry;
        cJSON *item = put(out, plugins, NULL, cJSON_CreateObject());
        put_text(out, item, "name", module->name);
        put_text(out, item, "version", module->version);
        put_text(out, item, "path", module->path);
        for (size_t i = 0; i < module->n_rates; i++) {
            const swage_rate_type *type = &module->rates[i];
            item = put_type(out, rates, type->name, module, type->help, type->cite);
            put_text(out, item, "kind", kinds[type->kind]);
            put_signatures(out, item, type->signatures, type->n_signatures);
        }
    }
    cJSON *skipped = put(out, root, "skipped", cJSON_CreateArray());
    SWG_EACH(entry, registry->skipped) {
        cJSON *item = put(out, skipped, NULL, cJSON_CreateObject());
        put_text(out, item, "path", entry->path);
        put_text(out, item, "reason", entry->reason);
    }
}

static void put_parametrizations(writer *out, cJSON *root, const swg_registry *registry) {
    cJSON *list = put(out, root, "parametrizations", cJSON_CreateArray());
    SWG_EACH(pointer, registry->parametrizations) {
        const swg_parametrization *entry = *pointer;
        const swage_ff_variations *variations = entry->variations;
        cJSON *item =
            put_type(out, list, entry->name, entry->module, entry->type->help, entry->type->cite);
        put_text(out, item, "prefix", entry->prefix);
        put_texts(out, item, "variations", variations ? variations->names : NULL,
                  variations ? variations->n_names : 0);
    }
}

static void put_amplitudes(writer *out, cJSON *root, const swg_registry *registry) {
    cJSON *list = put(out, root, "amplitudes", cJSON_CreateArray());
    SWG_EACH(entry, registry->amplitudes) {
        const swage_amplitude_type *type = entry->type;
        const char *kind = type->signatures[0].through ? "edge" : "vertex";
        cJSON *item = put_type(out, list, type->name, entry->module, type->help, type->cite);
        put_text(out, item, "kind", type->flags & SWAGE_AMPLITUDE_RATE_ONLY ? "rate" : kind);
        put(out, item, "extra", cJSON_CreateBool((type->flags & SWAGE_AMPLITUDE_EXTRA) != 0));
        put_signatures(out, item, type->signatures, type->n_signatures);
    }
}

static void put_definitions(writer *out, cJSON *root, const swg_registry *registry) {
    cJSON *list = put(out, root, "transitions", cJSON_CreateArray());
    SWG_EACH(entry, registry->transitions) {
        const swage_transition *type = entry->type;
        cJSON *item = put(out, list, NULL, cJSON_CreateObject());
        put_text(out, item, "prefix", type->prefix);
        put_texts(out, item, "components", type->components, type->n_components);
        put(out, item, "complex", cJSON_CreateBool(type->is_complex));
        cJSON *modes = put(out, item, "modes", cJSON_CreateArray());
        for (size_t i = 0; i < SWAGE_MAX_MODES && type->modes[i][0]; i++)
            put_codes(out, modes, NULL, type->modes[i]);
    }
    list = put(out, root, "spaces", cJSON_CreateArray());
    SWG_EACH(entry, registry->spaces) {
        cJSON *item = put(out, list, NULL, cJSON_CreateObject());
        put_text(out, item, "name", entry->type->name);
        cJSON *names = put(out, item, "coefficients", cJSON_CreateArray());
        for (size_t i = 0; i < entry->type->n_coefficients; i++)
            put_text(out, names, NULL, entry->type->coefficients[i].name);
    }
}

swage_status swg_registry_describe(const swg_registry *registry, swage_isa isa, char **json) {
    writer out = {false};
    cJSON *root = cJSON_CreateObject();
    put_text(&out, root, "isa", isa == SWAGE_ISA_AVX2 ? "avx2" : "baseline");
    put_texts(&out, root, "folders", registry->folders.at, registry->folders.n);
    put_modules(&out, root, registry);
    put_parametrizations(&out, root, registry);
    put_amplitudes(&out, root, registry);
    put_definitions(&out, root, registry);
    /* The host may have given cJSON another allocator, so the caller gets a copy. */
    char *text = out.failed ? NULL : cJSON_PrintUnformatted(root);
    *json = text ? strdup(text) : NULL;
    cJSON_free(text);
    cJSON_Delete(root);
    SWG_NEED(*json);
    return SWAGE_OK;
}
