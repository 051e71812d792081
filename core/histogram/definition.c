/* The histograms of a run, and their binnings. */
#include "histogram/histogram.h"

#include <float.h>
#include <math.h>

#include "base/nearest.h"
#include "settings/results.h"

swg_histogram *swg_histogram_named(const swage_run *run, const char *name) {
    for (size_t i = 0; run->histograms && i < run->histograms->all.n; i++)
        if (swg_same(run->histograms->all.at[i]->info.name, name))
            return run->histograms->all.at[i];
    return NULL;
}

swage_status swg_find_histogram(const swage_run *run, const char *name, swg_histogram **histogram) {
    SWG_REQUIRE(run && name);
    *histogram = swg_histogram_named(run, name);
    if (*histogram)
        return SWAGE_OK;
    swg_nearest nearest = {.wanted = name};
    for (size_t i = 0; swg_histogram_name(run, i); i++)
        swg_nearest_offer(&nearest, swg_histogram_name(run, i));
    return swg_unknown(&nearest, "histogram");
}

const char *swg_histogram_name(const swage_run *run, size_t index) {
    const struct swg_histograms *set = run->histograms;
    return set && index < set->all.n ? set->all.at[index]->info.name : NULL;
}

swage_status swage_describe_histogram(const swage_run *run, const char *histogram,
                                      swage_histogram_info *info) {
    SWG_REQUIRE(info);
    swg_histogram *found;
    SWG_TRY(swg_find_histogram(run, histogram, &found));
    *info = found->info;
    return SWAGE_OK;
}

bool swage_is_regular_axis(const swage_run *run, const char *histogram, size_t axis) {
    const swg_histogram *found = run && histogram ? swg_histogram_named(run, histogram) : NULL;
    return found && axis < found->info.n_axes && found->regular_axes >> axis & 1;
}

/* ---- Binnings ---- */

static swage_status copy_axis(const swage_axis *from, swg_arena *arena, swage_axis *to) {
    const size_t n = from->bins;
    double *edges = SWG_NEW(arena, double, n + 1);
    SWG_NEED(edges);
    const double step = from->edges ? 0 : (from->high - from->low) / (double)n;
    for (size_t i = 0; i <= n; i++) {
        /* Rounded twice on every machine, as NumPy's linspace is. */
        const volatile double offset = (double)i * step;
        edges[i] = from->edges ? from->edges[i] : i < n ? from->low + offset : from->high;
        if (!isfinite(edges[i]))
            return swg_fail(SWAGE_INVALID, "its edges must be finite");
        if (i > 0 && edges[i] <= edges[i - 1])
            return swg_fail(SWAGE_INVALID, "its edges must increase, but %.15g follows %.15g",
                            edges[i], edges[i - 1]);
    }
    *to = (swage_axis){NULL, n, edges, edges[0], edges[n]};
    if (from->of && *from->of)
        SWG_NEED(to->of = swg_arena_text(arena, from->of));
    return SWAGE_OK;
}

static swage_status count_bins(const swg_histogram_definition *definition, size_t *shape,
                               size_t *n_bins) {
    double all = 1;
    for (size_t k = 0; k < definition->n_axes; k++) {
        const size_t bins = definition->axes[k].bins;
        if (bins == 0)
            return swg_fail(SWAGE_INVALID, "axis %zu has no bins", k + 1);
        if (bins > SWG_MAX_AXIS_BINS)
            return swg_fail(SWAGE_LIMIT, "axis %zu has %zu bins, over the limit of %d: use fewer",
                            k + 1, bins, SWG_MAX_AXIS_BINS);
        shape[k] = bins + (definition->flags & SWAGE_HISTOGRAM_FLOW ? 2 : 0);
        all *= (double)shape[k];
    }
    if (all > SWG_MAX_BINS)
        return swg_fail(SWAGE_LIMIT,
                        "it has %.3g bins, over the limit of %d: use fewer bins or axes", all,
                        SWG_MAX_BINS);
    *n_bins = (size_t)all;
    return SWAGE_OK;
}

swage_status swg_describe_binning(const swg_histogram_definition *definition, swg_arena *arena,
                                  swage_histogram_info *info) {
    const size_t n = definition->n_axes;
    if (n == 0 || !definition->axes)
        return swg_fail(SWAGE_INVALID, "it needs at least one axis");
    if (n > SWG_MAX_HISTOGRAM_AXES)
        return swg_fail(SWAGE_LIMIT, "it has %zu axes, over the limit of %d: use fewer", n,
                        SWG_MAX_HISTOGRAM_AXES);
    if (definition->flags & ~(unsigned)SWG_HISTOGRAM_FLAGS)
        return swg_fail(SWAGE_INVALID, "it has unknown flags: %#x", definition->flags);
    swage_axis *axes = SWG_NEW(arena, swage_axis, n);
    size_t *shape = SWG_NEW(arena, size_t, n), n_bins = 0;
    SWG_NEED(axes && shape);
    SWG_TRY(count_bins(definition, shape, &n_bins));
    for (size_t k = 0; k < n; k++)
        SWG_TRY_AT(copy_axis(&definition->axes[k], arena, &axes[k]), "axis %zu", k + 1);
    *info = (swage_histogram_info){definition->name, definition->flags, n, axes, shape, n_bins, 0};
    return SWAGE_OK;
}

