/* Rates that no scheme changes: a branching ratio times the parent's total width. */
#include <stdlib.h>

#include "../../common/tables.h"

/* `constant` is the branching ratio. */
static const swage_signature decays[] = {
    {.vertex = {15, 16, 13, -14}, .constant = 0.1739},
    {.vertex = {15, 16, 11, -12}, .constant = 0.1782},
    {.vertex = {15, 16, -211}, .constant = 0.1082},
    {.vertex = {15, 16, -321}, .constant = 0.00696},
    {.vertex = {15, 16, -213}, .constant = 0.2549},
    {.vertex = {15, 16, -211, 111}, .constant = 0.2549},
    {.vertex = {423, 421, 111}, .constant = 0.647},
    {.vertex = {423, 421, 22}, .constant = 0.353},
    {.vertex = {413, 421, 211}, .constant = 0.677},
    {.vertex = {413, 411, 111}, .constant = 0.307},
    {.vertex = {413, 411, 22}, .constant = 0.016},
    {.vertex = {433, 431, 22}, .constant = 0.935},
    {.vertex = {433, 431, 111}, .constant = 0.058},
    {.vertex = {113, 211, -211}, .constant = 1},
    {.vertex = {213, 211, 111}, .constant = 1},
    {.vertex = {223, 211, -211, 111}, .constant = 0.893},
    {.vertex = {443, 11, -11}, .constant = 0.0597},
    {.vertex = {443, 13, -13}, .constant = 0.0596},
    {.vertex = {100443, 11, -11}, .constant = 0.00793},
    {.vertex = {100443, 13, -13}, .constant = 0.0080},
    {.vertex = {15, 16, -211, 111, 111}, .constant = 0.0924697},
    {.vertex = {15, 16, -211, -211, 211, 111}, .constant = 0.0459365},
    {.vertex = {15, 16, -211, 111, 111, 111}, .constant = 0.0104401},
};

/* The order and the signs do not tell any two of these decays apart. */
static bool is_requested(const int32_t *vertex, const swage_rate_request *request) {
    if (request->n >= SWAGE_MAX_LEGS || vertex[request->n] || labs(request->pdg[0]) != vertex[0])
        return false;
    for (size_t i = 1; i < request->n; i++) {
        int excess = 0;
        for (size_t k = 1; k < request->n; k++)
            excess +=
                (labs(request->pdg[k]) == labs(vertex[i])) - (labs(vertex[k]) == labs(vertex[i]));
        if (excess)
            return false;
    }
    return true;
}

static const char *integrate(const swage_rate_request *request) {
    if (!(request->width >= 0))
        return "the parent has no width in the table: set it in the option group Widths";
    for (size_t i = 0; i < SWAGE_COUNT(decays); i++)
        if (is_requested(decays[i].vertex, request)) {
            request->set_width(request->sink, decays[i].constant * request->width);
            return NULL;
        }
    return "the table has no branching ratio for this decay";
}

static const swage_rate_type branching = {
    .name = "BranchingRatio",
    .help = "decays of tau, D*, rho, omega and J/psi: a branching ratio times the total width",
    .kind = SWAGE_RATE_CONSTANT,
    SIGNATURES(decays),
    .integrate = integrate,
};

static const swage_rate_type *const rates[] = {&branching, NULL};

SWAGE_PLUGIN(.name = "branching", .version = "1.0", .rates = rates);
