/* Laying and drawing each side of a settled survey. */
#include "engine/sides.h"

typedef struct side {
    const swg_survey *survey;
    size_t index;
} side;

static const swg_treatment *treatment_at(const side *s, int particle) {
    const swg_finding *finding = &s->survey->findings[particle];
    return finding->is_needed ? &finding->treatments[s->index] : NULL;
}

static const swg_decay *find_decay(const side *s, int upper, int lower, const swg_line **line) {
    const swg_site *sites = s->survey->usual->sites;
    const swg_treatment *first = treatment_at(s, upper);
    const swg_treatment *second = lower < 0 ? NULL : treatment_at(s, lower);
    if (!first || first->is_flat || (lower >= 0 && (!second || first->is_cut || second->is_cut)))
        return NULL;
    return swg_treated_decay(s->survey->run, first, sites[upper].vertex, second,
                             lower < 0 ? (swg_vertex){0} : sites[lower].vertex, line);
}

static const swg_decay *look_up(const void *context, int upper, int lower) {
    return find_decay(context, upper, lower, &(const swg_line *){NULL});
}

/* A decay that has an amplitude only in an edge loses it on a side that cuts the edge. If it has
 * two daughters and gets no spin, it is then flat. */
static swage_status fill_gap(const side *s, swg_placement *laid, int particle, bool *is_flat) {
    const swg_site *site = &laid->sites[particle];
    const int parent = laid->particles[particle].parent;
    const swg_treatment *own = treatment_at(s, particle);
    const swg_treatment *above = parent < 0 ? NULL : treatment_at(s, parent);
    *is_flat = site->vertex.n == 3 && (own->is_cut || !above || above->is_cut);
    if (*is_flat)
        return SWAGE_OK;
    return swg_fail(SWAGE_INVALID,
                    "%s has an amplitude only together with another decay, to which %s passes no "
                    "spin. Leave such events out, or override one of the two lines",
                    swg_vertex_label(site->vertex).text, s->index ? "a scheme" : "the generator");
}

static swage_status cast_site(const side *s, swg_placement *laid, int particle,
                              bool is_covered_somewhere, swg_casting *casting) {
    const swg_site *site = &laid->sites[particle];
    const swg_treatment *treatment = treatment_at(s, particle);
    if (!treatment)
        return SWAGE_OK;
    *casting = (swg_casting){.is_flat = treatment->is_flat && site->vertex.n <= SWAGE_MAX_LEGS,
                             .is_cut = treatment->is_cut,
                             .is_fixed = treatment->is_fixed};
    if (!treatment->is_flat && !swg_is_covered(site) && is_covered_somewhere)
        return fill_gap(s, laid, particle, &casting->is_flat);
    if (!site->laid)
        return SWAGE_OK;
    (void)find_decay(s, particle, site->partner, &casting->line);
    if (!site->laid->signature->transition)
        return SWAGE_OK;
    const swg_origin *origins = s->survey->match.origins;
    const bool is_files = treatment->line && treatment->line == s->survey->findings[particle].line;
    SWG_TRY_AT(swg_treatment_class(s->survey->run, treatment, site->laid, &casting->class),
               "%s%s%s", is_files ? origins[particle].entry->place : "",
               is_files ? ", the line of " : "", swg_vertex_label(site->vertex).text);
    return SWAGE_OK;
}

swage_status swg_draw_sides(const swg_survey *survey, swg_blueprint **blueprint,
                            uint16_t particles[SWG_MAX_MOMENTA]) {
    const size_t n = survey->usual->n, n_sides = survey->n_sides;
    swg_placement *laid = SWG_NEW(survey->arena, swg_placement, n_sides);
    swg_casting *castings = SWG_NEW(survey->arena, swg_casting, n * n_sides);
    bool *is_covered = SWG_NEW(survey->arena, bool, n);
    *blueprint = swg_arena_take(survey->arena, swg_blueprint_size(n_sides));
    SWG_NEED(laid && castings && is_covered && *blueprint);
    for (size_t k = 0; k < n_sides; k++) {
        SWG_TRY(swg_lay_again(survey->usual, look_up, &(side){survey, k}, survey->arena, &laid[k]));
        for (size_t i = 0; i < n; i++)
            is_covered[i] |= swg_is_covered(&laid[k].sites[i]);
    }
    for (size_t k = 0; k < n_sides; k++)
        for (size_t i = 0; i < n; i++)
            SWG_TRY(cast_site(&(side){survey, k}, &laid[k], (int)i, is_covered[i],
                              &castings[k * n + i]));
    return swg_draw_castings(survey->run, laid, castings, n_sides, *blueprint, particles);
}

/* ---- Rates ---- */

static bool can_differ(const swg_survey *survey, const swg_finding *finding) {
    const swg_decay *usual = finding->subject.usual;
    bool differs = usual && (usual->signature->space || usual->signature->transition);
    for (size_t k = 1; k < survey->n_sides; k++)
        differs |= finding->treatments[k].is_flat != finding->treatments[0].is_flat;
    return finding->is_named && differs;
}

/* A model's own amplitude may tell the two charges apart. */
static bool has_one_rate_for_both_charges(const swg_survey *survey, const swg_finding *finding) {
    const swg_line *line = NULL;
    for (size_t k = 0; !line && k < survey->n_sides; k++)
        (void)swg_treated_decay(survey->run, &finding->treatments[k], finding->subject.vertex, NULL,
                                (swg_vertex){0}, &line);
    return !line;
}

swage_status swg_find_side_rates(const swg_survey *survey, swg_arena *arena, swg_rate_key *rated,
                                 size_t *n) {
    swage_run *run = survey->run;
    *n = 0;
    for (const swg_finding *finding = survey->findings;
         finding < survey->findings + survey->usual->n; finding++) {
        if (!finding->is_needed || !finding->subject.has_amplitude)
            continue;
        swg_rate_key key = swg_declared_rate_key(run, finding->subject.vertex);
        key.line = finding->line ? finding->line->id : 0;
        if (swg_switch(run, SWG_CALC_RATES) || swg_switch(run, SWG_NORMALIZE))
            SWG_TRY(swg_ensure_rate(run, key));
        if (!can_differ(survey, finding))
            continue;
        int32_t *codes = swg_arena_copy(arena, key.vertex.pdg, key.vertex.n * sizeof *codes);
        SWG_NEED(codes);
        if (codes[0] < 0 && has_one_rate_for_both_charges(survey, finding))
            swg_vertex_conjugate(codes, key.vertex.n);
        key.vertex.pdg = codes;
        rated[(*n)++] = key;
    }
    return SWAGE_OK;
}
