/* The parts of a template, whether they come from a run or from bytes. */
#include <math.h>

#include "template/template.h"

enum { MAX_FLOATING = 1 << 12 };

swage_status swg_bin_by_events(swage_template *fit, size_t n) {
    if (n > INT32_MAX)
        return swg_fail(SWAGE_LIMIT, "a template may have at most %d events", INT32_MAX);
    swage_axis *axis = SWG_NEW(&fit->arena, swage_axis, 1);
    double *edges = SWG_NEW(&fit->arena, double, n + 1);
    SWG_NEED(axis && edges);
    for (size_t i = 0; i <= n; i++)
        edges[i] = (double)i;
    *axis = (swage_axis){SWAGE_EVENT_AXIS, n, edges, 0, (double)n};
    fit->info.histogram = (swage_histogram_info){.name = fit->info.histogram.name,
                                                 .n_axes = 1,
                                                 .axes = axis,
                                                 .shape = &axis->bins,
                                                 .n_bins = n};
    return SWAGE_OK;
}

/* No histogram has so many bins on an axis, so they are the events of a saved template. */
static bool has_many_events(const swg_histogram_definition *binning) {
    return binning->n_axes == 1 && binning->axes[0].bins > SWG_MAX_AXIS_BINS &&
           swg_same(swg_or_empty(binning->axes[0].of), SWAGE_EVENT_AXIS);
}

static swage_status describe(swage_template *fit, const swg_histogram_definition *binning,
                             const char *const *parameters, size_t n) {
    if (n > MAX_FLOATING)
        return swg_fail(SWAGE_LIMIT, "over %d parameters float", MAX_FLOATING);
    SWG_TRY(has_many_events(binning)
                ? swg_bin_by_events(fit, binning->axes[0].bins)
                : swg_describe_binning(binning, &fit->arena, &fit->info.histogram));
    fit->info.histogram.name = swg_arena_text(&fit->arena, binning->name);
    fit->info.n_parameters = n;
    fit->info.parameters = swg_arena_texts(&fit->arena, parameters, n);
    SWG_NEED(fit->info.histogram.name && fit->info.parameters);
    return SWAGE_OK;
}

swage_status swg_template_start(const swg_histogram_definition *binning,
                                const char *const *parameters, size_t n, swage_isa isa,
                                swage_template **result) {
    swage_template *fit = calloc(1, sizeof *fit);
    SWG_NEED(fit);
    swg_axes_init(&fit->axes);
    fit->isa = isa;
    const swage_status status = describe(fit, binning, parameters, n);
    if (status == SWAGE_OK)
        *result = fit;
    else
        swage_template_free(fit);
    return status;
}

void swage_template_free(swage_template *fit) {
    if (!fit)
        return;
    SWG_EACH(buffer, fit->buffers)
        free(*buffer);
    swg_layouts_release(&fit->layouts);
    SWG_RELEASE(fit->buffers);
    SWG_RELEASE(fit->variables);
    SWG_RELEASE(fit->components);
    swg_axes_release(&fit->axes);
    swg_arena_release(&fit->arena);
    free(fit);
}

const swage_template_info *swage_template_describe(const swage_template *fit) {
    return fit ? &fit->info : NULL;
}

/* ---- Variables ---- */

static bool has_parameter(const swg_term *terms, size_t n, int32_t parameter) {
    for (const swg_term *term = terms; term < terms + n; term++)
        if (term->a == parameter || term->b == parameter)
            return true;
    return false;
}

swage_status swg_template_add_variable(swage_template *fit, const swg_axis *columns,
                                       const swg_term *terms, size_t n_terms,
                                       const swg_axis **axis) {
    const int32_t n = (int32_t)fit->info.n_parameters;
    for (const swg_term *t = terms; t < terms + n_terms; t++)
        if (t->column < 0 || (size_t)t->column >= columns->n_columns || t->a < SWG_ONE ||
            t->a >= n || t->b < SWG_ONE || t->b >= n || !isfinite(t->c.re) || !isfinite(t->c.im))
            return swg_fail(SWAGE_INVALID, "a parameter's term is malformed or not finite");

    static const swg_axis_term any = {0, SWG_ONE, SWG_ONE};
    char name[32];
    swg_format(name, sizeof name, "variable %zu", fit->variables.n);
    const swg_axis description = {.name = name,
                                  .is_complex = columns->is_complex,
                                  .n_terms = 1,
                                  .terms = &any,
                                  .n_columns = columns->n_columns,
                                  .blocks = columns->blocks};
    SWG_TRY(swg_axes_define(&fit->axes, &description, axis));

    int32_t *uses = SWG_NEW(&fit->arena, int32_t, n);
    swg_variable variable = {*axis, swg_arena_copy(&fit->arena, terms, n_terms * sizeof *terms),
                             n_terms, uses, 0};
    SWG_NEED(uses && variable.terms);
    for (int32_t p = 0; p < n; p++)
        if (has_parameter(terms, n_terms, p))
            uses[variable.n_uses++] = p;
    SWG_NEED(SWG_PUSH(fit->variables, variable));
    return SWAGE_OK;
}

