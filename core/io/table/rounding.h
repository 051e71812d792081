/* Momenta whose pt, eta and phi have been rounded to a few bits, as NanoAOD's are.
 *
 * Such decays do not conserve momentum, and can lie outside their phase space. A least-squares fit
 * moves each number within about its rounding until they do. It also finds the masses that a record
 * lacks. */
#ifndef SWG_ROUNDING_H
#define SWG_ROUNDING_H

#include "event/lorentz.h"
#include "io/repair/repair.h"

enum {
    SWG_FEW_BITS = 12,  /* at most this many in the mantissa count as rounded */
    SWG_MANY_BITS = 20, /* what all other numbers are taken to have */
    SWG_MAX_FITTED = 8  /* decays of one tree, each with at most SWAGE_MAX_LEGS - 1 daughters */
};

/* Returns the bits of the mantissa that a number uses, even if it has been text of six digits; or
 * SWG_MANY_BITS, if these are more than SWG_FEW_BITS. */
int swg_bits_of(double x);

/* What a decay lacks, in the parent's frame, against what rounding leaves. */
typedef struct swg_imbalance {
    swg_four missing;
    double chi_squared;        /* for four degrees of freedom */
    double mass_squared_error; /* of `missing` */
} swg_imbalance;

swg_imbalance swg_weigh_imbalance(const swage_run *run, swg_draft tree, size_t parent, int bits);

/* Moves the particles of the decays of n `parents` until these conserve momentum. */
void swg_fit_decays(const swage_run *run, swg_draft tree, const size_t *parents, size_t n,
                    int bits);

#endif
