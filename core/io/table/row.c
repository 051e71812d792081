/* docs/tables.md states the repairs and the checks. A step gives NULL, or why the row fails. */
#include "io/table/row.h"

#include "base/text.h"
#include "engine/batch.h"
#include "event/codes.h"
#include "event/lorentz.h"
#include "event/tree.h"

enum { MAX_OUTLINES = 4096 };

/* Each as a share of the energy, or of its square for a mass squared. */
static const double EXACT = 1e-12;          /* what double precision leaves */
static const double ROUNDING = 1e-5;        /* what six digits leave */
static const double SLIGHTLY = 1e-3;        /* the most negative mass squared that is repaired */
static const double NEGLIGIBLE = 1e-6;      /* a photon, against its mother */
static const double SAME_PHOTON = 1e-4;     /* in an array and in columns of its own */
static const double LARGEST_ENERGY = 1e100; /* not a share: its square must stay finite */
static const double LAST_DIGIT = 0.002;     /* nor this: what rounding to 1 MeV leaves, in GeV */

swage_status swg_rows_start(swg_rows *rows, const swage_run *run, const swg_binding *binding,
                            swg_sink *sink) {
    const swg_columns *c = binding->columns;
    swg_arena *arena = &rows->arena;
    rows->run = run;
    rows->binding = binding;
    rows->sink = sink;
    rows->unit = c->unit > 0 ? c->unit : run->unit;
    SWG_NEED(rows->arrays = SWG_NEW(arena, swg_numbers, binding->needs.n));
    SWG_NEED(rows->photon = SWG_NEW(arena, double, binding->needs.n));
    SWG_NEED(rows->selected = SWG_NEW(arena, int32_t, c->selectors.n + 1));
    SWG_NEED(rows->selecting = SWG_NEW(arena, double, c->selectors.n + 1));
    SWG_NEED(rows->trees = SWG_NEW(arena, swage_tree, c->particles.n));
    SWG_NEED(rows->names = SWG_NEW(arena, const char *, binding->offered.n + 1));
    SWG_NEED(rows->values = SWG_NEW(arena, double, binding->offered.n + 1));
    for (size_t i = 0; i < binding->offered.n; i++) {
        size_t column = 0;
        rows->names[i] = binding->needs.at[binding->offered.at[i]].name;
        if (!sink->batch)
            continue;
        /* The sink knows the batch's own text by its address. */
        SWG_TRY(swg_batch_column(sink->batch, rows->names[i], &column));
        rows->names[i] = sink->batch->columns.at[column].name;
    }
    return SWAGE_OK;
}

void swg_rows_release(swg_rows *rows) {
    for (size_t i = 0; rows->arrays && i < rows->binding->needs.n; i++)
        SWG_RELEASE(rows->arrays[i]);
    SWG_RELEASE(rows->shown);
    swg_map_release(&rows->outlines);
    swg_arena_release(&rows->outline_arena);
    swg_arena_release(&rows->arena);
}

/* Whether a repair is on; if so, it counts as made. */
static bool repair(swg_rows *rows, enum swg_switch which) {
    if (!swg_switch(rows->run, which))
        return false;
    rows->repaired[which] = rows->any_repaired = true;
    return true;
}

static const char *blame(swg_rows *rows, const char *before, const char *name, const char *after) {
    swg_format(rows->reason, sizeof rows->reason, "%s %.80s%s", before, name, after);
    return rows->reason;
}

static const char *name_of(const swg_rows *rows, int need) {
    return rows->binding->needs.at[need].name;
}

/* ---- The outline ---- */

static int32_t select_by(double cell, enum swg_selector_kind kind) {
    if (kind == SWG_SIGN)
        return (cell > 0) - (cell < 0);
    if (fabs(cell) <= INT32_MAX && (int32_t)cell == cell)
        return (int32_t)cell;
    return kind == SWG_CODE && isnan(cell) ? 0 : SWG_NOT_WHOLE;
}

