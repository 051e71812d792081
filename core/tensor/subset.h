/* Subsets: axes and factors with only some of their columns.
 *
 * While a parameter is held at its default, the columns that need it are 0. Leaving them out
 * changes no value there, and makes the monomials far fewer. */
#ifndef SWG_SUBSET_H
#define SWG_SUBSET_H

#include "tensor/layout.h"

/* The axis that a subset was taken from, or the axis itself if it is no subset. */
static inline const swg_axis *swg_whole_axis(const swg_axis *axis) {
    return axis->whole ? axis->whole : axis;
}

/* The index, in the whole axis, of a column of a subset or of a whole axis. */
static inline size_t swg_whole_column(const swg_axis *axis, size_t column) {
    return axis->whole ? axis->whole_columns[column] : column;
}

/* The reverse. Returns false if the subset lacks that column of the whole axis. */
bool swg_subset_column(const swg_axis *axis, size_t whole_column, size_t *column);

/* Gives the subset of a whole axis that has the columns with `keep` set, or its first column if
 * none has. With all columns, that is the axis itself. The table owns it. Any thread may call. */
swage_status swg_axes_subset(swg_axes *table, const swg_axis *whole, const bool *keep,
                             const swg_axis **subset);

/* The way from the factors of one shape to those of a smaller one. */
typedef struct swg_cut {
    const swg_shape *from, *to;
    const uint32_t *columns; /* of `from`, for each column of `to` */
} swg_cut;

/* axes[k] takes the place of the shape's axis k, and has no column that this lacks. NULL keeps the
 * first column and drops the axis. The cut lives in the arena. */
swage_status swg_cut_make(swg_axes *table, const swg_shape *from, const swg_axis *const *axes,
                          swg_arena *arena, swg_cut *cut);

/* Returns the cut factor, without rows of zeros. Its data are the factor's own, or else in `room`,
 * which must hold as many rows of the smaller shape as the factor has. */
swg_factor swg_cut_apply(const swg_cut *cut, const swg_factor *factor, double *room);

/* Cuts the n factors of an event, with room from the arena. */
swage_status swg_cut_event(const swg_cut *cuts, size_t n, const swg_factor *factors,
                           swg_arena *arena, swg_factor *results);

#endif
