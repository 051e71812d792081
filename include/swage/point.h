/* Points: the parameter values at which weights, histograms and rates are evaluated.
 *
 * A parameter is named by a group and a name. The group is a space of Wilson coefficients
 * ("BtoCTauNu"), a specialization of one ("BtoCTauNu@Leptoquark"), or a form-factor class with
 * variations ("BtoD*BLPRVar"), whose shifts are real. */
#ifndef SWAGE_POINT_H
#define SWAGE_POINT_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Makes a point of a run, at the Standard Model with zero shifts. The caller frees it with
 * swage_point_free, before the run. Threads that each have their own point evaluate one run at
 * the same time, without locks. */
swage_status swage_point_new(const swage_run *run, swage_point **point);

/* Frees a point, which may be NULL. */
void swage_point_free(swage_point *point);

/* Returns one of the run's own two points, which the run frees, or NULL for SWAGE_BOTH_SIDES.
 * The numerator's is used wherever a call gets NULL for a point. The denominator's coefficients
 * are those that the sample was generated with: they enter an event when it is computed. */
swage_point *swage_run_point(swage_run *run, swage_side side);

/* Sets the parameter `name` of a `group` to re + i im.
 *
 * SWAGE_UNKNOWN: there is no such group or parameter. SWAGE_INVALID: the value is not finite, a
 * shift is not real, or the point is the denominator's and the group is no space of
 * coefficients. */
swage_status swage_point_set(swage_point *point, const char *group, const char *name, double re,
                             double im);

/* Gives the value of a parameter.
 *
 * SWAGE_UNKNOWN: there is no such group or parameter. */
swage_status swage_point_get(const swage_point *point, const char *group, const char *name,
                             swage_complex *value);

/* Sets all n parameters of a group, in the order of SWAGE_LIST_PARAMETERS. The statuses are
 * those of swage_point_set, and a wrong n is SWAGE_INVALID. */
swage_status swage_point_set_all(swage_point *point, const char *group, const swage_complex *values,
                                 size_t n);

/* Takes a group, or all of them if it is NULL, back to the Standard Model and zero shifts.
 *
 * SWAGE_UNKNOWN: there is no such group. */
swage_status swage_point_reset(swage_point *point, const char *group);

/* Gives the point `to` all values of the point `from`.
 *
 * SWAGE_INVALID: they belong to different runs. */
swage_status swage_point_copy(swage_point *to, const swage_point *from);

#ifdef __cplusplus
}
#endif

#endif
