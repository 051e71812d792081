#include "io/saved/codec.h"

enum {
    MAX_RUN_AXES = 1 << 15,
    MAX_RUN_SHAPES = 1 << 15,
    MAX_RUN_COLUMNS = 1 << 24,
    MAX_SLOTS = 1 << 14
};

/* ---- Packing ---- */

void swg_packer_release(swg_packer *packer) {
    SWG_RELEASE(packer->axes);
    SWG_RELEASE(packer->slot_lists);
}

void swg_put_axis_description(swg_text *out, const swg_axis *axis) {
    swg_put_text(out, axis->name);
    swg_put_number(out, axis->is_complex);
    swg_put_texts(out, axis->parameters, axis->n_parameters);
    swg_put_doubles(out, axis->defaults, axis->n_parameters);
    swg_put_number(out, axis->n_columns);
    for (size_t i = 0; i < axis->n_columns; i++)
        swg_put_number(out, axis->blocks[i]);
    swg_put_number(out, axis->n_terms);
    for (size_t i = 0; i < axis->n_terms; i++) {
        swg_put_number(out, axis->terms[i].column);
        swg_put_number(out, axis->terms[i].a - SWG_ONE);
        swg_put_number(out, axis->terms[i].b - SWG_ONE);
    }
}

void swg_put_vertex(swg_text *out, swg_vertex vertex) {
    swg_put_number(out, vertex.n);
    for (size_t i = 0; i < vertex.n; i++)
        swg_put_signed(out, vertex.pdg[i]);
}

/* One number has the two bits of `flat`, and the line above them. Release 1.0.0 refuses a line. */
enum { FLAT_BITS = 2 };

void swg_put_rate_key(swg_text *out, swg_rate_key key) {
    swg_put_vertex(out, key.vertex);
    swg_put_number(out, key.line << FLAT_BITS | key.flat);
}

void swg_put_rate_keys(swg_text *out, const swg_rate_key *keys, size_t n) {
    swg_put_number(out, n);
    for (size_t i = 0; i < n; i++)
        swg_put_rate_key(out, keys[i]);
}

void swg_pack_axis(swg_packer *packer, const swg_axis *axis) {
    size_t i = 0;
    while (i < packer->axes.n && packer->axes.at[i] != axis)
        i++;
    swg_put_number(packer->out, i);
    if (i == packer->axes.n) {
        packer->out->failed |= !SWG_PUSH(packer->axes, axis);
        swg_put_axis_description(packer->out, axis);
    }
}

void swg_pack_shape(swg_packer *packer, const swg_shape *shape) {
    swg_put_number(packer->out, shape->n_axes);
    for (size_t i = 0; i < shape->n_axes; i++)
        swg_pack_axis(packer, shape->axes[i]);
}

static bool same_names(const swg_slot *a, const swg_slot *b) {
    return swg_same(a->scheme, b->scheme) && swg_same(a->specialization, b->specialization);
}

static bool same_slots(const swg_factors *a, const swg_factors *b) {
    bool same = a->n_slots == b->n_slots;
    for (size_t i = 0; same && a->slots != b->slots && i < a->n_slots; i++) {
        const swg_slot *x = &a->slots[i], *y = &b->slots[i];
        same = x->shape == y->shape && x->rows == y->rows && same_names(x, y);
    }
    return same;
}

void swg_pack_factors(swg_packer *packer, const swg_factors *factors) {
    swg_text *out = packer->out;
    size_t known = 0;
    while (known < packer->slot_lists.n && !same_slots(&packer->slot_lists.at[known], factors))
        known++;
    swg_put_number(out, known);
    if (known == packer->slot_lists.n) {
        out->failed |= !SWG_PUSH(packer->slot_lists, *factors);
        swg_put_number(out, factors->n_slots);
        for (size_t i = 0; i < factors->n_slots; i++) {
            swg_put_text(out, factors->slots[i].scheme);
            swg_put_text(out, factors->slots[i].specialization);
            swg_pack_shape(packer, factors->slots[i].shape);
            swg_put_number(out, factors->slots[i].rows);
        }
    }
    for (size_t i = 0; i < factors->n_slots; i++) {
        const swg_slot *slot = &factors->slots[i];
        if (slot->rows)
            swg_put_doubles(out, factors->data + slot->offset,
                            swg_factor_doubles(slot->shape, slot->rows));
    }
}

