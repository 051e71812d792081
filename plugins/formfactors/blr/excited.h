/* What the two doublets of D** share. The symbols are those of README.md. LLSW is BLR without
 * alpha_s, with an absolute slope, and for the vector and axial currents only. */
#ifndef SWAGE_BLR_EXCITED_H
#define SWAGE_BLR_EXCITED_H

#include "../../common/hqet.h"

extern const swage_ff_type blr_broad_type, blr_narrow_type, llsw_broad_type, llsw_narrow_type;
extern const swage_ff_type evtgen_broad_type, evtgen_narrow_type;

/* Each doublet's parameters begin with these two, of its Isgur-Wise function. */
enum { I_VALUE, I_SLOPE, I_PARAMETERS };

typedef struct excited {
    hqet_model hqet;
    double laB, la; /* Lambda-bar of the ground state and of the doublet */
    double over_2mb, over_2mc;
    bool absolute_slope;
    uint64_t zeros;
} excited;

#define REAL(parameter, name, value, help) SWAGE_REAL(excited, hqet.p[parameter], name, value, help)
#define ENERGY(member, name, value, help) SWAGE_REAL_GEV(excited, member, name, value, 1, help)

#define MASS_OPTIONS(m_b, m_c)                                                                     \
    ENERGY(hqet.mb, "mb", m_b, "b-quark mass"),                                                    \
        ENERGY(hqet.mc, "mc", m_c, "c-quark mass; does not follow mb"),                            \
        ENERGY(laB, "laB", 0.4, "Lambda-bar of the ground state")
#define BLR_OPTIONS                                                                                \
    SWAGE_REAL(excited, hqet.as, "as", 0.26, "strong coupling alpha_s"), MASS_OPTIONS(4.71, 1.31)
#define LLSW_OPTIONS MASS_OPTIONS(4.2, 1.4)

/* For a doublet with n parameters. */
const char *blr_prepare(excited *o, swage_ff_setup *setup, size_t n);
const char *llsw_prepare(void *parameters, swage_ff_setup *setup);
void llsw_evaluate(const void *parameters, const swage_recoil *in, swage_row *out);

#define BLR_TYPE(table, option_table)                                                              \
    HQET_TABLES(excited, table, option_table),                                                     \
        .name = "BLR", .help = "HQET at order alpha_s and 1/m, for all currents",                  \
        .cite = "Bernlochner:2016bci Bernlochner:2017jxt", .evaluate = hqet_evaluate
#define LLSW_TYPE(table, option_table)                                                             \
    HQET_TABLES(excited, table, option_table),                                                     \
        .name = "LLSW", .help = "HQET at order 1/m, for the vector and axial currents",            \
        .cite = "Leibovich:1997tu Leibovich:1997em", .prepare = llsw_prepare,                      \
        .evaluate = llsw_evaluate

/* What multiplies the columns Z, A, B and K of a table. */
typedef struct excited_weights {
    swage_vec Z, A, B, K;
} excited_weights;

SWAGE_INLINE excited_weights excited_weigh(const excited *o, const double *p, const hqet_event *e,
                                           swage_vec X, double norm) {
    const double slope = o->absolute_slope ? p[I_SLOPE] : p[I_VALUE] * p[I_SLOPE];
    const swage_vec Z = norm * (p[I_VALUE] + slope * e->wm);
    return (excited_weights){Z, Z * o->hqet.alpha, Z * X * o->over_2mb, Z * o->over_2mc};
}

/* A row of a table. Its entries may be numbers or vectors. */
#define ROW(weights, z, a, b, k)                                                                   \
    ((weights).Z * (z) + (weights).A * (a) + (weights).B * (b) + (weights).K * (k))

#endif
