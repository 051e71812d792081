/* The particle table: names, masses and widths. */
#ifndef SWG_TABLE_H
#define SWG_TABLE_H

#include <swage/particles.h>

/* In GeV, for either charge; -1 if the table has no entry. */
double swg_table_mass(int32_t pdg);
double swg_table_width(int32_t pdg);

/* The names that swage_particle_codes knows; NULL past the last. */
const char *swg_particle_name(size_t index);

typedef struct swg_name {
    const char *text;
    int32_t codes[17]; /* they end with a 0 */
} swg_name;

/* NULL if the text is no name. */
const swg_name *swg_find_name(const char *text, size_t length);

/* The name that stands for this code alone, or NULL. */
const char *swg_name_of(int32_t pdg);

#endif
