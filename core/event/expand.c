/* Vertex strings such as "BD*TauNu", and the hadronic strings that schemes have as keys. */
#include "base/array.h"
#include "base/map.h"
#include "base/nearest.h"
#include "base/number.h"
#include "base/text.h"
#include "event/codes.h"
#include "event/declared.h"
#include "event/spelling.h"
#include "event/tree.h"
#include "event/vertex.h"

enum { MAX_WORK = 2000000 /* particles, over all combinations that are tried */ };

typedef struct piece {
    swg_name name;
    size_t choice; /* among its codes */
    size_t twin;   /* the last daughter before it with the same name, or 0 */
} piece;

typedef struct expansion {
    const swg_particles *particles;
    bool hadronic;
    SWG_ARRAY(piece) pieces;
    const char *unknown; /* where a piece that is no name starts */
    size_t work;
    swg_map seen;
    SWG_ARRAY(int32_t) codes;
} expansion;

static bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }
static bool is_small(char c) { return c >= 'a' && c <= 'z'; }

static size_t piece_length(const char *at) {
    if (strncmp(at, "K0", 2) == 0 && (at[2] == 'S' || at[2] == 'L') && !is_small(at[3]))
        return 3;
    size_t n = 1;
    while (at[n] && !is_capital(at[n]) && at[n] != '(')
        n++;
    return n;
}

static bool read_name(const swg_particles *particles, const char *at, size_t length,
                      swg_name *name) {
    const swg_name *found = swg_find_any_name(particles, at, length);
    if (found) {
        *name = *found;
        return true;
    }
    int64_t code = 0;
    const char *last = at + length - 1;
    if (*at != '(' || *last != ')' || swg_parse_integer(at + 1, last, &code) != last)
        return false;
    *name = (swg_name){.codes = {swg_usual_code(particles, (int32_t)code)}};
    return code != 0 && code >= -INT32_MAX && code <= INT32_MAX;
}

/* Adds the pieces of a text, or stops at an unknown one. */
static swage_status add_pieces(expansion *x, const char *text) {
    for (size_t length = 0; *text; text += length) {
        piece next = {0};
        length = piece_length(text);
        if (!read_name(x->particles, text, length, &next.name)) {
            x->unknown = text;
            return SWAGE_OK;
        }
        if (x->pieces.n == SWG_MAX_PARTICLES)
            return swg_fail(SWAGE_LIMIT, "it has more than %d particles", SWG_MAX_PARTICLES);
        for (size_t i = 1; i < x->pieces.n; i++)
            if (next.name.text && x->pieces.at[i].name.text == next.name.text)
                next.twin = i;
        SWG_NEED(SWG_PUSH(x->pieces, next));
    }
    return SWAGE_OK;
}

/* Electric charge, baryon number and the three lepton flavours. */
static bool conserves(const int32_t *pdg, size_t n) {
    int sums[5] = {0};
    for (size_t i = 0; i < n; i++) {
        const int side = i == 0 ? -1 : 1;
        sums[0] += side * swage_three_charge(pdg[i]);
        sums[1] += side * swage_baryon_number(pdg[i]);
        if (swg_is_lepton(pdg[i]))
            sums[2 + (swg_unsigned_code(pdg[i]) - 11) / 2] += pdg[i] < 0 ? -side : side;
    }
    return !(sums[0] | sums[1] | sums[2] | sums[3] | sums[4]);
}

static swage_status add_vertex(expansion *x, int32_t *pdg, size_t n) {
    swg_vertex_sort(pdg, n);
    while (x->hadronic && n > 1 && !swg_is_hadron(pdg[n - 1]))
        n--;
    if (swg_map_find(&x->seen, pdg, n * sizeof *pdg))
        return SWAGE_OK;
    SWG_TRY(swg_map_put(&x->seen, pdg, n * sizeof *pdg, x));
    for (size_t i = 0; i <= n; i++)
        SWG_NEED(SWG_PUSH(x->codes, i < n ? pdg[i] : 0));
    return SWAGE_OK;
}

/* Counts like an odometer. A daughter never falls behind its twin, which would only repeat a
 * vertex. After the last combination it gives false, and is back at the first. */
static bool next_combination(piece *pieces, size_t n) {
    size_t i = n;
    while (i > 0 && !pieces[i - 1].name.codes[pieces[i - 1].choice + 1])
        i--;
    if (i > 0)
        pieces[i - 1].choice++;
    for (size_t j = i; j < n; j++)
        pieces[j].choice = pieces[j].twin ? pieces[pieces[j].twin].choice : 0;
    return i > 0;
}

