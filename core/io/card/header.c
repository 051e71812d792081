/* The four sections of Hammer's header card. The shape of each is checked before the old one is
 * cleared. */
#include <strings.h>

#include "io/card/card.h"
#include "run/log.h"

/* A list or a map whose items are names. */
static swage_status expect_names(const swg_node *node, swg_node_kind kind) {
    SWG_TRY(swg_expect_kind(node, kind));
    SWG_EACH_NODE(item, node)
        SWG_TRY(swg_expect_kind(item, SWG_NODE_SCALAR));
    return SWAGE_OK;
}

/* ---- Processes ---- */

static swage_status check_rules(const swg_node *rules) {
    SWG_TRY(swg_expect_kind(rules, SWG_NODE_LIST));
    SWG_EACH_NODE(rule, rules)
        SWG_TRY(rule->kind == SWG_NODE_LIST ? expect_names(rule, SWG_NODE_LIST)
                                            : swg_expect_kind(rule, SWG_NODE_SCALAR));
    return SWAGE_OK;
}

static swage_status add_rules(swg_card *card, const swg_node *rules,
                              swage_status (*add)(swage_run *, const char *const *, size_t)) {
    SWG_EACH_NODE(rule, rules) {
        const char **vertices;
        size_t n;
        SWG_TRY(swg_node_texts(rule, &card->arena, &vertices, &n));
        SWG_APPLY(card, rule, add(card->run, vertices, n));
    }
    return SWAGE_OK;
}

swage_status swg_read_rules(swg_card *card, const swg_node *include, const swg_node *forbid) {
    swage_status shape;
    if ((shape = check_rules(include)) || (shape = check_rules(forbid)))
        return swg_card_reject(card, shape);
    swage_clear_processes(card->run);
    SWG_TRY(add_rules(card, include, swage_include));
    return add_rules(card, forbid, swage_forbid);
}

swage_status swg_read_processes(swg_card *card, const swg_node *section) {
    static const char *const keys[] = {"Include", "Forbid", NULL};
    const swage_status shape = swg_expect_keys(section, section->key, keys);
    if (shape != SWAGE_OK)
        return swg_card_reject(card, shape);
    return swg_read_rules(card, swg_member(section, keys[0]), swg_member(section, keys[1]));
}

/* ---- FormFactors ---- */

/* The keys of the Denominator that are no decays. */
static const char DECAY_FILE[] = "DecayFile", PARTICLE_TABLE[] = "ParticleTable",
                  SIGNAL[] = "Signal";

static bool is_about_files(const swg_node *node) {
    return swg_same(node->key, DECAY_FILE) || swg_same(node->key, PARTICLE_TABLE) ||
           swg_same(node->key, SIGNAL);
}

static swage_status check_denominator(const swg_node *input) {
    SWG_TRY(swg_expect_kind(input, SWG_NODE_MAP));
    SWG_EACH_NODE(item, input) {
        if (is_about_files(item) && !swg_same(item->key, PARTICLE_TABLE) && item->n)
            SWG_TRY(expect_names(item, SWG_NODE_LIST));
        else
            SWG_TRY(swg_expect_kind(item, SWG_NODE_SCALAR));
        if (!is_about_files(item) && strncasecmp(item->key, "Dec", 3) == 0)
            return swg_node_fail(item, SWAGE_INVALID, "unknown key '%s'; did you mean '%s'?",
                                 item->key, DECAY_FILE);
    }
    return SWAGE_OK;
}

/* A path is relative to the card. */
static const char *path_of(swg_card *card, const swg_node *node, const char *path) {
    const char *slash = *path == '/' ? NULL : strrchr(node->file, '/');
    return swg_arena_printf(&card->arena, "%.*s%s", slash ? (int)(slash + 1 - node->file) : 0,
                            node->file, path);
}

static swage_status read_decay_files(swg_card *card, const swg_node *section,
                                     const swg_node *input) {
    const swg_node *files = swg_member(input, DECAY_FILE),
                   *table = swg_member(input, PARTICLE_TABLE);
    const char **paths, **signals, *table_path = NULL;
    size_t n_paths, n_signals;
    SWG_TRY(swg_node_texts(files, &card->arena, &paths, &n_paths));
    SWG_TRY(swg_node_texts(swg_member(input, SIGNAL), &card->arena, &signals, &n_signals));
    for (size_t i = 0; files && i < n_paths; i++)
        SWG_NEED(paths[i] = path_of(card, files, paths[i]));
    if (table)
        SWG_NEED(table_path = path_of(card, table, table->text));
    const swg_node *place = files ? files : input;
    SWG_APPLY(card, place ? place : section,
              swage_set_decay_files(card->run, paths, n_paths, table_path, signals, n_signals));
    return SWAGE_OK;
}

static swage_status check_schemes(const swg_node *section, const swg_node *schemes,
                                  const swg_node *input) {
    static const char *const keys[] = {"NumeratorSchemes", "Denominator", NULL};
    SWG_TRY(swg_expect_keys(section, section->key, keys));
    SWG_TRY(swg_expect_kind(schemes, SWG_NODE_MAP));
    SWG_EACH_NODE(scheme, schemes) {
        if (swg_same(scheme->key, SWAGE_INPUT_SCHEME))
            return swg_node_fail(scheme, SWAGE_INVALID,
                                 "Denominator goes beside NumeratorSchemes, not inside it; check "
                                 "the indentation");
        if (scheme->kind == SWG_NODE_MAP && swg_member(scheme, DECAY_FILE))
            return swg_node_fail(scheme, SWAGE_INVALID,
                                 "only the Denominator takes a DecayFile; a scheme can have a "
                                 "line, as in 'BD: HQET2 1.185 1.081'");
        SWG_TRY(expect_names(scheme, SWG_NODE_MAP));
    }
    return check_denominator(input);
}

