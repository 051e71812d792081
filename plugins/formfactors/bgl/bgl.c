/* Boyd, Grinstein and Lebed, hep-ph/9508211 and hep-ph/9705252: the module. */
#include "bgl.h"

const char *bgl_check_poles(const swage_reals *lists, size_t n, const swage_ff_setup *setup) {
    const double *endpoint = setup->data;
    for (size_t list = 0; list < n; list++)
        for (size_t k = 0; k < lists[list].n; k++)
            if (!(lists[list].values[k] > *endpoint))
                return "each pole mass in the BcStates lists must be above M - m";
    return NULL;
}

static const swage_ff_type *const types[] = {&bgl_pseudoscalar, &bgl_vector, &bgl_extended,
                                             &bgl_jpsi, NULL};

static const swage_citation citations[] = {
    {"Boyd:1995sq", "hep-ph/9508211", NULL},  {"Boyd:1997kz", "hep-ph/9705252", NULL},
    {"Bordone:2025jur", "2507.03569", NULL},  {"Cohen:2019zev", "1909.10691", NULL},
    {"Harrison:2020gvo", "2007.06957", NULL},
};

SWAGE_PLUGIN(.name = "bgl", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
