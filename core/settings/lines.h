/* Lines: a generator's model with its arguments, such as "HQET2 1.185 1.081". */
#ifndef SWG_LINES_H
#define SWG_LINES_H

#include "settings/classes.h"

enum { SWG_MAX_ARGUMENTS = 1024 };

typedef struct swg_line {
    const swage_model *model;
    const swg_module *module;
    swage_reals arguments;
    const char *text; /* the model's name, then each number in its shortest form */
    uint64_t id;      /* a digest of the text, of 62 bits, and never 0 */
} swg_line;

/* Makes a line of its n words, in the arena. A number is read as far as it goes, so "1.2," is 1.2.
 * SWAGE_UNKNOWN: no plugin knows the model. SWAGE_INVALID: an argument is no number. */
swage_status swg_parse_line(const swg_registry *registry, const char *const *words, size_t n,
                            swg_arena *arena, swg_line *line);

static inline bool swg_line_is_flat(const swg_line *line) {
    return line && line->model->flags & SWAGE_MODEL_FLAT;
}

/* Whether no spin passes into a decay by this line, or out of it. */
static inline bool swg_line_cuts_spin(const swg_line *line) {
    return line && line->model->flags & (SWAGE_MODEL_FLAT | SWAGE_MODEL_NO_SPIN);
}

/* The lines that a run has met, and their form factors. For the functions below, the caller may
 * change the run, or holds its lock. */
swage_status swg_lines_new(swage_run *run);

/* Gives the run's one copy of a line, which lasts as long as the run. */
swage_status swg_keep_line(swage_run *run, const swg_line *line, const swg_line **kept);

/* Parses a text whose words are separated by blanks or commas, and keeps the line. */
swage_status swg_keep_line_text(swage_run *run, const char *text, const swg_line **kept);

/* Returns the kept line that has an ID, or NULL. */
const swg_line *swg_find_line(const swage_run *run, uint64_t id);

/* Gives a line's form factors for a transition, prepared. The class is the line's own, so no option
 * of a card reaches it. `masses` is NULL, or has those of the parent and the hadron in the
 * generator's particle table. SWAGE_INVALID: the model does not cover that transition or those
 * arguments. */
swage_status swg_line_class(swage_run *run, const swg_line *line, const char *prefix,
                            const double *masses, swg_class **class);

#endif
