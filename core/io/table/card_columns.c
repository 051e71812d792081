/* Reads the card's `Columns` section. */
#include "io/table/card_columns.h"

#include <math.h>

#include "base/nearest.h"
#include "event/tree.h"
#include "settings/value.h"

enum { MAX_LISTED = 1024, MAX_NAME = 1024, MAX_CODES_OF_NAME = 32 };

typedef swg_columns_reader reader;

static const char *const component_keys[] = {"E", "px", "py", "pz", "pt", "eta", "phi", "m", NULL};

static const char *place_of(reader *r, const swg_node *node) {
    return swg_arena_printf(&r->columns->arena, "%s:%u", node->file, node->line);
}

/* What a particle says, or else the section. */
static const swg_node *inherited(const reader *r, const swg_node *particle, const char *key) {
    const swg_node *own = swg_member(particle, key);
    return own ? own : swg_member(r->section, key);
}

static bool is_whole(const swg_node *node, int32_t *value) {
    double number = 0;
    if (!swg_is_number(node, &number) || fabs(number) > INT32_MAX || number != floor(number))
        return false;
    *value = (int32_t)number;
    return true;
}

/* ---- Names of columns ---- */

swage_status swg_need_column(reader *r, const swg_node *node, swg_column_name name,
                             swage_column_use use, int *index) {
    const char *mark = name.stem ? strchr(name.pattern, '$') : NULL;
    const int before = mark ? (int)(mark - name.pattern) : 0;
    const char *stem = name.stem && (mark || name.is_suffix) ? name.stem : "";
    if (strlen(stem) + strlen(name.pattern) > MAX_NAME)
        return swg_node_fail(node, SWAGE_LIMIT, "shorten the column's name to %d bytes", MAX_NAME);
    const swg_need need = {swg_arena_printf(&r->columns->arena, "%.*s%s%s", before, name.pattern,
                                            stem, mark ? mark + 1 : name.pattern),
                           use, place_of(r, node)};
    SWG_NEED(need.name && need.place);
    if (!*need.name)
        return swg_node_fail(node, SWAGE_INVALID, "the column's name is empty");
    return swg_at(node, swg_add_need(&r->columns->needs, need, index));
}

static swage_status need_named(reader *r, const swg_node *node, swage_column_use use, int *index) {
    SWG_TRY(swg_expect_kind(node, SWG_NODE_SCALAR));
    return node ? swg_need_column(r, node, (swg_column_name){.pattern = node->text}, use, index)
                : SWAGE_OK;
}

static swage_status need_selector(reader *r, const swg_node *node, swg_column_name name,
                                  enum swg_selector_kind kind, int *index) {
    swg_selector wanted = {.kind = kind};
    SWG_TRY(swg_need_column(r, node, name, SWAGE_USE_VALUE, &wanted.need));
    for (*index = 0; (size_t)*index < r->columns->selectors.n; ++*index) {
        const swg_selector *other = &r->columns->selectors.at[*index];
        if (other->need == wanted.need && other->kind == kind)
            return SWAGE_OK;
    }
    SWG_NEED(SWG_PUSH(r->columns->selectors, wanted));
    return SWAGE_OK;
}

static swage_status read_list(reader *r, const char *key, swage_column_use use) {
    const swg_node *list = swg_member(r->section, key);
    size_t n = 0;
    const swg_node *items = swg_node_items(list, &n);
    if (list && list->kind == SWG_NODE_MAP)
        return swg_expect_kind(list, SWG_NODE_LIST);
    if (list && n > MAX_LISTED)
        return swg_node_fail(list, SWAGE_LIMIT, "reduce %s to at most %d columns", key, MAX_LISTED);
    for (size_t i = 0; i < n; i++) {
        int need = 0;
        SWG_TRY(need_named(r, &items[i], use, &need));
        SWG_NEED(use == SWAGE_USE_ID ? SWG_PUSH(r->columns->ids, need)
                                     : SWG_PUSH(r->columns->kept, need));
    }
    return SWAGE_OK;
}

/* ---- One particle ---- */

