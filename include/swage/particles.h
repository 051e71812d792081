/* Particles, vertex strings, decay trees and their IDs. Only the last part needs a run. */
#ifndef SWAGE_PARTICLES_H
#define SWAGE_PARTICLES_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    SWAGE_HEAD = -1,    /* the parent of a tree's first particle */
    SWAGE_DETACHED = -2 /* the parent of a particle that is to be ignored, as a removed photon is */
};

/* A process is an array of these, in any order, with one head. */
typedef struct swage_particle {
    double p[4]; /* E, px, py, pz */
    int32_t pdg;
    int32_t parent; /* an index into the array */
} swage_particle;

/* These four return what follows from the code `pdg`: the code of the antiparticle, three times
 * the charge, the baryon number, and the number of spin states. */
int32_t swage_conjugate(int32_t pdg);
int swage_three_charge(int32_t pdg);
int swage_baryon_number(int32_t pdg);
int swage_spin_states(int32_t pdg);

/* Writes to `codes` up to `capacity` of the codes that a `name` such as "D*" stands for, and
 * returns how many there are. An unknown name has none. */
size_t swage_particle_codes(const char *name, int32_t *codes, size_t capacity);

/* These two list the vertices of a string such as "BD*TauNu", or the transitions of a scheme key
 * such as "BD*". Each entry is the parent, its daughters in canonical order and a 0. One more 0
 * ends the list, which the caller frees.
 *
 * SWAGE_UNKNOWN: the text has an unknown name, or no decay fits it. SWAGE_LIMIT: it is too long. */
swage_status swage_expand_vertex(const char *text, int32_t **vertices);
swage_status swage_expand_transition(const char *text, int32_t **transitions);

/* Gives a string that stands for just the vertex of the n codes `pdg`, of which the first is the
 * parent's. The caller frees `*text`. A particle without a name is written as its code in
 * parentheses, which vertex strings accept. */
swage_status swage_vertex_string(const int32_t *pdg, size_t n, char **text);

/* Returns the ID of the vertex of n codes. pdg[0] is the parent, and the daughters may come in
 * any order. IDs can collide, so compare the codes where it matters. */
uint64_t swage_vertex_id(const int32_t *pdg, size_t n);

/* Gives the ID of a process of n particles, whose radiative photons have been removed.
 *
 * SWAGE_INVALID: the particles are not one tree. */
swage_status swage_process_id(const swage_particle *particles, size_t n, uint64_t *id);

/* Detaches the radiative photons of a tree of n particles, in place, and restores the momenta
 * from before the radiation. A batch does this to its own copy of every process.
 *
 * SWAGE_INVALID: the particles are not one tree, or the momenta cannot be restored. */
swage_status swage_remove_photons(swage_particle *particles, size_t n);

/* ---- Particles that plugins and cards declare ---- */

/* Gives the particle with the positive code `pdg` a `name` for vertex strings, as the member `name`
 * of swage_particle_type does. Its mass and its width are options of `Masses` and `Widths`.
 *
 * SWAGE_INVALID: the name is malformed, or stands for another particle. */
swage_status swage_name_particle(swage_run *run, const char *name, int32_t pdg);

/* Says that event records may have the code `other` for the particle with the positive code `pdg`,
 * and its negative for the antiparticle.
 *
 * SWAGE_INVALID: `other` stands for another particle. */
swage_status swage_add_other_code(swage_run *run, int32_t pdg, int32_t other);

/* Returns the code of the particle that `pdg` is a further code of, or else `pdg`. */
int32_t swage_usual_code(const swage_run *run, int32_t pdg);

/* These four are the functions above without `run_` in their names, but they also know the
 * particles that were declared to the `run`, which may be NULL. */
size_t swage_run_particle_codes(const swage_run *run, const char *name, int32_t *codes,
                                size_t capacity);
swage_status swage_run_expand_vertex(const swage_run *run, const char *text, int32_t **vertices);
swage_status swage_run_expand_transition(const swage_run *run, const char *text,
                                         int32_t **transitions);
swage_status swage_run_vertex_string(const swage_run *run, const int32_t *pdg, size_t n,
                                     char **text);

#ifdef __cplusplus
}
#endif

#endif
