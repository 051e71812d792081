/* The rate of any decay to a hadron, a charged lepton and a neutrino, from its own amplitude. */
#include <stdlib.h>

#include "../../common/quadrature.h"

typedef struct legs {
    size_t hadron, lepton, neutrino;
} legs;

static bool find_legs(const int32_t *pdg, size_t n, legs *found) {
    *found = (legs){0};
    for (size_t i = 1; i < n; i++) {
        const long code = labs(pdg[i]);
        if (code >= 100)
            found->hadron = i;
        else if (code >= 11 && code <= 16)
            *(code % 2 ? &found->lepton : &found->neutrino) = i;
    }
    return n == 4 && found->hadron && found->lepton && found->neutrino;
}

static bool accepts(const int32_t *pdg, size_t n) {
    legs found;
    return find_legs(pdg, n, &found);
}

typedef struct decay {
    const swage_rate_request *request;
    legs leg;
    double M, m, m_l;
} decay;

/* Adds dq2 times dGamma/dq2. The spin sum is quadratic in the cosine of the lepton's angle and does
 * not depend on its azimuth, so two directions give the exact average. */
static void add_q2(const decay *d, double q2, double dq2) {
    const double q = sqrt(q2), recoil = breakup_momentum(d->M - d->m - q, d->m, q);
    const double k = (q2 - d->m_l * d->m_l) / (2 * q);
    const double weight = dq2 * recoil * k / (128 * M_PI * M_PI * M_PI * d->M * d->M * q);
    if (!(weight > 0)) /* within rounding of a threshold */
        return;
    double p[4][4], pair[4];
    set_momentum(p[0], d->M, 0, 0, 0);
    set_momentum(p[d->leg.hadron], d->m, 0, 0, -recoil);
    set_momentum(pair, q, 0, 0, recoil);
    for (int side = -1; side <= 1; side += 2) {
        const double x = k * sqrt(2.0 / 3), z = side * k * sqrt(1.0 / 3);
        set_momentum(p[d->leg.lepton], d->m_l, x, 0, z);
        set_momentum(p[d->leg.neutrino], 0, -x, 0, -z);
        boost_momentum(p[d->leg.lepton], pair, q);
        boost_momentum(p[d->leg.neutrino], pair, q);
        d->request->add_point(d->request->sink, weight, (const double(*)[4])p);
    }
}

/* q2 = high - u^2 takes away the square root at zero recoil. */
static void add_upper_part(const decay *d, double low, double high) {
    const gauss_rule rule = gauss_legendre(14);
    for (size_t i = 0; i < rule.n; i++)
        add_q2(d, high - (high - low) * rule.x[i] * rule.x[i],
               2 * (high - low) * rule.x[i] * rule.w[i]);
}

/* ln q2 resolves the powers of m_l^2/q2. The panels widen downwards, where ever less is left. */
static void add_lower_part(const decay *d, double low, double high) {
    static const double widths[] = {2, 4, 6, 8, 8};
    const gauss_rule rule = gauss_legendre(10);
    double top = log(high);
    const double bottom = low > 0 ? log(low) : -INFINITY;
    for (size_t panel = 0; panel < SWAGE_COUNT(widths) && top > bottom; panel++) {
        const double width = fmin(widths[panel], top - bottom);
        for (size_t i = 0; i < rule.n; i++) {
            const double q2 = exp(top - width * rule.x[i]);
            add_q2(d, q2, q2 * width * rule.w[i]);
        }
        top -= widths[panel];
    }
}

static const char *integrate(const swage_rate_request *request) {
    decay d = {.request = request};
    if (!find_legs(request->pdg, request->n, &d.leg))
        return "the daughters are not a hadron, a charged lepton and a neutrino";
    const char *problem = missing_mass(request);
    if (problem)
        return problem;
    d.M = request->masses[0];
    d.m = request->masses[d.leg.hadron];
    d.m_l = request->masses[d.leg.lepton];
    if (d.M <= d.m + d.m_l)
        return NULL;
    const double low = d.m_l * d.m_l, high = (d.M - d.m) * (d.M - d.m), middle = (low + high) / 2;
    add_upper_part(&d, middle, high);
    add_lower_part(&d, low, middle);
    return NULL;
}

static const swage_rate_type semileptonic = {
    .name = "Semileptonic",
    .help = "a hadron, a lepton and a neutrino: the vertex's own amplitude, integrated",
    .kind = SWAGE_RATE_AMPLITUDE,
    .accepts = accepts,
    .integrate = integrate,
};

static const swage_rate_type *const rates[] = {&semileptonic, NULL};

SWAGE_PLUGIN(.name = "semileptonic", .version = "1.0", .rates = rates);
