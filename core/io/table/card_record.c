/* Reads the keys `Layout` and `Record` of the card's `Columns` section. */
#include "io/table/card_columns.h"

#include "base/nearest.h"

/* A layout is a `Record` that has a name. The card's own keys override its keys. */
static const struct layout {
    const char *name, *record;
    bool has_lost_photons;
} layouts[] = {
    {"NanoAOD",
     "{Stem: GenPart, Momentum: {pt: _pt, eta: _eta, phi: _phi, m: _mass}, Code: $_pdgId, "
     "Status: $_status, Mother: $_genPartIdxMother}",
     true},
    {"EDM4hep",
     "{Stem: Particle, Momentum: {px: .momentum.x, py: .momentum.y, pz: .momentum.z, m: .mass}, "
     "Code: $.PDG, Status: $.generatorStatus, "
     "Daughters: {Begin: $.daughters_begin, End: $.daughters_end, Index: _$_daughters.index}}",
     false},
};

typedef struct record_reader {
    swg_columns_reader *r;
    const swg_node *own;   /* the card's `Record`, or NULL */
    const swg_node *place; /* that or `Layout`, for messages */
    swg_node layout;
    const char *stem;
} record_reader;

/* The layout's nodes are put on the line that names it, so that messages point there. */
static swage_status read_layout(record_reader *rr, const swg_node *node, swg_arena *arena) {
    SWG_TRY(swg_expect_kind(node, SWG_NODE_SCALAR));
    swg_nearest nearest = {.wanted = node->text};
    for (const struct layout *layout = layouts; layout < layouts + SWAGE_COUNT(layouts); layout++) {
        swg_nearest_offer(&nearest, layout->name);
        if (!swg_same(layout->name, node->text))
            continue;
        const size_t before = node->line ? node->line - 1 : 0, length = strlen(layout->record);
        char *text = SWG_NEW(arena, char, before + length + 1);
        SWG_NEED(text);
        memset(text, '\n', before);
        memcpy(text + before, layout->record, length + 1);
        rr->r->columns->lost_photons = layout->has_lost_photons;
        return swg_parse_yaml(text, node->file, arena, &rr->layout);
    }
    return swg_at(node, swg_unknown(&nearest, "Layout (there are NanoAOD and EDM4hep; Record "
                                              "and Particles describe any other)"));
}

/* What the `Record` says, or else the section, or else the layout. NULL also stands for `~`. */
static const swg_node *find(const record_reader *rr, const char *key) {
    const swg_node *node = swg_member(rr->own, key);
    node = node ? node : swg_member(rr->r->section, key);
    node = node ? node : swg_member(&rr->layout, key);
    return node && node->kind != SWG_NODE_NULL ? node : NULL;
}

static swage_status need_array(const record_reader *rr, const swg_node *node, int *index) {
    *index = SWG_ABSENT;
    if (!node || node->kind == SWG_NODE_NULL)
        return SWAGE_OK;
    SWG_TRY(swg_expect_kind(node, SWG_NODE_SCALAR));
    return swg_need_column(rr->r, node, (swg_column_name){rr->stem, node->text, false},
                           SWAGE_USE_ARRAY, index);
}

static swage_status read_relatives(const record_reader *rr, swg_record *record) {
    static const char *const keys[] = {"Begin", "End", "Index", NULL};
    /* The card's way to link the particles replaces the layout's. */
    const bool is_own = swg_member(rr->own, "Mother") || swg_member(rr->own, "Daughters");
    const swg_node *map = is_own ? rr->own : &rr->layout, *daughters = swg_member(map, "Daughters");
    if (daughters)
        SWG_TRY(swg_expect_keys(daughters, "Daughters", keys));
    SWG_TRY(need_array(rr, swg_member(map, "Mother"), &record->mother));
    SWG_TRY(need_array(rr, swg_member(daughters, "Begin"), &record->begin));
    SWG_TRY(need_array(rr, swg_member(daughters, "End"), &record->end));
    SWG_TRY(need_array(rr, swg_member(daughters, "Index"), &record->index));
    const bool has_range = record->begin != SWG_ABSENT && record->end != SWG_ABSENT;
    if (record->mother != SWG_ABSENT ? daughters && daughters->n : !has_range)
        return swg_node_fail(rr->place, SWAGE_INVALID,
                             "Record needs either Mother, the array of the mothers' indices, or "
                             "Daughters with Begin and End");
    const swg_node *first = swg_member(rr->own, "FirstIndex");
    SWG_TRY(swg_node_number(first, &record->first_index));
    if (record->first_index != 0 && record->first_index != 1)
        return swg_node_fail(first, SWAGE_INVALID, "FirstIndex must be 0 or 1");
    return SWAGE_OK;
}

static swage_status refuse_slots(const swg_node *section) {
    static const char *const keys[] = {"Particles", "Alternatives", "Photons", "Sign"};
    for (size_t i = 0; i < SWAGE_COUNT(keys); i++)
        if (swg_member(section, keys[i]))
            return swg_node_fail(swg_member(section, keys[i]), SWAGE_INVALID,
                                 "%s does not go with Layout or Record, whose arrays hold all "
                                 "particles with their codes",
                                 keys[i]);
    return SWAGE_OK;
}

static swage_status read_record(record_reader *rr, swg_arena *arena) {
    static const char *const keys[] = {"Stem",   "Momentum",  "Code",       "Status",
                                       "Mother", "Daughters", "FirstIndex", NULL};
    swg_record *record = &rr->r->columns->record;
    const swg_node *layout = swg_member(rr->r->section, "Layout");
    rr->place = rr->own ? rr->own : layout;
    SWG_TRY(refuse_slots(rr->r->section));
    if (rr->own)
        SWG_TRY(swg_expect_keys(rr->own, "Record", keys));
    if (layout)
        SWG_TRY(read_layout(rr, layout, arena));
    SWG_TRY(swg_expect_kind(find(rr, "Stem"), SWG_NODE_SCALAR));
    rr->stem = find(rr, "Stem") ? find(rr, "Stem")->text : "";
    SWG_TRY(swg_read_components(rr->r, rr->place, find(rr, "Momentum"), rr->stem, SWAGE_USE_ARRAY,
                                &record->momentum));
    SWG_TRY(need_array(rr, find(rr, "Code"), &record->code));
    if (record->code == SWG_ABSENT)
        return swg_node_fail(rr->place, SWAGE_INVALID,
                             "Record needs Code: the array of the PDG codes");
    SWG_TRY(need_array(rr, find(rr, "Status"), &record->status));
    return read_relatives(rr, record);
}

swage_status swg_read_record_keys(swg_columns_reader *r) {
    record_reader rr = {.r = r, .own = swg_member(r->section, "Record"), .layout = {.text = ""}};
    swg_arena arena = {0};
    r->columns->has_record = true;
    const swage_status status = read_record(&rr, &arena);
    swg_arena_release(&arena);
    return status;
}
