/* The checks of a parametrization that need no events. */
#include <math.h>

#include "check.h"

enum { POINTS = 41 };

/* Relative to a component's largest derivative, or to its largest value. */
static const double derivative_tolerance = 1e-5, value_tolerance = 1e-9;

typedef struct ff_class {
    swage_run *run;
    const char *prefix, *name;
    char group[256];
} ff_class;

/* A class at POINTS points of one mode. */
typedef struct ff_scan {
    size_t components, columns;
    swage_complex *values; /* [column][component][point] */
    double failed_at;      /* the q2 at which the scan failed, if it did */
} ff_scan;

static ff_class make_class(swage_run *run, const char *prefix, const char *name) {
    ff_class class = {run, prefix, name, ""};
    snprintf(class.group, sizeof class.group, "%s%s", prefix, name);
    return class;
}

static swage_complex *column_of(const ff_scan *scan, size_t column) {
    return scan->values + column * scan->components * POINTS;
}

/* The invariants at a fraction of the physical range, ends included; returns their number. */
static size_t invariants_at(const swage_run *run, const check_codes *mode, double fraction,
                            double invariants[SWAGE_MAX_LEGS]) {
    const double M = swage_mass(run, mode->pdg[0]);
    double sum = 0, squares = 0;
    for (size_t i = 1; i < mode->n; i++) {
        sum += swage_mass(run, mode->pdg[i]);
        squares += pow(swage_mass(run, mode->pdg[i]), 2);
    }
    const double low = mode->n == 2 ? swage_mass(run, 11) : mode->n == 1 ? M : fmin(sum, M);
    const double high = mode->n == 2 ? M - sum : M;
    invariants[0] = (1 - fraction) * low * low + fraction * high * high;
    /* Three or more hadrons share the squared masses of their subsystems equally. */
    const size_t n = mode->n - 1;
    for (size_t k = 1; k < n; k++)
        invariants[k] = ((double)(n - 2) * invariants[0] + squares) / (double)n;
    return n >= 3 ? n : 1;
}

/* `margin` is the fraction of the range to leave out at each end. The caller frees the values. */
static swage_status scan_class(const ff_class *class, const check_codes *mode, double margin,
                               ff_scan *scan) {
    *scan = (ff_scan){0};
    for (size_t point = 0; point < POINTS; point++) {
        double invariants[SWAGE_MAX_LEGS];
        const double fraction = margin + (1 - 2 * margin) * (double)point / (POINTS - 1);
        const swage_ff_query query = {.n_invariants =
                                          invariants_at(class->run, mode, fraction, invariants),
                                      .invariants = invariants,
                                      .pdg = mode->pdg,
                                      .n_pdg = mode->n};
        swage_ff_values at;
        const swage_status status =
            swage_form_factors(class->run, class->prefix, class->name, &query, &at);
        if (status != SWAGE_OK) {
            free(scan->values);
            *scan = (ff_scan){.failed_at = invariants[0]};
            return status;
        }
        if (!scan->values)
            *scan = (ff_scan){
                .components = at.components,
                .columns = at.columns,
                .values = cli_zeros(at.components * at.columns * POINTS, sizeof(swage_complex))};
        for (size_t c = 0; c < at.components; c++)
            for (size_t k = 0; k < at.columns; k++)
                column_of(scan, k)[c * POINTS + point] = at.values[c * at.columns + k];
        swage_free(at.values);
    }
    return SWAGE_OK;
}

static const char *component_name(const ff_class *class, size_t component) {
    return swage_name(class->run, SWAGE_LIST_COMPONENTS, class->prefix, component);
}

static void check_options(const ff_class *class) {
    const char *name, *help;
    size_t n = 0;
    for (; (name = swage_name(class->run, SWAGE_LIST_OPTIONS, class->group, n)); n++) {
        if (!check_call("options",
                        swage_get_option(class->run, class->group, name, NULL, NULL, &help)))
            return;
        if (!help || !*help)
            check_report(CHECK_NOTE, "options", "%s has no line of help", name);
    }
    char *card = NULL;
    if (check_call("options", swage_write_options(class->run, class->group, 0, &card)) &&
        check_call("options", swage_read_options_text(class->run, card, "its option card")))
        check_report(CHECK_OK, "options", "all %zu read back from their card", n);
    swage_free(card);
}

