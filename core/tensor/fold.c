/* A row r + i m of a factor has the value sum of G[a][b] (Re z - Im z), z = x[a] conj(x[b]), with
 *
 *     G[a][b] = r[a] (r[b] - m[b]) + m[a] (r[b] + m[b])
 *
 * within each block. So the events of a bin are one real matrix product. For a plain part G is the
 * vector of monomials; for any other, a table scatters it to them. */
#include "tensor/fold.h"

#include <swage/vector.h>

#include "tensor/product.h"
#include "tensor/quartic.h"

enum {
    PACKED_ROWS = 128,    /* of factors, in one matrix product */
    OWN_WIDTH = 12,       /* narrower blocks are not worth a call to BLAS */
    CHUNK = 256,          /* events whose monomials are held at once, */
    CHUNK_SIZE = 1 << 22, /* and their doubles */
    PANEL = 24            /* rows of a product of squares */
};

struct swg_scatter {
    size_t n, gram_size;
    bool contiguous; /* each block is a range of columns */
    struct scatter_entry {
        uint32_t from, to;
        double weight;
    } * entries;
};

/* ---- Small blocks ---- */

SWAGE_INLINE void add_block(size_t n, double weight, const swg_factor *factor, size_t first,
                            double *restrict gram) {
    const size_t columns = factor->shape->n_columns;
    for (size_t row = 0; row < factor->rows; row++) {
        const double *re = factor->data + 2 * row * columns + first, *im = re + columns;
        size_t b = 0;
        for (; b + SWAGE_LANES <= n; b += SWAGE_LANES) {
            const swage_vec r = weight * swage_load(re + b), m = weight * swage_load(im + b);
            const swage_vec minus = r - m, plus = r + m;
#pragma GCC unroll 5
            for (size_t a = 0; a < n; a++) {
                double *to = gram + a * n + b;
                swage_store(to, swage_load(to) + re[a] * minus + im[a] * plus);
            }
        }
        for (; b < n; b++) {
            const double minus = weight * (re[b] - im[b]), plus = weight * (re[b] + im[b]);
#pragma GCC unroll 5
            for (size_t a = 0; a < n; a++)
                gram[a * n + b] = gram[a * n + b] + re[a] * minus + im[a] * plus;
        }
    }
}

SWAGE_KERNEL(add_blocks, isa,
             (swage_isa isa, const swg_part *part, double weight, const swg_factor *factor,
              double *gram),
             (isa, part, weight, factor, gram)) {
    (void)isa;
    for (size_t block = 0, first = 0; block < part->shape->n_blocks; block++) {
        const size_t n = part->widths[block];
        if (n == 5) /* the five operators of one neutrino helicity, unrolled */
            add_block(5, weight, factor, first, gram);
        else
            add_block(n, weight, factor, first, gram);
        first += n;
        gram += n * n;
    }
}

void swg_fold_plain(swage_isa isa, const swg_part *part, double weight, const swg_factor *factor,
                    double *sum) {
    add_blocks(isa, part, weight, factor, sum);
}

/* ---- Any part ---- */

typedef struct scatter_builder {
    struct swg_scatter *scatter; /* without entries while they are counted */
    uint32_t from;
} scatter_builder;

static void note_share(void *context, size_t index, double weight) {
    const scatter_builder *builder = context;
    struct swg_scatter *scatter = builder->scatter;
    if (scatter->entries)
        scatter->entries[scatter->n] = (struct scatter_entry){builder->from, index, weight};
    scatter->n++;
}

static void list_scatter(const swg_layout *layout, const swg_part *part,
                         struct swg_scatter *scatter) {
    const swg_shape *shape = part->shape;
    scatter_builder builder = {scatter, 0};
    swg_monomial z[SWG_MAX_AXES] = {0};
    const uint32_t *columns = part->order;
    scatter->n = 0;
    for (size_t block = 0; block < shape->n_blocks; columns += part->widths[block++]) {
        for (size_t a = 0; a < part->widths[block]; a++) {
            swg_split_column(shape->axes, shape->n_axes, columns[a], false, 0, z);
            for (size_t b = 0; b < part->widths[block]; b++, builder.from++) {
                swg_split_column(shape->axes, shape->n_axes, columns[b], true, 0, z);
                swg_spread(layout->monomials[0].bases + part->first_axis, shape->n_axes, z,
                           (swage_complex){1, 1}, note_share, &builder);
            }
        }
    }
    scatter->gram_size = builder.from;
}

