/* Bs -> K tau nu as EvtGen's ISGW2 generates it.
 *
 * EvtGen accepts a decay with the probability min(1, squared amplitude / ceiling), and here the
 * ceiling is too low. So this is the Standard Model's amplitude, scaled down where it lies above.
 */
#include "../../common/lepton_current.h"
#include "../../common/tables.h"
#include "isgw2.h"

#define CEILING (500 * G_FERMI * G_FERMI / 2)

/* Writes the components of each event to `out`. */
SWAGE_INLINE void form_factors(const swage_momenta *in, swage_row *out) {
    _Alignas(64) swage_row q2;
    SWAGE_EACH(i, in->n) {
        const vec4 q = v_sub(leg_momentum(in, PARENT, i), leg_momentum(in, HADRON, i));
        swage_store(q2 + i, v_dot(q, q));
    }
    const swage_recoil recoil = {.size = sizeof recoil,
                                 .n = in->n,
                                 .isa = in->isa,
                                 .M = in->m[PARENT],
                                 .m = in->m[HADRON],
                                 .q2 = q2};
    struct isgw2 constants = {0};
    isgw2_set_up(&constants, isgw2_transition("BstoK"), 1);
    constants.state->evaluate(&constants, &recoil, out);
}

SWAGE_AMPLITUDE_KERNEL(evaluate, in, out) {
    _Alignas(64) swage_row f[FF_PSEUDOSCALAR_COUNT];
    form_factors(in, f);
    SWAGE_EACH(i, in->n) {
        const vec4 p = leg_momentum(in, PARENT, i), hadron = leg_momentum(in, HADRON, i);
        const vec4 K = v_add(p, hadron), q = v_sub(p, hadron);
        const swage_vec f_plus = swage_load(f[FF_FPLUS] + i);
        const swage_vec f_minus = (swage_load(f[FF_F0] + i) - f_plus) * v_dot(K, q) / v_dot(q, q);
        const vec4 H = v_add_scaled(v_scale(f_plus, K), f_minus, q);
        lepton_current current[2];
        lepton_currents(in, i, current);
        const cplx up = cv_dot_real(current[0].vector, H), down = cv_dot_real(current[1].vector, H);
        const swage_vec square = c_conj_mul(up, up).re + c_conj_mul(down, down).re;
        const swage_vec scale = swage_sqrt(CEILING / swage_max(square, swage_splat(CEILING)));
        c_store(out, 0, i, c_scale(scale, up));
        c_store(out, 1, i, c_scale(scale, down));
    }
}

static const swage_signature signatures[] = {{.vertex = {-531, 15, -16, 321}, .constant = 1}};

const swage_amplitude_type isgw2_ceiling = {
    .name = "BstoKTauNu",
    .help = "Bs -> K tau nu, cut off at EvtGen's ceiling",
    SIGNATURES(signatures),
    .states = {[LEPTON] = 2},
    .evaluate = evaluate,
    .model = "ISGW2",
};
