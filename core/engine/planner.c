#include "engine/planner.h"

#include "base/assertion.h"
#include "base/text.h"
#include "engine/corrections.h"
#include "engine/remarks.h"
#include "engine/sides.h"
#include "event/tree.h"
#include "run/log.h"

/* Real samples have ever new trees, through the decays that no amplitude describes. */
enum { MAX_PLANS = 8192 };

static bool may_radiate(const swage_particle *particles, size_t n) {
    for (size_t photon = 0; photon < n; photon++) {
        if (particles[photon].pdg != 22 || particles[photon].parent < 0)
            continue;
        size_t daughters = 0;
        for (size_t i = 0; i < n; i++)
            daughters += particles[i].parent == particles[photon].parent;
        if (daughters >= 3)
            return true;
    }
    return false;
}

swage_status swg_find_plan(swg_planner *planner, const swage_particle *particles, size_t n,
                           swg_plan **plan) {
    SWG_NEED(SWG_RESERVE(planner->key, 2 * n));
    int32_t *key = planner->key.at;
    for (size_t i = 0; i < n; i++) {
        key[2 * i] = particles[i].pdg;
        key[2 * i + 1] = particles[i].parent;
    }
    *plan = swg_map_find(&planner->plans, key, 2 * n * sizeof *key);
    if (*plan)
        return SWAGE_OK;
    *plan = SWG_NEW(&planner->plan_arena, swg_plan, 1);
    SWG_NEED(*plan);
    (*plan)->failure = swg_tree_check(particles, n);
    (*plan)->has_photons = !(*plan)->failure && may_radiate(particles, n);
    return swg_map_put(&planner->plans, key, 2 * n * sizeof *key, *plan);
}

static int by_vertex(const void *a, const void *b) {
    return swg_vertex_compare(*(const swg_vertex *)a, *(const swg_vertex *)b);
}

static int by_key(const void *a, const void *b) {
    return swg_rate_key_compare(*(const swg_rate_key *)a, *(const swg_rate_key *)b);
}

/* A vertex that only passes a particle on, as tau -> tau gamma does, is not part of a process. */
static bool is_copy(swg_vertex vertex) {
    for (size_t i = 1; i < vertex.n; i++)
        if (vertex.pdg[i] == vertex.pdg[0])
            return true;
    return false;
}

static swage_status list_vertices(const swg_placement *placement, swg_arena *arena,
                                  swg_kind *kind) {
    swg_vertex *vertices = SWG_NEW(arena, swg_vertex, placement->n);
    SWG_NEED(vertices);
    size_t n = 0;
    for (size_t i = 0; i < placement->n; i++)
        if (placement->sites[i].vertex.n && !is_copy(placement->sites[i].vertex))
            vertices[n++] = placement->sites[i].vertex;
    qsort(vertices, n, sizeof *vertices, by_vertex);
    kind->vertices = vertices;
    kind->n_vertices = 0;
    for (size_t i = 0; i < n; i++) {
        if (i > 0 && swg_vertex_compare(vertices[i], vertices[kind->n_vertices - 1]) == 0)
            continue;
        const int32_t *codes =
            swg_arena_copy(arena, vertices[i].pdg, vertices[i].n * sizeof *codes);
        SWG_NEED(codes);
        vertices[kind->n_vertices++] = (swg_vertex){codes, vertices[i].n};
    }
    return SWAGE_OK;
}

static swage_status find_rates(swage_run *run, const swg_placement *placement, swg_arena *arena,
                               swg_kind *kind) {
    swg_rate_key rated[2 * SWG_MAX_MOMENTA];
    size_t n = 0;
    for (const swg_site *site = placement->sites; site < placement->sites + placement->n; site++) {
        if (!swg_is_covered(site))
            continue;
        const swg_rate_key key = {
            site->vertex,
            (site->flat[SWG_SIDE_NUMERATOR] ? SWG_FLAT_NUMERATOR : 0U) |
                (site->flat[SWG_SIDE_DENOMINATOR] ? SWG_FLAT_DENOMINATOR : 0U),
            0};
        if (swg_switch(run, SWG_CALC_RATES) || swg_switch(run, SWG_NORMALIZE))
            SWG_TRY(swg_ensure_rate(run, key));
        const swage_signature *signature =
            site->used[SWG_SIDE_NUMERATOR] ? site->used[SWG_SIDE_NUMERATOR]->signature : NULL;
        if (site->flat[SWG_SIDE_NUMERATOR] == site->flat[SWG_SIDE_DENOMINATOR] &&
            !(signature && (signature->space || signature->transition)))
            continue;
        int32_t *codes = swg_arena_copy(arena, key.vertex.pdg, key.vertex.n * sizeof *codes);
        SWG_NEED(codes);
        if (codes[0] < 0)
            swg_vertex_conjugate(codes, key.vertex.n);
        SWG_ASSERT(n < SWAGE_COUNT(rated));
        rated[n++] = (swg_rate_key){{codes, key.vertex.n}, key.flat, 0};
    }
    qsort(rated, n, sizeof *rated, by_key);
    kind->rated = swg_arena_copy(arena, rated, n * sizeof *rated);
    kind->n_rated = n;
    SWG_NEED(kind->rated);
    return SWAGE_OK;
}

