/* Choosing among the processes of an event: by a name, a place or a vertex. */
#ifndef SWG_SELECTION_H
#define SWG_SELECTION_H

#include "engine/batch.h"

typedef struct swg_process_choice {
    const char *name;  /* of a head in the card's `Columns` */
    size_t place;      /* among the event's accepted processes, from 1; or 0 */
    int32_t *vertices; /* what the name stands for as a vertex string, or NULL */
} swg_process_choice;

/* Whether `which` is a place or a vertex string, and so needs no table to give it a meaning. */
bool swg_selects_without_names(const swage_run *run, const char *which);

/* Reads `which`, which must outlast the selection. Release that even after a failure.
 * SWAGE_UNKNOWN: it is no place and no vertex string, and the batch's processes have no names. */
swage_status swg_choose_process(const swage_batch *batch, const char *which,
                                swg_process_choice *selection);
void swg_process_choice_release(swg_process_choice *selection);

/* Whether the event's process at `index`, counted from 0, is meant. */
bool swg_is_selected(const swg_process_choice *selection, const swage_batch *batch,
                     const swg_event *event, size_t index);

enum { SWG_SELECTION_SIZE = 256 };

/* Splits a name such as "Bsig:w". Returns the observable, and writes what stands before it to
 * `which`; or returns -1 if the name has another form. */
int swg_split_observable(const char *of, char which[SWG_SELECTION_SIZE]);

#endif
