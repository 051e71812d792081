/* The trees of a row that holds a generator's whole record, as arrays over its particles. */
#include "io/table/pruning.h"

#include "event/codes.h"
#include "event/tree.h"

enum { MAX_TRACKS = 250000, FROM_SIMULATION = 0, DECAYED = 2 };

/* ---- The graph. A track's end vertex has its index. ---- */

static const char *refuse_cell(swg_rows *rows, int need, const char *what) {
    return swg_blame(rows, "the array %.80s has an entry that is %s", swg_need_name(rows, need),
                     what);
}

static const char *refuse_index(swg_rows *rows, int need) {
    return refuse_cell(rows, need, "no index within the row: check FirstIndex");
}

static const char *check_lengths(swg_rows *rows, const swg_record *record) {
    const swg_components others = {{record->status, record->mother, record->begin, record->end,
                                    SWG_ABSENT, SWG_ABSENT, SWG_ABSENT, SWG_ABSENT}};
    const char *failure = swg_check_lengths(rows, &record->momentum, record->code);
    return failure ? failure : swg_check_lengths(rows, &others, record->code);
}

static const char *read_tracks(swg_rows *rows, const swg_record *record) {
    for (size_t i = 0; i < rows->graph.tracks.n; i++) {
        const double code = rows->arrays[record->code].at[i];
        const int32_t pdg = swg_is_empty(rows->binding->columns, code) ? 0 : swg_whole_number(code);
        if (pdg == SWG_NOT_WHOLE)
            return refuse_cell(rows, record->code, "no PDG code");
        rows->graph.tracks.at[i] =
            (swg_track){.pdg = pdg < 0 ? swage_conjugate(-pdg) : pdg,
                        .status = record->status == SWG_ABSENT
                                      ? DECAYED
                                      : swg_whole_number(rows->arrays[record->status].at[i]),
                        .from = SWG_NO_VERTEX,
                        .to = (int32_t)i};
    }
    return NULL;
}

/* Returns the index from 0 that a cell stands for: -1 for none, and SWG_NOT_WHOLE if it is no index
 * below `end`. */
static int32_t index_in(const swg_record *record, double cell, size_t end) {
    if (!(cell >= record->first_index))
        return -1;
    const int32_t index = swg_whole_number(cell - record->first_index);
    return index != SWG_NOT_WHOLE && (size_t)index < end ? index : SWG_NOT_WHOLE;
}

/* What the detector simulation has added below a generator's particle has the status 0. */
static void add_daughter(swg_rows *rows, int32_t mother, int32_t daughter) {
    swg_track *tracks = rows->graph.tracks.at;
    if (!tracks[daughter].pdg ||
        (tracks[daughter].status == FROM_SIMULATION && tracks[mother].status != FROM_SIMULATION &&
         swg_repair_row(rows, SWG_INTERACTIONS)))
        return;
    tracks[daughter].from = mother;
}

static const char *link_mothers(swg_rows *rows, const swg_record *record) {
    const size_t n = rows->graph.tracks.n;
    for (size_t i = 0; i < n; i++) {
        const int32_t mother = index_in(record, rows->arrays[record->mother].at[i], n);
        if (rows->graph.tracks.at[i].pdg && (mother == SWG_NOT_WHOLE || mother == (int32_t)i))
            return refuse_index(rows, record->mother);
        if (mother >= 0)
            add_daughter(rows, mother, (int32_t)i);
    }
    return NULL;
}

/* Mothers that share a daughter share their end vertex, which makes it no decay. */
static const char *link_daughters_of(swg_rows *rows, const swg_record *record, size_t mother) {
    swg_track *tracks = rows->graph.tracks.at;
    const size_t n = rows->graph.tracks.n;
    const bool has_list = record->index != SWG_ABSENT;
    const size_t most = (has_list ? rows->arrays[record->index].n : n) + 1;
    const int32_t begin = index_in(record, rows->arrays[record->begin].at[mother], most),
                  end = index_in(record, rows->arrays[record->end].at[mother], most);
    if (begin == SWG_NOT_WHOLE || end == SWG_NOT_WHOLE)
        return refuse_index(rows, begin == SWG_NOT_WHOLE ? record->begin : record->end);
    for (int32_t k = begin; k >= 0 && k < end; k++) {
        const int32_t daughter =
            has_list ? index_in(record, rows->arrays[record->index].at[k], n) : k;
        if (daughter < 0)
            return refuse_index(rows, record->index);
        if (tracks[daughter].from != SWG_NO_VERTEX && tracks[daughter].from != (int32_t)mother) {
            tracks[mother].to = tracks[daughter].from;
            break;
        }
        add_daughter(rows, (int32_t)mother, daughter);
    }
    return NULL;
}

