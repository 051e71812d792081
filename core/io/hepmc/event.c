/* The lines of one HepMC event. Those that matter here are, in version 3 and in version 2:
 *
 *     E number vertices particles [@ position]
 *     V id status [incoming,...] [@ position]
 *     P id parent code px py pz E m status
 *     W weights          A id name value          U momenta lengths
 *
 *     E number mpi scale alphaQCD alphaQED process vertex vertices beam beam n seeds n weights
 *     V barcode id x y z t orphans outgoing n weights
 *     P barcode code px py pz E m status theta phi end_vertex n flows */
#include "io/hepmc/hepmc.h"

#include "base/system.h"
#include "base/text.h"
#include "engine/batch.h"
#include "io/repair/repair.h"

#define malformed(...) swg_fail(SWAGE_INVALID, __VA_ARGS__)

swage_status swg_refuse_large_event(void) {
    return swg_fail(SWAGE_LIMIT,
                    "the event has more than the limit of %d particles: keep only "
                    "the b hadrons and their decays",
                    SWG_HEPMC_MAX_PARTICLES);
}

/* ---- Lines of both versions ---- */

static swage_status add_column(swg_hepmc_event *e, const char *name, double value) {
    SWG_NEED(name && SWG_PUSH(e->columns, name) && SWG_PUSH(e->values, value));
    const swage_batch *batch = e->sink->batch;
    if (e->columns.n > SWG_HEPMC_MAX_COLUMNS || (batch && batch->columns.n > SWG_HEPMC_MAX_COLUMNS))
        return swg_fail(SWAGE_LIMIT,
                        "the events have more than the limit of %d numeric attributes "
                        "and weights: drop some",
                        SWG_HEPMC_MAX_COLUMNS);
    return SWAGE_OK;
}

static swage_status add_weight_column(swg_hepmc_event *e, size_t index) {
    char *name = e->weight_names[index];
    if (!*name)
        swg_format(name, sizeof e->weight_names[0], "weight_%zu", index);
    return add_column(e, name, e->weights.at[index]);
}

static swage_status read_weights(swg_hepmc_event *e, swg_fields *f) {
    for (e->weights.n = 0; !f->bad && swg_has_field(f);) {
        SWG_NEED(SWG_PUSH(e->weights, swg_real_field(f, "a weight")));
        if (e->weights.n > 1 && e->weights.n <= SWG_HEPMC_MAX_WEIGHTS)
            SWG_TRY(add_weight_column(e, e->weights.n - 1));
    }
    return SWAGE_OK;
}

/* If the nominal weight is not the first, the first becomes a column like the others. */
static swage_status take_base_weight(swg_hepmc_event *e, double *base_weight, swg_repairs *made) {
    const bool moves = e->own_nominal > 0 && e->own_nominal < e->weights.n &&
                       swg_may_repair(e->run, SWG_NOMINAL_WEIGHT, made);
    *base_weight = e->weights.n ? e->weights.at[moves ? e->own_nominal : 0] : 1;
    return moves ? add_weight_column(e, 0) : SWAGE_OK;
}

static void read_unit(swg_hepmc_event *e, swg_fields *f) {
    const char *const what = "GEV or MEV";
    const bool fits = swg_word_field(f, what) == 3;
    if (fits && memcmp(f->at - 3, "GEV", 3) == 0)
        e->unit = 1;
    else if (fits && memcmp(f->at - 3, "MEV", 3) == 0)
        e->unit = 1e-3;
    else
        swg_bad_field(f, what);
}

static inline void read_kinematics(swg_fields *f, swg_track *track) {
    track->pdg = swg_int32_field(f, "a PDG code");
    swg_read_momentum_fields(f, track);
    track->status = swg_int32_field(f, "the status");
}

/* ---- Version 3 ---- */

/* Vertex -k has the index k - 1. One without a line, which its daughters know by their mother's
 * id, comes after all those. */
static swage_status start_version_3(swg_hepmc_event *e, swg_fields *f) {
    const int64_t vertices = swg_integer_field(f, 0, INT64_MAX, "the number of vertices");
    const int64_t particles = swg_integer_field(f, 0, INT64_MAX, "the number of particles");
    if (f->bad)
        return SWAGE_OK;
    if (particles > SWG_HEPMC_MAX_PARTICLES)
        return swg_refuse_large_event();
    if (vertices > 2 * particles + 64)
        return malformed("the event states far more vertices than particles");
    e->stated_vertices = (int32_t)vertices;
    e->stated_particles = (int32_t)particles;
    e->graph.n_vertices = (size_t)(vertices + particles);
    SWG_NEED(SWG_RESERVE(e->graph.tracks, (size_t)particles) &&
             SWG_RESERVE(e->lines, (size_t)particles) &&
             SWG_RESERVE(e->listed, (size_t)vertices + 1));
    memset(e->listed.at, 0, (size_t)vertices);
    for (int64_t i = 0; i < particles; i++)
        e->graph.tracks.at[i].to = SWG_NO_VERTEX;
    return SWAGE_OK;
}

