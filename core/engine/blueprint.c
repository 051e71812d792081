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
    node->conjugate = decay->conjugate && transition && transition->type->is_complex;
    return SWAGE_OK;
}

/* Goes down the tree, through an amplitude's legs in the order of its signature. */
static swage_status visit(drawing *sheet, int particle) {
    const swg_site *site = &sheet->placement->sites[particle];
    int legs[SWAGE_MAX_LEGS];
    const int *below = site->daughters;
    size_t n_below = site->vertex.n && !swg_is_covered(site) ? site->vertex.n - 1 : 0;
    if (site->laid) {
        n_below = swg_match_legs(sheet->placement, particle, site->laid, legs) - 1;
        below = legs + 1;
        SWG_TRY(number_legs(sheet, legs, n_below + 1));
    }
    for (enum swg_side side = 0; side < SWG_SIDES; side++) {
        swg_half *half = &sheet->blueprint->halves[side];
        if (site->used[side])
            SWG_TRY(add_node(sheet, half, particle, site->used[side]));
        if (site->flat[side])
            half->flat[sheet->numbers[particle]] = (uint8_t)(site->vertex.n - 1);
    }
    if (site->laid && site->partner >= 0)
        SWG_TRY(visit(sheet, site->partner));
    for (size_t i = 0; i < n_below; i++)
        if (below[i] != site->partner)
            SWG_TRY(visit(sheet, below[i]));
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
