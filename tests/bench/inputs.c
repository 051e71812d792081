#include "inputs.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "hepmc3_reader.h"

bench_input repeat_sample(const char *sample, size_t events, const char *name) {
    const bench_input input = {bench_file("SWAGE_BENCH_SCRATCH", name), events};
    gzFile from = gzopen(bench_file("SWAGE_TEST_DATA", sample).text, "rb");
    FILE *to = fopen(input.path.text, "w");
    if (!from || !to)
        bench_stop("cannot copy %s to %s", sample, input.path.text);
    char line[4096], format[64] = "";
    for (size_t written = 0, in_pass = 0; written <= events;) {
        if (!gzgets(from, line, sizeof line)) {
            if (in_pass == 0 || gzrewind(from) != 0)
                bench_stop("%s has no events", sample);
            in_pass = 0;
            continue;
        }
        if (strstr(line, "-START_EVENT_LISTING"))
            snprintf(format, sizeof format, "%.*s", (int)strcspn(line, "-"), line);
        written += line[0] == 'E';
        in_pass += line[0] == 'E';
        const bool in_event = in_pass > 0 && line[0] != 'H' && line[0] != '\n';
        if (written == 0 || (in_event && written <= events))
            fputs(line, to);
    }
    fprintf(to, "%s-END_EVENT_LISTING\n", format);
    gzclose(from);
    /* Or else the system would write it out during the timing, on one of the processors. */
    if (fflush(to) != 0 || fsync(fileno(to)) != 0 || fclose(to) != 0)
        bench_stop("cannot write %s", input.path.text);
    return input;
}

void read_input_with_hepmc3(void *context) {
    const bench_input *input = context;
    if (read_with_hepmc3(input->path.text) != input->events)
        bench_stop("HepMC3 did not read all of %s", input->path.text);
}
