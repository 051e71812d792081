/* The words of one of EvtGen's files. */
#ifndef SWG_EVTGEN_WORDS_H
#define SWG_EVTGEN_WORDS_H

#include "io/evtgen/table.h"

/* Start with swg_words_open. */
typedef struct swg_words {
    swg_text text;
    char *at;
    unsigned line;      /* of `at` */
    unsigned word_line; /* of the last word that was taken */
    bool has_semicolon; /* which ended the last word, and is the next one */
    char comment;       /* the character that ends a line */
    swg_digest *digest; /* receives each word */
} swg_words;

/* Decodes a file as editors may have saved it. Release the words even after a failure. */
swage_status swg_words_open(swg_words *words, const void *bytes, size_t n, char comment,
                            swg_digest *digest);
void swg_words_release(swg_words *words);

/* Takes the next word, which lasts as long as `words`. `*word` is NULL at the end of the file. */
swage_status swg_words_next(swg_words *words, const char **word);

/* The same, where the end of the file is an error. `what` completes "the file ends before ...". */
swage_status swg_words_need(swg_words *words, const char *what, const char **word);

/* Takes a word that is a finite number, and nothing else. */
swage_status swg_words_number(swg_words *words, const char *what, double *number);

/* Takes a whole number from `least` to `most`. */
swage_status swg_words_integer(swg_words *words, const char *what, int32_t least, int32_t most,
                               int32_t *number);

#endif
