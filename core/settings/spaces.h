/* Spaces of Wilson coefficients, as the plugins declare them. */
#ifndef SWG_SPACES_H
#define SWG_SPACES_H

#include "run/run.h"

/* Makes the run's axis for a space. SWAGE_MISMATCH: a loaded file has defined it otherwise. */
swage_status swg_define_space(swage_run *run, const swage_space *space);

#endif
