/* A hash map from strings of bytes to pointers. Its order is not defined, so it has no iterator. */
#ifndef SWG_MAP_H
#define SWG_MAP_H

#include "base/arena.h"

/* Start from {0}. It keeps copies of the keys. */
typedef struct swg_map {
    struct swg_map_entry *entries;
    size_t n, capacity;
    swg_arena keys;
} swg_map;

/* The value of a key, or NULL. */
void *swg_map_find(const swg_map *map, const void *key, size_t size);

/* Adds a key or replaces its value, which must not be NULL. */
swage_status swg_map_put(swg_map *map, const void *key, size_t size, void *value);

void swg_map_release(swg_map *map);

#endif
