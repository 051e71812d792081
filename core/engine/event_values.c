/* The named numbers of a batch's events: the caller's columns, and truth observables. */
#include <math.h>

#include "base/nearest.h"
#include "base/text.h"
#include "engine/selection.h"

static const char COLUMN[] = "column:", TRUTH[] = "truth:";

static swg_column *find_column(const swage_batch *batch, const char *name) {
    SWG_EACH(column, batch->columns)
        if (swg_same(column->name, name))
            return column;
    return NULL;
}

swage_status swg_batch_column(swage_batch *batch, const char *name, size_t *index) {
    const swg_column *column = find_column(batch, name);
    *index = column ? (size_t)(column - batch->columns.at) : batch->columns.n;
    if (!column) {
        SWG_NEED(SWG_RESERVE(batch->columns, batch->columns.n + 1));
        const char *copy = strdup(name);
        SWG_NEED(copy);
        batch->columns.at[batch->columns.n++] = (swg_column){.name = copy};
    }
    return SWAGE_OK;
}

swage_status swg_batch_set_value(swage_batch *batch, size_t index, size_t event, double value) {
    swg_column *column = &batch->columns.at[index];
    while (column->values.n <= event)
        SWG_NEED(SWG_PUSH(column->values, NAN));
    column->values.at[event] = value;
    return SWAGE_OK;
}

swage_status swage_batch_set_column(swage_batch *batch, size_t event, const char *name,
                                    double value) {
    SWG_REQUIRE(batch && name && *name);
    size_t index;
    SWG_TRY(swg_batch_check_event(batch, event));
    SWG_TRY(swg_batch_column(batch, name, &index));
    return swg_batch_set_value(batch, index, event, value);
}

static int find_observable(const char *name) {
    for (int which = 0; which < SWG_OBSERVABLES; which++)
        if (swg_same(swg_observable_name(which), name))
            return which;
    return -1;
}

static void copy_column(const swage_batch *batch, const swg_column *column, double *values) {
    for (size_t e = 0; e < batch->events.n; e++)
        values[e] = column && e < column->values.n ? column->values.at[e] : NAN;
}

double swg_process_observable(const swg_process *process, int which) {
    if (process->particles)
        return swg_observable(which, &process->kind->roles, process->particles,
                              process->n_particles);
    return process->truth ? process->truth[which] : NAN;
}

/* Returns the index of the first process that is no bystander, or 0 if there is none. */
static size_t main_process(const swage_batch *batch, const swg_event *event) {
    for (size_t i = 0; i < event->n; i++)
        if (!batch->processes.at[event->first + i].kind->is_bystander)
            return i;
    return 0;
}

/* Each event gives the observable of the first of its processes that is selected, or of its main
 * process if `selection` is NULL. */
static void observe(const swage_batch *batch, const swg_process_choice *selection, int which,
                    double *values) {
    SWG_EACH(event, batch->events) {
        size_t i = selection ? 0 : main_process(batch, event);
        while (selection && i < event->n && !swg_is_selected(selection, batch, event, i))
            i++;
        *values++ = i < event->n
                        ? swg_process_observable(&batch->processes.at[event->first + i], which)
                        : NAN;
    }
}

static swage_status observe_named(const swage_batch *batch, const char *process, int which,
                                  double *values) {
    swg_process_choice selection;
    const swage_status status = swg_choose_process(batch, process, &selection);
    if (status == SWAGE_OK)
        observe(batch, &selection, which, values);
    swg_process_choice_release(&selection);
    return status;
}

static bool strip(const char **name, const char *prefix) {
    const size_t n = strlen(prefix);
    const bool found = strncmp(*name, prefix, n) == 0;
    *name += found ? n : 0;
    return found;
}

swage_status swage_batch_values(const swage_batch *batch, const char *of, double *values) {
    SWG_REQUIRE(batch && of && (values || !batch->events.n));
    const bool only_column = strip(&of, COLUMN), only_truth = !only_column && strip(&of, TRUTH);
    const swg_column *column = only_truth ? NULL : find_column(batch, of);
    const int which = only_column ? -1 : find_observable(of);
    if (column && which >= 0)
        return swg_fail(SWAGE_INVALID,
                        "'%s' is both a column and a truth observable: write %s%s or %s%s", of,
                        COLUMN, of, TRUTH, of);
    char process[SWG_SELECTION_SIZE];
    const int of_process = only_column || column ? -1 : swg_split_observable(of, process);
    if (of_process >= 0)
        return observe_named(batch, process, of_process, values);
    if (which >= 0) {
        observe(batch, NULL, which, values);
    } else if (column) {
        copy_column(batch, column, values);
    } else if (batch->events.n) {
        swg_nearest nearest = {.wanted = of};
        for (int i = 0; !only_column && i < SWG_OBSERVABLES; i++)
            swg_nearest_offer(&nearest, swg_observable_name(i));
        SWG_EACH(other, batch->columns)
            if (!only_truth)
                swg_nearest_offer(&nearest, other->name);
        return swg_unknown(&nearest, "%s",
                           only_column  ? "column"
                           : only_truth ? "truth observable"
                                        : "column or truth observable");
    }
    return SWAGE_OK;
}
