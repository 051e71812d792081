/* The plugin ABI: all that an amplitude, form-factor, rate or correction module needs.
 *
 * A module is a shared object that exports one constant, made by SWAGE_PLUGIN. It does not link
 * against libswage. Its functions are called from many threads at once, so they keep no state,
 * and the ones that take events do not allocate. Everything is in GeV. */
#ifndef SWAGE_PLUGIN_H
#define SWAGE_PLUGIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Changes only if old modules cannot work. Structs grow at their end without such a change: a
 * module records the sizes that it was compiled with, and the core reads the rest as zero. */
#define SWAGE_PLUGIN_ABI 1

#define SWAGE_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* ---- Blocks of events ---- */

/* A call takes up to this many events. */
#define SWAGE_BLOCK 16

/* One quantity for each event of a block, aligned to 32 bytes. If a call has n events, the inputs
 * repeat a valid event up to the next multiple of 4, and the outputs may be written that far. An
 * event's result must not depend on its place in the block, nor on its neighbours. */
typedef double swage_row[SWAGE_BLOCK];

/* The instruction set that the run has chosen; <swage/vector.h> dispatches on it. */
typedef enum swage_isa { SWAGE_ISA_BASELINE, SWAGE_ISA_AVX2 } swage_isa;

/* The most particles in a signature, parent included. */
#define SWAGE_MAX_LEGS 12

/* ---- Citations ---- */

/* Types name what they cite by keys, separated by spaces. Their module defines these keys. */
typedef struct swage_citation {
    const char *key;     /* "Caprini:1997mu" */
    const char *arxiv;   /* "hep-ph/9712417", or NULL */
    const char *journal; /* "Phys. Rev. D39, 799", or NULL */
} swage_citation;

/* ---- Wilson coefficients ---- */

typedef struct swage_coefficient {
    const char *name;
    double value;        /* in the Standard Model */
    int block;           /* coefficients of different blocks do not interfere */
    const char *same_as; /* an earlier coefficient that has the same amplitude, or NULL */
    const char *help;
} swage_coefficient;

/* Several modules may declare one space, if they declare it alike. */
typedef struct swage_space {
    const char *name; /* "BtoCTauNu" */
    const swage_coefficient *coefficients;
    size_t n_coefficients;
} swage_space;

/* ---- Particles ---- */

#define SWAGE_MAX_OTHER_CODES 4

/* A particle that the built-in table lacks, or more about one that it has. Its antiparticle is
 * implied, and its charge and spin follow from its code. A mass or a width that is known already
 * stays. Several modules may declare one particle. */
typedef struct swage_particle_type {
    /* For vertex strings, or NULL: one capital, and then small letters, digits or '*'. The name
     * stands for every particle that has it, and for their antiparticles. With "+", "-", "++",
     * "--", "0" or "0bar" after it, it stands for one of them. */
    const char *name;
    int32_t pdg;  /* positive */
    double mass;  /* 0 means none, unless the particle has a name */
    double width; /* 0 means none */
    /* Further codes that event records have for it, up to the first 0. */
    int32_t other_codes[SWAGE_MAX_OTHER_CODES];
} swage_particle_type;

/* ---- Transitions ---- */

#define SWAGE_MAX_MODES 8

/* A hadronic transition: what an amplitude asks of a form factor. The amplitude's module declares
 * it; parametrizations refer to it by its prefix. */
typedef struct swage_transition {
    const char *prefix; /* "BtoD*" */
    /* Each charge mode: the parent, then its daughters with |code| >= 100. Conjugates are implied.
     * The first mode gives the default masses. */
    int32_t modes[SWAGE_MAX_MODES][SWAGE_MAX_LEGS];
    const char *const *components; /* their names; at most 64 */
    size_t n_components;
    bool is_complex;       /* the core conjugates complex ones in the conjugate chain */
    const int *dimensions; /* the mass dimension of each component; NULL if all are 0 */
    /* Optional: the prefix of a transition with the same spins, parities and quark current, such as
     * "BtoD" for b -> c and "BtoPi" for b -> u. This one then has its components, which may be left
     * out above, and its amplitudes, with their leptons and Wilson coefficients. Each mode follows
     * the mode there that has the same hadron, or else the first. It gets the edges too, if the two
     * hadrons have one charge. The copies are named for this prefix: "BctoEtac", "BctoPsi(LL)". */
    const char *like;
    unsigned amplitude_flags; /* added to the `flags` of those copies */
    const char *on_request;   /* becomes their `on_request` */
} swage_transition;

