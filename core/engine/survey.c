/* Which decays of a tree enter its weight, and by which lines they were made. */
#include "engine/corrections.h"
#include "engine/requests.h"
#include "engine/sides.h"
#include "event/codes.h"
#include "registry/models.h"
#include "settings/keys.h"
#include "settings/options.h"

static const swg_decay *if_enabled(const swage_run *run, const swg_decay *decay) {
    return decay && swg_amplitude_enabled(run, decay->amplitude) && swg_decay_requested(run, decay)
               ? decay
               : NULL;
}

static const swg_decay *of_model(const swage_run *run, const swg_line *line, swg_vertex vertex,
                                 swg_vertex second) {
    const swage_model *model = line ? line->model : NULL;
    return if_enabled(run, swg_model_decay(run->registry, model, vertex, second));
}

const swg_decay *swg_treated_decay(const swage_run *run, const swg_treatment *upper,
                                   swg_vertex vertex, const swg_treatment *lower, swg_vertex second,
                                   const swg_line **line) {
    const swg_line *lines[] = {upper ? upper->line : NULL, lower ? lower->line : NULL};
    for (size_t i = 0; i < SWAGE_COUNT(lines); i++) {
        const swg_decay *decay = of_model(run, lines[i], vertex, second);
        *line = lines[i];
        if (decay)
            return decay;
    }
    *line = NULL;
    const swg_decay *decay = swg_registry_decay(run->registry, SWG_ON_TREES, vertex, second);
    return if_enabled(
        run, decay ? decay : swg_registry_decay(run->registry, SWG_FOR_RATES, vertex, second));
}

/* ---- Before the tree is accepted ---- */

static const swg_origin *origin_of(const swg_survey *survey, size_t i) {
    static const swg_origin none = {0};
    return survey->match.origins ? &survey->match.origins[i] : &none;
}

/* The line that a decay seems to have, before any check. */
static const swg_line *likely_line(const swg_survey *survey, size_t i) {
    const swage_run *run = survey->run;
    const swg_choice *choice =
        swg_vertex_choice(run, &run->input_scheme, survey->usual->sites[i].vertex);
    const swg_file_line *entry = origin_of(survey, i)->entry;
    if (choice && choice->line)
        return choice->line;
    return entry && entry->line.model ? &entry->line : NULL;
}

/* Whether a model has an amplitude for a decay, alone or in an edge with the one above or below. */
static bool model_covers(const swg_survey *survey, const swg_line *line, size_t i) {
    const swg_site *sites = survey->usual->sites, *site = &sites[i];
    const int parent = survey->usual->particles[i].parent;
    bool covers = of_model(survey->run, line, site->vertex, (swg_vertex){0}) ||
                  (parent >= 0 && of_model(survey->run, line, sites[parent].vertex, site->vertex));
    for (size_t d = 0; !covers && d + 1 < site->vertex.n; d++)
        covers = sites[site->daughters[d]].vertex.n &&
                 of_model(survey->run, line, site->vertex, sites[site->daughters[d]].vertex);
    return covers;
}

/* A scheme's key also acts on a decay that has an amplitude only for its rate, or only by the key's
 * own line. */
static const swg_decay *wanted_by_a_key(const swg_survey *survey, swg_vertex vertex) {
    const swage_run *run = survey->run;
    SWG_EACH(scheme, run->schemes) {
        const swg_choice *choice = swg_vertex_choice(run, scheme, vertex);
        if (!choice || swg_asks_for_spin(choice) || !(choice->line || swg_generator_of(run)))
            continue;
        const swg_line *line;
        const swg_decay *decay = swg_treated_decay(run, &(swg_treatment){.line = choice->line},
                                                   vertex, NULL, (swg_vertex){0}, &line);
        if (decay && (line || decay->signature->transition))
            return decay;
    }
    return NULL;
}

static void find_subjects(swg_survey *survey) {
    swg_placement *usual = survey->usual;
    for (size_t i = 0; i < usual->n; i++) {
        swg_site *site = &usual->sites[i];
        if (!site->vertex.n)
            continue;
        if (!swg_is_covered(site))
            site->laid = wanted_by_a_key(survey, site->vertex);
        usual->has_amplitude |= site->laid != NULL;
        const swg_line *line;
        const swg_decay *own = site->laid ? site->laid
                                          : swg_treated_decay(survey->run, NULL, site->vertex, NULL,
                                                              (swg_vertex){0}, &line);
        const bool is_swages =
            swg_is_covered(site) && !(site->laid && site->laid->amplitude->model);
        survey->findings[i].subject =
            (swg_subject){site->vertex, own && !own->amplitude->model ? own : NULL, is_swages};
    }
}

