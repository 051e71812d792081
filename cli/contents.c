#include "contents.h"

#include <inttypes.h>
#include <math.h>

#include "cli.h"

enum { BAR_WIDTH = 36 };

static bool has_flow(const cli_contents *c) { return c->info.flags & SWAGE_HISTOGRAM_FLOW; }

static bool has_upper_edge(const cli_contents *c) {
    return c->info.flags & SWAGE_HISTOGRAM_UPPER_EDGE;
}

typedef struct label {
    char text[256];
} label;

static label axis_name(const cli_contents *c, size_t axis, const char *suffix) {
    label name;
    const char *of = c->info.axes[axis].of;
    if (of && *of)
        snprintf(name.text, sizeof name.text, "%.240s%s", of, suffix);
    else
        snprintf(name.text, sizeof name.text, "axis%zu%s", axis, suffix);
    return name;
}

/* The edges of a flat bin along one axis; a flow bin reaches to infinity. */
static void bin_edges(const cli_contents *c, size_t bin, size_t axis, double edges[2]) {
    for (size_t later = axis + 1; later < c->info.n_axes; later++)
        bin /= c->info.shape[later];
    const swage_axis *a = &c->info.axes[axis];
    const size_t upper = bin % c->info.shape[axis] + !has_flow(c);
    edges[0] = upper ? a->edges[upper - 1] : -INFINITY;
    edges[1] = upper <= a->bins ? a->edges[upper] : INFINITY;
}

cli_totals cli_sum_contents(const cli_contents *c) {
    cli_totals totals = {0};
    for (size_t i = 0; i < c->info.n_bins; i++) {
        totals.sum_w += c->sum_w[i];
        totals.sum_w2 += c->sum_w2 ? c->sum_w2[i] : 0;
        totals.largest = fmax(totals.largest, fabs(c->sum_w[i]));
        totals.count += c->counts[i];
    }
    return totals;
}

static void add_sums(cli_table *table, const cli_contents *c, const cli_totals *sums) {
    cli_cells(table, "%#.6g", sums->sum_w);
    if (c->sum_w2)
        cli_cells(table, "%#.4g", sqrt(fmax(sums->sum_w2, 0)));
    cli_cells(table, "%" PRIu64, sums->count);
}

void cli_print_bins(const cli_contents *c) {
    cli_table table = {.columns = "l"};
    const bool specialized = *c->query.specialization;
    cli_row(&table, "histogram %s, scheme %s%s%s", c->name, c->query.scheme,
            specialized ? ", specialization " : "", c->query.specialization);
    cli_print_table(&table, stdout);

    const size_t n_axes = c->info.n_axes;
    const cli_totals totals = cli_sum_contents(c);
    table.columns = n_axes > 1 ? "r" : c->sum_w2 ? "rrrrl" : "rrrl";
    for (size_t a = 0; a < n_axes; a++)
        (a ? cli_cells : cli_row)(&table, "%s", axis_name(c, a, "").text);
    cli_cells(&table, "sum_w%s\tn", c->sum_w2 ? "\terror" : "");
    for (size_t i = 0; i < c->info.n_bins; i++) {
        for (size_t a = 0; a < n_axes; a++) {
            double edges[2];
            bin_edges(c, i, a, edges);
            (a ? cli_cells : cli_row)(&table, has_upper_edge(c) ? "(%g, %g]" : "[%g, %g)", edges[0],
                                      edges[1]);
        }
        add_sums(&table, c,
                 &(cli_totals){c->sum_w[i], c->sum_w2 ? c->sum_w2[i] : 0, .count = c->counts[i]});
        if (n_axes == 1 && totals.largest > 0) {
            char bar[BAR_WIDTH + 1] = "";
            memset(bar, c->sum_w[i] < 0 ? '-' : '#',
                   (size_t)lround(fabs(c->sum_w[i]) / totals.largest * BAR_WIDTH));
            cli_cells(&table, "%s", bar);
        }
    }
    for (size_t a = 0; a < n_axes; a++)
        (a ? cli_cells : cli_row)(&table, "%s", a ? "" : "total");
    add_sums(&table, c, &totals);
    cli_print_table(&table, stdout);
}

