#include "registry/sets.h"

#include <math.h>

#include "base/nearest.h"
#include "tensor/eigen.h"

static bool suits(const swage_ff_value *value, swage_option_type type) {
    const size_t count = value->rows * value->columns;
    if (type == SWAGE_OPTION_TEXT)
        return value->text;
    if (count && !value->numbers)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!isfinite(value->numbers[i]))
            return false;
    if (type == SWAGE_OPTION_MATRIX)
        return true;
    return value->rows == 1 &&
           (type == SWAGE_OPTION_LIST || count == (type == SWAGE_OPTION_COMPLEX ? 2 : 1));
}

static swage_status replace_default(const swage_ff_value *value, const char *form,
                                    swage_option *options, size_t n) {
    swg_nearest nearest = {.wanted = value->name};
    for (swage_option *option = options; option < options + n; option++) {
        swg_nearest_offer(&nearest, option->name);
        if (!swg_same(option->name, value->name))
            continue;
        if (!suits(value, option->type))
            return swg_fail(SWAGE_INVALID, "the value of %s is not of that option's type",
                            value->name);
        option->defaults = value->numbers;
        option->rows = value->rows;
        option->columns = value->columns;
        option->text = value->text;
        return SWAGE_OK;
    }
    return swg_unknown(&nearest, "option of %s", form);
}

static swage_status derive_type(swg_arena *arena, const swage_ff_set *set,
                                const swage_ff_type *form, const swage_ff_type **result) {
    swage_ff_type *type = swg_arena_copy(arena, form, sizeof *form);
    swage_option *options = SWG_NEW(arena, swage_option, form->n_options);
    SWG_NEED(type && options);
    for (size_t i = 0; i < form->n_options; i++)
        options[i] = form->options[i];
    for (size_t i = 0; i < set->n_values; i++)
        SWG_TRY(replace_default(&set->values[i], set->form, options, form->n_options));
    type->name = set->name;
    type->help = set->help;
    type->cite = set->cite;
    type->options = options;
    *result = type;
    return SWAGE_OK;
}

/* A constraint among the parameters leaves a direction without an error, which is no variation. */
static swage_status count_variations(const swage_ff_set *set, size_t *count) {
    if (set->n_parameters > SWG_MAX_SET_PARAMETERS)
        return swg_fail(SWAGE_LIMIT, "it has over %d parameters", SWG_MAX_SET_PARAMETERS);
    *count = set->n_directions;
    if (set->covariance)
        SWG_TRY_AT(swg_covariance_root(set->covariance, set->n_parameters, NULL, count),
                   "covariance");
    if (*count == 0)
        return swg_fail(SWAGE_INVALID, "its covariance is 0; leave that out");
    if (*count > SWG_MAX_SET_VARIATIONS)
        return swg_fail(SWAGE_LIMIT, "it has over %d variations", SWG_MAX_SET_VARIATIONS);
    return SWAGE_OK;
}

/* There is no `differentiate`: the core takes differences along the directions. */
static swage_status derive_variations(swg_arena *arena, const swage_ff_set *set,
                                      const swage_ff_variations **result) {
    size_t count;
    SWG_TRY(count_variations(set, &count));
    swage_ff_variations *variations = SWG_NEW(arena, swage_ff_variations, 1);
    const char **names = SWG_NEW(arena, const char *, count);
    SWG_NEED(variations && names);
    for (size_t i = 0; i < count; i++)
        SWG_NEED(names[i] = swg_arena_printf(arena, "delta_e%zu", i + 1));
    *variations = (swage_ff_variations){.matrix = "Directions", .names = names, .n_names = count};
    *result = variations;
    return SWAGE_OK;
}

swage_status swg_derive_set(swg_arena *arena, swg_waiting_set waiting,
                            const swg_parametrization *form, swg_parametrization *plain,
                            swg_parametrization *varied) {
    const swage_ff_set *set = waiting.set;
    if (form->variations)
        return swg_fail(SWAGE_INVALID, "its form must be %s, without Var", form->type->name);
    *plain = (swg_parametrization){.prefix = set->prefix,
                                   .name = set->name,
                                   .data = form->data,
                                   .module = waiting.module,
                                   .set = set,
                                   .form = form};
    SWG_TRY(derive_type(arena, set, form->type, &plain->type));
    *varied = *plain;
    varied->name = swg_arena_printf(arena, "%sVar", set->name);
    return set->n_parameters ? derive_variations(arena, set, &varied->variations) : SWAGE_OK;
}
