/* The denominator from EvtGen's decay files. */
#ifndef SWAGE_DECAY_FILES_H
#define SWAGE_DECAY_FILES_H

#include <swage/particles.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Reads the n decay files at `paths`, in that order, and makes their lines the denominator in the
 * place of any earlier files. Keys of the input scheme override the lines, and a decay that a
 * scheme does not name stays as it was generated. With n = 0 the run has no decay files. Load the
 * plugins first, since they know the models.
 *
 * `particle_table` is the path of the generator's table, or NULL for that of EvtGen 2.2.3.
 * `signals` has the aliases that the generator was given for the signal, conjugates implied: a b
 * hadron that fits one of them as well as its generic lines is taken to be the signal.
 *
 * SWAGE_IO: a file cannot be read. SWAGE_INVALID, SWAGE_LIMIT: the message has the file and the
 * line. SWAGE_STATE: no plugin is loaded. After a failure the run is as it was. */
swage_status swage_set_decay_files(swage_run *run, const char *const *paths, size_t n,
                                   const char *particle_table, const char *const *signals,
                                   size_t n_signals);

/* The line that made a decay. The run owns the texts, until it is given other decay files. */
typedef struct swage_decay_line {
    const char *decay;   /* "B0sig -> MyD*- mu+ nu_mu"; all are NULL if no line fits */
    const char *model;   /* with its arguments */
    const char *place;   /* "signal.dec:12" */
    const char *problem; /* why its model or its arguments cannot be read, or NULL */
    const char *rival_model, *rival_place; /* of a line that fits as well, or NULL */
} swage_decay_line;

/* Gives each of the n particles of a tree, whose radiative photons have been removed, its line.
 *
 * SWAGE_STATE: the run has read no decay files. SWAGE_INVALID: the particles are not one tree. */
swage_status swage_find_lines(const swage_run *run, const swage_particle *particles, size_t n,
                              swage_decay_line *lines);

/* Returns in how many decays so far a photon could be either a daughter of the line or radiation,
 * and was given to one of them by its momentum. */
uint64_t swage_settled_decays(const swage_run *run);

/* Gives the table of decays as JSON, for swage_free: for each name that has lines, a list of
 * objects with `fraction`, `daughters`, `photos`, `model`, `place`, `problem` and `unknown`. The
 * last is a daughter that is neither in the particle table nor an alias of one that is, or null.
 *
 * SWAGE_STATE: the run has read no decay files. */
swage_status swage_describe_decay_table(const swage_run *run, char **json);

#ifdef __cplusplus
}
#endif

#endif
