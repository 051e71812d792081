/* Run files. Checksums would stop nearly every changed input, so each is also tried repaired. */
#include "fuzz.h"

#include "io/saved/file.h"
#include "saved.h"

enum { PREFIX = 8, FRAME = 12 };

static const uint8_t *find_record(const uint8_t *at, const uint8_t *end) {
    const uint8_t *found = at < end ? memmem(at, (size_t)(end - at), "SWR\x89", 4) : NULL;
    return found && end - found >= PREFIX ? found : end;
}

/* Writes a record again, trusting its lengths as far as they fit. Notes what the directory is to
 * say of it. */
static void copy_record(swage_writer *writer, const uint8_t *at, const uint8_t *end) {
    const int kind = (int)swg_load_le(at + 4, 2);
    const bool is_named = kind == SWAGE_RECORD_DEFINITION || kind == SWAGE_RECORD_HISTOGRAM;
    const char *name = "";
    uint64_t count = 0;
    swage_status status = swg_record_begin(&writer->records, kind);
    for (at += PREFIX; end - at >= FRAME + FRAME && status == SWAGE_OK;) {
        const size_t room = (size_t)(end - at) - FRAME - FRAME, stated = swg_load_le(at, 8);
        const swg_record_chunk chunk = {at + 8, stated < room ? stated : room, 0};
        swg_cursor in = swg_chunk_cursor(&chunk, &writer->arena);
        if (is_named && !*name)
            name = swg_get_text(&in);
        else if (kind == SWAGE_RECORD_EVENTS)
            count += swg_get_fixed(&in, 4);
        swg_text_append(&writer->records.chunk, chunk.bytes, chunk.size);
        status = swg_record_flush(&writer->records);
        at += FRAME + chunk.size;
    }
    if (status != SWAGE_OK || swg_record_end(&writer->records) != SWAGE_OK ||
        swg_writer_list(writer, name, count) != SWAGE_OK)
        abort();
}

static const char *repaired(const uint8_t *data, const uint8_t *end) {
    const char *path = as_file(NULL, 0);
    swage_writer *writer = NULL;
    if (swage_writer_open(path, &writer) != SWAGE_OK)
        abort();
    for (const uint8_t *at = find_record(data, end), *next; at < end; at = next) {
        next = find_record(at + PREFIX, end);
        if (swg_load_le(at + 4, 2) != SWG_RECORD_DIRECTORY)
            copy_record(writer, at, next);
    }
    if (swg_writer_commit(writer) != SWAGE_OK)
        abort();
    swage_writer_free(writer);
    return path;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *json = NULL;
    if (size && data[0] == 0x89 &&
        swage_describe_file(as_file(data, size), true, &json) == SWAGE_OK)
        swage_free(json);
    if (size)
        exercise_file(repaired(data, data + size));
    return 0;
}
