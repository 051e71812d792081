/* What made a run's results: the cards that were read and the inputs that were reweighted.
 *
 * Nothing here may depend on the time or on the number of threads: run files repeat to the bit. */
#ifndef SWG_PROVENANCE_H
#define SWG_PROVENANCE_H

#include "run/run.h"

typedef struct swg_card_text {
    const char *kind; /* "card" or "options" */
    const char *name; /* a path, or what messages call the text */
    const char *text;
} swg_card_text;

typedef struct swg_input {
    const char *name;
    uint64_t size, digest; /* of the content, after decompression; both 0 if not known */
    uint64_t ok, unmatched, failed;
} swg_input;

typedef struct swg_provenance {
    SWG_ARRAY(swg_card_text) cards; /* in the order of their last reading */
    SWG_ARRAY(swg_input) inputs;
    swg_map contents; /* from an input's size and digest to its name */
} swg_provenance;

/* Never NULL. */
const swg_provenance *swg_provenance_of(const swage_run *run);

/* Copies a text into the run; `name` may be NULL. A text is kept once. A fit may set options
 * without end, so past some thousand texts the newest takes the place of the one before it. */
swage_status swg_note_card(swage_run *run, const char *kind, const char *name, const char *text);

/* Copies an input into the run, and warns if one with the same content is there already. */
swage_status swg_note_input(swage_run *run, const swg_input *input);

/* Takes the inputs out of the provenance, for when the histograms are emptied. */
void swg_forget_inputs(swage_run *run);

#endif
