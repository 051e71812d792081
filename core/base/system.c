/* Defining SWG_PORTABLE chooses the portable forms on glibc too, which is how they are tested. */
#include "base/system.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

#if defined(__GLIBC__) && !defined(SWG_PORTABLE)

const char *swg_find_newline(const char *text) { return rawmemchr(text, '\n'); }

const char *swg_find_last_newline(const char *text, size_t n) { return memrchr(text, '\n', n); }

const char *swg_environment(const char *name) { return secure_getenv(name); }

int swg_make_temporary(char *pattern) {
    return swg_private_descriptor(mkostemp(pattern, O_CLOEXEC));
}

unsigned swg_count_processors(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}

#else

const char *swg_find_newline(const char *text) {
    while (*text != '\n')
        text++;
    return text;
}

const char *swg_find_last_newline(const char *text, size_t n) {
    while (n-- > 0)
        if (text[n] == '\n')
            return text + n;
    return NULL;
}

const char *swg_environment(const char *name) {
    return getuid() == geteuid() && getgid() == getegid() ? getenv(name) : NULL;
}

int swg_make_temporary(char *pattern) {
    const int fd = swg_private_descriptor(mkstemp(pattern));
    if (fd >= 0)
        fcntl(fd, F_SETFD, FD_CLOEXEC);
    return fd;
}

unsigned swg_count_processors(void) {
    const long n = sysconf(_SC_NPROCESSORS_ONLN);
    return n > 0 ? (unsigned)n : 1;
}

#endif

int swg_private_descriptor(int fd) {
    if (fd < 0 || fd > STDERR_FILENO)
        return fd;
    const int moved = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(fd);
    return moved;
}

const char *swg_find_bytes(const char *text, size_t n, const char *wanted, size_t size) {
    return memmem(text, n, wanted, size);
}

swg_reason swg_system_reason(int error) {
    swg_reason reason;
    char buffer[sizeof reason.text];
    /* The strerror_r of glibc returns the text, and that of POSIX a status. */
#if defined(__GLIBC__) && defined(_GNU_SOURCE)
    const char *text = strerror_r(error, buffer, sizeof buffer);
#else
    const char *text = strerror_r(error, buffer, sizeof buffer) == 0 ? buffer : "unknown error";
#endif
    swg_format(reason.text, sizeof reason.text, "%s", text);
    return reason;
}

swage_isa swg_choose_isa(void) {
#if defined(__x86_64__)
    const char *wish = swg_environment("SWAGE_ISA");
    if (!(wish && swg_same(wish, "baseline")) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma"))
        return SWAGE_ISA_AVX2;
#endif
    return SWAGE_ISA_BASELINE;
}

/* It is written once, while the library is loaded. */
static char library_path[PATH_MAX];

/* The loader knows the path as it was given, which may be relative to a folder that the host leaves
 * later. */
__attribute__((constructor)) static void find_library(void) {
    Dl_info library;
    if (!dladdr(library_path, &library) || !library.dli_fname ||
        !realpath(library.dli_fname, library_path))
        library_path[0] = 0;
}

const char *swg_library_path(void) { return library_path[0] ? library_path : NULL; }

int swg_unnamed_file_flags(void) {
#ifdef O_TMPFILE
    return O_TMPFILE;
#else
    return 0;
#endif
}
