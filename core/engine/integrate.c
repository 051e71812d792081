/* Computing a vertex's rates: a rate plugin gives a number, or points at which the vertex's own
 * amplitude is evaluated by the same programs that serve events. */
#include <math.h>

#include "engine/program.h"
#include "engine/sides.h"
#include "registry/models.h"
#include "settings/credits.h"
#include "settings/options.h"

/* The square of this many columns is the size of a form. */
enum { MAX_RATE_COLUMNS = 4096 };

typedef struct method {
    const swage_rate_type *type;
    const swg_module *module;
    const swg_decay *amplitude;
    const int32_t *pdg; /* in the order that the plugin expects */
} method;

typedef struct integration {
    swage_run *run;
    swg_rate rate;
    SWG_ARRAY(swg_slot) slots;
    SWG_ARRAY(double) data;
    swg_arena arena;

    /* What a plugin's calls fill. */
    double width;
    const char *failure;
    swg_program program;
    swage_row *scratch;
    swage_complex **forms; /* for each slot of the program */
    size_t n;
    swg_lane lanes[SWAGE_BLOCK];
    double weights[SWAGE_BLOCK];
    swage_particle particles[SWAGE_BLOCK][SWAGE_MAX_LEGS];
    uint16_t order[SWAGE_MAX_LEGS];

    /* A scan keeps its method and program, and sums plain numbers in the place of forms. */
    int32_t scanned; /* the particle whose mass it sets; 0 if this is no scan */
    double mass;
    method how;
} integration;

static void add_block(integration *work) {
    const swg_program *program = &work->program;
    swg_execute(program, work->lanes, work->n, work->scratch);
    for (size_t k = 0; k < work->n; k++) {
        if (work->scanned) /* A point fails if its amplitude is 0. */
            work->width +=
                work->lanes[k].failure ? 0 : work->weights[k] / work->scratch[SWG_ROW_INVERSE][k];
        else if (work->lanes[k].failure)
            work->failure = "the amplitude is not finite over the whole range";
        for (size_t s = 0; !work->failure && s < program->n_slots; s++) {
            const swg_factor factor = swg_slot_factor(&program->slots[s], work->lanes[k].data);
            swg_form_add(work->forms[s], &factor, work->weights[k]);
        }
    }
    work->n = 0;
}

static void add_point(void *sink, double weight, const double (*p)[4]) {
    integration *work = sink;
    if (!work->forms || !(weight >= 0) || !isfinite(weight))
        work->failure = "the rate plugin gave a point that is not valid";
    if (work->failure)
        return;
    for (size_t i = 0; i < work->program.n_momenta; i++)
        memcpy(work->particles[work->n][i].p, p[i], sizeof p[i]);
    work->weights[work->n++] = weight;
    if (work->n == SWAGE_BLOCK)
        add_block(work);
}

static void set_width(void *sink, double width) {
    integration *work = sink;
    work->width = width;
    if (work->forms || !(width >= 0) || !isfinite(width))
        work->failure = "the rate plugin gave a width that is not valid";
}

static swage_status find_method(const swg_registry *registry, swg_vertex vertex, bool flat,
                                method *found) {
    const swg_vertex none = {0};
    const swg_decay *amplitude = swg_registry_decay(registry, SWG_ON_TREES, vertex, none);
    amplitude = amplitude ? amplitude : swg_registry_decay(registry, SWG_FOR_RATES, vertex, none);
    const swg_decay *listed =
        swg_registry_decay(registry, flat ? SWG_FLAT_RATE_TYPE : SWG_RATE_TYPE, vertex, none);
    *found = (method){.amplitude = amplitude,
                      .pdg = amplitude ? amplitude->signature->vertex : vertex.pdg};
    if (listed && (amplitude || listed->rate->kind != SWAGE_RATE_AMPLITUDE)) {
        found->type = listed->rate;
        found->module = listed->module;
        found->pdg = amplitude ? found->pdg : listed->signature->vertex;
        return SWAGE_OK;
    }
    SWG_EACH(module, registry->modules) {
        for (size_t i = 0; i < (*module)->n_rates; i++) {
            const swage_rate_type *type = &(*module)->rates[i];
            if (type->accepts && (type->kind == SWAGE_RATE_FLAT) == flat &&
                (amplitude || type->kind != SWAGE_RATE_AMPLITUDE) &&
                type->accepts(found->pdg, vertex.n)) {
                found->type = type;
                found->module = *module;
                return SWAGE_OK;
            }
        }
    }
    return swg_fail(SWAGE_UNKNOWN, "no plugin computes its %srate", flat ? "phase-space " : "");
}

/* A scan must reach the end of the generator's phase space, and so takes the masses of its table.
 */
