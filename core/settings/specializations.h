/* Specializations: subspaces of the Wilson coefficients, with coordinates of their own. */
#ifndef SWG_SPECIALIZATIONS_H
#define SWG_SPECIALIZATIONS_H

#include "run/run.h"

/* Returns the name of a specialization, each name once. NULL: `index` is past the end. */
const char *swg_specialization_name(const swage_run *run, size_t index);

/* Gives the interned name of a specialization. SWAGE_UNKNOWN suggests the nearest name. */
swage_status swg_find_specialization(const swage_run *run, const char *name, const char **interned);

#endif
