/* Settling: folding the events that wait in the bins. */
#include "histogram/histogram.h"

/* Beyond so many series of one scheme, their bins are not counted for each record that is loaded.
 */
enum { MANY_SERIES = 256 };

static size_t count_filled(const swg_histogram *histogram, size_t first, size_t end) {
    size_t filled = 0;
    for (size_t i = first; i < end; i++)
        filled += histogram->series.at[i]->bins.filled.n;
    return filled;
}

/* `filled` is the number of bins that share the memory for vectors that only save time. */
static swage_status settle(swg_series *series, size_t filled) {
    const double doubles = (double)filled * series->bins.layout->monomials[0].count;
    swg_series_touch(series);
    return swg_bins_settle(&series->bins, doubles <= SWG_GENEROUS_DOUBLES);
}

swage_status swg_settle_series(swg_histogram *histogram, swg_series *series) {
    size_t first, end;
    swg_find_series(histogram, series->key.scheme, series->key.specialization, &first, &end);
    return settle(series, end - first > MANY_SERIES ? (end - first) * series->bins.filled.n
                                                    : count_filled(histogram, first, end));
}

swage_status swg_settle_histogram(swg_histogram *histogram) {
    for (size_t first = 0, end = 0; end < histogram->series.n;) {
        const swg_series_key *key = &histogram->series.at[end]->key;
        swg_find_series(histogram, key->scheme, key->specialization, &first, &end);
        const size_t filled = count_filled(histogram, first, end);
        for (size_t i = first; i < end; i++)
            SWG_TRY(settle(histogram->series.at[i], filled));
    }
    return SWAGE_OK;
}

swage_status swage_settle_histograms(swage_run *run) {
    SWG_REQUIRE(run);
    if (!run->histograms)
        return SWAGE_OK;
    SWG_EACH(each, run->histograms->all) {
        swg_histogram *histogram = *each;
        SWG_TRY_AT(swg_settle_histogram(histogram), "histogram '%s'", histogram->info.name);
        if (histogram->info.n_nan > histogram->reported_nan)
            swg_report_nan(run, histogram);
    }
    SWG_EACH(layout, run->histograms->layouts)
        if ((*layout)->scratch.first)
            swg_arena_release(&(*layout)->scratch);
    return SWAGE_OK;
}
