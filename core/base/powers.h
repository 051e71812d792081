/* Powers of ten in binary, for the conversions of numbers. */
#ifndef SWG_POWERS_H
#define SWG_POWERS_H

#include <stdint.h>

/* Numbers beyond these take the C library's slower way. */
enum { SWG_LEAST_POWER = -64, SWG_GREATEST_POWER = 79 };

/* floor(log2(10^k)) */
static inline int swg_log2_of_power(int k) { return (k * 1741647) >> 19; }

/* 10^k / 2^(swg_log2_of_power(k) - 127), rounded up: the high word, then the low one. */
extern const uint64_t swg_powers[SWG_GREATEST_POWER - SWG_LEAST_POWER + 1][2];

__extension__ typedef unsigned __int128 swg_wide;

#endif
