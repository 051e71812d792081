/* Tables that the caller's reader hands over in pieces, as a source of the driver.
 *
 * A chunk is a copy of some rows of the present piece, column by column. So the reader can reuse a
 * piece's memory while other threads still work on its rows. */
#include "io/table/reader.h"

#include "base/sized.h"
#include "engine/batch.h"
#include "io/table/columns.h"

enum { BYTES_OF_ROW = 1024, LEAST_ROWS = 64, ALIGNMENT = 8 };

swage_status swage_set_table_reader(swage_run *run, const swage_table_reader *reader) {
    SWG_REQUIRE(run);
    swage_table_reader own, *copy = NULL;
    if (reader) {
        SWG_TRY(SWG_COPY_SIZED(swage_table_reader, &own, reader, error));
        SWG_REQUIRE(own.open && own.next && own.error);
        SWG_NEED(copy = malloc(sizeof *copy));
        *copy = own;
    }
    free(run->reader.data);
    run->reader = (swg_attachment){copy, free};
    return SWAGE_OK;
}

size_t swage_cell_size(swage_cell_type type) {
    static const unsigned char sizes[] = {
        [SWAGE_CELL_FLOAT64] = 8, [SWAGE_CELL_FLOAT32] = 4, [SWAGE_CELL_INT8] = 1,
        [SWAGE_CELL_INT16] = 2,   [SWAGE_CELL_INT32] = 4,   [SWAGE_CELL_INT64] = 8,
        [SWAGE_CELL_UINT8] = 1,   [SWAGE_CELL_UINT16] = 2,  [SWAGE_CELL_UINT32] = 4,
        [SWAGE_CELL_UINT64] = 8,  [SWAGE_CELL_BOOL] = 1};
    return (unsigned)type < SWAGE_COUNT(sizes) ? sizes[type] : 0;
}

/* ---- Opening ---- */

typedef struct open_table {
    swage_table_reader reader;
    swage_table_file file; /* only its numbers outlast the opening */
    uint64_t stored;       /* the bytes of a local file, or 0 */
    swg_binding binding;   /* its positions are those in `wanted` */
    SWG_ARRAY(swage_column_need) wanted;
    swg_arena arena;
    /* These two are for cutting alone. */
    swage_table piece;
    size_t taken; /* of its rows */
} open_table;

static swage_status check_reader(const open_table *t, swage_status status) {
    if (status != SWAGE_OK)
        swg_set_error("%s", swg_or_empty(t->reader.error(t->reader.context)));
    return status;
}

static swage_status ask_to_open(open_table *t, const swage_run *run, const char *path) {
    swage_column_need *needs = NULL;
    size_t n = 0;
    SWG_TRY(swage_table_needs(run, &needs, &n));
    t->file.size = sizeof t->file;
    const swage_status status = t->reader.open(t->reader.context, path, needs, n, &t->file);
    free(needs);
    SWG_TRY(check_reader(t, status));
    SWG_REQUIRE(t->file.columns || !t->file.n_columns);
    return SWAGE_OK;
}

static swage_status list_wanted(open_table *t) {
    for (size_t k = 0; k < t->binding.needs.n; k++) {
        const swage_column_use use = t->binding.needs.at[k].use;
        if (use == SWAGE_USE_ID && !t->reader.reads_ids)
            continue;
        const char *name = swg_arena_text(&t->arena, t->file.columns[t->binding.positions[k]]);
        t->binding.positions[k] = t->wanted.n;
        SWG_NEED(name && SWG_PUSH(t->wanted, (swage_column_need){name, use}));
    }
    return SWAGE_OK;
}

static swage_status open_source(swg_source *source) {
    open_table *t = source->state = calloc(1, sizeof *t);
    SWG_NEED(t);
    t->reader = *(const swage_table_reader *)source->run->reader.data;
    t->stored = swg_table_file_size(source->name);
    SWG_TRY(swg_list_needs(source->run, &t->binding));
    SWG_TRY(ask_to_open(t, source->run, source->name));
    if (t->file.name) {
        const char *name = swg_intern((swage_run *)source->run, t->file.name);
        SWG_NEED(name);
        source->name = name;
    }
    SWG_TRY(swg_bind(&t->binding, t->file.columns, t->file.n_columns, true));
    return list_wanted(t);
}

