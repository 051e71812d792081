/* A YAML document as a tree whose nodes know their lines. Every failure here has a message that
 * starts with FILE:LINE. */
#ifndef SWG_NODE_H
#define SWG_NODE_H

#include "base/arena.h"
#include "base/text.h"

enum {
    SWG_MAX_CARD_BYTES = 4 << 20,
    SWG_MAX_CARD_DEPTH = 32,
    SWG_MAX_CARD_KEYS = 4096,    /* of one map */
    SWG_MAX_CARD_NODES = 1 << 20 /* with aliases expanded; a scalar counts once for each 16 bytes */
};

typedef enum swg_node_kind {
    SWG_NODE_NULL, /* `~`, `null` or nothing */
    SWG_NODE_SCALAR,
    SWG_NODE_LIST,
    SWG_NODE_MAP
} swg_node_kind;

typedef struct swg_node {
    swg_node_kind kind;
    const char *file;
    unsigned line;    /* from 1; in a map, the key's */
    const char *key;  /* in a map, where keys are distinct; else NULL */
    const char *text; /* of a scalar; else "" */
    size_t n;         /* the items of a list or a map, in the file's order */
    const struct swg_node *items;
} swg_node;

/* SWG_EACH_NODE(item, node) { ... }; a node that is NULL, null or a scalar has no items. */
#define SWG_EACH_NODE(item, node)                                                                  \
    for (const swg_node *item = (node) ? (node)->items : NULL;                                     \
         item && item != (node)->items + (node)->n; item++)

/* Appends a file's bytes. It stops a little past the limit, for swg_tidy_yaml to refuse. */
swage_status swg_load_card(const char *path, swg_text *bytes);

/* Turns a file's bytes into what the parser takes: UTF-8, \n, and no tabs in the indentation. */
swage_status swg_tidy_yaml(const void *bytes, size_t n, const char *file, swg_text *out);

/* Parses such a text. The tree lives in the arena, and points to `file`. */
swage_status swg_parse_yaml(const char *text, const char *file, swg_arena *arena, swg_node *root);

/* The member of a map, or NULL if there is none or `map` is NULL. */
const swg_node *swg_member(const swg_node *map, const char *key);

/* Puts the node's place before the message of a status that is a failure, and returns it. */
swage_status swg_at(const swg_node *node, swage_status status);

#define swg_node_fail(node, status, ...) (swg_at(node, swg_fail(status, __VA_ARGS__)), (status))

/* Fails unless the node is of that kind. An empty node, or NULL, passes for a list or a map. */
swage_status swg_expect_kind(const swg_node *node, swg_node_kind kind);

/* Fails unless it is a map with no keys but these, which end with NULL. `what` completes "unknown
 * key of ...". */
swage_status swg_expect_keys(const swg_node *map, const char *what, const char *const *keys);

/* A finite number; or one of true, yes, on, y and their opposites. The `is` forms leave no message.
 * With a node that is NULL, the others leave the result as it is. */
bool swg_is_number(const swg_node *node, double *number);
bool swg_is_flag(const swg_node *node, bool *flag);
swage_status swg_node_number(const swg_node *node, double *number);
swage_status swg_node_flag(const swg_node *node, bool *flag);

/* A number, or [re, im]. */
swage_status swg_node_complex(const swg_node *node, swage_complex *number);

/* A list, in the arena. A scalar stands for a list of one, and NULL for an empty one. */
swage_status swg_node_numbers(const swg_node *node, swg_arena *arena, double **numbers, size_t *n);
swage_status swg_node_texts(const swg_node *node, swg_arena *arena, const char ***texts, size_t *n);

/* The items of a list or a map; or a scalar, as the only one. */
const swg_node *swg_node_items(const swg_node *node, size_t *n);

#endif
