#include "bench.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

/* Seconds that one reading lasts at least. */
static const double shortest_reading = 0.02;

static double now(void) {
    const char *choice = getenv("SWAGE_BENCH_CLOCK");
    const bool cpu = choice && strcmp(choice, "cpu") == 0;
    struct timespec own;
    struct rusage children = {0};
    clock_gettime(cpu ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC, &own);
    if (cpu)
        getrusage(RUSAGE_CHILDREN, &children);
    return (double)(own.tv_sec + children.ru_utime.tv_sec + children.ru_stime.tv_sec) +
           1e-6 * (double)(children.ru_utime.tv_usec + children.ru_stime.tv_usec) +
           1e-9 * (double)own.tv_nsec;
}

static double time_calls(const bench_job *job, size_t calls) {
    const double start = now();
    for (size_t i = 0; i < calls; i++)
        job->run(job->context);
    return now() - start;
}

static int compare(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

void bench_measure(bench_job *jobs, size_t n, unsigned repeats) {
    if (n == 0 || repeats == 0)
        bench_stop("nothing to measure");
    size_t *calls = calloc(n, sizeof *calls);
    double *times = calloc(n * repeats, sizeof *times);
    if (!calls || !times)
        bench_stop("out of memory");
    for (size_t j = 0; j < n; j++)
        for (calls[j] = 1; time_calls(&jobs[j], calls[j]) < shortest_reading;)
            calls[j] *= 2;
    for (unsigned r = 0; r < repeats; r++)
        for (size_t j = 0; j < n; j++)
            times[j * repeats + r] = time_calls(&jobs[j], calls[j]) / (double)calls[j];
    for (size_t j = 0; j < n; j++) {
        double *own = times + j * repeats;
        qsort(own, repeats, sizeof *own, compare);
        jobs[j].seconds = (own[(repeats - 1) / 2] + own[repeats / 2]) / 2;
    }
    free(times);
    free(calls);
}

#define ROW "%-52s %15s %15s %7s %8s  %s\n"

void bench_heading(const char *title) {
    printf("\n" ROW, title, "this", "reference", "ratio", "target", "");
    fflush(stdout);
}

typedef struct cell {
    char text[48];
} cell;

static cell with_unit(double value, const char *unit) {
    static const char *const prefixes[] = {"n", "u", "m", "", "k", "M", "G"};
    const int power = value > 0 && *unit ? (int)fmin(fmax(floor(log10(value) / 3), -3), 3) : 0;
    cell result;
    snprintf(result.text, sizeof result.text, "%.4g %s%s", value / pow(1000, power),
             prefixes[power + 3], unit);
    return result;
}

void bench_row(const char *what, double value, double reference, const char *unit, bench_goal goal,
               double target) {
    const double ratio = reference != 0 ? value / reference : value;
    cell other = {""}, quotient = {""}, bound = {""};
    const char *verdict = "";
    if (reference != 0) {
        other = with_unit(reference, unit);
        snprintf(quotient.text, sizeof quotient.text, "%.3g", ratio);
    }
    if (goal != BENCH_NO_TARGET) {
        const bool at_most = goal == BENCH_AT_MOST;
        snprintf(bound.text, sizeof bound.text, "%s %g", at_most ? "<=" : ">=", target);
        verdict = (at_most ? ratio <= target : ratio >= target) ? "met" : "MISSED";
    }
    printf(ROW, what, with_unit(value, unit).text, other.text, quotient.text, bound.text, verdict);
    fflush(stdout);
}

bench_path bench_file(const char *variable, const char *name) {
    const char *folder = getenv(variable);
    if (!folder)
        bench_stop("%s is not set: run this through ./dev bench", variable);
    bench_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

void bench_stop(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(EXIT_FAILURE);
}
