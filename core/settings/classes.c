/* Making form-factor classes, and keeping their options and their axes of variations. */
#include "settings/classes.h"

#include "base/nearest.h"
#include "registry/models.h"
#include "run/log.h"
#include "settings/directions.h"
#include "settings/options.h"
#include "settings/point.h"
#include "settings/results.h"

swg_class *swg_find_class(const swage_run *run, const char *key) {
    return swg_map_find(&run->options->classes_by_key, key, strlen(key));
}

swg_setting *swg_class_setting(const swg_class *class, const char *name) {
    for (size_t i = 0; i < class->n_settings; i++)
        if (swg_same(class->settings[i].name, name))
            return &class->settings[i];
    return NULL;
}

static swage_value default_of(const swage_option *option) {
    static const swage_value_type types[] = {[SWAGE_OPTION_REAL] = SWAGE_VALUE_REAL,
                                             [SWAGE_OPTION_FLAG] = SWAGE_VALUE_FLAG,
                                             [SWAGE_OPTION_COMPLEX] = SWAGE_VALUE_COMPLEX,
                                             [SWAGE_OPTION_LIST] = SWAGE_VALUE_LIST,
                                             [SWAGE_OPTION_MATRIX] = SWAGE_VALUE_MATRIX};
    if (option->type == SWAGE_OPTION_TEXT)
        return swg_text_value(&option->text);
    return (swage_value){types[option->type], option->rows, option->columns, option->defaults,
                         NULL};
}

static void add_setting(swg_class *class, const char *name, swage_value initial, const char *help) {
    class->settings[class->n_settings++] =
        (swg_setting){name, swg_or_empty(help), {initial, NULL}, initial};
}

static swage_value matrix_value(const double *numbers, size_t rows, size_t columns) {
    return (swage_value){SWAGE_VALUE_MATRIX, numbers ? rows : 0, numbers ? columns : 0, numbers,
                         NULL};
}

static swage_status default_matrix(swage_run *run, const swg_parametrization *entry,
                                   swage_value *matrix) {
    const swage_ff_variations *variations = entry->variations;
    const size_t n = variations->n_names;
    if (entry->set) {
        *matrix = matrix_value(entry->set->directions, entry->set->n_parameters, n);
    } else if (variations->defaults) {
        *matrix =
            matrix_value(variations->defaults, variations->n_rows ? variations->n_rows : n, n);
    } else {
        double *identity = SWG_NEW(&run->arena, double, n *n);
        SWG_NEED(identity);
        for (size_t i = 0; i < n; i++)
            identity[i * n + i] = 1;
        *matrix = matrix_value(identity, n, n);
    }
    return SWAGE_OK;
}

static swage_status add_var_settings(swage_run *run, swg_class *class) {
    static const double all = 0;
    const swage_ff_variations *variations = class->parametrization->variations;
    const swage_ff_set *set = class->parametrization->set;
    const size_t n = variations->n_names, size = set ? set->n_parameters : 0;
    swage_value matrix;
    SWG_TRY(default_matrix(run, class->parametrization, &matrix));
    add_setting(class, "ErrNames", (swage_value){SWAGE_VALUE_TEXTS, 1, n, NULL, variations->names},
                "names of the variations");
    add_setting(class, variations->matrix, matrix,
                "how each variation (column) moves each parameter (row)");
    add_setting(class, "Covariance", matrix_value(set ? set->covariance : NULL, size, size),
                "or the parameters' covariance: the shifts are then independent, and in sigma");
    if (set)
        add_setting(class, "Keep", swg_number_value(SWAGE_VALUE_REAL, &all),
                    "how many of the variations to keep, from the first; 0 for all");
    return SWAGE_OK;
}

static void add_vary_settings(swg_class *class) {
    static const double first_order = 1;
    const swage_value no_texts = {.type = SWAGE_VALUE_TEXTS, .rows = 1};
    add_setting(class, "ErrNames", no_texts, "other names for the variations of Vary");
    add_setting(class, "Vary", no_texts, "options to vary; 'name[1]' is an element of a list");
    add_setting(class, "VaryErrors", (swage_value){.type = SWAGE_VALUE_LIST, .rows = 1},
                "their errors, which become the units of the shifts");
    add_setting(class, "VaryCovariance", (swage_value){.type = SWAGE_VALUE_MATRIX},
                "or their covariance: the shifts are along its principal directions, in sigma");
    add_setting(class, "VaryOrder", swg_number_value(SWAGE_VALUE_REAL, &first_order),
                "2 adds the products of two shifts");
}

