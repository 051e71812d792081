/* Warnings of parameters that are set and can have no effect. */
#include "run/log.h"
#include "settings/options.h"
#include "settings/point.h"
#include "settings/schemes.h"

static bool is_moved(const swage_point *point, const swg_axis *axis, int32_t index) {
    const swage_complex *values = swg_point_values(point, axis);
    return values && index != SWG_ONE &&
           (values[index].re != axis->defaults[index] || values[index].im != 0);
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
        bool moved = false;
        for (size_t i = 0; class->axis && i < class->axis->n_parameters; i++)
            moved = moved || is_moved(point, class->axis, (int32_t)i);
        if (moved && !swg_class_in_use(run, class, false)) {
            swg_log(run, SWAGE_WARNING, "the shifts of %s have no effect: no scheme uses it%s",
                    class->key, swg_sibling_hint(run, class).text);
            warnings++;
        }
    }
    return warnings;
}

size_t swage_check_point(swage_run *run, const swage_point *point) {
    if (!run || swg_choose_point(run, &point) != SWAGE_OK)
        return 0;
    pthread_mutex_lock(&run->lock);
    const size_t warnings = check_coefficients(run, point) + check_shifts(run, point);
    pthread_mutex_unlock(&run->lock);
    return warnings;
}