static double mass_for(const integration *work, int32_t pdg) {
    if (work->scanned && abs(pdg) == abs(work->scanned))
        return work->mass;
    const swg_species *species = work->scanned ? swg_generator_species(work->run, pdg) : NULL;
    return species ? species->mass : swage_mass(work->run, pdg);
}

static swage_status call_plugin(integration *work, const method *how) {
    const size_t n = work->rate.key.vertex.n;
    double masses[SWAGE_MAX_LEGS];
    for (size_t i = 0; i < n; i++) {
        masses[i] = mass_for(work, how->pdg[i]);
        if (masses[i] < 0 && how->type->kind != SWAGE_RATE_CONSTANT)
            return swg_fail(SWAGE_UNKNOWN, "the particle table has no mass for %d", how->pdg[i]);
    }
    const swage_rate_request request = {
        sizeof request, n,         how->pdg, masses, swage_width(work->run, how->pdg[0]),
        work,           add_point, set_width};
    work->failure = NULL;
    work->width = 0;
    const char *complaint = how->type->integrate(&request);
    if (work->n)
        add_block(work);
    if (complaint || work->failure)
        return swg_fail(SWAGE_INVALID, "%s", complaint ? complaint : work->failure);
    return swg_credit_module(work->run, how->module, how->type->cite);
}

static swage_status add_slot(integration *work, const char *scheme, const char *specialization,
                             swg_factor factor) {
    const size_t n = swg_factor_doubles(factor.shape, factor.rows), offset = work->data.n;
    SWG_NEED(SWG_RESERVE(work->data, offset + n) &&
             SWG_PUSH(work->slots,
                      (swg_slot){scheme, specialization, factor.shape, factor.rows, offset}));
    for (size_t i = 0; i < n; i++)
        work->data.at[work->data.n++] = factor.data[i];
    return SWAGE_OK;
}

static swage_status take_constant(integration *work, const method *how, const swg_output *outputs,
                                  size_t n) {
    work->forms = NULL;
    work->how = *how;
    if (work->scanned)
        return SWAGE_OK;
    SWG_TRY(call_plugin(work, how));
    swg_factor factor = {.rows = 1, .data = (double[]){sqrt(work->width), 0}};
    SWG_TRY(swg_axes_shape(work->run->axes, NULL, 0, &factor.shape));
    for (size_t i = 0; i < n; i++)
        SWG_TRY(add_slot(work, outputs[i].scheme->name, "", factor));
    return SWAGE_OK;
}

static swage_status make_buffers(integration *work) {
    const swg_program *program = &work->program;
    work->scratch = swg_arena_aligned(&work->arena, program->rows, sizeof *work->scratch);
    work->forms = SWG_NEW(&work->arena, swage_complex *, program->n_slots);
    SWG_NEED(work->scratch && work->forms);
    for (size_t s = 0; s < program->n_slots; s++) {
        const size_t columns = program->slots[s].shape->n_columns;
        if (columns > MAX_RATE_COLUMNS)
            return swg_fail(SWAGE_LIMIT, "it has over %d columns: vary fewer parameters",
                            MAX_RATE_COLUMNS);
        work->forms[s] = SWG_NEW(&work->arena, swage_complex, columns * columns);
        SWG_NEED(work->forms[s]);
    }
    for (size_t k = 0; k < SWAGE_BLOCK; k++) {
        work->lanes[k] = (swg_lane){work->particles[k], work->order,
                                    SWG_NEW(&work->arena, double, program->doubles), NULL};
        SWG_NEED(work->lanes[k].data);
    }
    for (size_t leg = 0; leg < SWAGE_MAX_LEGS; leg++)
        work->order[leg] = (uint16_t)leg;
    return SWAGE_OK;
}

static swage_status integrate(integration *work, const method *how, const swg_blueprint *blueprint,
                              const swg_output *outputs, size_t n) {
    SWG_TRY(swg_compile(work->run, blueprint, outputs, n, &work->arena, &work->program));
    work->how = *how;
    if (work->scanned)
        return make_buffers(work);
    if (work->program.problem || !blueprint->n_sides)
        work->rate.problem = work->program.problem;
    if (!work->program.n_slots)
        return SWAGE_OK;
    SWG_TRY(make_buffers(work));
    SWG_TRY(call_plugin(work, how));
    for (size_t s = 0; s < work->program.n_slots; s++) {
        const swg_slot *slot = &work->program.slots[s];
        swg_factor factor;
        SWG_TRY(swg_form_factorize(work->forms[s], slot->shape, &work->arena, &factor));
        SWG_TRY(add_slot(work, slot->scheme, "", factor));
    }
    return SWAGE_OK;
}

/* Computes the missing schemes on whose side the vertex is flat, or those on whose side it is not.
 */
