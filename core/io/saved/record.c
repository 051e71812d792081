#include "io/saved/record.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#include "base/system.h"

enum { PREFIX_SIZE = 8, LENGTH_SIZE = 8, CHECKSUM_SIZE = 4 };

/* As the start of one of Hammer's payloads, this would point past the largest that there can be. */
static const unsigned char magic[4] = {'S', 'W', 'R', 0x89};

const char *swg_record_name(int kind) {
    switch (kind) {
    case SWAGE_RECORD_HEADER:
        return "header";
    case SWAGE_RECORD_EVENTS:
        return "events";
    case SWAGE_RECORD_DEFINITION:
        return "definition";
    case SWAGE_RECORD_HISTOGRAM:
        return "histogram";
    case SWAGE_RECORD_RATES:
        return "rates";
    case SWG_RECORD_PROVENANCE:
        return "provenance";
    case SWG_RECORD_DIRECTORY:
        return "directory";
    default:
        return NULL;
    }
}

static uint32_t crc(uint32_t start, const unsigned char *bytes, size_t n) {
    return n ? (uint32_t)crc32_z(start, bytes, n) : start;
}

/* The bytes come first, so that a chunk can go into another record without being summed again. */
static uint32_t chain(const swg_record_chunk *chunk, uint32_t previous) {
    unsigned char tail[LENGTH_SIZE + CHECKSUM_SIZE];
    swg_store_le(tail, chunk->size, LENGTH_SIZE);
    swg_store_le(tail + LENGTH_SIZE, previous, CHECKSUM_SIZE);
    return crc(chunk->crc, tail, sizeof tail);
}

static swage_status emit(swg_record_writer *writer, const void *bytes, size_t n) {
    writer->size += n;
    if (writer->output)
        return swage_output_write(writer->output, bytes, n);
    swg_text_append(&writer->memory, bytes, n);
    return writer->memory.failed ? swg_no_memory() : SWAGE_OK;
}

static swage_status emit_number(swg_record_writer *writer, uint64_t value, size_t size) {
    unsigned char bytes[8];
    swg_store_le(bytes, value, size);
    return emit(writer, bytes, size);
}

swage_status swg_record_begin(swg_record_writer *writer, int kind) {
    unsigned char prefix[PREFIX_SIZE];
    memcpy(prefix, magic, sizeof magic);
    swg_store_le(prefix + 4, kind, 2);
    swg_store_le(prefix + 6, SWG_FORMAT_VERSION, 2);
    writer->kind = kind;
    writer->size = 0;
    writer->checksum = crc(0, prefix, sizeof prefix);
    return emit(writer, prefix, sizeof prefix);
}

swage_status swg_record_copy(swg_record_writer *writer, const swg_record_chunk *chunk) {
    writer->checksum = chain(chunk, writer->checksum);
    SWG_TRY(emit_number(writer, chunk->size, LENGTH_SIZE));
    SWG_TRY(emit(writer, chunk->bytes, chunk->size));
    return emit_number(writer, writer->checksum, CHECKSUM_SIZE);
}

swage_status swg_record_flush(swg_record_writer *writer) {
    SWG_NEED(!writer->chunk.failed);
    const unsigned char *bytes = (const unsigned char *)writer->chunk.at;
    const swg_record_chunk chunk = {bytes, writer->chunk.n, crc(0, bytes, writer->chunk.n)};
    writer->chunk.n = 0;
    return chunk.size ? swg_record_copy(writer, &chunk) : SWAGE_OK;
}

swage_status swg_record_end(swg_record_writer *writer) {
    SWG_TRY(swg_record_flush(writer));
    return swg_record_copy(writer, &(swg_record_chunk){0});
}

swage_status swg_record_deliver(swg_record_writer *writer, swage_status status,
                                swage_record *record) {
    *record = (swage_record){0};
    if (status == SWAGE_OK) {
        *record = (swage_record){writer->kind, writer->memory.n, writer->memory.at};
        writer->memory = (swg_text){0};
    }
    swg_record_writer_release(writer);
    return status;
}

void swg_record_writer_release(swg_record_writer *writer) {
    swg_text_release(&writer->memory);
    swg_text_release(&writer->chunk);
}

bool swg_is_record(const void *bytes, size_t size) {
    return size >= sizeof magic && memcmp(bytes, magic, sizeof magic) == 0;
}

