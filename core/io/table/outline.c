#include "io/table/outline.h"

#include "base/text.h"
#include "event/codes.h"

enum { B_ZERO = 511, B_S = 531 };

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
    swg_leg *legs;                   /* of the tree that is being built */
    size_t n;
} builder;

static void fail(builder *b, const char *reason) {
    b->out_of_memory |= !reason;
    if (!b->outline->failure)
        b->outline->failure = reason;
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
            blame(b, flag, "has a value for which there is no alternative");
        for (size_t i = 0; i < c->particles.n; i++)
            b->waiting[i] |= c->particles.at[i].alternative == chosen;
    }
}

/* 0 if the row does not have the particle. */
static int32_t code_of(builder *b, const swg_described *particle) {
    int32_t code = particle->code == SWG_ABSENT ? particle->constant : b->selected[particle->code];
    if (code == SWG_NOT_WHOLE) {
        blame(b, particle->code, "has no PDG code");
        return 0;
    }
    if (code && particle->sign != SWG_ABSENT) {
        if (!b->selected[particle->sign])
            blame(b, particle->sign, "has no sign");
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

/* Passes over all that descends from a particle. If that is missing from the row, a descendant with
 * a code of its own is loose. */
static void skip_below(builder *b, const swg_described *particle, bool is_missing) {
    for (size_t i = 0; i < b->columns->particles.n; i++) {
        const swg_described *daughter = &b->columns->particles.at[i];
        if (!take_daughter(b, particle, i))
            continue;
        if (is_missing && daughter->code != SWG_ABSENT && b->selected[daughter->code])
            fail(b, swg_arena_printf(b->arena, "the decay tree has a loose particle: %.80s",
                                     daughter->name));
        skip_below(b, daughter, is_missing);
    }
}

static double narrow_mass(const builder *b, int32_t code) {
    const double mass = swage_mass(b->run, code);
    return mass >= 0 && swage_width(b->run, code) < NARROW_WIDTH ? mass / b->unit : -1;
}

static void add_branch(builder *b, const swg_described *particle, int32_t code, int32_t parent) {
    const unsigned self = (unsigned)b->n++;
    const int *at = particle->momentum.at;
    b->legs[self] = (swg_leg){.name = particle->name,
                              .columns = particle->momentum,
                              .pdg = code,
                              .parent = parent,
                              .end = self + 1,
                              .mass = narrow_mass(b, code),
                              .is_usual = at[SWG_E] != SWG_ABSENT && at[SWG_PX] != SWG_ABSENT &&
                                          at[SWG_M] == SWG_ABSENT};
    b->outline->has_photons |= code == SWG_PHOTON;
    if (!may_decay(particle, code)) {
        skip_below(b, particle, false);
        return;
    }
    int charge = swage_three_charge(code);
    for (size_t i = 0; i < b->columns->particles.n; i++) {
        const swg_described *daughter = &b->columns->particles.at[i];
        if (!take_daughter(b, particle, i))
            continue;
        const int32_t own = code_of(b, daughter);
        if (!own) {
            skip_below(b, daughter, true);
            continue;
        }
        b->legs[self].decays = true;
        b->legs[self].products += own != SWG_PHOTON;
        charge -= swage_three_charge(own);
        add_branch(b, daughter, own, (int32_t)self);
        b->legs[self].end = (unsigned)b->n;
    }
    if (b->legs[self].decays && charge)
        fail(b, swg_arena_printf(b->arena, "charge is not conserved in the decay of %.80s",
                                 particle->name));
}

/* A table has the flavour at production. The lepton tells that at the decay: b-bar -> l+. */
static void undo_mixing(builder *b) {
    swg_leg *head = b->legs;
    int leptons = 0;
    int32_t lepton = 0;
    for (size_t i = 1; i < b->n; i++)
        if (b->legs[i].parent == 0 && swg_is_charged_lepton(b->legs[i].pdg)) {
            leptons++;
            lepton = b->legs[i].pdg;
        }
    if ((abs(head->pdg) != B_ZERO && abs(head->pdg) != B_S) || leptons != 1 ||
        (head->pdg > 0) != (lepton > 0) || !swg_switch(b->run, SWG_MIXED_HEAD))
        return;
    head->pdg = -head->pdg;
    b->outline->mixed = true;
}

static void add_tree(builder *b, const swg_described *head) {
    const int32_t code = code_of(b, head);
    if (!code) {
        skip_below(b, head, false);
        return;
    }
    if (!swg_is_hadron(code) && abs(code) != SWG_TAU)
        fail(b, swg_arena_printf(b->arena, "%.80s is no hadron", head->name));
    b->legs += b->n;
    b->n = 0;
    add_branch(b, head, code, SWAGE_HEAD);
    undo_mixing(b);
    swg_outline *outline = b->outline;
    if (b->legs->decays) {
        outline->trees[outline->n_trees++] = (swg_outline_tree){b->legs, b->n, NULL};
        outline->n_legs += b->n;
    }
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
    for (size_t i = 0; i < c->particles.n; i++)
        if (b.waiting[i] && !c->particles.at[i].parent)
            add_tree(&b, &c->particles.at[i]);
    /* Those that are left have their parents in alternatives that were not chosen. */
    for (size_t i = 0; i < c->particles.n; i++) {
        const swg_described *left = &c->particles.at[i];
        if (b.waiting[i] && left->parent && left->code != SWG_ABSENT && selected[left->code])
            fail(&b,
                 swg_arena_printf(arena, "the decay tree has a loose particle: %.80s", left->name));
    }
    if (!outline->n_trees)
        fail(&b, "the row has no decay: the code of its head or of all its daughters is 0");
    return b.out_of_memory ? swg_no_memory() : SWAGE_OK;
}