swage_status swg_read_components(reader *r, const swg_node *owner, const swg_node *node,
                                 const char *stem, swage_column_use use, swg_components *momentum) {
    if (!node)
        return swg_node_fail(owner, SWAGE_INVALID,
                             "%.80s needs the names of its momentum's columns, here or for all "
                             "particles, as in Momentum: {E: _PE, px: _PX, py: _PY, pz: _PZ}",
                             owner->key);
    SWG_TRY(swg_expect_keys(node, "Momentum", component_keys));
    unsigned given = 0;
    for (int k = 0; k < SWG_COMPONENTS; k++) {
        const swg_node *pattern = swg_member(node, component_keys[k]);
        momentum->at[k] = SWG_ABSENT;
        if (!pattern)
            continue;
        SWG_TRY(swg_expect_kind(pattern, SWG_NODE_SCALAR));
        SWG_TRY(swg_need_column(r, owner, (swg_column_name){stem, pattern->text, true}, use,
                                &momentum->at[k]));
        for (int other = 0; other < k; other++)
            if (momentum->at[other] == momentum->at[k])
                return swg_node_fail(pattern, SWAGE_INVALID, "%s and %s are the same column",
                                     component_keys[other], component_keys[k]);
        given |= k == SWG_E || k == SWG_M ? 0 : 1U << k;
    }
    if (given != 7U << SWG_PX && given != 7U << SWG_PT)
        return swg_node_fail(node, SWAGE_INVALID,
                             "Momentum must have either px, py and pz, or pt, eta and phi; "
                             "E or m goes with them");
    return SWAGE_OK;
}

static swage_status read_momentum(reader *r, const swg_node *node, const char *stem,
                                  swg_described *particle) {
    const swg_node *own = swg_member(node, "Momentum");
    if (!own || own->kind != SWG_NODE_SCALAR)
        return swg_read_components(r, node, inherited(r, node, "Momentum"), stem, SWAGE_USE_VALUE,
                                   &particle->momentum);
    if (!swg_same(own->text, "Missing") && !swg_same(own->text, "Sum"))
        return swg_node_fail(own, SWAGE_INVALID,
                             "Momentum must be a map of columns; or Missing, for the parent minus "
                             "its other daughters; or Sum, for the sum of the daughters");
    particle->origin = swg_same(own->text, "Sum") ? SWG_FROM_DAUGHTERS : SWG_FROM_PARENT;
    for (int k = 0; k < SWG_COMPONENTS; k++)
        particle->momentum.at[k] = SWG_ABSENT;
    return SWAGE_OK;
}

static swage_status read_code(reader *r, const swg_node *node, const char *stem,
                              swg_described *particle) {
    const swg_node *code = inherited(r, node, "Code");
    if (!code)
        return swg_node_fail(node, SWAGE_INVALID,
                             "%.80s needs a Code: a PDG code, a name such as Tau-, or a column",
                             node->key);
    SWG_TRY(swg_expect_kind(code, SWG_NODE_SCALAR));
    double number = 0;
    if (swg_is_number(code, &number)) {
        if (!is_whole(code, &particle->constant) || !particle->constant)
            return swg_node_fail(code, SWAGE_INVALID, "%.80s is no PDG code", code->text);
    } else if (swage_run_particle_codes(r->run, code->text, &particle->constant, 1) != 1) {
        SWG_TRY(need_selector(r, node, (swg_column_name){stem, code->text, false}, SWG_CODE,
                              &particle->code));
    }
    /* A code from a column has its sign already, unless the particle itself says otherwise. */
    const swg_node *sign =
        particle->code == SWG_ABSENT ? inherited(r, node, "Sign") : swg_member(node, "Sign");
    if (!sign || sign->kind == SWG_NODE_NULL)
        return SWAGE_OK;
    SWG_TRY(swg_expect_kind(sign, SWG_NODE_SCALAR));
    particle->opposite = sign->text[0] == '-';
    return need_selector(r, sign, (swg_column_name){stem, sign->text + particle->opposite, false},
                         SWG_SIGN, &particle->sign);
}

static swage_status read_decays_if(reader *r, const swg_node *node, swg_described *particle) {
    size_t n = 0, used = 0;
    const swg_node *items = swg_node_items(node, &n);
    if (!node)
        return SWAGE_OK;
    if (n > MAX_LISTED)
        return swg_node_fail(node, SWAGE_LIMIT, "reduce DecaysIf to %d particles", MAX_LISTED);
    int32_t *codes = SWG_NEW(&r->columns->arena, int32_t, n * MAX_CODES_OF_NAME + 1);
    SWG_NEED(particle->decays_if = codes);
    for (size_t i = 0; i < n; i++) {
        const size_t found =
            is_whole(&items[i], codes + used)
                ? codes[used] != 0
                : swage_run_particle_codes(r->run, items[i].text, codes + used, MAX_CODES_OF_NAME);
        if (!found)
            return swg_node_fail(&items[i], SWAGE_UNKNOWN,
                                 "'%.80s' is neither a PDG code nor a particle's name",
                                 items[i].text);
        used += found;
    }
    return SWAGE_OK;
}

