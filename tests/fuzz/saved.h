/* What the targets for saved files share. */
#ifndef SWAGE_TEST_FUZZ_SAVED_H
#define SWAGE_TEST_FUZZ_SAVED_H

#include <swage/swage.h>

/* A path that has these bytes, until the next call. */
const char *as_file(const uint8_t *data, size_t size);

/* Describes, merges and loads a file, and uses all that it has. What loads must be saved as a file
 * that loads too. */
void exercise_file(const char *path);

#endif
