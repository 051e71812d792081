/* swage ff */
#include <math.h>

#include "python.h"

enum { MOST_PARTICLES = 12 };

typedef struct evaluation {
    const swage_run *run;
    const char *prefix, *name;
    char *group;
    double q2;
    swage_ff_values rows;
    swage_ff_values shifted; /* no values unless a shift is set */
} evaluation;

/* The name of a column after the central one, for the caller to free. */
static char *column_name(const evaluation *e, size_t column) {
    const size_t n = cli_list_size(e->run, SWAGE_LIST_PARAMETERS, e->group);
    size_t at = n;
    for (size_t a = 0; column > n && a < n; a++)
        for (size_t b = a; b < n; b++)
            if (++at == column)
                return cli_format("%s*%s", swage_name(e->run, SWAGE_LIST_PARAMETERS, e->group, a),
                                  swage_name(e->run, SWAGE_LIST_PARAMETERS, e->group, b));
    const char *name = swage_name(e->run, SWAGE_LIST_PARAMETERS, e->group, column - 1);
    return cli_format("%s", name ? name : "?");
}

static cJSON *json_values(const swage_ff_values *ff) {
    cJSON *values = cJSON_CreateArray();
    for (size_t c = 0; c < ff->components; c++) {
        cJSON *row = values;
        if (ff->columns > 1)
            cJSON_AddItemToArray(values, row = cJSON_CreateArray());
        for (size_t k = 0; k < ff->columns; k++) {
            const swage_complex z = ff->values[c * ff->columns + k];
            cJSON_AddItemToArray(row, ff->is_complex ? cli_json_numbers((double[]){z.re, z.im}, 2)
                                      : isinf(z.re)  ? cJSON_CreateNull() /* a pole at q2 = 0 */
                                                     : cli_json_number(z.re));
        }
    }
    return values;
}

static void print_json(const evaluation *e) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "prefix", e->prefix);
    cJSON_AddStringToObject(json, "name", e->name);
    cJSON_AddItemToObject(json, "q2", cli_json_number(e->q2));
    cJSON *names = cJSON_AddArrayToObject(json, "components");
    for (size_t c = 0; c < e->rows.components; c++)
        cJSON_AddItemToArray(
            names, cJSON_CreateString(swage_name(e->run, SWAGE_LIST_COMPONENTS, e->prefix, c)));
    names = cJSON_AddArrayToObject(json, "variations");
    for (size_t k = 1; k < e->rows.columns; k++) {
        char *name = column_name(e, k);
        cJSON_AddItemToArray(names, cJSON_CreateString(name));
        free(name);
    }
    cJSON_AddItemToObject(json, "values", json_values(&e->rows));
    if (e->shifted.values)
        cJSON_AddItemToObject(json, "shifted", json_values(&e->shifted));
    cli_print_json(json);
}

static void add_value(cli_table *table, const swage_ff_values *ff, size_t component,
                      size_t column) {
    const swage_complex z = ff->values[component * ff->columns + column];
    if (ff->is_complex)
        cli_cells(table, "%.6g%+.6gi", z.re + 0.0, z.im + 0.0);
    else
        cli_cells(table, "%.6g", z.re + 0.0); /* the sum turns -0 into 0 */
}

static void print_table(const evaluation *e) {
    cli_table table = {.columns = "lr"};
    cli_row(&table, "component%s\t%s", e->shifted.values ? "\tshifted" : "",
            e->rows.columns > 1 ? "central" : "value");
    for (size_t k = 1; k < e->rows.columns; k++) {
        char *name = column_name(e, k);
        cli_cells(&table, "%s", name);
        free(name);
    }
    for (size_t c = 0; c < e->rows.components; c++) {
        cli_row(&table, "%s", swage_name(e->run, SWAGE_LIST_COMPONENTS, e->prefix, c));
        if (e->shifted.values)
            add_value(&table, &e->shifted, c, 0);
        for (size_t k = 0; k < e->rows.columns; k++)
            add_value(&table, &e->rows, c, k);
    }
    cli_print_table(&table, stdout);
}

static size_t read_invariants(const cli_arguments *arguments, double invariants[3]) {
    if (!cli_numbers(arguments, "q2", invariants, 1))
        cli_bad_usage("say where to evaluate, with --q2");
    const size_t n = 1 + cli_numbers(arguments, "s1", invariants + 1, 1) +
                     cli_numbers(arguments, "s2", invariants + 2, 1);
    if (n == 2)
        cli_bad_usage("--s1 and --s2 go together");
    return n;
}

static size_t read_codes(const cli_arguments *arguments, int32_t pdg[MOST_PARTICLES]) {
    double codes[MOST_PARTICLES];
    const size_t n = cli_numbers(arguments, "pdg", codes, MOST_PARTICLES);
    for (size_t i = 0; i < n; i++) {
        if (codes[i] != floor(codes[i]) || fabs(codes[i]) > INT32_MAX)
            cli_bad_usage("--pdg needs PDG codes, as in --pdg 511,-413");
        pdg[i] = (int32_t)codes[i];
    }
    return n;
}

