/* The records of a histogram: its definition, and the bins of each series. */
#include "io/saved/codec.h"
#include "io/saved/records.h"

/* ---- Central squared weights and free parameters ---- */

/* The tag is even, since a release that does not know the field would misread the bins. */
enum { STORAGE_FIELD = 60 };

static void put_storage(swg_text *out, bool central_errors, swg_float_list floating) {
    if (!central_errors && !floating.is_set)
        return;
    swg_text field = {0};
    swg_put_number(&field, central_errors);
    swg_put_number(&field, floating.is_set);
    swg_put_texts(&field, floating.names, floating.n);
    swg_put_field(out, STORAGE_FIELD, &field);
}

static void get_storage(swg_cursor *in, bool *central_errors, swg_float_list *floating) {
    swg_cursor field;
    *central_errors = false;
    *floating = (swg_float_list){0};
    if (!swg_get_field(in, STORAGE_FIELD, &field))
        return;
    *central_errors = swg_get_flag(&field);
    floating->is_set = swg_get_flag(&field);
    floating->names = swg_get_texts(&field, &floating->n);
    in->no_memory |= field.no_memory;
    swg_expect(in, !field.problem && field.at == field.end && (floating->is_set || !floating->n),
               "the list of free parameters is damaged");
}

/* ---- Definitions ---- */

enum { REGULAR_AXES_FIELD = 31 };

static void put_regular_axes(swg_text *out, unsigned regular_axes) {
    if (!regular_axes)
        return;
    swg_text field = {0};
    swg_put_number(&field, regular_axes);
    swg_put_field(out, REGULAR_AXES_FIELD, &field);
}

static unsigned get_regular_axes(swg_cursor *in) {
    swg_cursor field;
    if (!swg_get_field(in, REGULAR_AXES_FIELD, &field))
        return 0;
    const uint64_t regular_axes = swg_get_below(&field, 1U << SWG_MAX_HISTOGRAM_AXES);
    swg_expect(in, !field.problem, "the list of regular axes is damaged");
    return (unsigned)regular_axes;
}

swage_status swg_write_definition(swg_record_writer *writer, const swg_histogram *histogram) {
    const swg_histogram_definition d = swg_histogram_definition_of(histogram);
    swg_text *out = &writer->chunk;
    SWG_TRY(swg_record_begin(writer, SWAGE_RECORD_DEFINITION));
    swg_put_text(out, d.name);
    swg_put_number(out, d.flags & ~(unsigned)SWAGE_HISTOGRAM_CENTRAL_ERRORS);
    swg_put_number(out, d.n_axes);
    for (size_t i = 0; i < d.n_axes; i++) {
        swg_put_text(out, swg_or_empty(d.axes[i].of));
        swg_put_number(out, d.axes[i].bins);
        swg_put_doubles(out, d.axes[i].edges, d.axes[i].bins + 1);
    }
    swg_packer packer = {.out = out};
    swg_put_number(out, d.n_fixed);
    for (size_t i = 0; i < d.n_fixed; i++) {
        swg_pack_axis(&packer, d.fixed[i].axis);
        swg_put_doubles(out, d.fixed[i].values, d.fixed[i].axis->n_parameters);
    }
    swg_packer_release(&packer);
    swg_put_texts(out, d.specializations, d.n_specializations);
    swg_put_number(out, d.general);
    swg_put_number(out, histogram->info.n_nan);
    put_regular_axes(out, d.regular_axes);
    put_storage(out, d.flags & SWAGE_HISTOGRAM_CENTRAL_ERRORS, d.floating);
    return swg_record_end(writer);
}

static swage_axis get_axis(swg_cursor *in) {
    const char *of = swg_get_text(in);
    swage_axis axis = {.of = *of ? of : NULL, .bins = swg_get_count(in, 8)};
    double *edges = swg_cursor_take(in, axis.bins + 1, sizeof *edges);
    for (size_t i = 0; edges && i <= axis.bins; i++)
        edges[i] = swg_get_any_double(in);
    axis.edges = edges;
    return axis;
}

