/* swage list */
#include "list_classes.h"

static void check_prefix(const swage_run *run, const char *prefix) {
    cli_nearest nearest = {.wanted = prefix};
    const char *name;
    for (size_t i = 0; (name = swage_name(run, SWAGE_LIST_PREFIXES, NULL, i)); i++) {
        if (!strcmp(name, prefix))
            return;
        cli_offer(&nearest, name);
    }
    if (nearest.best)
        cli_fail("unknown prefix: '%s'; did you mean '%s'?", prefix, nearest.best);
}

/* Whether an amplitude belongs to a transition. */
static bool has_prefix(const cJSON *item, const char *prefix) {
    const cJSON *signature;
    cJSON_ArrayForEach(
        signature,
        cli_member(item, "signatures")) if (!strcmp(cli_json_text(signature, "transition"),
                                                    prefix)) return true;
    return false;
}

static int by_name(const void *a, const void *b) {
    const cJSON *x = *(const cJSON *const *)a, *y = *(const cJSON *const *)b;
    return strcmp(cli_json_text(x, "name"), cli_json_text(y, "name"));
}

/* A sorted copy, of the items with that prefix if one is given. */
static cJSON *choose(const cJSON *all, const char *prefix) {
    const cJSON **items = cli_zeros((size_t)cJSON_GetArraySize(all), sizeof(void *)), *item;
    size_t n = 0;
    cJSON_ArrayForEach(item, all) if (!prefix || has_prefix(item, prefix)) items[n++] = item;
    qsort(items, n, sizeof(void *), by_name);
    cJSON *chosen = cJSON_CreateArray();
    for (size_t i = 0; i < n; i++)
        cJSON_AddItemToArray(chosen, cJSON_Duplicate(items[i], true));
    free(items);
    return chosen;
}

static void add_amplitude(cli_table *table, const cJSON *item) {
    cli_row(table, "%s\t%s\t%s\t%s", cli_json_text(item, "name"), cli_json_text(item, "kind"),
            cli_json_text(item, "plugin"), cli_json_text(item, "help"));
}

static void add_plugin(cli_table *table, const cJSON *item) {
    cli_row(table, "%s\t%s\t%s", cli_json_text(item, "name"), cli_json_text(item, "version"),
            cli_json_text(item, "path"));
}

static void add_described(cli_table *table, const cJSON *item) {
    cli_row(table, "%s\t%s\t%s", cli_json_text(item, "name"), cli_json_text(item, "plugin"),
            cli_json_text(item, "help"));
}

/* Each has the flag of its key. Only the first takes a prefix. */
static const struct listing {
    const char *key, *columns, *heading;
    void (*add_row)(cli_table *table, const cJSON *item);
} listings[] = {
    {"amplitudes", "l", "name\tkind\tplugin\tdescription", add_amplitude},
    {"plugins", "l", "name\tversion\tpath", add_plugin},
    {"models", "l", "name\tplugin\tdescription", add_described},
    {"corrections", "l", "name\tplugin\tdescription", add_described},
};

static void list_table(const swage_run *run, const struct listing *listing, const char *prefix,
                       bool json) {
    if (prefix)
        check_prefix(run, prefix);
    char *text;
    cli_check(swage_describe_plugins(run, &text));
    cJSON *all = cli_take_json(text), *chosen = choose(cli_member(all, listing->key), prefix);
    cli_table table = {.columns = listing->columns};
    const cJSON *item;
    if (chosen->child)
        cli_row(&table, "%s", listing->heading);
    cJSON_ArrayForEach(item, chosen) listing->add_row(&table, item);
    cli_print_either(json, &table, chosen);
    cJSON_Delete(all);
}

/* Returns NULL if no flag asks for a listing. */
static const struct listing *find_listing(const cli_arguments *arguments) {
    const struct listing *found = NULL;
    for (size_t i = 0; i < sizeof listings / sizeof listings[0]; i++) {
        if (!cli_value(arguments, listings[i].key))
            continue;
        if (found || (i > 0 && arguments->operands[0]))
            cli_bad_usage("--%s goes with neither --%s nor a prefix", listings[i].key,
                          (found ? found : listings)->key);
        found = &listings[i];
    }
    return found;
}

static int list(const cli_arguments *arguments) {
    const char *prefix = arguments->operands[0];
    const bool json = cli_wants_json(arguments);
    const struct listing *listing = find_listing(arguments);

    swage_run *run = cli_run_with_plugins(arguments);
    cli_warn_without_plugins(run);
    if (listing)
        list_table(run, listing, prefix, json);
    else
        cli_list_classes(run, prefix, json);
    swage_run_free(run);
    return CLI_DONE;
}

const cli_command list_command = {
    .name = "list",
    .summary = "list the form-factor parametrizations, amplitudes or plugins",
    .usage = "[PREFIX | NAME]",
    .details = "For each class it shows where its errors come from, the coefficients that have an\n"
               "effect with it (Scalar, Vector, Tensor), and the scale at which it takes them.\n"
               "Plugins are looked for in the folders of SWAGE_PLUGIN_PATH, then in\n"
               "$XDG_DATA_HOME/swage/plugins, then in the installed folder.\n",
    .example = "swage list 'BtoD*'\nswage list HPQCD2023\n",
    .flags =
        (const cli_flag[]){{"amplitudes", 0, NULL, "list the amplitudes"},
                           {"plugins", 0, NULL, "list the plugins"},
                           {"models", 0, NULL, "list the models that a decay file may have"},
                           {"corrections", 0, NULL, "list the corrections, such as line shapes"},
                           CLI_CARD_FLAG,
                           CLI_FORMAT_FLAG,
                           {0}},
    .most = 1,
    .run = list,
};
