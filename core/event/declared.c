#include "event/declared.h"

#include <math.h>

#include "base/text.h"
#include "event/codes.h"

enum { LONGEST_NAME = 24, MAX_DECLARATIONS = 1024 };

/* ---- Looking up ---- */

int32_t swg_usual_code(const swg_particles *particles, int32_t pdg) {
    if (!particles || !particles->lowest_other || swg_unsigned_code(pdg) < particles->lowest_other)
        return pdg;
    SWG_EACH(known, particles->declarations)
        if (swg_unsigned_code(known->other) == swg_unsigned_code(pdg))
            return known->other == pdg ? known->pdg : swage_conjugate(known->pdg);
    return pdg;
}

static double default_value(const swg_particles *particles, int32_t pdg, bool is_mass) {
    pdg = swg_usual_code(particles, pdg);
    double value = is_mass ? swg_table_mass(pdg) : swg_table_width(pdg);
    for (size_t i = 0; particles && value < 0 && i < particles->declarations.n; i++) {
        const swg_declaration *known = &particles->declarations.at[i];
        if ((uint32_t)known->pdg == swg_unsigned_code(pdg))
            value = is_mass ? known->mass : known->width;
    }
    return value;
}

double swg_default_mass(const swg_particles *particles, int32_t pdg) {
    return default_value(particles, pdg, true);
}

double swg_default_width(const swg_particles *particles, int32_t pdg) {
    return default_value(particles, pdg, false);
}

const swg_name *swg_find_any_name(const swg_particles *particles, const char *text, size_t length) {
    const swg_name *found = swg_find_name(text, length);
    for (size_t i = 0; particles && !found && i < particles->names.n; i++) {
        const swg_name *name = &particles->names.at[i];
        if (strlen(name->text) == length && memcmp(name->text, text, length) == 0)
            found = name;
    }
    return found;
}

const char *swg_any_name(const swg_particles *particles, size_t index) {
    const size_t n = particles ? particles->names.n : 0;
    return index < n ? particles->names.at[index].text : swg_particle_name(index - n);
}

const char *swg_any_name_of(const swg_particles *particles, int32_t pdg) {
    const char *text = swg_name_of(pdg);
    for (size_t i = 0; particles && !text && i < particles->names.n; i++) {
        const swg_name *name = &particles->names.at[i];
        if (name->codes[0] == pdg && name->codes[1] == 0)
            text = name->text;
    }
    return text;
}

/* ---- Names ---- */

static size_t count_codes(const swg_name *name) {
    size_t n = 0;
    while (name->codes[n])
        n++;
    return n;
}

static bool stands_for(const swg_name *name, int32_t pdg) {
    for (const int32_t *code = name->codes; *code; code++)
        if (*code == pdg)
            return true;
    return false;
}

typedef struct spelling {
    char text[LONGEST_NAME + sizeof "0bar"];
} spelling;

/* Returns the name of one state: the stem and its charge, as in "D+" and "D0bar". */
static spelling with_charge(const char *stem, int32_t pdg) {
    const int charge = swage_three_charge(pdg);
    const char *sign = charge > 3 ? "++" : charge > 0 ? "+" : charge < -3 ? "--" : "-";
    spelling result;
    swg_format(result.text, sizeof result.text, "%s%s", stem,
               charge    ? sign
               : pdg > 0 ? "0"
                         : "0bar");
    return result;
}

/* A vertex string is cut before each capital, and charges follow the stem. */
static swage_status check_spelling(const char *name) {
    const size_t n = strlen(name);
    if (*name < 'A' || *name > 'Z' || n > LONGEST_NAME ||
        strspn(name + 1, "abcdefghijklmnopqrstuvwxyz0123456789*") != n - 1)
        return swg_fail(
            SWAGE_INVALID,
            "'%.40s' cannot name a particle: write one capital, and then up to %d small "
            "letters, digits or '*', without the charge, as in 'Etac'",
            name, LONGEST_NAME - 1);
    return SWAGE_OK;
}

static swage_status check_state_name(const swg_particles *particles, const char *stem,
                                     int32_t pdg) {
    const spelling state = with_charge(stem, pdg);
    const swg_name *old = swg_find_any_name(particles, state.text, strlen(state.text));
    if (old && !stands_for(old, pdg))
        return swg_fail(SWAGE_INVALID, "the name %s stands for the code %d already, not for %d",
                        state.text, old->codes[0], pdg);
    return SWAGE_OK;
}

static bool is_declared_stem(const swg_particles *particles, const char *name) {
    SWG_EACH(known, particles->declarations)
        if (known->name && swg_same(known->name, name))
            return !swg_find_name(name, strlen(name));
    return false;
}

