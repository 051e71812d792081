/* Files that appear whole or not at all. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include <swage/files.h>

#include "base/system.h"
#include "base/text.h"

enum { BUFFER_SIZE = 1 << 16, MAX_LINKS = 40, MAX_ATTEMPTS = 1000 };

struct swage_output {
    int fd;
    bool direct;              /* there is no temporary file */
    int error;                /* the first errno, which every later call reports too */
    char name[PATH_MAX];      /* as the caller gave it */
    char target[PATH_MAX];    /* with links followed */
    char temporary[PATH_MAX]; /* "" while the file has no name */
    size_t n;
    char buffer[BUFFER_SIZE];
};

static swage_status report(const swage_output *output) {
    if (!output->error)
        return SWAGE_OK;
    return swg_fail(SWAGE_IO, "cannot write %s: %s",
                    swg_same(output->name, "-") ? "to standard output" : output->name,
                    swg_system_reason(output->error).text);
}

/* Notes errno unless `done`; true while nothing has failed. */
static bool check(swage_output *output, bool done) {
    if (!done && !output->error)
        output->error = errno ? errno : EIO;
    return !output->error;
}

static bool fits(int length) {
    errno = ENAMETOOLONG;
    return length < PATH_MAX;
}

/* The length of a path's folder, with its slash. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

static int open_folder(const char *path, int flags) {
    char folder[PATH_MAX + 1];
    swg_format(folder, sizeof folder, "%.*s.", folder_length(path), path);
    return swg_private_descriptor(open(folder, flags | O_CLOEXEC, 0666));
}

/* The descriptor that a name such as /dev/stdout stands for, or -1. Opening or replacing the file
 * behind it would undo the shell's redirection. */
static int named_descriptor(const char *path) {
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < 2; i++) {
        const size_t length = strlen(folders[i]);
        if (strncmp(path, folders[i], length) == 0 && path[length]) {
            char *end = NULL;
            const long fd = strtol(path + length, &end, 10);
            return *end || fd < 0 || fd > INT_MAX ? -1 : (int)fd;
        }
    }
    return -1;
}

/* Follows symbolic links, also to a file that is not there yet, so that they stay links. */
static bool follow_links(char path[PATH_MAX]) {
    for (int i = 0; i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        const ssize_t n = named_descriptor(path) < 0 ? readlink(path, link, sizeof link) : -1;
        if (n <= 0)
            return true;
        const int start = link[0] == '/' ? 0 : folder_length(path);
        if (!fits(start + (int)n))
            return false;
        memcpy(path + start, link, n);
        path[start + n] = 0;
    }
    errno = ELOOP;
    return false;
}

static void descriptor_path(int fd, char path[32]) { swg_format(path, 32, "/proc/self/fd/%d", fd); }

