/* Hammer's records of definitions and histograms. */
#include "io/hammer/hammer.h"
#include "io/hammer/tensor.h"
#include "run/log.h"

enum { MAX_BINS = 1 << 16, MAX_FIXED = 64 };

swage_status swg_hammer_name(const swage_record *payload, swg_arena *arena, const char **name) {
    swg_flat flat;
    *name = swg_table_text(swg_flat_root(&flat, payload->bytes, payload->size, arena), 0);
    return swg_flat_status(&flat);
}

static swage_axis read_axis(swg_vector shape, swg_vector all_edges, size_t i, bool flow) {
    const size_t with_flow = swg_vector_number(shape, i), outer = flow ? 2 : 0;
    const swg_vector edges =
        i < all_edges.n ? swg_table_vector(swg_vector_table(all_edges, i), 0, 8) : (swg_vector){0};
    swage_axis axis = {.bins = with_flow - outer, .high = (double)(with_flow - outer)};
    swg_flat_expect(shape.flat, with_flow > outer && (!edges.n || edges.n == axis.bins + 1),
                    "an axis has other edges than its bins need");
    if (edges.n)
        axis.edges = swg_vector_doubles(edges);
    return axis;
}

/* A class is fixed by the vector (1, shifts), for its positive and for its negative label. */
static swage_status read_fixed(swage_run *run, swg_table root, swg_histogram_definition *d) {
    const swg_vector labels = swg_table_vector(root, 6, 2), vectors = swg_table_vector(root, 7, 4);
    swg_flat_expect(root.flat, labels.n <= MAX_FIXED, "too many axes are fixed");
    swg_fixed_shifts *fixed = SWG_FLAT_NEW(root.flat, swg_fixed_shifts, labels.n);
    d->fixed = fixed;
    for (size_t i = 0; fixed && i < labels.n; i++) {
        const int label = (int16_t)swg_vector_number(labels, i);
        const swg_axis *axis = NULL;
        swg_hammer_array array;
        swg_hammer_array_read(swg_vector_table(vectors, i), &array);
        swg_flat_expect(root.flat, array.n_axes == 1, "an axis is fixed by what is no vector");
        SWG_TRY(swg_flat_status(root.flat));
        if (swg_hammer_space(label)) {
            if (label > 0)
                swg_log(run, SWAGE_WARNING,
                        "the histogram %s was filled at fixed coefficients of %s", d->name,
                        swg_hammer_space(label));
            continue;
        }
        SWG_TRY(swg_hammer_class(run, label, NULL, array.axes[0].length, &axis));
        double *values = SWG_FLAT_NEW(root.flat, double, axis->n_columns);
        SWG_NEED(values);
        for (size_t k = 0; k < array.n; k++)
            values[swg_vector_number(array.positions, k)] = array.values[k].re;
        size_t place = 0;
        while (place < d->n_fixed && fixed[place].axis != axis)
            place++;
        fixed[place] = (swg_fixed_shifts){axis, values + 1};
        d->n_fixed += place == d->n_fixed;
    }
    return swg_flat_status(root.flat);
}

swage_status swg_hammer_definition(swage_run *run, const swage_record *payload, swg_arena *arena,
                                   swg_histogram_definition *definition) {
    swg_flat flat;
    const swg_table root = swg_flat_root(&flat, payload->bytes, payload->size, arena);
    const swg_vector shape = swg_table_vector(root, 1, 2), edges = swg_table_vector(root, 3, 4);
    const bool flow = swg_table_number(root, 2, 1);
    swg_flat_expect(&flat, shape.n <= SWG_MAX_HISTOGRAM_AXES, "it has too many axes");
    swage_axis *axes = SWG_FLAT_NEW(&flat, swage_axis, shape.n);
    for (size_t i = 0; axes && i < shape.n; i++)
        axes[i] = read_axis(shape, edges, i, flow);
    *definition = (swg_histogram_definition){
        .name = swg_table_text(root, 0),
        .axes = axes,
        .n_axes = shape.n,
        .flags = SWAGE_HISTOGRAM_UPPER_EDGE | (flow ? SWAGE_HISTOGRAM_FLOW : 0) |
                 (swg_table_number(root, 4, 1) ? SWAGE_HISTOGRAM_COLLAPSE : 0) |
                 (swg_table_number(root, 5, 1) ? SWAGE_HISTOGRAM_ERRORS : 0),
        .general = true};
    return read_fixed(run, root, definition);
}