swage_status swg_read_definition(swage_run *run, swg_record_reader *reader, swg_arena *arena,
                                 swg_saved_definition *saved) {
    swg_histogram_definition *d = &saved->definition;
    swg_unpacker unpacker = {.run = run};
    swg_cursor *in = &unpacker.in;
    SWG_TRY(swg_record_head(reader, arena, in));
    d->name = swg_get_text(in);
    d->flags = (unsigned)swg_get_below(in, SWAGE_HISTOGRAM_CENTRAL_ERRORS);
    swage_axis *axes = SWG_GET_LIST(in, 10, swage_axis, &d->n_axes);
    for (size_t i = 0; i < d->n_axes; i++)
        axes[i] = get_axis(in);
    d->axes = axes;
    swg_fixed_shifts *fixed = SWG_GET_LIST(in, 1, swg_fixed_shifts, &d->n_fixed);
    for (size_t i = 0; i < d->n_fixed; i++) {
        fixed[i].axis = swg_unpack_axis(&unpacker);
        fixed[i].values = in->problem ? NULL : swg_get_doubles(in, fixed[i].axis->n_parameters);
    }
    d->fixed = fixed;
    d->specializations = swg_get_texts(in, &d->n_specializations);
    d->general = swg_get_flag(in);
    saved->n_nan = swg_get_number(in);
    d->regular_axes = get_regular_axes(in);
    bool central_errors;
    get_storage(in, &central_errors, &d->floating);
    d->flags |= central_errors ? SWAGE_HISTOGRAM_CENTRAL_ERRORS : 0;
    SWG_TRY(swg_unpacker_finish(&unpacker));
    return swg_record_finish(reader, in);
}

/* ---- Writing a series ---- */

swage_status swg_write_series_head(swg_record_writer *writer, const swg_histogram *histogram,
                                   const swg_series *series) {
    const swg_series_key *key = &series->key;
    swg_text *out = &writer->chunk;
    SWG_TRY(swg_record_begin(writer, SWAGE_RECORD_HISTOGRAM));
    swg_put_text(out, histogram->info.name);
    swg_put_text(out, key->scheme);
    swg_put_text(out, key->specialization);
    swg_put_number(out, series->bins.n_bins);
    swg_put_number(out, series->bins.errors);
    swg_put_number(out, key->n_ids);
    for (size_t i = 0; i < key->n_ids; i++) {
        swg_put_number(out, key->ids[i].n);
        for (size_t k = 0; k < key->ids[i].n; k++)
            swg_put_fixed(out, key->ids[i].processes[k], 8);
    }
    swg_packer packer = {.out = out};
    swg_put_number(out, key->n_shapes);
    for (size_t i = 0; i < key->n_shapes; i++)
        swg_pack_shape(&packer, key->shapes[i]);
    swg_packer_release(&packer);
    swg_put_number(out, key->mixed_rates);
    swg_put_rate_keys(out, key->rated, key->mixed_rates ? 0 : key->n_rated);
    put_storage(out, series->bins.central_layout != NULL, histogram->floating);
    return swg_record_flush(writer);
}

static void put_bin(swg_text *out, const swg_bins *bins, const swg_bin *bin) {
    swg_put_number(out, bin->index);
    swg_put_fixed(out, 0, 8);
    const size_t start = out->n;
    swg_bin_encode(bins, bin, out);
    if (!out->failed)
        swg_store_le(out->at + start - 8, out->n - start, 8);
}

