/* From a generator's whole record to an event of repaired trees. */
#include "io/repair/repair.h"

void swg_count_repairs(swg_sink *sink, swg_repairs made) {
    for (; made; made &= made - 1)
        sink->repairs[__builtin_ctzll(made)]++;
}

swage_status swg_search_record(const swage_run *run, swg_genealogy *record, swg_repairs *made) {
    static const enum swg_switch switches[SWG_RECORD_REPAIRS] = {
        [SWG_RECORD_ENERGIES] = SWG_ENERGY_FROM_MASS,
        [SWG_RECORD_INTERACTIONS] = SWG_INTERACTIONS,
        [SWG_RECORD_LOOPS] = SWG_LOOPS};
    for (int i = 0; i < SWG_RECORD_REPAIRS; i++)
        record->allowed[i] = swg_switch(run, switches[i]);
    SWG_TRY(swg_find_trees(record));
    for (int i = 0; i < SWG_RECORD_REPAIRS; i++)
        if (record->made[i])
            *made |= swg_repair_bit(switches[i]);
    return SWAGE_OK;
}

swage_status swg_add_record(swg_sink *sink, const swage_run *run, swg_genealogy *record,
                            swage_event *event, double unit, swg_repairs made) {
    SWG_TRY(swg_search_record(run, record, &made));
    SWG_EACH(tree, record->trees)
        made |= swg_repair_tree(run, tree);
    event->failure = record->failure;
    event->trees = record->trees.at;
    event->n_trees = record->trees.n;
    SWG_TRY(swg_sink_add(sink, event, unit));
    swg_count_repairs(sink, made);
    return SWAGE_OK;
}
