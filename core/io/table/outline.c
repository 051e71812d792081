#include "io/table/outline.h"

#include "base/text.h"
#include "event/codes.h"

/* In GeV. The table gives the D*0 and the narrow Ds** their upper limits of a few MeV. */
static const double NARROW_WIDTH = 0.005;

typedef struct builder {
    const swage_run *run;
    const swg_columns *columns;
    const int32_t *selected;
    double unit;
    swg_arena *arena;
    swg_outline *outline;
    bool out_of_memory;
    bool waiting[SWG_MAX_DESCRIBED]; /* it is in the row's alternatives, and has no place yet */
    swg_outline_tree *tree;          /* that is being built */
    swg_leg *legs;                   /* its own */
} builder;

static void fail(builder *b, const char *reason) {
    b->out_of_memory |= !reason;
    if (!b->outline->failure)
        b->outline->failure = reason;
}

/* Such a fault fails the row only if the card accepts the tree. That nearest the head is kept. */
static void fail_tree(builder *b, size_t leg, const char *reason) {
    b->out_of_memory |= !reason;
    if (!b->tree->failure || leg < b->tree->at_fault) {
        b->tree->failure = reason;
        b->tree->at_fault = leg;
    }
}

static void blame(builder *b, int selector, const char *fault) {
    const swg_need *need = &b->columns->needs.at[b->columns->selectors.at[selector].need];
    fail(b, swg_arena_printf(b->arena, "the column %.80s %s", need->name, fault));
}

static int chosen_alternative(const builder *b, int flag) {
    int otherwise = SWG_ABSENT;
    for (int i = 0; i < (int)b->columns->alternatives.n; i++) {
        const swg_alternative *alternative = &b->columns->alternatives.at[i];
        if (alternative->flag == flag && alternative->otherwise)
            otherwise = i;
        else if (alternative->flag == flag && alternative->value == b->selected[flag])
            return i;
    }
    return b->selected[flag] == SWG_NOT_WHOLE ? SWG_ABSENT : otherwise;
}

static void choose_particles(builder *b) {
    const swg_columns *c = b->columns;
    for (size_t i = 0; i < c->particles.n; i++)
        b->waiting[i] = c->particles.at[i].alternative == SWG_ABSENT;
    for (int flag = 0; flag < (int)c->selectors.n; flag++) {
        if (c->selectors.at[flag].kind != SWG_FLAG)
            continue;
        const int chosen = chosen_alternative(b, flag);
        if (chosen == SWG_ABSENT)
            blame(b, flag, "has a value for which there is no alternative: add it or Otherwise");
        for (size_t i = 0; i < c->particles.n; i++)
            b->waiting[i] |= c->particles.at[i].alternative == chosen;
    }
}

/* -99, -999 and so on are the usual marks of an empty slot, and no particle has them. */
static bool looks_empty(int32_t code) {
    uint32_t digits = swg_unsigned_code(code);
    while (digits % 10 == 9)
        digits /= 10;
    return digits == 0 && (code <= -99 || code >= 999);
}

/* 0 if the row does not have the particle. */
static int32_t code_of(builder *b, const swg_described *particle) {
    int32_t code = particle->code == SWG_ABSENT ? particle->constant : b->selected[particle->code];
    if (code == SWG_NOT_WHOLE) {
        blame(b, particle->code, "has no PDG code");
        return 0;
    }
    if (particle->code != SWG_ABSENT && looks_empty(code)) {
        fail(b, swg_arena_printf(
                    b->arena, "%d is no PDG code: if it marks an empty slot then set Empty: [%d]",
                    code, code));
        return 0;
    }
    if (code && particle->sign != SWG_ABSENT) {
        if (!b->selected[particle->sign])
            blame(b, particle->sign, "has no sign for Sign");
        code = particle->code == SWG_ABSENT ? code : abs(code);
        code = (b->selected[particle->sign] < 0) != particle->opposite ? -code : code;
    }
    return code < 0 ? swage_conjugate(-code) : code; /* -111 is 111 */
}

