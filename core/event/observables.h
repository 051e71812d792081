/* Truth observables of a semileptonic process. */
#ifndef SWG_OBSERVABLES_H
#define SWG_OBSERVABLES_H

#include <swage/particles.h>

enum { SWG_OBSERVABLES = 8 };

/* "w", "q2", ... for 0 <= which < SWG_OBSERVABLES. */
const char *swg_observable_name(int which);

/* Which particle plays which part. It depends on the codes and parents alone; -1 for none, and
 * where several particles share a part. */
typedef struct swg_roles {
    int parent, hadron, lepton;
    int visible_lepton;  /* the lepton, or what stands for it among a tau's decay products */
    int hadron_daughter; /* the one that defines the angles of a vector hadron */
} swg_roles;

swg_roles swg_find_roles(const swage_particle *particles, size_t n);

/* NaN if the process has no such observable; finite for collinear momenta. */
double swg_observable(int which, const swg_roles *roles, const swage_particle *particles, size_t n);

#endif