static swage_status make_scatter(swg_layout *layout, swg_part *part) {
    struct swg_scatter *scatter = SWG_NEW(&layout->arena, struct swg_scatter, 1);
    SWG_NEED(scatter);
    list_scatter(layout, part, scatter);
    scatter->entries = SWG_NEW(&layout->arena, struct scatter_entry, scatter->n);
    SWG_NEED(scatter->entries);
    list_scatter(layout, part, scatter);
    scatter->contiguous = true;
    for (size_t c = 0; c < part->shape->n_columns; c++)
        scatter->contiguous &= part->order[c] == c;
    part->scatter = scatter;
    return SWAGE_OK;
}

/* Sums factors of one part. Rows wait in `left` and `right`, with their columns block by block. */
typedef struct folder {
    swage_isa isa;
    const swg_part *part;
    bool own_kernel;
    double *gram, *left, *right;
    size_t waiting;
} folder;

static swage_status start_folder(swg_layout *layout, size_t p, folder *f) {
    swg_part *part = &layout->parts[p];
    if (!part->scatter)
        SWG_TRY(make_scatter(layout, part));
    const size_t columns = part->shape->n_columns;
    *f = (folder){.isa = layout->isa, .part = part};
    f->own_kernel = part->scatter->contiguous && columns <= OWN_WIDTH * part->shape->n_blocks;
    f->gram = SWG_NEW(&layout->scratch, double, part->scatter->gram_size);
    const size_t packed = f->own_kernel ? 0 : 2 * PACKED_ROWS * columns * sizeof(double);
    f->left = swg_arena_take(&layout->scratch, packed);
    f->right = swg_arena_take(&layout->scratch, packed);
    SWG_NEED(f->gram && f->left && f->right);
    return SWAGE_OK;
}

static void multiply_waiting(folder *f) {
    const size_t columns = f->part->shape->n_columns;
    double *gram = f->gram;
    for (size_t block = 0, first = 0; f->waiting && block < f->part->shape->n_blocks; block++) {
        const size_t n = f->part->widths[block];
        swg_multiply(n, n, 2 * f->waiting, (swg_matrix){f->left + first, columns, true},
                     (swg_matrix){f->right + first, columns, false}, true, gram, n);
        first += n;
        gram += n * n;
    }
    f->waiting = 0;
}

SWAGE_KERNEL(pack_row, f->isa, (const folder *f, double weight, const double *re),
             (f, weight, re)) {
    const size_t n = f->part->shape->n_columns;
    const double *im = re + n;
    double *left = f->left + 2 * f->waiting * n, *right = f->right + 2 * f->waiting * n;
    size_t c = 0;
    for (; f->part->scatter->contiguous && c + SWAGE_LANES <= n; c += SWAGE_LANES) {
        const swage_vec r = swage_load(re + c), m = swage_load(im + c);
        swage_store(left + c, weight * r);
        swage_store(left + n + c, weight * m);
        swage_store(right + c, r - m);
        swage_store(right + n + c, r + m);
    }
    for (; c < n; c++) {
        const double r = re[f->part->order[c]], m = im[f->part->order[c]];
        left[c] = weight * r;
        left[n + c] = weight * m;
        right[c] = r - m;
        right[n + c] = r + m;
    }
}

static void add_factor(folder *f, double weight, const swg_factor *factor) {
    if (f->own_kernel) {
        add_blocks(f->isa, f->part, weight, factor, f->gram);
        return;
    }
    for (size_t row = 0; row < factor->rows; row++) {
        pack_row(f, weight, factor->data + swg_factor_doubles(factor->shape, row));
        if (++f->waiting == PACKED_ROWS)
            multiply_waiting(f);
    }
}