static swage_status read_vertex_3(swg_hepmc_event *e, swg_fields *f) {
    const char *const list = "a list of this event's particles in brackets";
    const int64_t id = swg_integer_field(f, -e->stated_vertices, -1, "the id of a stated vertex");
    swg_int32_field(f, "the status");
    if (!swg_skip_character(f, '['))
        swg_bad_field(f, list);
    if (f->bad)
        return SWAGE_OK;
    const int32_t vertex = (int32_t)(-id - 1);
    e->listed.at[vertex] = true;
    while (!swg_skip_character(f, ']')) {
        int64_t in = 0;
        const char *stop = swg_parse_integer(f->at, f->end, &in);
        if (!stop || in < 0 || in > e->stated_particles) {
            swg_bad_field(f, list);
            break;
        }
        f->at = stop;
        swg_skip_character(f, ',');
        if (in == 0)
            continue;
        swg_track *track = &e->graph.tracks.at[in - 1];
        if (track->to != SWG_NO_VERTEX && track->to != vertex)
            return malformed("particle %d ends in two vertices", (int)in);
        track->to = vertex;
    }
    return SWAGE_OK;
}

/* `from` holds the parent column until the event is finished. */
static swage_status read_particle_3(swg_hepmc_event *e, swg_fields *f) {
    const size_t index = e->graph.tracks.n;
    if (index == (size_t)e->stated_particles)
        return malformed("the event has more than the %zu particles that it states", index);
    swg_track *track = &e->graph.tracks.at[e->graph.tracks.n++];
    e->lines.at[index] = e->line;
    swg_integer_field(f, (int64_t)index + 1, (int64_t)index + 1, "the next particle's id");
    track->from = (int32_t)swg_integer_field(f, -e->stated_vertices, e->stated_particles,
                                             "a parent within the event");
    read_kinematics(f, track);
    swg_no_more_fields(f);
    return SWAGE_OK;
}

static swage_status read_attribute(swg_hepmc_event *e, swg_fields *f) {
    const int32_t owner = swg_int32_field(f, "the id of the attribute's owner");
    const size_t length = swg_word_field(f, "a name");
    if (f->bad || owner != 0)
        return SWAGE_OK;
    swg_fields rest = *f;
    const double value = swg_real_field(&rest, "");
    swg_no_more_fields(&rest);
    if (rest.bad)
        return SWAGE_OK;
    char *name = swg_arena_copy(&e->names, f->at - length, length + 1);
    if (name)
        name[length] = 0;
    return add_column(e, name, value);
}

static swage_status link_version_3(swg_hepmc_event *e) {
    swg_track *tracks = e->graph.tracks.at;
    if (e->graph.tracks.n != (size_t)e->stated_particles)
        return malformed("the event states %d particles, but has %zu", e->stated_particles,
                         e->graph.tracks.n);
    for (size_t i = 0; i < e->graph.tracks.n; i++) {
        const int32_t parent = tracks[i].from;
        if (parent < 0 && !e->listed.at[-parent - 1]) {
            e->line = e->lines.at[i];
            return malformed("the particle comes from vertex %d, which has no line", parent);
        }
        if (parent > 0 && tracks[parent - 1].to == SWG_NO_VERTEX)
            tracks[parent - 1].to = e->stated_vertices + parent - 1;
        tracks[i].from = parent > 0 ? tracks[parent - 1].to : -parent - 1;
    }
    return SWAGE_OK;
}

/* ---- Version 2 ---- */

