/* The rate of tau -> 3 pi nu, from its own amplitude. The README explains the regions. */
#include <stdlib.h>

#include "../../common/quadrature.h"
#include "../../common/tables.h"

/* A range of the three pions' mass, up to `end`, and the points in it for each variable. The first
 * ends where the rho enters the Dalitz plot, and the second past the peak of the a1. */
typedef struct panel {
    double end;
    size_t masses, low, high, across;
} panel;

static const panel panels[] = {
    {0.87, 8, 8, 6, 8}, {1.26, 10, 12, 12, 12}, {INFINITY, 12, 12, 14, 12}};

typedef struct decay {
    const swage_rate_request *request;
    size_t neutrino, pion[3]; /* legs; the last pion is the odd one */
    double M, m, Q;           /* the masses of the tau, a pion and the three together */
    gauss_rule low, high, across;
} decay;

/* Adds `volume` = dQ2 ds1 ds2 times the differential rate, where s[k] is (Q - pion k)^2. */
static void add_point(const decay *d, const double s[3], double volume) {
    const double M2 = d->M * d->M, Q2 = d->Q * d->Q, m2 = d->m * d->m;
    const double weight = volume * (M2 - Q2) / (16384 * pow(M_PI, 5) * d->M * M2 * Q2);
    const double E0 = (Q2 + m2 - s[0]) / (2 * d->Q), E1 = (Q2 + m2 - s[1]) / (2 * d->Q);
    const double k0 = sqrt(E0 * E0 - m2), x = (E0 * E1 + m2 - s[2] / 2) / k0;
    const double y = sqrt(fmax(E1 * E1 - m2 - x * x, 0)), k = (M2 - Q2) / (2 * d->Q) / sqrt(3.0);
    if (!(weight > 0 && k0 > 0)) /* within rounding of a threshold */
        return;
    /* The spin sum is quadratic in the neutrino's direction in the pions' rest frame, so the
     * corners of a tetrahedron give the exact average. */
    static const double corners[4][3] = {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};
    for (size_t c = 0; c < 4; c++) {
        const double *n = corners[c];
        double p[5][4], tau[4];
        set_momentum(p[d->pion[0]], d->m, k0, 0, 0);
        set_momentum(p[d->pion[1]], d->m, x, y, 0);
        set_momentum(p[d->pion[2]], d->m, -k0 - x, -y, 0);
        set_momentum(p[d->neutrino], 0, k * n[0], k * n[1], k * n[2]);
        set_momentum(tau, d->M, -k * n[0], -k * n[1], -k * n[2]);
        for (size_t leg = 1; leg < 5; leg++)
            boost_momentum(p[leg], tau, d->M);
        set_momentum(p[0], d->M, 0, 0, 0);
        d->request->add_point(d->request->sink, weight, (const double(*)[4])p);
    }
}

/* The line of the Dalitz plot on which the least of the three s is `least`. On it the other two are
 * centre -+ t, and each t stands for the three ways to choose the odd pion. */
static void add_line(const decay *d, double least, double area) {
    const double m2 = d->m * d->m, Q2 = d->Q * d->Q, centre = (Q2 + 3 * m2 - least) / 2;
    const double pair = sqrt(least), k = breakup_momentum(d->Q - d->m - pair, d->m, pair);
    const double reach = fmin(d->Q * k * sqrt(1 - 4 * m2 / least), centre - least);
    for (size_t i = 0; i < d->across.n; i++) {
        const double t = reach * d->across.x[i];
        const double s[5] = {least, centre - t, centre + t, least, centre - t};
        for (size_t odd = 0; odd < 3; odd++)
            add_point(d, s + odd, area * reach * d->across.w[i]);
    }
}

static void add_dalitz_plot(const decay *d, double dQ2) {
    const double threshold = 4 * d->m * d->m, corner = d->m * (d->Q + d->m);
    const double centre = d->Q * d->Q / 3 + d->m * d->m;
    for (size_t i = 0; i < d->low.n; i++) {
        const double u = d->low.x[i], range = corner - threshold;
        add_line(d, threshold + range * u * u, dQ2 * 2 * range * u * d->low.w[i]);
    }
    for (size_t i = 0; i < d->high.n; i++) {
        const double range = log(centre / corner), s = corner * exp(range * d->high.x[i]);
        add_line(d, s, dQ2 * s * range * d->high.w[i]);
    }
}

static void add_panel(decay *d, const panel *points, double start, double end) {
    const gauss_rule rule = gauss_legendre(points->masses);
    d->low = gauss_legendre(points->low);
    d->high = gauss_legendre(points->high);
    d->across = gauss_legendre(points->across);
    for (size_t i = 0; i < rule.n; i++) {
        d->Q = start + (end - start) * rule.x[i];
        add_dalitz_plot(d, 2 * d->Q * (end - start) * rule.w[i]);
    }
}

static void find_legs(decay *d) {
    const int32_t *pdg = d->request->pdg;
    size_t like = 0;
    for (size_t i = 1; i < 5; i++)
        if (labs(pdg[i]) == 16)
            d->neutrino = i;
        else if ((pdg[i] > 0) == (pdg[0] > 0))
            d->pion[2] = i;
        else if (like < 2)
            d->pion[like++] = i;
}

static const char *integrate(const swage_rate_request *request) {
    const char *problem = missing_mass(request);
    if (problem || energy_release(request) <= 0)
        return problem;
    decay d = {.request = request};
    find_legs(&d);
    d.M = request->masses[0];
    d.m = request->masses[d.pion[0]];
    if (d.m == 0)
        return "the pion's mass must not be 0";
    double start = 3 * d.m;
    for (size_t i = 0; i < SWAGE_COUNT(panels); i++) {
        const double end = fmin(panels[i].end, d.M);
        if (end > start)
            add_panel(&d, &panels[i], start, end);
        start = fmax(start, end);
    }
    return NULL;
}

static const swage_signature decays[] = {{.vertex = {15, 16, -211, -211, 211}}};

static const swage_rate_type three_pions = {
    .name = "TauThreePions",
    .help = "tau -> 3 pi nu: the vertex's own amplitude, integrated",
    .kind = SWAGE_RATE_AMPLITUDE,
    SIGNATURES(decays),
    .integrate = integrate,
};

static const swage_rate_type *const rates[] = {&three_pions, NULL};

SWAGE_PLUGIN(.name = "threepion", .version = "1.0", .rates = rates);
