/* Spaces of Wilson coefficients: from a plugin's declaration to an axis of the run. */
#include "settings/spaces.h"

#include "base/text.h"

/* Gives each coefficient its column, and each column its block, and returns the number of columns.
 * The columns go block by block. A coefficient that is `same_as` another shares that one's column.
 * `done` starts as all false. */
static size_t number_columns(const swage_space *space, bool *done, swg_axis_term *terms,
                             uint32_t *blocks) {
    const swage_coefficient *list = space->coefficients;
    int32_t columns = 0;
    uint32_t block = 0;
    for (size_t first = 0; first < space->n_coefficients; first++) {
        if (done[first])
            continue;
        for (size_t i = first; i < space->n_coefficients; i++) {
            if (list[i].block != list[first].block)
                continue;
            done[i] = true;
            terms[i] = (swg_axis_term){columns, (int32_t)i, SWG_ONE};
            for (size_t j = 0; list[i].same_as && j < i; j++)
                if (swg_same(list[j].name, list[i].same_as))
                    terms[i].column = terms[j].column;
            if (!list[i].same_as)
                blocks[columns++] = block;
        }
        block++;
    }
    return (size_t)columns;
}

static swage_status describe_space(const swage_space *space, swg_arena *arena, swg_axis *axis) {
    const size_t n = space->n_coefficients;
    const char **names = SWG_NEW(arena, const char *, n);
    double *defaults = SWG_NEW(arena, double, n);
    bool *done = SWG_NEW(arena, bool, n);
    uint32_t *blocks = SWG_NEW(arena, uint32_t, n);
    swg_axis_term *terms = SWG_NEW(arena, swg_axis_term, n);
    SWG_NEED(names && defaults && done && blocks && terms);
    for (size_t i = 0; i < n; i++) {
        names[i] = space->coefficients[i].name;
        defaults[i] = space->coefficients[i].value;
    }
    *axis = (swg_axis){.name = space->name,
                       .is_complex = true,
                       .n_parameters = n,
                       .parameters = names,
                       .defaults = defaults,
                       .n_terms = n,
                       .terms = terms,
                       .n_columns = number_columns(space, done, terms, blocks),
                       .blocks = blocks};
    return SWAGE_OK;
}

/* A file that was loaded before the plugins has brought its own definition of the space. */
static swage_status check_loaded_space(const swage_run *run, const swg_axis *description) {
    const swg_axis *loaded = swg_axes_find(run->axes, description->name);
    if (!loaded || swg_axis_alike(loaded, description))
        return SWAGE_OK;
    return swg_fail(SWAGE_MISMATCH,
                    "the plugins define the space %s otherwise than the file that was loaded",
                    description->name);
}

swage_status swg_define_space(swage_run *run, const swage_space *space) {
    swg_axis description;
    const swg_axis *axis;
    SWG_TRY(describe_space(space, &run->arena, &description));
    SWG_TRY(check_loaded_space(run, &description));
    return swg_axes_define(run->axes, &description, &axis);
}
