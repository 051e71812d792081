/* The rates that a run holds. */
#ifndef SWG_RATES_H
#define SWG_RATES_H

#include "engine/factors.h"

enum { SWG_FLAT_NUMERATOR = 1, SWG_FLAT_DENOMINATOR = 2 };

/* A declaration of phase space may be refused inside an edge, so one vertex can have two rates. */
typedef struct swg_rate_key {
    swg_vertex vertex; /* canonical; no codes in a rate from one of Hammer's files */
    unsigned flat;     /* on which sides it is pure phase space */
    uint64_t line;     /* the ID of the decay file's line that is its denominator, or 0 */
} swg_rate_key;

/* The key of a vertex whose declarations of phase space are obeyed, without a line. */
swg_rate_key swg_declared_rate_key(const swage_run *run, swg_vertex vertex);

typedef struct swg_rate {
    swg_rate_key key;
    uint64_t id;         /* of the vertex */
    swg_factors factors; /* in GeV; the input scheme's depends on the coefficients too */
    const char *problem; /* why a scheme has no slot, or NULL */
    bool computed;       /* by this run, not loaded */
    bool stale;          /* a setting has changed since, so a new event has it computed again */
    unsigned generation; /* of the run, when it last looked for schemes that lack a slot */
} swg_rate;

int swg_rate_key_compare(swg_rate_key a, swg_rate_key b);
int swg_rate_compare(const swg_rate *a, const swg_rate *b);

/* The rate with the same key and ID, or NULL. */
const swg_rate *swg_find_same_rate(const swage_run *run, const swg_rate *rate);

/* The rate of a key or of its conjugate, with slots for the scheme and for the input scheme;
 * SWAGE_STATE, with the reason, if there is none. */
swage_status swg_find_rate(const swage_run *run, swg_rate_key key, const char *scheme,
                           const swg_rate **rate);

/* Copies a rate into the run, in the place of any with the same key and ID. */
swage_status swg_store_rate(swage_run *run, const swg_rate *rate);
void swg_forget_rates(swage_run *run);

/* Drops the rates that are stale and that the run has computed itself. */
void swg_drop_stale_rates(swage_run *run);

/* Computes the slots that a vertex's rate lacks. What cannot be computed is no failure here, but
 * the rate's `problem`. The caller holds the run's lock. */
swage_status swg_ensure_rate(swage_run *run, swg_rate_key key);

/* A vertex's width as a function of the mass of its daughter `pdg`, at the denominator's point. The
 * caller holds the run's lock, keeps the key's codes, and ends the scan even if its start fails. */
typedef struct integration swg_width_scan;
swage_status swg_start_scan(swage_run *run, swg_rate_key key, const swg_scheme *scheme, int32_t pdg,
                            swg_width_scan **scan);
swage_status swg_scan_width(swg_width_scan *scan, double mass, double *width);
void swg_end_scan(swg_width_scan *scan);

/* A rate's value in a scheme. The input scheme takes the denominator's point instead. */
swage_status swg_rate_value(const swage_run *run, const swg_rate *rate, const swage_point *point,
                            const char *scheme, const char *specialization, double *value);

/* The product of Gamma(old) / Gamma(new) over some vertices; an error if a Gamma(new) is 0. */
swage_status swg_rate_ratio(const swage_run *run, const swg_rate_key *keys, size_t n,
                            const swage_point *point, const char *scheme,
                            const char *specialization, double *ratio);

#endif
