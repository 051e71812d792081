/* What a line with EvtGen's ISGW2 generates. The constants follow the codes of the parent and the
 * daughter, so the class also serves the transitions that a card declares like one of Swage's. */
#include <stdlib.h>

#include "../../common/arguments.h"
#include "isgw2.h"

/* ---- 2S states ---- */

#define ROOT_THREE_HALVES 1.22474487139158904910

struct radial {
    double alpha, beta;
    swage_vec tau, U;
};

SWAGE_INLINE struct radial radial_at(const struct isgw2 *p, struct point x) {
    struct radial r = {.alpha = 2 * p->y_B / p->m_d, .beta = 2 * p->y_X / p->m_d};
    r.tau = p->m_d * p->m_d * r.beta / (p->beta_B * p->beta_B) * (x.w - 1);
    r.U = (r.alpha - r.beta) / 2 + r.alpha * r.tau / 3;
    return r;
}

SWAGE_FF_KERNEL(to_radial_pseudoscalar, parameters, in, out) {
    const struct isgw2 *p = parameters;
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(p, in, i);
        const struct radial r = radial_at(p, x);
        const swage_vec W = r.alpha * (1 + p->m_q / p->m_b) * (7 - r.alpha * (5 + r.tau)) / 6;
        const swage_vec c = ROOT_THREE_HALVES * x.overlap;
        store_pseudoscalar(p, out, i, x, c * F(p, -1, 1) * (r.U - p->m_d * (r.U + W) / p->m_q),
                           c * F(p, 1, -1) * p->T_B / p->m_q * (r.U + p->m_d * W / p->T_X));
    }
}

SWAGE_INLINE struct vector radial_vector_at(const struct isgw2 *p, struct point x) {
    const struct radial r = radial_at(p, x);
    const double m_d = p->m_d, m_q = p->m_q, T_B = p->T_B, alpha = r.alpha, beta = r.beta;
    const swage_vec c = ROOT_THREE_HALVES * x.overlap, five = alpha * (5 + r.tau);
    const swage_vec Sigma = x.overlap * F(p, -3, 1) * m_d * beta /
                            (ROOT_THREE_HALVES * m_q * p->m_b) *
                            ((five - 3) / 4 - m_d * beta * (alpha * (7 + r.tau) - 3) / (8 * T_B));
    const swage_vec Delta =
        c * F(p, -1, -1) * T_B / (p->m_b * p->T_X) *
        (1 - alpha * (1 + r.tau / 7) - m_d * beta * (1 - five / 3) / (2 * T_B) -
         7 * m_d * m_d * alpha * beta * (1 - beta + alpha * r.tau / 7) / (12 * m_q * T_B));
    return (struct vector){
        .f = p->C_f * c * F(p, 1, 1) * T_B * (1 + x.w) * r.U,
        .g = c * F(p, -1, -1) * (p->G * r.U + p->k_m * m_d * alpha * beta / (3 * p->T_X)) / 2,
        .a_plus = (Sigma + Delta) / 2,
        .a_minus = (Sigma - Delta) / 2,
    };
}

SWAGE_FF_KERNEL(to_heavy_radial_vector, parameters, in, out) {
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(parameters, in, i);
        store_heavy_vector(out, i, x, radial_vector_at(parameters, x));
    }
}

SWAGE_FF_KERNEL(to_light_radial_vector, parameters, in, out) {
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(parameters, in, i);
        store_light_vector(out, i, x, radial_vector_at(parameters, x));
    }
}

/* ---- Light axial mesons ---- */

SWAGE_FF_KERNEL(to_singlet, parameters, in, out) {
    const struct isgw2 *p = parameters;
    const double m_d = p->m_d, m_q = p->m_q, T_B = p->T_B, T_X = p->T_X;
    const double u = m_d / (M_SQRT2 * p->beta_B), beta2 = p->beta_B * p->beta_B;
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(p, in, i);
        const struct excited X = {
            F(p, 1, 1) * T_B * (beta2 * p->k_p / m_d + T_X * (x.w - 1) * (x.w - 1) / (3 * m_q)),
            swage_splat(F(p, -3, 1) * (1 - m_d / m_q + p->k_p * p->y_B) / T_B),
            F(p, -1, -1) * ((4 - x.w) / (3 * m_q) - p->k_p * p->y_B / T_X),
            F(p, -1, -1) * (beta2 * T_B / (4 * m_d * m_q * p->m_b) + (x.w - 1) / 6) / T_X,
        };
        store_excited(out, i, x, u * smearing(p, in, x), X);
    }
}

SWAGE_FF_KERNEL(to_triplet, parameters, in, out) {
    const struct isgw2 *p = parameters;
    const double m_d = p->m_d, m_q = p->m_q, T_B = p->T_B, T_X = p->T_X;
    const double u = m_d / p->beta_B, beta2 = p->beta_B * p->beta_B;
    SWAGE_EACH(i, in->n) {
        const struct point x = point_at(p, in, i);
        const struct excited X = {
            -F(p, 1, 1) * T_B *
                (beta2 * p->k_m / m_d + T_X * (x.w - 1) * (p->G + (x.w - 1) / (6 * m_q))),
            swage_splat(-F(p, -3, 1) * T_X * p->G / (2 * T_B)),
            F(p, -1, -1) * (p->G + (x.w - 1) / (3 * m_q)) / 2,
            -F(p, -1, -1) * (5 + x.w) / (12 * T_X),
        };
        store_excited(out, i, x, u * smearing(p, in, x), X);
    }
}