static void close_source(void *state) {
    open_table *t = state;
    swg_binding_release(&t->binding);
    SWG_RELEASE(t->wanted);
    swg_arena_release(&t->arena);
    free(t);
}

swg_stream_count swg_reader_so_far(const swg_source *source) {
    const open_table *t = source->state;
    const double done = t->file.n_rows ? (double)source->rows / (double)t->file.n_rows : 1;
    return (swg_stream_count){.stored = (uint64_t)(done * (double)t->stored),
                              .size = t->file.bytes,
                              .digest = t->file.identity};
}

/* ---- Cutting ---- */

/* A chunk starts with this. Then each column has a packed_column, its offsets if it has arrays, and
 * its values, padded to the alignment. */
typedef struct packed_rows {
    uint64_t first, n;
} packed_rows;

typedef struct packed_column {
    uint64_t type, has_arrays, n_values;
} packed_column;

static size_t padding(size_t bytes) { return (ALIGNMENT - bytes % ALIGNMENT) % ALIGNMENT; }

static swage_status next_piece(open_table *t, uint64_t rows_done) {
    const swage_table *piece = NULL;
    SWG_TRY(check_reader(t, t->reader.next(t->reader.context, t->wanted.at, t->wanted.n, &piece)));
    if (piece)
        SWG_TRY(SWG_COPY_SIZED(swage_table, &t->piece, piece, n_rows));
    if (!piece || !t->piece.n_rows || t->piece.n_rows > t->file.n_rows - rows_done)
        return swg_fail(SWAGE_IO, "it is to have %llu rows, but %zu more were read after %llu",
                        (unsigned long long)t->file.n_rows, piece ? t->piece.n_rows : 0,
                        (unsigned long long)rows_done);
    SWG_REQUIRE(t->piece.columns && t->piece.n_columns == t->wanted.n);
    t->taken = 0;
    return SWAGE_OK;
}

static void pack_values(swg_text *out, const swage_column *column, size_t first, size_t n) {
    static const char zeros[ALIGNMENT];
    const size_t size = swage_cell_size(column->type);
    const char *values = column->values;
    if (n && (!column->stride || column->stride == (ptrdiff_t)size))
        swg_text_append(out, values + first * size, n * size);
    else
        for (size_t i = first; i < first + n; i++)
            swg_text_append(out, values + (ptrdiff_t)i * column->stride, size);
    swg_text_append(out, zeros, padding(n * size));
}

static swage_status pack_column(swg_text *out, const swage_column *column, size_t first, size_t n) {
    const int64_t *offsets = column->offsets ? column->offsets + first : NULL;
    if (!swage_cell_size(column->type))
        return swg_fail(SWAGE_INVALID, "its type is unknown");
    for (size_t i = 0; offsets && i < n; i++)
        if (offsets[i] < 0 || offsets[i + 1] < offsets[i] ||
            (uint64_t)offsets[i + 1] > column->n_values)
            return swg_fail(SWAGE_INVALID, "its offsets do not fit its %zu values",
                            column->n_values);
    const packed_column head = {column->type, offsets != NULL,
                                offsets ? (uint64_t)(offsets[n] - offsets[0]) : n};
    if (!column->values && head.n_values)
        return swg_fail(SWAGE_INVALID, "its values are NULL");
    swg_text_append(out, &head, sizeof head);
    if (offsets)
        swg_text_append(out, offsets, (n + 1) * sizeof *offsets);
    pack_values(out, column, offsets ? (size_t)offsets[0] : first, head.n_values);
    return SWAGE_OK;
}