/* The library refuses a value that is not finite. */
static bool check_mode(const ff_class *class, const check_codes *mode) {
    ff_scan scan;
    const bool good = scan_class(class, mode, 0, &scan) == SWAGE_OK;
    if (!good)
        check_report(CHECK_FAIL, "finite", "q2 = %.7g, parent %d: %s", scan.failed_at, mode->pdg[0],
                     swage_error());
    free(scan.values);
    return good;
}

static double distance(swage_complex a, swage_complex b) { return hypot(a.re - b.re, a.im - b.im); }

/* The first component in which two columns differ, or the number of components. The values of
 * `central` tell what is mere rounding. */
static size_t first_difference(const ff_scan *central, const swage_complex *a,
                               const swage_complex *b, double tolerance) {
    const swage_complex zero = {0};
    for (size_t c = 0; c < central->components; c++) {
        double allowed = 0;
        for (size_t i = c * POINTS; i < (c + 1) * POINTS; i++)
            allowed = fmax(allowed, tolerance * distance(a[i], zero) +
                                        value_tolerance * distance(central->values[i], zero));
        for (size_t i = c * POINTS; i < (c + 1) * POINTS; i++)
            if (!(distance(a[i], b[i]) <= allowed))
                return c;
    }
    return central->components;
}

/* Derivatives are taken this far inside the range, where no formula divides 0 by 0. */
static const double inside = 0.01;

/* The derivative by one number of an option, from four points; NULL if the class refuses them. */
static swage_complex *differentiate(const ff_class *class, const check_codes *mode,
                                    const char *option, swage_value value, size_t index) {
    static const double steps[] = {-2, -1, 1, 2}, weights[] = {1, -8, 8, -1};
    double *numbers = cli_zeros(value.rows * value.columns, sizeof *numbers);
    memcpy(numbers, value.numbers, value.rows * value.columns * sizeof *numbers);
    value.numbers = numbers;
    const double start = numbers[index], h = 1e-4 * fmax(fabs(start), 0.1);
    swage_complex *sum = NULL;
    for (size_t k = 0; k < SWAGE_COUNT(steps); k++) {
        ff_scan scan;
        numbers[index] = start + steps[k] * h;
        if (swage_set_option(class->run, class->group, option, &value) != SWAGE_OK ||
            scan_class(class, mode, inside, &scan) != SWAGE_OK) {
            check_report(CHECK_NOTE, "derivatives", "%s cannot be varied: %s", option,
                         swage_error());
            free(sum);
            sum = NULL;
            break;
        }
        sum = sum ? sum : cli_zeros(scan.components * POINTS, sizeof *sum);
        for (size_t i = 0; i < scan.components * POINTS; i++) {
            sum[i].re += weights[k] / (12 * h) * scan.values[i].re;
            sum[i].im += weights[k] / (12 * h) * scan.values[i].im;
        }
        free(scan.values);
    }
    numbers[index] = start;
    cli_check(swage_set_option(class->run, class->group, option, &value));
    free(numbers);
    return sum;
}

typedef struct derivative {
    char option[128];
    bool is_scalar;
    swage_complex *values; /* [component][point] */
} derivative;

typedef struct derivative_list {
    derivative *at;
    size_t n;
} derivative_list;

static derivative_list differentiate_all(const ff_class *class, const check_codes *mode) {
    derivative_list list = {0};
    const char *name;
    for (size_t i = 0; (name = swage_name(class->run, SWAGE_LIST_OPTIONS, class->group, i)); i++) {
        derivative next = {0};
        swage_value value;
        snprintf(next.option, sizeof next.option, "%s", name);
        cli_check(swage_get_option(class->run, class->group, next.option, &value, NULL, NULL));
        if (value.type == SWAGE_VALUE_FLAG || !value.numbers || !strncmp(name, "Vary", 4))
            continue;
        next.is_scalar = value.type == SWAGE_VALUE_REAL;
        for (size_t k = 0; k < value.rows * value.columns; k++) {
            next.values = differentiate(class, mode, next.option, value, k);
            cli_check(swage_get_option(class->run, class->group, next.option, &value, NULL, NULL));
            if (next.values) {
                list.at = cli_need(realloc(list.at, (list.n + 1) * sizeof next));
                list.at[list.n++] = next;
            }
        }
    }
    return list;
}

/* The identity makes each variation the derivative by one parameter. Returns whether it was the
 * default too, so that the variations' names are those of the parameters. */
