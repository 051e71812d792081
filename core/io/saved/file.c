#include "io/saved/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/system.h"

enum { START_SIZE = 12, END_SIZE = 16, SNIFF_SIZE = 16 };

/* The first byte and the line end show up a transfer that has treated the file as text. */
static const char start_marker[8] = {'\x89', 'S', 'W', 'A', 'G', 'E', '\r', '\n'};
static const char end_marker[8] = {'S', 'W', 'A', 'G', 'E', 'E', 'N', 'D'};

static bool is_hammer_kind(int kind) { return kind && strchr("bedhr", kind); }

swage_file_kind swg_file_kind(const unsigned char *bytes, size_t n, uint64_t size) {
    if (n >= 6 && memcmp(bytes, start_marker, 6) == 0)
        return SWAGE_FILE_RUN;
    if (n < SWG_HAMMER_FRAME_SIZE + 4 || !is_hammer_kind(bytes[0]) || size < n)
        return SWAGE_FILE_OTHER;
    if (swg_is_record(bytes + SWG_HAMMER_FRAME_SIZE, n - SWG_HAMMER_FRAME_SIZE))
        return SWAGE_FILE_HAMMER;
    /* Hammer has no magic number. The reference to the root table is small, which no text is. */
    const uint64_t length = swg_load_le(bytes + 1, 4), root = swg_load_le(bytes + 5, 4);
    return root >= 4 && root < 256 && root % 4 == 0 && root < length ? SWAGE_FILE_HAMMER
                                                                     : SWAGE_FILE_OTHER;
}

/* Opening a pipe could wait for a writer, and reading it would take its bytes. */
static int open_regular(const char *path, uint64_t *size) {
    struct stat status;
    if (stat(path, &status) != 0)
        return -1;
    errno = S_ISDIR(status.st_mode) ? EISDIR : ESPIPE;
    const int fd = S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    *size = fd >= 0 && fstat(fd, &status) == 0 ? (uint64_t)status.st_size : 0;
    return fd;
}

swage_file_kind swage_identify_file(const char *path) {
    uint64_t size = 0;
    const int fd = path ? open_regular(path, &size) : -1;
    if (fd < 0)
        return SWAGE_FILE_OTHER;
    unsigned char bytes[SNIFF_SIZE];
    const ssize_t n = pread(fd, bytes, sizeof bytes, 0);
    close(fd);
    return swg_file_kind(bytes, n > 0 ? n : 0, size);
}

static swage_status read_entries(swg_file *file, uint64_t at, uint64_t end) {
    swg_cursor in;
    SWG_TRY(swg_record_head(&file->reader, &file->arena, &in));
    const size_t n = swg_get_count(&in, 15);
    SWG_NEED(SWG_RESERVE(file->entries, n));
    for (size_t i = 0; i < n && !in.problem; i++) {
        swg_entry entry = {.kind = (int)swg_get_below(&in, 1 << 16), .at = at};
        entry.name = swg_get_text(&in);
        entry.count = swg_get_number(&in);
        entry.size = swg_get_fixed(&in, 8);
        entry.checksum = (uint32_t)swg_get_fixed(&in, 4);
        if (!in.problem && entry.kind % 2 == 0 && !swg_record_name(entry.kind))
            return swg_fail(SWAGE_INVALID, "records of kind %d need a later release of Swage",
                            entry.kind);
        swg_expect(&in, entry.size >= 4 && entry.size <= end - at, "records are missing");
        swg_expect(&in, entry.count <= entry.size, "a count is too large");
        at += entry.size;
        file->entries.at[file->entries.n++] = entry;
    }
    swg_expect(&in, at == end, "there are more records than it lists");
    SWG_TRY(swg_record_finish(&file->reader, &in));
    file->checksum = file->reader.mark.checksum;
    return SWAGE_OK;
}

static swage_status check_kinds(const swg_file *file) {
    static const int single[] = {SWAGE_RECORD_HEADER, SWG_RECORD_PROVENANCE, SWAGE_RECORD_RATES,
                                 SWAGE_RECORD_EVENTS, SWG_RECORD_DIRECTORY};
    static const size_t least[] = {1, 1, 1, 0, 0}, most[] = {1, 1, 1, 1, 0};
    for (size_t k = 0; k < sizeof single / sizeof *single; k++) {
        size_t n = 0;
        SWG_EACH(entry, file->entries)
            n += entry->kind == single[k];
        if (n < least[k] || n > most[k])
            return swg_fail(SWAGE_INVALID, "malformed: it lists %zu %s records", n,
                            swg_record_name(single[k]));
    }
    return SWAGE_OK;
}

