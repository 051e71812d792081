/* Attributes that histograms bin in, and that the events so far have lacked. */
#include "io/hepmc/attributes.h"

#include <swage/histogram.h>

#include "engine/batch.h"
#include "run/log.h"
#include "settings/results.h"

static const char COLUMN[] = "column:", TRUTH[] = "truth:";

static swage_status await_axis(swage_batch *batch, const char *of, double *scratch) {
    if (!of || !strncmp(of, TRUTH, strlen(TRUTH)) ||
        swage_batch_values(batch, of, scratch) != SWAGE_UNKNOWN)
        return SWAGE_OK;
    swg_warn_once(
        batch->run,
        "%s. The first events lack it, and are left out of the histograms that bin in it; "
        "it is an error if the whole file does",
        swage_error());
    size_t index = 0;
    return swg_batch_column(batch, of + (strncmp(of, COLUMN, strlen(COLUMN)) ? 0 : strlen(COLUMN)),
                            &index);
}

static swage_status await_axes(swage_batch *batch, double *scratch) {
    const char *name = NULL;
    for (size_t h = 0; (name = swg_histogram_name(batch->run, h)); h++) {
        swage_histogram_info info;
        SWG_TRY(swage_describe_histogram(batch->run, name, &info));
        for (size_t a = 0; a < info.n_axes; a++)
            SWG_TRY(await_axis(batch, info.axes[a].of, scratch));
    }
    return SWAGE_OK;
}

swage_status swg_await_attributes(swage_batch *batch, bool *lacks_any) {
    const size_t before = batch->columns.n;
    double *scratch = malloc((batch->events.n + 1) * sizeof *scratch);
    SWG_NEED(scratch);
    const swage_status status = await_axes(batch, scratch);
    free(scratch);
    *lacks_any = batch->columns.n > before;
    return status;
}