/* ---- Options ---- */

typedef enum swage_option_type {
    SWAGE_OPTION_REAL,    /* double */
    SWAGE_OPTION_FLAG,    /* bool */
    SWAGE_OPTION_COMPLEX, /* double[2] */
    SWAGE_OPTION_LIST,    /* swage_reals */
    SWAGE_OPTION_MATRIX,  /* swage_matrix */
    SWAGE_OPTION_TEXT     /* const char * */
} swage_option_type;

/* The core owns these numbers, which last as long as the parameter struct that points to them. */
typedef struct swage_reals {
    const double *values;
    size_t n;
} swage_reals;

typedef struct swage_matrix {
    const double *values; /* row by row */
    size_t rows, columns;
} swage_matrix;

/* An option, and the member of the type's parameter struct that receives it. */
typedef struct swage_option {
    const char *name;
    swage_option_type type;
    size_t offset;
    int dimension;          /* of mass; the core converts from the class's `Units` to GeV */
    const double *defaults; /* rows x columns numbers, for all types but text */
    size_t rows, columns;
    const char *text; /* the default of a text option */
    const char *help; /* one line */
} swage_option;

#define SWAGE_NUMBERS_(kind, type, member, name, dimension, rows, help, ...)                       \
    {                                                                                              \
        name, kind, offsetof(type, member), dimension, (const double[]){__VA_ARGS__}, rows,        \
            sizeof((const double[]){__VA_ARGS__}) / sizeof(double) / (rows), NULL, help            \
    }

/* Rows of an option table. The _GEV forms are for options in GeV^dimension. */
#define SWAGE_REAL(type, member, name, value, help)                                                \
    SWAGE_NUMBERS_(SWAGE_OPTION_REAL, type, member, name, 0, 1, help, value)
#define SWAGE_REAL_GEV(type, member, name, value, dimension, help)                                 \
    SWAGE_NUMBERS_(SWAGE_OPTION_REAL, type, member, name, dimension, 1, help, value)
#define SWAGE_FLAG(type, member, name, value, help)                                                \
    SWAGE_NUMBERS_(SWAGE_OPTION_FLAG, type, member, name, 0, 1, help, value)
#define SWAGE_COMPLEX(type, member, name, re, im, help)                                            \
    SWAGE_NUMBERS_(SWAGE_OPTION_COMPLEX, type, member, name, 0, 1, help, re, im)
#define SWAGE_LIST(type, member, name, help, ...)                                                  \
    SWAGE_NUMBERS_(SWAGE_OPTION_LIST, type, member, name, 0, 1, help, __VA_ARGS__)
#define SWAGE_LIST_GEV(type, member, name, dimension, help, ...)                                   \
    SWAGE_NUMBERS_(SWAGE_OPTION_LIST, type, member, name, dimension, 1, help, __VA_ARGS__)
#define SWAGE_MATRIX(type, member, name, rows, help, ...)                                          \
    SWAGE_NUMBERS_(SWAGE_OPTION_MATRIX, type, member, name, 0, rows, help, __VA_ARGS__)
#define SWAGE_TEXT(type, member, name, value, help)                                                \
    { name, SWAGE_OPTION_TEXT, offsetof(type, member), 0, NULL, 0, 0, value, help }

/* ---- Form factors ---- */

/* Where form factors are evaluated. Masses are those of each event. */
typedef struct swage_recoil {
    size_t size; /* of this struct */
    size_t n;    /* events */
    swage_isa isa;
    const double *M;  /* the parent's mass */
    const double *m;  /* the first daughter hadron's mass; 0 without one */
    const double *q2; /* (parent - hadron)^2; with several hadrons, the square of their sum */
    const double *w;  /* (M^2 + m^2 - q2) / (2 M m) with one hadron, else 1 */
    size_t n_hadrons; /* in the order of the transition's mode */
    const swage_row *masses;    /* of each hadron */
    const swage_row *s;         /* with several hadrons: s[k] = (their sum - hadron k)^2 */
    const int32_t *pdg;         /* the mode, as the transition lists it */
    const double *table_masses; /* of the parent and each hadron; -1 if the table has none */
} swage_recoil;

