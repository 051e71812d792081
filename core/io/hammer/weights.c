/* Hammer's records of events and rates, which both hold a tensor for each scheme. */
#include <math.h>

#include "io/hammer/hammer.h"
#include "io/hammer/tensor.h"
#include "io/saved/codec.h"

enum { MAX_ITEMS = 1 << 12 };

/* The slots of a table's three parallel lists. */
typedef struct slots {
    size_t tensors, schemes, specializations;
} slots;

static swage_status read_factor(swg_tensor_reader *reader, swg_table tensor,
                                swg_factor_list *list) {
    swg_arena scratch = {0}, *arena = reader->flat->state.arena;
    swg_factor factor;
    reader->flat->state.arena = &scratch;
    bool is_open = false;
    swage_status status = swg_same(reader->scheme, SWAGE_INPUT_SCHEME)
                              ? swg_hammer_is_open(tensor, &is_open)
                              : SWAGE_OK;
    if (status == SWAGE_OK && !is_open)
        status = swg_hammer_factor(reader, tensor, &scratch, &factor);
    if (status == SWAGE_OK && !is_open)
        status = swg_factor_list_add(list, reader->scheme, reader->specialization, &factor);
    reader->flat->state.arena = arena;
    swg_arena_release(&scratch);
    return status;
}

/* A tensor that is no sum of squares spoils its own event or rate, and gives it a `problem`. */
static swage_status list_factors(swg_tensor_reader *reader, swg_table table, slots at,
                                 uint64_t rate_vertex, swg_factor_list *list,
                                 const char **problem) {
    const swg_vector tensors = swg_table_vector(table, at.tensors, 4),
                     schemes = swg_table_vector(table, at.schemes, 4),
                     specializations = swg_table_vector(table, at.specializations, 4);
    swg_flat_expect(table.flat, tensors.n == schemes.n,
                    "lists that belong together differ in length");
    swg_flat_expect(table.flat, tensors.n <= MAX_ITEMS, "a list is too long");
    for (size_t i = 0; i < tensors.n && swg_flat_ok(table.flat); i++) {
        const char *name = specializations.n ? swg_vector_text(specializations, i) : "";
        reader->scheme = swg_intern(reader->run, swg_vector_text(schemes, i));
        reader->specialization = *name ? swg_intern(reader->run, name) : "";
        reader->basis = swg_hammer_basis(rate_vertex);
        SWG_NEED(reader->scheme && reader->specialization);
        const swage_status status = read_factor(reader, swg_vector_table(tensors, i), list);
        if (status == SWAGE_MISMATCH)
            *problem = "a tensor in Hammer's record is no sum of squares";
        else
            SWG_TRY(status);
    }
    return swg_flat_status(table.flat);
}

static swage_status read_factors(swg_tensor_reader *reader, swg_table table, slots at,
                                 uint64_t rate_vertex, swg_arena *arena, swg_factors *factors,
                                 const char **problem) {
    swg_factor_list list = {0};
    const swage_status status = list_factors(reader, table, at, rate_vertex, &list, problem);
    return swg_factor_list_finish(&list, status, arena, factors);
}

/* ---- Rates ---- */

static swage_status read_rates(swage_run *run, const swage_record *payload, bool merge,
                               swg_arena *arena) {
    swg_flat flat;
    const swg_vector list =
        swg_table_vector(swg_flat_root(&flat, payload->bytes, payload->size, arena), 0, 4);
    swg_tensor_reader reader = swg_tensor_reader_for(run, &flat);
    swg_flat_expect(&flat, list.n <= MAX_ITEMS, "a list is too long");
    swg_rate *rates = SWG_FLAT_NEW(&flat, swg_rate, list.n);
    for (size_t i = 0; rates && i < list.n; i++) {
        const swg_table table = swg_vector_table(list, i);
        swg_rate *rate = &rates[i];
        rate->id = swg_table_number(table, 0, 8);
        SWG_TRY(read_factors(&reader, table, (slots){1, 2, 3}, rate->id, arena, &rate->factors,
                             &rate->problem));
    }
    SWG_TRY(swg_flat_status(&flat));
    return swg_restore_rates(run, rates, list.n, merge);
}

swage_status swg_hammer_rates(swage_run *run, const swage_record *payload, bool merge) {
    swg_arena arena = {0};
    const swage_status status = read_rates(run, payload, merge, &arena);
    swg_arena_release(&arena);
    return status;
}

