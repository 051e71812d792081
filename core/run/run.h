/* The struct of a run. Every folder from settings/ up may read it; the functions that work on its
 * parts are declared in those folders. */
#ifndef SWG_RUN_H
#define SWG_RUN_H

#include <swage/plugin.h>
#include <swage/swage.h>

#include "base/map.h"
#include "event/vertex.h"
#include "run/switches.h"
#include "tensor/transform.h"

/* The two sides of a weight, as indices into the arrays that have an entry for each. */
enum swg_side { SWG_SIDE_NUMERATOR, SWG_SIDE_DENOMINATOR, SWG_SIDES };

/* A vertex string, with what swage_expand_vertex gives for it. */
typedef struct swg_pattern {
    const char *text;
    const int32_t *vertices;
} swg_pattern;

/* One call of swage_include or swage_forbid. */
typedef struct swg_rule {
    const swg_pattern *patterns;
    size_t n;
} swg_rule;

typedef SWG_ARRAY(swg_rule) swg_rules;

typedef struct swg_choice {
    const char *key, *name;      /* "BD*", "BGL_1" */
    const int32_t *hadrons;      /* what swage_expand_transition gives for the key, or NULL */
    unsigned leptons;            /* the set of those that the key names; see settings/keys.h */
    const int32_t *parents;      /* if the key is a lone particle: its codes, then 0; else NULL */
    const struct swg_line *line; /* if `name` is a generator's line and not a class; else NULL */
} swg_choice;

typedef struct swg_scheme {
    const char *name;              /* interned */
    SWG_ARRAY(swg_choice) choices; /* in the byte order of their keys */
} swg_scheme;

/* A specialization on one space. */
typedef struct swg_specialization {
    const char *name;              /* interned */
    swg_substitution substitution; /* from the space to "SPACE@NAME", which may have no parameter */
    swage_complex *vectors;        /* [origin, then each coordinate][coefficient of the space] */
} swg_specialization;

/* Something that went into the run's results. */
typedef struct swg_credit {
    const char *kind; /* "plugin" or "citation" */
    const char *name; /* the plugin's name, or the citation's key */
    const char *text; /* its version, or its BibTeX entry */
} swg_credit;

/* A column of a space that a scheme's form factors leave at zero. */
typedef struct swg_blind_spot {
    const char *scheme, *class_key;
    const swg_axis *axis;
    size_t column;
} swg_blind_spot;

/* A part of the run that another folder defines and owns. */
typedef struct swg_attachment {
    void *data;
    void (*release)(void *data);
} swg_attachment;

struct swage_run {
    swg_arena arena; /* names and settings; only for calls that change the run, or under `lock` */
    swg_map names;
    pthread_mutex_t lock; /* held while a batch makes a plan, or adds rates or credits */
    swage_isa isa;
    bool started;
    bool is_restoring;   /* a saved header is being applied, one setting after another */
    unsigned generation; /* counts the changes that make plans stale */

    struct swg_log *log;
    struct swg_registry *registry;
    swg_axes *axes;
    swage_point *points[SWG_SIDES];

    /* What a header card holds. */
    swg_rules included, forbidden;
    SWG_ARRAY(swg_pattern) phase_space[SWG_SIDES];
    SWG_ARRAY(swg_scheme) schemes;
    swg_scheme input_scheme;
    SWG_ARRAY(swg_specialization) specializations;
    SWG_ARRAY(const char *) weight_specializations; /* interned */

    /* What an option card holds. */
    double switches[SWG_SWITCHES];
    double unit; /* of momenta, in GeV */
    struct swg_options *options;
    const char *place; /* "card.yml:12" while a card is read, for messages that come later */

    /* Results. */
    struct swg_histograms *histograms;  /* NULL until there is one */
    SWG_ARRAY(struct swg_rate *) rates; /* in the order of swg_rate_compare */
    swg_arena rate_arena;
    SWG_ARRAY(swg_credit) credits; /* by kind and name */
    SWG_ARRAY(swg_blind_spot) blind_spots;

    swg_attachment lines;       /* a generator's models with their arguments */
    swg_attachment corrections; /* their prepared parameters */
    swg_attachment generator;   /* the decay files of the denominator */
    swg_attachment provenance;  /* cards and inputs, for run files */
    swg_attachment columns;     /* how to read a table */
    swg_attachment reader;      /* the caller's, for tables in files that the library cannot read */
    swg_attachment output;      /* which results each event is to get */
};

static inline bool swg_switch(const swage_run *run, enum swg_switch which) {
    return run->switches[which] != 0;
}

/* Returns the run's one copy of a text, which lasts as long as the run. Such a text is called
 * interned, and two of them can be compared as pointers. NULL: out of memory. The function takes
 * the run's lock, so any thread may call it. */
const char *swg_intern(swage_run *run, const char *text);

static inline swage_side swg_public_side(enum swg_side side) {
    return side == SWG_SIDE_NUMERATOR ? SWAGE_NUMERATOR : SWAGE_DENOMINATOR;
}

#endif
