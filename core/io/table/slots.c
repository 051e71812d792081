/* The trees of a row whose particles each have their own columns. */
#include "io/table/pruning.h"

#include <float.h>

#include "event/codes.h"
#include "event/tree.h"

enum { MAX_OUTLINES = 4096 };

/* Each as a share of an energy. */
static const double NEGLIGIBLE = 1e-6;  /* a photon, against its mother */
static const double SAME_PHOTON = 1e-4; /* in an array and in columns of its own */

/* ---- The outline ---- */

static int32_t select_by(const swg_columns *c, double cell, enum swg_selector_kind kind) {
    if (kind != SWG_FLAG && swg_is_empty(c, cell))
        return 0;
    if (kind == SWG_SIGN)
        return (cell > 0) - (cell < 0);
    return swg_whole_number(cell);
}

static swage_status find_outline(swg_rows *rows, const double *cells) {
    const swg_columns *c = rows->binding->columns;
    const size_t size = c->selectors.n * sizeof *rows->selected;
    bool same = rows->outline;
    for (size_t i = 0; i < c->selectors.n; i++) {
        const double cell = cells[c->selectors.at[i].need];
        if (cell == rows->selecting[i]) /* at first that is 0, which selects 0 */
            continue;
        const int32_t value = select_by(c, cell, c->selectors.at[i].kind);
        same &= value == rows->selected[i];
        rows->selected[i] = value;
        rows->selecting[i] = cell;
    }
    if (same || (rows->outline = swg_map_find(&rows->outlines, rows->selected, size)))
        return SWAGE_OK;
    if (rows->outlines.n == MAX_OUTLINES) {
        swg_map_release(&rows->outlines);
        swg_arena_reset(&rows->outline_arena);
    }
    SWG_NEED(rows->outline = SWG_NEW(&rows->outline_arena, swg_outline, 1));
    SWG_TRY(swg_make_outline(rows->run, rows->selected, rows->unit, &rows->outline_arena,
                             rows->outline));
    return swg_map_put(&rows->outlines, rows->selected, size, rows->outline);
}

/* ---- Momenta ---- */

/* It goes backwards because a head at rest has its mass for an energy, which settles nothing. */
static bool has_single_energies(const swg_rows *rows, const swg_outline *outline,
                                const double *cells) {
    if (rows->binding->columns->precision != SWG_ANY_PRECISION)
        return rows->binding->columns->precision == SWG_SINGLE;
    for (const swg_outline_tree *tree = outline->trees; tree < outline->trees + outline->n_trees;
         tree++)
        for (size_t i = tree->n; i-- > 0;) {
            const int energy = tree->legs[i].columns.at[SWG_E];
            if (energy != SWG_ABSENT && !swg_is_single(cells[energy]))
                return false;
        }
    return true;
}

static void set_momentum(swage_particle *particle, swg_four p) {
    *particle = (swage_particle){{p.e, p.x, p.y, p.z}, particle->pdg, particle->parent};
}

/* The usual form, with nothing to repair, takes a short way. */
static inline const char *read_leg(swg_rows *rows, const swg_leg *leg, const double *cells,
                                   bool single, double *__restrict p) {
    const int *at = leg->columns.at;
    const double unit = rows->unit;
    if (leg->is_usual && !single) {
        const swg_four q = {cells[at[SWG_E]], cells[at[SWG_PX]], cells[at[SWG_PY]],
                            cells[at[SWG_PZ]]};
        p[0] = q.e * unit;
        p[1] = q.x * unit;
        p[2] = q.y * unit;
        p[3] = q.z * unit;
        if (swg_is_plain(q.e, swg_space_dot(q, q)))
            return NULL;
    }
    return leg->origin == SWG_FROM_COLUMNS ? swg_read_momentum(rows, leg, cells, single, p) : NULL;
}

