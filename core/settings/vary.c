/* Variations of any parametrization, by central differences in its options. */
#include <math.h>

#include "base/nearest.h"
#include "settings/directions.h"
#include "tensor/eigen.h"

enum { MAX_VARIED = 64, MAX_VARIED_AT_SECOND_ORDER = 24, SCALES_TO_TRY = 6 };

/* Relative steps, which leave errors of about 1e-8 in first and 1e-6 in second derivatives. */
static const double FIRST_STEP = 5e-5, SECOND_STEP = 1e-3;

swage_status swg_find_element(const swg_class *class, const char *text, swg_element *element) {
    const swage_ff_type *type = class->parametrization->type;
    const size_t length = strcspn(text, "[");
    *element = (swg_element){.in_list = text[length] != 0};
    if (element->in_list) {
        const char *digits = text + length + 1;
        const size_t n = strspn(digits, "0123456789");
        if (n == 0 || n > 6 || !swg_same(digits + n, "]"))
            return swg_fail(SWAGE_INVALID, "'%s' is not of the form name[index]", text);
        element->index = strtoul(digits, NULL, 10);
    }
    swg_nearest nearest = {.wanted = text};
    for (; element->option < type->n_options; element->option++) {
        const swage_option *option = &type->options[element->option];
        const bool is_list =
            option->type == SWAGE_OPTION_LIST || option->type == SWAGE_OPTION_COMPLEX;
        if (option->type != SWAGE_OPTION_REAL && !is_list)
            continue;
        swg_nearest_offer(&nearest, option->name);
        if (strlen(option->name) != length || strncmp(option->name, text, length) != 0)
            continue;
        if (is_list != element->in_list)
            return swg_fail(SWAGE_INVALID,
                            is_list ? "%s has several numbers: name one, as in '%s[0]'"
                                    : "%s is one number: write '%s'",
                            option->name, option->name);
        return SWAGE_OK;
    }
    return swg_unknown(&nearest, "parameter of %s", class->key);
}

typedef struct differences {
    swg_class *class;
    size_t n;
    swg_element elements[MAX_VARIED];
    double scales[MAX_VARIED]; /* over which each parameter is taken to be smooth */
    double *directions;        /* [variation][parameter] */
} differences;

static swage_status find_elements(differences *work) {
    const swage_value *names = swg_core_option(work->class, SWG_VARY);
    for (size_t p = 0; p < work->n; p++) {
        swg_element *element = &work->elements[p];
        SWG_TRY(swg_find_element(work->class, names->texts[p], element));
        const swage_value *value = &work->class->settings[element->option].now.value;
        if (element->index >= value->columns)
            return swg_fail(SWAGE_INVALID, "Vary has %s, but that list has %zu elements, from [0]",
                            names->texts[p], value->columns);
        for (size_t q = 0; q < p; q++)
            if (work->elements[q].option == element->option &&
                work->elements[q].index == element->index)
                return swg_fail(SWAGE_INVALID, "Vary has %s twice", names->texts[p]);
    }
    return SWAGE_OK;
}

/* ---- The size of the steps ---- */

/* The form factors over the range of q2, to try steps on. */
typedef struct trial {
    swg_class *class;
    swage_recoil in;
    double masses[2];
    swage_row *values; /* for each of the STEPS, all components */
} trial;

static const double STEPS[] = {-1, -0.5, 0.5, 1};

/* Whether the central differences over the step h and over h / 2 agree. They do not if the step
 * comes near a singularity, or leaves the values that the parametrization allows. */
