#include "engine/corrections.h"

#include <math.h>

#include "event/codes.h"
#include "run/log.h"
#include "settings/corrections.h"
#include "settings/credits.h"

/* One correction of one particle in one scheme. */
typedef struct swg_applied_correction {
    const char *scheme; /* interned */
    const swage_correction_type *type;
    const void *parameters;
    int particles[SWAGE_MAX_LEGS]; /* the particle, then its daughters */
    size_t n;
    const struct swg_applied_correction *next;
} swg_applied_correction;

/* Of several keys that cover a particle, the last in byte order wins, as D**1 does over D**. */
static const swg_choice *choice_for(const swage_run *run, const swg_scheme *scheme, int32_t pdg) {
    const swg_choice *found = NULL;
    SWG_EACH(choice, scheme->choices)
        for (const int32_t *code = choice->parents; code && *code; code++)
            if (swg_unsigned_code(*code) == swg_unsigned_code(pdg) &&
                swg_correction_of(run, choice))
                found = choice;
    return found;
}

bool swg_corrects_daughter(const swage_run *run, swg_vertex vertex) {
    SWG_EACH(scheme, run->schemes)
        for (size_t i = 1; i < vertex.n; i++)
            if (choice_for(run, scheme, vertex.pdg[i]))
                return true;
    return false;
}

/* ---- Preparing a plugin's parameters ---- */

/* All that the parameters depend on. Its padding is zero, so that it can be a map's key. */
typedef struct subject {
    unsigned generation, flat;
    uint64_t line;
    const swg_scheme *scheme;
    int32_t production[SWAGE_MAX_LEGS], decay[SWAGE_MAX_LEGS];
} subject;

/* Preparing takes many integrals, so all batches share the results, which last as long as the run.
 */
typedef struct store {
    swg_map parameters; /* by their subject */
    swg_arena arena;
} store;

static void release_store(void *data) {
    store *kept = data;
    swg_map_release(&kept->parameters);
    swg_arena_release(&kept->arena);
    free(kept);
}

typedef struct production {
    swg_width_scan *scans[SWG_SIDES];
    swage_status status; /* of the first width that failed */
} production;

static double production_width(void *context, bool denominator, double mass) {
    production *widths = context;
    double width = -1;
    if (widths->status == SWAGE_OK)
        widths->status = swg_scan_width(
            widths->scans[denominator ? SWG_SIDE_DENOMINATOR : SWG_SIDE_NUMERATOR], mass, &width);
    return widths->status == SWAGE_OK ? width : -1;
}

static double table_mass(const swage_run *run, int32_t pdg) {
    const swg_species *species = swg_generator_species(run, pdg);
    return species ? species->mass : swage_mass(run, pdg);
}

static int wave_for(const swg_species *species, swg_vertex decay) {
    for (const swg_partial_wave *wave = species->waves; wave && decay.n == 3; wave = wave->earlier)
        for (int first = 0; first < 2; first++)
            if (wave->daughters[first] == decay.pdg[1] &&
                wave->daughters[1 - first] == decay.pdg[2])
                return wave->momentum;
    return -1;
}

static swage_generated_shape shape_of(const swg_species *species, swg_vertex decay) {
    static const swage_shape_form forms[] = {
        [SWG_SHAPE_RELATIVISTIC] = SWAGE_SHAPE_RELATIVISTIC,
        [SWG_SHAPE_NONRELATIVISTIC] = SWAGE_SHAPE_NONRELATIVISTIC,
        [SWG_SHAPE_FLAT] = SWAGE_SHAPE_FLAT,
        [SWG_SHAPE_DELTA_FUNCTIONS] = SWAGE_SHAPE_DELTA_FUNCTIONS};
    return (swage_generated_shape){.size = sizeof(swage_generated_shape),
                                   .form = forms[species->shape],
                                   .mass = species->mass,
                                   .width = species->width,
                                   .range = species->range,
                                   .least_mass = species->least_mass,
                                   .most_mass = species->most_mass,
                                   .radius = species->decay_radius,
                                   .wave = wave_for(species, decay),
                                   .has_decay_factor = !species->no_decay_factor};
}