/* What a type is told, and may answer, when its options have changed. */
typedef struct swage_ff_setup {
    size_t size; /* of this struct */
    const char *prefix;
    const void *data; /* of that prefix's row */
    double unit;      /* the class's `Units`, in GeV; options are converted already */

    uint64_t zeros;      /* answer: bit i says that component i is always 0 */
    size_t n_parameters; /* answer: the derivatives that `differentiate` writes; preset to K */
    size_t n_columns;    /* answer: how many of the matrix's columns count; preset to K */
} swage_ff_setup;

/* A transition that a type serves. */
typedef struct swage_ff_row {
    const char *prefix;
    const void *data; /* constants of this transition, for `prepare` */
} swage_ff_row;

/* Makes the class NAMEVar beside NAME. The core gives it the matrix option, `ErrNames` and the
 * shifts, and multiplies the derivatives by the matrix. (Any class can also be varied from a card,
 * by finite differences. This is for exact derivatives and published error matrices.) */
typedef struct swage_ff_variations {
    const char *matrix; /* the option's name: rows are parameters, columns variations */
    const char *const *names;
    size_t n_names;         /* K */
    const double *defaults; /* n_rows x K, row by row; NULL for the K x K identity */
    /* Writes what `evaluate` does, then the same for the derivative by each parameter. */
    void (*differentiate)(const void *parameters, const swage_recoil *in, swage_row *out);
    size_t n_rows;      /* of `defaults`; 0 means K */
    const char *errors; /* optional: one line that says where `defaults` come from */
} swage_ff_variations;

typedef struct swage_ff_type {
    const char *name; /* "CLN"; no underscore */
    const char *help; /* one line */
    const char *cite;
    const swage_ff_row *rows;
    size_t n_rows;
    const swage_option *options; /* without `Units`, which every class has */
    size_t n_options;
    size_t parameters_size; /* of the struct, zeroed and aligned to 64, that takes the options */
    /* Optional: checks the options and derives what follows from them. Returns NULL, or a
     * constant message that says what is wrong. */
    const char *(*prepare)(void *parameters, swage_ff_setup *setup);
    /* Writes component c of event i to out[c][i]; a complex one to out[2c][i] and out[2c + 1][i].
     * Components that `prepare` declared zero need not be written. */
    void (*evaluate)(const void *parameters, const swage_recoil *in, swage_row *out);
    const swage_ff_variations *variations; /* optional */
    /* Optional: returns the renormalization scale, in GeV, of those form factors that have one, for
     * prepared parameters; 0 if it is not known. Coefficients from other programs are run to it. */
    double (*scale)(const void *parameters);
} swage_ff_type;

/* ---- Named sets of form factors ---- */

/* Another default for an option of a set's form. */
typedef struct swage_ff_value {
    const char *name;
    const double *numbers; /* rows x columns, as the option's `defaults`, for all types but text */
    size_t rows, columns;
    const char *text; /* for a text option */
} swage_ff_value;

/* A published result: a parametrization of any module, which is the set's form, with other
 * defaults. It makes the class NAME. With `parameters` it also makes NAMEVar, whose shifts
 * delta_e1, delta_e2, ... are independent and of one standard deviation. */
typedef struct swage_ff_set {
    const char *prefix; /* "BtoD*" */
    const char *name;   /* "HPQCD2023"; no underscore */
    const char *form;   /* "wPolynomial" */
    const char *help;   /* one line */
    const char *cite;
    const char *notes; /* optional: what a user must know, one sentence on each line */
    const swage_ff_value *values;
    size_t n_values;
    /* The n options that have errors, as the option `Vary` names them: "RhoSq" or "avec[1]". */
    const char *const *parameters;
    size_t n_parameters;
    /* Either n x n_directions numbers, row by row, in which each column is a variation; or the
     * n x n covariance, from which the core takes those that move the form factors most first. */
    const double *directions;
    size_t n_directions;
    const double *covariance;
    double scale; /* as swage_ff_type has it, while the values stay; 0 leaves it to the form */
} swage_ff_set;

