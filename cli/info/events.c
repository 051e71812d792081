/* swage info EVENTS: what a sample holds, and a card that reweights it. */
#include <inttypes.h>

#include "../files/survey.h"
#include "census.h"
#include "info.h"
#include "lines.h"

enum { MOST_ROWS = 20 };

/* What the starter card takes, of those that a transition has: for the new model one with all
 * form factors and with variations, and for the old one what EvtGen's decay files mostly use. */
static const char *const new_models[] = {"BLPRVar", "BLRVar", "BLRSVar", "LSPRVar", "BGLVar",
                                         "BCLVar",  "BSZVar", "GKvD",    "RCT",     NULL};
static const char *const old_models[] = {"ISGW2", "PCR", "Kiselev", "RCT", NULL};

static const char *suggest(const swage_run *run, const char *prefix, const char *const *wanted) {
    const char *name;
    for (; *wanted; wanted++)
        for (size_t i = 0; (name = swage_name(run, SWAGE_LIST_PARAMETRIZATIONS, prefix, i)); i++)
            if (!strcmp(name, *wanted))
                return name;
    name = swage_name(run, SWAGE_LIST_PARAMETRIZATIONS, prefix, 0);
    return name ? name : "\"\"";
}

static void put_scheme(FILE *card, const cli_census *census, const char *margin, bool is_input) {
    cli_table table = {.columns = "l", .margin = margin};
    for (size_t i = 0; i < census->prefixes.n; i++) {
        const char *prefix = census->prefixes.entries[i]->name;
        /* With decay files, the decays below that of the b hadron stay as they were generated. */
        if (census->decay_files && *prefix != 'B' && strncmp(prefix, "Lb", 2) != 0)
            continue;
        char *choices = cli_list_text(census->run, SWAGE_LIST_PARAMETRIZATIONS, prefix);
        cli_row(&table, "%s: %s", prefix,
                suggest(census->run, prefix, is_input ? old_models : new_models));
        if (is_input)
            cli_cells(&table, "# one of %s", choices);
        free(choices);
    }
    cli_print_table(&table, card);
}

static void put_denominator(FILE *card, const cli_census *census) {
    if (census->decay_files) {
        fprintf(card, "  Denominator:\n%s", census->decay_files);
        return;
    }
    fputs("  # A guess, as the events do not say: put in what they were generated with,\n"
          "  # or name EvtGen's decay files, as in DecayFile: [DECAY.DEC, signal.dec].\n"
          "  Denominator:\n",
          card);
    put_scheme(card, census, "    ", true);
}

static void put_processes(FILE *card, const cli_census *census) {
    fputs("Processes:\n  Include:\n", card);
    for (size_t i = 0; i < census->wanted.n; i++)
        fprintf(card, "    - %s\n", census->wanted.entries[i]->name);
}

static bool has_column(const cli_census *census, const char *name) {
    for (size_t i = 0; i < census->columns.n; i++)
        if (!strcmp(census->columns.entries[i]->name, name))
            return true;
    return false;
}

/* For the caller to free; NULL if there is nothing to reweight. */
static char *starter_card(const cli_census *census, const cli_survey *survey) {
    if (!census->wanted.n)
        return NULL;
    char *text;
    size_t size;
    FILE *card = cli_need(open_memstream(&text, &size));
    swage_column_need *needs;
    size_t n_needs;
    if (swage_table_needs(census->run, &needs, &n_needs) == SWAGE_OK && !*survey->section)
        fputs("# For a table, add the Columns section that these decays were read with.\n", card);
    swage_free(needs);
    put_processes(card, census);
    fputs("FormFactors:\n  NumeratorSchemes:\n    Nominal:\n", card);
    put_scheme(card, census, "      ", false);
    put_denominator(card, census);
    bool light = false; /* a hadron without charm leaves more to the leptons */
    for (size_t i = 0; i < census->prefixes.n; i++) {
        const char *prefix = census->prefixes.entries[i]->name, *to = strstr(prefix, "to");
        light |= *prefix == 'B' && to && !strchr("DJ", to[2]);
    }
    fprintf(card,
            "Histograms:\n  q2:\n    Axes:\n      - {Of: %s, Bins: %d, Range: [0, %d]}\n"
            "    Flow: true\n",
            has_column(census, "q2") ? "\"truth:q2\"" : "q2", light ? 14 : 12, light ? 28 : 12);
    cli_put_section(survey, card);
    return cli_need(fclose(card) == 0 ? text : NULL);
}