/* The name of variation i, unless `ErrNames` has another. */
static const char *usual_name(const swg_class *class, size_t i, swg_arena *arena) {
    const swg_parametrization *entry = class->parametrization;
    if (entry->variations && !entry->set && !swg_uses_covariance(class))
        return entry->variations->names[i];
    if (entry->variations || swg_core_option(class, SWG_VARY_COVARIANCE)->rows)
        return swg_arena_printf(arena, "delta_e%zu", i + 1);
    swg_element element;
    if (swg_find_element(class, swg_core_option(class, SWG_VARY)->texts[i], &element) != SWAGE_OK)
        return NULL;
    const char *option = class->settings[element.option].name;
    return element.in_list ? swg_arena_printf(arena, "delta_%s%zu", option, element.index)
                           : swg_arena_printf(arena, "delta_%s", option);
}

/* With `other_parameters`, the variations are no longer those of the class's present axis. */
static swage_status define_axis(swage_run *run, swg_class *class, bool other_parameters,
                                swg_arena *arena) {
    const swage_ff_variations *variations = class->parametrization->variations;
    size_t n;
    SWG_TRY(swg_count_variations(class, &n));
    const int order = variations ? 1 : (int)swg_core_option(class, SWG_VARY_ORDER)->numbers[0];
    const size_t columns = 1 + n + (order == 2 ? n * (n + 1) / 2 : 0);
    const swg_axis *old = class->axis;
    if (old && (old->n_parameters != n || old->n_columns != columns) &&
        swg_histograms_use(run, old))
        return swg_fail(SWAGE_STATE, "histograms hold events with its present variations");
    if (n == 0) {
        if (old)
            run->axes->axes.at[old->index]->hidden = true;
        class->axis = NULL;
        return SWAGE_OK;
    }
    const swage_value *renamed = swg_core_option(class, SWG_ERR_NAMES);
    const bool is_renamed = swg_core_option_changed(class, SWG_ERR_NAMES);
    const char **names = SWG_NEW(arena, const char *, n);
    SWG_NEED(names);
    for (size_t i = 0; i < n; i++) {
        const bool has_own = is_renamed && i < renamed->columns && *renamed->texts[i];
        names[i] = has_own ? renamed->texts[i] : usual_name(class, i, arena);
        SWG_NEED(names[i]);
        if (swg_class_setting(class, names[i]))
            return swg_fail(SWAGE_INVALID, "'%s' is the name of an option", names[i]);
    }
    /* Bins along the old axis must not be read under the new names, so they keep it, hidden. */
    if (old && other_parameters && swg_histograms_use(run, old))
        run->axes->axes.at[old->index]->retired = true;
    return swg_axes_define_affine(run->axes, class->key, false, names, n, order, &class->axis);
}

static swage_status update_axis(swage_run *run, swg_class *class, bool other_parameters) {
    swg_arena arena = {0};
    const swage_status status = define_axis(run, class, other_parameters, &arena);
    swg_arena_release(&arena);
    return status;
}

static swage_status make_class(swage_run *run, const swg_parametrization *parametrization,
                               const char *key, swg_class **result) {
    static const char *const gev = "GeV";
    const swage_ff_type *type = parametrization->type;
    swg_class *class = SWG_NEW(&run->arena, swg_class, 1);
    SWG_NEED(class);
    class->key = swg_arena_text(&run->arena, key);
    class->settings = SWG_NEW(&run->arena, swg_setting, type->n_options + SWG_VARY_ORDER + 1);
    SWG_NEED(class->key && class->settings);
    class->name = class->key + strlen(parametrization->prefix);
    class->parametrization = parametrization;
    for (size_t i = 0; i < type->n_options; i++)
        add_setting(class, type->options[i].name, default_of(&type->options[i]),
                    type->options[i].help);
    add_setting(class, "Units", swg_text_value(&gev), "unit of this class's dimensionful options");
    if (parametrization->variations)
        SWG_TRY(add_var_settings(run, class));
    else
        add_vary_settings(class);
    SWG_TRY(update_axis(run, class, false));
    SWG_NEED(SWG_PUSH(run->options->classes, class));
    *result = class;
    return swg_map_put(&run->options->classes_by_key, key, strlen(key), class);
}

