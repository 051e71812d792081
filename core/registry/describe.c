/* The registry as JSON. */
#include "base/json.h"
#include "registry/registry.h"

static void put_codes(swg_json *out, cJSON *parent, const char *key, const int32_t *codes) {
    cJSON *list = swg_json_array(out, parent, key);
    for (size_t i = 0; i < swg_legs(codes); i++)
        swg_json_number(out, list, NULL, codes[i]);
}

static cJSON *put_type(swg_json *out, cJSON *list, const char *name, const swg_module *module,
                       const char *help, const char *cite) {
    cJSON *item = swg_json_object(out, list, NULL);
    swg_json_text(out, item, "name", name);
    swg_json_text(out, item, "plugin", module->name);
    swg_json_text(out, item, "help", swg_or_empty(help));
    swg_json_text(out, item, "cite", swg_or_empty(cite));
    return item;
}

static void put_signatures(swg_json *out, cJSON *item, const swage_signature *signatures,
                           size_t n) {
    cJSON *list = swg_json_array(out, item, "signatures");
    for (const swage_signature *signature = signatures; signature < signatures + n; signature++) {
        cJSON *entry = swg_json_object(out, list, NULL);
        put_codes(out, entry, "vertex", signature->vertex);
        swg_json_number(out, entry, "through", signature->through);
        put_codes(out, entry, "products", signature->products);
        swg_json_text(out, entry, "transition", signature->transition);
        swg_json_text(out, entry, "space", signature->space);
    }
}

static void put_modules(swg_json *out, cJSON *root, const swg_registry *registry) {
    static const char *const kinds[] = {"amplitude", "constant", "flat"};
    cJSON *plugins = swg_json_array(out, root, "plugins");
    cJSON *rates = swg_json_array(out, root, "rates");
    SWG_EACH(entry, registry->modules) {
        const swg_module *module = *entry;
        cJSON *item = swg_json_object(out, plugins, NULL);
        swg_json_text(out, item, "name", module->name);
        swg_json_text(out, item, "version", module->version);
        swg_json_text(out, item, "path", module->path);
        size_t entries = 0;
        while (module->bibtex && module->bibtex[entries])
            entries++;
        swg_json_count(out, item, "bibtex_entries", entries);
        for (size_t i = 0; i < module->n_rates; i++) {
            const swage_rate_type *type = &module->rates[i];
            item = put_type(out, rates, type->name, module, type->help, type->cite);
            swg_json_text(out, item, "kind", kinds[type->kind]);
            put_signatures(out, item, type->signatures, type->n_signatures);
        }
    }
    cJSON *skipped = swg_json_array(out, root, "skipped");
    SWG_EACH(entry, registry->skipped) {
        cJSON *item = swg_json_object(out, skipped, NULL);
        swg_json_text(out, item, "path", entry->path);
        swg_json_text(out, item, "reason", entry->reason);
    }
}

static void put_parametrizations(swg_json *out, cJSON *root, const swg_registry *registry) {
    cJSON *list = swg_json_array(out, root, "parametrizations");
    SWG_EACH(pointer, registry->parametrizations) {
        const swg_parametrization *entry = *pointer;
        const swage_ff_variations *variations = entry->variations;
        cJSON *item =
            put_type(out, list, entry->name, entry->module, entry->type->help, entry->type->cite);
        swg_json_text(out, item, "prefix", entry->prefix);
        swg_json_texts(out, item, "variations", variations ? variations->names : NULL,
                       variations ? variations->n_names : 0);
        swg_json_text(out, item, "form", entry->set ? entry->set->form : NULL);
    }
}

static void put_amplitudes(swg_json *out, cJSON *root, const swg_registry *registry) {
    cJSON *list = swg_json_array(out, root, "amplitudes");
    SWG_EACH(entry, registry->amplitudes) {
        const swage_amplitude_type *type = entry->type;
        const char *kind = type->signatures[0].through ? "edge" : "vertex";
        cJSON *item = put_type(out, list, type->name, entry->module, type->help, type->cite);
        swg_json_text(out, item, "kind", type->flags & SWAGE_AMPLITUDE_RATE_ONLY ? "rate" : kind);
        swg_json_flag(out, item, "extra", (type->flags & SWAGE_AMPLITUDE_EXTRA) != 0);
        swg_json_text(out, item, "on_request", type->on_request);
        put_signatures(out, item, type->signatures, type->n_signatures);
    }
}

