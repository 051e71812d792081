#include "io/sink.h"

#include <math.h>

#include "base/text.h"
#include "engine/batch.h"
#include "event/tree.h"

static swage_status show(swg_sink *sink, swage_event *event, double unit) {
    for (size_t t = 0; t < event->n_trees && !event->failure; t++) {
        const swage_tree *tree = &event->trees[t];
        swage_particle *particles = (swage_particle *)tree->particles;
        for (size_t i = 0; i < tree->n; i++)
            for (int k = 0; k < 4; k++)
                particles[i].p[k] *= unit;
        event->failure = swg_tree_check(particles, tree->n);
        if (!event->failure)
            event->failure = swg_momenta_check(particles, tree->n);
    }
    if (event->failure)
        event->n_trees = 0;
    event->size = sizeof *event;
    event->number = sink->visited++;
    return sink->visit(sink->context, event) ? SWAGE_OK : swg_fail(SWAGE_CANCELLED, "cancelled");
}

static swage_status add_columns(swage_batch *batch, size_t index, const swage_event *event) {
    for (size_t i = 0; i < event->n_columns; i++) {
        size_t column = i; /* as it is where all events have the same ones */
        if (i >= batch->columns.n || !swg_same(batch->columns.at[i].name, event->columns[i]))
            SWG_TRY(swg_batch_column(batch, event->columns[i], &column));
        SWG_TRY(swg_batch_set_value(batch, column, index, event->values[i]));
    }
    return SWAGE_OK;
}

swage_status swg_sink_add(swg_sink *sink, swage_event *event, double unit) {
    if (!event->failure && !isfinite(event->base_weight))
        event->failure = "the base weight is not finite";
    swage_batch *batch = sink->batch;
    if (!batch)
        return show(sink, event, unit);
    const size_t index = batch->events.n;
    SWG_TRY(swage_batch_add_event(batch, event->base_weight));
    SWG_TRY(add_columns(batch, index, event));
    if (event->failure)
        return swage_batch_fail_event(batch, index, event->failure);
    for (size_t t = 0; t < event->n_trees; t++)
        SWG_TRY(
            swg_batch_add_process(batch, event->trees[t].particles, event->trees[t].n, unit, NULL));
    return SWAGE_OK;
}
