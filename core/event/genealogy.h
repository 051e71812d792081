/* A generator's whole event, as a graph, and the b-hadron decay trees in it. */
#ifndef SWG_GENEALOGY_H
#define SWG_GENEALOGY_H

#include <swage/reweight.h>

#include "base/array.h"

enum { SWG_NO_VERTEX = -1 };

typedef struct swg_track {
    double p[4], mass; /* a negative mass stands for a negative square */
    int32_t pdg, status;
    int32_t from, to; /* the vertices that it comes out of and goes into, or SWG_NO_VERTEX */
    bool few_digits;  /* it was written with less than single precision */
    bool marked;      /* the rest is for swg_find_trees */
    int32_t sibling;
} swg_track;

/* What the search for trees can repair. */
enum swg_record_repair {
    SWG_RECORD_ENERGIES,     /* an energy is taken from the mass */
    SWG_RECORD_INTERACTIONS, /* what is below a particle with the status 1 is left out */
    SWG_RECORD_LOOPS,        /* a loop that is no part of a decay does not fail the event */
    SWG_RECORD_REPAIRS
};

/* Start from {0}, and reuse it for the next event. */
typedef struct swg_genealogy {
    SWG_ARRAY(swg_track) tracks;
    size_t n_vertices;
    bool allowed[SWG_RECORD_REPAIRS];

    /* What swg_find_trees gives. */
    SWG_ARRAY(swage_tree) trees;
    const char *failure; /* or NULL */
    bool made[SWG_RECORD_REPAIRS];
    SWG_ARRAY(swage_particle) particles; /* of all trees, one after the other */
    SWG_ARRAY(int32_t) origins;          /* the track of each of these */

    SWG_ARRAY(struct swg_junction) vertices;
    SWG_ARRAY(int32_t) queue, heads;
    bool trusts_status; /* in the tree that is being added */
} swg_genealogy;

/* docs/input.md has the rules. */
swage_status swg_find_trees(swg_genealogy *event);

void swg_genealogy_release(swg_genealogy *event);

#endif
