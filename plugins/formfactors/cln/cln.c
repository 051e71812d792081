/* Caprini, Lellouch and Neubert, hep-ph/9712417: B -> D(*) from a slope and a few ratios.
 *
 * The components are linear in a few products, such as h and h R1. The derivatives go through the
 * same map, with the derivatives of those products. */
#include <math.h>

#include <swage/vector.h>

#include "../../common/mesons.h"

struct cln {
    double a, as, la, zeta, rho2;
    double norm; /* G1 or F1 */
    double Delta, R0, R1, R2;
    bool hqet2;
    double b_fraction, c_fraction; /* of the hadron's mass, in m_b and m_c */
};

struct point {
    swage_vec M, m, w, x, z, m_b, m_c;
};

SWAGE_INLINE struct point point_at(const struct cln *p, const swage_recoil *in, size_t i) {
    const swage_vec M = swage_load(in->M + i), m = swage_load(in->m + i), w = swage_load(in->w + i);
    const swage_vec root = swage_sqrt(w + 1), z = (root - M_SQRT2 * p->a) / (root + M_SQRT2 * p->a);
    return (struct point){M, m, w, w - 1, z, M * p->b_fraction - p->la, m * p->c_fraction - p->la};
}

static const char *prepare(struct cln *p) {
    if (!(p->a > 0))
        return "a must be positive";
    if (!(p->as >= 0))
        return "as must not be negative";
    if (!(p->zeta > 0 && p->zeta < 1))
        return "mcOnmb must be between 0 and 1";
    p->b_fraction = 1 - p->as / M_PI * (4.0 / 3 + log(p->zeta));
    p->c_fraction = 1 - p->as / M_PI * (4.0 / 3 - log(p->zeta));
    return NULL;
}

#define COMMON_OPTIONS                                                                             \
    SWAGE_REAL(struct cln, a, "a", 1.0, "z vanishes at w = 2 a^2 - 1"),                            \
        SWAGE_REAL(struct cln, as, "as", 0.26, "alpha_s, in the quark masses"),                    \
        SWAGE_REAL_GEV(struct cln, la, "la", 0.48, 1, "Lambda, in the quark masses"),              \
        SWAGE_REAL(struct cln, zeta, "mcOnmb", 0.29, "m_c / m_b, in the quark masses")

/* ---- B -> D ---- */

struct pseudoscalar_map {
    swage_vec f_plus, f_0, f_S; /* per unit of V, of V S, and of f_0 */
};

SWAGE_INLINE void store_pseudoscalar(swage_row *out, size_t i, struct pseudoscalar_map map,
                                     swage_vec V, swage_vec VS) {
    swage_store(out[FF_FS] + i, map.f_S * map.f_0 * VS);
    swage_store(out[FF_F0] + i, map.f_0 * VS);
    swage_store(out[FF_FPLUS] + i, map.f_plus * V);
}

SWAGE_INLINE void to_pseudoscalar(const struct cln *p, const swage_recoil *in, swage_row *out,
                                  bool derivatives) {
    SWAGE_EACH(i, in->n) {
        const struct point k = point_at(p, in, i);
        const swage_vec sum = k.M + k.m, R2 = k.M * k.m, inverse = 1 / (swage_sqrt(R2) * sum);
        const struct pseudoscalar_map map = {
            .f_plus = sum * sum * inverse / 2,
            .f_0 = p->hqet2 ? swage_splat(0) : (1 + k.w) * R2 * inverse,
            .f_S = sum * (k.M - k.m) / (k.m_b - k.m_c),
        };
        /* V(w) / V(1) = 1 - 8 rho^2 z + (51 rho^2 - 10) z^2 - (252 rho^2 - 84) z^3, collected in
         * powers of rho^2. */
        const swage_vec by_rho2 = k.z * (-8 + k.z * (51 - 252 * k.z));
        const swage_vec shape = 1 + k.z * k.z * (84 * k.z - 10) + p->rho2 * by_rho2;
        /* S(w) = 1 + Delta [-0.019 + 0.041 (w - 1) - 0.015 (w - 1)^2]. */
        const swage_vec by_Delta = -0.019 + k.x * (0.041 - 0.015 * k.x);
        const swage_vec V = p->norm * shape, S = 1 + p->Delta * by_Delta;
        store_pseudoscalar(out, i, map, V, V * S);
        if (derivatives) {
            const size_t n = FF_PSEUDOSCALAR_COUNT;
            store_pseudoscalar(out + n, i, map, p->norm * by_rho2, p->norm * by_rho2 * S);
            store_pseudoscalar(out + 2 * n, i, map, shape, shape * S);
            store_pseudoscalar(out + 3 * n, i, map, swage_splat(0), V * by_Delta);
        }
    }
}

