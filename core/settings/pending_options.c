/* Options of things that the run does not know yet, or at all: those of a lenient run before its
 * start, and those of a header that was loaded without its plugins. */
#include "run/log.h"
#include "settings/options.h"
#include "settings/results.h"
#include "settings/rules.h"
#include "settings/schemes.h"

static void drop_option(swage_run *run, size_t index) {
    free(run->options->pending.at[index].stored.memory);
    SWG_REMOVE(run->options->pending, index);
}

swage_status swg_keep_pending_option(swage_run *run, swg_pending_option option,
                                     const swage_value *value) {
    option.group = swg_intern(run, option.group);
    option.name = swg_intern(run, option.name);
    option.place = run->place ? swg_intern(run, run->place) : NULL;
    SWG_NEED(option.group && option.name &&
             SWG_RESERVE(run->options->pending, run->options->pending.n + 1));
    const char *const key[] = {option.group, option.name};
    const bool may_wait = swg_map_find(&run->options->ever_pending, (const void *)key, sizeof key);
    SWG_TRY(swg_map_put(&run->options->ever_pending, (const void *)key, sizeof key, run));
    SWG_TRY(swg_store(&option.stored, value));
    for (size_t i = may_wait ? run->options->pending.n : 0; i-- > 0;) {
        const swg_pending_option *old = &run->options->pending.at[i];
        if (old->group == option.group && old->name == option.name)
            drop_option(run, i);
    }
    run->options->pending.at[run->options->pending.n++] = option;
    return SWAGE_OK;
}

swage_status swg_restore_option(swage_run *run, const char *group, const char *name,
                                const swage_value *value, bool changed) {
    SWG_TRY_AT(swg_value_check(value), "option %s of %s", name, group);
    swg_class *class;
    SWG_TRY(swg_get_class_by_key(run, group, &class));
    if (swg_has_option(run, group, name))
        return swg_set_option(run, group, name, value);
    return swg_keep_pending_option(
        run, (swg_pending_option){.group = group, .name = name, .changed = changed}, value);
}

/* Sets those that are known by now. With `last_chance`, the pending rest is reported and dropped.
 */
static swage_status retry_options(swage_run *run, bool last_chance) {
    const char *place = run->place;
    swage_status status = SWAGE_OK;
    for (size_t i = 0; status == SWAGE_OK && i < run->options->pending.n;) {
        const swg_pending_option option = run->options->pending.at[i];
        run->place = option.place;
        status = swg_set_option(run, option.group, option.name, &option.stored.value);
        if (status == SWAGE_UNKNOWN && !(option.is_lenient && last_chance)) {
            status = SWAGE_OK;
            i++;
        } else {
            status = swg_tolerate(run, status);
            drop_option(run, i);
        }
    }
    run->place = place;
    return status;
}

swage_status swg_options_adopt(swage_run *run) {
    SWG_EACH(entry, run->registry->parametrizations) {
        swg_class *class;
        SWG_TRY(swg_get_class(run, (*entry)->prefix, (*entry)->name, &class));
    }
    return run->registry->modules.n ? retry_options(run, false) : SWAGE_OK;
}

size_t swg_warn_of_idle_classes(const swage_run *run, const char *const *evaluated, size_t n) {
    size_t warnings = 0;
    SWG_EACH(entry, run->options->classes) {
        const swg_class *class = *entry;
        /* A lenient run has reported a copy as unknown. */
        const bool is_reported = swg_switch(run, SWG_LENIENT) && strchr(class->name, '_');
        if (!class->touched || class->named || is_reported || swg_class_in_use(run, class, true))
            continue;
        swg_label hint = swg_sibling_hint(run, class);
        bool is_evaluated = false;
        for (size_t i = 0; i < n; i++) {
            const swg_class *other = swg_find_class(run, evaluated[i]);
            is_evaluated |= other == class;
            if (other &&
                swg_same(other->parametrization->type->name, class->parametrization->type->name))
                swg_format(hint.text, sizeof hint.text, "; did you mean '%s'?", other->key);
        }
        if (is_evaluated)
            continue;
        swg_log(run, SWAGE_WARNING, "%s%sthe options of %s have no effect: %s%s",
                swg_or_empty(class->place), class->place ? ": " : "", class->key,
                n ? "it is not evaluated" : "no scheme uses it", hint.text);
        warnings++;
    }
    return warnings;
}

