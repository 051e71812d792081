/* Tables in memory. */
#include "base/sized.h"
#include "base/text.h"
#include "engine/batch.h"
#include "io/source.h"
#include "io/table/row.h"

enum {
    BLOCK = 64, /* rows that are fetched together, so that each column is read in runs */
    CACHE_LINE = 64,
    BYTES_OF_ROW = 1024, /* makes a usual chunk 256 rows, whose batch stays in the cache */
};

/* X(type, the C type) */
/* clang-format off */
#define CELL_TYPES(X) \
    X(FLOAT64, double) X(FLOAT32, float) X(BOOL, uint8_t) \
    X(INT8, int8_t) X(INT16, int16_t) X(INT32, int32_t) X(INT64, int64_t) \
    X(UINT8, uint8_t) X(UINT16, uint16_t) X(UINT32, uint32_t) X(UINT64, uint64_t)
/* clang-format on */

/* Converts n values, from the one at `first`, to every `step`th double of `out`. */
static void fetch(const swage_column *column, size_t first, size_t n, double *out, size_t step) {
    switch (column->type) {
#define FETCH_(name, type)                                                                         \
    case SWAGE_CELL_##name: {                                                                      \
        const ptrdiff_t stride = column->stride ? column->stride : (ptrdiff_t)sizeof(type);        \
        const char *from = (const char *)column->values + (ptrdiff_t)first * stride;               \
        _Pragma("GCC unroll 4") for (size_t i = 0; i < n; i++) {                                   \
            type value;                                                                            \
            memcpy(&value, from + (ptrdiff_t)i * stride, sizeof value);                            \
            out[i * step] = SWAGE_CELL_##name == SWAGE_CELL_BOOL ? value != 0 : (double)value;     \
        }                                                                                          \
        break;                                                                                     \
    }
        CELL_TYPES(FETCH_)
#undef FETCH_
    }
}

typedef struct bound_table {
    const swage_run *run;
    swage_table table; /* a copy of the caller's */
    swg_binding binding;
    size_t rows_before; /* of the file that the table is a part of */
} bound_table;

static const char *name_of(const swage_table *table) { return table->name ? table->name : "table"; }

static swage_status check_column(const swage_column *column, swage_column_use use, size_t n_rows) {
    if ((unsigned)column->type > SWAGE_CELL_BOOL)
        return swg_fail(SWAGE_INVALID, "its type is unknown");
    if (use == SWAGE_USE_ARRAY && !column->offsets)
        return swg_fail(SWAGE_INVALID, "it must have an array for each row, but has one number");
    if (use == SWAGE_USE_VALUE && column->offsets)
        return swg_fail(SWAGE_INVALID, "it must have one number for each row, but has arrays");
    if (!column->values && (column->offsets ? column->n_values : n_rows))
        return swg_fail(SWAGE_INVALID, "its values are NULL");
    return SWAGE_OK;
}

static swage_status take_table(const swage_table *given, swage_table *table) {
    SWG_TRY(SWG_COPY_SIZED(swage_table, table, given, n_rows));
    SWG_REQUIRE(table->columns || !table->n_columns);
    return SWAGE_OK;
}

static swage_status check_columns(const bound_table *t) {
    for (size_t k = 0; k < t->binding.needs.n; k++) {
        const swg_need *need = &t->binding.needs.at[k];
        if (need->use != SWAGE_USE_ID)
            SWG_TRY_AT(check_column(&t->table.columns[t->binding.positions[k]], need->use,
                                    t->table.n_rows),
                       "column '%s'", need->name);
    }
    return SWAGE_OK;
}

static swage_status bind_table(bound_table *t) {
    const swage_table *table = &t->table;
    SWG_TRY(swg_list_needs(t->run, &t->binding));
    const char **names = calloc(table->n_columns + 1, sizeof *names);
    SWG_NEED(names);
    for (size_t i = 0; i < table->n_columns; i++)
        names[i] = swg_or_empty(table->columns[i].name);
    const swage_status status = swg_bind(&t->binding, names, table->n_columns, false);
    free(names);
    SWG_TRY_AT(status, "%s", name_of(table));
    SWG_TRY_AT(check_columns(t), "%s", name_of(table));
    return SWAGE_OK;
}

