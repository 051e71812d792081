#include "summary.h"

#include <inttypes.h>

#include "cli.h"

enum { MOST_REASONS = 20, MOST_DECAYS = 10 };

typedef struct part {
    const swage_tally *tallies;
    size_t n, most;
    const char *label;
    const char *rest; /* for those that are cut */
} part;

static void add_part(cli_table *table, const part *p, bool whole) {
    uint64_t others = 0;
    for (size_t i = 0; i < p->n; i++) {
        if (whole || i < p->most)
            cli_row(table, "%" PRIu64 "\t%s: %s", p->tallies[i].events, p->label,
                    p->tallies[i].name);
        else
            others += p->tallies[i].events;
    }
    if (others)
        cli_row(table, "%" PRIu64 "\t%s%s", others, p->label, p->rest);
}

void cli_print_summary(const swage_summary *s, bool whole) {
    static const char more[] = ": other decays; --full-summary lists them";
    const part parts[] = {
        {s->failures, s->n_failures, MOST_REASONS, "failed",
         " for other reasons; --weights lists them"},
        {s->repairs, s->n_repairs, SIZE_MAX, "repaired", ""},
        {s->no_amplitude, s->n_no_amplitude, MOST_DECAYS, "no amplitude", more},
        {s->ignored_taus, s->n_ignored_taus, MOST_DECAYS, "tau decay ignored", more},
        {s->excluded, s->n_excluded, MOST_DECAYS, "excluded by the card", more},
        {s->outside, s->n_outside, SIZE_MAX, "outside the histogram", ""}};
    fprintf(stderr,
            "%" PRIu64 " event%s: %" PRIu64 " ok, %" PRIu64 " unmatched, %" PRIu64 " failed\n",
            s->events, s->events == 1 ? "" : "s", s->ok, s->unmatched, s->failed);
    cli_table table = {.columns = "rl", .margin = "  "};
    if (s->reweighted != s->ok)
        cli_row(&table, "%" PRIu64 "\tdecays reweighted", s->reweighted);
    if (s->settled)
        cli_row(&table, "%" PRIu64 "\tambiguous decays settled by a photon's momentum", s->settled);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        add_part(&table, &parts[i], whole);
    cli_print_table(&table, stderr);
}
