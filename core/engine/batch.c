/* A batch's events and processes, from their adding to their factors. */
#include <math.h>

#include "engine/corrections.h"
#include "engine/own_photons.h"
#include "engine/planner.h"
#include "event/tree.h"

swage_status swage_batch_new(swage_run *run, swage_batch **batch) {
    SWG_REQUIRE(run && batch);
    swg_planner *planner = calloc(1, sizeof *planner);
    *batch = planner ? calloc(1, sizeof **batch) : NULL;
    if (!*batch) {
        free(planner);
        return swg_no_memory();
    }
    planner->generation = run->generation;
    **batch = (swage_batch){.run = run, .computed = true, .planner = planner};
    return SWAGE_OK;
}

void swg_batch_drop_columns(swage_batch *batch) {
    SWG_EACH(column, batch->columns) {
        free((char *)column->name);
        SWG_RELEASE(column->values);
    }
    batch->columns.n = 0;
}

void swage_batch_free(swage_batch *batch) {
    if (!batch)
        return;
    swg_batch_drop_columns(batch);
    SWG_RELEASE(batch->columns);
    SWG_RELEASE(batch->events);
    SWG_RELEASE(batch->processes);
    SWG_RELEASE(batch->bins);
    SWG_RELEASE(batch->remarked);
    SWG_RELEASE(batch->ids);
    swg_arena_release(&batch->arena);
    swg_planner_release(batch->planner);
    free(batch->planner);
    free(batch);
}

void swage_batch_clear(swage_batch *batch) {
    if (!batch)
        return;
    batch->events.n = batch->processes.n = batch->bins.n = batch->ids.n = batch->remarked.n = 0;
    SWG_EACH(column, batch->columns)
        column->values.n = 0;
    batch->typed_ids = NULL;
    batch->computed = true;
    swg_arena_reset(&batch->arena);
    swg_planner_trim(batch->planner, batch->run);
}

size_t swage_batch_size(const swage_batch *batch) { return batch ? batch->events.n : 0; }

swage_status swg_batch_check_event(const swage_batch *batch, size_t event) {
    if (event >= batch->events.n)
        return swg_fail(SWAGE_INVALID, "the batch has no event %zu: it has %zu, from 0", event,
                        batch->events.n);
    return SWAGE_OK;
}

/* The name of a switch that keeps processes from being computed, or NULL. */
static const char *switched_off(const swage_run *run) {
    if (!swg_switch(run, SWG_CALC_PROCESSES))
        return "Hammer: {CalcProcesses}";
    const bool all_stages =
        swg_switch(run, SWG_CALC_AMPLITUDES) && swg_switch(run, SWG_CALC_SQUARES) &&
        swg_switch(run, SWG_CALC_FORM_FACTORS) && swg_switch(run, SWG_CALC_WEIGHTS);
    return all_stages ? NULL : "a stage of ProcessCalc";
}

swage_status swg_batch_check_computed(const swage_batch *batch) {
    if (batch->computed)
        return SWAGE_OK;
    if (switched_off(batch->run))
        return swg_fail(SWAGE_STATE, "there are no weights: %s is switched off",
                        switched_off(batch->run));
    return swg_fail(SWAGE_STATE, "there are no weights yet: call swage_batch_compute first");
}

/* ---- Blocks ---- */

static void run_queue(swage_batch *batch, swg_queue *queue) {
    swg_execute(&queue->program, queue->lanes, queue->n, batch->planner->scratch);
    for (size_t k = 0; k < queue->n; k++) {
        swg_process *process = &batch->processes.at[queue->processes[k]];
        process->failure = queue->lanes[k].failure;
        if (process->kind->corrections && !process->failure)
            process->failure = swg_apply_corrections(process, queue->lanes[k].data);
    }
    queue->n = 0;
}

static void run_waiting(swage_batch *batch) {
    SWG_EACH(queue, batch->planner->waiting) {
        if ((*queue)->n)
            run_queue(batch, *queue);
        (*queue)->listed = false;
    }
    batch->planner->waiting.n = 0;
}

/* Whether the momentum that gives the frame has one. A mass that is off by a power of 1000 is
 * no accident of one event, and fails the call. */
