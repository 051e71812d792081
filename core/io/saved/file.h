/* The records of a file, Swage's or Hammer's, and the writing of a run file's. */
#ifndef SWG_FILE_H
#define SWG_FILE_H

#include "base/array.h"
#include "io/saved/record.h"

/* In one of Hammer's files, an entry is a record with its frame, or all events in a row. */
typedef struct swg_entry {
    int kind;
    const char *name; /* of the histogram; "" for other kinds, and in Hammer's files */
    uint64_t count;   /* of events, or of bins that are not empty */
    uint64_t at, size;
    uint32_t checksum;
} swg_entry;

typedef SWG_ARRAY(swg_entry) swg_entries;

/* ---- Reading ---- */

typedef struct swg_file {
    const char *path;
    swage_file_kind kind;
    bool foreign; /* some frame holds a payload of Hammer's, and not one of Swage's records */
    uint64_t size;
    swg_entries entries;
    uint32_t checksum; /* of the directory, and so of everything */
    swg_record_reader reader;
    swg_arena arena;
} swg_file;

enum { SWG_HAMMER_FRAME_SIZE = 5 };

/* Judges the first n bytes of a file of `size` bytes. */
swage_file_kind swg_file_kind(const unsigned char *bytes, size_t n, uint64_t size);

/* Reads and checks the list of records, and no record. Close the file even if this fails. */
swage_status swg_file_open(swg_file *file, const char *path);

/* The same for a run file that is a range of an open file; `path` is for messages. */
swage_status swg_file_open_range(swg_file *file, const char *path, int fd, uint64_t at,
                                 uint64_t size);
void swg_file_close(swg_file *file);

/* The first entry of a kind, or NULL. */
const swg_entry *swg_file_find(const swg_file *file, int kind);

/* Opens a record of a run file in file->reader, if it is the one that the directory lists. */
swage_status swg_file_seek(swg_file *file, const swg_entry *entry);

/* The record of one of Hammer's files that starts at *at, which moves on to the next. */
swage_status swg_file_payload(swg_file *file, uint64_t *at, swage_record *record);

/* Puts the file and the record before the message of a failure, and returns the status. */
swage_status swg_file_blame(const swg_file *file, const swg_entry *entry, swage_status status);

/* ---- Writing ---- */

struct swage_writer {
    swg_record_writer records;
    swg_entries entries;
    uint64_t size;   /* up to the record that is open */
    uint64_t events; /* in the record of events, which is open if there are any */
    swg_arena arena;
};

/* Takes the output over, even if it fails. */
swage_status swg_writer_new(swage_output *output, swage_writer **writer);

/* Appends a checked chunk of n events. All events come before the other records. */
swage_status swg_writer_add_chunk(swage_writer *writer, const swg_record_chunk *chunk, uint64_t n);
swage_status swg_writer_end_events(swage_writer *writer);

/* Lists the record that has just been written to writer->records. */
swage_status swg_writer_list(swage_writer *writer, const char *name, uint64_t count);

/* Writes the directory and the end marker, and commits the output. */
swage_status swg_writer_commit(swage_writer *writer);

#endif
