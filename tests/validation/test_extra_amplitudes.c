/* The amplitudes that Hammer lacks, against textbook results. */
#include <math.h>

#include "probe.h"

#define G_FERMI 1.16638e-5

static const double axes[6][3] = {{0, 0, 1},  {0, 0, -1}, {1, 0, 0},
                                  {-1, 0, 0}, {0, 1, 0},  {0, -1, 0}};

typedef enum tau_decay { PION, KAON, RHO, RHO_EDGE, TWO_PIONS } tau_decay;

static void add_two(tree *t, int parent, const double p[4], int32_t first, double m, int32_t second,
                    const double n[3]) {
    double p1[4], p2[4];
    split(p, m, fmax(swage_mass(NULL, second), 0), n, p1, p2);
    add_particle(t, first, parent, p1);
    add_particle(t, second, parent, p2);
}

/* B- -> tau- anti-nu in the tau's frame, with its spin along z. The hadrons, of mass m, go along
 * `hadrons`; in their own frame, the charged pion goes along `pion`. */
static tree polarized_tau(tau_decay decay, double m, const double hadrons[3],
                          const double pion[3]) {
    static const int32_t codes[] = {-211, -321, -213, -213, -213};
    enum { TAU = 1, HADRONS = 3 };
    tree t = {.n = 0};
    const double M = swage_mass(NULL, 521), m_tau = swage_mass(NULL, 15);
    const double k = (M * M - m_tau * m_tau) / (2 * m_tau), b[4] = {m_tau + k, 0, 0, -k};
    add_particle(&t, -521, SWAGE_HEAD, b);
    add_two(&t, 0, b, 15, m_tau, -16, axes[0]);
    add_two(&t, TAU, t.particles[TAU].p, codes[decay], m, 16, hadrons);
    if (decay == RHO_EDGE || decay == TWO_PIONS)
        add_two(&t, decay == RHO_EDGE ? HADRONS : TAU, t.particles[HADRONS].p, -211,
                swage_mass(NULL, 211), 111, pion);
    if (decay == TWO_PIONS)
        t.particles[HADRONS] = t.particles[--t.n];
    return t;
}

static swage_run *new_leptonic_run(void) {
    static const char *const keys[] = {"B", "Bc"}, *const names[] = {"MSbar", "MSbar"};
    swage_run *run = new_probe();
    assert_ok(swage_add_to_scheme(run, PROBE_SCHEME, keys, names, 2));
    assert_ok(swage_add_to_scheme(run, SWAGE_INPUT_SCHEME, keys, names, 2));
    return run;
}

/* The six axes average exactly over the pion's direction. */
static double analysing_power(swage_run *run, tau_decay decay, double m) {
    double sum[2] = {0, 0};
    for (size_t side = 0; side < 2; side++)
        for (size_t k = 0; k < COUNT(axes); k++) {
            const tree t = polarized_tau(decay, m, axes[side], axes[k]);
            swage_clear_phase_space(run, SWAGE_BOTH_SIDES);
            flatten_denominator(run, &t);
            sum[side] += weight_of(run, &t);
        }
    return (sum[0] - sum[1]) / (sum[0] + sum[1]);
}

static void analysing_powers(void **state) {
    (void)state;
    swage_run *run = new_leptonic_run();
    const double tau2 = pow(swage_mass(NULL, 15), 2), masses[] = {0.4, 0.775, 1.5};
    assert_near(analysing_power(run, PION, swage_mass(NULL, 211)), 1, 1e-12);
    assert_near(analysing_power(run, KAON, swage_mass(NULL, 321)), 1, 1e-12);
    for (size_t i = 0; i < COUNT(masses); i++) {
        const double s = masses[i] * masses[i], expected = (tau2 - 2 * s) / (tau2 + 2 * s);
        assert_near(analysing_power(run, RHO, masses[i]), expected, 1e-12);
        assert_near(analysing_power(run, RHO_EDGE, masses[i]), expected, 1e-12);
        assert_near(analysing_power(run, TWO_PIONS, masses[i]), expected, 1e-12);
    }
    /* A right-handed neutrino reverses the tau's spin. */
    const swage_complex right_handed[N_WILSON] = {[9] = {1, 0}};
    set_coefficients(run, right_handed);
    assert_near(analysing_power(run, KAON, swage_mass(NULL, 321)), -1, 1e-12);
    swage_run_free(run);
}

