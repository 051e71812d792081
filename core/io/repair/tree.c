/* The repairs of one decay tree. */
#include "io/repair/repair.h"

#include "event/codes.h"
#include "event/lorentz.h"
#include "event/tree.h"
#include "registry/registry.h"
#include "settings/keys.h"

enum { ELECTRON = 11, MUON = 13, W_BOSON = 24, FIRST_CHARMED = 411, B_ZERO = 511, B_S = 531 };

/* tau -> a1 -> rho -> pi has two generations of resonances, and four pions can have three. */
enum { MAX_GENERATIONS = 4 };

typedef struct pass {
    const swage_run *run;
    swg_draft tree;
    swg_repairs made;
} pass;

void swg_detach_below(swg_draft tree, size_t parent) {
    for (size_t i = parent + 1; i < tree.n; i++) {
        const int32_t above = tree.particles[i].parent;
        if (above == (int32_t)parent ||
            (above >= 0 && tree.particles[above].parent == SWAGE_DETACHED))
            tree.particles[i].parent = SWAGE_DETACHED;
    }
}

size_t swg_close_gaps(swg_draft tree) {
    int32_t places[SWG_MAX_PARTICLES];
    size_t n = 0;
    for (size_t i = 0; i < tree.n; i++) {
        swage_particle particle = tree.particles[i];
        places[i] = SWAGE_DETACHED;
        if (particle.parent >= 0 && (size_t)particle.parent < i)
            particle.parent = places[particle.parent];
        if (particle.parent == SWAGE_DETACHED)
            continue;
        places[i] = (int32_t)n;
        tree.particles[n++] = particle;
    }
    return n;
}

/* The daughters of a decay, apart from its photons. */
static size_t count_products(swg_draft tree, size_t parent) {
    size_t n = 0;
    SWG_EACH_DAUGHTER(i, tree, parent)
        n += tree.particles[i].pdg != SWG_PHOTON;
    return n;
}

/* Takes a particle out, and lets its daughters join the vertex that made it. */
static void dissolve(swg_draft tree, size_t index) {
    SWG_EACH_DAUGHTER(i, tree, index)
        tree.particles[i].parent = tree.particles[index].parent;
    tree.particles[index].parent = SWAGE_DETACHED;
}

/* ---- Codes ---- */

int32_t swg_repair_code(const swage_run *run, int32_t pdg, swg_repairs *made) {
    const int32_t usual = swage_usual_code(run, pdg);
    return usual != pdg && swg_may_repair(run, SWG_OTHER_CODES, made) ? usual : pdg;
}

/* ---- W bosons ---- */

static void dissolve_w_bosons(pass *p) {
    for (size_t i = 1; i < p->tree.n; i++)
        if (swg_unsigned_code(p->tree.particles[i].pdg) == W_BOSON &&
            p->tree.particles[i].parent >= 0 && count_products(p->tree, i) > 0 &&
            swg_may_repair(p->run, SWG_W_BOSONS, &p->made))
            dissolve(p->tree, i);
}

/* ---- Radiated pairs ---- */

typedef struct lepton_pair {
    size_t first, second; /* 0 if there is none */
    double mass_squared;
} lepton_pair;

static bool is_light_lepton(int32_t pdg) {
    return swg_unsigned_code(pdg) == ELECTRON || swg_unsigned_code(pdg) == MUON;
}

/* The decay's own lepton may be of the pair's kind. Radiation favours the lighter combination. */
static lepton_pair lightest_pair(swg_draft tree, size_t parent) {
    const swage_particle *particles = tree.particles;
    lepton_pair best = {0};
    SWG_EACH_DAUGHTER(i, tree, parent) {
        for (size_t k = i + 1; is_light_lepton(particles[i].pdg) && k < tree.n; k++) {
            if (particles[k].parent != (int32_t)parent || particles[k].pdg != -particles[i].pdg)
                continue;
            const swg_four sum =
                swg_four_add(swg_momentum(&particles[i]), 1, swg_momentum(&particles[k]));
            if (!best.first || swg_four_dot(sum, sum) < best.mass_squared)
                best = (lepton_pair){i, k, swg_four_dot(sum, sum)};
        }
    }
    return best;
}

/* Whether the other daughters are a whole decay that can have radiated the pair. In J/psi -> e e,
 * eta -> pi pi e e and B -> K pi mu mu the pair is the decay's own. */
