#include "settings/lines.h"

#include <math.h>

#include "base/digest.h"
#include "base/number.h"
#include "registry/models.h"
#include "run/log.h"
#include "settings/credits.h"

typedef struct line_store {
    swg_map lines;          /* by ID */
    swg_map classes_by_key; /* by class_key */
    SWG_ARRAY(swg_class *) classes;
} line_store;

typedef struct class_key {
    uint64_t line;
    const swg_parametrization *parametrization;
    double masses[2];
} class_key;

static void release_store(void *data) {
    line_store *store = data;
    SWG_EACH(class, store->classes)
        swg_class_release(*class);
    SWG_RELEASE(store->classes);
    swg_map_release(&store->lines);
    swg_map_release(&store->classes_by_key);
    free(store);
}

swage_status swg_lines_new(swage_run *run) {
    if (!run->lines.data)
        run->lines = (swg_attachment){calloc(1, sizeof(line_store)), release_store};
    if (run->lines.data)
        return SWAGE_OK;
    run->lines.release = NULL;
    return swg_no_memory();
}

/* ---- Reading ---- */

static swage_status unknown_model(const swg_registry *registry, const char *const *words,
                                  size_t n) {
    SWG_TRY(swg_registry_check_loaded(registry));
    const bool has_two_words = n > 1 && swg_is_model_word(registry, words[0]);
    return swg_fail(SWAGE_UNKNOWN, "no plugin knows the model %.60s%s%.60s", words[0],
                    has_two_words ? " " : "", has_two_words ? words[1] : "");
}

static swage_status parse_argument(const swage_model *model, const char *word, bool is_last,
                                   double *value) {
    *value = 1;
    if (is_last && model->last_word && swg_same(word, model->last_word))
        return SWAGE_OK;
    if (swg_parse_double(word, word + strlen(word), value) && isfinite(*value))
        return SWAGE_OK;
    return swg_fail(SWAGE_INVALID, "the argument '%.60s' of %s is not a number, and is not defined",
                    word, model->name);
}

static swage_status name_line(swg_arena *arena, swg_line *line) {
    swg_text text = {0};
    swg_text_append(&text, line->model->name, strlen(line->model->name));
    for (size_t i = 0; i < line->arguments.n; i++) {
        char number[1 + SWAGE_NUMBER_SIZE] = " ";
        swage_format_number(line->arguments.values[i], number + 1);
        swg_text_append(&text, number, strlen(number));
    }
    line->text = text.failed ? NULL : swg_arena_text(arena, text.at);
    swg_text_release(&text);
    SWG_NEED(line->text);
    swg_digest digest = {0};
    swg_digest_add(&digest, line->text, strlen(line->text));
    line->id = swg_digest_value(&digest) >> 2 | 1;
    return SWAGE_OK;
}

swage_status swg_parse_line(const swg_registry *registry, const char *const *words, size_t n,
                            swg_arena *arena, swg_line *line) {
    size_t used = 0;
    const swg_model *model = swg_registry_model(registry, words[0], n > 1 ? words[1] : NULL, &used);
    *line = (swg_line){0};
    if (!model)
        return unknown_model(registry, words, n);
    line->model = model->type;
    line->module = model->module;
    double *values = SWG_NEW(arena, double, n);
    SWG_NEED(values);
    /* A model that makes its own daughters hands its words on to another program. */
    const bool has_numbers = !(model->type->flags & SWAGE_MODEL_OWN_DAUGHTERS);
    for (size_t i = used; has_numbers && i < n; i++)
        SWG_TRY(parse_argument(model->type, words[i], i + 1 == n, &values[i - used]));
    line->arguments = (swage_reals){values, has_numbers ? n - used : 0};
    return name_line(arena, line);
}

/* ---- Keeping ---- */

const swg_line *swg_find_line(const swage_run *run, uint64_t id) {
    const line_store *store = run->lines.data;
    return store ? swg_map_find(&store->lines, &id, sizeof id) : NULL;
}

swage_status swg_keep_line(swage_run *run, const swg_line *line, const swg_line **kept) {
    *kept = swg_find_line(run, line->id);
    if (*kept)
        return SWAGE_OK;
    SWG_TRY(swg_lines_new(run));
    swg_line *copy = swg_arena_copy(&run->arena, line, sizeof *line);
    SWG_NEED(copy);
    copy->text = swg_arena_text(&run->arena, line->text);
    copy->arguments.values =
        swg_arena_copy(&run->arena, line->arguments.values, line->arguments.n * sizeof(double));
    SWG_NEED(copy->text && copy->arguments.values);
    *kept = copy;
    if (copy->model->caveat)
        swg_log(run, SWAGE_WARNING, "%s: %s", copy->text, copy->model->caveat);
    SWG_TRY(swg_credit_module(run, copy->module, NULL));
    line_store *store = run->lines.data;
    return swg_map_put(&store->lines, &copy->id, sizeof copy->id, copy);
}

