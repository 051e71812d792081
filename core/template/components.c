/* The sums and the rates of a template's components. */
#include "template/template.h"

swage_status swg_take_sums(swage_template *fit, swg_bins *bins, int first_order, bool generous,
                           swg_sum *sums) {
    SWG_TRY(swg_bins_settle(bins, generous));
    swg_arena_release(&bins->layout->scratch);
    for (int order = first_order; order <= (bins->errors ? 2 : 1); order++)
        SWG_TRY(swg_sum_from_bins(fit, bins, order, &sums[order - 1]));
    SWG_EACH(bin, bins->filled) {
        SWG_NEED(!bin->events || SWG_PUSH(fit->buffers, bin->events));
        bin->events = NULL;
    }
    return SWAGE_OK;
}

static swage_status reduce_rate(swg_reducer *reducer, const swg_factor *factor, swg_bins *from,
                                swg_bins *to, swg_sum *sum) {
    SWG_TRY(swg_layout_new(&factor->shape, 1, reducer->fit->isa, &from->layout));
    SWG_TRY(swg_bins_add_event(from, 0, 1, factor));
    SWG_TRY(swg_reduce_shapes(reducer, &factor->shape, 1, &to->layout));
    SWG_TRY(swg_reduce_bins(reducer, from, to));
    return swg_take_sums(reducer->fit, to, 1, true, sum);
}

static swage_status add_rate(swg_reducer *reducer, swg_rate_key key, swg_component *component) {
    const swg_selection *s = reducer->selection;
    const swg_rate *rate;
    double old;
    SWG_TRY(swg_find_rate(s->run, key, s->scheme, &rate));
    SWG_TRY(swg_rate_value(s->run, rate, s->point, SWAGE_INPUT_SCHEME, "", &old));
    component->old_rates *= old;
    const swg_slot *slot = swg_find_slot(&rate->factors, s->scheme, s->specialization);
    if (!slot)
        return swg_fail(SWAGE_STATE, "the rate of %s is known only within other specializations",
                        swg_vertex_label(key.vertex).text);
    const swg_factor factor = swg_slot_factor(slot, rate->factors.data);
    swg_bins from = {.n_bins = 1}, to = {.n_bins = 1};
    const swage_status status =
        reduce_rate(reducer, &factor, &from, &to, &component->rates[component->n_rates++]);
    swg_bins_clear(&from);
    swg_bins_clear(&to);
    swg_layout_free(from.layout);
    return status;
}

swage_status swg_start_component(swg_reducer *reducer, swg_layout *layout,
                                 const swg_rate_key *rated, size_t n_rated,
                                 swg_component *component) {
    *component =
        (swg_component){.sums = {{.layout = layout, .order = 1}, {.layout = layout, .order = 2}},
                        .old_rates = 1,
                        .rates = SWG_NEW(&reducer->fit->arena, swg_sum, n_rated)};
    SWG_NEED(component->rates);
    for (size_t i = 0; i < n_rated; i++)
        SWG_TRY(add_rate(reducer, rated[i], component));
    return SWAGE_OK;
}
