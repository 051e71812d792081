/* Bins at one point. */
#include "tensor/bins.h"
#include "tensor/dot.h"

enum {
    SHORT_GAP = 8, /* zeros that are cheaper to multiply than to skip */
    AHEAD = 6,     /* bins whose vectors are asked for before they are needed, */
    FETCHED = 96   /* and the doubles of each */
};

/* Monomials that do not vanish at the point. At the Standard Model that is a fiftieth of them. */
typedef struct stretch {
    size_t first, n;
} stretch;

typedef struct contraction {
    const swg_bins *bins;
    int order;
    double scale;
    double *monomials;
    stretch *stretches;
    size_t n_stretches;
} contraction;

static size_t find_stretches(const double *monomials, size_t n, stretch *stretches) {
    size_t found = 0;
    for (size_t i = 0; i < n; i++) {
        if (monomials[i] == 0)
            continue;
        stretch *last = found ? &stretches[found - 1] : NULL;
        if (last && i - (last->first + last->n) < SHORT_GAP)
            last->n = i + 1 - last->first;
        else
            stretches[found++] = (stretch){i, 1};
    }
    return found;
}

SWAGE_KERNEL(add_vectors, c->bins->layout->isa, (const contraction *c, double *values),
             (c, values)) {
    const swg_bin *bins = c->bins->filled.at;
    const size_t n = c->bins->filled.n;
    const stretch first = c->stretches[0], *end = c->stretches + c->n_stretches;
    const size_t fetched = first.n < FETCHED ? first.n + 7 : FETCHED;
    for (size_t b = 0; b < n; b++) {
        const double *later = b + AHEAD < n ? bins[b + AHEAD].sums[c->order - 1] : NULL;
        for (size_t i = 0; later && i < fetched; i += 8)
            __builtin_prefetch(later + first.first + (i < first.n ? i : first.n - 1));
        const double *vector = bins[b].sums[c->order - 1];
        double sum = 0;
        for (const stretch *s = c->stretches; vector && s < end; s++)
            sum += swg_dot(vector + s->first, c->monomials + s->first, s->n);
        values[bins[b].index] += c->scale * sum;
    }
}

SWAGE_KERNEL(add_heads, c->bins->layout->isa, (const contraction *c, size_t n, double *values),
             (c, n, values)) {
    const double *head = c->bins->heads;
    SWG_EACH(bin, c->bins->filled) {
        values[bin->index] += c->scale * swg_dot(head, c->monomials, n);
        head += c->bins->head;
    }
}

static swage_status contract_vectors(contraction *c, const swage_complex *const *vectors,
                                     swg_arena *scratch, double *values) {
    const size_t n = c->bins->layout->monomials[c->order - 1].n;
    c->monomials = swg_arena_take(scratch, n * sizeof *c->monomials);
    c->stretches = swg_arena_take(scratch, (n / SHORT_GAP + 1) * sizeof *c->stretches);
    SWG_NEED(c->monomials && c->stretches);
    SWG_TRY(swg_layout_values(c->bins->layout, c->order, vectors, scratch, c->monomials));
    c->n_stretches = find_stretches(c->monomials, n, c->stretches);
    if (c->n_stretches == 0)
        return SWAGE_OK;
    const stretch last = c->stretches[c->n_stretches - 1];
    if (c->order == 1 && c->bins->heads && !c->bins->unsettled &&
        last.first + last.n <= c->bins->head)
        add_heads(c, last.first + last.n, values);
    else
        add_vectors(c, values);
    return SWAGE_OK;
}

static swage_status contract_events(const contraction *c, const swage_complex *const *vectors,
                                    swg_arena *scratch, double *values) {
    const swg_layout *layout = c->bins->layout;
    swg_probe probes[SWG_MAX_PROCESSES];
    for (size_t p = 0; p < layout->n_parts; p++)
        SWG_TRY(swg_probe_make(layout->parts[p].shape, vectors + layout->parts[p].first_axis,
                               scratch, &probes[p]));
    SWG_EACH(bin, c->bins->filled) {
        size_t size;
        const double *events = swg_bin_rest(bin, c->order, &size);
        double sum = 0;
        for (const double *at = events; size > 0 && at < events + size;) {
            swg_factor factors[SWG_MAX_PROCESSES];
            double weight = *at;
            at = swg_event_read(layout, at, factors);
            for (size_t p = 0; p < layout->n_parts; p++)
                weight *= swg_factor_value(&factors[p], &probes[p]);
            sum += c->order == 1 ? weight : weight * weight;
        }
        values[bin->index] += c->scale * sum;
    }
    return SWAGE_OK;
}

swage_status swg_bins_evaluate(const swg_bins *bins, int order, const swage_complex *const *vectors,
                               double scale, swg_arena *scratch, double *values) {
    contraction c = {.bins = bins, .order = order, .scale = scale};
    bool any_vector = false, any_event = false;
    SWG_EACH(bin, bins->filled) {
        any_vector |= bin->sums[order - 1] != NULL;
        any_event |= bin->size > (order == 1 ? bin->summed : 0);
    }
    if (any_vector)
        SWG_TRY(contract_vectors(&c, vectors, scratch, values));
    return any_event ? contract_events(&c, vectors, scratch, values) : SWAGE_OK;
}
