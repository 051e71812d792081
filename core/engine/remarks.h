/* Whether a run accepts a tree, and what of the tree it passes over. */
#ifndef SWG_REMARKS_H
#define SWG_REMARKS_H

#include "engine/batch.h"
#include "engine/placement.h"

typedef enum swg_topic {
    SWG_NO_AMPLITUDE, /* a semileptonic b decay that the card wants, or does not speak of */
    SWG_IGNORED_TAU,  /* the decay of a tau whose spin is summed instead */
    SWG_EXCLUDED,     /* either of these, or a semileptonic b decay, that the card leaves out */
    SWG_RULE_FORBIDS, /* the text is a rule of `Forbid` that has rejected the tree */
    SWG_RULE_MISSES,  /* the same for one that is only a part of an accepted tree */
    SWG_TOPICS
} swg_topic;

typedef struct swg_remark {
    swg_topic topic;
    const char *text; /* a decay chain, with a positive code at its head; or a rule */
    size_t length;
    const struct swg_remark *next;
} swg_remark;

/* Whether a tree has the amplitudes that it takes to be reweighted, if the rules accept it. */
bool swg_can_reweight(const swage_run *run, const swg_placement *placement);

/* Sets `is_bystander` and `remarks` of a kind that has its vertices, and says whether the tree is
 * to be reweighted. The remarks live in the arena. */
swage_status swg_judge_tree(swage_run *run, const swg_placement *placement, swg_arena *arena,
                            swg_kind *kind, bool *accepted);

/* Returns `is_bystander` for a kind that was saved, from its vertices and its rates. */
bool swg_was_bystander(const swage_run *run, const swg_kind *kind);

/* Notes for the batch's last event that the rules have rejected a saved process of this kind. */
swage_status swg_remark_on_rejected(swage_batch *batch, const swg_kind *kind);

#endif
