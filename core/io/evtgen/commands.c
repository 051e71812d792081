/* The commands of a decay file, but for those on lines. */
#include <math.h>

#include "base/nearest.h"
#include "io/evtgen/reader.h"

swage_status swg_dec_read_name(swg_dec_reader *reader, swg_dec_name **name) {
    const char *word;
    SWG_TRY(swg_words_need(&reader->words, "the name of a particle", &word));
    return swg_dec_need(reader->table, word, name);
}

/* ---- Names and symbols ---- */

static swage_status alias(swg_dec_reader *reader) {
    swg_dec_table *table = reader->table;
    const char *text;
    swg_dec_name *old, *name;
    SWG_TRY(swg_words_need(&reader->words, "the name of the alias", &text));
    SWG_TRY(swg_dec_read_name(reader, &old));
    name = swg_dec_find(table, text);
    if (name && name == table->first_alias) /* EvtGen overlooks this one repetition. */
        return SWAGE_OK;
    if (name && (name->species || name->is_alias))
        return swg_fail(SWAGE_INVALID, "%s is %s already", text,
                        name->is_alias ? "an alias" : "in the particle table");
    SWG_TRY(swg_dec_add(table, text, old->species, &name));
    name->is_alias = true;
    if (!table->first_alias)
        table->first_alias = name;
    return SWAGE_OK;
}

static swage_status charge_conjugates(swg_dec_reader *reader) {
    swg_dec_name *a, *b;
    SWG_TRY(swg_dec_read_name(reader, &a));
    SWG_TRY(swg_dec_read_name(reader, &b));
    const int32_t code = swg_dec_code(a);
    const int32_t opposite = swg_dec_find_code(reader->table, -code) ? -code : code;
    if (a->species && b->species && swg_dec_code(b) != opposite)
        return swg_fail(SWAGE_INVALID, "%s and %s are not charge conjugates", a->text, b->text);
    a->conjugate = b;
    b->conjugate = a;
    return SWAGE_OK;
}

static swage_status define(swg_dec_reader *reader) {
    const char *symbol, *word;
    SWG_TRY(swg_words_need(&reader->words, "the symbol to define", &symbol));
    SWG_TRY(swg_words_need(&reader->words, "the value of the symbol", &word));
    char *value = swg_arena_text(&reader->table->arena, word);
    SWG_NEED(value);
    return swg_map_put(&reader->table->symbols, symbol, strlen(symbol), value);
}

/* ---- Masses and line shapes ---- */

/* The limits of the mass stay those that EvtGen has derived from the particle table. */
static swage_status particle(swg_dec_reader *reader, swg_species *species) {
    const double reach = 15 * species->width;
    if (reach > 0 && isnan(species->least_mass))
        species->least_mass = species->mass - (species->range > 0 ? species->range : reach);
    if (reach > 0 && isnan(species->most_mass))
        species->most_mass = species->mass + reach;
    SWG_TRY(swg_words_number(&reader->words, "the mass", &species->mass));
    return swg_words_number(&reader->words, "the width", &species->width);
}

static swage_status least_mass(swg_dec_reader *reader, swg_species *species) {
    return swg_words_number(&reader->words, "the least mass", &species->least_mass);
}

static swage_status most_mass(swg_dec_reader *reader, swg_species *species) {
    return swg_words_number(&reader->words, "the largest mass", &species->most_mass);
}

static swage_status decay_radius(swg_dec_reader *reader, swg_species *species) {
    return swg_words_number(&reader->words, "the radius", &species->decay_radius);
}

static swage_status birth_radius(swg_dec_reader *reader, swg_species *species) {
    return swg_words_number(&reader->words, "the radius", &species->birth_radius);
}

static swage_status read_no(swg_dec_reader *reader, bool *is_no) {
    const char *word;
    SWG_TRY(swg_words_need(&reader->words, "yes or no", &word));
    *is_no = swg_same(word, "no");
    if (!*is_no && !swg_same(word, "yes"))
        return swg_fail(SWAGE_INVALID, "'%s' is neither yes nor no", word);
    return SWAGE_OK;
}

static swage_status decay_factor(swg_dec_reader *reader, swg_species *species) {
    return read_no(reader, &species->no_decay_factor);
}

static swage_status birth_factor(swg_dec_reader *reader, swg_species *species) {
    return read_no(reader, &species->no_birth_factor);
}

static swage_status partial_wave(swg_dec_reader *reader, swg_species *species) {
    enum { MOST_MOMENTUM = 20 };
    swg_dec_name *a, *b;
    int32_t momentum;
    SWG_TRY(swg_dec_read_name(reader, &a));
    SWG_TRY(swg_dec_read_name(reader, &b));
    SWG_TRY(swg_words_integer(&reader->words, "the partial wave", 0, MOST_MOMENTUM, &momentum));
    const swg_partial_wave wave = {{swg_dec_code(a), swg_dec_code(b)}, momentum, species->waves};
    species->waves = swg_arena_copy(&reader->table->arena, &wave, sizeof wave);
    SWG_NEED(species->waves);
    return SWAGE_OK;
}

/* ---- The commands ---- */