/* Whether one class is wanted at one q2, in its own components. All else is Python's work. */
static bool is_one_point(const cli_arguments *arguments) {
    size_t points = 0;
    for (size_t i = 0; i < arguments->n_settings; i++) {
        const cli_setting *setting = &arguments->settings[i];
        if (!strcmp(setting->name, "q2"))
            points += strchr(setting->value, ':') ? 2 : 1;
    }
    return points <= 1 && arguments->n_operands == 2 && !cli_value(arguments, "w") &&
           !cli_value(arguments, "basis") && !cli_value(arguments, "only") &&
           !cli_value(arguments, "plot") && cli_choice(arguments, "format", "table, json, csv") < 2;
}

static int ff(const cli_arguments *arguments) {
    const bool json = cli_choice(arguments, "format", "table, json, csv") == 1;
    if (!is_one_point(arguments))
        cli_hand_over_all(arguments, cli_value(arguments, "plot") ? CLI_MATPLOTLIB : 0);
    double invariants[3], masses[MOST_PARTICLES];
    int32_t pdg[MOST_PARTICLES];
    swage_ff_query query = {.invariants = invariants,
                            .n_invariants = read_invariants(arguments, invariants),
                            .n_pdg = read_codes(arguments, pdg),
                            .n_masses = cli_numbers(arguments, "masses", masses, MOST_PARTICLES)};
    query.pdg = query.n_pdg ? pdg : NULL;
    query.masses = query.n_masses ? masses : NULL;

    swage_run *run = cli_run_with_plugins(arguments);
    cli_need_plugins(run);
    cli_apply_options(run, arguments);
    query.unit = swage_unit(run);
    evaluation e = {run, arguments->operands[0], arguments->operands[1], .q2 = invariants[0]};
    e.group = cli_format("%s%s", e.prefix, e.name);
    cli_check(swage_form_factors(run, e.prefix, e.name, &query, &e.rows));
    cli_apply_point(run, arguments);
    query.point = swage_run_point(run, SWAGE_NUMERATOR);
    if (cli_group_is_set(run, e.group))
        cli_check(swage_form_factors(run, e.prefix, e.name, &query, &e.shifted));
    swage_check_options(run, (const char *[]){e.group}, 1);
    (json ? print_json : print_table)(&e);
    swage_free(e.rows.values);
    swage_free(e.shifted.values);
    free(e.group);
    swage_run_free(run);
    return CLI_DONE;
}

const cli_command ff_command = {
    .name = "ff",
    .summary = "print or draw form factors",
    .usage = "PREFIX NAME... --q2 X [--masses M,m] [--pdg A,B]",
    .details =
        "'swage list' has the prefixes and names. A class with variations gives the central\n"
        "value, then the change for a unit shift of each variation. Numbers are in GeV.\n"
        "With several points or names, another basis, CSV or a plot, it gives values and errors.\n"
        "X may be LOW:HIGH:POINTS, and its flag may repeat. The bases are components;\n"
        "helicity (V, A0, A1, A12); hqet (h_A1, h_V); ratios (h_A1, R1, R2); bgl (g, f, "
        "F1).\n" CLI_PYTHON_DETAILS,
    .example = "swage ff 'BtoD*' CLN --q2 5 --set 'BtoD*CLN: {RhoSq: 1.3}'\n"
               "swage ff 'BtoD*' HPQCD2023Var --w 1:1.5:11 --basis ratios --format csv\n"
               "swage ff 'BtoD*' HPQCD2023Var JLQCD2023Var --plot lattice.pdf\n",
    .flags =
        (const cli_flag[]){{"q2", 0, "X", "the squared momentum transfer"},
                           {"w", 0, "X", "or the recoil"},
                           {"basis", 0, "BASIS", "default: components, or helicity for a plot"},
                           {"only", 0, "A,B", "these form factors alone"},
                           {"plot", 0, "PICTURE", "draw them; default: over the whole range of w"},
                           CLI_LOOK_FLAGS,
                           {"s1", 0, "X", "with three hadrons: (their sum - the first)^2"},
                           {"s2", 0, "X", "with three hadrons: (their sum - the second)^2"},
                           {"masses", 0, "M,m", "of the parent and the hadrons; default: table"},
                           {"pdg", 0, "A,B", "their codes; default: the prefix's first mode"},
                           CLI_SHIFT_FLAG,
                           CLI_SET_FLAG,
                           CLI_CARD_FLAG,
                           {"format", 0, "FORMAT", "table (default), json or csv"},
                           {0}},
    .least = 2,
    .most = CLI_ANY,
    .run = ff,
};
