#include "settings/particles.h"

#include "base/number.h"
#include "event/codes.h"
#include "settings/results.h"

static swage_status declare(swage_run *run, const char *name, int32_t pdg, int32_t other) {
    swg_particles *particles = &run->registry->particles;
    const bool is_new_code = other && swg_usual_code(particles, other) == other;
    SWG_TRY(swg_declare(particles, (swg_declaration){name, pdg, -1, -1, other, false}));
    if (is_new_code)
        swg_invalidate(run, SWG_STALE_PLANS, "the list of particles");
    return SWAGE_OK;
}

swage_status swage_name_particle(swage_run *run, const char *name, int32_t pdg) {
    SWG_REQUIRE(run && name);
    return declare(run, name, pdg, 0);
}

swage_status swage_add_other_code(swage_run *run, int32_t pdg, int32_t other) {
    SWG_REQUIRE(run);
    if (other == 0)
        return swg_fail(SWAGE_INVALID, "0 cannot be a further code of %d", pdg);
    return declare(run, NULL, pdg, other);
}

int32_t swage_usual_code(const swage_run *run, int32_t pdg) {
    return swg_usual_code(swg_particles_of(run), pdg);
}

size_t swage_run_particle_codes(const swage_run *run, const char *name, int32_t *codes,
                                size_t capacity) {
    const swg_name *found =
        name ? swg_find_any_name(swg_particles_of(run), name, strlen(name)) : NULL;
    size_t n = 0;
    for (; found && found->codes[n]; n++)
        if (codes && n < capacity)
            codes[n] = found->codes[n];
    return n;
}

swage_status swage_run_expand_vertex(const swage_run *run, const char *text, int32_t **vertices) {
    SWG_REQUIRE(text && vertices);
    return swg_expand_vertex(swg_particles_of(run), text, vertices);
}

swage_status swage_run_expand_transition(const swage_run *run, const char *text,
                                         int32_t **transitions) {
    SWG_REQUIRE(text && transitions);
    return swg_expand_transition(swg_particles_of(run), text, transitions);
}

swage_status swage_run_vertex_string(const swage_run *run, const int32_t *pdg, size_t n,
                                     char **text) {
    SWG_REQUIRE(pdg && n > 0 && text);
    return swg_vertex_string(swg_particles_of(run), pdg, n, text);
}

int32_t swg_single_code(const swage_run *run, const char *text) {
    int32_t pdg = 0;
    if (swage_run_particle_codes(run, text, &pdg, 1) == 1)
        return abs(pdg);
    const size_t n = strlen(text);
    const size_t margin = n > 2 && text[0] == '(' && text[n - 1] == ')';
    const char *end = text + n - margin;
    int64_t code = 0;
    if (swg_parse_integer(text + margin, end, &code) != end || code < -INT32_MAX ||
        code > INT32_MAX)
        return 0;
    return abs(swage_usual_code(run, (int32_t)code));
}

/* ---- Which declarations the settings rely on ---- */

/* Whether a vertex string has the stem as one of its pieces, with or without a charge. */
static bool mentions(const char *text, const char *stem) {
    for (const char *at = text; (at = strstr(at, stem));) {
        at += strlen(stem);
        at += strncmp(at, "0bar", 4) == 0 ? 4 : strspn(at, "0+-");
        if (!*at || *at == '(' || (*at >= 'A' && *at <= 'Z'))
            return true;
    }
    return false;
}

static bool patterns_mention(const swg_pattern *patterns, size_t n, const char *stem) {
    for (size_t i = 0; i < n; i++)
        if (mentions(patterns[i].text, stem))
            return true;
    return false;
}

static bool rules_mention(const swg_rules *rules, const char *stem) {
    SWG_EACH(rule, *rules)
        if (patterns_mention(rule->patterns, rule->n, stem))
            return true;
    return false;
}

static bool scheme_mentions(const swg_scheme *scheme, const char *stem) {
    SWG_EACH(choice, scheme->choices)
        if (mentions(choice->key, stem))
            return true;
    return false;
}

bool swg_is_needed(const swage_run *run, const swg_declaration *declaration) {
    const char *stem = declaration->name;
    if (!declaration->is_from_plugin)
        return true;
    if (!stem || swg_find_name(stem, strlen(stem)))
        return false;
    bool needed = rules_mention(&run->included, stem) || rules_mention(&run->forbidden, stem) ||
                  scheme_mentions(&run->input_scheme, stem);
    for (enum swg_side side = 0; side < SWG_SIDES; side++)
        needed =
            needed || patterns_mention(run->phase_space[side].at, run->phase_space[side].n, stem);
    SWG_EACH(scheme, run->schemes)
        needed = needed || scheme_mentions(scheme, stem);
    return needed;
}
