/* The lines of a decay file: reading, copying and removing them.
 *
 * Experiments have particles and models of their own. So a line with an unknown word is kept with
 * its problem, and only an event that needs it brings that up. */
#include <math.h>

#include "base/number.h"
#include "event/codes.h"
#include "io/evtgen/reader.h"
#include "registry/models.h"

enum { MAX_WORDS = SWG_DEC_MAX_DAUGHTERS + SWG_MAX_ARGUMENTS };

static swage_status spend(swg_dec_table *table, size_t bytes) {
    table->memory += bytes;
    if (table->memory > SWG_DEC_MAX_MEMORY)
        return swg_fail(SWAGE_LIMIT, "the lines take over %d MiB", SWG_DEC_MAX_MEMORY >> 20);
    return SWAGE_OK;
}

static void put_word(swg_dec_reader *reader, const char *word) {
    swg_text_append(&reader->text, " ", reader->text.n > 0);
    swg_text_append(&reader->text, word, strlen(word));
}

/* Moves the words that have been put together into the table. */
static swage_status keep_words(swg_dec_reader *reader, const char **text) {
    SWG_TRY(spend(reader->table, reader->text.n));
    *text = reader->text.failed ? NULL : swg_arena_text(&reader->table->arena, reader->text.at);
    reader->text.n = 0;
    SWG_NEED(*text);
    return SWAGE_OK;
}

/* Reads the words from `first` up to a semicolon. */
static swage_status read_statement(swg_dec_reader *reader, const char *first) {
    reader->statement.n = 0;
    for (const char *word = first; !swg_same(word, ";");) {
        if (swg_same(word, "Enddecay") || swg_same(word, "End"))
            return swg_fail(SWAGE_INVALID, "a semicolon is missing before %s", word);
        if (reader->statement.n == MAX_WORDS)
            return swg_fail(SWAGE_LIMIT, "a line has over %d words", MAX_WORDS);
        SWG_NEED(SWG_PUSH(reader->statement, word));
        SWG_TRY(swg_words_need(&reader->words, "a semicolon", &word));
    }
    return reader->statement.n ? SWAGE_OK : swg_fail(SWAGE_INVALID, "a semicolon has no line");
}

/* ---- The model ---- */

static const swg_file_line *find_model_alias(const swg_dec_reader *reader, const char *word) {
    return swg_map_find(&reader->model_aliases, word, strlen(word));
}

/* Fills in an entry's model from its n words. */
static swage_status read_model(swg_dec_reader *reader, const char *const *words, size_t n,
                               swg_file_line *entry) {
    swg_arena *arena = &reader->table->arena;
    size_t used = 1;
    const swg_model *model =
        swg_registry_model(reader->registry, words[0], n > 1 ? words[1] : NULL, &used);
    for (size_t i = 0; i < n; i++) {
        if (model && i >= used && swg_is_model_word(reader->registry, words[i]))
            return swg_fail(SWAGE_INVALID,
                            "the model %s is among the arguments of %s: is a "
                            "semicolon missing?",
                            words[i], words[0]);
        put_word(reader, words[i]);
    }
    SWG_TRY(keep_words(reader, &entry->model));
    SWG_TRY(spend(reader->table, n * (sizeof(double) + SWAGE_NUMBER_SIZE)));
    const swage_status status = swg_parse_line(reader->registry, words, n, arena, &entry->line);
    if (status == SWAGE_OK || status == SWAGE_NO_MEMORY)
        return status;
    entry->problem = swg_arena_text(arena, swage_error());
    SWG_NEED(entry->problem);
    return SWAGE_OK;
}

