/* Where a run keeps its options. */
#ifndef SWG_OPTIONS_H
#define SWG_OPTIONS_H

#include "settings/classes.h"

/* An entry of `Masses` or `Widths`, or of `Amplitudes`. */
typedef struct swg_override {
    const char *name;
    int32_t pdg; /* not negative */
    double value;
} swg_override;

typedef SWG_ARRAY(swg_override) swg_overrides;

/* An option that waits, because the run does not know its group or its name yet. */
typedef struct swg_pending_option {
    const char *group, *name;
    swg_stored stored;
    bool changed;
    bool is_lenient; /* a lenient run keeps it until the start; else it is from a saved header */
    const char *place;
} swg_pending_option;

struct swg_options {
    const char *units;
    swg_overrides masses, widths, amplitudes;
    SWG_ARRAY(swg_class *) classes;
    swg_map classes_by_key;
    SWG_ARRAY(swg_pending_option) pending;
    swg_map ever_pending; /* the interned group and name of each option that has waited */
    /* Where to look first among the schemes: for one of a name, and for one that names a class. */
    swg_map scheme_by_name, scheme_by_choice;
    SWG_ARRAY(const swage_signature *) met; /* of the amplitudes that events have had */
};

swage_status swg_options_new(swage_run *run);
void swg_options_free(struct swg_options *options);

/* Makes the classes of newly loaded plugins, and gives them the options that waited for them. */
swage_status swg_options_adopt(swage_run *run);

/* At the start: what is still unknown is reported, as are options that no scheme will use. */
swage_status swg_options_settle(swage_run *run);

/* Notes that an accepted process has this decay, for swage_check_point. It takes the run's lock. */
swage_status swg_note_signature(swage_run *run, const swage_signature *signature);

/* Warns of each class that has options, but that neither a scheme uses nor is one of the n
 * `evaluated`. Returns the number of warnings. */
size_t swg_warn_of_idle_classes(const swage_run *run, const char *const *evaluated, size_t n);

/* swage_set_option, without lenience. */
swage_status swg_set_option(swage_run *run, const char *group, const char *name,
                            const swage_value *value);

/* Whether swage_get_option would find an option. It wastes no time on the nearest name. */
bool swg_has_option(const swage_run *run, const char *group, const char *name);

/* Keeps an option of something unknown. */
swage_status swg_keep_pending_option(swage_run *run, swg_pending_option option,
                                     const swage_value *value);

/* NULL past the end. */
const char *swg_option_group(const swage_run *run, size_t index);
const char *swg_option_name(const swage_run *run, const char *group, size_t index);

/* ---- The groups that are neither classes nor coefficients ---- */

/* An option as swage_get_option gives it. */
typedef struct swg_option_info {
    swage_value value, initial;
    const char *help;
} swg_option_info;

const char *swg_general_group(size_t index);
const char *swg_general_name(const swage_run *run, const char *group, size_t index);

/* False if the group has no such option. */
bool swg_general_get(const swage_run *run, const char *group, const char *name,
                     swg_option_info *info);

/* For an option that swg_general_get has found, with a value of its type. */
swage_status swg_general_set(swage_run *run, const char *group, const char *name,
                             const swage_value *value);

void swg_general_defaults(swage_run *run);

bool swg_amplitude_enabled(const swage_run *run, const swage_amplitude_type *type);

/* Returns the SWG_STALE_* and SWG_DEFINES_* flags of an option. One that the run does not know, as
 * a file may have, is taken to change everything. */
unsigned swg_option_effects(const char *group, const char *name);

/* ---- Options in saved headers ---- */

/* Calls `visit` for what defines the run's results, in a fixed order: the general switches, changed
 * masses and widths, amplitudes that are off, and every option of each class that a scheme names.
 * Coefficients and shifts are in the points instead. `changed` says that it is not the default. */
typedef swage_status (*swg_option_visitor)(void *context, const char *group, const char *name,
                                           const swage_value *value, bool changed);
swage_status swg_visit_options(const swage_run *run, swg_option_visitor visit, void *context);

/* Does swage_set_option for a saved header. An option that no loaded plugin knows is kept as
 * pending, and swg_visit_options visits it. */
swage_status swg_restore_option(swage_run *run, const char *group, const char *name,
                                const swage_value *value, bool changed);

#endif
