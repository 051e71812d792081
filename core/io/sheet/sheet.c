/* A sheet's columns, and their values for a batch. */
#include <math.h>

#include "base/nearest.h"
#include "base/text.h"
#include "engine/selection.h"
#include "io/sheet/output.h"
#include "io/table/columns.h"
#include "settings/point.h"
#include "settings/schemes.h"
#include "settings/specializations.h"

enum { MAX_COLUMNS = 1 << 16 };

typedef struct named_point {
    const char *name, *specialization; /* the name is "" for the sheet's own */
    swage_point *values;
    const swg_class *varied; /* or NULL */
} named_point;

typedef struct column {
    swage_sheet_column about;
    size_t point;   /* of a weight: its index among the sheet's */
    const char *of; /* of an observable: as swage_batch_values takes it */
} column;

struct swage_sheet {
    swage_run *run;
    SWG_ARRAY(named_point) points;     /* the first is the sheet's own */
    SWG_ARRAY(const char *) processes; /* the first is "", for the whole event */
    SWG_ARRAY(column) weights, observables;
    swg_map names; /* of all columns */
    swg_arena arena;
};

/* ---- Columns ---- */

static swage_status claim_name(swage_sheet *sheet, const char *name) {
    SWG_NEED(name);
    if (sheet->names.n == MAX_COLUMNS)
        return swg_fail(SWAGE_LIMIT, "each event would get more than the limit of %d results",
                        MAX_COLUMNS);
    if (swg_map_find(&sheet->names, name, strlen(name)))
        return swg_fail(SWAGE_INVALID, "two columns of the output would be called '%.200s'", name);
    return swg_map_put(&sheet->names, name, strlen(name), sheet);
}

/* A colon has a meaning of its own in ROOT, and few programs take a star in a name. */
static const char *plain_name(swage_sheet *sheet, const char *name) {
    char *plain = swg_arena_take(&sheet->arena, 2 * strlen(name) + 1), *at = plain;
    if (!plain)
        return NULL;
    for (; *name; name++)
        if (*name == '*')
            at = stpcpy(at, "st");
        else
            *at++ = (char)(*name == ':' ? '_' : *name);
    *at = 0;
    return plain;
}

static swage_status add_weight(swage_sheet *sheet, const char *scheme, const char *process,
                               size_t index) {
    const named_point *point = &sheet->points.at[index];
    const char *plain = plain_name(sheet, process);
    SWG_NEED(plain);
    const char *name = swg_arena_printf(&sheet->arena, "%s%s%s%s%s", scheme, *plain ? "_" : "",
                                        plain, *point->name ? "_" : "", point->name);
    SWG_TRY(claim_name(sheet, name));
    const swage_sheet_column about = {.size = sizeof about,
                                      .name = name,
                                      .scheme = scheme,
                                      .point = point->name,
                                      .process = process,
                                      .group = point->varied ? point->varied->key : "",
                                      .observable = ""};
    SWG_NEED(SWG_PUSH(sheet->weights, (column){.about = about, .point = index}));
    return SWAGE_OK;
}

static swage_status add_weights(swage_sheet *sheet, const char *process, size_t index) {
    const swg_class *varied = sheet->points.at[index].varied;
    SWG_EACH(scheme, sheet->run->schemes)
        if (!varied || swg_scheme_uses(sheet->run, scheme, varied))
            SWG_TRY(add_weight(sheet, scheme->name, process, index));
    /* The input scheme does not depend on the point. */
    if (index == 0 && swg_switch(sheet->run, SWG_DENOMINATOR_WEIGHTS))
        SWG_TRY(add_weight(sheet, SWAGE_INPUT_SCHEME, process, index));
    return SWAGE_OK;
}

/* ---- Points ---- */

static bool differs(const swage_point *a, const swage_point *b, const swg_axis *axis) {
    const swage_complex *x = swg_point_values(a, axis), *y = swg_point_values(b, axis);
    x = x ? x : axis->initial;
    y = y ? y : axis->initial;
    for (size_t i = 0; i < axis->n_parameters; i++)
        if (x[i].re != y[i].re || x[i].im != y[i].im)
            return true;
    return false;
}

/* A point is in the sheet's specialization, unless it moves the coordinates of another. */
static swage_status find_specialization(const swage_sheet *sheet, named_point *point) {
    const named_point *own = &sheet->points.at[0];
    const char *moved = NULL;
    SWG_EACH(entry, sheet->run->specializations) {
        if (!differs(point->values, own->values, entry->substitution.to))
            continue;
        if (moved && moved != entry->name)
            return swg_fail(SWAGE_INVALID, "the point '%s' sets coordinates of both %s and %s",
                            point->name, moved, entry->name);
        moved = entry->name;
    }
    point->specialization = moved ? moved : own->specialization;
    SWG_EACH(entry, sheet->run->specializations)
        if (swg_same(swg_or_empty(entry->name), point->specialization) &&
            differs(point->values, own->values, entry->substitution.from))
            return swg_fail(SWAGE_INVALID,
                            "the point '%s' sets coefficients of %s, which have no effect within "
                            "the specialization %s",
                            point->name, entry->substitution.from->name, entry->name);
    return SWAGE_OK;
}

