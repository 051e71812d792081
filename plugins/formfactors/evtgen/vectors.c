/* EvtGen's VSS and VSP_PWAVE as vertices of their own. They serve where no edge has the decay of a
 * vector meson together with its production, as after tau -> K* nu. */
#include "../../common/polarization.h"
#include "../../common/tables.h"

enum { VECTOR, MESON, LIGHT };

SWAGE_INLINE void store_projections(const swage_momenta *in, size_t i, const vec4 *x, size_t n,
                                    swage_row *out) {
    vec4 e[3];
    vector_states(leg_velocity(in, VECTOR, i), e);
    for (size_t a = 0; a < 3; a++)
        for (size_t h = 0; h < n; h++)
            c_store(out, a * n + h, i, c_real(-v_dot(e[a], x[h])));
}

SWAGE_AMPLITUDE_KERNEL(two_mesons, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 x = p_wave_decay(leg_velocity(in, VECTOR, i), leg_mass(in, VECTOR, i),
                                    leg_momentum(in, LIGHT, i));
        store_projections(in, i, &x, 1, out);
    }
}

SWAGE_AMPLITUDE_KERNEL(meson_and_photon, in, out) {
    SWAGE_EACH(i, in->n) {
        vec4 x[2];
        radiative_decay(leg_velocity(in, VECTOR, i), leg_mass(in, VECTOR, i),
                        leg_momentum(in, LIGHT, i), x);
        store_projections(in, i, x, 2, out);
    }
}

#define DECAY(...)                                                                                 \
    {                                                                                              \
        .vertex = { __VA_ARGS__ }                                                                  \
    }

static const swage_signature strong_decays[] = {
    DECAY(213, 211, 111), DECAY(113, 211, -211), DECAY(223, 211, -211), DECAY(323, 321, 111),
    DECAY(323, 311, 211), DECAY(323, 310, 211),  DECAY(323, 130, 211),  DECAY(413, 421, 211),
    DECAY(413, 411, 111), DECAY(423, 421, 111),  DECAY(433, 431, 111)};

static const swage_signature radiative_decays[] = {
    DECAY(213, 211, 22), DECAY(113, 111, 22), DECAY(113, 221, 22),
    DECAY(223, 111, 22), DECAY(223, 221, 22), DECAY(323, 321, 22),
    DECAY(413, 411, 22), DECAY(423, 421, 22), DECAY(433, 431, 22)};

const swage_amplitude_type vector_to_mesons = {
    .name = "VtoPP",
    .help = "a vector to two pseudoscalars",
    SIGNATURES(strong_decays),
    .states[VECTOR] = 3,
    .evaluate = two_mesons,
    .model = "VSS",
};

const swage_amplitude_type vector_to_photon = {
    .name = "VtoPGamma",
    .help = "a vector to a pseudoscalar and a photon",
    SIGNATURES(radiative_decays),
    .states[VECTOR] = 3,
    .hidden = 2,
    .evaluate = meson_and_photon,
    .model = "VSP_PWAVE",
};
