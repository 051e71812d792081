#include "tensor/excerpt.h"

#include "tensor/dot.h"
#include "tensor/fold.h"
#include "tensor/subset.h"

enum {
    LEAST_MISSES = 3,
    /* A matrix product is about so many times faster, for each term, than evaluating events. */
    FOLDING_SPEED = 64,
    FEW_DOUBLES = 1 << 10 /* of events, which are evaluated in no time */
};

typedef struct swg_excerpt {
    struct swg_excerpt *older;
    swg_layout *layout; /* its own, since folding changes a layout */
    swg_cut cuts[SWG_MAX_PROCESSES];
    size_t n_rows, n_monomials;
    uint32_t *rows; /* the index of each filled bin */
    double *matrix; /* [row][monomial] */
    swg_arena arena;
} excerpt;

static void free_excerpt(excerpt *e) {
    swg_layout_free(e->layout);
    swg_arena_release(&e->arena);
    free(e);
}

void swg_excerpts_drop(swg_excerpts *excerpts) {
    for (excerpt *e = atomic_load(&excerpts->newest), *older; e; e = older) {
        older = e->older;
        free_excerpt(e);
    }
    atomic_store_explicit(&excerpts->newest, NULL, memory_order_relaxed);
    atomic_store_explicit(&excerpts->misses, 0, memory_order_relaxed);
}

/* ---- Making ---- */

/* All shifts, since a fit moves them all in the end; and the coefficients that this point or the
 * last excerpt has. */
static swage_status choose_axis(swg_axes *table, const swg_axis *axis, const swage_complex *x,
                                const swg_axis *last, swg_arena *scratch, const swg_axis **chosen) {
    const swg_axis *whole = swg_whole_axis(axis);
    bool *keep = SWG_NEW(scratch, bool, whole->n_columns);
    SWG_NEED(keep);
    for (size_t c = 0; c < axis->n_columns; c++)
        keep[swg_whole_column(axis, c)] = c == 0 || !axis->is_complex || !swg_is_zero(x[c]);
    for (size_t c = 0; last && c < last->n_columns; c++)
        keep[swg_whole_column(last, c)] = true;
    return swg_axes_subset(table, whole, keep, chosen);
}

static swage_status choose_layout(excerpt *e, swg_axes *table, const swg_layout *from,
                                  const swage_complex *const *vectors, swg_arena *scratch) {
    const swg_axis *axes[SWG_MAX_LAYOUT_AXES] = {0};
    const swg_shape *shapes[SWG_MAX_PROCESSES] = {0};
    for (size_t k = 0; k < from->n_axes; k++)
        SWG_TRY(choose_axis(table, from->axes[k], vectors[k],
                            e->older ? e->older->layout->axes[k] : NULL, scratch, &axes[k]));
    for (size_t p = 0; p < from->n_parts; p++) {
        SWG_TRY(swg_cut_make(table, from->parts[p].shape, axes + from->parts[p].first_axis,
                             &e->arena, &e->cuts[p]));
        shapes[p] = e->cuts[p].to;
    }
    return swg_layout_new(shapes, from->n_parts, from->isa, &e->layout);
}

/* Whether the matrix is smaller than the events, fits beside the older ones, and costs no more to
 * make than the evaluations so far have. */
static bool pays(const excerpt *e, int order, size_t event_doubles, unsigned misses) {
    double held = (double)e->n_rows * (double)e->n_monomials, columns = 0;
    if (e->n_monomials == 0 || held > (double)event_doubles)
        return false;
    for (const excerpt *older = e->older; older; older = older->older)
        held += (double)older->n_rows * (double)older->n_monomials;
    for (size_t p = 0; p < e->layout->n_parts; p++)
        columns += (double)e->layout->parts[p].shape->n_columns;
    const double singles = e->layout->monomials[0].count;
    const double terms = order == 1 ? singles : singles * singles;
    return held <= SWG_GENEROUS_DOUBLES && misses * columns * FOLDING_SPEED >= terms;
}