/* ---- Amplitudes ---- */

/* A decay that an amplitude describes; its charge conjugate is implied, and evaluated with the
 * same formulas. Its legs are the particles of `vertex`, then those of `products`. */
typedef struct swage_signature {
    int32_t vertex[SWAGE_MAX_LEGS];   /* the parent, then its daughters, in any order */
    int through;                      /* an edge: the leg that decays to `products`; else 0 */
    int32_t products[SWAGE_MAX_LEGS]; /* the daughters of that leg */
    const char *transition;           /* the prefix of the first vertex's form factors, or NULL */
    const char *space;                /* of Wilson coefficients, or NULL */
    double constant;                  /* for the amplitude's own use, such as an isospin factor */
} swage_signature;

/* An amplitude is a sum of terms, each times one coefficient and one form-factor component. Both
 * are indices, and 0 where the signature has no space or no transition. A coefficient that is
 * `same_as` another has no terms. */
typedef struct swage_term {
    uint16_t coefficient, component;
} swage_term;

typedef struct swage_momenta {
    size_t size; /* of this struct */
    size_t n;    /* events */
    swage_isa isa;
    const swage_signature *signature;
    /* p[leg][0..3] is (E, px, py, pz). All amplitudes of a process get the same frame, the rest
     * frame of its first one; an amplitude must not assume that this is its own. */
    const swage_row *p[SWAGE_MAX_LEGS];
    const double *m[SWAGE_MAX_LEGS]; /* sqrt(p^2), or 0 if p^2 is negative */
    /* These two are only for an amplitude that has a `model`. */
    swage_reals arguments; /* of the line that made the decay */
    bool conjugate;        /* the decay is the charge conjugate of the signature */
} swage_momenta;

enum {
    /* Never laid on a tree: it serves the rate of a vertex that events know only in an edge. */
    SWAGE_AMPLITUDE_RATE_ONLY = 1,
    /* Hammer has no such amplitude, so the Hammer-compatible interfaces leave it off. */
    SWAGE_AMPLITUDE_EXTRA = 2
};

typedef struct swage_amplitude_type {
    const char *name; /* "BtoD*(DPi)" */
    const char *help; /* one line */
    const char *cite;
    unsigned flags;
    const swage_signature *signatures;
    size_t n_signatures;
    /* The spin states of each leg that the result is indexed by; 0 for none. The parent's must be
     * given if it has a spin. The core joins a daughter's index to the amplitude of its decay, or
     * else sums over it after squaring. States follow plugins/amplitudes/README.md. */
    uint8_t states[SWAGE_MAX_LEGS];
    /* Further final states, summed after squaring; 0 means 1. Any basis of them will do, and it
     * may differ between blocks of coefficients. */
    size_t hidden;
    const swage_term *terms; /* NULL for a single one, {0, 0} */
    size_t n_terms;
    /* With S states in all, s counting row-major over the legs and then the hidden states, writes
     * the real part of term t to out[2 (t S + s)][i] and the imaginary part to the next row. */
    void (*evaluate)(const swage_momenta *in, swage_row *out);
    /* NULL, or the name of a generator's model. The amplitude then stands in for the usual one,
     * and only where a line with that model made the decay, or either decay of an edge. */
    const char *model;
    /* If not NULL, its decays stay unknown unless a scheme or the denominator asks for them: by any
     * form factors for their transition if this is "", or else by those of this name. */
    const char *on_request;
} swage_amplitude_type;

/* ---- Rates ---- */

/* A vertex whose partial width is wanted, and where to put the answer. */
typedef struct swage_rate_request {
    size_t size;          /* of this struct */
    size_t n;             /* particles: the parent, then its daughters */
    const int32_t *pdg;   /* as in the signature of its amplitude, or else of its rate type */
    const double *masses; /* from the particle table */
    double width;         /* of the parent, from the table; -1 if it has none */
    void *sink;
    /* Adds weight x |M|^2 to the width, with the vertex's own amplitude at the momenta p[0..n-1],
     * summed over the daughters' spins and averaged over the parent's. The weight is positive. */
    void (*add_point)(void *sink, double weight, const double (*p)[4]);
    /* Or: sets the width, to a number that depends on no coefficient or form factor. */
    void (*set_width)(void *sink, double width);
} swage_rate_request;

