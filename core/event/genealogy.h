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

/* Start from {0}, and reuse it for the next event. */
typedef struct swg_genealogy {
    SWG_ARRAY(swg_track) tracks;
    size_t n_vertices;
    bool energy_from_mass;

    /* What swg_find_trees gives. */
    SWG_ARRAY(swage_tree) trees;
    const char *failure; /* or NULL */
    bool repaired;       /* an energy in the trees has changed */

    SWG_ARRAY(struct swg_junction) vertices;
    SWG_ARRAY(int32_t) queue, heads;
    SWG_ARRAY(swage_particle) particles;
} swg_genealogy;

/* docs/hepmc.md has the rules. */
swage_status swg_find_trees(swg_genealogy *event);

void swg_genealogy_release(swg_genealogy *event);

#endif
