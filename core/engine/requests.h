/* Amplitudes that act only where a card asks for them. */
#ifndef SWG_REQUESTS_H
#define SWG_REQUESTS_H

#include "registry/registry.h"

/* Whether the schemes and the denominator meet the `on_request` of a decay's amplitude. True for an
 * amplitude that has none. */
bool swg_decay_requested(const swage_run *run, const swg_decay *decay);

#endif
