/* The header record. */
#include "io/saved/codec.h"
#include "io/saved/header.h"

/* A card can have 4096 schemes, and each brings the options of its own classes. */
enum { MAX_ITEMS = 1 << 16, MAX_ENTRIES = 1 << 22, TAG_PARTICLES = 30, TAG_COVARIANCE = 70 };

void swg_header_release(swg_header *header) {
    SWG_RELEASE(header->axes);
    SWG_RELEASE(header->rules[0]);
    SWG_RELEASE(header->rules[1]);
    SWG_RELEASE(header->schemes);
    SWG_RELEASE(header->specializations);
    SWG_RELEASE(header->options);
    SWG_RELEASE(header->values);
    SWG_RELEASE(header->credits);
    SWG_RELEASE(header->particles);
    swg_arena_release(&header->arena);
}

static bool has_texts(swage_value_type type) {
    return type == SWAGE_VALUE_TEXT || type == SWAGE_VALUE_TEXTS;
}

/* ---- Writing ---- */

static void put_texts(swg_text *out, const swg_texts *texts) {
    swg_put_texts(out, texts->at, texts->n);
}

static void put_scheme(swg_text *out, const swg_saved_scheme *scheme) {
    swg_put_text(out, scheme->name);
    swg_put_number(out, scheme->n_choices);
    for (size_t i = 0; i < scheme->n_choices; i++) {
        swg_put_text(out, scheme->choices[i].key);
        swg_put_text(out, scheme->choices[i].name);
    }
}

static void put_specialization(swg_text *out, const swg_saved_specialization *s) {
    swg_put_text(out, s->name);
    swg_put_text(out, s->space);
    put_texts(out, &s->coordinates);
    swg_put_number(out, s->n_coefficients);
    swg_put_doubles(out, (const double *)s->vectors,
                    2 * (1 + s->coordinates.n) * s->n_coefficients);
}

static void put_option(swg_text *out, const swg_saved_option *option) {
    const swage_value *value = &option->value;
    swg_put_text(out, option->group);
    swg_put_text(out, option->name);
    swg_put_number(out, option->changed);
    swg_put_number(out, value->type);
    swg_put_number(out, value->rows);
    if (has_texts(value->type)) {
        swg_put_texts(out, value->texts, value->columns);
    } else {
        swg_put_number(out, value->columns);
        swg_put_doubles(out, value->numbers, value->rows * value->columns);
    }
}

static void put_value(swg_text *out, const swg_saved_value *value) {
    swg_put_number(out, value->side == SWAGE_DENOMINATOR);
    swg_put_text(out, value->group);
    swg_put_text(out, value->name);
    swg_put_doubles(out, (const double[]){value->value.re, value->value.im}, 2);
}

static void put_credit(swg_text *out, const swg_credit *credit) {
    swg_put_text(out, credit->kind);
    swg_put_text(out, credit->name);
    swg_put_text(out, swg_or_empty(credit->text));
}

static void put_particle(swg_text *out, const swg_declaration *particle) {
    swg_put_text(out, swg_or_empty(particle->name));
    swg_put_signed(out, particle->pdg);
    swg_put_signed(out, particle->other);
}

#define PUT_LIST(out, array, put)                                                                  \
    do {                                                                                           \
        swg_put_number(out, (array).n);                                                            \
        SWG_EACH(item, array)                                                                      \
            put(out, item);                                                                        \
    } while (0)

/* A release that does not know this option would give the shifts their usual names and meaning. */
static bool has_covariance(const swg_header *header) {
    SWG_EACH(option, header->options)
        if (option->changed && swg_same(option->name, "Covariance"))
            return true;
    return false;
}

static swage_status put_header(swg_record_writer *writer, const swg_header *header) {
    swg_text *out = &writer->chunk;
    SWG_TRY(swg_record_begin(writer, SWAGE_RECORD_HEADER));
    PUT_LIST(out, header->axes, swg_put_axis_description);
    for (int k = 0; k < 2; k++)
        PUT_LIST(out, header->rules[k], put_texts);
    for (int k = 0; k < 2; k++)
        put_texts(out, &header->phase_space[k]);
    PUT_LIST(out, header->schemes, put_scheme);
    PUT_LIST(out, header->specializations, put_specialization);
    put_texts(out, &header->weight_specializations);
    PUT_LIST(out, header->options, put_option);
    PUT_LIST(out, header->values, put_value);
    PUT_LIST(out, header->credits, put_credit);
    if (header->particles.n) {
        swg_text field = {0};
        PUT_LIST(&field, header->particles, put_particle);
        swg_put_field(out, TAG_PARTICLES, &field);
    }
    swg_put_lines(out, header);
    if (has_covariance(header))
        swg_put_field(out, TAG_COVARIANCE, &(swg_text){0});
    return swg_record_end(writer);
}

swage_status swg_write_header(swg_record_writer *writer, const swage_run *run) {
    swg_header header = {0};
    swage_status status = swg_header_of(run, &header);
    if (status == SWAGE_OK)
        status = put_header(writer, &header);
    swg_header_release(&header);
    return status;
}