static swage_status add_scheme(swg_card *card, const swg_node *scheme) {
    SWG_APPLY(card, scheme, swage_add_to_scheme(card->run, scheme->key, NULL, NULL, 0));
    SWG_EACH_NODE(choice, scheme)
        if (!swg_same(scheme->key, SWAGE_INPUT_SCHEME) || !is_about_files(choice))
            SWG_APPLY(card, choice,
                      swage_add_to_scheme(card->run, scheme->key, &choice->key, &choice->text, 1));
    return SWAGE_OK;
}

swage_status swg_read_schemes(swg_card *card, const swg_node *section) {
    swage_run *run = card->run;
    const swg_node *schemes = swg_member(section, "NumeratorSchemes");
    const swg_node *input = swg_member(section, SWAGE_INPUT_SCHEME);
    const swage_status shape = check_schemes(section, schemes, input);
    if (shape != SWAGE_OK)
        return swg_card_reject(card, shape);
    for (size_t i = run->schemes.n; i-- > 0;)
        SWG_APPLY(card, section, swage_remove_scheme(run, run->schemes.at[i].name));
    if (run->input_scheme.choices.n)
        SWG_APPLY(card, section, swage_remove_scheme(run, SWAGE_INPUT_SCHEME));
    SWG_TRY(read_decay_files(card, section, input));
    SWG_EACH_NODE(scheme, schemes)
        SWG_TRY(add_scheme(card, scheme));
    return input ? add_scheme(card, input) : SWAGE_OK;
}

/* ---- PurePSVertices ---- */

swage_status swg_read_phase_space(swg_card *card, const swg_node *section) {
    static const char *const keys[] = {"Numerator", "Denominator", NULL};
    swage_status shape = swg_expect_keys(section, section->key, keys);
    SWG_EACH_NODE(side, section)
        shape = shape != SWAGE_OK ? shape : expect_names(side, SWG_NODE_LIST);
    if (shape != SWAGE_OK)
        return swg_card_reject(card, shape);
    swage_clear_phase_space(card->run, SWAGE_BOTH_SIDES);
    SWG_EACH_NODE(list, section) {
        const swage_side side = swg_same(list->key, keys[0]) ? SWAGE_NUMERATOR : SWAGE_DENOMINATOR;
        SWG_EACH_NODE(vertex, list)
            SWG_APPLY(card, vertex, swage_add_phase_space(card->run, side, vertex->text));
    }
    return SWAGE_OK;
}

/* ---- WCSpecializations ---- */

static swage_status set_vector(swg_card *card, const char *name, const char *space,
                               const swg_node *vector) {
    const bool named = vector->kind != SWG_NODE_LIST;
    if (named)
        SWG_TRY(swg_expect_kind(vector, SWG_NODE_MAP));
    const char **names = SWG_NEW(&card->arena, const char *, vector->n + 1);
    swage_complex *values = SWG_NEW(&card->arena, swage_complex, vector->n + 1);
    SWG_NEED(names && values);
    for (size_t i = 0; i < vector->n; i++) {
        names[i] = vector->items[i].key;
        SWG_TRY(swg_node_complex(&vector->items[i], &values[i]));
    }
    const char *coordinate = swg_same(vector->key, "Origin") ? NULL : vector->key;
    SWG_APPLY(card, vector,
              swage_set_specialization(card->run, name, space, coordinate, named ? names : NULL,
                                       values, vector->n));
    return SWAGE_OK;
}

static swage_status add_specialization(swg_card *card, const char *name, const swg_node *space) {
    SWG_TRY(swg_expect_kind(space, SWG_NODE_MAP));
    const swg_node *list = swg_member(space, "Coords");
    const char **coordinates, **keys;
    size_t n;
    SWG_TRY(swg_node_texts(list, &card->arena, &coordinates, &n));
    SWG_NEED(keys = SWG_NEW(&card->arena, const char *, n + 3));
    keys[0] = "Coords";
    keys[1] = "Origin";
    for (size_t i = 0; i < n; i++) {
        keys[i + 2] = coordinates[i];
        if (swg_same(coordinates[i], keys[0]) || swg_same(coordinates[i], keys[1]))
            return swg_node_fail(list, SWAGE_INVALID, "a coordinate cannot be called %s",
                                 coordinates[i]);
    }
    SWG_TRY(swg_tolerate(card->run, swg_expect_keys(space, "a specialization", keys)));
    SWG_APPLY(card, space, swage_add_specialization(card->run, name, space->key, coordinates, n));
    SWG_EACH_NODE(vector, space)
        if (vector != list)
            SWG_TRY(set_vector(card, name, space->key, vector));
    return SWAGE_OK;
}

swage_status swg_read_specializations(swg_card *card, const swg_node *section) {
    SWG_TRY(swg_expect_kind(section, SWG_NODE_MAP));
    SWG_APPLY(card, section, swage_remove_specialization(card->run, NULL, false));
    SWG_EACH_NODE(specialization, section) {
        SWG_TRY(swg_expect_kind(specialization, SWG_NODE_MAP));
        SWG_EACH_NODE(space, specialization)
            SWG_TRY(add_specialization(card, specialization->key, space));
    }
    return SWAGE_OK;
}