typedef enum swage_rate_kind {
    SWAGE_RATE_AMPLITUDE, /* calls add_point; the vertex must have an amplitude of its own */
    SWAGE_RATE_CONSTANT,  /* calls set_width */
    SWAGE_RATE_FLAT       /* calls set_width, for a vertex that is pure phase space */
} swage_rate_kind;

typedef struct swage_rate_type {
    const char *name;
    const char *help; /* one line */
    const char *cite;
    swage_rate_kind kind;
    /* The vertices that it serves, conjugates implied; only `vertex` is read. */
    const swage_signature *signatures;
    size_t n_signatures;
    /* Optional: whether it serves a vertex that no type lists. */
    bool (*accepts)(const int32_t *pdg, size_t n);
    /* Returns NULL, or a constant message that says why there is no width. */
    const char *(*integrate)(const swage_rate_request *request);
} swage_rate_type;

/* ---- Generator models ---- */

/* A line of a generator's decay file, with the decay that it made. */
typedef struct swage_line {
    size_t size;           /* of this struct */
    const int32_t *pdg;    /* the parent, then its daughters in any order, with their true signs */
    size_t n;              /* of those */
    swage_reals arguments; /* the numbers after the model's name */
} swage_line;

enum {
    /* The squared amplitude is constant, and no spin passes into the decay or out of it. */
    SWAGE_MODEL_FLAT = 1,
    /* The decay has its amplitude, but no spin passes into it or out of it. */
    SWAGE_MODEL_NO_SPIN = 2,
    /* The model chooses the daughters, so its line fits every decay of the parent. */
    SWAGE_MODEL_OWN_DAUGHTERS = 4,
    /* Only the name is known, which helps to read a line. A weight cannot be made from it. */
    SWAGE_MODEL_NAME_ONLY = 8
};

/* What a word of a decay file stands for. A decay that the model made has the amplitude that names
 * the model and lists that decay, or else the usual one. */
typedef struct swage_model {
    const char *name; /* "BC_VMN"; two words if the first argument is one, as in "BTOXELNU BGL" */
    const char *help; /* one line */
    unsigned flags;
    /* The parametrization for an amplitude that has a transition, or NULL. It keeps its defaults,
     * but for two list options that it may have: `Arguments` gets the line's, and `TableMasses`
     * those of the parent and the hadron in the generator's particle table. */
    const char *form_factors;
    const char *last_word; /* optional: a word that may end the arguments, and counts as a 1 */
    /* Optional: returns NULL, or a constant message that says why the line is not covered. */
    const char *(*check)(const swage_line *line);
    const char *caveat; /* optional: a sentence for the user, when a line is first used */
} swage_model;

/* ---- Corrections ---- */

typedef enum swage_shape_form {
    SWAGE_SHAPE_RELATIVISTIC,
    SWAGE_SHAPE_NONRELATIVISTIC,
    SWAGE_SHAPE_FLAT,
    SWAGE_SHAPE_DELTA_FUNCTIONS
} swage_shape_form;

/* What a generator's particle table and decay files say about the mass of a particle. */
typedef struct swage_generated_shape {
    size_t size; /* of this struct */
    swage_shape_form form;
    double mass, width;
    double range;                 /* how far the mass may fall; 0 if the table does not say */
    double least_mass, most_mass; /* NaN unless a decay file sets them */
    double radius; /* of the decay's barrier factor, in 1/GeV; NaN unless it is set */
    int wave;      /* the orbital angular momentum for these daughters, or -1 */
    bool has_decay_factor;
} swage_generated_shape;

/* What a correction is told about one particle of a decay tree. Masses are from the generator's
 * table if there is one, or else from the run's, and -1 if that has none. */
