/* Finding the lines that made a decay tree.
 *
 * An event has codes only. Each way to give its particles names and lines gets a cost, which is 0
 * if all of it is as the files say. The ways of least cost are kept, and a particle's line is known
 * if they agree on its model. */
#include "event/codes.h"
#include "event/tree.h"
#include "io/evtgen/table.h"

typedef uint64_t cost;

/* Each of these outweighs any number of those before it. */
static const cost OWN_DAUGHTERS = 1;      /* a model that chooses the daughters made the decay */
static const cost UNDECAYED = 1ULL << 12; /* the name has lines, and the particle is stable */
static const cost NO_LINE = 1ULL << 24;   /* the particle decays, but by none of the name's lines */
static const cost IMPOSSIBLE = 1ULL << 48;

enum { MAX_STEPS = 5000000 };

/* What is known of one name for one particle. */
typedef struct trial {
    const swg_dec_name *name;
    cost cost;
    int rank; /* of the lines that have this cost */
    unsigned marks;
    struct trial *next;
} trial;

typedef struct site {
    size_t *daughters; /* all but the photons */
    size_t n_daughters, n_photons;
    uint64_t signature;
    trial *trials;
} site;

/* A tree is walked first from the best names of its head, and then from those that the signal has
 * put aside. */
typedef enum pass { CHOSEN = 1, GENERIC = 2 } pass;

typedef struct matcher {
    const swg_dec_table *table;
    const swage_particle *particles;
    site *sites;
    bool is_pruned;
    pass pass;
    swg_origin *origins;
    swg_arena *arena;
    size_t steps;
    trial lost; /* stands in for a trial when there is no memory, or no step left */
    bool no_memory;
} matcher;

static trial *try_name(matcher *m, size_t particle, const swg_dec_name *name);
static void mark_name(matcher *m, size_t particle, const swg_dec_name *name);

static cost add(cost a, cost b) { return a + b < IMPOSSIBLE ? a + b : IMPOSSIBLE; }

/* ---- Pairing a line's daughters with a particle's ---- */

typedef struct pairing {
    const site *site;
    const swg_dec_line *line;
    const swg_dec_name *names[SWG_DEC_MAX_DAUGHTERS]; /* given to the site's daughters so far */
    bool is_taken[SWG_DEC_MAX_DAUGHTERS];
    cost least;
    bool marks; /* the pairings that cost `least`, in place of looking for that */
} pairing;

/* Of the line's daughters that have one name, only the first free one need be tried. */
static bool is_next_of_its_name(const pairing *p, size_t d) {
    for (size_t earlier = 0; earlier < d; earlier++)
        if (!p->is_taken[earlier] && p->line->daughters[earlier] == p->line->daughters[d])
            return false;
    return !p->is_taken[d];
}

static void pair_from(matcher *m, pairing *p, size_t k, cost so_far) {
    if (so_far > p->least || so_far == IMPOSSIBLE || ++m->steps > MAX_STEPS)
        return;
    if (k == p->site->n_daughters) {
        p->least = so_far;
        for (size_t i = 0; p->marks && i < k; i++)
            mark_name(m, p->site->daughters[i], p->names[i]);
        return;
    }
    const size_t particle = p->site->daughters[k];
    for (size_t d = 0; d < p->line->n_daughters; d++) {
        const swg_dec_name *name = p->line->daughters[d];
        if (swg_dec_code(name) != m->particles[particle].pdg || !is_next_of_its_name(p, d))
            continue;
        p->names[k] = name;
        p->is_taken[d] = true;
        pair_from(m, p, k + 1, add(so_far, try_name(m, particle, name)->cost));
        p->is_taken[d] = false;
    }
}

static cost cost_of_line(matcher *m, const site *here, const swg_dec_line *line) {
    pairing p = {.site = here, .line = line, .least = IMPOSSIBLE};
    pair_from(m, &p, 0, 0);
    return p.least;
}

/* ---- The cost of a name ---- */

/* How well a line's daughters agree with a decay's; the lower the better. */
enum { SAME_PHOTONS, FEWER_PHOTONS, MORE_PHOTONS, ANY_DAUGHTERS, NO_FIT };

static int rank_of(const site *here, const swg_dec_line *line) {
    const swage_model *model = line->entry.line.model;
    if (!(line->fraction > 0))
        return NO_FIT;
    if (line->signature != here->signature || line->unknown ||
        line->n_daughters - line->n_photons != here->n_daughters)
        return model && model->flags & SWAGE_MODEL_OWN_DAUGHTERS ? ANY_DAUGHTERS : NO_FIT;
    if (line->n_photons == here->n_photons)
        return SAME_PHOTONS;
    return line->n_photons < here->n_photons ? FEWER_PHOTONS : MORE_PHOTONS;
}

static const swg_dec_name *table_name(const matcher *m, size_t particle) {
    return swg_dec_find_code(m->table, m->particles[particle].pdg);
}