static swage_status start_version_2(swg_hepmc_event *e, swg_fields *f) {
    static const char *const attributes[] = {"mpi", "event_scale", "alphaQCD", "alphaQED",
                                             "signal_process_id"};
    for (size_t i = 0; i < SWAGE_COUNT(attributes); i++)
        SWG_TRY(add_column(e, attributes[i], swg_real_field(f, attributes[i])));
    swg_int32_field(f, "the signal vertex");
    e->stated_vertices = (int32_t)swg_integer_field(f, 0, INT32_MAX, "the number of vertices");
    swg_int32_field(f, "a beam");
    swg_int32_field(f, "a beam");
    for (int64_t n = swg_integer_field(f, 0, INT32_MAX, "the number of seeds"); n > 0 && !f->bad;
         n--)
        swg_word_field(f, "a seed");
    const int64_t stated = swg_integer_field(f, 0, INT32_MAX, "the number of weights");
    SWG_TRY(read_weights(e, f));
    if (e->weights.n != (size_t)stated)
        swg_bad_field(f, "as many weights as it states");
    e->barcodes.n = e->lines.n = 0;
    e->particles_left = 0;
    return SWAGE_OK;
}

static swage_status read_vertex_2(swg_hepmc_event *e, swg_fields *f) {
    if (e->particles_left > 0)
        return malformed("the vertex before this one lacks %d of its particles", e->particles_left);
    if (e->barcodes.n == (size_t)e->stated_vertices)
        return malformed("the event has more than the %zu vertices that it states", e->barcodes.n);
    const int32_t barcode = (int32_t)swg_integer_field(f, -INT32_MAX, -1, "a negative barcode");
    for (int i = 0; i < 5; i++)
        swg_word_field(f, "an id and a position");
    const int64_t orphans = swg_integer_field(f, 0, INT32_MAX, "the number of orphans");
    const int64_t outgoing = swg_integer_field(f, 0, INT32_MAX, "the number of outgoing particles");
    if ((int64_t)e->graph.tracks.n + orphans + outgoing > SWG_HEPMC_MAX_PARTICLES ||
        e->barcodes.n == 2 * (size_t)SWG_HEPMC_MAX_PARTICLES)
        return swg_refuse_large_event();
    e->orphans_left = (int32_t)orphans;
    e->particles_left = (int32_t)(orphans + outgoing);
    SWG_NEED(SWG_PUSH(e->barcodes, (swg_hepmc_vertex){barcode, (int32_t)e->barcodes.n}));
    return SWAGE_OK;
}

/* `to` holds the barcode until the event is finished. An orphan comes from no vertex, and is
 * listed first under the one that it goes into. */
static swage_status read_particle_2(swg_hepmc_event *e, swg_fields *f) {
    if (e->particles_left == 0)
        return malformed("the particle is not among those that a vertex states");
    const swg_hepmc_vertex *vertex = &e->barcodes.at[e->barcodes.n - 1];
    const bool orphan = e->orphans_left-- > 0;
    swg_track track = {.from = orphan ? SWG_NO_VERTEX : vertex->index};
    e->particles_left--;
    swg_int32_field(f, "a barcode");
    read_kinematics(f, &track);
    swg_word_field(f, "a polarization");
    swg_word_field(f, "a polarization");
    track.to = (int32_t)swg_integer_field(f, -INT32_MAX, 0, "the barcode of the end vertex");
    if (orphan && track.to != vertex->barcode)
        swg_bad_field(f, "an orphan that ends in the vertex above it");
    swg_integer_field(f, 0, INT32_MAX, "the number of flows");
    SWG_NEED(SWG_PUSH(e->graph.tracks, track) && SWG_PUSH(e->lines, e->line));
    return SWAGE_OK;
}

/* Files have them as -1, -2 and so on. */
static int compare_barcodes(const void *a, const void *b) {
    const int32_t x = ((const swg_hepmc_vertex *)a)->barcode,
                  y = ((const swg_hepmc_vertex *)b)->barcode;
    return (x < y) - (x > y);
}

static swage_status link_version_2(swg_hepmc_event *e) {
    const size_t n = e->graph.n_vertices = e->barcodes.n;
    if (n != (size_t)e->stated_vertices || e->particles_left > 0)
        return malformed("the event has fewer %s than it states",
                         e->particles_left > 0 ? "particles" : "vertices");
    SWG_SORT(e->barcodes, compare_barcodes);
    for (size_t v = 1; v < n; v++)
        if (e->barcodes.at[v].barcode == e->barcodes.at[v - 1].barcode)
            return malformed("the event has vertex %d twice", e->barcodes.at[v].barcode);
    for (size_t i = 0; i < e->graph.tracks.n; i++) {
        swg_track *track = &e->graph.tracks.at[i];
        const swg_hepmc_vertex key = {.barcode = track->to};
        const swg_hepmc_vertex *to =
            key.barcode ? bsearch(&key, e->barcodes.at, n, sizeof key, compare_barcodes) : NULL;
        if (key.barcode && !to) {
            e->line = e->lines.at[i];
            return malformed("the particle ends in vertex %d, which has no line", key.barcode);
        }
        track->to = to ? to->index : SWG_NO_VERTEX;
    }
    return SWAGE_OK;
}

