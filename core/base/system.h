/* The calls that only some systems have. Each has a portable form in system.c, so no other file of
 * the library needs an extension of glibc. */
#ifndef SWG_SYSTEM_H
#define SWG_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <swage/plugin.h>

/* Returns the first newline from `text` on. The caller knows that there is one. */
const char *swg_find_newline(const char *text);

/* Returns the last newline among n bytes. NULL: there is none. */
const char *swg_find_last_newline(const char *text, size_t n);

/* Returns the first place among n bytes where the `size` bytes of `wanted` stand, or NULL. */
const char *swg_find_bytes(const char *text, size_t n, const char *wanted, size_t size);

/* What the system says of an `errno`, such as "No such file or directory". */
typedef struct swg_reason {
    char text[128];
} swg_reason;

swg_reason swg_system_reason(int error);

/* Returns a variable of the environment. NULL: it is not set, or the program runs with privileges
 * that its caller lacks. */
const char *swg_environment(const char *name);

/* Returns the number of processors that the process may use, which is at least 1. */
unsigned swg_count_processors(void);

/* Returns the best instruction set that the processor has and the variable SWAGE_ISA allows. */
swage_isa swg_choose_isa(void);

/* Returns the library's own file, without links. NULL: it is not known. */
const char *swg_library_path(void);

/* Returns a descriptor for the same file that is none of the three standard ones, and closes the
 * given one if it was. If the host has closed one of those, a file would otherwise get its number,
 * and with it the host's messages. A negative descriptor is returned as it is. */
int swg_private_descriptor(int fd);

/* Does mkstemp, with a descriptor that is closed when the process starts another program. */
int swg_make_temporary(char *pattern);

/* Returns the flags for `open` that make a file without a name in a folder; 0 if there are none. */
int swg_unnamed_file_flags(void);

static inline uint64_t swg_from_little_endian(uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

#endif