static bool is_radiation(swg_draft tree, size_t parent, lepton_pair pair) {
    size_t others = 0;
    bool has_charge = false, has_neutrino = false;
    SWG_EACH_DAUGHTER(i, tree, parent) {
        if (i == pair.first || i == pair.second)
            continue;
        others++;
        has_charge |= swage_three_charge(tree.particles[i].pdg) != 0;
        has_neutrino |= swg_is_neutrino(tree.particles[i].pdg);
    }
    const int32_t pdg = tree.particles[parent].pdg;
    const bool is_light_pseudoscalar =
        swg_unsigned_code(pdg) < FIRST_CHARMED && swage_spin_states(pdg) == 1;
    return others >= 2 && has_charge &&
           (has_neutrino || !(swg_is_b_hadron(pdg) || is_light_pseudoscalar));
}

static void make_photon(swg_draft tree, lepton_pair pair) {
    swage_particle *photon = &tree.particles[pair.first], *other = &tree.particles[pair.second];
    swg_detach_below(tree, pair.first);
    swg_detach_below(tree, pair.second);
    for (int mu = 0; mu < 4; mu++)
        photon->p[mu] += other->p[mu];
    photon->pdg = SWG_PHOTON;
    other->parent = SWAGE_DETACHED;
}

static void merge_pairs(pass *p) {
    for (size_t parent = 0; parent < p->tree.n; parent++) {
        for (lepton_pair pair; (pair = lightest_pair(p->tree, parent)).first;) {
            if (!is_radiation(p->tree, parent, pair) || swg_amplitude_at(p->run, p->tree, parent) ||
                !swg_may_repair(p->run, SWG_RADIATED_PAIRS, &p->made))
                break;
            make_photon(p->tree, pair);
        }
    }
}

/* ---- Mixing ---- */

static bool can_mix(int32_t pdg) {
    return swg_unsigned_code(pdg) == B_ZERO || swg_unsigned_code(pdg) == B_S;
}

/* The record may have the flavour at production. The lepton tells that at the decay, since a
 * positive code has a b-bar quark, and b-bar -> l+. */
static void undo_mixing(pass *p, size_t meson) {
    swage_particle *particles = p->tree.particles;
    int leptons = 0;
    int32_t lepton = 0;
    bool has_neutrino = false;
    SWG_EACH_DAUGHTER(i, p->tree, meson) {
        has_neutrino |= swg_is_neutrino(particles[i].pdg);
        if (swg_is_charged_lepton(particles[i].pdg)) {
            leptons++;
            lepton = particles[i].pdg;
        }
    }
    if (leptons == 1 && has_neutrino && (particles[meson].pdg > 0) == (lepton > 0) &&
        swg_may_repair(p->run, SWG_MIXED_HEAD, &p->made))
        particles[meson].pdg = -particles[meson].pdg;
}

/* ---- Resonances ---- */

/* A meson of light quarks above the lowest pseudoscalars, such as the rho, the a1 or the K*. */
static bool is_light_resonance(int32_t pdg) {
    const uint32_t code = swg_unsigned_code(pdg), quarks = code % 10000 / 10;
    return quarks >= 11 && quarks <= 33 && code < 10000000 && (code > 10000 || code % 10 > 1);
}

/* A resonance that has decayed to a photon and a hadron stays, or that photon would pass for
 * radiation. Returns whether any was dissolved. */
static bool dissolve_generation(swg_draft tree, size_t parent) {
    bool any = false;
    /* Going backwards passes over the daughters that have just joined. */
    for (size_t i = tree.n - 1; i > parent; i--) {
        if (tree.particles[i].parent == (int32_t)parent &&
            is_light_resonance(tree.particles[i].pdg) && count_products(tree, i) >= 2) {
            dissolve(tree, i);
            any = true;
        }
    }
    return any;
}

/* An amplitude with form factors is of use only if the card says with which the events were made.
 * A run without a card is being asked what a file holds. Decay files describe the tree as it is
 * written, unless a key overrides them. */
static bool has_denominator(const swage_run *run, const swg_decay *decay) {
    if (!run->generator.data && (!decay->signature->transition || !run->schemes.n))
        return true;
    const swg_choice *choice = swg_vertex_choice(run, &run->input_scheme, decay->vertex);
    return choice && !choice->line && !swg_asks_for_spin(choice);
}

