/* Form-factor classes as JSON: their sources, their errors, their currents and their scale. */
#include "base/json.h"
#include "settings/directions.h"
#include "settings/options.h"
#include "settings/schemes.h"

static bool is_identity(const swage_value *matrix) {
    for (size_t k = 0; k < matrix->rows * matrix->columns; k++)
        if (matrix->numbers[k] != (k / matrix->columns == k % matrix->columns))
            return false;
    return true;
}

typedef struct error_source {
    const char *kind, *words;
} error_source;

static error_source source_of_errors(const swg_class *class) {
    static const error_source identity = {
        "identity", "none: a shift of 1 moves its parameter by 1, which is not an error"};
    const swg_parametrization *entry = class->parametrization;
    if (!class->axis)
        return (error_source){"none", NULL};
    if (!entry->variations) {
        if (swg_core_option(class, SWG_VARY_COVARIANCE)->rows)
            return (error_source){"given", "the option VaryCovariance"};
        return swg_core_option(class, SWG_VARY_ERRORS)->columns
                   ? (error_source){"given", "the option VaryErrors"}
                   : identity;
    }
    if (swg_core_option_changed(class, SWG_COVARIANCE))
        return (error_source){"given", "the option Covariance"};
    if (swg_core_option_changed(class, SWG_MATRIX))
        return is_identity(swg_core_option(class, SWG_MATRIX))
                   ? identity
                   : (error_source){"given", "the matrix in its options"};
    if (entry->set)
        return (error_source){"published", swg_core_option_changed(class, SWG_KEEP)
                                               ? "a part of the set's covariance"
                                               : "the set's covariance"};
    if (is_identity(swg_core_option(class, SWG_MATRIX)))
        return identity;
    return (error_source){"published", entry->variations->errors
                                           ? entry->variations->errors
                                           : "the covariance of the fit that it cites"};
}

/* A set's scale holds while its values stay, but for those that have errors. */
static bool keeps_constants(const swg_class *class) {
    const swage_ff_set *set = class->parametrization->set;
    for (size_t o = 0; o < class->parametrization->type->n_options; o++) {
        bool is_constant = true;
        for (size_t p = 0; is_constant && p < set->n_parameters; p++) {
            swg_element element;
            is_constant = swg_find_element(class, set->parameters[p], &element) != SWAGE_OK ||
                          element.option != o;
        }
        if (is_constant && swg_setting_changed(&class->settings[o]))
            return false;
    }
    return true;
}

static double scale_of(const swg_class *class) {
    const swg_parametrization *entry = class->parametrization;
    if (entry->set && entry->set->scale > 0 && keeps_constants(class))
        return entry->set->scale;
    return entry->type->scale ? entry->type->scale(class->prepared.central) : 0;
}

static void put_once(swg_json *out, cJSON *list, const char *text) {
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next)
        if (swg_same(item->valuestring, text))
            return;
    swg_json_text(out, list, NULL, text);
}

/* Lists the coefficients whose column has a term with a form factor that is not zero. */
static void put_coefficients(swg_json *out, cJSON *list, const swg_class *class,
                             const swage_amplitude_type *type, const swg_axis *space) {
    for (size_t c = 0; c < space->n_parameters; c++) {
        bool acts = false;
        for (const swage_term *term = type->terms; term < type->terms + type->n_terms; term++)
            acts = acts || (term->coefficient < space->n_parameters &&
                            term->component < class->prepared.transition->n_components &&
                            space->terms[term->coefficient].column == space->terms[c].column &&
                            !(class->prepared.zeros >> term->component & 1));
        if (acts)
            put_once(out, list, space->parameters[c]);
    }
}

static void put_currents(swg_json *out, cJSON *item, const swage_run *run, const swg_class *class) {
    cJSON *spaces = swg_json_array(out, item, "spaces");
    cJSON *coefficients = swg_json_array(out, item, "coefficients");
    SWG_EACH(amplitude, run->registry->amplitudes) {
        const swage_amplitude_type *type = amplitude->type;
        for (size_t i = 0; class->prepared.ready && i < type->n_signatures; i++) {
            const swage_signature *signature = &type->signatures[i];
            if (!swg_same(swg_or_empty(signature->transition), class->parametrization->prefix))
                continue;
            const swg_axis *space = swg_axes_find(run->axes, swg_or_empty(signature->space));
            if (space) {
                put_once(out, spaces, space->name);
                put_coefficients(out, coefficients, class, type, space);
            }
        }
    }
}

/* Adds the pieces of a text, which `separator` parts. */
static void put_pieces(swg_json *out, cJSON *list, const char *text, const char *separator) {
    for (size_t n; *(text += strspn(text, separator)); text += n) {
        n = strcspn(text, separator);
        char *piece = strndup(text, n);
        out->failed = out->failed || !piece;
        swg_json_text(out, list, NULL, piece);
        free(piece);
    }
}

