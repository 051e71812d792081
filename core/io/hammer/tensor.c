/* A tensor is a sum of terms, and a term the outer product of arrays. An axis with a negative label
 * is contracted with the run's x, and one with a positive label with its conjugate. So each entry
 * of an array adds its own share to a position in the form, and a term multiplies them out. */
#include "io/hammer/terms.h"

#include <math.h>

#include "io/saved/codec.h"
#include "run/log.h"

enum { SCALAR = 1, ARRAY = 2, PRODUCTS = 3 };

enum {
    MAX_TERM_AXES = 4 * SWG_MAX_AXES,
    MAX_FORM_COLUMNS = 2048, /* of what is factorized */
    MAX_ENTRIES = 1 << 23    /* of a form at one time */
};

swg_tensor_reader swg_tensor_reader_for(swage_run *run, swg_flat *flat) {
    return (swg_tensor_reader){
        run, flat, "", "", swg_hammer_basis(0), (1U << 24) + 1024 * (uint64_t)flat->size};
}

static swage_status spend(swg_tensor_reader *reader, double entries) {
    if (entries > (double)reader->work)
        return swg_fail(SWAGE_LIMIT, "its tensors are too large to multiply out");
    reader->work -= (uint64_t)entries;
    return SWAGE_OK;
}

/* ---- Reading ---- */

void swg_hammer_array_read(swg_table table, swg_hammer_array *array) {
    swg_flat *flat = table.flat;
    const swg_vector values = swg_table_vector(table, 0, 16),
                     labels = swg_table_vector(table, 2, 2),
                     lengths = swg_table_vector(table, 3, 2),
                     tagged = swg_table_vector(table, 5, 1);
    *array = (swg_hammer_array){.n = values.n,
                                .values = (const swage_complex *)swg_vector_doubles(values),
                                .positions = swg_table_vector(table, 1, 4)};
    if (!swg_flat_expect(flat, labels.n == lengths.n && values.n == array->positions.n,
                         "lists that belong together differ in length") ||
        !swg_flat_expect(flat, labels.n <= MAX_TERM_AXES, "a tensor has too many axes"))
        return;
    double size = 1;
    for (; array->n_axes < labels.n; array->n_axes++) {
        struct swg_array_axis *axis = &array->axes[array->n_axes];
        axis->label = (int16_t)swg_vector_number(labels, array->n_axes);
        axis->length = swg_vector_number(lengths, array->n_axes);
        size *= (double)axis->length;
    }
    swg_flat_expect(flat, size > 0, "a tensor has an empty axis");
    swg_flat_expect(flat, size <= 0x1p32, "a tensor is too large for its positions");
    for (size_t i = 0; i < tagged.n; i++) {
        const size_t axis = swg_vector_number(tagged, i);
        if (swg_flat_expect(flat, axis < array->n_axes, "a tag is of no axis"))
            array->axes[axis].tagged = true;
    }
    for (size_t i = 0; i < array->n; i++)
        swg_flat_expect(flat, (double)swg_vector_number(array->positions, i) < size,
                        "an entry lies outside its tensor");
}

static swg_terms read_products(swg_table products) {
    swg_flat *flat = products.flat;
    const swg_vector factors = swg_table_vector(products, 0, 4),
                     list = swg_table_vector(products, 1, 4);
    /* An array takes more memory than the reference to it, and at least these bytes of its own. */
    swg_flat_expect(flat, factors.n <= flat->size / 32, "a tensor has too many factors");
    swg_hammer_array *arrays = SWG_FLAT_NEW(flat, swg_hammer_array, factors.n);
    swg_product_term *found = SWG_FLAT_NEW(flat, swg_product_term, list.n);
    for (size_t i = 0; i < factors.n && swg_flat_ok(flat); i++)
        swg_hammer_array_read(swg_vector_table(factors, i), &arrays[i]);
    for (size_t t = 0; t < list.n && swg_flat_ok(flat); t++) {
        const swg_table table = swg_vector_table(list, t);
        const swg_vector indices = swg_table_vector(table, 0, 2),
                         flags = swg_table_vector(table, 1, 1);
        swg_flat_expect(flat, indices.n > 0 && indices.n <= MAX_TERM_AXES,
                        "a product has no factor, or too many");
        swg_operand *operands = SWG_FLAT_NEW(flat, swg_operand, indices.n);
        for (size_t i = 0; operands && i < indices.n; i++) {
            const size_t index = swg_vector_number(indices, i);
            if (swg_flat_expect(flat, index < factors.n, "a product has an unknown factor"))
                operands[i] = (swg_operand){&arrays[index], swg_vector_number(flags, i) != 0};
        }
        found[t] = (swg_product_term){operands, operands ? indices.n : 0};
    }
    return (swg_terms){found, swg_flat_ok(flat) ? list.n : 0};
}

