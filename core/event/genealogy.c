#include "event/genealogy.h"

#include <math.h>

#include "base/error.h"
#include "event/codes.h"
#include "event/tree.h"

enum { NONE = -1, B_C = 541 };
enum { STABLE = 1, DECAYED = 2 }; /* the statuses that all generators share */

typedef struct swg_junction {
    int32_t n_in, last_in;
    int32_t first_out; /* the others are its siblings */
    int32_t waiting;   /* incoming tracks that the search for cycles has yet to pass */
} junction;

/* Lists what comes out of each vertex. True if all tracks come after their mothers. */
static bool link_tracks(swg_genealogy *g) {
    swg_track *tracks = g->tracks.at;
    junction *vertices = g->vertices.at;
    for (size_t v = 0; v < g->n_vertices; v++)
        vertices[v] = (junction){.last_in = NONE, .first_out = NONE};
    for (int32_t i = 0; i < (int32_t)g->tracks.n; i++) {
        tracks[i].marked = false;
        if (tracks[i].to != SWG_NO_VERTEX) {
            vertices[tracks[i].to].n_in++;
            vertices[tracks[i].to].last_in = i;
        }
    }
    bool ordered = true;
    for (int32_t i = (int32_t)g->tracks.n; i-- > 0;) {
        if (tracks[i].from != SWG_NO_VERTEX) {
            junction *from = &vertices[tracks[i].from];
            tracks[i].sibling = from->first_out;
            from->first_out = i;
            ordered &= from->last_in < i;
        }
    }
    return ordered;
}

/* The vertices that a search for cycles goes through. */
typedef enum reach { ALL_VERTICES, DECAYS_ALONE } reach;

/* A vertex with several incoming tracks, as where partons make hadrons, is no decay. */
static int32_t end_of(const swg_genealogy *g, const swg_track *track, reach through) {
    if (track->to == SWG_NO_VERTEX ||
        (through == DECAYS_ALONE && g->vertices.at[track->to].n_in != 1))
        return SWG_NO_VERTEX;
    return track->to;
}

/* Queues the b hadrons and all that descends from them, and returns how many these are. */
static size_t mark_descendants(swg_genealogy *g, reach through) {
    swg_track *tracks = g->tracks.at;
    size_t n = 0;
    for (size_t v = 0; v < g->n_vertices; v++)
        g->vertices.at[v].waiting = 0;
    for (size_t i = 0; i < g->tracks.n; i++)
        if ((tracks[i].marked = swg_is_b_hadron(tracks[i].pdg)))
            g->queue.at[n++] = (int32_t)i;
    for (size_t k = 0; k < n; k++) {
        const int32_t to = end_of(g, &tracks[g->queue.at[k]], through);
        if (to == SWG_NO_VERTEX || g->vertices.at[to].waiting++ > 0)
            continue;
        for (int32_t i = g->vertices.at[to].first_out; i != NONE; i = tracks[i].sibling) {
            if (!tracks[i].marked)
                g->queue.at[n++] = i;
            tracks[i].marked = true;
        }
    }
    return n;
}

/* Passes each track after all its mothers; those of a cycle are left. Generators do leave cycles
 * among partons, which are harmless before the b hadrons. */
static bool has_cycle(swg_genealogy *g, reach through) {
    swg_track *tracks = g->tracks.at;
    const size_t all = mark_descendants(g, through);
    size_t n = 0;
    for (size_t k = 0; k < all; k++) {
        swg_track *track = &tracks[g->queue.at[k]];
        track->marked = false;
        if (track->from == SWG_NO_VERTEX || g->vertices.at[track->from].waiting == 0)
            g->queue.at[n++] = g->queue.at[k];
    }
    for (size_t k = 0; k < n; k++) {
        const int32_t to = end_of(g, &tracks[g->queue.at[k]], through);
        if (to != SWG_NO_VERTEX && --g->vertices.at[to].waiting == 0)
            for (int32_t i = g->vertices.at[to].first_out; i != NONE; i = tracks[i].sibling)
                g->queue.at[n++] = i;
    }
    return n < all;
}

