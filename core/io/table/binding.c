/* Which columns a run needs, and where a table has them. */
#include "base/nearest.h"
#include "base/text.h"
#include "engine/selection.h"
#include "io/table/columns.h"
#include "settings/results.h"

static const char COLUMN[] = "column:", TRUTH[] = "truth:", OF_AXIS[] = "a histogram's axis";

swage_status swg_add_need(swg_needs *needs, swg_need need, int *index) {
    for (*index = 0; (size_t)*index < needs->n; ++*index) {
        const swg_need *other = &needs->at[*index];
        if (!swg_same(other->name, need.name))
            continue;
        if (other->use == need.use)
            return SWAGE_OK;
        if (other->use != SWAGE_USE_ID && need.use != SWAGE_USE_ID)
            return swg_fail(SWAGE_INVALID,
                            "the column '%.80s' is used both as an array and as one number",
                            need.name);
    }
    SWG_NEED(SWG_PUSH(*needs, need));
    return SWAGE_OK;
}

static bool is_observable(const char *name) {
    for (int which = 0; which < SWG_OBSERVABLES; which++)
        if (swg_same(swg_observable_name(which), name))
            return true;
    return false;
}

static swage_status offer(swg_binding *binding, int need) {
    SWG_EACH(other, binding->offered)
        if (*other == need)
            return SWAGE_OK;
    SWG_NEED(SWG_PUSH(binding->offered, need));
    return SWAGE_OK;
}

swage_status swg_check_process_name(const swage_run *run, const char *process) {
    const swg_columns *columns = swg_columns_of(run);
    swg_nearest nearest = {.wanted = process};
    if (!columns) /* saved events may have names that the card knows nothing of */
        return SWAGE_OK;
    SWG_EACH(particle, columns->particles) {
        if (!particle->parent && swg_same(particle->name, process))
            return SWAGE_OK;
        if (!particle->parent)
            swg_nearest_offer(&nearest, particle->name);
    }
    return swg_selects_without_names(run, process)
               ? SWAGE_OK
               : swg_unknown(&nearest, "head in Columns, or vertex string");
}

static swage_status add_axis(const swage_run *run, swg_binding *binding, const char *of) {
    if (!of)
        return SWAGE_OK;
    char process[SWG_SELECTION_SIZE];
    const bool is_truth = !strncmp(of, TRUTH, strlen(TRUTH));
    if (strncmp(of, COLUMN, strlen(COLUMN)) != 0 &&
        swg_split_observable(of + (is_truth ? strlen(TRUTH) : 0), process) >= 0) {
        /* Without the prefix, a name that fits no process may be that of a column. */
        const swage_status status = swg_check_process_name(run, process);
        if (status == SWAGE_OK || is_truth)
            return status;
    }
    if (is_truth)
        return SWAGE_OK;
    if (is_observable(of)) {
        SWG_NEED(SWG_PUSH(binding->truth, of));
        return SWAGE_OK;
    }
    of += strncmp(of, COLUMN, strlen(COLUMN)) ? 0 : strlen(COLUMN);
    int need = 0;
    SWG_TRY(swg_add_need(&binding->needs, (swg_need){of, SWAGE_USE_VALUE, OF_AXIS}, &need));
    return offer(binding, need);
}

swage_status swg_list_needs(const swage_run *run, swg_binding *binding) {
    const swg_columns *columns = binding->columns = swg_columns_of(run);
    if (!columns)
        return swg_fail(SWAGE_STATE, "a table needs a card with a Columns section, which says "
                                     "where the particles are: see 'swage manual input'");
    SWG_EACH(need, columns->needs)
        SWG_NEED(SWG_PUSH(binding->needs, *need));
    SWG_EACH(need, columns->kept)
        SWG_TRY(offer(binding, *need));
    const char *name = NULL;
    for (size_t h = 0; (name = swg_histogram_name(run, h)); h++) {
        swage_histogram_info info;
        SWG_TRY(swage_describe_histogram(run, name, &info));
        for (size_t a = 0; a < info.n_axes; a++)
            SWG_TRY(add_axis(run, binding, info.axes[a].of));
    }
    return SWAGE_OK;
}

static swage_status refuse_missing(const swg_need *need, const char *const *names, size_t n) {
    swg_nearest nearest = {.wanted = need->name};
    for (size_t i = 0; i < n; i++)
        swg_nearest_offer(&nearest, names[i]);
    for (int which = 0; need->place == OF_AXIS && which < SWG_OBSERVABLES; which++)
        swg_nearest_offer(&nearest, swg_observable_name(which));
    return swg_unknown(&nearest, "column, which %s asks for", need->place);
}

