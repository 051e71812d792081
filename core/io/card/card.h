/* What the readers of a card's sections share. */
#ifndef SWG_CARD_H
#define SWG_CARD_H

#include "io/card/node.h"
#include "run/log.h"

typedef struct swg_card {
    swage_run *run;
    swg_arena arena; /* lasts while the card is read */
    swg_node root;
} swg_card;

/* Makes the node the run's `place`. */
swage_status swg_card_enter(swg_card *card, const swg_node *node);

/* For the failure of a check of shape. A lenient run logs it and goes on, as Hammer does. */
swage_status swg_card_reject(const swg_card *card, swage_status status);

/* Makes an API call on behalf of a node, and returns from the caller if it fails. The message gets
 * the node's place, and an unknown name is only a warning in a lenient run. */
#define SWG_APPLY(card, node, call)                                                                \
    do {                                                                                           \
        SWG_TRY(swg_card_enter(card, node));                                                       \
        SWG_TRY(swg_tolerate((card)->run, swg_at(node, call)));                                    \
    } while (0)

/* Each of these gets a section that the card has. */
swage_status swg_read_particles(swg_card *card, const swg_node *section);
swage_status swg_read_processes(swg_card *card, const swg_node *section);
swage_status swg_read_schemes(swg_card *card, const swg_node *section);
swage_status swg_read_phase_space(swg_card *card, const swg_node *section);
swage_status swg_read_specializations(swg_card *card, const swg_node *section);
swage_status swg_read_weights(swg_card *card, const swg_node *section);
swage_status swg_read_columns(swg_card *card, const swg_node *section);
swage_status swg_read_histograms(swg_card *card, const swg_node *section);
swage_status swg_read_output(swg_card *card, const swg_node *section);

/* Hammer's manual has Include and Forbid at the top level. */
swage_status swg_read_rules(swg_card *card, const swg_node *include, const swg_node *forbid);

/* An option card is applied in three stages, between which a run card's other sections go. */
swage_status swg_read_first_options(swg_card *card, const swg_node *section);
swage_status swg_read_model_options(swg_card *card, const swg_node *section);
swage_status swg_read_last_options(swg_card *card, const swg_node *section);

#endif
