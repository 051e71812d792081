#include "engine/placement.h"

#include "engine/requests.h"
#include "event/tree.h"
#include "run/log.h"
#include "settings/options.h"
#include "settings/rules.h"

static swage_status find_vertices(swg_placement *placement, swg_arena *arena) {
    const swage_particle *particles = placement->particles;
    swg_site *sites = placement->sites;
    const int n = (int)placement->n;
    for (int i = 0; i < n; i++) {
        sites[i].partner = -1;
        if (particles[i].parent == SWAGE_HEAD)
            placement->head = i;
        for (int above = particles[i].parent; above >= 0; above = particles[above].parent)
            sites[i].depth++;
        size_t count = 0;
        for (int j = 0; j < n; j++)
            count += particles[j].parent == i;
        if (count == 0)
            continue;
        int32_t *codes = SWG_NEW(arena, int32_t, count + 1);
        sites[i].daughters = SWG_NEW(arena, int, count);
        SWG_NEED(codes && sites[i].daughters);
        codes[0] = particles[i].pdg;
        for (int j = 0, k = 0; j < n; j++) {
            if (particles[j].parent == i) {
                sites[i].daughters[k] = j;
                codes[++k] = particles[j].pdg;
            }
        }
        swg_vertex_sort(codes, count + 1);
        sites[i].vertex = (swg_vertex){codes, count + 1};
    }
    return SWAGE_OK;
}

typedef struct usual_tree {
    const swage_run *run;
    const swg_site *sites;
} usual_tree;

static const swg_decay *find_usual(const void *context, int upper, int lower) {
    const usual_tree *tree = context;
    const swage_run *run = tree->run;
    const swg_vertex vertex = tree->sites[upper].vertex;
    const swg_vertex second = lower < 0 ? (swg_vertex){0} : tree->sites[lower].vertex;
    const swg_decay *decay = swg_registry_decay(run->registry, SWG_ON_TREES, vertex, second);
    return decay && swg_amplitude_enabled(run, decay->amplitude) && swg_decay_requested(run, decay)
               ? decay
               : NULL;
}

typedef struct edge {
    const swg_decay *decay;
    int upper, lower, known, depth;
} edge;

/* Edges with fewer known vertices come first, and then those further from the head. */
static int by_priority(const void *left, const void *right) {
    const edge *a = left, *b = right;
    if (a->known != b->known)
        return a->known - b->known;
    if (a->depth != b->depth)
        return b->depth - a->depth;
    const int order = swg_vertex_compare(a->decay->second, b->decay->second);
    return order ? order : a->lower - b->lower;
}

static swage_status lay_edges(swg_placement *placement, swg_amplitude_finder find,
                              const void *context, swg_arena *arena) {
    swg_site *sites = placement->sites;
    edge *edges = SWG_NEW(arena, edge, placement->n);
    SWG_NEED(edges);
    size_t n = 0;
    for (int lower = 0; lower < (int)placement->n; lower++) {
        const int upper = placement->particles[lower].parent;
        if (upper < 0 || !sites[lower].vertex.n)
            continue;
        const swg_decay *decay = find(context, upper, lower);
        if (decay)
            edges[n++] = (edge){decay, upper, lower, !!sites[upper].known + !!sites[lower].known,
                                sites[lower].depth};
    }
    qsort(edges, n, sizeof *edges, by_priority);
    for (const edge *next = edges; next < edges + n; next++) {
        if (!swg_is_covered(&sites[next->upper]) && !swg_is_covered(&sites[next->lower])) {
            sites[next->upper].laid = next->decay;
            sites[next->upper].partner = next->lower;
            sites[next->lower].partner = next->upper;
        }
    }
    return SWAGE_OK;
}

static swage_status lay(swg_placement *placement, swg_amplitude_finder find, const void *context,
                        swg_arena *arena) {
    swg_site *sites = placement->sites;
    for (size_t i = 0; i < placement->n; i++)
        if (sites[i].vertex.n)
            sites[i].known = find(context, (int)i, -1);
    SWG_TRY(lay_edges(placement, find, context, arena));
    for (swg_site *site = sites; site < sites + placement->n; site++) {
        if (!swg_is_covered(site))
            site->laid = site->known;
        placement->has_amplitude = placement->has_amplitude || site->laid;
    }
    return SWAGE_OK;
}

swage_status swg_place_amplitudes(const swage_run *run, const swage_particle *particles, size_t n,
                                  swg_arena *arena, swg_placement *placement) {
    swg_site *sites = SWG_NEW(arena, swg_site, n);
    SWG_NEED(sites);
    *placement = (swg_placement){.particles = particles, .sites = sites, .n = n};
    SWG_TRY(find_vertices(placement, arena));
    return lay(placement, find_usual, &(usual_tree){run, sites}, arena);
}