/* A histogram that floats the wrong class holds the shifts of the right one at 0. */
static void warn_of_idle_floats(const swage_run *run) {
    SWG_EACH(entry, run->options->classes) {
        const swg_class *class = *entry;
        const char *histogram = class->axis ? swg_histogram_floating(run, class->axis->name) : NULL;
        if (histogram && !swg_class_in_use(run, class, false))
            swg_log(run, SWAGE_WARNING,
                    "the histogram '%s' floats %s, which no scheme uses; shifts that its Float "
                    "does not name are held at 0",
                    histogram, class->key);
    }
}

swage_status swg_options_settle(swage_run *run) {
    SWG_TRY(retry_options(run, true));
    SWG_EACH(entry, run->options->classes) {
        swg_class *class = *entry;
        const char *place = swg_or_empty(class->place), *colon = class->place ? ": " : "";
        if (swg_class_in_use(run, class, true)) {
            SWG_TRY(swg_class_prepare(run, class));
        } else if (class->touched && !class->named && strchr(class->name, '_')) {
            SWG_TRY(swg_tolerate(
                run, swg_fail(SWAGE_UNKNOWN,
                              "%s%s%s has options, but no scheme names the copy %s%s", place, colon,
                              class->key, class->name, swg_sibling_hint(run, class).text)));
        }
    }
    swg_warn_of_idle_classes(run, NULL, 0);
    warn_of_idle_floats(run);
    swg_warn_of_idle_phase_space(run);
    return SWAGE_OK;
}

/* ---- All options that define the results ---- */

typedef struct saved_option {
    const char *group, *name;
    swage_value value;
    bool changed;
} saved_option;

typedef SWG_ARRAY(saved_option) saved_options;

static bool collect_general(const swage_run *run, const char *group, saved_options *list) {
    const bool only_changed = swg_same(group, "Amplitudes");
    const char *name;
    for (size_t i = 0; (name = swg_general_name(run, group, i)); i++) {
        swg_option_info info;
        if (!swg_general_get(run, group, name, &info))
            return false;
        const bool changed = !swg_value_equal(&info.value, &info.initial);
        const bool of_histogram = swg_same(group, "Histos") && strchr(name, '_');
        if ((changed || !only_changed) && !of_histogram &&
            !SWG_PUSH(*list, (saved_option){group, name, info.value, changed}))
            return false;
    }
    return true;
}

static bool collect(const swage_run *run, saved_options *list) {
    const char *group;
    for (size_t i = 0; (group = swg_general_group(i)); i++)
        if (!collect_general(run, group, list))
            return false;
    SWG_EACH(entry, run->options->classes) {
        const swg_class *class = *entry;
        const size_t n = swg_class_in_use(run, class, true) ? class->n_settings : 0;
        for (const swg_setting *setting = class->settings; setting < class->settings + n;
             setting++) {
            const bool changed = !swg_value_equal(&setting->now.value, &setting->initial);
            if (!SWG_PUSH(*list,
                          (saved_option){class->key, setting->name, setting->now.value, changed}))
                return false;
        }
    }
    SWG_EACH(option, run->options->pending)
        if (!option->is_lenient &&
            !SWG_PUSH(*list, (saved_option){option->group, option->name, option->stored.value,
                                            option->changed}))
            return false;
    return true;
}

static int by_group_and_name(const void *left, const void *right) {
    const saved_option *a = left, *b = right;
    const int order = strcmp(a->group, b->group);
    return order ? order : strcmp(a->name, b->name);
}

swage_status swg_visit_options(const swage_run *run, swg_option_visitor visit, void *context) {
    saved_options list = {0};
    swage_status status = collect(run, &list) ? SWAGE_OK : swg_no_memory();
    SWG_SORT(list, by_group_and_name);
    SWG_EACH(option, list)
        if (status == SWAGE_OK)
            status = visit(context, option->group, option->name, &option->value, option->changed);
    SWG_RELEASE(list);
    return status;
}