static swage_status keep_text(swage_run *run, const char *text, swg_arena *arena,
                              const swg_line **kept) {
    static const char separators[] = " \t\n,;";
    char *rest = swg_arena_text(arena, text);
    const char **words = SWG_NEW(arena, const char *, SWG_MAX_ARGUMENTS + 2);
    SWG_NEED(rest && words);
    size_t n = 0;
    for (const char *word; (word = strtok_r(rest, separators, &rest)); words[n++] = word)
        if (n > SWG_MAX_ARGUMENTS)
            return swg_fail(SWAGE_LIMIT, "a line has over %d arguments", SWG_MAX_ARGUMENTS);
    if (n == 0)
        return swg_fail(SWAGE_UNKNOWN, "a line needs a model");
    /* A generator reads "1.2x" as 1.2, but in a card it is a slip of the pen. */
    for (size_t i = 1; i < n; i++) {
        double number;
        const char *stop = swg_parse_double(words[i], words[i] + strlen(words[i]), &number);
        if (stop && *stop)
            return swg_fail(SWAGE_INVALID, "the argument '%.60s' is not a number", words[i]);
    }
    swg_line line;
    SWG_TRY(swg_parse_line(run->registry, words, n, arena, &line));
    return swg_keep_line(run, &line, kept);
}

swage_status swg_keep_line_text(swage_run *run, const char *text, const swg_line **kept) {
    swg_arena arena = {0};
    const swage_status status = keep_text(run, text, &arena, kept);
    swg_arena_release(&arena);
    return status;
}

/* ---- Form factors ---- */

static void set_list(swg_class *class, const char *name, const double *numbers, size_t n) {
    swg_setting *setting = swg_class_setting(class, name);
    if (setting && setting->initial.type == SWAGE_VALUE_LIST)
        setting->now.value = (swage_value){SWAGE_VALUE_LIST, 1, n, numbers, NULL};
}

/* A copy of a class with the default of each option, which the run's options do not list. */
static swage_status copy_defaults(swage_run *run, const swg_class *original, swg_class **class) {
    swg_class *copy = *class = SWG_NEW(&run->arena, swg_class, 1);
    swg_setting *settings =
        swg_arena_copy(&run->arena, original->settings, original->n_settings * sizeof *settings);
    SWG_NEED(copy && settings);
    *copy = (swg_class){original->key, original->name, original->parametrization, settings,
                        .n_settings = original->n_settings};
    for (size_t i = 0; i < copy->n_settings; i++)
        settings[i].now = (swg_stored){settings[i].initial, NULL};
    line_store *store = run->lines.data;
    SWG_NEED(SWG_PUSH(store->classes, copy));
    return SWAGE_OK;
}

static swage_status make_class(swage_run *run, const swg_line *line, const class_key *key,
                               swg_class **class) {
    const swg_parametrization *entry = key->parametrization;
    swg_class *original;
    SWG_TRY(swg_get_class(run, entry->prefix, entry->name, &original));
    SWG_TRY(copy_defaults(run, original, class));
    const double *masses = swg_arena_copy(&run->arena, key->masses, sizeof key->masses);
    SWG_NEED(masses);
    set_list(*class, SWG_ARGUMENTS_OPTION, line->arguments.values, line->arguments.n);
    if (masses[0] > 0 && masses[1] > 0)
        set_list(*class, SWG_TABLE_MASSES_OPTION, masses, 2);
    line_store *store = run->lines.data;
    return swg_map_put(&store->classes_by_key, key, sizeof *key, *class);
}

swage_status swg_line_class(swage_run *run, const swg_line *line, const char *prefix,
                            const double *masses, swg_class **class) {
    const char *name = line->model->form_factors;
    const class_key key = {line->id,
                           name ? swg_registry_parametrization(run->registry, prefix, name) : NULL,
                           {masses ? masses[0] : 0, masses ? masses[1] : 0}};
    if (!key.parametrization)
        return swg_fail(SWAGE_INVALID, "the model %s has no form factors for the transition %s",
                        line->model->name, prefix);
    const line_store *store = run->lines.data;
    *class = swg_map_find(&store->classes_by_key, &key, sizeof key);
    if (!*class)
        SWG_TRY(make_class(run, line, &key, class));
    return swg_class_prepare(run, *class);
}