/* Appends a point that has no columns yet. */
static swage_status keep_point(swage_sheet *sheet, const char *name, const swage_point *values,
                               named_point **kept) {
    SWG_NEED(name && SWG_PUSH(sheet->points, (named_point){.name = name, .specialization = ""}));
    *kept = &sheet->points.at[sheet->points.n - 1];
    SWG_TRY(swage_point_new(sheet->run, &(*kept)->values));
    return swage_point_copy((*kept)->values, values);
}

static swage_status add_last_point(swage_sheet *sheet) {
    SWG_EACH(process, sheet->processes)
        SWG_TRY(add_weights(sheet, *process, sheet->points.n - 1));
    return SWAGE_OK;
}

swage_status swage_sheet_add_point(swage_sheet *sheet, const char *name, const swage_point *point) {
    SWG_REQUIRE(sheet && name && point);
    if (!*name)
        return swg_fail(SWAGE_INVALID, "a point needs a name");
    named_point *kept = NULL;
    SWG_TRY(keep_point(sheet, swg_arena_text(&sheet->arena, name), point, &kept));
    SWG_TRY(find_specialization(sheet, kept));
    return add_last_point(sheet);
}

static bool shares_a_variation(const swage_sheet *sheet, const swg_class *class) {
    SWG_EACH(point, sheet->points) {
        const swg_axis *other = point->varied ? point->varied->axis : class->axis;
        for (size_t i = 0; other != class->axis && i < other->n_parameters; i++)
            for (size_t k = 0; k < class->axis->n_parameters; k++)
                if (swg_same(other->parameters[i], class->axis->parameters[k]))
                    return true;
    }
    return false;
}

static swage_status add_variation(swage_sheet *sheet, const swg_class *class, const char *prefix,
                                  const char *variation, double step) {
    const char *name = swg_arena_printf(&sheet->arena, "%s%s%s_%s", prefix, *prefix ? "_" : "",
                                        variation, step > 0 ? "up" : "down");
    named_point *kept = NULL;
    swage_complex shift;
    SWG_TRY(keep_point(sheet, name, sheet->points.at[0].values, &kept));
    kept->specialization = sheet->points.at[0].specialization;
    kept->varied = class;
    SWG_TRY(swage_point_get(kept->values, class->key, variation, &shift));
    SWG_TRY(swage_point_set(kept->values, class->key, variation, shift.re + step, 0));
    return add_last_point(sheet);
}

static bool is_varied_in_a_scheme(const swage_run *run, const swg_class *class) {
    return class && class->axis && swg_class_in_use(run, class, false);
}

static swage_status refuse_class(const swage_run *run, const char *group) {
    swg_nearest nearest = {.wanted = group};
    const char *name = NULL;
    for (size_t i = 0; (name = swg_axis_name(run, i)); i++)
        if (is_varied_in_a_scheme(run, swg_find_class(run, name)))
            swg_nearest_offer(&nearest, name);
    return swg_unknown(&nearest, "class with variations in the card's schemes");
}

swage_status swage_sheet_add_variations(swage_sheet *sheet, const char *group, double step) {
    SWG_REQUIRE(sheet && group);
    const swg_class *class = swg_find_class(sheet->run, group);
    if (!is_varied_in_a_scheme(sheet->run, class))
        return refuse_class(sheet->run, group);
    if (!(step > 0 && isfinite(step)))
        return swg_fail(SWAGE_INVALID, "the step of %s must be positive, not %g", group, step);
    const char *prefix = shares_a_variation(sheet, class) ? plain_name(sheet, class->key) : "";
    SWG_NEED(prefix);
    for (size_t i = 0; i < class->axis->n_parameters; i++) {
        SWG_TRY(add_variation(sheet, class, prefix, class->axis->parameters[i], step));
        SWG_TRY(add_variation(sheet, class, prefix, class->axis->parameters[i], -step));
    }
    return SWAGE_OK;
}

/* ---- Single decays ---- */

swage_status swage_sheet_add_process(swage_sheet *sheet, const char *process) {
    SWG_REQUIRE(sheet && process && *process);
    SWG_TRY(swg_check_process_name(sheet->run, process));
    SWG_NEED(process = swg_arena_text(&sheet->arena, process));
    SWG_NEED(SWG_PUSH(sheet->processes, process));
    for (size_t i = 0; i < sheet->points.n; i++)
        SWG_TRY(add_weights(sheet, process, i));
    return SWAGE_OK;
}

