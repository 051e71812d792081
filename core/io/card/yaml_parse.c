/* libyaml's events, built into a tree within the limits. */
#include <yaml.h>

#include "base/array.h"
#include "base/decode.h"
#include "base/map.h"
#include "io/card/node.h"

#define DIGITS "0123456789"

/* A node, and what it adds to the limits each time that it is used. */
typedef struct parsed {
    swg_node node;
    size_t size, depth;
    size_t start, end; /* in characters */
    bool plain;
} parsed;

typedef struct parser {
    yaml_parser_t yaml;
    yaml_event_t event;
    const char *text, *file;
    swg_arena *arena;
    swg_map anchors;
    size_t size;
} parser;

/* A list or a map that is being read. */
typedef struct collection {
    SWG_ARRAY(swg_node) items;
    swg_map keys;
    parsed last;
    parsed joined[2];   /* the first two numbers that might be one with a decimal comma */
    bool spaced;        /* some comma has a space after it */
    size_t merge_place; /* of the key <<, counted from 1; or 0 */
} collection;

static const char *line_start(const char *text, size_t line) {
    for (; line && *text; text++)
        line -= *text == '\n';
    return text;
}

static const char *syntax_hint(const char *line) {
    const size_t n = strcspn(line, "\n");
    for (size_t i = 1; i + 1 < n; i++)
        if (line[i] == '[' && !strchr(" [,:", line[i - 1]) && strchr(DIGITS, line[i + 1]))
            return "; inside [ ] or { }, a name such as \"avec[1]\" needs its quotes";
    for (size_t i = 0; i + 1 < n; i++)
        if (line[i] == ':' && line[i + 1] != ' ')
            return "; a colon needs a space after it";
    return memchr(line, '\t', n) ? "; write spaces in place of tabs" : "";
}

static swage_status syntax_error(const parser *p) {
    const yaml_parser_t *y = &p->yaml;
    if (y->error == YAML_MEMORY_ERROR)
        return swg_no_memory();
    const size_t line = y->problem_mark.line, from = y->context ? y->context_mark.line : line;
    char context[160] = "";
    if (from != line)
        swg_format(context, sizeof context, " (%s from line %zu)", y->context, from + 1);
    const char *hint = syntax_hint(line_start(p->text, line));
    if (!*hint && y->context && strstr(y->context, "block"))
        hint = "; check the indentation";
    return swg_fail(SWAGE_INVALID, "%s:%zu: not valid YAML: %s%s%s", p->file, line + 1,
                    y->problem ? y->problem : "no reason", context, hint);
}

static swage_status next(parser *p) {
    yaml_event_delete(&p->event);
    return yaml_parser_parse(&p->yaml, &p->event) ? SWAGE_OK : syntax_error(p);
}

static swage_status count(parser *p, const parsed *item, size_t depth) {
    p->size += item->size;
    if (p->size > SWG_MAX_CARD_NODES)
        return swg_node_fail(&item->node, SWAGE_LIMIT,
                             "with its aliases expanded, a card may have at most %d values; use "
                             "fewer aliases, or shorter lists",
                             SWG_MAX_CARD_NODES);
    if (depth + item->depth > SWG_MAX_CARD_DEPTH)
        return swg_node_fail(&item->node, SWAGE_LIMIT,
                             "lists and maps may be nested at most %d deep; use fewer levels",
                             SWG_MAX_CARD_DEPTH);
    return SWAGE_OK;
}

static swage_status read_scalar(parser *p, parsed *out) {
    static const char *const nulls[] = {"", "~", "null", "Null", "NULL"};
    const char *text = (const char *)p->event.data.scalar.value;
    if (strlen(text) != p->event.data.scalar.length || strstr(text, SWG_BAD_CHARACTER))
        return swg_node_fail(&out->node, SWAGE_INVALID,
                             "'%.80s' has a character that is not UTF-8 text; save the card as "
                             "UTF-8",
                             text);
    out->plain = p->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    out->size += p->event.data.scalar.length / 16;
    for (size_t i = 0; out->plain && i < sizeof nulls / sizeof *nulls; i++)
        if (swg_same(text, nulls[i]))
            return SWAGE_OK;
    out->node.kind = SWG_NODE_SCALAR;
    SWG_NEED(out->node.text = swg_arena_text(p->arena, text));
    return SWAGE_OK;
}

static swage_status read_alias(parser *p, parsed *out) {
    const char *name = (const char *)p->event.data.alias.anchor;
    const parsed *anchor = swg_map_find(&p->anchors, name, strlen(name));
    if (!anchor)
        return swg_node_fail(&out->node, SWAGE_INVALID,
                             "the alias *%.80s has no anchor before it; if this is a name, put it "
                             "in quotes",
                             name);
    const unsigned line = out->node.line;
    out->node = anchor->node;
    out->node.line = line;
    out->size = anchor->size;
    out->depth = anchor->depth;
    return SWAGE_OK;
}

