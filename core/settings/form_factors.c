/* Form factors at one point, without an event. */
#include <math.h>

#include "settings/classes.h"
#include "settings/credits.h"
#include "settings/point.h"

/* M, q2, w, then the hadrons' masses and their s. */
enum {
    ROW_M,
    ROW_Q2,
    ROW_W,
    ROW_MASSES,
    ROW_S = ROW_MASSES + SWAGE_MAX_LEGS,
    ROWS = ROW_S + SWAGE_MAX_LEGS
};

static void fill(double *row, double value) {
    for (size_t i = 0; i < SWAGE_BLOCK; i++)
        row[i] = value;
}

static swage_status choose_mode(const swage_transition *transition, const swage_ff_query *query,
                                const int32_t **mode) {
    *mode = transition->modes[0];
    if (!query->n_pdg)
        return SWAGE_OK;
    SWG_REQUIRE(query->pdg && query->n_pdg <= SWAGE_MAX_LEGS);
    int32_t codes[SWAGE_MAX_LEGS];
    memcpy(codes, query->pdg, query->n_pdg * sizeof *codes);
    swg_vertex_sort(codes, query->n_pdg);
    const swg_vertex hadrons = {codes, query->n_pdg}, first = {*mode, swg_legs(*mode)};
    const int index = swg_transition_mode(transition, hadrons);
    if (index < 0)
        return swg_fail(SWAGE_INVALID, "%s is not a mode of %s, as %s is",
                        swg_vertex_label(hadrons).text, transition->prefix,
                        swg_vertex_label(first).text);
    *mode = transition->modes[index];
    return SWAGE_OK;
}

static swage_status set_masses(const swage_run *run, const swage_ff_query *query, double unit,
                               const swage_recoil *in, double *table_masses, swage_row *rows) {
    const size_t n = in->n_hadrons + 1, given = query->n_masses;
    if (given > n || (given == 1 && n > 1))
        return swg_fail(SWAGE_INVALID, "the transition has %zu masses, not %zu", n, given);
    for (size_t k = 0; k < n; k++) {
        table_masses[k] = swage_mass(run, in->pdg[k]);
        const double mass =
            given ? unit * query->masses[k < given ? k : given - 1] : table_masses[k];
        if (!(mass > 0) || !isfinite(mass))
            return swg_fail(
                SWAGE_INVALID,
                "particle %d needs a positive mass; a plugin or a card's Particles can declare one",
                in->pdg[k]);
        fill(rows[k ? ROW_MASSES + k - 1 : ROW_M], mass);
    }
    return SWAGE_OK;
}

/* Two hadrons need no invariant, and of three the last s follows from the others. */
static swage_status set_invariants(const swage_ff_query *query, double unit, size_t n,
                                   swage_row *rows) {
    const size_t needed = n == 1 ? 1 : n < 3 ? 0 : n, given = query->n_invariants;
    if (given != needed && !(needed == 0 && given == 1))
        return swg_fail(SWAGE_INVALID, "the transition takes %s, but got %zu numbers",
                        n < 3 ? "q2 alone" : "q2 and the s of all its hadrons but the last", given);
    for (size_t i = 0; i < given; i++)
        if (!isfinite(query->invariants[i]))
            return swg_fail(SWAGE_INVALID, "an invariant is not finite");
    const double M = rows[ROW_M][0], m = rows[ROW_MASSES][0];
    const double q2 = given ? unit * unit * query->invariants[0] : M * M;
    fill(rows[ROW_Q2], q2);
    fill(rows[ROW_W], n == 1 ? (M * M + m * m - q2) / (2 * M * m) : 1);
    double last = ((double)n - 2) * q2;
    for (size_t k = 0; k < n; k++)
        last += rows[ROW_MASSES + k][0] * rows[ROW_MASSES + k][0];
    for (size_t k = 0; n > 1 && k < n; k++) {
        const double other = rows[ROW_MASSES + 1][0];
        const double s = k + 1 == n ? last
                         : n == 2   ? other * other
                                    : unit * unit * query->invariants[1 + k];
        fill(rows[ROW_S + k], s);
        last -= s;
    }
    return SWAGE_OK;
}

