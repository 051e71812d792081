/* The yardstick for whole files: HepMC3's own reader, doing nothing with the events. */
#ifndef SWAGE_TEST_HEPMC3_READER_H
#define SWAGE_TEST_HEPMC3_READER_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Returns the number of events. */
size_t read_with_hepmc3(const char *path);

#ifdef __cplusplus
}
#endif

#endif
