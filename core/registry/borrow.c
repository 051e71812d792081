#include "registry/borrow.h"

#include "event/codes.h"

/* The parent and the hadron of a mode. */
typedef struct pair {
    int32_t parent, hadron;
} pair;

static pair mode_of(const swage_transition *transition, size_t index) {
    return (pair){transition->modes[index][0], transition->modes[index][1]};
}

static pair conjugated(pair mode) {
    return (pair){swage_conjugate(mode.parent), swage_conjugate(mode.hadron)};
}

/* Returns three times the charge that the leptons carry away. */
static int charge_lost(pair mode) {
    return swage_three_charge(mode.parent) - swage_three_charge(mode.hadron);
}

/* Whether the leptons' charge fits a b hadron's quark: an anti-b quark gives a positive lepton. A
 * meson with a positive code has the anti-b quark, and a baryon the b quark. */
static bool fits_the_quark(pair mode) {
    const bool has_anti_b = (mode.parent > 0) == (swage_baryon_number(mode.parent) == 0);
    return !swg_is_b_hadron(mode.parent) || charge_lost(mode) == (has_anti_b ? 3 : -3);
}

static bool same_spins(pair a, pair b) {
    return swage_spin_states(a.parent) == swage_spin_states(b.parent) &&
           swage_spin_states(a.hadron) == swage_spin_states(b.hadron);
}

static size_t count_modes(const swage_transition *transition) {
    size_t n = 0;
    while (n < SWAGE_MAX_MODES && transition->modes[n][0])
        n++;
    return n;
}

static swage_status check_mode(const swage_transition *transition, size_t index,
                               const swage_transition *like) {
    const swg_vertex codes = {transition->modes[index], swg_legs(transition->modes[index])};
    const pair own = mode_of(transition, index), model = mode_of(like, 0);
    const char *problem = NULL;
    if (codes.n != swg_legs(like->modes[0]) || codes.n > 2)
        problem = "both must have one daughter hadron, or none";
    else if (!same_spins(own, model))
        problem = "their spins differ";
    else if (abs(charge_lost(own)) != abs(charge_lost(model)) ||
             (codes.n == 2 && swage_baryon_number(own.parent) != swage_baryon_number(own.hadron)))
        problem = "its decay would not conserve charge and baryon number";
    else if (fits_the_quark(model) && !fits_the_quark(own))
        problem = "its lepton would have the wrong charge; change the sign of the daughter's code";
    if (problem)
        return swg_fail(SWAGE_INVALID, "the mode %s of %s cannot be like %s: %s",
                        swg_vertex_label(codes).text, transition->prefix, like->prefix, problem);
    return SWAGE_OK;
}

swage_status swg_borrow_components(swage_transition *transition, const swage_transition *like) {
    for (size_t i = 0; i < count_modes(transition); i++)
        SWG_TRY(check_mode(transition, i, like));
    bool same = transition->n_components == like->n_components;
    for (size_t i = 0; same && i < like->n_components; i++)
        same = swg_same(transition->components[i], like->components[i]);
    if (transition->n_components && !same)
        return swg_fail(SWAGE_INVALID, "%s is like %s, but has other components",
                        transition->prefix, like->prefix);
    transition->components = like->components;
    transition->n_components = like->n_components;
    transition->dimensions = like->dimensions;
    transition->is_complex = transition->is_complex || like->is_complex;
    return SWAGE_OK;
}

/* Returns the mode of `like` that has the same hadron, or else its first. */
static pair model_for(pair own, const swage_transition *like) {
    for (size_t i = 0; i < count_modes(like); i++)
        if (swg_unsigned_code(like->modes[i][1]) == swg_unsigned_code(own.hadron))
            return mode_of(like, i);
    return mode_of(like, 0);
}

/* Rewrites a signature of the mode `model` for the mode `own`. Returns false if it is of another
 * mode, or if it is an edge whose products have another charge than the new hadron. */
static bool rewrite(swage_signature *signature, pair model, pair own) {
    size_t leg = 1;
    while (leg + 1 < SWAGE_MAX_LEGS && signature->vertex[leg] &&
           !swg_is_hadron(signature->vertex[leg]))
        leg++;
    const pair old = {signature->vertex[0], signature->vertex[leg]};
    if (swg_unsigned_code(old.parent) != swg_unsigned_code(model.parent) ||
        swg_unsigned_code(old.hadron) != swg_unsigned_code(model.hadron))
        return false;
    if (charge_lost(own) != charge_lost(old))
        own = conjugated(own);
    signature->vertex[0] = own.parent;
    signature->vertex[leg] = own.hadron;
    return (size_t)signature->through != leg ||
           swage_three_charge(own.hadron) == swage_three_charge(old.hadron);
}

swage_status swg_borrow_amplitude(swg_arena *arena, const swage_transition *transition,
                                  const swage_transition *like, const swage_amplitude_type *type,
                                  const swage_amplitude_type **copy) {
    *copy = NULL;
    size_t n = 0;
    for (size_t i = 0; i < type->n_signatures; i++)
        n += swg_same(swg_or_empty(type->signatures[i].transition), like->prefix);
    if (n == 0)
        return SWAGE_OK;
    swage_signature *signatures = SWG_NEW(arena, swage_signature, n * count_modes(transition));
    swage_amplitude_type *made = swg_arena_copy(arena, type, sizeof *type);
    SWG_NEED(signatures && made);
    made->signatures = signatures;
    made->n_signatures = 0;
    for (size_t k = 0; k < count_modes(transition); k++) {
        const pair own = mode_of(transition, k);
        for (size_t i = 0; i < type->n_signatures; i++) {
            swage_signature signature = type->signatures[i];
            if (!swg_same(swg_or_empty(signature.transition), like->prefix) ||
                !rewrite(&signature, model_for(own, like), own))
                continue;
            signature.transition = transition->prefix;
            signatures[made->n_signatures++] = signature;
        }
    }
    made->name =
        swg_arena_printf(arena, "%s%s", transition->prefix, type->name + strcspn(type->name, "("));
    made->help =
        swg_arena_printf(arena, "the amplitude %s, for %s", type->name, transition->prefix);
    SWG_NEED(made->name && made->help);
    made->flags |= transition->amplitude_flags;
    made->on_request = transition->on_request;
    *copy = made->n_signatures ? made : NULL;
    return SWAGE_OK;
}
