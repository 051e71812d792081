/* A run: its plugins, which processes it accepts, its schemes and its specializations. */
#ifndef SWAGE_RUN_H
#define SWAGE_RUN_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The name of the input scheme. It is valid for rates, and for weights with the option
 * `Swage: {DenominatorWeights: true}`. */
#define SWAGE_INPUT_SCHEME "Denominator"

/* A new run has no plugins, which is enough to read saved files. Free its batches and points
 * before the run. */
swage_status swage_run_new(swage_run **run);
void swage_run_free(swage_run *run);

/* Loads the modules in a colon-separated list of absolute folders. NULL stands for the folders of
 * SWAGE_PLUGIN_PATH, then $XDG_DATA_HOME/swage/plugins, then the installed one. A module that does
 * not load is skipped with a warning; of two that claim one name, the first wins. Call it before
 * schemes and options are set: they are checked as they come. */
swage_status swage_load_plugins(swage_run *run, const char *folders);

/* Loads one module, and fails if it cannot. */
swage_status swage_load_plugin(swage_run *run, const char *path);

/* Checks the settings as a whole, empties the histograms and forgets the rates. Call it before the
 * first event. Settings may still change afterwards, and then hold for later batches. */
swage_status swage_start(swage_run *run);

/* ---- Messages ---- */

typedef enum swage_level {
    SWAGE_DEBUG = 10,
    SWAGE_INFO = 20,
    SWAGE_WARNING = 30,
    SWAGE_ERROR = 40
} swage_level;

/* Called by one thread at a time, though not always the same. It must not call into the run. */
typedef void (*swage_log_function)(void *context, swage_level level, const char *message);

/* Without a function the run is silent. It gets the messages from `level` up, and each kind of
 * warning at most `repeats` times (0: without limit). */
void swage_set_log(swage_run *run, swage_log_function function, void *context, swage_level level,
                   unsigned repeats);

/* ---- Processes ---- */

/* A process is accepted if it has all the vertices of some included list, and not exactly those of
 * a forbidden one. With no list at all, every process that has an amplitude is accepted. */
swage_status swage_include(swage_run *run, const char *const *vertices, size_t n);
swage_status swage_forbid(swage_run *run, const char *const *vertices, size_t n);
void swage_clear_processes(swage_run *run);

/* Declares vertices to be pure phase space. */
swage_status swage_add_phase_space(swage_run *run, swage_side side, const char *vertex);
void swage_clear_phase_space(swage_run *run, swage_side side);

/* ---- Form-factor schemes ---- */

/* Gives transitions[i] ("BD*", or a prefix such as "BtoD*") the parametrization names[i] ("BLPR",
 * or a copy such as "BGL_old") in a scheme, which is made if it is new. n may be 0. */
swage_status swage_add_to_scheme(swage_run *run, const char *scheme, const char *const *transitions,
                                 const char *const *names, size_t n);
swage_status swage_remove_scheme(swage_run *run, const char *scheme);

/* The prefix and the name that a scheme has for a transition: a parent and its daughter hadrons. */
swage_status swage_scheme_lookup(const swage_run *run, const char *scheme, const int32_t *pdg,
                                 size_t n, const char **prefix, const char **name);

/* Renames the first n variations of a class ("BtoD*BGLVar"); "" keeps a name. */
swage_status swage_rename_variations(swage_run *run, const char *group, const char *const *names,
                                     size_t n);

/* ---- Specializations ---- */

/* Restricts a space to c = origin + sum of y_j e_j. Points hold the y_j in the group
 * "SPACE@NAME". The origin starts as the numerator's present values, and the e_j as 0. */
swage_status swage_add_specialization(swage_run *run, const char *name, const char *space,
                                      const char *const *coordinates, size_t n);

/* Sets a coordinate's e_j, or the origin if `coordinate` is NULL. With names, the coefficients
 * that are left out are 0, SM included; without, `values` has all of them in order. */