static swage_status read_text(reader *r, const swg_node *node, const char **text) {
    SWG_TRY(swg_expect_kind(node, SWG_NODE_SCALAR));
    SWG_NEED(!node || (*text = swg_arena_text(&r->columns->arena, node->text)));
    return SWAGE_OK;
}

static swage_status read_particle(reader *r, const swg_node *node, int alternative) {
    static const char *const keys[] = {"From",     "Code",     "Sign", "Stem",
                                       "Momentum", "DecaysIf", NULL};
    swg_columns *c = r->columns;
    SWG_TRY(swg_expect_keys(node, "a particle", keys));
    if (c->particles.n == SWG_MAX_DESCRIBED)
        return swg_node_fail(node, SWAGE_LIMIT,
                             "Columns has more than the limit of %d particles: leave out the "
                             "decays that have no amplitude",
                             SWG_MAX_DESCRIBED);
    /* A batch keeps the names of heads, and may outlast this section. */
    swg_described particle = {.name = swg_intern(r->run, node->key),
                              .place = place_of(r, node),
                              .alternative = alternative,
                              .code = SWG_ABSENT,
                              .sign = SWG_ABSENT};
    SWG_NEED(particle.name && particle.place);
    const char *stem = node->key;
    SWG_TRY(read_text(r, swg_member(node, "Stem"), &stem));
    SWG_TRY(read_text(r, swg_member(node, "From"), &particle.parent));
    SWG_TRY(read_momentum(r, node, stem, &particle));
    SWG_TRY(read_code(r, node, stem, &particle));
    SWG_TRY(read_decays_if(r, swg_member(node, "DecaysIf"), &particle));
    SWG_NEED(SWG_PUSH(c->particles, particle));
    return SWAGE_OK;
}

/* ---- The trees ---- */

static swage_status read_particles(reader *r, const swg_node *map, int alternative) {
    SWG_TRY(swg_expect_kind(map, SWG_NODE_MAP));
    SWG_EACH_NODE(node, map)
        SWG_TRY(read_particle(r, node, alternative));
    return SWAGE_OK;
}

static swage_status read_alternative(reader *r, const swg_node *node, int flag) {
    swg_columns *c = r->columns;
    const swg_node value = {.kind = SWG_NODE_SCALAR, .text = node->key};
    swg_alternative alternative = {.flag = flag, .otherwise = swg_same(node->key, "Otherwise")};
    bool truth = false;
    if (swg_is_flag(&value, &truth))
        alternative.value = truth;
    else if (!alternative.otherwise && !is_whole(&value, &alternative.value))
        return swg_node_fail(node, SWAGE_INVALID,
                             "'%.80s' must be a value of the flag column: a whole number, true, "
                             "false or Otherwise",
                             node->key);
    SWG_EACH(other, c->alternatives)
        if (other->flag == flag && other->value == alternative.value &&
            other->otherwise == alternative.otherwise)
            return swg_node_fail(node, SWAGE_INVALID, "this value has an alternative already");
    if (c->alternatives.n == SWG_MAX_DESCRIBED)
        return swg_node_fail(node, SWAGE_LIMIT, "reduce the alternatives to at most %d",
                             SWG_MAX_DESCRIBED);
    SWG_NEED(SWG_PUSH(c->alternatives, alternative));
    return read_particles(r, node, (int)c->alternatives.n - 1);
}

static swage_status read_alternatives(reader *r, const swg_node *map) {
    SWG_TRY(swg_expect_kind(map, SWG_NODE_MAP));
    SWG_EACH_NODE(column, map) {
        int flag = 0;
        SWG_TRY(swg_expect_kind(column, SWG_NODE_MAP));
        if (!column->n)
            return swg_node_fail(column, SWAGE_INVALID, "%.80s has no alternative", column->key);
        SWG_TRY(
            need_selector(r, column, (swg_column_name){.pattern = column->key}, SWG_FLAG, &flag));
        SWG_EACH_NODE(node, column)
            SWG_TRY(read_alternative(r, node, flag));
    }
    return SWAGE_OK;
}

