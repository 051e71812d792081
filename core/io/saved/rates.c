/* The record of rates. */
#include <math.h>

#include "io/saved/codec.h"
#include "io/saved/records.h"

swage_status swg_write_rates(swg_record_writer *writer, const swage_run *run) {
    SWG_TRY(swg_record_begin(writer, SWAGE_RECORD_RATES));
    swg_packer packer = {.out = &writer->chunk};
    swg_put_number(packer.out, run->rates.n);
    SWG_EACH(rate, run->rates) {
        swg_put_fixed(packer.out, (*rate)->id, 8);
        swg_put_rate_key(packer.out, (*rate)->key);
        swg_put_text(packer.out, swg_or_empty((*rate)->problem));
        swg_pack_factors(&packer, &(*rate)->factors);
    }
    swg_packer_release(&packer);
    return swg_record_end(writer);
}

/* Factors are not unique, and their last bits depend on the processor. So two are compared by their
 * values, at points that have every column at a size of its own. */
static swage_status compare_factors(const swg_factor *a, const swg_factor *b, swg_arena *arena,
                                    bool *same) {
    const swg_shape *shape = a->shape;
    *same = shape == b->shape;
    for (int trial = 0; trial < 4 && *same; trial++) {
        const swage_complex *vectors[SWG_MAX_AXES];
        for (size_t k = 0; k < shape->n_axes; k++) {
            swage_complex *x = SWG_NEW(arena, swage_complex, shape->axes[k]->n_columns);
            SWG_NEED(vectors[k] = x);
            for (size_t i = 0; i < (trial ? shape->axes[k]->n_columns : 1); i++) {
                const double angle = (double)((i + 1) * (i + k + 2)) * (trial + 0.3);
                x[i] = (swage_complex){cos(angle), shape->axes[k]->is_complex ? sin(angle) : 0};
            }
        }
        swg_probe probe;
        SWG_TRY(swg_probe_make(shape, vectors, arena, &probe));
        const double x = swg_factor_value(a, &probe), y = swg_factor_value(b, &probe);
        *same = x == y || fabs(x - y) <= 1e-8 * (x + y);
    }
    return SWAGE_OK;
}

static swage_status unite_rate(const swg_rate *old, swg_rate *rate, swg_arena *arena) {
    for (size_t i = 0; i < rate->factors.n_slots; i++) {
        const swg_slot *slot = &rate->factors.slots[i],
                       *known = swg_same_slot_as(&old->factors, &rate->factors, i);
        if (!known)
            continue;
        const swg_factor a = swg_slot_factor(known, old->factors.data),
                         b = swg_slot_factor(slot, rate->factors.data);
        swg_arena scratch = {0};
        bool same = false;
        const swage_status status = compare_factors(&a, &b, &scratch, &same);
        swg_arena_release(&scratch);
        SWG_TRY(status);
        if (!same)
            return swg_fail(SWAGE_MISMATCH, "the rates of %s (ID %llu) in the scheme %s differ",
                            rate->key.vertex.n ? swg_vertex_label(rate->key.vertex).text
                                               : "a vertex",
                            (unsigned long long)rate->id, slot->scheme);
    }
    return swg_unite_factors(&old->factors, &rate->factors, arena, &rate->factors);
}

static swage_status restore(swage_run *run, swg_rate *rates, size_t n, bool merge,
                            swg_arena *arena) {
    SWG_NEED(rates);
    bool *known = SWG_NEW(arena, bool, n);
    SWG_NEED(known);
    for (size_t i = 0; i < n && merge; i++) {
        const swg_rate *old = swg_find_same_rate(run, &rates[i]);
        if (old) {
            SWG_TRY(unite_rate(old, &rates[i], arena));
            known[i] = rates[i].factors.n_slots == old->factors.n_slots;
        }
    }
    if (!merge)
        swg_forget_rates(run);
    for (size_t i = 0; i < n; i++) {
        if (!known[i])
            SWG_TRY(swg_store_rate(run, &rates[i]));
    }
    return SWAGE_OK;
}

swage_status swg_restore_rates(swage_run *run, const swg_rate *rates, size_t n, bool merge) {
    swg_arena arena = {0};
    const swage_status status =
        restore(run, swg_arena_copy(&arena, rates, n * sizeof *rates), n, merge, &arena);
    swg_arena_release(&arena);
    return status;
}

static swage_status read_rates(swage_run *run, swg_record_reader *reader, bool merge,
                               swg_arena *arena) {
    swg_unpacker unpacker = {.run = run};
    swg_cursor *in = &unpacker.in;
    SWG_TRY(swg_record_head(reader, arena, in));
    size_t n = 0;
    swg_rate *rates = SWG_GET_LIST(in, 12, swg_rate, &n);
    for (size_t i = 0; i < n && !in->problem; i++) {
        rates[i].id = swg_get_fixed(in, 8);
        rates[i].key = swg_get_rate_key(in);
        const char *problem = swg_get_text(in);
        rates[i].problem = *problem ? problem : NULL;
        rates[i].factors = swg_unpack_factors(&unpacker);
    }
    SWG_TRY(swg_unpacker_finish(&unpacker));
    SWG_TRY(swg_record_finish(reader, in));
    return restore(run, rates, n, merge, arena);
}

swage_status swg_read_rates(swage_run *run, swg_record_reader *reader, bool merge) {
    swg_arena arena = {0};
    const swage_status status = read_rates(run, reader, merge, &arena);
    swg_arena_release(&arena);
    return status;
}
