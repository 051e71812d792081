/* The inside of the HepMC reader: hepmc.c has the file, and hepmc_event.c the lines of an event. */
#ifndef SWG_HEPMC_H
#define SWG_HEPMC_H

#include "base/arena.h"
#include "event/genealogy.h"
#include "io/sink.h"

/* docs/hepmc.md states these. */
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

/* The event that is being read. Start from {0} with the sink, and what the run says. */
typedef struct swg_hepmc_event {
    swg_sink *sink;
    double default_unit;
    swg_genealogy graph;
    uint64_t line; /* the present one; a failure may set it back */

    int version; /* 2 or 3; 0 between events */
    uint64_t first_line;
    int32_t stated_vertices, stated_particles;
    int32_t orphans_left, particles_left; /* of the last vertex, in version 2 */
    double unit, base_weight;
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

#endif