static swage_status add_combinations(expansion *x) {
    const size_t n = x->pieces.n;
    int32_t pdg[SWG_MAX_PARTICLES];
    for (bool more = n > 1; more; more = next_combination(x->pieces.at, n)) {
        x->work += n;
        if (x->work > MAX_WORK)
            return swg_fail(SWAGE_LIMIT, "it stands for too many vertices: give more charges");
        for (size_t i = 0; i < n; i++)
            pdg[i] = x->pieces.at[i].name.codes[x->pieces.at[i].choice];
        if (conserves(pdg, n))
            SWG_TRY(add_vertex(x, pdg, n));
    }
    return SWAGE_OK;
}

/* Finding no vertex is no failure here. */
static swage_status expand(expansion *x, const char *text) {
    static const char *const left_out[] = {"", "W", "Nu"};
    while (*text && !is_capital(*text) && !is_small(*text) && *text != '(')
        text++;
    SWG_TRY(add_pieces(x, text));
    const size_t n = x->pieces.n;
    for (size_t i = 0; !x->unknown && i < (x->hadronic ? 3U : 1U); i++) {
        x->pieces.n = n;
        SWG_TRY(add_pieces(x, left_out[i]));
        SWG_TRY(add_combinations(x));
    }
    return SWAGE_OK;
}

static void release(expansion *x) {
    SWG_RELEASE(x->pieces);
    SWG_RELEASE(x->codes);
    swg_map_release(&x->seen);
}

static bool is_valid(const expansion *like, const char *text) {
    expansion x = {
        .particles = like->particles, .hadronic = like->hadronic, .work = MAX_WORK - MAX_WORK / 50};
    const bool valid = expand(&x, text) == SWAGE_OK && x.codes.n > 0;
    release(&x);
    return valid;
}

static const char *noun(const expansion *x) { return x->hadronic ? "transition" : "vertex"; }

static swage_status refuse_piece(const expansion *x, const char *text) {
    swg_guesses guesses;
    SWG_TRY(swg_guess_spelling(x->particles, text, &guesses));
    for (size_t i = 0; i < guesses.n; i++) {
        if (is_valid(x, guesses.at[i].text)) {
            swg_nearest nearest = {.wanted = text};
            swg_nearest_offer(&nearest, guesses.at[i].text);
            return swg_unknown(&nearest, "%s", noun(x));
        }
    }
    char name[32];
    swg_format(name, sizeof name, "%.*s", (int)piece_length(x->unknown), x->unknown);
    swg_nearest nearest = {.wanted = name};
    for (size_t i = 0; swg_any_name(x->particles, i); i++)
        swg_nearest_offer(&nearest, swg_any_name(x->particles, i));
    return swg_unknown(&nearest, "particle in the %s '%.200s'", noun(x), text);
}

static swage_status refuse_decay(const expansion *x, const char *text) {
    static const char *const forgotten[] = {"Nu", "NuNu"};
    char guess[128], advice[sizeof guess + 32] = "";
    for (size_t i = 0; i < 2 && !advice[0]; i++)
        if (swg_format(guess, sizeof guess, "%s%s", text, forgotten[i]) < (int)sizeof guess &&
            !x->hadronic && x->pieces.n > 1 && is_valid(x, guess))
            swg_format(advice, sizeof advice, "; did you mean '%s'?", guess);
    return swg_fail(SWAGE_UNKNOWN,
                    "unknown %s: '%.200s' is no decay that conserves charge, baryon number and "
                    "lepton flavour%s",
                    noun(x), text, advice);
}

static swage_status expand_or_refuse(expansion *x, const char *text, int32_t **codes) {
    SWG_TRY_AT(expand(x, text), "the %s '%.200s'", noun(x), text);
    if (x->unknown)
        return refuse_piece(x, text);
    if (x->codes.n == 0)
        return refuse_decay(x, text);
    SWG_NEED(SWG_PUSH(x->codes, 0));
    *codes = x->codes.at;
    x->codes.at = NULL;
    return SWAGE_OK;
}

static swage_status expand_string(expansion x, const char *text, int32_t **codes) {
    *codes = NULL;
    const swage_status status = expand_or_refuse(&x, text, codes);
    release(&x);
    return status;
}

swage_status swg_expand_vertex(const swg_particles *particles, const char *text,
                               int32_t **vertices) {
    return expand_string((expansion){.particles = particles}, text, vertices);
}

swage_status swg_expand_transition(const swg_particles *particles, const char *text,
                                   int32_t **transitions) {
    return expand_string((expansion){.particles = particles, .hadronic = true}, text, transitions);
}

swage_status swage_expand_vertex(const char *text, int32_t **vertices) {
    SWG_REQUIRE(text && vertices);
    return swg_expand_vertex(NULL, text, vertices);
}

swage_status swage_expand_transition(const char *text, int32_t **transitions) {
    SWG_REQUIRE(text && transitions);
    return swg_expand_transition(NULL, text, transitions);
}
