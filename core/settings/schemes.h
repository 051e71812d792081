/* Which class a scheme gives to a transition. */
#ifndef SWG_SCHEMES_H
#define SWG_SCHEMES_H

#include "settings/classes.h"

/* The class for one mode of a transition and a set of leptons, as settings/keys.h has them.
 * SWAGE_INVALID, naming both, if the scheme has none. */
swage_status swg_lepton_class(const swage_run *run, const swg_scheme *scheme,
                              const swage_transition *transition, int mode, unsigned leptons,
                              swg_class **class);

/* The same where the lepton is not known: the class of the key that names none, or else of the
 * lightest lepton that has one. */
swage_status swg_scheme_class(const swage_run *run, const swg_scheme *scheme,
                              const swage_transition *transition, int mode, swg_class **class);

/* Makes the classes of all schemes, and reports what is unknown. */
swage_status swg_check_schemes(swage_run *run);

/* Whether this scheme, or any, names the class. */
bool swg_scheme_uses(const swage_run *run, const swg_scheme *scheme, const swg_class *class);
bool swg_class_in_use(const swage_run *run, const swg_class *class, bool input_scheme_too);

/* "; did you mean 'X'?" for the nearest class in use, or "". */
swg_label swg_sibling_hint(const swage_run *run, const swg_class *class);

/* Finds a scheme by its name, the input scheme too. SWAGE_UNKNOWN suggests the nearest name. */
swage_status swg_find_scheme(const swage_run *run, const char *name, const swg_scheme **scheme);

/* Does swage_add_to_scheme for a saved header: what no loaded plugin provides is kept. */
swage_status swg_restore_choice(swage_run *run, const char *scheme, swg_choice choice);

/* Takes a scheme out of the settings. Its rates are left to swage_remove_scheme. */
swage_status swg_drop_scheme(swage_run *run, const char *name);

#endif
