#include "../../common/arguments.h"
#include "pions.h"

static const swage_ff_type *const types[] = {&cleo_type, &tauhadnu_type, &novosibirsk_type, NULL};

static const swage_citation citations[] = {
    {"CLEO:1999rzk", "hep-ex/9902022", NULL},
    {"Bondar:2002mw", "hep-ph/0201149", NULL},
    EVTGEN_CITATION,
};

SWAGE_PLUGIN(.name = "pions", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
