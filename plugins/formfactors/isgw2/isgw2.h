/* What the files of the ISGW2 module share. README.md has the symbols. */
#ifndef SWAGE_ISGW2_H
#define SWAGE_ISGW2_H

#include <math.h>

#include <swage/vector.h>

#include "../../common/mesons.h"

struct parent {
    double m_b, m_d, beta_B, Mbar_B;
};

/* The formulas for one kind of daughter. */
struct state {
    void (*evaluate)(const void *parameters, const swage_recoil *in, swage_row *out);
    int N; /* the power of the wave-function overlap */
    uint64_t zeros;
    bool radial; /* a 2S state */
};

struct transition {
    const struct parent *parent;
    const struct state *state;
    double m_q, beta_X, Mbar_X, n, C_f;
};

struct isgw2 {
    bool smear, swap;
    const struct state *state;
    double unit;
    double m_b, m_d, m_q, beta_B, C_f;
    double T_B, T_X, k_p, k_m, P, y_B, y_X, G, H;
    double slope;      /* r2 / (6 N) */
    double F_at[4][2]; /* F(i,j) at t_max, for i = -5, -3, -1, 1 and j = -1, 1 */
    double gamma, chi, e, C, a;
};

/* The model has only the vector and axial currents: all but the first and the last components. */
#define SM_OF_4 (FF_BIT(0) | FF_BIT(3))
#define SM_OF_8 (FF_BIT(0) | FF_VECTOR_TENSORS)

/* Derives the constants for a transition. `unit` is the class's `Units`, in GeV. */
void isgw2_set_up(struct isgw2 *p, const struct transition *row, double unit);

/* The formulas and constants of the class ISGW2 for a prefix, or NULL. */
const struct transition *isgw2_transition(const char *prefix);

/* The form factors and the amplitude of a line with EvtGen's ISGW2. */
extern const swage_ff_type isgw2_generated;
extern const swage_amplitude_type isgw2_ceiling;
const char *isgw2_check_line(const swage_line *line);

/* F(i,j) is this constant times the overlap. */
SWAGE_INLINE double F(const struct isgw2 *p, int i, int j) { return p->F_at[(i + 5) / 2][j > 0]; }

struct point {
    swage_vec M, m, t;
    swage_vec w; /* the model's own recoil, not v.v' */
    swage_vec overlap;
};

SWAGE_INLINE struct point point_at(const struct isgw2 *p, const swage_recoil *in, size_t i) {
    struct point x = {.M = swage_load(in->M + i), .m = swage_load(in->m + i)};
    const swage_vec t_max = (x.M - x.m) * (x.M - x.m), q2 = swage_load(in->q2 + i);
    x.t = swage_select(q2 > t_max, 0.99 * t_max, q2);
    x.w = 1 + (t_max - x.t) * (0.5 / p->P);
    const swage_vec d = 1 / (1 + p->slope * (t_max - x.t));
    x.overlap = d * d;
    for (int power = 2; power < p->state->N; power++)
        x.overlap *= d;
    return x;
}

/* From f_+ + f_- and f_+ - f_-. */
SWAGE_INLINE void store_pseudoscalar(const struct isgw2 *p, swage_row *out, size_t i,
                                     struct point x, swage_vec Sigma, swage_vec Delta) {
    const swage_vec f_plus = (Sigma + Delta) / 2;
    const swage_vec f_minus = (Sigma - Delta) / 2;
    const swage_vec sum = x.M + x.m, t_ratio = x.t / (sum * (x.M - x.m));
    if (!(p->state->zeros & FF_BIT(FF_FS)))
        swage_store(out[FF_FS] + i, f_plus * (sum - t_ratio * (x.M - x.m)));
    swage_store(out[FF_F0] + i, f_plus + f_minus * t_ratio);
    swage_store(out[FF_FPLUS] + i, f_plus);
}

struct vector {
    swage_vec f, g, a_plus, a_minus;
};

SWAGE_INLINE void store_heavy_vector(swage_row *out, size_t i, struct point x, struct vector v) {
    swage_store(out[FF_A0] + i, -2 * x.m * v.f / ((x.M + x.m) * (x.M + x.m) - x.t));
    swage_store(out[FF_F] + i, v.f);
    swage_store(out[FF_G] + i, v.g);
    swage_store(out[FF_AMINUS] + i, v.a_minus);
    swage_store(out[FF_APLUS] + i, v.a_plus);
}

SWAGE_INLINE void store_light_vector(swage_row *out, size_t i, struct point x, struct vector v) {
    const swage_vec sum = x.M + x.m, gap = x.M - x.m;
    const swage_vec lambda = (sum * sum - x.t) * (gap * gap - x.t);
    swage_store(out[FF_LIGHT_V] + i, sum * v.g);
    swage_store(out[FF_LIGHT_A0] + i, (v.f + sum * gap * v.a_plus + x.t * v.a_minus) / (2 * x.m));
    swage_store(out[FF_LIGHT_A1] + i, v.f / sum);
    swage_store(out[FF_LIGHT_A12] + i,
                ((sum * gap - x.t) * v.f + lambda * v.a_plus) / (16 * x.M * x.m * x.m));
}

/* X_1 to X_4, each without the overlap and the factor u. */
struct excited {
    swage_vec X_1, X_2, X_3, X_4;
};

SWAGE_INLINE void store_excited(swage_row *out, size_t i, struct point x, swage_vec uS,
                                struct excited X) {
    const swage_vec R2 = x.M * x.m, common = uS * x.overlap / swage_sqrt(R2);
    swage_store(out[1] + i, common * X.X_1);
    swage_store(out[2] + i, common * x.M * x.M * X.X_2);
    swage_store(out[3] + i, common * R2 * X.X_3);
    swage_store(out[4] + i, common * 2 * R2 * X.X_4);
}

SWAGE_INLINE swage_vec smearing(const struct isgw2 *p, const swage_recoil *in, struct point x) {
    return p->smear ? swage_abs((in->table_masses[0] - in->table_masses[1]) / (x.M - x.m))
                    : swage_splat(1);
}

#endif
