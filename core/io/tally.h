/* Counts what became of events, for a swage_summary. */
#ifndef SWG_TALLY_H
#define SWG_TALLY_H

#include "io/sink.h"
#include "run/provenance.h"

/* Start from {0}. */
typedef struct swg_tallies {
    uint64_t outcomes[SWAGE_EVENT_FAILED + 1], repairs[SWG_SWITCHES];
    SWG_ARRAY(swage_tally *) failures;
    swg_map by_reason;
    swg_arena arena;
} swg_tallies;

/* Counts the sink's computed batch and its repairs, in the input too. */
swage_status swg_tally(swg_tallies *tallies, const swg_sink *sink, swg_input *input);

swage_status swg_summarize(swg_tallies *tallies, swage_summary **summary);
void swg_tallies_release(swg_tallies *tallies);

#endif