static void print_tally(const cli_tally *tally, const char *heading, bool with_amplitudes) {
    if (!tally->n)
        return;
    cli_table table = {.columns = "rl", .margin = "# "};
    puts("#");
    cli_row(&table, "count\t%s", heading);
    size_t left_out = 0;
    for (size_t i = 0; i < tally->n; i++) {
        const cli_entry *entry = tally->entries[i];
        if (i >= MOST_ROWS && !entry->amplitude) {
            left_out++;
            continue;
        }
        cli_row(&table, "%" PRIu64 "\t%s", entry->count, entry->name);
        if (with_amplitudes)
            cli_cells(&table, "%s\t%s", entry->amplitude ? entry->amplitude : "none",
                      entry->prefix ? entry->prefix : "");
    }
    cli_print_table(&table, stdout);
    if (left_out)
        printf("# and %zu more; --format json has all\n", left_out);
}

static void print_text(const cli_census *census, const char *path, const char *card) {
    cli_table table = {.columns = "l", .margin = "# "};
    cli_row(&table,
            "%s: %" PRIu64 " events, %" PRIu64 " b-hadron decays, %" PRIu64
            " with radiative photons",
            path, census->events, census->trees, census->radiative);
    cli_print_table(&table, stdout);
    print_tally(&census->chains, "decay chain, or its conjugate", false);
    print_tally(&census->vertices, "vertex\tamplitude\tform factors", true);
    cli_print_lines(census);
    print_tally(&census->failures, "cannot be reweighted", false);
    print_tally(&census->columns, "column", false);
    if (card)
        printf("\n%s", card);
    else
        puts("#\n# No b decay has an amplitude. 'swage list --amplitudes' has those that do.");
}

static void add_text(cJSON *object, const char *key, const char *text) {
    cJSON_AddItemToObject(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static void add_tally(cJSON *json, const char *key, const cli_tally *tally, bool with_amplitudes) {
    cJSON *array = cJSON_AddArrayToObject(json, key);
    for (size_t i = 0; i < tally->n; i++) {
        cJSON *item = cJSON_CreateObject();
        cJSON_AddItemToArray(array, item);
        add_text(item, "name", tally->entries[i]->name);
        cJSON_AddNumberToObject(item, "count", (double)tally->entries[i]->count);
        if (with_amplitudes) {
            add_text(item, "amplitude", tally->entries[i]->amplitude);
            add_text(item, "prefix", tally->entries[i]->prefix);
        }
    }
}

static void print_json(const cli_census *census, const cli_survey *survey, const char *card) {
    cJSON *json = cJSON_CreateObject();
    cli_add_survey(survey, json);
    cJSON_AddNumberToObject(json, "events", (double)census->events);
    cJSON_AddNumberToObject(json, "decays", (double)census->trees);
    cJSON_AddNumberToObject(json, "radiative", (double)census->radiative);
    add_tally(json, "chains", &census->chains, false);
    add_tally(json, "vertices", &census->vertices, true);
    cli_add_lines(census, json);
    add_tally(json, "failures", &census->failures, false);
    add_tally(json, "columns", &census->columns, false);
    add_text(json, "card", card);
    cli_print_json(json);
}

void cli_describe_events(const cli_arguments *arguments, bool json) {
    cli_census census = {.most_events = cli_count(arguments, "first", INT64_MAX)};
    census.run = cli_run_with_plugins(arguments);
    cli_apply_options(census.run, arguments);
    cli_warn_without_plugins(census.run);
    census.decay_files = cli_take_decay_files(census.run, arguments);
    cli_survey survey = {0};
    cli_survey_file(&survey, census.run, arguments->operands);
    if (!json)
        cli_print_survey(&survey);
    if (survey.input)
        cli_take_census(&census, survey.input);
    char *card = starter_card(&census, &survey);
    if (json)
        print_json(&census, &survey, card);
    else if (survey.input)
        print_text(&census, survey.input, card);
    if (!json && !card)
        cli_put_section(&survey, stdout);
    free(card);
    cli_survey_release(&survey);
    free(census.decay_files);
    cli_census_release(&census);
    swage_run_free(census.run);
}