/* Whether some scheme departs from the denominator at a decay, if that was made by this line. */
static bool treat(const swg_survey *survey, swg_finding *finding, const swg_line *line) {
    const swage_run *run = survey->run;
    swg_treatment *treatments = finding->treatments;
    treatments[0] = swg_treat_as_generated(run, &finding->subject, line);
    const swg_decay *usual = finding->subject.usual;
    bool is_named =
        usual && usual->signature->space && swg_corrects_daughter(run, finding->subject.vertex);
    for (size_t side = 1; side < survey->n_sides; side++) {
        const swg_scheme *scheme =
            side <= run->schemes.n ? &run->schemes.at[side - 1] : &run->input_scheme;
        treatments[side] = swg_treat_in_scheme(run, scheme, &finding->subject, &treatments[0]);
        is_named |= treatments[side].is_named;
    }
    return is_named;
}

static swage_status find_names(swg_survey *survey) {
    bool is_changed = false;
    for (size_t i = 0; i < survey->usual->n; i++) {
        swg_site *site = &survey->usual->sites[i];
        swg_finding *finding = &survey->findings[i];
        if (!site->vertex.n)
            continue;
        const swg_line *line = likely_line(survey, i);
        SWG_NEED(finding->treatments = SWG_NEW(survey->arena, swg_treatment, survey->n_sides));
        finding->is_named = treat(survey, finding, line) && swg_is_covered(site);
        is_changed |= finding->is_named;
        site->stays_as_generated = swg_is_covered(site) && !finding->is_named;
        site->has_known_spin = swg_line_cuts_spin(line) || (line && model_covers(survey, line, i));
    }
    for (size_t i = 0; !is_changed && i < survey->usual->n; i++)
        survey->usual->sites[i].has_known_spin = true;
    return SWAGE_OK;
}

swage_status swg_survey_tree(swage_run *run, swg_placement *usual, swg_arena *arena,
                             swg_survey *survey) {
    *survey = (swg_survey){run, usual, .findings = SWG_NEW(arena, swg_finding, usual->n),
                           .n_sides = 1 + run->schemes.n + swg_switch(run, SWG_DENOMINATOR_WEIGHTS),
                           .arena = arena};
    SWG_NEED(survey->findings);
    find_subjects(survey);
    if (!usual->has_amplitude)
        return SWAGE_OK;
    if (swg_generator_of(run))
        SWG_TRY(swg_match_tree(run, usual->particles, usual->n, arena, &survey->match));
    return find_names(survey);
}

/* ---- The line of a decay that matters ---- */

static swage_status lacks_line(const swg_survey *survey, size_t i) {
    const swg_file_line *suspect = origin_of(survey, i)->suspect;
    const swg_label vertex = swg_vertex_label(survey->usual->sites[i].vertex);
    const swg_decay_files *files = &swg_generator_of(survey->run)->files;
    return swg_fail(SWAGE_INVALID,
                    "no line of %s%s fits the decay %s with the decays below it. Are these all the "
                    "files that made the sample, the main one first?%s%s%s",
                    files->paths[files->n_paths - 1],
                    files->n_paths > 1 ? " or of the files before it" : "", vertex.text,
                    suspect ? " The line at " : "", suspect ? suspect->place : "",
                    suspect ? " has an unknown particle: give the generator's ParticleTable" : "");
}

static swage_status note_ambiguity(swg_survey *survey, const swg_origin *origin) {
    const bool lacks_signal =
        survey->match.has_rival_heads && !swg_generator_of(survey->run)->files.n_signals;
    char text[512];
    swg_format(text, sizeof text, "the line is ambiguous: %s and %s both fit by different models%s",
               origin->entry->place, origin->rival->place,
               lacks_signal ? " (name the signal's alias as Signal in the Denominator)" : "");
    SWG_NEED(survey->ambiguity = swg_intern(survey->run, text));
    return SWAGE_OK;
}

static swage_status check_entry(const swg_file_line *entry, swg_vertex vertex) {
    if (entry->problem)
        return swg_fail(SWAGE_INVALID, "%s", entry->problem);
    return swg_model_check(entry->line.model, vertex, entry->line.arguments);
}

/* The masses of the generator's table are part of what some models compute. */
static swage_status note_use(swg_survey *survey, size_t i, const swg_file_line *entry) {
    swage_run *run = survey->run;
    const swg_subject *subject = &survey->findings[i].subject;
    const char *prefix = subject->usual ? subject->usual->signature->transition : NULL;
    const char *name = entry->line.model->form_factors, *model = entry->line.text;
    const swg_parametrization *form =
        prefix && name ? swg_registry_parametrization(run->registry, prefix, name) : NULL;
    const swg_species *parent = swg_generator_species(run, subject->vertex.pdg[0]);
    const swg_species *hadron = swg_generator_species(run, subject->vertex.pdg[1]);
    for (size_t o = 0; form && parent && hadron && o < form->type->n_options; o++)
        if (swg_same(form->type->options[o].name, SWG_TABLE_MASSES_OPTION))
            SWG_NEED(model = swg_arena_printf(survey->arena, "%s (masses %.10g %.10g)", model,
                                              parent->mass, hadron->mass));
    return swg_note_used_line(run,
                              &(swg_used_line){subject->vertex, model, entry->decay, entry->place});
}

