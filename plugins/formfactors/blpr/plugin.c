#include "mesons.h"

static const swage_ff_type *const types[] = {&blpr_type, &blprxp_pseudoscalar_type,
                                             &blprxp_vector_type, NULL};

static const swage_citation citations[] = {
    {"Bernlochner:2017jka", "1703.05330", NULL},
    {"Bernlochner:2022ywh", "2206.11281", NULL},
};

SWAGE_PLUGIN(.name = "blpr", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