/* ---- The channels ---- */

enum kind { PSEUDOSCALAR, VECTOR, SCALAR, AXIAL, TENSOR };

/* Which formulas a daughter has. The first are those of the transition that the class serves. */
enum formulas { USUAL, RADIAL, SINGLET, TRIPLET };

enum { B0 = 511, B_PLUS = 521, BS = 531, MOST_CODES = 6 };

struct channel {
    bool strange; /* The parent is the Bs. */
    enum kind kind;
    int32_t daughters[MOST_CODES];
    /* The prefix whose constants the class ISGW2 has for these daughters; or NULL, and then: */
    const char *like;
    enum formulas formulas;
    double m_q, beta_X, Mbar_X, n, C_f;
};

/* clang-format off */
#define LIKE(prefix) prefix, USUAL, 0, 0, 0, 0, 0
static const struct channel channels[] = {
    {false, PSEUDOSCALAR, {411, 421},      LIKE("BtoD")},
    {true,  PSEUDOSCALAR, {431},           LIKE("BstoDs")},
    {false, PSEUDOSCALAR, {211, 111, 221, 331}, LIKE("BtoPi")},
    {true,  PSEUDOSCALAR, {321},           LIKE("BstoK")},
    {false, VECTOR,       {413, 423},      LIKE("BtoD*")},
    {true,  VECTOR,       {433},           LIKE("BstoDs*")},
    {false, VECTOR,       {213, 113, 223}, LIKE("BtoRho")},
    {false, SCALAR,       {10411, 10421},  LIKE("BtoD**0*")},
    {true,  SCALAR,       {10431},         LIKE("BstoDs**0*")},
    {false, AXIAL,        {20413, 20423},  LIKE("BtoD**1*")},
    {false, AXIAL,        {10413, 10423},  LIKE("BtoD**1")},
    /* EvtGen interchanges the two Ds1. */
    {true,  AXIAL,        {10433},         LIKE("BstoDs**1*")},
    {true,  AXIAL,        {20433},         LIKE("BstoDs**1")},
    {false, TENSOR,       {415, 425},      LIKE("BtoD**2*")},
    {true,  TENSOR,       {435},           LIKE("BstoDs**2*")},
    /*                                                               m_q  beta_X Mbar_X     n  C_f */
    {false, PSEUDOSCALAR, {100411, 100421},             NULL, RADIAL,  1.82, 0.45,  2.625,     3, 1},
    {false, PSEUDOSCALAR, {100211, 100111, 100221},     NULL, RADIAL,  0.33, 0.406, 1.4125,    0, 1},
    {false, VECTOR, {100413, 100423},                   NULL, RADIAL,  1.82, 0.38,  2.625,     3, 0.929},
    {false, VECTOR, {100213, 100113, 100223},           NULL, RADIAL,  0.33, 0.299, 1.4125,    0, 0.776},
    {false, AXIAL,  {10213, 10113, 10223, 10333},       NULL, SINGLET, 0.33, 0.275, 14.729/12, 0, 1},
    {false, AXIAL,  {20213, 20113, 20223, 20333},       NULL, TRIPLET, 0.33, 0.275, 15.05/12,  0, 1},
    {false, SCALAR, {9000211, 9000111, 9010221, 30221}, NULL, USUAL,   0.33, 0.275, 15.05/12,  0, 1},
    {false, TENSOR, {215, 115, 225, 335},               NULL, USUAL,   0.33, 0.275, 15.05/12,  0, 1},
    {true,  VECTOR, {323},                              NULL, USUAL,   0.55, 0.33,  0.7925,    2, 0.928},
    {true,  AXIAL,  {10323},                            NULL, SINGLET, 0.55, 0.30,  1.3825,    2, 1},
    {true,  AXIAL,  {20323},                            NULL, TRIPLET, 0.55, 0.30,  1.3825,    2, 1},
    {true,  SCALAR, {10321},                            NULL, USUAL,   0.55, 0.30,  1.3825,    2, 1},
    {true,  TENSOR, {325},                              NULL, USUAL,   0.55, 0.30,  1.3825,    2, 1},
};
/* clang-format on */

enum { N_CHANNELS = SWAGE_COUNT(channels) };

/* Returns N_CHANNELS if there is none. */
static size_t find_channel(int32_t parent, int32_t daughter) {
    parent = abs(parent);
    if (parent != B0 && parent != B_PLUS && parent != BS)
        return N_CHANNELS;
    for (size_t k = 0; k < N_CHANNELS; k++)
        for (size_t d = 0; channels[k].strange == (parent == BS) && channels[k].daughters[d]; d++)
            if (channels[k].daughters[d] == abs(daughter))
                return k;
    return N_CHANNELS;
}

