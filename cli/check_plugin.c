/* swage check-plugin */
#include <errno.h>
#include <stdarg.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check/check.h"

static bool has_failed;

void check_report(check_verdict verdict, const char *check, const char *format, ...) {
    static const char *const words[] = {"ok", "note", "FAIL"};
    va_list arguments;
    va_start(arguments, format);
    printf("  %-4s  %-11s  ", words[verdict], check);
    vprintf(format, arguments);
    putchar('\n');
    fflush(stdout);
    va_end(arguments);
    has_failed = has_failed || verdict == CHECK_FAIL;
}

bool check_call(const char *check, swage_status status) {
    if (status != SWAGE_OK)
        check_report(CHECK_FAIL, check, "%s", swage_error());
    return status == SWAGE_OK;
}

check_codes check_read_codes(const cJSON *array) {
    check_codes codes = {0};
    for (const cJSON *code = array->child; code && codes.n < SWAGE_MAX_LEGS; code = code->next)
        codes.pdg[codes.n++] = code->valueint;
    return codes;
}

const cJSON *check_find(const cJSON *all, const char *list, const char *key, const char *value) {
    const cJSON *item = cJSON_GetObjectItem(all, list)->child;
    while (item && strcmp(cli_json_text(item, key), value) != 0)
        item = item->next;
    return item;
}

/* Gives each prefix its first parametrization, unless it is that of the subject. */
static void make_scheme(const check_subject *subject) {
    const char *own = cli_json_text(subject->type, "prefix"), *prefix;
    cli_check(swage_add_to_scheme(subject->run, CHECK_SCHEME, NULL, NULL, 0));
    for (size_t i = 0; (prefix = swage_name(subject->run, SWAGE_LIST_PREFIXES, NULL, i)); i++) {
        const char *name = !strcmp(prefix, own)
                               ? cli_json_text(subject->type, "name")
                               : swage_name(subject->run, SWAGE_LIST_PARAMETRIZATIONS, prefix, 0);
        if (name)
            cli_check(swage_add_to_scheme(subject->run, CHECK_SCHEME, &prefix, &name, 1));
    }
}

typedef struct signature_list {
    const cJSON **at;
    size_t n;
} signature_list;

/* Adds a type's signatures: those with this transition, or all if `prefix` is NULL. */
static void add_signatures(signature_list *list, const cJSON *type, const char *prefix) {
    for (const cJSON *at = cJSON_GetObjectItem(type, "signatures")->child; at; at = at->next) {
        if (prefix && strcmp(cli_json_text(at, "transition"), prefix) != 0)
            continue;
        list->at = cli_need(realloc(list->at, (list->n + 1) * sizeof(const cJSON *)));
        list->at[list->n++] = at;
    }
}

static bool is_laid_on_trees(const cJSON *type) {
    const char *kind = cli_json_text(type, "kind");
    return !strcmp(kind, "vertex") || !strcmp(kind, "edge");
}

/* Whether the amplitude acts only with another parametrization than this one, or its Var class. */
static bool waits_for_another(const cJSON *amplitude, const cJSON *parametrization) {
    const char *wanted = cli_json_text(amplitude, "on_request");
    return strncmp(cli_json_text(parametrization, "name"), wanted, strlen(wanted)) != 0;
}

static void check_parametrization(const check_subject *subject) {
    const char *prefix = cli_json_text(subject->type, "prefix");
    if (!check_find(subject->all, "transitions", "prefix", prefix)) {
        check_report(CHECK_FAIL, "transition", "no plugin declares the prefix %s", prefix);
        return;
    }
    make_scheme(subject);
    signature_list signatures = {0};
    for (const cJSON *at = cJSON_GetObjectItem(subject->all, "amplitudes")->child; at;
         at = at->next)
        if (is_laid_on_trees(at) && !waits_for_another(at, subject->type))
            add_signatures(&signatures, at, prefix);
    if (!signatures.n)
        check_report(CHECK_NOTE, "transition",
                     "no amplitude has %s; its `like` can name a transition to take one from",
                     prefix);
    check_form_factors(subject);
    if (!has_failed) {
        check_rates(subject, signatures.at, signatures.n);
        check_events(subject, signatures.at, signatures.n);
    }
    free(signatures.at);
}

