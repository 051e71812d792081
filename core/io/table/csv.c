/* CSV and TSV files as a kind of source. */
#include "io/table/csv.h"

#include "engine/batch.h"
#include "run/log.h"

enum { STEP = 4096, LEAST_DELIMITERS = 3 };

/* ---- Opening ---- */

static bool is_text(const char *head, size_t n) {
    if (n >= 4 && !head[0] != !head[1] && !head[0] == !head[2] && !head[1] == !head[3])
        return true; /* UTF-16 without its mark */
    for (size_t i = 0; i < n && i < 256; i++)
        if ((unsigned char)head[i] < '\t')
            return false;
    const bool is_hepmc_event =
        head[0] == 'E' && head[1] == ' ' && head[2] >= '0' && head[2] <= '9';
    return !is_hepmc_event && strncmp(head, "<Les", 4) != 0 && strncmp(head, "BZh", 3) != 0;
}

/* Whether a line has several delimiters, and is not YAML or JSON. */
static bool has_cells(const char *head, size_t n) {
    unsigned delimiters = 0;
    bool is_map = false;
    for (size_t i = 0; i <= n; i++) {
        if (i == n || head[i] == '\n') {
            if (delimiters >= LEAST_DELIMITERS && !is_map)
                return true;
            delimiters = 0;
            is_map = false;
        } else {
            delimiters += head[i] == ',' || head[i] == ';' || head[i] == '\t';
            is_map |= head[i] == '{' || (head[i] == ':' && head[i + 1] == ' ');
        }
    }
    return false;
}

static bool detect(const swage_run *run, const char *head, size_t n) {
    return is_text(head, n) && (swg_columns_of(run) || has_cells(head, n));
}

static swage_status open_table(swg_source *source) {
    SWG_NEED(source->state = calloc(1, sizeof(swg_csv)));
    return swg_csv_read_header(source, source->state);
}

static void close_table(void *state) {
    swg_csv *csv = state;
    swg_binding_release(&csv->binding);
    swg_arena_release(&csv->arena);
    free(csv);
}

/* ---- Cutting ---- */

/* The whole rows before a failure may have an earlier one, so they go first, as a chunk. The
 * failure comes again with the next. */
static swage_status cut_before_failure(swg_source *source, swg_chunk *chunk, swage_status status) {
    const swg_csv *csv = source->state;
    swg_text *bytes = &chunk->bytes;
    chunk->line = 1;
    if (status == SWAGE_NO_MEMORY)
        return status;
    const char *whole = bytes->at, *end = bytes->at + bytes->n;
    for (const char *next; (next = swg_csv_record_end(whole, whole, end, csv->delimiter));)
        whole = next;
    return whole == bytes->at
               ? status
               : swg_stream_put_back(source->stream, bytes, (size_t)(whole - bytes->at));
}

/* Cuts after the first row that ends beyond the target. */
static swage_status cut(swg_source *source, swg_chunk *chunk) {
    const swg_csv *csv = source->state;
    swg_text *bytes = &chunk->bytes;
    for (size_t beyond = STEP;; beyond *= 2) {
        const swage_status status = swg_stream_fill(source->stream, bytes, source->target + beyond);
        if (status != SWAGE_OK)
            return cut_before_failure(source, chunk, status);
        if (bytes->n < source->target + beyond)
            break;
        const char *end = swg_csv_record_end(bytes->at, bytes->at + source->target,
                                             bytes->at + bytes->n, csv->delimiter);
        if (end)
            return swg_stream_put_back(source->stream, bytes, (size_t)(end - bytes->at));
        if (beyond > SWG_CSV_MAX_LINE)
            return cut_before_failure(source, chunk, swg_csv_refuse_long_line());
    }
    chunk->last = true;
    if (bytes->n > 0 && (csv->lacks_line_end || bytes->at[bytes->n - 1] != '\n'))
        swg_log(source->run, SWAGE_WARNING,
                "%s: the last row has no line end; if the file was cut short, its last number may "
                "have lost digits",
                source->name);
    if (bytes->n == 0 || bytes->at[bytes->n - 1] != '\n')
        swg_text_append(bytes, "\n", 1);
    return bytes->failed ? swg_no_memory() : SWAGE_OK;
}

/* ---- Parsing ---- */

typedef struct parser {
    const swg_csv *csv;
    swg_csv_record record;
    swg_rows rows;
    double *cells;
} parser;