typedef struct swage_correction_setup {
    size_t size; /* of this struct */
    size_t n;    /* the particle, then its daughters, of which the tree may have none */
    const int32_t *pdg;
    const double *masses;
    double most_mass; /* the parent's mass less those of its other daughters */
    const swage_generated_shape *generated; /* NULL without decay files */
    /* Returns the partial width of the decay that makes the particle, if that has the given mass:
     * in the denominator, or else in the scheme, at the denominator's coefficients. It is
     * negative if there is none. Only `prepare` may call it. */
    double (*production)(void *context, bool denominator, double mass);
    void *context;
    const char *warning; /* answer, optional: a constant sentence for the user */
} swage_correction_setup;

/* A factor on the weight of each event in one scheme, for a particle that the scheme names:
 * `D**1*: BreitWigner Mass=2.41 Width=0.31`. It cannot depend on coefficients or shifts. */
typedef struct swage_correction_type {
    const char *name; /* one word */
    const char *help; /* one line */
    const char *cite;
    const swage_option *options; /* real numbers in GeV, flags and texts */
    size_t n_options;
    size_t parameters_size; /* of the struct, zeroed and aligned to 64, that takes the options */
    /* Is called for each decay of the particle that events have. Returns NULL, or a constant
     * message that says what is wrong. */
    const char *(*prepare)(void *parameters, swage_correction_setup *setup);
    /* Returns the factor, which is not negative, for the momenta (E, px, py, pz) of the setup's
     * particles. They are in any one frame. */
    double (*evaluate)(const void *parameters, const double (*p)[4]);
} swage_correction_type;

/* ---- The module ---- */

typedef struct swage_plugin_sizes {
    uint32_t size; /* of this struct */
    uint32_t plugin, citation, coefficient, space, transition, option, ff_row, ff_variations,
        ff_type, signature, amplitude_type, rate_type;
    uint32_t ff_value, ff_set, model, particle_type, correction_type;
} swage_plugin_sizes;

typedef struct swage_plugin {
    uint32_t abi;
    const swage_plugin_sizes *sizes;
    const char *name;
    const char *version;
    /* Each of these lists of pointers ends with NULL, and may be NULL itself. */
    const swage_space *const *spaces;
    const swage_transition *const *transitions;
    const swage_amplitude_type *const *amplitudes;
    const swage_ff_type *const *form_factors;
    const swage_rate_type *const *rates;
    const swage_citation *citations;
    size_t n_citations;
    /* These two lists also end with NULL, and may be NULL. */
    const swage_ff_set *const *sets;
    /* Whole BibTeX entries, such as "@article{Caprini:1997mu, ...}". Each stands for the citation
     * that has its key, in every module. */
    const char *const *bibtex;
    const swage_model *models;
    size_t n_models;
    const swage_particle_type *particles;
    size_t n_particles;
    const swage_correction_type *const *corrections; /* ends with NULL, or is NULL */
} swage_plugin;

#ifdef __cplusplus
#define SWAGE_PLUGIN_LINKAGE_ extern "C"
#else
#define SWAGE_PLUGIN_LINKAGE_ extern
#endif

/* Defines the module's one exported symbol:
 *
 *     SWAGE_PLUGIN(.name = "cln", .version = "1.0", .form_factors = types); */
#define SWAGE_PLUGIN(...)                                                                          \
    static const swage_plugin_sizes swage_plugin_sizes_ = {                                        \
        sizeof(swage_plugin_sizes), sizeof(swage_plugin),        sizeof(swage_citation),           \
        sizeof(swage_coefficient),  sizeof(swage_space),         sizeof(swage_transition),         \
        sizeof(swage_option),       sizeof(swage_ff_row),        sizeof(swage_ff_variations),      \
        sizeof(swage_ff_type),      sizeof(swage_signature),     sizeof(swage_amplitude_type),     \
        sizeof(swage_rate_type),    sizeof(swage_ff_value),      sizeof(swage_ff_set),             \
        sizeof(swage_model),        sizeof(swage_particle_type), sizeof(swage_correction_type)};   \
    SWAGE_PLUGIN_LINKAGE_ __attribute__((visibility("default")))                                   \
    const swage_plugin swage_plugin_descriptor;                                                    \
    const swage_plugin swage_plugin_descriptor = {                                                 \
        .abi = SWAGE_PLUGIN_ABI, .sizes = &swage_plugin_sizes_, __VA_ARGS__}

#ifdef __cplusplus
}
#endif

#endif
