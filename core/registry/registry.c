/* The tables of the registry: entering what a module provides, and finding it again. */
#include "registry/registry.h"

#include "registry/borrow.h"
#include "registry/sets.h"

const swg_space *swg_registry_space(const swg_registry *registry, const char *name) {
    SWG_EACH(space, registry->spaces)
        if (swg_same(space->type->name, name))
            return space;
    return NULL;
}

const swg_transition *swg_registry_transition(const swg_registry *registry, const char *prefix) {
    SWG_EACH(transition, registry->transitions)
        if (swg_same(transition->type->prefix, prefix))
            return transition;
    return NULL;
}

const swg_amplitude *swg_registry_amplitude(const swg_registry *registry, const char *name) {
    SWG_EACH(amplitude, registry->amplitudes)
        if (swg_same(amplitude->type->name, name))
            return amplitude;
    return NULL;
}

const swg_parametrization *swg_registry_parametrization(const swg_registry *registry,
                                                        const char *prefix, const char *name) {
    SWG_EACH(entry, registry->parametrizations)
        if (swg_same((*entry)->name, name) && swg_same((*entry)->prefix, prefix))
            return *entry;
    return NULL;
}

int swg_transition_mode(const swage_transition *transition, swg_vertex hadrons) {
    for (int mode = 0; mode < SWAGE_MAX_MODES && transition->modes[mode][0]; mode++) {
        int32_t codes[SWAGE_MAX_LEGS];
        const swg_vertex vertex = {codes, swg_legs(transition->modes[mode])};
        memcpy(codes, transition->modes[mode], sizeof codes);
        for (int charge = 0; charge < 2; charge++) {
            swg_vertex_conjugate(codes, vertex.n);
            if (swg_vertex_compare(vertex, hadrons) == 0)
                return mode;
        }
    }
    return -1;
}

typedef struct decay_key {
    uint64_t role, vertex, second;
} decay_key;

static decay_key key_of(swg_role role, swg_vertex vertex, swg_vertex second) {
    return (decay_key){role, swage_vertex_id(vertex.pdg, vertex.n),
                       second.n ? swage_vertex_id(second.pdg, second.n) : 0};
}

/* `model` is NULL but for the role SWG_OF_MODEL. */
static const swg_decay *find_decay(const swg_registry *registry, swg_role role, const char *model,
                                   swg_vertex vertex, swg_vertex second) {
    const decay_key key = key_of(role, vertex, second);
    const swg_decay *decay = swg_map_find(&registry->decays, &key, sizeof key);
    while (decay && (swg_vertex_compare(decay->vertex, vertex) != 0 ||
                     (second.n && swg_vertex_compare(decay->second, second) != 0) ||
                     (model && !swg_same(decay->amplitude->model, model))))
        decay = decay->next; /* Hashes collide, and several models may have the decay. */
    return decay;
}

const swg_decay *swg_registry_decay(const swg_registry *registry, swg_role role, swg_vertex vertex,
                                    swg_vertex second) {
    return find_decay(registry, role, NULL, vertex, second);
}

const swg_decay *swg_registry_variant(const swg_registry *registry, const char *model,
                                      swg_vertex vertex, swg_vertex second) {
    return find_decay(registry, SWG_OF_MODEL, model, vertex, second);
}

/* ---- Entering ---- */

typedef struct entry_clerk {
    swg_registry *registry;
    const swg_module *module;
    swg_listener listener;
    size_t clashes;
    char first[SWG_ERROR_SIZE / 2]; /* what the first clash was about, and who wins */
} entry_clerk;

static swage_status clash(entry_clerk *clerk, const char *kind, const char *name,
                          const swg_module *winner) {
    if (clerk->clashes++ == 0)
        swg_format(clerk->first, sizeof clerk->first,
                   "%s %s is claimed by both %s and %s; the first, plugin '%s', wins", kind, name,
                   winner->path, clerk->module->path, winner->name);
    return SWAGE_OK;
}

static bool same_spaces(const swage_space *a, const swage_space *b) {
    bool same = a->n_coefficients == b->n_coefficients;
    for (size_t i = 0; same && i < a->n_coefficients; i++) {
        const swage_coefficient *x = &a->coefficients[i], *y = &b->coefficients[i];
        same = swg_same(x->name, y->name) && x->value == y->value && x->block == y->block &&
               swg_same(swg_or_empty(x->same_as), swg_or_empty(y->same_as));
    }
    return same;
}

static bool same_transitions(const swage_transition *a, const swage_transition *b) {
    bool same = a->n_components == b->n_components && a->is_complex == b->is_complex &&
                memcmp(a->modes, b->modes, sizeof a->modes) == 0;
    for (size_t i = 0; same && i < a->n_components; i++)
        same = swg_same(a->components[i], b->components[i]);
    return same;
}

