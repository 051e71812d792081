/* EvtGen's particle table. */
#include <math.h>

#include "io/evtgen/words.h"

static swage_status add_particle(swg_dec_table *table, const swg_dec_particle *row) {
    if (swg_dec_find(table, row->name))
        return swg_fail(SWAGE_INVALID, "the table has the particle %s twice", row->name);
    swg_species *species = SWG_NEW(&table->arena, swg_species, 1);
    SWG_NEED(species);
    *species = (swg_species){.pdg = row->pdg,
                             .mass = row->mass,
                             .width = row->width,
                             .range = row->range,
                             .three_charge = row->three_charge,
                             .two_spin = row->two_spin,
                             .least_mass = NAN,
                             .most_mass = NAN,
                             .decay_radius = NAN,
                             .birth_radius = NAN};
    swg_dec_name *name;
    return swg_dec_add(table, row->name, species, &name);
}

swage_status swg_dec_add_default_particles(swg_dec_table *table) {
    for (const swg_dec_particle *row = swg_dec_particles; row->name; row++)
        SWG_TRY(add_particle(table, row));
    return SWAGE_OK;
}

static swage_status skip(swg_words *words, size_t n) {
    const char *word;
    while (n--)
        SWG_TRY(swg_words_need(words, "the end of a row", &word));
    return SWAGE_OK;
}

/* add p Particle NAME CODE MASS WIDTH RANGE 3xCHARGE 2xSPIN CTAU PYTHIA_CODE */
static swage_status read_row(swg_dec_table *table, const swage_run *run, swg_words *words) {
    enum { MOST_UNITS = 1000 };
    swg_dec_particle row;
    int32_t charge, spin;
    SWG_TRY(skip(words, 2));
    SWG_TRY(swg_words_need(words, "a particle's name", &row.name));
    SWG_TRY(swg_words_integer(words, "the code", -INT32_MAX, INT32_MAX, &row.pdg));
    SWG_TRY(swg_words_number(words, "the mass", &row.mass));
    SWG_TRY(swg_words_number(words, "the width", &row.width));
    SWG_TRY(swg_words_number(words, "the range of the mass", &row.range));
    SWG_TRY(swg_words_integer(words, "three times the charge", -MOST_UNITS, MOST_UNITS, &charge));
    SWG_TRY(swg_words_integer(words, "twice the spin", -MOST_UNITS, MOST_UNITS, &spin));
    SWG_TRY(swg_words_number(words, "the lifetime", &(double){0}));
    SWG_TRY(swg_words_number(words, "Pythia's code", &(double){0}));
    row.pdg = swage_usual_code(run, row.pdg);
    row.three_charge = charge;
    row.two_spin = spin;
    return add_particle(table, &row);
}

static swage_status read_rows(swg_dec_table *table, const swage_run *run, swg_words *words) {
    for (const char *word;;) {
        SWG_TRY(swg_words_next(words, &word));
        if (!word || swg_same(word, "end"))
            return table->names.n ? SWAGE_OK : swg_fail(SWAGE_INVALID, "it has no particle");
        if (!swg_same(word, "add"))
            return swg_fail(SWAGE_INVALID,
                            "a row of a particle table starts with 'add', not with '%s'", word);
        SWG_TRY(read_row(table, run, words));
    }
}

swage_status swg_dec_read_particles(swg_dec_table *table, const swage_run *run, const char *file,
                                    const void *bytes, size_t n) {
    swg_words words;
    swage_status status = swg_words_open(&words, bytes, n, '*', &table->digest);
    if (status == SWAGE_OK)
        status = read_rows(table, run, &words);
    if (status != SWAGE_OK)
        swg_prefix_error("%s:%u", file, words.word_line);
    swg_words_release(&words);
    return status;
}
