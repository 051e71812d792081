#include "engine/requests.h"

#include "registry/models.h"
#include "run/log.h"
#include "settings/keys.h"
#include "settings/lines.h"
#include "settings/schemes.h"

/* The class that a scheme has for a decay's transition, or NULL. */
static const swg_class *class_of(const swage_run *run, const swg_scheme *scheme,
                                 const swg_decay *decay) {
    int32_t hadrons[SWAGE_MAX_LEGS];
    size_t n = 0;
    for (size_t leg = 0; leg < decay->vertex.n; leg++)
        if (leg == 0 || abs(decay->vertex.pdg[leg]) >= 100)
            hadrons[n++] = decay->vertex.pdg[leg];
    const swg_transition *transition =
        swg_registry_transition(run->registry, swg_or_empty(decay->signature->transition));
    const int mode =
        transition ? swg_transition_mode(transition->type, (swg_vertex){hadrons, n}) : -1;
    swg_class *class = NULL;
    if (mode < 0 || swg_lepton_class(run, scheme, transition->type, mode,
                                     swg_leptons_of(decay->vertex), &class) != SWAGE_OK)
        return NULL;
    return class;
}

bool swg_decay_requested(const swage_run *run, const swg_decay *decay) {
    const char *wanted = decay->amplitude->on_request;
    if (!wanted)
        return true;
    bool is_requested = false;
    const swg_class *unfit = NULL;
    for (size_t i = 0; i <= run->schemes.n; i++) {
        const swg_scheme *scheme = i < run->schemes.n ? &run->schemes.at[i] : &run->input_scheme;
        const swg_choice *choice = swg_vertex_choice(run, scheme, decay->vertex);
        is_requested |= choice && choice->line && choice->line->model->form_factors;
        const swg_class *class = class_of(run, scheme, decay);
        if (!class)
            continue;
        /* A generator's model covers whatever decay a line gives it. */
        if (!*wanted || swg_same(class->parametrization->type->name, wanted) ||
            swg_class_setting(class, SWG_ARGUMENTS_OPTION))
            is_requested = true;
        else
            unfit = class;
    }
    if (is_requested && unfit)
        swg_log(run, SWAGE_WARNING,
                "%s is left out of the weight: %s has form factors for it, but %s has none",
                swg_vertex_label(decay->vertex).text, wanted, unfit->name);
    return is_requested && !unfit;
}
