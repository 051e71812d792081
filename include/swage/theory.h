/* What predictions without events are made of: the facts of a form-factor class, the amplitude of a
 * vertex state by state, and plugins that the host program holds in its own memory. */
#ifndef SWAGE_THEORY_H
#define SWAGE_THEORY_H

#include <swage/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Adds a plugin that is no file: `plugin` is a descriptor as in <swage/plugin.h>. It and all that
 * it points to must last as long as the run. `origin` is copied, and stands for its path.
 *
 * SWAGE_INVALID: the descriptor is malformed. SWAGE_MISMATCH: as for swage_load_plugins. */
struct swage_plugin;
swage_status swage_add_plugin(swage_run *run, const struct swage_plugin *plugin,
                              const char *origin);

/* Describes the class of a `prefix` and a `name` with its present options or, if both are NULL, all
 * classes that the run's schemes use. `*json` is an array of objects, for the caller to free:
 *
 *     key, prefix, name, plugin, help, cite
 *     arxiv         the numbers of the papers that it cites
 *     form          of a named set, or null
 *     notes         what a user of a named set must know, sentence by sentence
 *     schemes       those that use it, without the input scheme
 *     variations    the names of its shifts
 *     errors        what a shift of 1 is: "published" or "given" for one standard deviation;
 *                   "identity" if a parameter moves by 1; "none" without shifts
 *     source        the same in words
 *     spaces        of the Wilson coefficients that multiply it
 *     coefficients  those of them that have an effect with it
 *     scale         of its scalar and tensor form factors, in GeV; null if that is not known
 *     problem       why it refuses its options, or null; then the last three say nothing
 *
 * A run that was loaded from a file needs no plugins for this: the installed ones are consulted,
 * and a class that they lack has only its name, its scheme and a `problem`.
 *
 * SWAGE_UNKNOWN: there is no such class. */
swage_status swage_describe_classes(swage_run *run, const char *prefix, const char *name,
                                    char **json);

/* The amplitude of one vertex. Start from {.size = sizeof(swage_vertex_amplitude)}. The run owns
 * what the pointers point to, but for `values`. */
typedef struct swage_vertex_amplitude {
    size_t size;        /* of this struct */
    const int32_t *pdg; /* the particles, in the order and the charge of its signature */
    const char *prefix; /* of its form factors, or NULL */
    const char *space;  /* of its coefficients, or NULL */
    const uint8_t
        *states;   /* of each particle, as in plugins/amplitudes/README.md; 1 if it shows none */
    size_t hidden; /* further states, which do not interfere; blocks count among them */
    size_t components; /* of the form factors; 1 without any */
    /* [event][the states of each particle][hidden state][component], for the caller to free. The
     * sum over the last index, times the form factors, is the amplitude. */
    swage_complex *values;
} swage_vertex_amplitude;

/* Evaluates the amplitude of the vertex of n codes, parent first, with the coefficients of `point`,
 * which may be NULL for the run's. `momenta` is [event][particle][E, px, py, pz], in GeV and in the
 * order of result->pdg; call it with no events to learn that. Spin states are those of the frame
 * that the momenta are in.
 *
 * SWAGE_UNKNOWN: no plugin has an amplitude for this vertex alone. SWAGE_INVALID: the plugin's
 * tables are wrong, or a value is not finite. */
swage_status swage_evaluate_vertex(swage_run *run, const swage_point *point, const int32_t *pdg,
                                   size_t n, const double *momenta, size_t n_events,
                                   swage_vertex_amplitude *result);

#ifdef __cplusplus
}
#endif

#endif
