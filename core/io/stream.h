/* The bytes of a file, of standard input or of memory, decompressed if they are gzip. */
#ifndef SWG_STREAM_H
#define SWG_STREAM_H

#include "base/text.h"

/* One thread at a time may use it. Its messages do not name the file. */
typedef struct swg_stream swg_stream;

/* "-" is standard input. */
swage_status swg_stream_open(const char *path, swg_stream **stream);

/* Asked about ten times a second while a pipe or a terminal has nothing to read. If it returns
 * false, reading fails with SWAGE_CANCELLED. */
typedef struct swg_patience {
    bool (*keep_waiting)(void *context);
    void *context;
} swg_patience;

/* Does swg_stream_open for a reader that may give up waiting. */
swage_status swg_stream_open_patiently(const char *path, swg_patience patience,
                                       swg_stream **stream);

/* The bytes must outlast the stream. */
swage_status swg_stream_open_memory(const void *bytes, size_t n, swg_stream **stream);

void swg_stream_close(swg_stream *stream);

/* Appends to a buffer until that has `wanted` bytes, or fewer at the end of the stream. A failure
 * comes after the bytes before it have been appended, and again whenever more are wanted. */
swage_status swg_stream_fill(swg_stream *stream, swg_text *buffer, size_t wanted);

/* Cuts a buffer down to `keep` bytes; the stream gives the others again. */
swage_status swg_stream_put_back(swg_stream *stream, swg_text *buffer, size_t keep);

/* Passes the text through swg_decode. Call it while all that was read has been put back. */
swage_status swg_stream_decode(swg_stream *stream);

/* The bytes that have been read so far. */
typedef struct swg_stream_count {
    uint64_t stored;       /* as the file has them */
    uint64_t size, digest; /* after decompression */
} swg_stream_count;

swg_stream_count swg_stream_so_far(const swg_stream *stream);

#endif