static void put_source(swg_json *out, cJSON *item, const swg_parametrization *entry) {
    const char *cite = swg_or_empty(entry->type->cite);
    swg_json_text(out, item, "plugin", entry->module->name);
    swg_json_text(out, item, "help", swg_or_empty(entry->type->help));
    swg_json_text(out, item, "cite", cite);
    cJSON *papers = swg_json_array(out, item, "arxiv");
    for (size_t n; *(cite += strspn(cite, " ")); cite += n) {
        n = strcspn(cite, " ");
        for (size_t i = 0; i < entry->module->n_citations; i++) {
            const swage_citation *citation = &entry->module->citations[i];
            if (citation->arxiv && strncmp(citation->key, cite, n) == 0 && !citation->key[n])
                put_once(out, papers, citation->arxiv);
        }
    }
    swg_json_text(out, item, "form", entry->set ? entry->set->form : NULL);
    put_pieces(out, swg_json_array(out, item, "notes"),
               entry->set ? swg_or_empty(entry->set->notes) : "", "\n");
}

static void put_schemes(swg_json *out, cJSON *list, const swage_run *run, const swg_class *class) {
    if (!swg_class_in_use(run, class, false))
        return;
    SWG_EACH(scheme, run->schemes)
        SWG_EACH(choice, scheme->choices)
            if (swg_same(choice->name, class->name))
                put_once(out, list, scheme->name);
}

static void put_class(swg_json *out, cJSON *list, swage_run *run, swg_class *class) {
    cJSON *item = swg_json_object(out, list, NULL);
    swg_json_text(out, item, "key", class->key);
    swg_json_text(out, item, "prefix", class->parametrization->prefix);
    swg_json_text(out, item, "name", class->name);
    put_source(out, item, class->parametrization);
    put_schemes(out, swg_json_array(out, item, "schemes"), run, class);
    swg_json_texts(out, item, "variations", class->axis ? class->axis->parameters : NULL,
                   class->axis ? class->axis->n_parameters : 0);
    const error_source source = source_of_errors(class);
    swg_json_text(out, item, "errors", source.kind);
    swg_json_text(out, item, "source", source.words);
    const bool is_ready = swg_class_prepare(run, class) == SWAGE_OK;
    swg_json_text(out, item, "problem", is_ready ? NULL : swage_error());
    put_currents(out, item, run, class);
    const double scale = is_ready ? scale_of(class) : 0;
    if (scale > 0)
        swg_json_number(out, item, "scale", scale);
    else
        swg_json_text(out, item, "scale", NULL);
}

static bool is_provided(const swage_run *run, const swg_choice *choice) {
    SWG_EACH(class, run->options->classes)
        if (swg_same((*class)->name, choice->name) && swg_class_in_use(run, *class, false))
            return true;
    return !*choice->name;
}

/* What a saved file names, and no plugin has. */
static void put_missing(swg_json *out, cJSON *list, const char *scheme, const swg_choice *choice) {
    static const char *const texts[] = {"key", "name"};
    static const char *const lists[] = {"arxiv", "notes", "variations", "spaces", "coefficients"};
    static const char *const nulls[] = {"prefix", "plugin", "help", "cite",
                                        "form",   "source", "scale"};
    cJSON *item = swg_json_object(out, list, NULL);
    for (size_t i = 0; i < SWAGE_COUNT(texts); i++)
        swg_json_text(out, item, texts[i], choice->name);
    for (size_t i = 0; i < SWAGE_COUNT(lists); i++)
        swg_json_array(out, item, lists[i]);
    for (size_t i = 0; i < SWAGE_COUNT(nulls); i++)
        swg_json_text(out, item, nulls[i], NULL);
    swg_json_texts(out, item, "schemes", &scheme, 1);
    swg_json_text(out, item, "errors", "none");
    swg_json_text(out, item, "problem", "no plugin has it");
}

/* `only` is NULL for the classes that are in use. */
static swage_status describe(swage_run *run, const swg_class *only, char **json) {
    swg_json out = {0};
    cJSON *root = cJSON_CreateArray();
    SWG_EACH(class, run->options->classes)
        if (only ? *class == only : swg_class_in_use(run, *class, false))
            put_class(&out, root, run, *class);
    SWG_EACH(scheme, run->schemes)
        SWG_EACH(choice, scheme->choices)
            if (!only && !is_provided(run, choice))
                put_missing(&out, root, scheme->name, choice);
    const swage_status status = swg_json_print(&out, root, false, json);
    cJSON_Delete(root);
    return status;
}

/* Loading plugins into the run itself would make its rates stale, so its settings go to another. */
static swage_status describe_copy(const swage_run *run, swage_run *copy, char **json) {
    swage_record header;
    SWG_TRY(swage_load_plugins(copy, NULL));
    SWG_TRY(swage_save_header(run, &header));
    const swage_status status = swage_load_record(copy, &header, false, NULL);
    swage_free(header.bytes);
    return status == SWAGE_OK ? describe(copy, NULL, json) : status;
}

swage_status swage_describe_classes(swage_run *run, const char *prefix, const char *name,
                                    char **json) {
    SWG_REQUIRE(run && json && !prefix == !name);
    swg_class *class = NULL;
    if (prefix)
        SWG_TRY(swg_get_class(run, prefix, name, &class));
    if (run->registry->modules.n)
        return describe(run, class, json);
    swage_run *copy;
    SWG_TRY(swage_run_new(&copy));
    const swage_status status = describe_copy(run, copy, json);
    swage_run_free(copy);
    return status;
}
