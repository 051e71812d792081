#include "io/source.h"

#include "io/table/reader.h"
#include "run/run.h"

/* The first that detects a file reads it. */
static const swg_source_kind *const kinds[] = {&swg_saved_kind, &swg_hepmc_kind, &swg_hepevt_kind,
                                               &swg_table_kind};

enum { HEAD_SIZE = 4096, CHUNK_SIZE = 256 << 10, KEPT_CAPACITY = 4 << 20 };

static swage_status refuse(const swg_text *head) {
    static const struct {
        const char *magic, *message;
    } known[] = {
        {"root", "a ROOT file, which only a table reader takes, and only unpacked and by its name"},
        {"PAR1",
         "a Parquet file, which only a table reader takes, and only unpacked and by its name"},
        {"BZh", "compressed with bzip2: pipe it in with bzcat, and give - as the file"},
        {"\xfd\x37zXZ", "compressed with xz: pipe it in with xzcat, and give - as the file"},
        {"\x28\xb5\x2f\xfd",
         "compressed with zstd: pipe it in with zstdcat, and give - as the file"},
        {"PK\3\4", "a zip archive or a spreadsheet: unpack it, or save it as CSV"},
        {"\x1f\x8b", "compressed twice: unpack it once"},
        {"<LesHouchesEvents", "a Les Houches file, which has no hadron decays"},
        {"E ", "without its first lines, if it is HepMC"},
    };
    if (head->n == 0)
        return swg_fail(SWAGE_INVALID, "the file is empty");
    for (size_t i = 0; i < SWAGE_COUNT(known); i++)
        if (strncmp(head->at, known[i].magic, strlen(known[i].magic)) == 0)
            return swg_fail(SWAGE_INVALID, "the file is %s", known[i].message);
    return swg_fail(SWAGE_INVALID, "this is no event file: HepMC starts with 'HepMC::'");
}

/* If the stream fails within the head, the kind meets that again, and can tell the line. */
static swage_status detect(swg_source *source, swg_text *head) {
    swage_status status = swg_stream_fill(source->stream, head, HEAD_SIZE);
    if (head->n >= 2 && (!memcmp(head->at, "\xff\xfe", 2) || !memcmp(head->at, "\xfe\xff", 2))) {
        SWG_TRY(swg_stream_put_back(source->stream, head, 0));
        SWG_TRY(swg_stream_decode(source->stream));
        status = swg_stream_fill(source->stream, head, HEAD_SIZE);
    }
    for (size_t i = 0; i < SWAGE_COUNT(kinds) && head->n > 0; i++) {
        if (kinds[i]->detect(source->run, head->at, head->n)) {
            source->kind = kinds[i];
            return swg_stream_put_back(source->stream, head, 0);
        }
    }
    return status == SWAGE_OK ? refuse(head) : status;
}

/* A batch holds a factor for each scheme, so many schemes take smaller chunks. */
size_t swg_chunk_size(const swage_run *run) {
    size_t size = CHUNK_SIZE;
    for (size_t schemes = 8; schemes < run->schemes.n && size > CHUNK_SIZE / 16; schemes *= 4)
        size /= 2;
    return size;
}

static swage_status name_place(const swg_source *source, uint64_t line, swage_status status) {
    if (status != SWAGE_OK && line > 0)
        swg_prefix_error("%s:%llu", source->name, (unsigned long long)line);
    else if (status != SWAGE_OK)
        swg_prefix_error("%s", source->name);
    return status;
}

swage_status swg_source_open(swg_source *source, const swage_run *run, const char *path,
                             swg_stream *stream) {
    *source = (swg_source){.run = run,
                           .name = swg_same(path, "-") ? "standard input" : path,
                           .stream = stream,
                           .target = swg_chunk_size(run)};
    if (!stream && swg_is_for_reader(run, path)) {
        source->kind = &swg_reader_kind;
        return name_place(source, 0, source->kind->open(source));
    }
    swage_status status = stream ? SWAGE_OK : swg_stream_open(path, &source->stream);
    swg_text head = {0};
    if (status == SWAGE_OK)
        status = detect(source, &head);
    swg_text_release(&head);
    if (status == SWAGE_OK && source->kind->open)
        status = source->kind->open(source);
    return name_place(source, source->lines, status);
}

void swg_source_close(swg_source *source) {
    if (source->state && source->kind->close)
        source->kind->close(source->state);
    swg_stream_close(source->stream);
    source->state = NULL;
    source->stream = NULL;
}

swg_stream_count swg_source_so_far(const swg_source *source) {
    if (source->stream)
        return swg_stream_so_far(source->stream);
    return source->kind == &swg_reader_kind ? swg_reader_so_far(source)
                                            : (swg_stream_count){.stored = source->rows};
}

swage_status swg_source_cut(swg_source *source, swg_chunk *chunk) {
    if (chunk->bytes.capacity > KEPT_CAPACITY)
        swg_text_release(&chunk->bytes);
    chunk->bytes.n = 0;
    *chunk = (swg_chunk){.bytes = chunk->bytes, .first = !source->started};
    source->started = true;
    return source->kind->cut(source, chunk);
}

swage_status swg_source_locate(swg_source *source, const swg_chunk *chunk, swage_status status) {
    source->lines += chunk->line;
    return name_place(source, chunk->line ? source->lines : 0, status);
}

swage_status swg_source_read(swg_source *source, swg_sink *sink) {
    swg_chunk chunk = {0};
    swage_status status = SWAGE_OK;
    while (status == SWAGE_OK && !chunk.last) {
        status = swg_source_cut(source, &chunk);
        if (status == SWAGE_OK)
            status = source->kind->parse(source, &chunk, sink);
        status = swg_source_locate(source, &chunk, status);
    }
    swg_text_release(&chunk.bytes);
    return status;
}

swage_status swage_read_events(swage_run *run, const char *path,
                               bool (*visit)(void *context, const swage_event *event),
                               void *context) {
    SWG_REQUIRE(run && path && visit);
    swg_source source;
    swg_sink sink = {.visit = visit, .context = context};
    swage_status status = swg_source_open(&source, run, path, NULL);
    if (status == SWAGE_OK)
        status = swg_source_read(&source, &sink);
    swg_source_close(&source);
    return status;
}
