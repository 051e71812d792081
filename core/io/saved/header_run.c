/* A header from a run, and into one. */
#include "histogram/histogram.h"
#include "io/saved/codec.h"
#include "io/saved/header.h"
#include "run/log.h"
#include "settings/credits.h"
#include "settings/options.h"
#include "settings/particles.h"
#include "settings/point.h"
#include "settings/results.h"
#include "settings/schemes.h"
#include "settings/specializations.h"
#include "settings/value.h"

/* ---- From a run ---- */

static swage_status pattern_texts(swg_header *header, const swg_pattern *patterns, size_t n,
                                  swg_texts *texts) {
    const char **at = SWG_NEW(&header->arena, const char *, n);
    SWG_NEED(at);
    for (size_t i = 0; i < n; i++)
        at[i] = patterns[i].text;
    *texts = (swg_texts){at, n};
    return SWAGE_OK;
}

static swage_status take_lists(const swage_run *run, swg_header *header) {
    for (int k = 0; k < 2; k++) {
        SWG_EACH(rule, *(k ? &run->forbidden : &run->included)) {
            swg_texts texts;
            SWG_TRY(pattern_texts(header, rule->patterns, rule->n, &texts));
            SWG_NEED(SWG_PUSH(header->rules[k], texts));
        }
        SWG_TRY(pattern_texts(header, run->phase_space[k].at, run->phase_space[k].n,
                              &header->phase_space[k]));
    }
    for (size_t i = 0; i < run->schemes.n + (run->input_scheme.choices.n > 0); i++) {
        const swg_scheme *scheme = i < run->schemes.n ? &run->schemes.at[i] : &run->input_scheme;
        SWG_NEED(SWG_PUSH(header->schemes,
                          (swg_saved_scheme){scheme->name, scheme->choices.at, scheme->choices.n}));
    }
    SWG_EACH(s, run->specializations) {
        const swg_axis *space = s->substitution.from, *own = s->substitution.to;
        const swg_texts coordinates = {own ? own->parameters : NULL, own ? own->n_parameters : 0};
        SWG_NEED(SWG_PUSH(header->specializations,
                          (swg_saved_specialization){s->name, space->name, coordinates,
                                                     space->n_parameters, s->vectors}));
    }
    header->weight_specializations =
        (swg_texts){run->weight_specializations.at, run->weight_specializations.n};
    SWG_EACH(credit, run->credits)
        SWG_NEED(SWG_PUSH(header->credits, *credit));
    SWG_EACH(particle, swg_particles_of(run)->declarations)
        SWG_NEED(!swg_is_needed(run, particle) || SWG_PUSH(header->particles, *particle));
    return SWAGE_OK;
}

static swage_status take_option(void *context, const char *group, const char *name,
                                const swage_value *value, bool changed) {
    swg_header *header = context;
    swg_arena *arena = &header->arena;
    const size_t n = value->rows * value->columns;
    swg_saved_option option = {swg_arena_text(arena, group), swg_arena_text(arena, name), *value,
                               changed};
    if (value->type == SWAGE_VALUE_TEXT || value->type == SWAGE_VALUE_TEXTS)
        SWG_NEED(option.value.texts = swg_arena_texts(arena, value->texts, n));
    else
        SWG_NEED(option.value.numbers = swg_arena_copy(arena, value->numbers, n * sizeof(double)));
    SWG_NEED(option.group && option.name && SWG_PUSH(header->options, option));
    return SWAGE_OK;
}

static swage_status take_values(const swage_run *run, const swg_axis *axis, swg_header *header) {
    for (int k = 0; k < 2; k++) {
        const swage_complex *values = swg_point_values(run->points[k], axis);
        for (size_t i = 0; values && i < axis->n_parameters; i++) {
            if (values[i].re != axis->defaults[i] || values[i].im != 0)
                SWG_NEED(
                    SWG_PUSH(header->values, (swg_saved_value){swg_public_side(k), axis->name,
                                                               axis->parameters[i], values[i]}));
        }
    }
    return SWAGE_OK;
}

static int compare_axes(const void *a, const void *b) {
    return strcmp((*(const swg_axis *const *)a)->name, (*(const swg_axis *const *)b)->name);
}

static int compare_with_group(const void *name, const void *option) {
    return strcmp(name, ((const swg_saved_option *)option)->group);
}

