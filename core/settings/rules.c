/* What is declared by vertex strings: included and forbidden processes, and pure phase space. */
#include "engine/batch.h"

const int32_t *swg_keep_vertices(swage_run *run, int32_t *vertices) {
    size_t n = 0;
    while (vertices[n])
        n += swg_vertex_length(vertices + n) + 1;
    const int32_t *copy = swg_arena_copy(&run->arena, vertices, (n + 1) * sizeof *vertices);
    free(vertices);
    return copy;
}

static swage_status make_pattern(swage_run *run, const char *text, swg_pattern *pattern) {
    SWG_REQUIRE(text);
    int32_t *vertices = NULL;
    SWG_TRY(swage_expand_vertex(text, &vertices));
    *pattern = (swg_pattern){swg_intern(run, text), swg_keep_vertices(run, vertices)};
    SWG_NEED(pattern->text && pattern->vertices);
    return SWAGE_OK;
}

static bool matches(const swg_pattern *pattern, swg_vertex vertex) {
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
    swg_changed(run, false);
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
    swg_changed(run, false);
}

/* Whether each string of a rule stands for one of the vertices. */
static bool is_contained(const swg_rule *rule, const swg_vertex *vertices, size_t n) {
    for (size_t k = 0; k < rule->n; k++) {
        size_t i = 0;
        while (i < n && !matches(&rule->patterns[k], vertices[i]))
            i++;
        if (i == n)
            return false;
    }
    return true;
}

static bool any_matches(const swg_pattern *patterns, size_t n, swg_vertex vertex) {
    for (size_t k = 0; k < n; k++)
        if (matches(&patterns[k], vertex))
            return true;
    return false;
}

bool swg_accepts(const swage_run *run, const swg_vertex *vertices, size_t n) {
    SWG_EACH(rule, run->forbidden) {
        bool equal = is_contained(rule, vertices, n);
        for (size_t i = 0; equal && i < n; i++)
            equal = any_matches(rule->patterns, rule->n, vertices[i]);
        if (equal)
            return false;
    }
    SWG_EACH(rule, run->included)
        if (is_contained(rule, vertices, n))
            return true;
    return !run->included.n && !run->forbidden.n;
}

static bool has_vertex(const swg_kind *kind, const int32_t *vertices) {
    for (swg_vertex own = {vertices, 0}; own.pdg[0]; own.pdg += own.n + 1) {
        own.n = swg_vertex_length(own.pdg);
        for (size_t i = 0; i < kind->n_vertices; i++) {
            const uint64_t *id = kind->vertex_ids ? &kind->vertex_ids[i] : NULL;
            if (id ? *id == swage_vertex_id(own.pdg, own.n) || *id == swg_vertex_id_v1(own)
                   : swg_vertex_compare(own, kind->vertices[i]) == 0)
                return true;
        }
    }
    return false;
}

swage_status swage_batch_match(const swage_batch *batch, size_t index, const char *const *vertices,
                               size_t n, bool *matched) {
    SWG_REQUIRE(batch && (vertices || !n));
    SWG_TRY(swg_batch_check_event(batch, index));
    const swg_event *event = &batch->events.at[index];
    SWG_REQUIRE(matched || !event->n);
    for (size_t i = 0; i < event->n; i++)
        matched[i] = true;
    for (size_t k = 0; k < n; k++) {
        int32_t *expanded = NULL;
        SWG_TRY(swage_expand_vertex(vertices[k], &expanded));
        for (size_t i = 0; i < event->n; i++)
            matched[i] &= has_vertex(batch->processes.at[event->first + i].kind, expanded);
        free(expanded);
    }
    return SWAGE_OK;
}

static bool is_on_side(swage_side side, int index) {
    return side != (index == 0 ? SWAGE_DENOMINATOR : SWAGE_NUMERATOR);
}

swage_status swage_add_phase_space(swage_run *run, swage_side side, const char *vertex) {
    SWG_REQUIRE(run && (unsigned)side <= SWAGE_DENOMINATOR);
    swg_pattern pattern;
    const swage_status status = make_pattern(run, vertex, &pattern);
    if (status != SWAGE_OK)
        return swg_tolerate(run, status);
    for (int index = 0; index < 2; index++) {
        bool wanted = is_on_side(side, index);
        SWG_EACH(old, run->phase_space[index])
            wanted = wanted && old->text != pattern.text;
        SWG_NEED(!wanted || SWG_PUSH(run->phase_space[index], pattern));
    }
    swg_changed(run, true);
    return SWAGE_OK;
}

void swage_clear_phase_space(swage_run *run, swage_side side) {
    if (!run)
        return;
    for (int index = 0; index < 2; index++)
        if (is_on_side(side, index))
            run->phase_space[index].n = 0;
    swg_changed(run, true);
}

bool swg_declared_flat(const swage_run *run, int side, swg_vertex vertex) {
    return any_matches(run->phase_space[side].at, run->phase_space[side].n, vertex);
}
