/* The correction BreitWigner, which takes a resonance from the line shape that it was generated
 * with to another. README.md has the formulas. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "shape.h"

enum { NODES = 128 };

#define UNSET (-1)
#define USUAL_RADIUS 3.0 /* 1/GeV */
#define USUAL_REACH 15   /* widths */
#define NARROWEST 1e-5   /* GeV; EvtGen gives a narrower state its nominal mass */

/* The options for one shape. */
typedef struct settings {
    double mass, width, wave, radius;
    const char *form, *decay_factor;
} settings;

/* The logarithm of a function of the mass, at equal steps of u = ln[m / (end - m)]. A rate falls
 * as a power at the end of phase space, and so is a straight line there. */
typedef struct table {
    double end, first, step;
    double values[NODES];
} table;

typedef struct breit_wigner {
    settings new_settings, old_settings;
    double least_mass, most_mass;
    const char *spectrum;

    shape wanted, made;
    table rates; /* what the ratio of the shapes is multiplied with */
    double constant;
} breit_wigner;

/* ---- The two shapes ---- */

static int twice_spin(int32_t pdg) {
    const int code = abs(pdg);
    if (code < 100)
        return code == 22 ? 2 : 1;
    return code % 10 ? code % 10 - 1 : 0;
}

/* The least that the three spins allow, whatever their parities. */
static int least_wave(const int32_t *pdg) {
    const int J = twice_spin(pdg[0]), a = twice_spin(pdg[1]), b = twice_spin(pdg[2]);
    const int missing = J - a - b > abs(a - b) - J ? J - a - b : abs(a - b) - J;
    return missing > 0 ? missing / 2 : 0;
}

/* Returns the index of a text among some, `usual` for "", and -1 for any other. */
static int choice_of(const char *text, const char *const *names, int n, int usual) {
    for (int k = 0; k < n; k++)
        if (strcmp(text, names[k]) == 0)
            return k;
    return *text ? -1 : usual;
}

static const char *apply_settings(shape *s, const settings *given) {
    static const char *const forms[] = {[SWAGE_SHAPE_RELATIVISTIC] = "relativistic",
                                        [SWAGE_SHAPE_NONRELATIVISTIC] = "nonrelativistic",
                                        [SWAGE_SHAPE_FLAT] = "flat"};
    static const char *const answers[] = {"no", "yes"};
    const int form = choice_of(given->form, forms, 3, (int)s->form);
    const int factor = choice_of(given->decay_factor, answers, 2, s->has_decay_factor);
    if (form < 0 || form == SWAGE_SHAPE_DELTA_FUNCTIONS)
        return "a shape must be relativistic, nonrelativistic or flat";
    if (factor < 0)
        return "a decay factor must be yes or no";
    if (given->wave != UNSET && given->wave != 0 && given->wave != 1 && given->wave != HIGHEST_WAVE)
        return "L must be 0, 1 or 2";
    if (given->radius != UNSET && given->radius < 0)
        return "a radius must not be negative";
    s->form = (swage_shape_form)form;
    s->has_decay_factor = factor;
    s->mass = given->mass != UNSET ? given->mass : s->mass;
    s->width = given->width != UNSET ? given->width : s->width;
    s->wave = given->wave != UNSET ? (int)given->wave : s->wave;
    s->radius = given->radius != UNSET ? given->radius : s->radius;
    if (!(s->mass > 0 && s->width >= NARROWEST))
        return "each mass must be positive, and each width at least 1e-5 GeV";
    return NULL;
}

static shape generated_shape(const swage_correction_setup *setup) {
    const swage_generated_shape *known = setup->generated;
    shape s = {.radius = USUAL_RADIUS, .has_decay_factor = true};
    if (setup->n == 3) {
        memcpy(s.daughters, setup->masses + 1, sizeof s.daughters);
        s.wave = least_wave(setup->pdg);
    }
    if (!known)
        return s;
    s.form = known->form;
    s.mass = known->mass;
    s.width = known->width;
    s.has_decay_factor = known->has_decay_factor;
    s.wave = known->wave >= 0 ? known->wave : s.wave;
    s.radius = isnan(known->radius) ? s.radius : known->radius;
    return s;
}

