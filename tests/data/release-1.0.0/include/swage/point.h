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

/* A new point is the Standard Model with zero shifts. Threads that each have their own evaluate
 * one run at the same time, without locks. */
swage_status swage_point_new(const swage_run *run, swage_point **point);
void swage_point_free(swage_point *point);

/* The run's own points, which it frees. The numerator's is used wherever a call gets NULL for a
 * point. The denominator's coefficients are those that the sample was generated with: they enter an
 * event when it is computed. */
swage_point *swage_run_point(swage_run *run, swage_side side);

swage_status swage_point_set(swage_point *point, const char *group, const char *name, double re,
                             double im);
swage_status swage_point_get(const swage_point *point, const char *group, const char *name,
                             swage_complex *value);

/* Sets all n parameters of a group, in the order of SWAGE_LIST_PARAMETERS. */
swage_status swage_point_set_all(swage_point *point, const char *group, const swage_complex *values,
                                 size_t n);

/* Takes a group, or all of them if it is NULL, back to the Standard Model and zero shifts. */
swage_status swage_point_reset(swage_point *point, const char *group);

/* Copies all values between two points of one run. */
swage_status swage_point_copy(swage_point *to, const swage_point *from);

#ifdef __cplusplus
}
#endif

#endif
