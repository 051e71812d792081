/* A YAML file as JSON, for programs that read cards of their own. */
#include <errno.h>
#include <stdio.h>
#include <swage/cards.h>

#include "base/json.h"
#include "io/card/node.h"

swage_status swg_load_card(const char *path, swg_text *bytes) {
    FILE *file = fopen(path, "rbe");
    int cause = file ? 0 : errno;
    char piece[1 << 14];
    while (!cause && !feof(file) && !bytes->failed && bytes->n <= SWG_MAX_CARD_BYTES) {
        swg_text_append(bytes, piece, fread(piece, 1, sizeof piece, file));
        cause = ferror(file) ? errno : 0;
    }
    if (file)
        fclose(file);
    if (!file || cause)
        return swg_fail(SWAGE_IO, "%s: cannot read the card: %s", path, strerror(cause));
    return bytes->failed ? swg_no_memory() : SWAGE_OK;
}

/* Fills the array `pair` with a node's line and its value. */
static void describe(swg_json *json, cJSON *pair, const swg_node *node) {
    swg_json_count(json, pair, NULL, node->line);
    if (node->kind == SWG_NODE_NULL || node->kind == SWG_NODE_SCALAR) {
        swg_json_text(json, pair, NULL, node->kind == SWG_NODE_SCALAR ? node->text : NULL);
        return;
    }
    const bool is_map = node->kind == SWG_NODE_MAP;
    cJSON *items = is_map ? swg_json_object(json, pair, NULL) : swg_json_array(json, pair, NULL);
    SWG_EACH_NODE(item, node)
        describe(json, swg_json_array(json, items, is_map ? item->key : NULL), item);
}

static swage_status print_tree(const swg_node *root, char **text) {
    cJSON *pair = cJSON_CreateArray();
    SWG_NEED(pair);
    swg_json json = {0};
    describe(&json, pair, root);
    const swage_status status = swg_json_print(&json, pair, false, text);
    cJSON_Delete(pair);
    return status;
}

static swage_status convert(const char *path, swg_text *bytes, swg_text *tidy, swg_arena *arena,
                            char **json) {
    swg_node root;
    SWG_TRY(swg_load_card(path, bytes));
    SWG_TRY(swg_tidy_yaml(bytes->at, bytes->n, path, tidy));
    SWG_TRY(swg_parse_yaml(tidy->at, path, arena, &root));
    return print_tree(&root, json);
}

swage_status swage_read_yaml(const char *path, char **json) {
    SWG_REQUIRE(path && json);
    swg_text bytes = {0}, tidy = {0};
    swg_arena arena = {0};
    const swage_status status = convert(path, &bytes, &tidy, &arena, json);
    swg_text_release(&bytes);
    swg_text_release(&tidy);
    swg_arena_release(&arena);
    return status;
}