/* ---- Making and removing ---- */

static void free_histogram(swg_histogram *histogram) {
    swg_histogram_clear(histogram);
    SWG_RELEASE(histogram->specializations);
    SWG_RELEASE(histogram->fixed);
    swg_arena_release(&histogram->arena);
    free(histogram);
}

static swage_status add_specializations(swage_run *run, const swg_histogram_definition *definition,
                                        swg_histogram *histogram) {
    for (size_t i = 0; i < definition->n_specializations; i++)
        SWG_TRY(swg_histogram_apply(run, histogram, definition->specializations[i]));
    return SWAGE_OK;
}

static swage_status define(swage_run *run, const swg_histogram_definition *definition,
                           swg_histogram *histogram) {
    SWG_TRY(swg_describe_binning(definition, &histogram->arena, &histogram->info));
    SWG_NEED(histogram->info.name = swg_intern(run, definition->name));
    histogram->regular_axes = definition->regular_axes;
    for (size_t k = 0; k < definition->n_axes; k++)
        histogram->regular_axes |= definition->axes[k].edges ? 0 : 1U << k;
    histogram->own_flags = definition->flags;
    histogram->general = definition->general;
    SWG_TRY(swg_copy_floating(definition->floating, &histogram->arena, &histogram->floating));
    for (size_t i = 0; i < definition->n_fixed; i++)
        SWG_TRY(swg_histogram_fix(histogram, definition->fixed[i]));
    return add_specializations(run, definition, histogram);
}

/* A histogram that is not in the run yet, though the run has room for it. */
static swage_status make(swage_run *run, const swg_histogram_definition *definition,
                         swg_histogram **result) {
    if (!definition->name || !*definition->name)
        return swg_fail(SWAGE_INVALID, "a histogram needs a name");
    if (!run->histograms)
        SWG_NEED(run->histograms = calloc(1, sizeof *run->histograms));
    SWG_NEED(SWG_RESERVE(run->histograms->all, run->histograms->all.n + 1));
    swg_histogram *histogram = calloc(1, sizeof *histogram);
    SWG_NEED(histogram);
    const swage_status status = define(run, definition, histogram);
    if (status != SWAGE_OK) {
        free_histogram(histogram);
        swg_prefix_error("histogram '%s'", definition->name);
        return status;
    }
    *result = histogram;
    return SWAGE_OK;
}

swage_status swg_add_histogram(swage_run *run, const swg_histogram_definition *definition,
                               swg_histogram **histogram) {
    if (swg_histogram_named(run, definition->name))
        return swg_fail(SWAGE_STATE, "there is a histogram named '%s' already", definition->name);
    SWG_TRY(make(run, definition, histogram));
    run->histograms->all.at[run->histograms->all.n++] = *histogram;
    return SWAGE_OK;
}

static void read_keep_errors(const swage_run *run, swg_histogram *histogram) {
    histogram->info.flags =
        histogram->own_flags | (swg_switch(run, SWG_KEEP_ERRORS) ? SWAGE_HISTOGRAM_ERRORS : 0);
}

swage_status swage_add_histogram(swage_run *run, const char *name, const swage_axis *axes,
                                 size_t n_axes, unsigned flags) {
    SWG_REQUIRE(run && name);
    const swg_histogram_definition definition = {
        .name = name, .axes = axes, .n_axes = n_axes, .flags = flags, .general = true};
    swg_histogram *histogram;
    SWG_TRY(swg_add_histogram(run, &definition, &histogram));
    read_keep_errors(run, histogram);
    return SWAGE_OK;
}

swage_status swage_add_total_histogram(swage_run *run, unsigned flags) {
    const swage_axis axis = {.bins = 1, .high = 1};
    return swage_add_histogram(run, SWAGE_TOTAL_HISTOGRAM, &axis, 1, flags & ~SWAGE_HISTOGRAM_FLOW);
}

static size_t place_of(const swage_run *run, const swg_histogram *histogram) {
    size_t i = 0;
    while (run->histograms->all.at[i] != histogram)
        i++;
    return i;
}

swage_status swage_remove_histogram(swage_run *run, const char *histogram) {
    swg_histogram *found;
    SWG_TRY(swg_find_histogram(run, histogram, &found));
    SWG_REMOVE(run->histograms->all, place_of(run, found));
    free_histogram(found);
    swg_release_stale_rates(run);
    return SWAGE_OK;
}

swage_status swage_clear_histogram(swage_run *run, const char *histogram) {
    swg_histogram *found;
    SWG_TRY(swg_find_histogram(run, histogram, &found));
    swg_histogram_clear(found);
    swg_release_stale_rates(run);
    return SWAGE_OK;
}

