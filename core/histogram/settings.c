/* What can change in a histogram's definition: flags, specializations and fixed shifts. */
#include <math.h>

#include "histogram/histogram.h"
#include "run/log.h"
#include "settings/point.h"
#include "settings/results.h"
#include "settings/specializations.h"

swage_status swg_check_empty(const swg_histogram *histogram, const char *what) {
    if (swg_histogram_filled(histogram))
        return swg_fail(SWAGE_STATE,
                        "histogram '%s' holds events, so its %s cannot change: clear it first",
                        histogram->info.name, what);
    return SWAGE_OK;
}

/* ---- Flags ---- */

swg_errors swg_histogram_errors(const swg_histogram *histogram, const char *specialization) {
    const unsigned flags = histogram->info.flags;
    if (flags & SWAGE_HISTOGRAM_ERRORS ||
        (flags & SWAGE_HISTOGRAM_SPECIALIZED_ERRORS && *specialization))
        return SWG_ERRORS_EXACT;
    return flags & SWAGE_HISTOGRAM_CENTRAL_ERRORS ? SWG_ERRORS_CENTRAL : SWG_ERRORS_NONE;
}

swage_status swage_set_histogram_flags(swage_run *run, const char *histogram, unsigned flags,
                                       bool on) {
    swg_histogram *found;
    SWG_TRY(swg_find_histogram(run, histogram, &found));
    swg_histogram_definition definition = swg_histogram_definition_of(found);
    definition.flags = on ? definition.flags | flags : definition.flags & ~flags;
    if (definition.flags != found->info.flags) {
        SWG_TRY(swg_check_empty(found, "flags"));
        SWG_TRY_AT(swg_describe_binning(&definition, &found->arena, &found->info), "histogram '%s'",
                   histogram);
        swg_histogram_clear(found);
    }
    found->own_flags = on ? found->own_flags | flags : found->own_flags & ~flags;
    return SWAGE_OK;
}

/* ---- Specializations ---- */

