/* Measures squared amplitudes through the public API: as weights over pure phase space, with form
 * factors that the test fixes. */
#ifndef SWAGE_TEST_PROBE_H
#define SWAGE_TEST_PROBE_H

#include "support.h"

#define PROBE_SCHEME "Probe"

enum { N_WILSON = 11, MAX_PARTICLES = 16 };

typedef struct tree {
    swage_particle particles[MAX_PARTICLES]; /* the head is first, unless a test shuffles them */
    size_t n;
} tree;

/* Adds a particle and returns its index. `p` may be NULL. */
int add_particle(tree *t, int32_t pdg, int parent, const double *p);

/* The codes of a particle and its daughters; returns how many there are. */
size_t vertex_of(const tree *t, int parent, int32_t pdg[MAX_PARTICLES]);

double mass_of(const double p[4]);

/* Boosts p from the rest frame of the momentum `frame`. */
void boost(double p[4], const double frame[4]);

/* Splits a momentum in two, the first along the unit vector n in its rest frame. */
void split(const double parent[4], double m1, double m2, const double n[3], double p1[4],
           double p2[4]);

/* A run with the scheme PROBE_SCHEME, the parametrization `Fixed`, and no rates for events. */
swage_run *new_probe(void);

/* Gives a transition constant form factors, in that scheme and in the input scheme. */
void fix_form_factors(swage_run *run, const char *prefix, const double *values, size_t n);

/* The same from a JSON list of numbers or of [re, im]. */
void fix_listed_form_factors(swage_run *run, const char *prefix, const cJSON *list);

/* Sets the numerator's coefficients in all six spaces. */
void set_coefficients(swage_run *run, const swage_complex c[N_WILSON]);

void declare_flat(swage_run *run, swage_side side, const tree *t, int parent);

/* Makes the denominator pure phase space at every vertex of the tree that has an amplitude, and
 * returns its |M|^2. */
double flatten_denominator(swage_run *run, const tree *t);

/* A batch, computed, with one event for each tree. None may fail. */
swage_batch *compute(swage_run *run, const tree *trees, size_t n);

/* The weight of a single tree in PROBE_SCHEME. */
double weight_of(swage_run *run, const tree *t);

/* Compares a Hermitian form in n complex numbers with a JSON matrix of numbers or of [re, im].
 * Entry (a, b) may be off by atol + rtol sqrt(expected[a][a] expected[b][b]). */
typedef double (*hermitian_form)(void *context, const swage_complex *c);
void check_form(const char *name, hermitian_form form, void *context, const cJSON *expected,
                double rtol, double atol);

#endif
