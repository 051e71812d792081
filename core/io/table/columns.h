/* The card's `Columns` section: how a row of a table becomes decay trees. */
#ifndef SWG_COLUMNS_H
#define SWG_COLUMNS_H

#include <math.h>

#include "run/run.h"

enum { SWG_MAX_DESCRIBED = 256 /* particles, over all alternatives */, SWG_ABSENT = -1 };

/* A column that something reads. All else knows it by its index among these. */
typedef struct swg_need {
    const char *name;
    swage_column_use use;
    const char *place; /* who asks for it: "card.yml:12" */
} swg_need;

typedef SWG_ARRAY(swg_need) swg_needs;

enum { SWG_E, SWG_PX, SWG_PY, SWG_PZ, SWG_PT, SWG_ETA, SWG_PHI, SWG_M, SWG_COMPONENTS };

/* The need of each component, or SWG_ABSENT. */
typedef struct swg_components {
    int at[SWG_COMPONENTS];
} swg_components;

/* A column on which the codes and parents of a row depend. */
typedef struct swg_selector {
    int need;
    enum swg_selector_kind { SWG_CODE, SWG_SIGN, SWG_FLAG } kind;
} swg_selector;

typedef struct swg_alternative {
    int flag; /* a selector */
    int32_t value;
    bool otherwise; /* for the values that no other alternative of the flag has */
} swg_alternative;

/* Where a particle's momentum comes from. */
enum swg_momentum_origin { SWG_FROM_COLUMNS, SWG_FROM_PARENT, SWG_FROM_DAUGHTERS };

typedef struct swg_described {
    const char *name, *parent; /* `parent` is NULL for a head */
    const char *place;
    int alternative; /* or SWG_ABSENT, if it is in all */
    enum swg_momentum_origin origin;
    swg_components momentum;
    int32_t constant;         /* the code, unless a column has it */
    int code, sign;           /* selectors, or SWG_ABSENT */
    bool opposite;            /* to that sign */
    const int32_t *decays_if; /* NULL; or the codes, up to a 0, with which it has its daughters */
} swg_described;

/* A whole event record in each row: the need of each of its arrays, or SWG_ABSENT. */
typedef struct swg_record {
    swg_components momentum;
    int code, status;
    int mother;            /* or else the next three */
    int begin, end, index; /* the range of the daughters; among the entries of `index`, if given */
    double first_index;
} swg_record;

typedef struct swg_columns {
    swg_arena arena;
    swg_needs needs;
    SWG_ARRAY(swg_selector) selectors;
    SWG_ARRAY(swg_alternative) alternatives;
    SWG_ARRAY(swg_described) particles;
    SWG_ARRAY(int) ids, kept;
    int weight, mother; /* SWG_ABSENT without a base weight, and without photon arrays */
    swg_components photon;
    bool has_record, lost_photons;
    swg_record record;
    double *empty; /* the codes that mark an empty slot, beside 0 and NaN */
    size_t n_empty;
    double unit;  /* in GeV; 0 for the run's */
    char decimal; /* the mark; 0 if the file is to tell */
    enum swg_precision { SWG_ANY_PRECISION, SWG_SINGLE, SWG_DOUBLE } precision;
} swg_columns;

static inline bool swg_has_arrays(const swg_columns *c) {
    return c->has_record || c->mother != SWG_ABSENT;
}

/* Whether a cell with a code marks an empty slot. */
static inline bool swg_is_empty(const swg_columns *c, double cell) {
    for (size_t i = 0; i < c->n_empty; i++)
        if (cell == c->empty[i])
            return true;
    return isnan(cell);
}

#define SWG_NOT_WHOLE INT32_MIN

/* Returns a cell as an integer, or SWG_NOT_WHOLE. */
static inline int32_t swg_whole_number(double cell) {
    return fabs(cell) <= INT32_MAX && (int32_t)cell == cell ? (int32_t)cell : SWG_NOT_WHOLE;
}

/* NULL if the run has no such section. */
static inline const swg_columns *swg_columns_of(const swage_run *run) { return run->columns.data; }

/* Fails unless `process` can name a decay of an event, as swage_batch_weights_of takes it. */
swage_status swg_check_process_name(const swage_run *run, const char *process);

/* Finds or adds a need. It keeps the pointers. */
swage_status swg_add_need(swg_needs *needs, swg_need need, int *index);

/* ---- Binding to a table ---- */

struct swg_sink;

/* What a run reads of a table: the section's needs, followed by those of the histograms. It points
 * into the run. Start from {0}. */
typedef struct swg_binding {
    const swg_columns *columns;
    swg_needs needs;
    SWG_ARRAY(int) offered;        /* the needs that events carry as their columns */
    SWG_ARRAY(const char *) truth; /* observables that an axis names without a prefix */
    size_t *positions;             /* of each need in the table, once it is bound */
} swg_binding;

/* SWAGE_STATE if the run has no `Columns`. Release the binding even after a failure. */
swage_status swg_list_needs(const swage_run *run, swg_binding *binding);

/* Finds the needs among a table's names. A file must have the IDs too, and may have a name in other
 * letter case. */
swage_status swg_bind(swg_binding *binding, const char *const *names, size_t n, bool is_file);

/* In every locale. */
static inline char swg_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c | 0x20 : c); }

void swg_binding_release(swg_binding *binding);

/* Gives a sink all rows of a table in memory, which has its needed columns at the binding's
 * positions. Their forms are checked here. Messages number its rows from `rows_before`. */
swage_status swg_add_table_rows(const swage_run *run, const swg_binding *binding,
                                const swage_table *table, uint64_t rows_before,
                                struct swg_sink *sink);

#endif