static int create(const char *name) {
    return swg_private_descriptor(open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
}

/* Gives the open file an unused name beside the target, or creates one if none is open. */
static bool name_temporary(swage_output *output) {
    char source[32], name[PATH_MAX];
    descriptor_path(output->fd, source);
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        if (!fits(swg_format(name, sizeof name, "%.*s.swage-%ld-%d.tmp",
                             folder_length(output->target), output->target, (long)getpid(),
                             attempt)))
            return false;
        const bool made = output->fd >= 0
                              ? linkat(AT_FDCWD, source, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0
                              : (output->fd = create(name)) >= 0;
        if (made) {
            memcpy(output->temporary, name, sizeof name);
            return true;
        }
        if (errno != EEXIST)
            break;
    }
    return false;
}

/* A file without a name leaves nothing behind even if the process is killed. Not every file system
 * has them, and naming one later needs /proc. */
static bool open_temporary(swage_output *output) {
    const int unnamed = swg_unnamed_file_flags();
    output->fd = unnamed ? open_folder(output->target, unnamed | O_RDWR) : -1;
    if (output->fd >= 0) {
        char source[32];
        descriptor_path(output->fd, source);
        if (access(source, F_OK) == 0)
            return true;
        close(output->fd);
        output->fd = -1;
    }
    return name_temporary(output);
}

/* The new file stands in for the old one, so the same people must be able to read it. Only a member
 * of the old group can give it that group; for anyone else the file keeps its own. */
static void copy_access(int fd, const struct stat *old) {
    if (fchown(fd, old->st_uid, old->st_gid) != 0)
        (void)!fchown(fd, (uid_t)-1, old->st_gid);
    (void)fchmod(fd, old->st_mode & 0777);
}

static bool open_output(swage_output *output) {
    if (!follow_links(output->target))
        return false;
    const int given =
        swg_same(output->name, "-") ? STDOUT_FILENO : named_descriptor(output->target);
    struct stat old;
    const bool exists = stat(output->target, &old) == 0;
    output->direct = given >= 0 || (exists && !S_ISREG(old.st_mode));
    if (output->direct) {
        output->fd =
            given >= 0
                ? fcntl(given, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                : swg_private_descriptor(open(output->target, O_WRONLY | O_CLOEXEC | O_NOCTTY));
        return output->fd >= 0;
    }
    /* A rename would replace a file that its owner has protected. */
    if (exists ? access(output->target, W_OK) != 0 : errno != ENOENT || !output->target[0])
        return false;
    if (!open_temporary(output))
        return false;
    if (exists)
        copy_access(output->fd, &old);
    return true;
}

swage_status swage_output_open(const char *path, swage_output **output) {
    SWG_REQUIRE(path && output);
    swage_output *made = *output = calloc(1, sizeof *made);
    SWG_NEED(made);
    made->fd = -1;
    swg_format(made->name, PATH_MAX, "%s", path);
    if (check(made, fits(swg_format(made->target, PATH_MAX, "%s", path)) && open_output(made)))
        return SWAGE_OK;
    (void)report(made);
    swage_output_free(made);
    *output = NULL;
    return SWAGE_IO;
}

static void write_all(swage_output *output, const char *bytes, size_t n) {
    while (n && !output->error) {
        errno = 0;
        const ssize_t written = write(output->fd, bytes, n);
        if (written > 0) {
            bytes += written;
            n -= written;
        } else if (errno == EAGAIN) { /* a parent process may have left its pipe so */
            poll(&(struct pollfd){.fd = output->fd, .events = POLLOUT}, 1, -1);
        } else {
            check(output, errno == EINTR);
        }
    }
}

static void flush(swage_output *output) {
    write_all(output, output->buffer, output->n);
    output->n = 0;
}

static swage_status check_open(const swage_output *output) {
    SWG_TRY(report(output));
    return output->fd >= 0 ? SWAGE_OK : swg_fail(SWAGE_STATE, "%s is finished", output->name);
}

swage_status swage_output_write(swage_output *output, const void *bytes, size_t n) {
    SWG_REQUIRE(output && (bytes || !n));
    SWG_TRY(check_open(output));
    if (n > BUFFER_SIZE - output->n)
        flush(output);
    if (n >= BUFFER_SIZE) {
        write_all(output, bytes, n);
    } else if (n) {
        memcpy(output->buffer + output->n, bytes, n);
        output->n += n;
    }
    return report(output);
}

/* For a file system that has files without a name, but no links with which to name them. */
static void copy_to_named(swage_output *output) {
    const int unnamed = output->fd;
    struct stat about;
    output->fd = -1;
    if (check(output, fstat(unnamed, &about) == 0 && name_temporary(output)))
        copy_access(output->fd, &about);
    for (off_t done = 0; !output->error && done < about.st_size;) {
        errno = 0;
        const ssize_t n = pread(unnamed, output->buffer, BUFFER_SIZE, done);
        if (check(output, n > 0))
            write_all(output, output->buffer, (size_t)n);
        done += n;
    }
    close(unnamed);
}

/* Gives the temporary file a name, and has its bytes written to the disk where that can be asked.
 */
static void make_durable(swage_output *output) {
    if (!output->temporary[0] && !name_temporary(output))
        copy_to_named(output);
    if (!output->error)
        check(output,
              fsync(output->fd) == 0 || errno == EINVAL || errno == EOPNOTSUPP || errno == ENOSYS);
}

swage_status swage_output_commit(swage_output *output) {
    SWG_REQUIRE(output);
    SWG_TRY(check_open(output));
    flush(output);
    if (!output->direct && !output->error)
        make_durable(output);
    check(output, close(output->fd) == 0);
    output->fd = -1;
    if (output->direct || output->error ||
        !check(output, rename(output->temporary, output->target) == 0))
        return report(output);
    output->temporary[0] = 0;
    /* The file is in its place, so failing to make that durable is no reason to fail. */
    const int folder = open_folder(output->target, O_RDONLY | O_DIRECTORY);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    return SWAGE_OK;
}

void swage_output_free(swage_output *output) {
    if (!output)
        return;
    if (output->fd >= 0) {
        if (output->direct)
            flush(output);
        close(output->fd);
    }
    if (output->temporary[0])
        unlink(output->temporary);
    free(output);
}