/* Adds what the folder has summed to the part's monomials, and empties it. */
static void drain(folder *f, double *sum) {
    const struct swg_scatter *scatter = f->part->scatter;
    multiply_waiting(f);
    for (const struct scatter_entry *e = scatter->entries; e < scatter->entries + scatter->n; e++)
        sum[e->to] += e->weight * f->gram[e->from];
    memset(f->gram, 0, scatter->gram_size * sizeof *f->gram);
}

/* ---- Events, each with its own monomials ---- */

typedef struct expander {
    const swg_layout *layout;
    folder *folders; /* of each part */
    double *own;     /* the monomials of one part */
} expander;

static size_t part_size(const swg_layout *layout, size_t p) {
    return (size_t)layout->parts[p].n_monomials;
}

static swage_status start_expander(swg_layout *layout, expander *e) {
    size_t largest = 0;
    e->layout = layout;
    SWG_NEED(e->folders = SWG_NEW(&layout->scratch, folder, layout->n_parts));
    for (size_t p = 0; p < layout->n_parts; p++) {
        SWG_TRY(start_folder(layout, p, &e->folders[p]));
        largest = part_size(layout, p) > largest ? part_size(layout, p) : largest;
    }
    e->own = swg_arena_take(&layout->scratch, largest * sizeof(double));
    SWG_NEED(e->own);
    return SWAGE_OK;
}

/* Writes the monomials of weight x the product of the factors from `first` to before `end`. */
static void expand(expander *e, double weight, const swg_factor *factors, size_t first, size_t end,
                   double *out) {
    for (size_t p = first, n = 1; p < end; n *= part_size(e->layout, p++), weight = 1) {
        folder *f = &e->folders[p];
        double *own = p == first ? out : e->own;
        memset(own, 0, part_size(e->layout, p) * sizeof *own);
        if (f->part->plain && f->own_kernel) {
            add_blocks(f->isa, f->part, weight, &factors[p], own);
        } else {
            add_factor(f, weight, &factors[p]);
            drain(f, own);
        }
        if (p > first)
            swg_kronecker(out, n, own, part_size(e->layout, p));
    }
}

static size_t chunk_of(size_t doubles) {
    const size_t fit = CHUNK_SIZE / doubles;
    return fit > CHUNK ? CHUNK : fit + 1;
}

/* ---- Weights ---- */

static swage_status fold_singles(swg_layout *layout, const double *at, const double *end,
                                 double *sum) {
    folder f;
    SWG_TRY(start_folder(layout, 0, &f));
    while (at < end) {
        swg_factor factors[SWG_MAX_PROCESSES];
        const double weight = *at;
        at = swg_event_read(layout, at, factors);
        add_factor(&f, weight, factors);
    }
    drain(&f, sum);
    return SWAGE_OK;
}

/* The monomials of the last process times those of the others. */
static swage_status fold_products(swg_layout *layout, const double *at, const double *end,
                                  double *sum) {
    const size_t last = layout->n_parts - 1, width = part_size(layout, last);
    const size_t height = layout->monomials[0].n / width, chunk = chunk_of(height + width);
    expander e;
    SWG_TRY(start_expander(layout, &e));
    double *left = swg_arena_take(&layout->scratch, chunk * height * sizeof *left);
    double *right = swg_arena_take(&layout->scratch, chunk * width * sizeof *right);
    SWG_NEED(left && right);
    while (at < end) {
        size_t k = 0;
        for (; k < chunk && at < end; k++) {
            swg_factor factors[SWG_MAX_PROCESSES];
            const double weight = *at;
            at = swg_event_read(layout, at, factors);
            expand(&e, weight, factors, 0, last, left + k * height);
            expand(&e, 1, factors, last, last + 1, right + k * width);
        }
        swg_multiply(height, width, k, (swg_matrix){left, height, true},
                     (swg_matrix){right, width, false}, true, sum, width);
    }
    return SWAGE_OK;
}