/* In Sherpa's record, what leaves the hard vertex enters the vertex that made its incoming tracks.
 */
static bool has_harmful_cycle(swg_genealogy *g) {
    if (!has_cycle(g, ALL_VERTICES))
        return false;
    g->made[SWG_RECORD_LOOPS] = g->allowed[SWG_RECORD_LOOPS] && !has_cycle(g, DECAYS_ALONE);
    return !g->made[SWG_RECORD_LOOPS];
}

static int32_t first_daughter(const swg_genealogy *g, const swg_track *track) {
    const int32_t decay = end_of(g, track, DECAYS_ALONE);
    return decay == SWG_NO_VERTEX ? NONE : g->vertices.at[decay].first_out;
}

static bool is_physical(const swg_track *track) {
    return track->status == STABLE || track->status == DECAYED;
}

/* PHOTOS can keep a daughter as it was before the radiation, beside the real one. */
static bool is_history(const swg_genealogy *g, const swg_track *track) {
    if (is_physical(track) || first_daughter(g, track) != NONE)
        return false;
    const swg_track *tracks = g->tracks.at;
    int32_t i = g->vertices.at[track->from].first_out;
    for (int seen = 0; i != NONE && seen < SWG_MAX_PARTICLES; i = tracks[i].sibling, seen++)
        if (tracks[i].pdg == track->pdg && is_physical(&tracks[i]))
            return true;
    return false;
}

/* The daughter that is the same particle again, if any others are photons that it has radiated. */
static int32_t next_copy(const swg_genealogy *g, const swg_track *track) {
    int32_t copy = NONE;
    for (int32_t i = first_daughter(g, track); i != NONE; i = g->tracks.at[i].sibling) {
        const swg_track *daughter = &g->tracks.at[i];
        if (is_history(g, daughter))
            continue;
        if (daughter->pdg == track->pdg && copy == NONE)
            copy = i;
        else if (daughter->pdg != SWG_PHOTON || track->pdg == SWG_PHOTON)
            return NONE;
    }
    return copy;
}

/* Rounding a momentum of a TeV to single precision moves its mass by tens of MeV, while the mass
 * column keeps its digits. Zero there, for a massive particle, means that it was not filled. */
static double energy_of(swg_genealogy *g, const swg_track *track) {
    const double *p = track->p, square = p[0] * p[0];
    const double wanted = p[1] * p[1] + p[2] * p[2] + p[3] * p[3] + track->mass * fabs(track->mass);
    const double miss = fabs(wanted - square) / 2, rounding = track->few_digits ? 1e-5 : 1e-6;
    if (!(miss > 1e-12 * square && miss < rounding * square) || !g->allowed[SWG_RECORD_ENERGIES] ||
        p[0] < 0)
        return p[0];
    if (track->mass == 0 && track->pdg != SWG_PHOTON && !swg_is_neutrino(track->pdg))
        return p[0];
    g->made[SWG_RECORD_ENERGIES] = true;
    return sqrt(wanted);
}

/* A detector simulation records what a stable particle does in the material below that particle. */
static bool ends_here(swg_genealogy *g, const swg_track *track) {
    const bool ends =
        track->status == STABLE && g->trusts_status && first_daughter(g, track) != NONE;
    g->made[SWG_RECORD_INTERACTIONS] |= ends;
    return ends;
}

/* Adds a track and its descendants to the tree that starts at particle `first`. It stops just past
 * the limits of a tree, which its check then reports. */