/* A command has one of these effects. */
typedef struct command {
    const char *word;
    swage_status (*read)(swg_dec_reader *reader);
    swage_status (*change)(swg_dec_reader *reader, swg_species *species);
    size_t skipped;       /* words that are for other programs */
    swg_line_shape shape; /* if it is not the default */
    swg_dec_radiation radiation;
} command;

static const command commands[] = {
    {"Decay", .read = swg_dec_decay},
    {"CDecay", .read = swg_dec_conjugate_decay},
    {"CopyDecay", .read = swg_dec_copy_decay},
    {"RemoveDecay", .read = swg_dec_remove_decay},
    {"ModelAlias", .read = swg_dec_model_alias},
    {"Alias", .read = alias},
    {"ChargeConj", .read = charge_conjugates},
    {"Define", .read = define},
    {"Particle", .change = particle},
    {"ChangeMassMin", .change = least_mass},
    {"ChangeMassMax", .change = most_mass},
    {"BlattWeisskopf", .change = decay_radius},
    {"BlattWeisskopfBirth", .change = birth_radius},
    {"IncludeDecayFactor", .change = decay_factor},
    {"IncludeBirthFactor", .change = birth_factor},
    {"SetLineshapePW", .change = partial_wave},
    {"LSNONRELBW", .shape = SWG_SHAPE_NONRELATIVISTIC},
    {"LSFLAT", .shape = SWG_SHAPE_FLAT},
    {"LSMANYDELTAFUNC", .shape = SWG_SHAPE_DELTA_FUNCTIONS},
    {"JetSetPar", .skipped = 1},
    {"PythiaGenericParam", .skipped = 1},
    {"PythiaAliasParam", .skipped = 1},
    {"PythiaBothParam", .skipped = 1},
    {"yesIncoherentBsMixing", .skipped = 2},
    {"yesPhotos", .radiation = SWG_RADIATION_EVERYWHERE},
    {"yesFSR", .radiation = SWG_RADIATION_EVERYWHERE},
    {"noPhotos", .radiation = SWG_RADIATION_NOWHERE},
    {"noFSR", .radiation = SWG_RADIATION_NOWHERE},
    {"normalPhotos", .radiation = SWG_RADIATION_BY_LINE},
    {"normalFSR", .radiation = SWG_RADIATION_BY_LINE},
};

/* A change of a particle that the table lacks is read, and has no effect. */
static swage_status change_species(swg_dec_reader *reader, const command *known) {
    swg_dec_name *name;
    SWG_TRY(swg_dec_read_name(reader, &name));
    swg_species none = {0}, *species = name->species ? name->species : &none;
    if (known->change)
        return known->change(reader, species);
    species->shape = known->shape;
    return SWAGE_OK;
}

static swage_status obey(swg_dec_reader *reader, const command *known) {
    if (known->read)
        return known->read(reader);
    if (known->change || known->shape != SWG_SHAPE_RELATIVISTIC)
        return change_species(reader, known);
    const char *word;
    for (size_t i = 0; i < known->skipped; i++)
        SWG_TRY(swg_words_need(&reader->words, "the end of a command", &word));
    if (!known->skipped)
        reader->table->radiation = known->radiation;
    return SWAGE_OK;
}

static swage_status read_command(swg_dec_reader *reader, const char *word) {
    for (size_t i = 0; i < SWAGE_COUNT(commands); i++)
        if (swg_same(word, commands[i].word))
            return obey(reader, &commands[i]);
    if (*word == '<')
        return swg_fail(SWAGE_INVALID, "this is XML; Swage reads decay files in their text form");
    if (*word == '*' || swg_same(word, "add"))
        return swg_fail(SWAGE_INVALID,
                        "this looks like a particle table: give it as ParticleTable");
    swg_nearest nearest = {.wanted = word};
    for (size_t i = 0; i < SWAGE_COUNT(commands); i++)
        swg_nearest_offer(&nearest, commands[i].word);
    (void)swg_unknown(&nearest, "command of a decay file");
    return SWAGE_INVALID; /* so that a lenient run does not go on without its denominator */
}

static swage_status read_commands(swg_dec_reader *reader) {
    for (const char *word;;) {
        SWG_TRY(swg_words_need(&reader->words, "the word End; is it cut short?", &word));
        if (swg_same(word, "End"))
            return SWAGE_OK;
        SWG_TRY(read_command(reader, word));
    }
}

swage_status swg_dec_read_decays(swg_dec_table *table, const swage_run *run, const char *file,
                                 const void *bytes, size_t n) {
    /* A line's place is saved in run files, which must not depend on the folder of a job. */
    const char *slash = strrchr(file, '/');
    swg_dec_reader reader = {
        .table = table, .registry = run->registry, .file = slash ? slash + 1 : file};
    swage_status status = swg_words_open(&reader.words, bytes, n, '#', &table->digest);
    if (status == SWAGE_OK)
        status = read_commands(&reader);
    if (status != SWAGE_OK)
        swg_prefix_error("%s:%u", file, reader.words.word_line);
    swg_words_release(&reader.words);
    swg_map_release(&reader.model_aliases);
    SWG_RELEASE(reader.statement);
    SWG_RELEASE(reader.block);
    swg_text_release(&reader.text);
    return status;
}