/* ---- Axes and shapes from files ---- */

bool swg_axes_agree(const swg_axis *a, const swg_axis *b) {
    bool agree = swg_axis_alike(a, b);
    for (size_t i = 0; agree && a->is_complex && i < a->n_parameters; i++)
        agree = swg_same(a->parameters[i], b->parameters[i]);
    return agree;
}

static swage_status adopt_axis(swg_axes *table, const swg_axis *description,
                               const swg_axis **axis) {
    *axis = swg_axes_find(table, description->name);
    if (*axis && !swg_axes_agree(*axis, description))
        return swg_fail(SWAGE_MISMATCH,
                        "%s has other parameters than in the run (%zu were saved, the run has %zu)",
                        description->name, description->n_parameters, (*axis)->n_parameters);
    if (!*axis && table->axes.n >= MAX_RUN_AXES)
        return swg_fail(SWAGE_LIMIT, "more than %d groups of parameters", MAX_RUN_AXES);
    return *axis ? SWAGE_OK : swg_axes_define(table, description, axis);
}

swage_status swg_adopt_axis(swage_run *run, const swg_axis *description, const swg_axis **axis) {
    pthread_mutex_lock(&run->lock);
    pthread_mutex_lock(&run->axes->lock);
    const swage_status status = adopt_axis(run->axes, description, axis);
    pthread_mutex_unlock(&run->axes->lock);
    pthread_mutex_unlock(&run->lock);
    return status;
}

swage_status swg_adopt_shape(swage_run *run, const swg_axis *const *axes, size_t n,
                             const swg_shape **shape) {
    pthread_mutex_lock(&run->axes->lock);
    const size_t shapes = run->axes->shapes.n, columns = run->axes->n_columns;
    pthread_mutex_unlock(&run->axes->lock);
    if (shapes >= MAX_RUN_SHAPES || columns >= MAX_RUN_COLUMNS)
        return swg_fail(SWAGE_LIMIT, "too many different combinations of parameters");
    return swg_axes_shape(run->axes, axes, n, shape);
}

/* ---- Unpacking ---- */

bool swg_unpacker_check(swg_unpacker *unpacker, swage_status status) {
    if (!unpacker->in.problem)
        unpacker->status = status;
    return swg_expect(&unpacker->in, status == SWAGE_OK, "");
}

swage_status swg_unpacker_finish(swg_unpacker *unpacker) {
    SWG_RELEASE(unpacker->axes);
    SWG_RELEASE(unpacker->slot_lists);
    SWG_TRY(unpacker->status);
    return swg_cursor_finish(&unpacker->in);
}

swg_axis swg_get_axis_description(swg_cursor *in) {
    swg_axis axis = {.name = swg_get_text(in)};
    axis.is_complex = swg_get_flag(in);
    axis.parameters = swg_get_texts(in, &axis.n_parameters);
    axis.defaults = swg_get_doubles(in, axis.n_parameters);
    uint32_t *blocks = SWG_GET_LIST(in, 1, uint32_t, &axis.n_columns);
    for (size_t i = 0; i < axis.n_columns; i++) {
        blocks[i] = (uint32_t)swg_get_below(in, axis.n_blocks + 1);
        axis.n_blocks = blocks[i] + 1;
    }
    swg_axis_term *terms = SWG_GET_LIST(in, 3, swg_axis_term, &axis.n_terms);
    swg_expect(in, axis.n_columns <= SWG_MAX_COLUMNS && axis.n_parameters <= SWG_MAX_COLUMNS,
               "an axis is too large");
    for (size_t i = 0; i < axis.n_terms; i++) {
        terms[i].column = (int32_t)swg_get_below(in, axis.n_columns);
        terms[i].a = (int32_t)swg_get_below(in, axis.n_parameters + 1) + SWG_ONE;
        terms[i].b = (int32_t)swg_get_below(in, axis.n_parameters + 1) + SWG_ONE;
    }
    axis.blocks = blocks;
    axis.terms = terms;
    return axis;
}