swage_status swg_dec_model_alias(swg_dec_reader *reader) {
    const char *name, *first;
    SWG_TRY(swg_words_need(&reader->words, "the name of the alias", &name));
    SWG_TRY(swg_words_need(&reader->words, "the model", &first));
    SWG_TRY(read_statement(reader, first));
    swg_file_line *entry = SWG_NEW(&reader->table->arena, swg_file_line, 1);
    SWG_NEED(entry);
    SWG_TRY(spend(reader->table, sizeof *entry));
    SWG_TRY(read_model(reader, reader->statement.at, reader->statement.n, entry));
    if (find_model_alias(reader, name)) /* The first one holds. */
        return SWAGE_OK;
    return swg_map_put(&reader->model_aliases, name, strlen(name), entry);
}

static bool asks_for_radiation(const char *word) {
    return swg_same(word, "PHOTOS") || swg_same(word, "FSR");
}

static bool is_flag(const char *word) {
    return asks_for_radiation(word) || swg_same(word, "VERBOSE") || swg_same(word, "SUMMARY");
}

/* Reads the flags, the model and the arguments, which start at a word of the statement. */
static swage_status read_ending(swg_dec_reader *reader, size_t at, swg_dec_line *line) {
    const char **words = reader->statement.at;
    const size_t n = reader->statement.n;
    for (; at < n && is_flag(words[at]); at++)
        line->radiates |= asks_for_radiation(words[at]);
    if (at == n)
        return swg_fail(SWAGE_INVALID, "a line has no model");
    const swg_file_line *alias = find_model_alias(reader, words[at]);
    if (alias && at + 1 < n)
        return swg_fail(SWAGE_INVALID, "%s takes no arguments: is a semicolon missing?", words[at]);
    if (alias) {
        line->entry = *alias;
        return SWAGE_OK;
    }
    for (size_t i = at + 1; i < n; i++) {
        const char *value = swg_map_find(&reader->table->symbols, words[i], strlen(words[i]));
        words[i] = value ? value : words[i];
    }
    return read_model(reader, words + at, n - at, &line->entry);
}

/* ---- The daughters ---- */

static bool starts_with_number(const char *word) {
    double number;
    return strchr("+-.0123456789", *word) && swg_parse_double(word, word + strlen(word), &number);
}

/* The daughters end at a flag or a model. A model that no plugin knows is the first word that is
 * no particle, among those that come last before the numbers and symbols. */
static size_t count_daughters(const swg_dec_reader *reader) {
    const char *const *words = reader->statement.at;
    size_t after_particles = 0;
    for (size_t i = 0; i < reader->statement.n && !starts_with_number(words[i]); i++) {
        const swg_dec_name *name = swg_dec_find(reader->table, words[i]);
        if (i > after_particles &&
            swg_map_find(&reader->table->symbols, words[i], strlen(words[i])))
            break;
        if (name && (name->species || name->is_alias))
            after_particles = i + 1;
        else if (is_flag(words[i]) || find_model_alias(reader, words[i]) ||
                 swg_is_model_word(reader->registry, words[i]))
            return i;
    }
    return after_particles;
}

/* Derives what follows from a line's parent and daughters. */
static swage_status describe(swg_dec_reader *reader, const swg_dec_name *parent,
                             swg_dec_line *line) {
    line->signature = line->n_photons = 0;
    line->unknown = NULL;
    put_word(reader, parent->text);
    put_word(reader, "->");
    for (size_t d = 0; d < line->n_daughters; d++) {
        const swg_dec_name *daughter = line->daughters[d];
        put_word(reader, daughter->text);
        if (!daughter->species)
            line->unknown = daughter;
        else if (daughter->species->pdg == SWG_PHOTON)
            line->n_photons++;
        else
            line->signature += swg_dec_signature(daughter->species->pdg);
    }
    SWG_TRY(spend(reader->table, sizeof *line + line->n_daughters * sizeof(swg_dec_name *)));
    return keep_words(reader, &line->entry.decay);
}

static bool is_semileptonic(const swg_dec_line *line) {
    size_t leptons = 0, neutrinos = 0;
    for (size_t d = 0; d < line->n_daughters; d++) {
        leptons += swg_is_charged_lepton(swg_dec_code(line->daughters[d]));
        neutrinos += swg_is_neutrino(swg_dec_code(line->daughters[d]));
    }
    return line->n_daughters == 3 && leptons == 1 && neutrinos == 1;
}

