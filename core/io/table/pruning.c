/* What a record's decays have lost: hadrons by pruning, photons, or only digits. */
#include "io/table/pruning.h"

#include "event/codes.h"
#include "registry/registry.h"
#include "run/log.h"

/* The code that stands for the lost daughters of a b hadron. The PDG leaves it to programs. */
enum { LOST_DAUGHTERS = 99, W_BOSON = 24, K_ZERO = 311 };

/* For four degrees of freedom. Rounding alone passes the first in less than one decay of 10^5. */
static const double SIGNIFICANT = 30, IMPOSSIBLE = 400;

/* Masses squared in GeV^2: of the pi0, and what several photons together seldom exceed. */
static const double LIGHTEST_HADRON = 0.018, PHOTONS = 0.005;

typedef struct settler {
    swg_rows *rows;
    swage_tree *tree;
    swg_precision_of_tree precision;
    size_t whole[SWG_MAX_FITTED], n_whole;         /* decays that have lost only digits */
    size_t radiating[SWG_MAX_FITTED], n_radiating; /* and those that have lost photons */
} settler;

void swg_note_precision(swg_precision_of_tree *precision, const swg_leg *leg, const double *cells) {
    enum { FEWEST_BITS = 5 };
    const int *at = leg->columns.at;
    if (at[SWG_E] != SWG_ABSENT || at[SWG_PX] != SWG_ABSENT)
        precision->bits = SWG_MANY_BITS;
    if (precision->bits < FEWEST_BITS)
        precision->bits = FEWEST_BITS;
    for (int k = SWG_PT; k <= SWG_PHI && precision->bits < SWG_MANY_BITS; k++) {
        const int bits = swg_bits_of(cells[at[k]]);
        precision->bits = bits > precision->bits ? bits : precision->bits;
    }
    precision->lacks_masses |= at[SWG_E] == SWG_ABSENT && at[SWG_M] != SWG_ABSENT &&
                               cells[at[SWG_M]] == 0 && leg->mass < 0 && swg_is_hadron(leg->pdg);
}

/* ---- Pruning ---- */

/* Whether the codes alone show that daughters are gone. A neutral meson or a W may turn into one
 * other particle. */
static bool lacks_daughters(swg_draft tree, size_t parent) {
    const int32_t own = tree.particles[parent].pdg;
    int charge = swage_three_charge(own), leptons = swg_is_lepton(own),
        baryons = swage_baryon_number(own);
    size_t n = 0;
    int32_t last = 0;
    SWG_EACH_DAUGHTER(i, tree, parent) {
        last = tree.particles[i].pdg;
        charge -= swage_three_charge(last);
        baryons -= swage_baryon_number(last);
        leptons += swg_is_lepton(last);
        n++;
    }
    if (n == 1 && swg_unsigned_code(own) != W_BOSON)
        return last != -own && swg_unsigned_code(own) != K_ZERO;
    return n > 0 && (charge != 0 || baryons != 0 || leptons % 2 != 0);
}

/* A b hadron keeps its daughters, so that the summary can list its decay, and a Bs below a Bc is
 * still found. One particle for those that are lost keeps any amplitude away. */
static const char *take_as_undecayed(swage_tree *tree, size_t parent) {
    const swg_draft draft = swg_draft_of(tree);
    if (!swg_is_b_hadron(tree->particles[parent].pdg)) {
        swg_detach_below(draft, parent);
        return NULL;
    }
    return swg_append_particle(tree, LOST_DAUGHTERS, parent, swg_missing_at(draft, parent));
}

static swg_fault prune_by_codes(swg_rows *rows, swage_tree *tree) {
    for (size_t i = 0, n = tree->n; i < n; i++) {
        if (!lacks_daughters(swg_draft_of(tree), i) || !swg_repair_row(rows, SWG_PRUNED_DECAYS))
            continue;
        const char *failure = take_as_undecayed(tree, i);
        if (failure)
            return (swg_fault){failure, SWG_IN_BALANCE, i};
    }
    return (swg_fault){0};
}

/* ---- Balance ---- */

static bool has_few_bits(const settler *s) { return s->precision.bits <= SWG_FEW_BITS; }

static const char *refuse_imbalance(settler *s, size_t parent) {
    const swg_draft tree = swg_draft_of(s->tree);
    return swg_blame(s->rows, "four-momentum is not conserved in the decay of a particle %u%s",
                     swg_unsigned_code(tree.particles[parent].pdg),
                     swg_balance_hint(s->rows, swg_missing_at(tree, parent),
                                      swg_momentum(&tree.particles[parent]), parent == 0));
}

static bool lacks_hadron(swg_imbalance lack) {
    const double m2 = swg_four_dot(lack.missing, lack.missing),
                 margin = 3 * lack.mass_squared_error;
    return lack.missing.e > 0 && m2 - margin > PHOTONS && m2 + margin > LIGHTEST_HADRON;
}

