/* What the files of this module share. */
#ifndef SWAGE_AMPLITUDES_TAU_H
#define SWAGE_AMPLITUDES_TAU_H

#include <math.h>

#include "../../common/spinor.h"
#include "../../common/tables.h"
#include "../../common/wilson.h"

#define CITE_FOUR_PIONS "Bondar:2002mw"

enum { TAU, NU_TAU, FIRST, SECOND, THIRD };

extern const swage_amplitude_type tau_to_four_pions;

/* sqrt2 G_F ubar(nu) g^m P_L u(tau), for each spin of the tau. */
SWAGE_INLINE void tau_currents(const swage_momenta *in, size_t i, cvec4 current[2]) {
    const weyl neutrino =
        weyl_scale(swage_splat(M_SQRT2 * G_FERMI), massless_left(leg_momentum(in, NU_TAU, i)));
    dirac u[2];
    dirac_states(leg_momentum(in, TAU, i), leg_mass(in, TAU, i), u);
    current[0] = weyl_sigma_bar(neutrino, u[0].left);
    current[1] = weyl_sigma_bar(neutrino, u[1].left);
}

#endif
