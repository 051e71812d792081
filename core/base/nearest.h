/* The valid name that is closest to a misspelt one. */
#ifndef SWG_NEAREST_H
#define SWG_NEAREST_H

#include "base/error.h"

/* Start from {.wanted = name}, offer every valid name, then fail with swg_unknown. */
typedef struct swg_nearest {
    const char *wanted;
    char best[128]; /* "" until a name is offered */
    unsigned distance;
} swg_nearest;

void swg_nearest_offer(swg_nearest *nearest, const char *name);

/* Whether the best name is within one slip of the wanted one, and has its digits. Where a wrong
 * guess would give wrong physics, suggest no other. */
bool swg_is_typo(const swg_nearest *nearest);

void swg_set_unknown(const swg_nearest *nearest, const char *format, ...) SWG_PRINTF(2, 3);

/* return swg_unknown(&nearest, "option of %s", group);
 * gives: unknown option of BtoD*CLN: 'Rhosq'; did you mean 'RhoSq'? */
#define swg_unknown(...) (swg_set_unknown(__VA_ARGS__), SWAGE_UNKNOWN)

#endif
