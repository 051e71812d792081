/* Published form factors with their errors, by name. The module is data alone. */
#include "sets.h"

static const swage_ff_set *const sets[] = {
    &bctojpsi_hpqcd2020, &bctojpsi_hpqcd2025, &bstods_hpqcd2019, &bstodsstar_hpqcd2023,
    &bstok_flag2024,     &btod_fnalmilc2015,  &btod_hpqcd2015,   &btodstar_fnalmilc2021,
    &btodstar_hpqcd2023, &btodstar_jlqcd2023, &btoomega_bsz2015, &btopi_flag2024,
    &btopi_lmvd2021,     &btorho_bsz2015,     &lbtolc_dlm2015,   NULL};

static const swage_citation citations[] = {
    {"Aoki:2023qpa", "2306.05657", NULL},
    {"Datta:2017aue", "1702.02243", NULL},
    {"Detmold:2015aaa", "1503.01421", NULL},
    {"FermilabLattice:2021cdg", "2105.14019", NULL},
    {"FlavourLatticeAveragingGroupFLAG:2024oxs", "2411.04268", NULL},
    {"Harrison:2020gvo", "2007.06957", NULL},
    {"Harrison:2023dzh", "2304.03137", NULL},
    {"Harrison:2025yan", "2503.15090", NULL},
    {"Lattice:2015rga", "1503.07237", NULL},
    {"Leljak:2021vte", "2102.07233", NULL},
    {"McLean:2019qcx", "1906.00701", NULL},
    {"Na:2015kha", "1505.03925", NULL},
    {"Straub:2015ica", "1503.05534", NULL},
};

SWAGE_PLUGIN(.name = "sets", .version = "1.0", .sets = sets, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
