/* What the run's amplitudes and rules make of a tree that no batch has planned. */
#include "io/repair/repair.h"

#include "engine/remarks.h"
#include "event/codes.h"
#include "event/tree.h"
#include "settings/options.h"
#include "settings/rules.h"

/* ---- One decay ---- */

/* How many of a decay's photons are radiation: all but those that make up two daughters, if there
 * is a charge to radiate them. */
static size_t count_radiation(swg_draft tree, size_t parent) {
    size_t daughters = 0, photons = 0;
    bool has_charge = false;
    SWG_EACH_DAUGHTER(i, tree, parent) {
        daughters++;
        photons += tree.particles[i].pdg == SWG_PHOTON;
        has_charge = has_charge || swage_three_charge(tree.particles[i].pdg);
    }
    if (daughters <= 2 || !has_charge)
        return 0;
    return photons < daughters - 2 ? photons : daughters - 2;
}

void swg_forget_radiation(swg_draft tree, size_t parent) {
    size_t left = count_radiation(tree, parent);
    for (size_t i = tree.n - 1; left && i > parent; i--) {
        if (tree.particles[i].parent == (int32_t)parent && tree.particles[i].pdg == SWG_PHOTON) {
            swg_detach_below(tree, i);
            tree.particles[i].parent = SWAGE_DETACHED;
            left--;
        }
    }
}

/* The canonical vertex of a decay without its radiation. It has no codes if there is no decay, or
 * if it has more legs than an amplitude can. */
static swg_vertex vertex_at(swg_draft tree, size_t parent, int32_t codes[SWAGE_MAX_LEGS]) {
    size_t n = 0, radiation = count_radiation(tree, parent);
    codes[n++] = tree.particles[parent].pdg;
    SWG_EACH_DAUGHTER(i, tree, parent) {
        if (radiation && tree.particles[i].pdg == SWG_PHOTON)
            radiation--;
        else if (n == SWAGE_MAX_LEGS)
            return (swg_vertex){0};
        else
            codes[n++] = tree.particles[i].pdg;
    }
    swg_vertex_sort(codes, n);
    return n > 1 ? (swg_vertex){codes, n} : (swg_vertex){0};
}

static const swg_decay *look_up(const swage_run *run, swg_vertex vertex, swg_vertex second) {
    const swg_decay *decay = swg_registry_decay(run->registry, SWG_ON_TREES, vertex, second);
    return decay && swg_amplitude_enabled(run, decay->amplitude) ? decay : NULL;
}

const swg_decay *swg_amplitude_at(const swage_run *run, swg_draft tree, size_t parent) {
    int32_t own_codes[SWAGE_MAX_LEGS], other_codes[SWAGE_MAX_LEGS];
    const swg_vertex own = vertex_at(tree, parent, own_codes);
    if (!own.n)
        return NULL;
    const swg_decay *decay = look_up(run, own, (swg_vertex){0});
    const int32_t above = tree.particles[parent].parent;
    if (!decay && above >= 0) {
        const swg_vertex upper = vertex_at(tree, (size_t)above, other_codes);
        decay = upper.n ? look_up(run, upper, own) : NULL;
    }
    for (size_t i = parent + 1; !decay && i < tree.n; i++) {
        if (tree.particles[i].parent != (int32_t)parent)
            continue;
        const swg_vertex lower = vertex_at(tree, i, other_codes);
        decay = lower.n ? look_up(run, own, lower) : NULL;
    }
    return decay;
}

/* ---- A whole tree ---- */

/* Returns the lepton or neutrino that goes with the only one among the head's daughters, or 0. */
static int32_t lacking_partner(swg_draft tree) {
    int32_t lone = 0;
    SWG_EACH_DAUGHTER(i, tree, 0) {
        if (!swg_is_lepton(tree.particles[i].pdg))
            continue;
        if (lone)
            return 0;
        lone = tree.particles[i].pdg;
    }
    const int32_t step = swg_is_neutrino(lone) == (lone > 0) ? 1 : -1;
    return lone ? step - lone : 0;
}

static swage_status is_accepted(const swage_run *run, swg_draft tree, swg_arena *arena,
                                bool *accepted) {
    swg_placement placement;
    SWG_TRY(swg_place_amplitudes(run, tree.particles, tree.n, arena, &placement));
    swg_vertex *vertices = SWG_NEW(arena, swg_vertex, tree.n);
    SWG_NEED(vertices);
    size_t n = 0;
    for (size_t i = 0; i < tree.n; i++)
        if (placement.sites[i].vertex.n)
            vertices[n++] = placement.sites[i].vertex;
    *accepted = swg_can_reweight(run, &placement) && swg_accepts(run, vertices, n);
    return SWAGE_OK;
}

static swage_status try_copy(const swage_run *run, swg_draft given, int32_t partner,
                             swg_arena *arena, bool *accepted) {
    swage_particle *copy = SWG_NEW(arena, swage_particle, given.n + 1);
    SWG_NEED(copy);
    memcpy(copy, given.particles, given.n * sizeof *copy);
    copy[given.n] = (swage_particle){.pdg = partner};
    swage_tree tree = {copy, given.n + (partner != 0)};
    *accepted = swg_tree_check(copy, tree.n) != NULL; /* nothing can be said of it */
    if (*accepted)
        return SWAGE_OK;
    swg_repair_tree(run, &tree);
    for (size_t i = 0; i < tree.n; i++)
        swg_forget_radiation(swg_draft_of(&tree), i);
    tree.n = swg_close_gaps(swg_draft_of(&tree));
    return is_accepted(run, swg_draft_of(&tree), arena, accepted);
}

swage_status swg_would_accept(const swage_run *run, swg_draft tree, bool *accepted) {
    *accepted = true;
    if (!run->registry->modules.n)
        return SWAGE_OK;
    swg_arena arena = {0};
    const int32_t partner = lacking_partner(tree);
    swage_status status = try_copy(run, tree, 0, &arena, accepted);
    if (status == SWAGE_OK && !*accepted && partner)
        status = try_copy(run, tree, partner, &arena, accepted);
    swg_arena_release(&arena);
    return status;
}