static swage_status add_space(entry_clerk *clerk, const swage_space *type) {
    const swg_space *old = swg_registry_space(clerk->registry, type->name);
    if (old)
        return same_spaces(old->type, type) ? SWAGE_OK
                                            : clash(clerk, "the space", type->name, old->module);
    SWG_NEED(SWG_PUSH(clerk->registry->spaces, (swg_space){type, clerk->module}));
    return SWAGE_OK;
}

static swage_status add_transition(entry_clerk *clerk, const swage_transition *type) {
    const swg_transition *old = swg_registry_transition(clerk->registry, type->prefix);
    if (old)
        return same_transitions(old->type, type)
                   ? SWAGE_OK
                   : clash(clerk, "the transition", type->prefix, old->module);
    SWG_NEED(SWG_PUSH(clerk->registry->transitions, (swg_transition){type, clerk->module}));
    return SWAGE_OK;
}

static swage_status canonical(swg_arena *arena, int32_t parent, const int32_t *daughters, size_t n,
                              bool conjugate, swg_vertex *vertex) {
    int32_t *codes = SWG_NEW(arena, int32_t, n + 1);
    SWG_NEED(codes);
    codes[0] = parent;
    memcpy(codes + 1, daughters, n * sizeof *codes);
    if (conjugate)
        swg_vertex_conjugate(codes, n + 1);
    else
        swg_vertex_sort(codes, n + 1);
    *vertex = (swg_vertex){codes, n + 1};
    return SWAGE_OK;
}

static swage_status add_decay(entry_clerk *clerk, swg_role role, swg_decay decay) {
    swg_registry *registry = clerk->registry;
    const swage_signature *signature = decay.signature;
    SWG_TRY(canonical(&registry->arena, signature->vertex[0], signature->vertex + 1,
                      swg_legs(signature->vertex) - 1, decay.conjugate, &decay.vertex));
    if (signature->through && decay.amplitude)
        SWG_TRY(canonical(&registry->arena, signature->vertex[signature->through],
                          signature->products, swg_legs(signature->products), decay.conjugate,
                          &decay.second));
    const char *model = decay.amplitude ? decay.amplitude->model : NULL;
    const swg_decay *old = find_decay(registry, role, model, decay.vertex, decay.second);
    if (old) /* of the same type if the decay is its own conjugate */
        return old->amplitude == decay.amplitude && old->rate == decay.rate
                   ? SWAGE_OK
                   : clash(clerk, decay.rate ? "the rate of" : "the amplitude of",
                           swg_vertex_label(decay.vertex).text, old->module);
    const decay_key key = key_of(role, decay.vertex, decay.second);
    decay.module = clerk->module;
    decay.next = swg_map_find(&registry->decays, &key, sizeof key);
    swg_decay *copy = swg_arena_copy(&registry->arena, &decay, sizeof decay);
    SWG_NEED(copy);
    return swg_map_put(&registry->decays, &key, sizeof key, copy);
}

static swage_status add_decays(entry_clerk *clerk, swg_role role, swg_decay decay,
                               const swage_signature *signatures, size_t n) {
    for (size_t i = 0; i < 2 * n; i++) {
        decay.signature = &signatures[i % n];
        decay.conjugate = i >= n;
        SWG_TRY(add_decay(clerk, role, decay));
    }
    return SWAGE_OK;
}

static swage_status add_model(entry_clerk *clerk, const swage_model *type) {
    SWG_EACH(old, clerk->registry->models)
        if (swg_same(old->type->name, type->name))
            return clash(clerk, "the model", type->name, old->module);
    SWG_NEED(SWG_PUSH(clerk->registry->models, (swg_model){type, clerk->module}));
    return SWAGE_OK;
}

static swage_status add_correction(entry_clerk *clerk, const swage_correction_type *type) {
    SWG_EACH(old, clerk->registry->corrections)
        if (swg_same(old->type->name, type->name))
            return clash(clerk, "the correction", type->name, old->module);
    SWG_NEED(SWG_PUSH(clerk->registry->corrections, (swg_correction){type, clerk->module}));
    return SWAGE_OK;
}

static swage_status add_variant(entry_clerk *clerk, const swage_amplitude_type *type) {
    SWG_NEED(SWG_PUSH(clerk->registry->variants, (swg_amplitude){type, clerk->module}));
    return add_decays(clerk, SWG_OF_MODEL, (swg_decay){.amplitude = type}, type->signatures,
                      type->n_signatures);
}