static int by_text(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

bool swg_histogram_applies(const swg_histogram *histogram, const char *specialization) {
    SWG_EACH(name, histogram->specializations)
        if (swg_same(*name, specialization))
            return true;
    return false;
}

swage_status swg_histogram_apply(swage_run *run, swg_histogram *histogram,
                                 const char *specialization) {
    if (!*specialization)
        return swg_fail(SWAGE_INVALID, "a specialization needs a name");
    if (swg_histogram_applies(histogram, specialization))
        return SWAGE_OK;
    const char *name = swg_intern(run, specialization);
    SWG_NEED(name && SWG_PUSH(histogram->specializations, name));
    SWG_SORT(histogram->specializations, by_text);
    return SWAGE_OK;
}

/* NULL stands for all specializations. */
static void stop_applying(swg_histogram *histogram, const char *specialization) {
    for (size_t i = histogram->specializations.n; i-- > 0;) {
        if (!specialization || swg_same(histogram->specializations.at[i], specialization)) {
            SWG_REMOVE(histogram->specializations, i);
            if (histogram->specializations.n == 0)
                histogram->general = 1;
        }
    }
}

static swage_status specialize(swage_run *run, swg_histogram *histogram, const char *specialization,
                               bool apply) {
    if (!apply) {
        stop_applying(histogram, specialization);
        return SWAGE_OK;
    }
    SWG_TRY(swg_histogram_apply(run, histogram, specialization));
    histogram->general = 0;
    return SWAGE_OK;
}

swage_status swage_specialize_histogram(swage_run *run, const char *histogram,
                                        const char *specialization, bool apply) {
    SWG_REQUIRE(run && specialization);
    swg_histogram *found = NULL;
    if (histogram)
        SWG_TRY(swg_find_histogram(run, histogram, &found));
    if (apply || !found || !swg_histogram_applies(found, specialization))
        SWG_TRY(swg_find_specialization(run, specialization, &specialization));
    if (found)
        return specialize(run, found, specialization, apply);
    for (size_t i = 0; run->histograms && i < run->histograms->all.n; i++)
        SWG_TRY(specialize(run, run->histograms->all.at[i], specialization, apply));
    return SWAGE_OK;
}

const char *swg_histogram_specialization(const swage_run *run, const char *histogram,
                                         size_t index) {
    const swg_histogram *found = histogram ? swg_histogram_named(run, histogram) : NULL;
    if (!found)
        return NULL;
    if (found->general != 0 && index-- == 0)
        return "";
    return index < found->specializations.n ? found->specializations.at[index] : NULL;
}

double *swg_histogram_general_switch(const swage_run *run, const char *histogram) {
    swg_histogram *found = swg_histogram_named(run, histogram);
    return found ? &found->general : NULL;
}

void swg_histograms_forget(swage_run *run, const char *specialization, bool remove_data) {
    for (size_t h = 0; run->histograms && h < run->histograms->all.n; h++) {
        swg_histogram *histogram = run->histograms->all.at[h];
        stop_applying(histogram, specialization);
        for (size_t i = histogram->series.n; remove_data && i-- > 0;) {
            const char *name = histogram->series.at[i]->key.specialization;
            if (specialization ? swg_same(name, specialization) : *name != 0)
                swg_remove_series(histogram, histogram->series.at[i]);
        }
    }
}

/* ---- Fixed shifts ---- */

bool swg_same_shifts(swg_fixed_shifts a, swg_fixed_shifts b) {
    bool same = a.axis == b.axis;
    for (size_t i = 0; same && i < a.axis->n_parameters; i++)
        same = a.values[i] == b.values[i];
    return same;
}

swg_fixed_shifts *swg_histogram_fixed(const swg_histogram *histogram, const char *group) {
    SWG_EACH(fixed, histogram->fixed)
        if (swg_same(fixed->axis->name, group))
            return fixed;
    return NULL;
}

static int by_class(const void *left, const void *right) {
    const swg_fixed_shifts *a = left, *b = right;
    return strcmp(a->axis->name, b->axis->name);
}

swage_status swg_histogram_fix(swg_histogram *histogram, swg_fixed_shifts shifts) {
    const swg_axis *axis = shifts.axis;
    if (axis->is_complex)
        return swg_fail(SWAGE_INVALID, "%s has coefficients, not shifts: use a specialization",
                        axis->name);
    if (swg_floats_group(histogram->floating, axis->name))
        return swg_fail(SWAGE_STATE, "the shifts of %s cannot be fixed: histogram '%s' floats them",
                        axis->name, histogram->info.name);
    for (size_t i = 0; i < axis->n_parameters; i++)
        if (!isfinite(shifts.values[i]))
            return swg_fail(SWAGE_INVALID, "the shift %s of %s is not finite", axis->parameters[i],
                            axis->name);
    swg_fixed_shifts *old = swg_histogram_fixed(histogram, axis->name);
    if (old && swg_same_shifts(*old, shifts))
        return SWAGE_OK;
    SWG_TRY(swg_check_empty(histogram, "fixed shifts"));
    SWG_NEED(shifts.values = swg_arena_copy(&histogram->arena, shifts.values,
                                            axis->n_parameters * sizeof *shifts.values));
    if (old)
        *old = shifts;
    else
        SWG_NEED(SWG_PUSH(histogram->fixed, shifts));
    SWG_SORT(histogram->fixed, by_class);
    return SWAGE_OK;
}

static swage_status fix(const swage_run *run, swg_histogram *histogram, const swg_axis *axis,
                        const char *const *names, const double *values, size_t n, double *all) {
    if (!names && n != axis->n_parameters && n > 0)
        return swg_fail(SWAGE_INVALID, "%s has %zu shifts, not %zu", axis->name, axis->n_parameters,
                        n);
    for (size_t i = 0; i < n; i++) {
        size_t index = i;
        SWG_REQUIRE(!names || names[i]);
        const swage_status status = names ? swg_axis_parameter(axis, names[i], &index) : SWAGE_OK;
        SWG_TRY(swg_tolerate(run, status));
        if (status == SWAGE_OK)
            all[index] = values[i];
    }
    return swg_histogram_fix(histogram, (swg_fixed_shifts){axis, all});
}

swage_status swage_fix_shifts(swage_run *run, const char *histogram, const char *group,
                              const char *const *names, const double *values, size_t n) {
    SWG_REQUIRE(group && (values || n == 0));
    swg_histogram *found;
    const swg_axis *axis;
    SWG_TRY(swg_find_histogram(run, histogram, &found));
    SWG_TRY(swg_find_axis(run, group, &axis));
    double *all = calloc(axis->n_parameters + 1, sizeof *all);
    SWG_NEED(all);
    const swage_status status = fix(run, found, axis, names, values, n, all);
    free(all);
    return status;
}

swage_status swage_unfix_shifts(swage_run *run, const char *histogram, const char *group) {
    swg_histogram *found;
    SWG_TRY(swg_find_histogram(run, histogram, &found));
    const swg_axis *axis;
    if (group && !swg_histogram_fixed(found, group))
        return swg_find_axis(run, group, &axis);
    for (size_t i = found->fixed.n; i-- > 0;) {
        if (!group || swg_same(found->fixed.at[i].axis->name, group)) {
            SWG_TRY(swg_check_empty(found, "fixed shifts"));
            SWG_REMOVE(found->fixed, i);
        }
    }
    return SWAGE_OK;
}