/* A class is in use if its options are part of the header, where they are in order. */
static bool is_saved(const swg_header *header, const swg_axis *axis) {
    if (axis->is_complex)
        return swg_is_space(axis);
    return header->options.n && bsearch(axis->name, header->options.at, header->options.n,
                                        sizeof *header->options.at, compare_with_group);
}

swage_status swg_header_of(const swage_run *run, swg_header *header) {
    SWG_TRY(take_lists(run, header));
    swg_take_lines(run, header);
    SWG_TRY(swg_visit_options(run, take_option, header));
    const size_t n = run->axes->axes.n;
    const swg_axis **axes =
        swg_arena_copy(&header->arena, run->axes->axes.at, n * sizeof(swg_axis *));
    SWG_NEED(axes);
    qsort((void *)axes, n, sizeof(swg_axis *), compare_axes);
    for (size_t i = 0; i < n; i++) {
        if (axes[i]->hidden)
            continue;
        if (is_saved(header, axes[i]))
            SWG_NEED(SWG_PUSH(header->axes, *axes[i]));
        if (axes[i]->is_complex || is_saved(header, axes[i]))
            SWG_TRY(take_values(run, axes[i], header));
    }
    return SWAGE_OK;
}

/* ---- Into a run ---- */

/* A name that this run does not know must not keep its user from the histograms. */
static swage_status forgive(const swage_run *run, swage_status status) {
    if (status != SWAGE_UNKNOWN)
        return status;
    swg_log(run, SWAGE_WARNING, "left out of a saved header: %s", swage_error());
    return SWAGE_OK;
}

swage_status swg_header_declare(swage_run *run, const swg_header *header) {
    SWG_EACH(particle, header->particles) {
        swage_status status = SWAGE_OK;
        if (particle->name)
            status = swage_name_particle(run, particle->name, particle->pdg);
        if (status == SWAGE_OK && particle->other)
            status = swage_add_other_code(run, particle->pdg, particle->other);
        SWG_TRY_AT(status == SWAGE_INVALID ? SWAGE_MISMATCH : status, "the particles differ");
    }
    return SWAGE_OK;
}

static swage_status add_scheme(swage_run *run, const swg_saved_scheme *scheme) {
    SWG_TRY(swage_add_to_scheme(run, scheme->name, NULL, NULL, 0));
    for (size_t i = 0; i < scheme->n_choices; i++)
        SWG_TRY(forgive(run, swg_restore_choice(run, scheme->name, scheme->choices[i])));
    return SWAGE_OK;
}

static swage_status add_specialization(swage_run *run, const swg_saved_specialization *s) {
    SWG_TRY(swage_add_specialization(run, s->name, s->space, s->coordinates.at, s->coordinates.n));
    for (size_t j = 0; j <= s->coordinates.n; j++)
        SWG_TRY(swage_set_specialization(run, s->name, s->space,
                                         j ? s->coordinates.at[j - 1] : NULL, NULL,
                                         s->vectors + j * s->n_coefficients, s->n_coefficients));
    return SWAGE_OK;
}

static swage_status adopt_axes(swage_run *run, const swg_header *header, bool is_complex) {
    const swg_axis *axis = NULL;
    SWG_EACH(description, header->axes) {
        if (description->is_complex == is_complex)
            SWG_TRY(swg_adopt_axis(run, description, &axis));
    }
    return SWAGE_OK;
}

/* Whether unknown names are errors is for the program to say, not for a file. */
static bool is_restored(const swg_saved_option *option) {
    return !swg_same(option->group, "Swage") || !swg_same(option->name, "Lenient");
}

/* Shifts go by names that other options give, and Hammer has them among its options. */
static swage_status restore_options(swage_run *run, const swg_header *header) {
    for (int pass = 0; pass < 2; pass++) {
        SWG_EACH(option, header->options) {
            const bool late = header->is_hammers && option->value.type == SWAGE_VALUE_REAL;
            if (late == (pass == 1) && is_restored(option))
                SWG_TRY(forgive(run, swg_restore_option(run, option->group, option->name,
                                                        &option->value, option->changed)));
        }
    }
    return SWAGE_OK;
}

