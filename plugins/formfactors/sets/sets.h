/* What the files of the named sets share. */
#ifndef SWAGE_SETS_H
#define SWAGE_SETS_H

#include <swage/plugin.h>

#define VALUE(name, ...)                                                                           \
    { name, (const double[]){__VA_ARGS__}, 1, SWAGE_COUNT(((const double[]){__VA_ARGS__})), NULL }
#define NO_VALUE(name)                                                                             \
    { name, NULL, 1, 0, NULL }

/* The members of a set that point to the three tables of its file. */
#define SET_TABLES                                                                                 \
    .values = values, .n_values = SWAGE_COUNT(values), .parameters = parameters,                   \
    .n_parameters = SWAGE_COUNT(parameters), .directions = directions,                             \
    .n_directions = SWAGE_COUNT(directions) / SWAGE_COUNT(parameters)

extern const swage_ff_set bctojpsi_hpqcd2020, bctojpsi_hpqcd2025, bstods_hpqcd2019,
    bstodsstar_hpqcd2023, bstok_flag2024, btod_fnalmilc2015, btod_hpqcd2015, btodstar_fnalmilc2021,
    btodstar_hpqcd2023, btodstar_jlqcd2023, btoomega_bsz2015, btopi_flag2024, btopi_lmvd2021,
    btorho_bsz2015, lbtolc_dlm2015;

#endif
