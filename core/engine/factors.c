#include "engine/factors.h"

#include "base/text.h"

const swg_slot *swg_find_slot(const swg_factors *factors, const char *scheme,
                              const char *specialization) {
    const swg_slot *general = NULL;
    for (size_t i = 0; i < factors->n_slots; i++) {
        const swg_slot *slot = &factors->slots[i];
        if (!swg_same(slot->scheme, scheme))
            continue;
        if (swg_same(slot->specialization, specialization))
            return slot;
        if (!*slot->specialization)
            general = slot;
    }
    return general;
}

swage_status swg_need_slot(const swg_factors *factors, const char *scheme,
                           const char *specialization, size_t *hint, const swg_slot **slot) {
    if (*hint < factors->n_slots) {
        *slot = &factors->slots[*hint];
        if ((*slot)->scheme == scheme && !*(*slot)->specialization)
            return SWAGE_OK;
    }
    *slot = swg_find_slot(factors, scheme, specialization);
    if (*slot) {
        *hint = (size_t)(*slot - factors->slots);
        return SWAGE_OK;
    }
    if (swg_same(scheme, SWAGE_INPUT_SCHEME))
        return swg_fail(SWAGE_STATE,
                        "the scheme %s has weights only with the option Swage: "
                        "{DenominatorWeights: true}, and if it has the form factors",
                        scheme);
    return swg_fail(SWAGE_STATE,
                    "an event has no %s%s weight in scheme %s: it was computed or "
                    "saved without",
                    *specialization ? "general or " : "general", specialization, scheme);
}

bool swg_scheme_is_left_out(const swage_run *run, const swg_factors *factors, const char *scheme,
                            size_t hint) {
    if (!swg_switch(run, SWG_PARTIAL_SCHEMES) || scheme == run->input_scheme.name ||
        (hint < factors->n_slots && factors->slots[hint].scheme == scheme))
        return false;
    for (size_t i = 0; i < factors->n_slots; i++)
        if (swg_same(factors->slots[i].scheme, scheme))
            return false;
    return true;
}

swage_status swg_view_init(swg_view *view, const swage_run *run, const char *scheme,
                           const char *specialization, const swg_substitution *fixed,
                           size_t n_fixed) {
    *view =
        (swg_view){.run = run, .scheme = scheme, .specialization = swg_or_empty(specialization)};
    SWG_EACH(entry, run->specializations)
        if (swg_same(entry->name, view->specialization))
            SWG_NEED(SWG_PUSH(view->substitutions, entry->substitution));
    for (size_t i = 0; i < n_fixed; i++)
        SWG_NEED(SWG_PUSH(view->substitutions, fixed[i]));
    return SWAGE_OK;
}

void swg_view_release(swg_view *view) {
    SWG_RELEASE(view->substitutions);
    SWG_RELEASE(view->transforms);
    swg_arena_release(&view->arena);
}

swage_status swg_view_factor(swg_view *view, const swg_factors *factors, swg_arena *scratch,
                             swg_factor *factor) {
    const swg_slot *slot;
    SWG_TRY(swg_need_slot(factors, view->scheme, view->specialization, &view->last_slot, &slot));
    const swg_factor stored = swg_slot_factor(slot, factors->data);
    if (!view->substitutions.n) {
        *factor = stored;
        return SWAGE_OK;
    }
    SWG_EACH(transform, view->transforms)
        if (transform->from == stored.shape)
            return swg_transform_apply(transform, &stored, scratch, factor);
    swg_transform transform;
    SWG_TRY(swg_transform_make(view->run->axes, stored.shape, view->substitutions.at,
                               view->substitutions.n, &view->arena, &transform));
    SWG_NEED(SWG_PUSH(view->transforms, transform));
    return swg_transform_apply(&transform, &stored, scratch, factor);
}
