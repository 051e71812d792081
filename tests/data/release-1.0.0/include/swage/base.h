/* Statuses, messages and the types that all of the API shares. */
#ifndef SWAGE_BASE_H
#define SWAGE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum swage_status {
    SWAGE_OK,
    SWAGE_INVALID,  /* a bad argument, card or input file */
    SWAGE_UNKNOWN,  /* a name that stands for nothing */
    SWAGE_STATE,    /* a call that is not possible at this time */
    SWAGE_MISMATCH, /* things to merge that differ */
    SWAGE_IO,       /* a file that cannot be opened, read or written */
    SWAGE_LIMIT,    /* past one of the stated limits */
    SWAGE_NO_MEMORY,
    SWAGE_CANCELLED /* by a callback */
} swage_status;

/* Why the calling thread's last failed call failed. Like errno, each thread has its own. */
const char *swage_error(void);

/* "1.0.0" */
const char *swage_version(void);

/* Frees text or an array that a call has allocated for the caller. */
void swage_free(void *memory);

enum { SWAGE_NUMBER_SIZE = 32 };

/* Writes the shortest text that reads back as `value`, such as 0.1, 25, 1.5e-07, -inf or nan, in
 * every locale. Returns its length, without the 0 byte that ends it. */
size_t swage_format_number(double value, char text[SWAGE_NUMBER_SIZE]);

/* Laid out like C's double complex and C++'s std::complex<double>. */
typedef struct swage_complex {
    double re, im;
} swage_complex;

/* A weight is numerator / denominator: the new theory over the one that was generated. */
typedef enum swage_side { SWAGE_BOTH_SIDES, SWAGE_NUMERATOR, SWAGE_DENOMINATOR } swage_side;

/* Settings, plugins, histograms and rates. Runs share nothing. Calls that take a const run may be
 * made from many threads at once, while no thread changes the run. */
typedef struct swage_run swage_run;

/* Values of Wilson coefficients, specialization coordinates and form-factor shifts. */
typedef struct swage_point swage_point;

/* Events that are computed together. */
typedef struct swage_batch swage_batch;

#ifdef __cplusplus
}
#endif

#endif
