/* swage info RUN: the library's description of a file, for people. */
#include "info.h"

static void heading(cli_table *table, const char *title) {
    if (table->n_rows)
        printf("\n%s:\n", title);
    cli_print_table(table, stdout);
}

static void add_joined(cli_table *table, const cJSON *array, const char *separator) {
    char *text = cli_json_join(array, separator);
    cli_cells(table, "%s", text);
    free(text);
}

/* A row for each member of an object. */
static void add_members(cli_table *table, const char *name, const cJSON *object) {
    if (!object || !object->child)
        cli_row(table, "%s", name);
    const cJSON *item;
    cJSON_ArrayForEach(item, object) {
        char *value = cli_need(cJSON_PrintUnformatted(item));
        cli_row(table, "%s\t%s: %s", item == object->child ? name : "", item->string,
                cJSON_IsString(item) ? item->valuestring : value);
        cJSON_free(value);
    }
}

static void print_settings(const cJSON *file) {
    cli_table table = {.columns = "l", .margin = "  "};
    const cJSON *item;
    cJSON_ArrayForEach(item, cli_member(file, "schemes")) add_members(&table, item->string, item);
    add_members(&table, SWAGE_INPUT_SCHEME, cli_member(file, "input_scheme"));
    const cJSON *decay_files = cli_member(file, "decay_files");
    if (decay_files) {
        cli_row(&table, "\tDecayFile:");
        add_joined(&table, cli_member(decay_files, "paths"), ", ");
    }
    heading(&table, "Schemes");
    cJSON_ArrayForEach(item, cli_member(decay_files, "lines"))
        cli_row(&table, "%s\t%s\t%s", cli_json_text(item, "decay"), cli_json_text(item, "place"),
                cli_json_text(item, "model"));
    heading(&table, "Lines of the decay files that were used");

    for (const char *const *key = (const char *[]){"include", "forbid", NULL}; *key; key++)
        cJSON_ArrayForEach(item, cli_member(file, *key)) {
            cli_row(&table, "%s", *key);
            add_joined(&table, item, ", ");
        }
    cJSON_ArrayForEach(item, cli_member(file, "phase_space")) if (item->child) {
        cli_row(&table, "phase space, %s", item->string);
        add_joined(&table, item, ", ");
    }
    heading(&table, "Processes");

    cJSON_ArrayForEach(item, cli_member(file, "options")) add_members(&table, item->string, item);
    heading(&table, "Options that are not the default");
    cJSON_ArrayForEach(item, cli_member(file, "denominator"))
        add_members(&table, item->string, item);
    heading(&table, "Coefficients of the denominator");
    cJSON_ArrayForEach(item, cli_member(file, "specializations")) {
        cli_row(&table, "%s@%s", cli_json_text(item, "space"), cli_json_text(item, "name"));
        add_joined(&table, cli_member(item, "coordinates"), " ");
    }
    heading(&table, "Specializations");
}