swage_status swg_read_terms(swg_table tensor, swg_terms *result) {
    swg_flat *flat = tensor.flat;
    const uint64_t tag = swg_table_number(tensor, 1, 1);
    struct {
        swg_product_term term;
        swg_operand operand;
        swg_hammer_array array;
    } *single =
        tag == SCALAR || tag == ARRAY ? swg_cursor_take(&flat->state, 1, sizeof *single) : NULL;
    swg_flat_expect(flat, tag <= PRODUCTS, "a tensor is of an unknown kind");
    *result = tag == PRODUCTS ? read_products(swg_table_table(tensor, 2)) : (swg_terms){0};
    if (single) {
        single->operand.array = &single->array;
        single->term = (swg_product_term){&single->operand, 1};
        *result = (swg_terms){&single->term, 1};
        if (tag == ARRAY)
            swg_hammer_array_read(swg_table_table(tensor, 2), &single->array);
        else
            single->array = (swg_hammer_array){
                .n = 1,
                .values = (swage_complex *)swg_vector_doubles(swg_table_boxed(tensor, 2, 16, 1))};
    }
    return swg_flat_status(flat);
}

/* ---- Axes ---- */

static swage_status find_axis(const swg_tensor_reader *reader, struct swg_array_axis stored,
                              const swg_axis **axis) {
    const char *space = swg_hammer_space(stored.label);
    if (!space)
        return swg_hammer_class(reader->run, stored.label, reader->scheme, stored.length, axis);
    char group[256];
    swg_format(group, sizeof group, "%s%s%s", space, stored.tagged ? "@" : "",
               stored.tagged ? reader->specialization : "");
    *axis = swg_axes_find(reader->run->axes, group);
    if (!*axis)
        return swg_fail(SWAGE_UNKNOWN, "it depends on %s, which %s", group,
                        stored.tagged ? "its header must define first"
                                      : "no loaded plugin provides");
    if (stored.length != (stored.tagged ? (*axis)->n_columns : SWG_HAMMER_COEFFICIENTS))
        return swg_fail(SWAGE_INVALID, "its axis of %s has the length %zu", group, stored.length);
    return SWAGE_OK;
}

/* Coefficients come before variations, as in the shapes that a run computes. */
static int compare_axes(const void *left, const void *right) {
    const swg_axis *a = *(const swg_axis *const *)left, *b = *(const swg_axis *const *)right;
    return a->is_complex != b->is_complex ? b->is_complex - a->is_complex
                                          : strcmp(a->name, b->name);
}

swage_status swg_shape_of_terms(swg_tensor_reader *reader, swg_terms all, const swg_shape **shape) {
    const swg_axis *axes[SWG_MAX_AXES];
    size_t n = 0;
    for (size_t i = 0; all.n && i < all.at[0].n; i++) {
        const swg_operand *o = &all.at[0].operands[i];
        for (size_t k = 0; k < o->array->n_axes; k++) {
            if ((o->array->axes[k].label > 0) == o->conjugate)
                continue;
            if (n == SWG_MAX_AXES)
                return swg_fail(SWAGE_LIMIT, "a tensor has over %d pairs of axes", SWG_MAX_AXES);
            SWG_TRY(find_axis(reader, o->array->axes[k], &axes[n++]));
        }
    }
    qsort((void *)axes, n, sizeof(swg_axis *), compare_axes);
    return swg_adopt_shape(reader->run, axes, n, shape);
}

swage_status swg_hammer_is_open(swg_table tensor, bool *is_open) {
    enum { FIRST_FORM_FACTOR = 2000, END_OF_FORM_FACTORS = 3000 };
    swg_terms all;
    SWG_TRY(swg_read_terms(tensor, &all));
    *is_open = false;
    for (size_t i = 0; all.n && i < all.at[0].n; i++) {
        const swg_hammer_array *array = all.at[0].operands[i].array;
        for (size_t k = 0; k < array->n_axes; k++)
            *is_open |= abs(array->axes[k].label) >= FIRST_FORM_FACTOR &&
                        abs(array->axes[k].label) < END_OF_FORM_FACTORS;
    }
    return SWAGE_OK;
}

/* ---- Multiplying out ---- */

