/* Saving a run: as records in memory, or as a run file. */
#include "io/saved/header.h"
#include "io/saved/records.h"
#include "settings/schemes.h"

swage_status swage_save_header(const swage_run *run, swage_record *record) {
    SWG_REQUIRE(run && record);
    swg_record_writer writer = {0};
    return swg_record_deliver(&writer, swg_write_header(&writer, run), record);
}

swage_status swage_save_rates(const swage_run *run, swage_record *record) {
    SWG_REQUIRE(run && record);
    swg_record_writer writer = {0};
    return swg_record_deliver(&writer, swg_write_rates(&writer, run), record);
}

static bool is_within(swage_event_id a, swage_event_id b) {
    for (size_t i = 0; i < a.n; i++) {
        bool found = a.processes[i] == 0;
        for (size_t k = 0; k < b.n && !found; k++)
            found = a.processes[i] == b.processes[k];
        if (!found)
            return false;
    }
    return true;
}

/* As Hammer has them: sets, in which 0 stands for no process. */
static bool same_id(swage_event_id a, swage_event_id b) {
    return is_within(a, b) && is_within(b, a);
}

/* A series cannot be divided, so it is meant if it has any of the event IDs. */
static bool matches(const swg_series_key *series, const swage_record_key *key) {
    bool has_id = !key->ids;
    for (size_t i = 0; i < key->n_ids && !has_id; i++) {
        for (size_t k = 0; k < series->n_ids && !has_id; k++)
            has_id = same_id(key->ids[i], series->ids[k]);
    }
    return has_id && (!key->scheme || swg_same(key->scheme, series->scheme)) &&
           (!key->specialization || swg_same(key->specialization, series->specialization));
}

swage_status swage_save_histogram(const swage_run *run, const swage_record_key *key,
                                  swage_record **records, size_t *n) {
    SWG_REQUIRE(run && key && key->histogram && records && n);
    swg_histogram *histogram = NULL;
    const swg_scheme *scheme = NULL;
    *records = NULL;
    *n = 0;
    SWG_TRY(swg_find_histogram(run, key->histogram, &histogram));
    SWG_TRY(swg_check_complete(run, histogram));
    swage_record *list = calloc(histogram->series.n + 1, sizeof *list);
    SWG_NEED(list);
    size_t count = 1;
    swg_record_writer writer = {0};
    swage_status status =
        swg_record_deliver(&writer, swg_write_definition(&writer, histogram), &list[0]);
    SWG_EACH(series, histogram->series) {
        if (status != SWAGE_OK || !matches(&(*series)->key, key))
            continue;
        swg_warn_of_outdated(run, histogram, *series);
        status = swg_record_deliver(&writer, swg_write_series(&writer, histogram, *series),
                                    &list[count++]);
    }
    if (status == SWAGE_OK && count == 1 && key->scheme)
        status = swg_find_scheme(run, key->scheme, &scheme);
    if (status != SWAGE_OK) {
        while (count)
            free(list[--count].bytes);
        free(list);
        return status;
    }
    *records = list;
    *n = count;
    return SWAGE_OK;
}

swage_status swg_write_settings(swage_writer *writer, const swage_run *run) {
    static swage_status (*const writers[])(swg_record_writer *, const swage_run *) = {
        swg_write_header, swg_write_provenance, swg_write_rates};
    SWG_TRY(swg_writer_end_events(writer));
    for (size_t i = 0; i < SWAGE_COUNT(writers); i++) {
        SWG_TRY(writers[i](&writer->records, run));
        SWG_TRY(swg_writer_list(writer, "", 0));
    }
    return SWAGE_OK;
}

swage_status swage_writer_finish(swage_writer *writer, const swage_run *run) {
    SWG_REQUIRE(writer && run);
    for (size_t i = 0; run->histograms && i < run->histograms->all.n; i++)
        SWG_TRY(swg_check_complete(run, run->histograms->all.at[i]));
    SWG_TRY(swg_write_settings(writer, run));
    for (size_t i = 0; run->histograms && i < run->histograms->all.n; i++) {
        const swg_histogram *histogram = run->histograms->all.at[i];
        SWG_TRY(swg_write_definition(&writer->records, histogram));
        SWG_TRY(swg_writer_list(writer, histogram->info.name, 0));
        SWG_EACH(series, histogram->series) {
            swg_warn_of_outdated(run, histogram, *series);
            SWG_TRY(swg_write_series(&writer->records, histogram, *series));
            SWG_TRY(swg_writer_list(writer, histogram->info.name, (*series)->bins.filled.n));
        }
    }
    return swg_writer_commit(writer);
}

swage_status swage_save_file(const swage_run *run, const char *path) {
    SWG_REQUIRE(run && path);
    swage_writer *writer = NULL;
    SWG_TRY(swage_writer_open(path, &writer));
    const swage_status status = swage_writer_finish(writer, run);
    swage_writer_free(writer);
    return status;
}
