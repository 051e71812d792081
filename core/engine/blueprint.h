/* A blueprint: the amplitudes of a process and the momenta that they take, without the rest of its
 * tree. Processes that differ only elsewhere, or in their charge, have the same bytes here. */
#ifndef SWG_BLUEPRINT_H
#define SWG_BLUEPRINT_H

#include "engine/placement.h"

enum { SWG_MAX_NODES = 16, SWG_MAX_MOMENTA = 64, SWG_NO_MOMENTUM = 255 };

/* An amplitude. Its legs are numbers of momenta. */
typedef struct swg_placed {
    const swage_amplitude_type *amplitude;
    const swage_signature *signature;
    const swg_module *module;
    uint8_t legs[SWAGE_MAX_LEGS];
    bool conjugate; /* its complex form factors */
} swg_placed;

typedef struct swg_half {
    size_t n_nodes;
    swg_placed nodes[SWG_MAX_NODES]; /* each before those below it */
    uint8_t flat[SWG_MAX_MOMENTA];   /* the number of daughters, if a momentum's decay is flat */
} swg_half;

typedef struct swg_blueprint {
    size_t n_momenta;                 /* the first gives the frame */
    uint8_t parents[SWG_MAX_MOMENTA]; /* where the vertex has an amplitude */
    swg_half halves[SWG_SIDES];
} swg_blueprint;

/* `particles` gets the particle that each momentum belongs to. */
swage_status swg_draw_blueprint(const swage_run *run, const swg_placement *placement,
                                swg_blueprint *blueprint, uint16_t particles[SWG_MAX_MOMENTA]);

/* Of one vertex, with its momenta in the order of the signature. */
void swg_draw_vertex(const swg_decay *decay, swg_blueprint *blueprint);

#endif
