/* From the axes of a run to the variables of a template. */
#include <math.h>

#include "settings/point.h"
#include "template/template.h"

/* Where the coefficient of a monomial goes. */
typedef struct move {
    uint32_t from, to;
    double weight;
} move;

/* x[column] = scales[column] u[targets[column]], where u are the columns of the variable. */
typedef struct swg_reduction {
    const swg_axis *from, *to;
    uint32_t *targets;
    swage_complex *scales;
    move *moves[2]; /* of each order, once they are needed */
    size_t n_moves[2];
} reduction;

typedef SWG_ARRAY(swg_term) term_list;

void swg_reducer_release(swg_reducer *reducer) {
    SWG_RELEASE(reducer->reductions);
    swg_arena_release(&reducer->arena);
    swg_arena_release(&reducer->scratch);
}

/* ---- Columns as polynomials ---- */

/* A parameter of an axis: its fixed part, and its floating real and imaginary parts. */
static size_t parameter_terms(const swg_reducer *r, const swg_axis *axis, int32_t index,
                              swg_term terms[3]) {
    const swage_complex *values = swg_point_values(r->selection->point, axis);
    terms[0] = (swg_term){.a = SWG_ONE, .c = {1, 0}};
    if (index == SWG_ONE)
        return 1;
    terms[0].c = (values ? values : axis->initial)[index];
    size_t n = 1;
    for (size_t p = 0; p < r->fit->info.n_parameters; p++) {
        const swg_floating *floating = &r->floating[p];
        if (swg_floats_in(floating, axis) && floating->index == (size_t)index) {
            *(floating->imaginary ? &terms[0].c.im : &terms[0].c.re) = 0;
            terms[n++] =
                (swg_term){.a = (int32_t)p, .c = {!floating->imaginary, floating->imaginary}};
        }
    }
    return n;
}

/* Appends a term of the source axis to each column of the axis that it is a part of. */
static swage_status append_term(const swg_substitution *substitution, swg_term term,
                                term_list *terms) {
    const size_t n = substitution ? substitution->from->n_columns : 1, source = term.column;
    for (size_t i = 0; i < n; i++) {
        swg_term own = term;
        if (substitution) {
            own.column = (int32_t)i;
            own.c =
                swg_product(term.c, substitution->matrix[i * substitution->to->n_columns + source]);
        }
        SWG_NEED(swg_is_zero(own.c) || SWG_PUSH(*terms, own));
    }
    return SWAGE_OK;
}

static int by_place(const void *left, const void *right) {
    const swg_term *a = left, *b = right;
    return a->column != b->column ? a->column - b->column
           : a->a != b->a         ? a->a - b->a
                                  : a->b - b->b;
}

/* Renumbers the terms of a whole axis for the columns that a histogram has stored. */
static swage_status take_stored(const swg_reducer *r, const swg_axis *axis, term_list *terms) {
    SWG_EACH(term, *terms) {
        size_t column;
        if (!swg_subset_column(axis, (size_t)term->column, &column))
            return swg_refuse_held(r->selection->histogram, axis->whole, (size_t)term->column,
                                   swg_point_values(r->selection->point, axis));
        term->column = (int32_t)column;
    }
    return SWAGE_OK;
}

/* The terms of all columns of a whole axis, sorted, each once and none 0. */
static swage_status expand(const swg_reducer *r, const swg_axis *axis, term_list *terms) {
    const swg_substitution *substitution =
        swg_find_substitution(r->selection->run, r->selection->specialization, axis);
    const swg_axis *source = substitution ? substitution->to : axis;
    for (const swg_axis_term *t = source->terms; t < source->terms + source->n_terms; t++) {
        swg_term as[3], bs[3];
        const size_t n_a = parameter_terms(r, source, t->a, as);
        const size_t n_b = parameter_terms(r, source, t->b, bs);
        for (const swg_term *a = as; a < as + n_a; a++) {
            for (const swg_term *b = bs; b < bs + n_b; b++) {
                const swg_term term = {t->column, a->a > b->a ? a->a : b->a,
                                       a->a > b->a ? b->a : a->a, swg_product(a->c, b->c)};
                SWG_TRY(append_term(substitution, term, terms));
            }
        }
    }
    SWG_SORT(*terms, by_place);
    size_t n = 0;
    for (size_t i = 0; i < terms->n; i++) {
        if (n > 0 && by_place(&terms->at[n - 1], &terms->at[i]) == 0)
            swg_add_product(&terms->at[n - 1].c, terms->at[i].c, (swage_complex){1, 0});
        else
            terms->at[n++] = terms->at[i];
        n -= swg_is_zero(terms->at[n - 1].c);
    }
    terms->n = n;
    return SWAGE_OK;
}

