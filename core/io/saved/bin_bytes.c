/* A bin as bytes; docs/file-format.md has the encoding. */
#include "io/saved/wire.h"
#include "tensor/bins.h"

static void encode(const swg_bins *bins, const swg_bin *bin, swg_text *out) {
    swg_put_number(out, bin->count);
    for (int k = 0; k < 2; k++) {
        const size_t n = bin->sums[k] ? bins->layout->monomials[k].n : 0;
        swg_put_number(out, n);
        swg_put_doubles(out, bin->sums[k], n);
    }
    swg_put_number(out, bin->summed);
    swg_put_number(out, bin->size);
    swg_put_doubles(out, bin->events, bin->size);
}

void swg_bin_encode(const swg_bins *bins, const swg_bin *bin, swg_text *out) {
    encode(bins, bin, out);
    const swg_bin *central = bins->central ? swg_bins_find(bins->central, bin->index) : NULL;
    if (central)
        encode(bins->central, central, out);
    else
        out->failed |= bins->central_layout != NULL; /* it was lost for lack of memory */
}

static void decode(const swg_bins *bins, swg_cursor *in, swg_bin *bin) {
    bin->count = swg_get_number(in);
    for (int k = 0; k < 2; k++) {
        const size_t n = swg_get_count(in, sizeof(double));
        if (n > 0 && swg_expect(in, n == bins->layout->monomials[k].n,
                                "a bin's monomials are not those of its axes"))
            bin->sums[k] = swg_get_doubles(in, n);
    }
    const uint64_t summed = swg_get_number(in);
    bin->size = swg_get_count(in, sizeof(double));
    bin->events = swg_get_doubles(in, bin->size);
    if (!swg_expect(in, bin->events && (bins->central_layout || in->at == in->end),
                    "a bin has the wrong length"))
        return;
    uint64_t n;
    bin->summed = summed;
    swg_expect(in,
               summed <= bin->size && swg_events_count(bins->layout, bin->events, summed, &n) &&
                   swg_events_count(bins->layout, bin->events + summed, bin->size - summed, &n),
               "a bin's events do not fit its axes");
    swg_expect(in, bins->errors || (!bin->sums[1] && summed == 0),
               "a bin has squared weights that its histogram does not keep");
}

static swage_status add_decoded(swg_bins *bins, uint64_t index, swg_cursor *in) {
    swg_bin bin = {0}, squares = {0};
    swg_bins *central = NULL;
    decode(bins, in, &bin);
    if (bins->central_layout) {
        SWG_TRY(swg_bins_central(bins, &central));
        decode(central, in, &squares);
    }
    SWG_TRY(swg_cursor_status(in));
    SWG_TRY(swg_bins_add_bin(bins, index, &bin));
    return central ? swg_bins_add_bin(central, index, &squares) : SWAGE_OK;
}

swage_status swg_bins_add_encoded(swg_bins *bins, uint64_t index, const void *bytes, size_t size) {
    swg_arena arena = {0};
    swg_cursor in = {.at = bytes, .end = (const unsigned char *)bytes + size, .arena = &arena};
    const swage_status status = add_decoded(bins, index, &in);
    swg_arena_release(&arena);
    return status;
}