swage_status swg_write_bins(swg_record_writer *writer, const swg_bins *bins) {
    swg_text *out = &writer->chunk;
    const swg_bin **sorted = NULL;
    swage_status status = swg_bins_sorted(bins, &sorted);
    for (size_t next = 0; next < bins->filled.n && status == SWAGE_OK;) {
        const size_t first = next;
        swg_put_fixed(out, 0, 4);
        do
            put_bin(out, bins, sorted[next++]);
        while (next < bins->filled.n && out->n < SWG_BIN_CHUNK_SIZE);
        if (!out->failed)
            swg_store_le(out->at, next - first, 4);
        status = swg_record_flush(writer);
    }
    free((void *)sorted);
    return status;
}

swage_status swg_write_series(swg_record_writer *writer, const swg_histogram *histogram,
                              const swg_series *series) {
    SWG_TRY(swg_write_series_head(writer, histogram, series));
    SWG_TRY(swg_write_bins(writer, &series->bins));
    return swg_record_end(writer);
}

/* ---- Reading a series ---- */

static swage_event_id get_event_id(swg_cursor *in) {
    swage_event_id id = {0};
    uint64_t *processes = SWG_GET_LIST(in, 8, uint64_t, &id.n);
    for (size_t i = 0; i < id.n; i++)
        processes[i] = swg_get_fixed(in, 8);
    id.processes = processes;
    return id;
}

swage_status swg_read_series_head(swage_run *run, swg_record_reader *reader, swg_arena *arena,
                                  swg_series_head *head) {
    swg_series_key *key = &head->key;
    swg_unpacker unpacker = {.run = run};
    swg_cursor *in = &unpacker.in;
    SWG_TRY(swg_record_head(reader, arena, in));
    head->histogram = swg_get_text(in);
    key->scheme = swg_get_text(in);
    key->specialization = swg_get_text(in);
    head->n_bins = swg_get_number(in);
    head->errors = swg_get_flag(in);
    swage_event_id *ids = SWG_GET_LIST(in, 1, swage_event_id, &key->n_ids);
    for (size_t i = 0; i < key->n_ids; i++)
        ids[i] = get_event_id(in);
    key->ids = ids;
    key->n_shapes = swg_get_below(in, SWG_MAX_PROCESSES + 1);
    const swg_shape **shapes = swg_cursor_take(in, key->n_shapes, sizeof(swg_shape *));
    for (size_t i = 0; shapes && i < key->n_shapes; i++)
        shapes[i] = swg_unpack_shape(&unpacker);
    key->shapes = shapes;
    key->mixed_rates = swg_get_flag(in);
    key->rated = swg_get_rate_keys(in, &key->n_rated);
    get_storage(in, &head->central_errors, &head->floating);
    head->loaded = NULL;
    return swg_unpacker_finish(&unpacker);
}

swage_status swg_head_histogram(const swage_run *run, const swg_series_head *head,
                                swg_histogram **histogram) {
    *histogram = swg_histogram_named(run, head->histogram);
    if (!*histogram)
        return swg_fail(SWAGE_STATE, "the definition of %s must be loaded first", head->histogram);
    if (head->n_bins != (*histogram)->info.n_bins)
        return swg_fail(SWAGE_MISMATCH, "it has %llu bins, and the definition of %s has %zu",
                        (unsigned long long)head->n_bins, head->histogram,
                        (*histogram)->info.n_bins);
    const swg_errors errors = swg_histogram_errors(*histogram, head->key.specialization);
    if (head->central_errors != (errors == SWG_ERRORS_CENTRAL))
        return swg_fail(SWAGE_MISMATCH,
                        "it %s central squared weights, unlike the definition of %s",
                        head->central_errors ? "has" : "lacks", head->histogram);
    if (!swg_same_floating(head->floating, (*histogram)->floating))
        return swg_fail(SWAGE_MISMATCH, "its free parameters are not those of the definition of %s",
                        head->histogram);
    if (head->errors != (errors == SWG_ERRORS_EXACT))
        return swg_fail(SWAGE_MISMATCH, "it %s squared weights, unlike the definition of %s",
                        head->errors ? "has" : "lacks", head->histogram);
    return SWAGE_OK;
}

