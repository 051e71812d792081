/* A user's own sets of form factors: data in a card, or in files that it names. */
#ifndef SWG_CARD_SETS_H
#define SWG_CARD_SETS_H

#include "io/card/card.h"

/* Whether the root of a file is that of a set, which then serves as a card by itself. */
bool swg_is_set(const swg_node *root);

/* Makes the classes of the set that a map describes. */
swage_status swg_read_set(swg_card *card, const swg_node *set);

#endif
