#include "settings/directions.h"

#include <math.h>

#include "registry/sets.h"
#include "run/log.h"
#include "tensor/eigen.h"

/* The step of a central difference, in standard deviations. It is exact for a form that is at most
 * quadratic, and good to 1e-7 for one that bends within a standard deviation. */
static const double STEP = 1e-3;

bool swg_uses_covariance(const swg_class *class) {
    return swg_core_option(class, SWG_COVARIANCE)->rows &&
           (swg_core_option_changed(class, SWG_COVARIANCE) ||
            !swg_core_option_changed(class, SWG_MATRIX));
}

static swage_status count_set_variations(const swg_class *class, size_t *n) {
    const swg_parametrization *entry = class->parametrization;
    const bool of_covariance = swg_uses_covariance(class);
    const swage_value *matrix = swg_core_option(class, of_covariance ? SWG_COVARIANCE : SWG_MATRIX);
    const double keep = swg_core_option(class, SWG_KEEP)->numbers[0];
    if (matrix->rows != entry->set->n_parameters || !matrix->columns)
        return swg_fail(SWAGE_INVALID, "it needs a row for each of the set's %zu parameters",
                        entry->set->n_parameters);
    *n = of_covariance ? entry->variations->n_names : matrix->columns;
    if (of_covariance && swg_core_option_changed(class, SWG_COVARIANCE))
        SWG_TRY(swg_covariance_root(matrix->numbers, matrix->rows, NULL, n));
    if (keep < 0 || keep != floor(keep) || keep > (double)*n)
        return swg_fail(SWAGE_INVALID, "Keep must be a whole number from 0 to %zu", *n);
    *n = keep > 0 ? (size_t)keep : *n;
    return SWAGE_OK;
}

swage_status swg_count_variations(const swg_class *class, size_t *n) {
    const swg_parametrization *entry = class->parametrization;
    if (!entry->variations) {
        *n = swg_core_option(class, SWG_VARY)->columns;
        return SWAGE_OK;
    }
    const swage_value *covariance = swg_core_option(class, SWG_COVARIANCE);
    if (covariance->rows != covariance->columns)
        return swg_fail(SWAGE_INVALID, "a covariance is square, and this is %zu x %zu",
                        covariance->rows, covariance->columns);
    *n = covariance->rows ? covariance->rows : entry->variations->n_names;
    if (entry->set)
        SWG_TRY(count_set_variations(class, n));
    if (*n > SWG_MAX_SET_VARIATIONS && (entry->set || covariance->rows))
        return swg_fail(SWAGE_LIMIT, "it makes over %d variations", SWG_MAX_SET_VARIATIONS);
    return SWAGE_OK;
}

static swage_status check_one_is_given(const swg_class *class) {
    if (swg_uses_covariance(class) && swg_core_option_changed(class, SWG_MATRIX))
        return swg_fail(SWAGE_INVALID, "give %s or Covariance, not both",
                        class->parametrization->variations->matrix);
    return SWAGE_OK;
}

/* A matrix of directions is seldom symmetric, and a covariance always is. */
static void warn_if_covariance(const swage_run *run, const swg_class *class) {
    const swage_value *matrix = swg_core_option(class, SWG_MATRIX);
    const size_t n = matrix->rows;
    bool is_symmetric = n == matrix->columns, is_diagonal = true;
    for (size_t k = 0; is_symmetric && k < n * n; k++) {
        const double x = matrix->numbers[k], mirrored = matrix->numbers[k % n * n + k / n];
        is_symmetric = fabs(x - mirrored) <= 1e-6 * fabs(x);
        is_diagonal = is_diagonal && (x == 0 || k % n == k / n);
    }
    if (is_symmetric && !is_diagonal && swg_core_option_changed(class, SWG_MATRIX))
        swg_log(run, SWAGE_WARNING,
                "%s of %s is symmetric, like a covariance C, but is used as a matrix V with "
                "V V^T = C; a covariance goes in the option Covariance",
                class->parametrization->variations->matrix, class->key);
}

static double *transposed(swg_arena *arena, const double *matrix, size_t rows, size_t columns) {
    double *result = SWG_NEW(arena, double, rows *columns);
    for (size_t k = 0; result && k < rows * columns; k++)
        result[k % columns * rows + k / columns] = matrix[k];
    return result;
}

