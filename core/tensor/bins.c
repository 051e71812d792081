#include "tensor/bins.h"

#include <math.h>

#include "base/assertion.h"
#include "tensor/fold.h"

enum {
    AT_ONCE = 256, /* monomials of a plain part, up to which an event need not wait */
    /* Events that wait are folded together, which is faster. This bounds their number in a bin and
     * their doubles in all bins. */
    PATIENCE = 128,
    WAITING = 1 << 20,
    OWN_PAGES = 1 << 15, /* doubles */
    MODEST = 1 << 13,    /* monomials of one process */
    MANY_BINS = 64       /* fewer stay in the caches without a copy of their heads */
};

static void release(swg_bins *bins) {
    SWG_EACH(bin, bins->filled) {
        free(bin->sums[0]);
        free(bin->sums[1]);
        free(bin->events);
    }
    SWG_RELEASE(bins->filled);
    free(bins->slots);
    free(bins->heads);
}

void swg_bins_clear(swg_bins *bins) {
    if (bins->central)
        release(bins->central);
    free(bins->central);
    release(bins);
    *bins = (swg_bins){.layout = bins->layout,
                       .n_bins = bins->n_bins,
                       .errors = bins->errors,
                       .central_layout = bins->central_layout};
}

swage_status swg_bins_central(swg_bins *bins, swg_bins **central) {
    if (!bins->central) {
        SWG_NEED(bins->central = malloc(sizeof *bins->central));
        *bins->central =
            (swg_bins){.layout = bins->central_layout, .n_bins = bins->n_bins, .errors = true};
    }
    *central = bins->central;
    return SWAGE_OK;
}

size_t swg_bins_bytes(const swg_bins *bins) {
    size_t bytes = 0;
    for (; bins; bins = bins->central) {
        SWG_EACH(bin, bins->filled) {
            bytes += sizeof *bin + bin->capacity * sizeof(double);
            for (int k = 0; k < 2; k++)
                bytes += bin->sums[k] ? bins->layout->monomials[k].n * sizeof(double) : 0;
        }
    }
    return bytes;
}

/* ---- Finding ---- */

/* The slot of a bin, or the empty one that it would take. */
static inline uint32_t *slot_of(const swg_bins *bins, uint64_t index) {
    const bool own_slot = bins->n_bins <= bins->n_slots;
    for (size_t i = own_slot ? index : index * 0x9e3779b97f4a7c15ULL >> 32;; i++) {
        uint32_t *slot = &bins->slots[i & (bins->n_slots - 1)];
        if (*slot == 0 || bins->filled.at[*slot - 1].index == index)
            return slot;
    }
}

static inline swg_bin *find_bin(const swg_bins *bins, uint64_t index) {
    const uint32_t slot = bins->slots && bins->filled.at ? *slot_of(bins, index) : 0;
    return slot ? &bins->filled.at[slot - 1] : NULL;
}

const swg_bin *swg_bins_find(const swg_bins *bins, uint64_t index) { return find_bin(bins, index); }

static void make_slots(swg_bins *bins) {
    memset(bins->slots, 0, bins->n_slots * sizeof *bins->slots);
    for (size_t i = 0; i < bins->filled.n; i++)
        *slot_of(bins, bins->filled.at[i].index) = (uint32_t)i + 1;
}

static swage_status open_bin(swg_bins *bins, uint64_t index, swg_bin **bin) {
    *bin = find_bin(bins, index);
    if (*bin)
        return SWAGE_OK;
    SWG_NEED(SWG_RESERVE(bins->filled, bins->filled.n + 1) && bins->filled.at);
    if (bins->n_slots < 2 * (bins->filled.n + 1) && bins->n_slots < bins->n_bins) {
        const size_t n_slots = bins->n_slots ? 2 * bins->n_slots : 16;
        uint32_t *slots = realloc(bins->slots, n_slots * sizeof *slots);
        SWG_NEED(slots);
        bins->slots = slots;
        bins->n_slots = n_slots;
        make_slots(bins);
    }
    *bin = &bins->filled.at[bins->filled.n];
    **bin = (swg_bin){.index = index};
    *slot_of(bins, index) = (uint32_t)++bins->filled.n;
    return SWAGE_OK;
}

static int by_index(const void *left, const void *right) {
    const swg_bin *a = left, *b = right;
    return (a->index > b->index) - (a->index < b->index);
}

static int by_index_of(const void *left, const void *right) {
    return by_index(*(const swg_bin *const *)left, *(const swg_bin *const *)right);
}

swage_status swg_bins_sorted(const swg_bins *bins, const swg_bin ***sorted) {
    *sorted = calloc(bins->filled.n + 1, sizeof(swg_bin *));
    SWG_NEED(*sorted);
    for (size_t i = 0; i < bins->filled.n; i++)
        (*sorted)[i] = &bins->filled.at[i];
    qsort(*sorted, bins->filled.n, sizeof(swg_bin *), by_index_of);
    return SWAGE_OK;
}

/* ---- Folding ---- */

