/* The frame of a record: a prefix, then chunks whose checksums form a chain, then an empty one. */
#ifndef SWG_RECORD_H
#define SWG_RECORD_H

#include <swage/files.h>

#include "io/saved/wire.h"

enum { SWG_FORMAT_VERSION = 1 };

/* Besides those of swage_record_kind. */
enum { SWG_RECORD_PROVENANCE = 'p', SWG_RECORD_DIRECTORY = 'x' };

/* A chunk of bins or events ends once it has about this many bytes. */
enum { SWG_BIN_CHUNK_SIZE = 1 << 15, SWG_EVENT_CHUNK_SIZE = 1 << 20 };

/* "header", ...; NULL for a kind that this release does not know. */
const char *swg_record_name(int kind);

typedef struct swg_record_chunk {
    const unsigned char *bytes;
    size_t size;  /* 0 at the end of the record */
    uint32_t crc; /* of the bytes alone */
} swg_record_chunk;

static inline swg_cursor swg_chunk_cursor(const swg_record_chunk *chunk, swg_arena *arena) {
    return (swg_cursor){.at = chunk->bytes, .end = chunk->bytes + chunk->size, .arena = arena};
}

/* ---- Writing ---- */

/* Start from {.output = ...}, or from {0} to write to memory. One record follows another. */
typedef struct swg_record_writer {
    swage_output *output;
    swg_text memory;
    swg_text chunk; /* the one that is being put together */
    int kind;
    uint64_t size; /* of the record so far */
    uint32_t checksum;
} swg_record_writer;

swage_status swg_record_begin(swg_record_writer *writer, int kind);

/* Writes and empties `chunk`, if there is anything in it. */
swage_status swg_record_flush(swg_record_writer *writer);
swage_status swg_record_copy(swg_record_writer *writer, const swg_record_chunk *chunk);
swage_status swg_record_end(swg_record_writer *writer);

/* Hands what is in memory to the caller if `status` is SWAGE_OK, and releases the writer. */
swage_status swg_record_deliver(swg_record_writer *writer, swage_status status,
                                swage_record *record);
void swg_record_writer_release(swg_record_writer *writer);

/* ---- Reading ---- */

/* All that it takes to go on reading a record later. */
typedef struct swg_bookmark {
    uint64_t at, end;
    uint32_t checksum;
} swg_bookmark;

/* Start from {.memory = ...} or {.fd = ...}. It can read one record after another. */
typedef struct swg_record_reader {
    const unsigned char *memory;
    int fd;
    swg_bookmark mark;
    unsigned char *buffer;
    size_t capacity;
} swg_record_reader;

bool swg_is_record(const void *bytes, size_t size);

/* Points *bytes at a range of the memory or the file, until the next call. */
swage_status swg_record_fetch(swg_record_reader *reader, uint64_t at, uint64_t size,
                              const unsigned char **bytes);

/* Checks the prefix of the record of that kind that fills the range. */
swage_status swg_record_open(swg_record_reader *reader, int kind, uint64_t at, uint64_t size);

/* The next chunk, checked, which lasts until the next call. */
swage_status swg_record_next(swg_record_reader *reader, swg_record_chunk *chunk);

/* Checks the chunks that are left, and uses none. */
swage_status swg_record_skip(swg_record_reader *reader);

/* A cursor on a record's first chunk. */
swage_status swg_record_head(swg_record_reader *reader, swg_arena *arena, swg_cursor *in);

/* Ends the reading of a record that has a single chunk. */
swage_status swg_record_finish(swg_record_reader *reader, swg_cursor *in);

void swg_record_reader_release(swg_record_reader *reader);

#endif
