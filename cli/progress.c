#include "progress.h"

#include <inttypes.h>
#include <math.h>
#include <time.h>
#include <unistd.h>

#include "cli.h"

enum { WIDTH = 30 };
static const double redraw_after = 0.1;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

cli_progress cli_start_progress(void) {
    const char *terminal = getenv("TERM");
    const bool is_dumb = terminal && !strcmp(terminal, "dumb");
    return (cli_progress){.visible = isatty(STDERR_FILENO) && !is_dumb, .drawn = -INFINITY};
}

/* The time that it takes to open the first input says nothing of the time that is left. */
static void estimate(cli_progress *bar, double done, char *text, size_t size) {
    if (bar->done_at_start == 0) {
        bar->started = bar->drawn;
        bar->done_at_start = done;
    }
    if (done <= bar->done_at_start)
        return;
    const long left =
        lround((bar->drawn - bar->started) * (1 - done) / (done - bar->done_at_start));
    snprintf(text, size, "  %ld:%02ld left", left / 60, left % 60);
}

void cli_show_progress(cli_progress *bar, const swage_progress *progress, uint64_t events) {
    if (!bar->visible || now() < bar->drawn + redraw_after)
        return;
    bar->drawn = now();
    char line[128], filled[WIDTH + 1] = "";
    if (progress->bytes_total && progress->bytes_done) {
        const double done = fmin(1, (double)progress->bytes_done / (double)progress->bytes_total);
        char left[48] = "";
        estimate(bar, done, left, sizeof left);
        memset(filled, '#', (size_t)(done * WIDTH));
        snprintf(line, sizeof line, "[%-*s] %3.0f%%  %" PRIu64 " events%s", WIDTH, filled,
                 100 * done, events, left);
    } else {
        snprintf(line, sizeof line, "%" PRIu64 " events", events);
    }
    cli_status_line(line);
}
