/* Guesses at what a misspelt vertex string was meant to be. */
#ifndef SWG_SPELLING_H
#define SWG_SPELLING_H

#include "base/error.h"
#include "event/declared.h"

enum { SWG_GUESSES = 24 };

typedef struct swg_guess {
    char text[64];
    unsigned cost;
} swg_guess;

typedef struct swg_guesses {
    swg_guess at[SWG_GUESSES]; /* the nearest first */
    size_t n;
} swg_guesses;

/* The strings of particle names that are nearest to a text; none if all are far. */
swage_status swg_guess_spelling(const swg_particles *particles, const char *text,
                                swg_guesses *guesses);

#endif