static swage_status add_amplitude(entry_clerk *clerk, const swage_amplitude_type *type) {
    if (type->model)
        return add_variant(clerk, type);
    const swg_amplitude *old = swg_registry_amplitude(clerk->registry, type->name);
    if (old)
        return clash(clerk, "the amplitude", type->name, old->module);
    SWG_NEED(SWG_PUSH(clerk->registry->amplitudes, (swg_amplitude){type, clerk->module}));
    return add_decays(clerk, type->flags & SWAGE_AMPLITUDE_RATE_ONLY ? SWG_FOR_RATES : SWG_ON_TREES,
                      (swg_decay){.amplitude = type}, type->signatures, type->n_signatures);
}

static swage_status add_parametrization(entry_clerk *clerk, swg_parametrization entry) {
    swg_registry *registry = clerk->registry;
    SWG_NEED(entry.name);
    const swg_parametrization *old =
        swg_registry_parametrization(registry, entry.prefix, entry.name);
    if (old) {
        char key[256];
        swg_format(key, sizeof key, "%s %s", entry.prefix, entry.name);
        return clash(clerk, "the parametrization", key, old->module);
    }
    swg_parametrization *copy = swg_arena_copy(&registry->arena, &entry, sizeof entry);
    SWG_NEED(copy && SWG_PUSH(registry->parametrizations, copy));
    return SWAGE_OK;
}

static swage_status add_form_factors(entry_clerk *clerk, const swage_ff_type *type) {
    for (size_t i = 0; i < type->n_rows; i++) {
        swg_parametrization entry = {.prefix = type->rows[i].prefix,
                                     .name = type->name,
                                     .type = type,
                                     .data = type->rows[i].data,
                                     .module = clerk->module};
        SWG_TRY(add_parametrization(clerk, entry));
        if (type->variations) {
            entry.name = swg_arena_printf(&clerk->registry->arena, "%sVar", type->name);
            entry.variations = type->variations;
            SWG_TRY(add_parametrization(clerk, entry));
        }
    }
    return SWAGE_OK;
}

static swage_status add_set(entry_clerk *clerk, swg_waiting_set waiting,
                            const swg_parametrization *form) {
    swg_parametrization plain, varied;
    SWG_TRY_AT(swg_derive_set(&clerk->registry->arena, waiting, form, &plain, &varied),
               "the set %s of %s", waiting.set->name, waiting.set->prefix);
    SWG_TRY(add_parametrization(clerk, plain));
    return varied.variations ? add_parametrization(clerk, varied) : SWAGE_OK;
}

/* Enters each set whose form is known by now. That may be the form of another set, so the search
 * starts again after each. */
static swage_status add_sets(entry_clerk *clerk) {
    swg_registry *registry = clerk->registry;
    for (size_t i = 0; i < clerk->module->n_sets; i++)
        SWG_NEED(SWG_PUSH(registry->waiting_sets,
                          (swg_waiting_set){&clerk->module->sets[i], clerk->module}));
    for (size_t i = 0; i < registry->waiting_sets.n;) {
        const swg_waiting_set waiting = registry->waiting_sets.at[i];
        const swg_parametrization *form =
            swg_registry_parametrization(registry, waiting.set->prefix, waiting.set->form);
        if (form) {
            SWG_REMOVE(registry->waiting_sets, i);
            SWG_TRY(add_set(clerk, waiting, form));
        }
        i = form ? 0 : i + 1;
    }
    return SWAGE_OK;
}

/* Passes over something of a module that does not fit the rest, and tells the listener why. */
static swage_status leave_out(const entry_clerk *clerk, const swg_module *module,
                              swage_status status) {
    if (status != SWAGE_INVALID)
        return status;
    swg_prefix_error("left out of %s", module->path);
    clerk->listener.warn(clerk->listener.context, swage_error());
    return SWAGE_OK;
}

static swage_status add_particle(swg_particles *particles, const swage_particle_type *type) {
    const double mass = type->mass > 0 || type->name ? type->mass : -1;
    const double width = type->width > 0 ? type->width : -1;
    SWG_TRY(swg_declare(particles, (swg_declaration){type->name, type->pdg, mass, width, 0, true}));
    for (size_t i = 0; i < SWAGE_MAX_OTHER_CODES && type->other_codes[i]; i++)
        SWG_TRY(swg_declare(
            particles, (swg_declaration){NULL, type->pdg, -1, -1, type->other_codes[i], true}));
    const double known = swg_default_mass(particles, type->pdg);
    if (type->mass > 0 && known != type->mass)
        return swg_fail(SWAGE_INVALID, "the mass %g of the particle %d, which has %g already",
                        type->mass, type->pdg, known);
    return SWAGE_OK;
}

