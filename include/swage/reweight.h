/* Whole event files: reweight them on several threads, or look at their decay trees.
 *
 * A file's kind is told from its content, and it may be compressed with gzip. The path "-" is
 * standard input. Callbacks return true to go on; false ends the call with SWAGE_CANCELLED. */
#ifndef SWAGE_REWEIGHT_H
#define SWAGE_REWEIGHT_H

#include <swage/files.h>
#include <swage/particles.h>
#include <swage/template.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Where a batch stands in the input. */
typedef struct swage_progress {
    size_t size;             /* of this struct */
    const char *input;       /* the path that the batch is from */
    uint64_t first_event;    /* the number of its first event, counted from 0 over all inputs */
    uint64_t bytes_done;     /* of all inputs as they are stored, up to about the batch's end */
    uint64_t bytes_total;    /* 0 if that is not known, as with a pipe */
    uint64_t first_of_input; /* the number of its input's first event */
} swage_progress;

/* <swage/sheet.h> describes these two. */
typedef struct swage_sheet swage_sheet;
typedef struct swage_rows swage_rows;

/* Start from {.size = sizeof(swage_reweight_request)}. Each callback may be NULL. */
typedef struct swage_reweight_request {
    size_t size; /* of this struct */
    const char *const *inputs;
    size_t n_inputs;
    unsigned threads; /* 0: one for each processor that the process may use, up to 16 */
    void *context;
    /* Gets each computed batch, on many threads at once and in any order. It is the place for
     * costly work such as formatting weights, which it may leave in *result (preset to NULL). */
    bool (*prepare)(void *context, const swage_batch *batch, const swage_progress *progress,
                    void **result);
    /* Gets each batch again once it has filled the histograms: in input order and on one thread at
     * a time, though not always the same. */
    bool (*deliver)(void *context, const swage_batch *batch, const swage_progress *progress,
                    void *result);
    /* Frees each result that is not NULL, whether it was delivered or not; on any thread. */
    void (*release)(void *context, void *result);
    /* Asked about ten times a second while a pipe or a terminal has nothing to read; on any thread.
     * It is the place to notice Ctrl-C. */
    bool (*keep_waiting)(void *context);
    /* Gets the results in the columns of `sheet`, some thousand events at a time, after `deliver`
     * has had them. Without a sheet it only learns how far the pass has come. */
    bool (*take)(void *context, const swage_rows *rows);
    const swage_sheet *sheet;
    swage_writer *events; /* NULL, or a run file to save all events in */
    /* NULL, or what gets the events in place of the run's histograms, which stay as they are. */
    swage_template_builder *builder;
} swage_reweight_request;

typedef struct swage_tally {
    const char *name;
    uint64_t events;
} swage_tally;

typedef struct swage_summary {
    size_t size; /* of this struct */
    uint64_t events, ok, unmatched, failed;
    const swage_tally *failures; /* by reason, the most frequent first */
    size_t n_failures;
    const swage_tally *repairs; /* the events that each option of `Repairs` has changed */
    size_t n_repairs;
    uint64_t reweighted; /* the accepted processes of the events that are ok */
    /* The next three lists count decays, in the events that have not failed. Each name is a chain
     * of vertex strings, and stands for its conjugate too. The most frequent comes first. */
    const swage_tally *no_amplitude; /* b decays to a lepton and a neutrino, not reweighted */
    size_t n_no_amplitude;
    const swage_tally *ignored_taus; /* tau decays without an amplitude, in reweighted decays */
    size_t n_ignored_taus;
    const swage_tally *excluded; /* decays of these two kinds that the run was told to leave out */
    size_t n_excluded;
    const swage_tally *outside; /* by histogram, the events that were in none of its bins */
    size_t n_outside;
    uint64_t settled; /* by how many this call has raised swage_settled_decays */
} swage_summary;

/* Reads all events of the request's inputs, computes them, fills the run's histograms, and
 * records the inputs in the run. Batches and results are the same, to the last bit, for any
 * number of threads. Of several errors, the first in input order is reported; the events before
 * it may have been filled and delivered.
 *
 * The histograms are then incomplete, as swage_mark_incomplete describes. After SWAGE_CANCELLED
 * they can still be evaluated and saved, with a warning.
 *
 * It warns of decays that it passes over without having been told to.
 *
 * `summary` may be NULL. Otherwise it gets one block of memory, which the caller frees, or NULL
 * if the call fails.
 *
 * SWAGE_STATE: swage_start has not been called. SWAGE_IO: an input cannot be read.
 * SWAGE_INVALID: it is malformed, or a scheme lacks one of its transitions. SWAGE_UNKNOWN: it
 * lacks a column. SWAGE_LIMIT: it is past a stated limit. SWAGE_MISMATCH: saved events were made
 * with other settings. SWAGE_CANCELLED: a callback returned false. */
swage_status swage_reweight(swage_run *run, const swage_reweight_request *request,
                            swage_summary **summary);

/* A b-hadron decay as a file has it: in GeV, with its radiative photons. It is one tree, with
 * finite momenta. */
typedef struct swage_tree {
    const swage_particle *particles;
    size_t n;
} swage_tree;

/* It lasts until the callback returns. */
typedef struct swage_event {
    size_t size;     /* of this struct */
    uint64_t number; /* counted from 0 */
    double base_weight;
    const char *failure; /* why it cannot be reweighted, or NULL */
    const swage_tree *trees;
    size_t n_trees;
    const char *const *columns; /* the names of its numbers, which histogram axes can bin in */
    const double *values;
    size_t n_columns;
} swage_event;

/* Calls `visit` with `context` for each event of the file at `path`, in order and on the
 * caller's thread, and computes nothing. The run gives the repairs to make, and needs neither
 * plugins nor swage_start.
 *
 * SWAGE_IO, SWAGE_INVALID, SWAGE_UNKNOWN, SWAGE_LIMIT and SWAGE_CANCELLED mean what they do
 * above. */
swage_status swage_read_events(swage_run *run, const char *path,
                               bool (*visit)(void *context, const swage_event *event),
                               void *context);

#ifdef __cplusplus
}
#endif

#endif
