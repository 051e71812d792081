/* A progress bar on standard error, if that is a terminal. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <swage/reweight.h>

typedef struct cli_progress {
    bool visible;
    double started, drawn; /* in seconds; the first is when the first events were done */
    double done_at_start;  /* as a fraction */
} cli_progress;

cli_progress cli_start_progress(void);
void cli_show_progress(cli_progress *bar, const swage_progress *progress, uint64_t events);

#endif
