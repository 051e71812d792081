/* Histograms that hold only a part of their input must not pass for whole. */
#include "histogram/histogram.h"
#include "run/log.h"

void swg_mark_incomplete(swage_run *run, const char *reason, bool is_refused) {
    const char *kept = swg_intern(run, reason);
    for (size_t h = 0; run->histograms && h < run->histograms->all.n; h++) {
        swg_histogram *histogram = run->histograms->all.at[h];
        if (histogram->is_refused || !swg_histogram_filled(histogram))
            continue;
        histogram->incomplete = kept ? kept : "out of memory";
        histogram->is_refused = is_refused;
    }
}

swage_status swage_mark_incomplete(swage_run *run, const char *reason) {
    SWG_REQUIRE(run && reason);
    swg_mark_incomplete(run, reason, true);
    return SWAGE_OK;
}

swage_status swg_check_complete(const swage_run *run, const swg_histogram *histogram) {
    if (histogram->is_refused)
        return swg_fail(SWAGE_STATE,
                        "histogram '%s' holds only a part of an input, whose pass has failed (%s). "
                        "Make a new run, or clear the histogram",
                        histogram->info.name, histogram->incomplete);
    if (histogram->incomplete)
        swg_log(run, SWAGE_WARNING,
                "histogram '%s' holds only a part of an input, whose pass was cancelled",
                histogram->info.name);
    return SWAGE_OK;
}