static int compare_ids(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static void read_ids(swg_table group, swg_series_key *key) {
    const swg_vector list = swg_table_vector(group, 0, 4);
    swage_event_id *ids = SWG_FLAT_NEW(group.flat, swage_event_id, list.n);
    for (size_t i = 0; ids && i < list.n; i++) {
        const swg_vector stored = swg_table_vector(swg_vector_table(list, i), 0, 8);
        uint64_t *processes = SWG_FLAT_NEW(group.flat, uint64_t, stored.n);
        if (!processes)
            return;
        for (size_t k = 0; k < stored.n; k++)
            processes[k] = swg_vector_number(stored, k);
        qsort(processes, stored.n, sizeof *processes, compare_ids);
        ids[key->n_ids++] = (swage_event_id){processes, stored.n};
    }
    key->ids = ids;
}

static swage_status read_bins(swg_tensor_reader *reader, swg_table root, swg_bins *stage) {
    swg_flat *flat = root.flat;
    const swg_vector counts = swg_table_vector(root, 3, 8), sums = swg_table_vector(root, 4, 4),
                     squares = swg_table_vector(root, 5, 4), indices = swg_table_vector(root, 6, 2);
    swg_flat_expect(flat, counts.n == sums.n && indices.n == sums.n,
                    "lists that belong together differ in length");
    swg_flat_expect(flat, !stage->errors || squares.n == sums.n,
                    "it lacks the squared weights that its definition promises");
    for (size_t i = 0; i < sums.n && swg_flat_ok(flat); i++) {
        const uint64_t index = swg_vector_number(indices, i);
        swg_flat_expect(flat, i == 0 || index > swg_vector_number(indices, i - 1),
                        "the bins are out of order");
        swg_arena_reset(flat->state.arena);
        SWG_TRY_AT(swg_hammer_bin(reader, stage, index, swg_vector_number(counts, i),
                                  swg_vector_table(sums, i),
                                  stage->errors ? swg_vector_table(squares, i) : root),
                   "bin %llu", (unsigned long long)index);
    }
    return swg_flat_status(flat);
}

/* The first tensor that has axes gives the shape: one that is 0 may have none. */
static swage_status read_shapes(swg_tensor_reader *reader, swg_table root, const swg_shape **shapes,
                                size_t *n) {
    const swg_vector sums = swg_table_vector(root, 4, 4);
    const bool has_labels = swg_table_vector(swg_table_table(root, 1), 1, 2).n;
    *n = 0;
    for (size_t i = 0; i < sums.n && (*n == 0 || (has_labels && !shapes[0]->n_axes)); i++)
        SWG_TRY(swg_hammer_shapes(reader, swg_vector_table(sums, i), shapes, n));
    return swg_flat_status(root.flat);
}

swage_status swg_hammer_series(swage_run *run, const swage_record *payload, bool merge,
                               swg_arena *arena, swg_series_head *head) {
    swg_flat flat;
    const swg_table root = swg_flat_root(&flat, payload->bytes, payload->size, arena);
    const swg_shape **shapes = SWG_FLAT_NEW(&flat, const swg_shape *, SWG_MAX_AXES);
    swg_tensor_reader reader = swg_tensor_reader_for(run, &flat);
    *head = (swg_series_head){.histogram = swg_table_text(root, 0),
                              .key = {.shapes = shapes, .mixed_rates = true}};
    reader.scheme = head->key.scheme = swg_table_text(root, 2);
    reader.specialization = head->key.specialization = swg_table_text(root, 7);
    read_ids(swg_table_table(root, 1), &head->key);
    SWG_TRY(swg_flat_status(&flat));

    const swg_histogram *histogram = swg_histogram_named(run, head->histogram);
    if (!histogram)
        return swg_fail(SWAGE_STATE, "the definition of %s must be loaded first", head->histogram);
    head->n_bins = histogram->info.n_bins;
    head->errors = swg_histogram_errors(histogram, reader.specialization) == SWG_ERRORS_EXACT;
    if (head->n_bins > MAX_BINS)
        return swg_fail(SWAGE_LIMIT,
                        "%s has over %d bins, and Hammer saves only the lower 16 bits "
                        "of their indices",
                        head->histogram, MAX_BINS);
    SWG_TRY(read_shapes(&reader, root, shapes, &head->key.n_shapes));
    if (head->key.n_shapes == 0)
        return SWAGE_OK;

    swg_bins stage;
    swg_arena scratch = {0};
    flat.state.arena = &scratch;
    swage_status status = swg_stage_open(run, head, &stage);
    if (status == SWAGE_OK)
        status = read_bins(&reader, root, &stage);
    swg_arena_release(&scratch);
    return swg_stage_commit(run, head, &stage, status, merge);
}