swage_status swg_var_directions(const swage_run *run, swg_class *class, swage_ff_setup *setup,
                                swage_value *matrix) {
    SWG_TRY(check_one_is_given(class));
    warn_if_covariance(run, class);
    *matrix = *swg_core_option(class, swg_uses_covariance(class) ? SWG_COVARIANCE : SWG_MATRIX);
    if (!swg_uses_covariance(class))
        return SWAGE_OK;
    const size_t n = matrix->rows;
    if (n != setup->n_parameters)
        return swg_fail(SWAGE_INVALID, "Covariance has %zu rows, and the class %zu parameters", n,
                        setup->n_parameters);
    double *directions = SWG_NEW(&class->prepared.arena, double, n *n);
    SWG_NEED(directions);
    SWG_TRY_AT(swg_principal_directions(matrix->numbers, n, directions), "Covariance");
    SWG_NEED(matrix->numbers = transposed(&class->prepared.arena, directions, n, n));
    setup->n_columns = n;
    return SWAGE_OK;
}

/* ---- Named sets ---- */

typedef struct set_directions {
    swg_class *class;
    swg_element *elements;
    size_t n_parameters, n;
    double *rows; /* [direction][parameter] */
} set_directions;

static swage_status find_elements(set_directions *set) {
    const char *const *names = set->class->parametrization->set->parameters;
    SWG_NEED(set->elements = SWG_NEW(&set->class->prepared.arena, swg_element, set->n_parameters));
    for (size_t p = 0; p < set->n_parameters; p++) {
        swg_element *element = &set->elements[p];
        SWG_TRY(swg_find_element(set->class, names[p], element));
        const size_t length = set->class->settings[element->option].now.value.columns;
        if (element->index >= length)
            return swg_fail(SWAGE_INVALID, "the set varies %s, but that list has %zu elements",
                            names[p], length);
    }
    return SWAGE_OK;
}

/* The plugin's parameters, moved by `step` along one of the directions. */
static swage_status displace(const set_directions *set, size_t direction, double step,
                             void **parameters) {
    double shifts[SWG_MAX_SET_PARAMETERS];
    for (size_t p = 0; p < set->n_parameters; p++)
        shifts[p] = step * set->rows[direction * set->n_parameters + p];
    swage_ff_setup setup;
    SWG_TRY_AT(swg_make_parameters(set->class, set->elements, shifts, set->n_parameters, parameters,
                                   &setup),
               "the set's parameters cannot be moved both ways");
    set->class->prepared.zeros &= setup.zeros;
    return SWAGE_OK;
}

enum { ROW_M, ROW_m, ROW_Q2, ROW_W };

bool swg_span_recoil(const swage_run *run, const swage_transition *transition, swage_row *rows,
                     double masses[2], swage_recoil *in) {
    const int32_t *mode = transition->modes[0];
    const double M = masses[0] = swage_mass(run, mode[0]), m = masses[1] = swage_mass(run, mode[1]);
    if (swg_legs(mode) != 2 || !(M > m && m > 0))
        return false;
    for (size_t i = 0; i < SWAGE_BLOCK; i++) {
        rows[ROW_M][i] = M;
        rows[ROW_m][i] = m;
        rows[ROW_Q2][i] = (M - m) * (M - m) * ((double)i + 0.5) / SWAGE_BLOCK;
        rows[ROW_W][i] = (M * M + m * m - rows[ROW_Q2][i]) / (2 * M * m);
    }
    *in = (swage_recoil){.size = sizeof *in,
                         .n = SWAGE_BLOCK,
                         .isa = run->isa,
                         .M = rows[ROW_M],
                         .m = rows[ROW_m],
                         .q2 = rows[ROW_Q2],
                         .w = rows[ROW_W],
                         .n_hadrons = 1,
                         .masses = (const swage_row *)rows + ROW_m,
                         .pdg = mode,
                         .table_masses = masses};
    return true;
}

/* Writes how one direction changes each component, in units of the parent's mass. The factor q2
 * keeps a pole at q2 = 0, which cancels in the amplitude, from counting. */
static swage_status find_effect(const set_directions *set, size_t direction, const swage_recoil *in,
                                swage_row *scratch, swage_row *effect) {
    const swg_prepared *prepared = &set->class->prepared;
    const swage_transition *transition = prepared->transition;
    for (int sign = -1; sign <= 1; sign += 2) {
        void *parameters;
        SWG_TRY(displace(set, direction, sign * STEP, &parameters));
        memset(scratch, 0, prepared->width * sizeof *scratch);
        set->class->parametrization->type->evaluate(parameters, in, scratch);
        for (size_t row = 0; row < prepared->width; row++) {
            const size_t component = row / (transition->is_complex ? 2 : 1);
            const int dimension = transition->dimensions ? transition->dimensions[component] : 0;
            for (size_t i = 0; i < SWAGE_BLOCK; i++) {
                if (!isfinite(scratch[row][i]))
                    return swg_fail(SWAGE_INVALID, "%s is not finite at q2 = %g",
                                    transition->components[component], in->q2[i]);
                effect[row][i] += sign * scratch[row][i] * in->q2[i] * pow(in->M[i], -dimension);
            }
        }
    }
    return SWAGE_OK;
}