/* ---- Squared weights ----
 *
 * With a the monomials of an event, the sum of a a^T holds the squares. It is made a panel at a
 * time, and each pair of monomials is written, axis by axis, in those of order 2. */

static size_t shares_of(const swg_axis *axis) { return axis->is_complex ? 4 : 1; }

static swage_status make_products(swg_layout *layout) {
    const swg_share **products = SWG_NEW(&layout->arena, const swg_share *, layout->n_axes);
    SWG_NEED(products);
    for (size_t k = 0; k < layout->n_axes; k++) {
        const swg_basis *singles = &layout->monomials[0].bases[k];
        const size_t n = singles->n, width = shares_of(singles->axis);
        swg_share *table = SWG_NEW(&layout->arena, swg_share, n * n * width);
        SWG_NEED(table);
        for (size_t a = 0; a < n; a++)
            for (size_t b = 0; b < n; b++)
                swg_basis_product(&layout->monomials[1].bases[k], singles->monomials[a],
                                  singles->monomials[b], table + (a * n + b) * width);
        products[k] = table;
    }
    layout->products = products;
    return SWAGE_OK;
}

typedef struct reducer {
    const swg_layout *layout;
    size_t stride; /* between the rows of the panel */
    /* Of the axes after each one: their monomials of both orders, and room for the second. */
    struct later {
        size_t singles, doubles;
        double *room;
    } * later;
} reducer;

static swage_status start_reducer(swg_layout *layout, reducer *r) {
    if (!layout->products)
        SWG_TRY(make_products(layout));
    r->layout = layout;
    SWG_NEED(r->later = SWG_NEW(&layout->scratch, struct later, layout->n_axes));
    for (size_t k = layout->n_axes, singles = 1, doubles = 1; k-- > 0;) {
        r->later[k] = (struct later){singles, doubles, SWG_NEW(&layout->scratch, double, doubles)};
        SWG_NEED(r->later[k].room);
        singles *= layout->monomials[0].bases[k].n;
        doubles *= layout->monomials[1].bases[k].n;
    }
    return SWAGE_OK;
}

/* Adds `times` the products of the monomials a and b of axis k, and of all pairs on the later axes,
 * which are the square of the panel that starts at `corner`. */
static void reduce(const reducer *r, size_t k, size_t a, size_t b, const double *corner,
                   double times, double *sum) {
    const swg_layout *layout = r->layout;
    const size_t width = shares_of(layout->axes[k]), size = r->later[k].doubles;
    const double *later = corner;
    if (k + 1 < layout->n_axes) {
        const size_t n = layout->monomials[0].bases[k + 1].n, step = r->later[k + 1].singles;
        double *room = memset(r->later[k].room, 0, size * sizeof(double));
        const swg_share *pairs = layout->products[k + 1];
        const bool last_real = k + 2 == layout->n_axes && !layout->axes[k + 1]->is_complex;
        for (size_t i = 0; i < n; i++) {
            const double *row = corner + i * step * r->stride;
            for (size_t j = 0; last_real && j < n; j++)
                room[pairs[i * n + j].index] += row[j];
            for (size_t j = 0; !last_real && j < n; j++)
                reduce(r, k + 1, i, j, row + j * step, 1, room);
        }
        later = room;
    }
    const swg_share *shares =
        layout->products[k] + (a * layout->monomials[0].bases[k].n + b) * width;
    for (const swg_share *share = shares; share < shares + width; share++) {
        const double weight = times * share->weight;
        double *to = sum + share->index * size;
        for (size_t i = 0; weight != 0 && i < size; i++)
            to[i] += weight * later[i];
    }
}