/* The index, among the monomials of the bins, of one of the excerpt's. */
static size_t source_monomial(const swg_layout *from, const swg_layout *to, int order,
                              size_t index) {
    size_t source = 0;
    for (size_t k = to->n_axes, step = 1; k-- > 0;) {
        const swg_basis *own = &to->monomials[order - 1].bases[k];
        const swg_basis *other = &from->monomials[order - 1].bases[k];
        swg_monomial z = own->monomials[index % own->n];
        for (int i = 0; i < order; i++) {
            size_t left, right;
            swg_subset_column(other->axis, swg_whole_column(own->axis, z.left[i]), &left);
            swg_subset_column(other->axis, swg_whole_column(own->axis, z.right[i]), &right);
            z.left[i] = (uint16_t)left;
            z.right[i] = (uint16_t)right;
        }
        uint32_t found[2];
        swg_basis_find(other, z, found);
        source += step * found[0];
        step *= other->n;
        index /= own->n;
    }
    return source;
}

static void copy_vectors(excerpt *e, const swg_bins *bins, int order, size_t *sources) {
    if (!bins->layout->monomials[order - 1].bases)
        return;
    for (size_t m = 0; m < e->n_monomials; m++)
        sources[m] = source_monomial(bins->layout, e->layout, order, m);
    for (size_t row = 0; row < e->n_rows; row++) {
        const double *vector = bins->filled.at[row].sums[order - 1];
        for (size_t m = 0; vector && m < e->n_monomials; m++)
            e->matrix[row * e->n_monomials + m] = vector[sources[m]];
    }
}

/* Cuts a list of events into `out`, and returns the end of the new list. */
static double *cut_events(const excerpt *e, const swg_layout *from, const double *at, size_t size,
                          double *out) {
    for (const double *end = at + size; at < end;) {
        swg_factor factors[SWG_MAX_PROCESSES];
        *out++ = *at;
        at = swg_event_read(from, at, factors);
        for (size_t p = 0; p < from->n_parts; p++) {
            const swg_factor cut = swg_cut_apply(&e->cuts[p], &factors[p], out + 1);
            const size_t n = swg_factor_doubles(cut.shape, cut.rows);
            *out++ = (double)cut.rows;
            if (cut.data != out)
                memcpy(out, cut.data, n * sizeof *out);
            out += n;
        }
    }
    return out;
}

static swage_status fill_matrix(excerpt *e, const swg_bins *bins, int order, swg_arena *scratch) {
    size_t longest = 0;
    SWG_EACH(bin, bins->filled)
        longest = bin->size > longest ? bin->size : longest;
    SWG_TRY(swg_layout_prepare(e->layout, order));
    size_t *sources = SWG_NEW(scratch, size_t, e->n_monomials);
    double *list = swg_arena_take(scratch, longest * sizeof *list);
    e->rows = SWG_NEW(&e->arena, uint32_t, e->n_rows);
    e->matrix = swg_arena_aligned(&e->arena, e->n_rows * e->n_monomials, sizeof *e->matrix);
    SWG_NEED(sources && list && e->rows && e->matrix);
    copy_vectors(e, bins, order, sources);
    for (size_t row = 0; row < e->n_rows; row++) {
        size_t size;
        const double *events = swg_bin_rest(&bins->filled.at[row], order, &size);
        e->rows[row] = (uint32_t)bins->filled.at[row].index;
        if (events)
            SWG_TRY(swg_fold(e->layout, order, list,
                             (size_t)(cut_events(e, bins->layout, events, size, list) - list),
                             e->matrix + row * e->n_monomials));
    }
    swg_arena_release(&e->layout->scratch);
    return SWAGE_OK;
}

static size_t count_event_doubles(const swg_bins *bins, int order) {
    size_t doubles = 0;
    SWG_EACH(bin, bins->filled)
        doubles += bin->size - (order == 1 ? bin->summed : 0);
    return doubles;
}

