/* The section Particles: new particles, and further codes for any. */
#include <math.h>

#include "io/card/card.h"
#include "settings/particles.h"

static swage_status read_code(const swg_node *node, int32_t *pdg) {
    double number = 0;
    if (!swg_is_number(node, &number) || number != floor(number) || number == 0 ||
        fabs(number) > INT32_MAX)
        return swg_node_fail(node, SWAGE_INVALID, "'%.40s' is no PDG code", node->text);
    *pdg = (int32_t)number;
    return SWAGE_OK;
}

/* Finds the code of an entry without `Code`, whose key is a code or names one known particle. */
static swage_status find_code(const swg_card *card, const swg_node *entry, int32_t *pdg) {
    int32_t codes[2] = {0};
    const size_t n = swage_run_particle_codes(card->run, entry->key, codes, 2);
    if (n == 1 || (n == 2 && codes[0] == -codes[1]))
        *pdg = n == 1 ? codes[0] : abs(codes[0]);
    else
        *pdg = swg_single_code(card->run, entry->key);
    if (*pdg)
        return SWAGE_OK;
    if (n > 0)
        return swg_node_fail(entry, SWAGE_INVALID,
                             "%s stands for several particles: add the charge to its name",
                             entry->key);
    return swg_node_fail(entry, SWAGE_INVALID,
                         "%.40s is no known particle, so it needs a Code, as in {Code: 441, Mass: "
                         "2.9841}",
                         entry->key);
}

/* The value is an option of the group, so that it is saved and compared as these are. */
static swage_status read_value(swg_card *card, const swg_node *node, const char *group,
                               int32_t pdg) {
    double value = 0;
    char name[16];
    if (!node)
        return SWAGE_OK;
    SWG_TRY(swg_node_number(node, &value));
    swg_format(name, sizeof name, "(%d)", abs(pdg));
    SWG_APPLY(card, node, swage_set_real(card->run, group, name, value));
    return SWAGE_OK;
}

static swage_status read_other_codes(swg_card *card, const swg_node *node, int32_t pdg) {
    size_t n = 0;
    if (node && node->kind == SWG_NODE_MAP)
        return swg_expect_kind(node, SWG_NODE_LIST);
    const swg_node *items = node ? swg_node_items(node, &n) : NULL;
    for (size_t i = 0; i < n; i++) {
        int32_t other = 0;
        SWG_TRY(read_code(&items[i], &other));
        SWG_APPLY(card, &items[i],
                  swage_add_other_code(card->run, abs(pdg), pdg < 0 ? -other : other));
    }
    return SWAGE_OK;
}

static swage_status read_state(swg_card *card, const swg_node *entry, const swg_node *state) {
    static const char *const keys[] = {"Code", "Mass", "Width", "OtherCodes", NULL};
    SWG_TRY(swg_expect_keys(state, "a particle", keys));
    const swg_node *code = swg_member(state, "Code");
    int32_t pdg = 0;
    SWG_TRY(code ? read_code(code, &pdg) : find_code(card, entry, &pdg));
    if (code)
        SWG_APPLY(card, code, swage_name_particle(card->run, entry->key, pdg));
    SWG_TRY(read_value(card, swg_member(state, "Mass"), "Masses", pdg));
    SWG_TRY(read_value(card, swg_member(state, "Width"), "Widths", pdg));
    return read_other_codes(card, swg_member(state, "OtherCodes"), pdg);
}

swage_status swg_read_particles(swg_card *card, const swg_node *section) {
    SWG_TRY(swg_expect_kind(section, SWG_NODE_MAP));
    SWG_EACH_NODE(entry, section) {
        const bool is_family = entry->kind == SWG_NODE_LIST;
        for (size_t i = 0; i < (is_family ? entry->n : 1); i++)
            SWG_TRY(read_state(card, entry, is_family ? &entry->items[i] : entry));
    }
    return SWAGE_OK;
}
