/* Points: the values of coefficients, coordinates and shifts, kept axis by axis. */
#ifndef SWG_POINT_H
#define SWG_POINT_H

#include "run/run.h"

/* Whether an axis is a space of Wilson coefficients, and neither a specialization nor a class. */
static inline bool swg_is_space(const swg_axis *axis) {
    return axis->is_complex && !strchr(axis->name, '@');
}

/* Returns the name of an axis that is not hidden. NULL: `index` is past the end. */
const char *swg_axis_name(const swage_run *run, size_t index);

/* Finds the newest axis of a group. SWAGE_UNKNOWN suggests the nearest name. */
swage_status swg_find_axis(const swage_run *run, const char *group, const swg_axis **axis);

/* Returns the values of an axis's parameters, which the point owns. NULL: they are the defaults. */
const swage_complex *swg_point_values(const swage_point *point, const swg_axis *axis);

/* A group such as "BtoCEllNu" stands for the two that have E and Mu in the place of Ell, as in a
 * vertex string. Returns whether `group` is such a name, and then gives their axes. */
bool swg_find_light_leptons(const swage_run *run, const char *group, const swg_axis *axes[2]);

/* Settles the point that a public call is to use: NULL becomes the numerator's point, and a point
 * of another run is SWAGE_INVALID. */
swage_status swg_choose_point(const swage_run *run, const swage_point **point);

/* Returns how a specialization, which may be "", replaces an axis. NULL: it leaves the axis be. */
const swg_substitution *swg_find_substitution(const swage_run *run, const char *specialization,
                                              const swg_axis *axis);

/* Returns the vector that multiplies the axis's columns at `point`, such as (1, shifts). It lives
 * in `arena`. NULL: out of memory. */
const swage_complex *swg_point_vector(const swage_point *point, const char *specialization,
                                      const swg_axis *axis, swg_arena *arena);

/* Makes the probe that evaluates factors of one shape at `point`. It lives in `arena`. A space that
 * the specialization covers is taken at origin + sum of y e, so that a general factor gives the
 * specialized value. */
swage_status swg_point_probe(const swage_point *point, const char *specialization,
                             const swg_shape *shape, swg_arena *arena, swg_probe *probe);

#endif
