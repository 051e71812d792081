/* HEPEVT text, in the columns that HepMC3 writes:
 *
 *     E number particles
 *     status code mother mother daughter daughter px py pz E m
 *     x y z t
 *
 * The line of the position may be left out. Particles are numbered from 1 within the event. */
#include "io/hepmc/hepmc.h"

#include "base/system.h"
#include "io/repair/repair.h"

enum { PARTICLE_FIELDS = 11, POSITION_FIELDS = 4 };

/* The numbers of a particle's first and last mother or daughter; 0 for none. */
typedef struct range {
    int32_t first, last;
} range;

typedef struct relatives {
    range mothers, daughters;
} relatives;

typedef struct reader {
    swg_sink *sink;
    const swage_run *run;
    swg_genealogy graph;
    SWG_ARRAY(relatives) relatives;
    int32_t stated; /* particles; -1 before the first event */
    bool may_have_position;
} reader;

static size_t count_fields(swg_fields f) {
    size_t n = 0;
    for (; swg_has_field(&f); n++)
        swg_word_field(&f, "");
    return n;
}

static bool detect(const swage_run *run, const char *head, size_t n) {
    (void)run;
    const char *second = strchr(head, '\n');
    if (strncmp(head, "E ", 2) != 0 || !second || !strchr(second + 1, '\n'))
        return false;
    swg_fields event = {.at = head + 1, .end = head + n},
               particle = {.at = second + 1, .end = head + n};
    const bool fits = count_fields(event) == 2 && count_fields(particle) == PARTICLE_FIELDS;
    swg_int32_field(&particle, "");
    return fits && !particle.bad;
}

/* A particle's end vertex has its index. Several mothers share that of the first, which makes it no
 * decay. A writer may have filled in the daughters alone. */
static void link_particles(reader *r) {
    swg_track *tracks = r->graph.tracks.at;
    bool has_mothers = false;
    for (int32_t i = 0; i < r->stated; i++) {
        const range mothers = r->relatives.at[i].mothers;
        if (!mothers.first)
            continue;
        has_mothers = true;
        tracks[i].from = mothers.first - 1;
        if (mothers.last)
            tracks[mothers.last - 1].to = mothers.first - 1;
    }
    for (int32_t i = 0; !has_mothers && i < r->stated; i++) {
        const range daughters = r->relatives.at[i].daughters;
        const int32_t last = daughters.last > daughters.first ? daughters.last : daughters.first;
        for (int32_t k = daughters.first; k > 0 && k <= last; k++) {
            if (tracks[k - 1].from != SWG_NO_VERTEX) {
                tracks[i].to = tracks[k - 1].from;
                break;
            }
            tracks[k - 1].from = i;
        }
    }
}

static swage_status finish_event(reader *r) {
    if (r->stated < 0)
        return SWAGE_OK;
    if (r->graph.tracks.n != (size_t)r->stated)
        return swg_fail(SWAGE_INVALID,
                        "the HEPEVT event that ends here states %d particles, but has %zu",
                        r->stated, r->graph.tracks.n);
    r->graph.n_vertices = r->graph.tracks.n;
    link_particles(r);
    swage_event event = {.base_weight = 1};
    return swg_add_record(r->sink, r->run, &r->graph, &event, r->run->unit, 0);
}

static swage_status start_event(reader *r, swg_fields *f) {
    SWG_TRY(finish_event(r));
    swg_integer_field(f, INT64_MIN, INT64_MAX, "the event's number");
    const int64_t stated = swg_integer_field(f, 0, INT64_MAX, "the number of particles");
    if (stated > SWG_HEPMC_MAX_PARTICLES)
        return swg_refuse_large_event();
    r->stated = (int32_t)stated;
    r->graph.tracks.n = r->relatives.n = 0;
    r->may_have_position = false;
    return SWAGE_OK;
}

static range read_range(const reader *r, swg_fields *f, const char *what) {
    const int32_t first = (int32_t)swg_integer_field(f, 0, r->stated, what);
    return (range){first, (int32_t)swg_integer_field(f, 0, r->stated, what)};
}

static swage_status read_particle(reader *r, swg_fields *f) {
    if ((int64_t)r->graph.tracks.n >= r->stated)
        return swg_fail(SWAGE_INVALID, "the HEPEVT event has more particles than it states");
    swg_track track = {.from = SWG_NO_VERTEX, .to = (int32_t)r->graph.tracks.n};
    relatives own;
    track.status = swg_int32_field(f, "the status");
    track.pdg = swg_int32_field(f, "a PDG code");
    own.mothers = read_range(r, f, "a mother within the event");
    own.daughters = read_range(r, f, "a daughter within the event");
    swg_read_momentum_fields(f, &track);
    SWG_NEED(SWG_PUSH(r->graph.tracks, track) && SWG_PUSH(r->relatives, own));
    r->may_have_position = true;
    return SWAGE_OK;
}

static swage_status read_line(reader *r, swg_fields f) {
    if (!swg_has_field(&f))
        return SWAGE_OK;
    if (r->may_have_position && *f.at != 'E' && count_fields(f) == POSITION_FIELDS) {
        r->may_have_position = false;
        return SWAGE_OK;
    }
    SWG_TRY(swg_skip_character(&f, 'E') ? start_event(r, &f) : read_particle(r, &f));
    swg_no_more_fields(&f);
    return f.bad ? swg_fail(SWAGE_INVALID, "malformed HEPEVT line: expected %s", f.bad) : SWAGE_OK;
}

static swage_status parse(const swg_source *source, swg_chunk *chunk, swg_sink *sink) {
    reader r = {.sink = sink, .run = source->run, .stated = -1};
    const char *const end = chunk->bytes.at + chunk->bytes.n;
    swage_status status = SWAGE_OK;
    chunk->line = 0;
    for (const char *at = chunk->bytes.at; status == SWAGE_OK && at < end;
         at = swg_find_newline(at) + 1) {
        chunk->line++;
        status = read_line(&r, (swg_fields){.at = at, .end = end});
    }
    if (status == SWAGE_OK)
        status = finish_event(&r);
    swg_genealogy_release(&r.graph);
    SWG_RELEASE(r.relatives);
    return status;
}

const swg_source_kind swg_hepevt_kind = {
    .detect = detect, .cut = swg_cut_between_events, .parse = parse};
