/* The option card: groups of named values. */
#include "io/card/card.h"

/* ---- Values ---- */

/* What an option is that the run does not know yet, by the look of its value. */
static swage_value_type guess_type(const swg_node *node) {
    double number;
    bool flag;
    if (node->kind != SWG_NODE_LIST)
        return swg_is_flag(node, &flag)       ? SWAGE_VALUE_FLAG
               : swg_is_number(node, &number) ? SWAGE_VALUE_REAL
                                              : SWAGE_VALUE_TEXT;
    SWG_EACH_NODE(item, node)
        if (!swg_is_number(item, &number))
            return item->kind == SWG_NODE_LIST ? SWAGE_VALUE_MATRIX : SWAGE_VALUE_TEXTS;
    return SWAGE_VALUE_LIST;
}

static swage_status read_matrix(swg_card *card, const swg_node *node, swage_value *value) {
    SWG_EACH_NODE(row, node) {
        SWG_TRY(swg_expect_kind(row, SWG_NODE_LIST));
        if (row->n != node->items[0].n)
            return swg_node_fail(row, SWAGE_INVALID,
                                 "this row of %s has %zu numbers, but the first has %zu", node->key,
                                 row->n, node->items[0].n);
    }
    value->rows = node->n;
    value->columns = node->items[0].n;
    double *numbers = SWG_NEW(&card->arena, double, value->rows * value->columns + 1);
    SWG_NEED(value->numbers = numbers);
    SWG_EACH_NODE(row, node)
        SWG_EACH_NODE(item, row)
            SWG_TRY(swg_node_number(item, numbers++));
    return SWAGE_OK;
}

/* The option's type says whether "1" and "y" are text. Whether the shape fits is for the run. */
static swage_status read_value(swg_card *card, const swg_node *node, swage_value_type type,
                               swage_value *value) {
    const bool is_list = node->kind == SWG_NODE_LIST;
    *value = (swage_value){.type = type, .rows = 1, .columns = 1};
    if (type == SWAGE_VALUE_TEXT || type == SWAGE_VALUE_TEXTS) {
        const char **texts;
        if (!is_list)
            SWG_TRY(swg_expect_kind(node, SWG_NODE_SCALAR));
        SWG_TRY(swg_node_texts(node, &card->arena, &texts, &value->columns));
        value->type = is_list ? SWAGE_VALUE_TEXTS : SWAGE_VALUE_TEXT;
        value->texts = texts;
        return SWAGE_OK;
    }
    double *numbers = SWG_NEW(&card->arena, double, 2);
    SWG_NEED(value->numbers = numbers);
    if (type == SWAGE_VALUE_FLAG) {
        bool flag = false;
        SWG_TRY(swg_node_flag(node, &flag));
        numbers[0] = flag;
    } else if (type == SWAGE_VALUE_COMPLEX) {
        swage_complex z;
        SWG_TRY(swg_node_complex(node, &z));
        numbers[0] = z.re;
        numbers[1] = z.im;
        value->columns = 2;
    } else if (!is_list || type == SWAGE_VALUE_REAL) {
        value->type = SWAGE_VALUE_REAL;
        SWG_TRY(swg_node_number(node, numbers));
    } else if (node->n && node->items[0].kind == SWG_NODE_LIST) {
        value->type = SWAGE_VALUE_MATRIX;
        SWG_TRY(read_matrix(card, node, value));
    } else {
        value->type = SWAGE_VALUE_LIST;
        SWG_TRY(swg_node_numbers(node, &card->arena, &numbers, &value->columns));
        value->numbers = numbers;
    }
    return SWAGE_OK;
}

/* `like` is the group to ask for the option's type. */
static swage_status set_option(swg_card *card, const swg_node *group, const char *like,
                               const swg_node *option) {
    swage_value value;
    const bool known =
        swage_get_option(card->run, like, option->key, &value, NULL, NULL) == SWAGE_OK;
    SWG_TRY(read_value(card, option, known ? value.type : guess_type(option), &value));
    SWG_APPLY(card, option, swage_set_option(card->run, group->key, option->key, &value));
    return SWAGE_OK;
}