static swage_status take_line(swg_survey *survey, size_t i) {
    swg_finding *finding = &survey->findings[i];
    const swg_origin *origin = origin_of(survey, i);
    const swg_file_line *entry = origin->entry;
    const swg_vertex vertex = finding->subject.vertex;
    if (!survey->match.origins)
        return SWAGE_OK;
    if (swg_card_overrides(survey->run, &finding->subject)) {
        const bool tells_spin = entry && !origin->rival && !entry->problem &&
                                entry->line.model->flags & SWAGE_MODEL_NO_SPIN;
        if (!tells_spin)
            return SWAGE_OK;
    } else if (!entry) {
        return lacks_line(survey, i);
    } else if (origin->rival) {
        return note_ambiguity(survey, origin);
    }
    SWG_TRY_AT(check_entry(entry, vertex), "%s, the line of %s", entry->place,
               swg_vertex_label(vertex).text);
    survey->is_guess |= origin->generic != NULL;
    SWG_TRY(swg_keep_line(survey->run, &entry->line, &finding->line));
    return note_use(survey, i, entry);
}

static swage_status check_lines_of_keys(const swg_survey *survey, const swg_finding *finding) {
    const swg_vertex vertex = finding->subject.vertex;
    for (size_t side = 0; side < survey->n_sides; side++) {
        const swg_line *line = finding->treatments[side].line;
        if (line && line != finding->line)
            SWG_TRY_AT(swg_model_check(line->model, vertex, line->arguments),
                       "the line '%s' for %s", line->text, swg_vertex_label(vertex).text);
    }
    return SWAGE_OK;
}

/* ---- What is joined to a decay that matters ---- */

static bool has_spin(int32_t pdg) {
    return swg_is_lepton(pdg) || (swg_is_hadron(pdg) && swg_unsigned_code(pdg) % 10 > 1);
}

static bool may_have_amplitude(const swg_survey *survey, size_t i) {
    const swg_site *site = &survey->usual->sites[i];
    if (!site->vertex.n)
        return false;
    const swg_file_line *rival = origin_of(survey, i)->rival;
    const swg_line *line = likely_line(survey, i);
    return swg_is_covered(site) || (line && survey->findings[i].subject.usual) ||
           model_covers(survey, line, i) || (rival && model_covers(survey, &rival->line, i));
}

/* Whether the denominator is wanted for its own sake, and not only where a scheme differs. */
static bool is_weighed_alone(const swg_survey *survey, size_t i) {
    const swg_subject *subject = &survey->findings[i].subject;
    return swg_switch(survey->run, SWG_DENOMINATOR_WEIGHTS) && subject->has_amplitude &&
           subject->usual && subject->usual->signature->space;
}

static swage_status consult(swg_survey *survey, size_t i) {
    const swg_placement *usual = survey->usual;
    swg_finding *finding = &survey->findings[i];
    if (finding->is_consulted || survey->ambiguity || !may_have_amplitude(survey, i))
        return SWAGE_OK;
    finding->is_consulted = true;
    SWG_TRY(take_line(survey, i));
    if (survey->ambiguity)
        return SWAGE_OK;
    finding->is_named = treat(survey, finding, finding->line) && swg_is_covered(&usual->sites[i]);
    SWG_TRY(check_lines_of_keys(survey, finding));
    finding->is_needed =
        finding->is_named || !finding->treatments[0].is_cut || is_weighed_alone(survey, i);
    if (!finding->is_needed)
        return SWAGE_OK;
    if (usual->particles[i].parent >= 0 && has_spin(usual->particles[i].pdg))
        SWG_TRY(consult(survey, (size_t)usual->particles[i].parent));
    for (size_t d = 0; d + 1 < usual->sites[i].vertex.n; d++)
        if (has_spin(usual->particles[usual->sites[i].daughters[d]].pdg))
            SWG_TRY(consult(survey, (size_t)usual->sites[i].daughters[d]));
    return SWAGE_OK;
}

swage_status swg_settle_lines(swg_survey *survey) {
    for (size_t i = 0; i < survey->usual->n; i++)
        if (survey->findings[i].is_named || is_weighed_alone(survey, i))
            SWG_TRY(consult(survey, i));
    return SWAGE_OK;
}
