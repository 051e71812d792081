/* The names of a table of decays. */
#include "io/evtgen/table.h"

#include "base/nearest.h"

void swg_dec_release(swg_dec_table *table) {
    SWG_RELEASE(table->names);
    swg_map_release(&table->by_text);
    swg_map_release(&table->by_code);
    swg_map_release(&table->symbols);
    swg_arena_release(&table->arena);
}

swg_dec_name *swg_dec_find(const swg_dec_table *table, const char *text) {
    return swg_map_find(&table->by_text, text, strlen(text));
}

swg_dec_name *swg_dec_find_code(const swg_dec_table *table, int32_t pdg) {
    return swg_map_find(&table->by_code, &pdg, sizeof pdg);
}

swage_status swg_dec_add(swg_dec_table *table, const char *text, swg_species *species,
                         swg_dec_name **result) {
    if (table->names.n == SWG_DEC_MAX_NAMES)
        return swg_fail(SWAGE_LIMIT, "there are over %d names of particles", SWG_DEC_MAX_NAMES);
    swg_dec_name *name = *result = SWG_NEW(&table->arena, swg_dec_name, 1);
    SWG_NEED(name && SWG_PUSH(table->names, name));
    *name = (swg_dec_name){.text = swg_arena_text(&table->arena, text), .species = species};
    SWG_NEED(name->text);
    SWG_TRY(swg_map_put(&table->by_text, text, strlen(text), name));
    if (!species)
        return SWAGE_OK;
    swg_dec_name *first = swg_dec_find_code(table, species->pdg);
    if (!first)
        return swg_map_put(&table->by_code, &species->pdg, sizeof species->pdg, name);
    name->next = first->next;
    first->next = name;
    return SWAGE_OK;
}

swage_status swg_dec_need(swg_dec_table *table, const char *text, swg_dec_name **name) {
    *name = swg_dec_find(table, text);
    return *name ? SWAGE_OK : swg_dec_add(table, text, NULL, name);
}

swg_dec_name *swg_dec_conjugate(const swg_dec_table *table, swg_dec_name *name) {
    if (name->conjugate)
        return name->conjugate;
    swg_dec_name *opposite = name->species ? swg_dec_find_code(table, -name->species->pdg) : NULL;
    if (!opposite)
        return name;
    return name->is_alias ? NULL : opposite;
}

static bool makes_two_signals(const swg_dec_line *line) {
    size_t signals = 0;
    for (size_t d = 0; d < line->n_daughters; d++)
        signals += line->daughters[d]->is_signal;
    return signals > 1 && line->fraction > 0;
}

swage_status swg_dec_mark_signal(swg_dec_table *table, const char *text) {
    swg_dec_name *name = swg_dec_find(table, text);
    if (!name || !name->species) {
        swg_nearest nearest = {.wanted = text};
        SWG_EACH(other, table->names)
            if ((*other)->is_alias && (*other)->n_lines)
                swg_nearest_offer(&nearest, (*other)->text);
        return swg_unknown(&nearest, "alias for the signal");
    }
    if (!name->n_lines)
        return swg_fail(SWAGE_INVALID,
                        "the signal %s has no decays: is the user's decay file in the list?", text);
    swg_dec_name *conjugate = swg_dec_conjugate(table, name);
    name->is_signal = true;
    if (conjugate)
        conjugate->is_signal = true;
    SWG_EACH(parent, table->names)
        for (size_t i = 0; i < (*parent)->n_lines; i++)
            table->has_signal_pairs |= makes_two_signals(&(*parent)->lines[i]);
    return SWAGE_OK;
}
