/* From a file or a string to the readers of its sections. */
#include "io/card/card.h"

#include <stdio.h>

#include "base/nearest.h"
#include "io/card/sets.h"
#include "run/log.h"
#include "run/provenance.h"

typedef swage_status (*reader)(swg_card *card, const swg_node *node);

static swage_status read_sets(swg_card *card, const swg_node *section);

/* In the order in which they depend on each other. */
static const struct section {
    const char *name;
    reader read;
} sections[] = {
    {"Options", swg_read_first_options},
    {"FormFactorSets", read_sets},
    {"Particles", swg_read_particles},
    {"Processes", swg_read_processes},
    {"FormFactors", swg_read_schemes},
    {"PurePSVertices", swg_read_phase_space},
    {"WCSpecializations", swg_read_specializations},
    {"Options", swg_read_model_options},
    {"Weights", swg_read_weights},
    {"Columns", swg_read_columns},
    {"Histograms", swg_read_histograms},
    {"Output", swg_read_output},
    {"Options", swg_read_last_options},
};

swage_status swg_card_enter(swg_card *card, const swg_node *node) {
    char place[SWG_ERROR_SIZE / 2];
    swg_format(place, sizeof place, "%s:%u", node->file, node->line);
    SWG_NEED(card->run->place = swg_intern(card->run, place));
    return SWAGE_OK;
}

swage_status swg_card_reject(const swg_card *card, swage_status status) {
    if (!swg_switch(card->run, SWG_LENIENT))
        return status;
    swg_log(card->run, SWAGE_ERROR, "%s; it is ignored", swage_error());
    return SWAGE_OK;
}

static swage_status check_section(const swg_card *card, const swg_node *node) {
    swg_nearest nearest = {.wanted = node->key};
    swg_nearest_offer(&nearest, "Include");
    swg_nearest_offer(&nearest, "Forbid");
    for (size_t i = 0; i < SWAGE_COUNT(sections); i++)
        swg_nearest_offer(&nearest, sections[i].name);
    if (swg_same(nearest.best, node->key))
        return SWAGE_OK;
    if (swage_name(card->run, SWAGE_LIST_OPTIONS, node->key, 0))
        return swg_fail(SWAGE_UNKNOWN,
                        "unknown section: '%s'; in a run card, options go under 'Options'",
                        node->key);
    return swg_unknown(&nearest, "section");
}

static swage_status read_run_card(swg_card *card, const swg_node *root) {
    if (swg_is_set(root))
        return swg_read_set(card, root);
    /* It may make the run lenient. */
    const swg_node *options = swg_member(root, sections[0].name);
    if (options)
        SWG_TRY(sections[0].read(card, options));
    SWG_EACH_NODE(node, root)
        SWG_APPLY(card, node, check_section(card, node));
    const swg_node *include = swg_member(root, "Include"), *forbid = swg_member(root, "Forbid");
    if ((include || forbid) && swg_member(root, "Processes"))
        return swg_node_fail(include ? include : forbid, SWAGE_INVALID,
                             "%s is beside Processes; indent it, to put it inside",
                             include ? "Include" : "Forbid");
    if (include || forbid)
        SWG_TRY(swg_read_rules(card, include, forbid));
    for (size_t i = 1; i < SWAGE_COUNT(sections); i++) {
        const swg_node *node = swg_member(root, sections[i].name);
        if (node)
            SWG_TRY(sections[i].read(card, node));
    }
    return SWAGE_OK;
}

static swage_status read_option_card(swg_card *card, const swg_node *root) {
    SWG_TRY(swg_read_first_options(card, root));
    SWG_TRY(swg_read_model_options(card, root));
    return swg_read_last_options(card, root);
}

static swage_status parse_and_read(swg_card *card, const char *text, const char *name,
                                   reader read) {
    SWG_TRY(swg_parse_yaml(text, name, &card->arena, &card->root));
    if (card->root.kind == SWG_NODE_SCALAR || card->root.kind == SWG_NODE_LIST)
        return swg_card_reject(
            card, swg_node_fail(&card->root, SWAGE_INVALID,
                                "this is not a card: it must be a map, as in 'Name: {key: value}', "
                                "with a space after each colon"));
    SWG_TRY(read(card, &card->root));
    return swg_note_card(card->run, read == read_option_card ? "options" : "card", name, text);
}

static swage_status read_bytes(swage_run *run, const char *bytes, size_t n, const char *name,
                               reader read) {
    swg_card card = {.run = run};
    swg_text text = {0};
    swage_status status = swg_tidy_yaml(bytes, n, name, &text);
    if (status == SWAGE_OK)
        status = parse_and_read(&card, text.at, name, read);
    run->place = NULL;
    swg_text_release(&text);
    swg_arena_release(&card.arena);
    return status;
}

static swage_status read_file(swage_run *run, const char *path, reader read) {
    swg_text bytes = {0};
    swage_status status = swg_load_card(path, &bytes);
    if (status == SWAGE_OK)
        status = read_bytes(run, bytes.at, bytes.n, path, read);
    swg_text_release(&bytes);
    return status;
}

/* Each item is a set, or the path of a file that has one. */
static swage_status read_sets(swg_card *card, const swg_node *section) {
    size_t n = 1;
    const swg_node *items = section->kind == SWG_NODE_MAP ? section : swg_node_items(section, &n);
    for (size_t i = 0; i < n; i++) {
        const swg_node *item = &items[i];
        if (item->kind != SWG_NODE_SCALAR) {
            SWG_TRY(swg_read_set(card, item));
            continue;
        }
        const char *slash = item->text[0] == '/' ? NULL : strrchr(item->file, '/');
        const char *path =
            swg_arena_printf(&card->arena, "%.*s%s", slash ? (int)(slash + 1 - item->file) : 0,
                             item->file, item->text);
        SWG_NEED(path);
        SWG_TRY(swg_at(item, read_file(card->run, path, swg_read_set)));
    }
    return SWAGE_OK;
}

swage_status swage_read_card(swage_run *run, const char *path) {
    SWG_REQUIRE(run && path);
    return read_file(run, path, read_run_card);
}

swage_status swage_read_card_text(swage_run *run, const char *text, const char *name) {
    SWG_REQUIRE(run && text);
    return read_bytes(run, text, strlen(text), name ? name : "card", read_run_card);
}

swage_status swage_read_options(swage_run *run, const char *path) {
    SWG_REQUIRE(run && path);
    return read_file(run, path, read_option_card);
}

swage_status swage_read_options_text(swage_run *run, const char *text, const char *name) {
    SWG_REQUIRE(run && text);
    return read_bytes(run, text, strlen(text), name ? name : "options", read_option_card);
}
