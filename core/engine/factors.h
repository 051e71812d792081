/* The factors of one process or one rate: one for each scheme, and maybe each specialization. */
#ifndef SWG_FACTORS_H
#define SWG_FACTORS_H

#include "run/run.h"

typedef struct swg_slot {
    const char *scheme;         /* interned; SWAGE_INPUT_SCHEME is one too */
    const char *specialization; /* "" for the general factor, which is all that a run computes */
    const swg_shape *shape;
    size_t rows;
    size_t offset; /* into the data, in doubles */
} swg_slot;

typedef struct swg_factors {
    const swg_slot *slots;
    size_t n_slots;
    const double *data;
} swg_factors;

static inline swg_factor swg_slot_factor(const swg_slot *slot, const double *data) {
    return (swg_factor){slot->shape, slot->rows, data + slot->offset};
}

/* The slot of that scheme and specialization, else the scheme's general one, else NULL. */
const swg_slot *swg_find_slot(const swg_factors *factors, const char *scheme,
                              const char *specialization);

/* The same, as an error if there is none. `hint` remembers where the slot was the last time. */
swage_status swg_need_slot(const swg_factors *factors, const char *scheme,
                           const char *specialization, size_t *hint, const swg_slot **slot);

/* Whether the factors have nothing of a scheme, and `Swage: {PartialSchemes: true}` allows that.
 * `hint` is as above. */
bool swg_scheme_is_left_out(const swage_run *run, const swg_factors *factors, const char *scheme,
                            size_t hint);

/* A view gives the factors of one scheme in the variables of one specialization, with some further
 * axes fixed. It remembers what it has prepared, so keep it for a whole batch, in one thread. */
typedef struct swg_view {
    const swage_run *run;
    const char *scheme, *specialization;
    SWG_ARRAY(swg_substitution) substitutions;
    SWG_ARRAY(swg_transform) transforms;
    size_t last_slot;
    swg_arena arena;
} swg_view;

/* `specialization` may be "". The names and the matrices of `fixed` must outlast the view. */
swage_status swg_view_init(swg_view *view, const swage_run *run, const char *scheme,
                           const char *specialization, const swg_substitution *fixed,
                           size_t n_fixed);
void swg_view_release(swg_view *view);

/* The factor's data are those of `factors`, or else taken from `scratch`. SWAGE_STATE if they have
 * neither that specialization nor the general factor. */
swage_status swg_view_factor(swg_view *view, const swg_factors *factors, swg_arena *scratch,
                             swg_factor *factor);

#endif