SWAGE_FF_KERNEL(evaluate_pseudoscalar, p, in, out) { to_pseudoscalar(p, in, out, false); }
SWAGE_FF_KERNEL(differentiate_pseudoscalar, p, in, out) { to_pseudoscalar(p, in, out, true); }

static const char *prepare_pseudoscalar(void *parameters, swage_ff_setup *setup) {
    struct cln *p = parameters;
    setup->zeros = FF_BIT(FF_FT) | (p->hqet2 ? FF_BIT(FF_FS) | FF_BIT(FF_F0) : 0);
    return prepare(p);
}

static const swage_ff_row pseudoscalar_rows[] = {{"BtoD", NULL}, {"BstoDs", NULL}};

static const swage_option pseudoscalar_options[] = {
    SWAGE_REAL(struct cln, rho2, "RhoSq", 1.186, "slope of V at zero recoil"),
    SWAGE_REAL(struct cln, norm, "G1", 1.082, "V at zero recoil"),
    SWAGE_REAL(struct cln, Delta, "Delta", 1.0, "size of the correction to the scalar ratio S"),
    SWAGE_FLAG(struct cln, hqet2, "isHQET2", false,
               "set f_0 and f_S to 0, as EvtGen's HQET2 does with two arguments"),
    COMMON_OPTIONS,
};

static const char *const pseudoscalar_shifts[] = {"delta_RhoSq", "delta_G1", "delta_Delta"};

static const swage_ff_variations pseudoscalar_variations = {
    .matrix = "rgdmatrix",
    .names = pseudoscalar_shifts,
    .n_names = SWAGE_COUNT(pseudoscalar_shifts),
    .differentiate = differentiate_pseudoscalar,
};

static const swage_ff_type pseudoscalar = {
    .name = "CLN",
    .help = "dispersive bounds with heavy-quark symmetry: a slope and a normalization",
    .cite = "Caprini:1997mu",
    .rows = pseudoscalar_rows,
    .n_rows = SWAGE_COUNT(pseudoscalar_rows),
    .options = pseudoscalar_options,
    .n_options = SWAGE_COUNT(pseudoscalar_options),
    .parameters_size = sizeof(struct cln),
    .prepare = prepare_pseudoscalar,
    .evaluate = evaluate_pseudoscalar,
    .variations = &pseudoscalar_variations,
};

/* ---- B -> D* ---- */

struct vector_map {
    swage_vec f, g, L; /* per unit of h, of h R1, and of h R0 */
    swage_vec a_0;     /* per unit of L */
    swage_vec M2_minus_m2, inverse_q2;
};

SWAGE_INLINE void store_vector(swage_row *out, size_t i, struct vector_map map, swage_vec h,
                               swage_vec hR1, swage_vec hR2, swage_vec hR0) {
    const swage_vec f = map.f * h, a_plus = -map.g * hR2, L = map.L * hR0;
    swage_store(out[FF_A0] + i, map.a_0 * L);
    swage_store(out[FF_F] + i, f);
    swage_store(out[FF_G] + i, map.g * hR1);
    swage_store(out[FF_AMINUS] + i, (L - f - map.M2_minus_m2 * a_plus) * map.inverse_q2);
    swage_store(out[FF_APLUS] + i, a_plus);
}

