/* Running the denominator's part of a process's program on momenta of the caller's. */
#include <swage/density.h>

#include "engine/planner.h"

static swage_status find_process(const swage_batch *batch, size_t index, size_t which,
                                 const swg_process **process, const swg_plan **plan) {
    SWG_TRY(swg_batch_check_event(batch, index));
    SWG_TRY(swg_batch_check_computed(batch));
    const swg_event *event = &batch->events.at[index];
    if (which >= event->n)
        return swg_fail(SWAGE_INVALID, "event %zu has no process %zu: it has %zu, from 0", index,
                        which, event->n);
    *process = &batch->processes.at[event->first + which];
    if (!(*process)->particles)
        return swg_fail(SWAGE_STATE,
                        "a saved event has no momenta: give the file that it was made from");
    if (batch->planner->generation != batch->run->generation)
        return swg_fail(SWAGE_STATE,
                        "the run's settings have changed: call swage_batch_compute again");
    /* The kind of a process that has its particles lies in its plan. */
    *plan = (const swg_plan *)((const char *)(*process)->kind - offsetof(swg_plan, kind));
    return SWAGE_OK;
}

swage_status swage_batch_tree(const swage_batch *batch, size_t event, size_t process,
                              const swage_particle **particles, size_t *n, bool *used,
                              size_t capacity) {
    SWG_REQUIRE(batch && particles && n);
    const swg_process *found;
    const swg_plan *plan;
    SWG_TRY(find_process(batch, event, process, &found, &plan));
    *particles = found->particles;
    *n = found->n_particles;
    for (size_t i = 0; used && i < capacity; i++)
        used[i] = false;
    for (size_t k = 0; used && k < plan->queue->program.n_momenta; k++)
        if (plan->order[k] < capacity)
            used[plan->order[k]] = true;
    return SWAGE_OK;
}

/* The denominator is the first output, and ends with the step that inverts it. */
static swg_program up_to_denominator(swg_program program) {
    size_t n = 0;
    while (n < program.n_steps && program.steps[n++].kind != SWG_STEP_INVERT)
        continue;
    program.n_steps = n;
    return program;
}

static swage_status evaluate(const swg_plan *plan, size_t n_particles, const double *momenta,
                             size_t n_sets, swg_arena *arena, double *values) {
    const swg_program program = up_to_denominator(plan->queue->program);
    swage_row *scratch = swg_arena_aligned(arena, program.rows, sizeof *scratch);
    swage_particle *particles = SWG_NEW(arena, swage_particle, SWAGE_BLOCK * n_particles);
    SWG_NEED(scratch && particles);
    for (size_t first = 0; first < n_sets; first += SWAGE_BLOCK) {
        const size_t n = n_sets - first < SWAGE_BLOCK ? n_sets - first : SWAGE_BLOCK;
        swg_lane lanes[SWAGE_BLOCK];
        for (size_t i = 0; i < n * n_particles; i++, momenta += 4)
            memcpy(particles[i].p, momenta, sizeof particles[i].p);
        for (size_t k = 0; k < n; k++)
            lanes[k] = (swg_lane){.particles = particles + k * n_particles, .order = plan->order};
        swg_execute(&program, lanes, n, scratch);
        for (size_t k = 0; k < n; k++)
            values[first + k] = lanes[k].failure ? 0 : 1 / scratch[SWG_ROW_INVERSE][k];
    }
    return SWAGE_OK;
}

swage_status swage_batch_denominators(const swage_batch *batch, size_t event, size_t process,
                                      const double *momenta, size_t n_sets, double *values) {
    SWG_REQUIRE(batch && ((momenta && values) || !n_sets));
    const swg_process *found;
    const swg_plan *plan;
    SWG_TRY(find_process(batch, event, process, &found, &plan));
    swg_arena arena = {0};
    const swage_status status = evaluate(plan, found->n_particles, momenta, n_sets, &arena, values);
    swg_arena_release(&arena);
    return status;
}
