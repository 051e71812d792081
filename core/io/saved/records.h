/* The records of rates, provenance and histograms, and the order of a run file's records.
 *
 * A function that writes makes a whole record. One that reads gets a reader that is open at the
 * record's first chunk. */
#ifndef SWG_RECORDS_H
#define SWG_RECORDS_H

#include "histogram/histogram.h"
#include "io/saved/file.h"

/* ---- Rates ---- */

swage_status swg_write_rates(swg_record_writer *writer, const swage_run *run);
swage_status swg_read_rates(swage_run *run, swg_record_reader *reader, bool merge);

/* Replaces the run's rates, or adds to them; one that differs is then SWAGE_MISMATCH. */
swage_status swg_restore_rates(swage_run *run, const swg_rate *rates, size_t n, bool merge);

/* ---- Provenance ---- */

swage_status swg_write_provenance(swg_record_writer *writer, const swage_run *run);

/* Adds the cards and inputs to those of the run. With `release`, it only puts the version of the
 * writer there, interned. */
swage_status swg_read_provenance(swage_run *run, swg_record_reader *reader, const char **release);

/* ---- Histograms ---- */

swage_status swg_write_definition(swg_record_writer *writer, const swg_histogram *histogram);

typedef struct swg_saved_definition {
    swg_histogram_definition definition;
    uint64_t n_nan;
} swg_saved_definition;

swage_status swg_read_definition(swage_run *run, swg_record_reader *reader, swg_arena *arena,
                                 swg_saved_definition *saved);

/* What the first chunk of a histogram record says. */
typedef struct swg_series_head {
    const char *histogram;
    uint64_t n_bins;
    bool errors; /* exact ones */
    bool central_errors;
    swg_float_list floating;
    swg_series_key key;
    swg_series *loaded; /* where its bins have gone, once they have */
} swg_series_head;

swage_status swg_write_series_head(swg_record_writer *writer, const swg_histogram *histogram,
                                   const swg_series *series);

/* Writes all bins of the series, which follow those that have been written. */
swage_status swg_write_bins(swg_record_writer *writer, const swg_bins *bins);
swage_status swg_write_series(swg_record_writer *writer, const swg_histogram *histogram,
                              const swg_series *series);

swage_status swg_read_series_head(swage_run *run, swg_record_reader *reader, swg_arena *arena,
                                  swg_series_head *head);

/* The histogram that a head belongs to; an error if the run's definition does not fit it. */
swage_status swg_head_histogram(const swage_run *run, const swg_series_head *head,
                                swg_histogram **histogram);

/* Adds the bins of a chunk from `low` up to, and without, `high`. They must all be at *next or
 * above, which is then one more than the last. */
swage_status swg_add_bins(swg_bins *bins, const swg_record_chunk *chunk, uint64_t low,
                          uint64_t high, uint64_t *next);

/* Bins that are put together outside the run, which so gets all of a record or nothing of it. */
swage_status swg_stage_open(swage_run *run, const swg_series_head *head, swg_bins *stage);

/* Moves the bins into the run if `status` is SWAGE_OK, and empties the stage. */
swage_status swg_stage_commit(swage_run *run, swg_series_head *head, swg_bins *stage,
                              swage_status status, bool merge);

/* Reads the bins that follow a head, and checks them without keeping them. */
swage_status swg_check_bins(swage_run *run, swg_record_reader *reader, const swg_series_head *head);

swage_status swg_read_series(swage_run *run, swg_record_reader *reader, bool merge,
                             swg_arena *arena, swg_series_head *head);

/* ---- Files ---- */

/* Ends the events, and writes the header, the provenance and the rates. */
swage_status swg_write_settings(swage_writer *writer, const swage_run *run);

enum swg_load_mode {
    SWG_LOAD_REPLACE,
    SWG_LOAD_ADD,    /* if the settings agree */
    SWG_LOAD_EVENTS, /* if the run's settings are those that the saved events were computed with */
    SWG_LOAD_INPUT   /* the same, and the file's cards and inputs become the run's too */
};

/* What swage_load_file does, with an open file. */
swage_status swg_load_file(swage_run *run, swg_file *file, const char *histogram,
                           enum swg_load_mode mode);

/* Notes a file that names no inputs as one itself, so that counting it twice is noticed. */
swage_status swg_note_file(swage_run *run, swg_file *file);

/* Loads the definition of an entry of a run file. When adding, the run's must be the same. */
swage_status swg_load_definition(swage_run *run, swg_file *file, const swg_entry *entry, bool add,
                                 swg_histogram **histogram);

#endif
