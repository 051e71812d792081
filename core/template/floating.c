/* The parameters that float in a template: their names, and where they start. */
#include "settings/point.h"
#include "template/template.h"

static swage_status parse_floating(const swage_run *run, const char *text, swg_arena *arena,
                                   swg_floating *floating) {
    char *group = swg_arena_text(arena, text);
    SWG_NEED(group);
    char *name = strchr(group, ':');
    if (!name)
        return swg_fail(SWAGE_INVALID, "write it as GROUP:NAME, and a coefficient with :re or :im");
    *name++ = 0;
    const swg_axis *both[2];
    if (swg_find_light_leptons(run, group, both) && swg_axis_alike(both[0], both[1]))
        *floating = (swg_floating){.axis = both[0], .twin = both[1]};
    else
        SWG_TRY(swg_find_axis(run, group, &floating->axis));
    char *part = strrchr(name, ':');
    floating->imaginary = part && swg_same(part, ":im");
    const bool has_part = floating->imaginary || (part && swg_same(part, ":re"));
    if (has_part)
        *part = 0;
    SWG_TRY(swg_axis_parameter(floating->axis, name, &floating->index));
    if (has_part != floating->axis->is_complex)
        return swg_fail(SWAGE_INVALID, has_part ? "a shift is real: leave out its :re or :im"
                                                : "it is complex: add :re or :im");
    return SWAGE_OK;
}

/* The specialization that a group such as "BtoCTauNu@JM" belongs to, or NULL. */
static const char *specialization_of(const swg_axis *axis) {
    const char *at = axis->is_complex ? strchr(axis->name, '@') : NULL;
    return at ? at + 1 : NULL;
}

/* A parameter that the contents have been stripped of would float without any effect. */
static swage_status check_floating(const swg_selection *s, const swg_floating *all, size_t p,
                                   const swg_axis *axis) {
    for (size_t q = 0; q < p; q++)
        if (swg_floats_in(&all[q], axis) && all[q].index == all[p].index &&
            all[q].imaginary == all[p].imaginary)
            return swg_fail(SWAGE_INVALID, "it is named twice");
    if (s->histogram && swg_histogram_fixed(s->histogram, axis->name))
        return swg_fail(SWAGE_STATE, "the histogram was filled at fixed shifts of %s", axis->name);
    const swg_substitution *substitution = swg_find_substitution(s->run, s->specialization, axis);
    if (substitution)
        return swg_fail(SWAGE_INVALID, "within '%s', only the coordinates of %s can float",
                        s->specialization, substitution->to->name);
    if (specialization_of(axis) && !swg_same(specialization_of(axis), s->specialization))
        return swg_fail(SWAGE_INVALID, "it is not a coordinate of the specialization '%s'",
                        s->specialization);
    return SWAGE_OK;
}

swage_status swg_parse_floating(const swage_run *run, const char *const *names, size_t n,
                                swg_arena *arena, const swg_floating **result,
                                const char **specialization) {
    swg_floating *floating = SWG_NEW(arena, swg_floating, n);
    SWG_NEED(*result = floating);
    for (size_t p = 0; p < n; p++) {
        SWG_REQUIRE(names[p]);
        SWG_TRY_AT(parse_floating(run, names[p], arena, &floating[p]), "floating parameter '%s'",
                   names[p]);
        if (!*swg_or_empty(*specialization))
            *specialization = specialization_of(floating[p].axis);
    }
    return SWAGE_OK;
}

swage_status swg_start_floating(const swg_reducer *reducer) {
    swage_template *fit = reducer->fit;
    double *start = SWG_NEW(&fit->arena, double, fit->info.n_parameters);
    SWG_NEED(fit->info.start = start);
    for (size_t p = 0; p < fit->info.n_parameters; p++) {
        const swg_floating *f = &reducer->floating[p];
        const swg_axis *const axes[] = {f->axis, f->twin};
        for (size_t k = 0; k < (f->twin ? 2U : 1U); k++)
            SWG_TRY_AT(check_floating(reducer->selection, reducer->floating, p, axes[k]),
                       "floating parameter '%s'", fit->info.parameters[p]);
        const swage_complex *values = swg_point_values(reducer->selection->point, f->axis);
        const swage_complex value = (values ? values : f->axis->initial)[f->index];
        start[p] = f->imaginary ? value.im : value.re;
    }
    return SWAGE_OK;
}