static bool set_identity(const ff_class *varied, const ff_class *plain) {
    const char *name;
    bool was_identity = true;
    for (size_t i = 0; (name = swage_name(varied->run, SWAGE_LIST_OPTIONS, varied->group, i));
         i++) {
        swage_value value;
        cli_check(swage_get_option(varied->run, varied->group, name, &value, NULL, NULL));
        if (value.type != SWAGE_VALUE_MATRIX ||
            swage_get_option(plain->run, plain->group, name, NULL, NULL, NULL) == SWAGE_OK)
            continue;
        double *identity = cli_zeros(value.rows * value.columns + 1, sizeof *identity);
        for (size_t k = 0; k < value.rows * value.columns; k++) {
            identity[k] = k / value.columns == k % value.columns;
            was_identity = was_identity && identity[k] == value.numbers[k];
        }
        value.numbers = identity;
        cli_check(swage_set_option(varied->run, varied->group, name, &value));
        free(identity);
        break;
    }
    return was_identity;
}

/* A variation named delta_X must be the derivative by the option X. Any other is looked for among
 * all the derivatives, but may be by a parameter that is no option. */
static check_verdict check_variation(const ff_class *class, const ff_scan *scan, size_t column,
                                     const char *name, derivative_list list) {
    bool matches = false;
    for (const derivative *at = list.at; at < list.at + list.n; at++) {
        const size_t c =
            first_difference(scan, at->values, column_of(scan, column), derivative_tolerance);
        if (c < scan->components && at->is_scalar && !strncmp(name, "delta_", 6) &&
            !strcmp(name + 6, at->option)) {
            check_report(CHECK_FAIL, "derivatives", "that of %s by %s is not its finite difference",
                         component_name(class, c), at->option);
            return CHECK_FAIL;
        }
        matches = matches || c == scan->components;
    }
    if (!matches)
        check_report(CHECK_NOTE, "derivatives",
                     "number %zu is the finite difference of no single option", column);
    return matches ? CHECK_OK : CHECK_NOTE;
}

static void check_variations(const ff_class *varied, const ff_class *plain, const cJSON *names,
                             const check_codes *mode, const ff_scan *central,
                             derivative_list list) {
    const bool named = set_identity(varied, plain);
    ff_scan scan;
    if (!check_call("derivatives", scan_class(varied, mode, inside, &scan)))
        return;
    const size_t c = first_difference(central, central->values, scan.values, 0);
    if (c < scan.components)
        check_report(CHECK_FAIL, "derivatives", "`differentiate` and `evaluate` differ in %s",
                     component_name(varied, c));
    size_t good = 0, column = 1;
    for (const cJSON *name = names->child; name && column < scan.columns; name = name->next)
        good += check_variation(varied, &scan, column++, named ? name->valuestring : "", list) ==
                CHECK_OK;
    if (good)
        check_report(CHECK_OK, "derivatives", "%zu of %zu agree with finite differences", good,
                     scan.columns - 1);
    free(scan.values);
}

static void check_derivatives(const ff_class *class, const cJSON *names, const check_codes *mode) {
    const size_t suffix = names->child ? strlen("Var") : 0;
    char *name = cli_format("%.*s", (int)(strlen(class->name) - suffix), class->name);
    const ff_class plain = make_class(class->run, class->prefix, name);
    ff_scan central;
    if (check_call("derivatives", scan_class(&plain, mode, inside, &central))) {
        const derivative_list list = differentiate_all(&plain, mode);
        if (suffix)
            check_variations(class, &plain, names, mode, &central, list);
        else
            check_report(CHECK_OK, "derivatives", "a card can vary %zu numbers", list.n);
        for (size_t i = 0; i < list.n; i++)
            free(list.at[i].values);
        free(list.at);
        free(central.values);
    }
    free(name);
}

void check_form_factors(const check_subject *subject) {
    const ff_class class = make_class(subject->run, cli_json_text(subject->type, "prefix"),
                                      cli_json_text(subject->type, "name"));
    const cJSON *modes = cJSON_GetObjectItem(
        check_find(subject->all, "transitions", "prefix", class.prefix), "modes");
    check_options(&class);
    for (const cJSON *mode = modes->child; mode; mode = mode->next) {
        const check_codes codes = check_read_codes(mode);
        if (!check_mode(&class, &codes))
            return;
    }
    check_report(CHECK_OK, "finite", "over the whole range, in each charge mode");
    const check_codes first = check_read_codes(modes->child);
    check_derivatives(&class, cJSON_GetObjectItem(subject->type, "variations"), &first);
}
