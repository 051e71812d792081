/* Hammer's header record. */
#include "io/hammer/hammer.h"
#include "io/hammer/tensor.h"
#include "settings/point.h"

enum { MAX_ITEMS = 1 << 12 };
enum { FLAG = 1, INTEGER, REAL, TEXT, COMPLEX, REALS, TEXTS, MATRIX };

static swg_vector list_of(swg_table table, size_t slot) {
    swg_vector list = swg_table_vector(table, slot, 4);
    if (!swg_flat_expect(table.flat, list.n <= MAX_ITEMS, "a list is too long"))
        list.n = 0;
    return list;
}

static swg_texts texts_of(swg_table table, size_t slot) {
    const swg_vector list = list_of(table, slot);
    const char **texts = swg_vector_texts(list);
    return (swg_texts){texts, texts ? list.n : 0};
}

static swg_saved_scheme read_scheme(swg_table table) {
    const swg_vector keys = list_of(table, 3), names = list_of(table, 4);
    swg_choice *choices = SWG_FLAT_NEW(table.flat, swg_choice, keys.n);
    for (size_t i = 0; choices && i < keys.n; i++)
        choices[i] =
            (swg_choice){.key = swg_vector_text(keys, i), .name = swg_vector_text(names, i)};
    return (swg_saved_scheme){swg_table_text(table, 0), choices, choices ? keys.n : 0};
}

static swage_status read_specialization(swage_run *run, swg_table table,
                                        swg_saved_specialization *s) {
    const swg_stored_coefficient *basis = swg_hammer_basis(0);
    const swg_axis *space = NULL;
    swg_hammer_array array;
    *s = (swg_saved_specialization){
        .name = swg_table_text(table, 1), swg_table_text(table, 0), texts_of(table, 2)};
    const size_t width = 1 + s->coordinates.n;
    swg_hammer_array_read(swg_table_table(table, 3), &array);
    swg_flat_expect(table.flat,
                    array.n_axes <= 2 && array.axes[0].length == SWG_HAMMER_COEFFICIENTS &&
                        (array.n_axes == 2 ? array.axes[1].length : 1) == width,
                    "a specialization's vectors do not fit its coordinates");
    SWG_TRY(swg_flat_status(table.flat));
    SWG_TRY_AT(swg_find_axis(run, s->space, &space), "specialization %s", s->name);
    s->n_coefficients = space->n_parameters;
    swage_complex *vectors = SWG_FLAT_NEW(table.flat, swage_complex, width * s->n_coefficients);
    SWG_NEED(s->vectors = vectors);
    for (size_t i = 0; i < array.n; i++) {
        const size_t position = swg_vector_number(array.positions, i);
        const swg_stored_coefficient *stored = &basis[position / width];
        size_t parameter = 0;
        SWG_TRY(swg_axis_parameter(space, stored->name, &parameter));
        vectors[position % width * s->n_coefficients + parameter] =
            (swage_complex){stored->sign * array.values[i].re, -stored->sign * array.values[i].im};
    }
    return SWAGE_OK;
}

static swage_value read_matrix(swg_table matrix) {
    const swg_vector rows = list_of(matrix, 0);
    const double **parts = SWG_FLAT_NEW(matrix.flat, const double *, rows.n);
    size_t columns = 0;
    for (size_t r = 0; parts && r < rows.n; r++) {
        const swg_vector row = swg_table_vector(swg_vector_table(rows, r), 0, 8);
        swg_flat_expect(matrix.flat, r == 0 || row.n == columns, "a matrix is ragged");
        columns = row.n;
        parts[r] = swg_vector_doubles(row);
    }
    double *numbers = SWG_FLAT_NEW(matrix.flat, double, rows.n *columns);
    for (size_t r = 0; numbers && parts && r < rows.n; r++)
        memcpy(numbers + r * columns, parts[r], columns * sizeof *numbers);
    return (swage_value){SWAGE_VALUE_MATRIX, rows.n, columns, numbers, NULL};
}

static swage_value read_value(swg_table setting) {
    swg_flat *flat = setting.flat;
    const uint64_t tag = swg_table_number(setting, 1, 1);
    if (tag == FLAG || tag == INTEGER) {
        const uint64_t bits =
            swg_vector_number(swg_table_boxed(setting, 2, tag == FLAG ? 1 : 4, 1), 0);
        double *number = SWG_FLAT_NEW(flat, double, 1);
        if (number)
            *number = tag == FLAG ? bits != 0 : (int32_t)bits;
        return (swage_value){tag == FLAG ? SWAGE_VALUE_FLAG : SWAGE_VALUE_REAL, 1, 1, number, NULL};
    }
    if (tag == REAL || tag == COMPLEX) {
        const size_t n = tag == REAL ? 1 : 2;
        return (swage_value){tag == REAL ? SWAGE_VALUE_REAL : SWAGE_VALUE_COMPLEX, 1, n,
                             swg_vector_doubles(swg_table_boxed(setting, 2, 8, n)), NULL};
    }
    const swg_table table = swg_table_table(setting, 2);
    if (tag == REALS) {
        const swg_vector list = swg_table_vector(table, 0, 8);
        return (swage_value){SWAGE_VALUE_LIST, 1, list.n, swg_vector_doubles(list), NULL};
    }
    if (tag == TEXTS) {
        const swg_texts texts = texts_of(table, 0);
        return (swage_value){SWAGE_VALUE_TEXTS, 1, texts.n, NULL, texts.at};
    }
    if (tag == TEXT) {
        const char **text = SWG_FLAT_NEW(flat, const char *, 1);
        if (text)
            *text = swg_table_text(table, 0);
        return (swage_value){SWAGE_VALUE_TEXT, 1, 1, NULL, text};
    }
    swg_flat_expect(flat, tag == MATRIX, "a setting is of an unknown type");
    return read_matrix(table);
}