swage_status swg_add_bins(swg_bins *bins, const swg_record_chunk *chunk, uint64_t low,
                          uint64_t high, uint64_t *next) {
    swg_cursor in = swg_chunk_cursor(chunk, NULL);
    for (uint64_t left = swg_get_fixed(&in, 4); left && !in.problem; left--) {
        const uint64_t index = swg_get_below(&in, bins->n_bins), size = swg_get_fixed(&in, 8);
        const unsigned char *bytes = swg_get_bytes(&in, size < chunk->size ? size : SIZE_MAX);
        if (swg_expect(&in, index >= *next, "the bins are out of order") && index >= low &&
            index < high)
            SWG_TRY_AT(swg_bins_add_encoded(bins, index, bytes, size), "bin %llu",
                       (unsigned long long)index);
        *next = index + 1;
    }
    return swg_cursor_finish(&in);
}

swage_status swg_stage_open(swage_run *run, const swg_series_head *head, swg_bins *stage) {
    const swg_shape *none = NULL;
    swg_histogram *histogram = NULL;
    *stage = (swg_bins){.n_bins = head->n_bins, .errors = head->errors};
    SWG_TRY(swg_head_histogram(run, head, &histogram));
    SWG_TRY(swg_axes_shape(run->axes, NULL, 0, &none));
    swg_series_key key = head->key;
    if (key.n_shapes == 0) {
        key.shapes = &none;
        key.n_shapes = 1;
    }
    swg_arena unused = {0};
    swg_series_cuts cuts;
    const swage_status status = swg_plan_storage(run, histogram, &key, &unused, stage, &cuts);
    swg_arena_release(&unused);
    return status;
}

static swage_status move_bins(swage_run *run, swg_series_head *head, swg_bins *stage, bool merge) {
    swg_histogram *histogram = NULL;
    swg_series *series = NULL;
    SWG_TRY(swg_head_histogram(run, head, &histogram));
    SWG_TRY(swg_open_series(run, histogram, &head->key, merge, &series));
    head->loaded = series;
    SWG_EACH(bin, stage->filled) {
        SWG_TRY(swg_bins_add_from(&series->bins, bin->index, stage, bin));
        free(bin->sums[0]);
        free(bin->sums[1]);
        free(bin->events);
        *bin = (swg_bin){.index = bin->index};
    }
    return SWAGE_OK;
}

swage_status swg_stage_commit(swage_run *run, swg_series_head *head, swg_bins *stage,
                              swage_status status, bool merge) {
    if (status == SWAGE_OK)
        status = move_bins(run, head, stage, merge);
    swg_bins_clear(stage);
    return status;
}

static swage_status stage_bins(swage_run *run, swg_record_reader *reader,
                               const swg_series_head *head, swg_bins *stage, bool keep) {
    SWG_TRY(swg_stage_open(run, head, stage));
    uint64_t next = 0;
    for (swg_record_chunk chunk;;) {
        SWG_TRY(swg_record_next(reader, &chunk));
        if (!chunk.size)
            return SWAGE_OK;
        SWG_TRY(swg_add_bins(stage, &chunk, 0, stage->n_bins, &next));
        if (!keep)
            swg_bins_clear(stage);
    }
}

swage_status swg_check_bins(swage_run *run, swg_record_reader *reader,
                            const swg_series_head *head) {
    swg_bins stage;
    const swage_status status = stage_bins(run, reader, head, &stage, false);
    swg_bins_clear(&stage);
    return status;
}

swage_status swg_read_series(swage_run *run, swg_record_reader *reader, bool merge,
                             swg_arena *arena, swg_series_head *head) {
    swg_bins stage;
    SWG_TRY(swg_read_series_head(run, reader, arena, head));
    const swage_status status = stage_bins(run, reader, head, &stage, true);
    return swg_stage_commit(run, head, &stage, status, merge);
}