/* Sets the limits, and the form that EvtGen falls back on if the relativistic one does not apply.
 */
static const char *finish_shape(shape *s, const breit_wigner *p,
                                const swage_correction_setup *setup) {
    const swage_generated_shape *known = setup->generated;
    double threshold = 0;
    for (size_t k = 1; k < setup->n; k++) {
        if (setup->masses[k] < 0)
            return "the particle table lacks the mass of a daughter";
        threshold += setup->masses[k];
    }
    if (s->form == SWAGE_SHAPE_RELATIVISTIC && setup->n == 1)
        return "the shape depends on the resonance's daughters, which the events lack";
    if (s->form == SWAGE_SHAPE_RELATIVISTIC && (setup->n != 3 || s->mass <= threshold))
        s->form = SWAGE_SHAPE_NONRELATIVISTIC;
    if (s->form == SWAGE_SHAPE_RELATIVISTIC && s->wave > HIGHEST_WAVE)
        return "the decay's orbital angular momentum is above 2";
    /* As with EvtGen's command Particle, a new mass or width does not move the limits. */
    const bool has_range = known && known->range > 0;
    s->low = p->made.mass - (has_range ? known->range : USUAL_REACH * p->made.width);
    s->high = p->made.mass + USUAL_REACH * p->made.width;
    if (known) {
        s->low = isnan(known->least_mass) ? s->low : known->least_mass;
        s->high = isnan(known->most_mass) ? s->high : known->most_mass;
    }
    if (s->form == SWAGE_SHAPE_FLAT) {
        s->low = s->mass - s->width;
        s->high = s->mass + s->width;
    }
    s->low = fmax(p->least_mass != UNSET ? p->least_mass : s->low, fmax(threshold, 0.01 * s->mass));
    s->high = fmin(p->most_mass != UNSET ? p->most_mass : s->high, setup->most_mass);
    return NULL;
}

static const char *make_shapes(breit_wigner *p, const swage_correction_setup *setup) {
    if (!setup->generated && (p->old_settings.mass == UNSET || p->old_settings.width == UNSET))
        return "without a DecayFile it needs GeneratedMass and GeneratedWidth";
    p->made = generated_shape(setup);
    const char *problem = apply_settings(&p->made, &p->old_settings);
    p->wanted = p->made;
    problem = problem ? problem : apply_settings(&p->wanted, &p->new_settings);
    problem = problem ? problem : finish_shape(&p->made, p, setup);
    return problem ? problem : finish_shape(&p->wanted, p, setup);
}

/* ---- The rates as functions of the mass ---- */

static double logit(double m, double end) { return log(m / fmax(end - m, 1e-9 * end)); }

/* Tabulates Gamma(m), divided by Gamma'(m) of the scheme if `as_ratio` is set. */
static const char *tabulate(table *t, const shape *s, const swage_correction_setup *setup,
                            bool as_ratio) {
    t->end = setup->most_mass;
    t->first = logit(s->low, t->end);
    t->step = (logit(fmin(s->high, 0.999 * t->end), t->end) - t->first) / (NODES - 1);
    for (int k = 0; k < NODES; k++) {
        const double m = t->end / (1 + exp(-(t->first + k * t->step)));
        const double old = setup->production(setup->context, true, m);
        const double other = as_ratio ? setup->production(setup->context, false, m) : 1;
        if (!(old > 0 && other > 0 && t->step > 0))
            return "the decay that makes the resonance has no rate at some of its masses";
        t->values[k] = log(old / other);
    }
    return NULL;
}

/* A cubic through the four nearest nodes, and a straight line beyond the last ones. */
static double interpolate(const void *context, double m) {
    const table *t = context;
    const double x = (logit(m, t->end) - t->first) / t->step, *y = t->values;
    if (!(x > 0))
        return exp(y[0] + x * (y[1] - y[0]));
    if (x >= NODES - 1)
        return exp(y[NODES - 1] + (x - (NODES - 1)) * (y[NODES - 1] - y[NODES - 2]));
    const int k = (int)fmin(fmax(floor(x), 1), NODES - 3);
    const double d = x - k;
    return exp(d * (d - 1) * ((d + 1) * y[k + 2] - (d - 2) * y[k - 1]) / 6 +
               (d + 1) * (d - 2) * ((d - 1) * y[k] - d * y[k + 1]) / 2);
}

