/* What the HQET families share: a family writes its formulas once, and gets values and exact
 * derivatives from them.
 *
 * The formulas are linear in each varied parameter taken alone, so a difference of any step is the
 * derivative. They are evaluated at the options' values (point 0), and for a Var class again with
 * each parameter stepped in turn (points 1 to K). */
#ifndef SWAGE_HQET_H
#define SWAGE_HQET_H

#include "hqet_alpha_s.h"

enum { HQET_MAX_PARAMETERS = 10 };

typedef struct hqet_model hqet_model;

/* A block of events, with C and dC/dw for each vector of them. */
typedef struct hqet_block {
    const swage_recoil *in;
    const hqet_c *C, *slopes;
    size_t n_points;
} hqet_block;

/* One vector of events. */
typedef struct hqet_event {
    swage_vec M, m, w;
    swage_vec wp, wm, over_wp; /* w + 1, w - 1 and 1/(w + 1) */
    const hqet_c *C, *slopes;
} hqet_event;

/* The formulas for one daughter, made by HQET_FORMULAS: the `data` of a transition's row. */
typedef struct hqet_formulas {
    void (*kernel)(const hqet_model *model, const hqet_block *block, swage_row *out);
    size_t n_components;
} hqet_formulas;

/* Which matching coefficients the formulas get. The others are 0. */
typedef enum hqet_needs { HQET_NO_C, HQET_C, HQET_C_AND_SLOPES } hqet_needs;

/* The first member of a family's parameter struct. */
struct hqet_model {
    /* Set by the options, or by the family before hqet_prepare. */
    double as, mb, mc;
    double p[HQET_MAX_PARAMETERS]; /* the parameters that a Var class varies */

    double alpha, z; /* as/pi and mc/mb */
    const hqet_formulas *formulas;
    hqet_needs needs;
    size_t n_parameters;
    double points[1 + HQET_MAX_PARAMETERS][HQET_MAX_PARAMETERS];
    double over_step[1 + HQET_MAX_PARAMETERS]; /* of each point, in the class's `Units` */
    hqet_series series;
};

/* For families whose options are `mb1S` and `dmbmc`. Returns what a type's `prepare` does. */
const char *hqet_set_mc(hqet_model *model, double dmbmc);

/* Checks the coupling and the quark masses, and fills in the model for n varied parameters of
 * these mass dimensions (NULL if all are 0). Returns what a type's `prepare` does. */
const char *hqet_prepare(hqet_model *model, const swage_ff_setup *setup, hqet_needs needs, size_t n,
                         const int *dimensions);

/* A type's `evaluate` and `differentiate`. */
void hqet_evaluate(const void *model, const swage_recoil *in, swage_row *out);
void hqet_differentiate(const void *model, const swage_recoil *in, swage_row *out);

/* A type's `scale`: the matching coefficients are those at sqrt(mb mc). */
double hqet_scale(const void *model);

/* The variations of a type, and the members that point to its tables. */
#define HQET_VARIATIONS(list, function)                                                            \
    {                                                                                              \
        .matrix = "sliwmatrix", .names = list, .n_names = SWAGE_COUNT(list),                       \
        .differentiate = function                                                                  \
    }
#define HQET_TABLES(family, row_table, option_table)                                               \
    .rows = row_table, .n_rows = SWAGE_COUNT(row_table), .options = option_table,                  \
    .n_options = SWAGE_COUNT(option_table), .parameters_size = sizeof(family), .scale = hqet_scale

/* Defines `name` from a SWAGE_INLINE function that writes the components F at the parameters p:
 *
 *     void formula(const void *family, const double *p, const hqet_event *e, swage_vec *F)
 *
 * The points are the inner loop, so that what depends on the event alone is computed once. */
#define HQET_FORMULAS(name, formula, count)                                                        \
    SWAGE_KERNEL(name##_kernel, block->in->isa,                                                    \
                 (const hqet_model *__restrict model, const hqet_block *__restrict block,          \
                  swage_row *__restrict out),                                                      \
                 (model, block, out)) {                                                            \
        SWAGE_EACH(i, block->in->n) {                                                              \
            const hqet_event event = hqet_event_at(block, i);                                      \
            size_t point = 0;                                                                      \
            do {                                                                                   \
                swage_vec F[count];                                                                \
                formula(model, model->points[point], &event, F);                                   \
                hqet_store(model, point, F, count, out, i);                                        \
            } while (++point < block->n_points);                                                   \
        }                                                                                          \
    }                                                                                              \
    static const hqet_formulas name = {name##_kernel, count}

SWAGE_INLINE hqet_event hqet_event_at(const hqet_block *block, size_t i) {
    const swage_vec w = swage_load(block->in->w + i);
    return (hqet_event){.M = swage_load(block->in->M + i),
                        .m = swage_load(block->in->m + i),
                        .w = w,
                        .wp = w + 1,
                        .wm = w - 1,
                        .over_wp = 1 / (w + 1),
                        .C = &block->C[i / SWAGE_LANES],
                        .slopes = &block->slopes[i / SWAGE_LANES]};
}

/* Stores the values of point 0, and the difference quotients of the others. */
SWAGE_INLINE void hqet_store(const hqet_model *model, size_t point, swage_vec *F, size_t n,
                             swage_row *out, size_t i) {
    if (point > 0) {
        HQET_UNROLL
        for (size_t c = 0; c < n; c++)
            F[c] = (F[c] - swage_load(out[c] + i)) * model->over_step[point];
    }
    HQET_UNROLL
    for (size_t c = 0; c < n; c++)
        swage_store(out[point * n + c] + i, F[c]);
}

/* C + x dC/dw. */
SWAGE_INLINE hqet_c hqet_c_shifted(const hqet_event *e, swage_vec x) {
    const hqet_c *C = e->C, *d = e->slopes;
    return (hqet_c){C->S + x * d->S,   C->P + x * d->P,   C->V1 + x * d->V1, C->V2 + x * d->V2,
                    C->V3 + x * d->V3, C->A1 + x * d->A1, C->A2 + x * d->A2, C->A3 + x * d->A3,
                    C->T1 + x * d->T1, C->T2 + x * d->T2, C->T3 + x * d->T3};
}

/* Lambda-bar and lambda_1/Lambda-bar^2, from the masses of a b hadron and its c partner. */
typedef struct hqet_binding {
    double Lambda, l_1;
} hqet_binding;

/* Needs a prepared model. Returns what a type's `prepare` does. */
const char *hqet_bind(const hqet_model *model, double m_Hb, double m_Hc, double rho1,
                      hqet_binding *binding);

#endif