static swage_status check_frame(const swage_run *run, const swg_plan *plan, swg_process *process) {
    const swage_particle *frame = &process->particles[plan->order[0]];
    const double *p = frame->p, m2 = p[0] * p[0] - (p[1] * p[1] + p[2] * p[2] + p[3] * p[3]);
    if (!(m2 > 0 && p[0] > 0)) {
        process->failure = "the decaying particle has no rest frame";
        return SWAGE_OK;
    }
    const double expected = plan->table_mass * plan->table_mass;
    if (plan->table_mass <= 0 || (m2 < 1e4 * expected && m2 > 1e-4 * expected) ||
        !swg_switch(run, SWG_CHECK_UNITS))
        return SWAGE_OK;
    const double thousands = log10(m2 / expected) / 6;
    if (fabs(thousands - round(thousands)) > 0.03 || fabs(thousands) > 4.5)
        return SWAGE_OK;
    static const char *const units[] = {"eV", "keV", "MeV", "GeV", "TeV"};
    const long declared = lround(log10(process->unit) / 3) + 3,
               right = declared - lround(thousands);
    if (declared < 0 || declared > 4 || right < 0 || right > 4)
        return SWAGE_OK;
    return swg_fail(
        SWAGE_INVALID,
        "particle %d has the mass %.4g GeV, not %.4g GeV: the momenta seem to be in %s, "
        "not in %s. Correct the unit that the input or Columns states; without one, set Hammer: "
        "{Units: %s}",
        frame->pdg, sqrt(m2), plan->table_mass, units[right], units[declared], units[right]);
}

/* Puts the process that is to have this index in line for its program. */
static swage_status enqueue(swage_batch *batch, const swg_plan *plan, swg_process *process,
                            size_t index) {
    swg_queue *queue = plan->queue;
    const swg_program *program = &queue->program;
    double *data = swg_arena_take(&batch->arena, program->doubles * sizeof *data);
    SWG_NEED(data);
    process->kind = &plan->kind;
    process->factors = (swg_factors){program->slots, program->n_slots, data};
    process->failure = NULL;
    SWG_TRY(check_frame(batch->run, plan, process));
    if (process->failure)
        return SWAGE_OK;
    if (queue->n == SWAGE_BLOCK)
        run_queue(batch, queue);
    SWG_NEED(queue->listed || SWG_PUSH(batch->planner->waiting, queue));
    queue->listed = true;
    queue->processes[queue->n] = index;
    queue->lanes[queue->n++] = (swg_lane){process->particles, plan->order, data, NULL};
    return SWAGE_OK;
}

/* The complete plan of a tree that is free of radiative photons. */
static swage_status plan_for(swage_batch *batch, const swage_particle *particles, size_t n,
                             swg_plan **plan) {
    if (!*plan)
        SWG_TRY(swg_find_plan(batch->planner, particles, n, plan));
    if (!(*plan)->complete && !(*plan)->failure)
        SWG_TRY(swg_complete_plan(batch->planner, batch->run, particles, n, *plan));
    return SWAGE_OK;
}

static swage_status plan_again(swage_batch *batch, swg_process *process, size_t index) {
    swg_plan *plan = NULL;
    SWG_TRY(plan_for(batch, process->particles, process->n_particles, &plan));
    if (plan->queue)
        return enqueue(batch, plan, process, index);
    process->kind = plan->ambiguity ? &plan->kind : NULL;
    process->failure = plan->ambiguity;
    return SWAGE_OK;
}

/* The run has changed since the batch's processes were added, so they start over. */
static swage_status follow_run(swage_batch *batch) {
    static const swg_kind lost = {.roles = {-1, -1, -1, -1, -1}};
    batch->remarked.n = 0; /* They go with the plans. */
    swg_planner_trim(batch->planner, batch->run);
    swage_status status = SWAGE_OK;
    size_t kept = 0;
    SWG_EACH(event, batch->events) {
        const size_t first = event->first, end = first + event->n;
        event->first = kept;
        for (size_t i = first; i < end; i++) {
            swg_process process = batch->processes.at[i];
            if (process.particles && status == SWAGE_OK)
                status = plan_again(batch, &process, kept);
            if (process.particles && status != SWAGE_OK)
                process =
                    (swg_process){.kind = &lost, .failure = "the run's settings have changed"};
            if (process.kind)
                batch->processes.at[kept++] = process;
            batch->computed = batch->computed && !process.particles;
        }
        event->n = kept - event->first;
    }
    batch->processes.n = kept;
    return status;
}

static swage_status keep_up(swage_batch *batch) {
    return batch->planner->generation == batch->run->generation ? SWAGE_OK : follow_run(batch);
}

swage_status swage_batch_compute(swage_batch *batch) {
    SWG_REQUIRE(batch);
    if (switched_off(batch->run))
        return SWAGE_OK;
    SWG_TRY(keep_up(batch));
    run_waiting(batch);
    batch->computed = true;
    return SWAGE_OK;
}

/* ---- Adding ---- */

static const char BAD_BASE_WEIGHT[] = "the base weight is not finite";