/* ---- Groups ---- */

/* Options that decide which shifts a class has. They come after its parameters, which they name,
 * and before the shifts. */
static const char *const variation_options[] = {"Vary", "VaryErrors", "VaryCovariance", "VaryOrder",
                                                "ErrNames"};

enum { SHIFTS = 1 + SWAGE_COUNT(variation_options) };

static unsigned char turn_of(const swage_run *run, const char *group, const char *name) {
    for (size_t i = 0; i < SWAGE_COUNT(variation_options); i++)
        if (swg_same(name, variation_options[i]))
            return 1 + i;
    const char *parameter;
    for (size_t i = 0; (parameter = swage_name(run, SWAGE_LIST_PARAMETERS, group, i)); i++)
        if (swg_same(name, parameter))
            return SHIFTS;
    return swage_get_option(run, group, name, NULL, NULL, NULL) == SWAGE_OK ? 0 : SHIFTS;
}

static swage_status read_group(swg_card *card, const swg_node *group) {
    const swage_status shape = swg_expect_kind(group, SWG_NODE_MAP);
    if (shape != SWAGE_OK)
        return swg_card_reject(card, shape);
    unsigned char *turns = swg_arena_zeros(&card->arena, group->n + 1, 1);
    /* A copy of a class exists only once it has been named. Until then its original stands in. */
    const char *like = group->key;
    if (!swage_name(card->run, SWAGE_LIST_OPTIONS, like, 0))
        like = swg_arena_printf(&card->arena, "%.*s", (int)strcspn(like, "_"), like);
    SWG_NEED(turns && like);
    for (size_t i = 0; i < group->n; i++)
        turns[i] = turn_of(card->run, like, group->items[i].key);
    for (unsigned turn = 0; turn <= SHIFTS; turn++)
        for (size_t i = 0; i < group->n; i++)
            if (turns[i] == turn)
                SWG_TRY(set_option(card, group, like, &group->items[i]));
    return SWAGE_OK;
}

static swage_status read_side(swg_card *card, const swg_node *side) {
    swage_point *point = swage_run_point(
        card->run, swg_same(side->key, "Numerator") ? SWAGE_NUMERATOR : SWAGE_DENOMINATOR);
    SWG_TRY(swg_expect_kind(side, SWG_NODE_MAP));
    SWG_EACH_NODE(group, side) {
        SWG_TRY(swg_expect_kind(group, SWG_NODE_MAP));
        SWG_EACH_NODE(parameter, group) {
            swage_complex z;
            SWG_TRY(swg_node_complex(parameter, &z));
            SWG_APPLY(card, parameter,
                      swage_point_set(point, group->key, parameter->key, z.re, z.im));
        }
    }
    return SWAGE_OK;
}

typedef enum stage { FIRST, MODEL, SIDES, LAST } stage;

/* `Swage` says how to treat the rest. The general switches are last, because applying a
 * specialization changes them, and those of histograms exist only by then. */
static stage stage_of(const char *group) {
    if (swg_same(group, "Swage"))
        return FIRST;
    if (swg_same(group, "Numerator") || swg_same(group, "Denominator"))
        return SIDES;
    return swg_same(group, "Hammer") || swg_same(group, "Histos") ? LAST : MODEL;
}

static swage_status read_stage(swg_card *card, const swg_node *section, stage which) {
    SWG_TRY(swg_expect_kind(section, SWG_NODE_MAP));
    SWG_EACH_NODE(group, section)
        if (stage_of(group->key) == which)
            SWG_TRY(which == SIDES ? read_side(card, group) : read_group(card, group));
    return SWAGE_OK;
}

swage_status swg_read_first_options(swg_card *card, const swg_node *section) {
    return read_stage(card, section, FIRST);
}

swage_status swg_read_model_options(swg_card *card, const swg_node *section) {
    SWG_TRY(read_stage(card, section, MODEL));
    return read_stage(card, section, SIDES);
}

swage_status swg_read_last_options(swg_card *card, const swg_node *section) {
    return read_stage(card, section, LAST);
}
