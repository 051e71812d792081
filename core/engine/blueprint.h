/* A blueprint: the amplitudes of a process and the momenta that they take, without the rest of its
 * tree. Processes that differ only elsewhere, or in their charge, have the same bytes here. */
#ifndef SWG_BLUEPRINT_H
#define SWG_BLUEPRINT_H

#include "engine/placement.h"
#include "settings/lines.h"

enum { SWG_MAX_NODES = 16, SWG_MAX_MOMENTA = 64, SWG_NO_MOMENTUM = 255 };

/* An amplitude. Its legs are numbers of momenta. */
typedef struct swg_placed {
    const swage_amplitude_type *amplitude;
    const swage_signature *signature;
    const swg_module *module;
    const swg_line *line; /* whose model the amplitude belongs to, or NULL */
    uint8_t legs[SWAGE_MAX_LEGS];
    bool conjugate; /* the decay is the signature's conjugate, and that matters */
    bool is_cut;    /* it is joined to no other amplitude */
} swg_placed;

typedef struct swg_half {
    size_t n_nodes;
    swg_placed nodes[SWG_MAX_NODES]; /* each before those below it */
    uint8_t flat[SWG_MAX_MOMENTA];   /* the number of daughters, if a momentum's decay is flat */
} swg_half;

/* What one output of a program computes, in a run that has a generator's lines. */
typedef struct swg_own_side {
    swg_half half;
    const swg_class *classes[SWG_MAX_NODES]; /* NULL leaves a node's to the output's scheme */
    bool is_fixed[SWG_MAX_NODES];            /* the node has no free coefficients or shifts */
} swg_own_side;

typedef struct swg_blueprint {
    size_t n_momenta;                 /* the first gives the frame */
    uint8_t parents[SWG_MAX_MOMENTA]; /* where the vertex has an amplitude */
    swg_half halves[SWG_SIDES];
    size_t n_sides; /* if it is not 0, each output has a side in the place of a half */
    swg_own_side sides[];
} swg_blueprint;

static inline size_t swg_blueprint_size(size_t n_sides) {
    return sizeof(swg_blueprint) + n_sides * sizeof(swg_own_side);
}

/* What a side does with one particle's decay, beside the amplitude that it has laid there. */
typedef struct swg_casting {
    const swg_line *line;
    const swg_class *class;
    bool is_flat, is_cut, is_fixed;
} swg_casting;

/* `particles` gets the particle that each momentum belongs to. */
swage_status swg_draw_blueprint(const swage_run *run, const swg_placement *placement,
                                swg_blueprint *blueprint, uint16_t particles[SWG_MAX_MOMENTA]);

/* The same with n sides, for which the blueprint has room. Each has a placement, and a casting for
 * every particle. */
swage_status swg_draw_castings(const swage_run *run, const swg_placement *placements,
                               const swg_casting *castings, size_t n, swg_blueprint *blueprint,
                               uint16_t particles[SWG_MAX_MOMENTA]);

/* The same with one side and one vertex, whose momenta are in the order of `usual`'s signature. */
void swg_draw_cast_vertex(const swg_decay *usual, const swg_decay *decay,
                          const swg_casting *casting, swg_blueprint *blueprint);

/* Of one vertex, with its momenta in the order of the signature. */
void swg_draw_vertex(const swg_decay *decay, swg_blueprint *blueprint);

#endif