static swage_status make_room(swg_planner *planner, size_t rows) {
    if (rows <= planner->rows)
        return SWAGE_OK;
    swage_row *scratch = aligned_alloc(64, rows * sizeof *scratch);
    SWG_NEED(scratch);
    free(planner->scratch);
    planner->scratch = memset(scratch, 0, rows * sizeof *scratch);
    planner->rows = rows;
    return SWAGE_OK;
}

/* With partial schemes, a process fails only if no scheme is left for it. */
static swage_status check_schemes(const swage_run *run, const swg_program *program) {
    size_t n = 0;
    for (size_t i = 0; i < program->n_slots; i++)
        n += program->slots[i].scheme != run->input_scheme.name;
    if (n == run->schemes.n)
        return SWAGE_OK;
    if (n == 0)
        return swg_fail(SWAGE_INVALID, "%s", swg_or_empty(program->problem));
    swg_log(run, SWAGE_WARNING,
            "%s. Until then, such events have no weight and fill no histogram in %zu of the %zu "
            "schemes",
            swg_or_empty(program->problem), run->schemes.n - n, run->schemes.n);
    return SWAGE_OK;
}

static swage_status find_queue(swg_planner *planner, swage_run *run, const swg_blueprint *blueprint,
                               swg_arena *scratch, swg_queue **queue) {
    const size_t size = swg_blueprint_size(blueprint->n_sides);
    *queue = swg_map_find(&planner->queues, blueprint, size);
    if (*queue)
        return SWAGE_OK;
    swg_output *outputs = SWG_NEW(scratch, swg_output, run->schemes.n + 2);
    swg_queue *made = SWG_NEW(&planner->queue_arena, swg_queue, 1);
    SWG_NEED(outputs && made);
    size_t n = 0;
    outputs[n++] = (swg_output){
        .scheme = &run->input_scheme, .half = SWG_SIDE_DENOMINATOR, .denominator = true};
    SWG_EACH(scheme, run->schemes)
        outputs[n++] =
            (swg_output){.scheme = scheme, .optional = swg_switch(run, SWG_PARTIAL_SCHEMES)};
    if (swg_switch(run, SWG_DENOMINATOR_WEIGHTS))
        outputs[n++] = (swg_output){.scheme = &run->input_scheme, .optional = true};
    SWG_TRY(swg_compile(run, blueprint, outputs, n, &planner->queue_arena, &made->program));
    SWG_TRY(check_schemes(run, &made->program));
    SWG_TRY(make_room(planner, made->program.rows));
    SWG_TRY(swg_map_put(&planner->queues, blueprint, size, made));
    *queue = made;
    return SWAGE_OK;
}

static swage_status take_order(swg_planner *planner, const swage_run *run,
                               const swage_particle *particles, const uint16_t *order, size_t n,
                               swg_plan *plan) {
    plan->order = swg_arena_copy(&planner->plan_arena, order, n * sizeof *order);
    SWG_NEED(plan->order);
    plan->table_mass = swage_mass(run, particles[order[0]].pdg);
    return SWAGE_OK;
}

