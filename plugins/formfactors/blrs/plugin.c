#include "baryons.h"

static const swage_ff_type *const types[] = {&blrs_type, &blrsxp_type, NULL};

static const swage_citation citations[] = {
    {"Bernlochner:2018kxh", "1808.09464", NULL},
    {"Bernlochner:2018bfn", "1812.07593", NULL},
    {"Bernlochner:2022ywh", "2206.11281", NULL},
    {"Bernlochner:2023jkp", "2312.07758", NULL},
};

SWAGE_PLUGIN(.name = "blrs", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
