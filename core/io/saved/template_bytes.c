/* A template as bytes: a mark and a version, the parts of template.h in order, and a CRC-32. */
#include <zlib.h>

#include "base/system.h"
#include "io/saved/wire.h"
#include "template/template.h"

static const char mark[8] = {'S', 'W', 'A', 'G', 'E', 'F', 'I', 'T'};
enum { FORMAT = 1, CHECKSUM = 4 };

/* ---- Saving ---- */

static void put_indices(swg_text *out, const uint32_t *indices, size_t n) {
    swg_put_number(out, n);
    for (size_t i = 0; i < n; i++)
        swg_put_number(out, indices[i]);
}

static void put_info(swg_text *out, const swage_template_info *info) {
    const swage_histogram_info *histogram = &info->histogram;
    swg_put_text(out, histogram->name);
    swg_put_number(out, histogram->flags);
    swg_put_number(out, histogram->n_axes);
    for (const swage_axis *axis = histogram->axes; axis < histogram->axes + histogram->n_axes;
         axis++) {
        swg_put_text(out, swg_or_empty(axis->of));
        swg_put_number(out, axis->bins);
        swg_put_doubles(out, axis->edges, axis->bins + 1);
    }
    swg_put_texts(out, info->parameters, info->n_parameters);
    swg_put_doubles(out, info->start, info->n_parameters);
    swg_put_number(out, histogram->n_nan);
    swg_put_number(out, info->has_errors);
    swg_put_number(out, histogram->n_bins);
    for (size_t i = 0; i < histogram->n_bins; i++)
        swg_put_number(out, info->counts[i]);
}

static void put_variable(swg_text *out, const swg_variable *variable) {
    swg_put_number(out, variable->axis->is_complex);
    put_indices(out, variable->axis->blocks, variable->axis->n_columns);
    swg_put_number(out, variable->n_terms);
    for (const swg_term *t = variable->terms; t < variable->terms + variable->n_terms; t++) {
        swg_put_signed(out, t->column);
        swg_put_signed(out, t->a);
        swg_put_signed(out, t->b);
        swg_put_doubles(out, (const double[]){t->c.re, t->c.im}, 2);
    }
}

static void put_sum(swg_text *out, const swg_sum *sum) {
    swg_put_number(out, sum->layout->n_parts);
    for (size_t p = 0; p < sum->layout->n_parts; p++) {
        const swg_shape *shape = sum->layout->parts[p].shape;
        swg_put_number(out, shape->n_axes);
        for (size_t k = 0; k < shape->n_axes; k++)
            swg_put_number(out, shape->axes[k]->index);
    }
    put_indices(out, sum->features, sum->n_features);
    put_indices(out, sum->rows, sum->n_rows);
    swg_put_doubles(out, sum->matrix, sum->n_features * sum->n_rows);
    swg_put_number(out, sum->n_lists);
    for (const swg_event_list *list = sum->lists; list < sum->lists + sum->n_lists; list++) {
        swg_put_number(out, list->bin);
        swg_put_number(out, list->size);
        swg_put_doubles(out, list->events, list->size);
    }
}

swage_status swage_template_save(const swage_template *fit, void **bytes, size_t *size) {
    SWG_REQUIRE(fit && bytes && size);
    swg_text out = {0};
    swg_text_append(&out, mark, sizeof mark);
    swg_put_number(&out, FORMAT);
    put_info(&out, &fit->info);
    swg_put_number(&out, fit->by_sum);
    swg_put_number(&out, fit->variables.n);
    SWG_EACH(variable, fit->variables)
        put_variable(&out, variable);
    swg_put_number(&out, fit->components.n);
    SWG_EACH(component, fit->components) {
        for (int k = 0; k < (fit->info.has_errors ? 2 : 1); k++)
            put_sum(&out, &component->sums[k]);
        swg_put_doubles(&out, &component->old_rates, 1);
        swg_put_number(&out, component->n_rates);
        for (size_t i = 0; i < component->n_rates; i++)
            put_sum(&out, &component->rates[i]);
    }
    swg_put_fixed(&out, crc32_z(0, (const Bytef *)out.at, out.n), CHECKSUM);
    *size = out.n;
    char *text;
    SWG_TRY(swg_text_finish(&out, &text));
    *bytes = text;
    return SWAGE_OK;
}

/* ---- Loading ---- */

static const uint32_t *get_indices(swg_cursor *in, size_t *n) {
    uint32_t *indices = SWG_GET_LIST(in, 1, uint32_t, n);
    for (size_t i = 0; i < *n; i++)
        indices[i] = (uint32_t)swg_get_below(in, UINT32_MAX);
    return indices;
}

/* Starts the template. From then on, what the cursor reads stays in it. */
static swage_status get_info(swg_cursor *in, swage_template **result) {
    swg_histogram_definition binning = {.name = swg_get_text(in)};
    binning.flags = (unsigned)swg_get_below(in, SWG_HISTOGRAM_FLAGS + 1);
    swage_axis *axes = SWG_GET_LIST(in, 18, swage_axis, &binning.n_axes);
    binning.axes = axes;
    for (size_t k = 0; k < binning.n_axes; k++) {
        axes[k].of = swg_get_text(in);
        axes[k].bins = swg_get_count(in, sizeof(double));
        axes[k].edges = swg_get_doubles(in, axes[k].bins + 1);
    }
    size_t n;
    const char *const *parameters = swg_get_texts(in, &n);
    SWG_TRY(swg_cursor_status(in));
    SWG_TRY(swg_template_start(&binning, parameters, n, swg_choose_isa(), result));

    swage_template_info *info = &(*result)->info;
    in->arena = &(*result)->arena;
    info->start = swg_get_doubles(in, n);
    info->histogram.n_nan = swg_get_number(in);
    info->has_errors = swg_get_flag(in);
    uint64_t *counts = SWG_GET_LIST(in, 1, uint64_t, &n);
    swg_expect(in, n == info->histogram.n_bins, "the counts do not fit the bins");
    for (size_t i = 0; i < n; i++)
        counts[i] = swg_get_number(in);
    info->counts = counts;
    return swg_cursor_status(in);
}

