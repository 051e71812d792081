#include "base/map.h"

#include <stdlib.h>
#include <string.h>

struct swg_map_entry {
    uint64_t hash;
    const void *key;
    size_t size;
    void *value;
};

static uint64_t hash_bytes(const char *bytes, size_t size) {
    const uint64_t odd = 0x9e3779b97f4a7c15ULL;
    uint64_t hash = size, word = 0;
    for (; size >= 8; bytes += 8, size -= 8) {
        memcpy(&word, bytes, 8);
        hash = ((hash << 29 | hash >> 35) ^ word) * odd;
    }
    for (word = 0; size > 0; size--)
        word = word << 8 | (unsigned char)bytes[size - 1];
    hash = (hash ^ hash >> 32 ^ word) * odd;
    return hash ^ hash >> 32;
}

/* The key's entry, or the empty one that it would take. */
static struct swg_map_entry *locate(const swg_map *map, uint64_t hash, const void *key,
                                    size_t size) {
    for (size_t i = hash;; i++) {
        struct swg_map_entry *entry = &map->entries[i & (map->capacity - 1)];
        if (!entry->value || (entry->hash == hash && entry->size == size &&
                              (size == 0 || memcmp(entry->key, key, size) == 0)))
            return entry;
    }
}

void *swg_map_find(const swg_map *map, const void *key, size_t size) {
    return map->n ? locate(map, hash_bytes(key, size), key, size)->value : NULL;
}

static swage_status grow(swg_map *map) {
    swg_map grown = {.capacity = map->capacity ? 2 * map->capacity : 16};
    grown.entries = calloc(grown.capacity, sizeof *grown.entries);
    SWG_NEED(grown.entries);
    for (size_t i = 0; i < map->capacity; i++) {
        const struct swg_map_entry *old = &map->entries[i];
        if (old->value)
            *locate(&grown, old->hash, old->key, old->size) = *old;
    }
    free(map->entries);
    map->entries = grown.entries;
    map->capacity = grown.capacity;
    return SWAGE_OK;
}

swage_status swg_map_put(swg_map *map, const void *key, size_t size, void *value) {
    if (2 * (map->n + 1) > map->capacity)
        SWG_TRY(grow(map));
    const uint64_t hash = hash_bytes(key, size);
    struct swg_map_entry *entry = locate(map, hash, key, size);
    if (!entry->value) {
        *entry = (struct swg_map_entry){hash, swg_arena_copy(&map->keys, key, size), size, NULL};
        SWG_NEED(entry->key);
        map->n++;
    }
    entry->value = value;
    return SWAGE_OK;
}

void swg_map_release(swg_map *map) {
    free(map->entries);
    swg_arena_release(&map->keys);
    *map = (swg_map){0};
}
