#include "base/sized.h"

#include <string.h>

/* No struct of the API comes near this. A larger size is a member that was never set. */
enum { MAX_SIZE = 4096 };

swage_status swg_copy_sized(void *copy, size_t size, const void *given, size_t least,
                            const char *type) {
    size_t theirs;
    memcpy(&theirs, given, sizeof theirs);
    if (theirs < least || theirs > MAX_SIZE)
        return swg_fail(SWAGE_INVALID, "a %s has the size %zu: set its `size` to sizeof(%s)", type,
                        theirs, type);
    for (size_t i = size; i < theirs; i++)
        if (((const unsigned char *)given)[i] != 0)
            return swg_fail(SWAGE_INVALID,
                            "a %s sets members that Swage %s lacks: the program needs a later "
                            "release of the library",
                            type, swage_version());
    memset(copy, 0, size);
    memcpy(copy, given, theirs < size ? theirs : size);
    memcpy(copy, &size, sizeof size);
    return SWAGE_OK;
}
