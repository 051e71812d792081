/* Form-factor classes: a parametrization, or a copy of one, with the run's options for it. */
#ifndef SWG_CLASSES_H
#define SWG_CLASSES_H

#include "registry/registry.h"
#include "settings/value.h"

typedef struct swg_setting {
    const char *name, *help;
    swg_stored now;
    swage_value initial;
} swg_setting;

/* Column `column` of the result gets weight x the result of evaluation `source`. */
typedef struct swg_mixing {
    size_t source, column;
    double weight;
} swg_mixing;

/* What follows from a class's options. */
typedef struct swg_prepared {
    bool ready;
    const swage_transition *transition;
    size_t width;   /* rows of one set of components */
    size_t columns; /* 1, and one for each variation and product of two */
    uint64_t zeros; /* components that are 0 in every column */
    void *central;  /* the plugin's parameters */
    /* Evaluations besides the central one: the derivatives of a Var class, or the differences to
     * the central value of each set of displaced parameters. */
    size_t n_sources;
    void **displaced;
    SWG_ARRAY(swg_mixing) mixing; /* in the order of their columns; unused if `direct` */
    bool direct;                  /* the derivatives are the columns */
    swg_arena arena;
} swg_prepared;

typedef struct swg_class {
    const char *key;  /* "BtoD*BGL_1" */
    const char *name; /* "BGL_1" */
    const swg_parametrization *parametrization;
    swg_setting *settings; /* the plugin's options, then those of the enum below */
    size_t n_settings;
    const swg_axis *axis; /* NULL without variations */
    bool named;           /* by a scheme, at some time */
    bool touched;         /* an option was changed */
    const char *place;    /* where, or NULL */
    swg_prepared prepared;
} swg_class;

/* The options that the core adds. A Var class has MATRIX and COVARIANCE, and that of a named set
 * also KEEP. Any other class has VARY and those that follow. */
enum swg_core_option {
    SWG_UNITS,
    SWG_ERR_NAMES,
    SWG_MATRIX,
    SWG_COVARIANCE,
    SWG_KEEP,
    SWG_VARY = SWG_MATRIX,
    SWG_VARY_ERRORS,
    SWG_VARY_COVARIANCE,
    SWG_VARY_ORDER
};

static inline const swage_value *swg_core_option(const swg_class *class,
                                                 enum swg_core_option which) {
    return &class->settings[class->parametrization->type->n_options + which].now.value;
}

static inline bool swg_setting_changed(const swg_setting *setting) {
    return !swg_value_equal(&setting->now.value, &setting->initial);
}

static inline bool swg_core_option_changed(const swg_class *class, enum swg_core_option which) {
    return swg_setting_changed(&class->settings[class->parametrization->type->n_options + which]);
}

/* An existing class, by its key; or NULL. */
swg_class *swg_find_class(const swage_run *run, const char *key);

/* The class of a prefix and a name such as "BGL_1", made if need be. */
swage_status swg_get_class(swage_run *run, const char *prefix, const char *name, swg_class **class);

/* The same by key; `*class` is NULL if the key is no prefix followed by one of its names. */
swage_status swg_get_class_by_key(swage_run *run, const char *key, swg_class **class);

swg_setting *swg_class_setting(const swg_class *class, const char *name);

/* The value has the setting's type. */
swage_status swg_class_set(swage_run *run, swg_class *class, swg_setting *setting,
                           const swage_value *value);

void swg_class_release(swg_class *class);

/* ---- Variations from a card ---- */

/* One number among a class's options, as "RhoSq" or "avec[1]" names it. */
typedef struct swg_element {
    size_t option, index;
    bool in_list;
} swg_element;

swage_status swg_find_element(const swg_class *class, const char *text, swg_element *element);

/* Fills in `displaced` and `mixing` for the option `Vary`. */
swage_status swg_prepare_differences(const swage_run *run, swg_class *class);

/* ---- Evaluation ---- */

/* The plugin's parameters for the class's options, with n elements moved by `shifts`. */
swage_status swg_make_parameters(swg_class *class, const swg_element *elements,
                                 const double *shifts, size_t n, void **parameters,
                                 swage_ff_setup *setup);

/* Brings `prepared` up to date. The caller may change the run, or holds its lock. */
swage_status swg_class_prepare(swage_run *run, swg_class *class);

/* The rows that swg_class_evaluate needs: its results, and room to work. */
size_t swg_class_rows(const swg_class *class, bool variations);

/* Writes out[column][component], but for the components in `zeros`. */
void swg_class_evaluate(const swg_class *class, const swage_recoil *in, bool variations,
                        swage_row *out);

#endif
