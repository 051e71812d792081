#include "template/expansion.h"

enum { MOST_TERMS = 1 << 24 };

void swg_expander_release(swg_expander *expander) {
    SWG_RELEASE(expander->powers);
    SWG_RELEASE(expander->draft);
    swg_map_release(&expander->indices);
    swg_arena_release(&expander->arena);
}

/* ---- Drafts ---- */

/* The exponents have one spare entry, so that their size is never 0. */
static size_t exponents_size(const swg_expander *e) {
    return (e->fit->info.n_parameters + 1) * sizeof *e->exponents;
}

/* Adds c times the product of powers that is in e->exponents to the draft. */
static swage_status add_term(swg_expander *e, swage_complex c) {
    uint32_t *index = swg_map_find(&e->indices, e->exponents, exponents_size(e));
    if (!index) {
        const uint16_t *copy = swg_arena_copy(&e->arena, e->exponents, exponents_size(e));
        index = SWG_NEW(&e->arena, uint32_t, 1);
        SWG_NEED(copy && index);
        *index = (uint32_t)e->powers.n;
        SWG_NEED(SWG_PUSH(e->powers, copy));
        SWG_TRY(swg_map_put(&e->indices, copy, exponents_size(e), index));
    }
    if (++e->n_terms > MOST_TERMS)
        return swg_fail(SWAGE_LIMIT, "its polynomial has over %d terms: let fewer parameters float",
                        MOST_TERMS);
    SWG_NEED(SWG_PUSH(e->draft, (swg_multiple){*index, c}));
    return SWAGE_OK;
}

static int by_power(const void *left, const void *right) {
    const swg_multiple *a = left, *b = right;
    return (a->power > b->power) - (a->power < b->power);
}

/* Collects the draft's terms by their powers, and empties it. */
static swage_status finish_draft(swg_expander *e, swg_expansion *result) {
    SWG_SORT(e->draft, by_power);
    swg_multiple *terms = SWG_NEW(&e->arena, swg_multiple, e->draft.n);
    SWG_NEED(terms);
    size_t n = 0;
    SWG_EACH(term, e->draft) {
        if (n > 0 && terms[n - 1].power == term->power)
            swg_add_product(&terms[n - 1].c, term->c, (swage_complex){1, 0});
        else
            terms[n++] = *term;
        if (swg_is_zero(terms[n - 1].c))
            n--;
    }
    e->draft.n = 0;
    *result = (swg_expansion){terms, n};
    return SWAGE_OK;
}

/* ---- Products ---- */

static swage_status expand_one(swg_expander *e, swg_expansion *result) {
    memset(e->exponents, 0, exponents_size(e));
    SWG_TRY(add_term(e, (swage_complex){1, 0}));
    return finish_draft(e, result);
}

static swage_status multiply(swg_expander *e, swg_expansion *product, swg_expansion factor) {
    for (const swg_multiple *a = product->terms; a < product->terms + product->n; a++) {
        for (const swg_multiple *b = factor.terms; b < factor.terms + factor.n; b++) {
            for (size_t p = 0; p < e->fit->info.n_parameters; p++)
                e->exponents[p] = e->powers.at[a->power][p] + e->powers.at[b->power][p];
            SWG_TRY(add_term(e, swg_product(a->c, b->c)));
        }
    }
    return finish_draft(e, product);
}

static swage_status multiply_by_column(swg_expander *e, swg_expansion *product,
                                       const swg_variable *variable, int32_t column,
                                       bool conjugated) {
    for (const swg_term *t = variable->terms; t < variable->terms + variable->n_terms; t++) {
        if (t->column != column)
            continue;
        memset(e->exponents, 0, exponents_size(e));
        if (t->a != SWG_ONE)
            e->exponents[t->a]++;
        if (t->b != SWG_ONE)
            e->exponents[t->b]++;
        SWG_TRY(add_term(e, (swage_complex){t->c.re, conjugated ? -t->c.im : t->c.im}));
    }
    swg_expansion factor;
    SWG_TRY(finish_draft(e, &factor));
    return multiply(e, product, factor);
}

/* A monomial of one axis is Re z - Im z, where z is the product of its left columns and of the
 * conjugates of its right ones. */
static swage_status expand_on_axis(swg_expander *e, const swg_basis *basis, size_t index,
                                   swg_expansion *result) {
    const swg_variable *variable = &e->fit->variables.at[basis->axis->index];
    const swg_monomial *monomial = &basis->monomials[index];
    swg_expansion z;
    SWG_TRY(expand_one(e, &z));
    for (int i = 0; i < basis->order; i++) {
        SWG_TRY(multiply_by_column(e, &z, variable, monomial->left[i], false));
        SWG_TRY(multiply_by_column(e, &z, variable, monomial->right[i], true));
    }
    for (const swg_multiple *t = z.terms; t < z.terms + z.n; t++)
        SWG_NEED(SWG_PUSH(e->draft, (swg_multiple){t->power, {t->c.re - t->c.im, 0}}));
    return finish_draft(e, result);
}

/* known[k] keeps the monomials of axis k that have been expanded. */
static swage_status expand_monomial(swg_expander *e, const swg_basis *bases, size_t n_axes,
                                    swg_expansion *const *known, size_t index,
                                    swg_expansion *result) {
    SWG_TRY(expand_one(e, result));
    for (size_t k = n_axes; k-- > 0; index /= bases[k].n) {
        swg_expansion *factor = &known[k][index % bases[k].n];
        if (!factor->terms)
            SWG_TRY(expand_on_axis(e, &bases[k], index % bases[k].n, factor));
        SWG_TRY(multiply(e, result, *factor));
    }
    return SWAGE_OK;
}

swage_status swg_expand_monomials(swg_expander *e, const swg_layout *layout, int order,
                                  const uint32_t *chosen, size_t n, swg_expansion **results) {
    const swg_basis *bases = layout->monomials[order - 1].bases;
    swg_expansion *known[SWG_MAX_LAYOUT_AXES];
    for (size_t k = 0; k < layout->n_axes; k++)
        SWG_NEED(known[k] = SWG_NEW(&e->arena, swg_expansion, bases[k].n));
    SWG_NEED(e->exponents = swg_arena_take(&e->arena, exponents_size(e)));
    SWG_NEED(*results = SWG_NEW(&e->arena, swg_expansion, n));
    for (size_t i = 0; i < n; i++)
        SWG_TRY(expand_monomial(e, bases, layout->n_axes, known, chosen ? chosen[i] : i,
                                &(*results)[i]));
    return SWAGE_OK;
}
