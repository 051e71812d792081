#include "weights.h"

#include <inttypes.h>
#include <math.h>
#include <stdio_ext.h>

#include "cli.h"

static bool is_taken(const cli_schemes *schemes, const char *name) {
    for (size_t s = 0; s < schemes->n; s++)
        if (!strcmp(schemes->names[s], name))
            return true;
    return !strcmp(name, "event") || !strcmp(name, "status");
}

char *cli_weights_header(const cli_schemes *schemes) {
    char *text;
    size_t size;
    FILE *stream = cli_need(open_memstream(&text, &size));
    fputs("event,status", stream);
    for (size_t s = 0; s < schemes->n; s++) {
        putc(',', stream);
        cli_put_csv(stream, schemes->names[s]);
    }
    const char *id;
    for (size_t k = 0; (id = swage_id_column(schemes->run, k)); k++) {
        char *name = cli_format("%s%s", is_taken(schemes, id) ? "column:" : "", id);
        putc(',', stream);
        cli_put_csv(stream, name);
        free(name);
    }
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

/* `values` is [scheme][event]. */
static void write_rows(const cli_schemes *schemes, const swage_batch *batch, uint64_t first_event,
                       const double *values, cli_weights *weights) {
    const size_t n = swage_batch_size(batch);
    FILE *stream = cli_need(open_memstream(&weights->csv, &weights->csv_size));
    __fsetlocking(stream, FSETLOCKING_BYCALLER);
    char *fields = cli_zeros(schemes->n + 1, SWAGE_NUMBER_SIZE + 1);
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
        for (size_t s = 0; s < schemes->n; s++) {
            *at++ = ',';
            if (outcome != SWAGE_EVENT_FAILED)
                at += swage_format_number(values[s * n + i], at);
        }
        fwrite(fields, 1, (size_t)(at - fields), stream);
        for (size_t k = 0; swage_id_column(schemes->run, k); k++) {
            const char *id = swage_batch_id(batch, i, k);
            putc(',', stream);
            put_id(stream, id ? id : "");
        }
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
        if (!ok[i])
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
    double *values = cli_zeros(n * (as_csv ? schemes->n : 1), sizeof *values);
    bool *ok = cli_zeros(n, sizeof *ok);
    for (size_t i = 0; i < n; i++)
        ok[i] = swage_batch_outcome(batch, i, NULL) == SWAGE_EVENT_OK;
    *weights = (cli_weights){.sums = cli_zeros(schemes->n, sizeof(cli_weight_sums))};
    for (size_t s = 0, bad; s < schemes->n && !weights->error; s++) {
        const char *scheme = schemes->names[s];
        double *row = values + (as_csv ? s * n : 0);
        if (swage_batch_weights(batch, NULL, scheme, schemes->specialization, row) != SWAGE_OK)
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
