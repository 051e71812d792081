/* swage info */
#include "info.h"

static int info(const cli_arguments *arguments) {
    const char *path = arguments->operands[0];
    const bool json = cli_wants_json(arguments), verify = cli_value(arguments, "verify");
    /* A run file whose first bytes are damaged must not pass --verify as something else. */
    if (verify || swage_identify_file(path) != SWAGE_FILE_OTHER)
        cli_describe_run_file(path, verify, json);
    else
        cli_describe_events(arguments, json);
    return CLI_DONE;
}

const cli_command info_command = {
    .name = "info",
    .summary = "say what a run file or a file of events holds",
    .usage = "RUN [--verify] | EVENTS",
    .details =
        "Of a run file, or a file that Hammer saved: its schemes, histograms and rates, and\n"
        "the cards, inputs and plugins that made it.\n"
        "Of events: their decays, which of these have amplitudes, and a card to start from.\n"
        "Of a ROOT or Parquet file, as FILE or FILE:TREE, also its trees. The card then has the\n"
        "Columns of its layout, if that is LHCb's, Belle II's, NanoAOD, EDM4hep or RapidSim's.\n"
        "With EvtGen's decay files, also the line and the model of each decay.\n"
        "All else is printed as comments, so that the output can be used as that card.\n",
    .example = "swage info run.swage\n"
               "swage info events.hepmc.gz > card.yml\n"
               "swage info events.hepmc.gz --decay-file DECAY.DEC --decay-file signal.dec\n",
    .flags =
        (const cli_flag[]){
            {"verify", 0, NULL, "read and check every record of a run file"},
            {"first", 0, "N", "look at the first N events only"},
            {"card", 0, "CARD", "a card with the Columns of a table of events"},
            {"decay-file", 0, "FILE",
             "a decay file that made the events; repeat it, the main one first"},
            {"particle-table", 0, "FILE",
             "the generator's particle table, if it is not EvtGen's own"},
            {"signal", 0, "ALIAS", "the alias of the signal b hadron in the decay files"},
            CLI_SET_FLAG,
            CLI_FORMAT_FLAG,
            {0}},
    .least = 1,
    .most = 1,
    .run = info,
};
