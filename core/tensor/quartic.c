/* A squared weight is a quartic form in the real vector (1, shifts), so it is known from its values
 * at as many points as it has monomials. At each point an event depends on the coefficients alone,
 * and its square is a small matrix product. For 7 shifts that is a quarter of the work of
 * multiplying all pairs of monomials.
 *
 * The point of a monomial is its list of exponents. Only monomials with the same or fewer variables
 * have a value there, so the coefficients follow from systems of three equations at most. Each
 * variable is first scaled to the size of the others, which keeps those equations well-behaved. */
#include "tensor/quartic.h"

#include <cblas.h>
#include <math.h>

#include "tensor/dot.h"

enum {
    DEGREE = 4,
    CHUNK = 96,                  /* events that are at hand together */
    PACKS = CHUNK / SWAGE_LANES, /* of events, one in each lane */
    TILE_ROWS = 3,               /* of a matrix, with as many sums as there are registers for */
    TILE_COLUMNS = 4,
    GRAMS = 1 << 20,   /* doubles of the matrices that are summed at once */
    MOST_ALIKE = 3,    /* monomials of degree 4 that have the same variables */
    LEAST_SINGLES = 16 /* monomials of the coefficients; with fewer, the plain way is as fast */
};

/* A monomial of the real axis: its distinct variables, and their exponents. */
typedef struct powers {
    int n;
    uint16_t variables[DEGREE];
    int exponents[DEGREE];
} powers;

typedef struct quartic {
    const swg_layout *layout;
    size_t n_complex, n_real; /* the columns of the two axes */
    size_t most_rows;
    const double *events, *end;
    double *sizes; /* of each real column; 0 if it vanishes in all events */
    powers *points;
    uint32_t *live; /* the monomials of the coefficients that some event has */
    size_t n_live;
    double *chunk;    /* [real column][pack][row][complex column][real, imaginary][lane] */
    double *at_point; /* the same for one pack, with the difference and sum of the two parts too */
    double *singles;  /* [pack][live monomial, and zeros to fill the last tile][lane] */
    double *values;   /* [point][monomial of order 2 of the coefficients] */
} quartic;

double swg_quartic_terms(const swg_layout *layout) {
    if (layout->n_parts != 1 || layout->n_axes != 2 || !layout->axes[0]->is_complex ||
        layout->axes[1]->is_complex || layout->axes[1]->n_columns < DEGREE)
        return 0;
    const double singles = swg_basis_count(layout->axes[0], 1);
    return singles < LEAST_SINGLES
               ? 0
               : swg_basis_count(layout->axes[1], 2) * singles * (singles + 1) / 2;
}

static powers powers_of(swg_monomial monomial) {
    const uint16_t columns[] = {monomial.left[0], monomial.left[1], monomial.right[0],
                                monomial.right[1]};
    powers p = {0};
    for (int i = 0; i < DEGREE; i++) {
        if (i == 0 || columns[i] != columns[i - 1])
            p.variables[p.n++] = columns[i];
        p.exponents[p.n - 1]++;
    }
    return p;
}

/* ---- Values at the points ---- */

/* Finds the sizes of the real columns, the live monomials, and the most rows of an event. */
static void survey(quartic *q, bool *is_used) {
    for (const double *at = q->events; at < q->end;) {
        swg_factor factors[SWG_MAX_PROCESSES];
        const double weight = fabs(*at);
        at = swg_event_read(q->layout, at, factors);
        q->most_rows = factors->rows > q->most_rows ? factors->rows : q->most_rows;
        for (size_t i = 0; i < 2 * factors->rows * q->n_complex; i++) {
            const double *entries = factors->data + i * q->n_real;
            bool any = false;
            for (size_t j = 0; j < q->n_real; j++) {
                q->sizes[j] += weight * entries[j] * entries[j];
                any |= entries[j] != 0;
            }
            is_used[i % q->n_complex] |= any;
        }
    }
    for (size_t j = 0; j < q->n_real; j++)
        q->sizes[j] = sqrt(q->sizes[j]);
    const double largest = q->sizes[cblas_idamax((int)q->n_real, q->sizes, 1)];
    for (size_t j = 0; largest > 0 && j < q->n_real; j++)
        q->sizes[j] /= largest;
    const swg_basis *basis = &q->layout->monomials[0].bases[0];
    for (size_t m = 0; m < basis->n; m++)
        if (is_used[basis->monomials[m].left[0]] && is_used[basis->monomials[m].right[0]])
            q->live[q->n_live++] = (uint32_t)m;
}

