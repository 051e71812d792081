/* What a histogram keeps of its events: `Float` leaves out the parameters that are held, and
 * `Errors: central` leaves the shifts out of the squared weights. */
#include "histogram/histogram.h"
#include "settings/point.h"
#include "settings/results.h"

/* ---- Free parameters ---- */

/* Whether an entry of the list is GROUP, or GROUP:NAME. A space stands for the coordinates of its
 * specializations too. */
static bool entry_frees(const char *entry, const char *group, const char *name) {
    const size_t n = strlen(entry), length = strlen(group);
    if (n <= length)
        return strncmp(entry, group, n) == 0 && (n == length || group[n] == '@');
    return strncmp(entry, group, length) == 0 && entry[length] == ':' &&
           swg_same(entry + length + 1, name);
}

static bool is_free(const swg_histogram *histogram, const swg_axis *axis, size_t parameter) {
    for (size_t i = 0; i < histogram->floating.n; i++)
        if (entry_frees(histogram->floating.names[i], axis->name, axis->parameters[parameter]))
            return true;
    return !histogram->floating.is_set;
}

static int by_text(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

swage_status swg_copy_floating(swg_float_list from, swg_arena *arena, swg_float_list *to) {
    const char **names = swg_arena_texts(arena, from.names, from.n);
    SWG_NEED(names);
    qsort((void *)names, from.n, sizeof *names, by_text);
    *to = (swg_float_list){.is_set = from.is_set, .names = names};
    for (size_t i = 0; i < from.n; i++)
        if (i == 0 || !swg_same(names[i], names[to->n - 1]))
            names[to->n++] = names[i];
    return SWAGE_OK;
}

bool swg_same_floating(swg_float_list a, swg_float_list b) {
    bool same = a.is_set == b.is_set && a.n == b.n;
    for (size_t i = 0; same && i < a.n; i++)
        same = swg_same(a.names[i], b.names[i]);
    return same;
}

bool swg_floats_group(swg_float_list list, const char *group) {
    const size_t length = strlen(group);
    for (size_t i = 0; i < list.n; i++)
        if (strncmp(list.names[i], group, length) == 0 &&
            (!list.names[i][length] || list.names[i][length] == ':'))
            return true;
    return false;
}

const char *swg_histogram_floating(const swage_run *run, const char *group) {
    for (size_t h = 0; run->histograms && h < run->histograms->all.n; h++)
        if (swg_floats_group(run->histograms->all.at[h]->floating, group))
            return swg_histogram_name(run, h);
    return NULL;
}

/* Checks one entry, and gives it without a final :re or :im. */
static swage_status read_entry(const swage_run *run, const swg_histogram *histogram,
                               const char *text, swg_arena *arena, const char **entry) {
    char *group = swg_arena_text(arena, text);
    SWG_NEED(*entry = group);
    char *colon = strchr(group, ':');
    if (colon)
        *colon = 0;
    const swg_axis *axis;
    SWG_TRY(swg_find_axis(run, group, &axis));
    if (swg_histogram_fixed(histogram, axis->name))
        return swg_fail(SWAGE_STATE, "the histogram's shifts of %s are fixed", axis->name);
    if (!colon)
        return SWAGE_OK;
    char *part = strrchr(colon + 1, ':');
    if (axis->is_complex && part && (swg_same(part, ":re") || swg_same(part, ":im")))
        *part = 0;
    size_t index;
    SWG_TRY(swg_axis_parameter(axis, colon + 1, &index));
    *colon = ':';
    return SWAGE_OK;
}

/* Gives the two texts that an entry with Ell in its group stands for, or else the entry twice. */
static swage_status for_each_lepton(const swage_run *run, const char *text, swg_arena *arena,
                                    const char *texts[2]) {
    const int length = (int)strcspn(text, ":");
    const char *group = swg_arena_printf(arena, "%.*s", length, text);
    SWG_NEED(group);
    const swg_axis *both[2];
    const bool is_pair = swg_find_light_leptons(run, group, both);
    for (size_t k = 0; k < 2; k++)
        SWG_NEED(texts[k] = is_pair ? swg_arena_printf(arena, "%s%s", both[k]->name, text + length)
                                    : text);
    return SWAGE_OK;
}

static swage_status set_floating(const swage_run *run, swg_histogram *histogram,
                                 const char *const *parameters, size_t n, swg_arena *scratch) {
    const char **entries = SWG_NEW(scratch, const char *, 2 * n);
    SWG_NEED(entries);
    for (size_t i = 0; i < n; i++) {
        SWG_REQUIRE(parameters[i]);
        SWG_TRY(for_each_lepton(run, parameters[i], scratch, entries + 2 * i));
        for (const char **entry = entries + 2 * i; entry < entries + 2 * i + 2; entry++)
            SWG_TRY_AT(read_entry(run, histogram, *entry, scratch, entry), "cannot float '%.80s'",
                       parameters[i]);
    }
    swg_float_list list;
    SWG_TRY(swg_copy_floating((swg_float_list){parameters != NULL, entries, 2 * n},
                              &histogram->arena, &list));
    if (swg_same_floating(list, histogram->floating))
        return SWAGE_OK;
    SWG_TRY(swg_check_empty(histogram, "free parameters"));
    swg_histogram_clear(histogram);
    histogram->floating = list;
    return SWAGE_OK;
}

swage_status swage_float_parameters(swage_run *run, const char *histogram,
                                    const char *const *parameters, size_t n) {
    SWG_REQUIRE(parameters || n == 0);
    swg_histogram *found;
    SWG_TRY(swg_find_histogram(run, histogram, &found));
    swg_arena scratch = {0};
    const swage_status status = set_floating(run, found, parameters, n, &scratch);
    swg_arena_release(&scratch);
    return status;
}

/* ---- Layouts ---- */

static bool can_be_nonzero(const swg_histogram *histogram, const swg_axis *axis,
                           int32_t parameter) {
    return parameter == SWG_ONE || axis->defaults[parameter] != 0 ||
           is_free(histogram, axis, (size_t)parameter);
}

/* The columns of an axis that do not vanish while the held parameters are at their defaults. */
static swage_status free_columns(swage_run *run, const swg_histogram *histogram,
                                 const swg_axis *axis, const swg_axis **subset) {
    *subset = axis;
    if (!histogram->floating.is_set)
        return SWAGE_OK;
    bool *keep = calloc(axis->n_columns, sizeof *keep);
    SWG_NEED(keep);
    for (const swg_axis_term *term = axis->terms; term < axis->terms + axis->n_terms; term++)
        keep[term->column] |=
            can_be_nonzero(histogram, axis, term->a) && can_be_nonzero(histogram, axis, term->b);
    const swage_status status = swg_axes_subset(run->axes, axis, keep, subset);
    free(keep);
    return status;
}

static swage_status cut_shapes(swage_run *run, const swg_histogram *histogram,
                               const swg_series_key *key, bool without_shifts, swg_arena *arena,
                               const swg_cut **result, swg_layout **layout) {
    const swg_shape *shapes[SWG_MAX_PROCESSES] = {0};
    swg_cut *cuts = SWG_NEW(arena, swg_cut, key->n_shapes);
    SWG_NEED(*result = cuts);
    for (size_t p = 0; p < key->n_shapes; p++) {
        const swg_shape *shape = key->shapes[p];
        const swg_axis *axes[SWG_MAX_AXES] = {0};
        for (size_t k = 0; k < shape->n_axes; k++)
            if (shape->axes[k]->is_complex || !without_shifts)
                SWG_TRY(free_columns(run, histogram, shape->axes[k], &axes[k]));
        SWG_TRY(swg_cut_make(run->axes, shape, axes, arena, &cuts[p]));
        shapes[p] = cuts[p].to;
    }
    return swg_layouts_find(&run->histograms->layouts, shapes, key->n_shapes, run->isa, layout);
}

swage_status swg_plan_storage(swage_run *run, const swg_histogram *histogram,
                              const swg_series_key *key, swg_arena *arena, swg_bins *bins,
                              swg_series_cuts *cuts) {
    const swg_errors errors = swg_histogram_errors(histogram, key->specialization);
    *bins = (swg_bins){.n_bins = histogram->info.n_bins, .errors = errors == SWG_ERRORS_EXACT};
    *cuts = (swg_series_cuts){0};
    if (histogram->floating.is_set)
        SWG_TRY(cut_shapes(run, histogram, key, false, arena, &cuts->weights, &bins->layout));
    else
        SWG_TRY(swg_layouts_find(&run->histograms->layouts, key->shapes, key->n_shapes, run->isa,
                                 &bins->layout));
    if (errors == SWG_ERRORS_CENTRAL)
        SWG_TRY(
            cut_shapes(run, histogram, key, true, arena, &cuts->central, &bins->central_layout));
    return SWAGE_OK;
}

swage_status swg_series_add_event(swg_series *series, uint64_t bin, double base_weight,
                                  const swg_factor *factors, swg_arena *scratch) {
    const size_t n = series->key.n_shapes;
    swg_factor cut[SWG_MAX_PROCESSES];
    if (series->cuts.central) {
        swg_bins *central;
        SWG_TRY(swg_bins_central(&series->bins, &central));
        SWG_TRY(swg_cut_event(series->cuts.central, n, factors, scratch, cut));
        SWG_TRY(swg_bins_add_event(central, bin, base_weight, cut));
    }
    if (series->cuts.weights)
        SWG_TRY(swg_cut_event(series->cuts.weights, n, factors, scratch, cut));
    return swg_bins_add_event(&series->bins, bin, base_weight,
                              series->cuts.weights ? cut : factors);
}

/* ---- Points ---- */

swage_status swg_refuse_held(const swg_histogram *histogram, const swg_axis *whole, size_t column,
                             const swage_complex *values) {
    const char *name = NULL;
    for (const swg_axis_term *term = whole->terms; term < whole->terms + whole->n_terms; term++) {
        const int32_t factors[] = {term->a, term->b};
        for (int i = 0; (size_t)term->column == column && i < 2; i++)
            if (!can_be_nonzero(histogram, whole, factors[i]) &&
                (!name || (values && !swg_is_zero(values[factors[i]]))))
                name = whole->parameters[factors[i]];
    }
    return swg_fail(SWAGE_STATE,
                    "it was filled with %s:%s held at 0: add that to its Float, and fill it again",
                    whole->name, swg_or_empty(name));
}

swage_status swg_stored_vector(const swg_selection *selection, const swg_axis *axis,
                               swg_arena *arena, const swage_complex **vector) {
    const swg_axis *whole = swg_whole_axis(axis);
    const swage_complex *x =
        swg_point_vector(selection->point, selection->specialization, whole, arena);
    SWG_NEED(*vector = x);
    if (axis == whole)
        return SWAGE_OK;
    swage_complex *kept = SWG_NEW(arena, swage_complex, axis->n_columns);
    SWG_NEED(*vector = kept);
    for (size_t c = 0, own; c < whole->n_columns; c++) {
        if (swg_subset_column(axis, c, &own))
            kept[own] = x[c];
        else if (!swg_is_zero(x[c]))
            return swg_refuse_held(selection->histogram, whole, c,
                                   swg_point_values(selection->point, whole));
    }
    return SWAGE_OK;
}
