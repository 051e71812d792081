/* A faster way to fold the squared weights of one process with coefficients and shifts. */
#ifndef SWG_QUARTIC_H
#define SWG_QUARTIC_H

#include "tensor/layout.h"

/* The multiplications for each event. Returns 0 if this way does not suit the layout. */
double swg_quartic_terms(const swg_layout *layout);

/* As swg_fold at order 2, for a layout that suits. Both orders must be prepared, and the layout
 * must have its `products`. */
swage_status swg_fold_quartic(swg_layout *layout, const double *events, size_t size, double *sum);

#endif