static swage_status collect(const swg_class *class, const swage_row *out, double unit,
                            const swage_complex *x, bool poles, swage_ff_values *result) {
    const swg_prepared *prepared = &class->prepared;
    const swage_transition *transition = prepared->transition;
    for (size_t c = 0; c < result->components; c++) {
        const double scale = transition->dimensions ? pow(unit, -transition->dimensions[c]) : 1;
        for (size_t j = 0; j < prepared->columns && !(prepared->zeros >> c & 1); j++) {
            const swage_row *row = out + j * prepared->width + c * (result->is_complex ? 2 : 1);
            const swage_complex value = {scale * row[0][0],
                                         result->is_complex ? scale * row[1][0] : 0};
            if (!(isfinite(value.re) || (poles && isinf(value.re))) || !isfinite(value.im))
                return swg_fail(SWAGE_INVALID, "%s of %s is not finite at this point",
                                transition->components[c], class->key);
            if (x)
                swg_add_product(&result->values[c], value, x[j]);
            else
                result->values[c * result->columns + j] = value;
        }
    }
    return SWAGE_OK;
}

static swage_status evaluate(swage_run *run, swg_class *class, const swage_ff_query *query,
                             swg_arena *arena, swage_ff_values *result) {
    SWG_TRY(swg_class_prepare(run, class));
    const swg_prepared *prepared = &class->prepared;
    const double unit = query->unit != 0 ? query->unit : 1;
    swage_row *rows = swg_arena_aligned(arena, ROWS + swg_class_rows(class, true), sizeof *rows);
    swage_complex *x = SWG_NEW(arena, swage_complex, prepared->columns);
    SWG_NEED(rows && x);
    double table_masses[SWAGE_MAX_LEGS];
    swage_recoil in = {.size = sizeof in,
                       .n = 1,
                       .isa = run->isa,
                       .M = rows[ROW_M],
                       .m = rows[ROW_MASSES],
                       .q2 = rows[ROW_Q2],
                       .w = rows[ROW_W],
                       .masses = (const swage_row *)rows + ROW_MASSES,
                       .s = (const swage_row *)rows + ROW_S,
                       .table_masses = table_masses};
    SWG_TRY(choose_mode(prepared->transition, query, &in.pdg));
    in.n_hadrons = swg_legs(in.pdg) - 1;
    SWG_TRY(set_masses(run, query, unit, &in, table_masses, rows));
    SWG_TRY(set_invariants(query, unit, in.n_hadrons, rows));
    swg_class_evaluate(class, &in, true, rows + ROWS);
    const bool summed = query->point && class->axis;
    if (summed)
        swg_axis_vector(class->axis, swg_point_values(query->point, class->axis), x);
    *result = (swage_ff_values){prepared->transition->n_components, summed ? 1 : prepared->columns,
                                prepared->transition->is_complex, NULL};
    result->values = calloc(result->components * result->columns, sizeof *result->values);
    SWG_NEED(result->values);
    /* A component that has a pole at q2 = 0 must not cost the caller the others. */
    const bool poles = in.q2[0] == 0 && !summed && !result->is_complex;
    SWG_TRY(collect(class, (const swage_row *)rows + ROWS, unit, summed ? x : NULL, poles, result));
    return swg_credit_module(run, class->parametrization->module,
                             class->parametrization->type->cite);
}

swage_status swage_form_factors(swage_run *run, const char *prefix, const char *name,
                                const swage_ff_query *query, swage_ff_values *result) {
    SWG_REQUIRE(run && prefix && name && query && result && query->unit >= 0 &&
                (query->invariants || !query->n_invariants) && (query->masses || !query->n_masses));
    *result = (swage_ff_values){0};
    const swage_point *point = query->point;
    SWG_TRY(swg_choose_point(run, &point));
    swg_class *class;
    SWG_TRY(swg_get_class(run, prefix, name, &class));
    swg_arena arena = {0};
    const swage_status status = evaluate(run, class, query, &arena, result);
    swg_arena_release(&arena);
    if (status != SWAGE_OK) {
        free(result->values);
        *result = (swage_ff_values){0};
    }
    return status;
}