swg_vertex swg_get_vertex(swg_cursor *in) {
    size_t n = 0;
    int32_t *pdg = SWG_GET_LIST(in, 1, int32_t, &n);
    for (size_t i = 0; i < n; i++)
        pdg[i] = swg_get_signed(in);
    return (swg_vertex){pdg, n};
}

swg_rate_key swg_get_rate_key(swg_cursor *in) {
    const swg_vertex vertex = swg_get_vertex(in);
    const uint64_t number = swg_get_number(in);
    return (swg_rate_key){vertex, (unsigned)(number % (1U << FLAT_BITS)), number >> FLAT_BITS};
}

const swg_rate_key *swg_get_rate_keys(swg_cursor *in, size_t *n) {
    swg_rate_key *keys = SWG_GET_LIST(in, 2, swg_rate_key, n);
    for (size_t i = 0; i < *n; i++)
        keys[i] = swg_get_rate_key(in);
    return keys;
}

const char *swg_unpack_name(swg_unpacker *unpacker) {
    const char *name = swg_get_text(&unpacker->in);
    if (*name && !(name = swg_intern(unpacker->run, name)))
        swg_unpacker_check(unpacker, swg_no_memory());
    return name && *name ? name : "";
}

const swg_axis *swg_unpack_axis(swg_unpacker *unpacker) {
    const size_t i = swg_get_below(&unpacker->in, unpacker->axes.n + 1);
    if (i < unpacker->axes.n)
        return unpacker->axes.at[i];
    const swg_axis description = swg_get_axis_description(&unpacker->in), *axis = NULL;
    if (!unpacker->in.problem &&
        swg_unpacker_check(unpacker, swg_adopt_axis(unpacker->run, &description, &axis)) &&
        !SWG_PUSH(unpacker->axes, axis))
        swg_unpacker_check(unpacker, swg_no_memory());
    return axis;
}

const swg_shape *swg_unpack_shape(swg_unpacker *unpacker) {
    const swg_axis *axes[SWG_MAX_AXES] = {0};
    const swg_shape *shape = NULL;
    const size_t n = swg_get_below(&unpacker->in, SWG_MAX_AXES + 1);
    for (size_t i = 0; i < n; i++)
        axes[i] = swg_unpack_axis(unpacker);
    if (!unpacker->in.problem)
        swg_unpacker_check(unpacker, swg_adopt_shape(unpacker->run, axes, n, &shape));
    return shape;
}

static size_t count_doubles(const swg_factors *factors) {
    const swg_slot *last = factors->n_slots ? &factors->slots[factors->n_slots - 1] : NULL;
    return last ? last->offset + swg_factor_doubles(last->shape, last->rows) : 0;
}

static bool has_interned_names(const swg_factors *list, const swg_slot *like) {
    for (const swg_slot *slot = list->slots; slot < list->slots + list->n_slots; slot++)
        if (slot->scheme == like->scheme && slot->specialization == like->specialization)
            return true;
    return false;
}

static swg_factors unpack_slots(swg_unpacker *unpacker) {
    swg_cursor *in = &unpacker->in;
    size_t n = 0;
    swg_slot *slots = SWG_GET_LIST(in, 4, swg_slot, &n);
    swg_factors list = {.slots = slots};
    swg_expect(in, n <= MAX_SLOTS, "there are too many factors");
    while (list.n_slots < n) {
        swg_slot slot = {.offset = count_doubles(&list), .scheme = swg_unpack_name(unpacker)};
        slot.specialization = swg_unpack_name(unpacker);
        slot.shape = swg_unpack_shape(unpacker);
        slot.rows = swg_get_count(in, 16);
        if (!swg_expect(in, !has_interned_names(&list, &slot), "a scheme has two factors") ||
            !swg_expect(in, slot.offset + swg_factor_doubles(slot.shape, slot.rows) < 1ULL << 40,
                        "a factor is too large"))
            return (swg_factors){0};
        slots[list.n_slots++] = slot;
    }
    return list;
}

