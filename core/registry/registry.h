/* What the loaded plugins provide, and how to find it. */
#ifndef SWG_REGISTRY_H
#define SWG_REGISTRY_H

#include <swage/plugin.h>

#include "base/array.h"
#include "base/map.h"
#include "base/text.h"
#include "event/declared.h"
#include "event/vertex.h"

/* A module's descriptor, copied into structs of this version's sizes and checked. */
typedef struct swg_module {
    const char *name, *version, *path;
    void *handle;
    uint64_t inode; /* of its file, and when that was modified */
    int64_t modified;
    swage_space *spaces;
    swage_transition *transitions;
    swage_amplitude_type *amplitudes;
    swage_ff_type *form_factors;
    swage_rate_type *rates;
    swage_citation *citations;
    size_t n_spaces, n_transitions, n_amplitudes, n_form_factors, n_rates, n_citations;
    swage_ff_set *sets;
    size_t n_sets;
    const char *const *bibtex; /* ends with NULL, or is NULL */
    swage_model *models;
    size_t n_models;
    swage_particle_type *particles;
    size_t n_particles;
    swage_correction_type *corrections;
    size_t n_corrections;
} swg_module;

typedef struct swg_space {
    const swage_space *type;
    const swg_module *module;
} swg_space;

typedef struct swg_transition {
    const swage_transition *type;
    const swg_module *module;
} swg_transition;

typedef struct swg_amplitude {
    const swage_amplitude_type *type;
    const swg_module *module;
} swg_amplitude;

typedef struct swg_model {
    const swage_model *type;
    const swg_module *module;
} swg_model;

typedef struct swg_correction {
    const swage_correction_type *type;
    const swg_module *module;
} swg_correction;

/* A (prefix, name) pair. A type with variations makes two. */
typedef struct swg_parametrization {
    const char *prefix, *name;
    const swage_ff_type *type;
    const void *data;
    const swage_ff_variations *variations; /* of the Var class alone */
    const swg_module *module;
    /* Of a named set alone, whose `type` is a copy of its form's with the set's defaults. */
    const swage_ff_set *set;
    const struct swg_parametrization *form;
} swg_parametrization;

/* A named set whose form is not loaded yet. */
typedef struct swg_waiting_set {
    const swage_ff_set *set;
    const swg_module *module;
} swg_waiting_set;

/* A transition that is `like` another. It is entered when that one is known. */
typedef struct swg_borrower {
    swage_transition *type;
    const swg_module *module;
    const swage_transition *like; /* NULL while it waits */
    size_t amplitudes_seen;       /* of the registry's list */
} swg_borrower;

/* A signature in one of its two charges, of an amplitude or else of a rate type. */
typedef struct swg_decay {
    const swage_amplitude_type *amplitude;
    const swage_rate_type *rate;
    const swage_signature *signature;
    bool conjugate;
    swg_vertex vertex, second; /* canonical; `second` has no codes unless this is an edge */
    const swg_module *module;
    struct swg_decay *next; /* with the same hash */
} swg_decay;

typedef struct swg_skipped {
    const char *path, *reason;
} swg_skipped;

/* Start from {0}. */
typedef struct swg_registry {
    SWG_ARRAY(swg_module *) modules;
    SWG_ARRAY(const char *) folders;
    SWG_ARRAY(swg_skipped) skipped;
    SWG_ARRAY(swg_space) spaces;
    SWG_ARRAY(swg_transition) transitions;
    SWG_ARRAY(swg_amplitude) amplitudes;
    SWG_ARRAY(swg_parametrization *) parametrizations; /* by prefix, then name */
    swg_map decays;                                    /* by the hashes of their vertices */
    SWG_ARRAY(swg_waiting_set) waiting_sets;
    SWG_ARRAY(swg_model) models;
    SWG_ARRAY(swg_correction) corrections;
    SWG_ARRAY(swg_amplitude) variants; /* the amplitudes that belong to a model */
    SWG_ARRAY(swg_borrower) borrowers;
    swg_particles particles; /* those of the cards too */
    swg_arena arena;
} swg_registry;

/* ---- Loading ---- */

typedef struct swg_listener {
    void (*warn)(void *context, const char *message);
    void *context;
} swg_listener;

/* As swage_load_plugins and swage_load_plugin. */
swage_status swg_registry_load_folders(swg_registry *registry, const char *folders,
                                       swg_listener listener);
swage_status swg_registry_load_file(swg_registry *registry, const char *path,
                                    swg_listener listener);
/* As swage_add_plugin. `origin` takes the place of a path. */
swage_status swg_registry_add_descriptor(swg_registry *registry, const swage_plugin *descriptor,
                                         const char *origin, swg_listener listener);
void swg_registry_release(swg_registry *registry);

/* Fills in a module from its descriptor; SWAGE_INVALID if that is malformed. */
swage_status swg_module_read(const swage_plugin *descriptor, swg_arena *arena, swg_module *module);

/* Enters what a module provides. What is there already stays, and the listener is told. */
swage_status swg_registry_add(swg_registry *registry, swg_module *module, swg_listener listener);

/* ---- Look-up; each gives NULL if there is none ---- */

const swg_space *swg_registry_space(const swg_registry *registry, const char *name);
const swg_transition *swg_registry_transition(const swg_registry *registry, const char *prefix);
const swg_amplitude *swg_registry_amplitude(const swg_registry *registry, const char *name);
const swg_parametrization *swg_registry_parametrization(const swg_registry *registry,
                                                        const char *prefix, const char *name);

typedef enum swg_role {
    SWG_ON_TREES,
    SWG_FOR_RATES,
    SWG_RATE_TYPE,
    SWG_FLAT_RATE_TYPE,
    SWG_OF_MODEL
} swg_role;

/* By canonical vertices; `second` has no codes but for an edge. */
const swg_decay *swg_registry_decay(const swg_registry *registry, swg_role role, swg_vertex vertex,
                                    swg_vertex second);

/* The same among the amplitudes of the model with this name. */
const swg_decay *swg_registry_variant(const swg_registry *registry, const char *model,
                                      swg_vertex vertex, swg_vertex second);

/* The mode of a transition that has a canonical list of hadrons, in either charge; or -1. */
int swg_transition_mode(const swage_transition *transition, swg_vertex hadrons);

/* The codes before the first 0 of one of a signature's or a transition's lists. */
static inline size_t swg_legs(const int32_t *codes) {
    size_t n = 0;
    while (n < SWAGE_MAX_LEGS && codes[n])
        n++;
    return n;
}

/* ---- Telling ---- */

/* SWAGE_STATE, with the folders that were searched, if no module is loaded. */
swage_status swg_registry_check_loaded(const swg_registry *registry);

swage_status swg_registry_describe(const swg_registry *registry, swage_isa isa, char **json);

#endif
