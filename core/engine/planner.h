/* A batch's memory of the trees that it has seen, and the blocks in which their events wait. */
#ifndef SWG_PLANNER_H
#define SWG_PLANNER_H

#include "engine/batch.h"
#include "engine/program.h"

/* The events that wait for one program. */
typedef struct swg_queue {
    swg_program program;
    size_t n;
    swg_lane lanes[SWAGE_BLOCK];
    size_t processes[SWAGE_BLOCK]; /* in the batch */
    bool listed;                   /* among the planner's `waiting` */
} swg_queue;

/* What follows from the codes and parents of a tree. */
typedef struct swg_plan {
    const char *failure;   /* it is no tree */
    bool has_photons;      /* that may be radiative */
    bool complete;         /* the rest is known, which radiative trees may never need */
    swg_queue *queue;      /* NULL if the process is not accepted */
    const char *ambiguity; /* why it has no queue, though the run wants it; or NULL */
    bool knows_own_photons;
    const struct swg_own_photons *own_photons;
    swg_kind kind;
    const uint16_t *order; /* the particle of each momentum */
    double table_mass;     /* of the first of these; -1 if the table has none */
} swg_plan;

typedef struct swg_planner {
    unsigned generation; /* of the run, when the plans were made */
    swg_map plans, queues;
    swg_arena plan_arena, queue_arena;
    SWG_ARRAY(swg_queue *) waiting;
    SWG_ARRAY(int32_t) key;
    swage_row *scratch;
    size_t rows;
} swg_planner;

/* The plan of a tree, of which only `failure` and `has_photons` may be known yet. */
swage_status swg_find_plan(swg_planner *planner, const swage_particle *particles, size_t n,
                           swg_plan **plan);

swage_status swg_complete_plan(swg_planner *planner, swage_run *run,
                               const swage_particle *particles, size_t n, swg_plan *plan);

/* Between batches: forgets the plans if the run has changed, or if they have become many. */
void swg_planner_trim(swg_planner *planner, const swage_run *run);

void swg_planner_release(swg_planner *planner);

#endif
