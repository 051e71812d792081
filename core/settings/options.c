/* Options by group and name, wherever they are kept: general ones, classes, or points. */
#include "settings/options.h"

#include "base/nearest.h"
#include "run/log.h"
#include "settings/particles.h"
#include "settings/point.h"

swage_status swg_options_new(swage_run *run) {
    run->options = SWG_NEW(&run->arena, struct swg_options, 1);
    SWG_NEED(run->options);
    swg_general_defaults(run);
    return SWAGE_OK;
}

void swg_options_free(struct swg_options *options) {
    if (!options)
        return;
    SWG_EACH(class, options->classes)
        swg_class_release(*class);
    SWG_EACH(option, options->pending)
        free(option->stored.memory);
    SWG_RELEASE(options->classes);
    SWG_RELEASE(options->pending);
    SWG_RELEASE(options->met);
    SWG_RELEASE(options->masses);
    SWG_RELEASE(options->widths);
    SWG_RELEASE(options->amplitudes);
    swg_map_release(&options->classes_by_key);
    swg_map_release(&options->ever_pending);
    swg_map_release(&options->scheme_by_name);
    swg_map_release(&options->scheme_by_choice);
}

const char *swg_option_group(const swage_run *run, size_t index) {
    const char *general;
    for (size_t i = 0; (general = swg_general_group(i)); i++)
        if (index-- == 0)
            return general;
    SWG_EACH(axis, run->axes->axes)
        if (!(*axis)->hidden && !swg_find_class(run, (*axis)->name) && index-- == 0)
            return (*axis)->name;
    return index < run->options->classes.n ? run->options->classes.at[index]->key : NULL;
}

const char *swg_option_name(const swage_run *run, const char *group, size_t index) {
    const swg_class *class = swg_find_class(run, group);
    const swg_axis *axis = swg_axes_find(run->axes, group);
    if (!class && !axis)
        return swg_general_name(run, group, index);
    const size_t n_settings = class ? class->n_settings : 0;
    if (index < n_settings)
        return class->settings[index].name;
    return axis && index - n_settings < axis->n_parameters ? axis->parameters[index - n_settings]
                                                           : NULL;
}

static swage_status unknown_particle(const swage_run *run, const char *group, const char *name) {
    swg_nearest nearest = {.wanted = name};
    const char *other;
    for (size_t i = 0; (other = swg_any_name(swg_particles_of(run), i)); i++)
        if (swage_run_particle_codes(run, other, &(int32_t){0}, 1) == 1)
            swg_nearest_offer(&nearest, other);
    return swg_unknown(&nearest, "single particle in %s", group);
}

static swage_status unknown_option(const swage_run *run, const char *group, const char *name) {
    swg_nearest nearest = {.wanted = group};
    const char *other;
    for (size_t i = 0; (other = swg_option_group(run, i)) && !swg_same(other, group); i++)
        swg_nearest_offer(&nearest, other);
    if (!other) {
        if (run->registry->folders.n)
            SWG_TRY(swg_registry_check_loaded(run->registry));
        return swg_unknown(&nearest, "option group");
    }
    if (swg_same(group, "Masses") || swg_same(group, "Widths"))
        return unknown_particle(run, group, name);
    const swg_class *class = swg_find_class(run, group);
    const swg_axis *axis = swg_axes_find(run->axes, group);
    if (axis && !class)
        return swg_axis_parameter(axis, name, &(size_t){0});
    if (class && class->parametrization->variations && strncmp(name, "Vary", 4) == 0)
        return swg_fail(SWAGE_UNKNOWN,
                        "%s has variations of its own: %s is an option of %s%s. Their errors go "
                        "in the option Covariance",
                        group, name, class->parametrization->prefix,
                        class->parametrization->type->name);
    nearest = (swg_nearest){.wanted = name};
    for (size_t i = 0; (other = swg_option_name(run, group, i)); i++)
        swg_nearest_offer(&nearest, other);
    return swg_unknown(&nearest, "option of %s", group);
}

/* Which parameter of which axis an option is; false if it is none. */
static bool find_parameter(const swage_run *run, const char *group, const char *name,
                           const swg_axis **axis, size_t *index) {
    *axis = swg_axes_find(run->axes, group);
    for (*index = 0; *axis && *index < (*axis)->n_parameters; ++*index)
        if (swg_same((*axis)->parameters[*index], name))
            return true;
    return false;
}

