/* Saving, loading and merging: records in the caller's memory, and the run files made of them.
 *
 * Whatever loads also takes what Hammer has saved. What Swage saves is in its own format, which
 * docs/file-format.md specifies, and loads without plugins. A load that fails on damaged input has
 * used nothing of the damaged record. */
#ifndef SWAGE_FILES_H
#define SWAGE_FILES_H

#include <swage/histogram.h>
#include <swage/run.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Records ---- */

/* The letters are Hammer's. */
typedef enum swage_record_kind {
    SWAGE_RECORD_HEADER = 'b', /* processes, schemes, specializations, options and both points */
    SWAGE_RECORD_EVENTS = 'e',
    SWAGE_RECORD_DEFINITION = 'd', /* of a histogram */
    SWAGE_RECORD_HISTOGRAM = 'h',  /* its bins for one scheme, specialization and event ID group */
    SWAGE_RECORD_RATES = 'r'
} swage_record_kind;

/* The bytes carry their own kind, length and checksums, and need no alignment. After a save they
 * are the caller's, for swage_free. For a load, `size` may go past the record's end. To load a
 * payload of Hammer's, give it with its kind. */
typedef struct swage_record {
    swage_record_kind kind;
    size_t size;
    void *bytes;
} swage_record;

/* Which bins a histogram record holds. */
typedef struct swage_record_key {
    const char *histogram, *scheme;
    const char *specialization; /* "" for the general histogram */
    const swage_event_id *ids;  /* the group */
    size_t n_ids;
} swage_record_key;

swage_status swage_save_header(const swage_run *run, swage_record *record);
swage_status swage_save_rates(const swage_run *run, swage_record *record);

/* The definition of key->histogram, then its histograms that match the key, in which a NULL member
 * matches all and event IDs are compared as sets. The caller frees the bytes of each record, and
 * then the array. */
swage_status swage_save_histogram(const swage_run *run, const swage_record_key *key,
                                  swage_record **records, size_t *n);

/* All events of a computed batch, with their factors, truth observables and columns, as one record.
 * Threads may save their own batches at the same time. */
swage_status swage_save_events(const swage_batch *batch, swage_record *record);

/* Loads any record but events. Without `merge` it replaces what the run has; a histogram needs its
 * definition. With `merge`, histograms are added, a header's schemes and specializations and the
 * rates are united with the run's, and a conflict is SWAGE_MISMATCH.
 *
 * `key` (may be NULL) gets one block of memory for swage_free, or NULL if the call fails. Its texts
 * are "" where the record has none. */
swage_status swage_load_record(swage_run *run, const swage_record *record, bool merge,
                               swage_record_key **key);

/* Appends a record's events to a batch, and computes it. Processes that the run does not accept
 * are left out. With `merge`, the record has the same events as the batch, which gain its schemes;
 * a scheme that they have already is SWAGE_MISMATCH. */
swage_status swage_load_events(swage_batch *batch, const swage_record *record, bool merge);

/* ---- Writing run files ---- */

/* The run's header, provenance, rates and histograms. The file appears whole or not at all. */
swage_status swage_save_file(const swage_run *run, const char *path);

/* The same with events, which go to disk as they come. One thread at a time may use a writer. */
typedef struct swage_writer swage_writer;

swage_status swage_writer_open(const char *path, swage_writer **writer);
swage_status swage_writer_add_events(swage_writer *writer, const swage_record *events);

/* Adds what swage_save_file saves, and puts the file in its place. */
swage_status swage_writer_finish(swage_writer *writer, const swage_run *run);

/* An unfinished file is discarded. */
void swage_writer_free(swage_writer *writer);

/* ---- Reading run files ---- */

typedef enum swage_file_kind {
    SWAGE_FILE_OTHER, /* also what cannot be opened, and pipes, which are not touched */
    SWAGE_FILE_RUN,
    SWAGE_FILE_HAMMER /* records in Hammer's frames: its own, or Swage's */
} swage_file_kind;

/* Judges by the first bytes. */
swage_file_kind swage_identify_file(const char *path);

/* Loads a file's header, provenance and rates, and the one histogram that is named: all if that is
 * NULL, and none if it is "". The numerator's point is not loaded. With `merge`, the file is
 * added to what the run has, if swage_merge_files would add the two. The run needs no swage_start
 * afterwards, which would empty the histograms.
 *
 * Hammer's files do not name their parameters, so a run without plugins loads the usual ones. */
swage_status swage_load_file(swage_run *run, const char *path, const char *histogram, bool merge);

/* Calls `visit` with a file's saved events, in order and in computed batches; false ends the call
 * with SWAGE_CANCELLED. Load the file first, for its schemes and rates. swage_reweight takes such
 * files as inputs too. */
swage_status swage_read_saved_events(swage_run *run, const char *path,
                                     bool (*visit)(void *context, swage_batch *batch),
                                     void *context);

/* What a file holds and what made it, as JSON for the caller to free; docs/saving.md has the keys.
 * With `verify`, every record is read and checked. */
swage_status swage_describe_file(const char *path, bool verify, char **json);

/* Adds files bin by bin, checking every record; the output may be one of them. SWAGE_MISMATCH names
 * what differs. `log` (may be NULL) gets the warnings, as of an input that was counted twice. */
swage_status swage_merge_files(const char *output, const char *const *inputs, size_t n,
                               swage_log_function log, void *context);

/* ---- Any file that must appear whole or not at all ---- */

/* The bytes go to a temporary file, which takes the place of `path` at the commit. "-" is standard
 * output. That, a pipe or a device is written directly, and so cannot be taken back. */
typedef struct swage_output swage_output;

swage_status swage_output_open(const char *path, swage_output **output);
swage_status swage_output_write(swage_output *output, const void *bytes, size_t n);
swage_status swage_output_commit(swage_output *output);

/* Without a commit, what was written is discarded. */
void swage_output_free(swage_output *output);

#ifdef __cplusplus
}
#endif

#endif