void cli_print_bins_json(const cli_contents *c) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "histogram", c->name);
    cJSON_AddStringToObject(json, "scheme", c->query.scheme);
    cJSON_AddStringToObject(json, "specialization", c->query.specialization);
    cJSON_AddBoolToObject(json, "flow", has_flow(c));
    cJSON *names = cJSON_AddArrayToObject(json, "axes");
    cJSON *shape = cJSON_AddArrayToObject(json, "shape");
    cJSON *edges = cJSON_AddArrayToObject(json, "edges");
    for (size_t a = 0; a < c->info.n_axes; a++) {
        const swage_axis *axis = &c->info.axes[a];
        cJSON_AddItemToArray(names, cJSON_CreateString(axis_name(c, a, "").text));
        cJSON_AddItemToArray(shape, cJSON_CreateNumber((double)c->info.shape[a]));
        cJSON_AddItemToArray(edges, cli_json_numbers(axis->edges, axis->bins + 1));
    }
    const size_t n = c->info.n_bins;
    cJSON_AddItemToObject(json, "sum_w", cli_json_numbers(c->sum_w, n));
    cJSON_AddItemToObject(json, "sum_w2",
                          c->sum_w2 ? cli_json_numbers(c->sum_w2, n) : cJSON_CreateNull());
    cJSON *counts = cJSON_AddArrayToObject(json, "n");
    for (size_t i = 0; i < n; i++)
        cJSON_AddItemToArray(counts, cJSON_CreateNumber((double)c->counts[i]));
    cli_print_json(json);
}

static void put_field(double value) {
    char text[SWAGE_NUMBER_SIZE];
    swage_format_number(value, text);
    printf("%s,", text);
}

void cli_print_bins_csv(const cli_contents *c) {
    for (size_t i = 0; i < 2 * c->info.n_axes; i++) {
        cli_put_csv(stdout, axis_name(c, i / 2, i % 2 ? "_high" : "_low").text);
        putchar(',');
    }
    puts("sum_w,sum_w2,n");
    for (size_t i = 0; i < c->info.n_bins; i++) {
        for (size_t a = 0; a < c->info.n_axes; a++) {
            double edges[2];
            bin_edges(c, i, a, edges);
            put_field(edges[0]);
            put_field(edges[1]);
        }
        put_field(c->sum_w[i]);
        if (c->sum_w2)
            put_field(c->sum_w2[i]);
        printf("%s%" PRIu64 "\n", c->sum_w2 ? "" : ",", c->counts[i]);
    }
}

/* `n` values, as one level of arrays for each axis. */
static cJSON *nested(const double *values, size_t n, const size_t *shape, size_t n_axes) {
    if (n_axes == 1)
        return cli_json_numbers(values, n);
    cJSON *array = cJSON_CreateArray();
    const size_t stride = n / shape[0];
    for (size_t i = 0; i < shape[0]; i++)
        cJSON_AddItemToArray(array, nested(values + i * stride, stride, shape + 1, n_axes - 1));
    return array;
}

static void add_edges(cJSON *json, const swage_axis *axis, bool regular) {
    cJSON_AddStringToObject(json, "type", regular ? "regular" : "variable");
    if (regular) {
        cJSON_AddItemToObject(json, "lower", cli_json_number(axis->edges[0]));
        cJSON_AddItemToObject(json, "upper", cli_json_number(axis->edges[axis->bins]));
        cJSON_AddItemToObject(json, "bins", cli_json_number((double)axis->bins));
    } else {
        cJSON_AddItemToObject(json, "edges", cli_json_numbers(axis->edges, axis->bins + 1));
    }
}

void cli_print_bins_uhi(const cli_contents *c) {
    const swage_histogram_info *info = &c->info;
    cJSON *file = cJSON_CreateObject(), *json = cJSON_AddObjectToObject(file, c->name);
    cJSON_AddNumberToObject(json, "uhi_schema", 1);
    cJSON *writer = cJSON_AddObjectToObject(cJSON_AddObjectToObject(json, "writer_info"), "swage");
    cJSON_AddStringToObject(writer, "version", swage_version());
    cJSON_AddStringToObject(cJSON_AddObjectToObject(json, "metadata"), "scheme", c->query.scheme);
    cJSON *axes = cJSON_AddArrayToObject(json, "axes");
    for (size_t a = 0; a < info->n_axes; a++) {
        cJSON *axis = cJSON_CreateObject();
        cJSON_AddItemToArray(axes, axis);
        add_edges(axis, &info->axes[a], swage_is_regular_axis(c->run, c->query.histogram, a));
        cJSON_AddBoolToObject(axis, "underflow", has_flow(c));
        cJSON_AddBoolToObject(axis, "overflow", has_flow(c));
        cJSON_AddFalseToObject(axis, "circular");
        cJSON_AddStringToObject(cJSON_AddObjectToObject(axis, "metadata"), "name",
                                axis_name(c, a, "").text);
    }
    cJSON *storage = cJSON_AddObjectToObject(json, "storage");
    cJSON_AddStringToObject(storage, "type", c->sum_w2 ? "weighted" : "double");
    cJSON_AddItemToObject(storage, "values",
                          nested(c->sum_w, info->n_bins, info->shape, info->n_axes));
    if (c->sum_w2)
        cJSON_AddItemToObject(storage, "variances",
                              nested(c->sum_w2, info->n_bins, info->shape, info->n_axes));
    cli_print_json(file);
}
