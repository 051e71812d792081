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
    return (cli_progress){isatty(STDERR_FILENO) && !(terminal && !strcmp(terminal, "dumb")), now(),
                          -INFINITY};
}

void cli_show_progress(cli_progress *bar, const swage_progress *progress, uint64_t events) {
    if (!bar->visible || now() < bar->drawn + redraw_after)
        return;
    bar->drawn = now();
    char line[128], filled[WIDTH + 1] = "";
    if (progress->bytes_total && progress->bytes_done) {
        const double done = fmin(1, (double)progress->bytes_done / (double)progress->bytes_total);
        const long left = lround((bar->drawn - bar->started) * (1 - done) / done);
        memset(filled, '#', (size_t)(done * WIDTH));
        snprintf(line, sizeof line, "[%-*s] %3.0f%%  %" PRIu64 " events  %ld:%02ld left", WIDTH,
                 filled, 100 * done, events, left / 60, left % 60);
    } else {
        snprintf(line, sizeof line, "%" PRIu64 " events", events);
    }
    cli_status_line(line);
}