swg_factors swg_unpack_factors(swg_unpacker *unpacker) {
    const size_t i = swg_get_below(&unpacker->in, unpacker->slot_lists.n + 1);
    if (i == unpacker->slot_lists.n && !SWG_PUSH(unpacker->slot_lists, unpack_slots(unpacker))) {
        swg_unpacker_check(unpacker, swg_no_memory());
        return (swg_factors){0};
    }
    swg_factors factors = unpacker->slot_lists.at[i];
    factors.data = swg_get_doubles(&unpacker->in, count_doubles(&factors));
    return factors;
}

/* ---- Lists of factors ---- */

const swg_slot *swg_same_slot(const swg_factors *factors, const swg_slot *slot) {
    for (size_t i = 0; i < factors->n_slots; i++) {
        if (same_names(&factors->slots[i], slot))
            return &factors->slots[i];
    }
    return NULL;
}

const swg_slot *swg_same_slot_as(const swg_factors *factors, const swg_factors *others, size_t i) {
    if (i < factors->n_slots && same_names(&factors->slots[i], &others->slots[i]))
        return &factors->slots[i];
    return swg_same_slot(factors, &others->slots[i]);
}

static swage_status append_factor(swg_factor_list *list, const char *scheme,
                                  const char *specialization, const swg_factor *factor) {
    const size_t n = swg_factor_doubles(factor->shape, factor->rows);
    const swg_slot slot = {scheme, specialization, factor->shape, factor->rows, list->data.n};
    if (list->slots.n == MAX_SLOTS)
        return swg_fail(SWAGE_LIMIT, "more than %d schemes and specializations", MAX_SLOTS);
    SWG_NEED(SWG_RESERVE(list->data, list->data.n + n) && SWG_PUSH(list->slots, slot));
    if (n)
        memcpy(list->data.at + list->data.n, factor->data, n * sizeof(double));
    list->data.n += n;
    return SWAGE_OK;
}

swage_status swg_factor_list_add(swg_factor_list *list, const char *scheme,
                                 const char *specialization, const swg_factor *factor) {
    const swg_slot like = {.scheme = scheme, .specialization = specialization};
    if (swg_same_slot(&(swg_factors){list->slots.at, list->slots.n, NULL}, &like))
        return SWAGE_OK;
    return append_factor(list, scheme, specialization, factor);
}

swage_status swg_factor_list_finish(swg_factor_list *list, swage_status status, swg_arena *arena,
                                    swg_factors *factors) {
    if (status == SWAGE_OK) {
        *factors = (swg_factors){
            swg_arena_copy(arena, list->slots.at, list->slots.n * sizeof(swg_slot)), list->slots.n,
            swg_arena_copy(arena, list->data.at, list->data.n * sizeof(double))};
        status = factors->slots && factors->data ? SWAGE_OK : swg_no_memory();
    }
    SWG_RELEASE(list->slots);
    SWG_RELEASE(list->data);
    return status;
}

swage_status swg_unite_factors(const swg_factors *a, const swg_factors *b, swg_arena *arena,
                               swg_factors *united) {
    swg_factor_list list = {0};
    swage_status status = SWAGE_OK;
    for (size_t i = 0; i < a->n_slots + b->n_slots && status == SWAGE_OK; i++) {
        const swg_slot *slot = i < a->n_slots ? &a->slots[i] : &b->slots[i - a->n_slots];
        const swg_factor factor = swg_slot_factor(slot, i < a->n_slots ? a->data : b->data);
        if (i < a->n_slots || !swg_same_slot_as(a, b, i - a->n_slots))
            status = append_factor(&list, slot->scheme, slot->specialization, &factor);
    }
    return swg_factor_list_finish(&list, status, arena, united);
}