/* Gives a tree all its codes, even if it has a fault. */
static swg_fault read_tree(swg_rows *rows, const swg_outline_tree *outline, const double *cells,
                           bool single, swage_particle *particles) {
    swg_fault fault = {outline->failure, SWG_IN_CODES, outline->at_fault};
    for (size_t i = 0; i < outline->n; i++) {
        const swg_leg *leg = &outline->legs[i];
        particles[i].pdg = leg->pdg;
        particles[i].parent = leg->parent;
        const char *failure =
            fault.reason ? NULL : read_leg(rows, leg, cells, single, particles[i].p);
        if (failure)
            fault = (swg_fault){failure, SWG_IN_MOMENTUM, i};
    }
    return fault;
}

/* A particle with a known mass gets the energy that goes with its momentum in the parent's frame.
 * What is left over then shows whether it was all that the decay lacked. */
static swg_four on_shell(swg_four p, double mass, swg_four parent) {
    const double parent_mass = sqrt(swg_four_dot(parent, parent));
    if (mass < 0 || !(parent_mass > 0))
        return p;
    p = swg_to_rest(p, parent, parent_mass);
    p.e = sqrt(swg_space_dot(p, p) + mass * mass);
    return swg_from_rest(p, parent, parent_mass);
}

/* Sums go from the leaves up, and then missing particles from the head down. */
static void derive_momenta(const swg_rows *rows, const swg_outline_tree *outline, swg_draft tree) {
    const swg_leg *legs = outline->legs;
    for (size_t i = 0; i < outline->n; i++)
        if (legs[i].origin != SWG_FROM_COLUMNS)
            set_momentum(&tree.particles[i], (swg_four){0});
    for (size_t i = outline->n; i-- > 0;)
        if (legs[i].origin == SWG_FROM_DAUGHTERS)
            set_momentum(&tree.particles[i],
                         swg_four_add((swg_four){0}, -1, swg_missing_at(tree, i)));
    for (size_t i = 1; i < outline->n; i++) {
        const size_t parent = (size_t)legs[i].parent;
        if (legs[i].origin == SWG_FROM_PARENT)
            set_momentum(&tree.particles[i],
                         on_shell(swg_missing_at(tree, parent), legs[i].mass * rows->unit,
                                  swg_momentum(&tree.particles[parent])));
    }
}

/* ---- Photons ---- */

/* Of several decaying particles with the mother's code, that whose imbalance the photon mends the
 * largest share of. Returns the index of its tree, or -1. */
static int find_mother(swg_rows *rows, double code, swage_particle *photon) {
    const swg_outline *outline = rows->outline;
    int best = -1;
    double most = 0;
    for (size_t t = 0; t < outline->n_trees; t++) {
        for (size_t i = 0; i < outline->trees[t].n; i++) {
            const swg_leg *leg = &outline->trees[t].legs[i];
            if (!leg->decays || (abs(leg->pdg) != fabs(code) && abs(leg->given_pdg) != fabs(code)))
                continue;
            const swg_four missing = swg_missing_at(swg_draft_of(&rows->trees.at[t]), i);
            const double before = swg_size_squared(missing),
                         after = swg_size_squared(swg_four_add(missing, -1, swg_momentum(photon)));
            /* Of an excused tree, or a decay with a derived momentum, the balance says nothing. */
            const bool is_blind = rows->notes.at[t].is_excused || leg->has_derived_leg;
            const double gain = is_blind ? 0 : (before - after) / (before + after + DBL_MIN);
            if (best < 0 || gain > most) {
                best = (int)t;
                most = gain;
                photon->parent = (int32_t)i;
            }
        }
    }
    return best;
}

/* Whether one of the first n particles is this photon. */
static bool is_repeated(const swage_particle *particles, size_t n, const swage_particle *photon) {
    const swg_four own = swg_momentum(photon);
    for (const swage_particle *other = particles; other < particles + n; other++)
        if (other->pdg == SWG_PHOTON && other->parent == photon->parent &&
            swg_size_squared(swg_four_add(own, -1, swg_momentum(other))) <=
                SAME_PHOTON * SAME_PHOTON * own.e * own.e)
            return true;
    return false;
}

