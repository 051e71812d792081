/* swage reweight */
#include <inttypes.h>
#include <unistd.h>

#include "cli.h"
#include "files/ntuples.h"
#include "files/weights_file.h"
#include "guard.h"
#include "progress.h"
#include "summary.h"
#include "wcxf.h"
#include "weights.h"

enum { MOST_THREADS = 1024 };

typedef struct job {
    cli_schemes schemes;
    cli_ntuples ntuples;
    cli_weights_file weights;
    swage_writer *writer; /* or NULL */
    cli_progress bar;
    cli_weight_sums *sums; /* for each scheme */
    char *error;           /* of the first batch that could not be delivered */
} job;

static job the_job; /* static, for discard_outputs */

static void discard_outputs(void) {
    cli_discard_weights(&the_job.weights);
    swage_writer_free(the_job.writer);
}

/* ---- Before the events ---- */

static bool is_on(const swage_run *run, const char *group, const char *name) {
    swage_value value;
    cli_check(swage_get_option(run, group, name, &value, NULL, NULL));
    return value.numbers[0] != 0;
}

/* Saved events need no plugins. They bring their settings, so that the card needs only its
 * histograms. */
static swage_run *new_run(const cli_arguments *arguments) {
    swage_run *run = cli_run_with_plugins(arguments);
    for (size_t i = 1; i < arguments->n_operands; i++)
        if (swage_identify_file(arguments->operands[i]) == SWAGE_FILE_OTHER) {
            cli_need_plugins(run);
            return run;
        }
    if (!swage_name(run, SWAGE_LIST_PREFIXES, NULL, 0)) { /* it would refuse to start */
        swage_run_free(run);
        run = cli_new_run();
    }
    cli_check(swage_load_file(run, arguments->operands[1], "", false));
    return run;
}

/* Asking for a specialization's weights does not take the general ones out of saved events. */
static void add_specialization(swage_run *run, const char *name) {
    const bool general = is_on(run, "Hammer", "CalcGeneralWeights");
    cli_check(swage_specialize_weights(run, name, true));
    cli_check(swage_set_flag(run, "Hammer", "CalcGeneralWeights", general));
}

static swage_run *set_up(const cli_arguments *arguments, cli_schemes *schemes) {
    const char *card = arguments->operands[0];
    if (swage_identify_file(card) != SWAGE_FILE_OTHER)
        cli_bad_usage("%s is a run file, and the card comes first", card);
    swage_run *run = new_run(arguments);
    cli_check(swage_read_card(run, card));
    cli_apply_options(run, arguments);
    if (cli_value(arguments, "normalize"))
        cli_check(swage_set_flag(run, "Swage", "Normalize", true));
    cli_apply_point(run, arguments);

    /* By the card's own switch, since the start may turn it on for the sake of a histogram. */
    const char *specialization = cli_specialization(arguments, run);
    if (specialization && *specialization)
        add_specialization(run, specialization);
    else if (!is_on(run, "Hammer", "CalcGeneralWeights") && cli_value(arguments, "weights"))
        specialization =
            cli_chosen(arguments, "specialization", run, SWAGE_LIST_WEIGHT_SPECIALIZATIONS, NULL);
    else if (!is_on(run, "Hammer", "CalcGeneralWeights"))
        specialization = swage_name(run, SWAGE_LIST_WEIGHT_SPECIALIZATIONS, NULL, 0);
    schemes->specialization = specialization ? specialization : "";
    cli_check_specialized(run, schemes->specialization);
    cli_check(swage_start(run));

    schemes->run = run;
    schemes->n = cli_list_size(run, SWAGE_LIST_SCHEMES, NULL);
    if (!schemes->n)
        cli_fail("%s has no scheme to reweight to; it needs FormFactors: NumeratorSchemes. "
                 "'swage info EVENTS' prints a card to start from",
                 card);
    schemes->names = cli_zeros(schemes->n + 1, sizeof(char *));
    for (size_t s = 0; s < schemes->n; s++)
        schemes->names[s] = swage_name(run, SWAGE_LIST_SCHEMES, NULL, s);
    if (is_on(run, "Swage", "DenominatorWeights"))
        schemes->names[schemes->n++] = SWAGE_INPUT_SCHEME;
    cli_check(swage_sheet_new(run, NULL, schemes->specialization, &schemes->sheet));
    cli_add_wcxf_points(run, schemes->sheet, arguments);
    return run;
}