/* ---- Variables ---- */

/* Divides a polynomial by its largest coefficient, and returns that. */
static swage_complex normalize(swg_term *terms, size_t n) {
    size_t largest = 0;
    for (size_t i = 1; i < n; i++)
        if (hypot(terms[i].c.re, terms[i].c.im) > hypot(terms[largest].c.re, terms[largest].c.im))
            largest = i;
    const swage_complex scale = terms[largest].c;
    const double size = hypot(scale.re, scale.im);
    const swage_complex turn = {scale.re / size, -scale.im / size};
    for (size_t i = 0; i < n; i++)
        terms[i].c = swg_product((swage_complex){terms[i].c.re / size, terms[i].c.im / size}, turn);
    terms[largest].c = (swage_complex){1, 0};
    return scale;
}

/* The variable's columns so far: the terms of each start at starts[column]. */
typedef struct variable_builder {
    swg_term *terms;
    size_t *starts;
    uint32_t *blocks;
    size_t n_columns, block_start; /* the first column of the last block */
} variable_builder;

static bool is_column(const variable_builder *v, size_t column, const swg_term *terms, size_t n) {
    const swg_term *own = v->terms + v->starts[column];
    bool same = v->starts[column + 1] - v->starts[column] == n;
    for (size_t i = 0; same && i < n; i++)
        same = own[i].a == terms[i].a && own[i].b == terms[i].b && own[i].c.re == terms[i].c.re &&
               own[i].c.im == terms[i].c.im;
    return same;
}

static uint32_t find_column(variable_builder *v, bool new_block, const swg_term *terms, size_t n) {
    if (new_block)
        v->block_start = v->n_columns;
    size_t column = v->block_start;
    while (column < v->n_columns && !is_column(v, column, terms, n))
        column++;
    if (column == v->n_columns) {
        v->blocks[column] = column ? v->blocks[column - 1] + new_block : 0;
        v->starts[++v->n_columns] = v->starts[column] + n;
        for (size_t i = 0; i < n; i++)
            v->terms[v->starts[column] + i] =
                (swg_term){(int32_t)column, terms[i].a, terms[i].b, terms[i].c};
    }
    return (uint32_t)column;
}

static swage_status make_variable(swg_reducer *r, term_list *terms, reduction *result) {
    const swg_axis *axis = result->from;
    variable_builder v = {.terms = SWG_NEW(&r->arena, swg_term, terms->n),
                          .starts = SWG_NEW(&r->arena, size_t, axis->n_columns + 1),
                          .blocks = SWG_NEW(&r->arena, uint32_t, axis->n_columns)};
    result->targets = SWG_NEW(&r->arena, uint32_t, axis->n_columns);
    result->scales = SWG_NEW(&r->arena, swage_complex, axis->n_columns);
    SWG_NEED(v.terms && v.starts && v.blocks && result->targets && result->scales);
    for (size_t first = 0, end = 0; first < terms->n; first = end) {
        swg_term *own = terms->at + first;
        while (end < terms->n && terms->at[end].column == own->column)
            end++;
        const bool new_block =
            first == 0 || axis->blocks[own[-1].column] != axis->blocks[own->column];
        result->scales[own->column] = normalize(own, end - first);
        result->targets[own->column] = find_column(&v, new_block, own, end - first);
    }
    /* An axis that vanishes keeps one column, which is 0. */
    const swg_axis columns = {.is_complex = axis->is_complex,
                              .n_columns = v.n_columns ? v.n_columns : 1,
                              .blocks = v.blocks};
    return swg_template_add_variable(r->fit, &columns, v.terms, v.starts[v.n_columns], &result->to);
}