swage_status swage_batch_add_event(swage_batch *batch, double base_weight) {
    SWG_REQUIRE(batch);
    SWG_NEED(SWG_PUSH(batch->events, (swg_event){base_weight, batch->processes.n, 0,
                                                 isfinite(base_weight) ? NULL : BAD_BASE_WEIGHT}));
    return SWAGE_OK;
}

swage_status swage_batch_set_base_weight(swage_batch *batch, size_t index, double base_weight) {
    SWG_REQUIRE(batch);
    SWG_TRY(swg_batch_check_event(batch, index));
    swg_event *event = &batch->events.at[index];
    event->base_weight = base_weight;
    if (!event->failure || event->failure == BAD_BASE_WEIGHT)
        event->failure = isfinite(base_weight) ? NULL : BAD_BASE_WEIGHT;
    return SWAGE_OK;
}

swage_status swage_batch_fail_event(swage_batch *batch, size_t event, const char *reason) {
    SWG_REQUIRE(batch && reason);
    SWG_TRY(swg_batch_check_event(batch, event));
    reason = swg_arena_text(&batch->arena, reason);
    SWG_NEED(reason);
    batch->events.at[event].failure = reason;
    return SWAGE_OK;
}

static swage_status check_open(swage_batch *batch) {
    if (!batch->events.n)
        return swg_fail(SWAGE_STATE, "a process needs an event: call swage_batch_add_event first");
    SWG_NEED(SWG_RESERVE(batch->processes, batch->processes.n + 1));
    return SWAGE_OK;
}

static void append(swage_batch *batch, const swg_process *process) {
    batch->processes.at[batch->processes.n++] = *process;
    batch->events.at[batch->events.n - 1].n++;
}

swage_status swg_batch_add_loaded(swage_batch *batch, const swg_process *process) {
    SWG_TRY(check_open(batch));
    append(batch, process);
    return SWAGE_OK;
}

static swage_status fail_last(swage_batch *batch, const char *reason) {
    swg_event *event = &batch->events.at[batch->events.n - 1];
    if (!event->failure)
        event->failure = reason;
    return SWAGE_OK;
}

/* Converts momenta to GeV, and says whether they are finite. */
static bool convert(swage_particle *particles, size_t n, double unit) {
    double zeros[4] = {0};
    for (size_t i = 0; i < n; i++) {
        if (particles[i].parent == SWAGE_DETACHED)
            continue;
        for (int mu = 0; mu < 4; mu++) {
            particles[i].p[mu] *= unit;
            zeros[mu] += particles[i].p[mu] * 0;
        }
    }
    return zeros[0] + zeros[1] + zeros[2] + zeros[3] == 0;
}

/* Whether the last event has a signal already, and it matters which of the two is the true one. */
static bool has_rival_signal(const swage_batch *batch, const swg_kind *kind) {
    const swg_event *event = &batch->events.at[batch->events.n - 1];
    for (size_t i = 0; i < event->n; i++) {
        const swg_kind *other = batch->processes.at[event->first + i].kind;
        if (other->is_signal && (other->is_guess || kind->is_guess))
            return true;
    }
    return false;
}

/* Takes a tree that lies in the batch's arena. `plan` is that of the tree as it is. */
static inline swage_status admit_converted(swage_batch *batch, swage_particle *particles, size_t n,
                                           double unit, swg_plan *plan, uint64_t *id) {
    if (plan->failure)
        return fail_last(batch, plan->failure);
    const char *problem = NULL; /* it fails the event only if the process is accepted */
    if (plan->has_photons) {
        if (!plan->knows_own_photons && batch->run->generator.data)
            SWG_TRY(swg_find_own_photons(batch->run, particles, n, &batch->planner->plan_arena,
                                         &plan->own_photons));
        plan->knows_own_photons = true;
        problem = swg_remove_radiation(batch->run, plan->own_photons, particles, n);
        plan = NULL;
    }
    SWG_TRY(plan_for(batch, particles, n, &plan));
    if (plan->kind.remarks)
        SWG_NEED(
            SWG_PUSH(batch->remarked, (swg_remarked){batch->events.n - 1, plan->kind.remarks}));
    if (!plan->queue)
        return fail_last(batch, plan->failure ? plan->failure : plan->ambiguity);
    if (problem)
        return fail_last(batch, problem);
    if (plan->kind.is_signal && has_rival_signal(batch, &plan->kind))
        fail_last(batch, "the line is ambiguous: two b hadrons fit the signal's alias");
    swg_process process = {.particles = particles, .n_particles = n, .unit = unit};
    SWG_TRY(enqueue(batch, plan, &process, batch->processes.n));
    append(batch, &process);
    batch->computed = false;
    if (id)
        *id = plan->kind.id;
    return SWAGE_OK;
}

