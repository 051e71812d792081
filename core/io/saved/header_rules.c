/* Whether a run wants processes that the rules of some saved events had rejected. */
#include "event/codes.h"
#include "io/saved/header.h"
#include "run/log.h"
#include "settings/rules.h"

static swage_status expand_rule(swage_run *run, swg_texts texts, swg_arena *arena, swg_rule *rule) {
    swg_pattern *patterns = SWG_NEW(arena, swg_pattern, texts.n);
    SWG_NEED(patterns);
    for (size_t k = 0; k < texts.n; k++) {
        int32_t *vertices = NULL;
        SWG_TRY(swage_run_expand_vertex(run, texts.at[k], &vertices));
        patterns[k] = (swg_pattern){texts.at[k], swg_copy_vertices(arena, vertices)};
        free(vertices);
        SWG_NEED(patterns[k].vertices);
    }
    *rule = (swg_rule){patterns, texts.n};
    return SWAGE_OK;
}

/* Whether `wide` stands for each vertex that `narrow` does. */
static bool covers(const swg_pattern *wide, const swg_pattern *narrow) {
    for (swg_vertex vertex = {narrow->vertices, 0}; vertex.pdg[0]; vertex.pdg += vertex.n + 1) {
        vertex.n = swg_vertex_length(vertex.pdg);
        if (!swg_pattern_matches(wide, vertex))
            return false;
    }
    return true;
}

/* Whether every process that has the rule `own`, and also `vertex`, has the rule `saved`. */
static bool implies(const swg_rule *own, swg_vertex vertex, const swg_rule *saved) {
    for (const swg_pattern *wanted = saved->patterns; wanted < saved->patterns + saved->n;
         wanted++) {
        bool found = swg_pattern_matches(wanted, vertex);
        for (size_t k = 0; !found && k < own->n; k++)
            found = covers(wanted, &own->patterns[k]);
        if (!found)
            return false;
    }
    return true;
}

/* Several saved rules may share the vertices of one string, as B0D*MuNu and B+D*MuNu do. */
static bool is_within(const swg_rule *own, const swg_rule *saved, size_t n_saved) {
    for (size_t k = 0; k < own->n; k++) {
        bool all = true;
        for (swg_vertex vertex = {own->patterns[k].vertices, 0}; all && vertex.pdg[0];
             vertex.pdg += vertex.n + 1) {
            vertex.n = swg_vertex_length(vertex.pdg);
            all = false;
            for (size_t i = 0; !all && i < n_saved; i++)
                all = implies(own, vertex, &saved[i]);
        }
        if (all)
            return true;
    }
    return false;
}

static bool is_same_rule(const swg_rule *a, const swg_rule *b) {
    for (size_t i = 0; i < a->n + b->n; i++) {
        const swg_pattern *pattern = i < a->n ? &a->patterns[i] : &b->patterns[i - a->n];
        const swg_rule *other = i < a->n ? b : a;
        bool found = false;
        for (size_t k = 0; !found && k < other->n; k++)
            found = covers(&other->patterns[k], pattern) && covers(pattern, &other->patterns[k]);
        if (!found)
            return false;
    }
    return true;
}

static swage_status refuse(const char *difference, const swg_rule *rule) {
    return swg_fail(SWAGE_MISMATCH,
                    "its events were saved without some decays that the card accepts: %s %s%s. "
                    "Reweight the original events, or write 'Processes: ~' to take what was saved",
                    difference, rule->patterns[0].text, rule->n > 1 ? ", ..." : "");
}

static swage_status check_included(swage_run *run, const swg_header *header, swg_arena *arena) {
    const size_t n = header->rules[0].n;
    swg_rule *saved = SWG_NEW(arena, swg_rule, n);
    SWG_NEED(saved);
    for (size_t i = 0; i < n; i++)
        SWG_TRY(expand_rule(run, header->rules[0].at[i], arena, &saved[i]));
    SWG_EACH(own, run->included)
        if (!is_within(own, saved, n))
            return refuse("they lack some of", own);
    return SWAGE_OK;
}

static swage_status check_forbidden(swage_run *run, const swg_header *header, swg_arena *arena) {
    SWG_EACH(texts, header->rules[1]) {
        swg_rule saved;
        SWG_TRY(expand_rule(run, *texts, arena, &saved));
        bool found = saved.n == 0;
        SWG_EACH(own, run->forbidden)
            found = found || is_same_rule(own, &saved);
        if (!found)
            return refuse("their card forbade", &saved);
    }
    return SWAGE_OK;
}

static bool has_leptonic_b_decay(const swg_rule *rule) {
    for (size_t k = 0; k < rule->n; k++) {
        const int32_t *pdg = rule->patterns[k].vertices;
        for (size_t i = 1; swg_is_b_hadron(pdg[0]) && pdg[i]; i++)
            if (swg_is_neutrino(pdg[i]))
                return true;
    }
    return false;
}

/* Without rules, a file lacks the b decays that have no amplitude of their own, unless it is from a
 * release that had no such option. */
static swage_status check_bystanders(const swage_run *run, const swg_header *header) {
    const swg_saved_option *option =
        swg_header_option(header, &(swg_saved_option){.group = "Swage", .name = "Bystanders"});
    if (!option || option->changed)
        return SWAGE_OK;
    SWG_EACH(own, run->included)
        if (!has_leptonic_b_decay(own))
            swg_log(run, SWAGE_WARNING,
                    "the saved events have %s only where a b decay has an amplitude",
                    own->patterns[0].text);
    return SWAGE_OK;
}

swage_status swg_header_check_rules(swage_run *run, const swg_header *header) {
    if (swg_switch(run, SWG_LENIENT) || !run->included.n)
        return SWAGE_OK;
    if (header->rules[0].n + header->rules[1].n == 0)
        return check_bystanders(run, header);
    swg_arena arena = {0};
    swage_status status = check_included(run, header, &arena);
    if (status == SWAGE_OK)
        status = check_forbidden(run, header, &arena);
    swg_arena_release(&arena);
    return status == SWAGE_UNKNOWN ? SWAGE_OK : status; /* Hammer keeps names that mean nothing. */
}