static double dot(const double *a, const double *b, size_t n) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Replaces the directions V by V U, where U are the eigenvectors of the effects' products. The
 * small addition to the diagonal gives a direction to those that have no effect. */
static swage_status rotate(set_directions *set, const double *effects, size_t length) {
    swg_arena *arena = &set->class->prepared.arena;
    const size_t n = set->n;
    double *products = SWG_NEW(arena, double, n *n), *axes = SWG_NEW(arena, double, n *n);
    double *rotated = SWG_NEW(arena, double, n * set->n_parameters);
    SWG_NEED(products && axes && rotated);
    const double least = 1e-14 * dot(effects, effects, n * length) + 1e-100;
    for (size_t k = 0; k < n * n; k++)
        products[k] = dot(effects + k / n * length, effects + k % n * length, length) +
                      (k / n == k % n ? least : 0);
    SWG_TRY(swg_principal_directions(products, n, axes));
    for (size_t a = 0; a < n; a++) {
        const double norm = sqrt(dot(axes + a * n, axes + a * n, n));
        for (size_t b = 0; b < n; b++)
            for (size_t p = 0; p < set->n_parameters; p++)
                rotated[a * set->n_parameters + p] +=
                    axes[a * n + b] / norm * set->rows[b * set->n_parameters + p];
    }
    set->rows = rotated;
    return SWAGE_OK;
}

/* The largest eigenvalues of a covariance belong to the high orders of a series, which hardly
 * change a form factor. So the directions are turned to put the largest effects first. */
static swage_status order_by_effect(const swage_run *run, set_directions *set) {
    swg_prepared *prepared = &set->class->prepared;
    const size_t width = prepared->width;
    swage_row *rows =
        swg_arena_aligned(&prepared->arena, SWG_RECOIL_ROWS + (1 + set->n) * width, sizeof *rows);
    SWG_NEED(rows);
    swage_row *scratch = rows + SWG_RECOIL_ROWS, *effects = scratch + width;
    double masses[2];
    swage_recoil in;
    if (!swg_span_recoil(run, prepared->transition, rows, masses, &in))
        return SWAGE_OK;
    for (size_t a = 0; a < set->n; a++)
        SWG_TRY(find_effect(set, a, &in, scratch, effects + a * width));
    return rotate(set, (const double *)effects, width * SWAGE_BLOCK);
}

static swage_status find_directions(const swage_run *run, set_directions *set) {
    swg_arena *arena = &set->class->prepared.arena;
    const size_t n = set->n_parameters;
    if (!swg_uses_covariance(set->class)) {
        const swage_value *matrix = swg_core_option(set->class, SWG_MATRIX);
        SWG_NEED(set->rows = transposed(arena, matrix->numbers, n, matrix->columns));
        return SWAGE_OK;
    }
    SWG_NEED(set->rows = SWG_NEW(arena, double, n *n));
    SWG_TRY(swg_covariance_root(swg_core_option(set->class, SWG_COVARIANCE)->numbers, n, set->rows,
                                &set->n));
    return order_by_effect(run, set);
}

swage_status swg_prepare_set(const swage_run *run, swg_class *class) {
    swg_prepared *prepared = &class->prepared;
    set_directions set = {.class = class,
                          .n_parameters = class->parametrization->set->n_parameters};
    SWG_TRY(check_one_is_given(class));
    warn_if_covariance(run, class);
    SWG_TRY(find_elements(&set));
    SWG_TRY(find_directions(run, &set));
    SWG_NEED(prepared->displaced = SWG_NEW(&prepared->arena, void *, 2 * prepared->columns));
    for (size_t column = 1; column < prepared->columns; column++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            const swg_mixing term = {prepared->n_sources++, column, sign * 0.5 / STEP};
            SWG_TRY(displace(&set, column - 1, sign * STEP, &prepared->displaced[term.source]));
            SWG_NEED(SWG_PUSH(prepared->mixing, term));
        }
    }
    return SWAGE_OK;
}
