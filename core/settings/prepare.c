/* From a class's options to the plugin's parameters, and from those to columns of form factors. */
#include <math.h>
#include <swage/vector.h>

#include "settings/classes.h"
#include "settings/directions.h"

/* Writes an option's numbers, which are in GeV, to its member of the plugin's struct. */
static void write_member(const swage_option *option, const swage_value *value,
                         const double *numbers, char *member) {
    if (option->type == SWAGE_OPTION_FLAG)
        memcpy(member, &(bool){numbers[0] != 0}, sizeof(bool));
    else if (option->type == SWAGE_OPTION_LIST)
        memcpy(member, &(swage_reals){numbers, value->columns}, sizeof(swage_reals));
    else if (option->type == SWAGE_OPTION_MATRIX)
        memcpy(member, &(swage_matrix){numbers, value->rows, value->columns}, sizeof(swage_matrix));
    else
        memcpy(member, numbers, value->columns * sizeof *numbers);
}

swage_status swg_make_parameters(swg_class *class, const swg_element *elements,
                                 const double *shifts, size_t n, void **result,
                                 swage_ff_setup *setup) {
    const swg_parametrization *entry = class->parametrization;
    const swage_ff_type *type = entry->type;
    swg_arena *arena = &class->prepared.arena;
    const size_t k = type->variations ? type->variations->n_names : 0;
    *setup = (swage_ff_setup){sizeof *setup, entry->prefix, entry->data, 1, 0, k, k};
    SWG_TRY(swg_parse_unit(swg_core_option(class, SWG_UNITS)->texts[0], &setup->unit, NULL));
    char *parameters = swg_arena_aligned(arena, 1, type->parameters_size);
    SWG_NEED(parameters);
    for (size_t o = 0; o < type->n_options; o++) {
        const swage_option *option = &type->options[o];
        const swage_value *value = &class->settings[o].now.value;
        if (option->type == SWAGE_OPTION_TEXT) {
            const char *text = swg_arena_text(arena, value->texts[0]);
            SWG_NEED(text);
            memcpy(parameters + option->offset, &text, sizeof text);
            continue;
        }
        const size_t count = value->rows * value->columns;
        double *numbers = swg_arena_copy(arena, value->numbers, count * sizeof *numbers);
        SWG_NEED(numbers);
        for (size_t i = 0; i < n; i++)
            if (elements[i].option == o)
                numbers[elements[i].index] += shifts[i];
        for (size_t i = 0; option->dimension && i < count; i++)
            numbers[i] *= pow(setup->unit, option->dimension);
        write_member(option, value, numbers, parameters + option->offset);
    }
    const char *complaint = type->prepare ? type->prepare(parameters, setup) : NULL;
    if (complaint)
        return swg_fail(SWAGE_INVALID, "%s", complaint);
    *result = parameters;
    return SWAGE_OK;
}

static swage_status prepare_derivatives(const swage_run *run, swg_class *class,
                                        swage_ff_setup *setup) {
    swg_prepared *prepared = &class->prepared;
    swage_value directions;
    SWG_TRY(swg_var_directions(run, class, setup, &directions));
    const swage_value *matrix = &directions;
    const size_t k = prepared->columns - 1;
    if (matrix->rows < setup->n_parameters)
        return swg_fail(SWAGE_INVALID, "%s has %zu rows, and needs one for each of %zu parameters",
                        class->parametrization->variations->matrix, matrix->rows,
                        setup->n_parameters);
    prepared->n_sources = setup->n_parameters;
    prepared->direct = setup->n_parameters == k;
    for (size_t j = 0; j < k; j++) {
        for (size_t p = 0; p < setup->n_parameters; p++) {
            const bool counts = j < setup->n_columns && j < matrix->columns;
            const double weight = counts ? matrix->numbers[p * matrix->columns + j] : 0;
            prepared->direct = prepared->direct && weight == (p == j);
            SWG_NEED(weight == 0 || SWG_PUSH(prepared->mixing, (swg_mixing){p, 1 + j, weight}));
        }
    }
    return SWAGE_OK;
}

