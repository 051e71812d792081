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

/* These two fill in `record` with the run's settings, or with its rates. The caller frees the
 * record's bytes. */
swage_status swage_save_header(const swage_run *run, swage_record *record);
swage_status swage_save_rates(const swage_run *run, swage_record *record);

/* Gives `*n` records: the definition of key->histogram, then its contents that match the key. A
 * NULL member of the key matches all, and event IDs are compared as sets. The caller frees the
 * bytes of each record, and then the array `*records`.
 *
 * SWAGE_UNKNOWN: there is no such histogram or scheme. */
swage_status swage_save_histogram(const swage_run *run, const swage_record_key *key,
                                  swage_record **records, size_t *n);

/* Fills in `record` with all events of a batch, with their factors, truth observables and
 * columns. The caller frees its bytes. Threads may save their own batches at the same time.
 *
 * Base weights and outcomes are saved too. If a specialization is applied to weights, the events
 * are saved under it alone, which is smaller, unless `CalcGeneralWeights` and `SaveGeneralWeights`
 * are both on.
 *
 * SWAGE_STATE: the batch is not computed. */
swage_status swage_save_events(const swage_batch *batch, swage_record *record);

/* Loads any record but one of events. Without `merge` it replaces what the run has. With
 * `merge`, histograms are added, and a header's schemes and specializations and the rates are
 * united with the run's.
 *
 * Without `merge`, a header replaces the settings and both points, a definition replaces one that
 * differs, a histogram replaces the contents that share an event ID, and rates replace all rates.
 * With `merge`, a definition or a rate that differs is a conflict. So is a scheme or a
 * specialization, but a differing input scheme only warns. Options then keep their values, with a
 * warning, and the include, forbid and phase-space lists are emptied.
 *
 * `key` may be NULL. Otherwise it gets one block of memory, which the caller frees, or NULL if
 * the call fails. Its texts are "" where the record has none.
 *
 * SWAGE_INVALID: the record is damaged. SWAGE_STATE: a histogram's definition has not been
 * loaded. SWAGE_MISMATCH: the record conflicts with what the run has. */
swage_status swage_load_record(swage_run *run, const swage_record *record, bool merge,
                               swage_record_key **key);

/* Appends a record's events to a batch, and computes it. Processes that the run does not accept
 * are left out. With `merge`, the record has the same events as the batch, which gain its
 * schemes.
 *
 * SWAGE_INVALID: the record is damaged. SWAGE_MISMATCH: with `merge`, the events differ or have
 * one of the schemes already. */
swage_status swage_load_events(swage_batch *batch, const swage_record *record, bool merge);

/* ---- Writing run files ---- */

/* Saves the run's header, provenance, rates and histograms at `path`. The file appears whole or
 * not at all.
 *
 * SWAGE_IO: it cannot be written. The calls of a writer, below, can return that too. */
swage_status swage_save_file(const swage_run *run, const char *path);

/* The same with events, which go to disk as they come. One thread at a time may use a writer. */
typedef struct swage_writer swage_writer;

/* Starts a run file at `path`. The caller frees `*writer` with swage_writer_free. */
swage_status swage_writer_open(const char *path, swage_writer **writer);

/* Writes a record that swage_save_events has made. The bytes stay the caller's. */
swage_status swage_writer_add_events(swage_writer *writer, const swage_record *events);

/* Writes the events that the run file at `path` has saved, as they are.
 *
 * SWAGE_INVALID: it is damaged, or no run file. */
swage_status swage_writer_copy_events(swage_writer *writer, const char *path);

/* Adds what swage_save_file saves, and puts the file in its place. */
swage_status swage_writer_finish(swage_writer *writer, const swage_run *run);

/* Frees a writer, which may be NULL. An unfinished file is discarded. */
void swage_writer_free(swage_writer *writer);

/* ---- Reading run files ---- */

typedef enum swage_file_kind {
    SWAGE_FILE_OTHER, /* also what cannot be opened, and pipes, which are not touched */
    SWAGE_FILE_RUN,
    SWAGE_FILE_HAMMER /* records in Hammer's frames: its own, or Swage's */
} swage_file_kind;

/* Returns the kind of the file at `path`, judging by its first bytes. */
swage_file_kind swage_identify_file(const char *path);

/* Loads the header, provenance and rates of the file at `path`, and the one `histogram` that is
 * named: all if that is NULL, and none if it is "". The numerator's point is not loaded. With
 * `merge`, the file is added to what the run has, if swage_merge_files would add the two. The
 * run needs no swage_start afterwards, which would empty the histograms.
 *
 * The run gets the file's processes, schemes, specializations, options and denominator. Every
 * record that is used must pass its checksums, but damage in a histogram that is not loaded goes
 * unnoticed. The file must be uncompressed and on disk, not a pipe.
 *
 * Hammer's files do not name their parameters, so a run without plugins loads the usual ones.
 *
 * SWAGE_IO: the file cannot be read. SWAGE_INVALID: it is damaged, or of a later format.
 * SWAGE_UNKNOWN: it has no such histogram. SWAGE_MISMATCH: it cannot be added. */
swage_status swage_load_file(swage_run *run, const char *path, const char *histogram, bool merge);