static size_t pack_size(const quartic *q) { return q->most_rows * q->n_complex * 2 * SWAGE_LANES; }

static size_t plane_size(const quartic *q) { return PACKS * pack_size(q); }

static size_t singles_in_pack(const quartic *q) { return (q->n_live + TILE_COLUMNS) * SWAGE_LANES; }

/* Scales and transposes the next events, and returns the one after them. The sign of a base weight
 * does not matter to its square. */
static const double *load_chunk(const quartic *q, const double *at) {
    memset(q->chunk, 0, q->n_real * plane_size(q) * sizeof *q->chunk);
    for (size_t e = 0; e < CHUNK && at < q->end; e++) {
        swg_factor factors[SWG_MAX_PROCESSES];
        const double root = sqrt(fabs(*at));
        at = swg_event_read(q->layout, at, factors);
        for (size_t j = 0; j < q->n_real; j++) {
            const double scale = q->sizes[j] > 0 ? root / q->sizes[j] : 0;
            double *to =
                q->chunk + j * plane_size(q) + e / SWAGE_LANES * pack_size(q) + e % SWAGE_LANES;
            for (size_t row = 0; row < factors->rows; row++) {
                const double *re = factors->data + 2 * row * q->n_complex * q->n_real + j;
                for (size_t c = 0; c < q->n_complex; c++, to += 2 * SWAGE_LANES) {
                    to[0] = scale * re[c * q->n_real];
                    to[SWAGE_LANES] = scale * re[(q->n_complex + c) * q->n_real];
                }
            }
        }
    }
    return at;
}

/* The factors of one pack of events at a point. */
SWAGE_INLINE void combine(const quartic *q, const powers *point, size_t pack) {
    const double *planes[DEGREE];
    for (int v = 0; v < DEGREE; v++)
        planes[v] =
            q->chunk + point->variables[v < point->n ? v : 0] * plane_size(q) + pack * pack_size(q);
    const double w[DEGREE] = {point->exponents[0], point->exponents[1], point->exponents[2],
                              point->exponents[3]};
    double *restrict to = q->at_point;
    for (size_t i = 0, size = pack_size(q); i < size; i += 2 * SWAGE_LANES, to += 4 * SWAGE_LANES) {
        swage_vec re = {0}, im = {0};
#pragma GCC unroll 4
        for (int v = 0; v < DEGREE; v++) {
            re += w[v] * swage_load(planes[v] + i);
            im += w[v] * swage_load(planes[v] + i + SWAGE_LANES);
        }
        swage_store(to, re);
        swage_store(to + SWAGE_LANES, im);
        swage_store(to + 2 * SWAGE_LANES, re - im);
        swage_store(to + 3 * SWAGE_LANES, re + im);
    }
}

/* Their monomials of the coefficients, by the formula in fold.c. */
SWAGE_INLINE void expand(const quartic *q, size_t n_rows, double *restrict singles) {
    const swg_monomial *monomials = q->layout->monomials[0].bases[0].monomials;
    const size_t row_size = 4 * q->n_complex * SWAGE_LANES, n = q->n_live;
    const double *factors = q->at_point;
    const uint32_t *live = q->live;
    for (size_t m = 0; m < n; m++) {
        const double *a = factors + 4 * SWAGE_LANES * (size_t)monomials[live[m]].left[0];
        const double *b = factors + 4 * SWAGE_LANES * (size_t)monomials[live[m]].right[0];
        swage_vec sum = {0};
        for (size_t row = 0; row < n_rows; row++, a += row_size, b += row_size)
            sum += swage_load(a) * swage_load(b + 2 * SWAGE_LANES) +
                   swage_load(a + SWAGE_LANES) * swage_load(b + 3 * SWAGE_LANES);
        swage_store(singles + m * SWAGE_LANES, sum);
    }
}

SWAGE_INLINE void add_lane_sums(const swage_vec sums[TILE_COLUMNS], double *to) {
#if SWAGE_LANES == 4
    const swage_vec a = sums[0], b = sums[1], c = sums[2], d = sums[3];
    const swage_vec ab = (swage_vec){a[0], b[0], a[2], b[2]} + (swage_vec){a[1], b[1], a[3], b[3]};
    const swage_vec cd = (swage_vec){c[0], d[0], c[2], d[2]} + (swage_vec){c[1], d[1], c[3], d[3]};
    swage_store(to, swage_load(to) + (swage_vec){ab[0], ab[1], cd[0], cd[1]} +
                        (swage_vec){ab[2], ab[3], cd[2], cd[3]});
#else
    for (size_t j = 0; j < TILE_COLUMNS; j++)
        to[j] += swg_lane_sum(sums[j]);
#endif
}

