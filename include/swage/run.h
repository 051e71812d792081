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

/* Makes a run, which the caller frees with swage_run_free. A new run has no plugins, which is
 * enough to read saved files. */
swage_status swage_run_new(swage_run **run);

/* Frees a run, which may be NULL. Free its batches and its points first. */
void swage_run_free(swage_run *run);

/* Loads the plugins in `folders`, a list of absolute paths separated by colons. NULL stands for
 * the folders of SWAGE_PLUGIN_PATH, then $XDG_DATA_HOME/swage/plugins, then the installed one. A
 * plugin that does not load is skipped with a warning, and of two that claim one name the first
 * wins. Call this before schemes and options are set, because they are checked as they come.
 *
 * SWAGE_MISMATCH: a plugin defines a space of coefficients otherwise than a loaded file does. */
swage_status swage_load_plugins(swage_run *run, const char *folders);

/* Loads the one plugin whose shared object is at `path`.
 *
 * SWAGE_IO: it cannot be read. SWAGE_INVALID: it is no plugin that this library can use.
 * SWAGE_MISMATCH: as above. */
swage_status swage_load_plugin(swage_run *run, const char *path);

/* Checks the settings as a whole, empties the histograms and forgets the rates. Call it before
 * the first event.
 *
 * Settings may still change afterwards, and then hold for later batches. If a change affects
 * events that a histogram holds, the log gets a warning; clear the histogram and fill it again.
 *
 * SWAGE_UNKNOWN: a scheme or an option names something that no plugin provides. SWAGE_INVALID: a
 * class refuses its options. SWAGE_STATE: plugins were looked for, and none was found. */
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

/* Sends the run's messages to `function`, with `context` as its first argument. Without a
 * function the run is silent. The function gets the messages from `level` up, and each kind of
 * warning at most `repeats` times, where 0 means no limit. */
void swage_set_log(swage_run *run, swage_log_function function, void *context, swage_level level,
                   unsigned repeats);

/* ---- Processes ---- */

/* Adds a list of n vertex strings, such as "BD*TauNu" and "TauEllNuNu", to the included ones. A
 * process is accepted if it has all the vertices of some included list, and not exactly those of
 * a forbidden one. With no list at all, every process that has an amplitude is accepted.
 *
 * SWAGE_UNKNOWN: a string stands for no decay. SWAGE_INVALID: n is 0. */
swage_status swage_include(swage_run *run, const char *const *vertices, size_t n);

/* Adds a list of n vertex strings to the forbidden ones. The statuses are those of
 * swage_include. */
swage_status swage_forbid(swage_run *run, const char *const *vertices, size_t n);

/* Removes all included and forbidden lists. */
void swage_clear_processes(swage_run *run);

/* Declares the vertices of a vertex string to be pure phase space on `side`, so that they get a
 * constant amplitude there.
 *
 * SWAGE_UNKNOWN: the string stands for no decay. */
swage_status swage_add_phase_space(swage_run *run, swage_side side, const char *vertex);

/* Takes back all such declarations of `side`. */
void swage_clear_phase_space(swage_run *run, swage_side side);

/* ---- Form-factor schemes ---- */

/* Gives each of n transitions a parametrization in `scheme`, which is made if it is new.
 * transitions[i] is a key such as "BD*" or "BD*TauNu", or a prefix such as "BtoD*". names[i] is a
 * parametrization such as "BLPR"; a copy of one with options of its own, such as "BGL_old"; a
 * generator's line, such as "HQET2 1.185 1.081"; or "Spin". n may be 0.
 *
 * SWAGE_UNKNOWN: no plugin has that transition or parametrization. SWAGE_STATE: no plugins are
 * loaded. SWAGE_INVALID: the scheme's name is empty. */
swage_status swage_add_to_scheme(swage_run *run, const char *scheme, const char *const *transitions,
                                 const char *const *names, size_t n);

/* Removes a scheme and its rates. The input scheme is emptied instead.
 *
 * SWAGE_UNKNOWN: the run has no such scheme. */
swage_status swage_remove_scheme(swage_run *run, const char *scheme);

/* Finds the class that a scheme has for a transition. `pdg` has n codes: the parent, then its
 * daughter hadrons, and the leptons too if the scheme tells them apart. `prefix` and `name` get
 * texts such as "BtoD*" and "BLPR", which the run owns.
 *
 * SWAGE_UNKNOWN: there is no such scheme or transition. SWAGE_INVALID: the scheme lacks it. */
swage_status swage_scheme_lookup(const swage_run *run, const char *scheme, const int32_t *pdg,
                                 size_t n, const char **prefix, const char **name);

