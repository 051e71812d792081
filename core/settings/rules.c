/* What is declared by vertex strings: included and forbidden processes, and pure phase space. */
#include "settings/rules.h"

#include "event/codes.h"
#include "registry/registry.h"
#include "run/log.h"
#include "settings/results.h"

const int32_t *swg_copy_vertices(swg_arena *arena, const int32_t *vertices) {
    size_t n = 0;
    while (vertices[n])
        n += swg_vertex_length(vertices + n) + 1;
    return swg_arena_copy(arena, vertices, (n + 1) * sizeof *vertices);
}

const int32_t *swg_keep_vertices(swage_run *run, int32_t *vertices) {
    const int32_t *copy = swg_copy_vertices(&run->arena, vertices);
    free(vertices);
    return copy;
}

static swage_status make_pattern(swage_run *run, const char *text, swg_pattern *pattern) {
    SWG_REQUIRE(text);
    int32_t *vertices = NULL;
    SWG_TRY(swage_run_expand_vertex(run, text, &vertices));
    *pattern = (swg_pattern){swg_intern(run, text), swg_keep_vertices(run, vertices)};
    SWG_NEED(pattern->text && pattern->vertices);
    return SWAGE_OK;
}

bool swg_pattern_matches(const swg_pattern *pattern, swg_vertex vertex) {
    for (swg_vertex own = {pattern->vertices, 0}; own.pdg[0]; own.pdg += own.n + 1) {
        own.n = swg_vertex_length(own.pdg);
        if (swg_vertex_compare(own, vertex) == 0)
            return true;
    }
    return false;
}

static swage_status add_rule(swage_run *run, swg_rules *rules, const char *const *vertices,
                             size_t n) {
    if (n == 0)
        return swg_fail(SWAGE_INVALID, "a process needs at least one vertex");
    swg_pattern *patterns = SWG_NEW(&run->arena, swg_pattern, n);
    SWG_NEED(patterns);
    for (size_t i = 0; i < n; i++) {
        const swage_status status = make_pattern(run, vertices[i], &patterns[i]);
        if (status != SWAGE_OK)
            return swg_tolerate(run, status);
    }
    SWG_NEED(SWG_PUSH(*rules, (swg_rule){patterns, n}));
    swg_invalidate(run, SWG_STALE_PLANS, "the list of processes");
    return SWAGE_OK;
}

swage_status swage_include(swage_run *run, const char *const *vertices, size_t n) {
    SWG_REQUIRE(run && (vertices || !n));
    return add_rule(run, &run->included, vertices, n);
}

swage_status swage_forbid(swage_run *run, const char *const *vertices, size_t n) {
    SWG_REQUIRE(run && (vertices || !n));
    return add_rule(run, &run->forbidden, vertices, n);
}

void swage_clear_processes(swage_run *run) {
    if (!run)
        return;
    run->included.n = run->forbidden.n = 0;
    swg_invalidate(run, SWG_STALE_PLANS, "the list of processes");
}

bool swg_rule_is_part(const swg_rule *rule, const swg_vertex *vertices, size_t n) {
    for (size_t k = 0; k < rule->n; k++) {
        size_t i = 0;
        while (i < n && !swg_pattern_matches(&rule->patterns[k], vertices[i]))
            i++;
        if (i == n)
            return false;
    }
    return true;
}

static bool any_matches(const swg_pattern *patterns, size_t n, swg_vertex vertex) {
    for (size_t k = 0; k < n; k++)
        if (swg_pattern_matches(&patterns[k], vertex))
            return true;
    return false;
}

bool swg_rule_is_whole(const swg_rule *rule, const swg_vertex *vertices, size_t n) {
    bool equal = swg_rule_is_part(rule, vertices, n);
    for (size_t i = 0; equal && i < n; i++)
        equal = any_matches(rule->patterns, rule->n, vertices[i]);
    return equal;
}