/* Adds a tile of products of two monomials, summed over the chunk. BLAS is slower for so
 * small a matrix. */
SWAGE_INLINE void add_tile(const quartic *q, size_t row, size_t column, double *gram) {
    const size_t step = singles_in_pack(q), width = q->n_live + TILE_COLUMNS;
    const double *left = q->singles + row * SWAGE_LANES, *right = q->singles + column * SWAGE_LANES;
    gram += row * width + column;
    for (size_t i = 0; i < TILE_ROWS; i++)
        __builtin_prefetch(gram + i * width + TILE_COLUMNS);
    swage_vec sums[TILE_ROWS][TILE_COLUMNS] = {0};
    for (size_t pack = 0; pack < PACKS; pack++, left += step, right += step) {
#pragma GCC unroll 4
        for (size_t j = 0; j < TILE_COLUMNS; j++) {
#pragma GCC unroll 3
            for (size_t i = 0; i < TILE_ROWS; i++)
                sums[i][j] +=
                    swage_load(left + i * SWAGE_LANES) * swage_load(right + j * SWAGE_LANES);
        }
    }
#pragma GCC unroll 3
    for (size_t i = 0; i < TILE_ROWS; i++)
        add_lane_sums(sums[i], gram + i * width);
}

/* Adds the chunk's products of two monomials at one point to the upper triangle of a matrix. */
SWAGE_KERNEL(add_at_point, q->layout->isa, (const quartic *q, const powers *point, double *gram),
             (q, point, gram)) {
    for (size_t pack = 0; pack < PACKS; pack++) {
        double *singles = q->singles + pack * singles_in_pack(q);
        combine(q, point, pack);
        if (q->most_rows == 2) /* the usual number, unrolled */
            expand(q, 2, singles);
        else
            expand(q, q->most_rows, singles);
    }
    for (size_t row = 0; row < q->n_live; row += TILE_ROWS)
        for (size_t column = row; column < q->n_live; column += TILE_COLUMNS)
            add_tile(q, row, column, gram);
}

/* With room for whole tiles. */
static size_t gram_size(const quartic *q) {
    return (q->n_live + TILE_ROWS) * (q->n_live + TILE_COLUMNS);
}

static bool vanishes(const quartic *q, const powers *monomial) {
    for (int v = 0; v < monomial->n; v++)
        if (q->sizes[monomial->variables[v]] == 0)
            return true;
    return false;
}

/* Writes the upper triangle of the products of the live monomials in those of order 2. */
static void reduce_gram(const quartic *q, const double *gram, double *values) {
    enum { SHARES = 4 };
    const size_t n = q->layout->monomials[0].bases[0].n;
    for (size_t a = 0; a < q->n_live; a++) {
        for (size_t b = a; b < q->n_live; b++) {
            const swg_share *shares =
                q->layout->products[0] + (q->live[a] * n + q->live[b]) * SHARES;
            const double product = (a == b ? 1 : 2) * gram[a * (q->n_live + TILE_COLUMNS) + b];
            for (int s = 0; s < SHARES; s++)
                values[shares[s].index] += shares[s].weight * product;
        }
    }
}

static void sum_at_points(const quartic *q, size_t first, size_t n, double *grams) {
    memset(grams, 0, n * gram_size(q) * sizeof *grams);
    for (const double *at = q->events; at < q->end;) {
        at = load_chunk(q, at);
        for (size_t p = 0; p < n; p++)
            if (!vanishes(q, &q->points[first + p]))
                add_at_point(q, &q->points[first + p], grams + p * gram_size(q));
    }
    for (size_t p = 0; p < n; p++)
        reduce_gram(q, grams + p * gram_size(q),
                    q->values + (first + p) * q->layout->monomials[1].bases[0].n);
}

/* ---- From values to coefficients ---- */

/* A monomial at the point of another, which is 0 if it has a variable that the other lacks. */
static double value_at(const powers *monomial, const powers *point) {
    double value = 1;
    for (int v = 0, w = 0; v < monomial->n; v++) {
        while (w < point->n && point->variables[w] != monomial->variables[v])
            w++;
        if (w == point->n)
            return 0;
        for (int i = 0; i < monomial->exponents[v]; i++)
            value *= point->exponents[w];
    }
    return value;
}

/* Solves, in place, for the coefficients of n monomials with the same variables. The matrix has
 * powers of small integers, and is safe without pivoting. */
