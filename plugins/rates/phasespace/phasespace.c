/* The rate of a vertex that is pure phase space: M^(5 - 2n) Phi_n / 2.
 *
 * Phi_k, for the first k daughters, is an integral over Phi_(k-1). Each is tabulated against the
 * kinetic energy T, so the cost grows with n and not as a power. Masses are in units of M. */
#include "../../common/quadrature.h"

/* Beyond this the integrand is too peaked for the fixed rule. */
#define MAX_DAUGHTERS 20

enum { GRID = 128, STENCIL = 8, HALF_RULE = 40 };
#define GRID_STEP 0.15
#define RULE_STEP 0.075

/* ln Phi_k at ln T = top - j GRID_STEP. It is smooth, and straight at either end. */
typedef struct volume {
    size_t k;
    double threshold; /* the sum of the k masses */
    double first, second;
    double top, log_phi[GRID];
} volume;

static double two_body(double T, double m1, double m2) {
    return breakup_momentum(T, m1, m2) / (4 * M_PI * (T + m1 + m2));
}

static double log_volume(const volume *v, double T) {
    if (v->k == 2)
        return log(two_body(T, v->first, v->second));
    const double x = (v->top - log(T)) / GRID_STEP, *y = v->log_phi;
    if (x >= GRID - 1)
        return y[GRID - 1] + (x - (GRID - 1)) * (y[GRID - 1] - y[GRID - 2]);
    /* Newton's forward differences, on the points around x. */
    const int start = (int)fmin(fmax(x + 1 - STENCIL / 2.0, 0), GRID - STENCIL);
    double difference[STENCIL], sum = 0, binomial = 1;
    for (int j = 0; j < STENCIL; j++)
        difference[j] = y[start + j];
    for (int order = 0; order < STENCIL; order++) {
        sum += binomial * difference[0];
        binomial *= (x - start - order) / (order + 1);
        for (int j = 0; j < STENCIL - 1 - order; j++)
            difference[j] = difference[j + 1] - difference[j];
    }
    return sum;
}

/* ln Phi with one more daughter, of mass m. The tanh-sinh rule takes the square roots at the ends,
 * and the structure that a light daughter puts near them. */
static double log_volume_with(const volume *v, double m, double T) {
    const double scale = log_volume(v, T);
    double sum = 0;
    for (int j = -HALF_RULE; j <= HALF_RULE; j++) {
        const double x = j * RULE_STEP, ratio = exp(M_PI * sinh(x));
        const double outer = T / (1 + ratio), inner = outer * ratio, mu = v->threshold + inner;
        const double d_mu = RULE_STEP * M_PI * cosh(x) * inner * outer / T;
        sum += d_mu * mu / M_PI * two_body(outer, mu, m) * exp(log_volume(v, inner) - scale);
    }
    return scale + log(sum);
}

static volume add_daughter(const volume *v, double m) {
    volume next = {.k = v->k + 1, .threshold = v->threshold + m, .top = v->top};
    for (int j = 0; j < GRID; j++)
        next.log_phi[j] = log_volume_with(v, m, exp(v->top - j * GRID_STEP));
    return next;
}

static double phase_space(const double *masses, size_t n, double T) {
    const double M = masses[0], m1 = masses[1] / M, m2 = masses[2] / M;
    if (n == 2)
        return two_body(T, m1, m2);
    /* The grid reaches past T, so that no stencil that counts is lopsided. */
    volume v = {.k = 2, .threshold = m1 + m2, .first = m1, .second = m2};
    v.top = log(T) + STENCIL * GRID_STEP;
    while (v.k < n - 1)
        v = add_daughter(&v, masses[v.k + 1] / M);
    return exp(log_volume_with(&v, masses[n] / M, T));
}

static const char *integrate(const swage_rate_request *request) {
    if (request->n < 3 || request->n > MAX_DAUGHTERS + 1)
        return "a phase-space rate needs from 2 to 20 daughters";
    const char *problem = missing_mass(request);
    if (problem)
        return problem;
    const double M = request->masses[0], T = energy_release(request);
    request->set_width(request->sink,
                       T > 0 ? M / 2 * phase_space(request->masses, request->n - 1, T / M) : 0);
    return NULL;
}

static bool accepts(const int32_t *pdg, size_t n) {
    (void)pdg;
    return n > 1;
}

static const swage_rate_type flat = {
    .name = "PhaseSpace",
    .help = "any vertex that is declared pure phase space",
    .kind = SWAGE_RATE_FLAT,
    .accepts = accepts,
    .integrate = integrate,
};

static const swage_rate_type *const rates[] = {&flat, NULL};

SWAGE_PLUGIN(.name = "phasespace", .version = "1.0", .rates = rates);
