/* The outline of a row: its trees without their momenta. It follows from the row's codes, signs and
 * flags, which take few values, so it is worked out once for each combination. */
#ifndef SWG_OUTLINE_H
#define SWG_OUTLINE_H

#include "io/table/columns.h"

/* What a selector gives for a cell that is no whole number. */
#define SWG_NOT_WHOLE INT32_MIN

typedef struct swg_leg {
    const char *name;
    swg_components columns;
    int32_t pdg, parent;
    double mass;       /* from the particle table, in the table's unit; -1 unless it is narrow */
    unsigned products; /* its daughters other than photons */
    unsigned end;      /* of its descendants, which follow it */
    bool decays;
    bool is_usual; /* its columns are E, px, py and pz alone */
} swg_leg;

/* Parents come before their daughters. */
typedef struct swg_outline_tree {
    const swg_leg *legs;
    size_t n;
    struct swg_plan *plan; /* the batch's, once it has had the tree without changes */
} swg_outline_tree;

typedef struct swg_outline {
    const char *failure; /* or NULL */
    swg_outline_tree *trees;
    size_t n_trees, n_legs;
    bool has_photons, mixed; /* the latter: the repair MixedHead has changed it */
} swg_outline;

/* `selected` has the value of each selector. All memory is from the arena. */
swage_status swg_make_outline(const swage_run *run, const int32_t *selected, double unit,
                              swg_arena *arena, swg_outline *outline);

#endif
