/* Where --weights goes: one file for all inputs or one for each, in the format of its suffix. The
 * command writes CSV itself, and a child in Python writes ROOT and Parquet. */
#ifndef CLI_WEIGHTS_FILE_H
#define CLI_WEIGHTS_FILE_H

#include "child.h"

typedef struct cli_weights_file {
    char **paths; /* none, one, or one for each input */
    size_t n_paths, present;
    swage_table_format format; /* SWAGE_TABLE_NONE for CSV */
    char *header;              /* of CSV */
    swage_output *output;      /* the present CSV file, or NULL */
    struct z_stream_s *gzip;   /* what compresses it, or NULL */
    size_t n_columns;          /* of the sheet */
    cli_child child;
} cli_weights_file;

/* Works out the paths from the value of --weights, which may be NULL, and opens nothing. */
cli_weights_file cli_name_weights(const char *pattern, const char *const *inputs, size_t n);

static inline bool cli_weights_are_csv(const cli_weights_file *file) {
    return file->n_paths && file->format == SWAGE_TABLE_NONE;
}

/* Starts the first file, if there is one. */
void cli_open_weights(cli_weights_file *file, const swage_run *run, const swage_sheet *sheet);

/* These two return NULL, or why they have failed. Lines of CSV go to the first. The second gets all
 * rows in any format, since it also ends the file of each input; `tree` is that of the input. */
const char *cli_write_csv(cli_weights_file *file, const char *lines, size_t size);
const char *cli_write_rows(cli_weights_file *file, const swage_rows *rows, const char *tree);

/* Puts the only file, or the last, in its place. */
void cli_commit_weights(cli_weights_file *file);

/* Discards a file that is not in its place. Other threads may still be using the rest. */
void cli_discard_weights(cli_weights_file *file);
void cli_weights_file_release(cli_weights_file *file);

#endif
