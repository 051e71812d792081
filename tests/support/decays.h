/* Seeded semileptonic decays, for tests and benchmarks that need more events than the samples have.
 * They are kinematically right, but follow no model. */
#ifndef SWAGE_TEST_DECAYS_H
#define SWAGE_TEST_DECAYS_H

#include <swage/particles.h>

typedef enum decay_mode {
    DECAY_DSTAR_MU,         /* B0bar -> D*+ (D0 pi+) mu- nu */
    DECAY_DSTAR_MU_CHARGED, /* B- -> D*0 (D0 pi0) mu- nu */
    DECAY_DSTAR_TAU,        /* B0bar -> D*+ (D0 pi+) tau- (mu- nu nu) nu */
    DECAY_D_MU              /* B- -> D0 mu- nu */
} decay_mode;

enum { DECAY_PARTICLES = 9 /* at most */ };

/* Writes a decay in GeV, and returns its number of particles. */
size_t make_decay(uint64_t *state, decay_mode mode, swage_particle *particles);

/* Seeded numbers in [0, 1). */
double next_fraction(uint64_t *state);

#endif
