#include "base/array.h"

#include "base/assertion.h"

bool swg_grow(void *at, size_t *capacity, size_t wanted, size_t size) {
    size_t grown = *capacity < 4 ? 4 : 2 * *capacity, bytes;
    if (grown < wanted)
        grown = wanted;
    if (__builtin_mul_overflow(grown, size, &bytes))
        return false;
    void *memory;
    memcpy(&memory, at, sizeof memory);
    memory = realloc(memory, bytes);
    if (!memory)
        return false;
    memcpy(at, &memory, sizeof memory);
    *capacity = grown;
    return true;
}

void swg_remove(void *at, size_t *n, size_t index, size_t size) {
    SWG_ASSERT(index < *n);
    char *hole = (char *)at + index * size;
    memmove(hole, hole + size, (--*n - index) * size);
}