/* Copies the amplitudes that have been entered since the last call for this transition. */
static swage_status borrow_amplitudes(entry_clerk *clerk, swg_borrower *borrower) {
    swg_registry *registry = clerk->registry;
    while (borrower->amplitudes_seen < registry->amplitudes.n) {
        const swg_amplitude original = registry->amplitudes.at[borrower->amplitudes_seen++];
        const swage_amplitude_type *copy;
        SWG_TRY(swg_borrow_amplitude(&registry->arena, borrower->type, borrower->like,
                                     original.type, &copy));
        clerk->module = original.module; /* It has the code and the citations. */
        if (copy)
            SWG_TRY(add_amplitude(clerk, copy));
    }
    return SWAGE_OK;
}

/* Enters the transitions whose models are known by now. One may be the model of another, so the
 * search starts again after each. */
static swage_status add_borrowers(entry_clerk *clerk) {
    swg_registry *registry = clerk->registry;
    for (size_t i = 0; i < registry->borrowers.n;) {
        swg_borrower *borrower = &registry->borrowers.at[i];
        const swg_transition *like = swg_registry_transition(registry, borrower->type->like);
        if (borrower->like || !like) {
            i++;
            continue;
        }
        borrower->like = like->type;
        clerk->module = borrower->module;
        const size_t n_transitions = registry->transitions.n;
        const swage_status status = swg_borrow_components(borrower->type, borrower->like);
        SWG_TRY(status == SWAGE_OK ? add_transition(clerk, borrower->type)
                                   : leave_out(clerk, borrower->module, status));
        if (registry->transitions.n == n_transitions)
            SWG_REMOVE(registry->borrowers, i);
        else
            SWG_TRY(borrow_amplitudes(clerk, borrower));
        i = 0;
    }
    SWG_EACH(borrower, registry->borrowers)
        if (borrower->like)
            SWG_TRY(borrow_amplitudes(clerk, borrower));
    return SWAGE_OK;
}

/* Enters what the other things of a module refer to. */
static swage_status add_definitions(entry_clerk *clerk, swg_module *module) {
    swg_registry *registry = clerk->registry;
    for (size_t i = 0; i < module->n_particles; i++)
        SWG_TRY(
            leave_out(clerk, module, add_particle(&registry->particles, &module->particles[i])));
    for (size_t i = 0; i < module->n_spaces; i++)
        SWG_TRY(add_space(clerk, &module->spaces[i]));
    for (size_t i = 0; i < module->n_transitions; i++) {
        swage_transition *type = &module->transitions[i];
        if (type->like)
            SWG_NEED(SWG_PUSH(registry->borrowers, (swg_borrower){.type = type, .module = module}));
        else
            SWG_TRY(add_transition(clerk, type));
    }
    return SWAGE_OK;
}

static int by_prefix_and_name(const void *left, const void *right) {
    const swg_parametrization *a = *(swg_parametrization *const *)left;
    const swg_parametrization *b = *(swg_parametrization *const *)right;
    const int order = strcmp(a->prefix, b->prefix);
    return order ? order : strcmp(a->name, b->name);
}

swage_status swg_registry_add(swg_registry *registry, swg_module *module, swg_listener listener) {
    entry_clerk clerk = {.registry = registry, .module = module, .listener = listener};
    SWG_TRY(add_definitions(&clerk, module));
    for (size_t i = 0; i < module->n_amplitudes; i++)
        SWG_TRY(add_amplitude(&clerk, &module->amplitudes[i]));
    for (size_t i = 0; i < module->n_form_factors; i++)
        SWG_TRY(add_form_factors(&clerk, &module->form_factors[i]));
    for (size_t i = 0; i < module->n_corrections; i++)
        SWG_TRY(add_correction(&clerk, &module->corrections[i]));
    for (size_t i = 0; i < module->n_models; i++)
        SWG_TRY(add_model(&clerk, &module->models[i]));
    for (size_t i = 0; i < module->n_rates; i++) {
        const swage_rate_type *type = &module->rates[i];
        SWG_TRY(add_decays(&clerk,
                           type->kind == SWAGE_RATE_FLAT ? SWG_FLAT_RATE_TYPE : SWG_RATE_TYPE,
                           (swg_decay){.rate = type}, type->signatures, type->n_signatures));
    }
    const swage_status status = add_sets(&clerk);
    SWG_SORT(registry->parametrizations, by_prefix_and_name);
    SWG_TRY(status);
    SWG_TRY(add_borrowers(&clerk));
    if (clerk.clashes > 1)
        swg_set_error("%s (and %zu more names)", clerk.first, clerk.clashes - 1);
    if (clerk.clashes)
        listener.warn(listener.context, clerk.clashes > 1 ? swage_error() : clerk.first);
    return SWAGE_OK;
}