static swage_status find_outline(swg_rows *rows, const double *cells) {
    const swg_columns *c = rows->binding->columns;
    const size_t size = c->selectors.n * sizeof *rows->selected;
    bool same = rows->outline;
    for (size_t i = 0; i < c->selectors.n; i++) {
        const double cell = cells[c->selectors.at[i].need];
        if (cell == rows->selecting[i]) /* at first that is 0, which selects 0 */
            continue;
        const int32_t value = select_by(cell, c->selectors.at[i].kind);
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

/* Whether a float holds it, or at most ten decimal digits do, as when a float has been text. */
static bool is_single(double x) {
    static const double tens[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    if (!(x > 1e-6 && x < 1e18) || (float)x == x)
        return true;
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    /* 1233 / 4096 is log10(2), and 20 more in the binary exponent are 6 more in the decimal one. */
    const int shift = 14 - (((int)(bits >> 52) - 1023 + 20) * 1233 >> 12);
    const double digits = shift >= 0 ? x * tens[shift] : x / tens[-shift];
    const double whole = (digits + 0x1p52) - 0x1p52;
    return fabs(digits - whole) < 1e-15 * digits;
}

/* It goes backwards because a head at rest has its mass for an energy, which settles nothing. */
static bool has_single_energies(const swg_rows *rows, const swg_outline *outline,
                                const double *cells) {
    if (rows->binding->columns->precision != SWG_ANY_PRECISION)
        return rows->binding->columns->precision == SWG_SINGLE;
    for (const swg_outline_tree *tree = outline->trees; tree < outline->trees + outline->n_trees;
         tree++)
        for (size_t i = tree->n; i-- > 0;) {
            const int energy = tree->legs[i].columns.at[SWG_E];
            if (energy != SWG_ABSENT && !is_single(cells[energy]))
                return false;
        }
    return true;
}

/* Puts the momentum on its mass shell, if it is off by no more than rounding. */
static void take_mass(swg_rows *rows, enum swg_switch which, double wanted_square, double p[4]) {
    const double square = p[0] * p[0], miss = fabs(wanted_square - square) / 2;
    if (miss > EXACT * square && miss < ROUNDING * square && p[0] > 0 && repair(rows, which))
        p[0] = sqrt(wanted_square);
}

/* For a momentum that is not plainly physical. */
static const char *mend(swg_rows *rows, const swg_leg *leg, const double *cells, double p[4]) {
    const int *at = leg->columns.at;
    for (int k = 0; k < SWG_COMPONENTS; k++)
        if (at[k] != SWG_ABSENT && !isfinite(cells[at[k]]))
            return blame(rows, "the column", name_of(rows, at[k]), " is empty or not finite");
    const double length = sqrt(p[1] * p[1] + p[2] * p[2] + p[3] * p[3]);
    if (at[SWG_E] == SWG_ABSENT && at[SWG_M] == SWG_ABSENT && leg->mass < 0)
        return blame(rows, "the particle", leg->name, " has no fixed mass: it needs E or m");
    if (!(length < LARGEST_ENERGY && p[0] < LARGEST_ENERGY))
        return blame(rows, "the momentum of", leg->name, " is too large");
    if (leg->pdg == SWG_PHOTON && p[0] >= 0) { /* a soft one can be all rounding */
        if (p[0] < length && repair(rows, SWG_NEGATIVE_MASSES))
            p[0] = length;
        return NULL;
    }
    if (!(p[0] > 0))
        return blame(rows, "the particle", leg->name, " has no positive energy");
    if (length * length - p[0] * p[0] > SLIGHTLY * p[0] * p[0] &&
        (length - p[0]) * rows->unit > LAST_DIGIT)
        return blame(rows, "the particle", leg->name, " has a negative mass squared");
    if (repair(rows, SWG_NEGATIVE_MASSES))
        p[0] = length;
    return NULL;
}

static inline bool is_plain(double energy, double p2) {
    return energy > 0 && energy < LARGEST_ENERGY && p2 <= energy * energy * (1 + EXACT);
}

/* In the table's unit. */
static const char *read_any_form(swg_rows *rows, const swg_leg *leg, const double *cells,
                                 bool single, double p[4]) {
    const int *at = leg->columns.at;
    if (at[SWG_PX] != SWG_ABSENT) {
        p[1] = cells[at[SWG_PX]];
        p[2] = cells[at[SWG_PY]];
        p[3] = cells[at[SWG_PZ]];
    } else {
        const double pt = cells[at[SWG_PT]], phi = cells[at[SWG_PHI]];
        p[1] = pt * cos(phi);
        p[2] = pt * sin(phi);
        p[3] = pt * sinh(cells[at[SWG_ETA]]);
    }
    const double p2 = p[1] * p[1] + p[2] * p[2] + p[3] * p[3];
    if (at[SWG_E] == SWG_ABSENT && at[SWG_M] == SWG_ABSENT) {
        p[0] = leg->mass >= 0 ? sqrt(p2 + leg->mass * leg->mass) : NAN;
    } else if (at[SWG_M] == SWG_ABSENT) {
        p[0] = cells[at[SWG_E]];
        if (single && leg->mass >= 0)
            take_mass(rows, SWG_TABLE_MASSES, p2 + leg->mass * leg->mass, p);
    } else { /* a negative mass stands for a negative square */
        const double mass = cells[at[SWG_M]], square = p2 + mass * fabs(mass);
        p[0] = at[SWG_E] == SWG_ABSENT ? sqrt(square < 0 ? 0 : square) : cells[at[SWG_E]];
        if (at[SWG_E] != SWG_ABSENT && (mass != 0 || leg->mass == 0))
            take_mass(rows, SWG_ENERGY_FROM_MASS, square, p);
    }
    return is_plain(p[0], p2) ? NULL : mend(rows, leg, cells, p);
}

/* In GeV. The usual form, with nothing to repair, takes a short way. */
static inline const char *read_momentum(swg_rows *rows, const swg_leg *leg, const double *cells,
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
        if (is_plain(q.e, swg_space_dot(q, q)))
            return NULL;
    }
    double given[4];
    const char *failure = read_any_form(rows, leg, cells, single, given);
    for (int mu = 0; mu < 4; mu++)
        p[mu] = given[mu] * unit;
    return failure;
}

static swage_particle *particles_of(const swage_tree *tree) {
    return (swage_particle *)tree->particles;
}

/* Each tree is followed by room for `spare` photons. */
static const char *read_trees(swg_rows *rows, const swg_outline *outline, const double *cells,
                              swage_particle *particle, size_t spare) {
    const bool single = has_single_energies(rows, outline, cells);
    for (size_t t = 0; t < outline->n_trees; t++, particle += spare) {
        const swg_outline_tree *tree = &outline->trees[t];
        rows->trees[t] = (swage_tree){particle, tree->n};
        for (const swg_leg *leg = tree->legs; leg < tree->legs + tree->n; leg++, particle++) {
            particle->pdg = leg->pdg;
            particle->parent = leg->parent;
            const char *failure = read_momentum(rows, leg, cells, single, particle->p);
            if (failure)
                return failure;
        }
    }
    return NULL;
}

/* ---- Balance ---- */

static inline swg_four missing_at(const swg_outline_tree *outline, const swage_tree *tree,
                                  size_t parent) {
    swg_four missing = swg_momentum(&tree->particles[parent]);
    for (size_t i = parent + 1; i < outline->legs[parent].end; i = outline->legs[i].end)
        missing = swg_four_add(missing, -1, swg_momentum(&tree->particles[i]));
    for (size_t i = outline->n; i < tree->n; i++)
        if (tree->particles[i].parent == (int32_t)parent)
            missing = swg_four_add(missing, -1, swg_momentum(&tree->particles[i]));
    return missing;
}

static double size_squared(swg_four p) { return p.e * p.e + swg_space_dot(p, p); }

/* The limit holds in the parent's frame. Rounding, which a boost magnifies, never fails a row. */
static bool is_balanced(swg_four missing, swg_four parent, double limit) {
    if (size_squared(missing) <= 100 * ROUNDING * ROUNDING * parent.e * parent.e)
        return true;
    const double m2 = swg_four_dot(parent, parent), along = swg_four_dot(missing, parent);
    return m2 > 0 && 2 * along * along / m2 - swg_four_dot(missing, missing) <= limit * limit * m2;
}

/* Before the photons are removed, which would force a balance. */
static const char *check_balance(swg_rows *rows, const swg_outline *outline) {
    const double limit = rows->run->switches[SWG_MAX_IMBALANCE];
    for (size_t t = 0; limit > 0 && t < outline->n_trees; t++) {
        const swage_tree *tree = &rows->trees[t];
        for (size_t i = 0; i < outline->trees[t].n; i++) {
            const swg_leg *leg = &outline->trees[t].legs[i];
            if (leg->decays && !is_balanced(missing_at(&outline->trees[t], tree, i),
                                            swg_momentum(&tree->particles[i]), limit))
                return blame(rows, "four-momentum is not conserved in the decay of", leg->name, "");
        }
    }
    return NULL;
}

/* ---- Photons ---- */

/* Of several decaying particles with the mother's code, that which lacks the photon most. */
static swage_tree *find_mother(swg_rows *rows, const swg_outline *outline, double code,
                               swage_particle *photon) {
    swage_tree *best = NULL;
    double most = 0;
    for (size_t t = 0; t < outline->n_trees; t++) {
        for (size_t i = 0; i < outline->trees[t].n; i++) {
            const swg_leg *leg = &outline->trees[t].legs[i];
            if (!leg->decays || abs(leg->pdg) != fabs(code))
                continue;
            const swg_four missing = missing_at(&outline->trees[t], &rows->trees[t], i);
            const double gain = size_squared(missing) -
                                size_squared(swg_four_add(missing, -1, swg_momentum(photon)));
            if (!best || gain > most) {
                best = &rows->trees[t];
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
            size_squared(swg_four_add(own, -1, swg_momentum(other))) <=
                SAME_PHOTON * SAME_PHOTON * own.e * own.e)
            return true;
    return false;
}

static const char *attach_photons(swg_rows *rows, const swg_outline *outline) {
    const swg_columns *c = rows->binding->columns;
    const swg_numbers *mothers = &rows->arrays[c->mother];
    const swg_leg leg = {.name = "in Photons", .columns = c->photon, .pdg = SWG_PHOTON};
    for (int k = 0; k < SWG_COMPONENTS; k++)
        if (leg.columns.at[k] != SWG_ABSENT && rows->arrays[leg.columns.at[k]].n != mothers->n)
            return blame(rows, "the array", name_of(rows, leg.columns.at[k]),
                         " is not as long as the mothers'");
    for (size_t i = 0; i < mothers->n; i++) {
        swage_particle photon = {.pdg = SWG_PHOTON};
        if (!find_mother(rows, outline, mothers->at[i], &photon))
            continue;
        for (int k = 0; k < SWG_COMPONENTS; k++)
            if (leg.columns.at[k] != SWG_ABSENT)
                rows->photon[leg.columns.at[k]] = rows->arrays[leg.columns.at[k]].at[i];
        const char *failure = read_momentum(rows, &leg, rows->photon, false, photon.p);
        if (failure)
            return failure;
        swage_tree *tree = find_mother(rows, outline, mothers->at[i], &photon);
        if (is_repeated(tree->particles, outline->trees[tree - rows->trees].n, &photon) &&
            repair(rows, SWG_REPEATED_PHOTONS))
            continue;
        if (tree->n == SWG_MAX_PARTICLES)
            return "the decay tree has more than 1024 particles: drop the softest photons";
        particles_of(tree)[tree->n++] = photon;
    }
    return NULL;
}

/* A photon that the decay itself needs, as D* -> D gamma does, stays unless it has no direction. */
static void drop_soft_photons(swg_rows *rows, const swg_outline_tree *outline, swage_tree *tree) {
    swage_particle *particles = particles_of(tree);
    for (size_t i = 1; i < tree->n; i++) {
        if (particles[i].pdg != SWG_PHOTON || (i < outline->n && outline->legs[i].decays))
            continue;
        const int32_t mother = particles[i].parent;
        const swg_four p = swg_momentum(&particles[i]);
        const double least =
            outline->legs[mother].products >= 2 ? NEGLIGIBLE * particles[mother].p[0] : 0;
        if (swg_space_dot(p, p) <= least * least && repair(rows, SWG_SOFT_PHOTONS))
            particles[i].parent = SWAGE_DETACHED;
    }
}

/* ---- The event ---- */

static const char *assemble(swg_rows *rows, const swg_outline *outline, const double *cells,
                            swage_particle *room, size_t spare) {
    const bool has_arrays = rows->binding->columns->mother != SWG_ABSENT;
    const char *failure = read_trees(rows, outline, cells, room, spare);
    if (!failure && has_arrays)
        failure = attach_photons(rows, outline);
    if (failure)
        return failure;
    for (size_t t = 0; (spare || outline->has_photons) && t < outline->n_trees; t++)
        drop_soft_photons(rows, &outline->trees[t], &rows->trees[t]);
    if (outline->mixed)
        repair(rows, SWG_MIXED_HEAD);
    return check_balance(rows, outline);
}

static void count_repairs(swg_rows *rows, bool failed) {
    for (size_t i = 0; i < SWG_SWITCHES; i++) {
        rows->sink->repairs[i] += rows->repaired[i] && !failed;
        rows->repaired[i] = false;
    }
    rows->any_repaired = false;
}

/* Where the batch is to keep them, so that they need no copy. NULL if there is no memory. */
static swage_particle *make_room(swg_rows *rows, size_t n) {
    if (rows->sink->batch)
        return swg_arena_take(&rows->sink->batch->arena, n * sizeof(swage_particle));
    return SWG_RESERVE(rows->shown, n + 1) ? rows->shown.at : NULL;
}

static swage_status add_processes(swg_rows *rows, bool dropped_photons) {
    for (size_t t = 0; t < rows->outline->n_trees; t++) {
        swg_outline_tree *outline = &rows->outline->trees[t];
        const swage_tree *tree = &rows->trees[t];
        struct swg_plan *other = NULL;
        swage_batch *batch = rows->sink->batch;
        const size_t index = batch->processes.n;
        SWG_TRY(swg_batch_add_converted(batch, particles_of(tree), tree->n, rows->unit,
                                        tree->n == outline->n && !dropped_photons ? &outline->plan
                                                                                  : &other));
        if (index < batch->processes.n)
            batch->processes.at[index].name = outline->legs[0].name;
    }
    return SWAGE_OK;
}

swage_status swg_add_row(swg_rows *rows, const double *cells) {
    const swg_binding *binding = rows->binding;
    const swg_columns *c = binding->columns;
    const bool visits = !rows->sink->batch;
    SWG_TRY(find_outline(rows, cells));
    const swg_outline *outline = rows->outline;
    for (size_t i = 0; i < binding->offered.n; i++)
        rows->values[i] = cells[binding->offered.at[i]];
    swage_event event = {.base_weight = c->weight == SWG_ABSENT ? 1 : cells[c->weight],
                         .failure = outline->failure,
                         .trees = rows->trees,
                         .n_trees = visits ? outline->n_trees : 0,
                         .columns = rows->names,
                         .values = rows->values,
                         .n_columns = binding->offered.n};
    if (!event.failure) {
        size_t spare = c->mother == SWG_ABSENT ? 0 : rows->arrays[c->mother].n;
        spare = spare < SWG_MAX_PARTICLES ? spare : SWG_MAX_PARTICLES;
        swage_particle *room = make_room(rows, outline->n_legs + outline->n_trees * spare);
        SWG_NEED(room);
        event.failure = assemble(rows, outline, cells, room, spare);
    }
    const bool dropped_photons = rows->repaired[SWG_SOFT_PHOTONS];
    if (rows->any_repaired)
        count_repairs(rows, event.failure);
    SWG_TRY(swg_sink_add(rows->sink, &event, 1));
    return visits || event.failure ? SWAGE_OK : add_processes(rows, dropped_photons);
}
