/* Reading the card's `Output` section. Its names are checked when a sheet is made, since options
 * that are set after the card can still give a class its variations. */
#include "io/card/card.h"
#include "io/sheet/output.h"

typedef struct setting {
    const char *group, *name, *place;
    swage_complex value;
} setting;

typedef struct entry {
    enum entry_kind { POINT, VARIATIONS, PROCESS, OBSERVABLE } kind;
    const char *name, *place;
    double step;         /* of variations */
    size_t first, count; /* the settings of a point */
} entry;

typedef struct output {
    SWG_ARRAY(entry) entries;
    SWG_ARRAY(setting) settings;
    swg_arena arena;
} output;

static const char *place_of(output *o, const swg_node *node) {
    return swg_arena_printf(&o->arena, "%s:%u", node->file, node->line);
}

static swage_status add_entry(output *o, const swg_node *node, entry new) {
    new.name = swg_arena_text(&o->arena, new.name);
    new.place = place_of(o, node);
    SWG_NEED(new.name &&new.place &&SWG_PUSH(o->entries, new));
    return SWAGE_OK;
}

static swage_status add_setting(output *o, const swg_node *node, const char *group,
                                size_t group_length, const char *name) {
    setting new = {.group = swg_arena_printf(&o->arena, "%.*s", (int)group_length, group),
                   .name = swg_arena_text(&o->arena, name),
                   .place = place_of(o, node)};
    SWG_TRY(swg_node_complex(node, &new.value));
    SWG_NEED(new.group &&new.name &&new.place &&SWG_PUSH(o->settings, new));
    return SWAGE_OK;
}

/* Either GROUP:NAME: VALUE, as in the flags, or GROUP: {NAME: VALUE}, as in the options. */
static swage_status read_setting(output *o, const swg_node *node) {
    const char *colon = strchr(node->key, ':');
    if (colon)
        return add_setting(o, node, node->key, (size_t)(colon - node->key), colon + 1);
    if (node->kind != SWG_NODE_MAP)
        return swg_node_fail(node, SWAGE_INVALID,
                             "'%.80s' is not a parameter; write a point like "
                             "tensor: {BtoCTauNu:T_qLlL: 0.2}",
                             node->key);
    SWG_EACH_NODE(parameter, node)
        SWG_TRY(add_setting(o, parameter, node->key, strlen(node->key), parameter->key));
    return SWAGE_OK;
}

static swage_status read_points(output *o, const swg_node *points) {
    SWG_TRY(swg_expect_kind(points, SWG_NODE_MAP));
    SWG_EACH_NODE(point, points) {
        entry new = {.kind = POINT, .name = point->key, .first = o->settings.n};
        SWG_TRY(swg_expect_kind(point, SWG_NODE_MAP));
        SWG_EACH_NODE(node, point)
            SWG_TRY(read_setting(o, node));
        new.count = o->settings.n - new.first;
        SWG_TRY(add_entry(o, point, new));
    }
    return SWAGE_OK;
}

/* One name, or a list of them. */
static swage_status read_names(output *o, const swg_node *node, enum entry_kind kind) {
    const char **names = NULL;
    size_t n = 0;
    if (!node)
        return SWAGE_OK;
    SWG_TRY(swg_node_texts(node, &o->arena, &names, &n));
    for (size_t i = 0; i < n; i++)
        SWG_TRY(add_entry(o, node, (entry){.kind = kind, .name = names[i], .step = 1}));
    return SWAGE_OK;
}

/* Classes, or a map from each class to its step. */
static swage_status read_variations(output *o, const swg_node *node) {
    if (!node || node->kind != SWG_NODE_MAP)
        return read_names(o, node, VARIATIONS);
    SWG_EACH_NODE(class, node) {
        entry new = {.kind = VARIATIONS, .name = class->key};
        SWG_TRY(swg_node_number(class, &new.step));
        SWG_TRY(add_entry(o, class, new));
    }
    return SWAGE_OK;
}

static swage_status read_section(output *o, const swg_node *section) {
    static const char *const keys[] = {"Points", "Variations", "WeightsOf", "Observables", NULL};
    SWG_TRY(swg_expect_keys(section, "Output", keys));
    SWG_TRY(read_points(o, swg_member(section, "Points")));
    SWG_TRY(read_variations(o, swg_member(section, "Variations")));
    SWG_TRY(read_names(o, swg_member(section, "WeightsOf"), PROCESS));
    return read_names(o, swg_member(section, "Observables"), OBSERVABLE);
}

static void release(void *data) {
    output *o = data;
    if (!o)
        return;
    SWG_RELEASE(o->entries);
    SWG_RELEASE(o->settings);
    swg_arena_release(&o->arena);
    free(o);
}

swage_status swg_read_output(swg_card *card, const swg_node *section) {
    output *o = calloc(1, sizeof *o);
    SWG_NEED(o);
    const swage_status status = read_section(o, section);
    release(status == SWAGE_OK ? card->run->output.data : o);
    if (status == SWAGE_OK)
        card->run->output = (swg_attachment){o, release};
    return status;
}

/* ---- Applying it ---- */

static swage_status move_point(const output *o, const entry *named, swage_point *point) {
    for (size_t i = named->first; i < named->first + named->count; i++) {
        const setting *s = &o->settings.at[i];
        SWG_TRY_AT(swage_point_set(point, s->group, s->name, s->value.re, s->value.im), "%s",
                   s->place);
    }
    return SWAGE_OK;
}

static swage_status add_to_sheet(const entry *e, const swage_point *point, swage_sheet *sheet) {
    if (e->kind == POINT)
        return swage_sheet_add_point(sheet, e->name, point);
    if (e->kind == VARIATIONS)
        return swage_sheet_add_variations(sheet, e->name, e->step);
    return e->kind == PROCESS ? swage_sheet_add_process(sheet, e->name)
                              : swage_sheet_add_observable(sheet, e->name);
}

static swage_status add_entries(const output *o, const swage_point *base, swage_point *point,
                                swage_sheet *sheet) {
    SWG_EACH(e, o->entries) {
        SWG_TRY(swage_point_copy(point, base));
        SWG_TRY(move_point(o, e, point));
        SWG_TRY_AT(add_to_sheet(e, point, sheet), "%s", e->place);
    }
    return SWAGE_OK;
}

swage_status swg_add_card_output(swage_run *run, const swage_point *base, swage_sheet *sheet) {
    if (!run->output.data)
        return SWAGE_OK;
    swage_point *point = NULL;
    SWG_TRY(swage_point_new(run, &point));
    const swage_status status = add_entries(run->output.data, base, point, sheet);
    swage_point_free(point);
    return status;
}