static const char *attach_photon(swg_rows *rows, size_t index) {
    const swg_columns *c = rows->binding->columns;
    const swg_leg leg = {.name = "in Photons", .columns = c->photon, .pdg = SWG_PHOTON};
    const double mother = rows->arrays[c->mother].at[index];
    swage_particle photon = {.pdg = SWG_PHOTON};
    if (find_mother(rows, mother, &photon) < 0)
        return NULL;
    swg_take_entry(rows, &c->photon, index);
    const char *failure = swg_read_momentum(rows, &leg, rows->entry, false, photon.p);
    if (failure)
        return failure;
    const int t = find_mother(rows, mother, &photon);
    swage_tree *tree = &rows->trees.at[t];
    if (rows->notes.at[t].is_excused ||
        (is_repeated(tree->particles, rows->outline->trees[t].n, &photon) &&
         swg_repair_row(rows, SWG_REPEATED_PHOTONS)))
        return NULL;
    return swg_append_particle(tree, SWG_PHOTON, (size_t)photon.parent, swg_momentum(&photon));
}

static const char *attach_photons(swg_rows *rows) {
    const swg_columns *c = rows->binding->columns;
    const char *failure = swg_check_lengths(rows, &c->photon, c->mother);
    for (size_t i = 0; !failure && i < rows->arrays[c->mother].n; i++)
        failure = attach_photon(rows, i);
    return failure;
}

/* A photon that the decay itself needs, as D* -> D gamma does, stays unless it has no direction.
 * Returns whether any was dropped. */
static bool drop_soft_photons(swg_rows *rows, const swg_outline_tree *outline, swg_draft tree) {
    swage_particle *particles = tree.particles;
    bool any = false;
    for (size_t i = 1; i < tree.n; i++) {
        if (particles[i].pdg != SWG_PHOTON || (i < outline->n && outline->legs[i].decays))
            continue;
        const int32_t mother = particles[i].parent;
        const swg_four p = swg_momentum(&particles[i]);
        const double least =
            outline->legs[mother].products >= 2 ? NEGLIGIBLE * particles[mother].p[0] : 0;
        if (swg_space_dot(p, p) <= least * least && swg_repair_row(rows, SWG_SOFT_PHOTONS)) {
            particles[i].parent = SWAGE_DETACHED;
            any = true;
        }
    }
    return any;
}

/* ---- Balance ---- */

/* Rounding leaves a vector of any kind, and photons one with at least the energy of its length. */
static bool has_lost_photon(swg_rows *rows, const swg_leg *leg, swg_draft tree, size_t parent) {
    const swg_four missing = rows->missing[parent];
    return missing.e > NEGLIGIBLE * tree.particles[parent].p[0] &&
           4 * missing.e * missing.e > swg_space_dot(missing, missing) && !leg->has_derived_leg &&
           swg_can_radiate(tree, parent) && swg_repair_row(rows, SWG_LOST_PHOTONS);
}

static const char *balance_decay(swg_rows *rows, const swg_leg *leg, swage_tree *tree, size_t i) {
    const swg_four missing = rows->missing[i], parent = swg_momentum(&tree->particles[i]);
    const char *hint = ": describe the neutrino that it lacks with Momentum: Missing";
    if (!leg->lacks_neutrino || rows->run->switches[SWG_MAX_IMBALANCE] == 0) {
        if (rows->binding->columns->lost_photons &&
            has_lost_photon(rows, leg, swg_draft_of(tree), i))
            return swg_append_particle(tree, SWG_PHOTON, i, missing);
        if (swg_is_balanced(rows, missing, parent))
            return NULL;
        hint = leg->has_derived_leg ? ": it lacks more than its daughter with Momentum: Missing"
                                    : swg_balance_hint(rows, missing, parent, i == 0);
    }
    return swg_blame(rows, "four-momentum is not conserved in the decay of %.80s%s", leg->name,
                     hint);
}

/* Before the photons are removed, which would force a balance. */
static swg_fault balance_tree(swg_rows *rows, const swg_outline_tree *outline, swage_tree *tree) {
    swg_four *missing = rows->missing;
    for (size_t i = 0; i < tree->n; i++) {
        const swage_particle *particle = &tree->particles[i];
        if (i < outline->n)
            missing[i] = swg_momentum(particle);
        if (particle->parent >= 0)
            missing[particle->parent] =
                swg_four_add(missing[particle->parent], -1, swg_momentum(particle));
    }
    for (size_t i = 0; i < outline->n; i++) {
        const swg_leg *leg = &outline->legs[i];
        const char *failure = leg->decays ? balance_decay(rows, leg, tree, i) : NULL;
        if (failure)
            return (swg_fault){failure, SWG_IN_BALANCE, i};
    }
    return (swg_fault){0};
}

