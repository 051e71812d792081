/* The quark model of Scora and Isgur, hep-ph/9503486, in the form that EvtGen generates. */
#include "isgw2.h"

#include <string.h>

#include "../../common/arguments.h"

/* The coupling runs with this Lambda^2, and is frozen below this scale at this value. */
static const double LAMBDA2 = 0.04, FROZEN_SCALE = 0.6, FROZEN_ALPHA = 0.6;

static double alpha(int flavours, double mu) {
    return mu > FROZEN_SCALE ? 12 * M_PI / ((33 - 2 * flavours) * log(mu * mu / LAMBDA2))
                             : FROZEN_ALPHA;
}

/* alpha_3 / pi at a scale, given squared, that differs from event to event. */
SWAGE_INLINE swage_vec running_a(swage_vec mu2) {
    return swage_select(mu2 > FROZEN_SCALE * FROZEN_SCALE,
                        (12.0 / 27) / swage_log(mu2 * (1 / LAMBDA2)),
                        swage_splat(FROZEN_ALPHA / M_PI));
}

/* ---- Ground states ---- */

SWAGE_FF_KERNEL(to_pseudoscalar, parameters, in, out) {
    const struct isgw2 *p = parameters;
    const double K = p->T_X / p->m_q - p->k_p * p->y_B;
    const double Sigma = p->C * (1 + p->a * (p->gamma - 2 * p->chi / 3)) * F(p, -1, 1) * (2 - K);
    const double Delta =
        p->C * (1 + p->a * (p->gamma + 2 * p->chi / 3)) * F(p, 1, -1) * K * p->T_B / p->T_X;
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(p, in, i);
        store_pseudoscalar(p, out, i, x, Sigma * x.overlap, Delta * x.overlap);
    }
}

SWAGE_INLINE struct vector vector_at(const struct isgw2 *p, struct point x) {
    const swage_vec a = running_a(x.M * (p->m_q / (p->unit * p->unit))), C = p->C * x.overlap;
    const swage_vec L = 2 * p->y_X * p->H / (p->m_q * p->m_b) / (1 + x.w);
    const swage_vec Sigma = C * F(p, -3, 1) * (L - a * ((p->e - 1 - p->chi) / p->T_B));
    const swage_vec Delta = -C * (1 + a * (1.0 / 3 + p->gamma - p->chi - p->e)) *
                            (F(p, -1, -1) / p->T_X) *
                            (p->T_B / p->m_b - p->k_p * p->y_X + x.w * p->T_B * L);
    return (struct vector){
        .f = C * (1 + a * (p->gamma - 2.0 / 3)) * (p->C_f * F(p, 1, 1) * p->T_B) *
             (1 + x.w + p->m_d * p->k_p / 2 * (x.w - 1)),
        .g = C * (1 + a * (p->gamma + 2.0 / 3)) * (F(p, -1, -1) * p->G / 2),
        .a_plus = (Sigma + Delta) / 2,
        .a_minus = (Sigma - Delta) / 2,
    };
}

SWAGE_FF_KERNEL(to_heavy_vector, parameters, in, out) {
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(parameters, in, i);
        store_heavy_vector(out, i, x, vector_at(parameters, x));
    }
}

SWAGE_FF_KERNEL(to_light_vector, parameters, in, out) {
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(parameters, in, i);
        store_light_vector(out, i, x, vector_at(parameters, x));
    }
}

/* ---- The four D** ---- */

SWAGE_FF_KERNEL(to_scalar, parameters, in, out) {
    const struct isgw2 *p = parameters;
    const double u = sqrt(2.0 / 3) * p->m_d / p->beta_B;
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(p, in, i);
        const swage_vec common = u * x.overlap / swage_sqrt(x.M * x.m);
        const swage_vec Sigma = -F(p, -1, 1) * x.M * common;
        const swage_vec Delta = F(p, 1, -1) * p->T_B / p->T_X * x.m * common;
        swage_store(out[1] + i, (Sigma + Delta) / 2);
        swage_store(out[2] + i, (Sigma - Delta) / 2);
    }
}

