/* The table of decays that EvtGen builds from a particle table and its decay files. */
#ifndef SWG_EVTGEN_TABLE_H
#define SWG_EVTGEN_TABLE_H

#include "base/digest.h"
#include "settings/generator.h"

/* docs/generator.md states these limits. */
enum {
    SWG_DEC_MAX_BYTES = 8 << 20,   /* of one file */
    SWG_DEC_MAX_MEMORY = 64 << 20, /* of all lines, which a few commands can copy many times */
    SWG_DEC_MAX_WORD = 255,
    SWG_DEC_MAX_DAUGHTERS = 32,
    SWG_DEC_MAX_NAMES = 20000,
    SWG_DEC_MAX_FILES = 64
};

typedef struct swg_dec_line {
    swg_file_line entry;
    double fraction;
    struct swg_dec_name **daughters;
    size_t n_daughters, n_photons;
    uint64_t signature; /* of the daughters but the photons; see swg_dec_signature */
    bool radiates;      /* it has the flag PHOTOS */
    const struct swg_dec_name *unknown; /* a daughter that has no code, or NULL */
} swg_dec_line;

/* A name of the particle table, an alias, or a name that a file uses and nothing defines. */
typedef struct swg_dec_name {
    const char *text;
    swg_species *species; /* NULL for a name that nothing defines */
    bool is_alias, is_signal;
    struct swg_dec_name *conjugate; /* where ChargeConj has set it */
    struct swg_dec_name *next;      /* with the same code; the table's name comes first */
    swg_dec_line *lines;
    size_t n_lines;
} swg_dec_name;

typedef enum swg_dec_radiation {
    SWG_RADIATION_BY_LINE,
    SWG_RADIATION_EVERYWHERE,
    SWG_RADIATION_NOWHERE
} swg_dec_radiation;

/* Start from {0}. */
typedef struct swg_dec_table {
    SWG_ARRAY(swg_dec_name *) names;
    swg_map by_text, by_code;
    swg_map symbols; /* of Define */
    const swg_dec_name *first_alias;
    swg_dec_radiation radiation;
    bool has_signal_pairs; /* some line makes two signal particles at once */
    size_t memory;         /* that lines have taken */
    swg_digest digest;     /* of all words that were read */
    swg_arena arena;
} swg_dec_table;

void swg_dec_release(swg_dec_table *table);

/* ---- Names ---- */

/* These two return NULL if there is none. */
swg_dec_name *swg_dec_find(const swg_dec_table *table, const char *text);
swg_dec_name *swg_dec_find_code(const swg_dec_table *table, int32_t pdg);

/* Adds a name, in the place of any with that text. `species` may be NULL. */
swage_status swg_dec_add(swg_dec_table *table, const char *text, swg_species *species,
                         swg_dec_name **name);

/* Finds a name, or adds it as one that nothing defines. */
swage_status swg_dec_need(swg_dec_table *table, const char *text, swg_dec_name **name);

/* Returns NULL for an alias that needs ChargeConj and has none. */
swg_dec_name *swg_dec_conjugate(const swg_dec_table *table, swg_dec_name *name);

static inline int32_t swg_dec_code(const swg_dec_name *name) {
    return name->species ? name->species->pdg : 0;
}

/* A set of daughters has the sum of these numbers as its signature. */
static inline uint64_t swg_dec_signature(int32_t pdg) {
    const uint64_t mixed = (uint64_t)(uint32_t)pdg * 0x9E3779B97F4A7C15U;
    return (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9U;
}

/* ---- Filling the table; each message starts with the file's name ---- */

typedef struct swg_dec_particle {
    const char *name;
    int32_t pdg;
    double mass, width, range;
    int three_charge, two_spin;
} swg_dec_particle;

/* The particles of EvtGen 2.2.3. The list ends with a row that has no name. */
extern const swg_dec_particle swg_dec_particles[];

swage_status swg_dec_add_default_particles(swg_dec_table *table);

/* These two take the n bytes of a file, which messages call `file`. */
swage_status swg_dec_read_particles(swg_dec_table *table, const swage_run *run, const char *file,
                                    const void *bytes, size_t n);
swage_status swg_dec_read_decays(swg_dec_table *table, const swage_run *run, const char *file,
                                 const void *bytes, size_t n);

/* After the last file: prefers this name and its conjugate at the head of a tree. */
swage_status swg_dec_mark_signal(swg_dec_table *table, const char *text);

/* ---- Looking up ---- */

/* Its `release` frees a table that calloc has given. */
extern const swg_table_calls swg_dec_calls;

#endif