/* Calls `visit` with `context` and a file's saved events, in order and in computed batches,
 * which belong to the call. Load the file first, for its schemes and rates. swage_reweight takes
 * such files as inputs too.
 *
 * SWAGE_CANCELLED: `visit` returned false. SWAGE_INVALID: the file has no saved events. The
 * statuses of swage_load_file can come too. */
swage_status swage_read_saved_events(swage_run *run, const char *path,
                                     bool (*visit)(void *context, swage_batch *batch),
                                     void *context);

/* Gives what the file at `path` holds and what made it, as JSON, which the caller frees.
 * With `verify`, every record is read and checked. The keys are:
 *
 *     path, size, verified    of the file
 *     format, release         "swage" and the version that wrote it; or "hammer", or "records" for
 *                             Swage's records in Hammer's frames, and null
 *     saved_events            their number
 *     schemes                 {scheme: {transition: name}}
 *     input_scheme            {transition: name}
 *     include, forbid         lists of lists of vertex strings
 *     phase_space             {numerator: [...], denominator: [...]}
 *     specializations         [{name, space, coordinates}]
 *     parameters              {group: [names]}
 *     options                 {group: {name: value}}, for those that are not the default
 *     denominator             {space: {name: [re, im]}}, where that is not the Standard Model
 *     histograms              [{name, shape, axes: [{of, edges}], errors, specialized_errors, flow,
 *                             collapse, upper_edge, fixed_shifts, nan_events, contents}]
 *     contents, within these  [{scheme, specialization, event_ids, filled_bins, depends_on}], one
 *                             for each group; event_ids is their number, and depends_on lists
 *                             groups of parameters
 *     rates                   [{vertex, id, schemes}]; the ID is a decimal text, and Hammer's rates
 *                             have no vertex
 *     cards                   [{kind, name, text}]; the kind is "card" or "options"
 *     inputs                  [{name, size, digest, ok, unmatched, failed}]; size and digest are of
 *                             the uncompressed content, the digest as xxhsum prints it
 *     plugins, citations      [{name, version}], and a list of keys
 *     warnings                what reading the file has warned of
 *
 * SWAGE_IO: the file cannot be read. SWAGE_INVALID: it is damaged, or of a later format. */
swage_status swage_describe_file(const char *path, bool verify, char **json);

/* Adds n files bin by bin, checking every record, and saves the sum at `output`, which may be
 * one of the `inputs`. `log` may be NULL; otherwise it is called with `context` for each
 * warning, as of an input that was counted twice.
 *
 * The rates and the provenance are united, and saved events keep the order of the inputs. One input
 * is open at a time, with a few megabytes of bins in memory, or one bin if that is larger.
 *
 * The files must agree in their histograms, with their edges, axes, flags, fixed shifts and
 * specializations; in their schemes, the input scheme included, and declarations of phase space; in
 * their specializations, and which are applied to weights; in the denominator's coefficients and
 * the rates; and in their options. They may differ in the numerator's point, and in the options
 * that leave results alone: Units, CalcGeneralWeights, SaveGeneralWeights and GeneralRates of the
 * group Hammer, CheckForNaNs of ProcessCalc, all of ProcessWrite, and Lenient and CheckUnits of
 * Swage.
 *
 * There is a warning if a plugin's versions differ, if only some files have saved events, and if
 * the include or forbid lists differ; the sum then has no such lists.
 *
 * SWAGE_MISMATCH: the files differ in what the message names. SWAGE_IO and SWAGE_INVALID: as
 * above. */
swage_status swage_merge_files(const char *output, const char *const *inputs, size_t n,
                               swage_log_function log, void *context);

/* ---- Any file that must appear whole or not at all ---- */

/* Checks that nothing is lost if a file is written at `output`. It must not be one of the n paths
 * of `inputs`, nor a card that the run has read. Nor may it hold events, as HepMC or as a table
 * that the run's card describes: a shell pattern after a forgotten name makes such a file the
 * output. A ROOT or Parquet file counts as events, unless it has SWAGE_WEIGHTS_MARK.
 *
 * SWAGE_INVALID: it is one of these. */
swage_status swage_check_output(const swage_run *run, const char *output, const char *const *inputs,
                                size_t n);

/* The bytes go to a temporary file, which takes the place of `path` at the commit. "-" is standard
 * output. That, a pipe or a device is written directly, and so cannot be taken back.
 *
 * The temporary file has no name where the file system allows that. Elsewhere it is
 * .swage-PID-N.tmp beside `path`, with the lowest free N from 0, and a killed process leaves it. */
typedef struct swage_output swage_output;

/* Starts the file at `path`. The caller frees `*output` with swage_output_free.
 *
 * SWAGE_IO: it cannot be written. The next two calls can return that too. */
swage_status swage_output_open(const char *path, swage_output **output);

/* Appends n bytes. */
swage_status swage_output_write(swage_output *output, const void *bytes, size_t n);

/* Puts the file in its place. */
swage_status swage_output_commit(swage_output *output);

/* Frees an output, which may be NULL. Without a commit, what was written is discarded. */
void swage_output_free(swage_output *output);

#ifdef __cplusplus
}
#endif

#endif