SWAGE_FF_KERNEL(to_broad_axial, parameters, in, out) {
    const struct isgw2 *p = parameters;
    const double m_b = p->m_b, m_d = p->m_d, m_q = p->m_q, T_B = p->T_B, T_X = p->T_X;
    const double u = sqrt(2.0 / 3) * m_d / p->beta_B, beta2 = p->beta_B * p->beta_B;
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(p, in, i);
        const struct excited X = {
            F(p, 1, 1) * T_B * (beta2 * (1 / m_q - 3 / m_b) / (2 * m_d) + T_X * p->G * (x.w - 1)),
            swage_splat(F(p, -3, 1) * p->y_X / (T_B * m_q)),
            swage_splat(-F(p, -1, -1) * (1 + p->y_X / m_q) / T_X),
            swage_splat(F(p, -1, -1) * (1 - beta2 * T_B / (4 * m_d * m_q * m_b)) / (2 * T_X)),
        };
        store_excited(out, i, x, u * smearing(p, in, x), X);
    }
}

SWAGE_FF_KERNEL(to_narrow_axial, parameters, in, out) {
    const struct isgw2 *p = parameters;
    const double m_b = p->m_b, m_d = p->m_d, m_q = p->m_q, T_B = p->T_B, T_X = p->T_X;
    const double u = m_d / (2 * sqrt(3) * p->beta_B), beta2 = p->beta_B * p->beta_B;
    const double J = p->y_B * (p->k_m - 2 * p->k_p);
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(p, in, i);
        const struct excited X = {
            -2 * F(p, 1, 1) * T_B *
                (2 * beta2 / (m_d * m_q) + T_X * (x.w - 1) * (p->G + (x.w - 1) * (0.5 / m_q))),
            swage_splat(-F(p, -3, 1) * (3 - m_d / m_q - J) / T_B),
            -F(p, -1, -1) * ((2 - x.w) * (1 / m_q) + J / T_X),
            -F(p, -1, -1) / (2 * T_X) * (x.w + 1 + beta2 * T_B / (m_d * m_q * m_b)),
        };
        store_excited(out, i, x, u * smearing(p, in, x), X);
    }
}

SWAGE_FF_KERNEL(to_tensor, parameters, in, out) {
    const struct isgw2 *p = parameters;
    const double m_b = p->m_b, T_B = p->T_B;
    const double u = p->m_d / (sqrt(2) * p->beta_B), L = p->y_X * p->H / (2 * p->m_q);
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(p, in, i);
        const struct excited X = {
            F(p, -1, 1) * (1 + x.w),
            swage_splat(F(p, -5, 1) * L / (m_b * T_B)),
            swage_splat(-F(p, -3, -1) * (1 - m_b * p->k_p * p->y_X / T_B + L) / (m_b * p->T_X)),
            swage_splat(F(p, -3, -1) * p->G / (2 * T_B)),
        };
        store_excited(out, i, x, u * x.M, X);
    }
}

/* ---- Constants ---- */

static const struct state heavy_pseudoscalar = {to_pseudoscalar, 2, FF_BIT(FF_FT), false};
static const struct state light_pseudoscalar = {to_pseudoscalar, 2, SM_OF_4, false};
static const struct state heavy_vector = {to_heavy_vector, 2, FF_VECTOR_TENSORS, false};
static const struct state light_vector = {to_light_vector, 2, SM_OF_8, false};
static const struct state scalar = {to_scalar, 3, SM_OF_4, false};
static const struct state broad_axial = {to_broad_axial, 3, SM_OF_8, false};
static const struct state narrow_axial = {to_narrow_axial, 3, SM_OF_8, false};
static const struct state tensor = {to_tensor, 3, SM_OF_8, false};

static const struct parent B = {5.2, 0.33, 0.431, 5.31}, Bs = {5.2, 0.55, 0.54, 5.38};

