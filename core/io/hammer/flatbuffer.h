/* FlatBuffers that nobody has vouched for.
 *
 * As with a cursor, the first problem is noted and every later read gives nothing. References may
 * share their targets, so reading is also charged to a budget in proportion to the size. */
#ifndef SWG_FLATBUFFER_H
#define SWG_FLATBUFFER_H

#include "io/saved/wire.h"

typedef struct swg_flat {
    swg_cursor state; /* for its problem and its arena */
    const unsigned char *bytes;
    size_t size;
    uint64_t budget;
} swg_flat;

/* `at` is 0 for a table that is absent, whose fields are all absent too. */
typedef struct swg_table {
    swg_flat *flat;
    size_t at, directory, n_slots;
} swg_table;

typedef struct swg_vector {
    swg_flat *flat;
    size_t at, n, width;
} swg_vector;

swg_table swg_flat_root(swg_flat *flat, const void *bytes, size_t size, swg_arena *arena);

static inline bool swg_flat_expect(swg_flat *flat, bool fine, const char *problem) {
    return swg_expect(&flat->state, fine, problem);
}

static inline bool swg_flat_ok(const swg_flat *flat) { return !flat->state.problem; }

static inline swage_status swg_flat_status(const swg_flat *flat) {
    return swg_cursor_status(&flat->state);
}

#define SWG_FLAT_NEW(flat, type, n) ((type *)swg_cursor_take(&(flat)->state, n, sizeof(type)))

/* ---- The fields of a table, by slot ---- */

uint64_t swg_table_number(swg_table table, size_t slot, size_t width);
double swg_table_double(swg_table table, size_t slot);
const char *swg_table_text(swg_table table, size_t slot);
swg_table swg_table_table(swg_table table, size_t slot);

/* Of elements with `width` bytes each; 4 for strings and tables. */
swg_vector swg_table_vector(swg_table table, size_t slot, size_t width);

/* The number or struct that a union's value refers to, as a vector of n elements. */
swg_vector swg_table_boxed(swg_table table, size_t slot, size_t width, size_t n);

/* ---- The elements of a vector ---- */

uint64_t swg_vector_number(swg_vector vector, size_t i);
const char *swg_vector_text(swg_vector vector, size_t i);
swg_table swg_vector_table(swg_vector vector, size_t i);

/* All of them, in the arena; NULL after a problem. The doubles are finite, and an element of 16
 * bytes gives two. */
const char **swg_vector_texts(swg_vector vector);
double *swg_vector_doubles(swg_vector vector);

#endif
