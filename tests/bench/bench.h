/* What the benchmarks share: timing, and the table. `./dev bench` runs them with
 *
 *     SWAGE_BENCH_PREFIX    an installed, optimized build
 *     SWAGE_SCALAR_PREFIX   the same, configured with --disable-vector
 *     SWAGE_BENCH_SCRATCH   an empty folder for large files, removed afterwards
 *     SWAGE_PLUGIN_PATH     the plugins of SWAGE_BENCH_PREFIX
 *     SWAGE_TEST_DATA       tests/data
 *
 * and OpenBLAS on one thread. Times are by the wall clock. On a busy machine, SWAGE_BENCH_CLOCK=cpu
 * takes the processor time of all threads and finished child processes instead. */
#ifndef SWAGE_TEST_BENCH_H
#define SWAGE_TEST_BENCH_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bench_job {
    void (*run)(void *context);
    void *context;
    double seconds; /* the result: the median time of one call */
} bench_job;

/* Times the jobs in turn, `repeats` times over, so that a change in the machine's speed meets all
 * of them alike. Each is warmed up first, and a short one is called many times for each reading. */
void bench_measure(bench_job *jobs, size_t n, unsigned repeats);

/* Prints a title and the names of the columns. */
void bench_heading(const char *title);

typedef enum bench_goal { BENCH_NO_TARGET, BENCH_AT_MOST, BENCH_AT_LEAST } bench_goal;

/* Prints a row, which says whether value / reference meets the target. Both are in `unit`, such as
 * "s", "events/s" or "B", which gets an SI prefix. A reference of 0 stands for none: the
 * target is then for the value itself. */
void bench_row(const char *what, double value, double reference, const char *unit, bench_goal goal,
               double target);

typedef struct bench_path {
    char text[4096];
} bench_path;

/* A file in the folder that an environment variable names. */
bench_path bench_file(const char *variable, const char *name);

/* Ends the benchmark with a message; bench_check does so if a call has failed. */
__attribute__((noreturn, format(printf, 1, 2))) void bench_stop(const char *format, ...);
#define bench_check(call)                                                                          \
    ((call) == SWAGE_OK ? (void)0 : bench_stop("%s: %s", #call, swage_error()))

#ifdef __cplusplus
}
#endif

#endif
