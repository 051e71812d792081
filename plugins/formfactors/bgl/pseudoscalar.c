/* BGL for B -> D, with the defaults of arXiv:1606.08030. */
#include "bgl.h"

enum { PLUS, ZERO, SERIES }; /* f_+ and F_0 */

struct bgl {
    swage_reals c[SERIES], poles[SERIES];
    double chi[SERIES], mb, mc;
    double norm[SERIES];
    size_t rows[SERIES]; /* of the matrix */
};

SWAGE_INLINE void store(swage_row *out, size_t i, swage_vec f_plus, swage_vec f_0,
                        swage_vec to_fS) {
    swage_store(out[FF_FS] + i, f_0 * to_fS);
    swage_store(out[FF_F0] + i, f_0);
    swage_store(out[FF_FPLUS] + i, f_plus);
}

SWAGE_INLINE void compute(const struct bgl *p, const swage_recoil *in, swage_row *out,
                          bool derivatives) {
    SWAGE_EACH(i, in->n) {
        const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i), zero = {0};
        const struct bgl_plane x = bgl_plane_at(M + m, M - m, swage_load(in->q2 + i), false);
        const swage_vec M2_minus_m2 = (M + m) * (M - m),
                        to_fS = M2_minus_m2 * (1 / (p->mb - p->mc));
        swage_vec f_plus = p->norm[PLUS] * bgl_weight(&x, p->poles[PLUS], 3) * (x.s + x.root_plus);
        swage_vec f_0 = p->norm[ZERO] * bgl_weight(&x, p->poles[ZERO], 1) / M2_minus_m2;
        store(out, i, f_plus * z_series(p->c[PLUS], x.z), f_0 * z_series(p->c[ZERO], x.z), to_fS);
        if (!derivatives)
            continue;
        swage_row *next = out;
        for (size_t k = 0; k < p->rows[PLUS]; k++, f_plus *= x.z)
            store(next += FF_PSEUDOSCALAR_COUNT, i, f_plus, zero, to_fS);
        for (size_t k = 0; k < p->rows[ZERO]; k++, f_0 *= x.z)
            store(next += FF_PSEUDOSCALAR_COUNT, i, zero, f_0, to_fS);
    }
}

SWAGE_FF_KERNEL(evaluate, p, in, out) { compute(p, in, out, false); }
SWAGE_FF_KERNEL(differentiate, p, in, out) { compute(p, in, out, true); }

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    static const double K[SERIES] = {48, 16};
    struct bgl *p = parameters;
    if (!(p->mb > p->mc && p->mc >= 0))
        return "mb must be above mc, and mc not negative";
    for (int j = 0; j < SERIES; j++) {
        if (!(p->chi[j] > 0))
            return "ChiT and ChiL must be positive";
        p->norm[j] = bgl_norm(K[j], p->chi[j], BGL_ISOSPIN);
        p->rows[j] = p->c[j].n > 4 ? p->c[j].n : 4; /* so that the shifts keep their meaning */
    }
    setup->zeros = FF_BIT(FF_FT);
    setup->n_parameters = p->rows[PLUS] + p->rows[ZERO];
    return bgl_check_poles(p->poles, SERIES, setup);
}

static const swage_ff_row rows[] = {{"BtoD", Z_ENDPOINT(3.41)}, {"BstoDs", Z_ENDPOINT(3.40)}};

static const swage_option options[] = {
    SWAGE_LIST(struct bgl, c[PLUS], "ap", "coefficients of f_+", 0.01565, -0.0353, -0.043, 0.194),
    SWAGE_LIST(struct bgl, c[ZERO], "a0", "coefficients of f_0", 0.07932, -0.214, 0.17, -0.958),
    SWAGE_REAL_GEV(struct bgl, chi[PLUS], "ChiT", 5.131e-4, -2, "susceptibility of f_+"),
    SWAGE_REAL(struct bgl, chi[ZERO], "ChiL", 6.332e-3, "susceptibility of f_0"),
    SWAGE_LIST_GEV(struct bgl, poles[PLUS], "BcStatesp", 1, "masses of the 1- poles, in f_+", 6.329,
                   6.920, 7.020),
    SWAGE_LIST_GEV(struct bgl, poles[ZERO], "BcStates0", 1, "masses of the 0+ poles, in f_0", 6.716,
                   7.121),
    SWAGE_REAL_GEV(struct bgl, mb, "mb", 4.9, 1, "b quark mass, in f_S"),
    SWAGE_REAL_GEV(struct bgl, mc, "mc", 1.5, 1, "c quark mass, in f_S"),
};

static const char *const shifts[] = {"delta_ap0", "delta_ap1", "delta_ap2", "delta_ap3",
                                     "delta_a00", "delta_a01", "delta_a02", "delta_a03"};

static const swage_ff_variations variations = {
    .matrix = "apa0matrix",
    .names = shifts,
    .n_names = SWAGE_COUNT(shifts),
    .differentiate = differentiate,
};

const swage_ff_type bgl_pseudoscalar = {
    .name = "BGL",
    .help = BGL_HELP,
    .cite = BGL_CITE,
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct bgl),
    .prepare = prepare,
    .evaluate = evaluate,
    .variations = &variations,
};
