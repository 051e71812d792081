/* A rate for the decay of amplitude.c. It supplies only the phase space; the core evaluates the
 * amplitude, so the width follows the Wilson coefficients.
 *
 * Summed over spins, a two-body decay is isotropic, and one point is the whole integral:
 *
 *     width = p / (8 pi M^2) |M|^2 */
#include <math.h>
#include <swage/plugin.h>

static const char *integrate(const swage_rate_request *request) {
    const double pi = 3.14159265358979323846;
    const double M = request->masses[0], a = request->masses[1], b = request->masses[2];
    if (M <= a + b)
        return "the parent is lighter than its daughters";
    const double p = sqrt((M * M - (a + b) * (a + b)) * (M * M - (a - b) * (a - b))) / (2 * M);
    const double momenta[3][4] = {{M, 0, 0, 0}, {hypot(a, p), 0, 0, p}, {hypot(b, p), 0, 0, -p}};
    request->add_point(request->sink, p / (8 * pi * M * M), momenta);
    return NULL;
}

static const swage_signature signatures[] = {{.vertex = {-431, 15, -16}}};

static const swage_rate_type type = {
    .name = "DstoTauNu",
    .help = "two-body phase space",
    .kind = SWAGE_RATE_AMPLITUDE,
    .signatures = signatures,
    .n_signatures = SWAGE_COUNT(signatures),
    .integrate = integrate,
};

static const swage_rate_type *const rates[] = {&type, NULL};

SWAGE_PLUGIN(.name = "example-rate", .version = "1.0", .rates = rates);