static void guard_outputs(const job *j, const cli_arguments *arguments, const char *run_file) {
    cli_guard_output(j->schemes.run, arguments, run_file);
    for (size_t i = 0; i < j->weights.n_paths; i++) {
        const char *path = j->weights.paths[i];
        cli_guard_output(j->schemes.run, arguments, path);
        if (swage_identify_file(path) != SWAGE_FILE_OTHER)
            cli_fail("the output %s is a run file, and would be lost; choose another name", path);
    }
}

static void open_outputs(job *j, const char *run_file) {
    cli_cleanup = discard_outputs;
    if (run_file)
        cli_check(swage_writer_open(run_file, &j->writer));
    cli_open_weights(&j->weights, j->schemes.run, j->schemes.sheet);
}

/* ---- Each batch ---- */

/* A failure waits for its batch's turn, so that the one reported does not depend on the threads. */
static bool prepare(void *context, const swage_batch *batch, const swage_progress *progress,
                    void **out) {
    const job *j = context;
    const uint64_t before = j->weights.n_paths > 1 ? progress->first_of_input : 0;
    *out = cli_zeros(1, sizeof(cli_weights));
    cli_weigh(&j->schemes, batch, progress->first_event - before, cli_weights_are_csv(&j->weights),
              *out);
    return true;
}

/* Keeps the message of a failure, if there is one. */
static bool goes_on(job *j, const char *error) {
    if (error)
        j->error = cli_format("%s", error);
    return !error;
}

static bool deliver(void *context, const swage_batch *batch, const swage_progress *progress,
                    void *out) {
    job *j = context;
    const cli_weights *weights = out;
    if (!goes_on(j, weights->error) ||
        (weights->csv && !goes_on(j, cli_write_csv(&j->weights, weights->csv, weights->csv_size))))
        return false;
    for (size_t s = 0; s < j->schemes.n; s++)
        cli_add_sums(&j->sums[s], &weights->sums[s]);
    cli_show_progress(&j->bar, progress, progress->first_event + swage_batch_size(batch));
    return true;
}

static bool take(void *context, const swage_rows *rows) {
    job *j = context;
    return goes_on(j, cli_write_rows(&j->weights, rows, cli_tree_of(&j->ntuples, rows->input)));
}

static void release(void *context, void *out) {
    (void)context;
    cli_weights_release(out);
    free(out);
}

/* ---- After the events ---- */

static void print_weights(const job *j, const swage_summary *summary) {
    if (!summary->ok)
        return;
    cli_table table = {.columns = "lr"};
    const char *specialization = j->schemes.specialization;
    cli_row(&table, "scheme%s%s\tmean weight\tlargest weight\teffective sample size",
            *specialization ? ", in " : "", specialization);
    for (size_t s = 0; s < j->schemes.n; s++) {
        const cli_weight_sums *sums = &j->sums[s];
        const double effective =
            sums->sum_of_squares > 0 ? sums->sum / sums->sum_of_squares * sums->sum : 0;
        cli_row(&table, "%s\t%#.6g\t%#.6g\t%.1f", j->schemes.names[s],
                sums->sum / (double)summary->ok, sums->largest, effective);
    }
    cli_print_table(&table, stderr);
}

/* The weights file says what became of each event, so it is kept even if none is ok. */
static void finish(job *j, swage_run *run, const swage_summary *summary,
                   const cli_arguments *arguments) {
    const bool may_be_empty = cli_value(arguments, "allow-empty");
    if (j->writer && (summary->ok || may_be_empty))
        cli_check(swage_writer_finish(j->writer, run));
    if (summary->events || may_be_empty)
        cli_commit_weights(&j->weights);
    cli_print_summary(summary, cli_value(arguments, "full-summary"));
    print_weights(j, summary);
    if (!summary->events && !may_be_empty)
        cli_fail("the input has no event");
    if (!summary->ok && !may_be_empty)
        cli_fail("no event is ok%s", summary->unmatched
                                         ? "; compare the card's Processes with the decays that "
                                           "'swage info EVENTS' finds"
                                         : "");
    swage_sheet_check(j->schemes.sheet);
    if (!j->writer && !j->weights.n_paths)
        cli_warn("nothing was saved: -o saves histograms and rates, and --weights the weights");
    if (cli_value(arguments, "strict") && summary->failed)
        cli_fail("--strict was given, and not every event could be reweighted");
}