static swage_status check_name(const swg_particles *particles, const char *name, int32_t pdg) {
    const swg_name *old = swg_find_any_name(particles, name, strlen(name));
    if (old && stands_for(old, pdg))
        return SWAGE_OK;
    if (old && !is_declared_stem(particles, name))
        return swg_fail(SWAGE_INVALID, "the name %s stands for the code %d already, not for %d",
                        name, old->codes[0], pdg);
    SWG_TRY(check_spelling(name));
    SWG_TRY(check_state_name(particles, name, pdg));
    return check_state_name(particles, name, swage_conjugate(pdg));
}

/* Lets a name stand for one more code. No two states of a stem have one charge, so there is room.
 */
static swage_status extend_name(swg_particles *particles, const char *text, int32_t pdg) {
    swg_name *name = (swg_name *)swg_find_any_name(particles, text, strlen(text));
    if (name && stands_for(name, pdg))
        return SWAGE_OK;
    if (name) {
        name->codes[count_codes(name)] = pdg;
        return SWAGE_OK;
    }
    const swg_name added = {swg_arena_text(&particles->arena, text), {pdg}};
    SWG_NEED(added.text && SWG_PUSH(particles->names, added));
    return SWAGE_OK;
}

static swage_status add_names(swg_particles *particles, const char *stem, int32_t pdg) {
    const swg_name *old = swg_find_any_name(particles, stem, strlen(stem));
    if (old && stands_for(old, pdg))
        return SWAGE_OK;
    const int32_t states[] = {pdg, swage_conjugate(pdg)};
    for (size_t i = 0; i < 2; i++) {
        SWG_TRY(extend_name(particles, stem, states[i]));
        SWG_TRY(extend_name(particles, with_charge(stem, states[i]).text, states[i]));
    }
    return SWAGE_OK;
}

/* ---- Declaring ---- */

static bool is_known(const swg_particles *particles, int32_t pdg) {
    SWG_EACH(known, particles->declarations)
        if ((uint32_t)known->pdg == swg_unsigned_code(pdg))
            return true;
    return swg_table_mass(pdg) >= 0 || swg_name_of(pdg);
}

static swage_status check_other_code(const swg_particles *particles, int32_t other, int32_t pdg) {
    if (other == INT32_MIN || swg_unsigned_code(other) == (uint32_t)pdg ||
        is_known(particles, other))
        return swg_fail(SWAGE_INVALID,
                        "%d cannot be a further code of %d: it is a particle of its own", other,
                        pdg);
    const int32_t usual = swg_usual_code(particles, other);
    if (usual != other && usual != pdg)
        return swg_fail(SWAGE_INVALID,
                        "%d cannot be a further code of %d: it stands for %d already", other, pdg,
                        usual);
    return SWAGE_OK;
}

static swage_status check(const swg_particles *particles, const swg_declaration *added) {
    if (added->pdg <= 0)
        return swg_fail(SWAGE_INVALID, "a particle needs a positive code, and %d is none",
                        added->pdg);
    if (!isfinite(added->mass) || !isfinite(added->width))
        return swg_fail(SWAGE_INVALID, "the mass and the width of %d must be finite", added->pdg);
    const int32_t usual = swg_usual_code(particles, added->pdg);
    if (usual != added->pdg)
        return swg_fail(SWAGE_INVALID, "%d is a further code of %d, and no particle of its own",
                        added->pdg, usual);
    if (added->name)
        SWG_TRY(check_name(particles, added->name, added->pdg));
    return added->other ? check_other_code(particles, added->other, added->pdg) : SWAGE_OK;
}

static bool is_repeated(const swg_particles *particles, const swg_declaration *added) {
    SWG_EACH(known, particles->declarations)
        if (known->pdg == added->pdg && known->other == added->other &&
            known->is_from_plugin == added->is_from_plugin && known->mass == added->mass &&
            known->width == added->width &&
            swg_same(swg_or_empty(known->name), swg_or_empty(added->name)))
            return true;
    return false;
}

swage_status swg_declare(swg_particles *particles, swg_declaration declaration) {
    SWG_TRY(check(particles, &declaration));
    if (is_repeated(particles, &declaration))
        return SWAGE_OK;
    if (particles->declarations.n == MAX_DECLARATIONS)
        return swg_fail(SWAGE_LIMIT, "a run takes at most %d particles and further codes",
                        MAX_DECLARATIONS);
    if (declaration.name) {
        SWG_NEED(declaration.name = swg_arena_text(&particles->arena, declaration.name));
        SWG_TRY(add_names(particles, declaration.name, declaration.pdg));
    }
    SWG_NEED(SWG_PUSH(particles->declarations, declaration));
    const uint32_t other = swg_unsigned_code(declaration.other);
    if (other && (!particles->lowest_other || other < particles->lowest_other))
        particles->lowest_other = other;
    return SWAGE_OK;
}

void swg_particles_release(swg_particles *particles) {
    SWG_RELEASE(particles->declarations);
    SWG_RELEASE(particles->names);
    swg_arena_release(&particles->arena);
}
