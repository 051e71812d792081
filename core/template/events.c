/* The events that a template keeps as factors, at a point.
 *
 * Derivatives go backward. An adjoint holds the derivative of a sum with respect to the real and
 * imaginary part of each column of x, and each parameter's is one dot product with that. */
#include "template/template.h"
#include "tensor/dot.h"

/* x, its derivatives and the adjoint are [part][real, imaginary][column]. */
typedef struct walker {
    const swg_sum *sum;
    size_t size, starts[SWG_MAX_PROCESSES];
    double *x, *adjoint;
    double *slopes; /* [parameter][size] */
    swage_complex *amplitudes;
} walker;

/* Adds the Kronecker product of a part's variables, with `other` in the place of axis k's. */
static void add_product(const swg_template_point *place, const swg_shape *shape, size_t k,
                        const swage_complex *other, swage_complex *room, double *out) {
    room[0] = (swage_complex){1, 0};
    for (size_t j = 0, n = 1; j < shape->n_axes; n *= shape->axes[j++]->n_columns) {
        const swage_complex *own = j == k ? other : place->values[shape->axes[j]->index];
        const size_t m = shape->axes[j]->n_columns;
        for (size_t i = n; i-- > 0;)
            for (size_t c = m; c-- > 0;)
                room[i * m + c] = swg_product(room[i], own[c]);
    }
    for (size_t c = 0; c < shape->n_columns; c++) {
        out[c] += room[c].re;
        out[shape->n_columns + c] += room[c].im;
    }
}

static swage_status start_walker(const swg_sum *sum, const swg_template_point *place, bool slopes,
                                 walker *w) {
    const swg_layout *layout = sum->layout;
    *w = (walker){.sum = sum};
    for (size_t p = 0; p < layout->n_parts; p++) {
        w->starts[p] = w->size;
        w->size += 2 * layout->parts[p].shape->n_columns;
    }
    w->x =
        SWG_NEW(place->scratch, double, w->size *(slopes ? 2 + place->fit->info.n_parameters : 1));
    w->amplitudes = SWG_NEW(place->scratch, swage_complex, sum->most_amplitudes);
    swage_complex *room = SWG_NEW(place->scratch, swage_complex, w->size / 2);
    SWG_NEED(w->x && w->amplitudes && room);
    w->adjoint = slopes ? w->x + w->size : NULL;
    w->slopes = slopes ? w->x + 2 * w->size : NULL;
    for (size_t p = 0; p < layout->n_parts; p++) {
        const swg_shape *shape = layout->parts[p].shape;
        add_product(place, shape, SIZE_MAX, NULL, room, w->x + w->starts[p]);
        for (size_t k = 0; slopes && k < shape->n_axes; k++) {
            const swg_axis *axis = shape->axes[k];
            const swg_variable *variable = &place->fit->variables.at[axis->index];
            for (size_t use = 0; use < variable->n_uses; use++)
                add_product(place, shape, k, place->slopes[axis->index] + use * axis->n_columns,
                            room, w->slopes + variable->uses[use] * w->size + w->starts[p]);
        }
    }
    return SWAGE_OK;
}

/* The value of a factor. Leaves the amplitude of each row and block. */
SWAGE_INLINE double forward(const swg_part *part, const swg_factor *factor, const double *x,
                            swage_complex *amplitudes) {
    const size_t n = part->shape->n_columns, blocks = part->shape->n_blocks;
    double value = 0;
    for (size_t row = 0; row < factor->rows; row++, amplitudes += blocks) {
        const double *b = factor->data + 2 * row * n;
        for (size_t block = 0; block < blocks; block++)
            amplitudes[block] = (swage_complex){0, 0};
        for (size_t c = 0; c < n;) {
            swage_complex *amplitude = &amplitudes[part->shape->blocks[c]], sum = *amplitude;
            const size_t end = part->ends[c];
            swage_vec re = {0}, im = {0};
            for (; c + SWAGE_LANES <= end; c += SWAGE_LANES) {
                const swage_vec b_re = swage_load(b + c), b_im = swage_load(b + n + c);
                re += b_re * swage_load(x + c) - b_im * swage_load(x + n + c);
                im += b_re * swage_load(x + n + c) + b_im * swage_load(x + c);
            }
            for (; c < end; c++)
                swg_add_product(&sum, (swage_complex){b[c], b[n + c]},
                                (swage_complex){x[c], x[n + c]});
            *amplitude = (swage_complex){sum.re + swg_lane_sum(re), sum.im + swg_lane_sum(im)};
        }
        for (size_t block = 0; block < blocks; block++)
            value += amplitudes[block].re * amplitudes[block].re +
                     amplitudes[block].im * amplitudes[block].im;
    }
    return value;
}

