/* Four-vectors, as (E, px, py, pz) with the metric (+, -, -, -). */
#ifndef SWG_LORENTZ_H
#define SWG_LORENTZ_H

#include <math.h>

#include <swage/particles.h>

typedef struct swg_four {
    double e, x, y, z;
} swg_four;

static inline swg_four swg_momentum(const swage_particle *particle) {
    return (swg_four){particle->p[0], particle->p[1], particle->p[2], particle->p[3]};
}

/* a + k b */
static inline swg_four swg_four_add(swg_four a, double k, swg_four b) {
    return (swg_four){a.e + k * b.e, a.x + k * b.x, a.y + k * b.y, a.z + k * b.z};
}

static inline double swg_space_dot(swg_four a, swg_four b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline double swg_four_dot(swg_four a, swg_four b) {
    return a.e * b.e - swg_space_dot(a, b);
}

/* Of the angle between the three-momenta; 0 if one of them is 0. */
static inline double swg_cosine(swg_four a, swg_four b) {
    const double lengths = sqrt(swg_space_dot(a, a) * swg_space_dot(b, b));
    return lengths > 0 ? fmax(-1, fmin(1, swg_space_dot(a, b) / lengths)) : 0;
}

/* The pure boost of p into the rest frame of `frame`, which has the mass `mass`. */
static inline swg_four swg_to_rest(swg_four p, swg_four frame, double mass) {
    const double e = swg_four_dot(p, frame) / mass;
    p = swg_four_add(p, -(p.e + e) / (frame.e + mass), frame);
    p.e = e;
    return p;
}

/* The inverse of that. */
static inline swg_four swg_from_rest(swg_four p, swg_four frame, double mass) {
    return swg_to_rest(p, (swg_four){frame.e, -frame.x, -frame.y, -frame.z}, mass);
}

#endif