/* The cost of the daughters under the names that the particle table has for them. */
static cost cost_of_daughters(matcher *m, const site *here) {
    cost sum = 0;
    for (size_t k = 0; k < here->n_daughters; k++) {
        const swg_dec_name *name = table_name(m, here->daughters[k]);
        sum = add(sum, name ? try_name(m, here->daughters[k], name)->cost : 0);
    }
    return sum;
}

/* Returns the name of the only daughter if that is the particle again, after radiation or an
 * oscillation. NULL: this is a true decay. */
static const swg_dec_name *passed_on(const matcher *m, size_t particle, const swg_dec_name *name) {
    const site *here = &m->sites[particle];
    const int32_t code = m->particles[particle].pdg;
    const int32_t next = here->n_daughters == 1 ? m->particles[here->daughters[0]].pdg : 0;
    if (next == code)
        return name;
    if (swg_unsigned_code(next) != swg_unsigned_code(code))
        return NULL;
    const swg_dec_name *conjugate = swg_dec_conjugate(m->table, (swg_dec_name *)name);
    return conjugate ? conjugate : table_name(m, here->daughters[0]);
}

static void try_lines(matcher *m, const site *here, trial *result) {
    const swg_dec_name *name = result->name;
    for (size_t i = 0; i < name->n_lines; i++) {
        const int rank = rank_of(here, &name->lines[i]);
        if (rank > result->rank || rank == NO_FIT ||
            (rank == ANY_DAUGHTERS && result->rank == ANY_DAUGHTERS))
            continue;
        const cost own = rank == ANY_DAUGHTERS ? add(OWN_DAUGHTERS, cost_of_daughters(m, here))
                                               : cost_of_line(m, here, &name->lines[i]);
        if (own < IMPOSSIBLE && (rank < result->rank || own < result->cost)) {
            result->cost = own;
            result->rank = rank;
        }
    }
    /* An alias is there to force its decays, so a whole record cannot have another. Any other name
     * may have been decayed by a later program, or by a file that the user has not named. */
    if (result->rank == NO_FIT && (m->is_pruned || !name->is_alias || !name->n_lines))
        result->cost = add(NO_LINE, cost_of_daughters(m, here));
}

static trial *try_name(matcher *m, size_t particle, const swg_dec_name *name) {
    site *here = &m->sites[particle];
    for (trial *old = here->trials; old; old = old->next, m->steps++)
        if (old->name == name)
            return old;
    trial *result = m->steps <= MAX_STEPS ? SWG_NEW(m->arena, trial, 1) : &m->lost;
    m->no_memory |= !result;
    if (!result || result == &m->lost)
        return &m->lost;
    *result = (trial){name, IMPOSSIBLE, NO_FIT, .next = here->trials};
    here->trials = result;
    const swg_dec_name *again = passed_on(m, particle, name);
    if (here->n_daughters + here->n_photons == 0)
        result->cost = name->n_lines && !m->is_pruned ? UNDECAYED : 0;
    else if (again)
        result->cost = try_name(m, here->daughters[0], again)->cost;
    else
        try_lines(m, here, result);
    return result;
}

/* ---- Marking the ways of least cost ---- */

static bool have_one_model(const swg_file_line *a, const swg_file_line *b) {
    return a->problem || b->problem ? swg_same(a->model, b->model) : a->line.id == b->line.id;
}

static void note_line(const matcher *m, swg_origin *origin, const swg_file_line *entry) {
    if (!origin->entry && m->pass == CHOSEN)
        origin->entry = entry;
    const swg_file_line **other = m->pass == CHOSEN ? &origin->rival : &origin->generic;
    if (origin->entry && !*other && !have_one_model(origin->entry, entry))
        *other = entry;
}

/* Notes how many of a decay's photons the name's lines may have made themselves. */
static void note_photons(const matcher *m, const site *here, const swg_dec_name *name,
                         swg_origin *origin) {
    const int worst = m->table->radiation == SWG_RADIATION_NOWHERE ? SAME_PHOTONS : FEWER_PHOTONS;
    for (size_t i = 0; here->n_photons && i < name->n_lines; i++)
        if (rank_of(here, &name->lines[i]) <= worst && name->lines[i].n_photons < 32)
            origin->photon_counts |= 1U << name->lines[i].n_photons;
}

static void mark_lines(matcher *m, size_t particle, const trial *best) {
    const site *here = &m->sites[particle];
    swg_origin *origin = &m->origins[particle];
    for (size_t i = 0; i < best->name->n_lines; i++) {
        const swg_dec_line *line = &best->name->lines[i];
        if (best->rank >= ANY_DAUGHTERS && line->unknown && !origin->suspect &&
            line->n_daughters - line->n_photons == here->n_daughters)
            origin->suspect = &line->entry;
        if (best->rank == NO_FIT || rank_of(here, line) != best->rank)
            continue;
        if (best->rank != ANY_DAUGHTERS) {
            if (cost_of_line(m, here, line) != best->cost)
                continue;
            pair_from(m, &(pairing){here, line, .least = best->cost, .marks = true}, 0, 0);
        }
        note_line(m, origin, &line->entry);
    }
    if (m->pass == CHOSEN)
        note_photons(m, here, best->name, origin);
}