static swage_status restore_lists(swage_run *run, const swg_header *header) {
    swage_clear_processes(run);
    swage_clear_phase_space(run, SWAGE_BOTH_SIDES);
    for (int k = 0; k < 2; k++) {
        SWG_EACH(rule, header->rules[k])
            SWG_TRY(forgive(run, (k ? swage_forbid : swage_include)(run, rule->at, rule->n)));
        for (size_t i = 0; i < header->phase_space[k].n; i++)
            SWG_TRY(forgive(
                run, swage_add_phase_space(run, swg_public_side(k), header->phase_space[k].at[i])));
    }
    return SWAGE_OK;
}

/* Histograms stop applying a specialization that is removed, so one that is the same stays. */
static swage_status drop_specializations(swage_run *run, const swg_header *own,
                                         const swg_header *header) {
    const char **names = calloc(own->specializations.n + 1, sizeof *names);
    SWG_NEED(names);
    size_t n = 0;
    SWG_EACH(s, own->specializations) {
        const swg_saved_specialization *other = swg_header_specialization(header, s);
        if (!other || swg_compare_specializations(s, other) != SWAGE_OK)
            names[n++] = s->name;
    }
    while (run->weight_specializations.n &&
           swage_specialize_weights(run, run->weight_specializations.at[0], false) == SWAGE_OK)
        continue;
    for (const char *known = NULL; n-- > 0;) {
        if (swg_find_specialization(run, names[n], &known) == SWAGE_OK)
            (void)swage_remove_specialization(run, names[n], false);
    }
    free((void *)names);
    return SWAGE_OK;
}

static bool has_specialization(const swage_run *run, const swg_saved_specialization *wanted) {
    SWG_EACH(s, run->specializations) {
        if (swg_same(s->name, wanted->name) && swg_same(s->substitution.from->name, wanted->space))
            return true;
    }
    return false;
}

static swage_status add_specializations(swage_run *run, const swg_header *header) {
    SWG_EACH(s, header->specializations) {
        if (!has_specialization(run, s))
            SWG_TRY_AT(add_specialization(run, s), "specialization %s", s->name);
    }
    return SWAGE_OK;
}

/* A scheme that is removed loses its rates, so a list that is the same stays. */
static swage_status restore_schemes(swage_run *run, const swg_header *own,
                                    const swg_header *header) {
    bool same = own->schemes.n == header->schemes.n;
    SWG_EACH(scheme, own->schemes) {
        const swg_saved_scheme *other = swg_header_scheme(header, own, scheme);
        same = same && other && swg_compare_schemes(scheme, other) == SWAGE_OK;
    }
    if (same)
        return SWAGE_OK;
    SWG_EACH(scheme, own->schemes)
        SWG_TRY(swage_remove_scheme(run, scheme->name));
    SWG_EACH(scheme, header->schemes)
        SWG_TRY(add_scheme(run, scheme));
    return SWAGE_OK;
}

/* What a header does not list, such as a mass, has its default. Hammer knows nothing of Swage's own
 * switches, though. */
static swage_status reset_options(swage_run *run, const swg_header *own, const swg_header *header) {
    SWG_EACH(option, own->options) {
        swage_value initial;
        if (option->changed && !header->is_hammers && !swg_header_option(header, option) &&
            swage_get_option(run, option->group, option->name, NULL, &initial, NULL) == SWAGE_OK)
            SWG_TRY(swg_restore_option(run, option->group, option->name, &initial, false));
    }
    return SWAGE_OK;
}

static swage_status restore(swage_run *run, const swg_header *own, const swg_header *header) {
    SWG_TRY(swg_header_declare(run, header));
    SWG_TRY(adopt_axes(run, header, true));
    SWG_TRY(drop_specializations(run, own, header));
    SWG_TRY(add_specializations(run, header));
    for (size_t i = 0; i < header->weight_specializations.n; i++)
        SWG_TRY(swage_specialize_weights(run, header->weight_specializations.at[i], true));
    SWG_TRY(restore_lists(run, header));
    SWG_TRY(restore_schemes(run, own, header));
    SWG_TRY(swg_restore_lines(run, &header->decay_files));
    SWG_TRY(reset_options(run, own, header));
    for (int k = 0; k < 2; k++)
        SWG_TRY(swage_point_reset(run->points[k], NULL));
    SWG_TRY(restore_options(run, header));
    SWG_TRY(adopt_axes(run, header, false));
    SWG_EACH(v, header->values)
        SWG_TRY(forgive(run, swage_point_set(swage_run_point(run, v->side), v->group, v->name,
                                             v->value.re, v->value.im)));
    return swg_header_credit(run, header);
}

