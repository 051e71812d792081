/* Jacobi's method. It keeps small eigenvalues accurate when the parameters' errors differ by
 * powers of ten, and gives the same directions whichever LAPACK a machine has. */
#include "tensor/eigen.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SWEEPS = 60 };

/* Published matrices are rounded, so they may miss being symmetric and positive by this much. */
static const double ROUNDING = 1e-6;

/* An eigenvalue of the correlations below this is the rounding of a constraint. */
static const double NO_VARIANCE = 1e-10;

static void rotate(double *x, double *y, size_t n, size_t step, double c, double s) {
    for (size_t k = 0; k < n * step; k += step) {
        const double old = x[k];
        x[k] = c * old - s * y[k];
        y[k] = s * old + c * y[k];
    }
}

static void diagonalize(double *a, double *vectors, size_t n) {
    bool rotated = true;
    for (int sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
        rotated = false;
        for (size_t p = 0; p < n; p++) {
            for (size_t q = p + 1; q < n; q++) {
                const double off = a[p * n + q], first = a[p * n + p], second = a[q * n + q];
                if (fabs(off) <= DBL_EPSILON * sqrt(fabs(first * second)))
                    continue;
                const double theta = (second - first) / (2 * off);
                const double t = copysign(1, theta) / (fabs(theta) + hypot(theta, 1));
                const double c = 1 / hypot(t, 1);
                rotate(a + p, a + q, n, n, c, t * c);
                rotate(a + p * n, a + q * n, n, 1, c, t * c);
                rotate(vectors + p * n, vectors + q * n, n, 1, c, t * c);
                a[p * n + q] = a[q * n + p] = 0;
                rotated = true;
            }
        }
    }
}

static swage_status symmetrize(const double *covariance, size_t n, double *a) {
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            const double x = covariance[i * n + j], y = covariance[j * n + i];
            if (fabs(x - y) > ROUNDING * sqrt(fabs(covariance[i * n + i] * covariance[j * n + j])))
                return swg_fail(SWAGE_INVALID, "it is not symmetric in row %zu, column %zu", i + 1,
                                j + 1);
            a[i * n + j] = (x + y) / 2;
        }
    }
    return SWAGE_OK;
}

/* Takes the largest eigenvalue that is left out of `a`, and writes its direction. */
static swage_status take_largest(const double *covariance, double *a, const double *vectors,
                                 size_t n, double *direction) {
    size_t k = 0, largest = 0;
    for (size_t i = 0; i < n; i++)
        k = a[i * n + i] > a[k * n + k] ? i : k;
    const double *vector = vectors + k * n, variance = a[k * n + k];
    a[k * n + k] = -INFINITY;
    double uncorrelated = 0;
    for (size_t i = 0; i < n; i++) {
        uncorrelated += vector[i] * vector[i] * fabs(covariance[i * n + i]);
        largest = fabs(vector[i]) > fabs(vector[largest]) ? i : largest;
    }
    if (variance < -ROUNDING * uncorrelated)
        return swg_fail(SWAGE_INVALID, "it is not positive: it has the eigenvalue %g", variance);
    for (size_t i = 0; i < n; i++)
        direction[i] = vector[i] * copysign(sqrt(fmax(variance, 0)), vector[largest]);
    return SWAGE_OK;
}

swage_status swg_principal_directions(const double *covariance, size_t n, double *directions) {
    double *a = calloc(2 * n * n + 1, sizeof *a);
    SWG_NEED(a);
    double *vectors = a + n * n;
    for (size_t i = 0; i < n; i++)
        vectors[i * n + i] = 1;
    swage_status status = symmetrize(covariance, n, a);
    if (status == SWAGE_OK)
        diagonalize(a, vectors, n);
    for (size_t i = 0; status == SWAGE_OK && i < n; i++)
        status = take_largest(covariance, a, vectors, n, directions + i * n);
    free(a);
    return status;
}

/* The principal directions of the correlations, whose lengths do not depend on any unit. */
static swage_status find_root(const double *covariance, size_t n, double *work, double *root,
                              size_t *rank) {
    double *errors = work, *correlations = work + n, *directions = correlations + n * n;
    for (size_t i = 0; i < n; i++) {
        if (!(covariance[i * n + i] >= 0))
            return swg_fail(SWAGE_INVALID, "its diagonal is negative in row %zu", i + 1);
        errors[i] = covariance[i * n + i] > 0 ? sqrt(covariance[i * n + i]) : 1;
    }
    for (size_t k = 0; k < n * n; k++)
        correlations[k] = covariance[k] / errors[k / n] / errors[k % n];
    SWG_TRY(swg_principal_directions(correlations, n, directions));
    for (*rank = 0; *rank < n; ++*rank) {
        const double *direction = directions + *rank * n;
        double variance = 0;
        for (size_t i = 0; i < n; i++)
            variance += direction[i] * direction[i];
        if (variance < NO_VARIANCE)
            break;
        for (size_t i = 0; root && i < n; i++)
            root[*rank * n + i] = direction[i] * errors[i];
    }
    return SWAGE_OK;
}

swage_status swg_covariance_root(const double *covariance, size_t n, double *root, size_t *rank) {
    double *work = calloc(n + 2 * n * n + 1, sizeof *work);
    SWG_NEED(work);
    const swage_status status = find_root(covariance, n, work, root, rank);
    free(work);
    return status;
}