static swage_status check_line(const swg_dec_name *parent, const swg_dec_line *line) {
    const swage_model *model = line->entry.line.model;
    if (line->unknown || !parent->species || !model || model->flags & SWAGE_MODEL_OWN_DAUGHTERS)
        return SWAGE_OK;
    int charge = -parent->species->three_charge;
    for (size_t d = 0; d < line->n_daughters; d++)
        charge += line->daughters[d]->species->three_charge;
    if (charge != 0)
        return swg_fail(SWAGE_INVALID, "%s does not conserve charge", line->entry.decay);
    if (model->form_factors && is_semileptonic(line) &&
        !(swg_is_charged_lepton(swg_dec_code(line->daughters[1])) &&
          swg_is_neutrino(swg_dec_code(line->daughters[2]))))
        return swg_fail(SWAGE_INVALID,
                        "%s needs the order hadron, charged lepton, neutrino, not %s", model->name,
                        line->entry.decay);
    return SWAGE_OK;
}

/* ---- Blocks ---- */

static swage_status read_fraction(const char *word, double *fraction) {
    const char *end = word + strlen(word);
    if (word[strspn(word, "+.0123456789")] || swg_parse_double(word, end, fraction) != end ||
        !isfinite(*fraction))
        return swg_fail(SWAGE_INVALID,
                        "a line starts with its fraction, a plain decimal such as "
                        "0.001, and a block ends with Enddecay; '%s' is neither",
                        word);
    return SWAGE_OK;
}

static swage_status read_line(swg_dec_reader *reader, const swg_dec_name *parent, const char *word,
                              swg_dec_line *line) {
    swg_arena *arena = &reader->table->arena;
    const unsigned number = reader->words.word_line;
    SWG_TRY(read_fraction(word, &line->fraction));
    SWG_TRY(swg_words_need(&reader->words, "the daughters", &word));
    SWG_TRY(read_statement(reader, word));
    line->n_daughters = count_daughters(reader);
    if (line->n_daughters > SWG_DEC_MAX_DAUGHTERS)
        return swg_fail(SWAGE_LIMIT, "a line has over %d daughters", SWG_DEC_MAX_DAUGHTERS);
    line->daughters = SWG_NEW(arena, swg_dec_name *, line->n_daughters);
    SWG_NEED(line->daughters);
    for (size_t d = 0; d < line->n_daughters; d++)
        SWG_TRY(swg_dec_need(reader->table, reader->statement.at[d], &line->daughters[d]));
    SWG_TRY(read_ending(reader, line->n_daughters, line));
    line->entry.place = swg_arena_printf(arena, "%s:%u", reader->file, number);
    SWG_NEED(line->entry.place);
    SWG_TRY(describe(reader, parent, line));
    return check_line(parent, line);
}

static void normalize(swg_dec_name *parent) {
    double sum = 0;
    for (size_t i = 0; i < parent->n_lines; i++)
        sum += parent->lines[i].fraction;
    for (size_t i = 0; sum > 0 && i < parent->n_lines; i++)
        parent->lines[i].fraction /= sum;
}

static swage_status set_lines(swg_dec_table *table, swg_dec_name *parent, const swg_dec_line *lines,
                              size_t n) {
    parent->lines = swg_arena_copy(&table->arena, lines, n * sizeof *lines);
    parent->n_lines = parent->lines ? n : 0;
    SWG_NEED(parent->lines);
    return SWAGE_OK;
}