const char *isgw2_check_line(const swage_line *line) {
    if (line->arguments.n)
        return "it takes no arguments";
    for (size_t i = 1; i < line->n; i++) {
        const int32_t daughter = abs(line->pdg[i]);
        if (abs(line->pdg[0]) == BS && (daughter == 10321 || daughter == 325))
            return "EvtGen generates this decay as phase space, so write PHSP for it";
        if (find_channel(line->pdg[0], daughter) < N_CHANNELS)
            return NULL;
    }
    return "it has no form factors for this parent and daughter, and EvtGen's amplitudes for such "
           "a "
           "line are 0 or infinite";
}

/* ---- The class ---- */

/* Only the channels with the transition's kind of daughter have a `state` in their constants. */
struct generated {
    struct isgw2 constants[N_CHANNELS];
    struct state states[N_CHANNELS];
    size_t n_components;
};

struct row {
    const char *prefix;
    enum kind kind;
    bool light; /* The vector has the components of B -> rho. */
};

/* `served` is the state of the transition that the class serves. */
static struct state state_of(const struct channel *channel, struct row row, struct state served) {
    if (channel->formulas == SINGLET || channel->formulas == TRIPLET)
        return (struct state){channel->formulas == SINGLET ? to_singlet : to_triplet, 3,
                              served.zeros, false};
    if (channel->formulas == RADIAL && row.kind == PSEUDOSCALAR)
        return (struct state){to_radial_pseudoscalar, 4, served.zeros, true};
    if (channel->formulas == RADIAL)
        return (struct state){row.light ? to_light_radial_vector : to_heavy_radial_vector, 4,
                              served.zeros, true};
    return row.kind == AXIAL ? *isgw2_transition(channel->like)->state : served;
}

static void set_up_channel(struct generated *p, size_t k, struct row row, struct state served) {
    const struct channel *channel = &channels[k];
    struct parent parent = *isgw2_transition(channel->strange ? "BstoDs" : "BtoD")->parent;
    if (channel->formulas == RADIAL)
        parent.Mbar_B = 5.3135;
    struct transition constants = {&parent,         NULL,       channel->m_q, channel->beta_X,
                                   channel->Mbar_X, channel->n, channel->C_f};
    if (channel->like)
        constants = *isgw2_transition(channel->like);
    p->states[k] = state_of(channel, row, served);
    constants.state = &p->states[k];
    p->constants[k].smear = true;
    isgw2_set_up(&p->constants[k], &constants, 1);
}

static const char *prepare(void *parameters, swage_ff_setup *setup) {
    struct generated *p = parameters;
    const struct row *row = setup->data;
    const struct state served = *isgw2_transition(row->prefix)->state;
    for (size_t k = 0; k < N_CHANNELS; k++)
        if (channels[k].kind == row->kind)
            set_up_channel(p, k, *row, served);
    p->n_components = row->kind == PSEUDOSCALAR || row->kind == SCALAR ? 4 : 8;
    setup->zeros = served.zeros;
    return NULL;
}

/* Codes that EvtGen lacks, or that have another spin or parity, make each event fail. */
static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const struct generated *p = parameters;
    const size_t k = find_channel(in->pdg[0], in->pdg[1]);
    if (k < N_CHANNELS && p->constants[k].state) {
        p->constants[k].state->evaluate(&p->constants[k], in, out);
        return;
    }
    for (size_t c = 0; c < p->n_components; c++)
        for (size_t i = 0; i < in->n; i++)
            out[c][i] = NAN;
}

#define ROW(prefix, kind, light)                                                                   \
    {                                                                                              \
        prefix, &(const struct row) { prefix, kind, light }                                        \
    }

static const swage_ff_row rows[] = {
    ROW("BtoD", PSEUDOSCALAR, false),  ROW("BstoDs", PSEUDOSCALAR, false),
    ROW("BtoPi", PSEUDOSCALAR, false), ROW("BstoK", PSEUDOSCALAR, false),
    ROW("BtoD*", VECTOR, false),       ROW("BstoDs*", VECTOR, false),
    ROW("BtoRho", VECTOR, true),       ROW("BtoOmega", VECTOR, true),
    ROW("BtoD**0*", SCALAR, false),    ROW("BstoDs**0*", SCALAR, false),
    ROW("BtoD**1*", AXIAL, false),     ROW("BtoD**1", AXIAL, false),
    ROW("BstoDs**1*", AXIAL, false),   ROW("BstoDs**1", AXIAL, false),
    ROW("BtoD**2*", TENSOR, false),    ROW("BstoDs**2*", TENSOR, false),
};

const swage_ff_type isgw2_generated = {
    .name = "EvtGenISGW2",
    .help = "EvtGen's ISGW2, whose constants follow the particles' codes",
    .cite = "Isgur:1988gb Scora:1995ty " CITE_EVTGEN,
    .rows = rows,
    .n_rows = SWAGE_COUNT(rows),
    .parameters_size = sizeof(struct generated),
    .prepare = prepare,
    .evaluate = evaluate,
};