static swage_status fetch_arrays(const bound_table *t, size_t row, swg_numbers *arrays) {
    for (size_t k = 0; k < t->binding.needs.n; k++) {
        if (t->binding.needs.at[k].use != SWAGE_USE_ARRAY)
            continue;
        const swage_column *column = &t->table.columns[t->binding.positions[k]];
        const int64_t first = column->offsets[row], end = column->offsets[row + 1];
        if (first < 0 || end < first || (uint64_t)end > column->n_values)
            return swg_fail(SWAGE_INVALID,
                            "column '%s': the offsets %lld and %lld do not fit its %zu values",
                            column->name, (long long)first, (long long)end, column->n_values);
        SWG_NEED(SWG_RESERVE(arrays[k], (size_t)(end - first)));
        arrays[k].n = (size_t)(end - first);
        if (arrays[k].n)
            fetch(column, (size_t)first, arrays[k].n, arrays[k].at, 1);
    }
    return SWAGE_OK;
}

/* A processor does not follow as many streams as a table has columns. */
static void prefetch(const swage_column *column, size_t first, size_t n) {
    static const unsigned char sizes[] = {
#define SIZE_(name, type) [SWAGE_CELL_##name] = sizeof(type),
        CELL_TYPES(SIZE_)
#undef SIZE_
    };
    const size_t size = sizes[column->type];
    if (column->stride && column->stride != (ptrdiff_t)size)
        return;
    for (size_t byte = first * size; byte < (first + n) * size; byte += CACHE_LINE)
        __builtin_prefetch((const char *)column->values + byte, 0, 2);
}

static swage_status add_blocks(const bound_table *t, swg_rows *rows, size_t first, size_t end) {
    const size_t width = t->binding.needs.n;
    double *cells = swg_arena_take(&rows->arena, BLOCK * width * sizeof *cells);
    SWG_NEED(cells);
    for (; first < end; first += BLOCK) {
        const size_t n = end - first < BLOCK ? end - first : BLOCK;
        for (size_t k = 0; k < width; k++)
            if (t->binding.needs.at[k].use == SWAGE_USE_VALUE)
                fetch(&t->table.columns[t->binding.positions[k]], first, n, cells + k, width);
        for (size_t i = 0; i < n; i++) {
            /* Each row asks for some of the next block, which then arrives while it works. */
            for (size_t k = i; k < width && first + 2 * (size_t)BLOCK <= t->table.n_rows;
                 k += BLOCK)
                if (t->binding.needs.at[k].use == SWAGE_USE_VALUE)
                    prefetch(&t->table.columns[t->binding.positions[k]], first + BLOCK, BLOCK);
            if (swg_has_arrays(t->binding.columns))
                SWG_TRY_AT(fetch_arrays(t, first + i, rows->arrays), "row %zu",
                           t->rows_before + first + i);
            SWG_TRY_AT(swg_add_row(rows, cells + i * width), "row %zu", t->rows_before + first + i);
        }
    }
    return SWAGE_OK;
}

static swage_status add_rows(const bound_table *t, size_t first, size_t end, swg_sink *sink) {
    swg_rows rows = {0};
    swage_status status = swg_rows_start(&rows, t->run, &t->binding, sink);
    if (status == SWAGE_OK)
        status = add_blocks(t, &rows, first, end);
    swg_rows_release(&rows);
    return status;
}

swage_status swg_add_table_rows(const swage_run *run, const swg_binding *binding,
                                const swage_table *table, uint64_t rows_before, swg_sink *sink) {
    const bound_table t = {run, *table, *binding, rows_before};
    SWG_TRY(check_columns(&t));
    return add_rows(&t, 0, table->n_rows, sink);
}

