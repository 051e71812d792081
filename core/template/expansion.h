/* The monomials of a template's layouts, multiplied out into powers of its floating parameters. */
#ifndef SWG_EXPANSION_H
#define SWG_EXPANSION_H

#include "base/map.h"
#include "template/template.h"

/* A multiple of one product of powers, which is known by its index in a swg_expander. */
typedef struct swg_multiple {
    uint32_t power;
    swage_complex c;
} swg_multiple;

/* A polynomial in the floating parameters. Its terms have distinct powers, and none is 0. */
typedef struct swg_expansion {
    const swg_multiple *terms;
    size_t n;
} swg_expansion;

/* Numbers the products of powers as they turn up. Start from {.fit = fit}. */
typedef struct swg_expander {
    const swage_template *fit;
    SWG_ARRAY(const uint16_t *) powers; /* each has an exponent for every parameter */
    swg_map indices;                    /* from exponents to their place in `powers` */
    SWG_ARRAY(swg_multiple) draft;      /* the terms of the expansion that is being made */
    uint16_t *exponents;                /* room for those of one product */
    size_t n_terms;                     /* of all expansions so far, which are limited */
    swg_arena arena;
} swg_expander;

void swg_expander_release(swg_expander *expander);

/* Expands n monomials of an order that the layout has prepared: those whose indices are `chosen`,
 * or the first n if that is NULL. The results have real terms, and last as long as the expander.
 *
 * SWAGE_LIMIT: they have too many terms. */
swage_status swg_expand_monomials(swg_expander *expander, const swg_layout *layout, int order,
                                  const uint32_t *chosen, size_t n, swg_expansion **results);

#endif