static const char *read_graph(swg_rows *rows, const swg_record *record) {
    const char *failure = check_lengths(rows, record);
    if (!failure)
        failure = read_tracks(rows, record);
    if (!failure && record->mother != SWG_ABSENT)
        return link_mothers(rows, record);
    for (size_t i = 0; !failure && i < rows->graph.tracks.n; i++)
        failure = link_daughters_of(rows, record, i);
    return failure;
}

/* ---- Momenta ---- */

static const char *read_particle(swg_rows *rows, swage_particle *particle, int32_t track,
                                 swg_precision_of_tree *precision) {
    const swg_columns *c = rows->binding->columns;
    const int *at = c->record.momentum.at;
    swg_leg leg = {.name = "of the Record", .columns = c->record.momentum, .pdg = particle->pdg};
    swg_take_entry(rows, &leg.columns, (size_t)track);
    leg.mass = swg_narrow_mass(rows->run, leg.pdg, rows->unit);
    swg_note_precision(precision, &leg, rows->entry);
    const bool single = at[SWG_E] != SWG_ABSENT && c->precision != SWG_DOUBLE &&
                        (c->precision == SWG_SINGLE || swg_is_single(rows->entry[at[SWG_E]]));
    return swg_read_momentum(rows, &leg, rows->entry, single, particle->p);
}

static swg_fault read_tree(swg_rows *rows, swage_tree *tree, const int32_t *origins) {
    swage_particle *particles = swg_draft_of(tree).particles;
    swg_precision_of_tree precision = {0};
    for (size_t i = 0; i < tree->n; i++) {
        particles[i].pdg = swg_repair_code(rows->run, particles[i].pdg, &rows->made);
        const char *failure = read_particle(rows, &particles[i], origins[i], &precision);
        if (failure)
            return (swg_fault){failure, SWG_IN_MOMENTUM, i};
    }
    return swg_settle_tree(rows, tree, precision);
}

/* ---- The row ---- */

/* Each tree is followed by room for what its decays have lost. */
static swage_status read_trees(swg_rows *rows) {
    const swg_genealogy *graph = &rows->graph;
    swage_particle *room = swg_make_room(rows, graph->trees.n, 2 * graph->particles.n);
    SWG_NEED(room);
    for (size_t t = 0; t < graph->trees.n && !rows->failure; t++) {
        const swage_tree *found = &graph->trees.at[t];
        const int32_t *origins = graph->origins.at + (found->particles - graph->particles.at);
        rows->trees.at[t] =
            (swage_tree){memcpy(room, found->particles, found->n * sizeof *room), found->n};
        rows->notes.at[t] = (swg_tree_note){0};
        rows->failure = swg_tree_check(room, found->n);
        if (!rows->failure)
            SWG_TRY(swg_report_fault(rows, t, read_tree(rows, &rows->trees.at[t], origins)));
        room += 2 * found->n;
    }
    return SWAGE_OK;
}

swage_status swg_read_record(swg_rows *rows) {
    const swg_record *record = &rows->binding->columns->record;
    swg_genealogy *graph = &rows->graph;
    const size_t n = rows->arrays[record->code].n;
    if (n > MAX_TRACKS) {
        rows->failure = "the record has more than 250000 particles";
        return SWAGE_OK;
    }
    SWG_NEED(SWG_RESERVE(graph->tracks, n));
    graph->tracks.n = graph->n_vertices = n;
    if ((rows->failure = read_graph(rows, record)))
        return SWAGE_OK;
    SWG_TRY(swg_search_record(rows->run, graph, &rows->made));
    rows->failure = graph->failure;
    return rows->failure || !graph->trees.n ? SWAGE_OK : read_trees(rows);
}