/* Whether YAML has split something like 1,25 or -1,5e-3 in two. */
static bool split_at_comma(const parsed *left, const parsed *right) {
    if (!left->plain || !right->plain || right->start != left->end + 1)
        return false;
    const char *whole = left->node.text + strspn(left->node.text, "+-"), *part = right->node.text;
    const size_t digits = strspn(part, DIGITS);
    return *whole && !whole[strspn(whole, DIGITS)] && digits && strchr("eE; ", part[digits]);
}

static swage_status decimal_comma(const parsed *left, const parsed *right) {
    return swg_node_fail(&left->node, SWAGE_INVALID,
                         "'%.40s,%.40s' may be a number with a decimal comma; write a point, or a "
                         "space after the comma if these are two",
                         left->node.text, right->node.text);
}

/* [0,1,2] is three numbers. [0,5, 1] and [1,05] are refused, as they may be fewer. */
static swage_status check_commas(collection *c, const parsed *item) {
    if (!c->items.n)
        return SWAGE_OK;
    const char *text = item->node.text;
    if (split_at_comma(&c->last, item)) {
        if ((text[0] == '0' && strspn(text, DIGITS) > 1) || strpbrk(text, "; "))
            return decimal_comma(&c->last, item);
        if (!c->joined[0].plain)
            c->joined[0] = c->last, c->joined[1] = *item;
    }
    c->spaced |= item->start > c->last.end + 1;
    return c->spaced && c->joined[0].plain ? decimal_comma(c->joined, c->joined + 1) : SWAGE_OK;
}

static swage_status check_key(parser *p, collection *c, const parsed *key) {
    const swg_node *node = &key->node;
    if (c->items.n && split_at_comma(&c->last, key))
        return decimal_comma(&c->last, key);
    if (node->kind != SWG_NODE_SCALAR)
        return swg_node_fail(node, SWAGE_INVALID, "a key must be a name");
    if (c->items.n >= SWG_MAX_CARD_KEYS)
        return swg_node_fail(node, SWAGE_LIMIT, "a map may have at most %d keys; use fewer",
                             SWG_MAX_CARD_KEYS);
    const size_t length = strlen(node->text);
    const unsigned *earlier = swg_map_find(&c->keys, node->text, length);
    if (earlier)
        return swg_node_fail(node, SWAGE_INVALID,
                             "'%.80s' comes twice, first on line %u; join the two", node->text,
                             *earlier);
    unsigned *line = swg_arena_copy(p->arena, &node->line, sizeof node->line);
    SWG_NEED(line);
    return swg_map_put(&c->keys, node->text, length, line);
}

/* Adds those members of `source` whose keys the map does not have yet. */
static swage_status merge_map(collection *c, const swg_node *source, const swg_node *merge) {
    if (source->kind != SWG_NODE_MAP)
        return swg_node_fail(merge, SWAGE_INVALID,
                             "the merge key << takes a map or a list of maps, as in '<<: *anchor'");
    SWG_EACH_NODE(member, source) {
        const size_t length = strlen(member->key);
        if (swg_map_find(&c->keys, member->key, length))
            continue;
        if (c->items.n >= SWG_MAX_CARD_KEYS)
            return swg_node_fail(merge, SWAGE_LIMIT, "a map may have at most %d keys; use fewer",
                                 SWG_MAX_CARD_KEYS);
        SWG_TRY(swg_map_put(&c->keys, member->key, length, (void *)&member->line));
        SWG_NEED(SWG_PUSH(c->items, *member));
    }
    return SWAGE_OK;
}

static void reverse(swg_node *items, size_t first, size_t end) {
    for (; first + 1 < end; first++, end--) {
        const swg_node kept = items[first];
        items[first] = items[end - 1];
        items[end - 1] = kept;
    }
}

/* Puts the members of the merged maps in the place of the key <<. The map's own keys win over them,
 * and an earlier map over a later one. */
static swage_status merge_maps(collection *c) {
    const size_t place = c->merge_place - 1;
    const swg_node merge = c->items.at[place];
    SWG_REMOVE(c->items, place);
    const size_t own = c->items.n;
    const bool is_list = merge.kind == SWG_NODE_LIST;
    for (size_t i = 0; i < (is_list ? merge.n : 1); i++)
        SWG_TRY(merge_map(c, is_list ? &merge.items[i] : &merge, &merge));
    /* Three reversals exchange the later keys of the map's own with the merged ones. */
    reverse(c->items.at, place, own);
    reverse(c->items.at, own, c->items.n);
    reverse(c->items.at, place, c->items.n);
    return SWAGE_OK;
}

