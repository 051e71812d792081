/* Corrections in a scheme: a particle as the key, and a text such as "BreitWigner Width=0.3". */
#ifndef SWG_CORRECTIONS_H
#define SWG_CORRECTIONS_H

#include "registry/registry.h"
#include "run/run.h"

/* Returns the correction that a choice's first word names, or NULL if it names none. */
const swg_correction *swg_correction_of(const swage_run *run, const swg_choice *choice);

/* Gives the plugin's parameters, in the arena, with the options that the choice sets.
 * SWAGE_UNKNOWN: the type has no such option. SWAGE_INVALID: a word is not NAME=VALUE. */
swage_status swg_correction_parameters(const swage_correction_type *type, const swg_choice *choice,
                                       swg_arena *arena, void **parameters);

/* Checks the key and the options of a choice that names a correction. */
swage_status swg_check_correction(const swage_run *run, const swg_choice *choice);

#endif
