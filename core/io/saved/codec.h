/* What several kinds of record hold: axes, shapes, vertices and factors.
 *
 * Each chunk stands alone. It spells out an axis or a list of slots where it first has it, and
 * gives its number from then on. */
#ifndef SWG_CODEC_H
#define SWG_CODEC_H

#include "engine/rates.h"
#include "io/saved/record.h"

/* Start from {.out = ...}. A failed allocation is noted in `out`. */
typedef struct swg_packer {
    swg_text *out;
    SWG_ARRAY(const swg_axis *) axes;
    SWG_ARRAY(swg_factors) slot_lists; /* the slots must last as long as the packer */
} swg_packer;

/* Forgets what has been spelt out, as for a new chunk. */
void swg_packer_release(swg_packer *packer);

void swg_put_axis_description(swg_text *out, const swg_axis *axis);
void swg_put_vertex(swg_text *out, swg_vertex vertex);
void swg_put_rate_key(swg_text *out, swg_rate_key key);
void swg_put_rate_keys(swg_text *out, const swg_rate_key *keys, size_t n);
void swg_pack_axis(swg_packer *packer, const swg_axis *axis);
void swg_pack_shape(swg_packer *packer, const swg_shape *shape);
void swg_pack_factors(swg_packer *packer, const swg_factors *factors);

/* Start from {.run = ...} and a cursor. Any thread may unpack. After a failure, the results must
 * not be used; swg_unpacker_finish reports it. */
typedef struct swg_unpacker {
    swg_cursor in;
    swage_run *run;
    swage_status status; /* of a call into the run */
    SWG_ARRAY(const swg_axis *) axes;
    SWG_ARRAY(swg_factors) slot_lists;
} swg_unpacker;

/* Ends the chunk, and releases the unpacker. */
swage_status swg_unpacker_finish(swg_unpacker *unpacker);

/* Notes a failure. Returns whether there has been none. */
bool swg_unpacker_check(swg_unpacker *unpacker, swage_status status);

swg_axis swg_get_axis_description(swg_cursor *in);
swg_vertex swg_get_vertex(swg_cursor *in);
swg_rate_key swg_get_rate_key(swg_cursor *in);
const swg_rate_key *swg_get_rate_keys(swg_cursor *in, size_t *n);
const char *swg_unpack_name(swg_unpacker *unpacker); /* interned */
const swg_axis *swg_unpack_axis(swg_unpacker *unpacker);
const swg_shape *swg_unpack_shape(swg_unpacker *unpacker);
swg_factors swg_unpack_factors(swg_unpacker *unpacker);

/* The run's axis for a description from a file. It is defined if the run has none of that name,
 * and SWAGE_MISMATCH if the run's is another. */
swage_status swg_adopt_axis(swage_run *run, const swg_axis *description, const swg_axis **axis);

/* swg_axes_shape, within a limit on what files can make a run hold. */
swage_status swg_adopt_shape(swage_run *run, const swg_axis *const *axes, size_t n,
                             const swg_shape **shape);

/* Whether a point means the same for both. Shifts may have been renamed; coefficients cannot. */
bool swg_axes_agree(const swg_axis *a, const swg_axis *b);

/* The slots of `a`, then those of `b` that it lacks, with their data copied into the arena. */
swage_status swg_unite_factors(const swg_factors *a, const swg_factors *b, swg_arena *arena,
                               swg_factors *united);

/* The slot of just that scheme and specialization, or NULL. */
const swg_slot *swg_same_slot(const swg_factors *factors, const swg_slot *slot);

/* The same for the slot i of other factors. It is quick if both have their slots in one order. */
const swg_slot *swg_same_slot_as(const swg_factors *factors, const swg_factors *others, size_t i);

/* Gathers factors with their names; start from {0}. */
typedef struct swg_factor_list {
    SWG_ARRAY(swg_slot) slots;
    SWG_ARRAY(double) data;
} swg_factor_list;

swage_status swg_factor_list_add(swg_factor_list *list, const char *scheme,
                                 const char *specialization, const swg_factor *factor);

/* Moves them into an arena if `status` is SWAGE_OK, and releases the list. */
swage_status swg_factor_list_finish(swg_factor_list *list, swage_status status, swg_arena *arena,
                                    swg_factors *factors);

#endif
