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

/* Sets the option `name` of a group: "Hammer", "Swage", a form-factor class such as
 * "BtoD*CLN_gen", "Masses", and so on. A coefficient is set on both sides, and a coordinate or a
 * shift on the numerator's. The value is copied, and converted where that loses nothing: a real
 * or a list of two to a complex number, and a single item to a list of it.
 *
 * SWAGE_UNKNOWN: there is no such group or option. SWAGE_INVALID: the value does not suit the
 * option. SWAGE_STATE: it changes the number of variations while histograms hold events. */
swage_status swage_set_option(swage_run *run, const char *group, const char *name,
                              const swage_value *value);

/* These two do swage_set_option for one number and for one flag. */
swage_status swage_set_real(swage_run *run, const char *group, const char *name, double value);
swage_status swage_set_flag(swage_run *run, const char *group, const char *name, bool value);

/* Gives an option's present `value`, its default in `initial`, and its one line of `help`. Each
 * of the three may be NULL. The run owns what they point to, which lasts until the run is
 * changed. A coefficient's value is the numerator's.
 *
 * SWAGE_UNKNOWN: there is no such group or option. */
swage_status swage_get_option(const swage_run *run, const char *group, const char *name,
                              swage_value *value, swage_value *initial, const char **help);

/* Sets the unit of the caller's momenta by its `name`, from "eV" to "TeV". This is the option
 * `Hammer: {Units: ...}`.
 *
 * SWAGE_INVALID: there is no such unit. */
swage_status swage_set_units(swage_run *run, const char *name);

/* Returns that unit in GeV. */
double swage_unit(const swage_run *run);

/* These two return the mass and the width of the particle with the code `pdg`, in GeV, or -1 if
 * the particle table has no entry. The run's `Masses` and `Widths` apply, unless `run` is NULL. */
double swage_mass(const swage_run *run, int32_t pdg);
double swage_width(const swage_run *run, int32_t pdg);

#ifdef __cplusplus
}
#endif

#endif
