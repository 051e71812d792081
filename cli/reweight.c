/* swage reweight */
#include <inttypes.h>
#include <unistd.h>

#include "cli.h"
#include "guard.h"
#include "progress.h"
#include "weights.h"

enum { MOST_THREADS = 1024, MOST_REASONS = 20 };

typedef struct job {
    cli_schemes schemes;
    bool keep_events;
    swage_output *weights; /* or NULL */
    swage_writer *writer;  /* or NULL */
    cli_progress bar;
    cli_weight_sums *sums; /* for each scheme */
    char *error;           /* of the first batch that could not be delivered */
} job;

/* What a worker makes of a batch. */
typedef struct result {
    cli_weights weights;
    swage_record events;
} result;

static job the_job; /* static, for discard_outputs */

static void discard_outputs(void) {
    swage_output_free(the_job.weights);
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
    return run;
}

static void open_outputs(job *j, const char *run_file, const char *weights_file) {
    cli_cleanup = discard_outputs;
    if (run_file)
        cli_check(swage_writer_open(run_file, &j->writer));
    if (!weights_file)
        return;
    cli_check(swage_output_open(weights_file, &j->weights));
    char *header = cli_weights_header(&j->schemes);
    cli_check(swage_output_write(j->weights, header, strlen(header)));
    free(header);
}

/* ---- Each batch ---- */

/* A failure waits for its batch's turn, so that the one reported does not depend on the threads. */
static bool prepare(void *context, const swage_batch *batch, const swage_progress *progress,
                    void **out) {
    const job *j = context;
    result *r = *out = cli_zeros(1, sizeof *r);
    cli_weigh(&j->schemes, batch, progress->first_event, j->weights, &r->weights);
    if (j->keep_events && !r->weights.error && swage_save_events(batch, &r->events) != SWAGE_OK)
        r->weights.error = cli_format("%s", swage_error());
    return true;
}

static bool deliver(void *context, const swage_batch *batch, const swage_progress *progress,
                    void *out) {
    job *j = context;
    const result *r = out;
    if (r->weights.error ||
        (j->weights && swage_output_write(j->weights, r->weights.csv, r->weights.csv_size)) ||
        (j->keep_events && swage_writer_add_events(j->writer, &r->events))) {
        j->error = cli_format("%s", r->weights.error ? r->weights.error : swage_error());
        return false;
    }
    for (size_t s = 0; s < j->schemes.n; s++)
        cli_add_sums(&j->sums[s], &r->weights.sums[s]);
    cli_show_progress(&j->bar, progress, progress->first_event + swage_batch_size(batch));
    return true;
}

static void release(void *context, void *out) {
    (void)context;
    result *r = out;
    cli_weights_release(&r->weights);
    swage_free(r->events.bytes);
    free(r);
}

/* ---- After the events ---- */

static void print_summary(const job *j, const swage_summary *summary) {
    fprintf(stderr,
            "%" PRIu64 " event%s: %" PRIu64 " ok, %" PRIu64 " unmatched, %" PRIu64 " failed\n",
            summary->events, summary->events == 1 ? "" : "s", summary->ok, summary->unmatched,
            summary->failed);
    cli_table table = {.columns = "rl", .margin = "  "};
    uint64_t others = 0;
    for (size_t i = 0; i < summary->n_failures; i++) {
        const swage_tally *failure = &summary->failures[i];
        if (i < MOST_REASONS)
            cli_row(&table, "%" PRIu64 "\tfailed: %s", failure->events, failure->name);
        else
            others += failure->events;
    }
    if (others)
        cli_row(&table, "%" PRIu64 "\tfailed for other reasons; --weights lists them", others);
    for (size_t i = 0; i < summary->n_repairs; i++)
        if (summary->repairs[i].events)
            cli_row(&table, "%" PRIu64 "\trepaired: %s", summary->repairs[i].events,
                    summary->repairs[i].name);
    cli_print_table(&table, stderr);
    if (!summary->ok)
        return;
    table = (cli_table){.columns = "lr"};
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
    if (j->weights && (summary->events || may_be_empty))
        cli_check(swage_output_commit(j->weights));
    print_summary(j, summary);
    if (!summary->events && !may_be_empty)
        cli_fail("the input has no event");
    if (!summary->ok && !may_be_empty)
        cli_fail("no event is ok%s", summary->unmatched
                                         ? "; compare the card's Processes with the decays that "
                                           "'swage info EVENTS' finds"
                                         : "");
    swage_check_point(run, NULL);
    if (!j->writer && !j->weights)
        cli_warn("nothing was saved: -o saves histograms and rates, and --weights the weights");
    if (cli_value(arguments, "strict") && summary->failed)
        cli_fail("--strict was given, and not every event could be reweighted");
}

