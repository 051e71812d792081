/* Keeping rates, finding them, and evaluating them at a point. */
#include "engine/rates.h"

#include <math.h>

#include "base/text.h"
#include "settings/point.h"
#include "settings/rules.h"
#include "settings/schemes.h"
#include "settings/specializations.h"

enum { MAX_VERTEX = 64 };

int swg_rate_key_compare(swg_rate_key a, swg_rate_key b) {
    const int order = a.vertex.n && b.vertex.n ? swg_vertex_compare(a.vertex, b.vertex)
                                               : !b.vertex.n - !a.vertex.n;
    if (order || a.flat != b.flat)
        return order ? order : (int)a.flat - (int)b.flat;
    return (a.line > b.line) - (a.line < b.line);
}

swg_rate_key swg_declared_rate_key(const swage_run *run, swg_vertex vertex) {
    swg_rate_key key = {.vertex = vertex};
    key.flat |= swg_declared_flat(run, SWG_SIDE_NUMERATOR, vertex) ? SWG_FLAT_NUMERATOR : 0U;
    key.flat |= swg_declared_flat(run, SWG_SIDE_DENOMINATOR, vertex) ? SWG_FLAT_DENOMINATOR : 0U;
    return key;
}

int swg_rate_compare(const swg_rate *a, const swg_rate *b) {
    const int order = swg_rate_key_compare(a->key, b->key);
    return order ? order : (a->id > b->id) - (a->id < b->id);
}

