/* Folding: from the factors of events to the coefficients of monomials. */
#ifndef SWG_FOLD_H
#define SWG_FOLD_H

#include "tensor/layout.h"

/* Adds weight x a factor to the monomials of a plain part. */
void swg_fold_plain(swage_isa isa, const swg_part *part, double weight, const swg_factor *factor,
                    double *sum);

/* Adds the weights of a list of events, or at order 2 their squares, to a vector over the monomials
 * of that order. If it fails, the vector is as it was. */
swage_status swg_fold(swg_layout *layout, int order, const double *events, size_t size,
                      double *sum);

/* About how many multiplications that takes for each event, where they are many. */
double swg_fold_terms(const swg_layout *layout, int order);

#endif