swage_status swage_batch_add_rows(swage_batch *batch, const swage_table *table, size_t first,
                                  size_t n) {
    SWG_REQUIRE(batch && table);
    bound_table t = {.run = batch->run};
    SWG_TRY(take_table(table, &t.table));
    SWG_REQUIRE(first <= table->n_rows && n <= table->n_rows - first);
    swage_status status = bind_table(&t);
    if (status == SWAGE_OK)
        status = add_rows(&t, first, first + n, &(swg_sink){.batch = batch});
    swg_binding_release(&t.binding);
    return status;
}

/* ---- As a source of the driver ---- */

/* A chunk's bytes are its first row and its end. */
static swage_status cut(swg_source *source, swg_chunk *chunk) {
    const size_t n_rows = ((const bound_table *)source->state)->table.n_rows;
    const size_t first = source->rows, wanted = source->target / BYTES_OF_ROW;
    const size_t most = wanted > BLOCK ? wanted : BLOCK;
    const size_t range[] = {first, n_rows - first < most ? n_rows : first + most};
    source->rows = range[1];
    chunk->last = range[1] == n_rows;
    swg_text_append(&chunk->bytes, range, sizeof range);
    return chunk->bytes.failed ? swg_no_memory() : SWAGE_OK;
}

static swage_status parse(const swg_source *source, swg_chunk *chunk, swg_sink *sink) {
    size_t range[2];
    memcpy(range, chunk->bytes.at, sizeof range);
    return add_rows(source->state, range[0], range[1], sink);
}

static const swg_source_kind memory_kind = {.cut = cut, .parse = parse};

typedef struct collector {
    swage_table_results results;
    size_t n_rows;
} collector;

static swage_status collect(const void *context, const swage_batch *batch, uint64_t first) {
    const collector *c = context;
    const swage_table_results *r = &c->results;
    for (size_t s = 0; r->weights && s < r->n_schemes; s++)
        SWG_TRY(swage_batch_weights(batch, r->point, r->schemes[s], r->specialization,
                                    r->weights + s * c->n_rows + first));
    for (size_t i = 0; (r->outcomes || r->reasons) && i < batch->events.n; i++) {
        const char *reason = NULL;
        const swage_outcome outcome = swg_outcome(batch, i, &reason);
        if (r->outcomes)
            r->outcomes[first + i] = (uint8_t)outcome;
        if (r->reasons)
            r->reasons[first + i] = reason ? swg_intern(batch->run, reason) : NULL;
        SWG_NEED(!r->reasons || !reason || r->reasons[first + i]);
    }
    return SWAGE_OK;
}

swage_status swage_reweight_table(swage_run *run, const swage_table *table,
                                  const swage_reweight_request *request,
                                  const swage_table_results *results, swage_summary **summary) {
    if (summary)
        *summary = NULL;
    SWG_REQUIRE(run && table);
    bound_table t = {.run = run};
    SWG_TRY(take_table(table, &t.table));
    collector c = {.n_rows = table->n_rows};
    if (results)
        SWG_TRY(SWG_COPY_SIZED(swage_table_results, &c.results, results, size));
    SWG_REQUIRE(c.results.schemes || !c.results.n_schemes);
    const swg_ready_input input = {.source = {.kind = &memory_kind,
                                              .run = run,
                                              .name = name_of(table),
                                              .target = swg_chunk_size(run),
                                              .state = &t},
                                   .rows = table->n_rows,
                                   .computed = results ? collect : NULL,
                                   .context = &c};
    swage_status status = bind_table(&t);
    if (status == SWAGE_OK)
        status = swg_reweight_ready(run, request, &input, summary);
    swg_binding_release(&t.binding);
    return status;
}

const char *swage_batch_id(const swage_batch *batch, size_t event, size_t index) {
    const swg_event_ids *ids = batch && event < batch->ids.n ? &batch->ids.at[event] : NULL;
    return ids && index < ids->n ? ids->texts[index] : NULL;
}