/* The only name that differs from this in case alone, unless that is needed itself; or NULL. */
static const char *const *find_in_other_case(const swg_needs *needs, const char *wanted,
                                             const char *const *names, size_t n) {
    const char *const *found = NULL;
    for (size_t i = 0; i < n; i++) {
        size_t k = 0;
        while (wanted[k] && swg_lower(wanted[k]) == swg_lower(names[i][k]))
            k++;
        if (wanted[k] || names[i][k])
            continue;
        if (found)
            return NULL;
        found = names + i;
    }
    SWG_EACH(need, *needs)
        if (found && swg_same(need->name, *found))
            return NULL;
    return found;
}

/* `index` leads from a name to its entry in `names`, or past their end if it is there twice. */
static swage_status find_needs(swg_binding *binding, swg_map *index, const char *const *names,
                               size_t n, bool is_file) {
    for (size_t i = 0; i < n; i++) {
        const size_t length = strlen(names[i]);
        const size_t entry = swg_map_find(index, names[i], length) ? n : i;
        SWG_TRY(swg_map_put(index, names[i], length, (void *)(names + entry)));
    }
    for (size_t k = 0; k < binding->needs.n; k++) {
        const swg_need *need = &binding->needs.at[k];
        if (need->use == SWAGE_USE_ID && !is_file)
            continue;
        const char *const *found = swg_map_find(index, need->name, strlen(need->name));
        if (!found && is_file)
            found = find_in_other_case(&binding->needs, need->name, names, n);
        if (!found)
            return refuse_missing(need, names, n);
        if (found == names + n)
            return swg_fail(SWAGE_INVALID, "several columns are called '%.80s': rename all but one",
                            need->name);
        binding->positions[k] = (size_t)(found - names);
    }
    SWG_EACH(name, binding->truth)
        if (swg_map_find(index, *name, strlen(*name)))
            return swg_fail(SWAGE_INVALID,
                            "'%s' is both a column and a truth observable: write %s%s or %s%s",
                            *name, COLUMN, *name, TRUTH, *name);
    return SWAGE_OK;
}

swage_status swg_bind(swg_binding *binding, const char *const *names, size_t n, bool is_file) {
    SWG_NEED(binding->positions = calloc(binding->needs.n + 1, sizeof *binding->positions));
    swg_map index = {0};
    const swage_status status = find_needs(binding, &index, names, n, is_file);
    swg_map_release(&index);
    return status;
}

void swg_binding_release(swg_binding *binding) {
    SWG_RELEASE(binding->needs);
    SWG_RELEASE(binding->offered);
    SWG_RELEASE(binding->truth);
    free(binding->positions);
}

static bool is_also_read(const swg_needs *needs, const swg_need *id) {
    SWG_EACH(need, *needs)
        if (need->use != SWAGE_USE_ID && swg_same(need->name, id->name))
            return true;
    return false;
}

static swage_status copy_needs(const swg_needs *needs, swage_column_need **out, size_t *n) {
    size_t size = (needs->n + 1) * sizeof **out;
    SWG_EACH(need, *needs)
        size += strlen(need->name) + 1;
    SWG_NEED(*out = malloc(size));
    char *text = (char *)(*out + needs->n);
    SWG_EACH(need, *needs) {
        if (need->use == SWAGE_USE_ID && is_also_read(needs, need))
            continue;
        (*out)[(*n)++] = (swage_column_need){text, need->use};
        text = stpcpy(text, need->name) + 1;
    }
    return SWAGE_OK;
}

swage_status swage_table_needs(const swage_run *run, swage_column_need **needs, size_t *n) {
    SWG_REQUIRE(run && needs && n);
    *needs = NULL;
    *n = 0;
    swg_binding binding = {0};
    swage_status status = swg_list_needs(run, &binding);
    if (status == SWAGE_OK)
        status = copy_needs(&binding.needs, needs, n);
    swg_binding_release(&binding);
    return status;
}

const char *swage_id_column(const swage_run *run, size_t index) {
    const swg_columns *columns = run ? swg_columns_of(run) : NULL;
    return columns && index < columns->ids.n ? columns->needs.at[columns->ids.at[index]].name
                                             : NULL;
}