static void solve_alike(const quartic *q, const size_t *alike, size_t n) {
    const int width = (int)q->layout->monomials[1].bases[0].n;
    double matrix[MOST_ALIKE][MOST_ALIKE] = {{0}};
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i][j] = value_at(&q->points[alike[j]], &q->points[alike[i]]);
    for (size_t pivot = 0; pivot < n; pivot++) {
        for (size_t i = 0; i < n; i++) {
            const double factor = i == pivot ? 0 : matrix[i][pivot] / matrix[pivot][pivot];
            for (size_t j = 0; j < n; j++)
                matrix[i][j] -= factor * matrix[pivot][j];
            if (i != pivot)
                cblas_daxpy(width, -factor, q->values + alike[pivot] * width, 1,
                            q->values + alike[i] * width, 1);
        }
    }
    for (size_t i = 0; i < n; i++)
        cblas_dscal(width, 1 / matrix[i][i], q->values + alike[i] * width, 1);
}

/* Solves for a monomial and the later ones with its variables, unless an earlier one has them. */
static void solve_from(const quartic *q, size_t first, size_t n_points) {
    const int width = (int)q->layout->monomials[1].bases[0].n;
    const powers *own = &q->points[first];
    size_t alike[MOST_ALIKE], n = 0;
    for (size_t m = 0; m < n_points && n < MOST_ALIKE; m++)
        if (q->points[m].n == own->n && value_at(&q->points[m], own) != 0)
            alike[n++] = m;
    if (n == 0 || alike[0] != first)
        return;
    for (size_t m = 0; m < n_points; m++) {
        if (q->points[m].n >= own->n || value_at(&q->points[m], own) == 0)
            continue;
        for (size_t i = 0; i < n; i++)
            cblas_daxpy(width, -value_at(&q->points[m], &q->points[alike[i]]),
                        q->values + m * width, 1, q->values + alike[i] * width, 1);
    }
    solve_alike(q, alike, n);
}

static void add_coefficients(const quartic *q, size_t n_points, double *sum) {
    const size_t width = q->layout->monomials[1].bases[0].n;
    for (int variables = 1; variables <= DEGREE; variables++)
        for (size_t m = 0; m < n_points; m++)
            if (q->points[m].n == variables && !vanishes(q, &q->points[m]))
                solve_from(q, m, n_points);
    for (size_t m = 0; m < n_points; m++) {
        double scale = 1;
        for (int v = 0; v < q->points[m].n; v++)
            scale *= pow(q->sizes[q->points[m].variables[v]], q->points[m].exponents[v]);
        cblas_daxpy((int)width, scale, q->values + m * width, 1, sum + m, (int)n_points);
    }
}

swage_status swg_fold_quartic(swg_layout *layout, const double *events, size_t size, double *sum) {
    swg_arena *scratch = &layout->scratch;
    const swg_basis *real = &layout->monomials[1].bases[1];
    const size_t n_singles = layout->monomials[0].bases[0].n;
    quartic q = {.layout = layout,
                 .n_complex = layout->axes[0]->n_columns,
                 .n_real = layout->axes[1]->n_columns,
                 .events = events,
                 .end = events + size};
    bool *is_used = SWG_NEW(scratch, bool, q.n_complex);
    q.sizes = SWG_NEW(scratch, double, q.n_real);
    q.points = SWG_NEW(scratch, powers, real->n);
    q.live = SWG_NEW(scratch, uint32_t, n_singles);
    SWG_NEED(is_used && q.sizes && q.points && q.live);
    survey(&q, is_used);
    if (q.n_live == 0)
        return SWAGE_OK;
    for (size_t m = 0; m < real->n; m++)
        q.points[m] = powers_of(real->monomials[m]);

    const size_t at_once = GRAMS / gram_size(&q) + 1;
    double *grams = swg_arena_take(scratch, at_once * gram_size(&q) * sizeof *grams);
    q.chunk = swg_arena_aligned(scratch, q.n_real * plane_size(&q), sizeof(double));
    q.at_point = swg_arena_aligned(scratch, 2 * pack_size(&q), sizeof(double));
    q.singles = swg_arena_aligned(scratch, PACKS * singles_in_pack(&q), sizeof(double));
    q.values = SWG_NEW(scratch, double, layout->monomials[1].n);
    SWG_NEED(grams && q.chunk && q.at_point && q.singles && q.values);
    for (size_t first = 0; first < real->n; first += at_once)
        sum_at_points(&q, first, real->n - first < at_once ? real->n - first : at_once, grams);
    add_coefficients(&q, real->n, sum);
    return SWAGE_OK;
}
