#include "survey.h"

#include <sys/stat.h>

#include "../python.h"

enum { MOST_NAMES = 200, LINE_WIDTH = 98 };

static bool has_columns(const swage_run *run) {
    swage_column_need *needs = NULL;
    size_t n = 0;
    const bool found = swage_table_needs(run, &needs, &n) == SWAGE_OK;
    swage_free(needs);
    return found;
}

static bool seems_to_be_csv(const char *path) {
    struct stat about;
    return (strstr(path, ".csv") || strstr(path, ".tsv")) && stat(path, &about) == 0 &&
           S_ISREG(about.st_mode);
}

/* The library reads a CSV file itself, and lists its columns if their layout is not known. */
static cJSON *describe_csv(cli_survey *survey, const swage_run *run, const char *path) {
    if (has_columns(run) || !seems_to_be_csv(path) || !cli_has_python())
        return NULL;
    cli_start_child(&survey->ntuples.child, "read", 0);
    cJSON *found = cli_describe_ntuple(&survey->ntuples, path);
    if (*cli_json_text(found, "section"))
        return found;
    cJSON_Delete(found);
    return NULL;
}

void cli_survey_file(cli_survey *survey, swage_run *run, const char *const *path) {
    survey->input = *path;
    survey->section = "";
    cli_read_ntuples(&survey->ntuples, run, path, 1, false);
    survey->found = swage_identify_table(*path, NULL) == SWAGE_TABLE_NONE
                        ? describe_csv(survey, run, *path)
                        : cli_describe_ntuple(&survey->ntuples, *path);
    if (!survey->found || has_columns(run))
        return;
    survey->section = cli_json_text(survey->found, "section");
    survey->input = *survey->section ? cli_json_text(survey->found, "input") : NULL;
    if (survey->input)
        cli_check(swage_read_card_text(run, survey->section, "the guessed Columns"));
}

/* A name from the file must not end the comment that it stands in. */
static void put_plain(FILE *stream, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        putc((unsigned char)text[i] < ' ' ? '?' : text[i], stream);
}

/* Breaks the text at spaces into lines of comment. */
static void put_comment(FILE *stream, const char *first, const char *others, const char *text) {
    for (const char *margin = first; *text; margin = others) {
        size_t length = strcspn(text, " ");
        for (size_t more = length; text[length]; length = more) {
            more += 1 + strcspn(text + more + 1, " ");
            if (strlen(margin) + more > LINE_WIDTH)
                break;
        }
        fputs(margin, stream);
        put_plain(stream, text, length);
        putc('\n', stream);
        text += length + (text[length] != 0);
    }
}

static void print_names(const cJSON *table) {
    const cJSON *names = cli_member(table, "columns"), *name;
    cJSON *first = cJSON_CreateArray();
    int n = 0;
    cJSON_ArrayForEach(name, names) {
        if (n++ < MOST_NAMES)
            cJSON_AddItemToArray(first, cJSON_CreateStringReference(name->valuestring));
    }
    char *list = cli_json_join(first, ", ");
    char *text = cli_format("The columns of %s: %s%s", cli_json_text(table, "name"), list,
                            n > MOST_NAMES ? ", and more; --format json has all" : "");
    puts("#");
    put_comment(stdout, "# ", "#   ", text);
    free(text);
    free(list);
    cJSON_Delete(first);
}

void cli_print_survey(const cli_survey *survey) {
    if (!survey->found)
        return;
    const cJSON *tables = cli_member(survey->found, "tables"), *item;
    cli_table table = {.columns = "lrrl", .margin = "# "};
    cli_row(&table, "table\trows\tcolumns\tlayout");
    cJSON_ArrayForEach(item, tables) {
        const char *layout = cli_json_text(item, "layout");
        cli_row(&table, "%s", cli_json_text(item, "name"));
        if (cJSON_IsNumber(cli_member(item, "rows")))
            cli_cells(&table, "%.0f", cli_json_value(item, "rows"));
        else
            cli_cells(&table, "-");
        cli_cells(&table, "%d\t%s", cJSON_GetArraySize(cli_member(item, "columns")),
                  *layout ? layout : "unknown");
    }
    cli_print_table(&table, stdout);
    if (survey->input) {
        puts("#");
        return;
    }
    cJSON_ArrayForEach(item, tables) { print_names(item); }
    puts("#\n# No layout is known. Write a card with a Columns section, as 'swage manual input'\n"
         "# says, and give it with --card to see the decays.");
}

void cli_put_section(const cli_survey *survey, FILE *card) {
    if (!*survey->section)
        return;
    char *heading = cli_format("These Columns are a guess, for %s.", survey->input);
    put_comment(card, "# ", "# ", heading);
    free(heading);
    const cJSON *guess;
    cJSON_ArrayForEach(guess, cli_member(survey->found, "guesses")) {
        put_comment(card, "# - ", "#   ", guess->valuestring);
    }
    fputs(survey->section, card);
}

void cli_add_survey(const cli_survey *survey, cJSON *json) {
    if (!survey->found)
        return;
    cJSON_AddItemToObject(json, "tables",
                          cJSON_Duplicate(cli_member(survey->found, "tables"), true));
    cJSON_AddItemToObject(json, "guesses",
                          *survey->section
                              ? cJSON_Duplicate(cli_member(survey->found, "guesses"), true)
                              : cJSON_CreateArray());
}

void cli_survey_release(cli_survey *survey) {
    cJSON_Delete(survey->found);
    cli_ntuples_release(&survey->ntuples);
}
