#include "settings/schemes.h"

#include "base/nearest.h"
#include "event/codes.h"
#include "registry/models.h"
#include "run/log.h"
#include "settings/corrections.h"
#include "settings/keys.h"
#include "settings/lines.h"
#include "settings/options.h"
#include "settings/results.h"

/* The numerator schemes, then the input scheme; NULL past the end. */
static const swg_scheme *scheme_at(const swage_run *run, size_t index) {
    if (index < run->schemes.n)
        return &run->schemes.at[index];
    return index == run->schemes.n ? &run->input_scheme : NULL;
}

/* Remembers the place of a numerator scheme under a text. */
static swage_status note_place(swage_run *run, swg_map *places, const char *text,
                               const swg_scheme *scheme) {
    if (scheme == &run->input_scheme)
        return SWAGE_OK;
    size_t *place = swg_map_find(places, text, strlen(text));
    if (!place) {
        SWG_NEED(place = SWG_NEW(&run->arena, size_t, 1));
        SWG_TRY(swg_map_put(places, text, strlen(text), place));
    }
    *place = (size_t)(scheme - run->schemes.at);
    return SWAGE_OK;
}

static swg_scheme *look_up(const swage_run *run, const char *name) {
    if (swg_same(name, run->input_scheme.name))
        return (swg_scheme *)&run->input_scheme;
    const size_t *place = swg_map_find(&run->options->scheme_by_name, name, strlen(name));
    /* A scheme has moved forward if others were removed. */
    for (size_t i = place ? *place + 1 : 0; i-- > 0;)
        if (i < run->schemes.n && swg_same(run->schemes.at[i].name, name))
            return &run->schemes.at[i];
    return NULL;
}

swage_status swg_find_scheme(const swage_run *run, const char *name, const swg_scheme **scheme) {
    *scheme = look_up(run, name);
    if (*scheme)
        return SWAGE_OK;
    swg_nearest nearest = {.wanted = name};
    SWG_EACH(other, run->schemes)
        swg_nearest_offer(&nearest, other->name);
    return swg_unknown(&nearest, "scheme");
}

/* ---- Keys ---- */

/* What users write for a transition: its prefix without "to", where that is a hadronic string. */
static swg_label usual_key(const swage_run *run, const swage_transition *transition) {
    swg_label key;
    const char *prefix = transition->prefix, *to = strstr(prefix, "to");
    swg_format(key.text, sizeof key.text, "%.*s%s", to ? (int)(to - prefix) : 0, prefix,
               to ? to + 2 : "");
    int32_t *hadrons = NULL;
    if (swage_run_expand_transition(run, key.text, &hadrons) != SWAGE_OK ||
        !swg_key_modes(&(swg_choice){.key = key.text, .hadrons = hadrons}, transition))
        swg_format(key.text, sizeof key.text, "%s", prefix);
    free(hadrons);
    return key;
}

static swage_status unknown_transition(const swage_run *run, const char *key) {
    SWG_TRY(swg_registry_check_loaded(run->registry));
    swg_nearest nearest = {.wanted = key};
    SWG_EACH(transition, run->registry->transitions) {
        swg_nearest_offer(&nearest, usual_key(run, transition->type).text);
        swg_nearest_offer(&nearest, transition->type->prefix);
    }
    /* A key that names real particles is no slip, however near another it may be. */
    int32_t *hadrons = NULL;
    const bool is_decay = swage_run_expand_transition(run, key, &hadrons) == SWAGE_OK;
    free(hadrons);
    if (!is_decay && swg_is_typo(&nearest))
        return swg_unknown(&nearest, "transition");
    return swg_fail(SWAGE_UNKNOWN,
                    "unknown transition: '%.200s'; no plugin has form factors for it. 'swage list' "
                    "shows those that have",
                    key);
}

/* Several words are a line. One word is the name of a class, unless it is a model that needs no
 * form factors for this key. */
static bool is_line(const swage_run *run, const swg_choice *choice) {
    if (strpbrk(choice->name, " \t"))
        return true;
    size_t used;
    const swg_model *model = swg_registry_model(run->registry, choice->name, NULL, &used);
    SWG_EACH(transition, run->registry->transitions)
        if (model && swg_key_modes(choice, transition->type) &&
            (model->type->form_factors ||
             swg_registry_parametrization(run->registry, transition->type->prefix, choice->name)))
            return false;
    return model != NULL;
}

/* A line and a request for spin may also be given to a decay that has no form factors. */
static swage_status check_decay_key(const swage_run *run, const swg_choice *choice) {
    if (swg_key_has_amplitude(run, choice))
        return SWAGE_OK;
    return unknown_transition(run, choice->key);
}