static swage_status prepare(swage_run *run, swg_class *class) {
    swg_prepared *prepared = &class->prepared;
    const swg_transition *transition =
        swg_registry_transition(run->registry, class->parametrization->prefix);
    if (!transition)
        return swg_fail(SWAGE_UNKNOWN, "no amplitude plugin declares the transition %s",
                        class->parametrization->prefix);
    swg_arena_reset(&prepared->arena);
    prepared->transition = transition->type;
    prepared->width = transition->type->n_components * (transition->type->is_complex ? 2 : 1);
    prepared->columns = class->axis ? class->axis->n_columns : 1;
    prepared->n_sources = prepared->mixing.n = 0;
    prepared->displaced = NULL;
    prepared->direct = false;
    swage_ff_setup setup;
    SWG_TRY(swg_make_parameters(class, NULL, NULL, 0, &prepared->central, &setup));
    prepared->zeros = setup.zeros;
    if (!class->parametrization->variations)
        return swg_prepare_differences(run, class);
    return class->parametrization->set ? swg_prepare_set(run, class)
                                       : prepare_derivatives(run, class, &setup);
}

swage_status swg_class_prepare(swage_run *run, swg_class *class) {
    if (!class->prepared.ready) {
        SWG_TRY_AT(prepare(run, class), "%s%s%s", swg_or_empty(class->place),
                   class->place ? ": " : "", class->key);
        class->prepared.ready = true;
    }
    return SWAGE_OK;
}

size_t swg_class_rows(const swg_class *class, bool variations) {
    const swg_prepared *prepared = &class->prepared;
    if (!variations || !class->axis)
        return prepared->width;
    return prepared->width * (prepared->columns + (prepared->direct ? 0 : 1 + prepared->n_sources));
}

/* `raw` has the central values, then the sources. Displaced ones become differences here. */
SWAGE_KERNEL(mix, in->isa,
             (const swg_prepared *prepared, const swage_recoil *in, swage_row *raw, swage_row *out),
             (prepared, in, raw, out)) {
    const size_t width = prepared->width, rows_each = prepared->transition->is_complex ? 2 : 1;
    for (size_t row = 0; row < width; row++) {
        if (prepared->zeros >> (row / rows_each) & 1)
            continue;
        SWAGE_EACH(i, in->n) {
            const swage_vec central = swage_load(raw[row] + i);
            const swage_vec origin = prepared->displaced ? central : swage_splat(0);
            const swg_mixing *term = prepared->mixing.at;
            size_t left = prepared->mixing.n;
            swage_store(out[row] + i, central);
            for (size_t column = 1; column < prepared->columns; column++) {
                swage_vec sum = swage_splat(0);
                for (; left && term->column == column; left--, term++)
                    sum += term->weight *
                           (swage_load(raw[(1 + term->source) * width + row] + i) - origin);
                swage_store(out[column * width + row] + i, sum);
            }
        }
    }
}

void swg_class_evaluate(const swg_class *class, const swage_recoil *in, bool variations,
                        swage_row *out) {
    const swg_prepared *prepared = &class->prepared;
    const swage_ff_type *type = class->parametrization->type;
    swage_row *raw = out + prepared->width * prepared->columns;
    if (prepared->displaced) /* each set of parameters may leave other components unwritten */
        memset(out, 0, swg_class_rows(class, variations) * sizeof *out);
    if (!variations || !class->axis) {
        type->evaluate(prepared->central, in, out);
    } else if (prepared->direct) {
        type->variations->differentiate(prepared->central, in, out);
    } else if (prepared->displaced) {
        type->evaluate(prepared->central, in, raw);
        for (size_t s = 0; s < prepared->n_sources; s++)
            type->evaluate(prepared->displaced[s], in, raw + (1 + s) * prepared->width);
        mix(prepared, in, raw, out);
    } else {
        type->variations->differentiate(prepared->central, in, raw);
        mix(prepared, in, raw, out);
    }
}
