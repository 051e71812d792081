/* Warnings of options and parameters that are set and can have no effect. */
#include "run/log.h"
#include "settings/options.h"
#include "settings/point.h"
#include "settings/results.h"
#include "settings/schemes.h"

static bool is_moved(const swage_point *point, const swg_axis *axis, int32_t index) {
    const swage_complex *values = swg_point_values(point, axis);
    return values && index != SWG_ONE &&
           (values[index].re != axis->defaults[index] || values[index].im != 0);
}

/* Returns the name of the first parameter of an axis that is not at its default, or NULL. */
static const char *first_moved(const swage_point *point, const swg_axis *axis) {
    for (size_t i = 0; axis && i < axis->n_parameters; i++)
        if (is_moved(point, axis, (int32_t)i))
            return axis->parameters[i];
    return NULL;
}

static size_t check_coefficients(const swage_run *run, const swage_point *point) {
    size_t warnings = 0;
    SWG_EACH(spot, run->blind_spots) {
        for (size_t t = 0; t < spot->axis->n_terms; t++) {
            const swg_axis_term term = spot->axis->terms[t];
            if ((size_t)term.column != spot->column || !is_moved(point, spot->axis, term.a))
                continue;
            swg_log(run, SWAGE_WARNING,
                    "%s:%s is set, but has no effect with %s in scheme %s: the form factors that "
                    "it needs are zero there",
                    spot->axis->name, spot->axis->parameters[term.a], spot->class_key,
                    spot->scheme);
            warnings++;
        }
    }
    return warnings;
}

static size_t check_shifts(const swage_run *run, const swage_point *point) {
    size_t warnings = 0;
    SWG_EACH(entry, run->options->classes) {
        const swg_class *class = *entry;
        if (first_moved(point, class->axis) && !swg_class_in_use(run, class, false)) {
            swg_log(run, SWAGE_WARNING, "the shifts of %s have no effect: no scheme uses it%s",
                    class->key, swg_sibling_hint(run, class).text);
            warnings++;
        }
    }
    return warnings;
}

/* ---- Groups that no decay has ---- */

swage_status swg_note_signature(swage_run *run, const swage_signature *signature) {
    if (!signature->space && !signature->transition)
        return SWAGE_OK;
    pthread_mutex_lock(&run->lock);
    bool is_noted = false;
    SWG_EACH(old, run->options->met)
        is_noted |= *old == signature;
    is_noted = is_noted || SWG_PUSH(run->options->met, signature);
    pthread_mutex_unlock(&run->lock);
    return is_noted ? SWAGE_OK : swg_no_memory();
}

/* `group` is a space, or the class `class`. Events that were loaded are known by their rates. */
static bool is_met(const swage_run *run, const char *group, const swg_class *class) {
    SWG_EACH(signature, run->options->met)
        if (class ? swg_same(swg_or_empty((*signature)->transition), class->parametrization->prefix)
                  : swg_same(swg_or_empty((*signature)->space), group))
            return true;
    return swg_rates_depend_on(run, group);
}

static size_t check_group(const swage_run *run, const swage_point *point, const swg_axis *axis) {
    const swg_class *class = swg_find_class(run, axis->name);
    const char *name = first_moved(point, axis);
    if (!name && swg_is_space(axis))
        name = first_moved(run->points[SWG_SIDE_DENOMINATOR], axis);
    if (!name || (class && !swg_class_in_use(run, class, false)))
        return 0;
    char group[256]; /* The coordinates of SPACE@NAME act through SPACE. */
    swg_format(group, sizeof group, "%.*s", (int)strcspn(axis->name, "@"), axis->name);
    if (is_met(run, group, class))
        return 0;
    swg_log(run, SWAGE_WARNING, "%s:%s is set, but has no effect: none of the decays depends on %s",
            axis->name, name, group);
    return 1;
}

static size_t check_groups(const swage_run *run, const swage_point *point) {
    size_t warnings = 0;
    if (!run->options->met.n && !run->rates.n)
        return 0; /* The run has seen no decay yet. */
    SWG_EACH(axis, run->axes->axes)
        if (!(*axis)->hidden)
            warnings += check_group(run, point, *axis);
    return warnings;
}

size_t swage_check_point(swage_run *run, const swage_point *point) {
    if (!run || swg_choose_point(run, &point) != SWAGE_OK)
        return 0;
    pthread_mutex_lock(&run->lock);
    size_t warnings = check_coefficients(run, point);
    warnings += check_shifts(run, point);
    warnings += check_groups(run, point);
    pthread_mutex_unlock(&run->lock);
    return warnings;
}

size_t swage_check_options(swage_run *run, const char *const *classes, size_t n) {
    if (!run || (n && !classes))
        return 0;
    size_t warnings = swg_warn_of_idle_classes(run, classes, n);
    SWG_EACH(axis, run->axes->axes) {
        const char *name = first_moved(run->points[SWG_SIDE_NUMERATOR], *axis);
        bool is_idle = n > 0 && name && !(*axis)->hidden;
        for (size_t i = 0; is_idle && i < n; i++)
            is_idle = !swg_same((*axis)->name, classes[i]);
        if (is_idle)
            swg_log(run, SWAGE_WARNING, "%s:%s is set, but has no effect on %s", (*axis)->name,
                    name, classes[0]);
        warnings += is_idle;
    }
    return warnings;
}
