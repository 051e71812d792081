/* What the fuzzers of event files share. */
#ifndef SWAGE_TEST_FUZZ_READING_H
#define SWAGE_TEST_FUZZ_READING_H

#include "io/source.h"

/* Reads a file of that kind in small chunks and in large ones. It aborts if the events differ, or
 * if a tree does not survive what a batch does to it. */
void fuzz_read_in_chunks(const swage_run *run, const swg_source_kind *kind, const uint8_t *data,
                         size_t size);

#endif