static swage_status read_directory(swg_file *file, uint64_t start) {
    const unsigned char *bytes = NULL;
    if (file->size < START_SIZE + END_SIZE)
        return swg_fail(SWAGE_INVALID, "the file is cut short");
    SWG_TRY(swg_record_fetch(&file->reader, start, START_SIZE, &bytes));
    if (memcmp(bytes, start_marker, 8) != 0)
        return swg_fail(SWAGE_INVALID, "the file is damaged at its start; was it copied as text?");
    if (swg_load_le(bytes + 8, 4) != SWG_FORMAT_VERSION)
        return swg_fail(SWAGE_INVALID, "the file has format version %llu; this release reads %d",
                        (unsigned long long)swg_load_le(bytes + 8, 4), SWG_FORMAT_VERSION);
    const uint64_t end = start + file->size - END_SIZE;
    SWG_TRY(swg_record_fetch(&file->reader, end, END_SIZE, &bytes));
    const uint64_t size = swg_load_le(bytes, 8);
    if (memcmp(bytes + 8, end_marker, 8) != 0 || size > file->size - START_SIZE - END_SIZE)
        return swg_fail(SWAGE_INVALID, "the file is cut short or damaged: it has no end marker");
    SWG_TRY_AT(swg_record_open(&file->reader, SWG_RECORD_DIRECTORY, end - size, size), "directory");
    SWG_TRY_AT(read_entries(file, start + START_SIZE, end - size), "directory");
    SWG_TRY_AT(check_kinds(file), "directory");
    return SWAGE_OK;
}

static swage_status read_frame(swg_file *file, uint64_t at, swage_record *record) {
    const unsigned char *frame = NULL;
    const uint64_t left = file->size - at;
    if (left >= SWG_HAMMER_FRAME_SIZE)
        SWG_TRY(swg_record_fetch(&file->reader, at, SWG_HAMMER_FRAME_SIZE, &frame));
    if (frame && !is_hammer_kind(frame[0]))
        return swg_fail(SWAGE_INVALID, "damaged: no record of Hammer's starts at byte %llu",
                        (unsigned long long)at);
    if (!frame || swg_load_le(frame + 1, 4) > left - SWG_HAMMER_FRAME_SIZE)
        return swg_fail(SWAGE_INVALID, "the file is cut short in the record at byte %llu",
                        (unsigned long long)at);
    *record = (swage_record){frame[0], swg_load_le(frame + 1, 4), NULL};
    return SWAGE_OK;
}

swage_status swg_file_payload(swg_file *file, uint64_t *at, swage_record *record) {
    const unsigned char *bytes = NULL;
    SWG_TRY(read_frame(file, *at, record));
    SWG_TRY(swg_record_fetch(&file->reader, *at + SWG_HAMMER_FRAME_SIZE, record->size, &bytes));
    record->bytes = (void *)bytes;
    *at += SWG_HAMMER_FRAME_SIZE + record->size;
    return SWAGE_OK;
}

static swage_status note_foreign(swg_file *file, uint64_t at, uint64_t size) {
    const unsigned char *start = NULL;
    const size_t n = size < SNIFF_SIZE ? size : SNIFF_SIZE;
    SWG_TRY(swg_record_fetch(&file->reader, at + SWG_HAMMER_FRAME_SIZE, n, &start));
    file->foreign = !swg_is_record(start, n);
    return SWAGE_OK;
}

static swage_status scan_frames(swg_file *file) {
    for (uint64_t at = 0; at < file->size;) {
        swage_record record;
        SWG_TRY(read_frame(file, at, &record));
        if (!file->foreign)
            SWG_TRY(note_foreign(file, at, record.size));
        const bool is_event = record.kind == SWAGE_RECORD_EVENTS;
        const size_t n = file->entries.n;
        if (!is_event || !n || file->entries.at[n - 1].kind != SWAGE_RECORD_EVENTS)
            SWG_NEED(SWG_PUSH(file->entries, (swg_entry){.kind = record.kind, "", .at = at}));
        swg_entry *last = &file->entries.at[file->entries.n - 1];
        at += SWG_HAMMER_FRAME_SIZE + record.size;
        last->size = at - last->at;
        last->count += is_event;
    }
    return SWAGE_OK;
}

static swage_status list_records(swg_file *file) {
    const unsigned char *bytes = NULL;
    const size_t n = file->size < SNIFF_SIZE ? file->size : SNIFF_SIZE;
    SWG_TRY(swg_record_fetch(&file->reader, 0, n, &bytes));
    file->kind = swg_file_kind(bytes, n, file->size);
    if (file->kind == SWAGE_FILE_RUN)
        return read_directory(file, 0);
    if (file->kind == SWAGE_FILE_HAMMER)
        return scan_frames(file);
    if (n >= 2 && bytes[0] == 0x1f && bytes[1] == 0x8b)
        return swg_fail(SWAGE_INVALID, "the file is compressed; a run file must be unpacked first");
    return swg_fail(SWAGE_INVALID, n ? "not a run file, nor one of Hammer's" : "the file is empty");
}

swage_status swg_file_open(swg_file *file, const char *path) {
    *file = (swg_file){.path = path};
    file->reader.fd = open_regular(path, &file->size);
    if (file->reader.fd < 0) {
        return swg_fail(SWAGE_IO, "cannot read %s: %s", path,
                        errno == ESPIPE || swg_same(path, "-")
                            ? "a run file must be a file on disk, not a pipe"
                            : swg_system_reason(errno).text);
    }
    SWG_TRY_AT(list_records(file), "%s", path);
    return SWAGE_OK;
}