static void put_models(swg_json *out, cJSON *root, const swg_registry *registry) {
    cJSON *list = swg_json_array(out, root, "models");
    SWG_EACH(entry, registry->models) {
        const swage_model *type = entry->type;
        if (type->flags & SWAGE_MODEL_NAME_ONLY)
            continue;
        cJSON *item = put_type(out, list, type->name, entry->module, type->help, NULL);
        swg_json_text(out, item, "form_factors", type->form_factors);
        cJSON *amplitudes = swg_json_array(out, item, "amplitudes");
        SWG_EACH(variant, registry->variants)
            if (swg_same(variant->type->model, type->name))
                swg_json_text(out, amplitudes, NULL, variant->type->name);
    }
}

static void put_corrections(swg_json *out, cJSON *root, const swg_registry *registry) {
    cJSON *list = swg_json_array(out, root, "corrections");
    SWG_EACH(entry, registry->corrections) {
        const swage_correction_type *type = entry->type;
        cJSON *item = put_type(out, list, type->name, entry->module, type->help, type->cite);
        cJSON *options = swg_json_object(out, item, "options");
        for (size_t i = 0; i < type->n_options; i++)
            swg_json_text(out, options, type->options[i].name, swg_or_empty(type->options[i].help));
    }
}

static void put_definitions(swg_json *out, cJSON *root, const swg_registry *registry) {
    cJSON *list = swg_json_array(out, root, "transitions");
    SWG_EACH(entry, registry->transitions) {
        const swage_transition *type = entry->type;
        cJSON *item = swg_json_object(out, list, NULL);
        swg_json_text(out, item, "prefix", type->prefix);
        swg_json_texts(out, item, "components", type->components, type->n_components);
        swg_json_flag(out, item, "complex", type->is_complex);
        cJSON *modes = swg_json_array(out, item, "modes");
        for (size_t i = 0; i < SWAGE_MAX_MODES && type->modes[i][0]; i++)
            put_codes(out, modes, NULL, type->modes[i]);
    }
    list = swg_json_array(out, root, "spaces");
    SWG_EACH(entry, registry->spaces) {
        cJSON *item = swg_json_object(out, list, NULL);
        swg_json_text(out, item, "name", entry->type->name);
        cJSON *names = swg_json_array(out, item, "coefficients");
        for (size_t i = 0; i < entry->type->n_coefficients; i++)
            swg_json_text(out, names, NULL, entry->type->coefficients[i].name);
    }
}

static void put_particles(swg_json *out, cJSON *root, const swg_particles *particles) {
    cJSON *list = swg_json_array(out, root, "particles");
    SWG_EACH(entry, particles->declarations) {
        cJSON *item = swg_json_object(out, list, NULL);
        swg_json_number(out, item, "pdg", entry->pdg);
        swg_json_text(out, item, "name", entry->name);
        if (entry->other)
            swg_json_number(out, item, "other_code", entry->other);
    }
}

swage_status swg_registry_describe(const swg_registry *registry, swage_isa isa, char **json) {
    swg_json out = {0};
    cJSON *root = cJSON_CreateObject();
    swg_json_text(&out, root, "isa", isa == SWAGE_ISA_AVX2 ? "avx2" : "baseline");
    swg_json_texts(&out, root, "folders", registry->folders.at, registry->folders.n);
    put_modules(&out, root, registry);
    put_parametrizations(&out, root, registry);
    put_amplitudes(&out, root, registry);
    put_corrections(&out, root, registry);
    put_models(&out, root, registry);
    put_definitions(&out, root, registry);
    put_particles(&out, root, &registry->particles);
    const swage_status status = swg_json_print(&out, root, false, json);
    cJSON_Delete(root);
    return status;
}
