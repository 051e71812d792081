/* What card_columns.c, which reads the `Columns` section, shares with card_record.c. */
#ifndef SWG_CARD_COLUMNS_H
#define SWG_CARD_COLUMNS_H

#include "io/card/card.h"
#include "io/table/columns.h"

typedef struct swg_columns_reader {
    swg_columns *columns;
    const swg_node *section;
    swage_run *run;
} swg_columns_reader;

/* A `$` in the pattern stands for the stem. A suffix is a pattern without one. */
typedef struct swg_column_name {
    const char *stem, *pattern;
    bool is_suffix;
} swg_column_name;

/* Finds or adds the need for a column that `node` asks for, and gives its index. */
swage_status swg_need_column(swg_columns_reader *r, const swg_node *node, swg_column_name name,
                             swage_column_use use, int *index);

/* Reads `node`, the `Momentum` that holds for `owner`. It is an error if that is NULL. */
swage_status swg_read_components(swg_columns_reader *r, const swg_node *owner, const swg_node *node,
                                 const char *stem, swage_column_use use, swg_components *momentum);

/* Reads the keys `Layout` and `Record`, of which the section has at least one. */
swage_status swg_read_record_keys(swg_columns_reader *r);

#endif
