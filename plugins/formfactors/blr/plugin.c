#include "excited.h"

static const swage_ff_type *const types[] = {&blr_broad_type,
                                             &blr_narrow_type,
                                             &llsw_broad_type,
                                             &llsw_narrow_type,
                                             &evtgen_broad_type,
                                             &evtgen_narrow_type,
                                             NULL};

static const swage_citation citations[] = {
    {"Bernlochner:2016bci", "1606.09300", NULL},
    {"Bernlochner:2017jxt", "1711.03110", NULL},
    {"Leibovich:1997tu", "hep-ph/9703213", NULL},
    {"Leibovich:1997em", "hep-ph/9705467", NULL},
};

SWAGE_PLUGIN(.name = "blr", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
