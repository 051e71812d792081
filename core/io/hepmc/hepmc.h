/* The inside of the HepMC reader: hepmc.c has the file, event.c the lines of an event, and
 * weights.c the names of the weights. hepevt.c reads the older format HEPEVT. */
#ifndef SWG_HEPMC_H
#define SWG_HEPMC_H

#include "base/arena.h"
#include "event/genealogy.h"
#include "io/hepmc/fields.h"
#include "io/source.h"

/* docs/input.md states these. */
enum {
    SWG_HEPMC_MAX_LINE = 1 << 20,   /* bytes */
    SWG_HEPMC_MAX_EVENT = 64 << 20, /* bytes */
    SWG_HEPMC_MAX_PARTICLES = 250000,
    SWG_HEPMC_MAX_COLUMNS = 256,
    SWG_HEPMC_MAX_WEIGHTS = 100 /* further ones are checked, and make no column */
};

typedef struct swg_hepmc_vertex {
    int32_t barcode, index;
} swg_hepmc_vertex;

/* The event that is being read. Start from {0} with the first three members. */
typedef struct swg_hepmc_event {
    swg_sink *sink;
    const swage_run *run;
    size_t nominal; /* the place of the base weight, by the last line of names in version 3 */
    swg_genealogy graph;
    uint64_t line; /* the present one; a failure may set it back */

    int version; /* 2 or 3; 0 between events */
    uint64_t first_line;
    int32_t stated_vertices, stated_particles;
    int32_t orphans_left, particles_left; /* of the last vertex, in version 2 */
    double unit;
    SWG_ARRAY(double) weights;
    size_t own_nominal;                   /* `nominal`, unless the event names its weights itself */
    SWG_ARRAY(uint64_t) lines;            /* of each particle */
    SWG_ARRAY(swg_hepmc_vertex) barcodes; /* in version 2 */
    SWG_ARRAY(bool) listed;               /* in version 3: whether each vertex has had a V line */
    SWG_ARRAY(const char *) columns;
    SWG_ARRAY(double) values;
    swg_arena names; /* of attributes */
    char weight_names[SWG_HEPMC_MAX_WEIGHTS][sizeof "weight_99"];
} swg_hepmc_event;

/* Reads the line at *at, which ends with a newline before `end`, and moves on to that newline. An
 * E line hands the event before it to the sink, as finishing does. */
swage_status swg_hepmc_read_line(swg_hepmc_event *event, const char **at, const char *end);
swage_status swg_hepmc_finish_event(swg_hepmc_event *event);

void swg_hepmc_release(swg_hepmc_event *event);

/* Cuts before the first line that starts with "E " after the source's target. */
swage_status swg_cut_between_events(swg_source *source, swg_chunk *chunk);

/* The error for an event with too many particles. */
swage_status swg_refuse_large_event(void);

/* Reads px, py, pz, the energy and the mass. */
static inline void swg_read_momentum_fields(swg_fields *f, swg_track *track) {
    enum { SINGLE_PRECISION_LENGTH = sizeof "1.2345678e+00" - 1 };
    track->p[1] = swg_real_field(f, "px");
    track->p[2] = swg_real_field(f, "py");
    track->p[3] = swg_real_field(f, "pz");
    swg_has_field(f);
    const char *const before = f->at;
    track->p[0] = swg_real_field(f, "the energy");
    track->few_digits = f->at - before < SINGLE_PRECISION_LENGTH;
    track->mass = swg_real_field(f, "the mass");
}

/* ---- The names of weights. Each function takes the fields after the line's letter. ---- */

/* Whether a W line has names, and not numbers. */
bool swg_has_weight_names(swg_fields fields);

/* Returns the place of the nominal weight by a W line of version 3, or by an N line of version 2.
 * It is 0 if no name says so, and then a run that is not NULL gets a warning if that is in doubt.
 */
size_t swg_nominal_of_run(swg_fields fields, const swage_run *run);
size_t swg_nominal_of_event(swg_fields fields, const swage_run *run);

#endif
