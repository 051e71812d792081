/* What a fuzz target defines. It reports a defect by crashing, or by calling abort(). */
#ifndef SWAGE_TEST_FUZZ_H
#define SWAGE_TEST_FUZZ_H

#include <stddef.h>
#include <stdint.h>

/* Takes one input, and returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Optional: called once, before the first input. */
int LLVMFuzzerInitialize(int *argc, char ***argv) __attribute__((weak));

#endif
