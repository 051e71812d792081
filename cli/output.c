/* Tables for people; JSON and CSV for programs. */
#include <math.h>
#include <stdarg.h>

#include "cli.h"

/* ---- Tables ---- */

static CLI_PRINTF(2, 0) void add_cells(cli_table *table, const char *format, va_list arguments) {
    char **row = &table->rows[table->n_rows - 1], *cells;
    if (vasprintf(&cells, format, arguments) < 0)
        cli_fail("out of memory");
    char *joined = *row ? cli_format("%s\t%s", *row, cells) : cli_format("%s", cells);
    free(*row);
    free(cells);
    *row = joined;
}

void cli_row(cli_table *table, const char *format, ...) {
    const size_t n = table->n_rows++;
    if (!(n & (n - 1))) /* room doubles at each power of 2 */
        table->rows = cli_need(realloc(table->rows, (n ? 2 * n : 1) * sizeof(char *)));
    table->rows[n] = NULL;
    va_list arguments;
    va_start(arguments, format);
    add_cells(table, format, arguments);
    va_end(arguments);
}

void cli_cells(cli_table *table, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_cells(table, format, arguments);
    va_end(arguments);
}

/* In characters, of the cell that starts here. */
static size_t cell_width(const char *cell) {
    size_t width = 0;
    for (; *cell && *cell != '\t'; cell++)
        width += (*cell & 0xC0) != 0x80;
    return width;
}

static const char *next_cell(const char *cell) {
    const char *tab = strchr(cell, '\t');
    return tab ? tab + 1 : NULL;
}

static void print_row(const cli_table *table, const char *cell, const size_t *widths,
                      FILE *stream) {
    const size_t last_letter = strlen(table->columns) - 1;
    size_t owed = 0; /* spaces, which are written only before text */
    fputs(table->margin ? table->margin : "", stream);
    for (size_t column = 0; cell; column++, cell = next_cell(cell)) {
        const bool right = table->columns[column < last_letter ? column : last_letter] == 'r';
        const size_t spare = widths[column] - cell_width(cell);
        owed += right ? spare : 0;
        for (const char *at = cell; *at && *at != '\t'; at++) {
            for (; owed; owed--)
                putc(' ', stream);
            putc((unsigned char)*at < ' ' ? '?' : *at, stream);
        }
        owed += 2 + (right ? 0 : spare);
    }
    putc('\n', stream);
}

void cli_print_table(cli_table *table, FILE *stream) {
    size_t *widths = cli_zeros(1, sizeof *widths), n_columns = 1;
    for (size_t i = 0; i < table->n_rows; i++) {
        size_t column = 0;
        for (const char *cell = table->rows[i]; cell; column++, cell = next_cell(cell)) {
            if (column == n_columns) {
                widths = cli_need(realloc(widths, ++n_columns * sizeof *widths));
                widths[column] = 0;
            }
            if (cell_width(cell) > widths[column])
                widths[column] = cell_width(cell);
        }
    }
    for (size_t i = 0; i < table->n_rows; i++) {
        if (stream)
            print_row(table, table->rows[i], widths, stream);
        free(table->rows[i]);
    }
    free(widths);
    free(table->rows);
    table->rows = NULL;
    table->n_rows = 0;
}

/* ---- JSON ---- */

static size_t put_number(double value, char *text) {
    if (!isfinite(value))
        cli_fail("a result is not a finite number; check the size of the coefficients and options");
    return swage_format_number(value, text);
}

/* cJSON's own printing loses the last digits. */
cJSON *cli_json_number(double value) {
    char text[SWAGE_NUMBER_SIZE];
    put_number(value, text);
    return cli_need(cJSON_CreateRaw(text));
}

cJSON *cli_json_numbers(const double *values, size_t n) {
    char *text = cli_zeros(n + 1, SWAGE_NUMBER_SIZE + 2), *at = stpcpy(text, "[");
    for (size_t i = 0; i < n; i++) {
        at = stpcpy(at, i ? ", " : "");
        at += put_number(values[i], at);
    }
    stpcpy(at, "]");
    cJSON *array = cli_need(cJSON_CreateRaw(text));
    free(text);
    return array;
}

cJSON *cli_take_json(char *text) {
    cJSON *json = cli_need(cJSON_Parse(text));
    swage_free(text);
    return json;
}

const char *cli_json_text(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(cli_member(object, key));
    return text ? text : "";
}

double cli_json_value(const cJSON *object, const char *key) {
    const cJSON *item = cli_member(object, key);
    return cJSON_IsNumber(item) ? item->valuedouble : cJSON_IsTrue(item);
}

char *cli_json_join(const cJSON *array, const char *separator) {
    char *text;
    size_t size;
    FILE *stream = cli_need(open_memstream(&text, &size));
    const cJSON *item;
    cJSON_ArrayForEach(item, array) {
        fputs(item == array->child ? "" : separator, stream);
        if (cJSON_IsString(item))
            fputs(item->valuestring, stream);
        else
            fprintf(stream, "%.15g", item->valuedouble);
    }
    return cli_need(fclose(stream) == 0 ? text : NULL);
}

void cli_print_json(cJSON *json) {
    char *text = cli_need(cJSON_Print(json));
    puts(text);
    cJSON_free(text);
    cJSON_Delete(json);
}

void cli_print_either(bool as_json, cli_table *table, cJSON *json) {
    cli_print_table(table, as_json ? NULL : stdout);
    (as_json ? cli_print_json : cJSON_Delete)(json);
}

/* ---- CSV ---- */

void cli_put_csv(FILE *stream, const char *text) {
    const char first = text[strspn(text, " ")];
    const bool formula = first && strchr("=+-@\t\r", first), quoted = strpbrk(text, ",;\"\t\r\n");
    fputs(quoted ? "\"" : "", stream);
    fputs(formula ? "'" : "", stream);
    for (; *text; text++) {
        if (*text == '"')
            putc('"', stream);
        putc(*text, stream);
    }
    fputs(quoted ? "\"" : "", stream);
}
