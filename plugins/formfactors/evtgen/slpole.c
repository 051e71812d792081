/* SLPOLE: each form factor is F / (1 + a u + b u^2)^p, with u = q2 / M^2. */
#include "evtgen.h"

enum { EACH = 4 }; /* arguments of one form factor */

static void slpole(const void *parameters, const swage_recoil *in, swage_row *out) {
    const evtgen *p = parameters;
    for (size_t k = 0; k < p->arguments.n / EACH; k++) {
        const double *c = p->a + EACH * k;
        for (size_t i = 0; i < (in->n + 3) / 4 * 4; i++) {
            const double u = in->q2[i] / (in->M[i] * in->M[i]), base = 1 + u * (c[1] + u * c[2]);
            out[k][i] = c[0] / (c[3] == 1 ? base : pow(base, c[3]));
        }
    }
}

/* One more argument stands for the word `true`, which does not enter the form factors. */
static const char *prepare_slpole_0(void *parameters, swage_ff_setup *setup) {
    return evtgen_prepare(parameters, setup, slpole, 8, 9,
                          "SLPOLE takes 8 arguments for a daughter of spin 0");
}

static const char *prepare_slpole_1(void *parameters, swage_ff_setup *setup) {
    return evtgen_prepare(parameters, setup, slpole, 16, 17,
                          "SLPOLE takes 16 arguments for a daughter of spin 1 or 2");
}

static const char *prepare_slpole_2(void *parameters, swage_ff_setup *setup) {
    return prepare_slpole_1(parameters, setup);
}

static const swage_option slpole_0_options[] = {
    EVTGEN_ARGUMENTS("F a b p of f_+ and of f_0", 0.261, -2.03, 1.293, 1, 0.261, -0.27, -0.752, 1)};
static const swage_option slpole_1_options[] = {
    EVTGEN_ARGUMENTS("F a b p of A1, A2, V and A0", 0.261, -0.29, -0.415, 1, 0.223, -0.93, -0.092,
                     1, 0.338, -1.37, 0.315, 1, 0.372, -1.40, 0.437, 1)};
static const swage_option slpole_2_options[] = {
    EVTGEN_ARGUMENTS("F a b p of h, k, b_+ and b_-", 0.02, -1, 0.1, 1, 0.9, -0.5, 0, 1, -0.01, -1,
                     0, 2, 0.015, -1, 0.2, 1)};

#define HELP "EvtGen's SLPOLE: a power of a quadratic in q2"
EVTGEN_TYPE(slpole_0, "SLPOLE", spin_0_rows, HELP);
EVTGEN_TYPE(slpole_1, "SLPOLE", spin_1_rows, HELP);
EVTGEN_TYPE(slpole_2, "SLPOLE", spin_2_rows, HELP);
