#include "engine/remarks.h"

#include "event/codes.h"
#include "settings/options.h"
#include "settings/particles.h"
#include "settings/rules.h"

enum { W_BOSON = 24, LONGEST_VERTEX = 64 /* particles; a remark has no more of one */ };

typedef struct judge {
    const swage_run *run;
    const swg_placement *placement;
    swg_arena *arena;
    swg_kind *kind;
} judge;

/* Takes the text, and releases it. */
static swage_status remark(const judge *j, swg_topic topic, swg_text *text) {
    swg_remark *made = SWG_NEW(j->arena, swg_remark, 1);
    const char *copy = text->failed ? NULL : swg_arena_text(j->arena, text->at);
    swg_text_release(text);
    SWG_NEED(made && copy);
    *made = (swg_remark){topic, copy, strlen(copy), j->kind->remarks};
    j->kind->remarks = made;
    return SWAGE_OK;
}

static void put_vertex(const judge *j, swg_vertex vertex, bool conjugate, swg_text *text) {
    int32_t codes[LONGEST_VERTEX];
    const size_t n = vertex.n < LONGEST_VERTEX ? vertex.n : LONGEST_VERTEX;
    memcpy(codes, vertex.pdg, n * sizeof *codes);
    if (conjugate)
        swg_vertex_conjugate(codes, n);
    char *string = NULL;
    text->failed |= swg_vertex_string(swg_particles_of(j->run), codes, n, &string) != SWAGE_OK;
    if (string)
        swg_text_printf(text, "%s%s", text->n ? ", " : "", string);
    free(string);
}

/* The chain is the decay of `upper`, and then that of its daughter `lower`, which may be NULL. */
static swage_status remark_on_chain(const judge *j, swg_topic topic, const swg_site *upper,
                                    const swg_site *lower) {
    swg_text text = {0};
    put_vertex(j, upper->vertex, upper->vertex.pdg[0] < 0, &text);
    if (lower)
        put_vertex(j, lower->vertex, upper->vertex.pdg[0] < 0, &text);
    return remark(j, topic, &text);
}

/* Whether a plugin has an amplitude for a vertex that has none here, which the card has then
 * switched off. */
static bool is_switched_off(const judge *j, const swg_site *site) {
    const swg_decay *decay =
        swg_registry_decay(j->run->registry, SWG_ON_TREES, site->vertex, (swg_vertex){0});
    return decay && !swg_amplitude_enabled(j->run, decay->amplitude);
}

/* ---- Decays of b hadrons ---- */

static bool is_b_decay(const swg_site *site) {
    return site->vertex.n && swg_is_b_hadron(site->vertex.pdg[0]);
}

/* A W that is left in the record counts by what it decays to. */
static bool makes_leptons(const swg_placement *placement, const swg_site *site) {
    bool lepton = false, neutrino = false;
    for (size_t d = 0; d + 1 < site->vertex.n; d++) {
        const int32_t pdg = placement->particles[site->daughters[d]].pdg;
        lepton |= swg_is_charged_lepton(pdg);
        neutrino |= swg_is_neutrino(pdg);
        if (swg_unsigned_code(pdg) == W_BOSON &&
            makes_leptons(placement, &placement->sites[site->daughters[d]]))
            return true;
    }
    return lepton && neutrino;
}

/* Some amplitudes exist only together with certain decays of their hadron, as that of B -> omega
 * l nu does. Returns the hadron's decay if it is the obstacle, or else NULL. */
static const swg_site *unfit_hadron(const judge *j, const swg_site *site) {
    if (!swg_registry_decay(j->run->registry, SWG_FOR_RATES, site->vertex, (swg_vertex){0}))
        return NULL;
    for (size_t d = 0; d + 1 < site->vertex.n; d++) {
        const swg_site *daughter = &j->placement->sites[site->daughters[d]];
        if (daughter->vertex.n && swg_is_hadron(daughter->vertex.pdg[0]))
            return daughter;
    }
    return NULL;
}

static swage_status remark_on_b_decays(const judge *j, bool is_wanted) {
    const swg_site *sites = j->placement->sites;
    for (const swg_site *site = sites; site < sites + j->placement->n; site++) {
        if (!is_b_decay(site) || !makes_leptons(j->placement, site) ||
            (is_wanted && swg_is_covered(site) && !site->stays_as_generated))
            continue;
        if (!is_wanted || site->stays_as_generated || is_switched_off(j, site))
            SWG_TRY(remark_on_chain(j, SWG_EXCLUDED, site, NULL));
        else
            SWG_TRY(remark_on_chain(j, SWG_NO_AMPLITUDE, site, unfit_hadron(j, site)));
    }
    return SWAGE_OK;
}

static bool is_bystander(const swg_placement *placement) {
    bool has_b_decay = false;
    for (const swg_site *site = placement->sites; site < placement->sites + placement->n; site++) {
        if (is_b_decay(site) && swg_is_covered(site))
            return false;
        has_b_decay |= is_b_decay(site);
    }
    return has_b_decay;
}

