/* What becomes of plans, rates and bins when a setting changes. */
#include "base/digest.h"
#include "base/text.h"
#include "histogram/histogram.h"
#include "run/log.h"
#include "settings/results.h"

/* A digest of all that swg_rate_ratio takes from the run for a series. */
static uint64_t digest_rates(const swage_run *run, const swg_series_key *key) {
    swg_digest digest = {0};
    for (size_t i = 0; i < key->n_rated; i++) {
        const swg_rate *rate;
        double generated = 0;
        if (swg_find_rate(run, key->rated[i], key->scheme, &rate) != SWAGE_OK ||
            swg_rate_value(run, rate, NULL, SWAGE_INPUT_SCHEME, "", &generated) != SWAGE_OK)
            continue;
        swg_digest_add(&digest, &generated, sizeof generated);
        const swg_slot *slot = swg_find_slot(&rate->factors, key->scheme, key->specialization);
        if (slot)
            swg_digest_add(&digest, rate->factors.data + slot->offset,
                           swg_factor_doubles(slot->shape, slot->rows) * sizeof(double));
    }
    return swg_digest_value(&digest);
}

const swg_histogram *swg_outdate_bins(swage_run *run, const char *setting) {
    const swg_histogram *found = NULL;
    for (size_t h = 0; run->histograms && h < run->histograms->all.n; h++) {
        SWG_EACH(entry, run->histograms->all.at[h]->series) {
            swg_series *series = *entry;
            if (series->outdated_by || series->bins.filled.n == 0)
                continue;
            const char *kept = swg_intern(run, setting);
            series->outdated_by = kept ? kept : "a setting";
            series->normalization = digest_rates(run, &series->key);
            found = run->histograms->all.at[h];
        }
    }
    return found;
}

void swg_release_stale_rates(swage_run *run) {
    if (!swg_histograms_use(run, NULL))
        swg_drop_stale_rates(run);
}

void swg_invalidate(swage_run *run, unsigned stale, const char *format, ...) {
    /* Applying a header takes settings away and puts them back. Its reader judges the outcome. */
    const bool changes_bins = stale & SWG_STALE_BINS && !run->is_restoring;
    if (stale & (SWG_STALE_PLANS | SWG_STALE_RATES))
        run->generation++;
    if (changes_bins && swg_histograms_use(run, NULL)) {
        char setting[256];
        va_list arguments;
        va_start(arguments, format);
        swg_vformat(setting, sizeof setting, format, arguments);
        va_end(arguments);
        const swg_histogram *histogram = swg_outdate_bins(run, setting);
        if (histogram)
            swg_log(run, SWAGE_WARNING,
                    "%s has changed while histogram '%s' holds events: they and their rates keep "
                    "the earlier setting. Clear the histograms and fill them again to apply it",
                    setting, histogram->info.name);
    }
    if (stale & SWG_STALE_RATES) {
        /* Loaded rates belong to the loaded header, so only a change of the physics affects them.
         */
        SWG_EACH(rate, run->rates)
            (*rate)->stale |= (*rate)->computed || changes_bins;
        swg_release_stale_rates(run);
    }
}

swage_status swg_check_normalization(const swage_run *run, const swg_series *series) {
    if (!series->outdated_by || digest_rates(run, &series->key) == series->normalization)
        return SWAGE_OK;
    return swg_fail(SWAGE_STATE,
                    "it cannot be normalized by rates: %s has changed since it was filled, and the "
                    "rates with it. Fill it again, or keep the setting that it was filled with",
                    series->outdated_by);
}

void swg_warn_of_outdated(const swage_run *run, const swg_histogram *histogram,
                          const swg_series *series) {
    if (series->outdated_by)
        swg_log(run, SWAGE_WARNING,
                "histogram '%s' is saved with the present settings, but in scheme %s it has events "
                "from before %s changed",
                histogram->info.name, series->key.scheme, series->outdated_by);
}

bool swg_rates_depend_on(const swage_run *run, const char *group) {
    const size_t length = strlen(group);
    SWG_EACH(rate, run->rates) {
        const swg_factors *factors = &(*rate)->factors;
        for (size_t i = 0; i < factors->n_slots; i++)
            for (size_t k = 0; k < factors->slots[i].shape->n_axes; k++) {
                const char *name = factors->slots[i].shape->axes[k]->name;
                if (strncmp(name, group, length) == 0 && (!name[length] || name[length] == '@'))
                    return true;
            }
    }
    return false;
}
