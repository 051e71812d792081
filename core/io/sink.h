/* Where a reader puts its events: into a batch, or before a visitor. */
#ifndef SWG_SINK_H
#define SWG_SINK_H

#include <swage/reweight.h>

#include "run/switches.h"

typedef struct swg_sink {
    swage_batch *batch; /* or NULL, to visit */
    bool (*visit)(void *context, const swage_event *event);
    void *context;
    uint64_t visited;
    uint64_t repairs[SWG_SWITCHES]; /* readers count the events that each switch has changed */
} swg_sink;

/* Takes an event with momenta in `unit` (in GeV), and sets its `size` and `number`. The trees are
 * checked here. They must be in the reader's own memory, which this may change. */
swage_status swg_sink_add(swg_sink *sink, swage_event *event, double unit);

#endif