/* Fails with all the parametrizations of a prefix, in place of a guess. */
static swage_status list_parametrizations(const swg_registry *registry, const char *prefix,
                                          const char *name, const char *remark) {
    swg_text list = {0};
    SWG_EACH(entry, registry->parametrizations)
        if (swg_same((*entry)->prefix, prefix) && !(*entry)->variations)
            swg_text_printf(&list, "%s%s", list.n ? ", " : "", (*entry)->name);
    swg_set_error("unknown parametrization of %s: '%.200s'%s; %s has %s", prefix, name, remark,
                  prefix, list.n && !list.failed ? list.at : "none");
    swg_text_release(&list);
    return SWAGE_UNKNOWN;
}

/* The name of a generator's model is no slip, however near another it may be. */
static swage_status refuse_model(const swg_registry *registry, const char *prefix,
                                 const char *name) {
    size_t used;
    const swg_model *model = swg_registry_model(registry, name, NULL, &used);
    const char *help = model ? swg_or_empty(model->type->help) : "";
    return swg_fail(SWAGE_UNKNOWN,
                    "unknown parametrization of %s: '%.200s' is a model of a decay file%s%s%s. In "
                    "the Denominator, write it with its arguments as that file has them, or name "
                    "the file as DecayFile; see 'swage manual generator'",
                    prefix, name, *help ? " (" : "", help, *help ? ")" : "");
}

static swage_status unknown_parametrization(const swg_registry *registry, const char *prefix,
                                            const char *name) {
    SWG_TRY(swg_registry_check_loaded(registry));
    SWG_EACH(waiting, registry->waiting_sets) {
        const swage_ff_set *set = waiting->set;
        if (swg_same(set->prefix, prefix) && strncmp(name, set->name, strlen(set->name)) == 0)
            return swg_fail(SWAGE_UNKNOWN,
                            "the set %s of %s needs the form %s, which no plugin has", set->name,
                            prefix, set->form);
    }
    swg_nearest names = {.wanted = name}, prefixes = {.wanted = prefix};
    bool serves_others = false;
    SWG_EACH(entry, registry->parametrizations) {
        swg_nearest_offer(&prefixes, (*entry)->prefix);
        serves_others |= swg_same((*entry)->name, name);
        if (swg_same((*entry)->prefix, prefix))
            swg_nearest_offer(&names, (*entry)->name);
    }
    if (!names.best[0] && !swg_registry_transition(registry, prefix))
        return swg_unknown(&prefixes, "prefix");
    if (serves_others)
        return list_parametrizations(registry, prefix, name, ", which serves other transitions");
    if (swg_is_model_word(registry, name))
        return refuse_model(registry, prefix, name);
    return swg_is_typo(&names) ? swg_unknown(&names, "parametrization of %s", prefix)
                               : list_parametrizations(registry, prefix, name, "");
}

swage_status swg_get_class(swage_run *run, const char *prefix, const char *name,
                           swg_class **class) {
    char key[256], stem[256];
    if (swg_format(key, sizeof key, "%s%s", prefix, name) >= (int)sizeof key)
        return swg_fail(SWAGE_LIMIT, "the name of a class has over %zu bytes", sizeof key - 1);
    swg_format(stem, sizeof stem, "%.*s", (int)strcspn(name, "_"), name);
    const swg_parametrization *parametrization =
        swg_registry_parametrization(run->registry, prefix, stem);
    if (!parametrization)
        return unknown_parametrization(run->registry, prefix, stem);
    *class = swg_find_class(run, key);
    if (*class && (*class)->parametrization != parametrization)
        return swg_fail(SWAGE_INVALID, "%s stands for two parametrizations, of %s and of %s", key,
                        prefix, (*class)->parametrization->prefix);
    return *class ? SWAGE_OK : make_class(run, parametrization, key, class);
}

