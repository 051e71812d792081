/* swage eval */
#include <inttypes.h>
#include <math.h>

#include "cli.h"
#include "contents.h"

/* The options apart from those that may still change once a histogram is filled. */
static char *fixed_options(swage_run *run) {
    swage_point *point = swage_run_point(run, SWAGE_NUMERATOR), *kept;
    swage_value value;
    char *text;
    cli_check(swage_get_option(run, "Swage", "Normalize", &value, NULL, NULL));
    const bool normalize = value.numbers[0] != 0;
    cli_check(swage_point_new(run, &kept));
    cli_check(swage_point_copy(kept, point));
    cli_check(swage_point_reset(point, NULL));
    cli_check(swage_set_flag(run, "Swage", "Normalize", false));
    cli_check(swage_write_options(run, NULL, 0, &text));
    cli_check(swage_set_flag(run, "Swage", "Normalize", normalize));
    cli_check(swage_point_copy(point, kept));
    swage_point_free(kept);
    return text;
}

/* Whether the options have moved a coefficient of the denominator, and not with the numerator's. */
static bool moves_denominator_alone(swage_run *run, const swage_point *generated) {
    const swage_point *points[] = {generated, swage_run_point(run, SWAGE_DENOMINATOR),
                                   swage_run_point(run, SWAGE_NUMERATOR)};
    const char *group, *name;
    for (size_t g = 0; (group = swage_name(run, SWAGE_LIST_PARAMETER_GROUPS, NULL, g)); g++) {
        for (size_t i = 0; (name = swage_name(run, SWAGE_LIST_PARAMETERS, group, i)); i++) {
            swage_complex old, now, numerator;
            cli_check(swage_point_get(points[0], group, name, &old));
            cli_check(swage_point_get(points[1], group, name, &now));
            cli_check(swage_point_get(points[2], group, name, &numerator));
            if ((now.re != old.re || now.im != old.im) &&
                (now.re != numerator.re || now.im != numerator.im))
                return true;
        }
    }
    return false;
}

/* A plain coefficient sets both sides, but the denominator is in the bins already. It is put back,
 * and every other change to the bins' settings is refused, so the library's warning is not due. */
static void apply_options(swage_run *run, const cli_arguments *arguments) {
    swage_point *denominator = swage_run_point(run, SWAGE_DENOMINATOR), *generated;
    char *before = fixed_options(run);
    cli_check(swage_point_new(run, &generated));
    cli_check(swage_point_copy(generated, denominator));
    swage_set_log(run, NULL, NULL, SWAGE_WARNING, 0);
    cli_apply_options(run, arguments);
    cli_start_log(run);
    if (moves_denominator_alone(run, generated))
        cli_fail(
            "--set: the denominator's coefficients are in the bins already; to change them, run "
            "'swage reweight' again");
    cli_check(swage_point_copy(denominator, generated));
    char *after = fixed_options(run);
    if (strcmp(before, after) != 0)
        cli_fail("--set: only coefficients, shifts and Normalize can change once a histogram is "
                 "filled; for other options, run 'swage reweight' again");
    swage_free(before);
    swage_free(after);
    swage_point_free(generated);
}

static size_t find_axis(const swage_histogram_info *info, const char *name) {
    cli_nearest nearest = {.wanted = name, .best = "0", .distance = SIZE_MAX};
    for (size_t i = 0; i < info->n_axes; i++) {
        char number[24];
        snprintf(number, sizeof number, "%zu", i);
        if (!strcmp(name, number) || (info->axes[i].of && !strcmp(name, info->axes[i].of)))
            return i;
        if (info->axes[i].of)
            cli_offer(&nearest, info->axes[i].of);
    }
    cli_fail("unknown axis of '%s': '%s'; did you mean '%s'?", info->name, name, nearest.best);
}

/* Returns the length of the first name in a list. That of an axis may have commas itself. */
static size_t first_name_length(const swage_histogram_info *info, const char *list) {
    size_t length = strcspn(list, ",");
    for (size_t i = 0; i < info->n_axes; i++) {
        const char *of = info->axes[i].of ? info->axes[i].of : "";
        const size_t n = strlen(of);
        if (n > length && !strncmp(list, of, n) && (!list[n] || list[n] == ','))
            length = n;
    }
    return length;
}

