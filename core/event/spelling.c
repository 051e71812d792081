/* A beam search: for each leading part of the text it keeps the nearest strings of names, and
 * extends these by every name that resembles what comes next. */
#include "event/spelling.h"

#include <stdlib.h>

#include "base/nearest.h"
#include "base/text.h"

/* Costs are those of swg_nearest: 4 for an edit, 1 for a wrong case. */
enum { LONGEST = 40, SLACK = 2 /* letters */, MAX_NAME_COST = 8, MAX_COST = 12 };

/* Copies the text with the usual ways to write an asterisk replaced; false if it is too long. */
static bool normalize(const char *text, char out[LONGEST + 1]) {
    size_t n = 0;
    for (; *text && n < LONGEST; n++) {
        const size_t star = strncmp(text, "star", 4) == 0 ? 4 : strncmp(text, "st", 2) == 0 ? 2 : 0;
        out[n] = star ? '*' : *text;
        text += star ? star : 1;
    }
    out[n] = 0;
    return !*text;
}

/* Of two at one cost, the shorter string is the more general. */
static bool better(const swg_guess *a, const swg_guess *b) {
    return a->cost != b->cost ? a->cost < b->cost : strlen(a->text) < strlen(b->text);
}

static void keep(swg_guesses *beam, const swg_guess *guess) {
    size_t at = 0;
    while (at < beam->n && strcmp(beam->at[at].text, guess->text) != 0)
        at++;
    if (at == SWG_GUESSES)
        at--;
    if (at == beam->n)
        beam->n++;
    else if (!better(guess, &beam->at[at]))
        return;
    for (; at > 0 && better(guess, &beam->at[at - 1]); at--)
        beam->at[at] = beam->at[at - 1];
    beam->at[at] = *guess;
}

/* The piece has the name's characters in some case and order, all but one at most. */
static bool resembles(const char *piece, const char *name) {
    size_t n = 0, missing = 0;
    for (; name[n] && missing < 2; n++)
        missing += !strchr(piece, name[n]) && !strchr(piece, name[n] ^ ('a' - 'A'));
    return missing < 2 && missing < n;
}

static void extend(const swg_guesses *from, const char *piece, const char *name, swg_guesses *to) {
    swg_nearest nearest = {.wanted = piece};
    swg_nearest_offer(&nearest, name);
    if (nearest.distance > MAX_NAME_COST)
        return;
    for (size_t i = 0; i < from->n && from->at[i].cost + nearest.distance <= MAX_COST; i++) {
        swg_guess guess = from->at[i];
        const size_t used = strlen(guess.text), added = strlen(name);
        if (used + added >= sizeof guess.text)
            continue;
        memcpy(guess.text + used, name, added + 1);
        guess.cost += nearest.distance;
        keep(to, &guess);
    }
}

swage_status swg_guess_spelling(const swg_particles *particles, const char *text,
                                swg_guesses *guesses) {
    char plain[LONGEST + 1], piece[LONGEST + 1];
    guesses->n = 0;
    if (!normalize(text, plain))
        return SWAGE_OK;
    const size_t n = strlen(plain);
    swg_guesses *beams = calloc(n + 1, sizeof *beams);
    SWG_NEED(beams);
    beams[0].n = 1;
    for (size_t at = 0; at < n; at++) {
        const char *name = NULL;
        for (size_t i = 0; beams[at].n > 0 && (name = swg_any_name(particles, i)); i++) {
            const size_t length = strlen(name);
            for (size_t k = length > SLACK ? length - SLACK : 1; k <= length + SLACK && at + k <= n;
                 k++) {
                memcpy(piece, plain + at, k);
                piece[k] = 0;
                if (resembles(piece, name))
                    extend(&beams[at], piece, name, &beams[at + k]);
            }
        }
    }
    *guesses = beams[n];
    free(beams);
    return SWAGE_OK;
}
