/* The sections of a run card that say what to compute: Weights and Histograms. */
#include <math.h>

#include "base/nearest.h"
#include "io/card/card.h"
#include "run/log.h"

enum { MOST_BINS = 1 << 30 };

/* `Specialize` and `General`, for a histogram or, without one, for the weights. */
static swage_status specialize(swg_card *card, const swg_node *node, const char *histogram) {
    swage_run *run = card->run;
    const swg_node *list = swg_member(node, "Specialize"), *general = swg_member(node, "General");
    const char **names;
    size_t n;
    SWG_TRY(swg_node_texts(list, &card->arena, &names, &n));
    for (size_t i = 0; i < n; i++)
        SWG_APPLY(card, list,
                  histogram ? swage_specialize_histogram(run, histogram, names[i], true)
                            : swage_specialize_weights(run, names[i], true));
    if (!general)
        return SWAGE_OK;
    bool on = false;
    SWG_TRY(swg_node_flag(general, &on));
    const char *option = histogram
                             ? swg_arena_printf(&card->arena, "CalcGeneralHistogram_%s", histogram)
                             : "CalcGeneralWeights";
    SWG_NEED(option);
    SWG_APPLY(card, general, swage_set_flag(run, histogram ? "Histos" : "Hammer", option, on));
    return SWAGE_OK;
}

swage_status swg_read_weights(swg_card *card, const swg_node *section) {
    static const char *const keys[] = {"Specialize", "General", NULL};
    SWG_TRY(swg_tolerate(card->run, swg_expect_keys(section, section->key, keys)));
    return specialize(card, section, NULL);
}

static swage_status read_range(swg_card *card, const swg_node *bins, const swg_node *range,
                               swage_axis *axis) {
    double count = 0, *ends;
    size_t n;
    SWG_TRY(swg_node_number(bins, &count));
    if (count < 1 || count != floor(count))
        return swg_node_fail(bins, SWAGE_INVALID, "Bins must be a whole number from 1, not '%.40s'",
                             bins->text);
    if (count > MOST_BINS)
        return swg_node_fail(bins, SWAGE_LIMIT, "a histogram may have at most %d bins; use fewer",
                             MOST_BINS);
    SWG_TRY(swg_node_numbers(range, &card->arena, &ends, &n));
    if (n != 2)
        return swg_node_fail(range, SWAGE_INVALID,
                             "Range must be [low, high], with decimal points, but has %zu numbers",
                             n);
    axis->bins = (size_t)count;
    axis->low = ends[0];
    axis->high = ends[1];
    return SWAGE_OK;
}

static swage_status read_axis(swg_card *card, const swg_node *node, swage_axis *axis) {
    static const char *const keys[] = {"Of", "Bins", "Range", "Edges", NULL};
    SWG_TRY(swg_expect_keys(node, "an axis", keys));
    const swg_node *of = swg_member(node, "Of"), *bins = swg_member(node, "Bins");
    const swg_node *range = swg_member(node, "Range"), *edges = swg_member(node, "Edges");
    if (!of || (edges ? bins || range : !bins || !range))
        return swg_node_fail(node, SWAGE_INVALID,
                             "an axis needs Of, and either Edges or both Bins and Range, as in "
                             "{Of: q2, Bins: 8, Range: [3, 11]}");
    SWG_TRY(swg_expect_kind(of, SWG_NODE_SCALAR));
    axis->of = of->text;
    if (!edges)
        return read_range(card, bins, range, axis);
    double *numbers;
    size_t n;
    SWG_TRY(swg_node_numbers(edges, &card->arena, &numbers, &n));
    if (n < 2)
        return swg_node_fail(edges, SWAGE_INVALID, "Edges needs at least two numbers");
    axis->edges = numbers;
    axis->bins = n - 1;
    return SWAGE_OK;
}

static swage_status read_flags(const swg_node *node, unsigned *flags) {
    static const struct {
        const char *key;
        unsigned flag;
    } table[] = {{"Errors", SWAGE_HISTOGRAM_ERRORS},
                 {"Flow", SWAGE_HISTOGRAM_FLOW},
                 {"Collapse", SWAGE_HISTOGRAM_COLLAPSE},
                 {"UpperEdge", SWAGE_HISTOGRAM_UPPER_EDGE}};
    *flags = 0;
    for (size_t i = 0; i < SWAGE_COUNT(table); i++) {
        const swg_node *value = swg_member(node, table[i].key);
        bool on = table[i].flag == SWAGE_HISTOGRAM_COLLAPSE;
        if (value && table[i].flag == SWAGE_HISTOGRAM_ERRORS && !swg_is_flag(value, &on)) {
            const bool central = swg_same(value->text, "central");
            if (!central && !swg_same(value->text, "specialized"))
                return swg_node_fail(
                    value, SWAGE_INVALID,
                    "Errors must be true, false, central or specialized, not '%.80s'", value->text);
            *flags |= central ? SWAGE_HISTOGRAM_CENTRAL_ERRORS : SWAGE_HISTOGRAM_SPECIALIZED_ERRORS;
            continue;
        }
        SWG_TRY(swg_node_flag(value, &on));
        *flags |= on ? table[i].flag : 0;
    }
    return SWAGE_OK;
}