swage_status swg_get_class_by_key(swage_run *run, const char *key, swg_class **class) {
    *class = swg_find_class(run, key);
    if (*class || !strchr(key, '_'))
        return SWAGE_OK;
    SWG_EACH(entry, run->options->classes) {
        const size_t n = strlen((*entry)->key);
        if (strncmp(key, (*entry)->key, n) == 0 && key[n] == '_') {
            const char *prefix = (*entry)->parametrization->prefix;
            return swg_get_class(run, prefix, key + strlen(prefix), class);
        }
    }
    return SWAGE_OK;
}

static swage_status check_core_option(const swg_class *class, size_t which,
                                      const swage_value *value) {
    double gev;
    if (which == SWG_UNITS)
        return swg_parse_unit(value->texts[0], &gev, NULL);
    if (class->parametrization->variations)
        return SWAGE_OK;
    if (which == SWG_VARY_ORDER && value->numbers[0] != 1 && value->numbers[0] != 2)
        return swg_fail(SWAGE_INVALID, "the order is 1 or 2");
    for (size_t i = 0; which == SWG_VARY && i < value->columns; i++) {
        swg_element element;
        SWG_TRY(swg_find_element(class, value->texts[i], &element));
    }
    return SWAGE_OK;
}

swage_status swg_class_set(swage_run *run, swg_class *class, swg_setting *setting,
                           const swage_value *value) {
    if (swg_value_equal(value, &setting->now.value))
        return SWAGE_OK;
    const size_t index = (size_t)(setting - class->settings);
    const size_t n_options = class->parametrization->type->n_options;
    if (index >= n_options)
        SWG_TRY(check_core_option(class, index - n_options, value));
    swg_stored old = setting->now;
    setting->now.memory = NULL;
    swage_status status = swg_store(&setting->now, value);
    const bool other_parameters =
        index == n_options + (class->parametrization->variations ? SWG_COVARIANCE : SWG_VARY);
    if (status == SWAGE_OK && index > n_options)
        status = update_axis(run, class, other_parameters);
    if (status != SWAGE_OK) {
        free(setting->now.memory);
        setting->now = old;
        return status;
    }
    free(old.memory);
    if (!class->touched && run->place)
        class->place = swg_intern(run, run->place);
    class->touched = true;
    if (index != n_options + SWG_ERR_NAMES) {
        class->prepared.ready = false;
        swg_invalidate(run, class->named ? SWG_STALE_ALL : SWG_STALE_PLANS, "the option %s of %s",
                       setting->name, class->key);
    }
    return SWAGE_OK;
}

swage_status swage_rename_variations(swage_run *run, const char *group, const char *const *names,
                                     size_t n) {
    SWG_REQUIRE(run && group && (names || !n));
    swg_class *class = NULL;
    const swg_axis *axis = NULL;
    SWG_TRY(swg_get_class_by_key(run, group, &class));
    SWG_TRY(swg_find_axis(run, group, &axis));
    if (axis->is_complex)
        return swg_fail(SWAGE_INVALID, "%s is not a form-factor class", group);
    if (n > axis->n_parameters)
        swg_log(run, SWAGE_WARNING, "%s has %zu variations; the last %zu new names are ignored",
                group, axis->n_parameters, n - axis->n_parameters);
    const char **all = SWG_NEW(&run->arena, const char *, axis->n_parameters);
    SWG_NEED(all);
    for (size_t i = 0; i < axis->n_parameters; i++)
        all[i] = i < n && names[i] && *names[i] ? names[i] : axis->parameters[i];
    const swage_value value = {SWAGE_VALUE_TEXTS, 1, axis->n_parameters, NULL, all};
    if (class)
        return swage_set_option(run, group, "ErrNames", &value);
    swg_axis renamed = *axis; /* of a file that was opened without plugins */
    renamed.parameters = all;
    SWG_TRY(swg_axes_define(run->axes, &renamed, &axis));
    return swg_restore_option(run, group, "ErrNames", &value, true);
}

void swg_class_release(swg_class *class) {
    for (size_t i = 0; i < class->n_settings; i++)
        free(class->settings[i].now.memory);
    SWG_RELEASE(class->prepared.mixing);
    swg_arena_release(&class->prepared.arena);
}