static swg_option_info describe_parameter(const swage_run *run, const swg_axis *axis,
                                          size_t index) {
    const swage_value_type type = axis->is_complex ? SWAGE_VALUE_COMPLEX : SWAGE_VALUE_REAL;
    const swage_complex *values = swg_point_values(run->points[SWG_SIDE_NUMERATOR], axis);
    const swg_space *space = swg_registry_space(run->registry, axis->name);
    swg_option_info info = {.initial = swg_number_value(type, &axis->initial[index].re)};
    info.value = values ? swg_number_value(type, &values[index].re) : info.initial;
    if (space)
        info.help = swg_or_empty(space->type->coefficients[index].help);
    else
        info.help = axis->is_complex ? "coordinate" : "shift along this variation";
    return info;
}

static swage_status get_option(const swage_run *run, const char *group, const char *name,
                               swg_option_info *info) {
    const swg_class *class = swg_find_class(run, group);
    const swg_setting *setting = class ? swg_class_setting(class, name) : NULL;
    const swg_axis *axis;
    size_t index;
    if (setting)
        *info = (swg_option_info){setting->now.value, setting->initial, setting->help};
    else if (find_parameter(run, group, name, &axis, &index))
        *info = describe_parameter(run, axis, index);
    else if (!swg_general_get(run, group, name, info))
        return unknown_option(run, group, name);
    return SWAGE_OK;
}

bool swg_has_option(const swage_run *run, const char *group, const char *name) {
    const swg_class *class = swg_find_class(run, group);
    const swg_axis *axis;
    return (class && swg_class_setting(class, name)) ||
           find_parameter(run, group, name, &axis, &(size_t){0}) ||
           swg_general_get(run, group, name, &(swg_option_info){0});
}

swage_status swage_get_option(const swage_run *run, const char *group, const char *name,
                              swage_value *value, swage_value *initial, const char **help) {
    SWG_REQUIRE(run && group && name);
    swg_option_info info = {0};
    SWG_TRY(get_option(run, group, name, &info));
    if (value)
        *value = info.value;
    if (initial)
        *initial = info.initial;
    if (help)
        *help = info.help;
    return SWAGE_OK;
}

static swage_status assign(swage_run *run, const char *group, const char *name,
                           const swage_value *given, swage_value_type type) {
    double pair[2];
    swage_value value;
    SWG_TRY(swg_value_convert(given, type, pair, &value));
    swg_class *class = swg_find_class(run, group);
    swg_setting *setting = class ? swg_class_setting(class, name) : NULL;
    const swg_axis *axis;
    if (setting)
        return swg_class_set(run, class, setting, &value);
    if (!find_parameter(run, group, name, &axis, &(size_t){0}))
        return swg_general_set(run, group, name, &value);
    /* The denominator has coefficients, but neither coordinates nor shifts. */
    const int sides = swg_is_space(axis) ? SWG_SIDES : 1;
    for (int side = 0; side < sides; side++)
        SWG_TRY(swage_point_set(run->points[side], group, name, value.numbers[0],
                                axis->is_complex ? value.numbers[1] : 0));
    return SWAGE_OK;
}

swage_status swg_set_option(swage_run *run, const char *group, const char *name,
                            const swage_value *value) {
    const swg_axis *both[2];
    if (swg_find_light_leptons(run, group, both)) {
        SWG_TRY(swg_set_option(run, both[0]->name, name, value));
        return swg_set_option(run, both[1]->name, name, value);
    }
    /* Before the start a copy of a class may get its options first, and its scheme later. */
    swg_class *class;
    if (!run->started || swg_switch(run, SWG_LENIENT))
        SWG_TRY(swg_get_class_by_key(run, group, &class));
    swg_option_info info = {0};
    SWG_TRY(get_option(run, group, name, &info));
    SWG_TRY_AT(assign(run, group, name, value, info.value.type), "option %s of %s", name, group);
    return SWAGE_OK;
}

swage_status swage_set_option(swage_run *run, const char *group, const char *name,
                              const swage_value *value) {
    SWG_REQUIRE(run && group && name && value);
    SWG_TRY_AT(swg_value_check(value), "option %s of %s", name, group);
    const swage_status status = swg_set_option(run, group, name, value);
    if (status == SWAGE_UNKNOWN && swg_switch(run, SWG_LENIENT) && !run->started)
        return swg_keep_pending_option(
            run, (swg_pending_option){.group = group, .name = name, .is_lenient = true}, value);
    return swg_tolerate(run, status);
}

swage_status swage_set_real(swage_run *run, const char *group, const char *name, double number) {
    const swage_value value = swg_number_value(SWAGE_VALUE_REAL, &number);
    return swage_set_option(run, group, name, &value);
}

swage_status swage_set_flag(swage_run *run, const char *group, const char *name, bool flag) {
    const swage_value value = swg_number_value(SWAGE_VALUE_FLAG, &(double){flag});
    return swage_set_option(run, group, name, &value);
}

swage_status swage_set_units(swage_run *run, const char *name) {
    const swage_value value = swg_text_value(&name);
    return swage_set_option(run, "Hammer", "Units", &value);
}
