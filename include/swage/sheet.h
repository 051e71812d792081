/* Sheets: the columns of results that each event gets in one pass.
 *
 * A sheet starts with a weight for each scheme. The card's `Output` section and the calls below add
 * named points, the weights of single decays, and truth observables. docs/weights.md is the guide.
 */
#ifndef SWAGE_SHEET_H
#define SWAGE_SHEET_H

#include <swage/point.h>
#include <swage/table.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Makes a sheet for a run that has started, with what the card's `Output` asks for. `point` is
 * copied; it may be NULL for the run's, and the named points start from it. `specialization` may be
 * NULL or "" for none. The caller frees `*sheet` with swage_sheet_free, before the run.
 *
 * The statuses are those of the four calls that add to a sheet. */
swage_status swage_sheet_new(swage_run *run, const swage_point *point, const char *specialization,
                             swage_sheet **sheet);

/* Frees a sheet, which may be NULL. */
void swage_sheet_free(swage_sheet *sheet);

/* Adds the weights at a copy of `point`, as the columns SCHEME_NAME. If the point moves the
 * coordinates of a specialization, they are the weights within that.
 *
 * SWAGE_INVALID: the name is empty, two columns would have one name, or the point mixes parameters
 * that do not go together. SWAGE_LIMIT: the sheet would have more than 65536 columns. The next
 * three calls can return these too. */
swage_status swage_sheet_add_point(swage_sheet *sheet, const char *name, const swage_point *point);

/* Adds two points for each variation of a form-factor class, VARIATION_up and VARIATION_down, at
 * which it is shifted by `step` and by -`step`. Only schemes that use the class get these columns.
 * If an earlier class has a variation of that name, the point's name starts with the class's.
 *
 * SWAGE_UNKNOWN: no scheme uses such a class. SWAGE_INVALID: `step` is not positive. */
swage_status swage_sheet_add_variations(swage_sheet *sheet, const char *group, double step);

/* Adds the weights of one decay of each event, as swage_batch_weights_of gives them, in the columns
 * SCHEME_PROCESS and SCHEME_PROCESS_POINT.
 *
 * SWAGE_UNKNOWN: `process` cannot name a decay. */
swage_status swage_sheet_add_process(swage_sheet *sheet, const char *process);

/* Adds a truth observable such as "q2", or "Bsig:w", whose column is Bsig_w.
 *
 * SWAGE_UNKNOWN: there is no such observable or decay. */
swage_status swage_sheet_add_observable(swage_sheet *sheet, const char *of);

/* The texts are "" where they do not apply. */
typedef struct swage_sheet_column {
    size_t size; /* of this struct */
    const char *name;
    const char *scheme, *point, *process; /* of a weight */
    const char *group;                    /* the class, if the point is a variation */
    const char *observable;               /* as it was asked for */
} swage_sheet_column;

/* Returns the column at `index`, or NULL past the last. It lasts until the sheet is changed. The
 * schemes' own weights come first, and the observables last. */
const swage_sheet_column *swage_sheet_column_at(const swage_sheet *sheet, size_t index);

/* Writes the results of a computed batch: that of an event in a column to values[column * stride +
 * event]. Threads may share a sheet. The statuses are those of swage_batch_weights_of. */
swage_status swage_sheet_fill(const swage_sheet *sheet, const swage_batch *batch, double *values,
                              size_t stride);

/* Does swage_check_point for the sheet's own point and the named ones, after the events. Returns
 * the number of warnings. */
size_t swage_sheet_check(const swage_sheet *sheet);

/* The results of some thousand events of one input, for the `take` of a swage_reweight_request. All
 * that it points to lasts until that returns. */
struct swage_rows {
    size_t size;             /* of this struct */
    swage_progress progress; /* `first_event` is that of these rows */
    size_t input;            /* its index in the request */
    bool last;               /* of their input; each input has such rows, be they none */
    size_t n;
    /* Without a sheet in the request, the rest is NULL. */
    const double *values; /* as swage_sheet_fill writes them */
    size_t stride;
    const uint8_t *outcomes;    /* each a swage_outcome */
    const char *const *reasons; /* NULL, or why the event failed; the run owns the texts */
    const swage_column *ids;    /* the `ID` columns, packed; text is an array of SWAGE_CELL_UINT8 */
    size_t n_ids;
    bool ids_have_types; /* if not, as from a CSV file, numbers come as text too */
};

#ifdef __cplusplus
}
#endif

#endif
