/* Builds FlatBuffers, for records in Hammer's layout. Nodes last as long as the program. */
#ifndef SWAGE_TEST_FLAT_H
#define SWAGE_TEST_FLAT_H

#include "support.h"

/* NULL is a field that is absent. */
typedef const struct flat_node *node;

/* A number that lies in its field. */
node flat_number(uint64_t value, size_t width);
node flat_double(double value);

/* What a field refers to. Doubles are given as they are in memory, on a little-endian machine. */
node flat_boxed(const void *bytes, size_t size);
node flat_vector(const void *elements, size_t n, size_t width);
node flat_text(const char *text);
node flat_list(const node *elements, size_t n);
node flat_table(const node *slots, size_t n);

#define FLAT_COUNT_(type, ...) (sizeof((const type[]){__VA_ARGS__}) / sizeof(type))
#define VECTOR(type, ...)                                                                          \
    flat_vector((const type[]){__VA_ARGS__}, FLAT_COUNT_(type, __VA_ARGS__), sizeof(type))
/* NOLINTBEGIN(bugprone-sizeof-expression): a node is a pointer, and these count nodes. */
#define LIST(...) flat_list((const node[]){__VA_ARGS__}, FLAT_COUNT_(node, __VA_ARGS__))
#define TABLE(...) flat_table((const node[]){__VA_ARGS__}, FLAT_COUNT_(node, __VA_ARGS__))
/* NOLINTEND(bugprone-sizeof-expression) */

/* The payload with that root table. */
swage_record flat_record(swage_record_kind kind, node root);

/* Writes records, each with its kind and length. */
void write_hammer_file(const char *path, const swage_record *records, size_t n);

#endif
