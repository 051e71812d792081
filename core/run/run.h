/* The inside of a run, for the core alone. */
#ifndef SWG_RUN_H
#define SWG_RUN_H

#include <swage/plugin.h>
#include <swage/swage.h>

#include "base/map.h"
#include "event/vertex.h"
#include "run/switches.h"
#include "tensor/transform.h"

/* A vertex string, with what swage_expand_vertex gives for it. */
typedef struct swg_pattern {
    const char *text;
    const int32_t *vertices;
} swg_pattern;

/* One call of swage_include or swage_forbid. */
typedef struct swg_rule {
    const swg_pattern *patterns;
    size_t n;
} swg_rule;

typedef SWG_ARRAY(swg_rule) swg_rules;

typedef struct swg_choice {
    const char *key, *name; /* "BD*", "BGL_1" */
    const int32_t *hadrons; /* what swage_expand_transition gives for the key, or NULL */
} swg_choice;

typedef struct swg_scheme {
    const char *name;              /* interned */
    SWG_ARRAY(swg_choice) choices; /* in the byte order of their keys */
} swg_scheme;

/* A specialization on one space. */
typedef struct swg_specialization {
    const char *name;              /* interned */
    swg_substitution substitution; /* from the space to "SPACE@NAME", which may have no parameter */
    swage_complex *vectors;        /* [origin, then each coordinate][coefficient of the space] */
} swg_specialization;

/* Something that went into the run's results. */
typedef struct swg_credit {
    const char *kind; /* "plugin" or "citation" */
    const char *name; /* the plugin's name, or the citation's key */
    const char *text; /* its version, or its BibTeX entry */
} swg_credit;

/* A column of a space that a scheme's form factors leave at zero. */
typedef struct swg_blind_spot {
    const char *scheme, *class_key;
    const swg_axis *axis;
    size_t column;
} swg_blind_spot;

/* A part of the run that another folder defines and owns. */
typedef struct swg_attachment {
    void *data;
    void (*release)(void *data);
} swg_attachment;

struct swage_run {
    swg_arena arena; /* names and settings; only for calls that change the run, or under `lock` */
    swg_map names;
    pthread_mutex_t lock; /* held while a batch makes a plan, or adds rates or credits */
    swage_isa isa;
    bool started;
    unsigned generation; /* counts the changes that make plans stale */

    struct swg_log *log;
    struct swg_registry *registry;
    swg_axes *axes;
    swage_point *points[2]; /* numerator, denominator */

    /* What a header card holds. */
    swg_rules included, forbidden;
    SWG_ARRAY(swg_pattern) phase_space[2]; /* numerator, denominator */
    SWG_ARRAY(swg_scheme) schemes;
    swg_scheme input_scheme;
    SWG_ARRAY(swg_specialization) specializations;
    SWG_ARRAY(const char *) weight_specializations; /* interned */

    /* What an option card holds. */
    double switches[SWG_SWITCHES];
    double unit; /* of momenta, in GeV */
    struct swg_options *options;
    const char *place; /* "card.yml:12" while a card is read, for messages that come later */

    /* Results. */
    struct swg_histograms *histograms;  /* NULL until there is one */
    SWG_ARRAY(struct swg_rate *) rates; /* in the order of swg_rate_compare */
    swg_arena rate_arena;
    SWG_ARRAY(swg_credit) credits; /* by kind and name */
    SWG_ARRAY(swg_blind_spot) blind_spots;

    swg_attachment provenance; /* cards and inputs, for run files */
    swg_attachment columns;    /* how to read a table */
};

static inline bool swg_switch(const swage_run *run, enum swg_switch which) {
    return run->switches[which] != 0;
}

/* The run's one copy of a text, which lasts as long as the run; NULL if there is no memory. It
 * takes the lock, so any thread may call it. */
const char *swg_intern(swage_run *run, const char *text);

/* Moves a list that swage_expand_vertex gave into the run's arena; NULL if there is no memory. */
const int32_t *swg_keep_vertices(swage_run *run, int32_t *vertices);

/* The best instruction set that the processor has and SWAGE_ISA allows. */
swage_isa swg_choose_isa(void);

/* Makes all plans stale. With `rates`, the computed rates go too, unless a histogram needs them. */
void swg_changed(swage_run *run, bool rates);

/* Any thread may log. Warnings are of one kind if they have the same format. */
void swg_log(const swage_run *run, swage_level level, const char *format, ...) SWG_PRINTF(3, 4);

swage_status swg_log_new(struct swg_log **log);
void swg_log_free(struct swg_log *log);

/* With `Swage: {Lenient: true}`, turns SWAGE_UNKNOWN into a warning and SWAGE_OK. */
swage_status swg_tolerate(const swage_run *run, swage_status status);