static swage_status make_line(swage_run *run, swg_choice *choice) {
    swg_choice tried = *choice;
    SWG_TRY(swg_keep_line_text(run, choice->name, &tried.line));
    SWG_TRY(check_decay_key(run, &tried));
    choice->line = tried.line;
    const swage_model *model = choice->line->model;
    if (model->flags & SWAGE_MODEL_NAME_ONLY)
        return swg_model_check(model, (swg_vertex){0}, choice->line->arguments);
    choice->name = swg_intern(run, choice->line->text);
    SWG_NEED(choice->name);
    SWG_EACH(transition, run->registry->transitions) {
        const char *prefix = transition->type->prefix;
        swg_class *class;
        if (model->form_factors && swg_key_modes(choice, transition->type) &&
            swg_registry_parametrization(run->registry, prefix, model->form_factors))
            SWG_TRY_AT(swg_line_class(run, choice->line, prefix, NULL, &class), "%s", choice->name);
    }
    return SWAGE_OK;
}

/* Makes a choice's line, or its class for each transition that it covers. */
static swage_status make_classes(swage_run *run, swg_choice *choice) {
    if (swg_asks_for_spin(choice))
        return check_decay_key(run, choice);
    if (swg_correction_of(run, choice))
        return swg_check_correction(run, choice);
    if (is_line(run, choice))
        return make_line(run, choice);
    bool found = false;
    SWG_EACH(transition, run->registry->transitions) {
        if (!swg_key_modes(choice, transition->type))
            continue;
        found = true;
        if (*choice->name) { /* "" is allowed, for a vertex that is pure phase space */
            swg_class *class;
            SWG_TRY(swg_get_class(run, transition->type->prefix, choice->name, &class));
            class->named = true;
        }
    }
    return found ? SWAGE_OK : unknown_transition(run, choice->key);
}

/* ---- Declaring ---- */

static swage_status own_choice(swage_run *run, swg_choice *choice) {
    *choice =
        (swg_choice){.key = swg_intern(run, choice->key), .name = swg_intern(run, choice->name)};
    SWG_NEED(choice->key && choice->name);
    return swg_read_key(run, choice);
}

static swage_status get_scheme(swage_run *run, const char *name, swg_scheme **scheme) {
    if (!*name)
        return swg_fail(SWAGE_INVALID, "a scheme needs a name");
    *scheme = look_up(run, name);
    if (!*scheme) {
        name = swg_intern(run, name);
        SWG_NEED(name && SWG_PUSH(run->schemes, (swg_scheme){.name = name}));
        *scheme = &run->schemes.at[run->schemes.n - 1];
        return note_place(run, &run->options->scheme_by_name, name, *scheme);
    }
    return SWAGE_OK;
}

static int by_key(const void *left, const void *right) {
    return strcmp(((const swg_choice *)left)->key, ((const swg_choice *)right)->key);
}

static swage_status insert(swage_run *run, swg_scheme *scheme, swg_choice choice) {
    SWG_TRY(note_place(run, &run->options->scheme_by_choice, choice.name, scheme));
    SWG_EACH(old, scheme->choices) {
        if (old->key == choice.key) {
            *old = choice;
            return SWAGE_OK;
        }
    }
    SWG_NEED(SWG_PUSH(scheme->choices, choice));
    SWG_SORT(scheme->choices, by_key);
    return SWAGE_OK;
}

/* Whether a choice gives another class to a transition that the scheme has already. */
static bool overrides(const swage_run *run, const swg_scheme *scheme, const swg_choice *choice) {
    SWG_EACH(old, scheme->choices) {
        if (old->name == choice->name ||
            (old->leptons && choice->leptons && !(old->leptons & choice->leptons)))
            continue;
        SWG_EACH(transition, run->registry->transitions)
            if (swg_key_modes(old, transition->type) & swg_key_modes(choice, transition->type))
                return true;
    }
    return false;
}

/* Whether a new key may change decays that have had a weight without it, as they were generated. */
static bool changes_generated(const swage_run *run, const swg_scheme *scheme,
                              const swg_choice *choice) {
    SWG_EACH(old, scheme->choices)
        if (old->key == choice->key && old->name == choice->name)
            return false;
    return run->generator.data || choice->line || swg_asks_for_spin(choice) ||
           swg_correction_of(run, choice);
}

