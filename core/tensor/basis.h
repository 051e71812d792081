/* The real monomials of one axis.
 *
 * A monomial of order 1 or 2 has that many columns on each side. With z the product of x[left] and
 * conj(x[right]), its value is Re z - Im z. The two orders of the sides so carry both parts of z,
 * and all monomials are of one kind. */
#ifndef SWG_BASIS_H
#define SWG_BASIS_H

#include "tensor/axis.h"

/* Order 1 leaves the second columns at 0. */
typedef struct swg_monomial {
    uint16_t left[2], right[2];
} swg_monomial;

/* The distinct monomials that do not join different blocks, in lexicographic order. The columns of
 * a side do not decrease; on a real axis, nor do those of both sides together. */
typedef struct swg_basis {
    const swg_axis *axis;
    int order;
    size_t n;
    const swg_monomial *monomials;
} swg_basis;

/* A multiple of the monomial with that index. */
typedef struct swg_share {
    uint32_t index;
    double weight;
} swg_share;

/* As a double, because it can be huge. */
double swg_basis_count(const swg_axis *axis, int order);

swage_status swg_basis_make(const swg_axis *axis, int order, swg_arena *arena, swg_basis *basis);

/* The index of a monomial whose columns may be in any order, and of its mirror image, which has the
 * sides exchanged. False if it joins different blocks. */
bool swg_basis_find(const swg_basis *basis, swg_monomial monomial, uint32_t indices[2]);

/* Re(c z) as a sum of monomials. Returns their number, which is 2 at most. */
size_t swg_basis_real_part(const swg_basis *basis, swage_complex c, swg_monomial z,
                           swg_share *shares);

/* The product of two monomials of order 1, in a basis of order 2. A complex axis always takes 4
 * shares, some of which may be 0, and a real one 1. */
void swg_basis_product(const swg_basis *squares, swg_monomial a, swg_monomial b, swg_share *shares);

/* The values of all monomials at x, and their derivatives in the direction dx. */
void swg_basis_values(const swg_basis *basis, const swage_complex *x, double *values);
void swg_basis_slopes(const swg_basis *basis, const swage_complex *x, const swage_complex *dx,
                      double *slopes);

#endif
