/* A source of events: a stream, and the kind of file that it is.
 *
 * A kind cuts the stream into chunks of whole events, one after the other, and parses each chunk
 * on its own, on any thread. Where it cuts must depend on the content and on `target` alone, so
 * that results do not depend on the number of threads. To add a kind, list it in source.c. */
#ifndef SWG_SOURCE_H
#define SWG_SOURCE_H

#include "io/sink.h"
#include "io/stream.h"

typedef struct swg_chunk {
    swg_text bytes;
    bool first, last; /* of its source; `cut` sets `last` */
    /* `parse` leaves the number of its lines here. After a failure it is the line at fault, counted
     * from 1 in the chunk, or 0 for none. */
    uint64_t line;
    size_t inherited; /* what `cut` has found in the chunks before it, for `parse` */
} swg_chunk;

typedef struct swg_source {
    const struct swg_source_kind *kind;
    const swage_run *run;
    const char *name;   /* for messages */
    swg_stream *stream; /* not for `parse` */
    size_t target;      /* about how many bytes a chunk is to have */
    bool started;       /* a chunk has been cut */
    uint64_t lines;     /* before the next chunk in input order; `open` counts what it takes */
    uint64_t rows;      /* that have been cut, if there is no stream */
    size_t passed_on;   /* what `cut` keeps for the next chunk's `inherited` */
    void *state;        /* the kind's own, which `parse` only reads */
} swg_source;

/* Messages do not name the file or the line. No function may change the run, since other threads
 * may be computing the chunks of earlier inputs. */
typedef struct swg_source_kind {
    /* `head` is the first 4 kB or so, with a 0 byte after them. */
    bool (*detect)(const swage_run *run, const char *head, size_t n);
    /* Optional: reads a header, and makes the state. It fails at line `lines`, if that is not 0. */
    swage_status (*open)(swg_source *source);
    /* Fills the chunk's empty bytes. */
    swage_status (*cut)(swg_source *source, swg_chunk *chunk);
    swage_status (*parse)(const swg_source *source, swg_chunk *chunk, swg_sink *sink);
    /* Optional: frees a state that is not NULL. */
    void (*close)(void *state);
} swg_source_kind;

extern const swg_source_kind swg_hepevt_kind;
extern const swg_source_kind swg_hepmc_kind;
extern const swg_source_kind swg_saved_kind;
extern const swg_source_kind swg_table_kind;

/* The `target` of a run's sources. */
size_t swg_chunk_size(const swage_run *run);

/* A source without a stream, such as a table in memory. */
typedef struct swg_ready_input {
    swg_source source;
    uint64_t rows;
    /* Optional: gets each computed batch before the request's `prepare` does. */
    swage_status (*computed)(const void *context, const swage_batch *batch, uint64_t first_event);
    const void *context;
} swg_ready_input;

/* swage_reweight with that as its only input. `request` may be NULL. */
swage_status swg_reweight_ready(swage_run *run, const swage_reweight_request *request,
                                const swg_ready_input *ready, swage_summary **summary);

/* Before any input is read: if a path has saved events, gives the run their rates and their
 * provenance, which stands in for that of the file. */
swage_status swg_prepare_input(swage_run *run, const char *path, bool *is_saved);

/* Opens a path, or takes over a stream if that is not NULL, and finds the kind. A message has the
 * place. Close the source even after a failure; closing it twice does no harm. */
swage_status swg_source_open(swg_source *source, const swage_run *run, const char *path,
                             swg_stream *stream);
void swg_source_close(swg_source *source);

/* Returns how much has been cut. A table in memory counts its rows for the stored bytes. */
swg_stream_count swg_source_so_far(const swg_source *source);

/* Replaces a chunk, whose memory is reused, with the next one. */
swage_status swg_source_cut(swg_source *source, swg_chunk *chunk);

/* For each chunk in input order, with the status of cutting and parsing it, which is returned:
 * counts its lines, or puts "file:line: " before the thread's message. */
swage_status swg_source_locate(swg_source *source, const swg_chunk *chunk, swage_status status);

/* Parses all of an open source, on the caller's thread. */
swage_status swg_source_read(swg_source *source, swg_sink *sink);

#endif
