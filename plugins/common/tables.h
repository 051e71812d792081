/* Shorthands for the members of a descriptor that are an array and its length. */
#ifndef SWAGE_COMMON_TABLES_H
#define SWAGE_COMMON_TABLES_H

#include <swage/plugin.h>

#define SIGNATURES(array) .signatures = (array), .n_signatures = SWAGE_COUNT(array)
#define TERMS(array) .terms = (array), .n_terms = SWAGE_COUNT(array)
#define COMPONENTS(array) .components = (array), .n_components = SWAGE_COUNT(array)
#define CITATIONS(array) .citations = (array), .n_citations = SWAGE_COUNT(array)

/* An item of a module's list of transitions: the prefix, the modes in MODES(), other members. */
#define TRANSITION(name, modes_, ...)                                                              \
    &(const swage_transition) { .prefix = name, .modes = modes_, __VA_ARGS__ }
#define MODES(...)                                                                                 \
    { __VA_ARGS__ }

#endif
