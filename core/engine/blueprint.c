#include "engine/blueprint.h"

#include "base/assertion.h"
#include "event/tree.h"

typedef struct drawing {
    const swage_run *run;
    const swg_placement *placement;
    swg_blueprint *blueprint;
    uint16_t *particles;
    uint8_t numbers[SWG_MAX_PARTICLES];
} drawing;

static swage_status too_large(void) {
    return swg_fail(SWAGE_LIMIT, "a process has over %d amplitudes, or over %d particles in them",
                    SWG_MAX_NODES, SWG_MAX_MOMENTA);
}

static swage_status number_legs(drawing *sheet, const int *legs, size_t n) {
    swg_blueprint *blueprint = sheet->blueprint;
    for (size_t leg = 0; leg < n; leg++) {
        if (sheet->numbers[legs[leg]] != SWG_NO_MOMENTUM)
            continue;
        if (blueprint->n_momenta == SWG_MAX_MOMENTA)
            return too_large();
        sheet->particles[blueprint->n_momenta] = (uint16_t)legs[leg];
        sheet->numbers[legs[leg]] = (uint8_t)blueprint->n_momenta++;
    }
    for (size_t leg = 1; leg < n; leg++)
        blueprint->parents[sheet->numbers[legs[leg]]] =
            sheet->numbers[sheet->placement->particles[legs[leg]].parent];
    return SWAGE_OK;
}

/* Members are set one by one, so that the padding stays zero. */
static swg_placed *start_node(swg_half *half, const swg_decay *decay) {
    SWG_ASSERT(half->n_nodes < SWG_MAX_NODES);
    swg_placed *node = &half->nodes[half->n_nodes++];
    node->amplitude = decay->amplitude;
    node->signature = decay->signature;
    node->module = decay->module;
    return node;
}

static swage_status add_node(drawing *sheet, swg_half *half, int top, const swg_decay *decay) {
    if (half->n_nodes == SWG_MAX_NODES)
        return too_large();
    int legs[SWAGE_MAX_LEGS];
    const size_t n = swg_match_legs(sheet->placement, top, decay, legs);
    swg_placed *node = start_node(half, decay);
    for (size_t leg = 0; leg < n; leg++)
        node->legs[leg] = sheet->numbers[legs[leg]];
    const swg_transition *transition =
        swg_registry_transition(sheet->run->registry, swg_or_empty(decay->signature->transition));
    node->conjugate = decay->conjugate &&
                      (decay->amplitude->model || (transition && transition->type->is_complex));
    return SWAGE_OK;
}

/* The particles to visit after one: the legs of its amplitude in the order of the signature, or
 * else the daughters of a decay that no amplitude covers. */
typedef struct descent {
    int legs[SWAGE_MAX_LEGS];
    const int *particles;
    size_t n;
} descent;

/* Numbers the legs of the amplitude that starts at a particle, if one does. */
static swage_status enter(drawing *sheet, int particle, descent *below) {
    const swg_site *site = &sheet->placement->sites[particle];
    below->particles = site->laid ? below->legs + 1 : site->daughters;
    below->n = site->vertex.n && !swg_is_covered(site) ? site->vertex.n - 1 : 0;
    if (!site->laid)
        return SWAGE_OK;
    below->n = swg_match_legs(sheet->placement, particle, site->laid, below->legs) - 1;
    return number_legs(sheet, below->legs, below->n + 1);
}

static swage_status visit(drawing *sheet, int particle) {
    const swg_site *site = &sheet->placement->sites[particle];
    descent below;
    SWG_TRY(enter(sheet, particle, &below));
    for (enum swg_side side = 0; side < SWG_SIDES; side++) {
        swg_half *half = &sheet->blueprint->halves[side];
        if (site->used[side])
            SWG_TRY(add_node(sheet, half, particle, site->used[side]));
        if (site->flat[side])
            half->flat[sheet->numbers[particle]] = (uint8_t)(site->vertex.n - 1);
    }
    if (site->laid && site->partner >= 0)
        SWG_TRY(visit(sheet, site->partner));
    for (size_t i = 0; i < below.n; i++)
        if (below.particles[i] != site->partner)
            SWG_TRY(visit(sheet, below.particles[i]));
    return SWAGE_OK;
}

static void clear(swg_blueprint *blueprint) {
    memset(blueprint, 0, sizeof *blueprint);
    memset(blueprint->parents, SWG_NO_MOMENTUM, sizeof blueprint->parents);
}