SWAGE_INLINE void to_vector(const struct cln *p, const swage_recoil *in, swage_row *out,
                            bool derivatives) {
    SWAGE_EACH(i, in->n) {
        const struct point k = point_at(p, in, i);
        const swage_vec R = swage_sqrt(k.M * k.m), inverse_R = 1 / R; /* R = M sqrt(r) */
        const struct vector_map map = {
            .f = R * (k.w + 1),
            .g = inverse_R / 2,
            .L = k.m * (k.M + k.m) * inverse_R,
            .a_0 = -1 / (k.m_b + k.m_c),
            .M2_minus_m2 = (k.M + k.m) * (k.M - k.m),
            .inverse_q2 = 1 / swage_load(in->q2 + i),
        };
        /* h(w) / h(1) = 1 - 8 rho^2 z + (53 rho^2 - 15) z^2 - (231 rho^2 - 91) z^3, collected in
         * powers of rho^2. */
        const swage_vec by_rho2 = p->norm * k.z * (-8 + k.z * (53 - 231 * k.z));
        const swage_vec h = p->norm * (1 + k.z * k.z * (91 * k.z - 15)) + p->rho2 * by_rho2;
        const swage_vec R0 = p->R0 + k.x * (-0.11 + 0.01 * k.x);
        const swage_vec R1 = p->R1 + k.x * (-0.12 + 0.05 * k.x);
        const swage_vec R2 = p->R2 + k.x * (0.11 - 0.06 * k.x);
        store_vector(out, i, map, h, h * R1, h * R2, h * R0);
        if (derivatives) {
            const size_t n = FF_VECTOR_COUNT;
            const swage_vec zero = {0};
            store_vector(out + n, i, map, by_rho2, by_rho2 * R1, by_rho2 * R2, by_rho2 * R0);
            store_vector(out + 2 * n, i, map, zero, h, zero, zero);
            store_vector(out + 3 * n, i, map, zero, zero, h, zero);
            store_vector(out + 4 * n, i, map, zero, zero, zero, h);
        }
    }
}

SWAGE_FF_KERNEL(evaluate_vector, p, in, out) { to_vector(p, in, out, false); }
SWAGE_FF_KERNEL(differentiate_vector, p, in, out) { to_vector(p, in, out, true); }

static const char *prepare_vector(void *parameters, swage_ff_setup *setup) {
    setup->zeros = FF_VECTOR_TENSORS;
    return prepare(parameters);
}

static const swage_ff_row vector_rows[] = {{"BtoD*", NULL}, {"BstoDs*", NULL}};

static const swage_option vector_options[] = {
    SWAGE_REAL(struct cln, rho2, "RhoSq", 1.207, "slope of h_A1 at zero recoil"),
    SWAGE_REAL(struct cln, norm, "F1", 0.908, "h_A1 at zero recoil"),
    SWAGE_REAL(struct cln, R1, "R1", 1.401, "ratio R1 at zero recoil, which sets g"),
    SWAGE_REAL(struct cln, R2, "R2", 0.854, "ratio R2 at zero recoil, which sets a_+"),
    SWAGE_REAL(struct cln, R0, "R0", 1.15, "ratio R0 at zero recoil, which sets a_0 and a_-"),
    COMMON_OPTIONS,
};

static const char *const vector_shifts[] = {"delta_RhoSq", "delta_R1", "delta_R2", "delta_R0"};

static const swage_ff_variations vector_variations = {
    .matrix = "RhoRsmatrix",
    .names = vector_shifts,
    .n_names = SWAGE_COUNT(vector_shifts),
    .differentiate = differentiate_vector,
};

static const swage_ff_type vector = {
    .name = "CLN",
    .help = "dispersive bounds with heavy-quark symmetry: a slope and three ratios",
    .cite = "Caprini:1997mu",
    .rows = vector_rows,
    .n_rows = SWAGE_COUNT(vector_rows),
    .options = vector_options,
    .n_options = SWAGE_COUNT(vector_options),
    .parameters_size = sizeof(struct cln),
    .prepare = prepare_vector,
    .evaluate = evaluate_vector,
    .variations = &vector_variations,
};

static const swage_ff_type *const types[] = {&pseudoscalar, &vector, NULL};

static const swage_citation citations[] = {{"Caprini:1997mu", "hep-ph/9712417", NULL}};

SWAGE_PLUGIN(.name = "cln", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations));