swage_status swg_dec_decay(swg_dec_reader *reader) {
    swg_dec_name *parent;
    SWG_TRY(swg_dec_read_name(reader, &parent));
    reader->block.n = 0;
    for (const char *word;;) {
        SWG_TRY(swg_words_need(&reader->words, "Enddecay", &word));
        if (swg_same(word, "Enddecay"))
            break;
        swg_dec_line line = {0};
        SWG_TRY(read_line(reader, parent, word, &line));
        SWG_NEED(SWG_PUSH(reader->block, line));
    }
    SWG_TRY(set_lines(reader->table, parent, reader->block.at, reader->block.n));
    normalize(parent);
    return SWAGE_OK;
}

swage_status swg_dec_copy_decay(swg_dec_reader *reader) {
    swg_dec_name *parent, *source;
    SWG_TRY(swg_dec_read_name(reader, &parent));
    SWG_TRY(swg_dec_read_name(reader, &source));
    SWG_TRY(set_lines(reader->table, parent, source->lines, source->n_lines));
    for (size_t i = 0; i < parent->n_lines; i++)
        SWG_TRY(describe(reader, parent, &parent->lines[i]));
    return SWAGE_OK;
}

static swage_status conjugate(const swg_dec_table *table, swg_dec_name **name) {
    swg_dec_name *other = swg_dec_conjugate(table, *name);
    if (!other)
        return swg_fail(SWAGE_INVALID,
                        "CDecay needs the conjugate of the alias %s, which no "
                        "ChargeConj gives",
                        (*name)->text);
    *name = other;
    return SWAGE_OK;
}

swage_status swg_dec_conjugate_decay(swg_dec_reader *reader) {
    swg_dec_table *table = reader->table;
    swg_dec_name *parent;
    SWG_TRY(swg_dec_read_name(reader, &parent));
    swg_dec_name *source = parent;
    SWG_TRY(conjugate(table, &source));
    SWG_TRY(set_lines(table, parent, source->lines, source->n_lines));
    for (size_t i = 0; i < parent->n_lines; i++) {
        swg_dec_line *line = &parent->lines[i];
        line->daughters = swg_arena_copy(&table->arena, line->daughters,
                                         line->n_daughters * sizeof(swg_dec_name *));
        SWG_NEED(line->daughters);
        for (size_t d = 0; d < line->n_daughters; d++)
            SWG_TRY(conjugate(table, &line->daughters[d]));
        SWG_TRY(describe(reader, parent, line));
    }
    return SWAGE_OK;
}

/* Whether a line's daughters are the words of the statement, in any order. */
static bool has_daughters(const swg_dec_reader *reader, const swg_dec_line *line) {
    if (line->n_daughters != reader->statement.n)
        return false;
    bool is_taken[SWG_DEC_MAX_DAUGHTERS] = {false};
    SWG_EACH(word, reader->statement) {
        size_t d = 0;
        while (d < line->n_daughters && (is_taken[d] || !swg_same(line->daughters[d]->text, *word)))
            d++;
        if (d == line->n_daughters)
            return false;
        is_taken[d] = true;
    }
    return true;
}

static swage_status remove_line(swg_dec_reader *reader, swg_dec_name *parent) {
    SWG_TRY(spend(reader->table, parent->n_lines)); /* This bounds the time of many removals. */
    for (size_t i = parent->n_lines; i-- > 0;) {
        if (has_daughters(reader, &parent->lines[i])) {
            swg_remove(parent->lines, &parent->n_lines, i, sizeof *parent->lines);
            normalize(parent);
            return SWAGE_OK;
        }
    }
    return parent->species ? swg_fail(SWAGE_INVALID, "%s has no such line to remove", parent->text)
                           : SWAGE_OK;
}

swage_status swg_dec_remove_decay(swg_dec_reader *reader) {
    swg_dec_name *parent;
    SWG_TRY(swg_dec_read_name(reader, &parent));
    for (const char *word;;) {
        SWG_TRY(swg_words_need(&reader->words, "Enddecay", &word));
        if (swg_same(word, "Enddecay"))
            return SWAGE_OK;
        SWG_TRY(read_statement(reader, word));
        SWG_TRY(remove_line(reader, parent));
    }
}