/* Adds `seed` x the derivative of that value, which is 2 amplitude conj(B). */
SWAGE_INLINE void backward(const swg_part *part, const swg_factor *factor,
                           const swage_complex *amplitudes, double seed, double *adjoint) {
    const size_t n = part->shape->n_columns;
    for (size_t row = 0; row < factor->rows; row++, amplitudes += part->shape->n_blocks) {
        const double *b = factor->data + 2 * row * n;
        for (size_t c = 0; c < n;) {
            const swage_complex amplitude = amplitudes[part->shape->blocks[c]];
            const double re = 2 * seed * amplitude.re, im = 2 * seed * amplitude.im;
            const size_t end = part->ends[c];
            for (; c + SWAGE_LANES <= end; c += SWAGE_LANES) {
                const swage_vec b_re = swage_load(b + c), b_im = swage_load(b + n + c);
                swage_store(adjoint + c, swage_load(adjoint + c) + re * b_re + im * b_im);
                swage_store(adjoint + n + c, swage_load(adjoint + n + c) + im * b_re - re * b_im);
            }
            for (; c < end; c++) {
                adjoint[c] += re * b[c] + im * b[n + c];
                adjoint[n + c] += im * b[c] - re * b[n + c];
            }
        }
    }
}

/* Gives seed x the sum over a list, and adds its derivative to the adjoint if there is one. */
SWAGE_KERNEL(walk, w->sum->layout->isa,
             (const walker *w, const swg_event_list *list, double seed, double *result),
             (w, list, seed, result)) {
    const swg_layout *layout = w->sum->layout;
    double total = 0;
    for (const double *at = list->events; at < list->events + list->size;) {
        swg_factor factors[SWG_MAX_PROCESSES];
        swage_complex *amplitudes[SWG_MAX_PROCESSES + 1];
        double values[SWG_MAX_PROCESSES];
        const double base = *at;
        double weight = base;
        at = swg_event_read(layout, at, factors);
        amplitudes[0] = w->amplitudes;
        for (size_t p = 0; p < layout->n_parts; p++) {
            values[p] = forward(&layout->parts[p], &factors[p], w->x + w->starts[p], amplitudes[p]);
            weight *= values[p];
            amplitudes[p + 1] = amplitudes[p] + factors[p].rows * factors[p].shape->n_blocks;
        }
        total += w->sum->order == 1 ? weight : weight * weight;
        for (size_t p = 0; w->adjoint && p < layout->n_parts; p++) {
            double others = seed * base * (w->sum->order == 1 ? 1 : 2 * weight);
            for (size_t q = 0; q < layout->n_parts; q++)
                others *= q == p ? 1 : values[q];
            backward(&layout->parts[p], &factors[p], amplitudes[p], others,
                     w->adjoint + w->starts[p]);
        }
    }
    *result = seed * total;
}

/* Adds each parameter's derivative to every stride-th number, and empties the adjoint. */
static void project(const walker *w, size_t n_parameters, double *out, size_t stride) {
    for (size_t p = 0; p < n_parameters; p++)
        out[p * stride] += swg_dot(w->adjoint, w->slopes + p * w->size, w->size);
    memset(w->adjoint, 0, w->size * sizeof *w->adjoint);
}

swage_status swg_lists_add(const swg_sum *sum, const swg_template_point *place, double scale,
                           double *values, double *jacobian) {
    const swage_template_info *info = &place->fit->info;
    walker w;
    SWG_TRY(start_walker(sum, place, jacobian != NULL, &w));
    for (const swg_event_list *list = sum->lists; list < sum->lists + sum->n_lists; list++) {
        double value;
        walk(&w, list, scale, &value);
        if (values)
            values[list->bin] += value;
        if (jacobian)
            project(&w, info->n_parameters, jacobian + list->bin, info->histogram.n_bins);
    }
    return SWAGE_OK;
}

swage_status swg_lists_pull(const swg_sum *sum, const swg_template_point *place,
                            const double *weights, double *value, double *gradient) {
    walker w;
    SWG_TRY(start_walker(sum, place, gradient != NULL, &w));
    *value = 0;
    for (const swg_event_list *list = sum->lists; list < sum->lists + sum->n_lists; list++) {
        double own;
        walk(&w, list, weights ? weights[list->bin] : 1, &own);
        *value += own;
    }
    if (gradient)
        project(&w, place->fit->info.n_parameters, gradient, 1);
    return SWAGE_OK;
}
