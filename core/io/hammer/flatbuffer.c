#include "io/hammer/flatbuffer.h"

#include <math.h>

static bool charge(swg_flat *flat, uint64_t bytes) {
    const bool affordable = bytes <= flat->budget;
    flat->budget -= affordable ? bytes : 0;
    return swg_flat_expect(flat, affordable, "it refers to the same bytes over and over");
}

static bool within(swg_flat *flat, uint64_t at, uint64_t n) {
    return swg_flat_expect(flat, at <= flat->size && n <= flat->size - at,
                           "an offset or a length points outside the record");
}

static uint64_t number_at(swg_flat *flat, uint64_t at, size_t width) {
    return within(flat, at, width) ? swg_load_le(flat->bytes + at, width) : 0;
}

/* Where the reference at `at` points; 0 after a problem. */
static size_t follow(swg_flat *flat, size_t at) {
    const uint64_t offset = number_at(flat, at, 4);
    return swg_flat_expect(flat, offset >= 4, "a reference points at itself") &&
                   within(flat, at + offset, 1)
               ? at + offset
               : 0;
}

static swg_table table_at(swg_flat *flat, size_t at) {
    if (!at)
        return (swg_table){.flat = flat};
    const uint64_t directory = at - (uint64_t)(int64_t)(int32_t)number_at(flat, at, 4);
    const size_t size = number_at(flat, directory, 2);
    if (!swg_flat_expect(flat, size >= 4 && size % 2 == 0, "a table has no directory") ||
        !within(flat, directory, size) || !charge(flat, 4))
        return (swg_table){.flat = flat};
    return (swg_table){flat, at, directory, (size - 4) / 2};
}

static swg_vector vector_at(swg_flat *flat, size_t at, size_t width) {
    const uint64_t n = at ? number_at(flat, at, 4) : 0;
    if (!n || !within(flat, at + 4, n * width) || !charge(flat, n * width))
        return (swg_vector){.flat = flat, .width = width};
    return (swg_vector){flat, at + 4, n, width};
}

static const char *text_at(swg_flat *flat, size_t at) {
    const swg_vector bytes = vector_at(flat, at, 1);
    if (!bytes.n)
        return "";
    swg_flat_expect(flat, !memchr(flat->bytes + bytes.at, 0, bytes.n), "a text has a zero byte");
    char *text = SWG_FLAT_NEW(flat, char, bytes.n + 1);
    return text ? memcpy(text, flat->bytes + bytes.at, bytes.n) : "";
}

swg_table swg_flat_root(swg_flat *flat, const void *bytes, size_t size, swg_arena *arena) {
    *flat = (swg_flat){{.arena = arena}, bytes, size, 8 * (uint64_t)size + 4096};
    return table_at(flat, follow(flat, 0));
}

/* Where a field is; 0 if it is absent. */
static size_t field(swg_table table, size_t slot) {
    const size_t offset =
        slot < table.n_slots ? number_at(table.flat, table.directory + 4 + 2 * slot, 2) : 0;
    return offset ? table.at + offset : 0;
}

static size_t target(swg_table table, size_t slot) {
    const size_t at = field(table, slot);
    return at ? follow(table.flat, at) : 0;
}

uint64_t swg_table_number(swg_table table, size_t slot, size_t width) {
    const size_t at = field(table, slot);
    return at ? number_at(table.flat, at, width) : 0;
}

double swg_table_double(swg_table table, size_t slot) {
    const size_t at = field(table, slot);
    return at && within(table.flat, at, 8) ? swg_load_double(table.flat->bytes + at) : 0;
}

const char *swg_table_text(swg_table table, size_t slot) {
    return text_at(table.flat, target(table, slot));
}

swg_table swg_table_table(swg_table table, size_t slot) {
    return table_at(table.flat, target(table, slot));
}

swg_vector swg_table_vector(swg_table table, size_t slot, size_t width) {
    return vector_at(table.flat, target(table, slot), width);
}

swg_vector swg_table_boxed(swg_table table, size_t slot, size_t width, size_t n) {
    const size_t at = target(table, slot);
    const bool found =
        swg_flat_expect(table.flat, at, "a value is missing") && within(table.flat, at, n * width);
    return (swg_vector){table.flat, at, found ? n : 0, width};
}

static bool has(swg_vector vector, size_t i) {
    return swg_flat_expect(vector.flat, i < vector.n,
                           "lists that belong together differ in length");
}

uint64_t swg_vector_number(swg_vector vector, size_t i) {
    return has(vector, i) ? number_at(vector.flat, vector.at + i * vector.width, vector.width) : 0;
}

const char *swg_vector_text(swg_vector vector, size_t i) {
    return has(vector, i) ? text_at(vector.flat, follow(vector.flat, vector.at + 4 * i)) : "";
}

swg_table swg_vector_table(swg_vector vector, size_t i) {
    return table_at(vector.flat, has(vector, i) ? follow(vector.flat, vector.at + 4 * i) : 0);
}

const char **swg_vector_texts(swg_vector vector) {
    const char **texts = SWG_FLAT_NEW(vector.flat, const char *, vector.n);
    for (size_t i = 0; texts && i < vector.n; i++)
        texts[i] = swg_vector_text(vector, i);
    return swg_flat_ok(vector.flat) ? texts : NULL;
}

double *swg_vector_doubles(swg_vector vector) {
    const size_t n = vector.n * (vector.width / 8);
    double *values = SWG_FLAT_NEW(vector.flat, double, n);
    for (size_t i = 0; values && i < n; i++) {
        values[i] = swg_load_double(vector.flat->bytes + vector.at + 8 * i);
        swg_flat_expect(vector.flat, isfinite(values[i]), "a number is not finite");
    }
    return swg_flat_ok(vector.flat) ? values : NULL;
}