/* As in files that were concatenated. The first name may be a comment's, or an index's. */
static bool repeats_header(const parser *p) {
    if (p->record.filled != p->csv->n_names)
        return false;
    for (size_t i = 1; i < p->csv->n_names; i++) {
        const swg_cell cell = p->record.cells.at[i];
        const size_t n = strlen(p->csv->names[i]);
        if ((size_t)(cell.end - cell.at) != n || memcmp(cell.at, p->csv->names[i], n) != 0)
            return false;
    }
    return true;
}

static swage_status refuse_ragged(const parser *p) {
    const swg_csv *csv = p->csv;
    const size_t n = p->record.cells.n;
    if (n < csv->n_names)
        return swg_fail(
            SWAGE_INVALID,
            "the row has %zu cell%s and the header %zu, so the column '%.80s' has none: "
            "the row is cut short, or it is text that does not belong to the table",
            n, n == 1 ? "" : "s", csv->n_names, csv->names[n]);
    return swg_fail(SWAGE_INVALID,
                    "the row has %zu cells and the header only %zu, up to the column '%.80s': "
                    "name every column, and quote the cells that have the delimiter in them",
                    p->record.filled, csv->n_names, csv->names[csv->n_names - 1]);
}

static swage_status read_cells(parser *p) {
    const swg_csv *csv = p->csv;
    for (size_t k = 0; k < csv->binding.needs.n; k++) {
        const swg_need *need = &csv->binding.needs.at[k];
        const size_t position = csv->binding.positions[k];
        const swg_cell cell = p->record.cells.at[position];
        if (need->use != SWAGE_USE_ID)
            SWG_TRY_AT(need->use == SWAGE_USE_VALUE
                           ? swg_cell_number(cell, csv->decimal, &p->cells[k])
                           : swg_cell_array(cell, csv->decimal, &p->rows.arrays[k]),
                       "column %zu, '%.80s'", position + 1, need->name);
    }
    return SWAGE_OK;
}

static swage_status keep_ids(const parser *p, swage_batch *batch) {
    const swg_binding *binding = &p->csv->binding;
    const size_t n = binding->columns->ids.n;
    const char **texts = SWG_NEW(&batch->arena, const char *, n);
    SWG_NEED(texts && SWG_PUSH(batch->ids, (swg_event_ids){texts, n}));
    for (size_t i = 0; i < n; i++) {
        const size_t position = binding->positions[binding->columns->ids.at[i]];
        SWG_NEED(texts[i] = swg_cell_text(p->record.cells.at[position], &batch->arena));
    }
    return SWAGE_OK;
}

static swage_status read_row(parser *p, const char *start) {
    const swg_csv_record *record = &p->record;
    if (!record->filled || repeats_header(p))
        return SWAGE_OK;
    const bool fits = record->cells.n >= p->csv->n_names && record->filled <= p->csv->n_names;
    /* A line that starts with # is a comment, unless it could be a row with such an ID. */
    if (*start == '#' && record->filled < p->csv->n_names / 2)
        return SWAGE_OK;
    if (!fits)
        return refuse_ragged(p);
    SWG_TRY(read_cells(p));
    SWG_TRY(swg_add_row(&p->rows, p->cells));
    swage_batch *batch = p->rows.sink->batch;
    return batch && p->csv->binding.columns->ids.n ? keep_ids(p, batch) : SWAGE_OK;
}

static swage_status read_rows(parser *p, swg_chunk *chunk) {
    const char *const end = chunk->bytes.at + chunk->bytes.n;
    SWG_NEED(p->cells = SWG_NEW(&p->rows.arena, double, p->csv->binding.needs.n));
    for (const char *at = chunk->bytes.at; at < end; at = p->record.next) {
        chunk->line++;
        SWG_TRY(swg_csv_split(at, end, p->csv->delimiter, &p->record));
        SWG_TRY(read_row(p, at));
        chunk->line += p->record.lines - 1;
    }
    return SWAGE_OK;
}

static swage_status parse(const swg_source *source, swg_chunk *chunk, swg_sink *sink) {
    parser p = {.csv = source->state};
    chunk->line = 0;
    swage_status status = swg_rows_start(&p.rows, source->run, &p.csv->binding, sink);
    if (status == SWAGE_OK)
        status = read_rows(&p, chunk);
    swg_rows_release(&p.rows);
    SWG_RELEASE(p.record.cells);
    return status;
}

const swg_source_kind swg_table_kind = {detect, open_table, cut, parse, close_table};
