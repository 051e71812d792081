#include "tensor/basis.h"

/* The column after the last one of the block that `first` starts. */
static size_t block_end(const swg_axis *axis, size_t first) {
    size_t end = first;
    while (end < axis->n_columns && axis->blocks[end] == axis->blocks[first])
        end++;
    return end;
}

double swg_basis_count(const swg_axis *axis, int order) {
    if (!axis->is_complex) {
        const double n = (double)axis->n_columns, pairs = n * (n + 1) / 2;
        return order == 1 ? pairs : pairs * (n + 2) * (n + 3) / 12;
    }
    double singles = 0, doubles = 0;
    for (size_t first = 0, end; first < axis->n_columns; first = end) {
        end = block_end(axis, first);
        const double n = (double)(end - first), pairs = n * (n + 1) / 2;
        doubles += pairs * pairs + singles * n * n;
        singles += n * n;
    }
    return order == 1 ? singles : doubles;
}

/* The columns that can stand on the right, opposite one on the left. */
typedef struct range {
    size_t first, end;
} range;

static range opposite(const swg_axis *axis, size_t column) {
    size_t first = column;
    while (axis->is_complex && first > 0 && axis->blocks[first - 1] == axis->blocks[column])
        first--;
    return (range){first, block_end(axis, column)};
}

static void list_singles(const swg_axis *axis, swg_monomial *out) {
    for (size_t i = 0; i < axis->n_columns; i++) {
        const range right = opposite(axis, i);
        for (size_t k = right.first; k < right.end; k++)
            *out++ = (swg_monomial){{i, 0}, {k, 0}};
    }
}

static void list_doubles(const swg_axis *axis, swg_monomial *out) {
    for (size_t i = 0; i < axis->n_columns; i++) {
        for (size_t j = i; j < axis->n_columns; j++) {
            const range one = opposite(axis, axis->is_complex ? i : j), two = opposite(axis, j);
            for (size_t k = one.first; k < one.end; k++)
                for (size_t l = k > two.first ? k : two.first; l < two.end; l++)
                    *out++ = (swg_monomial){{i, j}, {k, l}};
        }
    }
}

swage_status swg_basis_make(const swg_axis *axis, int order, swg_arena *arena, swg_basis *basis) {
    const size_t n = (size_t)swg_basis_count(axis, order);
    swg_monomial *monomials = SWG_NEW(arena, swg_monomial, n);
    SWG_NEED(monomials);
    (order == 1 ? list_singles : list_doubles)(axis, monomials);
    *basis = (swg_basis){axis, order, n, monomials};
    return SWAGE_OK;
}

static void put_in_order(uint16_t *low, uint16_t *high) {
    if (*low > *high) {
        const uint16_t was = *low;
        *low = *high;
        *high = was;
    }
}

static swg_monomial canonical(const swg_basis *basis, swg_monomial m) {
    if (basis->order == 2) {
        put_in_order(&m.left[0], &m.left[1]);
        put_in_order(&m.right[0], &m.right[1]);
    }
    if (!basis->axis->is_complex) {
        put_in_order(&m.left[0], &m.right[0]);
        if (basis->order == 2) {
            put_in_order(&m.left[1], &m.right[1]);
            put_in_order(&m.left[1], &m.right[0]);
        }
    }
    return m;
}

static uint64_t sort_key(swg_monomial m) {
    return (uint64_t)m.left[0] << 48 | (uint64_t)m.left[1] << 32 | (uint64_t)m.right[0] << 16 |
           m.right[1];
}

static bool search(const swg_basis *basis, swg_monomial monomial, uint32_t *index) {
    const uint64_t key = sort_key(canonical(basis, monomial));
    size_t low = 0;
    for (size_t n = basis->n; n > 1; n -= n / 2)
        if (sort_key(basis->monomials[low + n / 2]) <= key)
            low += n / 2;
    *index = (uint32_t)low;
    return sort_key(basis->monomials[low]) == key;
}

bool swg_basis_find(const swg_basis *basis, swg_monomial monomial, uint32_t indices[2]) {
    if (!search(basis, monomial, &indices[0]))
        return false;
    indices[1] = indices[0];
    const swg_monomial mirror = {{monomial.right[0], monomial.right[1]},
                                 {monomial.left[0], monomial.left[1]}};
    return !basis->axis->is_complex || search(basis, mirror, &indices[1]);
}

size_t swg_basis_real_part(const swg_basis *basis, swage_complex c, swg_monomial z,
                           swg_share *shares) {
    uint32_t indices[2];
    if (!swg_basis_find(basis, z, indices))
        return 0;
    if (indices[0] == indices[1]) {
        shares[0] = (swg_share){indices[0], c.re};
        return 1;
    }
    shares[0] = (swg_share){indices[0], (c.re + c.im) / 2};
    shares[1] = (swg_share){indices[1], (c.re - c.im) / 2};
    return 2;
}

/* Re((1 + i) a) Re((1 + i) b) = Re(a conj(b)) + Re(i a b) */
void swg_basis_product(const swg_basis *squares, swg_monomial a, swg_monomial b,
                       swg_share *shares) {
    const swg_monomial crossed = {{a.left[0], b.right[0]}, {a.right[0], b.left[0]}};
    const swg_monomial straight = {{a.left[0], b.left[0]}, {a.right[0], b.right[0]}};
    size_t n = swg_basis_real_part(squares, (swage_complex){1, 0}, crossed, shares);
    if (squares->axis->is_complex) {
        n += swg_basis_real_part(squares, (swage_complex){0, 1}, straight, shares + n);
        while (n < 4)
            shares[n++] = (swg_share){0, 0};
    }
}

/* Re z - Im z for z = a conj(b) */
static double value(swage_complex a, swage_complex b) {
    return a.re * (b.re + b.im) + a.im * (b.im - b.re);
}

static swage_complex side(const swg_basis *basis, const swage_complex *x, const uint16_t *columns) {
    return basis->order == 1 ? x[columns[0]] : swg_product(x[columns[0]], x[columns[1]]);
}

static swage_complex side_slope(const swg_basis *basis, const swage_complex *x,
                                const swage_complex *dx, const uint16_t *columns) {
    if (basis->order == 1)
        return dx[columns[0]];
    swage_complex slope = swg_product(dx[columns[0]], x[columns[1]]);
    swg_add_product(&slope, x[columns[0]], dx[columns[1]]);
    return slope;
}

void swg_basis_values(const swg_basis *basis, const swage_complex *x, double *values) {
    for (size_t i = 0; i < basis->n; i++) {
        const swg_monomial *m = &basis->monomials[i];
        values[i] = value(side(basis, x, m->left), side(basis, x, m->right));
    }
}

void swg_basis_slopes(const swg_basis *basis, const swage_complex *x, const swage_complex *dx,
                      double *slopes) {
    for (size_t i = 0; i < basis->n; i++) {
        const swg_monomial *m = &basis->monomials[i];
        slopes[i] = value(side_slope(basis, x, dx, m->left), side(basis, x, m->right)) +
                    value(side(basis, x, m->left), side_slope(basis, x, dx, m->right));
    }
}