/* A scheme by name, the input scheme too; SWAGE_UNKNOWN, with the nearest name, if there is none.
 */
swage_status swg_find_scheme(const swage_run *run, const char *name, const swg_scheme **scheme);

/* swage_add_to_scheme for a saved header: what no loaded plugin provides is kept, not refused. */
swage_status swg_restore_choice(swage_run *run, const char *scheme, swg_choice choice);

/* Whether the include and forbid rules accept a process with these canonical vertices. */
bool swg_accepts(const swage_run *run, const swg_vertex *vertices, size_t n);

/* Whether a canonical vertex is declared pure phase space: side 0 is the numerator. */
bool swg_declared_flat(const swage_run *run, int side, swg_vertex vertex);

/* The name of a specialization, each once; NULL past the end. */
const char *swg_specialization_name(const swage_run *run, size_t index);

/* The specialization's interned name; SWAGE_UNKNOWN, with the nearest name, if there is none. */
swage_status swg_find_specialization(const swage_run *run, const char *name, const char **interned);

/* Copies a credit into the run, unless it has one of that kind, name and text. */
swage_status swg_add_credit(swage_run *run, swg_credit credit);

/* Credits a module, and the citations that it defines for some keys. */
struct swg_module;
swage_status swg_credit_module(swage_run *run, const struct swg_module *module, const char *keys);

/* ---- Points ---- */

static inline bool swg_is_space(const swg_axis *axis) {
    return axis->is_complex && !strchr(axis->name, '@');
}

/* The name of an axis that is not hidden; NULL past the end. */
const char *swg_axis_name(const swage_run *run, size_t index);

/* The newest axis of a group; SWAGE_UNKNOWN, with the nearest name, if there is none. */
swage_status swg_find_axis(const swage_run *run, const char *group, const swg_axis **axis);

/* The values of an axis's parameters, or NULL if they are the defaults. */
const swage_complex *swg_point_values(const swage_point *point, const swg_axis *axis);

/* The point that a public call is to use: the run's for NULL, and an error for another run's. */
swage_status swg_choose_point(const swage_run *run, const swage_point **point);

/* How a specialization (may be "") replaces an axis, or NULL. */
const swg_substitution *swg_find_substitution(const swage_run *run, const char *specialization,
                                              const swg_axis *axis);

/* The x of an axis, as a probe has it; NULL if there is no memory. */
const swage_complex *swg_point_vector(const swage_point *point, const char *specialization,
                                      const swg_axis *axis, swg_arena *arena);

/* A probe for the factors of a shape. A space that the specialization (may be "") covers is
 * evaluated at origin + sum of y e, so a general factor gives the specialized value. */
swage_status swg_point_probe(const swage_point *point, const char *specialization,
                             const swg_shape *shape, swg_arena *arena, swg_probe *probe);

/* ---- Options in saved headers ---- */

/* Calls `visit` for what defines the run's results, in a fixed order: the general switches, changed
 * masses and widths, amplitudes that are off, and every option of each class that a scheme names.
 * Coefficients and shifts are in the points instead. `changed` says that it is not the default. */
typedef swage_status (*swg_option_visitor)(void *context, const char *group, const char *name,
                                           const swage_value *value, bool changed);
swage_status swg_visit_options(const swage_run *run, swg_option_visitor visit, void *context);

/* swage_set_option for a saved header: what no loaded plugin knows is kept, and visited again. */
swage_status swg_restore_option(swage_run *run, const char *group, const char *name,
                                const swage_value *value, bool changed);

bool swg_value_equal(const swage_value *a, const swage_value *b);

/* Takes the inputs out of the provenance, for when the histograms are emptied. */
void swg_forget_inputs(swage_run *run);

/* ---- What the histograms provide to the rest of the run ---- */

void swg_histograms_free(struct swg_histograms *histograms);

/* Empties all of them, and keeps their definitions; `Histos: {KeepErrors}` is read here. */
void swg_histograms_reset(swage_run *run);

/* NULL past the end. The second lists "" first if the general histogram is filled. */
const char *swg_histogram_name(const swage_run *run, size_t index);
const char *swg_histogram_specialization(const swage_run *run, const char *histogram, size_t index);

/* Where `Histos: {CalcGeneralHistogram_NAME}` is kept, as 0 or 1; NULL for an unknown name. */
double *swg_histogram_general_switch(const swage_run *run, const char *histogram);

/* Whether a histogram holds events: along this axis, or any at all if it is NULL. */
bool swg_histograms_use(const swage_run *run, const swg_axis *axis);

/* Stops applying a specialization to any histogram, and may drop what they hold under its name. */
void swg_histograms_forget(swage_run *run, const char *specialization, bool remove_data);

#endif
