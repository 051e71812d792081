#include "io/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "base/array.h"
#include "base/decode.h"
#include "base/digest.h"
#include "base/system.h"
#include "io/inflater.h"

enum { PIECE = 1 << 16, LONGEST_READ = 1 << 30 };
enum { MILLISECONDS_BETWEEN_QUESTIONS = 100 };

struct swg_stream {
    int descriptor; /* -1 for memory */
    bool owns_descriptor;
    swg_patience patience;
    const unsigned char *memory;
    size_t memory_left;
    uint64_t stored;
    bool drained; /* a terminal would wait for a second end of file */

    swg_inflater *inflater; /* NULL unless the input is compressed */
    bool in_member;
    swg_inflation io; /* its input is what has been read of `piece` and not used, gzip or not */
    unsigned char piece[PIECE];
    swg_digest digest;

    bool decoding;
    swg_decoder decoder;

    swg_text ahead; /* what is to be given first, from `ahead_used` on */
    size_t ahead_used;

    swage_status status;
    char message[256];
};

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* The functions that read give the number of bytes: 0 at the end, and after a failure. */
static size_t stop(swg_stream *s, swage_status status, const char *what, const char *why) {
    if (s->status == SWAGE_OK) {
        s->status = status;
        swg_format(s->message, sizeof s->message, "%s%s", what, why);
    }
    return 0;
}

/* Returns once there is something to read, which may be the end; false if the reader gives up. */
static bool await_input(swg_stream *s) {
    struct pollfd wanted = {.fd = s->descriptor, .events = POLLIN};
    for (;;) {
        const int ready = poll(&wanted, 1, MILLISECONDS_BETWEEN_QUESTIONS);
        if (ready > 0 || (ready < 0 && errno != EINTR))
            return true;
        if (!s->patience.keep_waiting(s->patience.context))
            return false;
    }
}

