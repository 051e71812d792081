#include "io/card/node.h"

#include <math.h>

#include "base/nearest.h"
#include "base/number.h"

const swg_node *swg_member(const swg_node *map, const char *key) {
    SWG_EACH_NODE(item, map)
        if (item->key && swg_same(item->key, key))
            return item;
    return NULL;
}

swage_status swg_at(const swg_node *node, swage_status status) {
    if (status != SWAGE_OK)
        swg_prefix_error("%s:%u", node->file, node->line);
    return status;
}

static const char *hint_for(const char *text) {
    const size_t digits = strspn(text, "+-0123456789.");
    if (digits && text[digits] == ',')
        return "; write numbers with a decimal point, not a comma, and lists in [ ]";
    if (strstr(text, "\xE2\x88\x92") || strstr(text, "\xE2\x80\x93"))
        return "; write the minus sign as a plain -";
    return strchr(text, ':') ? "; a colon needs a space after it" : "";
}

static swage_status wrong(const swg_node *node, const char *wanted) {
    static const char *const kinds[] = {"empty", "", "a list", "a map"};
    const char *name = node->key ? node->key : "this";
    if (node->kind == SWG_NODE_SCALAR)
        return swg_node_fail(node, SWAGE_INVALID, "%.80s must be %s, not '%.80s'%s", name, wanted,
                             node->text, hint_for(node->text));
    return swg_node_fail(node, SWAGE_INVALID, "%.80s must be %s, but is %s%s", name, wanted,
                         kinds[node->kind], node->kind == SWG_NODE_NULL ? hint_for(name) : "");
}

swage_status swg_expect_kind(const swg_node *node, swg_node_kind kind) {
    static const char *const kinds[] = {"empty", "a name", "a list, as in [a, b]",
                                        "a map, as in {key: value}"};
    if (!node || node->kind == kind || (node->kind == SWG_NODE_NULL && kind != SWG_NODE_SCALAR))
        return SWAGE_OK;
    return wrong(node, kinds[kind]);
}

swage_status swg_expect_keys(const swg_node *map, const char *what, const char *const *keys) {
    SWG_TRY(swg_expect_kind(map, SWG_NODE_MAP));
    SWG_EACH_NODE(item, map) {
        swg_nearest nearest = {.wanted = item->key};
        const char *const *key = keys;
        for (; *key && !swg_same(*key, item->key); key++)
            swg_nearest_offer(&nearest, *key);
        if (!*key)
            return swg_at(item, swg_unknown(&nearest, "key of %s", what));
    }
    return SWAGE_OK;
}

bool swg_is_number(const swg_node *node, double *number) {
    const char *end = node->text + strlen(node->text);
    return swg_parse_double(node->text, end, number) == end && isfinite(*number);
}

bool swg_is_flag(const swg_node *node, bool *flag) {
    static const char *const words[][2] = {{"false", "true"}, {"False", "True"}, {"FALSE", "TRUE"},
                                           {"no", "yes"},     {"No", "Yes"},     {"NO", "YES"},
                                           {"off", "on"},     {"Off", "On"},     {"OFF", "ON"},
                                           {"n", "y"},        {"N", "Y"}};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        for (int value = 0; value < 2; value++)
            if (swg_same(node->text, words[i][value])) {
                *flag = value;
                return true;
            }
    return false;
}

swage_status swg_node_number(const swg_node *node, double *number) {
    return !node || swg_is_number(node, number) ? SWAGE_OK : wrong(node, "a finite number");
}

swage_status swg_node_flag(const swg_node *node, bool *flag) {
    return !node || swg_is_flag(node, flag) ? SWAGE_OK : wrong(node, "true or false");
}

swage_status swg_node_complex(const swg_node *node, swage_complex *number) {
    number->im = 0;
    if (node->kind != SWG_NODE_LIST || node->n != 2)
        return swg_is_number(node, &number->re) ? SWAGE_OK : wrong(node, "a number or [re, im]");
    SWG_TRY(swg_node_number(&node->items[0], &number->re));
    return swg_node_number(&node->items[1], &number->im);
}

const swg_node *swg_node_items(const swg_node *node, size_t *n) {
    *n = !node ? 0 : node->kind == SWG_NODE_SCALAR ? 1 : node->n;
    return !node || node->kind == SWG_NODE_SCALAR ? node : node->items;
}

swage_status swg_node_numbers(const swg_node *node, swg_arena *arena, double **numbers, size_t *n) {
    if (node && node->kind == SWG_NODE_MAP)
        return wrong(node, "a list of numbers");
    const swg_node *items = swg_node_items(node, n);
    SWG_NEED(*numbers = SWG_NEW(arena, double, *n + 1));
    for (size_t i = 0; i < *n; i++)
        SWG_TRY(swg_node_number(&items[i], *numbers + i));
    return SWAGE_OK;
}

swage_status swg_node_texts(const swg_node *node, swg_arena *arena, const char ***texts,
                            size_t *n) {
    if (node && node->kind == SWG_NODE_MAP)
        return wrong(node, "a list of names");
    const swg_node *items = swg_node_items(node, n);
    SWG_NEED(*texts = SWG_NEW(arena, const char *, *n + 1));
    for (size_t i = 0; i < *n; i++) {
        SWG_TRY(swg_expect_kind(&items[i], SWG_NODE_SCALAR));
        (*texts)[i] = items[i].text;
    }
    return SWAGE_OK;
}
