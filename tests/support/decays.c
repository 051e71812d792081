#include "decays.h"

#include <math.h>
#include <swage/options.h>

double next_fraction(uint64_t *state) {
    *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (double)(*state >> 11) * 0x1p-53;
}

/* Splits a momentum of mass M in two, in a random direction. */
static void split(uint64_t *state, const double *p, double M, const double masses[2], double *one,
                  double *two) {
    const double energy = (M * M + masses[0] * masses[0] - masses[1] * masses[1]) / (2 * M);
    const double size = sqrt(energy * energy - masses[0] * masses[0]);
    const double z = 2 * next_fraction(state) - 1, phi = 2 * M_PI * next_fraction(state);
    const double across = size * sqrt(1 - z * z);
    const double k[3] = {across * cos(phi), across * sin(phi), size * z};
    const double along = p[1] * k[0] + p[2] * k[1] + p[3] * k[2];
    one[0] = (p[0] * energy + along) / M;
    for (int i = 0; i < 3; i++)
        one[i + 1] = k[i] + p[i + 1] * (one[0] + energy) / (p[0] + M);
    for (int i = 0; i < 4; i++)
        two[i] = p[i] - one[i];
}

static double mass_of(int32_t pdg) {
    return pdg == 14 || pdg == -14 || pdg == 16 || pdg == -16 ? 0 : swage_mass(NULL, pdg);
}

/* Appends the two or three daughters of a particle. */
static size_t decay(uint64_t *state, swage_particle *all, size_t n, int32_t parent, int32_t a,
                    int32_t b, int32_t c) {
    const double M = mass_of(all[parent].pdg), pair[] = {mass_of(b), c ? mass_of(c) : 0};
    const int32_t codes[] = {a, b, c};
    for (size_t i = 0; i < (c ? 3U : 2U); i++)
        all[n + i] = (swage_particle){.pdg = codes[i], .parent = parent};
    if (!c) {
        split(state, all[parent].p, M, (const double[]){mass_of(a), pair[0]}, all[n].p,
              all[n + 1].p);
        return n + 2;
    }
    const double low = pow(pair[0] + pair[1], 2), high = pow(M - mass_of(a), 2);
    const double mass = sqrt(low + (high - low) * (0.001 + 0.998 * next_fraction(state)));
    double both[4];
    split(state, all[parent].p, M, (const double[]){mass_of(a), mass}, all[n].p, both);
    split(state, both, mass, pair, all[n + 1].p, all[n + 2].p);
    return n + 3;
}

size_t make_decay(uint64_t *state, decay_mode mode, swage_particle *particles) {
    static const struct {
        int32_t parent, hadron, pion, lepton;
    } modes[] = {
        {-511, 413, 211, 13}, {-521, 423, 111, 13}, {-511, 413, 211, 15}, {-521, 421, 0, 13}};
    const int32_t parent = modes[mode].parent, lepton = modes[mode].lepton;
    particles[0] = (swage_particle){{hypot(mass_of(parent), 0.3), 0, 0, 0.3}, parent, SWAGE_HEAD};
    size_t n = decay(state, particles, 1, 0, modes[mode].hadron, lepton, -lepton - 1);
    if (modes[mode].pion)
        n = decay(state, particles, n, 1, 421, modes[mode].pion, 0);
    return lepton == 15 ? decay(state, particles, n, 2, 13, -14, 16) : n;
}
