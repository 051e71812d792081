/* Public structs that start with their own size.
 *
 * Such a struct grows at its end. A program that was built for an earlier release passes a shorter
 * one, so the library works on a copy in which the members that the caller lacks are zero. */
#ifndef SWG_SIZED_H
#define SWG_SIZED_H

#include "base/error.h"
#include <stddef.h>

/* Copies a caller's struct into one of `size` bytes. It must have at least `least` bytes. If it is
 * longer, the program was built for a later release, and the further members must be zero: this
 * library would pass over them. Anything else is SWAGE_INVALID, which names the `type`. */
swage_status swg_copy_sized(void *copy, size_t size, const void *given, size_t least,
                            const char *type);

/* The same for `copy` of a type, whose members up to `last_needed` the caller must have. */
#define SWG_COPY_SIZED(type, copy, given, last_needed)                                             \
    swg_copy_sized(copy, sizeof(type), given,                                                      \
                   offsetof(type, last_needed) + sizeof(__typeof__((copy)->last_needed)), #type)

#endif
