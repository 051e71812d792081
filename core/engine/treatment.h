/* How the denominator and each scheme treat one vertex, in a run that has a generator's lines. */
#ifndef SWG_TREATMENT_H
#define SWG_TREATMENT_H

#include "settings/generator.h"

/* A vertex, and what Swage has for it apart from any generator. */
typedef struct swg_subject {
    swg_vertex vertex;
    const swg_decay *usual; /* its amplitude, or an edge that starts at it; or NULL */
    bool has_amplitude;     /* also as the lower vertex of an edge */
} swg_subject;

typedef struct swg_treatment {
    const swg_line *line;     /* whose model gives the amplitude and the form factors, or NULL */
    const swg_scheme *scheme; /* or whose key gives the form factors; or NULL */
    bool is_flat;
    bool is_cut;   /* no spin passes into the decay or out of it */
    bool is_named; /* by a scheme, which therefore differs from the denominator */
    bool is_fixed; /* it has no free coefficients or shifts */
} swg_treatment;

/* Whether the run needs treatments at all. */
bool swg_run_has_lines(const swage_run *run);

/* Whether the card says what the denominator of a vertex is, so that no line of a file is needed.
 */
bool swg_card_overrides(const swage_run *run, const swg_subject *subject);

/* The denominator. `line` is the decay file's, or NULL. */
swg_treatment swg_treat_as_generated(const swage_run *run, const swg_subject *subject,
                                     const swg_line *line);

/* A numerator. The input scheme may be one too. */
swg_treatment swg_treat_in_scheme(const swage_run *run, const swg_scheme *scheme,
                                  const swg_subject *subject, const swg_treatment *generated);

/* Gives the form factors of an amplitude that has a transition. `*class` is NULL where they are
 * those of a scheme's own key. The caller holds the run's lock. */
swage_status swg_treatment_class(swage_run *run, const swg_treatment *treatment,
                                 const swg_decay *decay, const swg_class **class);

#endif