swage_status swage_add_to_scheme(swage_run *run, const char *name, const char *const *transitions,
                                 const char *const *names, size_t n) {
    SWG_REQUIRE(run && name && ((transitions && names) || !n));
    swg_choice *choices = SWG_NEW(&run->arena, swg_choice, n);
    SWG_NEED(choices);
    for (size_t i = 0; i < n; i++) {
        SWG_REQUIRE(transitions[i] && names[i]);
        choices[i] = (swg_choice){.key = transitions[i], .name = names[i]};
        SWG_TRY(own_choice(run, &choices[i]));
        if (swg_same(name, SWAGE_INPUT_SCHEME) && swg_correction_of(run, &choices[i]))
            return swg_fail(SWAGE_INVALID, "the correction '%s' belongs in a numerator scheme",
                            names[i]);
        const swage_status status = make_classes(run, &choices[i]);
        if (status != SWAGE_UNKNOWN || !swg_switch(run, SWG_LENIENT) || run->started)
            SWG_TRY(swg_tolerate(run, status)); /* else it is reported at the start */
    }
    /* The bins that are filled lack a new scheme, or have an earlier one of its name. */
    unsigned stale = look_up(run, name) ? SWG_STALE_PLANS : SWG_STALE_PLANS | SWG_STALE_BINS;
    swg_scheme *scheme;
    SWG_TRY(get_scheme(run, name, &scheme));
    if (scheme->choices.n > 0 || run->generator.data)
        stale |= SWG_STALE_RATES;
    for (size_t i = 0; i < n; i++)
        if (overrides(run, scheme, &choices[i]) || changes_generated(run, scheme, &choices[i]))
            stale |= SWG_STALE_BINS;
    swg_invalidate(run, stale, "the scheme %s", name);
    for (size_t i = 0; i < n; i++)
        SWG_TRY(insert(run, scheme, choices[i]));
    return SWAGE_OK;
}

swage_status swg_restore_choice(swage_run *run, const char *name, swg_choice choice) {
    swg_scheme *scheme;
    SWG_TRY(own_choice(run, &choice));
    if (run->registry->modules.n && make_classes(run, &choice) == SWAGE_NO_MEMORY)
        return SWAGE_NO_MEMORY;
    SWG_TRY(get_scheme(run, name, &scheme));
    swg_invalidate(run, SWG_STALE_PLANS, "the scheme %s", name);
    return insert(run, scheme, choice);
}

swage_status swg_drop_scheme(swage_run *run, const char *name) {
    const swg_scheme *found;
    SWG_TRY(swg_find_scheme(run, name, &found));
    swg_scheme *scheme = (swg_scheme *)found;
    SWG_RELEASE(scheme->choices);
    const bool is_input = scheme == &run->input_scheme;
    swg_invalidate(run, is_input ? SWG_STALE_PLANS | SWG_STALE_BINS : SWG_STALE_PLANS,
                   "the scheme %s", name);
    if (!is_input)
        SWG_REMOVE(run->schemes, (size_t)(scheme - run->schemes.at));
    return SWAGE_OK;
}

swage_status swg_check_schemes(swage_run *run) {
    const swg_scheme *scheme;
    for (size_t i = 0; (scheme = scheme_at(run, i)); i++)
        SWG_EACH(choice, scheme->choices)
            SWG_TRY_AT(swg_tolerate(run, make_classes(run, choice)), "scheme %s", scheme->name);
    for (size_t i = 0; (scheme = scheme_at(run, i)); i++)
        swg_warn_of_hidden_keys(run, scheme);
    return SWAGE_OK;
}

/* ---- Asking ---- */

/* "TauNu" and the like, if the scheme has keys that name a lepton for this transition; else "". */
static const char *lepton_ending(const swg_scheme *scheme, const swage_transition *transition,
                                 unsigned leptons) {
    static const char *const endings[SWG_ALL_LEPTONS + 1] = {
        [1] = "ENu", [2] = "MuNu", [4] = "TauNu"};
    SWG_EACH(choice, scheme->choices)
        if (choice->leptons && swg_key_modes(choice, transition))
            return swg_or_empty(endings[leptons]);
    return "";
}

