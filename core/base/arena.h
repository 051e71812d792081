/* Memory that is given out piece by piece, never moves, and is taken back all at once. */
#ifndef SWG_ARENA_H
#define SWG_ARENA_H

#include <stddef.h>

#include "base/error.h"

/* Start from {0}. */
typedef struct swg_arena {
    struct swg_arena_page *first, *page;
    char *next;
    size_t left;
} swg_arena;

void *swg_arena_take_slow(swg_arena *arena, size_t size);

/* All of these give NULL if there is no memory. Pieces are aligned to 16 bytes. */
static inline void *swg_arena_take(swg_arena *arena, size_t size) {
    const size_t rounded = (size + 15) & ~(size_t)15;
    if (size >= arena->left)
        return swg_arena_take_slow(arena, size);
    void *piece = arena->next;
    arena->next += rounded;
    arena->left -= rounded;
    return piece;
}
void *swg_arena_zeros(swg_arena *arena, size_t n, size_t size);
void *swg_arena_aligned(swg_arena *arena, size_t n, size_t size); /* zeros, aligned to 64 */
void *swg_arena_copy(swg_arena *arena, const void *from, size_t size);
char *swg_arena_text(swg_arena *arena, const char *text);
char *swg_arena_printf(swg_arena *arena, const char *format, ...) SWG_PRINTF(2, 3);
const char **swg_arena_texts(swg_arena *arena, const char *const *texts, size_t n);

/* n zeroed elements of a type. */
#define SWG_NEW(arena, type, n) ((type *)swg_arena_zeros(arena, n, sizeof(type)))

/* Takes all pieces back, and keeps the memory for the next ones. */
void swg_arena_reset(swg_arena *arena);
void swg_arena_release(swg_arena *arena);

#endif
