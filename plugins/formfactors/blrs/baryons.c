#include "baryons.h"

const char *baryon_prepare(baryon *o, const swage_ff_setup *setup, const int *dimensions) {
    hqet_model *hqet = &o->hqet;
    const char *problem = hqet_set_mc(hqet, o->dmbmc);
    if (!problem)
        problem = hqet_prepare(hqet, setup, HQET_C_AND_SLOPES, N_PARAMETERS, dimensions);
    if (!problem)
        problem = hqet_bind(hqet, o->mLb, o->mLc, o->rho1, &o->binding);
    if (problem)
        return problem;
    o->e_b = o->binding.Lambda / (2 * hqet->mb);
    o->e_c = o->binding.Lambda / (2 * hqet->mc);
    return NULL;
}

void baryon_shift_masses(baryon *o, double as, double Lambda_prime) {
    const double mb = o->hqet.mb, mc = o->hqet.mc, Delta = 2.0 / 9 * as * as * mb;
    o->E_b = o->e_b + Delta * (Lambda_prime - o->binding.Lambda / mb) / (2 * mb);
    o->E_c = o->e_c + Delta * (Lambda_prime - o->binding.Lambda / mc) / (2 * mc);
}
