#include "filling.h"

#include <stdlib.h>

swage_run *run_with_histogram(const char *parametrization, size_t bins, unsigned flags) {
    static const char *const transitions[] = {"BD", "BD*"}, *const old[] = {"ISGW2", "ISGW2"};
    const char *const names[] = {parametrization, parametrization};
    swage_run *run;
    bench_check(swage_run_new(&run));
    bench_check(swage_load_plugins(run, NULL));
    bench_check(swage_add_to_scheme(run, SWAGE_INPUT_SCHEME, transitions, old, 2));
    bench_check(swage_add_to_scheme(run, "New", transitions, names, 2));
    bench_check(swage_add_histogram(run, "h", &(swage_axis){.bins = bins, .high = 1}, 1,
                                    flags | SWAGE_HISTOGRAM_COLLAPSE));
    bench_check(swage_start(run));
    return run;
}

void add_decay(swage_batch *batch, uint64_t *seed, decay_mode mode) {
    swage_particle particles[DECAY_PARTICLES];
    const size_t n = make_decay(seed, mode, particles);
    bench_check(swage_batch_add_event(batch, 1));
    bench_check(swage_batch_add_process(batch, particles, n, NULL));
}

void choose_bin(swage_batch *batch, size_t event, size_t bin) {
    bench_check(swage_batch_bin_indices(batch, event, "h", &bin, 1));
}

double *random_numbers(size_t n, double size) {
    double *numbers = malloc(n * sizeof *numbers);
    if (!numbers)
        bench_stop("out of memory");
    uint64_t seed = n;
    for (size_t i = 0; i < n; i++)
        numbers[i] = size * (2 * next_fraction(&seed) - 1);
    return numbers;
}
