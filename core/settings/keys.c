#include "settings/keys.h"

#include "event/codes.h"
#include "run/log.h"
#include "settings/lines.h"
#include "settings/rules.h"

enum { MAX_PARENTS = 16 };

unsigned swg_leptons_of(swg_vertex vertex) {
    unsigned leptons = SWG_NO_LEPTON;
    for (size_t i = 1; i < vertex.n; i++)
        if (swg_is_charged_lepton(vertex.pdg[i]))
            leptons |= 1U << (swg_unsigned_code(vertex.pdg[i]) - 11) / 2;
    return leptons;
}

/* ---- Reading a key ---- */

/* A key may leave out its last neutrino, as "BD*Tau" does. */
static swage_status read_leptons(const swage_run *run, swg_choice *choice) {
    static const char *const endings[] = {"", "Nu"};
    for (size_t i = 0; i < SWAGE_COUNT(endings); i++) {
        char text[256];
        int32_t *vertices = NULL;
        swg_format(text, sizeof text, "%s%s", choice->key, endings[i]);
        if (swage_run_expand_vertex(run, text, &vertices) == SWAGE_NO_MEMORY)
            return SWAGE_NO_MEMORY;
        for (swg_vertex each = {vertices, 0}; each.pdg && each.pdg[0]; each.pdg += each.n + 1) {
            each.n = swg_vertex_length(each.pdg);
            choice->leptons |= swg_leptons_of(each);
        }
        free(vertices);
    }
    return SWAGE_OK;
}

static swage_status read_parents(swage_run *run, swg_choice *choice) {
    int32_t codes[MAX_PARENTS + 1] = {0};
    if (swage_run_particle_codes(run, choice->key, codes, MAX_PARENTS) == 0)
        return SWAGE_OK;
    choice->parents = swg_arena_copy(&run->arena, codes, sizeof codes);
    SWG_NEED(choice->parents);
    return SWAGE_OK;
}

swage_status swg_read_key(swage_run *run, swg_choice *choice) {
    SWG_TRY(read_parents(run, choice));
    int32_t *hadrons = NULL;
    const swage_status status = swage_run_expand_transition(run, choice->key, &hadrons);
    if (status != SWAGE_OK)
        return status == SWAGE_NO_MEMORY ? status : SWAGE_OK;
    choice->hadrons = swg_keep_vertices(run, hadrons);
    SWG_NEED(choice->hadrons);
    return read_leptons(run, choice);
}

/* ---- What a key covers ---- */

unsigned swg_key_modes(const swg_choice *choice, const swage_transition *transition) {
    if (swg_same(choice->key, transition->prefix))
        return ~0U;
    unsigned modes = 0;
    for (swg_vertex hadrons = {choice->hadrons, 0}; hadrons.pdg && hadrons.pdg[0];
         hadrons.pdg += hadrons.n + 1) {
        hadrons.n = swg_vertex_length(hadrons.pdg);
        const int mode = swg_transition_mode(transition, hadrons);
        modes |= mode < 0 ? 0 : 1U << mode;
    }
    return modes;
}

static bool covers_leptons(const swg_choice *choice, unsigned leptons) {
    return !choice->leptons || (leptons && !(leptons & ~choice->leptons));
}

static bool lists_hadrons(const swg_choice *choice, swg_vertex hadrons) {
    for (swg_vertex own = {choice->hadrons, 0}; own.pdg && own.pdg[0]; own.pdg += own.n + 1) {
        own.n = swg_vertex_length(own.pdg);
        if (swg_vertex_compare(own, hadrons) == 0)
            return true;
    }
    return false;
}

static bool lists_parent(const swg_choice *choice, int32_t parent) {
    for (const int32_t *code = choice->parents; code && *code; code++)
        if (swg_unsigned_code(*code) == swg_unsigned_code(parent))
            return true;
    return false;
}

/* `hadrons` has a vertex without its leptons and photons, and its conjugate. */
static bool covers_hadrons(const swage_run *run, const swg_choice *choice,
                           const swg_vertex hadrons[2]) {
    const swg_transition *transition = swg_registry_transition(run->registry, choice->key);
    if (transition && swg_transition_mode(transition->type, hadrons[0]) >= 0)
        return true;
    return lists_hadrons(choice, hadrons[0]) || lists_hadrons(choice, hadrons[1]);
}

/* ---- Which key wins ---- */

static int breadth(const swg_choice *choice) {
    enum { OF_ALL_LEPTONS = 4, OF_A_PARENT = 5 };
    if (choice->leptons)
        return __builtin_popcount(choice->leptons);
    return choice->parents ? OF_A_PARENT : OF_ALL_LEPTONS;
}

static const swg_choice *winner(const swg_choice *earlier, const swg_choice *later) {
    return earlier && breadth(earlier) < breadth(later) ? earlier : later;
}

const swg_choice *swg_mode_choice(const swg_scheme *scheme, const swage_transition *transition,
                                  int mode, unsigned leptons) {
    const swg_choice *best = NULL;
    SWG_EACH(choice, scheme->choices)
        if (swg_key_modes(choice, transition) >> mode & 1 && covers_leptons(choice, leptons) &&
            !swg_asks_for_spin(choice))
            best = winner(best, choice);
    return best;
}