/* clang-format off */
#define ROW(prefix, parent, state, ...) \
    {prefix, &(const struct transition){&parent, &state, __VA_ARGS__}}

static const swage_ff_row plain_rows[] = {
    /*                                         m_q   beta_X Mbar_X     n  C_f */
    ROW("BtoD",       B,  heavy_pseudoscalar,  1.82, 0.45,  1.975,     3, 1),
    ROW("BstoDs",     Bs, heavy_pseudoscalar,  1.82, 0.56,  2.075,     3, 1),
    ROW("BtoPi",      B,  light_pseudoscalar,  0.33, 0.406, 0.6125,    0, 1),
    ROW("BstoK",      Bs, light_pseudoscalar,  0.55, 0.44,  0.7934175, 2, 1),
    ROW("BtoD*",      B,  heavy_vector,        1.82, 0.38,  1.975,     3, 0.989),
    ROW("BstoDs*",    Bs, heavy_vector,        1.82, 0.49,  2.075,     3, 0.984),
    ROW("BtoRho",     B,  light_vector,        0.33, 0.299, 0.6125,    0, 0.905),
    ROW("BtoOmega",   B,  light_vector,        0.33, 0.299, 0.6125,    0, 0.905),
    ROW("BtoD**0*",   B,  scalar,              1.82, 0.33,  2.4675,    3, 1),
    ROW("BstoDs**0*", Bs, scalar,              1.82, 0.41,  2.52,      3, 1),
    ROW("BtoD**2*",   B,  tensor,              1.82, 0.33,  2.445,     3, 1),
    ROW("BstoDs**2*", Bs, tensor,              1.82, 0.41,  2.58375,   3, 1),
};

static const swage_ff_row d1_rows[] = {
    ROW("BtoD**1*",   B,  broad_axial,         1.82, 0.33,  2.4675,    3, 1),
    ROW("BtoD**1",    B,  narrow_axial,        1.82, 0.33,  2.445,     3, 1),
};

static const swage_ff_row ds1_rows[] = {
    ROW("BstoDs**1*", Bs, broad_axial,         1.82, 0.41,  2.52,      3, 1),
    ROW("BstoDs**1",  Bs, narrow_axial,        1.82, 0.41,  2.58375,   3, 1),
};
/* clang-format on */

/* Takes the coupling's scales in the class's own unit, as its constants are. */
static void prepare_qcd(struct isgw2 *p, double m_b, double m_q) {
    const double z = m_q / m_b;
    p->gamma = -2 - 2 * z * log(z) / (1 - z);
    p->chi = -1 - p->gamma / (1 - z);
    p->e = 4 / (3 * (1 - z)) + 2 * (1 + z) * p->gamma / (3 * (1 - z) * (1 - z));
    p->C = pow(alpha(3, m_q) / alpha(4, m_b), 6.0 / 25);
    p->a = alpha(3, sqrt(m_b * m_q)) / M_PI;
}