static swage_status get_variable(swg_cursor *in, swage_template *fit) {
    swg_axis columns = {.is_complex = swg_get_flag(in)};
    columns.blocks = get_indices(in, &columns.n_columns);
    size_t n;
    swg_term *terms = SWG_GET_LIST(in, 19, swg_term, &n);
    for (size_t i = 0; i < n; i++) {
        terms[i].column = swg_get_signed(in);
        terms[i].a = swg_get_signed(in);
        terms[i].b = swg_get_signed(in);
        terms[i].c.re = swg_get_any_double(in);
        terms[i].c.im = swg_get_any_double(in);
    }
    SWG_TRY(swg_cursor_status(in));
    const swg_axis *axis;
    return swg_template_add_variable(fit, &columns, terms, n, &axis);
}

static swage_status get_layout(swg_cursor *in, swage_template *fit, swg_layout **layout) {
    const swg_shape *shapes[SWG_MAX_PROCESSES];
    const size_t n = swg_get_below(in, SWG_MAX_PROCESSES + 1);
    for (size_t p = 0; p < n; p++) {
        const swg_axis *axes[SWG_MAX_AXES];
        const size_t n_axes = swg_get_below(in, SWG_MAX_AXES + 1);
        for (size_t k = 0; k < n_axes; k++) {
            const size_t index = swg_get_below(in, fit->variables.n);
            SWG_TRY(swg_cursor_status(in));
            axes[k] = fit->variables.at[index].axis;
        }
        SWG_TRY(swg_axes_shape(&fit->axes, axes, n_axes, &shapes[p]));
    }
    SWG_TRY(swg_cursor_status(in));
    return swg_layouts_find(&fit->layouts, shapes, n, fit->isa, layout);
}

static swage_status get_sum(swg_cursor *in, swage_template *fit, int order, size_t n_bins,
                            swg_sum *sum) {
    sum->order = order;
    SWG_TRY(get_layout(in, fit, &sum->layout));
    sum->features = get_indices(in, &sum->n_features);
    sum->rows = get_indices(in, &sum->n_rows);
    if (swg_expect(in, sum->n_features <= SWG_MAX_MONOMIALS && sum->n_rows <= n_bins,
                   "a matrix is too large"))
        sum->matrix = swg_get_doubles(in, sum->n_features * sum->n_rows);
    swg_event_list *lists = SWG_GET_LIST(in, 2, swg_event_list, &sum->n_lists);
    for (size_t i = 0; i < sum->n_lists; i++) {
        lists[i].bin = swg_get_below(in, n_bins);
        lists[i].size = swg_get_count(in, sizeof(double));
        lists[i].events = swg_get_doubles(in, lists[i].size);
    }
    sum->lists = lists;
    SWG_TRY(swg_cursor_status(in));
    return swg_sum_finish(fit, sum, n_bins);
}

static swage_status get_component(swg_cursor *in, swage_template *fit) {
    swg_component component = {0};
    for (int k = 0; k < (fit->info.has_errors ? 2 : 1); k++)
        SWG_TRY(get_sum(in, fit, k + 1, fit->info.histogram.n_bins, &component.sums[k]));
    component.old_rates = swg_get_any_double(in);
    swg_expect(in, swg_all_finite(&component.old_rates, 1), "a rate is not finite");
    component.rates = SWG_GET_LIST(in, 5, swg_sum, &component.n_rates);
    for (size_t i = 0; i < component.n_rates; i++)
        SWG_TRY(get_sum(in, fit, 1, 1, &component.rates[i]));
    SWG_NEED(SWG_PUSH(fit->components, component));
    return swg_cursor_status(in);
}

static swage_status load(swg_cursor *in, swage_template **fit) {
    const size_t size = (size_t)(in->end - in->at);
    if (size < sizeof mark + CHECKSUM || memcmp(in->at, mark, sizeof mark) != 0)
        return swg_fail(SWAGE_INVALID, "these bytes are something else");
    in->end -= CHECKSUM;
    if (swg_load_le(in->end, CHECKSUM) != crc32_z(0, in->at, size - CHECKSUM))
        return swg_fail(SWAGE_INVALID, "it is damaged or cut short: its checksum is wrong");
    in->at += sizeof mark;
    if (swg_get_number(in) != FORMAT)
        return swg_fail(SWAGE_INVALID, "it needs a later release of Swage");
    SWG_TRY(get_info(in, fit));
    (*fit)->by_sum = swg_get_flag(in);
    for (size_t n = swg_get_count(in, 4); n > 0; n--)
        SWG_TRY(get_variable(in, *fit));
    for (size_t n = swg_get_count(in, 14); n > 0; n--)
        SWG_TRY(get_component(in, *fit));
    swg_expect(in, in->at == in->end, "bytes are left over");
    return swg_cursor_status(in);
}

swage_status swage_template_load(const void *bytes, size_t size, swage_template **result) {
    SWG_REQUIRE(bytes && result);
    swg_arena scratch = {0};
    swg_cursor in = {.at = bytes, .end = (const unsigned char *)bytes + size, .arena = &scratch};
    *result = NULL;
    const swage_status status = load(&in, result);
    swg_arena_release(&scratch);
    if (status != SWAGE_OK) {
        swage_template_free(*result);
        *result = NULL;
        swg_prefix_error("saved template");
    }
    return status;
}
