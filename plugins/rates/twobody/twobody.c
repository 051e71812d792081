/* The rate of any two-body decay, from its own amplitude. */
#include <stdlib.h>

#include "../../common/quadrature.h"

#define F_PI 0.093 /* GeV */

static bool is_among(int32_t pdg, const int32_t *codes) {
    while (*codes && *codes != labs(pdg))
        codes++;
    return *codes != 0;
}

/* D1, D1* or D2* to D or D* and a pion or kaon. */
static bool is_strong(const int32_t *pdg, size_t n) {
    static const int32_t excited[] = {10413, 10423, 10433, 20413, 20423, 20433, 415, 425, 435, 0};
    static const int32_t charm[] = {411, 421, 431, 413, 423, 433, 0};
    static const int32_t light[] = {111, 211, 311, 321, 0};
    return n == 3 && is_among(pdg[0], excited) &&
           ((is_among(pdg[1], charm) && is_among(pdg[2], light)) ||
            (is_among(pdg[2], charm) && is_among(pdg[1], light)));
}

static bool is_other(const int32_t *pdg, size_t n) { return n == 3 && !is_strong(pdg, n); }

/* The spin sum has no direction, so one point is exact. */
static const char *add_decay(const swage_rate_request *request, double factor) {
    const char *problem = missing_mass(request);
    const double *m = request->masses, T = energy_release(request);
    if (problem || T <= 0)
        return problem;
    const double k = breakup_momentum(T, m[1], m[2]);
    double p[3][4];
    set_momentum(p[0], m[0], 0, 0, 0);
    set_momentum(p[1], m[1], 0, 0, k);
    set_momentum(p[2], m[2], 0, 0, -k);
    request->add_point(request->sink, factor * k / (8 * M_PI * m[0] * m[0]), (const double(*)[4])p);
    return NULL;
}

static const char *integrate_strong(const swage_rate_request *request) {
    return add_decay(request, 1 / (F_PI * F_PI));
}

static const char *integrate_other(const swage_rate_request *request) {
    return add_decay(request, request->pdg[1] == request->pdg[2] ? 0.5 : 1);
}

static const swage_rate_type strong = {
    .name = "StrongDecay",
    .help = "D** -> D(*) and a pion or kaon: the vertex's own amplitude over f_pi",
    .kind = SWAGE_RATE_AMPLITUDE,
    .accepts = is_strong,
    .integrate = integrate_strong,
};

static const swage_rate_type other = {
    .name = "TwoBody",
    .help = "any other two daughters, as in B -> l nu: the vertex's own amplitude",
    .kind = SWAGE_RATE_AMPLITUDE,
    .accepts = is_other,
    .integrate = integrate_other,
};

static const swage_rate_type *const rates[] = {&strong, &other, NULL};

SWAGE_PLUGIN(.name = "twobody", .version = "1.0", .rates = rates);