bool swg_accepts(const swage_run *run, const swg_vertex *vertices, size_t n) {
    SWG_EACH(rule, run->forbidden)
        if (swg_rule_is_whole(rule, vertices, n))
            return false;
    SWG_EACH(rule, run->included)
        if (swg_rule_is_part(rule, vertices, n))
            return true;
    return !run->included.n && !run->forbidden.n;
}

static bool is_on_side(swage_side wanted, enum swg_side side) {
    return wanted != (side == SWG_SIDE_NUMERATOR ? SWAGE_DENOMINATOR : SWAGE_NUMERATOR);
}

swage_status swage_add_phase_space(swage_run *run, swage_side side, const char *vertex) {
    SWG_REQUIRE(run && (unsigned)side <= SWAGE_DENOMINATOR);
    swg_pattern pattern;
    const swage_status status = make_pattern(run, vertex, &pattern);
    if (status != SWAGE_OK)
        return swg_tolerate(run, status);
    for (enum swg_side each = 0; each < SWG_SIDES; each++) {
        bool is_new = is_on_side(side, each);
        SWG_EACH(old, run->phase_space[each])
            is_new = is_new && old->text != pattern.text;
        if (!is_new)
            continue;
        SWG_NEED(SWG_PUSH(run->phase_space[each], pattern));
        swg_invalidate(run, SWG_STALE_ALL, "the list of pure phase space");
    }
    return SWAGE_OK;
}

void swage_clear_phase_space(swage_run *run, swage_side side) {
    for (enum swg_side each = 0; run && each < SWG_SIDES; each++) {
        if (!is_on_side(side, each) || run->phase_space[each].n == 0)
            continue;
        run->phase_space[each].n = 0;
        swg_invalidate(run, SWG_STALE_ALL, "the list of pure phase space");
    }
}

bool swg_declared_flat(const swage_run *run, enum swg_side side, swg_vertex vertex) {
    return any_matches(run->phase_space[side].at, run->phase_space[side].n, vertex);
}

/* Whether a string stands for the decay of a parent to these daughters, in either charge. */
static bool has_decay(const swg_pattern *pattern, int32_t parent, const int32_t *daughters,
                      size_t n) {
    int32_t codes[SWAGE_MAX_LEGS + 1] = {parent};
    memcpy(codes + 1, daughters, n * sizeof *codes);
    for (int charge = 0; charge < 2; charge++) {
        swg_vertex_conjugate(codes, n + 1);
        if (swg_pattern_matches(pattern, (swg_vertex){codes, n + 1}))
            return true;
    }
    return false;
}

static bool has_amplitude(const swg_pattern *pattern, const swg_amplitude *amplitudes, size_t n) {
    for (size_t i = 0; i < n; i++) {
        const swage_amplitude_type *type = amplitudes[i].type;
        for (const swage_signature *s = type->signatures; s < type->signatures + type->n_signatures;
             s++)
            if (has_decay(pattern, s->vertex[0], s->vertex + 1, swg_legs(s->vertex) - 1) ||
                (s->through &&
                 has_decay(pattern, s->vertex[s->through], s->products, swg_legs(s->products))))
                return true;
    }
    return false;
}

/* The decay of a tau is left alone: declaring it says that its spin is meant to be ignored. */
void swg_warn_of_idle_phase_space(const swage_run *run) {
    const swg_registry *registry = run->registry;
    if (swg_switch(run, SWG_LENIENT) || !registry->amplitudes.n)
        return;
    for (enum swg_side side = 0; side < SWG_SIDES; side++)
        SWG_EACH(pattern, run->phase_space[side])
            if (swg_unsigned_code(pattern->vertices[0]) != SWG_TAU &&
                !has_amplitude(pattern, registry->amplitudes.at, registry->amplitudes.n) &&
                !has_amplitude(pattern, registry->variants.at, registry->variants.n))
                swg_log(run, SWAGE_WARNING,
                        "pure phase space for %s has no effect in the %s: no amplitude has that "
                        "decay",
                        pattern->text, side == SWG_SIDE_NUMERATOR ? "numerator" : "denominator");
}
