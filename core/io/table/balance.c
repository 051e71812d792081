/* What a decay lacks in momentum. */
#include "io/table/row.h"

#include "event/tree.h"

static const double ROUNDING = 1e-4; /* of the parent's energy: ten times what six digits leave */

swg_four swg_missing_at(swg_draft tree, size_t parent) {
    swg_four missing = swg_momentum(&tree.particles[parent]);
    SWG_EACH_DAUGHTER(i, tree, parent)
        missing = swg_four_add(missing, -1, swg_momentum(&tree.particles[i]));
    return missing;
}

/* The limit holds in the parent's frame. Rounding, which a boost magnifies, never fails a row. */
bool swg_is_balanced(const swg_rows *rows, swg_four missing, swg_four parent) {
    const double limit = rows->run->switches[SWG_MAX_IMBALANCE];
    if (limit == 0 || swg_size_squared(missing) <= ROUNDING * ROUNDING * parent.e * parent.e)
        return true;
    const double m2 = swg_four_dot(parent, parent), along = swg_four_dot(missing, parent);
    return m2 > 0 && 2 * along * along / m2 - swg_four_dot(missing, missing) <= limit * limit * m2;
}

bool swg_can_radiate(swg_draft tree, size_t parent) {
    size_t daughters = 0;
    bool has_charge = false;
    SWG_EACH_DAUGHTER(i, tree, parent) {
        daughters++;
        has_charge = has_charge || swage_three_charge(tree.particles[i].pdg);
    }
    return daughters >= 2 && has_charge;
}

const char *swg_append_particle(swage_tree *tree, int32_t pdg, size_t parent, swg_four p) {
    if (tree->n == SWG_MAX_PARTICLES)
        return "the decay tree has more than 1024 particles: drop the softest photons";
    swg_draft_of(tree).particles[tree->n++] =
        (swage_particle){{p.e, p.x, p.y, p.z}, pdg, (int32_t)parent};
    return NULL;
}

const char *swg_balance_hint(const swg_rows *rows, swg_four missing, swg_four parent,
                             bool is_head) {
    /* In the parent's frame. A few photons together have a mass well below their energy. */
    const double energy = swg_four_dot(missing, parent) / sqrt(swg_four_dot(parent, parent));
    const double m2 = swg_four_dot(missing, missing);
    if (!(energy > 0) || m2 < -energy * energy / 4)
        return ": check Momentum or raise Swage: {MaxImbalance}";
    if (m2 < energy * energy / 4 && !rows->binding->columns->lost_photons)
        return ": if radiation was not stored then set LostPhotons: true";
    if (rows->binding->columns->has_record)
        return ": the Repairs PrunedDecays and LostPhotons would account for it";
    return swg_lacking_daughters_hint(is_head);
}
