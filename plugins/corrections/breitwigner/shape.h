/* The line shapes from which EvtGen draws the mass of a resonance. */
#ifndef SWAGE_BREITWIGNER_SHAPE_H
#define SWAGE_BREITWIGNER_SHAPE_H

#include <swage/plugin.h>

enum { HIGHEST_WAVE = 2 };

typedef struct shape {
    swage_shape_form form;
    double mass, width;
    double low, high; /* the limits of the mass */
    /* These are for the relativistic form. */
    double daughters[2], radius;
    int wave;
    bool has_decay_factor;
} shape;

/* The density in m, up to a constant and without the limits. */
double shape_density(const shape *s, double m);

/* A function of the mass to multiply the density with. */
typedef double shape_factor(const void *context, double m);

/* The integral of the density from `low` to `high`. `factor` may be NULL. */
double shape_integral(const shape *s, double low, double high, shape_factor *factor,
                      const void *context);

#endif