static swage_status find_reduction(swg_reducer *r, const swg_axis *axis, reduction **result) {
    SWG_EACH(known, r->reductions) {
        *result = *known;
        if ((*known)->from == axis)
            return SWAGE_OK;
    }
    SWG_NEED(*result = SWG_NEW(&r->arena, reduction, 1));
    (*result)->from = axis;
    term_list terms = {0};
    swage_status status = expand(r, swg_whole_axis(axis), &terms);
    if (status == SWAGE_OK && axis->whole)
        status = take_stored(r, axis, &terms);
    if (status == SWAGE_OK)
        status = make_variable(r, &terms, *result);
    SWG_RELEASE(terms);
    SWG_TRY(status);
    SWG_NEED(SWG_PUSH(r->reductions, *result));
    return SWAGE_OK;
}

swage_status swg_reduce_shapes(swg_reducer *reducer, const swg_shape *const *shapes, size_t n,
                               swg_layout **layout) {
    const swg_shape *reduced[SWG_MAX_PROCESSES];
    for (size_t p = 0; p < n; p++) {
        const swg_axis *axes[SWG_MAX_AXES];
        for (size_t k = 0; k < shapes[p]->n_axes; k++) {
            reduction *found;
            SWG_TRY(find_reduction(reducer, shapes[p]->axes[k], &found));
            axes[k] = found->to;
        }
        SWG_TRY(swg_axes_shape(&reducer->fit->axes, axes, shapes[p]->n_axes, &reduced[p]));
    }
    return swg_layouts_find(&reducer->fit->layouts, reduced, n, reducer->fit->isa, layout);
}

/* ---- Bins ---- */

typedef struct rewriter {
    swg_reducer *reducer;
    const swg_layout *from;
    swg_layout *to;
    size_t n_axes, n_parts;
    reduction *axes[SWG_MAX_LAYOUT_AXES];
    /* Like a reduction, for all columns of each part. */
    uint32_t *targets[SWG_MAX_PROCESSES];
    swage_complex *scales[SWG_MAX_PROCESSES];
} rewriter;

static swage_status list_moves(swg_arena *arena, const swg_basis *from, const swg_basis *to,
                               reduction *axis) {
    move *moves = SWG_NEW(arena, move, 2 * from->n);
    SWG_NEED(moves);
    size_t n = 0;
    for (size_t m = 0; m < from->n; m++) {
        swg_monomial z = from->monomials[m];
        swage_complex c = {1, 1};
        for (int i = 0; i < from->order; i++) {
            const swage_complex right = axis->scales[z.right[i]];
            c = swg_product(swg_product(c, axis->scales[z.left[i]]),
                            (swage_complex){right.re, -right.im});
            z.left[i] = (uint16_t)axis->targets[z.left[i]];
            z.right[i] = (uint16_t)axis->targets[z.right[i]];
        }
        swg_share shares[2];
        for (size_t s = swg_is_zero(c) ? 0 : swg_basis_real_part(to, c, z, shares); s-- > 0;)
            if (shares[s].weight != 0)
                moves[n++] = (move){(uint32_t)m, shares[s].index, shares[s].weight};
    }
    axis->moves[from->order - 1] = moves;
    axis->n_moves[from->order - 1] = n;
    return SWAGE_OK;
}

/* Moves the coefficients over the axes from k on; `from` and `to` are the indices so far. */
static void move_vector(const rewriter *w, int order, size_t k, size_t from, size_t to,
                        double weight, const double *source, double *sum) {
    if (k == w->n_axes) {
        sum[to] += weight * source[from];
        return;
    }
    from *= w->from->monomials[order - 1].bases[k].n;
    to *= w->to->monomials[order - 1].bases[k].n;
    const move *moves = w->axes[k]->moves[order - 1], *end = moves + w->axes[k]->n_moves[order - 1];
    for (const move *m = moves; m < end; m++) {
        if (k + 1 == w->n_axes)
            sum[to + m->to] += weight * m->weight * source[from + m->from];
        else
            move_vector(w, order, k + 1, from + m->from, to + m->to, weight * m->weight, source,
                        sum);
    }
}

