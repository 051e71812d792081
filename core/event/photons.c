/* Removes radiative photons; plugins/amplitudes/README.md has the steps and their symbols. */
#include "base/error.h"
#include "event/codes.h"
#include "event/lorentz.h"
#include "event/tree.h"

enum { NONE = -1 };

/* B(p_parent) R B(p_C + p_Y)^-1 */
typedef struct rebalance {
    swg_four pair, parent;
    double pair_mass, parent_mass;
    swg_four axis;     /* of C in the pair's frame, of length 1 */
    double stretch[2]; /* e^rapidity along that axis, for C and for Y */
} rebalance;

static void move(const rebalance *r, double stretch, swage_particle *particle) {
    swg_four p = swg_to_rest(swg_momentum(particle), r->pair, r->pair_mass);
    const double along = swg_space_dot(p, r->axis);
    const double plus = (p.e + along) * stretch, minus = (p.e - along) / stretch;
    p = swg_four_add(p, (plus - minus) / 2 - along, r->axis);
    p.e = (plus + minus) / 2;
    p = swg_from_rest(p, r->parent, r->parent_mass);
    *particle = (swage_particle){{p.e, p.x, p.y, p.z}, particle->pdg, particle->parent};
}

static bool find_rebalance(swg_four parent, swg_four c, swg_four y, rebalance *r) {
    r->parent = parent;
    r->pair = swg_four_add(c, 1, y);
    const double s = swg_four_dot(parent, parent);
    const double c2 = swg_four_dot(c, c), y2 = swg_four_dot(y, y);
    const double root = r->parent_mass = sqrt(s);
    r->pair_mass = sqrt(swg_four_dot(r->pair, r->pair));

    const swg_four old = swg_to_rest(c, r->pair, r->pair_mass);
    const double k = sqrt(swg_space_dot(old, old));
    const double k_new = sqrt((s - c2 - y2) * (s - c2 - y2) - 4 * c2 * y2) / (2 * root);
    r->axis = (swg_four){0, old.x / k, old.y / k, old.z / k};
    r->stretch[0] = ((s + c2 - y2) / (2 * root) + k_new) / (old.e + k);
    r->stretch[1] = (r->pair_mass - old.e + k) / ((s + y2 - c2) / (2 * root) + k_new);
    /* Whatever is not physical has given a NaN, which fails these too. */
    return parent.e > 0 && r->pair.e > 0 && k > 0 && s > c2 + y2 && r->stretch[0] > 0 &&
           r->stretch[1] > 0 && isfinite(r->stretch[0] + r->stretch[1]);
}

/* NONE if the vertex has no photon, or fewer than three daughters. */
static int softest_photon(const swage_particle *particles, int n, int parent) {
    int photon = NONE, daughters = 0;
    for (int i = 0; i < n; i++) {
        if (particles[i].parent != parent)
            continue;
        daughters++;
        if (particles[i].pdg == SWG_PHOTON &&
            (photon == NONE || particles[i].p[0] < particles[photon].p[0]))
            photon = i;
    }
    return daughters >= 3 ? photon : NONE;
}

static int nearest_charge(const swage_particle *particles, int n, int photon) {
    int nearest = NONE;
    double best = -2;
    for (int i = 0; i < n; i++) {
        if (particles[i].parent != particles[photon].parent ||
            !swage_three_charge(particles[i].pdg))
            continue;
        const double cosine =
            swg_cosine(swg_momentum(&particles[i]), swg_momentum(&particles[photon]));
        if (cosine > best) {
            best = cosine;
            nearest = i;
        }
    }
    return nearest;
}

/* The daughter of `parent` that is particle i or an ancestor of it; negative if there is none. */
static int branch_of(const swage_particle *particles, int i, int parent) {
    while (i >= 0 && particles[i].parent != parent)
        i = particles[i].parent;
    return i;
}

static bool restore_momenta(swage_particle *particles, int n, int photon, int charged) {
    const int parent = particles[photon].parent;
    swg_four others = {0};
    for (int i = 0; i < n; i++)
        if (particles[i].parent == parent && i != photon && i != charged)
            others = swg_four_add(others, 1, swg_momentum(&particles[i]));
    rebalance r;
    if (!find_rebalance(swg_momentum(&particles[parent]), swg_momentum(&particles[charged]), others,
                        &r))
        return false;
    for (int i = 0; i < n; i++) {
        const int branch = branch_of(particles, i, parent);
        if (branch >= 0 && branch != photon)
            move(&r, r.stretch[branch != charged], &particles[i]);
    }
    return true;
}

/* What a photon has converted to goes with it. */
static void detach_photon(swage_particle *particles, int n, int photon) {
    particles[photon].parent = SWAGE_DETACHED;
    for (bool converted = true; converted;) {
        converted = false;
        for (int i = 0; i < n; i++) {
            if (particles[i].parent >= 0 &&
                particles[particles[i].parent].parent == SWAGE_DETACHED) {
                particles[i].parent = SWAGE_DETACHED;
                converted = true;
            }
        }
    }
}

/* The first particle after `last` that has a photon among its daughters, or n. */
static int next_radiator(const swage_particle *particles, int n, int last) {
    int next = n;
    for (int i = 0; i < n; i++)
        if (particles[i].pdg == SWG_PHOTON && particles[i].parent > last &&
            particles[i].parent < next)
            next = particles[i].parent;
    return next;
}

const char *swg_tree_remove_photons(swage_particle *particles, size_t size) {
    const int n = (int)size;
    const char *failure = NULL;
    for (int parent = NONE; (parent = next_radiator(particles, n, parent)) < n;) {
        for (int photon = 0; (photon = softest_photon(particles, n, parent)) != NONE;) {
            const int charged = nearest_charge(particles, n, photon);
            if (charged == NONE)
                break;
            if (!restore_momenta(particles, n, photon, charged))
                failure = "a vertex cannot be balanced without its photon";
            detach_photon(particles, n, photon);
        }
    }
    return failure;
}

swage_status swage_remove_photons(swage_particle *particles, size_t n) {
    SWG_REQUIRE(particles || n == 0);
    const char *reason = swg_tree_check(particles, n);
    if (!reason)
        reason = swg_momenta_check(particles, n);
    if (!reason)
        reason = swg_tree_remove_photons(particles, n);
    return reason ? swg_fail(SWAGE_INVALID, "%s", reason) : SWAGE_OK;
}
