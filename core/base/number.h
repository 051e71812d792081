/* Numbers to and from text, fast and the same in every locale. */
#ifndef SWG_NUMBER_H
#define SWG_NUMBER_H

#include <swage/base.h>

/* These read the number that starts at `at`, with no space before it, and never look at `end` or
 * beyond. They return where it stops, or NULL if there is none. */

/* A sign, digits with an optional point, and an optional exponent; or nan, inf or infinity in any
 * case. The result is correctly rounded, and infinite if it is too large. */
const char *swg_parse_double(const char *at, const char *end, double *value);

/* A sign and digits; NULL too if it does not fit. */
const char *swg_parse_integer(const char *at, const char *end, int64_t *value);

/* The other way is swage_format_number, in <swage/base.h>. */

#endif
