/* The currents of tau -> 3 pi nu and 4 pi nu that generators use. */
#ifndef SWAGE_PIONS_H
#define SWAGE_PIONS_H

#include "../../common/resonance.h"

/* The components of Tauto3Pi. */
enum { F1, F2, F4 };

extern const swage_ff_type cleo_type, tauhadnu_type, novosibirsk_type;

/* Whether the mode's first pions are neutral. */
static inline bool starts_neutral(const swage_recoil *in) { return in->pdg[1] == 111; }

#endif