/* Takes a side from the start of a setting's path. */
static swage_side read_side(const char **path) {
    static const char *const prefixes[] = {
        [SWAGE_NUMERATOR] = "Numerator:", [SWAGE_DENOMINATOR] = "Denominator:"};
    for (swage_side side = SWAGE_NUMERATOR; side <= SWAGE_DENOMINATOR; side++) {
        if (strncmp(*path, prefixes[side], strlen(prefixes[side])) == 0) {
            *path += strlen(prefixes[side]);
            return side;
        }
    }
    return SWAGE_BOTH_SIDES;
}

/* A coefficient, a coordinate or a shift. One that has its default is left out. */
static swage_status add_value(swg_header *header, swage_side side, const swg_axis *axis,
                              const swg_saved_option *setting) {
    const swage_value *from = &setting->value;
    const swage_complex value = {from->numbers[0], from->columns == 2 ? from->numbers[1] : 0};
    size_t index = 0;
    if (axis && swg_axis_parameter(axis, setting->name, &index) == SWAGE_OK &&
        value.re == axis->defaults[index] && value.im == 0)
        return SWAGE_OK;
    const bool is_space = axis && swg_is_space(axis);
    for (swage_side own = SWAGE_NUMERATOR; own <= SWAGE_DENOMINATOR; own++) {
        if ((side == own || side == SWAGE_BOTH_SIDES) && (is_space || own == SWAGE_NUMERATOR))
            SWG_NEED(SWG_PUSH(header->values,
                              (swg_saved_value){own, setting->group, setting->name, value}));
    }
    return SWAGE_OK;
}

static swage_status read_setting(swage_run *run, swg_table table, swg_header *header) {
    const char *path = swg_table_text(table, 0);
    const swage_side side = read_side(&path);
    swg_saved_option setting = {.value = read_value(table), .changed = true};
    char *group = swg_arena_text(&header->arena, path), *colon = group ? strchr(group, ':') : NULL;
    SWG_NEED(group);
    SWG_TRY(swg_flat_status(table.flat));
    if (!colon)
        return swg_fail(SWAGE_INVALID, "malformed: the setting '%s' has no group", path);
    *colon = 0;
    setting.group = group;
    setting.name = colon + 1;
    const swg_axis *axis = swg_axes_find(run->axes, group);
    if (setting.value.numbers &&
        (setting.value.type == SWAGE_VALUE_REAL || setting.value.type == SWAGE_VALUE_COMPLEX) &&
        ((axis && axis->is_complex) || strchr(group, '@')))
        return add_value(header, side, axis, &setting);
    SWG_NEED(SWG_PUSH(header->options, setting));
    return SWAGE_OK;
}

swage_status swg_hammer_header(swage_run *run, const swage_record *payload, swg_header *header) {
    swg_flat flat;
    const swg_table root = swg_flat_root(&flat, payload->bytes, payload->size, &header->arena);
    const swg_vector schemes = list_of(root, 0), phase_space = list_of(root, 2),
                     settings = list_of(root, 3), specializations = list_of(root, 4);
    header->is_hammers = true;
    for (size_t i = 0; i < schemes.n; i++) {
        const swg_saved_scheme scheme = read_scheme(swg_vector_table(schemes, i));
        if (scheme.n_choices || !swg_same(scheme.name, SWAGE_INPUT_SCHEME))
            SWG_NEED(SWG_PUSH(header->schemes, scheme));
    }
    for (size_t k = 0; k < 2; k++) {
        const swg_vector rules = list_of(swg_table_table(root, 1), k);
        for (size_t i = 0; i < rules.n; i++)
            SWG_NEED(SWG_PUSH(header->rules[k], texts_of(swg_vector_table(rules, i), 0)));
        if (k < phase_space.n)
            header->phase_space[k] = texts_of(swg_vector_table(phase_space, k), 0);
    }
    for (size_t i = 0; i < settings.n; i++)
        SWG_TRY(read_setting(run, swg_vector_table(settings, i), header));
    for (size_t i = 0; i < specializations.n; i++) {
        swg_saved_specialization s;
        SWG_TRY(read_specialization(run, swg_vector_table(specializations, i), &s));
        SWG_NEED(SWG_PUSH(header->specializations, s));
    }
    return swg_flat_status(&flat);
}