swage_status swg_lepton_class(const swage_run *run, const swg_scheme *scheme,
                              const swage_transition *transition, int mode, unsigned leptons,
                              swg_class **class) {
    const swg_choice *choice = swg_mode_choice(scheme, transition, mode, leptons);
    const char *name = choice ? choice->name : "";
    *class = NULL;
    if (choice && choice->line)
        return swg_fail(SWAGE_INVALID, "scheme %s has the line %s for %s, and no class",
                        scheme->name, name, transition->prefix);
    char key[256];
    swg_format(key, sizeof key, "%s%s", transition->prefix, name);
    *class = *name ? swg_find_class(run, key) : NULL;
    if (*class)
        return SWAGE_OK;
    if (*name)
        return swg_fail(SWAGE_INVALID, "scheme %s has %s for %s, which no plugin provides",
                        scheme->name, name, transition->prefix);
    const swg_vertex hadrons = {transition->modes[mode], swg_legs(transition->modes[mode])};
    const swg_label label = swg_vertex_label(hadrons), usual = usual_key(run, transition);
    return swg_fail(SWAGE_INVALID,
                    "scheme %s has no form factors for the transition %s (%s, prefix %s): add "
                    "'%s%s: NAME' to it, or include only the other processes",
                    scheme->name, usual.text, label.text, transition->prefix, usual.text,
                    lepton_ending(scheme, transition, leptons));
}

swage_status swg_scheme_class(const swage_run *run, const swg_scheme *scheme,
                              const swage_transition *transition, int mode, swg_class **class) {
    unsigned leptons = SWG_NO_LEPTON;
    for (unsigned next = 1;
         next < SWG_ALL_LEPTONS && !swg_mode_choice(scheme, transition, mode, leptons); next *= 2)
        leptons = next;
    return swg_lepton_class(run, scheme, transition, mode, leptons, class);
}

swage_status swage_scheme_lookup(const swage_run *run, const char *name, const int32_t *pdg,
                                 size_t n, const char **prefix, const char **class_name) {
    SWG_REQUIRE(run && name && pdg && n > 0 && n <= SWAGE_MAX_LEGS && prefix && class_name);
    const swg_scheme *scheme;
    SWG_TRY(swg_find_scheme(run, name, &scheme));
    int32_t codes[SWAGE_MAX_LEGS];
    memcpy(codes, pdg, n * sizeof *pdg);
    swg_vertex_sort(codes, n);
    const unsigned leptons = swg_leptons_of((swg_vertex){codes, n});
    while (leptons && n > 1 && !swg_is_hadron(codes[n - 1]))
        n--;
    SWG_EACH(transition, run->registry->transitions) {
        const int mode = swg_transition_mode(transition->type, (swg_vertex){codes, n});
        if (mode >= 0) {
            swg_class *class;
            SWG_TRY(leptons ? swg_lepton_class(run, scheme, transition->type, mode, leptons, &class)
                            : swg_scheme_class(run, scheme, transition->type, mode, &class));
            *prefix = transition->type->prefix;
            *class_name = class->name;
            return SWAGE_OK;
        }
    }
    return swg_fail(SWAGE_UNKNOWN, "no amplitude has form factors for %s",
                    swg_vertex_label((swg_vertex){codes, n}).text);
}

bool swg_scheme_uses(const swage_run *run, const swg_scheme *scheme, const swg_class *class) {
    SWG_EACH(choice, scheme->choices) {
        if (!swg_same(choice->name, class->name))
            continue;
        const swg_transition *transition =
            swg_registry_transition(run->registry, class->parametrization->prefix);
        if (transition && swg_key_modes(choice, transition->type))
            return true;
    }
    return false;
}

bool swg_class_in_use(const swage_run *run, const swg_class *class, bool input_scheme_too) {
    const size_t *place =
        swg_map_find(&run->options->scheme_by_choice, class->name, strlen(class->name));
    if (place && *place < run->schemes.n && swg_scheme_uses(run, &run->schemes.at[*place], class))
        return true;
    for (size_t i = 0; i < run->schemes.n + input_scheme_too; i++)
        if (swg_scheme_uses(run, scheme_at(run, i), class))
            return true;
    return false;
}

swg_label swg_sibling_hint(const swage_run *run, const swg_class *class) {
    swg_nearest nearest = {.wanted = class->key};
    /* Another parametrization has other options, and those of the same prefix come first. */
    for (int pass = 0; pass < 2 && !nearest.best[0]; pass++) {
        SWG_EACH(other, run->options->classes) {
            const swg_parametrization *own = class->parametrization,
                                      *its = (*other)->parametrization;
            if (*other != class && swg_same(own->type->name, its->type->name) &&
                (pass > 0 || swg_same(own->prefix, its->prefix)) &&
                swg_class_in_use(run, *other, true))
                swg_nearest_offer(&nearest, (*other)->key);
        }
    }
    swg_label hint = {""};
    if (nearest.best[0])
        swg_format(hint.text, sizeof hint.text, "; did you mean '%s'?", nearest.best);
    return hint;
}
