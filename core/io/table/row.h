/* From the numbers of a row to an event. row.c has the event, slots.c the trees of a card's
 * `Particles`, record.c those of its `Record`, and momenta.c and balance.c what these two share.
 * docs/input.md states the repairs and the checks. A step gives NULL, or why it has failed. */
#ifndef SWG_ROW_H
#define SWG_ROW_H

#include "event/lorentz.h"
#include "io/repair/repair.h"
#include "io/table/outline.h"

typedef SWG_ARRAY(double) swg_numbers;

/* One thread's means to read the rows of a bound table. Start from {0}. */
typedef struct swg_rows {
    swg_numbers *arrays; /* for each need; the caller fills those of SWAGE_USE_ARRAY for each row */

    const swage_run *run;
    const swg_binding *binding;
    swg_sink *sink;
    double unit;
    swg_arena arena;
    const char **names; /* of the offered columns, and their values */
    double *values;
    double *entry;                   /* a row in which one entry of each array stands for it */
    SWG_ARRAY(swage_particle) shown; /* the particles, if there is no batch to hold them */

    /* The row that is being read. */
    SWG_ARRAY(swage_tree) trees;           /* in GeV */
    SWG_ARRAY(struct swg_tree_note) notes; /* for each of these */
    const char *failure;                   /* or NULL */
    swg_repairs made;
    char reason[256];

    /* For `Particles`. */
    swg_arena outline_arena;
    swg_map outlines;
    swg_outline *outline; /* of the last row, and the values of its selectors */
    int32_t *selected;
    double *selecting; /* their cells */
    swg_four *missing; /* what each decay of a tree lacks */

    /* For `Record`. */
    swg_genealogy graph;
} swg_rows;

/* What goes with a tree of the row. */
typedef struct swg_tree_note {
    const char *name;       /* of its head in the card, or NULL */
    struct swg_plan **plan; /* where its plan is kept from row to row, or NULL */
    bool is_excused; /* it has a fault, and the card does not accept it: only its codes hold */
} swg_tree_note;

/* Release it even after a failure. */
swage_status swg_rows_start(swg_rows *rows, const swage_run *run, const swg_binding *binding,
                            swg_sink *sink);
void swg_rows_release(swg_rows *rows);

/* Gives the sink one event. `cells` has a number for each need of SWAGE_USE_VALUE. */
swage_status swg_add_row(swg_rows *rows, const double *cells);

/* ---- Inside ---- */

/* Each fills `trees` and `notes`, or sets `failure`. */
swage_status swg_read_slots(swg_rows *rows, const double *cells);
swage_status swg_read_record(swg_rows *rows);

/* Makes `n_trees` trees and notes, which the caller fills in, and room for their particles. That is
 * where the batch is to keep them, so that they need no copy. NULL: out of memory. */
swage_particle *swg_make_room(swg_rows *rows, size_t n_trees, size_t n_particles);

/* What is wrong with a tree. */
typedef struct swg_fault {
    const char *reason; /* NULL if nothing is */
    enum { SWG_IN_BALANCE, SWG_IN_CODES, SWG_IN_MOMENTUM } kind;
    size_t particle; /* whose decay or momentum it is */
} swg_fault;

/* Fails the row for a fault in its tree t; or excuses that tree, if the card does not accept it. */
swage_status swg_report_fault(swg_rows *rows, size_t t, swg_fault fault);

/* Returns a reason, which lasts until the next one. It should have no comma. */
const char *swg_blame(swg_rows *rows, const char *format, ...) SWG_PRINTF(2, 3);

static inline bool swg_repair_row(swg_rows *rows, enum swg_switch which) {
    return swg_may_repair(rows->run, which, &rows->made);
}

static inline const char *swg_need_name(const swg_rows *rows, int need) {
    return rows->binding->needs.at[need].name;
}

/* ---- Momenta ---- */

/* Whether a float holds a number, or at most ten decimal digits do, as when a float has been text.
 */
bool swg_is_single(double x);

/* Whether a momentum with this energy and squared length needs no repair. */
static inline bool swg_is_plain(double energy, double p2) {
    return energy > 0 && energy < 1e100 && p2 <= energy * energy * (1 + 1e-12);
}

/* Reads a leg's momentum in any of its forms, and gives it in GeV. `single` says that the energies
 * are in single precision. */
const char *swg_read_momentum(swg_rows *rows, const swg_leg *leg, const double *cells, bool single,
                              double p[4]);

/* Puts the entries at `index` of a momentum's arrays into the row `entry`. */
void swg_take_entry(swg_rows *rows, const swg_components *columns, size_t index);

/* Checks that a momentum's arrays are as long as that of the need `like`. */
const char *swg_check_lengths(swg_rows *rows, const swg_components *columns, int like);

/* ---- Balance ---- */

/* Returns a particle's momentum minus those of its daughters. */
swg_four swg_missing_at(swg_draft tree, size_t parent);

static inline double swg_size_squared(swg_four p) { return p.e * p.e + swg_space_dot(p, p); }

/* Whether a decay misses no more than `Swage: {MaxImbalance}` allows. */
bool swg_is_balanced(const swg_rows *rows, swg_four missing, swg_four parent);

/* Whether a decay has the two daughters and the charge that it takes to radiate. */
bool swg_can_radiate(swg_draft tree, size_t parent);

/* Appends a particle to a tree that has room for it. It fails if the tree is at its limit. */
const char *swg_append_particle(swage_tree *tree, int32_t pdg, size_t parent, swg_four p);

/* Returns the key of the card that would account for what a decay lacks, after ": "; or "". */
const char *swg_balance_hint(const swg_rows *rows, swg_four missing, swg_four parent, bool is_head);

#endif
