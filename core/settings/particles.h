/* The particles that a run knows beyond the built-in table. */
#ifndef SWG_SETTINGS_PARTICLES_H
#define SWG_SETTINGS_PARTICLES_H

#include "registry/registry.h"
#include "run/run.h"

/* Returns the run's table, for the functions of event/declared.h. `run` may be NULL. */
static inline const swg_particles *swg_particles_of(const swage_run *run) {
    return run ? &run->registry->particles : NULL;
}

/* Returns the positive code of the one particle that a text stands for, or 0. The text is a name,
 * or a code with or without parentheses. */
int32_t swg_single_code(const swage_run *run, const char *text);

/* Whether a header or a written card must have the declaration, to be read without plugins. */
bool swg_is_needed(const swage_run *run, const swg_declaration *declaration);

#endif