swage_status swg_record_fetch(swg_record_reader *reader, uint64_t at, uint64_t size,
                              const unsigned char **bytes) {
    if (reader->memory) {
        *bytes = reader->memory + at;
        return SWAGE_OK;
    }
    if (size >= reader->capacity) {
        swg_record_reader_release(reader);
        SWG_NEED(size < SIZE_MAX / 2 && (reader->buffer = malloc(size + size / 8 + 1)));
        reader->capacity = size + size / 8 + 1;
    }
    for (size_t done = 0; done < size;) {
        const ssize_t n = pread(reader->fd, reader->buffer + done, size - done, (off_t)(at + done));
        if (n > 0)
            done += n;
        else if (n == 0)
            return swg_fail(SWAGE_IO, "the file has become shorter while it was read");
        else if (errno != EINTR)
            return swg_fail(SWAGE_IO, "cannot read: %s", swg_system_reason(errno).text);
    }
    *bytes = reader->buffer;
    return SWAGE_OK;
}

static swage_status take(swg_record_reader *reader, uint64_t size, const unsigned char **bytes) {
    if (size > reader->mark.end - reader->mark.at)
        return swg_fail(SWAGE_INVALID, "damaged: the record is cut short");
    reader->mark.at += size;
    return swg_record_fetch(reader, reader->mark.at - size, size, bytes);
}

swage_status swg_record_open(swg_record_reader *reader, int kind, uint64_t at, uint64_t size) {
    const unsigned char *prefix = NULL;
    reader->mark = (swg_bookmark){at, at + size, 0};
    SWG_TRY(take(reader, PREFIX_SIZE, &prefix));
    if (!swg_is_record(prefix, PREFIX_SIZE))
        return swg_fail(SWAGE_INVALID, "damaged: no record starts here");
    const int found = (int)swg_load_le(prefix + 4, 2), version = (int)swg_load_le(prefix + 6, 2);
    if (found != kind)
        return swg_fail(SWAGE_INVALID, "the record is of another kind: %s",
                        swg_record_name(found) ? swg_record_name(found) : "an unknown one");
    if (version != SWG_FORMAT_VERSION)
        return swg_fail(SWAGE_INVALID,
                        "the record has version %d: it is damaged, or needs a later release",
                        version);
    reader->mark.checksum = crc(0, prefix, PREFIX_SIZE);
    return SWAGE_OK;
}

swage_status swg_record_next(swg_record_reader *reader, swg_record_chunk *chunk) {
    const uint64_t start = reader->mark.at;
    const unsigned char *bytes = NULL;
    *chunk = (swg_record_chunk){0};
    SWG_TRY(take(reader, LENGTH_SIZE, &bytes));
    const uint64_t size = swg_load_le(bytes, LENGTH_SIZE);
    SWG_TRY(take(reader, size < reader->mark.end ? size + CHECKSUM_SIZE : UINT64_MAX, &bytes));
    const swg_record_chunk found = {bytes, size, crc(0, bytes, size)};
    reader->mark.checksum = chain(&found, reader->mark.checksum);
    if (reader->mark.checksum != swg_load_le(bytes + size, CHECKSUM_SIZE))
        return swg_fail(SWAGE_INVALID, "damaged: the checksum of the chunk at byte %llu is wrong",
                        (unsigned long long)start);
    /* Hammer's buffers state their capacity, so memory may go on after the record. */
    if (!size && !reader->memory && reader->mark.at != reader->mark.end)
        return swg_fail(SWAGE_INVALID, "damaged: there are bytes after the end of the record");
    *chunk = found;
    return SWAGE_OK;
}

swage_status swg_record_skip(swg_record_reader *reader) {
    for (swg_record_chunk chunk = {.size = 1}; chunk.size;)
        SWG_TRY(swg_record_next(reader, &chunk));
    return SWAGE_OK;
}

swage_status swg_record_head(swg_record_reader *reader, swg_arena *arena, swg_cursor *in) {
    swg_record_chunk chunk;
    SWG_TRY(swg_record_next(reader, &chunk));
    *in = swg_chunk_cursor(&chunk, arena);
    return chunk.size ? SWAGE_OK : swg_fail(SWAGE_INVALID, "malformed: the record is empty");
}

swage_status swg_record_finish(swg_record_reader *reader, swg_cursor *in) {
    swg_record_chunk chunk;
    SWG_TRY(swg_cursor_finish(in));
    SWG_TRY(swg_record_next(reader, &chunk));
    return chunk.size ? swg_fail(SWAGE_INVALID, "malformed: the record has a second chunk")
                      : SWAGE_OK;
}

void swg_record_reader_release(swg_record_reader *reader) {
    free(reader->buffer);
    reader->buffer = NULL;
    reader->capacity = 0;
}
