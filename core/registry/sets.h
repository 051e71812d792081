/* Named sets of form factors, as parametrizations that are derived from their forms. */
#ifndef SWG_REGISTRY_SETS_H
#define SWG_REGISTRY_SETS_H

#include "registry/registry.h"

enum { SWG_MAX_SET_PARAMETERS = 256, SWG_MAX_SET_VARIATIONS = 128 };

/* Fills in the entries NAME and NAMEVar of a set. They point into `arena`. For a set without
 * errors, `varied` has no variations. SWAGE_INVALID or SWAGE_UNKNOWN: the set does not suit its
 * form. */
swage_status swg_derive_set(swg_arena *arena, swg_waiting_set waiting,
                            const swg_parametrization *form, swg_parametrization *plain,
                            swg_parametrization *varied);

#endif