static void mark_daughters(matcher *m, const site *here) {
    for (size_t k = 0; k < here->n_daughters; k++)
        mark_name(m, here->daughters[k], table_name(m, here->daughters[k]));
}

static void mark_name(matcher *m, size_t particle, const swg_dec_name *name) {
    const site *here = &m->sites[particle];
    if (!name) {
        mark_daughters(m, here);
        return;
    }
    trial *best = try_name(m, particle, name);
    if (best == &m->lost || best->marks & m->pass || here->n_daughters + here->n_photons == 0)
        return;
    best->marks |= m->pass;
    const swg_dec_name *again = passed_on(m, particle, name);
    if (again) {
        mark_name(m, here->daughters[0], again);
        return;
    }
    mark_lines(m, particle, best);
    if (best->rank >= ANY_DAUGHTERS)
        mark_daughters(m, here);
}

/* ---- The head ---- */

static void match_head(matcher *m, size_t head, swg_match *match) {
    const swg_dec_name *first = table_name(m, head);
    cost least = IMPOSSIBLE, least_of_signal = IMPOSSIBLE;
    for (const swg_dec_name *name = first; name; name = name->next) {
        const cost own = try_name(m, head, name)->cost;
        least = own < least ? own : least;
        least_of_signal = name->is_signal && own < least_of_signal ? own : least_of_signal;
    }
    const bool is_signal = least_of_signal == least && least < IMPOSSIBLE;
    match->is_only_signal = is_signal && !m->table->has_signal_pairs;
    size_t n_chosen = 0;
    for (m->pass = CHOSEN; m->pass <= GENERIC; m->pass++) {
        for (const swg_dec_name *name = first; name; name = name->next) {
            const bool is_chosen = !is_signal || name->is_signal;
            if (try_name(m, head, name)->cost != least || is_chosen != (m->pass == CHOSEN))
                continue;
            mark_name(m, head, name);
            n_chosen += is_chosen;
        }
    }
    match->has_rival_heads = n_chosen > 1;
    m->pass = CHOSEN;
    if (!first)
        mark_name(m, head, NULL);
}

static swage_status find_sites(matcher *m, size_t n, size_t *head) {
    m->sites = SWG_NEW(m->arena, site, n);
    size_t *daughters = SWG_NEW(m->arena, size_t, n);
    SWG_NEED(m->sites && daughters);
    for (size_t i = 0; i < n; i++)
        if (m->particles[i].parent >= 0 && m->particles[i].pdg != SWG_PHOTON)
            m->sites[m->particles[i].parent].n_daughters++;
    for (site *each = m->sites; each < m->sites + n; each++) {
        each->daughters = daughters;
        daughters += each->n_daughters;
        each->n_daughters = 0;
    }
    for (size_t i = 0; i < n; i++) {
        const swage_particle *particle = &m->particles[i];
        if (particle->parent == SWAGE_HEAD)
            *head = i;
        if (particle->parent < 0)
            continue;
        site *parent = &m->sites[particle->parent];
        if (particle->pdg == SWG_PHOTON) {
            parent->n_photons++;
        } else {
            parent->daughters[parent->n_daughters++] = i;
            parent->signature += swg_dec_signature(particle->pdg);
        }
    }
    return SWAGE_OK;
}

/* ---- The calls ---- */

static swage_status match_tree(const void *table, const swage_particle *particles, size_t n,
                               bool is_pruned, swg_arena *scratch, swg_match *match) {
    matcher m = {table,
                 particles,
                 .is_pruned = is_pruned,
                 .origins = match->origins,
                 .arena = scratch,
                 .lost = {.cost = IMPOSSIBLE, .rank = NO_FIT}};
    size_t head = 0;
    SWG_TRY(find_sites(&m, n, &head));
    match_head(&m, head, match);
    SWG_NEED(!m.no_memory);
    if (m.steps > MAX_STEPS)
        return swg_fail(SWAGE_LIMIT, "the aliases of the decay files fit a decay in too many ways");
    return SWAGE_OK;
}

static bool lists_photons(const void *table, swg_vertex vertex) {
    uint64_t signature = 0;
    for (size_t i = 1; i < vertex.n; i++)
        signature += vertex.pdg[i] == SWG_PHOTON ? 0 : swg_dec_signature(vertex.pdg[i]);
    for (const swg_dec_name *name = swg_dec_find_code(table, vertex.pdg[0]); name;
         name = name->next)
        for (size_t i = 0; i < name->n_lines; i++)
            if (name->lines[i].signature == signature && name->lines[i].n_photons)
                return true;
    return false;
}

static const swg_species *find_species(const void *table, int32_t pdg) {
    const swg_dec_name *name = swg_dec_find_code(table, pdg);
    return name ? name->species : NULL;
}

static void free_table(void *table) {
    swg_dec_release(table);
    free(table);
}

const swg_table_calls swg_dec_calls = {match_tree, lists_photons, find_species, free_table};