static bool may_decay(const swg_described *particle, int32_t code) {
    for (const int32_t *wanted = particle->decays_if; wanted && *wanted; wanted++)
        if (abs(*wanted) == abs(code))
            return true;
    return !particle->decays_if;
}

static bool take_daughter(builder *b, const swg_described *parent, size_t i) {
    const char *name = b->columns->particles.at[i].parent;
    const bool taken = b->waiting[i] && name && swg_same(name, parent->name);
    b->waiting[i] &= !taken;
    return taken;
}

/* Passes over all that descends from a particle, and returns the name of the first of these that
 * has a code of its own in the row, or NULL. */
static const char *skip_below(builder *b, const swg_described *particle) {
    const char *first = NULL;
    for (size_t i = 0; i < b->columns->particles.n; i++) {
        const swg_described *daughter = &b->columns->particles.at[i];
        if (!take_daughter(b, particle, i))
            continue;
        const char *below = skip_below(b, daughter);
        if (!first)
            first = daughter->code != SWG_ABSENT && b->selected[daughter->code] ? daughter->name
                                                                                : below;
    }
    return first;
}

static const char *name_loose(builder *b, const char *name) {
    return swg_arena_printf(b->arena, "the decay tree has a loose particle: %.80s", name);
}

double swg_narrow_mass(const swage_run *run, int32_t code, double unit) {
    const double mass = swage_mass(run, code);
    return mass >= 0 && swage_width(run, code) < NARROW_WIDTH ? mass / unit : -1;
}

const char *swg_lacking_daughters_hint(bool is_head) {
    return is_head ? ": add the daughters that it lacks to Particles"
                   : ": if the table has only a part of it then leave it out with DecaysIf";
}

static size_t add_leg(builder *b, const swg_described *particle, int32_t given, int32_t parent) {
    const int32_t code = swg_repair_code(b->run, given, &b->tree->made);
    const int *at = particle->momentum.at;
    b->legs[b->tree->n] = (swg_leg){
        .name = particle->name,
        .columns = particle->momentum,
        .origin = particle->origin,
        .pdg = code,
        .given_pdg = given,
        .parent = parent,
        .mass = swg_narrow_mass(b->run, code, b->unit),
        .has_derived_leg = particle->origin == SWG_FROM_DAUGHTERS,
        .is_usual = at[SWG_E] != SWG_ABSENT && at[SWG_PX] != SWG_ABSENT && at[SWG_M] == SWG_ABSENT};
    b->tree->has_photons |= code == SWG_PHOTON;
    b->tree->has_angles |= at[SWG_PT] != SWG_ABSENT;
    b->tree->has_derived_legs |= particle->origin != SWG_FROM_COLUMNS;
    if (particle->origin == SWG_FROM_PARENT)
        b->legs[parent].has_derived_leg = true;
    return b->tree->n++;
}

static void check_decay(builder *b, size_t self) {
    swg_leg *leg = &b->legs[self];
    int charge = swage_three_charge(leg->pdg), leptons = swg_is_lepton(leg->pdg);
    for (const swg_leg *daughter = leg + 1; daughter < b->legs + b->tree->n; daughter++) {
        if (daughter->parent != (int32_t)self)
            continue;
        leg->decays = true;
        leg->products += daughter->pdg != SWG_PHOTON;
        charge -= swage_three_charge(daughter->pdg);
        leptons += swg_is_lepton(daughter->pdg);
    }
    leg->lacks_neutrino = leg->decays && leptons % 2;
    b->tree->lacks_neutrino |= leg->lacks_neutrino;
    if (leg->decays && charge)
        fail_tree(
            b, self,
            swg_arena_printf(b->arena, "charge is not conserved in the decay of %.80s%s", leg->name,
                             self == 0 ? ": check Code and Sign or add the daughters that it lacks"
                                       : swg_lacking_daughters_hint(false)));
    if (!leg->decays && leg->origin == SWG_FROM_DAUGHTERS)
        fail_tree(
            b, self,
            swg_arena_printf(b->arena, "%.80s has no daughters for Momentum: Sum", leg->name));
}

