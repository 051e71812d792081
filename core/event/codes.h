/* What a code of the PDG's Monte Carlo numbering scheme says about a particle. */
#ifndef SWG_CODES_H
#define SWG_CODES_H

#include <swage/particles.h>

enum { SWG_PHOTON = 22, SWG_TAU = 15 };

/* |pdg|, for INT32_MIN too. */
static inline uint32_t swg_unsigned_code(int32_t pdg) {
    return pdg < 0 ? 0U - (uint32_t)pdg : (uint32_t)pdg;
}

static inline bool swg_is_lepton(int32_t pdg) { return swg_unsigned_code(pdg) - 11 < 6; }
static inline bool swg_is_neutrino(int32_t pdg) { return swg_is_lepton(pdg) && pdg % 2 == 0; }
static inline bool swg_is_charged_lepton(int32_t pdg) { return swg_is_lepton(pdg) && pdg % 2 != 0; }

/* As a scheme's keys count them. */
static inline bool swg_is_hadron(int32_t pdg) { return swg_unsigned_code(pdg) >= 100; }

/* A meson with one b quark, or a baryon with any. */
static inline bool swg_is_b_hadron(int32_t pdg) {
    const uint32_t code = swg_unsigned_code(pdg), quarks = code % 10000 / 10;
    if (code >= 1000000)
        return false;
    return (quarks >= 51 && quarks <= 54) || (quarks / 100 == 5 && quarks % 10 != 0);
}

#endif