static int reweight(const cli_arguments *arguments) {
    const char *run_file = cli_value(arguments, "output");
    const char *weights_file = cli_value(arguments, "weights");
    job *j = &the_job;
    j->keep_events = cli_value(arguments, "keep-events");
    const swage_reweight_request request = {
        .size = sizeof request,
        .inputs = arguments->operands + 1,
        .n_inputs = arguments->n_operands - 1,
        .threads = (unsigned)cli_count(arguments, "threads", MOST_THREADS),
        .context = j,
        .prepare = prepare,
        .deliver = deliver,
        .release = release};
    if (j->keep_events && !run_file)
        cli_bad_usage("--keep-events needs a run file to keep them in: add -o RUN");
    if (run_file && weights_file && cli_same_output(run_file, weights_file))
        cli_bad_usage("-o and --weights name the same file");

    swage_run *run = set_up(arguments, &j->schemes);
    j->sums = cli_zeros(j->schemes.n, sizeof *j->sums);
    cli_guard_output(run, arguments, run_file);
    cli_guard_output(run, arguments, weights_file);
    if (weights_file && swage_identify_file(weights_file) != SWAGE_FILE_OTHER)
        cli_fail("the output %s is a run file, and would be lost; choose another name",
                 weights_file);
    open_outputs(j, run_file, weights_file);
    j->bar = cli_start_progress();
    if (weights_file && !strcmp(weights_file, "-") && isatty(STDOUT_FILENO))
        j->bar.visible = false;
    swage_summary *summary;
    if (swage_reweight(run, &request, &summary) != SWAGE_OK)
        cli_fail("%s", j->error ? j->error : swage_error());
    cli_status_line("");
    finish(j, run, summary, arguments);

    cli_cleanup = NULL;
    discard_outputs();
    swage_free(summary);
    free(j->sums);
    free(j->schemes.names);
    swage_run_free(run);
    return CLI_DONE;
}

const cli_command reweight_command = {
    .name = "reweight",
    .summary = "reweight events, to weights and to histograms in a run file",
    .usage = "CARD EVENTS... [-o RUN] [--weights FILE] [-j THREADS]",
    .details = "EVENTS are HepMC files or tables, plain or gzip, or run files with saved events;\n"
               "- is standard input. 'swage info EVENTS' prints a card to start from.\n"
               "--wc and --shift apply to the weights. Histograms hold every point at once, and\n"
               "'swage eval' chooses one later.\n",
    .example =
        "swage reweight card.yml events.hepmc.gz -o run.swage\n"
        "swage reweight card.yml events.hepmc.gz --weights - --wc BtoCTauNu:T_qLlL=0.1-0.2i\n",
    .flags =
        (const cli_flag[]){
            {"output", 'o', "RUN", "save histograms and rates in this run file"},
            {"weights", 0, "FILE", "write each event's weights as CSV; - is standard output"},
            {"threads", 'j', "THREADS", "default: one for each processor"},
            CLI_WC_FLAG,
            CLI_SHIFT_FLAG,
            {"set", 0, "YAML", "set options, after the card"},
            {"specialization", 0, "NAME", "give the weights within this one of the card's"},
            {"normalize", 0, NULL, "multiply weights by the old over the new rates"},
            {"keep-events", 0, NULL, "save the events in RUN, to reweight or rebin later"},
            {"strict", 0, NULL, "exit with status 1 if any event fails"},
            {"allow-empty", 0, NULL,
             "save and succeed even if no event is ok, as for one shard of many"},
            {0}},
    .least = 2,
    .most = CLI_ANY,
    .run = reweight,
};