/* Whether one row can have both. */
static bool coexist(const swg_columns *c, const swg_described *a, const swg_described *b) {
    return a->alternative == b->alternative || a->alternative == SWG_ABSENT ||
           b->alternative == SWG_ABSENT ||
           c->alternatives.at[a->alternative].flag != c->alternatives.at[b->alternative].flag;
}

static swage_status find_parent(const swg_columns *c, const swg_described **particle) {
    swg_nearest nearest = {.wanted = (*particle)->parent};
    SWG_EACH(other, c->particles)
        if (coexist(c, *particle, other) && swg_same(other->name, nearest.wanted)) {
            *particle = other;
            return SWAGE_OK;
        }
    SWG_EACH(other, c->particles)
        if (coexist(c, *particle, other))
            swg_nearest_offer(&nearest, other->name);
    return swg_unknown(&nearest, "particle in From");
}

static swage_status check_particle(const swg_columns *c, const swg_described *particle) {
    bool decays = false;
    SWG_EACH(other, c->particles) {
        if (other < particle && coexist(c, particle, other) &&
            swg_same(other->name, particle->name))
            return swg_fail(SWAGE_INVALID, "the particle %.80s is described already, at %s",
                            other->name, other->place);
        decays |= other->parent && swg_same(other->parent, particle->name);
    }
    if (!particle->parent && !decays)
        return swg_fail(
            SWAGE_INVALID,
            "%.80s is a loose particle: name its parent with From, or give it daughters",
            particle->name);
    return particle->parent ? find_parent(c, &particle) : SWAGE_OK;
}

/* A missing momentum needs those of the parent and of all its other daughters. */
static swage_status check_missing(const swg_columns *c, const swg_described *particle) {
    if (particle->origin != SWG_FROM_PARENT)
        return SWAGE_OK;
    if (!particle->parent)
        return swg_fail(
            SWAGE_INVALID,
            "%.80s has no parent for Momentum: Missing; Momentum: Sum adds up its daughters",
            particle->name);
    SWG_EACH(other, c->particles) {
        if (other == particle || !coexist(c, particle, other))
            continue;
        const bool is_sibling = other->parent && swg_same(other->parent, particle->parent);
        if ((is_sibling && other->origin == SWG_FROM_PARENT) ||
            (swg_same(other->name, particle->parent) && other->origin == SWG_FROM_DAUGHTERS))
            return swg_fail(SWAGE_INVALID,
                            "the decay of %.80s cannot give the momenta of both %.80s and %.80s: "
                            "one of them needs columns, or leave the decay out",
                            particle->parent, other->name, particle->name);
    }
    return SWAGE_OK;
}

static swage_status check_depth(const swg_columns *c, const swg_described *particle) {
    const swg_described *above = particle;
    size_t depth = 0;
    for (; above->parent && depth <= c->particles.n; depth++)
        SWG_TRY(find_parent(c, &above));
    if (above->parent)
        return swg_fail(SWAGE_INVALID, "the decay tree has a cycle: %.80s descends from itself",
                        above->name);
    if (depth > SWG_MAX_DEPTH)
        return swg_fail(SWAGE_LIMIT,
                        "%.80s is deeper than the limit of %d decays: leave out the last ones",
                        particle->name, SWG_MAX_DEPTH);
    return SWAGE_OK;
}

static swage_status read_trees(reader *r) {
    const swg_columns *c = r->columns;
    SWG_TRY(read_particles(r, swg_member(r->section, "Particles"), SWG_ABSENT));
    SWG_TRY(read_alternatives(r, swg_member(r->section, "Alternatives")));
    if (!c->particles.n)
        return swg_node_fail(r->section, SWAGE_INVALID,
                             "Columns has no Particles, Layout or Record");
    SWG_EACH(particle, c->particles)
        SWG_TRY_AT(check_particle(c, particle), "%s", particle->place);
    SWG_EACH(particle, c->particles)
        SWG_TRY_AT(check_depth(c, particle), "%s", particle->place);
    SWG_EACH(particle, c->particles)
        SWG_TRY_AT(check_missing(c, particle), "%s", particle->place);
    return SWAGE_OK;
}

/* ---- The rest ---- */