void swg_histograms_reset(swage_run *run) {
    for (size_t i = 0; run->histograms && i < run->histograms->all.n; i++) {
        swg_histogram_clear(run->histograms->all.at[i]);
        read_keep_errors(run, run->histograms->all.at[i]);
    }
}

void swg_histograms_free(struct swg_histograms *histograms) {
    if (!histograms)
        return;
    SWG_EACH(histogram, histograms->all)
        free_histogram(*histogram);
    SWG_RELEASE(histograms->all);
    swg_layouts_release(&histograms->layouts);
    swg_arena_release(&histograms->scratch);
    swg_arena_release(&histograms->rows);
    free(histograms);
}

/* ---- Saved definitions ---- */

swg_histogram_definition swg_histogram_definition_of(const swg_histogram *histogram) {
    return (swg_histogram_definition){.name = histogram->info.name,
                                      .axes = histogram->info.axes,
                                      .n_axes = histogram->info.n_axes,
                                      .regular_axes = histogram->regular_axes,
                                      .flags = histogram->info.flags,
                                      .fixed = histogram->fixed.at,
                                      .n_fixed = histogram->fixed.n,
                                      .specializations = histogram->specializations.at,
                                      .n_specializations = histogram->specializations.n,
                                      .general = histogram->general != 0,
                                      .floating = histogram->floating};
}

/* How far two edges may differ by rounding. Hammer adds up the width of equal bins, so its error
 * grows with their number. It never passes a millionth of a bin. */
static double edge_tolerance(const swage_axis *axis, size_t edge) {
    const double size = fmax(fabs(axis->low), fabs(axis->high));
    const double below = edge > 0 ? axis->edges[edge] - axis->edges[edge - 1] : INFINITY;
    const double above = edge < axis->bins ? axis->edges[edge + 1] - axis->edges[edge] : INFINITY;
    return fmin((double)(axis->bins + 4) * DBL_EPSILON * size, 1e-6 * fmin(below, above));
}

static swage_status compare_axes(const swage_axis *a, const swage_axis *b) {
    if (a->bins != b->bins)
        return swg_fail(SWAGE_MISMATCH, "%zu bins against %zu", a->bins, b->bins);
    for (size_t i = 0; i <= a->bins; i++)
        if (fabs(a->edges[i] - b->edges[i]) > edge_tolerance(a, i))
            return swg_fail(SWAGE_MISMATCH, "the edge %.17g against %.17g", a->edges[i],
                            b->edges[i]);
    if (a->of && b->of && !swg_same(a->of, b->of))
        return swg_fail(SWAGE_MISMATCH, "'%s' against '%s'", a->of, b->of);
    return SWAGE_OK;
}

static swage_status compare(const swg_histogram *a, const swg_histogram *b) {
    static const char *const flags[] = {
        "Errors",   "Errors within specializations",          "Flow",
        "Collapse", "the rule that a bin has its upper edge", "Errors: central"};
    if (a->info.n_axes != b->info.n_axes)
        return swg_fail(SWAGE_MISMATCH, "the binning differs: %zu axes against %zu", a->info.n_axes,
                        b->info.n_axes);
    for (size_t k = 0; k < a->info.n_axes; k++)
        SWG_TRY_AT(compare_axes(&a->info.axes[k], &b->info.axes[k]),
                   "the binning of axis %zu differs", k + 1);
    for (size_t bit = 0; bit < sizeof flags / sizeof *flags; bit++)
        if ((a->info.flags ^ b->info.flags) >> bit & 1)
            return swg_fail(SWAGE_MISMATCH, "only one of the two has %s", flags[bit]);
    if (!swg_same_floating(a->floating, b->floating))
        return swg_fail(SWAGE_MISMATCH, "their lists under Float differ");
    for (size_t i = 0; i < a->fixed.n || i < b->fixed.n; i++)
        if (i == a->fixed.n || i == b->fixed.n || !swg_same_shifts(a->fixed.at[i], b->fixed.at[i]))
            return swg_fail(SWAGE_MISMATCH, "the fixed shifts of %s differ",
                            (i < a->fixed.n ? a : b)->fixed.at[i].axis->name);
    return SWAGE_OK;
}

swage_status swg_restore_histogram(swage_run *run, const swg_histogram_definition *definition,
                                   bool merge, swg_histogram **histogram) {
    swg_histogram *old = definition->name ? swg_histogram_named(run, definition->name) : NULL;
    SWG_TRY(make(run, definition, histogram));
    if (!old) {
        run->histograms->all.at[run->histograms->all.n++] = *histogram;
        return SWAGE_OK;
    }
    const swage_status difference = compare(old, *histogram);
    if (difference != SWAGE_OK && !merge) {
        run->histograms->all.at[place_of(run, old)] = *histogram;
        free_histogram(old);
        return SWAGE_OK;
    }
    free_histogram(*histogram);
    *histogram = old;
    SWG_TRY_AT(difference, "histogram '%s'", old->info.name);
    if (definition->general)
        old->general = 1;
    return add_specializations(run, definition, old);
}