/* With the polarimeter h, reversing the spin gives (1 - h_z)/(1 + h_z). For q = p1 - p2 transverse
 * to the pions' sum and the neutrino's N, h is along 2 (q.N) q - q^2 N in the tau's frame. */
static void polarimeter_of_two_pions(void **state) {
    (void)state;
    const double m = 0.8, hadrons[3] = {0.6, 0, 0.8}, pion[3] = {0.48, 0.64, -0.6};
    const double tau[4] = {swage_mass(NULL, 15), 0, 0, 0};
    double Q[4], N[4], q[4] = {0, pion[0], pion[1], pion[2]};
    split(tau, m, 0, hadrons, Q, N);
    boost(q, Q);
    const double qN = q[0] * N[0] - q[1] * N[1] - q[2] * N[2] - q[3] * N[3];
    const double h_z = (2 * qN * q[3] + N[3]) / (2 * qN * q[0] + N[0]);

    swage_run *run = new_leptonic_run();
    const swage_complex right_handed[N_WILSON] = {[9] = {1, 0}};
    set_coefficients(run, right_handed);
    const tree edge = polarized_tau(RHO_EDGE, m, hadrons, pion);
    const tree direct = polarized_tau(TWO_PIONS, m, hadrons, pion);
    assert_close(weight_of(run, &edge), (1 - h_z) / (1 + h_z), 1e-11);
    assert_close(weight_of(run, &direct), (1 - h_z) / (1 + h_z), 1e-11);
    swage_run_free(run);
}

static void check_leptonic_rate(swage_run *run, int32_t meson, int32_t lepton, double f,
                                double quark_masses) {
    const int32_t pdg[] = {meson, -lepton, lepton + 1};
    const double M = swage_mass(run, meson), m = swage_mass(run, lepton);
    const double standard = pow(G_FERMI * f * m * (1 - m * m / (M * M)), 2) * M / (8 * M_PI);
    const double chiral = M * M / (m * quark_masses);
    swage_complex c[N_WILSON] = {{1, 0}};
    uint64_t seed = 7;
    assert_ok(swage_compute_rate(run, pdg, 3));
    for (int trial = 0; trial < 4; trial++) {
        const double left = hypot(c[0].re + c[3].re - c[4].re + chiral * (c[2].re - c[1].re),
                                  c[0].im + c[3].im - c[4].im + chiral * (c[2].im - c[1].im));
        const double right = hypot(c[8].re - c[9].re + chiral * (c[7].re - c[6].re),
                                   c[8].im - c[9].im + chiral * (c[7].im - c[6].im));
        double rate = NAN;
        set_coefficients(run, c);
        assert_ok(swage_rate(run, NULL, pdg, 3, PROBE_SCHEME, NULL, &rate));
        /* Four-momenta fix an electron's mass only to 1e-8. */
        assert_close(rate, standard * (left * left + right * right), lepton == 11 ? 1e-7 : 1e-11);
        for (size_t a = 0; a < N_WILSON; a++)
            c[a] = (swage_complex){uniform(&seed, -1, 1), uniform(&seed, -1, 1)};
    }
}

static void leptonic_rates(void **state) {
    (void)state;
    swage_run *run = new_leptonic_run();
    assert_ok(swage_set_real(run, "BctoVacuumMSbar", "f", 0.4));
    assert_ok(swage_set_real(run, "BctoVacuumMSbar", "mb", 4.2));
    assert_ok(swage_set_real(run, "BctoVacuumMSbar", "mc", 1.1));
    assert_ok(swage_start(run));
    for (int32_t lepton = 11; lepton <= 15; lepton += 2) {
        check_leptonic_rate(run, 521, lepton, 0.190, 4.18 + 0.0018);
        check_leptonic_rate(run, 541, lepton, 0.4, 4.2 + 1.1);
    }
    swage_run_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(analysing_powers),
                                       cmocka_unit_test(polarimeter_of_two_pions),
                                       cmocka_unit_test(leptonic_rates)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