static void check_flags(const job *j, const cli_arguments *arguments, const char *run_file) {
    if (cli_value(arguments, "keep-events") && !run_file)
        cli_bad_usage("--keep-events needs a run file to keep them in: add -o RUN");
    for (size_t i = 0; run_file && i < j->weights.n_paths; i++)
        if (cli_same_output(run_file, j->weights.paths[i]))
            cli_bad_usage("-o and --weights name the same file");
}

static void release_job(job *j, swage_run *run) {
    cli_cleanup = NULL;
    discard_outputs();
    cli_weights_file_release(&j->weights);
    cli_ntuples_release(&j->ntuples);
    free(j->sums);
    free(j->schemes.names);
    swage_sheet_free(j->schemes.sheet);
    swage_run_free(run);
}

static int reweight(const cli_arguments *arguments) {
    const char *run_file = cli_value(arguments, "output");
    const char *weights_file = cli_value(arguments, "weights");
    job *j = &the_job;
    swage_reweight_request request = {.size = sizeof request,
                                      .inputs = arguments->operands + 1,
                                      .n_inputs = arguments->n_operands - 1,
                                      .threads =
                                          (unsigned)cli_count(arguments, "threads", MOST_THREADS),
                                      .context = j,
                                      .prepare = prepare,
                                      .deliver = deliver,
                                      .release = release,
                                      .take = take};
    j->weights = cli_name_weights(weights_file, request.inputs, request.n_inputs);
    check_flags(j, arguments, run_file);

    swage_run *run = set_up(arguments, &j->schemes);
    j->sums = cli_zeros(j->schemes.n, sizeof *j->sums);
    guard_outputs(j, arguments, run_file);
    j->ntuples.threads = request.threads;
    cli_read_ntuples(&j->ntuples, run, request.inputs, request.n_inputs, weights_file != NULL);
    open_outputs(j, run_file);
    request.sheet = j->weights.format != SWAGE_TABLE_NONE ? j->schemes.sheet : NULL;
    request.events = cli_value(arguments, "keep-events") ? j->writer : NULL;
    j->bar = cli_start_progress();
    if (weights_file && !strcmp(weights_file, "-") && isatty(STDOUT_FILENO))
        j->bar.visible = false;
    swage_summary *summary;
    if (swage_reweight(run, &request, &summary) != SWAGE_OK)
        cli_fail("%s", j->error ? j->error : swage_error());
    cli_status_line("");
    finish(j, run, summary, arguments);
    swage_free(summary);
    release_job(j, run);
    return CLI_DONE;
}

const cli_command reweight_command = {
    .name = "reweight",
    .summary = "reweight events, to weights and to histograms in a run file",
    .usage = "CARD EVENTS... [-o RUN] [--weights FILE] [-j THREADS]",
    .details =
        "EVENTS are HepMC or CSV files, plain or gzip; ROOT files, as FILE or FILE:TREE;\n"
        "Parquet files; or run files with saved events. - is standard input.\n"
        "'swage info EVENTS' prints a card to start from.\n"
        "--weights writes ROOT, Parquet or gzip if FILE ends in .root, .parquet or .gz, and\n"
        "else CSV. With {name}, {dir} or {n} in FILE, each input gets a file of its own.\n"
        "--wc and --shift apply to the weights. Histograms hold every point at once, and\n"
        "'swage eval' chooses one later.\n",
    .example =
        "swage reweight card.yml events.hepmc.gz -o run.swage\n"
        "swage reweight card.yml events.hepmc.gz --weights - --wc BtoCTauNu:T_qLlL=0.1-0.2i\n",
    .flags =
        (const cli_flag[]){
            {"output", 'o', "RUN", "save histograms and rates in this run file"},
            {"weights", 0, "FILE", "write each event's weights; - is standard output"},
            {"threads", 'j', "THREADS", "default: one for each processor"},
            CLI_WC_FLAG,
            CLI_SHIFT_FLAG,
            {"set", 0, "YAML", "set options, after the card"},
            {"specialization", 0, "NAME", "give the weights within this one of the card's"},
            {"normalize", 0, NULL, "multiply weights by the old over the new rates"},
            {"keep-events", 0, NULL, "save the events in RUN, to reweight or rebin later"},
            {"full-summary", 0, NULL, "list every decay that was passed over, however rare"},
            {"strict", 0, NULL, "exit with status 1 if any event fails"},
            {"allow-empty", 0, NULL,
             "save and succeed even if no event is ok, as for one shard of many"},
            {0}},
    .least = 2,
    .most = CLI_ANY,
    .run = reweight,
};