const swg_choice *swg_vertex_choice(const swage_run *run, const swg_scheme *scheme,
                                    swg_vertex vertex) {
    if (vertex.n > SWAGE_MAX_LEGS)
        return NULL;
    int32_t codes[2][SWAGE_MAX_LEGS];
    size_t n = 0;
    for (size_t i = 0; i < vertex.n; i++)
        if (i == 0 || swg_is_hadron(vertex.pdg[i]))
            codes[0][n++] = vertex.pdg[i];
    memcpy(codes[1], codes[0], n * sizeof **codes);
    swg_vertex_conjugate(codes[1], n);
    const swg_vertex hadrons[2] = {{codes[0], n}, {codes[1], n}};
    const unsigned leptons = swg_leptons_of(vertex);
    const swg_choice *best = NULL;
    SWG_EACH(choice, scheme->choices) {
        const bool takes_any = choice->line || swg_asks_for_spin(choice);
        if ((takes_any && lists_parent(choice, vertex.pdg[0])) ||
            (covers_leptons(choice, leptons) && covers_hadrons(run, choice, hadrons)))
            best = winner(best, choice);
    }
    return best;
}

static bool covers_signature(const swage_run *run, const swg_choice *choice,
                             const swage_signature *signature) {
    const swg_scheme alone = {.choices = {(swg_choice *)choice, 1, 1}};
    int32_t codes[SWAGE_MAX_LEGS];
    const size_t n = swg_legs(signature->vertex);
    memcpy(codes, signature->vertex, sizeof codes);
    swg_vertex_sort(codes, n);
    return swg_vertex_choice(run, &alone, (swg_vertex){codes, n}) != NULL;
}

static bool covers_amplitude(const swage_run *run, const swg_choice *choice,
                             const swage_amplitude_type *type) {
    for (size_t i = 0; i < type->n_signatures; i++)
        if (covers_signature(run, choice, &type->signatures[i]))
            return true;
    return false;
}

bool swg_key_has_amplitude(const swage_run *run, const swg_choice *choice) {
    SWG_EACH(transition, run->registry->transitions)
        if (swg_key_modes(choice, transition->type))
            return true;
    SWG_EACH(amplitude, run->registry->amplitudes)
        if (covers_amplitude(run, choice, amplitude->type))
            return true;
    const swg_line *line = choice->line;
    SWG_EACH(variant, run->registry->variants)
        if (line &&
            (swg_line_cuts_spin(line) || swg_same(variant->type->model, line->model->name)) &&
            covers_amplitude(run, choice, variant->type))
            return true;
    return false;
}

/* ---- All keys of a run ---- */

static bool any_key(const swage_run *run, bool (*holds)(const swg_choice *)) {
    for (size_t i = 0; i <= run->schemes.n; i++)
        SWG_EACH(choice, (i < run->schemes.n ? &run->schemes.at[i] : &run->input_scheme)->choices)
            if (holds(choice))
                return true;
    return false;
}

static bool gives_line(const swg_choice *choice) {
    return choice->line || swg_asks_for_spin(choice);
}

bool swg_keys_give_lines(const swage_run *run) { return any_key(run, gives_line); }

static bool share_hadrons(const swage_run *run, const swg_choice *a, const swg_choice *b) {
    SWG_EACH(transition, run->registry->transitions)
        if (swg_key_modes(a, transition->type) & swg_key_modes(b, transition->type))
            return true;
    return a->hadrons && lists_hadrons(b, (swg_vertex){a->hadrons, swg_vertex_length(a->hadrons)});
}

bool swg_keys_tell_leptons_apart(const swage_run *run) {
    for (size_t i = 0; i <= run->schemes.n; i++) {
        const swg_scheme *scheme = i < run->schemes.n ? &run->schemes.at[i] : &run->input_scheme;
        SWG_EACH(a, scheme->choices)
            SWG_EACH(b, scheme->choices)
                if (a->leptons && a->name != b->name && share_hadrons(run, a, b))
                    return true;
    }
    return false;
}

/* Returns a key that wins where this one covers a decay, if there is no decay left to this one. */
static const swg_choice *hidden_by(const swage_run *run, const swg_scheme *scheme,
                                   const swg_choice *choice) {
    const swg_choice *other = NULL;
    SWG_EACH(transition, run->registry->transitions) {
        const unsigned modes = swg_key_modes(choice, transition->type);
        for (int mode = 0; mode < SWAGE_MAX_MODES && transition->type->modes[mode][0]; mode++) {
            for (unsigned lepton = 1; modes >> mode & 1 && lepton < SWG_ALL_LEPTONS; lepton *= 2) {
                if (!covers_leptons(choice, lepton))
                    continue;
                other = swg_mode_choice(scheme, transition->type, mode, lepton);
                if (!other || other->name == choice->name)
                    return NULL;
            }
        }
    }
    return other;
}

void swg_warn_of_hidden_keys(const swage_run *run, const swg_scheme *scheme) {
    SWG_EACH(choice, scheme->choices) {
        const swg_choice *other = swg_asks_for_spin(choice) ? NULL : hidden_by(run, scheme, choice);
        if (other)
            swg_log(
                run, SWAGE_WARNING,
                "'%s: %s' has no effect in the scheme %s: '%s: %s' wins over it. Give keys that "
                "do not overlap",
                choice->key, choice->name, scheme->name, other->key, other->name);
    }
}
