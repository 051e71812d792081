/* Between record.c, which reads the trees of a `Record`, and pruning.c, which makes them whole. */
#ifndef SWG_TABLE_RECORD_H
#define SWG_TABLE_RECORD_H

#include "io/table/row.h"

typedef struct swg_precision_of_tree {
    int bits;          /* in the mantissas of its momenta, as swg_bits_of counts them */
    bool lacks_masses; /* of broad particles, for which the table's are only a guess */
} swg_precision_of_tree;

/* Repairs a tree of a record that may have been pruned and rounded. The tree needs room for one
 * more particle in each decay. */
swg_fault swg_settle_tree(swg_rows *rows, swage_tree *tree, swg_precision_of_tree precision);

#endif