swage_status swg_file_open_range(swg_file *file, const char *path, int fd, uint64_t at,
                                 uint64_t size) {
    *file = (swg_file){.path = path, .kind = SWAGE_FILE_RUN, .size = size};
    file->reader.fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    SWG_TRY_AT(read_directory(file, at), "%s", path);
    return SWAGE_OK;
}

void swg_file_close(swg_file *file) {
    if (file->path && file->reader.fd >= 0)
        close(file->reader.fd);
    swg_record_reader_release(&file->reader);
    SWG_RELEASE(file->entries);
    swg_arena_release(&file->arena);
    *file = (swg_file){0};
}

const swg_entry *swg_file_find(const swg_file *file, int kind) {
    SWG_EACH(entry, file->entries) {
        if (entry->kind == kind)
            return entry;
    }
    return NULL;
}

swage_status swg_file_seek(swg_file *file, const swg_entry *entry) {
    const unsigned char *last = NULL;
    SWG_TRY(swg_record_fetch(&file->reader, entry->at + entry->size - 4, 4, &last));
    if (swg_load_le(last, 4) != entry->checksum)
        return swg_fail(SWAGE_INVALID, "damaged: it is not the record that the directory lists");
    return swg_record_open(&file->reader, entry->kind, entry->at, entry->size);
}

swage_status swg_file_blame(const swg_file *file, const swg_entry *entry, swage_status status) {
    const char *kind = swg_record_name(entry->kind);
    if (status != SWAGE_OK && status != SWAGE_CANCELLED)
        swg_prefix_error("%s: %s record%s%s at byte %llu", file->path, kind ? kind : "unknown",
                         *entry->name ? " of " : "", entry->name, (unsigned long long)entry->at);
    return status;
}

swage_status swg_writer_new(swage_output *output, swage_writer **writer) {
    char start[START_SIZE];
    memcpy(start, start_marker, sizeof start_marker);
    swg_store_le(start + 8, SWG_FORMAT_VERSION, 4);
    swage_status status = swage_output_write(output, start, sizeof start);
    *writer = status == SWAGE_OK ? calloc(1, sizeof **writer) : NULL;
    if (!*writer) {
        swage_output_free(output);
        return status == SWAGE_OK ? swg_no_memory() : status;
    }
    **writer = (swage_writer){.records.output = output, .size = START_SIZE};
    return SWAGE_OK;
}

swage_status swage_writer_open(const char *path, swage_writer **writer) {
    SWG_REQUIRE(path && writer);
    swage_output *output = NULL;
    *writer = NULL;
    SWG_TRY(swage_output_open(path, &output));
    return swg_writer_new(output, writer);
}

void swage_writer_free(swage_writer *writer) {
    if (!writer)
        return;
    swage_output_free(writer->records.output);
    swg_record_writer_release(&writer->records);
    SWG_RELEASE(writer->entries);
    swg_arena_release(&writer->arena);
    free(writer);
}

swage_status swg_writer_add_chunk(swage_writer *writer, const swg_record_chunk *chunk, uint64_t n) {
    if (writer->entries.n)
        return swg_fail(SWAGE_STATE, "events cannot be added to a file that is being finished");
    if (!n)
        return SWAGE_OK;
    if (!writer->events)
        SWG_TRY(swg_record_begin(&writer->records, SWAGE_RECORD_EVENTS));
    writer->events += n;
    return swg_record_copy(&writer->records, chunk);
}

swage_status swg_writer_end_events(swage_writer *writer) {
    if (writer->entries.n)
        return swg_fail(SWAGE_STATE, "a file can be finished only once");
    if (!writer->events)
        return SWAGE_OK;
    SWG_TRY(swg_record_end(&writer->records));
    return swg_writer_list(writer, "", writer->events);
}

swage_status swg_writer_list(swage_writer *writer, const char *name, uint64_t count) {
    const swg_record_writer *last = &writer->records;
    const swg_entry entry = {last->kind, swg_arena_text(&writer->arena, name),
                             count,      writer->size,
                             last->size, last->checksum};
    SWG_NEED(entry.name && SWG_PUSH(writer->entries, entry));
    writer->size += entry.size;
    return SWAGE_OK;
}

swage_status swg_writer_commit(swage_writer *writer) {
    swg_record_writer *records = &writer->records;
    SWG_TRY(swg_record_begin(records, SWG_RECORD_DIRECTORY));
    swg_put_number(&records->chunk, writer->entries.n);
    SWG_EACH(entry, writer->entries) {
        swg_put_number(&records->chunk, entry->kind);
        swg_put_text(&records->chunk, entry->name);
        swg_put_number(&records->chunk, entry->count);
        swg_put_fixed(&records->chunk, entry->size, 8);
        swg_put_fixed(&records->chunk, entry->checksum, 4);
    }
    SWG_TRY(swg_record_end(records));
    char end[END_SIZE];
    swg_store_le(end, records->size, 8);
    memcpy(end + 8, end_marker, sizeof end_marker);
    SWG_TRY(swage_output_write(records->output, end, sizeof end));
    writer->size += records->size + END_SIZE;
    return swage_output_commit(records->output);
}
