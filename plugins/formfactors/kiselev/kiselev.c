/* Kiselev, hep-ph/0211021: Bc -> J/psi from QCD sum rules, with one pole. */
#include <swage/vector.h>

#include "../../common/mesons.h"

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    (void)parameters;
    SWAGE_EACH(i, in->n) {
        const swage_vec pole = 1 / (1 - swage_load(in->q2 + i) * (1 / (4.5 * 4.5)));
        swage_store(out[FF_F] + i, 5.9 * pole);
        swage_store(out[FF_G] + i, 0.11 * pole);
        swage_store(out[FF_AMINUS] + i, 0.12 * pole);
        swage_store(out[FF_APLUS] + i, -0.074 * pole);
    }
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    (void)parameters;
    setup->zeros = FF_BIT(FF_A0) | FF_VECTOR_TENSORS;
    return NULL;
}

static const swage_ff_row rows[] = {{"BctoJpsi", NULL}};

static const swage_ff_type kiselev = {
    .name = "Kiselev",
    .help = "QCD sum rules of Kiselev, as in EvtGen's BC_VMN 1",
    .cite = "Kiselev:2002vz",
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .prepare = prepare,
    .evaluate = evaluate,
};

static const swage_ff_type *const types[] = {&kiselev, NULL};

static const swage_citation citations[] = {{"Kiselev:2002vz", "hep-ph/0211021", NULL}};

SWAGE_PLUGIN(.name = "kiselev", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