static swage_status cut(swg_source *source, swg_chunk *chunk) {
    open_table *t = source->state;
    if (t->file.n_rows && t->taken == t->piece.n_rows)
        SWG_TRY(next_piece(t, source->rows));
    const size_t usual = source->target / BYTES_OF_ROW, left = t->piece.n_rows - t->taken;
    const size_t most = usual > LEAST_ROWS ? usual : LEAST_ROWS;
    const packed_rows rows = {source->rows, left < most ? left : most};
    swg_text_append(&chunk->bytes, &rows, sizeof rows);
    for (size_t k = 0; rows.n && k < t->wanted.n; k++)
        SWG_TRY_AT(pack_column(&chunk->bytes, &t->piece.columns[k], t->taken, rows.n),
                   "column '%s'", t->wanted.at[k].name);
    t->taken += rows.n;
    source->rows += rows.n;
    chunk->last = source->rows == t->file.n_rows;
    return chunk->bytes.failed ? swg_no_memory() : SWAGE_OK;
}

/* ---- Parsing ---- */

/* Returns where the next column starts. The offsets are made to count from this one's first value.
 */
static char *unpack_column(char *at, size_t n_rows, swage_column *column) {
    packed_column head;
    memcpy(&head, at, sizeof head);
    at += sizeof head;
    column->type = (swage_cell_type)head.type;
    column->n_values = head.n_values;
    if (head.has_arrays) {
        int64_t *offsets = (int64_t *)(void *)at;
        for (size_t i = n_rows + 1; i-- > 0;)
            offsets[i] -= offsets[0];
        column->offsets = offsets;
        at += (n_rows + 1) * sizeof *offsets;
    }
    column->values = at;
    const size_t bytes = head.n_values * swage_cell_size(column->type);
    return at + bytes + padding(bytes);
}

/* They point into the chunk, which the driver keeps for as long as the batch has its events. */
static swage_status keep_ids(const open_table *t, const swage_column *columns, swage_batch *batch) {
    const swg_columns *described = t->binding.columns;
    swage_column *ids = SWG_NEW(&batch->arena, swage_column, described->ids.n + 1);
    SWG_NEED(ids);
    for (size_t i = 0; i < described->ids.n; i++) {
        ids[i] = columns[t->binding.positions[described->ids.at[i]]];
        ids[i].name = swage_id_column(batch->run, i);
        if (ids[i].offsets && ids[i].type != SWAGE_CELL_UINT8)
            return swg_fail(SWAGE_INVALID,
                            "column '%s': an ID must be one number or a text, but it has arrays",
                            ids[i].name);
    }
    batch->typed_ids = ids;
    return SWAGE_OK;
}

static swage_status parse(const swg_source *source, swg_chunk *chunk, swg_sink *sink) {
    const open_table *t = source->state;
    packed_rows rows;
    memcpy(&rows, chunk->bytes.at, sizeof rows);
    if (!rows.n)
        return SWAGE_OK;
    swage_column *columns = calloc(t->wanted.n + 1, sizeof *columns);
    SWG_NEED(columns);
    char *at = chunk->bytes.at + sizeof rows;
    for (size_t k = 0; k < t->wanted.n; k++) {
        columns[k].name = t->wanted.at[k].name;
        at = unpack_column(at, rows.n, &columns[k]);
    }
    const swage_table table = {
        .size = sizeof table, .columns = columns, .n_columns = t->wanted.n, .n_rows = rows.n};
    swage_status status = swg_add_table_rows(source->run, &t->binding, &table, rows.first, sink);
    if (status == SWAGE_OK && sink->batch && t->reader.reads_ids)
        status = keep_ids(t, columns, sink->batch);
    free(columns);
    return status;
}

const swg_source_kind swg_reader_kind = {
    .open = open_source, .cut = cut, .parse = parse, .close = close_source};

const swage_column *swage_batch_id_column(const swage_batch *batch, size_t index) {
    return batch && batch->typed_ids && swage_id_column(batch->run, index)
               ? &batch->typed_ids[index]
               : NULL;
}