static swage_status need_vector(swg_layout *layout, swg_bin *bin, int order) {
    if (!bin->sums[order - 1]) {
        SWG_TRY(swg_layout_prepare(layout, order));
        bin->sums[order - 1] = calloc(layout->monomials[order - 1].n, sizeof(double));
        SWG_NEED(bin->sums[order - 1]);
    }
    return SWAGE_OK;
}

/* Folds a bin's events into its vectors up to an order, and drops them if none needs them. */
static swage_status fold_bin(swg_bins *bins, swg_bin *bin, int up_to) {
    for (int order = 1; order <= up_to; order++) {
        size_t size;
        const double *events = swg_bin_rest(bin, order, &size);
        SWG_TRY(need_vector(bins->layout, bin, order));
        SWG_TRY(swg_fold(bins->layout, order, events, size, bin->sums[order - 1]));
        bin->summed = bin->size;
    }
    if (up_to == 2 || !bins->errors)
        bin->summed = bin->size = 0;
    return SWAGE_OK;
}

/* Folds a bin whose events have outgrown the vector that would free them. */
static swage_status trim(swg_bins *bins, swg_bin *bin, size_t event_size) {
    const int order = bins->errors ? 2 : 1;
    const size_t vector = bins->layout->monomials[order - 1].n;
    bins->unsettled = true;
    if (vector == 0 || bin->size < vector ||
        (bin->size < PATIENCE * event_size && bin->size * bins->filled.n < WAITING))
        return SWAGE_OK;
    return fold_bin(bins, bin, order);
}

static swage_status settle_bin(swg_bins *bins, swg_bin *bin, bool always_weights) {
    for (int order = bins->errors ? 2 : 1; order > 0 && bin->size > 0; order--) {
        const size_t vector = bins->layout->monomials[order - 1].n;
        if (vector > 0 &&
            (bin->sums[order - 1] || bin->size >= vector || (order == 1 && always_weights))) {
            SWG_TRY(fold_bin(bins, bin, order));
            break;
        }
    }
    if (bin->size == 0) {
        free(bin->events);
        bin->events = NULL;
        bin->capacity = 0;
    }
    return SWAGE_OK;
}

/* Heads only save time, so there is no harm in lacking the memory for them. */
static void copy_heads(swg_bins *bins, bool wanted) {
    const swg_layout *layout = bins->layout;
    const swg_monomials *monomials = &layout->monomials[0];
    free(bins->heads);
    bins->heads = NULL;
    if (!wanted || !monomials->bases || layout->parts[0].plain || !layout->axes[0]->is_complex ||
        monomials->bases[0].n == 1 || bins->filled.n < MANY_BINS)
        return;
    bins->head = monomials->n / monomials->bases[0].n;
    bins->heads = calloc(bins->filled.n, bins->head * sizeof(double));
    for (size_t i = 0; bins->heads && i < bins->filled.n; i++)
        if (bins->filled.at[i].sums[0])
            memcpy(bins->heads + i * bins->head, bins->filled.at[i].sums[0],
                   bins->head * sizeof(double));
}

static swage_status settle(swg_bins *bins, bool generous) {
    if (!bins->unsettled)
        return SWAGE_OK;
    const swg_layout *layout = bins->layout;
    const double monomials = layout->monomials[0].count;
    const bool modest = monomials <= (layout->n_parts == 1 ? MODEST : AT_ONCE) &&
                        monomials * (double)bins->n_bins <= SWG_GENEROUS_DOUBLES;
    /* In order, so that evaluation walks forward through the results and mostly through memory. */
    SWG_SORT(bins->filled, by_index);
    if (bins->slots)
        make_slots(bins);
    SWG_EACH(bin, bins->filled)
        SWG_TRY(settle_bin(bins, bin, generous && modest));
    copy_heads(bins, generous && modest);
    bins->unsettled = false;
    return SWAGE_OK;
}

swage_status swg_bins_settle(swg_bins *bins, bool generous) {
    if (bins->central)
        SWG_TRY(settle(bins->central, false));
    return settle(bins, generous);
}

swage_status swg_bins_fold_weights(swg_bins *bins) {
    SWG_EACH(bin, bins->filled)
        if (bin->size > 0)
            SWG_TRY(fold_bin(bins, bin, 1));
    return SWAGE_OK;
}

/* ---- Adding ---- */

/* A small list shares its pages, so spare room is memory lost, and it grows by half. A large one
 * has pages of its own, which cost nothing until they are touched but much each time they move. */
static swage_status make_room(swg_bin *bin, size_t more, bool expect_more) {
    if (!bin->events || bin->size + more > bin->capacity) {
        const size_t spare = expect_more && bin->size >= OWN_PAGES ? 3 * bin->size : bin->size / 2;
        const size_t capacity = bin->size + spare + more;
        double *events = realloc(bin->events, capacity * sizeof *events);
        SWG_NEED(events);
        bin->events = events;
        bin->capacity = capacity;
    }
    return SWAGE_OK;
}

