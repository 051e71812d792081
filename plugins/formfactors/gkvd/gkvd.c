/* Gubernari, Kokulu and van Dyk, arXiv:1811.00983: B -> pi from light-cone sum rules. */
#include "../../common/mesons.h"
#include "../../common/zexpansion.h"

struct gkvd {
    swage_reals plus, zero, tensor;
    double mR1m, mR0p, mb, mu;
};

SWAGE_FF_KERNEL(evaluate, parameters, in, out) {
    const struct gkvd *p = parameters;
    const double p_0 = p->plus.n ? p->plus.values[0] : 0; /* f_0 = f_+ at q2 = 0 */
    SWAGE_EACH(i, in->n) {
        const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i);
        const swage_vec q2 = swage_load(in->q2 + i), y = z_from_zero(M, m, q2);
        const swage_vec pole = z_pole(q2, p->mR1m);
        const swage_vec f_0 = (p_0 + y * z_series(p->zero, y)) * z_pole(q2, p->mR0p);
        swage_store(out[FF_FS] + i, f_0 * (M + m) * (M - m) * (1 / (p->mb - p->mu)));
        swage_store(out[FF_F0] + i, f_0);
        swage_store(out[FF_FPLUS] + i, z_series(p->plus, y) * pole);
        swage_store(out[FF_FT] + i, z_series(p->tensor, y) * pole / (M + m));
    }
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    const struct gkvd *p = parameters;
    const double *endpoint = setup->data;
    if (!(p->mR1m > *endpoint && p->mR0p > *endpoint))
        return "mR1m and mR0p must be above M - m";
    return p->mb > 0 && p->mb > p->mu ? NULL : "mb must be positive and above mu";
}

static const swage_ff_row rows[] = {{"BtoPi", Z_ENDPOINT(5.14)}};

static const swage_option options[] = {
    SWAGE_LIST(struct gkvd, plus, "Fpvec", "coefficients of f_+", 0.19595, -0.776357, -0.196605),
    SWAGE_LIST(struct gkvd, zero, "Fzvec", "coefficients of f_0, from the first order on",
               -0.014468, -0.195297),
    SWAGE_LIST(struct gkvd, tensor, "Ftvec", "coefficients of f_T", 0.173117, -0.409037, -0.258036),
    SWAGE_REAL_GEV(struct gkvd, mR1m, "mR1m", 5.325, 1, "mass of the 1- pole, in f_+ and f_T"),
    SWAGE_REAL_GEV(struct gkvd, mR0p, "mR0p", 5.540, 1, "mass of the 0+ pole, in f_0"),
    SWAGE_REAL_GEV(struct gkvd, mb, "mb", 4.710, 1, "b quark mass, in f_S"),
    SWAGE_REAL_GEV(struct gkvd, mu, "mu", 0.005, 1,
                   "u quark mass, in f_S; negate it for Hammer's f_S"),
};

static const swage_ff_type gkvd = {
    .name = "GKvD",
    .help = "light-cone sum rules of Gubernari, Kokulu and van Dyk",
    .cite = "Gubernari:2018wyi",
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct gkvd),
    .prepare = prepare,
    .evaluate = evaluate,
};

static const swage_ff_type *const types[] = {&gkvd, NULL};

static const swage_citation citations[] = {{"Gubernari:2018wyi", "1811.00983", NULL}};

SWAGE_PLUGIN(.name = "gkvd", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
