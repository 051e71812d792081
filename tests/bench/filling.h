/* What the benchmarks of histograms and templates share. */
#ifndef SWAGE_BENCH_FILLING_H
#define SWAGE_BENCH_FILLING_H

#include <swage/swage.h>

#include "bench.h"
#include "decays.h"

enum { FIT_BINS = 8 * 17 * 43, BATCH_EVENTS = 256 };

/* A started run with the scheme "New", of one parametrization for B -> D and D*, and a histogram
 * "h" whose bins are chosen by index. */
swage_run *run_with_histogram(const char *parametrization, size_t bins, unsigned flags);

/* Adds a made-up decay as an event of its own. */
void add_decay(swage_batch *batch, uint64_t *seed, decay_mode mode);

void choose_bin(swage_batch *batch, size_t event, size_t bin);

/* n random numbers, for the caller to free. */
double *random_numbers(size_t n, double size);

#endif
