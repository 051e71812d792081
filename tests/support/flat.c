#include "flat.h"

#include <stdio.h>
#include <string.h>

struct flat_node {
    enum { IN_PLACE, BYTES, LIST_OF, TABLE_OF } form;
    size_t n; /* bytes or children */
    const void *data;
};

static _Alignas(16) unsigned char pool[48 << 20];
static size_t used;

static void *take(size_t size) {
    require(size <= sizeof pool - used - 16, "the pool of nodes is used up");
    used += size;
    return pool + used - size;
}

static void *keep(const void *bytes, size_t size) {
    take(-used % 16);
    return size ? memcpy(take(size), bytes, size) : take(0);
}

static node make(int form, size_t n, const void *data) {
    return keep(&(struct flat_node){form, n, data}, sizeof(struct flat_node));
}

node flat_number(uint64_t value, size_t width) { return make(IN_PLACE, width, keep(&value, 8)); }
node flat_double(double value) { return make(IN_PLACE, 8, keep(&value, 8)); }
node flat_boxed(const void *bytes, size_t size) { return make(BYTES, size, keep(bytes, size)); }

node flat_vector(const void *elements, size_t n, size_t width) {
    const void *count = keep(&(uint32_t){(uint32_t)n}, 4);
    memcpy(take(n * width), elements, n * width);
    return make(BYTES, 4 + n * width, count);
}

node flat_text(const char *text) { return flat_vector(text, strlen(text), 1); }

node flat_list(const node *elements, size_t n) {
    return make(LIST_OF, n, keep(elements, n * sizeof(void *)));
}

node flat_table(const node *slots, size_t n) {
    return make(TABLE_OF, n, keep(slots, n * sizeof(void *)));
}

static void put(void *at, size_t value, size_t width) { memcpy(at, &value, width); }

/* Appends a node to the pool, and makes the reference at `from` point to it. */
static void emit(node item, unsigned char *from) {
    const node *children = item->data;
    unsigned char *directory = item->form == TABLE_OF ? take(4 + 2 * item->n) : NULL;
    take(-used % 4);
    unsigned char *start = take(item->form == BYTES ? item->n : 4);
    put(from, (size_t)(start - from), 4);
    if (item->form == BYTES) {
        memcpy(start, item->data, item->n);
        return;
    }
    put(start, directory ? (size_t)(start - directory) : item->n, 4);
    for (int pass = 0; pass < 2; pass++) {
        unsigned char *field = start + 4;
        for (size_t i = 0; i < item->n; i++) {
            const size_t size = !children[i]                    ? 0
                                : children[i]->form == IN_PLACE ? children[i]->n
                                                                : 4;
            if (pass == 0 && size && directory)
                put(directory + 4 + 2 * i, (size_t)(field - start), 2);
            if (pass == 0)
                take(size);
            else if (size && children[i]->form == IN_PLACE)
                memcpy(field, children[i]->data, size);
            else if (size)
                emit(children[i], field);
            field += size;
        }
        if (directory)
            put(directory, (4 + 2 * item->n) | (size_t)(field - start) << 16, 4);
    }
}

swage_record flat_record(swage_record_kind kind, node root) {
    unsigned char *start = keep("root", 4);
    emit(root, start);
    return (swage_record){kind, (size_t)(pool + used - start), start};
}

void write_hammer_file(const char *path, const swage_record *records, size_t n) {
    FILE *file = fopen(path, "wb");
    require(file, "cannot write %s", path);
    for (size_t i = 0; i < n; i++) {
        fputc((int)records[i].kind, file);
        fwrite(&records[i].size, 4, 1, file);
        fwrite(records[i].bytes, 1, records[i].size, file);
    }
    require(fclose(file) == 0, "cannot write %s", path);
}