static swage_status keep_event(swg_bins *bins, swg_bin *bin, double base_weight,
                               const swg_factor *factors) {
    const size_t size = swg_event_size(bins->layout, factors);
    SWG_TRY(make_room(bin, size, true));
    swg_event_write(bins->layout, base_weight, factors, bin->events + bin->size);
    bin->size += size;
    SWG_ASSERT(bin->size <= bin->capacity);
    bin->count++;
    return trim(bins, bin, size);
}

swage_status swg_bins_add_event(swg_bins *bins, uint64_t index, double base_weight,
                                const swg_factor *factors) {
    swg_layout *layout = bins->layout;
    SWG_ASSERT(index < bins->n_bins);
    swg_bin *bin = find_bin(bins, index);
    if (!bin)
        SWG_TRY(open_bin(bins, index, &bin));
    if (bins->errors || layout->n_parts > 1 || !layout->parts[0].plain ||
        layout->parts[0].n_monomials > AT_ONCE)
        return keep_event(bins, bin, base_weight, factors);
    if (!bin->sums[0])
        SWG_TRY(need_vector(layout, bin, 1));
    swg_fold_plain(layout->isa, &layout->parts[0], base_weight, factors, bin->sums[0]);
    bin->count++;
    return SWAGE_OK;
}

swage_status swg_bins_add_bin(swg_bins *bins, uint64_t index, const swg_bin *from) {
    if (index >= bins->n_bins)
        return swg_fail(SWAGE_INVALID, "bin %llu is past the last of %llu",
                        (unsigned long long)index, (unsigned long long)bins->n_bins);
    swg_bin *bin;
    SWG_TRY(open_bin(bins, index, &bin));
    if (from->count > UINT64_MAX - bin->count)
        return swg_fail(SWAGE_LIMIT, "a bin has over 2^64 events");
    for (int order = 1; order <= 2; order++)
        if (from->sums[order - 1])
            SWG_TRY(need_vector(bins->layout, bin, order));
    if (from->size > 0)
        SWG_TRY(make_room(bin, from->size, false));

    for (int k = 0; k < 2; k++)
        for (size_t i = 0; from->sums[k] && i < bins->layout->monomials[k].n; i++)
            bin->sums[k][i] += from->sums[k][i];
    if (from->size > 0) {
        double *gap = bin->events + bin->summed;
        memmove(gap + from->summed, gap, (bin->size - bin->summed) * sizeof *gap);
        memcpy(gap, from->events, from->summed * sizeof *gap);
        memcpy(bin->events + bin->size + from->summed, from->events + from->summed,
               (from->size - from->summed) * sizeof *gap);
    }
    bin->summed += from->summed;
    bin->size += from->size;
    bin->count += from->count;
    return trim(bins, bin, 0);
}

swage_status swg_bins_add_from(swg_bins *bins, uint64_t index, const swg_bins *from,
                               const swg_bin *bin) {
    SWG_TRY(swg_bins_add_bin(bins, index, bin));
    const swg_bin *squares = from->central ? find_bin(from->central, bin->index) : NULL;
    if (!squares)
        return SWAGE_OK;
    swg_bins *central;
    SWG_TRY(swg_bins_central(bins, &central));
    return swg_bins_add_bin(central, index, squares);
}

/* ---- Forms ---- */

static void add_share(void *sum, size_t index, double weight) { ((double *)sum)[index] += weight; }

static swage_status convert_form(swg_layout *layout, int order, const swg_form *form,
                                 swg_bin *bin) {
    SWG_TRY(need_vector(layout, bin, order));
    uint64_t columns = 1; /* no more than the monomials */
    for (size_t k = 0; k < layout->n_axes; k++)
        columns *= layout->axes[k]->n_columns;
    for (size_t i = 0; i < form->n; i++) {
        const swage_complex value = form->values[i];
        if (swg_is_zero(value))
            continue;
        swg_monomial z[SWG_MAX_LAYOUT_AXES];
        memset(z, 0, layout->n_axes * sizeof *z);
        uint64_t position = form->positions ? form->positions[i] : i;
        for (int digit = 2 * order; digit-- > 0; position /= columns)
            swg_split_column(layout->axes, layout->n_axes, position % columns, digit >= order,
                             digit % order, z);
        if (position != 0 || !isfinite(value.re) || !isfinite(value.im))
            return swg_fail(SWAGE_INVALID, "entry %zu of a bin is out of range or not finite", i);
        swg_spread(layout->monomials[order - 1].bases, layout->n_axes, z, value, add_share,
                   bin->sums[order - 1]);
    }
    return SWAGE_OK;
}

swage_status swg_bins_add_forms(swg_bins *bins, uint64_t index, uint64_t count, const swg_form *sum,
                                const swg_form *squares) {
    if (!sum || (bins->errors && !squares))
        return swg_fail(SWAGE_INVALID, "a bin lacks its sum of %sweights", sum ? "squared " : "");
    swg_bin bin = {.count = count};
    swage_status status = convert_form(bins->layout, 1, sum, &bin);
    if (status == SWAGE_OK && bins->errors)
        status = convert_form(bins->layout, 2, squares, &bin);
    if (status == SWAGE_OK)
        status = swg_bins_add_bin(bins, index, &bin);
    free(bin.sums[0]);
    free(bin.sums[1]);
    return status;
}
