/* EvtGen's TAUHADNU for three pions: an a1 that decays to a rho or rho' and a pion. */
#include "../../common/arguments.h"
#include "pions.h"

enum { ADMIXTURE, RHO_MASS, A1_MASS = 5, A1_WIDTH, N_ARGUMENTS };

struct tauhadnu {
    swage_reals arguments;
};

/* How the a1's width grows with its squared mass. */
SWAGE_INLINE swage_vec phase_space(swage_vec s, swage_vec pion, double rho) {
    const swage_vec y = s - 9 * pion * pion;
    return swage_select(s < (rho + pion) * (rho + pion),
                        4.1 * y * y * y * (1 + y * (-3.3 + 5.8 * y)),
                        1.623 * s + 10.38 - 9.32 / s + 0.65 / (s * s));
}

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    const double *a = ((const struct tauhadnu *)parameters)->arguments.values;
    const swage_vec M2 = swage_splat(a[A1_MASS] * a[A1_MASS]);
    SWAGE_EACH(i, in->n) {
        const swage_vec Q2 = swage_load(in->q2 + i), first = swage_load(in->masses[0] + i);
        const swage_vec second = swage_load(in->masses[1] + i),
                        third = swage_load(in->masses[2] + i);
        const swage_vec growth =
            phase_space(Q2, first, a[RHO_MASS]) / phase_space(M2, first, a[RHO_MASS]);
        const cplx a1 = c_ratio(M2, M2 - Q2, -a[A1_MASS] * a[A1_WIDTH] * growth);
        c_store(out, F1, i, c_mul(a1, two_rhos(swage_load(in->s[1] + i), a, first, third)));
        c_store(out, F2, i, c_mul(a1, two_rhos(swage_load(in->s[0] + i), a, second, third)));
    }
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    const swage_reals a = ((const struct tauhadnu *)parameters)->arguments;
    if (a.n != N_ARGUMENTS)
        return "TAUHADNU takes 7 arguments for three pions";
    for (size_t k = RHO_MASS; k < a.n; k++)
        if (!(a.values[k] > 0))
            return "the masses and widths must be positive";
    setup->zeros = UINT64_C(1) << F4;
    return a.values[ADMIXTURE] == -1 ? "the admixture of the rho' must not be -1" : NULL;
}

static const swage_option options[] = {ARGUMENTS_OPTION(
    struct tauhadnu, arguments,
    "the admixture of the rho'; the mass and width of the rho, the rho' and the a1", -0.108, 0.775,
    0.149, 1.364, 0.400, 1.23, 0.4)};

const swage_ff_type tauhadnu_type = {
    .name = "EvtGenTAUHADNU",
    .help = "EvtGen's TAUHADNU: a1 -> rho pi",
    .cite = CITE_EVTGEN,
    .rows = &(const swage_ff_row){"Tauto3Pi", NULL},
    .n_rows = 1,
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct tauhadnu),
    .prepare = prepare,
    .evaluate = evaluate,
};