/* What one index of a stored axis means. A coefficient that repeats another is left out, and so are
 * products across blocks. To see that nothing is lost by that, both the stored and the kept entries
 * are contracted at one arbitrary point. */
typedef struct meaning {
    size_t column;
    int sign;                   /* 0 if it is left out */
    swage_complex stored, kept; /* what it is contracted with, in either sum */
} meaning;

static swage_complex conjugate(swage_complex z) { return (swage_complex){z.re, -z.im}; }

static swage_complex scaled(swage_complex z, double by) {
    return (swage_complex){by * z.re, by * z.im};
}

static swage_status explain_space(const swg_tensor_reader *reader, const swg_axis *axis,
                                  meaning *meanings) {
    for (size_t k = 0; k < SWG_HAMMER_COEFFICIENTS; k++) {
        size_t parameter = 0;
        const swg_axis_term *found = axis->terms, *end = found + axis->n_terms;
        SWG_TRY(swg_axis_parameter(axis, reader->basis[k].name, &parameter));
        while (found < end && (found->a != (int32_t)parameter || found->b != SWG_ONE))
            found++;
        if (found == end)
            return swg_fail(SWAGE_INVALID, "%s is not Hammer's space of that name", axis->name);
        const swage_complex value = {cos(1.0 + (double)(k * k)), sin(2.0 + 3.0 * (double)k)};
        meaning *first = meanings;
        meanings[k] =
            (meaning){(size_t)found->column, 0, scaled(value, reader->basis[k].sign), {0, 0}};
        while (first->column != meanings[k].column)
            first++;
        first->sign = reader->basis[first - meanings].sign;
        swg_add_product(&first->kept, value, (swage_complex){first->sign, 0});
    }
    return SWAGE_OK;
}

/* An entry of an array, or a product of some. */
typedef struct entry {
    swage_complex value, kept;
    uint64_t position;
    uint64_t imbalance; /* 0 in the end if left and right are in the same blocks */
} entry;

/* Where an axis of a term goes in the form. */
typedef struct placement {
    const swg_axis *axis;
    uint64_t stride, block_stride;
    bool right, is_space;
    meaning meanings[SWG_HAMMER_COEFFICIENTS];
} placement;

typedef struct expansion {
    swg_tensor_reader *reader;
    const swg_shape *shape;
    size_t order;
    SWG_ARRAY(swage_complex) values;
    SWG_ARRAY(uint64_t) positions;
    SWG_ARRAY(entry) product, operand;
    double stored, kept, scale; /* at the arbitrary point */
} expansion;

static void release(expansion *e) {
    SWG_RELEASE(e->values);
    SWG_RELEASE(e->positions);
    SWG_RELEASE(e->product);
    SWG_RELEASE(e->operand);
}

static swage_status unfit(void) {
    return swg_fail(SWAGE_INVALID, "its tensors do not all have the same pairs of axes");
}

/* An axis takes the first place that is free on its side. `taken` has a bit for each place. */
static swage_status place(const expansion *e, struct swg_array_axis stored, bool conjugated,
                          uint32_t taken[2], placement *p) {
    const swg_shape *shape = e->shape;
    const size_t n = e->order * shape->n_axes;
    SWG_TRY(find_axis(e->reader, stored, &p->axis));
    p->right = (stored.label > 0) != conjugated;
    size_t slot = 0;
    while (slot < n &&
           (shape->axes[slot % shape->n_axes] != p->axis || taken[p->right] >> slot & 1))
        slot++;
    if (slot == n)
        return unfit();
    taken[p->right] |= 1U << slot;
    p->stride = p->right        ? 1
                : e->order == 1 ? shape->n_columns
                                : shape->n_columns * shape->n_columns;
    p->block_stride = 1;
    for (size_t k = slot + 1; k < n; k++) {
        p->stride *= shape->axes[k % shape->n_axes]->n_columns;
        p->block_stride *= 2 * shape->axes[k % shape->n_axes]->n_blocks - 1;
    }
    p->is_space = swg_hammer_space(stored.label) && !stored.tagged;
    return p->is_space ? explain_space(e->reader, p->axis, p->meanings) : SWAGE_OK;
}