bool swg_was_bystander(const swage_run *run, const swg_kind *kind) {
    bool has_b_decay = false;
    for (size_t i = 0; i < kind->n_rated; i++)
        if (kind->rated[i].vertex.n && swg_is_b_hadron(kind->rated[i].vertex.pdg[0]))
            return false;
    for (const swg_vertex *vertex = kind->vertices; vertex < kind->vertices + kind->n_vertices;
         vertex++) {
        if (!vertex->n || !swg_is_b_hadron(vertex->pdg[0]))
            continue;
        if (swg_declared_flat(run, SWG_SIDE_NUMERATOR, *vertex))
            return false;
        has_b_decay = true;
    }
    return has_b_decay;
}

swage_status swg_remark_on_rejected(swage_batch *batch, const swg_kind *kind) {
    swg_kind remarked = {0};
    const judge j = {.run = batch->run, .arena = &batch->arena, .kind = &remarked};
    for (size_t i = 0; i < kind->n_vertices; i++) {
        const swg_site site = {.vertex = kind->vertices[i]};
        bool has_neutrino = false;
        for (size_t k = 1; k < site.vertex.n; k++)
            has_neutrino |= swg_is_neutrino(site.vertex.pdg[k]);
        if (has_neutrino && is_b_decay(&site))
            SWG_TRY(remark_on_chain(&j, SWG_EXCLUDED, &site, NULL));
    }
    if (remarked.remarks)
        SWG_NEED(SWG_PUSH(batch->remarked, (swg_remarked){batch->events.n - 1, remarked.remarks}));
    return SWAGE_OK;
}

/* ---- Decays of taus ---- */

/* The decay of a tau matters only if an amplitude has made the tau. */
static swage_status remark_on_taus(const judge *j) {
    const swg_placement *placement = j->placement;
    for (size_t i = 0; i < placement->n; i++) {
        const swg_site *site = &placement->sites[i];
        const int parent = placement->particles[i].parent;
        if (!site->vertex.n || swg_unsigned_code(site->vertex.pdg[0]) != SWG_TAU ||
            swg_is_covered(site) || site->has_known_spin || parent < 0 ||
            !swg_is_covered(&placement->sites[parent]))
            continue;
        const bool is_meant = is_switched_off(j, site) ||
                              (swg_declared_flat(j->run, SWG_SIDE_NUMERATOR, site->vertex) &&
                               swg_declared_flat(j->run, SWG_SIDE_DENOMINATOR, site->vertex));
        SWG_TRY(remark_on_chain(j, is_meant ? SWG_EXCLUDED : SWG_IGNORED_TAU,
                                &placement->sites[parent], site));
    }
    return SWAGE_OK;
}

/* ---- Rules ---- */

static swage_status remark_on_rules(const judge *j, bool accepted) {
    const swg_vertex *vertices = j->kind->vertices;
    const size_t n = j->kind->n_vertices;
    SWG_EACH(rule, j->run->forbidden) {
        if (!(accepted ? swg_rule_is_part(rule, vertices, n)
                       : swg_rule_is_whole(rule, vertices, n)))
            continue;
        swg_text text = {0};
        for (size_t k = 0; k < rule->n; k++)
            swg_text_printf(&text, "%s%s", k ? ", " : "", rule->patterns[k].text);
        SWG_TRY(remark(j, accepted ? SWG_RULE_MISSES : SWG_RULE_FORBIDS, &text));
    }
    return SWAGE_OK;
}

static swage_status note_signatures(swage_run *run, const swg_placement *placement) {
    for (const swg_site *site = placement->sites; site < placement->sites + placement->n; site++)
        if (site->laid)
            SWG_TRY(swg_note_signature(run, site->laid->signature));
    return SWAGE_OK;
}

static bool has_coefficients(const swg_placement *placement) {
    for (const swg_site *site = placement->sites; site < placement->sites + placement->n; site++)
        if (site->laid && site->laid->signature->space)
            return true;
    return false;
}

/* A decay below a hadronic b decay counts if it has Wilson coefficients, as Ds -> tau nu has with a
 * plugin for it. */
bool swg_can_reweight(const swage_run *run, const swg_placement *placement) {
    return placement->has_amplitude && (run->included.n || swg_switch(run, SWG_BYSTANDERS) ||
                                        !is_bystander(placement) || has_coefficients(placement));
}

swage_status swg_judge_tree(swage_run *run, const swg_placement *placement, swg_arena *arena,
                            swg_kind *kind, bool *accepted) {
    const judge j = {run, placement, arena, kind};
    const bool is_wanted = swg_accepts(run, kind->vertices, kind->n_vertices);
    kind->remarks = NULL;
    kind->is_bystander = is_bystander(placement);
    *accepted = is_wanted && swg_can_reweight(run, placement);
    SWG_TRY(remark_on_b_decays(&j, is_wanted));
    SWG_TRY(remark_on_rules(&j, *accepted));
    if (!*accepted)
        return SWAGE_OK;
    SWG_TRY(remark_on_taus(&j));
    return note_signatures(run, placement);
}