swage_status swage_set_specialization(swage_run *run, const char *name, const char *space,
                                      const char *coordinate, const char *const *names,
                                      const swage_complex *values, size_t n);

/* Removes a specialization from all spaces, or all specializations if `name` is NULL. Histograms
 * keep what they hold under that name, unless `remove_data`. */
swage_status swage_remove_specialization(swage_run *run, const char *name, bool remove_data);

/* Applies a specialization to weights and rates, or stops. Applying one switches
 * `CalcGeneralWeights` off, and taking the last away switches it on. */
swage_status swage_specialize_weights(swage_run *run, const char *name, bool apply);

/* Switches `CalcGeneralWeights` on if no specialization is applied to weights, or if a histogram
 * has other ones. swage_start does this too. */
void swage_reconcile_specializations(swage_run *run);

/* ---- What a run holds ---- */

typedef enum swage_list {
    SWAGE_LIST_SCHEMES, /* in the order of their making, without the input scheme */
    SWAGE_LIST_SPECIALIZATIONS,
    SWAGE_LIST_WEIGHT_SPECIALIZATIONS,
    SWAGE_LIST_HISTOGRAMS,
    SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, /* of a histogram; "" if the general one is filled */
    SWAGE_LIST_PARAMETER_GROUPS,          /* spaces, SPACE@NAME, and classes with variations */
    SWAGE_LIST_PARAMETERS,                /* of such a group */
    SWAGE_LIST_OPTION_GROUPS,
    SWAGE_LIST_OPTIONS, /* of such a group */
    SWAGE_LIST_PREFIXES,
    SWAGE_LIST_PARAMETRIZATIONS, /* of a prefix */
    SWAGE_LIST_COMPONENTS,       /* of a prefix */
    SWAGE_LIST_PLUGIN_FOLDERS    /* where plugins were looked for */
} swage_list;

/* A name from a list, or NULL past its end. `of` is NULL for the lists that need none. */
const char *swage_name(const swage_run *run, swage_list list, const char *of, size_t index);

/* The plugins and all they provide, as JSON for the caller to free:
 *
 *     isa               "avx2" or "baseline"
 *     folders           where plugins were looked for
 *     plugins           [{name, version, path}]
 *     skipped           [{path, reason}]
 *     parametrizations  [{prefix, name, plugin, help, cite, variations}]
 *     amplitudes        [{name, plugin, help, cite, kind, extra, signatures}]
 *     rates             [{name, plugin, help, cite, kind, signatures}]
 *     transitions       [{prefix, components, complex, modes}]
 *     spaces            [{name, coefficients}]
 *
 * `cite` has keys separated by spaces. An amplitude's `kind` is "vertex", "edge" or "rate". A
 * signature is {vertex, through, products, transition, space}, as in <swage/plugin.h>. */
swage_status swage_describe_plugins(const swage_run *run, char **json);

/* BibTeX for the amplitudes, form factors and rates used so far, for the caller to free. With
 * `declared`, also for every class that a scheme names. */
swage_status swage_citations(swage_run *run, bool declared, char **bibtex);

/* The amplitudes that the run would lay on a process, whatever it includes or forbids: names[i] is
 * the one that covers the decay of particle i, or NULL. prefixes[i] is the transition that it needs
 * from a scheme, or NULL. Radiative photons must have been removed. */
struct swage_particle;
swage_status swage_find_amplitudes(const swage_run *run, const struct swage_particle *particles,
                                   size_t n, const char **names, const char **prefixes);

/* Warns, through the log, of each coefficient that is set at `point` (NULL: the numerator's) but
 * has no effect because a scheme's parametrization lacks its form factors, in the processes seen so
 * far; and of shifts that no scheme uses. Returns the number of warnings. */
size_t swage_check_point(swage_run *run, const swage_point *point);

#ifdef __cplusplus
}
#endif

#endif
