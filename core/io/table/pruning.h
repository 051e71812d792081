/* Trees whose decays may have been pruned, and whose momenta may have been rounded. */
#ifndef SWG_PRUNING_H
#define SWG_PRUNING_H

#include "io/table/rounding.h"
#include "io/table/row.h"

/* Start from {0}. */
typedef struct swg_precision_of_tree {
    int bits;          /* in the mantissas of its momenta, as swg_bits_of counts them */
    bool lacks_masses; /* of broad particles, for which the table's are only a guess */
} swg_precision_of_tree;

/* Takes account of the cells of one more particle. Only pt, eta and phi without an energy can count
 * as rounded. */
void swg_note_precision(swg_precision_of_tree *precision, const swg_leg *leg, const double *cells);

/* Tells the user, once in a run, what so few bits cost. */
void swg_tell_cost_of_rounding(const swage_run *run, int bits);

/* Accounts for what each decay lacks, and does swg_repair_tree. The tree needs room for one more
 * particle in each decay. */
swg_fault swg_settle_tree(swg_rows *rows, swage_tree *tree, swg_precision_of_tree precision);

#endif