/* ---- Events ---- */

swage_status swg_hepmc_finish_event(swg_hepmc_event *e) {
    if (!e->version)
        return SWAGE_OK;
    const uint64_t line = e->line;
    e->line = e->first_line;
    SWG_TRY(e->version == 3 ? link_version_3(e) : link_version_2(e));
    swage_event event = {0};
    swg_repairs made = 0;
    SWG_TRY(take_base_weight(e, &event.base_weight, &made));
    event.columns = e->columns.at;
    event.values = e->values.at;
    event.n_columns = e->columns.n;
    SWG_TRY(swg_add_record(e->sink, e->run, &e->graph, &event, e->unit, made));
    e->line = line;
    e->version = 0;
    return SWAGE_OK;
}

static swage_status start_event(swg_hepmc_event *e, swg_fields *f) {
    SWG_TRY(swg_hepmc_finish_event(e));
    e->first_line = e->line;
    e->unit = e->run->unit;
    e->graph.tracks.n = e->weights.n = e->columns.n = e->values.n = 0;
    swg_arena_reset(&e->names);
    swg_integer_field(f, INT64_MIN, INT64_MAX, "the event's number");
    swg_fields ahead = *f;
    swg_word_field(&ahead, "");
    swg_word_field(&ahead, "");
    e->version = swg_has_field(&ahead) && *ahead.at != '@' ? 2 : 3;
    e->own_nominal = e->version == 3 ? e->nominal : 0;
    return e->version == 3 ? start_version_3(e, f) : start_version_2(e, f);
}

/* Version 3 lets the run's weight names, tools and attributes come again between events. */
static bool starts_run_information(const swg_hepmc_event *e, char letter, swg_fields f) {
    if (e->version != 3 || e->graph.tracks.n != (size_t)e->stated_particles)
        return false;
    if (letter == 'A') {
        swg_int32_field(&f, "");
        return f.bad != NULL;
    }
    return letter == 'T' || (letter == 'W' && (e->weights.n || swg_has_weight_names(f)));
}

static swage_status read_run_information(swg_hepmc_event *e, char letter, const swg_fields *f) {
    if (letter == 'W' && swg_has_weight_names(*f))
        e->nominal = swg_nominal_of_run(*f, e->run);
    return strchr("WNTA", letter) ? SWAGE_OK : malformed("this line is outside any event");
}

static swage_status read_fields(swg_hepmc_event *e, char letter, swg_fields *f) {
    if (letter == 'E')
        return start_event(e, f);
    if (letter != 'P' && starts_run_information(e, letter, *f))
        SWG_TRY(swg_hepmc_finish_event(e));
    if (!e->version)
        return read_run_information(e, letter, f);
    switch (letter) {
    case 'P':
        return e->version == 3 ? read_particle_3(e, f) : read_particle_2(e, f);
    case 'V':
        return e->version == 3 ? read_vertex_3(e, f) : read_vertex_2(e, f);
    case 'U':
        read_unit(e, f);
        return SWAGE_OK;
    case 'W':
        return read_weights(e, f);
    case 'N':
        e->own_nominal = swg_nominal_of_event(*f, e->run);
        return SWAGE_OK;
    case 'A':
        return read_attribute(e, f);
    default: /* tools, cross sections, heavy ions, parton densities */
        return strchr("TCHF", letter) ? SWAGE_OK : malformed("HepMC has no %c line", letter);
    }
}

swage_status swg_hepmc_read_line(swg_hepmc_event *e, const char **at, const char *end) {
    const char letter = **at;
    swg_fields f = {.at = *at + 1, .end = end};
    const swage_status status = read_fields(e, letter, &f);
    *at = *f.at == '\n' ? f.at : swg_find_newline(f.at);
    if (status == SWAGE_OK && f.bad)
        return malformed("malformed %c line: expected %s", letter, f.bad);
    return status;
}

void swg_hepmc_release(swg_hepmc_event *e) {
    swg_genealogy_release(&e->graph);
    SWG_RELEASE(e->lines);
    SWG_RELEASE(e->weights);
    SWG_RELEASE(e->barcodes);
    SWG_RELEASE(e->listed);
    SWG_RELEASE(e->columns);
    SWG_RELEASE(e->values);
    swg_arena_release(&e->names);
}
