/* Tables in files that another library reads, such as ROOT and Parquet.
 *
 * The caller gives the run a reader, which hands over each such file in pieces. swage_reweight and
 * swage_read_events then take these files like any other. The command and the Python package have a
 * reader that uses uproot and pyarrow. */
#ifndef SWAGE_READER_H
#define SWAGE_READER_H

#include <swage/table.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum swage_table_format {
    SWAGE_TABLE_NONE, /* the library reads it itself, or it cannot be opened */
    SWAGE_TABLE_ROOT,
    SWAGE_TABLE_PARQUET
} swage_table_format;

/* Returns the format of an input that is for a reader: a file, by its first bytes; FILE:TREE; or a
 * URL, which counts as ROOT unless it has ".parquet" in it. `length` may be NULL; otherwise it gets
 * the length of the part of `path` that names the file, which for a URL is all of it. */
swage_table_format swage_identify_table(const char *path, size_t *length);

/* A file of weights has this text in its first 4096 bytes if it is a ROOT file, and in its last
 * ones if it is a Parquet file. Only such a file of those formats is replaced by an output. */
#define SWAGE_WEIGHTS_MARK "Weights by Swage"

/* What a reader tells of a file. All that it points to must last until the reader's next call. */
typedef struct swage_table_file {
    size_t size;                /* of this struct; the library sets it, and zeroes the rest */
    const char *name;           /* for messages and the run's record of inputs; NULL for the path */
    const char *const *columns; /* the names of all its columns */
    size_t n_columns;
    uint64_t n_rows;
    uint64_t bytes, identity; /* two inputs that agree in both count as the same one */
} swage_table_file;

/* Start from {.size = sizeof(swage_table_reader)}. The calls come from one thread at a time, though
 * not always the same, and each file is finished or given up before the next is opened. */
typedef struct swage_table_reader {
    size_t size; /* of this struct */
    void *context;
    bool reads_ids; /* whether the `ID` columns are wanted too */
    /* Opens a file. The n `needs` may help to choose among the tables in it. */
    swage_status (*open)(void *context, const char *path, const swage_column_need *needs, size_t n,
                         swage_table_file *file);
    /* Gives the next rows of the open file, at least one, with a column for each of the n `needs`
     * in their order. These are the same in each call, and spelt as in the file. An ID of text is
     * an array of SWAGE_CELL_UINT8. `*piece` must last until the reader's next call. */
    swage_status (*next)(void *context, const swage_column_need *needs, size_t n,
                         const swage_table **piece);
    /* Returns why the last call has failed, without the file's name. */
    const char *(*error)(void *context);
} swage_table_reader;

/* Gives the run a copy of `reader`, or takes its reader away if that is NULL.
 *
 * SWAGE_INVALID: one of the three functions is missing. */
swage_status swage_set_table_reader(swage_run *run, const swage_table_reader *reader);

/* Returns the cells that a batch's events have in the `ID` column at `index`, in their own type and
 * packed. They last until the batch is cleared. NULL: no reader has given the batch such a column.
 */
const swage_column *swage_batch_id_column(const swage_batch *batch, size_t index);

/* Returns the bytes that a cell of this type takes, or 0 if there is no such type. */
size_t swage_cell_size(swage_cell_type type);

#ifdef __cplusplus
}
#endif

#endif