/* Saves the shape among the lines that were used, so that results with another do not merge. */
static swage_status note_shape(swage_run *run, swg_vertex decay,
                               const swage_generated_shape *shape) {
    char text[256];
    swg_format(text, sizeof text, "(line shape %d: %.10g %.10g, limits %g %g %g, barrier %g %d %d)",
               (int)shape->form, shape->mass, shape->width, shape->range, shape->least_mass,
               shape->most_mass, shape->radius, shape->wave, shape->has_decay_factor);
    return swg_note_used_line(run, &(swg_used_line){decay, text, "the mass", "the particle table"});
}

static double most_mass(const swage_run *run, swg_vertex parent, int32_t pdg) {
    double left = table_mass(run, parent.pdg[0]);
    for (size_t i = 1; i < parent.n; i++)
        left -= parent.pdg[i] == pdg ? 0 : fmax(table_mass(run, parent.pdg[i]), 0);
    return left;
}

static swage_status call_prepare(swage_run *run, const subject *what,
                                 const swage_correction_type *type, production *widths,
                                 void *parameters) {
    const swg_vertex decay = {what->decay, swg_legs(what->decay)};
    const swg_vertex parent = {what->production, swg_legs(what->production)};
    double masses[SWAGE_MAX_LEGS];
    for (size_t i = 0; i < decay.n; i++)
        masses[i] = table_mass(run, decay.pdg[i]);
    swage_correction_setup setup = {.size = sizeof setup,
                                    .n = decay.n,
                                    .pdg = decay.pdg,
                                    .masses = masses,
                                    .most_mass = most_mass(run, parent, decay.pdg[0]),
                                    .production = production_width,
                                    .context = widths};
    const swg_species *species = swg_generator_species(run, decay.pdg[0]);
    swage_generated_shape shape;
    if (species) {
        shape = shape_of(species, decay);
        setup.generated = &shape;
        SWG_TRY(note_shape(run, decay, &shape));
    }
    const char *complaint = type->prepare(parameters, &setup);
    SWG_TRY(widths->status);
    if (complaint)
        return swg_fail(SWAGE_INVALID, "%s", complaint);
    if (setup.warning)
        swg_log(run, SWAGE_WARNING, "%s for %s in the scheme %s: %s", type->name,
                swg_vertex_label(decay).text, what->scheme->name, setup.warning);
    return SWAGE_OK;
}

static swage_status prepare(swage_run *run, const subject *what, const swage_correction_type *type,
                            void *parameters) {
    const swg_rate_key key = {
        {what->production, swg_legs(what->production)}, what->flat, what->line};
    production widths = {{NULL}, SWAGE_OK};
    swage_status status =
        swg_start_scan(run, key, what->scheme, what->decay[0], &widths.scans[SWG_SIDE_NUMERATOR]);
    if (status == SWAGE_OK)
        status = swg_start_scan(run, key, &run->input_scheme, what->decay[0],
                                &widths.scans[SWG_SIDE_DENOMINATOR]);
    if (status == SWAGE_OK)
        status = call_prepare(run, what, type, &widths, parameters);
    for (size_t side = 0; side < SWG_SIDES; side++)
        swg_end_scan(widths.scans[side]);
    return status;
}

static swage_status find_parameters(swage_run *run, const subject *what, const swg_choice *choice,
                                    const void **result) {
    if (!run->corrections.data)
        run->corrections = (swg_attachment){calloc(1, sizeof(store)), release_store};
    store *kept = run->corrections.data;
    SWG_NEED(kept);
    *result = swg_map_find(&kept->parameters, what, sizeof *what);
    if (*result)
        return SWAGE_OK;
    const swg_correction *correction = swg_correction_of(run, choice);
    void *parameters;
    SWG_TRY(swg_correction_parameters(correction->type, choice, &kept->arena, &parameters));
    SWG_TRY(prepare(run, what, correction->type, parameters));
    SWG_TRY(swg_credit_module(run, correction->module, correction->type->cite));
    *result = parameters;
    return swg_map_put(&kept->parameters, what, sizeof *what, parameters);
}

/* ---- Planning ---- */

