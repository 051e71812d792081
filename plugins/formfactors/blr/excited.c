#include "excited.h"

#include <string.h>

static const char *prepare(excited *o, swage_ff_setup *setup, hqet_needs needs, size_t n) {
    /* After the two of the Isgur-Wise function, all parameters are energies. */
    static const int dimensions[] = {0, 0, 1, 1, 1, 1, 1};
    const char *problem = hqet_prepare(&o->hqet, setup, needs, n, dimensions);
    if (problem)
        return problem;
    if (!(o->laB >= 0 && o->la >= 0))
        return "a Lambda-bar (laB, laS or laP) must not be negative";
    o->over_2mb = 1 / (2 * o->hqet.mb);
    o->over_2mc = 1 / (2 * o->hqet.mc);
    return NULL;
}

const char *blr_prepare(excited *o, swage_ff_setup *setup, size_t n) {
    return prepare(o, setup, HQET_C, n);
}

const char *llsw_prepare(void *parameters, swage_ff_setup *setup) {
    excited *o = parameters;
    const hqet_formulas *formulas = setup->data;
    o->absolute_slope = true;
    /* The (pseudo)scalar component is the first; the tensor ones are the last one or three. */
    setup->zeros = o->zeros = formulas->n_components == 4 ? 0x09 : 0xe1;
    return prepare(o, setup, HQET_NO_C, 0);
}

void llsw_evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const excited *o = parameters;
    hqet_evaluate(o, in, out);
    for (size_t c = 0; c < o->hqet.formulas->n_components; c++)
        if (o->zeros >> c & 1)
            memset(out[c], 0, sizeof out[c]);
}