/* Puts an operand's entries into e->operand, and gives its sums at the arbitrary point. */
static swage_status translate(expansion *e, const swg_operand *o, uint32_t taken[2],
                              swage_complex *stored, double *scale) {
    const swg_hammer_array *array = o->array;
    placement places[MAX_TERM_AXES];
    SWG_TRY(spend(e->reader, (double)((array->n + 256) * (array->n_axes + 1))));
    for (size_t k = 0; k < array->n_axes; k++)
        SWG_TRY(place(e, array->axes[k], o->conjugate, taken, &places[k]));
    SWG_NEED(SWG_RESERVE(e->operand, array->n));
    e->operand.n = 0;
    for (size_t i = 0; i < array->n; i++) {
        swage_complex all = o->conjugate ? conjugate(array->values[i]) : array->values[i];
        entry made = {all, all, 0, 0};
        uint64_t rest = array->n_axes ? swg_vector_number(array->positions, i) : 0;
        *scale += fabs(all.re) + fabs(all.im);
        for (size_t k = array->n_axes; k-- > 0; rest /= array->axes[k].length) {
            const placement *p = &places[k];
            const size_t index = rest % array->axes[k].length;
            const meaning m =
                p->is_space ? p->meanings[index] : (meaning){index, 1, {1, 0}, {1, 0}};
            all = swg_product(all, p->right ? conjugate(m.stored) : m.stored);
            made.kept = swg_product(made.kept, p->right ? conjugate(m.kept) : m.kept);
            made.value = scaled(made.value, m.sign);
            made.position += m.column * p->stride;
            made.imbalance +=
                p->axis->blocks[m.column] * (p->right ? -p->block_stride : p->block_stride);
        }
        *stored = (swage_complex){stored->re + all.re, stored->im + all.im};
        if (!swg_is_zero(made.value))
            e->operand.at[e->operand.n++] = made;
    }
    return SWAGE_OK;
}

/* Replaces e->product by its outer product with e->operand. */
static swage_status multiply(expansion *e) {
    const size_t n = e->product.n, m = e->operand.n;
    if ((double)n * (double)m + (double)e->values.n > MAX_ENTRIES)
        return swg_fail(SWAGE_LIMIT, "a tensor is too large to multiply out");
    SWG_TRY(spend(e->reader, (double)(n * m)));
    SWG_NEED(SWG_RESERVE(e->product, n * m));
    for (size_t i = n; i-- > 0;) {
        const entry a = e->product.at[i];
        for (size_t j = 0; j < m; j++) {
            const entry *b = &e->operand.at[j];
            e->product.at[i * m + j] =
                (entry){swg_product(a.value, b->value), swg_product(a.kept, b->kept),
                        a.position + b->position, a.imbalance + b->imbalance};
        }
    }
    e->product.n = n * m;
    return SWAGE_OK;
}

/* Appends a term's entries to the form. */
static swage_status expand(expansion *e, swg_product_term t) {
    uint32_t taken[2] = {0, 0};
    swage_complex stored = {1, 0};
    double scale = 1;
    e->product.n = 0;
    SWG_NEED(SWG_PUSH(e->product, (entry){{1, 0}, {1, 0}, 0, 0}));
    for (size_t i = 0; i < t.n; i++) {
        swage_complex own = {0, 0};
        double own_scale = 0;
        SWG_TRY(translate(e, &t.operands[i], taken, &own, &own_scale));
        SWG_TRY(multiply(e));
        stored = swg_product(stored, own);
        scale *= own_scale;
    }
    const uint32_t all = (1U << e->order * e->shape->n_axes) - 1;
    if (scale != 0 && (taken[0] != all || taken[1] != all))
        return unfit();
    if (!isfinite(scale))
        return swg_fail(SWAGE_INVALID, "a product of its tensors is not finite");
    e->stored += stored.re;
    e->scale += scale;
    SWG_EACH(made, e->product) {
        if (made->imbalance == 0) {
            SWG_NEED(SWG_PUSH(e->values, made->value) && SWG_PUSH(e->positions, made->position));
            e->kept += made->kept.re;
        }
    }
    return SWAGE_OK;
}

static void check_losses(const expansion *e) {
    if (fabs(e->stored - e->kept) > 1e-8 * e->scale)
        swg_log(e->reader->run, SWAGE_WARNING,
                "a tensor of Hammer's for the scheme %s has terms that the plugins' amplitudes "
                "cannot have; they are left out, which changes results beyond the Standard Model",
                e->reader->scheme);
}

/* The entries so far, which the next term replaces. */
static swg_form take_form(expansion *e) {
    const swg_form form = {e->values.at, e->positions.at, e->values.n};
    e->values.n = e->positions.n = 0;
    return form;
}

/* ---- Factors ---- */

