/* Each event of a HepMC file has its own attributes, so a later one may have what the first lack.
 */
#ifndef SWG_ATTRIBUTES_H
#define SWG_ATTRIBUTES_H

#include <swage/batch.h>

/* Gives a computed batch an empty column for each axis of the run's histograms that would be
 * unknown to it, with a warning, and says whether there was any. */
swage_status swg_await_attributes(swage_batch *batch, bool *lacks_any);

#endif