swage_status swg_header_restore(swage_run *run, const swg_header *header, bool numerator_point) {
    swg_header own = {0};
    swage_point *kept = NULL;
    swage_status status = swg_header_of(run, &own);
    if (status == SWAGE_OK && !numerator_point)
        status = swage_point_new(run, &kept);
    if (status == SWAGE_OK && kept)
        status = swage_point_copy(kept, run->points[SWG_SIDE_NUMERATOR]);
    /* No warning is due yet: the records that follow a header usually replace these bins. */
    if (status == SWAGE_OK && swg_histograms_use(run, NULL) &&
        swg_header_compare(run, header) != SWAGE_OK)
        swg_outdate_bins(run, "the header");
    run->is_restoring = true;
    if (status == SWAGE_OK)
        status = restore(run, &own, header);
    run->is_restoring = false;
    if (status == SWAGE_OK && kept)
        status = swage_point_copy(run->points[SWG_SIDE_NUMERATOR], kept);
    swage_point_free(kept);
    swg_header_release(&own);
    return status;
}

swage_status swg_header_credit(swage_run *run, const swg_header *header) {
    SWG_EACH(credit, header->credits) {
        const char *other = NULL;
        bool known = false;
        SWG_EACH(old, run->credits) {
            if (swg_same(old->kind, credit->kind) && swg_same(old->name, credit->name)) {
                other = old->text;
                known |= swg_same(old->text, credit->text);
            }
        }
        if (other && !known && swg_same(credit->kind, "plugin"))
            swg_log(run, SWAGE_WARNING, "results of the plugin %s, versions %s and %s, are mixed",
                    credit->name, other, credit->text);
        if (!known)
            SWG_TRY(swg_add_credit(run, *credit));
    }
    return SWAGE_OK;
}

/* ---- Hammer's merging ---- */

static swage_status check_union(const swage_run *run, const swg_header *own,
                                const swg_header *header) {
    SWG_EACH(scheme, header->schemes) {
        const swg_saved_scheme *old = swg_header_scheme(own, header, scheme);
        if (!old || swg_compare_schemes(old, scheme) == SWAGE_OK)
            continue;
        if (!swg_same(scheme->name, SWAGE_INPUT_SCHEME))
            return SWAGE_MISMATCH;
        swg_log(run, SWAGE_WARNING, "%s; the latter is kept", swage_error());
    }
    SWG_EACH(s, header->specializations) {
        const swg_saved_specialization *old = swg_header_specialization(own, s);
        if (old)
            SWG_TRY(swg_compare_specializations(old, s));
    }
    return SWAGE_OK;
}

static swage_status unite(swage_run *run, const swg_header *own, const swg_header *header) {
    SWG_TRY(check_union(run, own, header));
    if (own->schemes.n || own->decay_files.n_paths)
        SWG_TRY(swg_compare_lines(&own->decay_files, &header->decay_files));
    SWG_TRY(
        (own->decay_files.n_paths ? swg_join_lines : swg_restore_lines)(run, &header->decay_files));
    SWG_TRY(swg_header_declare(run, header));
    SWG_TRY(adopt_axes(run, header, true));
    SWG_TRY(add_specializations(run, header));
    SWG_EACH(scheme, header->schemes) {
        if (!swg_header_scheme(own, header, scheme))
            SWG_TRY(add_scheme(run, scheme));
    }
    SWG_EACH(option, header->options) {
        const swg_saved_option *old = swg_header_option(own, option);
        if (!old)
            SWG_TRY(forgive(run, swg_restore_option(run, option->group, option->name,
                                                    &option->value, option->changed)));
        else if (is_restored(option) && !swg_value_equal(&old->value, &option->value))
            swg_log(run, SWAGE_WARNING,
                    "the option %s of %s is %s in a merged header, and stays %s", option->name,
                    option->group, swg_value_label(&option->value).text,
                    swg_value_label(&old->value).text);
    }
    SWG_TRY(adopt_axes(run, header, false));
    swage_clear_processes(run);
    swage_clear_phase_space(run, SWAGE_BOTH_SIDES);
    return swg_header_credit(run, header);
}

swage_status swg_header_unite(swage_run *run, const swg_header *header) {
    swg_header own = {0};
    swage_status status = swg_header_of(run, &own);
    run->is_restoring = true;
    if (status == SWAGE_OK)
        status = unite(run, &own, header);
    run->is_restoring = false;
    swg_header_release(&own);
    return status;
}