static void add_term(swage_complex *column, swage_complex c, double x) {
    column->re += c.re * x;
    column->im += c.im * x;
}

static double parameter(const double *x, int32_t index) { return index == SWG_ONE ? 1 : x[index]; }

static void find_slopes(const swg_variable *variable, const double *x, swage_complex *slopes) {
    for (size_t use = 0; use < variable->n_uses; use++, slopes += variable->axis->n_columns) {
        for (const swg_term *t = variable->terms; t < variable->terms + variable->n_terms; t++) {
            if (t->a == variable->uses[use])
                add_term(&slopes[t->column], t->c, parameter(x, t->b));
            if (t->b == variable->uses[use])
                add_term(&slopes[t->column], t->c, parameter(x, t->a));
        }
    }
}

swage_status swg_template_point_make(const swage_template *fit, const double *x, bool slopes,
                                     swg_arena *scratch, swg_template_point *place) {
    const size_t n = fit->variables.n;
    const swage_complex **rows = SWG_NEW(scratch, const swage_complex *, 2 * n);
    SWG_NEED(rows);
    *place = (swg_template_point){fit, scratch, rows, slopes ? rows + n : NULL};
    for (size_t v = 0; v < n; v++) {
        const swg_variable *variable = &fit->variables.at[v];
        const size_t columns = variable->axis->n_columns;
        swage_complex *values =
            SWG_NEW(scratch, swage_complex, columns * (1 + (slopes ? variable->n_uses : 0)));
        SWG_NEED(values);
        for (const swg_term *t = variable->terms; t < variable->terms + variable->n_terms; t++)
            add_term(&values[t->column], t->c, parameter(x, t->a) * parameter(x, t->b));
        if (slopes)
            find_slopes(variable, x, values + columns);
        rows[v] = values;
        rows[n + v] = values + columns;
    }
    return SWAGE_OK;
}

/* ---- Sums ---- */

static swage_status finish_matrix(swage_template *fit, swg_sum *sum, size_t n_bins) {
    const swg_layout *layout = sum->layout;
    const size_t n = sum->n_features;
    SWG_TRY(swg_layout_prepare(sum->layout, sum->order));
    const swg_monomials *monomials = &layout->monomials[sum->order - 1];
    bool good = sum->n_rows > 0;
    for (size_t r = 0; good && r < sum->n_rows; r++)
        good = sum->rows[r] < n_bins && (r == 0 || sum->rows[r - 1] < sum->rows[r]);
    for (size_t f = 0; good && f < n; f++)
        good = sum->features[f] < monomials->n;
    if (!good)
        return swg_fail(SWAGE_INVALID, "a matrix does not fit the bins or the parameters");

    uint32_t *digits = SWG_NEW(&fit->arena, uint32_t, layout->n_axes * n);
    double *totals = SWG_NEW(&fit->arena, double, n);
    SWG_NEED(digits && totals);
    for (size_t f = 0; f < n; f++) {
        for (size_t k = layout->n_axes, rest = sum->features[f]; k-- > 0;
             rest /= monomials->bases[k].n)
            digits[k * n + f] = (uint32_t)(rest % monomials->bases[k].n);
        for (size_t r = 0; r < sum->n_rows; r++)
            totals[f] += sum->matrix[f * sum->n_rows + r];
    }
    sum->digits = digits;
    sum->totals = totals;
    fit->point_size += n;
    for (size_t k = 0; k < layout->n_axes; k++)
        fit->point_size += monomials->bases[k].n;
    return SWAGE_OK;
}

static swage_status finish_list(swg_sum *sum, const swg_event_list *list, size_t n_bins) {
    uint64_t count;
    if (list->bin >= n_bins || !swg_events_count(sum->layout, list->events, list->size, &count))
        return swg_fail(SWAGE_INVALID, "a list of events does not fit the bins or the parameters");
    for (const double *at = list->events; count-- > 0;) {
        swg_factor factors[SWG_MAX_PROCESSES];
        at = swg_event_read(sum->layout, at, factors);
        size_t amplitudes = 0;
        for (size_t p = 0; p < sum->layout->n_parts; p++)
            amplitudes += factors[p].rows * factors[p].shape->n_blocks;
        if (amplitudes > sum->most_amplitudes)
            sum->most_amplitudes = amplitudes;
    }
    return SWAGE_OK;
}

swage_status swg_sum_finish(swage_template *fit, swg_sum *sum, size_t n_bins) {
    if (sum->n_features > 0)
        SWG_TRY(finish_matrix(fit, sum, n_bins));
    for (size_t i = 0; i < sum->n_lists; i++)
        SWG_TRY(finish_list(sum, &sum->lists[i], n_bins));
    for (size_t p = 0; sum->n_lists > 0 && p < sum->layout->n_parts; p++)
        fit->point_size += 4 * sum->layout->parts[p].shape->n_columns;
    return SWAGE_OK;
}
