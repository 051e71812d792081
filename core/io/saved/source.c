/* Saved events as an input of swage_reweight. */
#include "io/source.h"

#include "io/saved/events.h"

typedef struct state {
    swg_file file;
    swg_event_reader reader;
} state;

static bool detect(const swage_run *run, const char *head, size_t n) {
    (void)run;
    return swg_file_kind((const unsigned char *)head, n, UINT64_MAX) != SWAGE_FILE_OTHER;
}

/* The directory is at the end, so the file is read beside the stream. */
static swage_status open_source(swg_source *source) {
    if (swage_identify_file(source->name) == SWAGE_FILE_OTHER)
        return swg_fail(SWAGE_INVALID,
                        "saved events must be in a file on disk, and not compressed");
    state *s = source->state = calloc(1, sizeof *s);
    SWG_NEED(s);
    s->reader.file = &s->file;
    return swg_file_open(&s->file, source->name);
}

/* The stream tells how far the reading has come. */
static swage_status keep_pace(swg_source *source, uint64_t at, swg_text *scratch) {
    for (uint64_t done; (done = swg_stream_so_far(source->stream).stored) < at; scratch->n = 0) {
        SWG_TRY(swg_stream_fill(source->stream, scratch, source->target));
        if (!scratch->n && swg_stream_so_far(source->stream).stored == done)
            break;
    }
    return SWAGE_OK;
}

/* A chunk is some pieces, each after its length. */
static swage_status cut(swg_source *source, swg_chunk *chunk) {
    state *s = source->state;
    if (s->reader.entry < s->file.entries.n)
        SWG_TRY(keep_pace(source, s->file.entries.at[s->reader.entry].at + s->reader.at,
                          &chunk->bytes));
    while (chunk->bytes.n < source->target && !chunk->last) {
        swg_record_chunk piece;
        SWG_TRY(swg_next_events(&s->reader, &piece));
        chunk->last = !piece.size;
        if (piece.size) {
            swg_put_number(&chunk->bytes, piece.size);
            swg_text_append(&chunk->bytes, piece.bytes, piece.size);
        }
        SWG_NEED(!chunk->bytes.failed);
    }
    return SWAGE_OK;
}

static swage_status parse(const swg_source *source, swg_chunk *chunk, swg_sink *sink) {
    const state *s = source->state;
    if (!sink->batch)
        return swg_fail(SWAGE_INVALID, "this is a run file, which holds no decay trees");
    if (!chunk->bytes.n)
        return SWAGE_OK;
    const swg_record_chunk all = {(const unsigned char *)chunk->bytes.at, chunk->bytes.n, 0};
    for (swg_cursor in = swg_chunk_cursor(&all, NULL); in.at < in.end;) {
        swg_record_chunk piece = {.size = swg_get_count(&in, 1)};
        piece.bytes = swg_get_bytes(&in, piece.size);
        SWG_TRY(swg_add_events(sink->batch, s->file.kind, &piece));
    }
    return SWAGE_OK;
}

static void close_source(void *data) {
    swg_file_close(&((state *)data)->file);
    free(data);
}

const swg_source_kind swg_saved_kind = {detect, open_source, cut, parse, close_source};

swage_status swg_prepare_input(swage_run *run, const char *path, bool *is_saved) {
    *is_saved = !swg_same(path, "-") && swage_identify_file(path) != SWAGE_FILE_OTHER;
    if (!*is_saved)
        return SWAGE_OK;
    swg_file file;
    swage_status status = swg_file_open(&file, path);
    if (status == SWAGE_OK)
        status = swg_open_events(run, &file, true);
    swg_file_close(&file);
    return status;
}
