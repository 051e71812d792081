/* The directions in which a Var class moves its parameters: from its matrix, or from a covariance.
 */
#ifndef SWG_DIRECTIONS_H
#define SWG_DIRECTIONS_H

#include "settings/classes.h"

/* Whether a Var class takes its directions from the option `Covariance`. */
bool swg_uses_covariance(const swg_class *class);

/* Gives the number of shifts that any class has with its present options. */
swage_status swg_count_variations(const swg_class *class, size_t *n);

/* Gives the matrix that multiplies the plugin's derivatives, for a Var class that is no named set.
 * It lasts as long as what is prepared. `setup` is the plugin's answer, and may be changed. */
swage_status swg_var_directions(const swage_run *run, swg_class *class, swage_ff_setup *setup,
                                swage_value *matrix);

/* Fills in `displaced` and `mixing` for the Var class of a named set. */
swage_status swg_prepare_set(const swage_run *run, swg_class *class);

enum { SWG_RECOIL_ROWS = 4 };

/* Makes one block that spans the range of q2, in the transition's first mode. It points to `rows`
 * and `masses`. False if the transition has no such range. */
bool swg_span_recoil(const swage_run *run, const swage_transition *transition, swage_row *rows,
                     double masses[2], swage_recoil *in);

#endif
