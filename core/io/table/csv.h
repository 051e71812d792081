/* Delimited text: its records, their cells, and the header. The text is UTF-8 with \n alone. */
#ifndef SWG_CSV_H
#define SWG_CSV_H

#include "io/source.h"
#include "io/table/row.h"

enum { SWG_CSV_MAX_LINE = 1 << 20, SWG_CSV_MAX_COLUMNS = 1 << 16 };

/* Without its quotes and padding. */
typedef struct swg_cell {
    const char *at, *end;
    bool quoted; /* so that "" stands for " */
} swg_cell;

/* Start from {0}, and release `cells`. */
typedef struct swg_csv_record {
    SWG_ARRAY(swg_cell) cells;
    size_t filled;    /* up to the last cell that is not empty */
    const char *next; /* where the next record starts */
    unsigned lines;
} swg_csv_record;

/* Splits the record at `at`. The text must end with \n. The delimiter ' ' stands for any run of
 * spaces and tabs. */
swage_status swg_csv_split(const char *at, const char *end, char delimiter, swg_csv_record *record);

/* The end of the first record that ends after `least`, or NULL. A record starts at `start`. */
const char *swg_csv_record_end(const char *start, const char *least, const char *end,
                               char delimiter);

swage_status swg_csv_refuse_long_line(void);

/* NULL if there is no memory. */
char *swg_cell_text(swg_cell cell, swg_arena *arena);

/* NaN for an empty cell and its like. A message quotes the cell. */
swage_status swg_cell_number(swg_cell cell, char decimal, double *value);
swage_status swg_cell_array(swg_cell cell, char decimal, swg_numbers *values);

/* The decimal mark that a number shows beyond doubt, or 0: that of 1,234 may group thousands. */
char swg_cell_decimal(swg_cell cell);

/* What the first lines of a file say. */
typedef struct swg_csv {
    swg_binding binding;
    char delimiter, decimal; /* `decimal` is 0 if they do not say: then a comma is refused */
    bool lacks_line_end;     /* the file is short, and was given one with its header */
    const char **names;
    size_t n_names;
    swg_arena arena;
} swg_csv;

/* Reads up to the first row, and binds the columns. */
swage_status swg_csv_read_header(swg_source *source, swg_csv *csv);

#endif