static swage_status add_schemes(integration *work, bool flat) {
    const swage_run *run = work->run;
    swg_output *outputs = SWG_NEW(&work->arena, swg_output, run->schemes.n + 1);
    SWG_NEED(outputs);
    size_t n = 0;
    for (size_t i = 0; i <= run->schemes.n; i++) {
        const bool is_input = i == run->schemes.n;
        const swg_scheme *scheme = is_input ? &run->input_scheme : &run->schemes.at[i];
        const unsigned side = is_input ? SWG_FLAT_DENOMINATOR : SWG_FLAT_NUMERATOR;
        if (((work->rate.key.flat & side) != 0) == flat &&
            !swg_find_slot(&work->rate.factors, scheme->name, ""))
            outputs[n++] = (swg_output){.scheme = scheme, .optional = true};
    }
    if (n == 0)
        return SWAGE_OK;
    method how;
    SWG_TRY(find_method(run->registry, work->rate.key.vertex, flat, &how));
    if (how.type->kind != SWAGE_RATE_AMPLITUDE)
        return take_constant(work, &how, outputs, n);
    swg_blueprint blueprint;
    swg_draw_vertex(how.amplitude, &blueprint);
    return integrate(work, &how, &blueprint, outputs, n);
}

/* A scan asks for the plain number that a denominator is. */
static swg_output output_for(const integration *work, const swg_scheme *scheme) {
    return (swg_output){
        .scheme = scheme, .denominator = work->scanned != 0, .optional = !work->scanned};
}

static swage_status integrate_treated(integration *work, const method *how,
                                      const swg_treatment *treatment, const swg_output *output) {
    swg_casting casting = {.is_fixed = treatment->is_fixed};
    const swg_vertex vertex = work->rate.key.vertex;
    if (treatment->line)
        SWG_TRY(swg_model_check(treatment->line->model, vertex, treatment->line->arguments));
    const swg_decay *decay =
        swg_treated_decay(work->run, treatment, vertex, NULL, (swg_vertex){0}, &casting.line);
    decay = decay ? decay : how->amplitude;
    if (decay->signature->transition)
        SWG_TRY(swg_treatment_class(work->run, treatment, decay, &casting.class));
    swg_blueprint *blueprint = swg_arena_take(&work->arena, swg_blueprint_size(1));
    SWG_NEED(blueprint);
    swg_draw_cast_vertex(how->amplitude, decay, &casting, blueprint);
    return integrate(work, how, blueprint, output, 1);
}

/* Computes one scheme in a run that has a generator's lines, where each may have its own amplitude.
 */
static swage_status add_treated_scheme(integration *work, const swg_scheme *scheme) {
    const swage_run *run = work->run;
    const swg_rate_key key = work->rate.key;
    if (swg_find_slot(&work->rate.factors, scheme->name, ""))
        return SWAGE_OK;
    const swg_decay *usual =
        swg_treated_decay(run, NULL, key.vertex, NULL, (swg_vertex){0}, &(const swg_line *){NULL});
    const swg_subject subject = {key.vertex, usual, true};
    swg_treatment treatment = swg_treat_as_generated(run, &subject, swg_find_line(run, key.line));
    if (scheme != &run->input_scheme)
        treatment = swg_treat_in_scheme(run, scheme, &subject, &treatment);
    const swg_output output = output_for(work, scheme);
    method how;
    SWG_TRY(find_method(run->registry, key.vertex, treatment.is_flat, &how));
    return how.type->kind == SWAGE_RATE_AMPLITUDE
               ? integrate_treated(work, &how, &treatment, &output)
               : take_constant(work, &how, &output, 1);
}

/* The parts of the work are each scheme, or else all that are flat and all that are not. */
static swage_status add_part(integration *work, bool has_lines, size_t part) {
    const swage_run *run = work->run;
    if (!has_lines)
        return add_schemes(work, part == 1);
    return add_treated_scheme(work,
                              part < run->schemes.n ? &run->schemes.at[part] : &run->input_scheme);
}

static swage_status complete_rate(integration *work) {
    const swg_factors *old = &work->rate.factors;
    for (const swg_slot *slot = old->slots; slot && slot < old->slots + old->n_slots; slot++)
        SWG_TRY(
            add_slot(work, slot->scheme, slot->specialization, swg_slot_factor(slot, old->data)));
    const bool has_lines = swg_run_has_lines(work->run);
    for (size_t part = 0; part < (has_lines ? work->run->schemes.n + 1 : 2); part++) {
        const swage_status status = add_part(work, has_lines, part);
        if (status == SWAGE_NO_MEMORY)
            return status;
        if (status != SWAGE_OK)
            work->rate.problem = swg_arena_text(&work->arena, swage_error());
    }
    work->rate.factors = (swg_factors){work->slots.at, work->slots.n, work->data.at};
    work->rate.generation = work->run->generation + 1; /* 0 is that of a loaded rate */
    return swg_store_rate(work->run, &work->rate);
}

