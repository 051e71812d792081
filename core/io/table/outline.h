/* The outline of a row: its trees without their momenta. It follows from the row's codes, signs and
 * flags, which take few values, so it is worked out once for each combination. */
#ifndef SWG_OUTLINE_H
#define SWG_OUTLINE_H

#include "io/repair/repair.h"
#include "io/table/columns.h"

typedef struct swg_leg {
    const char *name;
    swg_components columns;
    enum swg_momentum_origin origin;
    int32_t pdg, parent;
    int32_t given_pdg; /* before the repair OtherCodes */
    double mass;       /* from the particle table, in the table's unit; -1 unless it is narrow */
    unsigned products; /* its daughters other than photons */
    bool decays;
    bool lacks_neutrino;  /* its decay has an odd number of leptons */
    bool has_derived_leg; /* its momentum or a daughter's follows from the others */
    bool is_usual;        /* its columns are E, px, py and pz alone */
} swg_leg;

/* Parents come before their daughters. */
typedef struct swg_outline_tree {
    const swg_leg *legs;
    size_t n;
    size_t room;           /* for its legs, and for what its decays may turn out to have lost */
    struct swg_plan *plan; /* the batch's, once it has had the tree without changes */
    const char *failure;   /* or NULL; it is in the decay of the leg `at_fault` */
    size_t at_fault;
    swg_repairs made;   /* to its codes */
    bool changes_shape; /* under swg_repair_tree, which each row must then go through */
    bool has_photons, has_derived_legs, lacks_neutrino;
    bool has_angles; /* some of its momenta are given as pt, eta and phi */
} swg_outline_tree;

typedef struct swg_outline {
    const char *failure; /* or NULL */
    swg_outline_tree *trees;
    size_t n_trees, room;
} swg_outline;

/* `selected` has the value of each selector. All memory is from the arena. */
swage_status swg_make_outline(const swage_run *run, const int32_t *selected, double unit,
                              swg_arena *arena, swg_outline *outline);

/* Returns a particle's mass from the run's table, in `unit` (in GeV); -1 unless it is narrow. */
double swg_narrow_mass(const swage_run *run, int32_t code, double unit);

/* Returns what to do about a decay that has only some of its daughters, after ": ". */
const char *swg_lacking_daughters_hint(bool is_head);

#endif