static bool is_smooth(const trial *t, swg_element element, double h) {
    const size_t width = t->class->prepared.width, n = width * SWAGE_BLOCK;
    memset(t->values, 0, SWAGE_COUNT(STEPS) * width * sizeof *t->values);
    for (size_t k = 0; k < SWAGE_COUNT(STEPS); k++) {
        void *parameters;
        swage_ff_setup setup;
        if (swg_make_parameters(t->class, &element, &(double){STEPS[k] * h}, 1, &parameters,
                                &setup) != SWAGE_OK)
            return false;
        t->class->parametrization->type->evaluate(parameters, &t->in, t->values + k * width);
    }
    const double *f = (const double *)t->values;
    double disagreement = 0, change = 0, size = 0;
    for (size_t i = 0; i < n; i++) {
        const double wide = f[3 * n + i] - f[i], narrow = f[2 * n + i] - f[n + i];
        disagreement += fabs(wide - 2 * narrow);
        change += fabs(wide);
        size += fabs(f[i]);
    }
    return disagreement <= 1e-5 * change + 1e-13 * size;
}

/* A value at or near 0 says nothing of its scale: it may be a slope that happens to be small, or a
 * normalization under a root. So this takes the largest power of 10 over which the form factors are
 * smooth, up to 0.1 in GeV. Where they cannot be tried, the option's default has to tell. */
static double find_scale(const swg_class *class, swg_element element, double unit, const trial *t) {
    const swg_setting *setting = &class->settings[element.option];
    const int dimension = class->parametrization->type->options[element.option].dimension;
    const double size = fabs(setting->now.value.numbers[element.index]);
    const double largest = 0.1 * pow(unit, -dimension);
    if (!t) {
        const bool has_default = element.index < setting->initial.columns &&
                                 setting->initial.numbers[element.index] != 0;
        return fmax(size, has_default ? fmin(largest, fabs(setting->initial.numbers[element.index]))
                                      : largest);
    }
    for (int power = 0; power < SCALES_TO_TRY; power++) {
        const double scale = largest * pow(10, -power);
        if (scale <= size || is_smooth(t, element, SECOND_STEP * scale))
            return fmax(size, scale);
    }
    return size > 0 ? size : largest;
}

static swage_status find_scales(const swage_run *run, differences *work) {
    swg_prepared *prepared = &work->class->prepared;
    swage_row *rows = swg_arena_aligned(
        &prepared->arena, SWG_RECOIL_ROWS + SWAGE_COUNT(STEPS) * prepared->width, sizeof *rows);
    SWG_NEED(rows);
    trial t = {.class = work->class, .values = rows + SWG_RECOIL_ROWS};
    const bool can_try = swg_span_recoil(run, prepared->transition, rows, t.masses, &t.in);
    double unit = 1;
    SWG_TRY(swg_parse_unit(swg_core_option(work->class, SWG_UNITS)->texts[0], &unit, NULL));
    for (size_t p = 0; p < work->n; p++)
        work->scales[p] = find_scale(work->class, work->elements[p], unit, can_try ? &t : NULL);
    return SWAGE_OK;
}

/* ---- The differences ---- */

static swage_status find_directions(differences *work) {
    const swage_value *errors = swg_core_option(work->class, SWG_VARY_ERRORS);
    const swage_value *covariance = swg_core_option(work->class, SWG_VARY_COVARIANCE);
    const size_t n = work->n;
    if (errors->columns && covariance->rows)
        return swg_fail(SWAGE_INVALID, "give VaryErrors or VaryCovariance, not both");
    if (errors->columns && errors->columns != n)
        return swg_fail(SWAGE_INVALID, "VaryErrors has %zu numbers, and Vary %zu names",
                        errors->columns, n);
    if (covariance->rows && (covariance->rows != n || covariance->columns != n))
        return swg_fail(SWAGE_INVALID, "VaryCovariance is %zu x %zu, and Vary has %zu names",
                        covariance->rows, covariance->columns, n);
    work->directions = SWG_NEW(&work->class->prepared.arena, double, n *n);
    SWG_NEED(work->directions);
    if (covariance->rows) {
        SWG_TRY_AT(swg_principal_directions(covariance->numbers, n, work->directions),
                   "VaryCovariance");
        return SWAGE_OK;
    }
    for (size_t p = 0; p < n; p++) {
        work->directions[p * n + p] = errors->columns ? errors->numbers[p] : 1;
        if (work->directions[p * n + p] < 0)
            return swg_fail(SWAGE_INVALID, "VaryErrors has a negative number");
    }
    return SWAGE_OK;
}