/* ---- Reading ---- */

static swg_texts get_texts(swg_cursor *in) {
    swg_texts texts = {0};
    texts.at = swg_get_texts(in, &texts.n);
    swg_expect(in, texts.n <= MAX_ITEMS, "a list is too long");
    return texts;
}

static swg_saved_scheme get_scheme(swg_cursor *in) {
    swg_saved_scheme scheme = {.name = swg_get_text(in)};
    swg_choice *choices = SWG_GET_LIST(in, 2, swg_choice, &scheme.n_choices);
    swg_expect(in, scheme.n_choices <= MAX_ITEMS, "a list is too long");
    for (size_t i = 0; i < scheme.n_choices; i++) {
        choices[i].key = swg_get_text(in);
        choices[i].name = swg_get_text(in);
    }
    scheme.choices = choices;
    return scheme;
}

static swg_saved_specialization get_specialization(swg_cursor *in) {
    swg_saved_specialization s = {.name = swg_get_text(in)};
    s.space = swg_get_text(in);
    s.coordinates = get_texts(in);
    s.n_coefficients = swg_get_below(in, SWG_MAX_COLUMNS + 1);
    s.vectors = (swage_complex *)swg_get_doubles(in, 2 * (1 + s.coordinates.n) * s.n_coefficients);
    return s;
}

static swg_saved_option get_option(swg_cursor *in) {
    static const size_t fixed_sizes[SWAGE_VALUE_TEXTS + 1] = {[SWAGE_VALUE_FLAG] = 1,
                                                              [SWAGE_VALUE_REAL] = 1,
                                                              [SWAGE_VALUE_COMPLEX] = 2,
                                                              [SWAGE_VALUE_TEXT] = 1};
    swg_saved_option option = {.group = swg_get_text(in)};
    swage_value *value = &option.value;
    option.name = swg_get_text(in);
    option.changed = swg_get_flag(in);
    value->type = (swage_value_type)swg_get_below(in, SWAGE_VALUE_TEXTS + 1);
    value->rows = swg_get_below(in, MAX_ITEMS);
    if (has_texts(value->type)) {
        value->texts = swg_get_texts(in, &value->columns);
    } else {
        value->columns = swg_get_below(in, UINT32_MAX);
        value->numbers = swg_get_doubles(in, value->rows * value->columns);
    }
    swg_expect(in,
               (value->rows == 1 || value->type == SWAGE_VALUE_MATRIX) &&
                   (!fixed_sizes[value->type] || value->columns == fixed_sizes[value->type]),
               "an option's size does not fit its type");
    return option;
}

static swg_saved_value get_value(swg_cursor *in) {
    swg_saved_value value = {.side = swg_get_flag(in) ? SWAGE_DENOMINATOR : SWAGE_NUMERATOR};
    value.group = swg_get_text(in);
    value.name = swg_get_text(in);
    const double *parts = swg_get_doubles(in, 2);
    if (parts)
        value.value = (swage_complex){parts[0], parts[1]};
    return value;
}

static swg_credit get_credit(swg_cursor *in) {
    swg_credit credit = {.kind = swg_get_text(in)};
    credit.name = swg_get_text(in);
    credit.text = swg_get_text(in);
    return credit;
}

static swg_declaration get_particle(swg_cursor *in) {
    const char *name = swg_get_text(in);
    swg_declaration particle = {.name = *name ? name : NULL, .mass = -1, .width = -1};
    particle.pdg = swg_get_signed(in);
    particle.other = swg_get_signed(in);
    return particle;
}

#define GET_LIST(in, array, get)                                                                   \
    for (size_t left = swg_get_below(in, MAX_ENTRIES + 1); left && !(in)->problem; left--)         \
    SWG_NEED(SWG_PUSH(array, get(in)))

swage_status swg_read_header(swg_record_reader *reader, swg_header *header) {
    swg_cursor cursor, *in = &cursor;
    SWG_TRY(swg_record_head(reader, &header->arena, in));
    GET_LIST(in, header->axes, swg_get_axis_description);
    for (int k = 0; k < 2; k++)
        GET_LIST(in, header->rules[k], get_texts);
    for (int k = 0; k < 2; k++)
        header->phase_space[k] = get_texts(in);
    GET_LIST(in, header->schemes, get_scheme);
    GET_LIST(in, header->specializations, get_specialization);
    header->weight_specializations = get_texts(in);
    GET_LIST(in, header->options, get_option);
    GET_LIST(in, header->values, get_value);
    GET_LIST(in, header->credits, get_credit);
    swg_cursor field;
    if (swg_get_field(in, TAG_PARTICLES, &field)) {
        GET_LIST(&field, header->particles, get_particle);
        swg_expect(in, !field.problem, field.problem);
    }
    swg_get_lines(in, header);
    swg_get_field(in, TAG_COVARIANCE, &field); /* it is empty */
    return swg_record_finish(reader, in);
}