/* Reduces the rows of a panel, which starts on the diagonal, at the monomial live[0]. */
static void reduce_panel(const reducer *r, const uint32_t *live, size_t height, size_t width,
                         const double *panel, double *sum) {
    const swg_layout *layout = r->layout;
    const size_t size = r->later[0].singles, n = layout->monomials[0].bases[0].n;
    const bool simple = r->later[0].doubles == 1 && layout->axes[0]->is_complex;
    for (size_t a = 0; a < height; a++) {
        const double *row = panel + a * size * r->stride;
        for (size_t b = a; !simple && b < width; b++)
            reduce(r, 0, live[a], live[b], row + b * size, a == b ? 1 : 2, sum);
        for (size_t b = a; simple && b < width; b++) {
            const swg_share *shares = layout->products[0] + (live[a] * n + live[b]) * 4;
            const double product = a == b ? row[b] : 2 * row[b];
#pragma GCC unroll 4
            for (int s = 0; s < 4; s++)
                sum[shares[s].index] += shares[s].weight * product;
        }
    }
}

/* Lists the monomials of the first axis that some event has, and closes the gaps that the others
 * leave in each event. Form factors that a parametrization lacks make many of them. */
static size_t keep_live(double *events, size_t n_events, size_t n, size_t size, uint32_t *live) {
    size_t kept = 0;
    for (size_t m = 0; m < n; m++) {
        bool any = false;
        for (size_t e = 0; !any && e < n_events; e++)
            for (size_t i = 0; !any && i < size; i++)
                any = events[(e * n + m) * size + i] != 0;
        for (size_t e = 0; any && kept < m && e < n_events; e++)
            memcpy(events + (e * n + kept) * size, events + (e * n + m) * size,
                   size * sizeof *events);
        if (any)
            live[kept++] = (uint32_t)m;
    }
    return kept;
}

static swage_status fold_squares(swg_layout *layout, const double *at, const double *end,
                                 double *sum) {
    expander e;
    reducer r;
    SWG_TRY(start_reducer(layout, &r));
    if (swg_quartic_terms(layout) > 0)
        return swg_fold_quartic(layout, at, (size_t)(end - at), sum);
    SWG_TRY(start_expander(layout, &e));
    const size_t all = layout->monomials[0].n, chunk = chunk_of(all);
    const size_t n = layout->n_axes ? layout->monomials[0].bases[0].n : 1, size = all / n;
    const size_t step = size < PANEL ? PANEL / size : 1;
    double *events = swg_arena_take(&layout->scratch, chunk * all * sizeof *events);
    double *panel = swg_arena_take(&layout->scratch, step * size * all * sizeof *panel);
    uint32_t *live = swg_arena_take(&layout->scratch, n * sizeof *live);
    SWG_NEED(events && panel && live);
    while (at < end) {
        size_t k = 0;
        for (; k < chunk && at < end; k++) {
            swg_factor factors[SWG_MAX_PROCESSES];
            const double weight = *at;
            at = swg_event_read(layout, at, factors);
            expand(&e, weight, factors, 0, layout->n_parts, events + k * all);
        }
        const size_t n_live = keep_live(events, k, n, size, live);
        for (size_t first = 0; first < n_live; first += step) {
            const size_t width = n_live - first, height = width < step ? width : step;
            r.stride = width * size;
            swg_multiply(height * size, r.stride, k, (swg_matrix){events + first * size, all, true},
                         (swg_matrix){events + first * size, all, false}, false, panel, r.stride);
            if (layout->n_axes == 0)
                sum[0] += panel[0];
            else
                reduce_panel(&r, live + first, height, width, panel, sum);
        }
    }
    return SWAGE_OK;
}

double swg_fold_terms(const swg_layout *layout, int order) {
    const double singles = layout->monomials[0].count;
    if (order == 1)
        return singles;
    return swg_quartic_terms(layout) > 0 ? swg_quartic_terms(layout) : singles * singles / 2;
}

swage_status swg_fold(swg_layout *layout, int order, const double *events, size_t size,
                      double *sum) {
    if (size == 0)
        return SWAGE_OK;
    for (int needed = 1; needed <= order; needed++)
        SWG_TRY(swg_layout_prepare(layout, needed));
    swg_arena_reset(&layout->scratch);
    if (order == 2)
        return fold_squares(layout, events, events + size, sum);
    return (layout->n_parts == 1 ? fold_singles : fold_products)(layout, events, events + size,
                                                                 sum);
}