static swage_status define(swg_card *card, const swg_node *node) {
    const swg_node *list = swg_member(node, "Axes");
    unsigned flags;
    SWG_TRY(read_flags(node, &flags));
    if (!list && swg_same(node->key, SWAGE_TOTAL_HISTOGRAM)) {
        SWG_APPLY(card, node, swage_add_total_histogram(card->run, flags));
        return SWAGE_OK;
    }
    SWG_TRY(swg_expect_kind(list, SWG_NODE_LIST));
    if (!list || !list->n)
        return swg_node_fail(node, SWAGE_INVALID,
                             "the histogram '%.80s' needs Axes; only '%s' has none", node->key,
                             SWAGE_TOTAL_HISTOGRAM);
    swage_axis *axes = SWG_NEW(&card->arena, swage_axis, list->n);
    SWG_NEED(axes);
    for (size_t i = 0; i < list->n; i++)
        SWG_TRY(read_axis(card, &list->items[i], &axes[i]));
    SWG_APPLY(card, node, swage_add_histogram(card->run, node->key, axes, list->n, flags));
    return SWAGE_OK;
}

static swage_status fix_shifts(swg_card *card, const char *histogram, const swg_node *group) {
    const bool named = group->kind != SWG_NODE_LIST;
    if (named)
        SWG_TRY(swg_expect_kind(group, SWG_NODE_MAP));
    const char **names = SWG_NEW(&card->arena, const char *, group->n + 1);
    double *values = SWG_NEW(&card->arena, double, group->n + 1);
    SWG_NEED(names && values);
    for (size_t i = 0; i < group->n; i++) {
        names[i] = group->items[i].key;
        SWG_TRY(swg_node_number(&group->items[i], &values[i]));
    }
    SWG_APPLY(
        card, group,
        swage_fix_shifts(card->run, histogram, group->key, named ? names : NULL, values, group->n));
    return SWAGE_OK;
}

static swage_status float_parameters(swg_card *card, const char *histogram, const swg_node *list) {
    static const char *const none[] = {NULL};
    const char **names;
    size_t n;
    SWG_TRY(swg_node_texts(list, &card->arena, &names, &n));
    SWG_APPLY(card, list, swage_float_parameters(card->run, histogram, n ? names : none, n));
    return SWAGE_OK;
}

/* A projection is made before there are events, and then fills itself. That gives the sum over the
 * other axes only if these lose no event. */
static swage_status project(swg_card *card, const char *histogram, const swg_node *node) {
    swage_histogram_info info;
    SWG_TRY(swg_at(node, swage_describe_histogram(card->run, histogram, &info)));
    if (!(info.flags & SWAGE_HISTOGRAM_FLOW))
        return swg_node_fail(node, SWAGE_INVALID,
                             "a projection in a card needs 'Flow: true'; without it, project the "
                             "filled histogram with 'swage eval --project'");
    const char **kept;
    size_t n_kept, n = 0, *summed = SWG_NEW(&card->arena, size_t, info.n_axes);
    SWG_NEED(summed);
    SWG_TRY(swg_node_texts(node, &card->arena, &kept, &n_kept));
    for (size_t k = 0; k < n_kept; k++) {
        swg_nearest nearest = {.wanted = kept[k]};
        for (size_t i = 0; i < info.n_axes; i++)
            swg_nearest_offer(&nearest, swg_or_empty(info.axes[i].of));
        if (!swg_same(nearest.best, kept[k]))
            return swg_at(node, swg_unknown(&nearest, "axis of '%.80s'", histogram));
    }
    for (size_t i = 0; i < info.n_axes; i++) {
        size_t k = 0;
        while (k < n_kept && !swg_same(kept[k], swg_or_empty(info.axes[i].of)))
            k++;
        if (k == n_kept)
            summed[n++] = i;
    }
    SWG_APPLY(card, node, swage_project_histogram(card->run, histogram, node->key, summed, n));
    return SWAGE_OK;
}

static swage_status read_histogram(swg_card *card, const swg_node *node) {
    static const char *const keys[] = {"Axes",      "Errors",      "Flow",    "Collapse",
                                       "UpperEdge", "Specialize",  "General", "Fix",
                                       "Float",     "Projections", NULL};
    SWG_TRY(swg_tolerate(card->run, swg_expect_keys(node, "a histogram", keys)));
    const swg_node *fixed = swg_member(node, "Fix"), *projections = swg_member(node, "Projections");
    SWG_TRY(swg_expect_kind(fixed, SWG_NODE_MAP));
    SWG_TRY(swg_expect_kind(projections, SWG_NODE_MAP));
    SWG_TRY(define(card, node));
    SWG_TRY(specialize(card, node, node->key));
    SWG_EACH_NODE(group, fixed)
        SWG_TRY(fix_shifts(card, node->key, group));
    if (swg_member(node, "Float"))
        SWG_TRY(float_parameters(card, node->key, swg_member(node, "Float")));
    SWG_EACH_NODE(projection, projections)
        SWG_TRY(project(card, node->key, projection));
    return SWAGE_OK;
}

swage_status swg_read_histograms(swg_card *card, const swg_node *section) {
    SWG_TRY(swg_expect_kind(section, SWG_NODE_MAP));
    SWG_EACH_NODE(histogram, section)
        SWG_TRY(read_histogram(card, histogram));
    return SWAGE_OK;
}