static swage_status rewrite_vector(rewriter *w, int order, const double *source, double **sum) {
    SWG_TRY(swg_layout_prepare(w->to, order));
    for (size_t k = 0; k < w->n_axes; k++)
        if (!w->axes[k]->moves[order - 1])
            SWG_TRY(list_moves(&w->reducer->arena, &w->from->monomials[order - 1].bases[k],
                               &w->to->monomials[order - 1].bases[k], w->axes[k]));
    SWG_NEED(*sum = SWG_NEW(&w->reducer->scratch, double, w->to->monomials[order - 1].n));
    move_vector(w, order, 0, 0, 0, 1, source, *sum);
    return SWAGE_OK;
}

static swage_status map_columns(rewriter *w, size_t p) {
    const swg_part *part = &w->from->parts[p];
    const size_t n = part->shape->n_columns;
    SWG_NEED(w->targets[p] = SWG_NEW(&w->reducer->arena, uint32_t, n));
    SWG_NEED(w->scales[p] = SWG_NEW(&w->reducer->arena, swage_complex, n));
    for (size_t c = 0; c < n; c++) {
        w->scales[p][c].re = 1;
        for (size_t k = part->shape->n_axes, rest = c, step = 1; k-- > 0;) {
            const reduction *axis = w->axes[part->first_axis + k];
            const size_t own = rest % axis->from->n_columns;
            w->scales[p][c] = swg_product(w->scales[p][c], axis->scales[own]);
            w->targets[p][c] += (uint32_t)step * axis->targets[own];
            rest /= axis->from->n_columns;
            step *= axis->to->n_columns;
        }
    }
    return SWAGE_OK;
}

/* Writes a factor to zeroed memory, and returns the end of it. */
static double *rewrite_factor(const rewriter *w, size_t p, const swg_factor *factor, double *out) {
    const size_t n = factor->shape->n_columns, m = w->to->parts[p].shape->n_columns;
    *out++ = (double)factor->rows;
    for (size_t row = 0; row < factor->rows; row++, out += 2 * m) {
        const double *re = factor->data + 2 * row * n, *im = re + n;
        for (size_t c = 0; c < n; c++) {
            if (swg_is_zero(w->scales[p][c]))
                continue;
            const swage_complex term = swg_product((swage_complex){re[c], im[c]}, w->scales[p][c]);
            out[w->targets[p][c]] += term.re;
            out[m + w->targets[p][c]] += term.im;
        }
    }
    return out;
}

static swage_status rewrite_bin(rewriter *w, const swg_bin *from, swg_bin *to) {
    *to = (swg_bin){.count = from->count};
    for (int order = 1; order <= 2; order++)
        if (from->sums[order - 1])
            SWG_TRY(rewrite_vector(w, order, from->sums[order - 1], &to->sums[order - 1]));
    double *out = to->events = SWG_NEW(&w->reducer->scratch, double, from->size);
    SWG_NEED(out);
    for (const double *at = from->events; from->size > 0 && at < from->events + from->size;) {
        swg_factor factors[SWG_MAX_PROCESSES];
        *out++ = *at;
        at = swg_event_read(w->from, at, factors);
        for (size_t p = 0; p < w->n_parts; p++)
            out = rewrite_factor(w, p, &factors[p], out);
        to->size = (size_t)(out - to->events);
        if (at == from->events + from->summed)
            to->summed = to->size;
    }
    return SWAGE_OK;
}

swage_status swg_reduce_bins(swg_reducer *reducer, const swg_bins *from, swg_bins *to) {
    rewriter w = {.reducer = reducer, .from = from->layout, .to = to->layout};
    for (; w.n_axes < w.from->n_axes; w.n_axes++)
        SWG_TRY(find_reduction(reducer, w.from->axes[w.n_axes], &w.axes[w.n_axes]));
    for (; w.n_parts < w.from->n_parts; w.n_parts++)
        SWG_TRY(map_columns(&w, w.n_parts));
    SWG_EACH(bin, from->filled) {
        swg_bin rewritten;
        swg_arena_reset(&reducer->scratch);
        SWG_TRY(rewrite_bin(&w, bin, &rewritten));
        SWG_TRY(swg_bins_add_bin(to, bin->index, &rewritten));
    }
    return SWAGE_OK;
}