swage_status swg_ensure_rate(swage_run *run, swg_rate_key key) {
    swg_rate rate = {
        .key = key, .id = swage_vertex_id(key.vertex.pdg, key.vertex.n), .computed = true};
    const swg_rate *old = swg_find_same_rate(run, &rate);
    if (old && old->stale)
        old = NULL;
    if (old && old->generation == run->generation + 1)
        return SWAGE_OK;
    integration *work = calloc(1, sizeof *work);
    SWG_NEED(work);
    work->run = run;
    work->rate = old ? *old : rate;
    const swage_status status = complete_rate(work);
    SWG_RELEASE(work->slots);
    SWG_RELEASE(work->data);
    swg_arena_release(&work->arena);
    free(work);
    return status;
}

/* ---- Scans ---- */

swage_status swg_start_scan(swage_run *run, swg_rate_key key, const swg_scheme *scheme, int32_t pdg,
                            swg_width_scan **scan) {
    integration *work = *scan = calloc(1, sizeof *work);
    SWG_NEED(work);
    work->run = run;
    work->rate.key = key;
    work->scanned = pdg;
    if (swg_run_has_lines(run))
        return add_treated_scheme(work, scheme);
    const unsigned side = scheme == &run->input_scheme ? SWG_FLAT_DENOMINATOR : SWG_FLAT_NUMERATOR;
    method how;
    SWG_TRY(find_method(run->registry, key.vertex, key.flat & side, &how));
    const swg_output output = output_for(work, scheme);
    if (how.type->kind != SWAGE_RATE_AMPLITUDE)
        return take_constant(work, &how, &output, 1);
    swg_blueprint blueprint;
    swg_draw_vertex(how.amplitude, &blueprint);
    return integrate(work, &how, &blueprint, &output, 1);
}

swage_status swg_scan_width(swg_width_scan *scan, double mass, double *width) {
    scan->mass = mass;
    SWG_TRY(call_plugin(scan, &scan->how));
    *width = scan->width;
    return SWAGE_OK;
}

void swg_end_scan(swg_width_scan *scan) {
    if (scan)
        swg_arena_release(&scan->arena);
    free(scan);
}

/* ---- A rate on request ---- */

/* Gives a key the decay file's line for its vertex, if all lines that fit it have one model. */
static swage_status find_lone_line(swage_run *run, swg_rate_key *key) {
    const swg_generator *generator = swg_generator_of(run);
    if (!generator || !generator->table)
        return SWAGE_OK;
    swage_particle particles[SWAGE_MAX_LEGS];
    for (size_t i = 0; i < key->vertex.n; i++)
        particles[i] = (swage_particle){.pdg = key->vertex.pdg[i], .parent = i ? 0 : SWAGE_HEAD};
    swg_origin origins[SWAGE_MAX_LEGS] = {{0}};
    swg_arena arena = {0};
    const swage_status status = generator->calls->match(
        generator->table, particles, key->vertex.n, true, &arena, &(swg_match){.origins = origins});
    swg_arena_release(&arena);
    const swg_file_line *entry = origins[0].entry;
    if (status != SWAGE_OK || !entry || entry->problem || origins[0].rival)
        return status;
    key->line = entry->line.id;
    return swg_keep_line(run, &entry->line, &(const swg_line *){NULL});
}

swage_status swage_compute_rate(swage_run *run, const int32_t *pdg, size_t n) {
    SWG_REQUIRE(run && pdg && n >= 2 && n <= SWAGE_MAX_LEGS);
    SWG_TRY(swg_registry_check_loaded(run->registry));
    int32_t codes[SWAGE_MAX_LEGS];
    memcpy(codes, pdg, n * sizeof *pdg);
    swg_vertex_sort(codes, n);
    swg_rate wanted = {.key = swg_declared_rate_key(run, (swg_vertex){codes, n}),
                       .id = swage_vertex_id(codes, n)};
    pthread_mutex_lock(&run->lock);
    swage_status status = find_lone_line(run, &wanted.key);
    if (status == SWAGE_OK)
        status = swg_ensure_rate(run, wanted.key);
    const swg_rate *rate = status == SWAGE_OK ? swg_find_same_rate(run, &wanted) : NULL;
    if (rate && !rate->factors.n_slots) {
        status = swg_fail(SWAGE_UNKNOWN, "%s has no rate: %s",
                          swg_vertex_label(wanted.key.vertex).text, swg_or_empty(rate->problem));
        for (size_t i = run->rates.n; i-- > 0;)
            if (run->rates.at[i] == rate)
                SWG_REMOVE(run->rates, i);
    }
    pthread_mutex_unlock(&run->lock);
    return status;
}