static void add_branch(swg_genealogy *g, size_t first, int32_t index, int32_t parent, int depth) {
    const swg_track *tracks = g->tracks.at;
    if (depth > SWG_MAX_DEPTH + 1 || g->particles.n - first > SWG_MAX_PARTICLES)
        return;
    int32_t last = index;
    for (int32_t copy = NONE;
         !ends_here(g, &tracks[last]) && (copy = next_copy(g, &tracks[last])) != NONE;)
        last = copy;
    const swg_track *track = &tracks[last];
    const int32_t self = (int32_t)(g->particles.n - first);
    g->origins.at[g->particles.n] = last;
    g->particles.at[g->particles.n++] = (swage_particle){
        {energy_of(g, track), track->p[1], track->p[2], track->p[3]}, track->pdg, parent};
    for (int32_t i = ends_here(g, track) ? NONE : first_daughter(g, track); i != NONE;
         i = tracks[i].sibling)
        if (!is_history(g, &tracks[i]))
            add_branch(g, first, i, self, depth + 1);

    /* What it has radiated between its copies belongs to the vertex that made it. */
    for (int32_t copy = NONE; index != last; index = copy) {
        copy = next_copy(g, &tracks[index]);
        for (int32_t i = first_daughter(g, &tracks[index]); i != NONE; i = tracks[i].sibling)
            if (i != copy && !is_history(g, &tracks[i]))
                add_branch(g, first, i, parent, depth);
    }
}

static bool is_b_c(int32_t pdg) { return swg_unsigned_code(pdg) == B_C; }

/* A b hadron that lives on in a daughter has been copied, has mixed or was excited. Only a B_c
 * does so by a weak decay, that of its c quark. */
static bool is_head(const swg_genealogy *g, const swg_track *track) {
    if (!swg_is_b_hadron(track->pdg) || first_daughter(g, track) == NONE)
        return false;
    for (int32_t i = first_daughter(g, track); i != NONE; i = g->tracks.at[i].sibling) {
        const int32_t pdg = g->tracks.at[i].pdg;
        if (is_b_c(track->pdg) ? is_b_c(pdg) : swg_is_b_hadron(pdg))
            return false;
    }
    return true;
}

/* Marks what a head decays to, so that no tree starts within another. */
static void mark_branch(swg_genealogy *g, int32_t head) {
    swg_track *tracks = g->tracks.at;
    size_t n = 0;
    g->queue.at[n++] = head;
    for (size_t k = 0; k < n; k++) {
        for (int32_t i = first_daughter(g, &tracks[g->queue.at[k]]); i != NONE;
             i = tracks[i].sibling) {
            if (!tracks[i].marked)
                g->queue.at[n++] = i;
            tracks[i].marked = true;
        }
    }
}

/* Trees share no track, so together they have at most as many particles as the event. */
static swage_status add_trees(swg_genealogy *g) {
    g->heads.n = 0;
    for (size_t i = 0; i < g->tracks.n; i++)
        if (is_head(g, &g->tracks.at[i]))
            SWG_NEED(SWG_PUSH(g->heads, (int32_t)i));
    for (size_t k = 0; g->heads.n > 1 && k < g->heads.n; k++)
        mark_branch(g, g->heads.at[k]);
    SWG_EACH(head, g->heads) {
        const size_t first = g->particles.n;
        if (g->tracks.at[*head].marked)
            continue;
        /* Where even the b hadron is called stable, the statuses say nothing. */
        g->trusts_status =
            g->allowed[SWG_RECORD_INTERACTIONS] && g->tracks.at[*head].status != STABLE;
        add_branch(g, first, *head, SWAGE_HEAD, 0);
        SWG_NEED(SWG_PUSH(g->trees, (swage_tree){g->particles.at + first, g->particles.n - first}));
    }
    return SWAGE_OK;
}

swage_status swg_find_trees(swg_genealogy *g) {
    const size_t n = g->tracks.n;
    SWG_NEED(SWG_RESERVE(g->vertices, g->n_vertices) && SWG_RESERVE(g->queue, n) &&
             SWG_RESERVE(g->particles, n) && SWG_RESERVE(g->origins, n));
    g->trees.n = g->particles.n = 0;
    memset(g->made, 0, sizeof g->made);
    g->failure = !link_tracks(g) && has_harmful_cycle(g) ? "the decay tree has a cycle" : NULL;
    return g->failure ? SWAGE_OK : add_trees(g);
}

void swg_genealogy_release(swg_genealogy *g) {
    SWG_RELEASE(g->tracks);
    SWG_RELEASE(g->trees);
    SWG_RELEASE(g->vertices);
    SWG_RELEASE(g->queue);
    SWG_RELEASE(g->heads);
    SWG_RELEASE(g->particles);
    SWG_RELEASE(g->origins);
}
