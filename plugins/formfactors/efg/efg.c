/* Ebert, Faustov and Galkin, hep-ph/0306306: Bc -> J/psi, in EvtGen's fits to their quark model. */
#include <swage/vector.h>

#include "../../common/mesons.h"

/* (n0 + n1 t + n2 t^2) / (1 - d t), with t in GeV^2. */
struct fit {
    double n0, n1, n2, d;
};

static const struct fit V = {0.49077824756158533, -0.0012925655191347828, 0, 0.06292520325875656};
static const struct fit A0 = {0.4160345034630221, -0.0024720095310225023, 0, 0.061603451915567785};
static const struct fit A1 = {0.4970212860605933, -0.0067519730024654745, 0, 0.050487026667172176};
static const struct fit A2 = {0.7315284919705497, 0.0014263826220727142, -0.0006946090066269195,
                              0.04885587273651653};

SWAGE_INLINE swage_vec at(struct fit c, swage_vec t) {
    return (c.n0 + t * (c.n1 + t * c.n2)) / (1 - c.d * t);
}

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    (void)parameters;
    SWAGE_EACH(i, in->n) {
        const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i);
        const swage_vec t = swage_load(in->q2 + i), over_sum = 1 / (M + m);
        const swage_vec f = (M + m) * at(A1, t), A_2 = at(A2, t);
        swage_store(out[FF_F] + i, f);
        swage_store(out[FF_G] + i, at(V, t) * over_sum);
        swage_store(out[FF_AMINUS] + i, (2 * m * at(A0, t) - f + (M - m) * A_2) / t);
        swage_store(out[FF_APLUS] + i, -A_2 * over_sum);
    }
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    (void)parameters;
    setup->zeros = FF_BIT(FF_A0) | FF_VECTOR_TENSORS;
    return NULL;
}

static const swage_ff_type efg = {
    .name = "EFG",
    .help = "quark model of Ebert, Faustov and Galkin, as in EvtGen's BC_VMN 2",
    .cite = "Ebert:2003cn",
    .rows = &(const swage_ff_row){"BctoJpsi", NULL},
    .n_rows = 1,
    .prepare = prepare,
    .evaluate = evaluate,
};

static const swage_ff_type *const types[] = {&efg, NULL};

static const swage_citation citations[] = {{"Ebert:2003cn", "hep-ph/0306306", NULL}};

SWAGE_PLUGIN(.name = "efg", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