swage_status swg_draw_blueprint(const swage_run *run, const swg_placement *placement,
                                swg_blueprint *blueprint, uint16_t particles[SWG_MAX_MOMENTA]) {
    drawing sheet = {run, placement, blueprint, particles, {0}};
    memset(sheet.numbers, SWG_NO_MOMENTUM, sizeof sheet.numbers);
    clear(blueprint);
    return visit(&sheet, placement->head);
}

void swg_draw_vertex(const swg_decay *decay, swg_blueprint *blueprint) {
    clear(blueprint);
    blueprint->n_momenta = swg_legs(decay->signature->vertex);
    swg_placed *node = start_node(&blueprint->halves[SWG_SIDE_NUMERATOR], decay);
    for (size_t leg = 0; leg < blueprint->n_momenta; leg++)
        node->legs[leg] = (uint8_t)leg;
}

/* ---- Sides of their own ---- */

static void cast_last_node(swg_own_side *side, const swg_casting *casting) {
    const size_t last = side->half.n_nodes - 1;
    side->half.nodes[last].line = casting->line;
    side->half.nodes[last].is_cut = casting->is_cut;
    side->classes[last] = casting->class;
    side->is_fixed[last] = casting->is_fixed;
}

static swage_status add_flat(drawing *sheet, swg_half *half, int particle) {
    const swg_site *site = &sheet->placement->sites[particle];
    int legs[SWAGE_MAX_LEGS] = {particle};
    memcpy(legs + 1, site->daughters, (site->vertex.n - 1) * sizeof *legs);
    SWG_TRY(number_legs(sheet, legs, site->vertex.n));
    half->flat[sheet->numbers[particle]] = (uint8_t)(site->vertex.n - 1);
    return SWAGE_OK;
}

static swage_status visit_side(drawing *sheet, const swg_casting *castings, swg_own_side *side,
                               int particle) {
    const swg_site *site = &sheet->placement->sites[particle];
    descent below;
    SWG_TRY(enter(sheet, particle, &below));
    if (site->laid) {
        SWG_TRY(add_node(sheet, &side->half, particle, site->laid));
        cast_last_node(side, &castings[particle]);
    } else if (castings[particle].is_flat) {
        SWG_TRY(add_flat(sheet, &side->half, particle));
    }
    for (size_t i = 0; i < below.n; i++)
        SWG_TRY(visit_side(sheet, castings, side, below.particles[i]));
    return SWAGE_OK;
}

static void clear_sides(swg_blueprint *blueprint, size_t n) {
    clear(blueprint);
    blueprint->n_sides = n;
    memset(blueprint->sides, 0, n * sizeof *blueprint->sides);
}

swage_status swg_draw_castings(const swage_run *run, const swg_placement *placements,
                               const swg_casting *castings, size_t n, swg_blueprint *blueprint,
                               uint16_t particles[SWG_MAX_MOMENTA]) {
    drawing sheet = {run, placements, blueprint, particles, {0}};
    memset(sheet.numbers, SWG_NO_MOMENTUM, sizeof sheet.numbers);
    clear_sides(blueprint, n);
    /* The last sides are numerators, whose first amplitude is the best frame. */
    for (size_t k = n; k-- > 0;) {
        sheet.placement = &placements[k];
        SWG_TRY(visit_side(&sheet, castings + k * placements->n, &blueprint->sides[k],
                           placements->head));
    }
    return blueprint->n_momenta ? SWAGE_OK : number_legs(&sheet, &placements->head, 1);
}

static int32_t code_of_leg(const swg_decay *decay, size_t leg) {
    const int32_t code = decay->signature->vertex[leg];
    return decay->conjugate ? swage_conjugate(code) : code;
}

void swg_draw_cast_vertex(const swg_decay *usual, const swg_decay *decay,
                          const swg_casting *casting, swg_blueprint *blueprint) {
    clear_sides(blueprint, 1);
    const size_t n = blueprint->n_momenta = usual->vertex.n;
    swg_placed *node = start_node(&blueprint->sides[0].half, decay);
    node->conjugate = decay->conjugate && decay->amplitude->model;
    bool is_taken[SWAGE_MAX_LEGS] = {true};
    for (size_t leg = 1; leg < n; leg++) {
        size_t own = 1;
        while (own + 1 < n && (is_taken[own] || code_of_leg(usual, own) != code_of_leg(decay, leg)))
            own++;
        is_taken[own] = true;
        node->legs[leg] = (uint8_t)own;
    }
    cast_last_node(&blueprint->sides[0], casting);
}