/* ---- The row ---- */

static swg_precision_of_tree precision_of(const swg_outline_tree *outline, const double *cells) {
    swg_precision_of_tree precision = {.bits = outline->has_angles ? 0 : SWG_MANY_BITS};
    for (size_t i = 0; i < outline->n && precision.bits <= SWG_FEW_BITS; i++)
        if (outline->legs[i].origin == SWG_FROM_COLUMNS)
            swg_note_precision(&precision, &outline->legs[i], cells);
    return precision;
}

static swage_status finish_tree(swg_rows *rows, size_t t, const double *cells) {
    swg_outline_tree *outline = &rows->outline->trees[t];
    swage_tree *tree = &rows->trees.at[t];
    if (outline->has_derived_legs)
        derive_momenta(rows, outline, swg_draft_of(tree));
    const bool has_dropped = (outline->has_photons || tree->n > outline->n) &&
                             drop_soft_photons(rows, outline, swg_draft_of(tree));
    /* A flat tuple that was made from NanoAOD has its rounding. */
    const swg_precision_of_tree precision = precision_of(outline, cells);
    if (precision.bits <= SWG_FEW_BITS && !outline->has_derived_legs && !outline->lacks_neutrino) {
        rows->made |= outline->made;
        return swg_report_fault(rows, t, swg_settle_tree(rows, tree, precision));
    }
    if (precision.bits <= SWG_FEW_BITS)
        swg_tell_cost_of_rounding(rows->run, precision.bits);
    const swg_fault fault = balance_tree(rows, outline, tree);
    if (fault.reason)
        return swg_report_fault(rows, t, fault);
    rows->made |= outline->made;
    if (outline->changes_shape)
        rows->made |= swg_repair_tree(rows->run, tree);
    else if (tree->n == outline->n && !has_dropped)
        rows->notes.at[t].plan = &outline->plan;
    return SWAGE_OK;
}

/* Each tree is followed by room for the photons of the arrays. */
static swage_status read_trees(swg_rows *rows, const double *cells) {
    const swg_columns *c = rows->binding->columns;
    const swg_outline *outline = rows->outline;
    size_t spare = c->mother == SWG_ABSENT ? 0 : rows->arrays[c->mother].n;
    spare = spare < SWG_MAX_PARTICLES ? spare : SWG_MAX_PARTICLES;
    swage_particle *room =
        swg_make_room(rows, outline->n_trees, outline->room + outline->n_trees * spare);
    SWG_NEED(room);
    const bool single = has_single_energies(rows, outline, cells);
    for (size_t t = 0; t < outline->n_trees && !rows->failure; t++) {
        const swg_outline_tree *tree = &outline->trees[t];
        rows->trees.at[t] = (swage_tree){room, tree->n};
        rows->notes.at[t] = (swg_tree_note){.name = tree->legs[0].name};
        const swg_fault fault = read_tree(rows, tree, cells, single, room);
        if (fault.reason)
            SWG_TRY(swg_report_fault(rows, t, fault));
        else if (tree->has_derived_legs && spare)
            derive_momenta(rows, tree, swg_draft_of(&rows->trees.at[t]));
        room += tree->room + spare;
    }
    return SWAGE_OK;
}

swage_status swg_read_slots(swg_rows *rows, const double *cells) {
    SWG_TRY(find_outline(rows, cells));
    rows->failure = rows->outline->failure;
    if (!rows->failure)
        SWG_TRY(read_trees(rows, cells));
    if (!rows->failure && rows->binding->columns->mother != SWG_ABSENT)
        rows->failure = attach_photons(rows);
    for (size_t t = 0; t < rows->trees.n && !rows->failure; t++)
        if (!rows->notes.at[t].is_excused)
            SWG_TRY(finish_tree(rows, t, cells));
    return SWAGE_OK;
}
