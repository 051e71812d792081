/* What the generator did, as its decay files say. The files are read in io/, which gives the run
 * their table and the calls that look a decay tree up in it. */
#ifndef SWG_GENERATOR_H
#define SWG_GENERATOR_H

#include <stdatomic.h>

#include "settings/lines.h"

/* A line where it stands in a decay file. */
typedef struct swg_file_line {
    swg_line line;       /* it has no model if that is unknown */
    const char *problem; /* why the line cannot be used, or NULL */
    const char *model;   /* its words from the model on, with the symbols replaced */
    const char *decay;   /* "B0sig -> MyD*- mu+ nu_mu" */
    const char *place;   /* "signal.dec:12" */
} swg_file_line;

/* The line that made one particle's decay. */
typedef struct swg_origin {
    const swg_file_line *entry; /* NULL if none fits */
    const swg_file_line *rival; /* one with another model that fits as well, or NULL */
    const swg_file_line
        *generic; /* the same, if only the preference for the signal has ruled it out */
    const swg_file_line *suspect; /* if none fits: one that has an unknown name, or NULL */
    uint32_t photon_counts; /* bit k: some line has k of the decay's photons as its daughters */
} swg_origin;

typedef struct swg_match {
    swg_origin *origins;  /* one for each particle; the caller gives them, zeroed */
    bool is_only_signal;  /* the head is a signal alias, of which an event has one */
    bool has_rival_heads; /* several names fit the head */
} swg_match;

typedef enum swg_line_shape {
    SWG_SHAPE_RELATIVISTIC,
    SWG_SHAPE_NONRELATIVISTIC,
    SWG_SHAPE_FLAT,
    SWG_SHAPE_DELTA_FUNCTIONS
} swg_line_shape;

/* The orbital angular momentum that a decay to two daughters is given for its line shape. */
typedef struct swg_partial_wave {
    int32_t daughters[2];
    int momentum;
    const struct swg_partial_wave *earlier;
} swg_partial_wave;

/* A particle of the generator's table, with what the decay files have changed. All is in GeV. */
typedef struct swg_species {
    int32_t pdg;
    double mass, width, range; /* `range` is how far the mass may fall; 0 for the usual limit */
    int three_charge, two_spin;
    double least_mass, most_mass;      /* NaN unless a decay file sets them */
    double decay_radius, birth_radius; /* the same, in 1/GeV */
    bool no_decay_factor, no_birth_factor;
    swg_line_shape shape;
    const swg_partial_wave *waves; /* the last one, or NULL */
} swg_species;

/* Any number of threads may call these at once. `is_pruned` says that the tree may lack decays. */
typedef struct swg_table_calls {
    swage_status (*match)(const void *table, const swage_particle *particles, size_t n,
                          bool is_pruned, swg_arena *scratch, swg_match *match);
    /* Whether a line of the parent has photons beside the vertex's other daughters. */
    bool (*lists_photons)(const void *table, swg_vertex vertex);
    /* Returns NULL if the table lacks the code. */
    const swg_species *(*species)(const void *table, int32_t pdg);
    void (*release)(void *table);
} swg_table_calls;

/* A line that has entered a weight. */
typedef struct swg_used_line {
    swg_vertex vertex; /* canonical, with its true signs */
    const char *model; /* the line's text, and whatever else its results depend on */
    const char *decay, *place;
} swg_used_line;

/* What a run file keeps of the decay files. */
typedef struct swg_decay_files {
    const char *const *paths, *const *signals;
    size_t n_paths, n_signals;  /* no path: the run has no decay files */
    const char *particle_table; /* "" for the built-in one */
    uint64_t digest; /* of the contents and the signals; 0 in a sum of results where they differ */
    const swg_used_line *used;
    size_t n_used;
} swg_decay_files;

typedef struct swg_generator {
    swg_decay_files files;         /* its `used` follows the array below */
    SWG_ARRAY(swg_used_line) used; /* sorted */
    void *table;                   /* NULL if the files are only known from a saved header */
    const swg_table_calls *calls;
    atomic_uint_least64_t settled; /* decays in which a photon may be a line's own, or radiation */
    swg_arena arena;
} swg_generator;

/* Returns NULL if the run has no decay files. */
static inline swg_generator *swg_generator_of(const swage_run *run) { return run->generator.data; }

/* Gives the run a copy of `files`, and the table, which it owns even after a failure. `table` may
 * be NULL. Without a path, the run has no decay files afterwards. */
swage_status swg_set_generator(swage_run *run, const swg_decay_files *files, void *table,
                               const swg_table_calls *calls);

/* Copies a line into the list of those used, unless it is there. The caller may change the run, or
 * holds its lock. */
swage_status swg_note_used_line(swage_run *run, const swg_used_line *line);

/* Looks a tree up. `match->origins` lives in `scratch`. SWAGE_STATE: the run has no table. */
swage_status swg_match_tree(const swage_run *run, const swage_particle *particles, size_t n,
                            swg_arena *scratch, swg_match *match);

/* Returns the generator's own entry for a particle. NULL: it has none, or there is no table. */
const swg_species *swg_generator_species(const swage_run *run, int32_t pdg);

#endif