/* Makes the histogram `name`, with only the axes in a list such as "q2,e_l". */
static void project(swage_run *run, const char *histogram, const char *list, const char *name) {
    swage_histogram_info info;
    cli_check(swage_describe_histogram(run, histogram, &info));
    bool *kept = cli_zeros(info.n_axes, sizeof *kept);
    size_t *summed = cli_zeros(info.n_axes, sizeof *summed), n = 0;
    do {
        char *first = cli_format("%.*s", (int)first_name_length(&info, list), list);
        kept[find_axis(&info, first)] = true;
        list += strlen(first);
        free(first);
    } while (*list++);
    for (size_t i = 0; i < info.n_axes; i++)
        if (!kept[i])
            summed[n++] = i;
    cli_check(swage_project_histogram(run, histogram, name, summed, n));
    free(summed);
    free(kept);
}

static void evaluate(const swage_run *run, cli_contents *c) {
    cli_check(swage_describe_histogram(run, c->query.histogram, &c->info));
    c->sum_w = cli_zeros(c->info.n_bins, sizeof(double));
    c->sum_w2 = cli_zeros(c->info.n_bins, sizeof(double));
    c->counts = cli_zeros(c->info.n_bins, sizeof(uint64_t));
    swage_status status =
        swage_evaluate_histogram(run, &c->query, NULL, c->sum_w, c->sum_w2, c->counts);
    if (status == SWAGE_STATE) { /* the squares were not kept */
        free(c->sum_w2);
        c->sum_w2 = NULL;
        status = swage_evaluate_histogram(run, &c->query, NULL, c->sum_w, NULL, c->counts);
    }
    cli_check(status);
}

static bool gives_the_same(const swage_run *run, const cli_contents *c, const swage_point *point) {
    double *sum_w = cli_zeros(c->info.n_bins, sizeof *sum_w);
    const double rounding = 1e-14 * cli_sum_contents(c).largest;
    bool same = swage_evaluate_histogram(run, &c->query, point, sum_w, NULL, NULL) == SWAGE_OK;
    for (size_t i = 0; same && i < c->info.n_bins; i++)
        same = fabs(sum_w[i] - c->sum_w[i]) <= rounding;
    free(sum_w);
    return same;
}

/* A parameter may be of another decay or scheme, fixed, specialized away, or without the form
 * factors that it needs. Taking it back finds all of these, and needs no plugin. */
static void warn_of_idle_parameters(swage_run *run, const cli_contents *c) {
    const swage_point *chosen = swage_run_point(run, SWAGE_NUMERATOR);
    swage_point *standard, *trial;
    cli_check(swage_point_new(run, &standard));
    cli_check(swage_point_new(run, &trial));
    const char *group, *name;
    for (size_t g = 0; (group = swage_name(run, SWAGE_LIST_PARAMETER_GROUPS, NULL, g)); g++)
        for (size_t i = 0; (name = swage_name(run, SWAGE_LIST_PARAMETERS, group, i)); i++) {
            swage_complex value, initial;
            cli_check(swage_point_get(chosen, group, name, &value));
            cli_check(swage_point_get(standard, group, name, &initial));
            if (value.re == initial.re && value.im == initial.im)
                continue;
            cli_check(swage_point_copy(trial, chosen));
            cli_check(swage_point_set(trial, group, name, initial.re, initial.im));
            if (gives_the_same(run, c, trial))
                cli_warn("%s:%s has no effect on this histogram in the scheme %s%s%s", group, name,
                         c->query.scheme,
                         *c->query.specialization ? " and the specialization " : "",
                         c->query.specialization);
        }
    swage_point_free(standard);
    swage_point_free(trial);
}

static void release(cli_contents *c) {
    free(c->sum_w);
    free(c->sum_w2);
    free(c->counts);
}

/* For each event ID, its process IDs joined by '+'. They are text, being too long for a double. */
static cJSON *event_ids(const swage_run *run, const swage_histogram_query *query) {
    const swage_event_id *ids;
    size_t n;
    cli_check(swage_histogram_event_ids(run, query, &ids, &n));
    cJSON *all = cJSON_CreateArray();
    for (size_t i = 0; i < n; i++) {
        char *text = cli_zeros(ids[i].n + 1, 22), *at = text;
        for (size_t p = 0; p < ids[i].n; p++)
            at += sprintf(at, "%s%" PRIu64, p ? "+" : "", ids[i].processes[p]);
        cJSON_AddItemToArray(all, cJSON_CreateString(text));
        free(text);
    }
    return all;
}

