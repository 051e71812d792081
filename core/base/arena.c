#include "base/arena.h"

#include <stdlib.h>

#include "base/text.h"

enum { FIRST_PAGE = 4096, LARGEST_STEP = 1 << 20 };

struct swg_arena_page {
    struct swg_arena_page *next;
    size_t size;
    _Alignas(16) char data[];
};

void *swg_arena_take_slow(swg_arena *arena, size_t size) {
    if (size > SIZE_MAX / 2)
        return NULL;
    size = (size + 15) & ~(size_t)15;
    struct swg_arena_page **link = arena->page ? &arena->page->next : &arena->first;
    while (*link && (*link)->size < size) { /* pages from before a reset that are too small */
        struct swg_arena_page *small = *link;
        *link = small->next;
        free(small);
    }
    if (!*link) {
        size_t bytes = arena->page ? 2 * arena->page->size : FIRST_PAGE;
        bytes = bytes > LARGEST_STEP ? LARGEST_STEP : bytes;
        bytes = bytes < size ? size : bytes;
        struct swg_arena_page *page = malloc(sizeof *page + bytes);
        if (!page)
            return NULL;
        *page = (struct swg_arena_page){.size = bytes};
        *link = page;
    }
    arena->page = *link;
    arena->next = arena->page->data + size;
    arena->left = arena->page->size - size;
    return arena->page->data;
}

void *swg_arena_zeros(swg_arena *arena, size_t n, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(n, size, &bytes))
        return NULL;
    void *piece = swg_arena_take(arena, bytes);
    return piece ? memset(piece, 0, bytes) : NULL;
}

void *swg_arena_aligned(swg_arena *arena, size_t n, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(n, size, &bytes) || bytes > SIZE_MAX / 2)
        return NULL;
    char *piece = swg_arena_zeros(arena, 1, bytes + 48);
    return piece ? piece + (-(uintptr_t)piece & 63) : NULL;
}

void *swg_arena_copy(swg_arena *arena, const void *from, size_t size) {
    void *piece = swg_arena_take(arena, size);
    return piece && size ? memcpy(piece, from, size) : piece;
}

char *swg_arena_text(swg_arena *arena, const char *text) {
    return swg_arena_copy(arena, text, strlen(text) + 1);
}

char *swg_arena_printf(swg_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int n = swg_vformat(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = n < 0 ? NULL : swg_arena_take(arena, (size_t)n + 1);
    if (text) {
        va_start(arguments, format);
        swg_vformat(text, (size_t)n + 1, format, arguments);
        va_end(arguments);
    }
    return text;
}

const char **swg_arena_texts(swg_arena *arena, const char *const *texts, size_t n) {
    const char **copy = SWG_NEW(arena, const char *, n);
    for (size_t i = 0; copy && i < n; i++) {
        copy[i] = swg_arena_text(arena, texts[i]);
        if (!copy[i])
            return NULL;
    }
    return copy;
}

void swg_arena_reset(swg_arena *arena) { *arena = (swg_arena){.first = arena->first}; }

void swg_arena_release(swg_arena *arena) {
    for (struct swg_arena_page *page = arena->first, *next; page; page = next) {
        next = page->next;
        free(page);
    }
    *arena = (swg_arena){0};
}
