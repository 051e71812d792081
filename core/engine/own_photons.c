#include "engine/own_photons.h"

#include "event/codes.h"
#include "event/lorentz.h"
#include "event/tree.h"
#include "settings/generator.h"

/* Radiation stays close to a charged particle. A photon that may be either is the line's own if
 * 2 p(photon) . p(charged) exceeds this, in GeV^2, for each charged daughter. */
static const double HARD_PHOTON = 0.02;

/* While radiation is removed, a photon that is to stay has this code of a neutral particle. */
enum { DISGUISED_PHOTON = 39 };

/* Whether a decay has photons, would have an amplitude without them, and has a line with some. */
static bool is_in_question(const swage_run *run, const swage_particle *particles, size_t n,
                           size_t parent) {
    int32_t codes[SWAGE_MAX_LEGS] = {particles[parent].pdg};
    size_t n_codes = 1, n_photons = 0;
    for (size_t i = 0; i < n; i++) {
        if (particles[i].parent != (int32_t)parent)
            continue;
        if (n_codes == SWAGE_MAX_LEGS)
            return false;
        n_photons += particles[i].pdg == SWG_PHOTON;
        if (particles[i].pdg != SWG_PHOTON)
            codes[n_codes++] = particles[i].pdg;
    }
    if (n_photons == 0 || n_codes < 3)
        return false;
    swg_vertex_sort(codes, n_codes);
    const swg_vertex vertex = {codes, n_codes}, none = {0};
    const swg_generator *generator = swg_generator_of(run);
    return (swg_registry_decay(run->registry, SWG_ON_TREES, vertex, none) ||
            swg_registry_decay(run->registry, SWG_FOR_RATES, vertex, none)) &&
           generator->table && generator->calls->lists_photons(generator->table, vertex);
}

static swage_status find(const swage_run *run, const swage_particle *particles, size_t n,
                         swg_arena *arena, swg_arena *scratch, const swg_own_photons **list) {
    swg_match match = {0};
    for (size_t parent = 0; parent < n; parent++) {
        if (!is_in_question(run, particles, n, parent))
            continue;
        if (!match.origins)
            SWG_TRY(swg_match_tree(run, particles, n, scratch, &match));
        const uint32_t counts = match.origins[parent].photon_counts;
        if (counts <= 1)
            continue;
        const swg_own_photons own = {(int32_t)parent, __builtin_ctz(counts),
                                     31 - __builtin_clz(counts), *list};
        SWG_NEED(*list = swg_arena_copy(arena, &own, sizeof own));
    }
    return SWAGE_OK;
}

swage_status swg_find_own_photons(const swage_run *run, const swage_particle *particles, size_t n,
                                  swg_arena *arena, const swg_own_photons **list) {
    swg_arena scratch = {0};
    *list = NULL;
    const swage_status status = find(run, particles, n, arena, &scratch, list);
    swg_arena_release(&scratch);
    return status;
}

static double hardness(const swage_particle *particles, size_t n, const swage_particle *photon) {
    double least = INFINITY;
    for (size_t i = 0; i < n; i++)
        if (particles[i].parent == photon->parent && swage_three_charge(particles[i].pdg))
            least =
                fmin(least, 2 * swg_four_dot(swg_momentum(photon), swg_momentum(&particles[i])));
    return least;
}

static void disguise(const swg_own_photons *own, swage_particle *particles, size_t n) {
    for (int kept = 0; kept < own->most; kept++) {
        swage_particle *hardest = NULL;
        double most = kept < own->least ? -INFINITY : HARD_PHOTON;
        for (swage_particle *each = particles; each < particles + n; each++) {
            if (each->parent == own->parent && each->pdg == SWG_PHOTON &&
                hardness(particles, n, each) > most) {
                most = hardness(particles, n, each);
                hardest = each;
            }
        }
        if (hardest)
            hardest->pdg = DISGUISED_PHOTON;
    }
}

const char *swg_remove_radiation(const swage_run *run, const swg_own_photons *list,
                                 swage_particle *particles, size_t n) {
    for (const swg_own_photons *own = list; own; own = own->next) {
        disguise(own, particles, n);
        if (own->most > own->least)
            atomic_fetch_add(&swg_generator_of(run)->settled, 1);
    }
    const char *problem = swg_tree_remove_photons(particles, n);
    for (const swg_own_photons *own = list; own; own = own->next)
        for (size_t i = 0; i < n; i++)
            if (particles[i].parent == own->parent && particles[i].pdg == DISGUISED_PHOTON)
                particles[i].pdg = SWG_PHOTON;
    return problem;
}