/* An amplitude or a rate. */
static void check_decays(const check_subject *subject) {
    signature_list signatures = {0};
    add_signatures(&signatures, subject->type, NULL);
    make_scheme(subject);
    check_rates(subject, signatures.at, signatures.n);
    if (is_laid_on_trees(subject->type))
        check_events(subject, signatures.at, signatures.n);
    free(signatures.at);
}

/* In a process of its own, so that a crash is a finding like any other. */
static bool passes(void (*check)(const check_subject *), const check_subject *subject) {
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        has_failed = false;
        check(subject);
        _exit(has_failed);
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        cli_fail("cannot run a check: %s", strerror(errno));
    if (WIFSIGNALED(status))
        check_report(CHECK_FAIL, "crash", "%s, in the check after the last line above",
                     strsignal(WTERMSIG(status)));
    return status == 0;
}

static cJSON *describe(const swage_run *run) {
    char *json;
    cli_check(swage_describe_plugins(run, &json));
    return cli_take_json(json);
}

/* Whether a parametrization is from the plugin that `own` describes alone, and that has this name.
 */
static bool is_own(const cJSON *own, const cJSON *type, const char *plugin) {
    for (const cJSON *known = cli_member(own, "parametrizations")->child; known;
         known = known->next)
        if (cJSON_Compare(known, type, true))
            return true;
    return *cli_json_text(type, "form") && !strcmp(cli_json_text(type, "plugin"), plugin);
}

static int check_plugin(const cli_arguments *arguments) {
    static const struct {
        const char *list, *title;
        void (*check)(const check_subject *);
    } kinds[] = {{"parametrizations", "parametrization", check_parametrization},
                 {"amplitudes", "amplitude", check_decays},
                 {"rates", "rate", check_decays}};

    /* It comes first, to win over an installed copy of itself. */
    swage_run *run = cli_new_run();
    cli_check(swage_load_plugin(run, arguments->operands[0]));
    cJSON *own = describe(run);
    cli_check(swage_load_plugins(run, NULL));
    swage_set_log(run, NULL, NULL, SWAGE_ERROR, 0); /* it would warn of what the checks do */
    cJSON *all = describe(run);
    const cJSON *plugin = cJSON_GetObjectItem(own, "plugins")->child;
    printf("plugin %s %s\n", cli_json_text(plugin, "name"), cli_json_text(plugin, "version"));
    check_report(CHECK_OK, "ABI", "version %d, with sound tables and no missing symbol",
                 SWAGE_PLUGIN_ABI);

    size_t types = 0, failures = 0;
    for (size_t k = 0; k < SWAGE_COUNT(kinds); k++) {
        /* A named set becomes a class only once the plugin of its form is loaded. */
        const cJSON *list = cJSON_GetObjectItem(k == 0 ? all : own, kinds[k].list);
        for (const cJSON *type = list->child; type; type = type->next) {
            if (k == 0 && !is_own(own, type, cli_json_text(plugin, "name")))
                continue;
            types++;
            printf("%s %s%s\n", kinds[k].title, cli_json_text(type, "prefix"),
                   cli_json_text(type, "name"));
            failures += !passes(kinds[k].check, &(check_subject){run, all, type});
        }
    }
    /* A correction needs a card to act, so its tables are all that can be checked. The same goes
     * for BibTeX entries. */
    types += (size_t)cJSON_GetArraySize(cJSON_GetObjectItem(own, "corrections"));
    types += (size_t)cli_member(plugin, "bibtex_entries")->valueint;
    cJSON_Delete(all);
    cJSON_Delete(own);
    swage_run_free(run);
    if (!types)
        cli_fail("%s has no parametrization, amplitude, rate or correction",
                 arguments->operands[0]);
    if (failures)
        cli_fail("%s: %zu of %zu failed", arguments->operands[0], failures, types);
    printf("%s passes.\n", arguments->operands[0]);
    return CLI_DONE;
}

const cli_command check_plugin_command = {
    .name = "check-plugin",
    .summary = "check a plugin's ABI and physics",
    .usage = "FILE",
    .details =
        "It checks options, that form factors are finite over their whole range, derivatives\n"
        "against finite differences, rates, and that the weights of random events depend\n"
        "neither on the frame nor on their place in a block. This runs the plugin's code.\n",
    .example = "swage check-plugin MyModel.so\n",
    .least = 1,
    .most = 1,
    .run = check_plugin,
};