static swage_status admit(swage_batch *batch, swage_particle *particles, size_t n, double unit,
                          swg_plan *plan, uint64_t *id) {
    if (!plan->failure && !convert(particles, n, unit))
        return fail_last(batch, "a momentum is not finite");
    return admit_converted(batch, particles, n, unit, plan, id);
}

/* An event whose process could not be added must not pass for one that had none. */
static swage_status fail_with(swage_batch *batch, swage_status status) {
    if (status != SWAGE_OK && batch->events.n)
        fail_last(batch, "a process could not be added");
    return status;
}

static swage_status check_started(swage_batch *batch) {
    if (!batch->run->started)
        return swg_fail(SWAGE_STATE, "the run has not started: call swage_start first");
    return keep_up(batch);
}

static swage_status add_process(swage_batch *batch, const swage_particle *particles, size_t n,
                                double unit, uint64_t *id) {
    SWG_TRY(check_started(batch));
    SWG_TRY(check_open(batch));
    if (n == 0 || n > SWG_MAX_PARTICLES)
        return fail_last(batch, n ? swg_tree_check(particles, n) : "the decay tree is empty");
    swg_plan *plan;
    SWG_TRY(swg_find_plan(batch->planner, particles, n, &plan));
    swage_particle *copy = swg_arena_copy(&batch->arena, particles, n * sizeof *particles);
    SWG_NEED(copy);
    return admit(batch, copy, n, unit, plan, id);
}

swage_status swg_batch_add_process(swage_batch *batch, const swage_particle *particles, size_t n,
                                   double unit, uint64_t *id) {
    if (id)
        *id = 0;
    return fail_with(batch, add_process(batch, particles, n, unit, id));
}

static swage_status add_converted(swage_batch *batch, swage_particle *particles, size_t n,
                                  double unit, swg_plan **plan) {
    SWG_TRY(check_started(batch));
    SWG_TRY(check_open(batch));
    if (!*plan)
        SWG_TRY(swg_find_plan(batch->planner, particles, n, plan));
    return admit_converted(batch, particles, n, unit, *plan, NULL);
}

swage_status swg_batch_add_converted(swage_batch *batch, swage_particle *particles, size_t n,
                                     double unit, swg_plan **plan) {
    return fail_with(batch, add_converted(batch, particles, n, unit, plan));
}

swage_status swage_batch_add_process(swage_batch *batch, const swage_particle *particles, size_t n,
                                     uint64_t *id) {
    SWG_REQUIRE(batch && (particles || !n));
    return swg_batch_add_process(batch, particles, n, batch->run->unit, id);
}

swage_status swage_batch_add_events(swage_batch *batch, size_t n_events, const int32_t *pdg,
                                    const int32_t *parent, size_t n, const double *momenta,
                                    const double *base_weights) {
    SWG_REQUIRE(batch && pdg && parent && n > 0 && n <= SWG_MAX_PARTICLES &&
                (momenta || !n_events));
    SWG_TRY(check_started(batch));
    swg_plan *plan = NULL;
    for (size_t e = 0; e < n_events; e++) {
        swage_particle *particles = swg_arena_take(&batch->arena, n * sizeof *particles);
        SWG_NEED(particles);
        for (size_t i = 0; i < n; i++, momenta += 4) {
            memcpy(particles[i].p, momenta, sizeof particles[i].p);
            particles[i].pdg = pdg[i];
            particles[i].parent = parent[i];
        }
        if (!plan)
            SWG_TRY(swg_find_plan(batch->planner, particles, n, &plan));
        SWG_TRY(swage_batch_add_event(batch, base_weights ? base_weights[e] : 1));
        SWG_TRY(fail_with(batch, check_open(batch)));
        SWG_TRY(fail_with(batch, admit(batch, particles, n, batch->run->unit, plan, NULL)));
    }
    return SWAGE_OK;
}

swage_status swage_batch_remove_process(swage_batch *batch, size_t index, uint64_t id) {
    SWG_REQUIRE(batch);
    SWG_TRY(swg_batch_check_event(batch, index));
    if (!batch->computed) { /* waiting events know their processes by index */
        SWG_TRY(keep_up(batch));
        run_waiting(batch);
    }
    swg_event *event = &batch->events.at[index];
    for (size_t i = event->first + event->n; i-- > event->first;) {
        if (batch->processes.at[i].kind->id != id)
            continue;
        SWG_REMOVE(batch->processes, i);
        event->n--;
        for (size_t later = index + 1; later < batch->events.n; later++)
            batch->events.at[later].first--;
    }
    return SWAGE_OK;
}
