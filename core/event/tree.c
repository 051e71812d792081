#include "event/tree.h"

#include <math.h>

#include "base/error.h"
#include "event/vertex.h"

/* Walks up to the head, or to an earlier particle, whose depth is known. */
static const char *find_depth(const swage_particle *particles, size_t n, size_t i,
                              uint8_t *depths) {
    size_t steps = 0, at = i;
    for (; at >= i && particles[at].parent != SWAGE_HEAD; at = (size_t)particles[at].parent)
        if (++steps > n)
            return "the decay tree has a cycle";
    steps += at < i ? depths[at] : 0;
    depths[i] = (uint8_t)steps;
    return steps > SWG_MAX_DEPTH ? "the decay tree is more than 64 decays deep" : NULL;
}

const char *swg_tree_check(const swage_particle *particles, size_t n) {
    if (n > SWG_MAX_PARTICLES)
        return "the decay tree has more than 1024 particles";
    size_t heads = 0;
    for (size_t i = 0; i < n; i++) {
        const int32_t parent = particles[i].parent;
        if (parent == SWAGE_DETACHED)
            continue;
        if (particles[i].pdg == 0)
            return "a particle has the code 0";
        if (parent == SWAGE_HEAD)
            heads++;
        else if (parent < 0 || (size_t)parent >= n || particles[parent].parent == SWAGE_DETACHED)
            return "the decay tree has a loose particle";
    }
    uint8_t depths[SWG_MAX_PARTICLES];
    for (size_t i = 0; i < n; i++) {
        const char *reason =
            particles[i].parent == SWAGE_DETACHED ? NULL : find_depth(particles, n, i, depths);
        if (reason)
            return reason;
    }
    if (heads != 1)
        return heads ? "the decay tree has a loose particle" : "the decay tree is empty";
    return NULL;
}

const char *swg_momenta_check(const swage_particle *particles, size_t n) {
    for (size_t i = 0; i < n; i++) {
        const double *p = particles[i].p;
        if (particles[i].parent != SWAGE_DETACHED && !isfinite(p[0] + p[1] + p[2] + p[3]))
            return "a momentum is not finite";
    }
    return NULL;
}

swage_status swage_process_id(const swage_particle *particles, size_t n, uint64_t *id) {
    SWG_REQUIRE((particles || n == 0) && id);
    const char *reason = swg_tree_check(particles, n);
    if (reason)
        return swg_fail(SWAGE_INVALID, "%s", reason);
    uint64_t ids[SWG_MAX_PARTICLES];
    size_t n_ids = 0;
    for (size_t i = 0; i < n; i++) {
        int32_t pdg[SWG_MAX_PARTICLES];
        size_t legs = 0;
        bool is_copy = false; /* as in tau -> tau gamma */
        pdg[legs++] = particles[i].pdg;
        for (size_t j = 0; j < n; j++) {
            if (particles[j].parent == (int32_t)i) {
                pdg[legs++] = particles[j].pdg;
                is_copy |= particles[j].pdg == pdg[0];
            }
        }
        if (legs > 1 && !is_copy)
            ids[n_ids++] = swage_vertex_id(pdg, legs);
    }
    *id = swg_process_id(ids, n_ids);
    return SWAGE_OK;
}
