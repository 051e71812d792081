#include "weights.h"

#include <inttypes.h>
#include <math.h>
#include <stdio_ext.h>

#include "cli.h"

static size_t count_columns(const swage_sheet *sheet) {
    size_t n = 0;
    while (swage_sheet_column_at(sheet, n))
        n++;
    return n;
}

static bool is_reserved(const char *name) {
    return !strcmp(name, "event") || !strcmp(name, "status");
}

static bool is_taken(const swage_sheet *sheet, const char *name) {
    const swage_sheet_column *column;
    for (size_t i = 0; (column = swage_sheet_column_at(sheet, i)); i++)
        if (!strcmp(column->name, name))
            return true;
    return is_reserved(name);
}

static void put_heading(FILE *stream, const char *prefix, const char *name) {
    char *heading = cli_format("%s%s", prefix, name);
    putc(',', stream);
    cli_put_csv(stream, heading);
    free(heading);
}

char *cli_weights_header(const swage_run *run, const swage_sheet *sheet) {
    char *text;
    size_t size;
    FILE *stream = cli_need(open_memstream(&text, &size));
    fputs("event,status", stream);
    const swage_sheet_column *column;
    for (size_t i = 0; (column = swage_sheet_column_at(sheet, i)); i++)
        put_heading(stream, is_reserved(column->name) ? "scheme:" : "", column->name);
    const char *id;
    for (size_t k = 0; (id = swage_id_column(run, k)); k++)
        put_heading(stream, is_taken(sheet, id) ? "column:" : "", id);
    putc('\n', stream);
    return cli_need(fclose(stream) == 0 ? text : NULL);
}

void cli_add_sums(cli_weight_sums *total, const cli_weight_sums *part) {
    total->sum += part->sum;
    total->sum_of_squares += part->sum_of_squares;
    if (fabs(part->largest) > fabs(total->largest))
        total->largest = part->largest;
}

static void put_count(FILE *stream, uint64_t count) {
    char text[24], *at = text + sizeof text;
    do
        *--at = (char)('0' + count % 10);
    while (count /= 10);
    fwrite(at, 1, (size_t)(text + sizeof text - at), stream);
}

/* A number keeps its sign, which would mark other text as a formula. */
static void put_id(FILE *stream, const char *text) {
    char *end = NULL;
    const bool has_sign = *text == '-' || *text == '+';
    if (has_sign)
        (void)strtod(text, &end);
    if (has_sign && !*end)
        fputs(text, stream);
    else
        cli_put_csv(stream, text);
}

static void put_integer(FILE *stream, int64_t value) {
    if (value < 0)
        putc('-', stream);
    put_count(stream, value < 0 ? -(uint64_t)value : (uint64_t)value);
}

static void put_real(FILE *stream, double value) {
    char text[SWAGE_NUMBER_SIZE];
    if (!isnan(value))
        fwrite(text, 1, swage_format_number(value, text), stream);
}

/* An ID from a ROOT or Parquet file. */
static void put_typed_id(FILE *stream, const swage_column *column, size_t row) {
    if (column->offsets) {
        char *text = cli_format("%.*s", (int)(column->offsets[row + 1] - column->offsets[row]),
                                (const char *)column->values + column->offsets[row]);
        put_id(stream, text);
        free(text);
        return;
    }
    /* clang-format off */
    switch (column->type) {
#define PUT(name, type, put) \
    case SWAGE_CELL_##name: put(stream, ((const type *)column->values)[row]); break;
    PUT(FLOAT64, double, put_real) PUT(FLOAT32, float, put_real) PUT(BOOL, bool, put_count)
    PUT(INT8, int8_t, put_integer) PUT(INT16, int16_t, put_integer)
    PUT(INT32, int32_t, put_integer) PUT(INT64, int64_t, put_integer)
    PUT(UINT8, uint8_t, put_count) PUT(UINT16, uint16_t, put_count)
    PUT(UINT32, uint32_t, put_count) PUT(UINT64, uint64_t, put_count)
#undef PUT
    }
    /* clang-format on */
}

