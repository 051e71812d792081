/* The card's `Output` section: what each event is to get beside the weight of each scheme. */
#ifndef SWG_OUTPUT_H
#define SWG_OUTPUT_H

#include "run/run.h"

/* Adds to a new sheet what the run's section asks for, if it has one. Its points start from `base`.
 * A message has the place in the card. */
swage_status swg_add_card_output(swage_run *run, const swage_point *base, swage_sheet *sheet);

#endif
