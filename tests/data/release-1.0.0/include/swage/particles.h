/* Particles, vertex strings, decay trees and their IDs. None of this needs a run. */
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

/* Properties that follow from a PDG code. */
int32_t swage_conjugate(int32_t pdg);
int swage_three_charge(int32_t pdg);
int swage_baryon_number(int32_t pdg);
int swage_spin_states(int32_t pdg);

/* Writes up to `capacity` of the codes that a name such as "D*" stands for, and returns how many
 * there are: 0 for an unknown name. */
size_t swage_particle_codes(const char *name, int32_t *codes, size_t capacity);

/* The vertices of a string such as "BD*TauNu", or the transitions of a scheme key such as "BD*".
 * Each is the parent, its daughters in canonical order and a 0; one more 0 ends the list, which
 * the caller frees. A string with an unknown name, or that no decay fits, is SWAGE_UNKNOWN. */
swage_status swage_expand_vertex(const char *text, int32_t **vertices);
swage_status swage_expand_transition(const char *text, int32_t **transitions);

/* A string that stands for just this vertex, for the caller to free. pdg[0] is the parent. A
 * particle without a name is written as its code in parentheses, which vertex strings accept. */
swage_status swage_vertex_string(const int32_t *pdg, size_t n, char **text);

/* The ID of a vertex: pdg[0] is the parent, and the daughters may come in any order. IDs can
 * collide, so compare codes where it matters. */
uint64_t swage_vertex_id(const int32_t *pdg, size_t n);

/* The ID of a process whose radiative photons have been removed. */
swage_status swage_process_id(const swage_particle *particles, size_t n, uint64_t *id);

/* Detaches the radiative photons of a tree and restores the momenta from before the radiation.
 * A batch does this to its own copy of every process. */
swage_status swage_remove_photons(swage_particle *particles, size_t n);

#ifdef __cplusplus
}
#endif

#endif