swage_status swg_lay_again(const swg_placement *placement, swg_amplitude_finder find,
                           const void *context, swg_arena *arena, swg_placement *result) {
    swg_site *sites = SWG_NEW(arena, swg_site, placement->n);
    SWG_NEED(sites);
    for (size_t i = 0; i < placement->n; i++) {
        const swg_site *old = &placement->sites[i];
        sites[i] = (swg_site){old->vertex, old->daughters, old->depth, .partner = -1};
    }
    *result = (swg_placement){placement->particles, sites, placement->n, .head = placement->head};
    return lay(result, find, context, arena);
}

static void apply_to_edge(const swage_run *run, int side, swg_site *upper, swg_site *lower) {
    upper->flat[side] = swg_declared_flat(run, side, upper->vertex);
    lower->flat[side] = swg_declared_flat(run, side, lower->vertex);
    if (upper->flat[side] == lower->flat[side]) {
        upper->used[side] = upper->flat[side] ? NULL : upper->laid;
        return;
    }
    swg_site *declared = upper->flat[side] ? upper : lower;
    swg_site *other = upper->flat[side] ? lower : upper;
    other->used[side] = other->known;
    if (other->known)
        return;
    declared->flat[side] = false;
    upper->used[side] = upper->laid;
    swg_log(run, SWAGE_WARNING,
            "%s is not made pure phase space in the %s: it shares the amplitude %s with %s, so "
            "declare both",
            swg_vertex_label(declared->vertex).text, side ? "denominator" : "numerator",
            upper->laid->amplitude->name, swg_vertex_label(other->vertex).text);
}

void swg_apply_phase_space(const swage_run *run, swg_placement *placement) {
    for (swg_site *site = placement->sites; site < placement->sites + placement->n; site++) {
        for (int side = 0; site->laid && side < 2; side++) {
            if (site->partner >= 0) {
                apply_to_edge(run, side, site, &placement->sites[site->partner]);
            } else {
                site->flat[side] = swg_declared_flat(run, side, site->vertex);
                site->used[side] = site->flat[side] ? NULL : site->laid;
            }
        }
    }
}

/* Gives each leg that is still open the first free daughter with its code. */
static void match_daughters(const swg_placement *placement, const swg_site *site, bool conjugate,
                            const int32_t *codes, size_t n, int *legs) {
    for (size_t leg = 0; leg < n; leg++) {
        const int32_t code = conjugate ? swage_conjugate(codes[leg]) : codes[leg];
        for (size_t d = 0; legs[leg] < 0 && d < n; d++) {
            bool is_free = placement->particles[site->daughters[d]].pdg == code;
            for (size_t other = 0; other < n; other++)
                is_free = is_free && legs[other] != site->daughters[d];
            if (is_free)
                legs[leg] = site->daughters[d];
        }
    }
}

size_t swg_match_legs(const swg_placement *placement, int top, const swg_decay *decay,
                      int legs[SWAGE_MAX_LEGS]) {
    const swage_signature *signature = decay->signature;
    const swg_site *site = &placement->sites[top];
    const size_t first = swg_legs(signature->vertex), second = swg_legs(signature->products);
    for (size_t leg = 0; leg < SWAGE_MAX_LEGS; leg++)
        legs[leg] = -1;
    legs[0] = top;
    if (signature->through) {
        legs[signature->through] = site->partner;
        match_daughters(placement, &placement->sites[site->partner], decay->conjugate,
                        signature->products, second, legs + first);
    }
    match_daughters(placement, site, decay->conjugate, signature->vertex + 1, first - 1, legs + 1);
    return first + second;
}

swage_status swage_find_amplitudes(const swage_run *run, const swage_particle *particles, size_t n,
                                   const char **names, const char **prefixes) {
    SWG_REQUIRE(run && particles && n);
    const char *problem = swg_tree_check(particles, n);
    if (problem)
        return swg_fail(SWAGE_INVALID, "%s", problem);
    swg_arena arena = {0};
    swg_placement placement;
    const swage_status status = swg_place_amplitudes(run, particles, n, &arena, &placement);
    for (size_t i = 0; status == SWAGE_OK && i < n; i++) {
        const swg_site *site = &placement.sites[i];
        const swg_decay *decay =
            !site->laid && site->partner >= 0 ? placement.sites[site->partner].laid : site->laid;
        if (names)
            names[i] = decay ? decay->amplitude->name : NULL;
        if (prefixes)
            prefixes[i] = site->laid ? site->laid->signature->transition : NULL;
    }
    swg_arena_release(&arena);
    return status;
}
