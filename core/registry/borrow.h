/* Transitions that take their amplitudes from another: `like` in swage_transition. */
#ifndef SWG_BORROW_H
#define SWG_BORROW_H

#include "registry/registry.h"

/* Gives `transition` the components of the one that it is `like`.
 *
 * SWAGE_INVALID: it has others of its own, or a mode that cannot have such an amplitude. */
swage_status swg_borrow_components(swage_transition *transition, const swage_transition *like);

/* Makes, in the arena, the copy of an amplitude that serves `transition` as it serves `like`.
 * `*copy` is NULL if the amplitude has no such decay. */
swage_status swg_borrow_amplitude(swg_arena *arena, const swage_transition *transition,
                                  const swage_transition *like, const swage_amplitude_type *type,
                                  const swage_amplitude_type **copy);

#endif
