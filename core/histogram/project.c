/* Projections: histograms summed over some of their axes. */
#include "histogram/histogram.h"

static uint64_t project_index(const swage_histogram_info *info, const bool *summed,
                              uint64_t index) {
    uint64_t result = 0, step = 1;
    for (size_t k = info->n_axes; k-- > 0; index /= info->shape[k]) {
        if (!summed[k]) {
            result += step * (index % info->shape[k]);
            step *= info->shape[k];
        }
    }
    return result;
}

static swage_status project_series(const swg_histogram *from, const swg_bins *bins,
                                   const bool *summed, swg_bins *to) {
    const swg_bin **sorted; /* so that rounding does not depend on the order of filling */
    SWG_TRY(swg_bins_sorted(bins, &sorted));
    swage_status status = SWAGE_OK;
    for (size_t i = 0; status == SWAGE_OK && i < bins->filled.n; i++)
        status = swg_bins_add_from(to, project_index(&from->info, summed, sorted[i]->index), bins,
                                   sorted[i]);
    free(sorted);
    return status;
}

static swage_status project(swage_run *run, const swg_histogram *from, const bool *summed,
                            swg_histogram *to) {
    to->own_flags = from->own_flags;
    to->incomplete = from->incomplete;
    to->is_refused = from->is_refused;
    SWG_EACH(series, from->series) {
        swg_series *copy;
        SWG_TRY(swg_append_series(run, to, &(*series)->key, &copy));
        copy->outdated_by = (*series)->outdated_by;
        copy->normalization = (*series)->normalization;
        SWG_TRY(project_series(from, &(*series)->bins, summed, &copy->bins));
    }
    return swg_settle_histogram(to);
}

swage_status swage_project_histogram(swage_run *run, const char *histogram, const char *name,
                                     const size_t *summed_axes, size_t n) {
    SWG_REQUIRE(name && (summed_axes || n == 0));
    swg_histogram *from, *to;
    SWG_TRY(swg_find_histogram(run, histogram, &from));
    bool summed[SWG_MAX_HISTOGRAM_AXES] = {0};
    for (size_t i = 0; i < n; i++) {
        if (summed_axes[i] >= from->info.n_axes)
            return swg_fail(SWAGE_INVALID,
                            "histogram '%s' has no axis %zu: they count from 0 to %zu", histogram,
                            summed_axes[i], from->info.n_axes - 1);
        summed[summed_axes[i]] = true;
    }
    swage_axis axes[SWG_MAX_HISTOGRAM_AXES];
    swg_histogram_definition definition = swg_histogram_definition_of(from);
    definition.name = name;
    definition.axes = axes;
    definition.n_axes = definition.regular_axes = 0;
    for (size_t k = 0; k < from->info.n_axes; k++) {
        if (summed[k])
            continue;
        definition.regular_axes |= (from->regular_axes >> k & 1) << definition.n_axes;
        axes[definition.n_axes++] = from->info.axes[k];
    }
    SWG_TRY(swg_add_histogram(run, &definition, &to));
    const swage_status status = project(run, from, summed, to);
    if (status != SWAGE_OK)
        swage_remove_histogram(run, name);
    return status;
}
