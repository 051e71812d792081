#include "engine/treatment.h"

#include "event/codes.h"
#include "settings/keys.h"
#include "settings/rules.h"
#include "settings/schemes.h"

bool swg_run_has_lines(const swage_run *run) {
    return swg_generator_of(run) || swg_keys_give_lines(run);
}

static bool has_space(const swg_subject *subject) {
    return subject->usual && subject->usual->signature->space;
}

static bool has_transition(const swg_subject *subject) {
    return subject->usual && subject->usual->signature->transition;
}

/* The key of a scheme that acts on a vertex. A class can act only through an amplitude. */
static const swg_choice *choice_for(const swage_run *run, const swg_scheme *scheme,
                                    const swg_subject *subject) {
    const swg_choice *choice = swg_vertex_choice(run, scheme, subject->vertex);
    if (!choice || choice->line)
        return choice;
    if (swg_asks_for_spin(choice))
        return subject->has_amplitude ? choice : NULL;
    return *choice->name && has_transition(subject) ? choice : NULL;
}

static bool is_declared_flat(const swage_run *run, enum swg_side side, const swg_subject *subject) {
    return subject->has_amplitude && swg_declared_flat(run, side, subject->vertex);
}

bool swg_card_overrides(const swage_run *run, const swg_subject *subject) {
    const swg_choice *choice = choice_for(run, &run->input_scheme, subject);
    return (choice && !swg_asks_for_spin(choice)) ||
           is_declared_flat(run, SWG_SIDE_DENOMINATOR, subject);
}

static swg_treatment by_line(const swg_subject *subject, const swg_line *line) {
    /* Two daughters in phase space are what the usual amplitude gives without spin. Taking that
     * keeps the size of the weights, and the spectrum of a broad parent's mass. */
    if (swg_line_is_flat(line) && subject->vertex.n == 3 && subject->usual && !has_space(subject))
        return (swg_treatment){.is_cut = true};
    return (swg_treatment){
        .line = line, .is_flat = swg_line_is_flat(line), .is_cut = swg_line_cuts_spin(line)};
}

swg_treatment swg_treat_as_generated(const swage_run *run, const swg_subject *subject,
                                     const swg_line *line) {
    const swg_scheme *input = &run->input_scheme;
    const swg_choice *choice = choice_for(run, input, subject);
    if (is_declared_flat(run, SWG_SIDE_DENOMINATOR, subject))
        return (swg_treatment){.is_flat = true, .is_cut = true};
    if (choice && choice->line)
        return by_line(subject, choice->line);
    if (swg_asks_for_spin(choice) && swg_line_cuts_spin(line))
        return (swg_treatment){0};
    if (choice && !swg_asks_for_spin(choice)) {
        /* Form factors say what another program did with a decay, but do not give it the spin. */
        const bool is_cut =
            swg_line_cuts_spin(line) && !swg_line_is_flat(line) && !has_space(subject);
        return (swg_treatment){.scheme = input, .is_cut = is_cut};
    }
    if (!line)
        return (swg_treatment){.scheme = input};
    swg_treatment generated = by_line(subject, line);
    generated.is_fixed = true;
    return generated;
}

/* Without decay files a scheme must give all form factors. It takes over only those lines of the
 * denominator that concern neither them nor the coefficients. */
static bool stays_as_generated(const swage_run *run, const swg_subject *subject,
                               const swg_treatment *generated) {
    if (swg_generator_of(run))
        return true;
    if (generated->scheme || has_space(subject) ||
        is_declared_flat(run, SWG_SIDE_DENOMINATOR, subject))
        return false;
    return generated->is_cut || !has_transition(subject);
}

