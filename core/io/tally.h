/* Counts what became of events, for a swage_summary. */
#ifndef SWG_TALLY_H
#define SWG_TALLY_H

#include "engine/remarks.h"
#include "io/sink.h"
#include "run/provenance.h"

/* Counts by name. */
typedef struct swg_counts {
    SWG_ARRAY(swage_tally *) all;
    swg_map by_name;
} swg_counts;

/* Start from {0}. */
typedef struct swg_tallies {
    uint64_t outcomes[SWAGE_EVENT_FAILED + 1], repairs[SWG_SWITCHES], reweighted;
    uint64_t settled_before; /* swage_settled_decays at the start */
    swg_counts failures, remarks[SWG_TOPICS], outside;
    swg_arena arena;
} swg_tallies;

/* Counts the sink's computed batch and its repairs, in the input too. */
swage_status swg_tally(swg_tallies *tallies, const swg_sink *sink, swg_input *input);

/* Counts the events that the batch which was filled last had outside each histogram. */
swage_status swg_tally_bins(swg_tallies *tallies, const swage_run *run);

/* Ends the counting, and warns of what the pass has left out without being told to. `summary` may
 * be NULL. */
swage_status swg_summarize(swg_tallies *tallies, const swage_run *run, swage_summary **summary);

void swg_tallies_release(swg_tallies *tallies);

#endif