static swage_status check_observable(const swage_run *run, const char *of) {
    char process[SWG_SELECTION_SIZE];
    if (swg_split_observable(of, process) >= 0)
        return swg_check_process_name(run, process);
    const char *colon = strrchr(of, ':');
    swg_nearest nearest = {.wanted = colon ? colon + 1 : of};
    for (int which = 0; which < SWG_OBSERVABLES; which++) {
        if (swg_same(swg_observable_name(which), of))
            return SWAGE_OK;
        swg_nearest_offer(&nearest, swg_observable_name(which));
    }
    return swg_unknown(&nearest, "truth observable");
}

swage_status swage_sheet_add_observable(swage_sheet *sheet, const char *of) {
    static const char truth[] = "truth:";
    SWG_REQUIRE(sheet && of);
    const char *bare = strncmp(of, truth, strlen(truth)) == 0 ? of + strlen(truth) : of;
    SWG_TRY(check_observable(sheet->run, bare));
    const column new = {.about = {.size = sizeof new.about,
                                  .name = plain_name(sheet, of),
                                  .scheme = "",
                                  .point = "",
                                  .process = "",
                                  .group = "",
                                  .observable = swg_arena_text(&sheet->arena, of)},
                        .of = swg_arena_printf(&sheet->arena, "%s%s", truth, bare)};
    SWG_TRY(claim_name(sheet, new.about.name));
    SWG_NEED(new.about.observable &&new.of &&SWG_PUSH(sheet->observables, new));
    return SWAGE_OK;
}

/* ---- The whole sheet ---- */

static swage_status start_sheet(swage_sheet *sheet, const swage_point *point,
                                const char *specialization) {
    named_point *own = NULL;
    SWG_TRY(swg_choose_point(sheet->run, &point));
    SWG_TRY(keep_point(sheet, "", point, &own));
    if (*specialization)
        SWG_TRY(swg_find_specialization(sheet->run, specialization, &own->specialization));
    SWG_NEED(SWG_PUSH(sheet->processes, ""));
    SWG_TRY(add_last_point(sheet));
    return swg_add_card_output(sheet->run, point, sheet);
}

swage_status swage_sheet_new(swage_run *run, const swage_point *point, const char *specialization,
                             swage_sheet **sheet) {
    SWG_REQUIRE(run && sheet);
    SWG_NEED(*sheet = calloc(1, sizeof **sheet));
    (*sheet)->run = run;
    const swage_status status = start_sheet(*sheet, point, swg_or_empty(specialization));
    if (status != SWAGE_OK) {
        swage_sheet_free(*sheet);
        *sheet = NULL;
    }
    return status;
}

void swage_sheet_free(swage_sheet *sheet) {
    if (!sheet)
        return;
    SWG_EACH(point, sheet->points)
        swage_point_free(point->values);
    SWG_RELEASE(sheet->points);
    SWG_RELEASE(sheet->processes);
    SWG_RELEASE(sheet->weights);
    SWG_RELEASE(sheet->observables);
    swg_map_release(&sheet->names);
    swg_arena_release(&sheet->arena);
    free(sheet);
}

const swage_sheet_column *swage_sheet_column_at(const swage_sheet *sheet, size_t index) {
    if (!sheet)
        return NULL;
    if (index < sheet->weights.n)
        return &sheet->weights.at[index].about;
    index -= sheet->weights.n;
    return index < sheet->observables.n ? &sheet->observables.at[index].about : NULL;
}

static swage_status weigh(const swage_sheet *sheet, const column *weight, const swage_batch *batch,
                          double *values) {
    const named_point *at = &sheet->points.at[weight->point];
    const char *scheme = weight->about.scheme, *process = weight->about.process;
    if (*process)
        return swage_batch_weights_of(batch, process, at->values, scheme, at->specialization,
                                      values);
    return swage_batch_weights(batch, at->values, scheme, at->specialization, values);
}

swage_status swage_sheet_fill(const swage_sheet *sheet, const swage_batch *batch, double *values,
                              size_t stride) {
    SWG_REQUIRE(sheet && batch && batch->run == sheet->run && stride >= batch->events.n);
    if (!batch->events.n)
        return SWAGE_OK;
    SWG_REQUIRE(values);
    SWG_EACH(weight, sheet->weights) {
        if (weight->point == 0)
            SWG_TRY(weigh(sheet, weight, batch, values));
        else
            SWG_TRY_AT(weigh(sheet, weight, batch, values), "%s", weight->about.name);
        values += stride;
    }
    SWG_EACH(observable, sheet->observables) {
        SWG_TRY(swage_batch_values(batch, observable->of, values));
        values += stride;
    }
    return SWAGE_OK;
}

size_t swage_sheet_check(const swage_sheet *sheet) {
    size_t warnings = 0;
    for (size_t i = 0; sheet && i < sheet->points.n; i++)
        if (!sheet->points.at[i].varied)
            warnings += swage_check_point(sheet->run, sheet->points.at[i].values);
    return warnings;
}
