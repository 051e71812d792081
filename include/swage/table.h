/* Tables: events as rows of named columns, which the card's `Columns` section describes.
 *
 * swage_reweight and swage_read_events read CSV and TSV files that way. These calls do the same for
 * arrays in memory, in place. docs/input.md is the guide. */
#ifndef SWAGE_TABLE_H
#define SWAGE_TABLE_H

#include <swage/reweight.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In the machine's byte order, at any alignment. A bool is one byte. */
typedef enum swage_cell_type {
    SWAGE_CELL_FLOAT64,
    SWAGE_CELL_FLOAT32,
    SWAGE_CELL_INT8,
    SWAGE_CELL_INT16,
    SWAGE_CELL_INT32,
    SWAGE_CELL_INT64,
    SWAGE_CELL_UINT8,
    SWAGE_CELL_UINT16,
    SWAGE_CELL_UINT32,
    SWAGE_CELL_UINT64,
    SWAGE_CELL_BOOL
} swage_cell_type;

/* One value for each row; or, with `offsets`, an array for each row, as photons need. */
typedef struct swage_column {
    const char *name;
    swage_cell_type type;
    const void *values;
    ptrdiff_t stride;       /* bytes from one value to the next; 0 stands for the type's size */
    const int64_t *offsets; /* NULL, or n_rows + 1: row i has values offsets[i] to offsets[i+1]-1 */
    size_t n_values;        /* with `offsets`, which are checked against it */
} swage_column;

/* Start from {.size = sizeof(swage_table)}. Columns that nothing needs are not looked at, but for
 * their names, so their `values` may be NULL. */
typedef struct swage_table {
    size_t size;      /* of this struct */
    const char *name; /* for messages and the run's record of its inputs; may be NULL */
    const swage_column *columns;
    size_t n_columns, n_rows;
} swage_table;

typedef enum swage_column_use {
    SWAGE_USE_VALUE, /* one number for each row */
    SWAGE_USE_ARRAY, /* an array for each row */
    SWAGE_USE_ID /* only copied from a file to the weights; a table in memory need not have it */
} swage_column_use;

typedef struct swage_column_need {
    const char *name;
    swage_column_use use;
} swage_column_need;

/* Lists the columns that the `Columns` section and the histograms' axes name, each once.
 * `*needs` gets `*n` entries in one block of memory, which the caller frees.
 *
 * SWAGE_STATE: the run has no such section. */
swage_status swage_table_needs(const swage_run *run, swage_column_need **needs, size_t *n);

/* Appends n rows of a table to a batch as events, from the row `first` on, with the columns that
 * histograms bin in. A bad row fails its event, not the call.
 *
 * SWAGE_UNKNOWN: the table lacks a needed column. SWAGE_INVALID: a column has the wrong form, or
 * the rows are past the end. SWAGE_STATE: the run has no `Columns` section. The statuses of
 * swage_batch_add_process can come too. */
swage_status swage_batch_add_rows(swage_batch *batch, const swage_table *table, size_t first,
                                  size_t n);

/* Where the results of all rows go. Start from {.size = sizeof(swage_table_results)}; each array
 * may be NULL. */
typedef struct swage_table_results {
    size_t size;                /* of this struct */
    const char *const *schemes; /* whose weights are wanted */
    size_t n_schemes;
    const swage_point *point;   /* NULL for the run's */
    const char *specialization; /* NULL or "" for none */
    double *weights;            /* [scheme][row], as swage_batch_weights gives them */
    uint8_t *outcomes;          /* [row], each a swage_outcome */
    const char **reasons; /* [row]: NULL, or why it failed, in text that lasts as long as the run */
} swage_table_results;

/* Does swage_reweight for a table in memory. `request` gives the threads and the callbacks, and
 * has no inputs; its progress counts rows for bytes. `results` says where the weights go.
 * `request`, `results` and `summary` may be NULL. The caller frees `*summary`.
 *
 * The statuses are those of swage_reweight and of swage_batch_add_rows. */
swage_status swage_reweight_table(swage_run *run, const swage_table *table,
                                  const swage_reweight_request *request,
                                  const swage_table_results *results, swage_summary **summary);

/* Returns the name of one of the `ID` columns of the `Columns` section, which the run owns, or
 * NULL if `index` is past the last. */
const char *swage_id_column(const swage_run *run, size_t index);

/* Returns an event's cell in the `ID` column at `index`, as the file spells it but without
 * quotes or padding. It lasts until the batch is cleared. NULL: the event is not from a CSV or
 * TSV file. */
const char *swage_batch_id(const swage_batch *batch, size_t event, size_t index);

#ifdef __cplusplus
}
#endif

#endif