/* Plans an accepted tree in a run that has a generator's lines. The caller holds the run's lock. */
static swage_status follow_lines(swg_planner *planner, swg_survey *survey, swg_plan *plan) {
    swg_kind *kind = &plan->kind;
    SWG_TRY(swg_settle_lines(survey));
    plan->ambiguity = survey->ambiguity;
    if (plan->ambiguity)
        return SWAGE_OK;
    kind->is_signal = survey->match.is_only_signal;
    kind->is_guess = survey->is_guess;
    swg_blueprint *blueprint;
    uint16_t order[SWG_MAX_MOMENTA] = {0};
    SWG_TRY(swg_draw_sides(survey, &blueprint, order));
    SWG_TRY(take_order(planner, survey->run, survey->usual->particles, order, blueprint->n_momenta,
                       plan));
    swg_rate_key *rated = SWG_NEW(survey->arena, swg_rate_key, survey->usual->n);
    SWG_NEED(rated);
    SWG_TRY(find_queue(planner, survey->run, blueprint, survey->arena, &plan->queue));
    SWG_TRY(swg_plan_corrections(survey->run, survey->usual, survey->findings, &planner->plan_arena,
                                 kind));
    SWG_TRY(swg_find_side_rates(survey, &planner->plan_arena, rated, &kind->n_rated));
    qsort(rated, kind->n_rated, sizeof *rated, by_key);
    SWG_NEED(kind->rated =
                 swg_arena_copy(&planner->plan_arena, rated, kind->n_rated * sizeof *rated));
    /* A b decay that stays as it was generated gives way to one that is reweighted. */
    kind->is_bystander = swg_was_bystander(survey->run, kind);
    return SWAGE_OK;
}

static swage_status complete(swg_planner *planner, swage_run *run, const swage_particle *particles,
                             size_t n, swg_arena *scratch, swg_plan *plan) {
    swg_arena *arena = &planner->plan_arena;
    swg_placement placement;
    SWG_TRY(swg_place_amplitudes(run, particles, n, scratch, &placement));
    SWG_TRY(list_vertices(&placement, arena, &plan->kind));
    swg_survey survey = {0};
    if (swg_run_has_lines(run))
        SWG_TRY(swg_survey_tree(run, &placement, scratch, &survey));
    bool accepted = false;
    SWG_TRY(swg_judge_tree(run, &placement, arena, &plan->kind, &accepted));
    if (!accepted)
        return swg_registry_check_loaded(run->registry);
    SWG_TRY(swage_process_id(particles, n, &plan->kind.id));
    plan->kind.roles = swg_find_roles(particles, n);
    if (survey.run) {
        pthread_mutex_lock(&run->lock);
        const swage_status status = follow_lines(planner, &survey, plan);
        pthread_mutex_unlock(&run->lock);
        return status;
    }
    swg_apply_phase_space(run, &placement);
    swg_blueprint blueprint;
    uint16_t order[SWG_MAX_MOMENTA] = {0};
    SWG_TRY(swg_draw_blueprint(run, &placement, &blueprint, order));
    SWG_TRY(take_order(planner, run, particles, order, blueprint.n_momenta, plan));
    pthread_mutex_lock(&run->lock);
    swage_status status = find_queue(planner, run, &blueprint, scratch, &plan->queue);
    if (status == SWAGE_OK)
        status = find_rates(run, &placement, arena, &plan->kind);
    if (status == SWAGE_OK)
        status = swg_plan_corrections(run, &placement, NULL, arena, &plan->kind);
    pthread_mutex_unlock(&run->lock);
    return status;
}

swage_status swg_complete_plan(swg_planner *planner, swage_run *run,
                               const swage_particle *particles, size_t n, swg_plan *plan) {
    swg_arena scratch = {0};
    const swage_status status = complete(planner, run, particles, n, &scratch, plan);
    swg_arena_release(&scratch);
    plan->complete = status == SWAGE_OK;
    return status;
}

void swg_planner_trim(swg_planner *planner, const swage_run *run) {
    SWG_EACH(queue, planner->waiting) {
        (*queue)->n = 0;
        (*queue)->listed = false;
    }
    planner->waiting.n = 0;
    const bool stale = planner->generation != run->generation;
    if (stale || planner->plans.n > MAX_PLANS) {
        swg_map_release(&planner->plans);
        swg_arena_reset(&planner->plan_arena);
    }
    if (stale) {
        swg_map_release(&planner->queues);
        swg_arena_reset(&planner->queue_arena);
        planner->generation = run->generation;
    }
}

void swg_planner_release(swg_planner *planner) {
    swg_map_release(&planner->plans);
    swg_map_release(&planner->queues);
    swg_arena_release(&planner->plan_arena);
    swg_arena_release(&planner->queue_arena);
    SWG_RELEASE(planner->waiting);
    SWG_RELEASE(planner->key);
    free(planner->scratch);
}
