/* What the commands of a decay file share while it is read. */
#ifndef SWG_EVTGEN_READER_H
#define SWG_EVTGEN_READER_H

#include "io/evtgen/words.h"

typedef struct swg_dec_reader {
    swg_dec_table *table;
    const swg_registry *registry;
    const char *file;
    swg_words words;
    swg_map model_aliases;             /* of this file, each an entry without its decay and place */
    SWG_ARRAY(const char *) statement; /* the words up to a semicolon */
    SWG_ARRAY(swg_dec_line) block;
    swg_text text;
} swg_dec_reader;

/* Takes the next word as the name of a particle, which need not be defined. */
swage_status swg_dec_read_name(swg_dec_reader *reader, swg_dec_name **name);

/* The commands that make or change lines. Each reads what follows its word. */
swage_status swg_dec_decay(swg_dec_reader *reader);
swage_status swg_dec_conjugate_decay(swg_dec_reader *reader);
swage_status swg_dec_copy_decay(swg_dec_reader *reader);
swage_status swg_dec_remove_decay(swg_dec_reader *reader);
swage_status swg_dec_model_alias(swg_dec_reader *reader);

#endif
