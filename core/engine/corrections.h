/* The corrections that schemes give to particles of a tree: factors on a process's weights. */
#ifndef SWG_ENGINE_CORRECTIONS_H
#define SWG_ENGINE_CORRECTIONS_H

#include "engine/batch.h"
#include "engine/sides.h"

/* Whether some scheme corrects a daughter of the vertex. */
bool swg_corrects_daughter(const swage_run *run, swg_vertex vertex);

/* Finds the corrections of an accepted tree, and gives them to its kind, in the arena. They act on
 * the hadrons that a decay with Wilson coefficients makes. `findings` is NULL in a run without a
 * generator's lines. The caller holds the run's lock. */
swage_status swg_plan_corrections(swage_run *run, const swg_placement *placement,
                                  const swg_finding *findings, swg_arena *arena, swg_kind *kind);

/* Multiplies the factors of a process, which are in `data`. Returns why it fails, or NULL. */
const char *swg_apply_corrections(const swg_process *process, double *data);

#endif
