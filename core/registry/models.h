/* The generators' models that plugins declare, and the amplitudes that belong to them. */
#ifndef SWG_MODELS_H
#define SWG_MODELS_H

#include "registry/registry.h"

/* The list option of a parametrization that receives a line's arguments. */
#define SWG_ARGUMENTS_OPTION "Arguments"
/* The one that receives the masses of the parent and the hadron in the generator's table. */
#define SWG_TABLE_MASSES_OPTION "TableMasses"

/* Whether some model's name starts with this word. */
bool swg_is_model_word(const swg_registry *registry, const char *word);

/* The model that a line's words name, or NULL. `next` is the word after `first`, or NULL. `*used`
 * gets the number of words in the model's name, 1 or 2. */
const swg_model *swg_registry_model(const swg_registry *registry, const char *first,
                                    const char *next, size_t *used);

/* A model's own amplitude for canonical vertices, or NULL if the usual one serves. `second` has no
 * codes but for an edge, which may belong to the model of either vertex. `model` may be NULL. */
const swg_decay *swg_model_decay(const swg_registry *registry, const swage_model *model,
                                 swg_vertex vertex, swg_vertex second);

/* SWAGE_INVALID, with the model's name and the reason, if it does not cover a vertex with these
 * arguments. The parametrization has its own say when it is prepared. */
swage_status swg_model_check(const swage_model *model, swg_vertex vertex, swage_reals arguments);

#endif
