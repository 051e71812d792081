/* The whole of `swage reweight`, from an event file to a run file. */
#include <fcntl.h>
#include <glob.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "inputs.h"

enum { EVENTS = 200000, EVENTS_OF_EACH_SAMPLE = 40000, REPEATS = 11 };

typedef struct command {
    bench_path card, events, output;
    const char *threads;
    double peak_bytes;
} command;

static pid_t start_command(command *job) {
    bench_path swage = bench_file("SWAGE_BENCH_PREFIX", "bin/swage");
    char *const arguments[] = {swage.text, "reweight",       job->card.text, job->events.text,
                               "-o",       job->output.text, "-j",           (char *)job->threads,
                               NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    if (posix_spawn(&child, swage.text, &actions, NULL, arguments, environ) != 0)
        bench_stop("cannot start %s", swage.text);
    posix_spawn_file_actions_destroy(&actions);
    return child;
}

static void await_command(command *job, pid_t child) {
    int status = 1;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) != child || status != 0)
        bench_stop("swage reweight %s %s failed", job->card.text, job->events.text);
    job->peak_bytes = 1024.0 * (double)usage.ru_maxrss;
}

static void run_command(void *job) { await_command(job, start_command(job)); }

/* Shows what a second processor is worth on this machine. */
static void run_twice_at_once(void *job) {
    const pid_t first = start_command(job);
    run_command(job);
    await_command(job, first);
}

/* ISGW2 to some copies of BLPR, into a q2 histogram in all coefficients. */
static bench_path write_card(const char *name, int schemes) {
    const bench_path path = bench_file("SWAGE_BENCH_SCRATCH", name);
    FILE *card = fopen(path.text, "w");
    if (!card)
        bench_stop("cannot write %s", path.text);
    fputs("Histograms:\n  q2:\n    Axes: [{Of: q2, Bins: 20, Range: [3, 11]}]\n"
          "FormFactors:\n  Denominator: {BD*: ISGW2}\n  NumeratorSchemes:\n",
          card);
    for (int i = 0; i < schemes; i++)
        fprintf(card, "    Scheme%d: {BD*: BLPR_%d}\n", i, i);
    fputs("Options:\n", card);
    for (int i = 0; i < schemes; i++)
        fprintf(card, "  BtoD*BLPR_%d: {RhoSq: 1.%d}\n", i, 24 + i);
    fclose(card);
    return path;
}

static command make_command(bench_path card, bench_path events, const char *output,
                            const char *threads) {
    return (command){card, events, bench_file("SWAGE_BENCH_SCRATCH", output), threads, 0};
}

static double differing_bytes(const char *first, const char *second) {
    FILE *a = fopen(first, "rb"), *b = fopen(second, "rb");
    if (!a || !b)
        bench_stop("cannot read %s or %s", first, second);
    double n = 0;
    for (int x = 0, y = 0; x != EOF || y != EOF; n += x != y) {
        x = getc(a);
        y = getc(b);
    }
    fclose(a);
    fclose(b);
    return n;
}

static void one_sample(void) {
    bench_input input = repeat_sample(DEMO_SAMPLE, EVENTS, "large.hepmc");
    const bench_input tenth = repeat_sample(DEMO_SAMPLE, EVENTS / 10, "small.hepmc");
    const bench_path one = write_card("one.yml", 1), many = write_card("many.yml", 25);
    command commands[] = {make_command(one, input.path, "one.swage", "1"),
                          make_command(one, input.path, "two.swage", "2"),
                          make_command(many, input.path, "many.swage", "1"),
                          make_command(one, tenth.path, "small.swage", "1")};
    bench_job jobs[] = {{run_command, &commands[0], 0},
                        {run_command, &commands[1], 0},
                        {run_command, &commands[2], 0},
                        {read_input_with_hepmc3, &input, 0},
                        {run_twice_at_once, &commands[0], 0}};
    run_command(&commands[3]); /* first: a child's peak is at least this program's so far */
    bench_measure(jobs, 5, REPEATS);
    bench_heading("swage reweight: 200 000 B -> D* tau nu events, ISGW2 -> BLPR, a q2 histogram");
    bench_row("one thread / ReaderAscii", EVENTS / jobs[0].seconds, EVENTS / jobs[3].seconds,
              "events/s", BENCH_AT_LEAST, 3.5);
    bench_row("two threads / one", EVENTS / jobs[1].seconds, EVENTS / jobs[0].seconds, "events/s",
              BENCH_AT_LEAST, 1.7);
    bench_row("two processes of one thread at once / one", 2 * EVENTS / jobs[4].seconds,
              EVENTS / jobs[0].seconds, "events/s", BENCH_NO_TARGET, 0);
    bench_row("bytes of the threads' run files that differ",
              differing_bytes(commands[0].output.text, commands[1].output.text), 0, "B",
              BENCH_AT_MOST, 0);
    bench_row("25 schemes / one", jobs[2].seconds, jobs[0].seconds, "s", BENCH_AT_MOST, 4);
    bench_row("peak memory", commands[0].peak_bytes, 0, "B", BENCH_AT_MOST, 100e6);
    bench_row("peak memory / that for a tenth of the events", commands[0].peak_bytes,
              commands[3].peak_bytes, "B", BENCH_AT_MOST, 1.1);
    unlink(input.path.text);
}

static double rate_of(const char *sample) {
    char name[256];
    snprintf(name, sizeof name, "samples/%s.hepmc.gz", sample);
    const bench_input input = repeat_sample(name, EVENTS_OF_EACH_SAMPLE, "sample.hepmc");
    snprintf(name, sizeof name, "cards/%s.yml", sample);
    command job =
        make_command(bench_file("SWAGE_TEST_DATA", name), input.path, "sample.swage", "1");
    bench_job timing = {run_command, &job, 0};
    bench_measure(&timing, 1, 3);
    return EVENTS_OF_EACH_SAMPLE / timing.seconds;
}

static void every_sample(void) {
    glob_t cards;
    if (glob(bench_file("SWAGE_TEST_DATA", "cards/*.yml").text, 0, NULL, &cards) != 0)
        bench_stop("there are no cards");
    bench_heading("swage reweight: 40 000 events of each sample with its card / dst-tau-isgw2");
    const double reference = rate_of("dst-tau-isgw2");
    for (size_t i = 0; i < cards.gl_pathc; i++) {
        char *sample = basename(cards.gl_pathv[i]);
        sample[strlen(sample) - strlen(".yml")] = 0;
        bench_row(sample, rate_of(sample), reference, "events/s", BENCH_AT_LEAST, 0.1);
    }
    globfree(&cards);
}

int main(void) {
    one_sample();
    every_sample();
    return 0;
}
