/* The amplitude of a single vertex, state by state, for callers that project on spins themselves.
 */
#include <math.h>

#include "settings/classes.h"
#include "settings/credits.h"
#include "settings/point.h"

enum { ROWS_OF_A_LEG = 5 }; /* its momentum, then its mass */

typedef struct evaluation {
    const swage_amplitude_type *type;
    const swage_signature *signature;
    const swg_axis *space;  /* or NULL */
    swage_complex *columns; /* the space's vector at the point */
    size_t n_legs, shown, blocks;
    swage_vertex_amplitude result;
} evaluation;

static swage_status find_decay(const swage_run *run, const int32_t *pdg, size_t n,
                               const swg_decay **decay) {
    int32_t codes[SWAGE_MAX_LEGS];
    memcpy(codes, pdg, n * sizeof *pdg);
    swg_vertex_sort(codes, n);
    const swg_vertex vertex = {codes, n}, none = {0};
    *decay = swg_registry_decay(run->registry, SWG_ON_TREES, vertex, none);
    if (!*decay)
        *decay = swg_registry_decay(run->registry, SWG_FOR_RATES, vertex, none);
    return *decay ? SWAGE_OK
                  : swg_fail(SWAGE_UNKNOWN, "no plugin has an amplitude for %s",
                             swg_vertex_label(vertex).text);
}

static swage_status resolve(const swage_run *run, evaluation *e) {
    const char *prefix = e->signature->transition, *space = e->signature->space;
    const swg_transition *transition =
        prefix ? swg_registry_transition(run->registry, prefix) : NULL;
    e->space = space ? swg_axes_find(run->axes, space) : NULL;
    if ((prefix && !transition) || (space && !e->space))
        return swg_fail(SWAGE_INVALID, "no plugin declares its transition or its space");
    e->blocks = e->space ? e->space->n_blocks : 1;
    e->shown = 1;
    for (size_t leg = 0; leg < e->n_legs; leg++)
        e->shown *= e->type->states[leg];
    e->result =
        (swage_vertex_amplitude){.pdg = e->signature->vertex,
                                 .prefix = prefix,
                                 .space = space,
                                 .states = e->type->states,
                                 .hidden = e->type->hidden * e->blocks,
                                 .components = transition ? transition->type->n_components : 1};
    for (size_t t = 0; t < e->type->n_terms; t++)
        if (e->type->terms[t].coefficient >= (e->space ? e->space->n_parameters : 1) ||
            e->type->terms[t].component >= e->result.components)
            return swg_fail(SWAGE_INVALID, "term %zu has no such coefficient or component", t);
    return SWAGE_OK;
}

/* Lanes past the last event repeat it. */
static void load_block(const evaluation *e, const double *momenta, size_t n, swage_row *rows,
                       swage_momenta *in) {
    for (size_t leg = 0; leg < e->n_legs; leg++, rows += ROWS_OF_A_LEG) {
        for (size_t i = 0; i < SWAGE_BLOCK; i++) {
            const double *p = momenta + ((i < n ? i : n - 1) * e->n_legs + leg) * 4;
            for (size_t k = 0; k < 4; k++)
                rows[k][i] = p[k];
            rows[4][i] = sqrt(fmax(p[0] * p[0] - p[1] * p[1] - p[2] * p[2] - p[3] * p[3], 0));
        }
        in->p[leg] = (const swage_row *)rows;
        in->m[leg] = rows[4];
    }
    in->n = n;
}

/* Adds the terms of the event in `lane`, each times its coefficient, to that event's values. */
static swage_status add_terms(const evaluation *e, const swage_row *out, size_t lane,
                              swage_complex *values) {
    const size_t states = e->shown * e->type->hidden;
    for (size_t t = 0; t < e->type->n_terms; t++) {
        const swage_term term = e->type->terms[t];
        const size_t column = e->space ? (size_t)e->space->terms[term.coefficient].column : 0;
        const size_t block = e->space ? e->space->blocks[column] : 0;
        for (size_t s = 0; s < states; s++) {
            const swage_row *row = out + 2 * (t * states + s);
            const swage_complex value = {row[0][lane], row[1][lane]};
            if (!isfinite(value.re) || !isfinite(value.im))
                return swg_fail(SWAGE_INVALID, "it is not finite at these momenta");
            swg_add_product(
                &values[(s * e->blocks + block) * e->result.components + term.component], value,
                e->columns[column]);
        }
    }
    return SWAGE_OK;
}

static swage_status evaluate(const swage_run *run, const swage_point *point, evaluation *e,
                             const double *momenta, size_t n_events, swg_arena *arena) {
    SWG_TRY(resolve(run, e));
    const size_t each = e->shown * e->result.hidden * e->result.components;
    const size_t inputs = ROWS_OF_A_LEG * e->n_legs;
    swage_row *rows = swg_arena_aligned(
        arena, inputs + 2 * e->type->n_terms * e->shown * e->type->hidden, sizeof *rows);
    e->columns = SWG_NEW(arena, swage_complex, e->space ? e->space->n_columns : 1);
    e->result.values = calloc(n_events ? n_events : 1, each * sizeof *e->result.values);
    SWG_NEED(rows && e->columns && e->result.values);
    e->columns[0].re = 1;
    if (e->space)
        swg_axis_vector(e->space, swg_point_values(point, e->space), e->columns);
    swage_momenta in = {.size = sizeof in, .isa = run->isa, .signature = e->signature};
    for (size_t first = 0; first < n_events; first += SWAGE_BLOCK) {
        const size_t n = n_events - first < SWAGE_BLOCK ? n_events - first : SWAGE_BLOCK;
        load_block(e, momenta + first * e->n_legs * 4, n, rows, &in);
        e->type->evaluate(&in, rows + inputs);
        for (size_t i = 0; i < n; i++)
            SWG_TRY(add_terms(e, (const swage_row *)rows + inputs, i,
                              e->result.values + (first + i) * each));
    }
    return SWAGE_OK;
}

swage_status swage_evaluate_vertex(swage_run *run, const swage_point *point, const int32_t *pdg,
                                   size_t n, const double *momenta, size_t n_events,
                                   swage_vertex_amplitude *result) {
    SWG_REQUIRE(run && pdg && n >= 2 && n <= SWAGE_MAX_LEGS && (momenta || !n_events) && result &&
                result->size >= offsetof(swage_vertex_amplitude, values) + sizeof(void *));
    result->values = NULL;
    SWG_TRY(swg_registry_check_loaded(run->registry));
    SWG_TRY(swg_choose_point(run, &point));
    const swg_decay *decay;
    SWG_TRY(find_decay(run, pdg, n, &decay));
    SWG_TRY(swg_credit_module(run, decay->module, decay->amplitude->cite));
    evaluation e = {.type = decay->amplitude, .signature = decay->signature, .n_legs = n};
    swg_arena arena = {0};
    const swage_status status = evaluate(run, point, &e, momenta, n_events, &arena);
    swg_arena_release(&arena);
    if (status != SWAGE_OK) {
        free(e.result.values);
        swg_prefix_error("amplitude %s", e.type->name);
        return status;
    }
    e.result.size = result->size < sizeof *result ? result->size : sizeof *result;
    memcpy(result, &e.result, e.result.size);
    return SWAGE_OK;
}