/* Whether amplitudes describe a decay and those of its resonances. tau -> rho nu has one of its
 * own, which is not all there is to say if that rho decays to four pions. */
static bool is_described(const pass *p, size_t parent) {
    if (!swg_amplitude_at(p->run, p->tree, parent))
        return false;
    SWG_EACH_DAUGHTER(i, p->tree, parent)
        if (is_light_resonance(p->tree.particles[i].pdg) && count_products(p->tree, i) >= 2 &&
            !swg_amplitude_at(p->run, p->tree, i))
            return false;
    return true;
}

/* Dissolves one generation after another until the decay has an amplitude, or else none. */
static void dissolve_resonances(pass *p, size_t parent) {
    const swg_draft tree = p->tree;
    int32_t parents[SWG_MAX_PARTICLES];
    if (is_described(p, parent))
        return;
    for (size_t i = parent; i < tree.n; i++)
        parents[i] = tree.particles[i].parent;
    for (int generation = 0; generation < MAX_GENERATIONS && dissolve_generation(tree, parent);
         generation++) {
        const swg_decay *decay = swg_amplitude_at(p->run, tree, parent);
        if (decay && has_denominator(p->run, decay) &&
            swg_may_repair(p->run, SWG_RESONANCES, &p->made))
            return;
    }
    for (size_t i = parent; i < tree.n; i++)
        tree.particles[i].parent = parents[i];
}

static void try_resonances(pass *p) {
    const swage_particle *particles = p->tree.particles;
    bool has_resonance[SWG_MAX_PARTICLES];
    memset(has_resonance, 0, p->tree.n);
    for (size_t i = 1; i < p->tree.n; i++) {
        const int32_t parent = particles[i].parent;
        if (parent > 0 && is_light_resonance(particles[parent].pdg))
            has_resonance[particles[parent].parent] = true;
    }
    /* Only a tau or a hadron with spin tells the decay above it anything by its own. A b hadron's
     * resonance is what its form factors are about. */
    for (size_t i = 0; i < p->tree.n; i++)
        if (has_resonance[i] && particles[i].parent != SWAGE_DETACHED &&
            swage_spin_states(particles[i].pdg) > 1 && !swg_is_b_hadron(particles[i].pdg))
            dissolve_resonances(p, i);
}

/* ---- The pass ---- */

/* What the codes of a tree allow for. Most trees need no more than this look. */
typedef struct survey {
    bool has_w_boson, has_pair, has_resonance;
} survey;

static survey survey_codes(pass *p) {
    survey found = {0};
    unsigned leptons = 0; /* a bit for each of e-, e+, mu- and mu+ */
    for (size_t i = 0; i < p->tree.n; i++) {
        swage_particle *particle = &p->tree.particles[i];
        const uint32_t code = swg_unsigned_code(particle->pdg);
        if (swg_is_hadron(particle->pdg)) {
            particle->pdg = swg_repair_code(p->run, particle->pdg, &p->made);
            found.has_resonance |= is_light_resonance(particle->pdg);
        } else if (is_light_lepton(particle->pdg)) {
            leptons |= 1U << (code - ELECTRON + (particle->pdg < 0));
        }
        found.has_w_boson |= code == W_BOSON;
    }
    found.has_pair = (leptons & 3) == 3 || (leptons & 12) == 12;
    return found;
}

swg_repairs swg_repair_tree(const swage_run *run, swage_tree *tree) {
    pass p = {run, swg_draft_of(tree), 0};
    if (tree->n > SWG_MAX_PARTICLES)
        return 0;
    const survey found = survey_codes(&p);
    const bool may_shrink = (found.has_w_boson || found.has_pair || found.has_resonance) &&
                            !swg_tree_check(tree->particles, tree->n);
    if (may_shrink && found.has_w_boson)
        dissolve_w_bosons(&p);
    if (may_shrink && found.has_pair)
        merge_pairs(&p);
    for (size_t i = 0; i < tree->n; i++)
        if (can_mix(tree->particles[i].pdg))
            undo_mixing(&p, i);
    if (may_shrink && found.has_resonance)
        try_resonances(&p);
    if (may_shrink && p.made)
        tree->n = swg_close_gaps(p.tree);
    return p.made;
}
