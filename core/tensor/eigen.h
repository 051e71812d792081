/* The principal directions of a covariance matrix. */
#ifndef SWG_EIGEN_H
#define SWG_EIGEN_H

#include "base/error.h"

/* Writes the n eigenvectors as rows, each as long as its standard deviation, the longest first,
 * and with its largest element positive. SWAGE_INVALID if the matrix is no covariance. */
swage_status swg_principal_directions(const double *covariance, size_t n, double *directions);

/* Writes `*rank` rows v, for which the sum of v v^T is the covariance, to `root`, which has room
 * for n. Directions that a constraint leaves without an error are dropped. `root` may be NULL. */
swage_status swg_covariance_root(const double *covariance, size_t n, double *root, size_t *rank);

#endif