/* Gives the first n variations of the class `group`, such as "BtoD*BGLVar", new `names`. An
 * empty text keeps the old name.
 *
 * SWAGE_UNKNOWN: there is no such class with variations. SWAGE_INVALID: a name is not free. */
swage_status swage_rename_variations(swage_run *run, const char *group, const char *const *names,
                                     size_t n);

/* ---- Specializations ---- */

/* Makes the specialization `name`, which restricts the coefficients c of `space` to c = origin +
 * sum of y_j e_j. `coordinates` has the n names of the y_j, which points hold in the group
 * "SPACE@NAME". The origin starts as the numerator's present values, and each e_j as 0.
 *
 * SWAGE_UNKNOWN: there is no such space. SWAGE_STATE: the space has that specialization already,
 * or histograms hold events of an earlier one of that name. */
swage_status swage_add_specialization(swage_run *run, const char *name, const char *space,
                                      const char *const *coordinates, size_t n);

/* Sets the vector e_j of one `coordinate`, or the origin if that is NULL. With `names`, the n
 * `values` belong to those coefficients, and the others are 0, SM included. Without, `values`
 * has all coefficients of the space in order.
 *
 * SWAGE_UNKNOWN: a name stands for nothing. SWAGE_INVALID: n is wrong, or a value is not finite.
 * SWAGE_STATE: histograms hold events in this specialization. */
swage_status swage_set_specialization(swage_run *run, const char *name, const char *space,
                                      const char *coordinate, const char *const *names,
                                      const swage_complex *values, size_t n);

/* Removes a specialization from all spaces, or all specializations if `name` is NULL. Histograms
 * keep what they hold under that name, unless `remove_data` is true.
 *
 * SWAGE_UNKNOWN: there is no such specialization. */
swage_status swage_remove_specialization(swage_run *run, const char *name, bool remove_data);

/* Applies the specialization `name` to weights and rates, or stops if `apply` is false. Applying
 * one switches `CalcGeneralWeights` off, and taking the last away switches it on.
 *
 * SWAGE_UNKNOWN: there is no such specialization. */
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

/* Returns the name at `index` of a list, or NULL past its end. The run owns the text. `of` says
 * whose list is meant, as the comments above have it, and is NULL for the other lists. */
const char *swage_name(const swage_run *run, swage_list list, const char *of, size_t index);

/* The plugins and all they provide, as JSON for the caller to free:
 *
 *     isa               "avx2" or "baseline"
 *     folders           where plugins were looked for
 *     plugins           [{name, version, path, bibtex_entries}]
 *     skipped           [{path, reason}]
 *     parametrizations  [{prefix, name, plugin, help, cite, variations}]
 *     amplitudes        [{name, plugin, help, cite, kind, extra, on_request, signatures}]
 *     rates             [{name, plugin, help, cite, kind, signatures}]
 *     transitions       [{prefix, components, complex, modes}]
 *     spaces            [{name, coefficients}]
 *
 * `cite` has keys separated by spaces. An amplitude's `kind` is "vertex", "edge" or "rate". A
 * signature is {vertex, through, products, transition, space}, as in <swage/plugin.h>. */
swage_status swage_describe_plugins(const swage_run *run, char **json);

/* Gives BibTeX for the amplitudes, form factors and rates that the run has used so far. With
 * `declared`, it also covers every class that a scheme names. The caller frees `*bibtex`. */
swage_status swage_citations(swage_run *run, bool declared, char **bibtex);

/* The amplitudes that the run would lay on a process, whatever it includes or forbids: names[i] is
 * the one that covers the decay of particle i, or NULL. prefixes[i] is the transition that it needs
 * from a scheme, or NULL. Radiative photons must have been removed. Both arrays have n entries,
 * whose texts the run owns.
 *
 * SWAGE_INVALID: the particles are not one tree. */
struct swage_particle;
swage_status swage_find_amplitudes(const swage_run *run, const struct swage_particle *particles,
                                   size_t n, const char **names, const char **prefixes);

/* Warns, through the log, of each coefficient that is set at `point` (NULL: the numerator's) but
 * has no effect because a scheme's parametrization lacks its form factors, in the processes seen so
 * far; of shifts that no scheme uses; and of coefficients and shifts that none of those processes,
 * and none of the run's rates, depends on. Returns the number of warnings. */
size_t swage_check_point(swage_run *run, const swage_point *point);

/* Gives the warnings of swage_start for options without an effect, in a run that is not started,
 * as one for rates is. The n `classes`, such as "BtoD*CLN", are those that swage_form_factors is to
 * evaluate. If there are any, it also warns of the parameters that are set in all other groups.
 * Returns the number of warnings. */
size_t swage_check_options(swage_run *run, const char *const *classes, size_t n);

#ifdef __cplusplus
}
#endif

#endif