static void print_groups(const swage_run *run, cli_contents c, bool json) {
    size_t n;
    cli_check(swage_histogram_groups(run, &c.query, &n));
    cli_table table = {.columns = "rrrl"};
    cli_row(&table, "group\tsum_w\tn\tevent IDs");
    cJSON *groups = cJSON_CreateArray();
    for (c.query.group = 1; c.query.group <= n; c.query.group++) {
        evaluate(run, &c);
        const cli_totals totals = cli_sum_contents(&c);
        cJSON *group = cJSON_CreateObject(), *ids = event_ids(run, &c.query);
        cJSON_AddItemToObject(group, "group", cli_json_number((double)c.query.group));
        cJSON_AddItemToObject(group, "sum_w", cli_json_number(totals.sum_w));
        cJSON_AddItemToObject(group, "n", cli_json_number((double)totals.count));
        cJSON_AddItemToObject(group, "event_ids", ids);
        cJSON_AddItemToArray(groups, group);
        char *text = cli_json_join(ids, " ");
        cli_row(&table, "%zu\t%#.6g\t%" PRIu64 "\t%s", c.query.group, totals.sum_w, totals.count,
                text);
        free(text);
        release(&c);
    }
    cli_print_either(json, &table, groups);
}

/* The general contents if they were filled, else the only specialization. A coordinate that is set
 * chooses its own. */
static const char *choose_specialization(const cli_arguments *arguments, swage_run *run,
                                         const char *histogram) {
    const char *chosen = cli_specialization(arguments, run);
    const char *first = swage_name(run, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, histogram, 0);
    if (chosen || !first || !*first)
        return chosen ? chosen : "";
    return cli_chosen(arguments, "specialization", run, SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS,
                      histogram);
}

static int eval(const cli_arguments *arguments) {
    static void (*const print[])(const cli_contents *) = {cli_print_bins, cli_print_bins_json,
                                                          cli_print_bins_csv, cli_print_bins_uhi};
    const bool groups = cli_value(arguments, "groups");
    const int format =
        cli_choice(arguments, "format", groups ? "table, json" : "table, json, csv, uhi");
    const char *path = arguments->operands[0], *axes = cli_value(arguments, "project");
    cli_contents c = {.query.group = cli_count(arguments, "group", UINT32_MAX)};

    swage_run *run = cli_new_run();
    cli_check(swage_load_file(run, path, cli_value(arguments, "histogram"), false));
    c.run = run;
    c.name = cli_chosen(arguments, "histogram", run, SWAGE_LIST_HISTOGRAMS, NULL);
    if (!c.name)
        cli_fail("%s has no histogram; its card needs a Histograms section", path);
    c.query.scheme = cli_chosen(arguments, "scheme", run, SWAGE_LIST_SCHEMES, NULL);
    if (!c.query.scheme)
        cli_fail("%s has no scheme", path);
    if (cli_value(arguments, "set"))
        apply_options(run, arguments);
    if (cli_value(arguments, "normalize"))
        cli_check(swage_set_flag(run, "Swage", "Normalize", true));
    if (cli_value(arguments, "unit-sum"))
        c.query.normalization = SWAGE_NORMALIZE_SUM;
    cli_apply_point(run, arguments);
    c.query.specialization = choose_specialization(arguments, run, c.name);

    char *projection = cli_format("%s, projected", c.name);
    if (axes)
        project(run, c.name, axes, projection);
    c.query.histogram = axes ? projection : c.name;
    if (groups) {
        print_groups(run, c, format == 1);
    } else {
        evaluate(run, &c);
        warn_of_idle_parameters(run, &c);
        print[format](&c);
        release(&c);
    }
    free(projection);
    swage_run_free(run);
    return CLI_DONE;
}

const cli_command eval_command = {
    .name = "eval",
    .summary = "evaluate a saved histogram at any coefficients and shifts",
    .usage = "RUN [--histogram NAME] [--scheme NAME]",
    .details = "RUN is a run file, or a file that Hammer saved. What is not set is the Standard\n"
               "Model, with zero shifts.\n",
    .example = "swage eval run.swage --histogram q2 --scheme Nominal --wc BtoCTauNu:T_qLlL=0.2i\n",
    .flags =
        (const cli_flag[]){
            {"histogram", 0, "NAME", "needed if the file has several"},
            {"scheme", 0, "NAME", "needed if the file has several"},
            {"specialization", 0, "NAME", "evaluate within this specialization"},
            CLI_WC_FLAG,
            CLI_SHIFT_FLAG,
            {"set", 0, "YAML", "set coefficients and shifts, as in an option card"},
            {"project", 0, "AXIS,...", "keep these axes, by name or from 0; sum the others"},
            {"normalize", 0, NULL, "multiply by the old over the new rates"},
            {"unit-sum", 0, NULL, "divide by the sum of all bins"},
            {"groups", 0, NULL, "list the groups of event IDs"},
            {"group", 0, "N", "evaluate that group alone"},
            {"format", 0, "FORMAT", "table (default), json, csv or uhi"},
            {0}},
    .least = 1,
    .most = 1,
    .run = eval,
};
