#include "list_classes.h"

/* A name also stands for its Var class. */
static bool is_called(const char *name, const char *wanted) {
    const size_t n = strlen(wanted);
    return !strncmp(name, wanted, n) && (!name[n] || !strcmp(name + n, "Var"));
}

static bool is_wanted(const char *prefix, const char *name, const char *wanted) {
    const size_t n = strlen(prefix);
    return !wanted || !strcmp(prefix, wanted) || is_called(name, wanted) ||
           (!strncmp(wanted, prefix, n) && is_called(name, wanted + n));
}

static cJSON *choose(swage_run *run, const char *wanted) {
    cJSON *chosen = cJSON_CreateArray();
    cli_nearest nearest = {.wanted = wanted ? wanted : ""};
    const char *prefix, *name;
    for (size_t i = 0; (prefix = swage_name(run, SWAGE_LIST_PREFIXES, NULL, i)); i++) {
        cli_offer(&nearest, prefix);
        for (size_t k = 0; (name = swage_name(run, SWAGE_LIST_PARAMETRIZATIONS, prefix, k)); k++) {
            cli_offer(&nearest, name);
            if (!is_wanted(prefix, name, wanted))
                continue;
            char *text;
            cli_check(swage_describe_classes(run, prefix, name, &text));
            cJSON *one = cli_take_json(text);
            cJSON_AddItemToArray(chosen, cJSON_DetachItemFromArray(one, 0));
            cJSON_Delete(one);
        }
    }
    if (!chosen->child && wanted && nearest.best)
        cli_fail("unknown prefix or parametrization: '%s'; did you mean '%s'?", wanted,
                 nearest.best);
    return chosen;
}

/* The kinds of the coefficients that have an effect: what comes before the '_' in their names. */
static char *currents_of(const cJSON *class) {
    cJSON *kinds = cJSON_CreateObject(), *list = cJSON_CreateArray();
    for (const cJSON *name = cli_member(class, "coefficients")->child; name; name = name->next) {
        char *kind = cli_format("%.*s", (int)strcspn(name->valuestring, "_"), name->valuestring);
        if (strchr(name->valuestring, '_') && !cli_member(kinds, kind)) {
            cJSON_AddNullToObject(kinds, kind);
            cJSON_AddItemToArray(list, cJSON_CreateString(kind));
        }
        free(kind);
    }
    char *text = cli_json_join(list, " ");
    cJSON_Delete(kinds);
    cJSON_Delete(list);
    return text;
}

static bool has_errors_of(const cJSON *class, const char *kind) {
    return !strcmp(cli_json_text(class, "errors"), kind);
}

static void add_row(cli_table *table, const cJSON *class) {
    char *currents = currents_of(class), *papers = cli_json_join(cli_member(class, "arxiv"), ", ");
    const char *errors = has_errors_of(class, "identity") ? "IDENTITY"
                         : has_errors_of(class, "none")   ? ""
                                                          : cli_json_text(class, "errors");
    cli_row(table, "%s\t%s\t%.0d\t%s\t%s", cli_json_text(class, "prefix"),
            cli_json_text(class, "name"), cJSON_GetArraySize(cli_member(class, "variations")),
            errors, currents);
    if (cli_json_value(class, "scale") > 0 && strpbrk(currents, "ST"))
        cli_cells(table, "%.3g", cli_json_value(class, "scale"));
    else
        cli_cells(table, "%s", "");
    cli_cells(table, "%s\t%s%s%s%s", cli_json_text(class, "plugin"), cli_json_text(class, "help"),
              *papers ? " (arXiv:" : "", papers, *papers ? ")" : "");
    free(currents);
    free(papers);
}

/* A set's notes come once, with its Var class if it has one. */
static void print_notes(const cJSON *class) {
    const bool is_set = *cli_json_text(class, "form");
    if (is_set ? class->next &&
                     is_called(cli_json_text(class->next, "key"), cli_json_text(class, "key"))
               : !has_errors_of(class, "published"))
        return;
    cli_table table = {.columns = "l"};
    cli_row(&table, "%s", "");
    cli_row(&table, "%s %s%s%s", cli_json_text(class, "prefix"), cli_json_text(class, "name"),
            is_set ? ", a set of the form " : "", cli_json_text(class, "form"));
    if (!has_errors_of(class, "none"))
        cli_row(&table, "  Errors: %s.", cli_json_text(class, "source"));
    for (const cJSON *note = cli_member(class, "notes")->child; note; note = note->next)
        cli_row(&table, "  %s", note->valuestring);
    cli_print_table(&table, stdout);
}

static void print_classes(const cJSON *classes) {
    cli_table table = {.columns = "llrllrl"};
    bool has_identity = false;
    cli_row(&table, "prefix\tname\tvariations\terrors\tcurrents\tscale/GeV\tplugin\tdescription");
    for (const cJSON *class = classes->child; class; class = class->next) {
        add_row(&table, class);
        has_identity = has_identity || has_errors_of(class, "identity");
    }
    cli_print_table(&table, stdout);
    if (has_identity)
        puts(
            "\nWarning: a class marked IDENTITY has no errors. A shift of 1 moves its parameter by "
            "1,\nunless a card gives it the option Covariance.");
    for (const cJSON *class = classes->child; class; class = class->next)
        print_notes(class);
}

void cli_list_classes(swage_run *run, const char *wanted, bool as_json) {
    cJSON *classes = choose(run, wanted);
    if (as_json) {
        cli_print_json(classes);
        return;
    }
    if (classes->child)
        print_classes(classes);
    cJSON_Delete(classes);
}
