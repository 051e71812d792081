/* swage rate */
#include <math.h>

#include "cli.h"

/* The name of the command's own scheme, beside any that a card has. */
static const char scheme[] = "swage rate";

static size_t length_of(const int32_t *vertex) {
    size_t n = 0;
    while (vertex[n])
        n++;
    return n;
}

/* Gives a class to the transition of a vertex, which is its parent and its daughter hadrons. */
static swage_status choose_class(swage_run *run, const int32_t *vertex, const char *name) {
    int32_t *hadrons = cli_zeros(length_of(vertex), sizeof *hadrons);
    size_t n = 0;
    for (size_t i = 0; vertex[i]; i++)
        if (i == 0 || abs(vertex[i]) >= 100)
            hadrons[n++] = vertex[i];
    char *key = NULL;
    swage_status status = swage_vertex_string(hadrons, n, &key);
    if (status == SWAGE_OK)
        status = swage_add_to_scheme(run, scheme, (const char *[]){key}, &name, 1);
    swage_free(key);
    free(hadrons);
    return status;
}

/* Keeps the vertices that have form factors, or without a name those that have none: a string
 * without charges also stands for decays that no current mediates. */
static void choose_classes(swage_run *run, int32_t *vertices, const char *text, const char *name) {
    int32_t *kept = vertices;
    cli_check(swage_add_to_scheme(run, scheme, NULL, NULL, 0));
    for (size_t at = 0, n; (n = length_of(vertices + at)); at += n + 1) {
        const bool has_form_factors = choose_class(run, vertices + at, "") == SWAGE_OK;
        if (has_form_factors && name)
            cli_check(choose_class(run, vertices + at, name));
        if (has_form_factors && !name)
            cli_fail("%s has form factors: add a NAME from 'swage list'", text);
        if (has_form_factors || !name)
            kept = (int32_t *)memmove(kept, vertices + at, (n + 1) * sizeof *kept) + n + 1;
    }
    if (kept == vertices)
        cli_fail("no plugin has form factors for %s; if it needs none, leave out '%s'", text, name);
    *kept = 0;
}

static int rate(const cli_arguments *arguments) {
    const bool json = cli_wants_json(arguments);
    swage_run *run = cli_run_with_plugins(arguments);
    cli_need_plugins(run);
    int32_t *vertices;
    cli_check(swage_run_expand_vertex(run, arguments->operands[0], &vertices));
    choose_classes(run, vertices, arguments->operands[0], arguments->operands[1]);
    cli_apply_options(run, arguments);
    cli_apply_point(run, arguments);
    const char *specialization = cli_specialization(arguments, run);
    if (specialization && *specialization) {
        cli_check(swage_specialize_weights(run, specialization, true));
        cli_check_specialized(run, specialization);
    }

    cli_table table = {.columns = "lr"};
    cli_row(&table, "vertex\twidth/GeV");
    cJSON *result = cJSON_CreateObject(), *names = cJSON_AddArrayToObject(result, "vertices");
    double first = 0, width;
    for (const int32_t *vertex = vertices; *vertex; vertex += length_of(vertex) + 1) {
        const size_t n = length_of(vertex);
        char *text;
        const swage_status status = swage_compute_rate(run, vertex, n);
        /* Not every charge of a string such as D*DPi is a decay that has a width. */
        if (status != SWAGE_OK && !arguments->operands[1] && (names->child || vertex[n + 1]))
            continue;
        cli_check(status);
        cli_check(swage_run_vertex_string(run, vertex, n, &text));
        cli_check(swage_rate(run, NULL, vertex, n, scheme, specialization, &width));
        first = names->child ? first : width;
        if (json && fabs(width - first) > 1e-12 * fabs(first))
            cli_fail("%s stands for vertices of different widths; name one, such as %s",
                     arguments->operands[0], text);
        cli_row(&table, "%s\t%.6e", text, width);
        cJSON_AddItemToArray(names, cJSON_CreateString(text));
        swage_free(text);
    }
    swage_check_options(run, NULL, 0);
    swage_check_point(run, NULL);
    cJSON_AddItemToObject(result, "rate", cli_json_number(first));
    cJSON_AddStringToObject(result, "unit", "GeV");
    cli_print_either(json, &table, result);
    swage_free(vertices);
    swage_run_free(run);
    return CLI_DONE;
}

const cli_command rate_command = {
    .name = "rate",
    .summary = "print a partial width",
    .usage = "VERTEX [NAME]",
    .details = "NAME is the parametrization, if the vertex has form factors. The width is in GeV,\n"
               "without the factor |V_cb|^2 or |V_ub|^2.\n",
    .example = "swage rate 'B0barD*+Tau-Nu' BLPR --wc BtoCTauNu:T_qLlL=0.1\n",
    .flags = (const cli_flag[]){CLI_WC_FLAG,
                                CLI_SHIFT_FLAG,
                                CLI_SET_FLAG,
                                CLI_CARD_FLAG,
                                {"specialization", 0, "NAME", "use this one of the card's"},
                                CLI_FORMAT_FLAG,
                                {0}},
    .least = 1,
    .most = 2,
    .run = rate,
};
