/* Recognizes the files that are for a table reader. Nothing here reads their tables. */
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/table/reader.h"
#include "run/run.h"

enum { MARK_WITHIN = 4096 /* bytes of the start or the end */ };

/* Parquet's magic is followed by the first byte of a header, so that PAR1 can still head a CSV
 * column. */
static swage_table_format format_of(const char *file) {
    struct stat about;
    char head[5] = "";
    if (stat(file, &about) != 0 || !S_ISREG(about.st_mode))
        return SWAGE_TABLE_NONE;
    const int descriptor = open(file, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return SWAGE_TABLE_NONE;
    const bool is_whole = read(descriptor, head, sizeof head) == sizeof head;
    close(descriptor);
    if (is_whole && memcmp(head, "root", sizeof head) == 0)
        return SWAGE_TABLE_ROOT;
    return is_whole && memcmp(head, "PAR1\x15", sizeof head) == 0 ? SWAGE_TABLE_PARQUET
                                                                  : SWAGE_TABLE_NONE;
}

static bool is_url(const char *path) {
    const size_t scheme = strspn(path, "abcdefghijklmnopqrstuvwxyz0123456789+");
    return scheme > 0 && strncmp(path + scheme, "://", 3) == 0;
}

swage_table_format swage_identify_table(const char *path, size_t *length) {
    size_t unused = 0;
    length = length ? length : &unused;
    *length = path ? strlen(path) : 0;
    if (!path || swg_same(path, "-"))
        return SWAGE_TABLE_NONE;
    if (access(path, F_OK) == 0)
        return format_of(path);
    if (is_url(path))
        return strstr(path, ".parquet") ? SWAGE_TABLE_PARQUET : SWAGE_TABLE_ROOT;
    const char *colon = strrchr(path, ':');
    char file[PATH_MAX];
    if (!colon || colon - path >= PATH_MAX)
        return SWAGE_TABLE_NONE;
    swg_format(file, sizeof file, "%.*s", (int)(colon - path), path);
    const swage_table_format format = format_of(file);
    if (format != SWAGE_TABLE_NONE)
        *length = (size_t)(colon - path);
    return format;
}

bool swg_is_for_reader(const swage_run *run, const char *path) {
    return run->reader.data && swage_identify_table(path, NULL) != SWAGE_TABLE_NONE;
}

uint64_t swg_table_file_size(const char *path) {
    size_t length = 0;
    char file[PATH_MAX];
    struct stat about;
    swage_identify_table(path, &length);
    swg_format(file, sizeof file, "%.*s", (int)length, path);
    return stat(file, &about) == 0 ? (uint64_t)about.st_size : 0;
}

bool swg_is_weights_file(const char *path) {
    const bool is_root = format_of(path) == SWAGE_TABLE_ROOT;
    const uint64_t size = swg_table_file_size(path);
    const off_t start = is_root || size < MARK_WITHIN ? 0 : (off_t)(size - MARK_WITHIN);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    char bytes[MARK_WITHIN];
    const ssize_t n = pread(descriptor, bytes, sizeof bytes, start);
    close(descriptor);
    const ssize_t length = sizeof SWAGE_WEIGHTS_MARK - 1;
    for (ssize_t i = 0; i + length <= n; i++)
        if (memcmp(bytes + i, SWAGE_WEIGHTS_MARK, (size_t)length) == 0)
            return true;
    return false;
}
