/* The particles that plugins and cards add to the built-in table, and further codes for any. */
#ifndef SWG_DECLARED_H
#define SWG_DECLARED_H

#include "base/arena.h"
#include "base/array.h"
#include "event/particle_data.h"

/* One declaration. Several may have the same code, or the same name. */
typedef struct swg_declaration {
    const char *name;   /* or NULL */
    int32_t pdg;        /* positive */
    double mass, width; /* in GeV; -1 if it gives none */
    int32_t other;      /* a further code, with the sign that stands for `pdg`; or 0 */
    bool is_from_plugin;
} swg_declaration;

/* Start from {0}. The functions that only read take NULL for the built-in table alone. */
typedef struct swg_particles {
    SWG_ARRAY(swg_declaration) declarations;
    SWG_ARRAY(swg_name) names; /* that follow from them, with and without charges */
    uint32_t lowest_other;     /* of the further codes, without its sign; 0 if there is none */
    swg_arena arena;
} swg_particles;

/* Adds a declaration, and copies its name. One that says nothing new is no failure.
 *
 * SWAGE_INVALID: it is malformed, or it contradicts the table, which then stays as it is. */
swage_status swg_declare(swg_particles *particles, swg_declaration declaration);

void swg_particles_release(swg_particles *particles);

/* Returns the code that amplitudes use for the particle `pdg`: itself, unless it is a further
 * code of another. */
int32_t swg_usual_code(const swg_particles *particles, int32_t pdg);

/* Return the built-in value in GeV, or else the first that was declared, or else -1. */
double swg_default_mass(const swg_particles *particles, int32_t pdg);
double swg_default_width(const swg_particles *particles, int32_t pdg);

/* These are swg_find_name, swg_particle_name and swg_name_of with the declared names too. */
const swg_name *swg_find_any_name(const swg_particles *particles, const char *text, size_t length);
const char *swg_any_name(const swg_particles *particles, size_t index);
const char *swg_any_name_of(const swg_particles *particles, int32_t pdg);

/* These are swage_expand_vertex, swage_expand_transition and swage_vertex_string likewise. */
swage_status swg_expand_vertex(const swg_particles *particles, const char *text,
                               int32_t **vertices);
swage_status swg_expand_transition(const swg_particles *particles, const char *text,
                                   int32_t **transitions);
swage_status swg_vertex_string(const swg_particles *particles, const int32_t *pdg, size_t n,
                               char **text);

#endif