/* Lists a particle and its daughters, in the order of their canonical vertex. */
static void list_particles(const swg_placement *placement, int particle,
                           swg_applied_correction *applied, int32_t *codes) {
    const swg_site *site = &placement->sites[particle];
    applied->particles[applied->n++] = particle;
    codes[0] = placement->particles[particle].pdg;
    bool is_listed[SWAGE_MAX_LEGS] = {false};
    for (size_t leg = 1; leg < site->vertex.n; leg++) {
        size_t d = 0;
        while (is_listed[d] ||
               placement->particles[site->daughters[d]].pdg != site->vertex.pdg[leg])
            d++;
        is_listed[d] = true;
        codes[leg] = site->vertex.pdg[leg];
        applied->particles[applied->n++] = site->daughters[d];
    }
}

static void describe_production(const swage_run *run, const swg_site *site,
                                const swg_finding *finding, subject *what) {
    memcpy(what->production, site->vertex.pdg, site->vertex.n * sizeof *what->production);
    what->generation = run->generation;
    what->flat = (site->flat[SWG_SIDE_NUMERATOR] ? SWG_FLAT_NUMERATOR : 0U) |
                 (site->flat[SWG_SIDE_DENOMINATOR] ? SWG_FLAT_DENOMINATOR : 0U);
    if (finding) {
        what->flat = swg_declared_rate_key(run, site->vertex).flat;
        what->line = finding->line ? finding->line->id : 0;
    }
}

static swage_status plan_particle(swage_run *run, const swg_placement *placement, int particle,
                                  subject *what, swg_arena *arena, swg_kind *kind) {
    const swg_choice *choice = choice_for(run, what->scheme, placement->particles[particle].pdg);
    if (!choice)
        return SWAGE_OK;
    if (placement->sites[particle].vertex.n > SWAGE_MAX_LEGS)
        return swg_fail(SWAGE_LIMIT, "a corrected particle has over %d daughters",
                        SWAGE_MAX_LEGS - 1);
    swg_applied_correction *applied = SWG_NEW(arena, swg_applied_correction, 1);
    SWG_NEED(applied);
    *applied = (swg_applied_correction){.scheme = what->scheme->name,
                                        .type = swg_correction_of(run, choice)->type,
                                        .next = kind->corrections};
    memset(what->decay, 0, sizeof what->decay);
    list_particles(placement, particle, applied, what->decay);
    SWG_TRY_AT(find_parameters(run, what, choice, &applied->parameters),
               "scheme %s, '%s: %s' for %s", what->scheme->name, choice->key, choice->name,
               swg_vertex_label((swg_vertex){what->decay, applied->n}).text);
    kind->corrections = applied;
    if (swg_switch(run, SWG_NORMALIZE))
        swg_warn_once(
            run,
            "Normalize divides by rates at the table's masses, which a scheme's %s does not enter",
            applied->type->name);
    return SWAGE_OK;
}

swage_status swg_plan_corrections(swage_run *run, const swg_placement *placement,
                                  const swg_finding *findings, swg_arena *arena, swg_kind *kind) {
    kind->corrections = NULL;
    for (size_t i = 0; i < placement->n; i++) {
        const swg_site *site = &placement->sites[i];
        if (!site->laid || !site->laid->signature->space ||
            !swg_corrects_daughter(run, site->vertex))
            continue;
        subject what;
        memset(&what, 0, sizeof what);
        describe_production(run, site, findings ? &findings[i] : NULL, &what);
        SWG_EACH(scheme, run->schemes) {
            what.scheme = scheme;
            for (size_t d = 0; d + 1 < site->vertex.n; d++)
                SWG_TRY(plan_particle(run, placement, site->daughters[d], &what, arena, kind));
        }
    }
    return SWAGE_OK;
}

/* ---- Applying ---- */

const char *swg_apply_corrections(const swg_process *process, double *data) {
    for (const swg_applied_correction *applied = process->kind->corrections; applied;
         applied = applied->next) {
        const swg_slot *slot = swg_find_slot(&process->factors, applied->scheme, "");
        if (!slot)
            continue;
        double p[SWAGE_MAX_LEGS][4];
        for (size_t k = 0; k < applied->n; k++)
            memcpy(p[k], process->particles[applied->particles[k]].p, sizeof p[k]);
        const double factor = applied->type->evaluate(applied->parameters, (const double(*)[4])p);
        if (!(factor >= 0) || !isfinite(factor))
            return "a correction is negative or not finite";
        const double root = sqrt(factor);
        for (size_t k = 0; k < swg_factor_doubles(slot->shape, slot->rows); k++)
            data[slot->offset + k] *= root;
    }
    return NULL;
}
