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
#include <swage/vector.h>

enum {
    DEGREE = 4,
    CHUNK = 128,       /* events that are at hand together */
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
    double *chunk;    /* [real column][row][complex column][real, imaginary][event] */
    double *at_point; /* [row][complex column][real, imaginary][event] */
    double *singles;  /* [live monomial][event] */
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

static size_t plane_size(const quartic *q) { return q->most_rows * q->n_complex * 2 * CHUNK; }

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
            double *to = q->chunk + j * plane_size(q) + e;
            for (size_t row = 0; row < factors->rows; row++) {
                const double *re = factors->data + 2 * row * q->n_complex * q->n_real + j;
                for (size_t c = 0; c < q->n_complex; c++, to += 2 * CHUNK) {
                    to[0] = scale * re[c * q->n_real];
                    to[CHUNK] = scale * re[(q->n_complex + c) * q->n_real];
                }
            }
        }
    }
    return at;
}

/* The monomials of the coefficients for each event of the chunk, at one point; see fold.c. */
SWAGE_KERNEL(expand_at, q->layout->isa, (const quartic *q, const powers *point), (q, point)) {
    const size_t size = plane_size(q), row_size = 2 * q->n_complex * CHUNK;
    const double *planes[DEGREE];
    double weights[DEGREE];
    for (int v = 0; v < DEGREE; v++) {
        planes[v] = q->chunk + point->variables[v < point->n ? v : 0] * size;
        weights[v] = point->exponents[v];
    }
    for (size_t i = 0; i < size; i += SWAGE_LANES)
        swage_store(q->at_point + i, weights[0] * swage_load(planes[0] + i) +
                                         weights[1] * swage_load(planes[1] + i) +
                                         weights[2] * swage_load(planes[2] + i) +
                                         weights[3] * swage_load(planes[3] + i));
    for (size_t m = 0; m < q->n_live; m++) {
        const swg_monomial z = q->layout->monomials[0].bases[0].monomials[q->live[m]];
        for (size_t e = 0; e < CHUNK; e += SWAGE_LANES) {
            const double *a = q->at_point + 2 * (size_t)z.left[0] * CHUNK + e;
            const double *b = q->at_point + 2 * (size_t)z.right[0] * CHUNK + e;
            swage_vec sum = {0};
            for (size_t i = 0; i < size; i += row_size) {
                const swage_vec re = swage_load(b + i), im = swage_load(b + i + CHUNK);
                sum += swage_load(a + i) * (re - im) + swage_load(a + i + CHUNK) * (re + im);
            }
            swage_store(q->singles + m * CHUNK + e, sum);
        }
    }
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
            const double product = (a == b ? 1 : 2) * gram[a * q->n_live + b];
            for (int s = 0; s < SHARES; s++)
                values[shares[s].index] += shares[s].weight * product;
        }
    }
}

static void sum_at_points(const quartic *q, size_t first, size_t n, double *grams) {
    const size_t gram_size = q->n_live * q->n_live;
    memset(grams, 0, n * gram_size * sizeof *grams);
    for (const double *at = q->events; at < q->end;) {
        at = load_chunk(q, at);
        for (size_t p = 0; p < n; p++) {
            if (vanishes(q, &q->points[first + p]))
                continue;
            expand_at(q, &q->points[first + p]);
            cblas_dsyrk(CblasRowMajor, CblasUpper, CblasNoTrans, (int)q->n_live, CHUNK, 1,
                        q->singles, CHUNK, 1, grams + p * gram_size, (int)q->n_live);
        }
    }
    for (size_t p = 0; p < n; p++)
        reduce_gram(q, grams + p * gram_size,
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

    const size_t at_once = GRAMS / (q.n_live * q.n_live) + 1;
    double *grams = swg_arena_take(scratch, at_once * q.n_live * q.n_live * sizeof *grams);
    q.chunk = swg_arena_aligned(scratch, q.n_real * plane_size(&q), sizeof(double));
    q.at_point = swg_arena_aligned(scratch, plane_size(&q), sizeof(double));
    q.singles = swg_arena_aligned(scratch, q.n_live * CHUNK, sizeof(double));
    q.values = SWG_NEW(scratch, double, layout->monomials[1].n);
    SWG_NEED(grams && q.chunk && q.at_point && q.singles && q.values);
    for (size_t first = 0; first < real->n; first += at_once)
        sum_at_points(&q, first, real->n - first < at_once ? real->n - first : at_once, grams);
    add_coefficients(&q, real->n, sum);
    return SWAGE_OK;
}
