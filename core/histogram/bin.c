/* The bin of each event. */
#include <math.h>

#include "engine/batch.h"
#include "histogram/histogram.h"
#include "run/log.h"

/* The number of edges below x, or not above it. NaN is below them all. */
static size_t edges_before(const swage_axis *axis, bool upper_edge, double x) {
    size_t low = 0;
    for (size_t n = axis->bins + 2; n > 1; n -= n / 2) {
        const double edge = axis->edges[low + n / 2 - 1];
        low += (upper_edge ? edge < x : edge <= x) ? n / 2 : 0;
    }
    return low;
}

/* Takes the flat index over the axes before k to that over the axes up to k. */
static uint64_t extend(const swage_histogram_info *info, size_t k, uint64_t index, double x) {
    const bool upper_edge = info->flags & SWAGE_HISTOGRAM_UPPER_EDGE;
    if (isnan(x) && !(upper_edge && info->flags & SWAGE_HISTOGRAM_FLOW))
        return SWG_NAN_BIN;
    if (index >= SWG_NO_BIN)
        return index;
    const size_t bin =
        edges_before(&info->axes[k], upper_edge, x) - (info->flags & SWAGE_HISTOGRAM_FLOW ? 0 : 1);
    return bin < info->shape[k] ? index * info->shape[k] + bin : SWG_NO_BIN;
}

static swage_status start_choice(swage_batch *batch, size_t event, const char *histogram, size_t n,
                                 const swage_histogram_info **info) {
    swg_histogram *found;
    SWG_TRY(swg_find_histogram(batch->run, histogram, &found));
    SWG_TRY(swg_batch_check_event(batch, event));
    *info = &found->info;
    if (n != found->info.n_axes)
        return swg_fail(SWAGE_INVALID, "histogram '%s' has %zu axes, not %zu", histogram,
                        found->info.n_axes, n);
    return SWAGE_OK;
}

swage_status swage_batch_bin_values(swage_batch *batch, size_t event, const char *histogram,
                                    const double *values, size_t n) {
    SWG_REQUIRE(batch && values);
    const swage_histogram_info *info;
    SWG_TRY(start_choice(batch, event, histogram, n, &info));
    uint64_t bin = 0;
    for (size_t k = 0; k < n; k++)
        bin = extend(info, k, bin, values[k]);
    SWG_NEED(SWG_PUSH(batch->bins, (swg_selected_bin){event, info->name, bin}));
    return SWAGE_OK;
}

swage_status swage_batch_bin_indices(swage_batch *batch, size_t event, const char *histogram,
                                     const size_t *indices, size_t n) {
    SWG_REQUIRE(batch && indices);
    const swage_histogram_info *info;
    SWG_TRY(start_choice(batch, event, histogram, n, &info));
    uint64_t bin = 0;
    for (size_t k = 0; k < n; k++) {
        if (indices[k] >= info->shape[k])
            return swg_fail(SWAGE_INVALID,
                            "histogram '%s': index %zu is past the %zu bins of axis %zu", histogram,
                            indices[k], info->shape[k], k + 1);
        bin = bin * info->shape[k] + indices[k];
    }
    SWG_NEED(SWG_PUSH(batch->bins, (swg_selected_bin){event, info->name, bin}));
    return SWAGE_OK;
}

/* The bins that follow from the axes' `of`, or none unless all axes have one. */
static swage_status bins_of_values(const swage_batch *batch, const swage_histogram_info *info,
                                   swg_arena *scratch, uint64_t *bins) {
    const size_t n = batch->events.n;
    const bool total = info->n_bins == 1 && swg_same(info->name, SWAGE_TOTAL_HISTOGRAM);
    bool named = !total;
    for (size_t k = 0; k < info->n_axes; k++)
        named &= info->axes[k].of != NULL;
    for (size_t e = 0; e < n; e++)
        bins[e] = named || total ? 0 : SWG_NO_BIN;
    double *values = swg_arena_take(scratch, n * sizeof *values);
    SWG_NEED(values);
    for (size_t k = 0; named && k < info->n_axes; k++) {
        SWG_TRY(swage_batch_values(batch, info->axes[k].of, values));
        for (size_t e = 0; e < n; e++)
            bins[e] = extend(info, k, bins[e], values[e]);
    }
    return SWAGE_OK;
}

swage_status swg_find_bins(const swage_batch *batch, const swg_histogram *histogram,
                           const bool *wanted, swg_arena *scratch, uint64_t *bins) {
    const swage_histogram_info *info = &histogram->info;
    const size_t n = batch->events.n;
    bool *chosen = SWG_NEW(scratch, bool, n), all_chosen = true;
    SWG_NEED(chosen);
    SWG_EACH(choice, batch->bins)
        chosen[choice->event] |= choice->histogram == info->name;
    for (size_t e = 0; e < n; e++)
        all_chosen &= chosen[e] || !wanted[e];
    if (!all_chosen)
        SWG_TRY(bins_of_values(batch, info, scratch, bins));
    for (size_t e = 0; e < n; e++)
        if (chosen[e] || !wanted[e])
            bins[e] = SWG_NO_BIN;
    SWG_EACH(choice, batch->bins) {
        if (choice->histogram != info->name || !wanted[choice->event])
            continue;
        if (choice->bin < SWG_NO_BIN && choice->bin >= info->n_bins)
            return swg_fail(SWAGE_STATE, "it has changed since an event's bin was chosen");
        if (choice->bin < SWG_NO_BIN || bins[choice->event] == SWG_NO_BIN)
            bins[choice->event] = choice->bin;
    }
    return SWAGE_OK;
}

void swg_report_nan(const swage_run *run, swg_histogram *histogram) {
    const unsigned long long n = histogram->reported_nan = histogram->info.n_nan;
    swg_log(
        run, SWAGE_WARNING,
        "histogram '%s': %llu event%s left out so far, because a value to bin is missing or NaN",
        histogram->info.name, n, n == 1 ? "" : "s");
}