void isgw2_set_up(struct isgw2 *p, const struct transition *row, double unit) {
    const double N = row->state->N;
    p->unit = unit;
    const double m_b = p->m_b = row->parent->m_b * unit, m_d = p->m_d = row->parent->m_d * unit;
    const double m_q = p->m_q = row->m_q * unit;
    const double beta_B = p->beta_B = row->parent->beta_B * unit, beta_X = row->beta_X * unit;
    const double Mbar_B = row->parent->Mbar_B * unit, Mbar_X = row->Mbar_X * unit;
    const double b2 = (beta_B * beta_B + beta_X * beta_X) / 2;
    p->state = row->state;
    p->C_f = row->C_f;
    p->T_B = m_b + m_d;
    p->T_X = m_q + m_d;
    p->k_p = 1 / m_q + 1 / m_b;
    p->k_m = 1 / m_q - 1 / m_b;
    p->P = Mbar_B * Mbar_X;
    p->y_B = m_d * beta_B * beta_B / (2 * b2);
    p->y_X = m_d * beta_X * beta_X / (2 * b2);
    p->G = 1 / m_q - p->k_m * p->y_B / p->T_X;
    p->H = 1 - p->y_X / p->T_B;

    const double r2 = 3 / (4 * m_b * m_q) + 3 * m_d * m_d / (2 * p->P * b2) +
                      16 * log(FROZEN_ALPHA / alpha(3, row->m_q)) / (p->P * (33 - 2 * row->n));
    const double norm =
        sqrt(p->T_X / p->T_B) * pow(beta_B * beta_X / b2, row->state->radial ? 1.5 : N - 0.5);
    p->slope = r2 / (6 * N);
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 2; j++)
            p->F_at[i][j] = norm * pow(Mbar_B / p->T_B, i - 2.5) * pow(Mbar_X / p->T_X, j - 0.5);
    prepare_qcd(p, row->parent->m_b, row->m_q);
}

static const struct transition *find_row(const swage_ff_row *rows, size_t n, const char *prefix) {
    for (size_t k = 0; k < n; k++)
        if (strcmp(rows[k].prefix, prefix) == 0)
            return rows[k].data;
    return NULL;
}

const struct transition *isgw2_transition(const char *prefix) {
    const struct transition *row = find_row(plain_rows, SWAGE_COUNT(plain_rows), prefix);
    row = row ? row : find_row(d1_rows, SWAGE_COUNT(d1_rows), prefix);
    return row ? row : find_row(ds1_rows, SWAGE_COUNT(ds1_rows), prefix);
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct isgw2 *p = parameters;
    const struct transition *row = setup->data;
    if (p->swap)
        row = ds1_rows[row == ds1_rows[0].data].data;
    isgw2_set_up(p, row, setup->unit);
    setup->zeros = row->state->zeros;
    return NULL;
}

static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const struct isgw2 *p = parameters;
    p->state->evaluate(parameters, in, out);
}

/* The D1 states have the first of these, and the Ds1 states both. */
static const swage_option options[] = {
    SWAGE_FLAG(struct isgw2, smear, "SmearQ2", true,
               "scale by M - m of the particle table over that of the event, as EvtGen does"),
    SWAGE_FLAG(struct isgw2, swap, "SwapDs1", false,
               "use the formulas and constants of the other Ds1 state, as EvtGen does"),
};

#define ISGW2(table, count)                                                                        \
    {                                                                                              \
        .name = "ISGW2", .help = "quark model of Scora and Isgur, as EvtGen generates it",         \
        .cite = "Isgur:1988gb Scora:1995ty", .rows = table, .n_rows = SWAGE_COUNT(table),          \
        .options = options, .n_options = count, .parameters_size = sizeof(struct isgw2),           \
        .prepare = prepare, .evaluate = evaluate                                                   \
    }

static const swage_ff_type plain = ISGW2(plain_rows, 0), d1 = ISGW2(d1_rows, 1),
                           ds1 = ISGW2(ds1_rows, 2);

static const swage_ff_type *const types[] = {&plain, &d1, &ds1, &isgw2_generated, NULL};
static const swage_amplitude_type *const amplitudes[] = {&isgw2_ceiling, NULL};

static const swage_model model = {.name = "ISGW2",
                                  .help = "the quark model of Scora and Isgur",
                                  .form_factors = "EvtGenISGW2",
                                  .check = isgw2_check_line};

static const swage_citation citations[] = {
    {"Isgur:1988gb", NULL, "Phys. Rev. D39, 799"},
    {"Scora:1995ty", "hep-ph/9503486", NULL},
    EVTGEN_CITATION,
};

SWAGE_PLUGIN(.name = "isgw2", .version = "1.0", .form_factors = types, .citations = citations,
             .n_citations = SWAGE_COUNT(citations), .amplitudes = amplitudes, .models = &model,
             .n_models = 1);
