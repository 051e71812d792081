/* swage cite */
#include "cli.h"

/* An older file has only the papers' numbers. It is cited whether or not the plugins suit it. */
static void complete_entries(swage_run *run) {
    swage_set_log(run, NULL, NULL, SWAGE_ERROR, 0);
    (void)swage_load_plugins(run, NULL);
}

static int cite(const cli_arguments *arguments) {
    swage_run *run = cli_new_run();
    const char *path = arguments->operands[0];
    /* A run file has its own entries. Hammer's files only name their classes, as a card does. */
    const swage_file_kind kind = swage_identify_file(path);
    if (kind != SWAGE_FILE_RUN) {
        cli_check(swage_load_plugins(run, NULL));
        cli_need_plugins(run);
    }
    cli_check(kind == SWAGE_FILE_OTHER ? swage_read_card(run, path)
                                       : swage_load_file(run, path, "", false));
    if (kind == SWAGE_FILE_RUN)
        complete_entries(run);
    char *bibtex;
    cli_check(swage_citations(run, kind != SWAGE_FILE_RUN, &bibtex));
    if (!*bibtex)
        cli_warn("%s uses nothing that has a citation", path);
    fputs(bibtex, stdout);
    swage_free(bibtex);
    swage_run_free(run);
    return CLI_DONE;
}

const cli_command cite_command = {
    .name = "cite",
    .summary = "print BibTeX for what a run used",
    .usage = "RUN | CARD",
    .details = "A run file gives the amplitudes, form factors and rates that its events used.\n"
               "A card gives the form factors that its schemes name.\n",
    .example = "swage cite run.swage > swage.bib\n",
    .least = 1,
    .most = 1,
    .run = cite,
};
