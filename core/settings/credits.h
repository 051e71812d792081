/* The plugins and the papers that a run has used. */
#ifndef SWG_CREDITS_H
#define SWG_CREDITS_H

#include "registry/registry.h"
#include "run/run.h"

/* Copies a credit into the run, unless it has one of that kind, name and text. */
swage_status swg_add_credit(swage_run *run, swg_credit credit);

/* Credits a module, and the citations that it defines for `keys`, which are separated by spaces. */
swage_status swg_credit_module(swage_run *run, const swg_module *module, const char *keys);

#endif
