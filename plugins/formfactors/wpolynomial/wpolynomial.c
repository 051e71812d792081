/* The form factors h_X of heavy-quark theory as polynomials in w - 1, as in arXiv:2304.03137. */
#include "../../common/mesons.h"
#include "../../common/zexpansion.h"

enum { A1, A2, A3, V, T1, T2, T3, SERIES };

struct polynomials {
    swage_reals h[SERIES];
    double mb, mc;
};

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    const struct polynomials *p = parameters;
    SWAGE_EACH(i, in->n) {
        const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i),
                        w = swage_load(in->w + i);
        const swage_vec r = m / M, root = swage_sqrt(M * m), norm = 0.5 / root;
        swage_vec h[SERIES];
        for (int k = 0; k < SERIES; k++)
            h[k] = z_series(p->h[k], w - 1);
        /* a_0 = -m F_2 / (mb + mc), where m F_2 is sqrt(M m) times this sum. */
        const swage_vec sum = (1 + w) * h[A1] + (r * w - 1) * h[A2] + (r - w) * h[A3];
        swage_store(out[FF_A0] + i, -root * sum / (p->mb + p->mc));
        swage_store(out[FF_F] + i, root * (w + 1) * h[A1]);
        swage_store(out[FF_G] + i, norm * h[V]);
        swage_store(out[FF_AMINUS] + i, norm * (h[A3] - r * h[A2]));
        swage_store(out[FF_APLUS] + i, -norm * (h[A3] + r * h[A2]));
        swage_store(out[FF_AT0] + i, norm * h[T3] / M);
        swage_store(out[FF_ATMINUS] + i, norm * ((M - m) * h[T1] - (M + m) * h[T2]));
        swage_store(out[FF_ATPLUS] + i, norm * ((M - m) * h[T2] - (M + m) * h[T1]));
    }
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    const struct polynomials *p = parameters;
    if (!p->h[T1].n && !p->h[T2].n && !p->h[T3].n)
        setup->zeros = FF_VECTOR_TENSORS;
    return p->mb > 0 && p->mc >= 0 ? NULL : "mb must be positive, and mc not negative";
}

#define POLYNOMIAL(X, ...)                                                                         \
    SWAGE_LIST(struct polynomials, h[X], "h" #X, "coefficients of (w - 1)^n in h_" #X, __VA_ARGS__)

/* The heavy-quark limit, with the Isgur-Wise function 1 - (w - 1). It is no fit. */
static const swage_option options[] = {
    POLYNOMIAL(A1, 1, -1),
    POLYNOMIAL(A2, 0, 0),
    POLYNOMIAL(A3, 1, -1),
    POLYNOMIAL(V, 1, -1),
    POLYNOMIAL(T1, 1, -1),
    POLYNOMIAL(T2, 0, 0),
    POLYNOMIAL(T3, 0, 0),
    SWAGE_REAL_GEV(struct polynomials, mb, "mb", 4.18, 1, "b quark mass, in a_0"),
    SWAGE_REAL_GEV(struct polynomials, mc, "mc", 0.92, 1, "c quark mass, in a_0"),
};

static const swage_ff_row rows[] = {{"BtoD*", NULL}, {"BstoDs*", NULL}};

static const swage_ff_type polynomials = {
    .name = "wPolynomial",
    .help = "the h_X as polynomials in w - 1; its defaults are no fit",
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct polynomials),
    .prepare = prepare,
    .evaluate = evaluate,
};

static const swage_ff_type *const types[] = {&polynomials, NULL};

SWAGE_PLUGIN(.name = "wpolynomial", .version = "1.0", .form_factors = types);