static void add_histogram(cli_table *table, const cJSON *histogram) {
    static const char *const flags[] = {"errors",     "specialized_errors", "flow", "collapse",
                                        "upper_edge", "central_errors",     NULL};
    const cJSON *item;
    cJSON *notes = cJSON_CreateArray();
    for (const char *const *flag = flags; *flag; flag++)
        if (cli_json_value(histogram, *flag) != 0)
            cJSON_AddItemToArray(notes, cJSON_CreateString(*flag));
    cJSON_ArrayForEach(item, cJSON_GetObjectItem(histogram, "float")) {
        char note[256];
        snprintf(note, sizeof note, "floats %s", item->valuestring);
        cJSON_AddItemToArray(notes, cJSON_CreateString(note));
    }
    cli_row(table, "%s", cli_json_text(histogram, "name"));
    add_joined(table, notes, ", ");
    cJSON_Delete(notes);
    cJSON_ArrayForEach(item, cli_member(histogram, "axes")) {
        const cJSON *edges = cli_member(item, "edges");
        const int bins = cJSON_GetArraySize(edges) - 1;
        const char *of = cli_json_text(item, "of");
        cli_row(table, "  axis %s\t%d bin%s from %g to %g", of, bins, bins == 1 ? "" : "s",
                cJSON_GetNumberValue(cJSON_GetArrayItem(edges, 0)),
                cJSON_GetNumberValue(cJSON_GetArrayItem(edges, bins)));
    }
    const double lost = cli_json_value(histogram, "nan_events");
    if (lost > 0)
        cli_row(table, "  left out\t%.0f events that have no value for an axis", lost);
    char *last = cli_format("%s", ""); /* groups of event IDs that read alike share a row */
    cJSON_ArrayForEach(item, cli_member(histogram, "contents")) {
        const char *specialization = cli_json_text(item, "specialization");
        char *groups = cli_json_join(cli_member(item, "depends_on"), ", ");
        char *row = cli_format("  scheme %s%s%s\tdepends on %s", cli_json_text(item, "scheme"),
                               *specialization ? ", in " : "", specialization,
                               *groups ? groups : "nothing");
        if (strcmp(row, last) != 0)
            cli_row(table, "%s", row);
        free(groups);
        free(last);
        last = row;
    }
    free(last);
}

static void print_results(const cJSON *file) {
    cli_table table = {.columns = "l", .margin = "  "};
    const cJSON *item;
    cJSON_ArrayForEach(item, cli_member(file, "histograms")) add_histogram(&table, item);
    heading(&table, "Histograms");
    cJSON_ArrayForEach(item, cli_member(file, "rates")) {
        const char *vertex = cli_json_text(item, "vertex");
        cli_row(&table, "%s", *vertex ? vertex : cli_json_text(item, "id"));
        add_joined(&table, cli_member(item, "schemes"), ", ");
    }
    heading(&table, "Rates");
}

static void print_provenance(const cJSON *file) {
    cli_table table = {.columns = "l", .margin = "  "};
    const cJSON *item;
    cJSON_ArrayForEach(item, cli_member(file, "inputs")) cli_row(
        &table, "%s\t%.0f ok, %.0f unmatched, %.0f failed\tdigest %s", cli_json_text(item, "name"),
        cli_json_value(item, "ok"), cli_json_value(item, "unmatched"),
        cli_json_value(item, "failed"), cli_json_text(item, "digest"));
    heading(&table, "Inputs");
    cJSON_ArrayForEach(item, cli_member(file, "plugins"))
        cli_row(&table, "%s\t%s", cli_json_text(item, "name"), cli_json_text(item, "version"));
    heading(&table, "Plugins");
    cJSON_ArrayForEach(item, cli_member(file, "cards")) {
        cli_row(&table, "# %s", cli_json_text(item, "name"));
        const char *line = cli_json_text(item, "text");
        for (size_t n; *line; line += n + (line[n] != 0))
            cli_row(&table, "%.*s", (int)(n = strcspn(line, "\n")), line);
    }
    heading(&table, "Cards");
}

void cli_describe_run_file(const char *path, bool verify, bool json) {
    char *text;
    cli_check(swage_describe_file(path, verify, &text));
    if (json)
        puts(text);
    cJSON *file = cli_take_json(text);
    const cJSON *warning;
    cJSON_ArrayForEach(warning, cli_member(file, "warnings"))
        cli_warn("%s", cJSON_IsString(warning) ? warning->valuestring : "");
    if (!json) {
        cli_table table = {.columns = "l"};
        const bool ours = strcmp(cli_json_text(file, "format"), "hammer") != 0;
        const char *release = cli_json_text(file, "release");
        cli_row(&table, "%s: saved by %s%s, %.0f bytes, %.0f saved events%s", path,
                ours ? "Swage " : "Hammer", ours && !*release ? "in Hammer's frames" : release,
                cli_json_value(file, "size"), cli_json_value(file, "saved_events"),
                verify ? "; every record is sound" : "");
        cli_print_table(&table, stdout);
        print_settings(file);
        print_results(file);
        print_provenance(file);
    }
    cJSON_Delete(file);
}
