/* Large inputs for the benchmarks of reweighting, and the rate at which HepMC3 reads one. */
#ifndef SWAGE_TEST_BENCH_INPUTS_H
#define SWAGE_TEST_BENCH_INPUTS_H

#include "bench.h"

/* The demo's B -> D* tau nu events, below SWAGE_TEST_DATA. */
#define DEMO_SAMPLE "../../share/demo/dst-tau-isgw2.hepmc.gz"

typedef struct bench_input {
    bench_path path;
    size_t events;
} bench_input;

/* An uncompressed scratch file with the events of a sample, repeated until there are `events`. */
bench_input repeat_sample(const char *sample, size_t events, const char *name);

/* A job for bench_measure, whose context is a bench_input. */
void read_input_with_hepmc3(void *input);

#endif
