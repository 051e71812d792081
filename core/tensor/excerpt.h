/* Excerpts: a settled copy of one sum of some bins, over the columns that points have needed.
 *
 * Bins that still hold events are slow to evaluate, and settling them would disturb the threads
 * that read them. An excerpt is made beside them instead, and never changes. */
#ifndef SWG_EXCERPT_H
#define SWG_EXCERPT_H

#include <stdatomic.h>

#include "tensor/bins.h"

/* The excerpts of one sum. Start from {0}. */
typedef struct swg_excerpts {
    _Atomic(struct swg_excerpt *) newest;
    atomic_uint misses;  /* evaluations that no excerpt could serve, since the last was made */
    atomic_bool is_busy; /* a thread is making one */
} swg_excerpts;

/* As swg_bins_evaluate. Once the bins have been evaluated often enough to pay for an excerpt, it
 * makes one and uses it from then on. Any number of threads may call it at once. */
swage_status swg_excerpts_evaluate(swg_excerpts *excerpts, swg_axes *table, const swg_bins *bins,
                                   int order, const swage_complex *const *vectors, double scale,
                                   swg_arena *scratch, double *values);

/* Drops all excerpts, as is needed whenever the bins change. No other thread may be evaluating. */
void swg_excerpts_drop(swg_excerpts *excerpts);

#endif