/* The shift along a direction that moves no parameter by more than `relative` of its scale. */
static double step_along(const differences *work, size_t a, double relative) {
    double fastest = 0;
    for (size_t p = 0; p < work->n; p++)
        fastest = fmax(fastest, fabs(work->directions[a * work->n + p]) / work->scales[p]);
    return fastest > 0 ? relative / fastest : 1;
}

/* Adds weight x [F(along_a in direction a, along_b in direction b) - F(0)] to a column. */
static swage_status add_difference(differences *work, size_t column, double weight, size_t a,
                                   double along_a, size_t b, double along_b) {
    swg_prepared *prepared = &work->class->prepared;
    double shifts[MAX_VARIED];
    for (size_t p = 0; p < work->n; p++)
        shifts[p] = along_a * work->directions[a * work->n + p] +
                    along_b * work->directions[b * work->n + p];
    swage_ff_setup setup;
    SWG_TRY_AT(swg_make_parameters(work->class, work->elements, shifts, work->n,
                                   &prepared->displaced[prepared->n_sources], &setup),
               "a parameter of Vary cannot be moved both ways");
    prepared->zeros &= setup.zeros;
    SWG_NEED(SWG_PUSH(prepared->mixing, (swg_mixing){prepared->n_sources++, column, weight}));
    return SWAGE_OK;
}

/* The column of delta_a delta_b: the second derivative, halved if a = b. */
static swage_status add_second_order(differences *work, size_t column, size_t a, size_t b) {
    const double h = step_along(work, a, SECOND_STEP), k = step_along(work, b, SECOND_STEP);
    for (int sign = -1; sign <= 1; sign += 2) {
        if (a == b) {
            SWG_TRY(add_difference(work, column, 0.5 / (h * h), a, sign * h, b, 0));
        } else {
            SWG_TRY(add_difference(work, column, 0.25 / (h * k), a, sign * h, b, sign * k));
            SWG_TRY(add_difference(work, column, -0.25 / (h * k), a, sign * h, b, -sign * k));
        }
    }
    return SWAGE_OK;
}

swage_status swg_prepare_differences(const swage_run *run, swg_class *class) {
    differences work = {.class = class, .n = swg_core_option(class, SWG_VARY)->columns};
    const bool second_order = swg_core_option(class, SWG_VARY_ORDER)->numbers[0] == 2;
    const size_t n = work.n, most = second_order ? MAX_VARIED_AT_SECOND_ORDER : MAX_VARIED;
    if (n > most)
        return swg_fail(SWAGE_LIMIT, "Vary has %zu names; at this order the limit is %zu", n, most);
    SWG_TRY(find_elements(&work));
    SWG_TRY(find_directions(&work));
    if (n == 0)
        return SWAGE_OK;
    SWG_TRY(find_scales(run, &work));
    class->prepared.displaced =
        SWG_NEW(&class->prepared.arena, void *, 2 * n + (second_order ? 2 * n * n : 0));
    SWG_NEED(class->prepared.displaced);
    size_t column = 1;
    for (size_t a = 0; a < n; a++, column++) {
        const double h = step_along(&work, a, FIRST_STEP);
        SWG_TRY(add_difference(&work, column, 0.5 / h, a, h, a, 0));
        SWG_TRY(add_difference(&work, column, -0.5 / h, a, -h, a, 0));
    }
    for (size_t a = 0; second_order && a < n; a++)
        for (size_t b = a; b < n; b++, column++)
            SWG_TRY(add_second_order(&work, column, a, b));
    return SWAGE_OK;
}