/* An excerpt only saves time, so there is no harm in failing to make one. */
static void try_to_add(swg_excerpts *excerpts, swg_axes *table, const swg_bins *bins, int order,
                       const swage_complex *const *vectors, swg_arena *scratch) {
    const size_t event_doubles = count_event_doubles(bins, order);
    excerpt *e = event_doubles > FEW_DOUBLES ? calloc(1, sizeof *e) : NULL;
    if (!e)
        return;
    e->older = atomic_load(&excerpts->newest);
    e->n_rows = bins->filled.n;
    if (choose_layout(e, table, bins->layout, vectors, scratch) == SWAGE_OK)
        e->n_monomials = e->layout->monomials[order - 1].n;
    if (!pays(e, order, event_doubles, atomic_load(&excerpts->misses)) ||
        fill_matrix(e, bins, order, scratch) != SWAGE_OK) {
        free_excerpt(e);
        return;
    }
    atomic_store(&excerpts->newest, e);
    atomic_store(&excerpts->misses, 0);
}

/* ---- Evaluating ---- */

static bool covers(const excerpt *e, const swg_layout *layout,
                   const swage_complex *const *vectors) {
    for (size_t k = 0; k < layout->n_axes; k++) {
        for (size_t c = 0, own; c < layout->axes[k]->n_columns; c++)
            if (!swg_is_zero(vectors[k][c]) &&
                !swg_subset_column(e->layout->axes[k], swg_whole_column(layout->axes[k], c), &own))
                return false;
    }
    return true;
}

/* Returns the oldest excerpt, and so the smallest, that has all columns of a point; or NULL. */
static const excerpt *find_cover(swg_excerpts *excerpts, const swg_layout *layout,
                                 const swage_complex *const *vectors) {
    const excerpt *found = NULL;
    for (const excerpt *e = atomic_load(&excerpts->newest); e && covers(e, layout, vectors);
         e = e->older)
        found = e;
    return found;
}

SWAGE_KERNEL(add_rows, e->layout->isa,
             (const excerpt *e, const double *monomials, double scale, double *values),
             (e, monomials, scale, values)) {
    for (size_t row = 0; row < e->n_rows; row++)
        values[e->rows[row]] +=
            scale * swg_dot(e->matrix + row * e->n_monomials, monomials, e->n_monomials);
}

static swage_status evaluate(const excerpt *e, const swg_layout *layout, int order,
                             const swage_complex *const *vectors, double scale, swg_arena *scratch,
                             double *values) {
    const swage_complex *own[SWG_MAX_LAYOUT_AXES] = {0};
    for (size_t k = 0; k < layout->n_axes; k++) {
        const swg_axis *axis = e->layout->axes[k];
        swage_complex *x = SWG_NEW(scratch, swage_complex, axis->n_columns);
        SWG_NEED(own[k] = x);
        for (size_t c = 0, source; c < axis->n_columns; c++)
            if (swg_subset_column(layout->axes[k], swg_whole_column(axis, c), &source))
                x[c] = vectors[k][source];
    }
    double *monomials = swg_arena_take(scratch, e->n_monomials * sizeof *monomials);
    SWG_NEED(monomials);
    SWG_TRY(swg_layout_values(e->layout, order, own, scratch, monomials));
    add_rows(e, monomials, scale, values);
    return SWAGE_OK;
}

swage_status swg_excerpts_evaluate(swg_excerpts *excerpts, swg_axes *table, const swg_bins *bins,
                                   int order, const swage_complex *const *vectors, double scale,
                                   swg_arena *scratch, double *values) {
    const excerpt *found = bins->unsettled ? find_cover(excerpts, bins->layout, vectors) : NULL;
    if (!found && bins->unsettled && atomic_fetch_add(&excerpts->misses, 1) + 1 >= LEAST_MISSES &&
        !atomic_exchange(&excerpts->is_busy, true)) {
        if (!find_cover(excerpts, bins->layout, vectors))
            try_to_add(excerpts, table, bins, order, vectors, scratch);
        atomic_store(&excerpts->is_busy, false);
        found = find_cover(excerpts, bins->layout, vectors);
    }
    return found ? evaluate(found, bins->layout, order, vectors, scale, scratch, values)
                 : swg_bins_evaluate(bins, order, vectors, scale, scratch, values);
}