static void put_ids(FILE *stream, const swage_run *run, const swage_batch *batch, size_t row) {
    for (size_t k = 0; swage_id_column(run, k); k++) {
        const swage_column *typed = swage_batch_id_column(batch, k);
        const char *id = typed ? NULL : swage_batch_id(batch, row, k);
        putc(',', stream);
        if (typed)
            put_typed_id(stream, typed, row);
        else if (id)
            put_id(stream, id);
    }
}

/* `values` is [column][event]. */
static void write_rows(const cli_schemes *schemes, const swage_batch *batch, uint64_t first_event,
                       const double *values, cli_weights *weights) {
    const size_t n = swage_batch_size(batch), columns = count_columns(schemes->sheet);
    FILE *stream = cli_need(open_memstream(&weights->csv, &weights->csv_size));
    __fsetlocking(stream, FSETLOCKING_BYCALLER);
    char *fields = cli_zeros(columns + 1, SWAGE_NUMBER_SIZE + 1);
    for (size_t i = 0; i < n; i++) {
        const char *reason;
        const swage_outcome outcome = swage_batch_outcome(batch, i, &reason);
        put_count(stream, first_event + i);
        fputs(outcome == SWAGE_EVENT_OK       ? ",ok"
              : outcome == SWAGE_EVENT_FAILED ? ","
                                              : ",unmatched",
              stream);
        if (outcome == SWAGE_EVENT_FAILED) {
            char *status = cli_format("failed: %s", reason);
            cli_put_csv(stream, status);
            free(status);
        }
        char *at = fields;
        for (size_t s = 0; s < columns; s++) {
            *at++ = ',';
            if (!isnan(values[s * n + i]))
                at += swage_format_number(values[s * n + i], at);
        }
        fwrite(fields, 1, (size_t)(at - fields), stream);
        put_ids(stream, schemes->run, batch, i);
        putc('\n', stream);
    }
    free(fields);
    const bool failed = ferror(stream);
    if (fclose(stream) != 0 || failed)
        cli_fail("out of memory");
}

/* Returns the first event whose weight is not finite, or n. */
static size_t sum_up(const double *values, const bool *ok, size_t n, cli_weight_sums *result) {
    cli_weight_sums sums = {0};
    for (size_t i = 0; i < n; i++) {
        if (!ok[i] || isnan(values[i])) /* with PartialSchemes, a scheme may lack the decay */
            continue;
        if (!isfinite(values[i]))
            return i;
        cli_add_sums(&sums, &(cli_weight_sums){values[i], values[i] * values[i], values[i]});
    }
    *result = sums;
    return n;
}

void cli_weigh(const cli_schemes *schemes, const swage_batch *batch, uint64_t first_event,
               bool as_csv, cli_weights *weights) {
    const size_t n = swage_batch_size(batch);
    double *values = cli_zeros(n * (as_csv ? count_columns(schemes->sheet) : 1), sizeof *values);
    bool *ok = cli_zeros(n, sizeof *ok);
    for (size_t i = 0; i < n; i++)
        ok[i] = swage_batch_outcome(batch, i, NULL) == SWAGE_EVENT_OK;
    *weights = (cli_weights){.sums = cli_zeros(schemes->n, sizeof(cli_weight_sums))};
    if (as_csv && swage_sheet_fill(schemes->sheet, batch, values, n) != SWAGE_OK)
        weights->error = cli_format("%s", swage_error());
    for (size_t s = 0, bad; s < schemes->n && !weights->error; s++) {
        const char *scheme = schemes->names[s];
        double *row = values + (as_csv ? s * n : 0);
        if (!as_csv &&
            swage_batch_weights(batch, NULL, scheme, schemes->specialization, row) != SWAGE_OK)
            weights->error = cli_format("%s", swage_error());
        else if ((bad = sum_up(row, ok, n, &weights->sums[s])) < n)
            weights->error = cli_format("the weight of event %" PRIu64 " in the scheme '%s' is not "
                                        "finite; check the size of the coefficients and shifts",
                                        first_event + bad, scheme);
    }
    if (as_csv && !weights->error)
        write_rows(schemes, batch, first_event, values, weights);
    free(ok);
    free(values);
}

void cli_weights_release(cli_weights *weights) {
    free(weights->csv);
    free(weights->error);
    free(weights->sums);
}
