/* docs/conventions.md has the definitions and the symbols P, H, L, d, l and N. */
#include "event/observables.h"

#include "event/codes.h"
#include "event/lorentz.h"

enum { NONE = -1 };
enum { W, Q2, E_L, M2_MISS, COS_THETA_L, COS_THETA_V, CHI, CHI_SIGNED };

const char *swg_observable_name(int which) {
    static const char *const names[SWG_OBSERVABLES] = {
        "w", "q2", "e_l", "m2_miss", "cos_theta_l", "cos_theta_v", "chi", "chi_signed"};
    return which >= 0 && which < SWG_OBSERVABLES ? names[which] : NULL;
}

typedef bool (*code_test)(int32_t pdg);

static bool is_visible(int32_t pdg) { return !swg_is_neutrino(pdg); }

/* How many daughters pass the test; `first` gets the first of them, or NONE. */
static int find_daughters(const swage_particle *particles, size_t n, int parent, code_test test,
                          int *first) {
    int count = 0;
    *first = NONE;
    for (size_t i = 0; i < n; i++)
        if (particles[i].parent == parent && test(particles[i].pdg) && count++ == 0)
            *first = (int)i;
    return count;
}

/* The hadron nearest to the head that decays to a charged lepton and a neutrino. */
static int find_parent(const swage_particle *particles, size_t n) {
    int best = NONE, best_depth = 0, unused = 0;
    for (size_t i = 0; i < n; i++) {
        const int parent = particles[i].parent;
        if (parent < 0 || !swg_is_neutrino(particles[i].pdg) ||
            !swg_is_hadron(particles[parent].pdg) ||
            !find_daughters(particles, n, parent, swg_is_charged_lepton, &unused))
            continue;
        int depth = 0;
        for (int at = parent; at >= 0; at = particles[at].parent)
            depth++;
        if (best == NONE || depth < best_depth) {
            best = parent;
            best_depth = depth;
        }
    }
    return best;
}

/* The daughter with the largest |code|, and then the largest charge. */
static int leading_daughter(const swage_particle *particles, size_t n, int parent) {
    int best = NONE;
    uint64_t best_rank = 0;
    for (size_t i = 0; i < n; i++) {
        const int32_t pdg = particles[i].pdg;
        const uint64_t rank = 2 * (uint64_t)swg_unsigned_code(pdg) + (swage_three_charge(pdg) > 0);
        if (particles[i].parent == parent && rank > best_rank) {
            best = (int)i;
            best_rank = rank;
        }
    }
    return best;
}

swg_roles swg_find_roles(const swage_particle *particles, size_t n) {
    swg_roles roles = {find_parent(particles, n), NONE, NONE, NONE, NONE};
    if (roles.parent == NONE)
        return roles;
    if (find_daughters(particles, n, roles.parent, swg_is_hadron, &roles.hadron) != 1)
        roles.hadron = NONE;
    else if (swage_spin_states(particles[roles.hadron].pdg) >= 3)
        roles.hadron_daughter = leading_daughter(particles, n, roles.hadron);

    find_daughters(particles, n, roles.parent, swg_is_charged_lepton, &roles.lepton);
    int first = NONE;
    const int products = swg_unsigned_code(particles[roles.lepton].pdg) == SWG_TAU
                             ? find_daughters(particles, n, roles.lepton, is_visible, &first)
                             : 0;
    if (products <= 1)
        roles.visible_lepton = products ? first : roles.lepton;
    return roles;
}

/* The particle that has a role, or else the sum of those daughters that share it. */
static swg_four role_momentum(const swage_particle *particles, size_t n, int role, int parent,
                              code_test test) {
    if (role != NONE)
        return swg_momentum(&particles[role]);
    swg_four sum = {0};
    for (size_t i = 0; i < n; i++)
        if (particles[i].parent == parent && test(particles[i].pdg))
            sum = swg_four_add(sum, 1, swg_momentum(&particles[i]));
    return sum;
}

static double missing_mass_squared(const swage_particle *particles, size_t n) {
    swg_four sum = {0};
    for (size_t i = 0; i < n; i++)
        if (particles[i].parent != SWAGE_DETACHED && swg_is_neutrino(particles[i].pdg))
            sum = swg_four_add(sum, 1, swg_momentum(&particles[i]));
    return swg_four_dot(sum, sum);
}

/* Of the angle between a and b in the rest frame of R; 0 if it has none. */
static double cosine_in(swg_four a, swg_four b, swg_four R) {
    const double mass = sqrt(swg_four_dot(R, R));
    return mass > 0 ? swg_cosine(swg_to_rest(a, R, mass), swg_to_rest(b, R, mass)) : 0;
}

static swg_four cross(swg_four a, swg_four b) {
    return (swg_four){0, a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* The right-handed angle about H from the plane of L to that of d, in (-pi, pi]. */
static double azimuth(swg_four H, swg_four L, swg_four d) {
    const swg_four from = cross(H, L), to = cross(H, d);
    const double sine = swg_space_dot(from, d) * sqrt(swg_space_dot(H, H));
    const double angle = atan2(sine, swg_space_dot(from, to));
    return angle <= -M_PI ? M_PI : angle;
}

/* Angles start from the parent's rest frame, where products of momenta no longer cancel. */
static double angle(int which, const swg_roles *roles, const swage_particle *particles,
                    swg_four H) {
    const swg_four lab = swg_momentum(&particles[roles->parent]);
    const swg_four P = {sqrt(swg_four_dot(lab, lab)), 0, 0, 0};
    if (!(P.e > 0) || (which != COS_THETA_L && roles->hadron_daughter == NONE))
        return NAN;
    const swg_four L = swg_to_rest(swg_momentum(&particles[roles->lepton]), lab, P.e);
    H = swg_to_rest(H, lab, P.e);
    if (which == COS_THETA_L)
        return -cosine_in(L, H, swg_four_add(P, -1, H));
    const swg_four d = swg_to_rest(swg_momentum(&particles[roles->hadron_daughter]), lab, P.e);
    if (which == COS_THETA_V)
        return -cosine_in(d, P, H);
    return which == CHI ? fabs(azimuth(H, L, d)) : azimuth(H, L, d);
}

double swg_observable(int which, const swg_roles *roles, const swage_particle *particles,
                      size_t n) {
    if (roles->parent == NONE)
        return NAN;
    if (which == M2_MISS)
        return missing_mass_squared(particles, n);
    const swg_four P = swg_momentum(&particles[roles->parent]);
    if (which == E_L) {
        const swg_four l =
            role_momentum(particles, n, roles->visible_lepton, roles->lepton, is_visible);
        return swg_four_dot(P, l) / sqrt(swg_four_dot(P, P));
    }
    const swg_four H = role_momentum(particles, n, roles->hadron, roles->parent, swg_is_hadron);
    if (which == Q2) {
        const swg_four q = swg_four_add(P, -1, H);
        return swg_four_dot(q, q);
    }
    if (H.e == 0)
        return NAN;
    if (which == W)
        return swg_four_dot(P, H) / sqrt(swg_four_dot(P, P) * swg_four_dot(H, H));
    return angle(which, roles, particles, H);
}
