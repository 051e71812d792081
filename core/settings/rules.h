/* Which processes a run accepts, and which vertices it takes for pure phase space. */
#ifndef SWG_RULES_H
#define SWG_RULES_H

#include "run/run.h"

/* Moves a list that swage_expand_vertex gave into the run's arena, and frees the original.
 * NULL: out of memory. */
const int32_t *swg_keep_vertices(swage_run *run, int32_t *vertices);

/* Copies such a list into an arena. NULL: out of memory. */
const int32_t *swg_copy_vertices(swg_arena *arena, const int32_t *vertices);

/* Whether a string stands for a canonical vertex. */
bool swg_pattern_matches(const swg_pattern *pattern, swg_vertex vertex);

/* Whether each string of a rule stands for one of the n vertices, as `Include` asks; and whether
 * the rule also has a string for each vertex, as `Forbid` does. */
bool swg_rule_is_part(const swg_rule *rule, const swg_vertex *vertices, size_t n);
bool swg_rule_is_whole(const swg_rule *rule, const swg_vertex *vertices, size_t n);

/* Whether the include and forbid rules accept a process with these canonical vertices. */
bool swg_accepts(const swage_run *run, const swg_vertex *vertices, size_t n);

/* Whether a canonical vertex is declared to be pure phase space on one side. */
bool swg_declared_flat(const swage_run *run, enum swg_side side, swg_vertex vertex);

/* Warns of each string of pure phase space that stands for no vertex with an amplitude. */
void swg_warn_of_idle_phase_space(const swage_run *run);

#endif
