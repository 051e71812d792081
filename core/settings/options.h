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

/* An option of something that the run does not know. */
typedef struct swg_stray {
    const char *group, *name;
    swg_stored stored;
    bool changed;
    bool pending; /* a lenient run's, until the start; else it is from a saved header */
    const char *place;
} swg_stray;

struct swg_options {
    const char *units;
    swg_overrides masses, widths, amplitudes;
    SWG_ARRAY(swg_class *) classes;
    swg_map classes_by_key;
    SWG_ARRAY(swg_stray) strays;
};

swage_status swg_options_new(swage_run *run);
void swg_options_free(struct swg_options *options);

/* Makes the classes of newly loaded plugins, and gives them the options that waited for them. */
swage_status swg_options_adopt(swage_run *run);

/* At the start: what is still unknown is reported, as are options that no scheme will use. */
swage_status swg_options_settle(swage_run *run);

/* swage_set_option, without lenience. */
swage_status swg_set_option(swage_run *run, const char *group, const char *name,
                            const swage_value *value);

/* Keeps an option of something unknown. */
swage_status swg_keep_stray(swage_run *run, swg_stray stray, const swage_value *value);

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

#endif