static void add_branch(builder *b, const swg_described *particle, int32_t code, int32_t parent) {
    const size_t self = add_leg(b, particle, code, parent);
    if (!may_decay(particle, code) && !may_decay(particle, b->legs[self].pdg))
        skip_below(b, particle);
    for (size_t i = 0; i < b->columns->particles.n; i++) {
        const swg_described *daughter = &b->columns->particles.at[i];
        if (!take_daughter(b, particle, i))
            continue;
        const int32_t own = code_of(b, daughter);
        const char *loose = own ? NULL : skip_below(b, daughter);
        if (own)
            add_branch(b, daughter, own, (int32_t)self);
        if (loose)
            fail_tree(b, self, name_loose(b, loose));
    }
    check_decay(b, self);
}

/* A repair that only changes codes is made here, once for all rows. */
static void try_repairs(builder *b) {
    swage_particle particles[SWG_MAX_DESCRIBED];
    for (size_t i = 0; i < b->tree->n; i++)
        particles[i] = (swage_particle){.pdg = b->legs[i].pdg, .parent = b->legs[i].parent};
    swage_tree tree = {particles, b->tree->n};
    const swg_repairs made = swg_repair_tree(b->run, &tree);
    b->tree->changes_shape = tree.n != b->tree->n;
    if (b->tree->changes_shape)
        return;
    b->tree->made |= made;
    for (size_t i = 0; i < tree.n; i++)
        b->legs[i].pdg = particles[i].pdg;
}

/* Returns whether the head is something that Swage can take for one. */
static bool add_tree(builder *b, const swg_described *head) {
    const int32_t code = code_of(b, head);
    if (!swg_is_hadron(code) && abs(code) != SWG_TAU) {
        skip_below(b, head);
        return code == 0;
    }
    swg_outline *outline = b->outline;
    b->tree = &outline->trees[outline->n_trees];
    *b->tree = (swg_outline_tree){.legs = b->legs};
    add_branch(b, head, code, SWAGE_HEAD);
    try_repairs(b);
    if (b->legs->decays) {
        outline->n_trees++;
        b->tree->room = b->tree->n * (b->columns->lost_photons || b->tree->has_angles ? 2 : 1);
        outline->room += b->tree->room;
        b->legs += b->tree->n;
    }
    return true;
}

swage_status swg_make_outline(const swage_run *run, const int32_t *selected, double unit,
                              swg_arena *arena, swg_outline *outline) {
    const swg_columns *c = swg_columns_of(run);
    builder b = {.run = run,
                 .columns = c,
                 .selected = selected,
                 .unit = unit,
                 .arena = arena,
                 .outline = outline,
                 .legs = SWG_NEW(arena, swg_leg, c->particles.n)};
    *outline = (swg_outline){.trees = SWG_NEW(arena, swg_outline_tree, c->particles.n)};
    SWG_NEED(b.legs && outline->trees);
    choose_particles(&b);
    const char *no_hadron = NULL;
    for (size_t i = 0; i < c->particles.n; i++)
        if (b.waiting[i] && !c->particles.at[i].parent && !add_tree(&b, &c->particles.at[i]))
            no_hadron = c->particles.at[i].name;
    /* Those that are left have their parents in alternatives that were not chosen. */
    for (size_t i = 0; i < c->particles.n; i++) {
        const swg_described *left = &c->particles.at[i];
        if (b.waiting[i] && left->parent && left->code != SWG_ABSENT && selected[left->code])
            fail(&b, name_loose(&b, left->name));
    }
    if (!outline->n_trees && no_hadron)
        fail(&b, swg_arena_printf(arena, "%.80s is no hadron", no_hadron));
    if (!outline->n_trees)
        fail(&b, "the row has no decay: the code of its head or of all its daughters is 0");
    return b.out_of_memory ? swg_no_memory() : SWAGE_OK;
}