swg_treatment swg_treat_in_scheme(const swage_run *run, const swg_scheme *scheme,
                                  const swg_subject *subject, const swg_treatment *generated) {
    if (is_declared_flat(run, SWG_SIDE_NUMERATOR, subject))
        return (swg_treatment){.is_flat = true, .is_cut = true, .is_named = true};
    const swg_choice *choice = choice_for(run, scheme, subject);
    swg_treatment treatment = {.scheme = scheme, .is_named = true};
    if (scheme == &run->input_scheme && (swg_generator_of(run) || (choice && choice->line)))
        return *generated;
    if (choice && choice->line) {
        treatment = by_line(subject, choice->line);
        treatment.is_named = true;
    } else if (swg_asks_for_spin(choice) && generated->is_cut) {
        return treatment;
    } else if (!choice || swg_asks_for_spin(choice)) {
        treatment.is_named = subject->has_amplitude;
        if (stays_as_generated(run, subject, generated)) {
            treatment = *generated;
            treatment.is_fixed = true;
        }
    }
    return treatment;
}

/* ---- Form factors ---- */

static swage_status class_in_scheme(const swage_run *run, const swg_scheme *scheme,
                                    const swg_decay *decay, swg_class **class) {
    int32_t hadrons[SWAGE_MAX_LEGS];
    size_t n = 0;
    for (size_t leg = 0; leg < decay->vertex.n; leg++)
        if (leg == 0 || swg_is_hadron(decay->vertex.pdg[leg]))
            hadrons[n++] = decay->vertex.pdg[leg];
    const char *prefix = decay->signature->transition;
    const swg_transition *transition = swg_registry_transition(run->registry, prefix);
    const int mode =
        transition ? swg_transition_mode(transition->type, (swg_vertex){hadrons, n}) : -1;
    if (mode < 0)
        return swg_fail(SWAGE_INVALID, "no plugin declares the transition %s for it", prefix);
    return swg_lepton_class(run, scheme, transition->type, mode, swg_leptons_of(decay->vertex),
                            class);
}

/* A decay that the generator left to another program has no known form factors. They are taken to
 * be the ones that the schemes give it, so that those change only its spin correlation. */
static swage_status borrow_class(const swage_run *run, const swg_decay *decay, swg_class **class) {
    const char *prefix = decay->signature->transition;
    SWG_EACH(scheme, run->schemes) {
        swg_class *own = NULL;
        if (class_in_scheme(run, scheme, decay, &own) != SWAGE_OK)
            continue;
        if (*class && own != *class)
            return swg_fail(SWAGE_INVALID,
                            "the generator's form factors are not known, and the schemes have both "
                            "%s and %s: add '%s: NAME' to the Denominator",
                            (*class)->name, own->name, prefix);
        *class = own;
    }
    if (!*class)
        return swg_fail(SWAGE_INVALID,
                        "its spin correlation needs form factors: add '%s: NAME' to the scheme",
                        prefix);
    return SWAGE_OK;
}

static swage_status class_of_line(swage_run *run, const swg_treatment *treatment,
                                  const swg_decay *decay, swg_class **class) {
    const swg_species *parent = swg_generator_species(run, decay->vertex.pdg[0]);
    const swg_species *hadron = swg_generator_species(run, decay->vertex.pdg[1]);
    const double masses[2] = {parent ? parent->mass : 0, hadron ? hadron->mass : 0};
    return swg_line_class(run, treatment->line, decay->signature->transition, masses, class);
}

swage_status swg_treatment_class(swage_run *run, const swg_treatment *treatment,
                                 const swg_decay *decay, const swg_class **result) {
    swg_class *class = NULL;
    const swg_line *line = treatment->line;
    if (treatment->scheme) {
        if (treatment->is_fixed)
            SWG_TRY(class_in_scheme(run, treatment->scheme, decay, &class));
    } else if (line &&
               (line->model->form_factors || !treatment->is_cut || decay->signature->space)) {
        SWG_TRY(class_of_line(run, treatment, decay, &class));
    } else {
        SWG_TRY(borrow_class(run, decay, &class));
    }
    *result = class;
    return SWAGE_OK;
}