/* ---- The type ---- */

static const char *prepare(void *parameters, swage_correction_setup *setup) {
    enum { AS_GENERATED, PHYSICAL };
    static const char *const spectra[] = {[AS_GENERATED] = "generated", [PHYSICAL] = "physical"};
    breit_wigner *p = parameters;
    const int spectrum = choice_of(p->spectrum, spectra, 2, -1);
    if (spectrum < 0)
        return "Spectrum must be generated or physical";
    const char *problem = make_shapes(p, setup);
    if (problem)
        return problem;
    const double low = fmax(p->made.low, p->wanted.low), high = fmin(p->made.high, p->wanted.high);
    if (!(low < high && p->wanted.mass > low - USUAL_REACH * p->wanted.width &&
          p->wanted.mass < high + USUAL_REACH * p->wanted.width))
        return "the new shape has no mass that was generated";
    problem = tabulate(&p->rates, &p->made, setup, spectrum == AS_GENERATED);
    if (problem)
        return problem;
    const double covered = shape_integral(&p->wanted, low, high, NULL, NULL);
    if (covered < 0.98 * shape_integral(&p->wanted, p->wanted.low, p->wanted.high, NULL, NULL))
        setup->warning = "over 2% of the new line shape lies outside the masses that were "
                         "generated, and is left out";
    p->constant =
        shape_integral(&p->made, p->made.low, p->made.high, NULL, NULL) /
        (spectrum == PHYSICAL ? shape_integral(&p->wanted, low, high, interpolate, &p->rates)
                              : covered);
    return NULL;
}

static double evaluate(const void *parameters, const double (*momenta)[4]) {
    const breit_wigner *p = parameters;
    const double *k = momenta[0], m = sqrt(k[0] * k[0] - k[1] * k[1] - k[2] * k[2] - k[3] * k[3]);
    /* A limit that both shapes have is not applied, since rounding may put an event beyond it. */
    if ((m < p->wanted.low && p->wanted.low > p->made.low) ||
        (m > p->wanted.high && p->wanted.high < p->made.high))
        return 0;
    return p->constant * interpolate(&p->rates, m) * shape_density(&p->wanted, m) /
           shape_density(&p->made, m);
}

#define REAL(member, name, help) SWAGE_REAL(breit_wigner, member, name, UNSET, help)
#define TEXT(member, name, help) SWAGE_TEXT(breit_wigner, member, name, "", help)

static const swage_option options[] = {
    SWAGE_TEXT(breit_wigner, spectrum, "Spectrum", "generated",
               "generated: the new shape alone; physical: times the rate at each mass"),
    REAL(new_settings.mass, "Mass", "the new mass"),
    REAL(new_settings.width, "Width", "the new width"),
    TEXT(new_settings.form, "Shape", "relativistic, nonrelativistic or flat"),
    REAL(new_settings.wave, "L", "the decay's orbital angular momentum"),
    REAL(new_settings.radius, "Radius", "of the barrier factor, in 1/GeV"),
    TEXT(new_settings.decay_factor, "DecayFactor",
         "yes or no: whether the numerator has the running width"),
    REAL(old_settings.mass, "GeneratedMass", "the generator's mass"),
    REAL(old_settings.width, "GeneratedWidth", "the generator's width"),
    TEXT(old_settings.form, "GeneratedShape", "the generator's Shape"),
    REAL(old_settings.wave, "GeneratedL", "the generator's L"),
    REAL(old_settings.radius, "GeneratedRadius", "the generator's Radius"),
    TEXT(old_settings.decay_factor, "GeneratedDecayFactor", "the generator's DecayFactor"),
    REAL(least_mass, "MassMin", "the least mass of both shapes"),
    REAL(most_mass, "MassMax", "the largest mass of both shapes"),
};

static const swage_correction_type type = {
    .name = "BreitWigner",
    .help = "moves a resonance from its generated line shape to another",
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(breit_wigner),
    .prepare = prepare,
    .evaluate = evaluate,
};

static const swage_correction_type *const types[] = {&type, NULL};

SWAGE_PLUGIN(.name = "breitwigner", .version = "1.0", .corrections = types);