static swage_status read_node(parser *p, size_t depth, parsed *out);

static swage_status read_items(parser *p, size_t depth, collection *c, parsed *out) {
    const bool is_map = out->node.kind == SWG_NODE_MAP;
    for (;;) {
        SWG_TRY(next(p));
        if (p->event.type == (is_map ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT))
            break;
        parsed key, item;
        if (is_map) {
            SWG_TRY(read_node(p, depth + 1, &key));
            SWG_TRY(check_key(p, c, &key));
            SWG_TRY(next(p));
        }
        SWG_TRY(read_node(p, depth + 1, &item));
        if (is_map) {
            item.node.key = key.node.text;
            item.node.line = key.node.line;
            if (key.plain && swg_same(key.node.text, "<<"))
                c->merge_place = c->items.n + 1;
        } else {
            SWG_TRY(check_commas(c, &item));
        }
        SWG_NEED(SWG_PUSH(c->items, item.node));
        out->depth = item.depth + 1 > out->depth ? item.depth + 1 : out->depth;
        c->last = item;
    }
    if (c->merge_place)
        SWG_TRY(merge_maps(c));
    out->end = p->event.end_mark.index;
    out->node.n = c->items.n;
    if (c->items.n)
        SWG_NEED(out->node.items =
                     swg_arena_copy(p->arena, c->items.at, c->items.n * sizeof(swg_node)));
    return SWAGE_OK;
}

static swage_status read_collection(parser *p, size_t depth, parsed *out) {
    const size_t before = p->size;
    out->node.kind = p->event.type == YAML_MAPPING_START_EVENT ? SWG_NODE_MAP : SWG_NODE_LIST;
    out->depth = 1;
    SWG_TRY(count(p, out, depth));
    collection c = {0};
    const swage_status status = read_items(p, depth, &c, out);
    SWG_RELEASE(c.items);
    swg_map_release(&c.keys);
    out->size = p->size - before;
    return status;
}

static const char *anchor_of(const yaml_event_t *event) {
    return (
        const char *)(event->type == YAML_SCALAR_EVENT           ? event->data.scalar.anchor
                      : event->type == YAML_SEQUENCE_START_EVENT ? event->data.sequence_start.anchor
                      : event->type == YAML_MAPPING_START_EVENT  ? event->data.mapping_start.anchor
                                                                 : NULL);
}

/* Reads the node that starts with the present event. */
static swage_status read_node(parser *p, size_t depth, parsed *out) {
    const yaml_event_t *event = &p->event;
    *out = (parsed){.node = {.file = p->file, .line = event->start_mark.line + 1, .text = ""},
                    .size = 1,
                    .start = event->start_mark.index,
                    .end = event->end_mark.index};
    const char *anchor = anchor_of(event);
    if (anchor)
        SWG_NEED(anchor = swg_arena_text(p->arena, anchor));
    if (event->type == YAML_SCALAR_EVENT || event->type == YAML_ALIAS_EVENT) {
        SWG_TRY(event->type == YAML_ALIAS_EVENT ? read_alias(p, out) : read_scalar(p, out));
        SWG_TRY(count(p, out, depth));
    } else {
        SWG_TRY(read_collection(p, depth, out));
    }
    if (!anchor)
        return SWAGE_OK;
    parsed *kept = swg_arena_copy(p->arena, out, sizeof *out);
    SWG_NEED(kept);
    return swg_map_put(&p->anchors, anchor, strlen(anchor), kept);
}

static swage_status read_stream(parser *p, swg_node *root) {
    *root = (swg_node){.file = p->file, .line = 1, .text = ""};
    do {
        SWG_TRY(next(p));
        if (p->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        parsed document;
        SWG_TRY(next(p));
        SWG_TRY(read_node(p, 0, &document));
        if (root->kind == SWG_NODE_NULL)
            *root = document.node;
        else if (document.node.kind != SWG_NODE_NULL)
            return swg_node_fail(&document.node, SWAGE_INVALID,
                                 "a second YAML document starts here, and a card is one; take "
                                 "out the line of ---");
    } while (p->event.type != YAML_STREAM_END_EVENT);
    return SWAGE_OK;
}

swage_status swg_parse_yaml(const char *text, const char *file, swg_arena *arena, swg_node *root) {
    parser p = {.text = text, .file = file, .arena = arena};
    SWG_NEED(yaml_parser_initialize(&p.yaml));
    yaml_parser_set_input_string(&p.yaml, (const unsigned char *)text, strlen(text));
    const swage_status status = read_stream(&p, root);
    yaml_event_delete(&p.event);
    yaml_parser_delete(&p.yaml);
    swg_map_release(&p.anchors);
    return status;
}