static bool may_be_photon(swg_imbalance lack) {
    const swg_four p = lack.missing;
    return p.e > 0 && (4 * p.e * p.e > swg_space_dot(p, p) ||
                       swg_four_dot(p, p) > -5 * lack.mass_squared_error);
}

static const char *judge_decay(settler *s, size_t parent) {
    swg_rows *rows = s->rows;
    const swg_draft tree = swg_draft_of(s->tree);
    const swg_imbalance lack = swg_weigh_imbalance(rows->run, tree, parent, s->precision.bits);
    if (!(lack.chi_squared <= SIGNIFICANT)) {
        const bool is_massive = lacks_hadron(lack);
        if (is_massive && swg_repair_row(rows, SWG_PRUNED_DECAYS))
            return take_as_undecayed(s->tree, parent);
        if (!is_massive && may_be_photon(lack) && rows->binding->columns->lost_photons &&
            s->n_radiating < SWG_MAX_FITTED && swg_can_radiate(tree, parent) &&
            swg_repair_row(rows, SWG_LOST_PHOTONS)) {
            s->radiating[s->n_radiating++] = parent;
            return NULL;
        }
        if (!(has_few_bits(s) && lack.chi_squared < IMPOSSIBLE) &&
            !swg_is_balanced(rows, swg_missing_at(tree, parent),
                             swg_momentum(&tree.particles[parent])))
            return refuse_imbalance(s, parent);
    }
    if (s->n_whole < SWG_MAX_FITTED)
        s->whole[s->n_whole++] = parent;
    return NULL;
}

/* Only the decays that have an amplitude bear on a weight. A run without plugins cannot tell. */
static bool matters(const swage_run *run, swg_draft tree, size_t parent) {
    if (run->registry->modules.n)
        return swg_amplitude_at(run, tree, parent) != NULL;
    return swg_can_radiate(tree, parent);
}

void swg_tell_cost_of_rounding(const swage_run *run, int bits) {
    swg_warn_once(run,
                  "the momenta have a precision of only %d bits. With 8 bits and a pt of 20 GeV, a "
                  "weight for other form factors is typically off by 0.05%%, and one in a hundred "
                  "by 0.5%%; with a tensor coefficient of 0.2 these are 1%% and 30%%. The errors "
                  "grow with pt, and mostly cancel in sums: see 'swage manual input'",
                  bits);
}

/* The decay of a daughter measures that daughter once more, even if it has no amplitude. */
static void add_decays_below(settler *s) {
    const swg_draft tree = swg_draft_of(s->tree);
    const swage_run *run = s->rows->run;
    for (size_t k = 0, n = s->n_whole; k < n; k++) {
        SWG_EACH_DAUGHTER(i, tree, s->whole[k]) {
            if (s->n_whole < SWG_MAX_FITTED && swg_can_radiate(tree, i) && !matters(run, tree, i) &&
                swg_weigh_imbalance(run, tree, i, s->precision.bits).chi_squared <= SIGNIFICANT)
                s->whole[s->n_whole++] = i;
        }
    }
}

static void fit_whole_decays(settler *s) {
    if (has_few_bits(s) && s->n_whole + s->n_radiating > 0)
        swg_tell_cost_of_rounding(s->rows->run, s->precision.bits);
    if (s->n_whole == 0 || !(has_few_bits(s) || s->precision.lacks_masses) ||
        !swg_repair_row(s->rows, has_few_bits(s) ? SWG_ROUNDED_MOMENTA : SWG_TABLE_MASSES))
        return;
    add_decays_below(s);
    swg_fit_decays(s->rows->run, swg_draft_of(s->tree), s->whole, s->n_whole, s->precision.bits);
}

swg_fault swg_settle_tree(swg_rows *rows, swage_tree *tree, swg_precision_of_tree precision) {
    settler s = {.rows = rows, .tree = tree, .precision = precision};
    swg_fault fault = prune_by_codes(rows, tree);
    rows->made |= swg_repair_tree(rows->run, tree);
    for (size_t i = 0, n = tree->n; !fault.reason && i < n; i++) {
        const size_t before = tree->n;
        const bool has_amplitude = matters(rows->run, swg_draft_of(tree), i);
        if (has_amplitude)
            fault = (swg_fault){judge_decay(&s, i), SWG_IN_BALANCE, i};
        /* Rounding must not fail the removal of a photon that bears on nothing. A tree that has
         * grown has just lost this amplitude. */
        if (!has_amplitude || tree->n > before)
            swg_forget_radiation(swg_draft_of(tree), i);
    }
    if (!fault.reason)
        fit_whole_decays(&s);
    for (size_t k = 0; !fault.reason && k < s.n_radiating; k++) {
        const size_t parent = s.radiating[k];
        fault = (swg_fault){swg_append_particle(tree, SWG_PHOTON, parent,
                                                swg_missing_at(swg_draft_of(tree), parent)),
                            SWG_IN_BALANCE, parent};
    }
    if (!fault.reason)
        tree->n = swg_close_gaps(swg_draft_of(tree));
    return fault;
}