static size_t read_descriptor(swg_stream *s, void *to, size_t n) {
    for (;;) {
        if (s->patience.keep_waiting && !await_input(s))
            return stop(s, SWAGE_CANCELLED, "cancelled", "");
        const ssize_t got = read(s->descriptor, to, n);
        if (got >= 0)
            return (size_t)got;
        if (errno == EAGAIN) /* a parent process may have left its pipe so */
            poll(&(struct pollfd){.fd = s->descriptor, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            return stop(s, SWAGE_IO, "cannot read it: ", swg_system_reason(errno).text);
    }
}

static size_t read_stored(swg_stream *s, void *to, size_t n) {
    if (s->drained)
        return 0;
    if (s->descriptor >= 0) {
        n = read_descriptor(s, to, n);
    } else if ((n = least(n, s->memory_left)) > 0) {
        memcpy(to, s->memory, n);
        s->memory += n;
        s->memory_left -= n;
    }
    s->stored += n;
    s->drained = n == 0;
    return n;
}

/* Whether there is input to inflate. Zeros after a member are the padding of an archive. */
static bool feed(swg_stream *s) {
    swg_inflation *io = &s->io;
    for (;; io->in++, io->in_left--) {
        if (io->in_left == 0) {
            io->in = s->piece;
            io->in_left = read_stored(s, s->piece, PIECE);
        }
        if (io->in_left == 0 || s->in_member || *io->in != 0)
            return io->in_left > 0;
    }
}

static size_t read_compressed(swg_stream *s, void *to, size_t n) {
    s->io.out = to;
    s->io.out_left = n;
    while (s->io.out_left > 0 && s->status == SWAGE_OK && (feed(s) || s->in_member)) {
        if (!s->in_member && *s->io.in != 0x1f) {
            stop(s, SWAGE_INVALID, "the gzip data are damaged, or plain text follows them: ",
                 "files that are concatenated must all be compressed, or none");
            break;
        }
        const char *reason;
        const swg_inflate_result result = swg_inflate(s->inflater, &s->io, &reason);
        s->in_member = result != SWG_INFLATE_MEMBER_ENDS;
        if (result == SWG_INFLATE_STARVED)
            stop(s, SWAGE_INVALID, "the file is truncated: ", "its gzip data stop short");
        else if (result == SWG_INFLATE_NO_MEMORY)
            stop(s, SWAGE_NO_MEMORY, "out of memory", "");
        else if (result == SWG_INFLATE_DAMAGED)
            stop(s, SWAGE_INVALID, "the gzip data are damaged: ", reason);
    }
    return n - s->io.out_left;
}

static size_t read_content(swg_stream *s, void *to, size_t n) {
    n = least(n, LONGEST_READ);
    if (s->inflater) {
        n = read_compressed(s, to, n);
    } else if (s->io.in_left > 0) {
        n = least(n, s->io.in_left);
        memcpy(to, s->io.in, n);
        s->io.in += n;
        s->io.in_left -= n;
    } else {
        n = read_stored(s, to, n);
    }
    swg_digest_add(&s->digest, to, n);
    return n;
}

/* Decodes more text into the empty `ahead`; false if there is none. */
static bool decode_piece(swg_stream *s) {
    char bytes[PIECE / 4];
    const size_t n = read_content(s, bytes, sizeof bytes);
    s->ahead.n = s->ahead_used = 0;
    if (n > 0)
        swg_decode(&s->decoder, bytes, n, &s->ahead);
    else if (!swg_decoder_complete(&s->decoder))
        stop(s, SWAGE_INVALID, "the file is truncated: ", "it ends within a character");
    if (s->ahead.failed)
        return stop(s, SWAGE_NO_MEMORY, "out of memory", "");
    return n > 0;
}

static size_t read_next(swg_stream *s, char *to, size_t n) {
    while (s->ahead_used == s->ahead.n) {
        if (!s->decoding)
            return read_content(s, to, n);
        if (!decode_piece(s))
            return 0;
    }
    n = least(n, s->ahead.n - s->ahead_used);
    memcpy(to, s->ahead.at + s->ahead_used, n);
    s->ahead_used += n;
    return n;
}

swage_status swg_stream_fill(swg_stream *stream, swg_text *buffer, size_t wanted) {
    SWG_NEED(wanted < SIZE_MAX && SWG_RESERVE(*buffer, wanted + 1));
    for (size_t got = 1; got > 0 && buffer->n < wanted; buffer->n += got)
        got = read_next(stream, buffer->at + buffer->n, wanted - buffer->n);
    buffer->at[buffer->n] = 0;
    if (buffer->n < wanted && stream->status != SWAGE_OK)
        return swg_fail(stream->status, "%s", stream->message);
    return SWAGE_OK;
}

swage_status swg_stream_put_back(swg_stream *stream, swg_text *buffer, size_t keep) {
    swg_text *ahead = &stream->ahead;
    const size_t n = buffer->n - keep, left = ahead->n - stream->ahead_used;
    if (n == 0)
        return SWAGE_OK;
    if (n > stream->ahead_used) {
        SWG_NEED(SWG_RESERVE(*ahead, n + left + 1));
        memmove(ahead->at + n, ahead->at + stream->ahead_used, left);
        ahead->n = n + left;
        stream->ahead_used = n;
    }
    stream->ahead_used -= n;
    memcpy(ahead->at + stream->ahead_used, buffer->at + keep, n);
    buffer->n = keep;
    buffer->at[keep] = 0;
    return SWAGE_OK;
}

swage_status swg_stream_decode(swg_stream *stream) {
    if (stream->decoding)
        return SWAGE_OK;
    swg_text raw = {0};
    const size_t left = stream->ahead.n - stream->ahead_used;
    swage_status status = swg_stream_fill(stream, &raw, left < 4 ? 4 : left);
    stream->decoding = true;
    stream->ahead.n = stream->ahead_used = 0;
    if (raw.n > 0)
        swg_decode(&stream->decoder, raw.at, raw.n, &stream->ahead);
    if (stream->ahead.failed)
        status = swg_no_memory();
    swg_text_release(&raw);
    return status;
}

swg_stream_count swg_stream_so_far(const swg_stream *stream) {
    return (swg_stream_count){stream->stored - stream->io.in_left, stream->digest.size,
                              swg_digest_value(&stream->digest)};
}

/* Looks for gzip's magic number. It takes the stream over. */
static swage_status start(swg_stream *s, swg_stream **stream) {
    size_t n = 0;
    while (n < 2 && !s->drained)
        n += read_stored(s, s->piece + n, 2 - n);
    s->io.in = s->piece;
    s->io.in_left = n;
    if (n == 2 && s->piece[0] == 0x1f && s->piece[1] == 0x8b) {
        s->inflater = swg_inflater_new();
        if (!s->inflater) {
            swg_stream_close(s);
            return swg_no_memory();
        }
    }
    *stream = s;
    return SWAGE_OK;
}

swage_status swg_stream_open(const char *path, swg_stream **stream) {
    return swg_stream_open_patiently(path, (swg_patience){0}, stream);
}

swage_status swg_stream_open_patiently(const char *path, swg_patience patience,
                                       swg_stream **stream) {
    /* Opening a named pipe would otherwise wait for its writer. */
    const int flags = O_RDONLY | O_CLOEXEC | (patience.keep_waiting ? O_NONBLOCK : 0);
    swg_stream *s = calloc(1, sizeof *s);
    SWG_NEED(s);
    s->owns_descriptor = strcmp(path, "-") != 0;
    s->patience = patience;
    s->descriptor = s->owns_descriptor ? open(path, flags) : STDIN_FILENO;
    if (s->descriptor < 0) {
        swg_set_error("cannot open it: %s", swg_system_reason(errno).text);
        free(s);
        return SWAGE_IO;
    }
    return start(s, stream);
}

swage_status swg_stream_open_memory(const void *bytes, size_t n, swg_stream **stream) {
    swg_stream *s = calloc(1, sizeof *s);
    SWG_NEED(s);
    s->descriptor = -1;
    s->memory = bytes;
    s->memory_left = n;
    return start(s, stream);
}

void swg_stream_close(swg_stream *stream) {
    if (!stream)
        return;
    swg_inflater_free(stream->inflater);
    if (stream->owns_descriptor)
        close(stream->descriptor);
    swg_text_release(&stream->ahead);
    free(stream);
}
