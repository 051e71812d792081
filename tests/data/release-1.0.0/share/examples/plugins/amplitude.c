/* An amplitude with Wilson coefficients of its own: Ds- -> tau- anti-nu.
 *
 *     M = sqrt2 G_F f (c_SM m_tau + c_P m_Ds^2 / (m_c + m_s)) ubar(tau) P_L v(nu)
 *
 * It is indexed by the tau's spin, so the core joins it to every tau decay that it knows. */
#include <complex.h>
#include <math.h>
#include <swage/plugin.h>

static const double fermi = 1.16638e-5, quark_masses = 1.27 + 0.093;

enum { SM, P };

static const swage_coefficient coefficients[] = {
    [SM] = {.name = "SM", .value = 1, .help = "the Standard Model's V - A"},
    [P] = {.name = "P", .help = "pseudoscalar quark current, left-handed neutrino"},
};

static const swage_space space = {"CtoSTauNu", coefficients, SWAGE_COUNT(coefficients)};

enum { DS, TAU, NU }; /* the legs */

static const swage_signature signatures[] = {
    {.vertex = {-431, 15, -16}, .space = "CtoSTauNu", .constant = 0.25 /* f, in GeV */},
};

static const swage_term terms[] = {{.coefficient = SM}, {.coefficient = P}};

/* (t + sign p.sigma) / sqrt(2 t). With t = E + m, column s is the right-handed (sign +) or the
 * left-handed (sign -) half of the spinor u(p) in state s. */
static void half_spinors(double t, double sign, const swage_row *p, size_t i,
                         double complex result[2][2]) {
    const double norm = 1 / sqrt(2 * t), x = sign * p[1][i], y = sign * p[2][i], z = sign * p[3][i];
    result[0][0] = norm * (t + z);
    result[0][1] = norm * (x - I * y);
    result[1][0] = norm * (x + I * y);
    result[1][1] = norm * (t - z);
}

static void evaluate(const swage_momenta *in, swage_row *out) {
    enum { STATES = 4 };
    const double factor = sqrt(2) * fermi * in->signature->constant;
    for (size_t i = 0; i < in->n; i++) {
        const double M = in->m[DS][i], m = in->m[TAU][i];
        const double strengths[] = {[SM] = factor * m, [P] = factor * M * M / quark_masses};
        /* The tau's states must be the agreed ones. The neutrino's are only summed over, so any two
         * will do whose products add up to E - p.sigma. */
        double complex tau[2][2], nu[2][2];
        half_spinors(in->p[TAU][0][i] + m, +1, in->p[TAU], i, tau);
        half_spinors(in->p[NU][0][i], -1, in->p[NU], i, nu);
        for (size_t s = 0; s < STATES; s++) {
            const size_t spin = s / 2, hidden = s % 2;
            const double complex current =
                conj(tau[0][spin]) * nu[0][hidden] + conj(tau[1][spin]) * nu[1][hidden];
            for (size_t t = 0; t < SWAGE_COUNT(terms); t++) {
                out[2 * (t * STATES + s)][i] = strengths[t] * creal(current);
                out[2 * (t * STATES + s) + 1][i] = strengths[t] * cimag(current);
            }
        }
    }
}

static const swage_amplitude_type type = {
    .name = "DstoTauNu",
    .help = "Ds -> tau nu, with a pseudoscalar coupling",
    .flags = SWAGE_AMPLITUDE_EXTRA,
    .signatures = signatures,
    .n_signatures = SWAGE_COUNT(signatures),
    .states = {[TAU] = 2},
    .hidden = 2,
    .terms = terms,
    .n_terms = SWAGE_COUNT(terms),
    .evaluate = evaluate,
};

static const swage_space *const spaces[] = {&space, NULL};
static const swage_amplitude_type *const amplitudes[] = {&type, NULL};

SWAGE_PLUGIN(.name = "example-amplitude", .version = "1.0", .spaces = spaces,
             .amplitudes = amplitudes);
