/* EvtGen's FLATQ2. Its squared amplitude is one over the hadron's momentum in the parent's frame,
 * which cancels that factor of phase space. */
#include "../../common/fourvector.h"
#include "../../common/tables.h"

enum { PARENT, HADRON };

SWAGE_AMPLITUDE_KERNEL(evaluate, in, out) {
    SWAGE_EACH(i, in->n) {
        const vec4 k = v_transverse(leg_momentum(in, HADRON, i), leg_velocity(in, PARENT, i));
        c_store(out, 0, i, c_real(1 / swage_sqrt(swage_sqrt(positive(-v_dot(k, k))))));
    }
}

#define DECAYS(parent, hadron)                                                                     \
    {.vertex = {parent, hadron, 11, -12}}, {.vertex = {parent, hadron, 13, -14}}, {                \
        .vertex = { parent, hadron, 15, -16 }                                                      \
    }
#define CHARM(code) DECAYS(-511, code), DECAYS(-521, (code) + 10), DECAYS(-531, (code) + 20)

static const swage_signature signatures[] = {
    CHARM(411),         CHARM(413),           CHARM(10411),       CHARM(10413),
    CHARM(20413),       CHARM(415),           DECAYS(-511, 211),  DECAYS(-511, 213),
    DECAYS(-521, 111),  DECAYS(-521, 113),    DECAYS(-521, 223),  DECAYS(-531, 321),
    DECAYS(-541, 443),  DECAYS(-541, 100443), DECAYS(-541, -421), DECAYS(-541, -423),
    DECAYS(5122, 4122), DECAYS(5122, 14122),  DECAYS(5122, 4124), DECAYS(5122, 2212)};

const swage_amplitude_type flat_in_q2 = {
    .name = "FlatQ2",
    .help = "a semileptonic decay without spin, flat in q2 for a massless lepton",
    SIGNATURES(signatures),
    .evaluate = evaluate,
    .model = "FLATQ2",
};
