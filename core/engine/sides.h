/* The amplitudes of a tree in a run that has a generator's lines. There the denominator and each
 * scheme may lay their own, and what no scheme changes cancels and is left out. */
#ifndef SWG_SIDES_H
#define SWG_SIDES_H

#include "engine/blueprint.h"
#include "engine/rates.h"
#include "engine/treatment.h"

/* What is known of one particle's decay. */
typedef struct swg_finding {
    swg_subject subject;
    const swg_line *line;      /* the decay file's, once it has been needed; else NULL */
    swg_treatment *treatments; /* one for each side */
    bool is_consulted;         /* its line has been looked at */
    bool is_needed;            /* it enters the weight */
    bool is_named;             /* by some scheme */
} swg_finding;

/* The sides are the denominator, the schemes, and with `DenominatorWeights` the input scheme. */
typedef struct swg_survey {
    swage_run *run;
    swg_placement *usual;
    swg_match match; /* it has no origins in a run without decay files */
    swg_finding *findings;
    size_t n_sides;
    const char *ambiguity; /* why the tree's denominator is not known, or NULL; interned */
    bool is_guess;         /* it is known only if the head is indeed the signal */
    swg_arena *arena;
} swg_survey;

/* Looks the tree up, and tells its usual placement which decays the lines account for. It fails for
 * no fault of a line, since the run may yet reject the tree. */
swage_status swg_survey_tree(swage_run *run, swg_placement *usual, swg_arena *arena,
                             swg_survey *survey);

/* The caller of the next three holds the run's lock. */

/* Finds the decays that enter the weight, and their treatments; or sets `ambiguity`. */
swage_status swg_settle_lines(swg_survey *survey);

/* Does swg_draw_blueprint for a settled survey. The result lives in the survey's arena. */
swage_status swg_draw_sides(const swg_survey *survey, swg_blueprint **blueprint,
                            uint16_t particles[SWG_MAX_MOMENTA]);

/* Makes the rates of the needed decays. `rated` gets those keys whose rates can differ, with room
 * for one for each particle. Their codes live in `arena`. */
swage_status swg_find_side_rates(const swg_survey *survey, swg_arena *arena, swg_rate_key *rated,
                                 size_t *n);

/* Returns the amplitude that the line of either treatment has for a vertex or an edge, or else
 * Swage's own; or NULL. `lower` is NULL and `second` has no codes but for an edge. `*line` gets the
 * line that has chosen the amplitude, or NULL. */
const swg_decay *swg_treated_decay(const swage_run *run, const swg_treatment *upper,
                                   swg_vertex vertex, const swg_treatment *lower, swg_vertex second,
                                   const swg_line **line);

#endif