static swage_status read_photons(reader *r, const swg_node *node) {
    static const char *const keys[] = {"Stem", "Momentum", "Mother", NULL};
    if (!node)
        return SWAGE_OK;
    SWG_TRY(swg_expect_keys(node, "Photons", keys));
    const swg_node *mother = swg_member(node, "Mother");
    if (!mother)
        return swg_node_fail(node, SWAGE_INVALID,
                             "Photons needs Mother: the column with the codes of their mothers");
    const char *stem = "";
    SWG_TRY(read_text(r, swg_member(node, "Stem"), &stem));
    SWG_TRY(swg_expect_kind(mother, SWG_NODE_SCALAR));
    SWG_TRY(swg_read_components(r, node, inherited(r, node, "Momentum"), stem, SWAGE_USE_ARRAY,
                                &r->columns->photon));
    return swg_need_column(r, mother, (swg_column_name){stem, mother->text, false}, SWAGE_USE_ARRAY,
                           &r->columns->mother);
}

/* 0 without the key; else 1 or 2 for the first or the second word. */
static swage_status read_either(const reader *r, const char *key, const char *first,
                                const char *second, int *which) {
    const swg_node *node = swg_member(r->section, key);
    *which = !node ? 0 : swg_same(node->text, first) ? 1 : 2;
    if (node && *which == 2 && !swg_same(node->text, second))
        return swg_node_fail(node, SWAGE_INVALID, "%s must be %s or %s", key, first, second);
    return SWAGE_OK;
}

static swage_status read_empty(swg_columns *c, const swg_node *node) {
    if (node && node->n > MAX_LISTED)
        return swg_node_fail(node, SWAGE_LIMIT, "reduce Empty to at most %d codes", MAX_LISTED);
    return swg_node_numbers(node, &c->arena, &c->empty, &c->n_empty);
}

static swage_status read_section(reader *r) {
    static const char *const keys[] = {"Units",        "Momentum", "Code",   "Sign",   "Particles",
                                       "Alternatives", "Photons",  "Weight", "ID",     "Keep",
                                       "Precision",    "Decimal",  "Layout", "Record", "Empty",
                                       "LostPhotons",  NULL};
    swg_columns *c = r->columns;
    SWG_TRY(swg_expect_keys(r->section, "Columns", keys));
    const swg_node *units = swg_member(r->section, "Units");
    if (units)
        SWG_TRY(swg_at(units, swg_parse_unit(units->text, &c->unit, NULL)));
    int precision = 0, decimal = 0;
    SWG_TRY(read_either(r, "Precision", "single", "double", &precision));
    SWG_TRY(read_either(r, "Decimal", "point", "comma", &decimal));
    c->precision = (enum swg_precision)precision;
    c->decimal = "\0.,"[decimal];
    SWG_TRY(swg_member(r->section, "Layout") || swg_member(r->section, "Record")
                ? swg_read_record_keys(r)
                : read_trees(r));
    SWG_TRY(swg_node_flag(swg_member(r->section, "LostPhotons"), &c->lost_photons));
    SWG_TRY(read_empty(c, swg_member(r->section, "Empty")));
    SWG_TRY(read_photons(r, swg_member(r->section, "Photons")));
    SWG_TRY(need_named(r, swg_member(r->section, "Weight"), SWAGE_USE_VALUE, &c->weight));
    SWG_TRY(read_list(r, "Keep", SWAGE_USE_VALUE));
    return read_list(r, "ID", SWAGE_USE_ID);
}

static void release(void *data) {
    swg_columns *c = data;
    if (!c)
        return;
    SWG_RELEASE(c->needs);
    SWG_RELEASE(c->selectors);
    SWG_RELEASE(c->alternatives);
    SWG_RELEASE(c->particles);
    SWG_RELEASE(c->ids);
    SWG_RELEASE(c->kept);
    swg_arena_release(&c->arena);
    free(c);
}

swage_status swg_read_columns(swg_card *card, const swg_node *section) {
    reader r = {.columns = malloc(sizeof *r.columns), .section = section, .run = card->run};
    SWG_NEED(r.columns);
    *r.columns = (swg_columns){.weight = SWG_ABSENT, .mother = SWG_ABSENT};
    const swage_status status = read_section(&r);
    release(status == SWAGE_OK ? card->run->columns.data : r.columns);
    if (status == SWAGE_OK)
        card->run->columns = (swg_attachment){r.columns, release};
    return status;
}
