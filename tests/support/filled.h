/* A run whose histogram "h" is filled with made-up events, and the sums to compare it with. */
#ifndef SWAGE_TEST_FILLED_H
#define SWAGE_TEST_FILLED_H

#include "decays.h"
#include "support.h"

enum { FILLED_BINS = 6 };

typedef struct filled {
    swage_run *run;
    swage_batch *batch;
    swage_point *point;
    uint64_t seed;
} filled;

/* The schemes are "Plain" (BLPR) and "Var" (BLPRVar for D*, CLNVar for D). `card` may set
 * options and processes. The
 * histogram bins the column "u", and the run has been started. */
filled start_filled(const char *card, unsigned flags);
void free_filled(filled *f);

/* Adds n events, computes the batch and fills. `modes` has a digit, a decay_mode, for each process
 * of an event, and a space between the events, which repeat. Base weights have both signs. Bin 0
 * gets most events, bin 1 two, and bin 4 none. */
void add_decays(filled *f, const char *modes, size_t n);
void fill_decays(filled *f, const char *modes, size_t n);

/* Gives every parameter of f->point a random value. */
void randomize(filled *f);

typedef struct sums {
    double w[FILLED_BINS], w2[FILLED_BINS];
    uint64_t counts[FILLED_BINS];
    double size[FILLED_BINS]; /* the sum of |w|, in direct_sums */
} sums;

/* From the general weights of the batch's events. */
sums direct_sums(const filled *f, const swage_point *point, const char *scheme);

/* From the histogram; w2 stays 0 unless `errors`. */
sums evaluated(const filled *f, swage_histogram_query query, const swage_point *point, bool errors);

#define assert_sums(got, direct, errors, rtol)                                                     \
    check_sums(got, direct, errors, rtol, __FILE__, __LINE__)
void check_sums(sums got, sums direct, bool errors, double rtol, const char *file, int line);

#endif
