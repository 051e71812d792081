/* Programs: a blueprint, compiled for the run's schemes into steps that take a block of events from
 * their momenta to their factors. Steps work on rows of a scratch area, and name them by index. */
#ifndef SWG_PROGRAM_H
#define SWG_PROGRAM_H

#include "engine/blueprint.h"
#include "engine/factors.h"
#include "settings/classes.h"

/* The rows that every program has. The momenta follow, four rows each, and then their masses. */
enum {
    SWG_ROW_ONE,
    SWG_ROW_ZERO,    /* with the row before, the complex number 1 */
    SWG_ROW_INVERSE, /* of the denominator */
    SWG_ROW_SCALE,   /* the product of the plain numbers in the present side */
    SWG_ROW_MOMENTA
};

/* Complex numbers by column and state. */
typedef struct swg_span {
    size_t at, columns;
    size_t column_step, state_step, imaginary_step;
} swg_span;

/* The order of a factor's data: [state][real, imaginary][column]. */
static inline swg_span swg_factor_span(size_t at, size_t columns) {
    return (swg_span){at, columns, 1, 2 * columns, columns};
}

/* The arguments of a transition's form factors. */
typedef struct swg_recoil_step {
    uint8_t parent, hadrons[SWAGE_MAX_LEGS];
    size_t n_hadrons;
    size_t at; /* q2, w, then the hadrons' masses and their s */
    const int32_t *pdg;
    double table_masses[SWAGE_MAX_LEGS];
} swg_recoil_step;

/* A term of an amplitude and its form factor, by their rows in the first state and column. */
typedef struct swg_pair {
    uint32_t term, form_factor;
} swg_pair;

/* out[coefficient column, form-factor column][state] = sum of term x form factor. */
typedef struct swg_contraction {
    swg_span in, out;
    size_t states;
    size_t coefficient_columns, form_factor_columns, form_factor_step;
    int imaginary_sign;     /* 0 for real form factors, -1 for conjugated ones */
    const swg_pair *pairs;  /* by coefficient column */
    const uint32_t *starts; /* of each column's pairs, and the end */
} swg_contraction;

/* out[a's column, b's column][before, row, after] = sum of a[before, s, after] b[s, row]. */
typedef struct swg_join {
    swg_span a, b, out;
    size_t before, shared, after, rows;
} swg_join;

typedef struct swg_step {
    enum {
        SWG_STEP_BALANCE,
        SWG_STEP_AMPLITUDE,
        SWG_STEP_RECOIL,
        SWG_STEP_FORM_FACTORS,
        SWG_STEP_CONTRACT,
        SWG_STEP_JOIN,
        SWG_STEP_START,  /* sets the scale */
        SWG_STEP_FLAT,   /* multiplies it by the mass factor of a flat vertex */
        SWG_STEP_SQUARE, /* multiplies it by the value of a tensor */
        SWG_STEP_INVERT, /* takes it as the denominator */
        SWG_STEP_STORE   /* writes a factor, with the scale and the denominator in it */
    } kind;
    union {
        struct {
            uint8_t parent, daughters[SWAGE_MAX_LEGS];
            size_t n;
            double tolerance;
        } balance;
        struct {
            swg_placed node;
            size_t n_legs, out;
        } amplitude;
        const swg_recoil_step *recoil;
        struct {
            const swg_recoil_step *recoil;
            const swg_class *class;
            bool variations;
            size_t out;
        } form_factors;
        swg_contraction contraction;
        swg_join join;
        double start;
        struct {
            size_t momentum, daughters;
        } flat;
        struct {
            swg_span in;
            size_t states;
            swg_probe probe;
        } square;
        struct {
            size_t at, n, offset;
        } store;
    };
} swg_step;

typedef struct swg_program {
    swage_isa isa;
    size_t n_momenta;
    const swg_step *steps;
    size_t n_steps;
    size_t rows; /* of scratch */
    const swg_slot *slots;
    size_t n_slots;
    size_t doubles;      /* of one event's factors */
    const char *problem; /* why an optional output is missing, or NULL */
} swg_program;

/* Something for a program to compute. */
typedef struct swg_output {
    const swg_scheme *scheme;
    enum swg_side half; /* of the blueprint, unless that has a side for each output */
    bool denominator;   /* only the first: a number, which divides the others */
    bool optional;      /* left out if the scheme lacks a transition */
} swg_output;

/* The program lives in the arena. The caller may change the run, or holds its lock. */
swage_status swg_compile(swage_run *run, const swg_blueprint *blueprint, const swg_output *outputs,
                         size_t n, swg_arena *arena, swg_program *program);

/* Whether every step keeps within the program's rows, momenta and factors. It is for assertions. */
bool swg_program_fits(const swg_program *program);

/* One event of a block. */
typedef struct swg_lane {
    const swage_particle *particles;
    const uint16_t *order; /* the particle of each momentum */
    double *data;          /* receives the factors */
    const char *failure;   /* receives why there are none */
} swg_lane;

/* `scratch` has the program's rows, aligned to 32 bytes and initialized to anything. */
void swg_execute(const swg_program *program, swg_lane *lanes, size_t n, swage_row *scratch);

#endif
