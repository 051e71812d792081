/* Options, one at a time. Cards and YAML strings set them through these calls. */
#ifndef SWAGE_OPTIONS_H
#define SWAGE_OPTIONS_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum swage_value_type {
    SWAGE_VALUE_FLAG,    /* one number, 0 or 1 */
    SWAGE_VALUE_REAL,    /* one number */
    SWAGE_VALUE_COMPLEX, /* two numbers */
    SWAGE_VALUE_LIST,    /* `columns` numbers */
    SWAGE_VALUE_MATRIX,  /* `rows` x `columns` numbers, row by row */
    SWAGE_VALUE_TEXT,    /* one text */
    SWAGE_VALUE_TEXTS    /* `columns` texts */
} swage_value_type;

/* `rows` x `columns` is always the number of numbers or texts; `rows` is 1 but for a matrix. */
typedef struct swage_value {
    swage_value_type type;
    size_t rows, columns;
    const double *numbers;
    const char *const *texts;
} swage_value;

/* Sets an option of a group: "Hammer", "Swage", a form-factor class such as "BtoD*CLN_gen",
 * "Masses", and so on. A coefficient is set on both sides, a coordinate or a shift on the
 * numerator's. The value is copied, and converted where that loses nothing: a real or a list of two
 * to a complex number, a single item to a list of it. */
swage_status swage_set_option(swage_run *run, const char *group, const char *name,
                              const swage_value *value);
swage_status swage_set_real(swage_run *run, const char *group, const char *name, double value);
swage_status swage_set_flag(swage_run *run, const char *group, const char *name, bool value);

/* An option's present value, its default and its one line of help; each may be NULL. They last
 * until the run is changed. A coefficient's value is the numerator's. */
swage_status swage_get_option(const swage_run *run, const char *group, const char *name,
                              swage_value *value, swage_value *initial, const char **help);

/* The unit of the caller's momenta, from "eV" to "TeV": the option `Hammer: {Units: ...}`. */
swage_status swage_set_units(swage_run *run, const char *name);

/* That unit in GeV. */
double swage_unit(const swage_run *run);

/* From the particle table, in GeV, with the run's `Masses` and `Widths` unless `run` is NULL; -1
 * if there is no entry. */
double swage_mass(const swage_run *run, int32_t pdg);
double swage_width(const swage_run *run, int32_t pdg);

#ifdef __cplusplus
}
#endif

#endif