/* ---- Events ---- */

/* A record has only the IDs of its vertices. To be accepted or rejected, a process needs the codes
 * of those that the rules name; any other vertex stays without codes. */
static swg_vertex recognize(const swg_rules *rules, uint64_t id) {
    SWG_EACH(rule, *rules) {
        for (size_t i = 0; i < rule->n; i++) {
            for (const int32_t *pdg = rule->patterns[i].vertices; pdg && *pdg;) {
                const swg_vertex vertex = {pdg, swg_vertex_length(pdg)};
                if (swage_vertex_id(pdg, vertex.n) == id || swg_vertex_id_v1(vertex) == id)
                    return vertex;
                pdg += vertex.n + 1;
            }
        }
    }
    return (swg_vertex){0};
}

static int compare_vertices(const void *a, const void *b) {
    return swg_vertex_compare(*(const swg_vertex *)a, *(const swg_vertex *)b);
}

static swage_status read_kind(swage_batch *batch, swg_table table, const swg_kind **made) {
    const swg_vector ids = swg_table_vector(table, 1, 8);
    swg_flat_expect(table.flat, ids.n <= MAX_ITEMS, "a list is too long");
    SWG_TRY(swg_flat_status(table.flat));
    swg_kind *kind = SWG_NEW(&batch->arena, swg_kind, 1);
    swg_vertex *vertices = SWG_NEW(&batch->arena, swg_vertex, ids.n);
    uint64_t *vertex_ids = SWG_NEW(&batch->arena, uint64_t, ids.n);
    SWG_NEED((*made = kind) && vertices && vertex_ids);
    for (size_t i = 0; i < ids.n; i++) {
        vertex_ids[i] = swg_vector_number(ids, i);
        swg_vertex vertex = recognize(&batch->run->included, vertex_ids[i]);
        if (!vertex.n)
            vertex = recognize(&batch->run->forbidden, vertex_ids[i]);
        SWG_NEED(vertex.pdg =
                     swg_arena_copy(&batch->arena, vertex.pdg, vertex.n * sizeof(int32_t)));
        vertices[i] = vertex;
    }
    qsort(vertices, ids.n, sizeof *vertices, compare_vertices);
    *kind = (swg_kind){swg_table_number(table, 0, 8), vertices, ids.n,
                       .roles = {-1, -1, -1, -1, -1}, .vertex_ids = vertex_ids};
    return SWAGE_OK;
}

static swage_status read_event(swage_batch *batch, swg_table root, swg_saved_event *event) {
    const swg_vector list = swg_table_vector(root, 2, 4);
    swg_tensor_reader reader = swg_tensor_reader_for(batch->run, root.flat);
    event->base_weight = swg_table_double(root, 1);
    swg_flat_expect(root.flat, list.n <= MAX_ITEMS, "a list is too long");
    SWG_TRY(swg_flat_status(root.flat));
    SWG_NEED(event->processes = SWG_NEW(&batch->arena, swg_saved_process, list.n));
    for (size_t i = 0; i < list.n; i++) {
        const swg_table table = swg_vector_table(list, i);
        swg_saved_process *saved = &event->processes[event->n_processes];
        for (int k = 0; k < SWG_OBSERVABLES; k++)
            saved->truth[k] = NAN;
        SWG_TRY(read_kind(batch, swg_table_table(table, 0), &saved->process.kind));
        SWG_TRY(read_factors(&reader, swg_table_table(table, 1), (slots){6, 5, 7}, 0, &batch->arena,
                             &saved->process.factors, &event->failure));
        /* Hammer gives no weights to a process that it has rejected on an earlier loading. */
        event->n_processes += saved->process.factors.n_slots > 0;
    }
    return swg_flat_status(root.flat);
}

swage_status swg_hammer_event(swage_batch *batch, const void *bytes, size_t size,
                              swg_saved_events *events) {
    if (swg_switch(batch->run, SWG_NORMALIZE))
        return swg_fail(SWAGE_STATE, "Hammer's events do not say which rates would normalize them: "
                                     "switch Normalize off");
    swg_flat flat;
    swg_arena scratch = {0};
    swg_saved_event event = {0};
    const swage_status status =
        read_event(batch, swg_flat_root(&flat, bytes, size, &scratch), &event);
    swg_arena_release(&scratch);
    SWG_TRY(status);
    SWG_NEED(SWG_PUSH(*events, event));
    return SWAGE_OK;
}