/* `form` has room for two. *sign tells whether the factor is of the terms or of their negative. */
static swage_status factorize_in(expansion *e, swg_terms all, swage_complex *form, swg_arena *arena,
                                 swg_factor *factor, double *sign) {
    const size_t n = e->shape->n_columns;
    swage_complex *rest = form + n * n;
    double trace = 0;
    for (size_t t = 0; t < all.n; t++) {
        SWG_TRY(expand(e, all.at[t]));
        const swg_form part = take_form(e);
        for (size_t i = 0; i < part.n; i++) {
            /* Only the real part counts, and that is the Hermitian half. */
            const size_t a = part.positions[i] / n, b = part.positions[i] % n;
            swg_add_product(&rest[a * n + b], part.values[i], (swage_complex){0.5, 0});
            swg_add_product(&rest[b * n + a], conjugate(part.values[i]), (swage_complex){0.5, 0});
            trace += a == b ? part.values[i].re : 0;
        }
    }
    check_losses(e);
    *sign = trace < 0 ? -1 : 1;
    for (size_t i = 0; i < n * n; i++)
        form[i] = scaled(rest[i], *sign);
    SWG_TRY(swg_form_factorize(form, e->shape, arena, factor));
    SWG_TRY(spend(e->reader, (double)(n * n * factor->rows)));
    swg_form_add(rest, factor, -*sign);
    for (size_t i = 0; i < n * n; i++) {
        if (!(fabs(rest[i].re) + fabs(rest[i].im) <= 1e-7 * fabs(trace) && isfinite(trace)))
            return swg_fail(SWAGE_MISMATCH, "its tensor for the scheme %s is no sum of squares",
                            e->reader->scheme);
    }
    return SWAGE_OK;
}

swage_status swg_factorize_terms(swg_tensor_reader *reader, const swg_shape *shape, swg_terms all,
                                 swg_arena *arena, swg_factor *factor, double *sign) {
    const size_t n = shape->n_columns;
    if (n > MAX_FORM_COLUMNS)
        return swg_fail(SWAGE_LIMIT, "a tensor has %zu columns, and at most %d can be read", n,
                        MAX_FORM_COLUMNS);
    SWG_TRY(spend(reader, (double)(n * n)));
    swage_complex *form = calloc(2 * n * n, sizeof *form);
    SWG_NEED(form);
    expansion e = {.reader = reader, shape, 1};
    const swage_status status = factorize_in(&e, all, form, arena, factor, sign);
    release(&e);
    free(form);
    return status;
}

swage_status swg_hammer_factor(swg_tensor_reader *reader, swg_table tensor, swg_arena *arena,
                               swg_factor *factor) {
    swg_terms all;
    const swg_shape *shape = NULL;
    double sign = 1;
    SWG_TRY(swg_read_terms(tensor, &all));
    SWG_TRY(swg_shape_of_terms(reader, all, &shape));
    SWG_TRY(swg_factorize_terms(reader, shape, all, arena, factor, &sign));
    return sign > 0 ? SWAGE_OK
                    : swg_fail(SWAGE_MISMATCH, "its tensor for the scheme %s is negative",
                               reader->scheme);
}

/* ---- Forms ---- */

static swage_status add_forms(expansion *e, swg_terms all, swg_bins *bins, uint64_t index) {
    static const swg_form none = {0};
    for (size_t t = 0; t < all.n; t++) {
        SWG_TRY(expand(e, all.at[t]));
        if (e->values.n > (t + 1 < all.n ? MAX_ENTRIES / 16 : 0)) {
            const swg_form form = take_form(e);
            SWG_TRY(spend(e->reader, bins->layout->monomials[e->order - 1].count));
            SWG_TRY(swg_bins_add_forms(bins, index, 0, e->order == 1 ? &form : &none, &form));
        }
    }
    check_losses(e);
    return SWAGE_OK;
}

swage_status swg_add_terms(swg_tensor_reader *reader, swg_terms all, int order, swg_bins *bins,
                           uint64_t index) {
    enum { MAX_SUM_COLUMNS = 1 << 15 };
    const swg_shape *shape = NULL;
    SWG_TRY(swg_adopt_shape(reader->run, bins->layout->axes, bins->layout->n_axes, &shape));
    if (shape->n_columns > MAX_SUM_COLUMNS)
        return swg_fail(SWAGE_LIMIT, "its tensors are too large to multiply out");
    expansion e = {.reader = reader, shape, (size_t)order};
    const swage_status status = add_forms(&e, all, bins, index);
    release(&e);
    return status;
}