/* Where a rate is, or belongs. */
static size_t place_of(const swage_run *run, const swg_rate *rate) {
    size_t low = 0, high = run->rates.n;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (swg_rate_compare(run->rates.at[middle], rate) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const swg_rate *swg_find_same_rate(const swage_run *run, const swg_rate *rate) {
    const size_t i = place_of(run, rate);
    return i < run->rates.n && swg_rate_compare(run->rates.at[i], rate) == 0 ? run->rates.at[i]
                                                                             : NULL;
}

static swage_status copy_factors(swage_run *run, swg_factors *factors) {
    swg_arena *arena = &run->rate_arena;
    swg_slot *slots = swg_arena_copy(arena, factors->slots, factors->n_slots * sizeof *slots);
    SWG_NEED(slots);
    size_t doubles = 0;
    for (swg_slot *slot = slots; slot < slots + factors->n_slots; slot++) {
        const size_t end = slot->offset + swg_factor_doubles(slot->shape, slot->rows);
        doubles = end > doubles ? end : doubles;
        slot->scheme = swg_intern(run, slot->scheme);
        slot->specialization = swg_intern(run, slot->specialization);
        SWG_NEED(slot->scheme && slot->specialization);
    }
    factors->slots = slots;
    factors->data = swg_arena_copy(arena, factors->data, doubles * sizeof *factors->data);
    SWG_NEED(factors->data);
    return SWAGE_OK;
}

swage_status swg_store_rate(swage_run *run, const swg_rate *rate) {
    swg_arena *arena = &run->rate_arena;
    swg_rate *copy = swg_arena_copy(arena, rate, sizeof *rate);
    SWG_NEED(copy && SWG_RESERVE(run->rates, run->rates.n + 1));
    const swg_vertex vertex = rate->key.vertex;
    copy->key.vertex.pdg = swg_arena_copy(arena, vertex.pdg, vertex.n * sizeof *vertex.pdg);
    copy->problem = rate->problem ? swg_arena_text(arena, rate->problem) : NULL;
    SWG_NEED(copy->key.vertex.pdg);
    SWG_TRY(copy_factors(run, &copy->factors));
    const size_t place = place_of(run, copy);
    if (!swg_find_same_rate(run, copy))
        for (size_t i = run->rates.n++; i > place; i--)
            run->rates.at[i] = run->rates.at[i - 1];
    run->rates.at[place] = copy;
    return SWAGE_OK;
}

void swg_forget_rates(swage_run *run) {
    run->rates.n = 0;
    swg_arena_reset(&run->rate_arena);
    run->generation++; /* plans have taken their rates for granted */
}

void swg_drop_stale_rates(swage_run *run) {
    const size_t before = run->rates.n;
    for (size_t i = before; i-- > 0;)
        if (run->rates.at[i]->stale && run->rates.at[i]->computed)
            SWG_REMOVE(run->rates, i);
    if (before > 0 && run->rates.n == 0)
        swg_forget_rates(run);
}

/* A scheme's rates go with it, because another scheme may take its name. */
swage_status swage_remove_scheme(swage_run *run, const char *name) {
    SWG_REQUIRE(run && name);
    SWG_TRY(swg_drop_scheme(run, name));
    SWG_EACH(rate, run->rates) {
        swg_factors *factors = &(*rate)->factors;
        swg_slot *slots = (swg_slot *)factors->slots;
        for (size_t i = factors->n_slots; i-- > 0;)
            if (swg_same(slots[i].scheme, name))
                swg_remove(slots, &factors->n_slots, i, sizeof *slots);
    }
    return SWAGE_OK;
}

static swage_status lacks(const swg_rate *rate, const char *scheme) {
    swg_label label;
    if (rate->key.vertex.n)
        label = swg_vertex_label(rate->key.vertex);
    else
        swg_format(label.text, sizeof label.text, "vertex %llu", (unsigned long long)rate->id);
    return swg_fail(SWAGE_STATE, "%s has no rate in scheme %s%s%s", label.text, scheme,
                    rate->problem ? ": " : "", swg_or_empty(rate->problem));
}

static bool has_scheme(const swg_rate *rate, const char *scheme) {
    for (size_t i = 0; i < rate->factors.n_slots; i++)
        if (swg_same(rate->factors.slots[i].scheme, scheme))
            return true;
    return false;
}

swage_status swg_find_rate(const swage_run *run, swg_rate_key key, const char *scheme,
                           const swg_rate **rate) {
    int32_t codes[MAX_VERTEX];
    swg_rate wanted = {.key = {{codes, key.vertex.n}, key.flat, key.line}};
    *rate = NULL;
    for (int charge = 0; !*rate && charge < 2 && key.vertex.n && key.vertex.n <= MAX_VERTEX;
         charge++) {
        memcpy(codes, key.vertex.pdg, key.vertex.n * sizeof *codes);
        if (charge)
            swg_vertex_conjugate(codes, key.vertex.n);
        wanted.id = swage_vertex_id(codes, key.vertex.n);
        *rate = swg_find_same_rate(run, &wanted);
    }
    if (!*rate)
        return swg_fail(SWAGE_STATE,
                        "the run has no rate for %s: it was not computed or not loaded",
                        swg_vertex_label(key.vertex).text);
    if (!has_scheme(*rate, scheme))
        return lacks(*rate, scheme);
    return has_scheme(*rate, SWAGE_INPUT_SCHEME) ? SWAGE_OK : lacks(*rate, SWAGE_INPUT_SCHEME);
}

swage_status swg_rate_value(const swage_run *run, const swg_rate *rate, const swage_point *point,
                            const char *scheme, const char *specialization, double *value) {
    if (swg_same(scheme, SWAGE_INPUT_SCHEME)) {
        point = run->points[SWG_SIDE_DENOMINATOR];
        specialization = "";
    }
    const swg_slot *slot = swg_find_slot(&rate->factors, scheme, specialization);
    if (!slot)
        return lacks(rate, scheme);
    swg_arena arena = {0};
    swg_probe probe;
    const swage_status status = swg_point_probe(point, specialization, slot->shape, &arena, &probe);
    const swg_factor factor = swg_slot_factor(slot, rate->factors.data);
    if (status == SWAGE_OK)
        *value = swg_factor_value(&factor, &probe);
    swg_arena_release(&arena);
    if (status == SWAGE_OK && !isfinite(*value))
        return swg_fail(SWAGE_INVALID, "a rate overflows: the parameters' values are too large");
    return status;
}

swage_status swg_rate_ratio(const swage_run *run, const swg_rate_key *keys, size_t n,
                            const swage_point *point, const char *scheme,
                            const char *specialization, double *ratio) {
    *ratio = 1;
    for (size_t i = 0; i < n; i++) {
        const swg_rate *rate;
        double old = 0, new = 0;
        SWG_TRY_AT(swg_find_rate(run, keys[i], scheme, &rate), "cannot normalize");
        SWG_TRY(swg_rate_value(run, rate, point, SWAGE_INPUT_SCHEME, "", &old));
        SWG_TRY(swg_rate_value(run, rate, point, scheme, specialization, &new));
        if (new == 0 || old == 0)
            return swg_fail(SWAGE_INVALID, "cannot normalize: the rate of %s in scheme %s is 0",
                            swg_vertex_label(keys[i].vertex).text,
                            old == 0 ? SWAGE_INPUT_SCHEME : scheme);
        *ratio *= old / new;
    }
    return SWAGE_OK;
}

static swage_status evaluate(const swage_run *run, const swg_rate *rate, const swage_point *point,
                             const char *name, const char *specialization, double *value) {
    const swg_scheme *scheme;
    specialization = swg_or_empty(specialization);
    SWG_TRY(swg_choose_point(run, &point));
    SWG_TRY(swg_find_scheme(run, name, &scheme));
    if (*specialization)
        SWG_TRY(swg_find_specialization(run, specialization, &specialization));
    else if (!swg_switch(run, SWG_GENERAL_RATES) && scheme != &run->input_scheme)
        return swg_fail(SWAGE_STATE, "general rates are off: name a specialization, or set "
                                     "Hammer: {GeneralRates: true}");
    return swg_rate_value(run, rate, point, name, specialization, value);
}

swage_status swage_rate(const swage_run *run, const swage_point *point, const int32_t *pdg,
                        size_t n, const char *scheme, const char *specialization, double *value) {
    SWG_REQUIRE(run && pdg && n >= 2 && n <= MAX_VERTEX && scheme && value);
    int32_t codes[MAX_VERTEX];
    memcpy(codes, pdg, n * sizeof *pdg);
    swg_vertex_sort(codes, n);
    const swg_vertex vertex = {codes, n};
    const uint64_t id = swage_vertex_id(codes, n), old_id = swg_vertex_id_v1(vertex);
    const swg_rate *found = NULL; /* the last, where a declaration of phase space was obeyed */
    SWG_EACH(entry, run->rates) {
        const swg_rate *rate = *entry;
        if (rate->key.vertex.n ? swg_vertex_compare(rate->key.vertex, vertex) == 0
                               : rate->id == id || rate->id == old_id)
            found = rate;
    }
    if (!found)
        return swg_fail(SWAGE_UNKNOWN, "the run has no rate for %s: no event had that vertex",
                        swg_vertex_label(vertex).text);
    return evaluate(run, found, point, scheme, specialization, value);
}

swage_status swage_rate_by_id(const swage_run *run, const swage_point *point, uint64_t vertex_id,
                              const char *scheme, const char *specialization, double *value) {
    SWG_REQUIRE(run && scheme && value);
    for (size_t i = run->rates.n; i-- > 0;)
        if (run->rates.at[i]->id == vertex_id)
            return evaluate(run, run->rates.at[i], point, scheme, specialization, value);
    return swg_fail(SWAGE_UNKNOWN, "the run has no rate for the vertex ID %llu",
                    (unsigned long long)vertex_id);
}

const int32_t *swage_rate_vertex(const swage_run *run, size_t index, size_t *n) {
    swg_vertex last = {0};
    for (size_t i = 0; run && n && i < run->rates.n; i++) {
        const swg_vertex vertex = run->rates.at[i]->key.vertex;
        if (vertex.n && (!last.n || swg_vertex_compare(vertex, last) != 0) && index-- == 0) {
            *n = vertex.n;
            return vertex.pdg;
        }
        last = vertex;
    }
    return NULL;
}
